//! Which road a problem takes to its hull.
//!
//! - A polygon goes straight to a planar algorithm.
//! - Under `auto`, any other is presolved, and each of its blocks goes on alone.
//! - Integer points that were given as such need only their convex hull.
//! - 0/1 points that satisfy equations are listed as they are, if that meets few dead ends.
//! - A pure problem whose hidden coordinates follow from the kept ones becomes a [`system`].
//! - Any other has its slices listed, or is known by its optimiser: see [`images`].

mod images;
mod system;

use super::outcome::{self, Outcome};
use super::prepare::Prepared;
use super::product::{self, Factor};
use super::slices::Slices;
use super::{Algorithm, plane};
use crate::error::Result;
use crate::limits;
use crate::linalg::Echelon;
use crate::lp::Interval;
use crate::points::{Optimiser, System};
use crate::polyhedron::{Generators, Polyhedron};
use crate::portfolio::{self, Schedule};
use crate::presolve::{self, Block, Keep, Postsolve, Presolved};
use crate::problem::Problem;
use crate::run;

/// With fewer 0/1 variables than this, any way of listing their points is quick.
const MANY_VARIABLES: usize = 12;
/// A listing is given up at this many times its estimate, which is from a small sample.
const MARGIN: f64 = 16.0;

/// The convex hull of the images of a problem's points on its kept coordinates.
pub(crate) fn integer_hull(problem: &Problem, algorithm: Algorithm) -> Result<Polyhedron> {
    if problem.is_polygon() {
        return as_given(problem, algorithm);
    }
    limits::check_conversion(problem.kept().len())?;
    if algorithm != Algorithm::Auto {
        return as_given(problem, algorithm);
    }
    let with_presolve = || match presolve::presolve(problem, Keep::Points)? {
        Presolved::Infeasible => Ok(Polyhedron::empty(problem.kept().len())),
        Presolved::Unchanged => by_blocks(problem, None),
        Presolved::Reduced(reduced, postsolve) => {
            by_blocks(&reduced, Some(postsolve).filter(|x| !x.is_identity()))
        }
    };
    presolve::audited("integer hull", with_presolve, || as_given(problem, algorithm), agree)
}

/// An audit compares both descriptions, as the methods may find each in their own way.
fn agree(a: &Polyhedron, b: &Polyhedron) -> Result<bool> {
    Ok(a.generators()? == b.generators()? && a.constraints()? == b.constraints()?)
}

fn by_blocks(problem: &Problem, postsolve: Option<Postsolve>) -> Result<Polyhedron> {
    let dimension = problem.kept().len();
    let mut factors = Vec::new();
    for Block { problem, places } in presolve::blocks(problem, &[])? {
        let hull = (!places.is_empty()).then(|| as_given(&problem, Algorithm::Auto)).transpose()?;
        let is_empty = match &hull {
            Some(hull) => hull.is_empty()?,
            None => !Optimiser::new(&problem)?.has_point()?,
        };
        if is_empty {
            return Ok(Polyhedron::empty(postsolve.map_or(dimension, |x| x.dimension())));
        }
        factors.extend(hull.map(|hull| Factor { hull, places }));
    }
    product::mapped_back(factors, dimension, postsolve)
}

fn as_given(problem: &Problem, algorithm: Algorithm) -> Result<Polyhedron> {
    if problem.is_plain() {
        algorithm.check_dimension(problem.dimension())?;
        if algorithm == Algorithm::Auto
            && let Some(hull) = by_propagation(problem)?
        {
            return Ok(hull);
        }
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

/// The hull of 0/1 variables with equations, if their points can be listed with few dead ends. In the lattice of the
/// equations, where a system lists them, the bounds would be rows like any other and prune much less.
fn by_propagation(problem: &Problem) -> Result<Option<Polyhedron>> {
    let has_equations =
        problem.relaxation.given_counts().is_some_and(|[_, equations]| equations > 0);
    let is_binary = |range: &Interval<_>| range.length().is_some_and(|length| length.bits() <= 1);
    if problem.dimension() < MANY_VARIABLES
        || !has_equations
        || !problem.bounds()?.iter().all(is_binary)
    {
        return Ok(None);
    }
    let mut slices = Slices::new(problem, true)?;
    let Schedule::Preferred(work) = slices.schedule()? else {
        return Ok(None);
    };
    let hull = run::attempt(MARGIN * work, || slices.hull())?;
    Ok(hull.inspect(|_| portfolio::log_uncontested("integer hull", "slices")))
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
        portfolio::log_uncontested("integer hull", format_args!("{algorithm} in the plane"));
        return Ok(hull);
    }
    let are_whole =
        |given: &Generators| given.points.rows().all(|point| point[polyhedron.ambient()].is_one());
    if algorithm == Algorithm::Auto && polyhedron.given_generators().is_some_and(are_whole) {
        portfolio::log_uncontested("integer hull", "the convex hull of the given points");
        return Ok(Polyhedron::hull(polyhedron.generators()?.clone(), None));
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
