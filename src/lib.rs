//! Exact integer hulls of rational polyhedral sets.
//!
//! The *integer hull* of a polyhedron is the convex hull of its integer points. This crate computes
//! it exactly, in any dimension. It also counts, lists and optimises over those points.
//!
//! In a fixed dimension a hull takes time polynomial in the number of digits, whatever the volume.
//! As the dimension grows, the time is exponential, and the hull itself can be too.
//!
//! ```
//! use inthull::PolyhedralSet;
//!
//! let triangle: PolyhedralSet = "2x + 5y <= 64, 7x + 5y >= 20, 3x - 6y <= -7".parse()?;
//! let hull = triangle.integer_hull()?;
//! assert_eq!(hull.vertices()?.len(), 8);
//! assert_eq!(hull.vertices()?[0], [(-8).into(), 16.into()]);
//! assert_eq!(triangle.count_integer_points()?, 114.into());
//! # Ok::<(), inthull::Error>(())
//! ```
//!
//! Start at [`PolyhedralSet`]. A [`Model`] adds continuous coordinates, congruences and an
//! objective. [`Model::read`] takes LP and MPS files. An [`IntegerSet`] is a union in isl's
//! notation, and an [`IntegerMap`] is a relation. A count that depends on parameters is a
//! [`Formula`]. [`Options`] adds a timeout, a thread count, a memory limit, cancellation or
//! progress reports to any call. [`Int`] and [`Rational`] are ordinary numbers to compute with.
//!
//! | optional feature | what it adds |
//! | --- | --- |
//! | `serde` | sets and models in the JSON format of the Python package, and numbers, formulas and integer sets |
//! | `num-bigint` | conversions between [`Int`] and `BigInt` |
//! | `ndarray` | `from_vertex_array`, `from_inequality_arrays`, `vertex_array`, and arrays as objectives |

// The bindings read and build sets through raw rows, which nothing else in the crate may need. With
// all features on, as in CI, unused code is still an error.
#![cfg_attr(not(feature = "python"), allow(dead_code, unused_imports))]

mod conversion;
mod count;
mod ehrhart;
mod enumerate;
mod error;
mod formula;
mod hilbert;
mod hull;
mod integer_set;
mod limits;
mod linalg;
mod lp;
mod model;
mod number;
mod optimise;
mod parametric;
mod polygon;
mod polyhedron;
mod portfolio;
mod presolve;
mod problem;
mod proof;
#[cfg(feature = "python")]
mod python;
mod relations;
mod run;
mod set;
mod symmetry;
#[cfg(test)]
mod testing;
mod union;

pub use conversion::run_orbit_task;
pub use error::{Error, ErrorKind, Result};
pub use formula::{EhrhartSeries, Formula, FormulaParts, FormulaPiece, ParametricHull};
pub use hull::{Algorithm, Round, Trace};
pub use integer_set::{IntegerMap, IntegerSet};
pub use model::{Facets, Inequality, MissingClass, Model, Projection, Relations, Verdict};
pub use number::{Int, Measure, Rational};
pub use run::{CancelToken, Options, Progress};
pub use set::{
    ClassSearch, FacetClass, GeneratingFunction, GeneratingTerm, IntegerPoints, Objective, Optimum,
    PolyhedralSet, SetKey, Solution, integer_hulls,
};
pub use symmetry::Group;
