//! Branch and bound (Land and Doig 1960), steered by floats and proved in integers.
//!
//! - `relaxation`: the rows, a box around the variables, and the simplex method on those
//! - `pseudocosts`: which variable to branch on
//! - `open_nodes`: which node to take next
//! - `dive`: a heuristic for a first point
//! - `cuts`: rows that make the relaxation tighter
//! - `search`: the search for one objective
//! - `tree`: one objective after another, to break ties

mod cuts;
mod dive;
mod open_nodes;
mod pseudocosts;
mod relaxation;
mod search;
mod tree;

pub(super) use relaxation::Relaxation;
pub(super) use tree::Tree;
