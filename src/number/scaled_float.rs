//! A float with a separate exponent, for approximating numbers of any size.
//!
//! An `f64` ends at 308 digits, and an estimate that overflows would make a search choose badly.
//! Machine words keep the exponent 0, and cost what a plain float does. Results are not normalised,
//! so only a few products and quotients may be chained. Nothing here decides a result.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Int;

/// Adding this to a float far below 2^51 rounds it to an integer, which is then in the low bits.
/// That is quicker than a call to the maths library.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

/// `mantissa * 2^exponent`.
#[derive(Clone, Copy)]
pub(crate) struct ScaledFloat {
    mantissa: f64,
    exponent: isize,
}

impl ScaledFloat {
    pub(crate) const fn new(value: f64) -> Self {
        Self { mantissa: value, exponent: 0 }
    }

    /// `mantissa * 2^exponent`.
    pub(crate) fn scaled(mantissa: f64, exponent: isize) -> Self {
        Self { mantissa, exponent }
    }

    pub(crate) fn is_negative(self) -> bool {
        self.mantissa < 0.0
    }

    /// Two to the power of a finite `logarithm`.
    pub(crate) fn exp2(logarithm: f64) -> Self {
        let exponent = if logarithm.abs() < 64.0 { 0 } else { logarithm as isize };
        Self { mantissa: (logarithm - exponent as f64).exp2(), exponent }
    }

    pub(crate) fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// About the number of bits of the magnitude, which is negative for a small fraction. It is
    /// `None` for zero.
    pub(crate) fn bits(self) -> Option<isize> {
        let biased = (self.mantissa.abs().to_bits() >> (f64::MANTISSA_DIGITS - 1)) as isize;
        self.mantissa.is_normal().then_some(biased - f64::MAX_EXP as isize + 2 + self.exponent)
    }

    /// The value divided by `2^shift`, which may overflow or underflow.
    #[inline]
    pub(crate) fn over_power(self, shift: isize) -> f64 {
        match self.exponent - shift {
            0 => self.mantissa,
            _ if !self.mantissa.is_normal() => self.mantissa,
            power @ -1000..1000 => self.mantissa * f64::from_bits(((power + 1023) as u64) << 52),
            power => self.mantissa * 2_f64.powi(power.clamp(-1 << 20, 1 << 20) as i32),
        }
    }

    /// An integer close to a finite value.
    pub(crate) fn near(self) -> Int {
        let dropped = self.bits().map_or(0, |bits| (bits - f64::MANTISSA_DIGITS as isize).max(0));
        Int::from(self.over_power(dropped) as i64).shifted(dropped.unsigned_abs())
    }

    /// The two mantissas for a common exponent, and that exponent.
    #[inline]
    fn aligned(self, other: Self) -> (f64, f64, isize) {
        if self.exponent == other.exponent {
            return (self.mantissa, other.mantissa, self.exponent);
        }
        let exponent = self.bits().max(other.bits()).unwrap_or(0);
        (self.over_power(exponent), other.over_power(exponent), exponent)
    }

    #[inline]
    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl From<&Int> for ScaledFloat {
    #[inline]
    fn from(value: &Int) -> Self {
        let shift = if value.small().is_some() { 0 } else { value.bits() - 63 };
        Self { mantissa: value.approximate(shift), exponent: shift as isize }
    }
}

impl PartialEq for ScaledFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for ScaledFloat {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (a, b, _) = self.aligned(*other);
        a.partial_cmp(&b)
    }
}

impl Neg for ScaledFloat {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for ScaledFloat {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self { mantissa: a + b, exponent }
    }
}

impl Sub for ScaledFloat {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for ScaledFloat {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}

impl Div for ScaledFloat {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, exponent: self.exponent - other.exponent }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_computes_far_beyond_the_range_of_a_float() {
        let power = |digits: usize| ScaledFloat::from(&Int::from(10).pow(digits));
        let is_close = |a: ScaledFloat, b: ScaledFloat| (a.log2() - b.log2()).abs() < 1e-9;
        assert!(is_close(power(4000) * power(1000) / power(4990), ScaledFloat::new(1e10)));
        assert!(is_close(power(900) + power(900) - power(3), power(900) * ScaledFloat::new(2.0)));
        assert!(is_close(
            ScaledFloat::from(&power(700).near()),
            ScaledFloat::exp2(power(700).log2())
        ));
        let zero = ScaledFloat::new(0.0) * power(900);
        let tiny = ScaledFloat::new(1.0) / power(900);
        assert!(-tiny < zero && zero < tiny && power(9000) < ScaledFloat::new(f64::INFINITY));
        assert_eq!(ScaledFloat::new(-5.0).near(), Int::from(-5));
    }
}
