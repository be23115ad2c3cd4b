//! The integer hull: a file for each algorithm, and this one, which prepares the set and chooses.

mod algorithm;
mod continued_fraction;
mod enumerate;
mod facet_shift;
mod needle;
mod opposite_vertex;
mod plane;
mod trace;

pub use algorithm::Algorithm;
pub(crate) use trace::trace;
pub use trace::{Round, Trace};

use crate::convex::{Constraints, Description, Generators, Shape, lexicographic};
use crate::error::{Error, Result};
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::{Nest, System, Walk};
use crate::run::{self, Method, first_to_finish};
use opposite_vertex::Growth;

/// Points whose hull, with the system's rays, is its integer hull.
struct Inner {
    /// If the system is bounded, just the vertices.
    points: Matrix,
    /// The facets of the points' hull, if it is full-dimensional and they came at no cost.
    facets: Option<Matrix>,
}

impl From<Matrix> for Inner {
    fn from(points: Matrix) -> Self {
        Self { points, facets: None }
    }
}

pub(crate) fn integer_hull(shape: &Shape, algorithm: Algorithm) -> Result<Shape> {
    let ambient = shape.ambient();
    if ambient > 2 && matches!(algorithm, Algorithm::FacetShift | Algorithm::ContinuedFraction) {
        return Err(Error::input(format!(
            "\"{algorithm}\" works only in dimensions 1 and 2, and this set has {ambient} \
             coordinates; use \"auto\" or \"opposite-vertex\""
        )));
    }
    if ambient == 2
        && let Some(hull) = plane::hull(shape, algorithm)?
    {
        return Ok(hull);
    }
    if algorithm == Algorithm::Auto
        && let Description::Generators(given) = shape.given()
        && given.points.rows().all(|point| point[ambient].is_one())
    {
        return Ok(Shape::canonical(shape.generators()?.clone(), None));
    }
    let mut system = System::of(shape)?;
    while let Some(current) = system {
        let (rays, bounded) = truncate(&current)?;
        match of_system(&current, &rays, &bounded, algorithm)? {
            Growth::Done(inner) => return assemble(&current, inner, rays),
            Growth::Flat(equation) => system = current.restricted(&equation)?,
        }
    }
    Ok(Shape::empty(ambient))
}

/// The system's rays, and bounded rows that keep every vertex of its integer hull.
fn truncate(system: &System) -> Result<(Matrix, Matrix)> {
    let mut rows = system.rows.clone();
    if system.is_bounded {
        return Ok((Matrix::new(rows.width()), rows));
    }
    let shape = system.shape();
    let generators = shape.generators()?;
    rows.extend(enclosing_sides(generators).rows());
    Ok((generators.rays.clone(), rows))
}

/// The sides of a box that close off a set which is not empty.
///
/// A point that is a whole step or more along a ray is a smaller one plus that ray. So it is enough
/// to keep the vertices plus less than one step along each of `d` rays (Carathéodory).
fn enclosing_sides(generators: &Generators) -> Matrix {
    let Generators { points, rays, lines } = generators;
    let last = points.width() - 1;
    let mut sides = Matrix::new(last + 1);
    for axis in (0..last).map(|axis| vector::unit(last + 1, axis)) {
        for outwards in [vector::negated(&axis), axis] {
            let mut steps = rays.apply(&outwards);
            steps.extend(lines.apply(&outwards).iter().map(Int::abs));
            steps.retain(Int::is_positive);
            steps.sort_unstable();
            let reach = points.rows().map(|p| vector::dot(p, &outwards).div_ceil(&p[last])).max();
            if let Some(reach) = reach.filter(|_| !steps.is_empty()) {
                let mut side = vector::negated(&outwards);
                side[last] = steps.iter().rev().take(last).fold(reach, |sum, step| sum + step);
                sides.push(side);
            }
        }
    }
    sides
}

fn of_system(
    system: &System,
    rays: &Matrix,
    bounded: &Matrix,
    algorithm: Algorithm,
) -> Result<Growth> {
    let done = |points: Matrix| Ok(Growth::Done(points.into()));
    match system.dimension() {
        0 => return done(Matrix::identity(1)),
        1 => return done(interval(bounded)),
        2 => {
            let polygon = Constraints::of_inequalities(bounded.clone()).into();
            if let Some(hull) = plane::hull(&polygon, algorithm)? {
                return done(hull.generators()?.points.clone());
            }
        }
        _ => {}
    }
    if algorithm == Algorithm::OppositeVertex {
        return opposite_vertex::in_space(system, rays);
    }
    let Some(mut walk) = Nest::new(bounded)?.map(Walk::new) else {
        return done(Matrix::new(bounded.width()));
    };
    let steps = walk.estimate()?;
    if algorithm != Algorithm::Auto {
        // A line that many rows or long numbers make dear counts as several.
        enumerate::afford(steps * (walk.step_cost() / 100.0).max(1.0), algorithm)?;
        return enumerate::hull(enumerate::candidates(bounded, &mut walk, Some(algorithm))?)
            .map(Growth::Done);
    }
    let estimate = steps * (walk.step_cost() + enumerate::hull_cost(system.dimension()));
    let mut list = || {
        let points = enumerate::candidates(bounded, &mut walk, None)?;
        if enumerate::are_mostly_vertices(&points) {
            // The search would have to build this hull as well.
            run::commit();
        }
        enumerate::hull(points).map(Growth::Done)
    };
    first_to_finish(&mut [
        Method { estimate: Some(estimate), run: &mut list },
        Method { estimate: None, run: &mut || opposite_vertex::in_space(system, rays) },
    ])
}

/// The integer ends of a bounded interval whose rows have the coefficient 1 or -1.
fn interval(rows: &Matrix) -> Matrix {
    let low = rows.rows().filter(|row| row[0].is_positive()).map(|row| -&row[1]).max();
    let high = rows.rows().filter(|row| row[0].is_negative()).map(|row| row[1].clone()).min();
    let ends = low.zip(high).filter(|(low, high)| low <= high).map(<[Int; 2]>::from);
    Matrix::from_rows(2, ends.into_iter().flatten().map(|end| [end, Int::ONE]))
}

/// The canonical hull, in the set's own coordinates.
fn assemble(system: &System, Inner { points, facets }: Inner, rays: Matrix) -> Result<Shape> {
    let mut generators = system.images(points, rays)?;
    let ambient = generators.points.width() - 1;
    if generators.points.is_empty() {
        return Ok(Shape::empty(ambient));
    }
    if !generators.is_bounded() {
        let hull = Shape::from(generators);
        return Ok(Shape::canonical(hull.generators()?.clone(), None));
    }
    generators = match ambient {
        2 => generators.canonical()?,
        _ => Generators::of_points(generators.points.sorted_by(lexicographic)?),
    };
    Ok(Shape::canonical(generators, facets.filter(|_| system.is_direct())))
}
