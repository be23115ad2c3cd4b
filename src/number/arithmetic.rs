//! Arithmetic on [`Int`]. The case of machine words is inlined and checked for overflow, and the
//! case of big integers is a cold call.
//!
//! The fused operations keep their intermediate products in 128 bits, so they allocate only when an
//! operand or the result is big. Every divisor must be nonzero.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{DivRemEuclid, Gcd};

use super::int::Int;
use super::int::Repr::{Big, Small};
use super::wide::{Divisor, StackSum};

macro_rules! operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident $checked:ident) => {
        impl $Op<&Int> for &Int {
            type Output = Int;

            #[inline(always)]
            fn $op(self, other: &Int) -> Int {
                #[cold]
                fn big(a: &Int, b: &Int) -> Int {
                    Int::from_big(a.as_big(|a| b.as_big(|b| a.$op(b))))
                }
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return Int(Small(result));
                }
                big(self, other)
            }
        }

        impl $Assign<&Int> for Int {
            #[inline(always)]
            fn $assign(&mut self, other: &Int) {
                #[cold]
                fn big(a: &mut Int, b: &Int) {
                    let Big(value) = &mut a.0 else {
                        return *a = (&*a).$op(b);
                    };
                    b.as_big(|b| value.$assign(b));
                    a.shrink();
                }
                if let (Small(a), Small(b)) = (&mut self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return *a = result;
                }
                big(self, other)
            }
        }

        impl $Assign for Int {
            #[inline(always)]
            fn $assign(&mut self, other: Int) {
                self.$assign(&other);
            }
        }

        impl $Op<&Int> for Int {
            type Output = Int;

            #[inline(always)]
            fn $op(mut self, other: &Int) -> Int {
                self.$assign(other);
                self
            }
        }

        impl $Op for Int {
            type Output = Int;

            #[inline(always)]
            fn $op(self, other: Int) -> Int {
                self.$op(&other)
            }
        }

        impl $Op<Int> for &Int {
            type Output = Int;

            #[inline(always)]
            fn $op(self, other: Int) -> Int {
                self.$op(&other)
            }
        }
    };
}
operator!(Add add AddAssign add_assign checked_add);
operator!(Sub sub SubAssign sub_assign checked_sub);
operator!(Mul mul MulAssign mul_assign checked_mul);

impl Neg for &Int {
    type Output = Int;

    #[inline(always)]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;

    #[inline(always)]
    fn neg(self) -> Int {
        -&self
    }
}

impl Int {
    #[inline(always)]
    pub(crate) fn negate(&mut self) {
        *self = -&*self;
    }

    /// The magnitude.
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// `self * 2^shift`.
    #[inline]
    pub(crate) fn shifted(&self, shift: usize) -> Self {
        match self.small() {
            Some(x) if self.bits().saturating_add(shift) < 64 => (x << shift).into(),
            Some(x) if shift < 64 => (i128::from(x) << shift).into(),
            _ => Self::from_big(self.as_big(|x| x << shift)),
        }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let power = |x: i64| x.checked_pow(exponent.try_into().ok()?);
        match self.small().and_then(power) {
            Some(power) => power.into(),
            None => Self::from_big(self.as_big(|x| x.pow(exponent))),
        }
    }

    /// The quotient and the non-negative remainder. For a positive divisor this rounds down.
    #[inline(always)]
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        #[cold]
        fn big(a: &Int, b: &Int) -> (Int, Int) {
            let (quotient, remainder) = a.as_big(|a| b.as_big(|b| a.div_rem_euclid(b)));
            (Int::from_big(quotient), Int::from_big(remainder.into()))
        }
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) if *b > 0 => (a.div_euclid(*b).into(), a.rem_euclid(*b).into()),
            _ => big(self, divisor),
        }
    }

    /// The quotient, rounded down. A negative divisor must divide exactly.
    #[inline(always)]
    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        #[cold]
        fn big(a: &Int, b: &Int) -> Int {
            match b.twos().filter(|twos| twos + 1 == b.bits() && b.is_positive()) {
                Some(twos) => Int::from_big(a.as_big(|a| a >> twos)),
                None => a.as_big(|a| big_quotient(a.clone(), b)),
            }
        }
        if let (Small(a), Small(b)) = (&self.0, &divisor.0)
            && let Some(quotient) = a.checked_div_euclid(*b)
        {
            return quotient.into();
        }
        big(self, divisor)
    }

    /// The quotient by a divisor that leaves no remainder, which debug builds check.
    #[inline(always)]
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        let quotient = self.div_floor(divisor);
        debug_assert!(&quotient * divisor == *self, "{divisor} does not divide {self}");
        quotient
    }

    /// The quotient by a positive divisor, rounded up.
    #[inline(always)]
    pub(crate) fn div_ceil(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        quotient + Self::from(i64::from(!remainder.is_zero()))
    }

    /// The nearest integer to the quotient by a positive divisor.
    pub(crate) fn div_round(&self, divisor: &Self) -> Self {
        (self + self + divisor).div_floor(&(divisor + divisor))
    }

    /// The non-negative greatest common divisor. That of two zeros is zero.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => word_gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            _ => self.long_gcd(other),
        }
    }

    fn long_gcd(&self, other: &Self) -> Self {
        // The denominators of floats are powers of two.
        match (self.twos(), other.twos()) {
            (Some(a), Some(b)) if a + 1 == self.bits() || b + 1 == other.bits() => {
                Self::ONE.shifted(a.min(b))
            }
            _ => Self::from_big(self.as_big(|a| other.as_big(|b| a.gcd(b))).into()),
        }
    }

    /// How often 2 divides the number, unless that is zero.
    #[inline]
    pub(crate) fn twos(&self) -> Option<usize> {
        match &self.0 {
            Small(x) => (*x != 0).then(|| x.trailing_zeros() as usize),
            Big(x) => x.trailing_zeros(),
        }
    }

    /// The least common multiple of two positive integers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        if self == other || other.is_one() {
            return self.clone();
        }
        self.div_exact(&self.gcd(other)) * other
    }

    /// The least common multiple of some positive numbers. That of no numbers is 1.
    pub(crate) fn lcm_of<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Self {
        numbers.into_iter().fold(Self::ONE, |common, x| common.lcm(x))
    }

    /// `self += a * b`.
    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&mut self.0, &a.0, &b.0)
            && let Some(result) = a.checked_mul(*b).and_then(|product| sum.checked_add(product))
        {
            return *sum = result;
        }
        #[cold]
        fn big(sum: &mut Int, a: &Int, b: &Int) {
            match &mut sum.0 {
                _ if a.is_zero() || b.is_zero() => {}
                Big(value) => {
                    **value += big_product(a, b);
                    sum.shrink();
                }
                Small(value) => *sum = Int::from_big(big_product(a, b) + *value),
            }
        }
        big(self, a, b);
    }

    /// `a * b - c * d`.
    #[inline(always)]
    pub(crate) fn cross(a: &Self, b: &Self, c: &Self, d: &Self) -> Self {
        match wide_cross(a, b, c, d) {
            Some(wide) => wide.into(),
            None => Self::from_big(big_cross(a, b, c, d)),
        }
    }

    /// How `a * b` compares with `c * d`.
    #[inline(always)]
    pub(crate) fn cross_sign(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        #[cold]
        fn big(a: &Int, b: &Int, c: &Int, d: &Int) -> Ordering {
            big_product(a, b).cmp(&big_product(c, d))
        }
        match wide_cross(a, b, c, d) {
            Some(wide) => wide.cmp(&0),
            None => big(a, b, c, d),
        }
    }

    /// `(a * b - c * d) / divisor`, rounded as by [`Self::div_floor`].
    #[inline(always)]
    pub(crate) fn cross_div(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self {
        match (wide_cross(a, b, c, d), &divisor.0) {
            (Some(wide), &Small(divisor)) if divisor > 0 => match i64::try_from(wide) {
                Ok(narrow) if divisor == 1 => narrow.into(),
                Ok(narrow) => narrow.div_euclid(divisor).into(),
                Err(_) => wide_quotient(wide, divisor),
            },
            _ => big_cross_div([a, b, c, d], divisor),
        }
    }

    /// As [`Self::cross_div`], where there is no remainder. Debug builds check that.
    #[inline(always)]
    pub(crate) fn cross_div_exact(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self {
        let quotient = Self::cross_div(a, b, c, d, divisor);
        debug_assert!(&quotient * divisor == Self::cross(a, b, c, d), "a pivot left a remainder");
        quotient
    }
}

/// `a * b - c * d`, if all four are machine words. The result then always fits 128 bits.
#[inline(always)]
fn wide_cross(a: &Int, b: &Int, c: &Int, d: &Int) -> Option<i128> {
    let wide = |x: &Int| x.small().map(i128::from);
    Some(wide(a)? * wide(b)? - wide(c)? * wide(d)?)
}

#[inline(never)]
fn wide_quotient(dividend: i128, divisor: i64) -> Int {
    dividend.div_euclid(divisor.into()).into()
}

#[inline]
pub(super) fn big_product(a: &Int, b: &Int) -> IBig {
    a.as_big(|a| b.as_big(|b| a * b))
}

#[cold]
fn big_cross(a: &Int, b: &Int, c: &Int, d: &Int) -> IBig {
    big_product(a, b) - big_product(c, d)
}

#[cold]
fn big_cross_div([a, b, c, d]: [&Int; 4], divisor: &Int) -> Int {
    let exact =
        Divisor::new(divisor).and_then(|divisor| StackSum::cross_div((a, b), (c, d), &divisor));
    exact.unwrap_or_else(|| big_quotient(big_cross(a, b, c, d), divisor))
}

#[cold]
fn big_quotient(dividend: IBig, divisor: &Int) -> Int {
    Int::from_big(divisor.as_big(|divisor| dividend.div_rem_euclid(divisor).0))
}

/// The greatest common divisor of two words. One division brings them to the same size, and then
/// Stein's binary algorithm takes over.
#[inline]
pub(crate) fn word_gcd(a: u64, b: u64) -> u64 {
    let (mut a, larger) = (a.min(b), a.max(b));
    if a == 0 {
        return larger;
    }
    // The denominators of floats are powers of two.
    if a.is_power_of_two() || larger.is_power_of_two() {
        return 1 << (a | larger).trailing_zeros();
    }
    let mut b = larger % a;
    if b == 0 {
        return a;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let difference = a.abs_diff(b);
        a = a.min(b);
        b = difference >> difference.trailing_zeros();
    }
    a << twos
}

#[cfg(test)]
mod tests {
    use super::*;
    use dashu_int::ops::DivEuclid;

    /// Values on both sides of every word boundary.
    fn crowded() -> Vec<IBig> {
        let near = |bits: usize| (-1..=1).map(move |step| (IBig::ONE << bits) + step);
        let sizes = [0, 31, 63, 64, 127].into_iter().flat_map(near);
        sizes.flat_map(|x: IBig| [-x.clone(), x]).collect()
    }

    #[test]
    fn operations_agree_with_big_integers_at_word_boundaries() {
        let int = |x: &IBig| Int::from_big(x.clone());
        for (a, b) in crowded().iter().flat_map(|a| crowded().into_iter().map(move |b| (a, b))) {
            let x = int(a);
            let y = int(&b);
            assert_eq!(&x + &y, int(&(a + &b)));
            assert_eq!(x.clone() - &y, int(&(a - &b)));
            assert_eq!(x.clone() * &y, int(&(a * &b)));
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert_eq!(Int::cross(&x, &x, &x, &y), int(&(a * a - a * &b)));
            assert_eq!(Int::cross_sign(&x, &x, &y, &y), (a * a).cmp(&(&b * &b)));
            if y.is_positive() {
                assert_eq!(x.div_floor(&y), int(&a.div_euclid(&b)));
                assert_eq!(x.div_ceil(&y), int(&-(-a).div_euclid(&b)));
                assert_eq!(x.gcd(&y), int(&a.gcd(&b).into()));
                let expected = (a * &b - a * a).div_euclid(&b);
                assert_eq!(Int::cross_div(&x, &y, &x, &x, &y), int(&expected));
            }
            if !y.is_zero() {
                assert_eq!((&x * &y).div_floor(&y), x);
            }
        }
    }
}
