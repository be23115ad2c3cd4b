//! A facet of the hull that cuts a point off, found without the hull (as in Boyd 1994).
//!
//! The ray from the centre of a simplex in the hull to the point leaves the hull through a facet.
//! One linear program finds that facet, with an integer search for each column that it generates.
//! The simplex is canonical, and ties are broken by it, so the facet depends only on the feasible
//! points. With more coordinates than a hull may have, this is done in each block in turn.

use super::affine::TieBreak;
use super::oracle::{ImageOracle, Oracle};
use crate::error::Result;
use crate::limits;
use crate::linalg::Matrix;
use crate::number::{Int, select, vector};
use crate::optimise::PresolvedOptimiser;
use crate::polyhedron::Constraints;
use crate::presolve::{self, Block};
use crate::problem::Problem;

/// A canonical constraint of a hull, or of one factor of it, that a point violates.
pub(crate) struct Cut {
    pub(crate) row: Vec<Int>,
    /// That factor's equations, and the indices of its coordinates.
    pub(crate) equations: Matrix,
    pub(crate) places: Vec<usize>,
}

/// The result is `None` if the homogeneous `point` is in the hull.
pub(crate) fn separating_facet(problem: &Problem, point: &[Int]) -> Result<Option<Cut>> {
    if point.len() == problem.dimension() + 1 && problem.admits(point)? {
        return Ok(None);
    }
    if point.len() - 1 <= limits::CONVERSION_DIMENSION {
        return in_block(problem, (0..point.len() - 1).collect(), point);
    }
    // The simplex would be too large. A facet of a block is a facet of the product, if no block is
    // empty.
    if !PresolvedOptimiser::new(problem)?.has_point()? {
        return Ok(Some(never_holds()));
    }
    for Block { problem, places } in presolve::blocks(problem, &[])? {
        if !places.is_empty()
            && let cut @ Some(_) = in_block(&problem, places, point)?
        {
            return Ok(cut);
        }
    }
    Ok(None)
}

fn never_holds() -> Cut {
    let Constraints { inequalities, equations } = Constraints::infeasible(0);
    Cut { row: inequalities[0].to_vec(), equations, places: Vec::new() }
}

fn in_block(problem: &Problem, places: Vec<usize>, point: &[Int]) -> Result<Option<Cut>> {
    let Some(oracle) = ImageOracle::new(problem, TieBreak::Canonical)? else {
        return Ok(Some(never_holds()));
    };
    let point = select(point, &places);
    let cuts_off = |row: &Vec<Int>| vector::dot(row, &point).is_negative();
    let equations = oracle.free.span.basis()?;
    let mut row =
        equations.rows().flat_map(|row| [row.to_vec(), vector::negated(row)]).find(cuts_off);
    if row.is_none() && !oracle.is_single_point() {
        let facet = oracle.shooter()?.canonical_cut(&oracle.free.restricted(&point))?;
        row = facet.map(|row| oracle.free.padded(&row));
    }
    Ok(row.map(|row| Cut { row, equations, places }))
}
