//! Linear programs.
//!
//! In integers, on dense rows:
//! - `bounds`: a box around the variables, and what single rows show of it
//! - `tableau`: the primal and the dual simplex method on a dictionary
//! - `lazy_rows`: rows that a tableau takes in only when its vertex breaks them
//! - `column_generation`: programs over generators that are too many to list
//! - `shooting`: one of those, for the facet where a ray leaves a cone, steered by floats
//! - `farkas`: whether a vector is in the cone of others, and so which of them are redundant
//!
//! On sparse rows, steered by floats:
//! - `propagation`: bounds from single rows, until they settle
//! - `lists`, `pivot_order`, `lu`: sparse factors
//! - `float`: the simplex method in floats, which only makes suggestions
//! - `safe_bound`: the bound that its multipliers prove
//! - `lifting`, `exact_basis`, `exact_simplex`: the proof of its basis, and the repair of one that is wrong
//! - `redundancy`: which rows the others imply

mod basis;
mod bounds;
mod column_generation;
mod constraint;
mod exact_basis;
mod exact_simplex;
mod farkas;
mod float;
mod lazy_rows;
mod lifting;
mod lists;
mod lu;
mod maximum;
mod pivot_order;
mod propagation;
mod redundancy;
mod safe_bound;
mod shooting;
mod tableau;

pub(crate) use basis::Role;
pub(crate) use bounds::{Bound, Bounds, Interval, Side};
pub(crate) use column_generation::ExactShooter;
pub(crate) use constraint::Constraint;
pub(crate) use exact_simplex::ExactSimplex;
pub(crate) use farkas::{ConicSpan, extreme_rows, redundancy_work};
pub(crate) use float::{FloatSimplex, Status};
pub(crate) use lazy_rows::LazyRows;
pub(crate) use maximum::{Maximum, above, value_at};
pub(crate) use propagation::Propagator;
pub(crate) use redundancy::RedundancyTester;
pub(crate) use safe_bound::SafeBound;
pub(crate) use shooting::RayShooter;
pub(crate) use tableau::Tableau;
