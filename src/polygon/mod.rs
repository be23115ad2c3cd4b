//! The plane, in which every search, list and count ends.
//!
//! - `ring`, `quickhull`: the convex hull of points
//! - `piece`, `envelope`, `columns`: the planar solver, which is Euclid's algorithm under each edge

mod columns;
mod envelope;
mod piece;
mod quickhull;
mod ring;

pub(crate) use columns::Columns;
pub(crate) use envelope::Envelope;
pub(crate) use piece::{EdgePiece, checkpoint_if_big};
pub(crate) use quickhull::quickhull;
pub(crate) use ring::{
    Point, area, clip, direction, edges, extend_chain, left_of, points, ring, turn,
};
