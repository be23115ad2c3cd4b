//! Conversion between the two descriptions of a cone: from its generators to its facets.
//!
//! By duality, the same methods find the vertices and rays of a polyhedron from its inequalities.
//!
//! - [`ConicHull`] is the entry point, and [`choose`] says which method it uses on which input.
//! - The methods are [`beneath_beyond`], [`double_description`], [`outer`] approximation with its
//!   two proofs, [`gift_wrapping`] and [`adjacency`] decomposition. All but the first take part in
//!   a [`race`].
//! - A cone with a few short generators is tried by [`small`] first.
//! - [`ClassFinder`] sorts the facets into classes under a group.
//! - Algorithms that find their generators or their cuts as they go use [`BeneathBeyond`] and
//!   [`OuterPolyhedron`] directly.

mod adjacency;
mod beneath_beyond;
mod choose;
mod classes;
mod cone_facets;
mod conic_hull;
mod double_description;
mod first_row;
mod gift_wrapping;
mod members;
mod outer;
mod outer_polyhedron;
mod race;
mod small;

pub(crate) use adjacency::Executor;
pub use adjacency::run_orbit_task;
pub(crate) use beneath_beyond::{BeneathBeyond, FacetId};
pub(crate) use choose::RowKind;
pub(crate) use classes::{Class, ClassFinder, over_one_denominator};
pub(crate) use conic_hull::ConicHull;
pub(crate) use double_description::DoubleDescription;
pub(crate) use members::Members;
pub(crate) use outer_polyhedron::OuterPolyhedron;
pub(crate) use small::{SMALL_WIDTH, SmallHull, SmallRow, small_rows};
