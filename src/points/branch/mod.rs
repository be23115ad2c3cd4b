//! Branch and bound (Land and Doig 1960), steered by floats and proved in integers.
//!
//! - `relaxation`: the rows, and a box around the variables
//! - `exact`: a node's linear program in integers, for when the bound from floats is not good enough
//! - `pseudocosts`: which variable to branch on
//! - `open_nodes`: which node to take next
//! - `search`: the search for one objective
//! - `tree`: one objective after another, to break ties

mod exact;
mod open_nodes;
mod pseudocosts;
mod relaxation;
mod search;
mod tree;

pub(super) use relaxation::{Relaxation, too_long};
pub(super) use tree::Tree;
