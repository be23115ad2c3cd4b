//! A facet of the hull that cuts a point off, without the hull (as in Boyd 1994).
//!
//! The ray to the point from the centre of a simplex in the hull leaves through a facet, which one linear
//! problem finds with an integer search for each column that it takes in. The simplex is canonical, and
//! ties are broken by it, so the facet depends on nothing but the points that count.

use super::oracle::{ImageOracle, Oracle, TieBreak};
use crate::error::Result;
use crate::lp::RayShooter;
use crate::number::{Int, vector};
use crate::polyhedron::Constraints;
use crate::problem::Problem;

/// A canonical constraint of the hull that is negative on a homogeneous point, if there is one.
pub(crate) fn separating_facet(problem: &Problem, point: &[Int]) -> Result<Option<Vec<Int>>> {
    let Some(oracle) = ImageOracle::new(problem, TieBreak::Canonical)? else {
        return Ok(Some(Constraints::infeasible(point.len() - 1).inequalities[0].to_vec()));
    };
    let cuts_off = |row: &Vec<Int>| vector::dot(row, point).is_negative();
    let equations = oracle.free.span.basis()?;
    let side = equations.rows().flat_map(|row| [row.to_vec(), vector::negated(row)]).find(cuts_off);
    if side.is_some() || oracle.is_single_point() {
        return Ok(side);
    }
    let shooter = RayShooter::new(oracle.basis().clone())?;
    let facet = shooter.facet_towards(&oracle.free.restricted(point), oracle.pricing())?;
    Ok(facet.map(|row| oracle.free.padded(&row)).filter(cuts_off))
}
