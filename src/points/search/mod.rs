//! The lattice search: one point of a set or the best one, at a cost that follows the digits.

mod deferred;
mod extents;
mod lattice;
mod lenstra;
mod mixed;
mod solver;

pub(super) use lattice::{LatticeCandidates, LatticeSearch};
pub(crate) use solver::Solver;
