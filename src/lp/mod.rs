//! Linear programs.
//!
//! - `tableau`: the primal and the dual simplex method on an exact dictionary
//! - `column_generation`: programs over generators that are too many to list
//! - `farkas`: whether a vector is in the cone of others, and so which of them are redundant

mod column_generation;
mod farkas;
mod tableau;

pub(crate) use column_generation::{Pricing, RayShooter, remembering};
pub(crate) use farkas::{ConicSpan, extreme_rows, redundancy_work};
pub(crate) use tableau::Tableau;
