//! Which method finds a problem's hull. The cases are tried in this order:
//!
//! 1. A polygon goes straight to a planar algorithm.
//! 2. Under `auto`, any other problem is presolved, and each of its blocks goes through the next
//!    cases alone.
//! 3. With no integer variable, the hull is the projection.
//! 4. The points of 0/1 variables with equations are listed directly, if that meets few dead ends.
//! 5. On a few rows in many general integers, the [irreducible points](super::irreducible) compete
//!    with the next cases.
//! 6. A set that was given by integer points needs only their convex hull.
//! 7. A pure problem whose hidden coordinates are functions of the kept ones becomes a [`system`].
//! 8. Any other problem has its slices listed, or is searched by its optimiser: see [`images`].

mod images;
mod system;

use super::irreducible::IrreduciblePoints;
use super::outcome::{self, Outcome};
use super::prepare::Prepared;
use super::product::{self, Factor};
use super::slices::SliceEnumeration;
use super::{Algorithm, plane};
use crate::error::Result;
use crate::limits;
use crate::linalg::Echelon;
use crate::lp::Interval;
use crate::optimise::Optimiser;
use crate::polyhedron::{Generators, Polyhedron};
use crate::portfolio::{self, Contest, Schedule};
use crate::presolve::{self, Block, Postsolve};
use crate::problem::{Problem, System};
use crate::run;

/// With fewer 0/1 variables than this, any way of listing their points is quick.
const MANY_VARIABLES: usize = 12;
/// A listing is given up after this many times its estimate, which is from a small sample.
const ESTIMATE_MARGIN: f64 = 16.0;
/// With fewer variables than this, a hull has few enough facets for the geometric methods.
const MIN_DIMENSION_FOR_IRREDUCIBLE: usize = 11;
/// Setting up and estimating the irreducible points may take this much work, some milliseconds. If
/// that is not enough, the numbers are too large for the method.
const MAX_IRREDUCIBLE_SET_UP: f64 = 1e7;

/// The convex hull of the images of a problem's points on its kept coordinates.
pub(crate) fn integer_hull(problem: &Problem, algorithm: Algorithm) -> Result<Polyhedron> {
    if problem.is_polygon() {
        return as_given(problem, algorithm);
    }
    limits::check_conversion(problem.kept().len())?;
    if algorithm != Algorithm::Auto {
        return as_given(problem, algorithm);
    }
    let combine = |parts: Option<(Vec<Option<Factor>>, Option<Postsolve>)>| match parts {
        Some((factors, postsolve)) => {
            let factors = factors.into_iter().flatten().collect();
            product::mapped_back(factors, postsolve.filter(|x| !x.is_identity()))
        }
        None => Ok(Polyhedron::empty(problem.kept().len())),
    };
    presolve::by_blocks("integer hull", problem, of_block, combine, agree)
}

/// The audit compares both descriptions, as the methods may find each in their own way.
fn agree(a: &Polyhedron, b: &Polyhedron) -> Result<bool> {
    Ok(a.generators()? == b.generators()? && a.constraints()? == b.constraints()?)
}

/// The result is `None` if the block has no point. A block with no kept coordinate gives no factor.
fn of_block(Block { problem, places }: Block) -> Result<Option<Option<Factor>>> {
    if places.is_empty() {
        return Ok(Optimiser::new(&problem)?.has_point()?.then_some(None));
    }
    let hull = as_given(&problem, Algorithm::Auto)?;
    Ok((!hull.is_empty()?).then_some(Some(Factor { hull, places })))
}

/// The hull with no presolve.
fn as_given(problem: &Problem, algorithm: Algorithm) -> Result<Polyhedron> {
    if algorithm == Algorithm::Auto && problem.integers().next().is_none() && !problem.is_plain() {
        portfolio::log_uncontested("integer hull", "projection");
        return problem.relaxation.project(&problem.kept());
    }
    if problem.is_plain() {
        algorithm.check_dimension(problem.dimension())?;
        return match algorithm {
            Algorithm::Auto => of_plain(problem),
            _ => of_polyhedron(&problem.relaxation, algorithm),
        };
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

/// The hull of all the integer points of a problem's relaxation, under `auto`.
fn of_plain(problem: &Problem) -> Result<Polyhedron> {
    if let Some(hull) = by_propagation(problem)? {
        return Ok(hull);
    }
    let by_geometry = || of_polyhedron(&problem.relaxation, Algorithm::Auto);
    if problem.dimension() < MIN_DIMENSION_FOR_IRREDUCIBLE
        || !problem.relaxation.was_given_by_constraints()
    {
        return by_geometry();
    }
    let estimated = run::attempt(MAX_IRREDUCIBLE_SET_UP, || {
        IrreduciblePoints::new(problem)?.map(|method| Ok((method.estimate()?, method))).transpose()
    })?;
    let Some((Some(work), irreducible)) = estimated.flatten() else {
        return by_geometry();
    };
    let mut contest = Contest::new("vertices");
    contest.enter("geometry", Schedule::NoEstimate, by_geometry);
    contest.enter("irreducible points", Schedule::Estimated(work), || irreducible.hull());
    contest.hold(|a, b| Ok(a.generators()? == b.generators()?))
}

/// The hull of 0/1 variables with equations, if their points can be listed with few dead ends. A
/// system would list them in the lattice of the equations, where the bounds are rows like any other
/// and prune much less.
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
    let mut slices = SliceEnumeration::new(problem, true)?;
    let Schedule::Preferred(work) = slices.schedule()? else {
        return Ok(None);
    };
    let hull = run::attempt(ESTIMATE_MARGIN * work, || slices.hull())?;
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

/// The hull of all the integer points of a polyhedron. For a planar algorithm, the equations must
/// leave at most two dimensions.
fn of_polyhedron(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Polyhedron> {
    if let Some(hull) = plane::hull(polyhedron, algorithm)? {
        portfolio::log_uncontested("integer hull", format_args!("{algorithm} in the plane"));
        return Ok(hull);
    }
    let are_integer =
        |given: &Generators| given.points.rows().all(|point| point[polyhedron.ambient()].is_one());
    if algorithm == Algorithm::Auto && polyhedron.given_generators().is_some_and(are_integer) {
        portfolio::log_uncontested("integer hull", "the convex hull of the given points");
        return Ok(Polyhedron::hull(polyhedron.generators()?.clone(), None));
    }
    of_system(polyhedron, |prepared| system::hull(prepared, algorithm))
}

/// Runs `method` on the polyhedron's system. Each time that it finds the integer points to satisfy
/// an equation, it starts again within that equation.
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
