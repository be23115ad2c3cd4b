//! The integer points of a polyhedron. Each module uses only those listed before it.
//!
//! - `program`: points that are whole in some coordinates, and the order among optimal ones
//! - `propagation`: bounds on the variables
//! - `flatness`, `system`: coordinates with no equations, no lines and no shear
//! - `search`, `branch`: the best point, by the lattice search or by branch and bound
//! - `optimiser`: which of the two runs
//! - `projection`: the images of the points on some coordinates
//! - `list`: all the points, by a loop nest
//! - `count`: their number

mod branch;
mod count;
mod flatness;
mod list;
mod optimiser;
mod program;
mod projection;
mod propagation;
mod search;
mod system;

pub(crate) use count::{Leaf, Todd, VertexCone, count, count_images};
pub(crate) use list::{Lister, Step, Walk, WalkEstimate};
pub(crate) use optimiser::Optimiser;
pub(crate) use program::{Maximum, Program, value_at};
pub(crate) use search::Solver;
pub(crate) use system::System;

use crate::error::{Error, ErrorKind};

fn infinitely_many() -> Error {
    let message = "the set has infinitely many integer points; bound it, or name some coordinates as \
                   parameters, with parametric_count or --parameters";
    Error::new(ErrorKind::Unbounded, message)
}
