//! A facet of the hull that cuts a point off, without the hull (as in Boyd 1994).
//!
//! The ray to the point from the centre of a simplex in the hull leaves through a facet, which one linear
//! problem finds with an integer search for each column that it takes in. The simplex is canonical, and
//! ties are broken by it, so the facet depends on nothing but the points that count. Past the
//! dimension of a hull, that is done in each block in turn.

use super::oracle::{ImageOracle, Oracle, TieBreak};
use crate::error::Result;
use crate::number::{Int, select, spread, vector};
use crate::points::PresolvedOptimiser;
use crate::polyhedron::Constraints;
use crate::presolve::Block;
use crate::problem::Problem;
use crate::{limits, presolve};

/// A canonical constraint of the hull that is negative on a homogeneous point, if there is one.
pub(crate) fn separating_facet(problem: &Problem, point: &[Int]) -> Result<Option<Vec<Int>>> {
    if point.len() == problem.dimension() + 1 && problem.admits(point)? {
        return Ok(None);
    }
    if point.len() - 1 <= limits::CONVERSION_DIMENSION {
        return in_whole(problem, point);
    }
    // The simplex would be too large. A facet of a block is one of the product, if no block is empty.
    if !PresolvedOptimiser::new(problem)?.has_point()? {
        return Ok(Some(never_holds(point.len())));
    }
    for Block { problem, places } in presolve::blocks(problem, &[])? {
        if !places.is_empty()
            && let Some(row) = in_whole(&problem, &select(point, &places))?
        {
            return Ok(Some(spread(&row, &places, point.len())));
        }
    }
    Ok(None)
}

fn never_holds(width: usize) -> Vec<Int> {
    Constraints::infeasible(width - 1).inequalities[0].to_vec()
}

fn in_whole(problem: &Problem, point: &[Int]) -> Result<Option<Vec<Int>>> {
    let Some(oracle) = ImageOracle::new(problem, TieBreak::Canonical)? else {
        return Ok(Some(never_holds(point.len())));
    };
    let cuts_off = |row: &Vec<Int>| vector::dot(row, point).is_negative();
    let equations = oracle.free.span.basis()?;
    let side = equations.rows().flat_map(|row| [row.to_vec(), vector::negated(row)]).find(cuts_off);
    if side.is_some() || oracle.is_single_point() {
        return Ok(side);
    }
    let facet = oracle.shooter()?.canonical_cut(&oracle.free.restricted(point))?;
    Ok(facet.map(|row| oracle.free.padded(&row)))
}
