//! The best integer point of a problem.
//!
//! - [`PresolvedOptimiser`] is the entry point for a user's problem. It runs an [`Optimiser`] on
//!   each block, and [`choose`] says which method that uses.
//! - The methods are the [`lattice_search`], [`branch_and_bound`], dynamic programming on a
//!   [`knapsack`], and a pass over [`listed`] points.
//! - [`ties`] has the order among optimal points, and [`incumbent`] what a stopped search has
//!   found.
//! - [`small`] has quick tests on a few short rows.

pub(crate) mod branch_and_bound;
mod choose;
mod incumbent;
mod knapsack;
mod lattice_search;
mod listed;
mod presolved;
pub(crate) mod small;
mod ties;

pub(crate) use choose::{Optimiser, lattice_schedule, suits_lattice_alone};
pub(crate) use incumbent::Incumbent;
pub(crate) use lattice_search::Solver;
pub(crate) use presolved::{PresolvedOptimiser, any_point};
pub(crate) use ties::TieBreak;
