//! The integer hull: prepare the set, choose an algorithm, and assemble what it finds.
//!
//! Each algorithm has a file or a folder. `plane` hands polygons to the planar ones, `choose` decides
//! for any other system, and `trace` replays the paper's two.

mod algorithm;
mod choose;
mod continued_fraction;
mod cutting_plane;
mod enumerate;
mod facet_shift;
mod needle;
mod opposite_vertex;
mod outcome;
mod plane;
mod prepare;
mod record;
mod simplex;
mod trace;

pub use algorithm::Algorithm;
pub(crate) use trace::trace;
pub use trace::{Round, Trace};

use crate::convex::{Description, Shape};
use crate::error::Result;
use crate::points::System;
use outcome::Outcome;
use prepare::Prepared;

pub(crate) fn integer_hull(shape: &Shape, algorithm: Algorithm) -> Result<Shape> {
    let ambient = shape.ambient();
    algorithm.check_dimension(ambient)?;
    if let Some(hull) = plane::hull(shape, algorithm)? {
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
        let prepared = Prepared::new(&current)?;
        match choose::hull(&prepared, algorithm)? {
            Outcome::Done(inner) => return outcome::assemble(&current, inner, prepared.rays),
            Outcome::Flat(equation) => system = current.restricted(&equation)?,
        }
    }
    Ok(Shape::empty(ambient))
}
