//! The facets of a cone, by incremental methods.
//!
//! [`BeneathBeyond`] keeps the graph of the facets, and its time follows what each insertion changes. It wins
//! in low dimensions and in general position. [`DoubleDescription`] keeps bit sets and no graph, and
//! wins on degenerate input in high dimensions. The others stand on that: [`Sweep`] grows a cone from inside,
//! [`Outside`] cuts one down to listed generators, and [`Outer`] to those that a caller finds.

mod beneath_beyond;
mod double_description;
mod members;
mod order;
mod outer;
mod outside;
mod sweep;

pub(crate) use beneath_beyond::{BeneathBeyond, FacetId, Priority, outermost};
pub(crate) use double_description::DoubleDescription;
pub(crate) use members::Members;
pub(crate) use order::{order_by_box, order_by_faces};
pub(crate) use outer::Outer;
pub(crate) use outside::{Outside, Proof, Symmetries};
pub(crate) use sweep::Sweep;
