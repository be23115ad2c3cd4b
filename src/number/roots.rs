//! Sums of square roots of rationals.
//!
//! The roots of different square-free integers are linearly independent (Besicovitch 1940), so a
//! sum of positive roots is rational just if each one is. Otherwise each is taken to 128 bits, in
//! integers.

use dashu_int::ops::{SquareRoot, UnsignedAbs};

use super::{Int, Rational};
use crate::error::{Error, Result};
use crate::run;

/// The bits to which a root is worked out. That is far more than a float has, so the sum rounds as
/// the true sum does.
const PRECISION: usize = 128;

/// A length, an area or a volume: see
/// [`PolyhedralSet::face_volume`](crate::PolyhedralSet::face_volume).
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    /// It is rational, and this is its value.
    Exact(Rational),
    /// It is irrational, and this is its value rounded to a float.
    Rounded(f64),
}

fn floor_of_root(value: &Int) -> Int {
    value.as_big(|x| Int::from_big(x.clone().unsigned_abs().sqrt().into()))
}

/// The sum of the roots of numbers that are not negative.
pub(crate) fn sum_of_roots(squares: &[Rational]) -> Result<Measure> {
    let mut roots = Vec::new();
    let mut is_exact = true;
    for square in squares {
        run::checkpoint()?;
        let product = (square.numerator() * square.denominator()).shifted(2 * PRECISION);
        let root = floor_of_root(&product);
        is_exact &= &root * &root == product;
        roots.push(Rational::ratio(&root, &square.denominator().shifted(PRECISION)));
    }
    // Rounding the roots to a common unit keeps the denominator of an inexact sum small.
    let fineness = |x: &Rational| x.denominator().bits().saturating_sub(x.numerator().bits());
    let unit = Int::ONE.shifted(PRECISION + roots.iter().map(fineness).min().unwrap_or(0));
    let rounded =
        |x: Rational| Rational::ratio(&(x.numerator() * &unit).div_floor(x.denominator()), &unit);
    let mut sum = Rational::from(0);
    for root in roots {
        run::checkpoint()?;
        sum += if is_exact { root } else { rounded(root) };
    }
    if is_exact {
        return Ok(Measure::Exact(sum));
    }
    let beyond = || {
        Error::limit("the measure is irrational, and beyond the range of a float; scale the set")
    };
    Some(sum.to_f64()).filter(|x| x.is_normal()).map(Measure::Rounded).ok_or_else(beyond)
}
