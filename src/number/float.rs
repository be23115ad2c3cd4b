//! Reading a float as what was most likely typed.
//!
//! That is the shortest decimal that prints it, unless some fraction rounds to the same float and
//! has at least four digits fewer, in numerator and denominator together, than the decimal has
//! significant digits.

use super::{Int, Rational};
use crate::error::{Error, Result};

/// Digits that a fraction must save to be preferred to the decimal.
const SAVING: usize = 4;

/// The reals that round to a non-zero float `mantissa * 2^exponent`, apart from its sign.
pub(crate) struct Neighbourhood {
    pub(crate) mantissa: Int,
    pub(crate) exponent: isize,
    /// At a power of two the next float down is half as far away as the next one up.
    pub(crate) starts_binade: bool,
}

impl Neighbourhood {
    /// The typed value, given the float's shortest decimal in scientific notation.
    pub(crate) fn typed(&self, shortest: &str) -> Result<Rational> {
        let decimal: Rational = shortest.parse()?;
        let significant = shortest.bytes().take_while(|&c| c != b'e').filter(u8::is_ascii_digit);
        let allowed = significant.count().saturating_sub(SAVING);
        Ok(match self.simplest(allowed) {
            Some((p, q)) if decimal.numerator().is_negative() => Rational::ratio(&-p, &q),
            Some((p, q)) => Rational::ratio(&p, &q),
            None => decimal,
        })
    }

    /// The simplest fraction strictly inside, if it has at most `allowed` digits.
    ///
    /// The two ends are expanded as continued fractions until they differ. The result has both the
    /// least numerator and the least denominator of any fraction between them.
    fn simplest(&self, allowed: usize) -> Option<(Int, Int)> {
        let digits = |x: &Int| x.small().map(|x| x.checked_ilog10().unwrap_or(0) as usize + 1);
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
            let (whole, low_rest) = low.0.div_rem(&low.1);
            let high_rest = &high.0 - &whole * &high.1;
            let ends_differ = high_rest > high.1;
            let term = whole + Int::from(i64::from(ends_differ));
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

/// The integer `n` with `value == n / 10^places` as typed, if that is quick to prove.
///
/// The division is of exact operands and correctly rounded, so it proves that the decimal prints
/// `value`, and with at most 15 digits no other that short does. A different fraction `p / q` is at
/// least `1 / (q n)` away in relative terms, and if it saves four digits, `q` has at most
/// `(places - 3) / 2`. Under the bounds here it is then too far to round to the same float.
#[cfg(feature = "python")]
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

macro_rules! from_float {
    ($float:ty) => {
        impl TryFrom<$float> for Rational {
            type Error = Error;

            /// The shortest decimal that prints `value`, or a fraction four digits shorter.
            fn try_from(value: $float) -> Result<Self> {
                if !value.is_finite() {
                    return Err(Error::input(format!("{value} is not a finite number")));
                }
                if value == 0.0 {
                    return Ok(0.into());
                }
                let stored = <$float>::MANTISSA_DIGITS - 1;
                let bits = u64::from(value.abs().to_bits());
                let biased = (bits >> stored) as isize;
                let fraction = bits % (1 << stored);
                let least = (<$float>::MIN_EXP - 2) as isize - stored as isize;
                let neighbourhood = Neighbourhood {
                    mantissa: (fraction + (u64::from(biased > 0) << stored)).into(),
                    exponent: least + biased.max(1),
                    starts_binade: fraction == 0 && biased > 1,
                };
                neighbourhood.typed(&format!("{value:e}"))
            }
        }
    };
}
from_float!(f32);
from_float!(f64);
