//! The opposite-vertex algorithm of Mukherjee, "A New Algorithm for Computing Integer Hulls of 2D
//! Polyhedral Sets", and its extension to any dimension.
//!
//! It keeps an inner hull of integer points. Beyond each facet of that hull lies a *residual
//! region*. Either the region has no integer point, or its farthest integer point joins the hull.
//! This is quickhull, with an integer optimiser in place of a list of points.

mod frontier;
mod plane;
mod space;

pub(super) use plane::in_plane;
pub(super) use space::from_inside;
