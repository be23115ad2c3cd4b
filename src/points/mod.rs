//! The integer points of a polyhedron: search, optimise, enumerate and count.

mod barvinok;
mod columns;
mod count;
mod deferred;
mod envelope;
mod gauge;
mod list;
mod nest;
mod optimise;
mod piece;
mod search;
mod solver;
mod system;
mod todd;
mod walk;

pub(crate) use count::count;
pub(crate) use envelope::Envelope;
pub(crate) use list::Lister;
pub(crate) use nest::Nest;
pub(crate) use optimise::{any_point, maximum};
pub(crate) use piece::{Piece, checkpoint_if_big};
pub(crate) use solver::Solver;
pub(crate) use system::System;
pub(crate) use walk::{Step, Walk};
