//! Reading a float, either as its exact binary value or as the number that was most likely typed.
//!
//! The typed number is the shortest decimal that prints as the float, so `0.1` is 1/10. But a
//! fraction is preferred if it rounds to the same float and is much shorter, so
//! `0.3333333333333333` is 1/3.

use super::{Int, Rational};
use crate::error::{Error, Result};

/// A fraction is preferred if its numerator and denominator together have at least this many digits
/// fewer than the decimal has. A chance match is then rarer than 1 in 10,000.
const MIN_DIGITS_SAVED: usize = 4;

/// The real numbers that round to the nonzero float `mantissa * 2^exponent`, without its sign.
pub(crate) struct RoundingInterval {
    pub(crate) mantissa: Int,
    pub(crate) exponent: isize,
    /// Whether the float is a power of two. The next float down is then half as far away as the
    /// next one up.
    pub(crate) starts_binade: bool,
}

impl RoundingInterval {
    /// The typed value, given the float's shortest decimal in scientific notation.
    pub(crate) fn typed(&self, shortest: &str) -> Result<Rational> {
        let decimal: Rational = shortest.parse()?;
        let significant = shortest.bytes().take_while(|&c| c != b'e').filter(u8::is_ascii_digit);
        let allowed = significant.count().saturating_sub(MIN_DIGITS_SAVED);
        Ok(match self.simplest(allowed) {
            Some((p, q)) if decimal.numerator().is_negative() => Rational::ratio(&-p, &q),
            Some((p, q)) => Rational::ratio(&p, &q),
            None => decimal,
        })
    }

    /// The simplest fraction strictly inside the interval, if it has at most `allowed` digits.
    ///
    /// The two ends are expanded as continued fractions until they differ. The result has both the
    /// least numerator and the least denominator of any fraction between them.
    fn simplest(&self, allowed: usize) -> Option<(Int, Int)> {
        let digits = |x: &Int| x.small().map(|x| x.checked_ilog10().unwrap_or(0) as usize + 1);

        // The ends are half-way to the neighbouring floats, in quarters of the last place.
        let centre = self.mantissa.shifted(2);
        let below = &centre - Int::from(if self.starts_binade { 1 } else { 2 });
        let up = self.exponent.max(0).unsigned_abs();
        let down = self.exponent.min(0).unsigned_abs();
        let over = |x: Int| (x.shifted(up), Int::from(4).shifted(down));
        let mut low = over(below);
        let mut high = over(centre + Int::from(2));
        let mut last = (Int::ONE, Int::ZERO);
        let mut before = (Int::ZERO, Int::ONE);
        loop {
            let (integer_part, low_rest) = low.0.div_rem(&low.1);
            let high_rest = &high.0 - &integer_part * &high.1;
            let ends_differ = high_rest > high.1;
            let term = integer_part + Int::from(i64::from(ends_differ));
            let next = (&term * &last.0 + &before.0, &term * &last.1 + &before.1);
            if digits(&next.0)? + digits(&next.1)? > allowed {
                return None;
            }
            if ends_differ {
                return Some(next);
            }
            (low, high) = ((high.1, high_rest), (low.1, low_rest));
            (last, before) = (next, last);
        }
    }
}

/// The integer `n` for which the typed value of the float is `n / 10^places`, if that is quick to
/// prove.
///
/// The division has exact operands and is correctly rounded. So it proves that this decimal prints
/// as `value`, and with at most 15 digits no other decimal that short does. A different fraction
/// `p / q` is at least `1 / (q n)` away in relative terms, and if it saves four digits, `q` has at
/// most `(places - 3) / 2` digits. Under the bounds in the body, it is then too far away to round
/// to the same float.
#[inline(always)]
pub(crate) fn short_decimal(value: f64, places: u32) -> Option<i64> {
    use super::ROUNDER;

    let bound = match places {
        ..=4 => 1e15,
        5..=10 => 1e12,
        _ => 1e10,
    };
    let scale = 10_i64.pow(places) as f64;
    let shifted = value * scale + ROUNDER;
    let scaled = shifted - ROUNDER;
    let is_proved = scaled.abs() < bound && scaled / scale == value;
    is_proved.then(|| shifted.to_bits().cast_signed() - ROUNDER.to_bits().cast_signed())
}

fn ensure_finite(value: f64) -> Result<()> {
    match value.is_finite() {
        true => Ok(()),
        false => Err(Error::input(format!("{value} is not a finite number"))),
    }
}

macro_rules! from_float {
    ($float:ty, $interval:ident) => {
        /// The rounding interval of a float, or `None` for zero.
        fn $interval(value: $float) -> Result<Option<RoundingInterval>> {
            ensure_finite(value.into())?;
            let stored = <$float>::MANTISSA_DIGITS - 1;
            let bits = u64::from(value.abs().to_bits());
            let biased = (bits >> stored) as isize;
            let fraction = bits % (1 << stored);
            let least = (<$float>::MIN_EXP - 2) as isize - stored as isize;
            Ok((value != 0.0).then(|| RoundingInterval {
                mantissa: (fraction + (u64::from(biased > 0) << stored)).into(),
                exponent: least + biased.max(1),
                starts_binade: fraction == 0 && biased > 1,
            }))
        }

        impl TryFrom<$float> for Rational {
            type Error = Error;

            /// The shortest decimal that prints `value`, or a fraction four digits shorter.
            fn try_from(value: $float) -> Result<Self> {
                $interval(value)?.map_or(Ok(0.into()), |x| x.typed(&format!("{value:e}")))
            }
        }
    };
}
from_float!(f32, interval_of_single);
from_float!(f64, interval_of_double);

impl Rational {
    /// The exact value of a float. Use it for numbers that were computed, and `try_from` for those
    /// that were typed.
    ///
    /// ```
    /// use inthull::Rational;
    ///
    /// assert_eq!(Rational::from_binary(0.1)?, Rational::new(3602879701896397_i64, 1_i64 << 55)?);
    /// assert_eq!(Rational::try_from(0.1)?, Rational::new(1, 10)?);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn from_binary(value: f64) -> Result<Self> {
        ensure_finite(value)?;
        // An odd numerator is coprime to the denominator.
        let (odd, exponent) = odd_times_power(value);
        let odd = Int::from(odd);
        let [up, down] = [exponent, -exponent].map(|shift| shift.max(0).unsigned_abs());
        Ok(Self::in_lowest_terms(odd.shifted(up), Int::ONE.shifted(down)))
    }

    /// The least float that is not below the number. It may be infinite.
    pub(crate) fn float_above(&self) -> f64 {
        let nearest = self.to_f64();
        let is_below = Self::from_binary(nearest).map_or(nearest < 0.0, |exact| exact < *self);
        if is_below { nearest.next_up() } else { nearest }
    }
}

/// A bound on the relative error of [`float_quotient`]. It is 16 roundings, of which it makes 7.
pub(crate) const QUOTIENT_ERROR: f64 = 8.0 * f64::EPSILON;

/// A quotient by a positive number, within [`QUOTIENT_ERROR`]. If it is above `2^800` it may be
/// infinite, and under `2^-800` it may be zero.
#[inline]
pub(crate) fn float_quotient(numerator: &Int, denominator: &Int) -> f64 {
    let shift = denominator.bits().saturating_sub(u64::BITS as usize);
    numerator.approximate(shift) / denominator.approximate(shift)
}

/// A finite float as an odd number and an exponent of two. Zero is `(0, 0)`.
#[inline]
fn odd_times_power(value: f64) -> (i64, isize) {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
    match mantissa.trailing_zeros() {
        u64::BITS => (0, 0),
        twos => {
            ((mantissa >> twos) as i64 * i64::from(sign), isize::from(exponent) + twos as isize)
        }
    }
}

/// The exact numerators of finite floats over their least common denominator, and then that
/// denominator.
pub(crate) fn homogeneous_floats(row: &[f64]) -> impl Iterator<Item = Int> {
    let least = row.iter().map(|&x| odd_times_power(x).1).fold(0, isize::min);
    let parts = row.iter().map(|&x| odd_times_power(x)).chain([(1, 0)]);
    parts.map(move |(odd, exponent)| Int::from(odd).shifted(exponent.abs_diff(least)))
}
