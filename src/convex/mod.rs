//! Rational geometry: descriptions, conversion, convex hulls, linear programs, faces and volume.
//!
//! Every row is homogeneous. A point is its numerators and then a positive common denominator, a
//! direction ends in 0, and a constraint `h, c` means `h . x + c >= 0` (or `= 0`). So a constraint
//! holds for a point or a direction just when their scalar product is not negative.

mod boundary;
mod compare;
mod conic_hull;
mod convert;
mod description;
mod eliminate;
mod faces;
#[cfg(feature = "python")]
mod fingerprint;
mod images;
mod kernel;
mod linear;
mod members;
mod minimal;
mod outer;
mod packed;
pub(crate) mod polygon;
mod position;
mod product;
pub(crate) mod programs;
mod quickhull;
mod shape;
mod symmetry;
mod tableau;
mod vertex_cones;
mod volume;

pub(crate) use conic_hull::{ConicHull, Kind};
pub(crate) use description::{Constraints, Generators, lexicographic};
pub(crate) use eliminate::pair_count;
pub(crate) use faces::triangulate;
pub(crate) use images::{select, spread};
pub(crate) use kernel::{Cone, FacetId};
pub(crate) use members::Members;
pub(crate) use outer::Outer;
pub(crate) use packed::Packed;
pub(crate) use product::independent_groups;
pub(crate) use quickhull::quickhull;
pub(crate) use shape::{Description, Planar, Shape};
pub(crate) use symmetry::facet_classes;
pub(crate) use tableau::Tableau;
pub(crate) use vertex_cones::VertexCones;
pub(crate) use volume::area;
