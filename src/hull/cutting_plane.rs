//! The integer hull from outside, by cutting planes (Gomory 1958), each of which is a facet.
//!
//! Assumes a system with no equations and no lines. Invariant: an outer polyhedron, at first the system
//! itself, holds the hull and has the same rays. While it has a fractional vertex, the ray to that from
//! a point inside leaves the hull through a facet, which cuts the vertex off. When none is left, all
//! vertices are integer points of the system, so the two are equal.
//!
//! There is one linear program for each facet of the answer, over integer points that come from a list
//! or from a search. The rest is the double description of the outer polyhedra, whose vertices may
//! outnumber the answer's.

use super::outcome::{Inner, Outcome};
use super::prepare::Prepared;
use super::simplex::{self, Start, beyond};
use crate::cone::Outer;
use crate::error::Result;
use crate::lattice::{Compact, Matrix};
use crate::lp::{RayShooter, remembering};
use crate::number::Int;
use crate::points::Solver;
use crate::polyhedron::Constraints;

/// `listed` are integer points among which are all the vertices. Without them it searches.
pub(super) fn hull(
    Prepared { system, rays, .. }: &Prepared<'_>,
    listed: Option<&Matrix>,
) -> Result<Outcome> {
    let (mut known, last) = (rays.clone(), system.dimension());
    let mut solver = None;
    match listed {
        Some(points) => known.extend(points.rows()),
        None => solver = Solver::new(&system.rows, system.is_bounded)?,
    }
    let basis = match simplex::first(system, &known, solver.as_ref())? {
        Start::Basis(basis) => basis,
        Start::Finished(outcome) => return Ok(outcome),
    };
    known.extend(basis.rows());
    let shooter = RayShooter::new(basis)?;
    // A form that no known ray makes negative is bounded, as the search needs.
    let search = |form: &[Int]| solver.as_ref().map_or(Ok(None), |solver| beyond(solver, form));
    let mut price = remembering(&known, search);
    let mut outer = match listed {
        Some(points) if rays.is_empty() => Outer::around(points)?,
        _ => Outer::new(Constraints::of_inequalities(system.rows.clone()).cone_rows())?,
    };
    let rows = Compact::of(&system.rows);
    outer.cut_by(|generator| {
        match generator[last] <= Int::ONE && rows.most_negative(generator).is_none() {
            true => Ok(None),
            false => shooter.facet_towards(generator, &mut price),
        }
    })?;
    let (mut points, facets) = outer.finish()?;
    points.retain(|row| !row[last].is_zero())?;
    Ok(Outcome::Done(Inner { points, facets: Some(facets) }))
}
