//! The operations that the planar algorithms need of a number, so that they also run on bare
//! machine words.
//!
//! They are about four times as fast on `i64` as on [`Int`]. The caller must show beforehand that
//! no value exceeds 64 bits, as `hull::plane` does. Overflow checks stay on in release builds.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use super::Int;

/// The operations mean what those of [`Int`] do. Every divisor is positive.
pub(crate) trait Integer:
    Clone
    + Ord
    + Send
    + Sync
    + Into<Int>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
{
    const ZERO: Self;
    const ONE: Self;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn sign(&self) -> Ordering;
    fn div_rem(&self, divisor: &Self) -> (Self, Self);
    fn cross_sign(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering;
    fn cross_div(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self;
    fn bits(&self) -> usize;
    /// The bytes that the value takes on the heap.
    fn heap(&self) -> usize;

    #[inline(always)]
    fn negated(&self) -> Self {
        Self::ZERO - self
    }

    #[inline(always)]
    fn magnitude(&self) -> Self {
        if self.sign().is_lt() { self.negated() } else { self.clone() }
    }

    #[inline(always)]
    fn floor_by(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).0
    }

    #[inline(always)]
    fn ceil_by(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        quotient + if remainder.sign().is_eq() { Self::ZERO } else { Self::ONE }
    }
}

macro_rules! shared_operations {
    () => {
        #[inline(always)]
        fn plus(&self, other: &Self) -> Self {
            self + other
        }

        #[inline(always)]
        fn minus(&self, other: &Self) -> Self {
            self - other
        }

        #[inline(always)]
        fn times(&self, other: &Self) -> Self {
            self * other
        }
    };
}

impl Integer for i64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    shared_operations!();

    #[inline(always)]
    fn sign(&self) -> Ordering {
        self.cmp(&0)
    }

    #[inline(always)]
    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let quotient = self / divisor;
        let remainder = self % divisor;
        let borrow = remainder >> 63;
        (quotient + borrow, remainder + (divisor & borrow))
    }

    #[inline(always)]
    fn cross_sign(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (i128::from(*a) * i128::from(*b)).cmp(&(i128::from(*c) * i128::from(*d)))
    }

    #[inline(always)]
    fn cross_div(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self {
        (a * b - c * d).floor_by(divisor)
    }

    #[inline(always)]
    fn bits(&self) -> usize {
        (u64::BITS - self.unsigned_abs().leading_zeros()) as usize
    }

    #[inline(always)]
    fn heap(&self) -> usize {
        0
    }
}

impl Integer for Int {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    shared_operations!();

    #[inline(always)]
    fn sign(&self) -> Ordering {
        self.sign()
    }

    #[inline(always)]
    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem(divisor)
    }

    #[inline(always)]
    fn floor_by(&self, divisor: &Self) -> Self {
        self.div_floor(divisor)
    }

    #[inline(always)]
    fn cross_sign(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        Self::cross_sign(a, b, c, d)
    }

    #[inline(always)]
    fn cross_div(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self {
        Self::cross_div(a, b, c, d, divisor)
    }

    #[inline(always)]
    fn bits(&self) -> usize {
        self.bits()
    }

    #[inline(always)]
    fn heap(&self) -> usize {
        self.bytes() - size_of::<Self>()
    }
}
