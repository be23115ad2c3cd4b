//! Algorithms in the plane, which are the base case of lists and counts, and give planar hulls.
//!
//! - [`ring`](mod@ring) and [`quickhull`](mod@quickhull) find the convex hull of points. A *ring*
//!   is a convex polygon's vertices in counter-clockwise order.
//! - [`piece`], [`envelope`] and [`columns`] are the *planar solver*, which runs Euclid's algorithm
//!   under each edge.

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
