//! The opposite-vertex algorithm of Mukherjee, "A New Algorithm for Computing Integer Hulls of 2D
//! Polyhedral Sets", and its extension to any dimension.
//!
//! It keeps an inner hull of integer points. Beyond each of its facets lies a *residual region*,
//! which either has no integer point, or gives its farthest one to the hull. This is quickhull,
//! driven by an integer optimiser in place of a list of points.

mod frontier;
mod plane;
mod space;

pub(super) use plane::in_plane;
pub(super) use space::from_inside;
