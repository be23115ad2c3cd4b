//! The integer type: its representation, comparisons and conversions.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::{IBig, Sign, Word};

/// An integer of any size.
///
/// A value that fits 64 bits is held inline, and costs one test more than a checked machine word.
/// It has the operators of the primitive integers, and the traits of `num-traits`.
///
/// ```
/// use inthull::Int;
///
/// let big = Int::from(i64::MAX) * Int::from(4);
/// assert_eq!(big.to_string(), "36893488147419103228");
/// assert!(i64::try_from(&big).is_err());
/// assert_eq!(i64::try_from(big / Int::from(-8)), Ok(-(i64::MAX / 2)));
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Int(pub(super) Repr);

/// `Big` never holds a value that fits `Small`, so equal values have equal representations.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Repr {
    Small(i64),
    Big(Box<IBig>),
}

use Repr::{Big, Small};

impl Int {
    pub(crate) const ZERO: Self = Self(Small(0));
    pub(crate) const ONE: Self = Self(Small(1));

    pub(super) fn from_big(value: IBig) -> Self {
        match fitting(&value) {
            Some(small) => Self(Small(small)),
            None => Self(Big(Box::new(value))),
        }
    }

    /// Restores the invariant after a big value was changed in place.
    pub(super) fn shrink(&mut self) {
        if let Big(value) = &self.0
            && let Some(small) = fitting(value)
        {
            self.0 = Small(small);
        }
    }

    /// Applies `f` to the value as a big integer, without copying one that already is.
    #[inline]
    pub(super) fn as_big<T>(&self, f: impl FnOnce(&IBig) -> T) -> T {
        let widened;
        f(match &self.0 {
            Small(x) => {
                widened = IBig::from(*x);
                &widened
            }
            Big(x) => x,
        })
    }

    /// The value, if it fits a machine word.
    #[inline(always)]
    pub(crate) fn small(&self) -> Option<i64> {
        match self.0 {
            Small(x) => Some(x),
            Big(_) => None,
        }
    }

    /// How the value compares with zero.
    #[inline(always)]
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Small(x) => x.cmp(&0),
            Big(x) if x.sign() == Sign::Negative => Ordering::Less,
            Big(_) => Ordering::Greater,
        }
    }

    #[inline(always)]
    pub(crate) fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    #[inline(always)]
    pub(crate) fn is_one(&self) -> bool {
        self.small() == Some(1)
    }

    #[inline(always)]
    pub(crate) fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline(always)]
    pub(crate) fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// The number of bits in the magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Small(x) => (u64::BITS - x.unsigned_abs().leading_zeros()) as usize,
            Big(x) => {
                let words = x.as_sign_words().1;
                let spare = words.last().map_or(0, |top| top.leading_zeros());
                words.len() * Word::BITS as usize - spare as usize
            }
        }
    }

    /// About how much memory the value takes.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        match &self.0 {
            Small(_) => size_of::<Self>(),
            Big(x) => size_of::<Self>() + 48 + size_of_val(x.as_sign_words().1),
        }
    }

    /// `self / 2^shift` after at most three roundings. Near the ends of the range of floats, it may
    /// be infinite or zero.
    #[inline]
    pub(crate) fn approximate(&self, shift: usize) -> f64 {
        match self.0 {
            Small(x) if shift == 0 => x as f64,
            _ => self.approximate_scaled(shift),
        }
    }

    fn approximate_scaled(&self, shift: usize) -> f64 {
        let (leading, dropped) = match &self.0 {
            Small(x) => (*x as f64, 0),
            Big(x) => {
                let (sign, words) = x.as_sign_words();
                let dropped = words.len().saturating_sub(128 / Word::BITS as usize);
                let radix = Word::MAX as f64 + 1.0;
                let top = words[dropped..].iter().rev();
                let leading = top.fold(0.0, |sum, &word| sum * radix + word as f64);
                let signed = if sign == Sign::Negative { -leading } else { leading };
                (signed, dropped * Word::BITS as usize)
            }
        };
        let biased = (dropped as i64 - shift as i64 + 1023).clamp(0, 2047);
        leading * f64::from_bits((biased as u64) << 52)
    }

    /// Two's complement, least significant byte first.
    pub(crate) fn to_le_bytes(&self) -> Box<[u8]> {
        self.as_big(IBig::to_le_bytes)
    }

    pub(crate) fn from_le_bytes(bytes: &[u8]) -> Self {
        Self::from_big(IBig::from_le_bytes(bytes))
    }
}

#[inline]
fn fitting(value: &IBig) -> Option<i64> {
    if size_of_val(value.as_sign_words().1) > size_of::<i64>() {
        return None;
    }
    i64::try_from(value).ok()
}

impl Clone for Int {
    #[inline(always)]
    fn clone(&self) -> Self {
        #[cold]
        fn copy(value: &IBig) -> Box<IBig> {
            Box::new(value.clone())
        }
        match &self.0 {
            Small(x) => Self(Small(*x)),
            Big(x) => Self(Big(copy(x))),
        }
    }
}

impl Default for Int {
    #[inline(always)]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.sign(),
            (Small(_), Big(_)) => other.sign().reverse(),
        }
    }
}

impl PartialOrd for Int {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline(always)]
            fn from(value: $primitive) -> Self {
                #[cold]
                fn boxed(value: $primitive) -> Int {
                    Int(Big(Box::new(value.into())))
                }
                i64::try_from(value).map_or_else(|_| boxed(value), |small| Self(Small(small)))
            }
        }
    )*};
}
from_primitive!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(x) => fmt::Display::fmt(x, f),
            Big(x) => fmt::Display::fmt(x, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
