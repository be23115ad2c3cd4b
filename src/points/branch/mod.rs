//! Branch and bound (Land and Doig 1960), steered by floats and proved in integers.
//!
//! - `relaxation`: the rows, and a box around the variables
//! - `simplex`: a dual simplex method in floats, which suggests multipliers and branches
//! - `proof`: the bound that some multipliers give, in integers
//! - `exact`: the linear program in integers, for when that bound is not good enough
//! - `pseudocosts`: which variable to branch on
//! - `tree`: the search

mod exact;
mod proof;
mod pseudocosts;
mod relaxation;
mod simplex;
mod tree;

pub(super) use relaxation::Relaxation;
pub(super) use tree::{Tree, too_long};
