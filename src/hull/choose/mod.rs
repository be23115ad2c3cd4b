//! Which road a problem takes to its hull.
//!
//! - A polygon goes straight to a planar algorithm.
//! - Integer points that were given as such need only their convex hull.
//! - A pure problem whose hidden coordinates follow from the kept ones becomes a [`system`].
//! - Any other is known only by its optimiser, through its [`images`].

mod images;
mod system;

use super::outcome::{self, Outcome};
use super::prepare::Prepared;
use super::{Algorithm, plane};
use crate::error::Result;
use crate::lattice::Echelon;
use crate::points::System;
use crate::polyhedron::{Generators, Polyhedron};
use crate::problem::Problem;
use crate::run;

/// The convex hull of the images of a problem's points on its kept coordinates.
pub(crate) fn integer_hull(problem: &Problem, algorithm: Algorithm) -> Result<Polyhedron> {
    if problem.is_plain() {
        algorithm.check_dimension(problem.dimension())?;
        return of_polyhedron(&problem.relaxation, algorithm);
    }
    let is_one_to_one = is_one_to_one(problem)?;
    if !(problem.is_pure() && is_one_to_one) {
        return images::hull(problem, is_one_to_one, algorithm);
    }
    let kept = problem.kept();
    algorithm.check_dimension(kept.len())?;
    if kept.len() == problem.dimension() {
        return of_polyhedron(&problem.relaxation.project(&kept)?, algorithm);
    }
    of_polyhedron(&problem.relaxation, algorithm)?.project_one_to_one(&kept)
}

/// Whether the equations make the hidden coordinates functions of the kept ones.
fn is_one_to_one(problem: &Problem) -> Result<bool> {
    let hidden = problem.hidden();
    if hidden.is_empty() {
        return Ok(true);
    }
    let equations = problem.relaxation.any_constraints()?.equations.columns(&hidden);
    Ok(Echelon::of(hidden.len(), equations.rows())?.rank() == hidden.len())
}

/// A planar algorithm needs equations that leave at most two dimensions.
fn of_polyhedron(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Polyhedron> {
    if let Some(hull) = plane::hull(polyhedron, algorithm)? {
        run::log_uncontested("integer hull", format_args!("{algorithm} in the plane"));
        return Ok(hull);
    }
    let are_whole =
        |given: &Generators| given.points.rows().all(|point| point[polyhedron.ambient()].is_one());
    if algorithm == Algorithm::Auto && polyhedron.given_generators().is_some_and(are_whole) {
        run::log_uncontested("integer hull", "the convex hull of the given points");
        return Ok(Polyhedron::canonical(polyhedron.generators()?.clone(), None));
    }
    of_system(polyhedron, |prepared| system::hull(prepared, algorithm))
}

/// Each time that `method` finds the integer points to be flat, it starts again within their equation.
fn of_system(
    polyhedron: &Polyhedron,
    method: impl Fn(&Prepared<'_>) -> Result<Outcome>,
) -> Result<Polyhedron> {
    let mut system = System::of(polyhedron)?;
    while let Some(current) = system {
        let prepared = Prepared::new(&current)?;
        match method(&prepared)? {
            Outcome::Done(inner) => return outcome::assemble(&current, inner, prepared.rays),
            Outcome::Flat(equation) => system = current.restricted(&equation)?,
        }
    }
    Ok(Polyhedron::empty(polyhedron.ambient()))
}
