//! Rational polyhedra: their two descriptions, conversion, redundancy, projection, faces and
//! volume.
//!
//! Every row is homogeneous. A point is its numerators and then a positive common denominator, a
//! direction ends in 0, and a constraint `h, c` means `h . x + c >= 0` (or `= 0`). So a constraint
//! holds for a point or a direction just when their scalar product is not negative.

pub(crate) mod boundary;
mod cached;
mod compare;
mod convert;
mod description;
mod eliminate;
mod face_lattice;
mod faces;
mod fingerprint;
mod floats;
mod images;
mod implicit_equations;
mod incidence;
mod normal_form;
mod packed;
mod position;
mod product;
mod programs;
mod projection;
mod redundancy;
mod sparse;
mod symmetric_volume;
mod vertex_cones;
mod volume;

pub(crate) use cached::{Description, Planar, Polyhedron, Product};
pub(crate) use description::{Constraints, Generators};
pub(crate) use faces::triangulate;
pub(crate) use normal_form::normal_form;
pub(crate) use packed::Packed;
pub(crate) use product::{independent_columns, independent_groups, rows_of_group};
pub(crate) use redundancy::LOW_DIMENSION;
pub(crate) use sparse::SparseConstraints;
pub(crate) use vertex_cones::VertexCones;
