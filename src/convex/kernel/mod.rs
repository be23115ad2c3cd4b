//! The two incremental ways to the facets of a cone.
//!
//! [`Cone`] keeps the graph of the facets, and its time follows what each insertion changes. It wins
//! in low dimensions and in general position. [`DoubleDescription`] keeps bit sets and no graph, and
//! wins on degenerate input in high dimensions.

mod double_description;
mod incidence;
mod order;
mod tally;

pub(crate) use double_description::DoubleDescription;
pub(super) use order::{Side, fullest_sides, insertion_order};
