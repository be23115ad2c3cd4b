//! All integer points of a bounded set, in lexicographic order and in bounded memory.
//!
//! A loop nest yields them a lattice line at a time. After a run of dead ends, as in a thin set, an
//! integer search finds the next point and the nest jumps to it. So the time between two points is
//! polynomial in the digits. A polygon is read from its envelope, whatever its number of edges.
//! For the images on some coordinates, the loops of the hidden ones are left at their first point.

mod choose;
mod descents;
mod elimination;
mod lister;
mod loops;
mod nest;
mod slices;
mod walk;

pub(super) use choose::finite;
pub(crate) use descents::TreeSize;
pub(crate) use descents::estimate as estimate_tree;
pub(crate) use lister::Lister;
pub(super) use slices::Slices;
pub(crate) use walk::{Step, Walk};
