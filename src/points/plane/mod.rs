//! The planar solver, in which every search, list and count ends: Euclid's algorithm under each edge.

mod columns;
mod envelope;
mod piece;

pub(super) use columns::Columns;
pub(crate) use envelope::Envelope;
pub(crate) use piece::{Piece, checkpoint_if_big};
