//! The integer hull: prepare the set, choose an algorithm, and assemble what it finds.
//!
//! Each algorithm has a file or a folder. `plane` hands polygons to the planar ones, `choose` decides
//! for any other system, and `trace` replays the paper's two. `implicit` is for continuous and hidden
//! coordinates, and `closure` for one round of cuts.

mod algorithm;
mod choose;
mod closure;
mod continued_fraction;
mod cutting_plane;
mod enumerate;
mod facet_shift;
mod frontier;
mod implicit;
mod needle;
mod opposite_vertex;
mod outcome;
mod plane;
mod prepare;
mod record;
mod simplex;
mod trace;

pub use algorithm::Algorithm;
pub(crate) use closure::chvatal_closure;
pub(crate) use implicit::{hull_of_images, separating_facet};
pub(crate) use trace::trace;
pub use trace::{Round, Trace};

use crate::error::Result;
use crate::points::System;
use crate::polyhedron::{Description, Polyhedron};
use crate::run;
use outcome::Outcome;
use prepare::Prepared;

pub(crate) fn integer_hull(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Polyhedron> {
    algorithm.check_dimension(polyhedron.ambient())?;
    in_any_dimension(polyhedron, algorithm)
}

/// A planar algorithm needs equations that leave at most two dimensions.
fn in_any_dimension(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Polyhedron> {
    let ambient = polyhedron.ambient();
    if let Some(hull) = plane::hull(polyhedron, algorithm)? {
        run::log_uncontested("integer hull", format_args!("{algorithm} in the plane"));
        return Ok(hull);
    }
    if algorithm == Algorithm::Auto
        && let Description::Generators(given) = polyhedron.given()
        && given.points.rows().all(|point| point[ambient].is_one())
    {
        return Ok(Polyhedron::canonical(polyhedron.generators()?.clone(), None));
    }
    let mut system = System::of(polyhedron)?;
    while let Some(current) = system {
        let prepared = Prepared::new(&current)?;
        match choose::hull(&prepared, algorithm)? {
            Outcome::Done(inner) => return outcome::assemble(&current, inner, prepared.rays),
            Outcome::Flat(equation) => system = current.restricted(&equation)?,
        }
    }
    Ok(Polyhedron::empty(ambient))
}
