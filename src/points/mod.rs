//! The integer points of a polyhedron. Each module uses only those listed before it.
//!
//! - `flatness`, `system`: coordinates with no equations, no lines and no shear
//! - `plane`: the planar solver
//! - `search`: one point, or the best one
//! - `list`: all the points, by a loop nest
//! - `count`: their number

mod count;
mod flatness;
mod list;
mod plane;
mod search;
mod system;

pub(crate) use count::count;
pub(crate) use list::{Lister, Sample, Step, Walk};
pub(crate) use plane::{Envelope, Piece, checkpoint_if_big};
pub(crate) use search::{Solver, any_point, maximum};
pub(crate) use system::System;
