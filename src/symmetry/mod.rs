//! The linear symmetries of a cone, and computing with them.
//!
//! - Finding the group: the search in [`group`] uses invariant [`colours`] and a [`frame`].
//! - Permutation groups: [`permutation`], the stabiliser [`chain`], and the [`action`] on sets.
//! - Orbits of facets: [`representatives`] keeps one of each, [`orbits`] lists them whole, and
//!   [`split()`] divides one under a subgroup, such as a caller's [`Group`].

mod action;
mod chain;
mod colours;
mod frame;
mod group;
mod orbits;
pub(crate) mod permutation;
mod representatives;
mod split;
mod subgroup;

pub(crate) use chain::Chain;
pub(crate) use frame::{Frame, Map};
pub(crate) use group::{Automorphisms, Path, Symmetry};
pub(crate) use orbits::{Orbits, Sets};
pub(crate) use permutation::orbit_representatives;
pub(crate) use representatives::Representatives;
pub(crate) use split::split;
pub use subgroup::Group;
