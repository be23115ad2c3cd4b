//! Rational geometry: descriptions, conversion, convex hulls, linear programs, faces and volume.
//!
//! Every row is homogeneous. A point is its numerators and then a positive common denominator, a
//! direction ends in 0, and a constraint `h, c` means `h . x + c >= 0` (or `= 0`). So a constraint
//! holds for a point or a direction just when their scalar product is not negative.

mod cone;
mod convert;
mod description;
mod faces;
#[cfg(feature = "python")]
mod fingerprint;
mod images;
mod linear;
mod memo;
mod packed;
pub(crate) mod polygon;
mod quickhull;
mod shape;
mod kernel;
mod programs;
mod symmetry;
mod tableau;
mod volume;

pub(crate) use cone::{Cone, ConicHull, FacetId, Order};
pub(crate) use description::{Constraints, Generators, lexicographic};
pub(crate) use faces::{Faces, triangulate};
pub(crate) use packed::Packed;
pub(crate) use quickhull::quickhull;
pub(crate) use shape::{Description, Planar, Shape};
pub(crate) use tableau::Tableau;
pub(crate) use volume::area;
