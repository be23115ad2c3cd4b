//! Linear symmetries of a cone, and its facets with their help.
//!
//! - The group: `colours` and `frame` serve the search in `group`. `permutation`, `chain` and `action` compute in it.
//! - Orbit by orbit: `decomposition`, with `start`, `facet`, `neighbours`, `classes`, `balinski`, `bank` and `split`. It is kept in a
//!   `journal`, and handed out as `tasks` over the `wire`. A `workshop` holds those together.
//! - All the facets: `choose` has the race between the methods, and `facets` and `orbits` list what they find.
//! - Their classes: `census`, with the caller's `subgroup` and each class's `first_row`.

mod action;
mod balinski;
mod bank;
mod census;
mod chain;
mod choose;
mod classes;
mod colours;
mod decomposition;
mod facet;
mod facets;
mod first_row;
mod frame;
mod group;
mod journal;
mod neighbours;
mod orbits;
mod permutation;
mod split;
mod start;
mod subgroup;
mod tasks;
mod wire;
mod workshop;

// The recursion goes through this: a facet's ridges are found by the same race as the cone's own facets.
use choose::facets_of_face;

pub(crate) use census::{Census, Class};
pub(crate) use facets::ConeFacets;
pub use subgroup::Group;
pub use tasks::run_orbit_task;
pub(crate) use workshop::{Executor, Purpose};
