//! The integer points of a polyhedron. Each module uses only those listed before it.
//!
//! - `flatness`, `shear`, `system`: coordinates with no equations, no lines and no shear
//! - `standing`, `ties`: what a search has found so far, and the order among optimal points
//! - `search`, `branch`: the best point, by the lattice search or by branch and bound
//! - `optimiser`: which of the two runs
//! - `optimum`: the same after presolve, block by block
//! - `small`: quick tests on a few short rows
//! - `projection`: the images of the points on some coordinates
//! - `list`: all the points, by a loop nest
//! - `count`: their number

mod branch;
mod count;
mod flatness;
mod list;
mod optimiser;
mod optimum;
mod projection;
mod search;
mod shear;
pub(crate) mod small;
mod standing;
mod system;
mod ties;

pub(crate) use count::{
    Leaf, Todd, VertexCone, VertexDecomposition, count, count_all, count_by_blocks,
};
pub(crate) use list::{Lister, Step, TreeSize, Walk, estimate_tree};
pub(crate) use optimiser::Optimiser;
pub(crate) use optimum::{PresolvedOptimiser, any_point};
pub(crate) use projection::ImageSystem;
pub(crate) use search::Solver;
pub(crate) use standing::Standing;
pub(crate) use system::System;

use crate::error::{Error, ErrorKind};

fn infinitely_many() -> Error {
    let message = "the set has infinitely many integer points; bound it, or name some coordinates as \
                   parameters, with parametric_count or --parameters";
    Error::new(ErrorKind::Unbounded, message)
}
