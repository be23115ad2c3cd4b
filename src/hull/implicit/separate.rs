//! A facet of the hull that cuts a point off, without the hull (as in Boyd 1994).
//!
//! The ray to the point from the centre of a simplex in the hull leaves through a facet, which one linear
//! program finds with an integer search for each column that it takes in. The simplex is canonical, and
//! ties are broken by it, so the facet depends on nothing but the points that count.

use super::oracle::{Oracle, Ties};
use crate::error::Result;
use crate::lp::RayShooter;
use crate::number::{Int, select, vector};
use crate::points::Program;
use crate::polyhedron::Constraints;

/// A canonical constraint of the hull on `kept` that is negative on a homogeneous point, if there is one.
pub(crate) fn separating_facet(
    program: Program<'_>,
    kept: &[usize],
    point: &[Int],
) -> Result<Option<Vec<Int>>> {
    let Some(oracle) = Oracle::new(program, kept, Ties::Canonical)? else {
        return Ok(Some(Constraints::infeasible(kept.len()).inequalities[0].to_vec()));
    };
    let cuts_off = |row: &Vec<Int>| vector::dot(row, point).is_negative();
    let equations = oracle.equations.basis()?;
    let side = equations.rows().flat_map(|row| [row.to_vec(), vector::negated(row)]).find(cuts_off);
    if side.is_some() || oracle.free.is_empty() {
        return Ok(side);
    }
    let shooter = RayShooter::new(oracle.simplex.clone())?;
    let facet = shooter.facet_towards(&select(point, &oracle.free), oracle.pricing())?;
    Ok(facet.map(|row| oracle.whole_form(&row)).filter(cuts_off))
}
