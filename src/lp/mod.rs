//! Linear programs.
//!
//! In integers:
//! - `bounds`: a box around the variables, and what single rows show of it
//! - `tableau`: the primal and the dual simplex method on a dictionary
//! - `lazy_rows`: rows that a tableau takes in only when its vertex breaks them
//! - `column_generation`: programs over generators that are too many to list
//! - `farkas`: whether a vector is in the cone of others, and so which of them are redundant
//!
//! Steered by floats:
//! - `dual_simplex`: the dual simplex method, which only makes suggestions
//! - `safe_bound`: the bound that its multipliers prove

mod bounds;
mod column_generation;
mod constraint;
mod dual_simplex;
mod farkas;
mod lazy_rows;
mod maximum;
mod safe_bound;
mod tableau;

pub(crate) use bounds::{Bound, Bounds, Side};
pub(crate) use column_generation::{Pricing, RayShooter, remembering};
pub(crate) use constraint::Constraint;
pub(crate) use dual_simplex::{DualSimplex, Status};
pub(crate) use farkas::{ConicSpan, extreme_rows, redundancy_work};
pub(crate) use lazy_rows::LazyRows;
pub(crate) use maximum::{Maximum, above, value_at};
pub(crate) use safe_bound::SafeBound;
pub(crate) use tableau::Tableau;
