//! Ehrhart's quasi-polynomial as a formula.
//!
//! Written from the series, it has about as many floors as the vertices' denominators are large. Written from
//! the vertices' cones, their number is polynomial in the digits, but grows quickly with the dimension. Only the dimension
//! and the denominators choose between the two, so equal sets have equal formulas.

use std::sync::Arc;

use super::function::Function;
use super::periodic::interpolated;
use super::piece::Piece;
use super::polynomial::Atoms;
use super::stored::{Count, in_floors};
use super::sum::count;
use crate::ehrhart::Multiples;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::polyhedron::{Constraints, Polyhedron};

/// The series is used for a common denominator of at most so many bits. It then takes under a second to write.
const PERIOD_BITS: usize = 16;

/// Whether the formula from the series is likely to be no longer, and no slower, than the one from the cones.
/// One cone has about `4^d` terms, and a polytope has some `2^d` cones at least.
fn suits_series(multiples: &Multiples) -> bool {
    let dimension = multiples.order - 1;
    multiples.largest_denominator().bits() <= (2 * dimension).max(1)
        && multiples.period().bits() <= (3 * dimension).clamp(1, PERIOD_BITS)
}

/// The number of integer points of `t` times a polytope, for `t >= 1`.
pub(crate) fn ehrhart(polytope: &Arc<Polyhedron>) -> Result<Count> {
    let mut atoms = Atoms::new(1);
    let Some(multiples) = Multiples::of(polytope)? else {
        return Count::constant(1, 0.into());
    };
    if !suits_series(&multiples) {
        return count(&cone_over(polytope)?, 1);
    }
    let counts = multiples.counts()?;
    let polynomial = interpolated(&counts, counts.len() / multiples.order, &mut atoms)?;
    let piece = Piece::new(Matrix::from_entries(2, vec![Int::ONE, -Int::ONE]), polynomial)?;
    in_floors(Function::of(Vec::from_iter(piece), &atoms), &atoms)
}

/// The points `t, x` with `t >= 1` and `x` in `t` times the polytope.
fn cone_over(polytope: &Polyhedron) -> Result<Polyhedron> {
    let given = polytope.any_constraints()?;
    let last = polytope.ambient();
    let dilated = |rows: &Matrix| {
        rows.mapped(last + 2, |row| [&row[last..], &row[..last], &[Int::ZERO]].concat())
    };
    let mut inequalities = dilated(&given.inequalities)?;
    let positive = inequalities.push_zeros();
    positive[0] = Int::ONE;
    positive[last + 1] = -Int::ONE;
    Ok(Constraints { inequalities, equations: dilated(&given.equations)? }.into())
}
