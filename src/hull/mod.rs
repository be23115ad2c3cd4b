//! The integer hull: choose a road and an algorithm, prepare the set, and assemble what is found.
//!
//! Each algorithm has a file or a folder, and `choose` says when it runs. `plane` hands polygons to the planar
//! ones, and `trace` replays the paper's two. `closure` makes one round of cuts. Four files answer without
//! the hull: `affine` finds its equations, `separate` one facet, `stream` one after another, and `verdict` tests one.

mod affine;
mod algorithm;
mod choose;
mod closure;
mod continued_fraction;
mod cutting_plane;
mod enumerate;
mod facet_shift;
mod opposite_vertex;
mod oracle;
mod outcome;
mod plane;
mod prepare;
mod product;
mod record;
mod separate;
mod slices;
mod stream;
mod thin_polygon;
mod trace;
mod verdict;

pub(crate) use affine::affine_hull;
pub use algorithm::Algorithm;
pub(crate) use choose::integer_hull;
pub(crate) use closure::chvatal_closure;
#[cfg(feature = "python")]
pub(crate) use separate::Cut;
pub(crate) use separate::separating_facet;
pub(crate) use stream::FacetStream;
pub(crate) use trace::trace;
pub use trace::{Round, Trace};
pub(crate) use verdict::{Finding, check};
