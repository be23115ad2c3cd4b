//! The traits of `num-traits`, so that generic numeric code takes [`Int`] and [`Rational`].

use dashu_int::IBig;
use num_traits::{
    CheckedAdd, CheckedDiv, CheckedMul, CheckedRem, CheckedSub, Euclid, FromPrimitive, Num, One,
    Pow, Signed, ToPrimitive, Zero,
};

use super::{Int, Rational};
use crate::error::{Error, Result, excerpt};

macro_rules! number {
    ($T:ty, |$x:ident| $truncated:expr, $numerator:expr) => {
        impl Zero for $T {
            fn zero() -> Self {
                0.into()
            }

            fn is_zero(&self) -> bool {
                *self == Self::zero()
            }
        }

        impl One for $T {
            fn one() -> Self {
                1.into()
            }
        }

        impl Signed for $T {
            fn abs(&self) -> Self {
                self.abs()
            }

            fn abs_sub(&self, other: &Self) -> Self {
                (self - other).max(Self::zero())
            }

            fn signum(&self) -> Self {
                let $x = self;
                ($numerator.sign() as i8).into()
            }

            fn is_positive(&self) -> bool {
                self.signum() == Self::one()
            }

            fn is_negative(&self) -> bool {
                self.signum() == -Self::one()
            }
        }

        /// As for the primitive types, a fraction is rounded towards zero.
        impl ToPrimitive for $T {
            fn to_i64(&self) -> Option<i64> {
                self.to_i128()?.try_into().ok()
            }

            fn to_u64(&self) -> Option<u64> {
                self.to_u128()?.try_into().ok()
            }

            fn to_i128(&self) -> Option<i128> {
                let $x = self;
                $truncated.try_into().ok()
            }

            fn to_u128(&self) -> Option<u128> {
                let $x = self;
                $truncated.try_into().ok()
            }

            fn to_f64(&self) -> Option<f64> {
                Some(self.to_f64())
            }
        }

        impl FromPrimitive for $T {
            fn from_i64(value: i64) -> Option<Self> {
                Some(value.into())
            }

            fn from_u64(value: u64) -> Option<Self> {
                Some(value.into())
            }

            fn from_i128(value: i128) -> Option<Self> {
                Some(value.into())
            }

            fn from_u128(value: u128) -> Option<Self> {
                Some(value.into())
            }

            fn from_f32(value: f32) -> Option<Self> {
                Rational::try_from(value).ok().map(Self::from_typed)
            }

            fn from_f64(value: f64) -> Option<Self> {
                Rational::try_from(value).ok().map(Self::from_typed)
            }
        }

        checked!($T, CheckedAdd checked_add, |a, b| Some(a + b));
        checked!($T, CheckedSub checked_sub, |a, b| Some(a - b));
        checked!($T, CheckedMul checked_mul, |a, b| Some(a * b));
        checked!($T, CheckedDiv checked_div, |a, b| a.checked_div(b));
        checked!($T, CheckedRem checked_rem, |a, b| (!b.is_zero()).then(|| a % b));

        impl Pow<u32> for $T {
            type Output = Self;

            fn pow(self, exponent: u32) -> Self {
                num_traits::pow(self, exponent as usize)
            }
        }
    };
}

macro_rules! checked {
    ($T:ty, $Trait:ident $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $Trait for $T {
            fn $method(&self, $b: &Self) -> Option<Self> {
                let $a = self;
                $body
            }
        }
    };
}

number!(Int, |x| x, x);
number!(Rational, |x| x.trunc(), x.numerator());

impl Int {
    /// The integer that a float becomes, given its typed value.
    fn from_typed(value: Rational) -> Self {
        value.trunc()
    }
}

impl Rational {
    fn from_typed(value: Self) -> Self {
        value
    }
}

impl Num for Int {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self> {
        let digits = (2..=36).contains(&radix).then(|| IBig::from_str_radix(text, radix).ok());
        let fault =
            || Error::input(format!("{:?} is not an integer in base {radix}", excerpt(text)));
        digits.flatten().map(Self::from_big).ok_or_else(fault)
    }
}

impl Num for Rational {
    type FromStrRadixErr = Error;

    /// Reads an integer or a quotient of two, and in base 10 a decimal too.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self> {
        if radix == 10 {
            return text.parse();
        }
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Self::new(Int::from_str_radix(above, radix)?, Int::from_str_radix(below, radix)?)
    }
}

impl Euclid for Int {
    fn div_euclid(&self, divisor: &Self) -> Self {
        (self - self.rem_euclid(divisor)) / divisor
    }

    fn rem_euclid(&self, divisor: &Self) -> Self {
        let rest = self % divisor;
        if rest.is_negative() { rest + divisor.abs() } else { rest }
    }
}
