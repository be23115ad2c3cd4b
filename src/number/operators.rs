//! The operators that users compute with: division of [`Int`], and all the arithmetic of
//! [`Rational`].
//!
//! Division rounds towards zero and panics on a zero divisor, as it does for the primitive
//! integers. `checked_div` never panics, and nothing inside the crate divides by a number that
//! could be zero.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::{Int, Rational};

/// An operator for every mix of values and references, from its form for two references.
macro_rules! operator {
    ($T:ty, $Op:ident $op:ident $Assign:ident $assign:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $Op<&$T> for &$T {
            type Output = $T;

            fn $op(self, $b: &$T) -> $T {
                let $a = self;
                $body
            }
        }

        impl $Op<$T> for &$T {
            type Output = $T;

            fn $op(self, other: $T) -> $T {
                self.$op(&other)
            }
        }

        impl $Op<&$T> for $T {
            type Output = $T;

            fn $op(self, other: &$T) -> $T {
                (&self).$op(other)
            }
        }

        impl $Op for $T {
            type Output = $T;

            fn $op(self, other: $T) -> $T {
                (&self).$op(&other)
            }
        }

        impl $Assign<&$T> for $T {
            fn $assign(&mut self, other: &$T) {
                *self = (&*self).$op(other);
            }
        }

        impl $Assign for $T {
            fn $assign(&mut self, other: $T) {
                self.$assign(&other);
            }
        }
    };
}

const BY_ZERO: &str = "attempt to divide by zero";

operator!(Int, Div div DivAssign div_assign, |a, b| a.checked_div(b).expect(BY_ZERO));
operator!(Int, Rem rem RemAssign rem_assign, |a, b| a - a / b * b);
// Sums and products cancel common factors before they multiply (Knuth, section 4.5.1). So a long
// fraction is combined with a short one in linear time, where reducing the result would take
// quadratic time.
operator!(Rational, Add add AddAssign add_assign, |a, b| {
    let p = a.denominator();
    let q = b.denominator();
    if p == q {
        return Rational::ratio(&(a.numerator() + b.numerator()), p);
    }
    let shared = p.gcd(q);
    let p = p.div_exact(&shared);
    let q = q.div_exact(&shared);
    let sum = a.numerator() * &q + b.numerator() * &p;
    let (numerator, rest) = Rational::ratio(&sum, &shared).into_parts();
    Rational::in_lowest_terms(numerator, p * q * rest)
});
operator!(Rational, Sub sub SubAssign sub_assign, |a, b| a + -b);
operator!(Rational, Mul mul MulAssign mul_assign, |a, b| {
    let (x, q) = Rational::ratio(a.numerator(), b.denominator()).into_parts();
    let (y, p) = Rational::ratio(b.numerator(), a.denominator()).into_parts();
    Rational::in_lowest_terms(x * y, p * q)
});
operator!(Rational, Div div DivAssign div_assign, |a, b| a.checked_div(b).expect(BY_ZERO));
operator!(Rational, Rem rem RemAssign rem_assign, |a, b| a - b * Rational::from((a / b).trunc()));

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational::in_lowest_terms(-self.numerator(), self.denominator().clone())
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! fold {
    ($T:ty, $Fold:ident $fold:ident, $start:literal, $op:tt) => {
        impl $Fold for $T {
            fn $fold<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold($start.into(), |all: Self, item| all $op item)
            }
        }

        impl<'a> $Fold<&'a $T> for $T {
            fn $fold<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold($start.into(), |all: Self, item| all $op item)
            }
        }
    };
}
fold!(Int, Sum sum, 0, +);
fold!(Int, Product product, 1, *);
fold!(Rational, Sum sum, 0, +);
fold!(Rational, Product product, 1, *);

impl Int {
    /// The quotient, rounded towards zero, or `None` for a zero divisor. There `/` and `%` panic.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let magnitude = (!divisor.is_zero()).then(|| self.abs().div_floor(&divisor.abs()))?;
        Some(if self.is_negative() == divisor.is_negative() { magnitude } else { -magnitude })
    }
}

impl Rational {
    /// The quotient, or `None` for a zero divisor. There `/` and `%` panic.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let above = divisor.denominator();
        let below = divisor.numerator();
        Self::new(self.numerator() * above, self.denominator() * below).ok()
    }

    /// The magnitude.
    pub fn abs(&self) -> Self {
        Self::in_lowest_terms(self.numerator().abs(), self.denominator().clone())
    }

    /// The largest integer that is no larger.
    pub fn floor(&self) -> Int {
        self.numerator().div_floor(self.denominator())
    }

    /// The smallest integer that is no smaller.
    pub fn ceil(&self) -> Int {
        self.numerator().div_ceil(self.denominator())
    }

    pub(super) fn trunc(&self) -> Int {
        self.numerator() / self.denominator()
    }
}
