//! The two incremental ways to the facets of a cone.
//!
//! [`Cone`] keeps the graph of the facets, and its time follows what each insertion changes. It wins
//! in low dimensions and in general position. [`DoubleDescription`] keeps bit sets and no graph, and
//! wins on degenerate input in high dimensions.

mod cone;
mod double_description;
mod incidence;
mod normals;
mod order;
mod quickhull;
mod sparse;
mod star;
mod tally;

pub(crate) use cone::{Cone, FacetId};
pub(crate) use double_description::DoubleDescription;
pub(super) use order::{Side, fullest_sides, insertion_order};
pub(super) use quickhull::{Priority, outermost, quickhull};
