//! Integer optimisation: one point of a set, or the best one.

mod deferred;
mod extents;
mod lenstra;
mod optimise;
mod solver;

pub(crate) use optimise::{any_point, maximum};
pub(crate) use solver::Solver;
