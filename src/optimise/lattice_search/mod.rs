//! The lattice search, after Lenstra: one integer point of a set, or the best one. In a fixed
//! dimension its time is polynomial in the number of digits.

mod extents;
mod lattice;
mod lenstra;
mod mixed;
mod solver;

pub(super) use lattice::{LatticeCandidates, LatticeSearch};
pub(crate) use solver::Solver;
