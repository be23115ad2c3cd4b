//! The opposite-vertex idea in any dimension (as in Hartmann 1989).
//!
//! Assumes a system with no equations and no lines. The inner hull starts as a simplex of integer
//! points and the system's rays. For each open facet `h . x >= 0`, the residual region is the system
//! cut by `h . x <= -1`. If it has no integer point the facet is final, and otherwise its farthest
//! one joins the hull. So there is one search for each facet of the answer and about one for each
//! vertex, and each is polynomial in the digits when the dimension is fixed.
//!
//! Regions are searched in parallel. Which points are met on the way depends on the threads, but
//! the hull in which they end does not.

use crate::cone::{BeneathBeyond, Members};
use crate::error::Result;
use crate::hull::frontier;
use crate::hull::outcome::{Inner, Outcome};
use crate::hull::simplex::{self, Start, beyond};
use crate::lattice::Matrix;
use crate::points::{Solver, System};

/// From this dimension on, a bad order of insertion can cost more than listing the system's vertices,
/// provided that it has at most this many rows for each dimension, as a cube with some cuts has.
const SEEDED_DIMENSION: usize = 6;
const SEEDED_ROWS: usize = 4;

/// Generators that the hull is known to have: the rays and, if they are worth finding, the system's
/// own integer vertices in order. In the order in which searches meet them, the vertices of a set
/// like a cube make intermediate hulls with vastly more facets than the answer.
fn seeds(system: &System, rays: &Matrix) -> Result<Matrix> {
    let (mut seeds, last) = (rays.clone(), system.dimension());
    if last >= SEEDED_DIMENSION && system.rows.len() <= SEEDED_ROWS * last {
        let polyhedron = system.polyhedron();
        seeds.extend(polyhedron.generators()?.points.rows().filter(|vertex| vertex[last].is_one()));
    }
    Ok(seeds)
}

pub(in crate::hull) fn in_space(system: &System, rays: &Matrix) -> Result<Outcome> {
    let width = system.rows.width();
    let Some(solver) = Solver::new(&system.rows, system.is_bounded)? else {
        return Ok(Outcome::empty(width));
    };
    let seeds = seeds(system, rays)?;
    let basis = match simplex::first(system, &seeds, Some(&solver))? {
        Start::Basis(basis) => basis,
        Start::Finished(outcome) => return Ok(outcome),
    };
    let mut cone = BeneathBeyond::simplicial(basis)?;
    for seed in seeds.rows() {
        if let Some(seen) = cone.facet_seen_by(seed)? {
            cone.insert(seed, seen)?;
        }
    }
    frontier::close(&mut cone, |normal| beyond(&solver, normal))?;
    let [extreme, _] =
        Members::new(cone.members())?.extreme_and_lineal(cone.generator_count(), width)?;
    let extreme = extreme.into_iter().map(|index| &cone.generators()[index]);
    let points = Matrix::from_rows(width, extreme.filter(|row| row[width - 1].is_one()));
    Ok(Outcome::Done(Inner { points, facets: Some(cone.into_normals()?) }))
}
