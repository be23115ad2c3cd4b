//! Branch and bound (Land and Doig 1960), guided by floats and proved in integers.
//!
//! [`search`] optimises one objective over a [`relaxation`]. It branches by [`pseudocosts`], takes
//! its nodes from [`open_nodes`], and on a hard problem uses [`cuts`] and a [`dive`]. [`tree`] runs
//! one search after another to break ties.

mod cuts;
mod dive;
mod open_nodes;
mod pseudocosts;
mod relaxation;
mod search;
mod tree;

pub(super) use relaxation::Relaxation;
pub(super) use search::Goal;
pub(super) use tree::Tree;
