//! The lattice search: one point of a set or the best one, in time polynomial in the number of digits.

mod extents;
mod lattice;
mod lenstra;
mod mixed;
mod solver;

pub(super) use lattice::{LatticeCandidates, LatticeSearch};
pub(crate) use solver::Solver;
