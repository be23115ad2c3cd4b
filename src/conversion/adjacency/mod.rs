//! Adjacency decomposition, which finds the facets of a symmetric cone one orbit at a time.
//!
//! [`decomposition`] has the algorithm. It gets its first facet from [`start`], and goes from a
//! [`facet`] to its [`neighbours`]. It skips orbits by [`balinski`]'s theorem, and reuses solved
//! faces from the [`bank`]. A long run is saved in a [`checkpoint_file`], or handed out as
//! [`tasks`].

mod balinski;
mod bank;
pub(super) mod checkpoint_file;
mod context;
mod decomposition;
mod facet;
mod neighbours;
mod start;
mod tasks;
mod wire;

pub(super) use bank::Bank;
pub(super) use context::Context;
pub(crate) use context::Executor;
pub(super) use decomposition::Decomposition;
pub(super) use facet::rotated;
pub(super) use start::{Subproblem, facet_through, shooter_in, small_facets};
pub use tasks::run_orbit_task;
