//! The rational type.

use std::cmp::Ordering;
use std::fmt;

use super::Int;
use crate::error::{Error, Result};
use crate::limits;

/// A fraction in lowest terms, with a positive denominator.
///
/// It converts from any integer, from text, and from a float as it was most likely typed. It has
/// the usual operators, and the traits of `num-traits`.
///
/// ```
/// use inthull::Rational;
///
/// assert_eq!("-2.50".parse::<Rational>()?, Rational::new(5, -2)?);
/// assert_eq!(Rational::try_from(349.0 / 27.0)?.to_string(), "349/27");
///
/// let x = Rational::new(7, 2)? - Rational::new(1, 4)?;
/// assert_eq!((x.floor(), x.ceil(), x.to_f64()), (3.into(), 4.into(), 3.25));
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Int,
    denominator: Int,
}

impl Rational {
    /// The quotient of two integers. A zero denominator is an error.
    pub fn new(numerator: impl Into<Int>, denominator: impl Into<Int>) -> Result<Self> {
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::input("the denominator is zero"));
        }
        Ok(Self::ratio(&numerator.into(), &denominator))
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    /// The denominator, which is 1 for an integer.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The quotient by a denominator that the caller knows is not zero.
    pub(crate) fn ratio(numerator: &Int, denominator: &Int) -> Self {
        if denominator.is_one() {
            return numerator.clone().into();
        }
        let mut common = numerator.gcd(denominator);
        if denominator.is_negative() {
            common.negate();
        }
        Self {
            numerator: numerator.div_exact(&common),
            denominator: denominator.div_exact(&common),
        }
    }

    /// A fraction whose parts the caller knows to be coprime, with a positive denominator.
    pub(crate) fn in_lowest_terms(numerator: Int, denominator: Int) -> Self {
        Self { numerator, denominator }
    }

    pub(crate) fn into_parts(self) -> (Int, Int) {
        (self.numerator, self.denominator)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The number itself, unless it is past the limit on digits in input.
    pub(crate) fn within_limit(self) -> Result<Self> {
        if self.numerator.bits().max(self.denominator.bits()) > limits::BITS {
            return Err(limits::too_many_digits());
        }
        Ok(self)
    }

    /// The numerators of `row` over its least common denominator, and then that denominator,
    /// which must be within the limit on digits.
    pub(crate) fn homogeneous(row: &[Self]) -> Result<Vec<Int>> {
        let mut common = Int::ONE;
        for x in row {
            common = common.lcm(&x.denominator);
            if common.bits() > limits::BITS {
                return Err(limits::too_many_digits().at("the common denominator"));
            }
        }
        Ok(row.iter().map(|x| x.numerator_over(&common)).chain([common.clone()]).collect())
    }

    /// The numerator of this number over `common`, which is a multiple of its denominator.
    #[inline]
    fn numerator_over(&self, common: &Int) -> Int {
        common.div_exact(&self.denominator) * &self.numerator
    }

    /// The inverse of [`Self::homogeneous`]. The last entry of `row` is not zero.
    pub(crate) fn from_homogeneous(row: &[Int]) -> Vec<Self> {
        let (numerators, common) = row.split_at(row.len() - 1);
        numerators.iter().map(|x| Self::ratio(x, &common[0])).collect()
    }
}

impl<T: Into<Int>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: Int::ONE }
    }
}

impl Default for Rational {
    fn default() -> Self {
        0.into()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        Int::cross_sign(&self.numerator, &other.denominator, &other.numerator, &self.denominator)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            return fmt::Display::fmt(&self.numerator, f);
        }
        let magnitude = format!("{}/{}", self.numerator.abs(), self.denominator);
        f.pad_integral(!self.numerator.is_negative(), "", &magnitude)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
