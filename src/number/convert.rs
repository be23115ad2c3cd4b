//! Conversions from [`Int`] and [`Rational`] to the primitive types, and with the feature
//! `num-bigint` to and from `BigInt`.

use super::{Int, Rational};
use crate::error::{Error, Result, excerpt};

impl From<&Int> for Int {
    fn from(value: &Int) -> Self {
        value.clone()
    }
}

impl TryFrom<&Rational> for Int {
    type Error = Error;

    /// Fails with [`Input`](crate::ErrorKind::Input) if the number is not whole.
    fn try_from(value: &Rational) -> Result<Self> {
        match value.denominator().is_one() {
            true => Ok(value.numerator().clone()),
            false => {
                Err(Error::input(format!("{} is not an integer", excerpt(&value.to_string()))))
            }
        }
    }
}

macro_rules! by_value {
    ($Source:ty => $Target:ty) => {
        impl TryFrom<$Source> for $Target {
            type Error = Error;

            fn try_from(value: $Source) -> Result<Self> {
                Self::try_from(&value)
            }
        }
    };
}
by_value!(Rational => Int);

macro_rules! to_primitive {
    ($($primitive:ty),*) => {$(
        impl TryFrom<&Int> for $primitive {
            type Error = Error;

            fn try_from(value: &Int) -> Result<Self> {
                let message = concat!("the integer does not fit ", stringify!($primitive));
                value.as_big(|x| Self::try_from(x)).map_err(|_| Error::limit(message))
            }
        }

        impl TryFrom<&Rational> for $primitive {
            type Error = Error;

            fn try_from(value: &Rational) -> Result<Self> {
                Self::try_from(&Int::try_from(value)?)
            }
        }

        by_value!(Int => $primitive);
        by_value!(Rational => $primitive);
    )*};
}
to_primitive!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl Rational {
    /// The nearest float, with ties to even. It is infinite or zero beyond the range of `f64`.
    pub fn to_f64(&self) -> f64 {
        const DIGITS: isize = f64::MANTISSA_DIGITS as isize;
        let above = self.numerator().abs();
        let below = self.denominator();
        // The number in units of `2^unit`, as a quotient of two integers.
        let in_units = |unit: isize| {
            let [up, down] = [-unit, unit].map(|shift| shift.max(0).unsigned_abs());
            (above.shifted(up), below.shifted(down))
        };

        // Choose the unit of the last place, so that the quotient has 53 bits, or fewer for a
        // subnormal.
        let magnitude_bits = above.bits() as isize - below.bits() as isize;
        let (a, b) = in_units(magnitude_bits);
        let unit = (magnitude_bits + isize::from(a >= b)).max(f64::MIN_EXP as isize) - DIGITS;
        let (a, b) = in_units(unit);
        let (quotient, rest) = a.div_rem(&b);
        let mantissa = quotient.small().unwrap_or(0).unsigned_abs();
        let is_up = (rest.shifted(1).cmp(&b)).then((mantissa % 2).cmp(&0)).is_gt();
        // The mantissa's leading bit, and a carry out of it, both add to the biased exponent.
        let biased = (unit + DIGITS - f64::MIN_EXP as isize).min(2 * f64::MAX_EXP as isize) as u64;
        let bits = (biased << (DIGITS - 1)) + mantissa + u64::from(is_up);
        let magnitude = if mantissa == 0 && !is_up { 0 } else { bits.min(f64::INFINITY.to_bits()) };
        f64::from_bits(magnitude) * if self.numerator().is_negative() { -1.0 } else { 1.0 }
    }
}

impl Int {
    /// The nearest float. See [`Rational::to_f64`].
    pub fn to_f64(&self) -> f64 {
        Rational::from(self).to_f64()
    }
}

#[cfg(feature = "num-bigint")]
mod big {
    use num_bigint::BigInt;

    use super::{Error, Int, Rational, Result};

    impl From<&BigInt> for Int {
        fn from(value: &BigInt) -> Self {
            Self::from_le_bytes(&value.to_signed_bytes_le())
        }
    }

    impl From<BigInt> for Int {
        fn from(value: BigInt) -> Self {
            Self::from(&value)
        }
    }

    impl From<&Int> for BigInt {
        fn from(value: &Int) -> Self {
            Self::from_signed_bytes_le(&value.to_le_bytes())
        }
    }

    impl From<Int> for BigInt {
        fn from(value: Int) -> Self {
            Self::from(&value)
        }
    }

    impl TryFrom<Rational> for BigInt {
        type Error = Error;

        fn try_from(value: Rational) -> Result<Self> {
            Int::try_from(value).map(Self::from)
        }
    }
}
