//! The facets of a cone, by one of two incremental methods.
//!
//! [`BeneathBeyond`] keeps the graph of the facets, and its time follows what each insertion changes. It wins
//! in low dimensions and in general position. [`DoubleDescription`] keeps bit sets and no graph, and
//! wins on degenerate input in high dimensions. [`Outer`] uses the second to cut a polyhedron down.

mod beneath_beyond;
mod double_description;
mod members;
mod outer;

pub(crate) use beneath_beyond::{BeneathBeyond, FacetId, Priority, outermost};
pub(crate) use double_description::{DoubleDescription, insertion_order};
pub(crate) use members::Members;
pub(crate) use outer::Outer;
