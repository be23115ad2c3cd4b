//! The integer hull, and the questions about it that can be answered without it.
//!
//! - [`choose`] says which algorithm runs. Each algorithm has a file or a folder:
//!   [`opposite_vertex`], [`facet_shift`], [`continued_fraction`], [`cutting_plane`],
//!   [`enumerate`], [`irreducible`] and [`slices`].
//! - [`prepare`] bounds the set beforehand, and [`outcome`] and [`product`] assemble the result.
//! - [`plane`] hands polygons to the planar algorithms, and [`trace`](mod@trace) draws the paper's
//!   two.
//! - [`closure`] makes one round of Chvátal-Gomory cuts.
//! - Without the hull, [`affine`] finds its equations, [`separate`] finds one facet, [`stream`]
//!   finds one facet after another, and [`check`] tests an inequality. An [`implicit`] hull keeps
//!   what those have proved. [`integrality`] tests whether the relaxation is the hull.
//! - [`fewest`] chooses the facets that a model needs to have the hull's integer points.

mod affine;
mod algorithm;
mod check;
mod choose;
mod closure;
mod continued_fraction;
mod cutting_plane;
mod enumerate;
mod facet_shift;
mod fewest;
mod implicit;
mod integrality;
mod irreducible;
mod neighbourhood;
mod opposite_vertex;
mod oracle;
mod outcome;
mod plane;
mod prepare;
mod product;
mod record;
mod separate;
mod slices;
mod span;
mod stream;
mod thin_polygon;
mod trace;

pub(crate) use affine::affine_hull;
pub use algorithm::Algorithm;
pub(crate) use check::{Finding, violating_point};
pub(crate) use choose::integer_hull;
pub(crate) use closure::chvatal_closure;
pub(crate) use fewest::fewest_inequalities;
pub(crate) use implicit::ImplicitHull;
pub(crate) use integrality::fractional_vertex;
pub(crate) use separate::{Cut, is_violated};
pub(crate) use stream::FacetStream;
pub(crate) use trace::trace;
pub use trace::{Round, Trace};
