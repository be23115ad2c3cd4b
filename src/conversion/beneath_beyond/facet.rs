//! A facet, as a node in the graph of all the facets.

use smallvec::SmallVec;

use crate::number::Int;

pub(super) type Ids = SmallVec<[u32; 8]>;

#[derive(Default)]
pub(super) struct Facet {
    /// The generators on the facet, in increasing order. Some may no longer be extreme.
    pub(super) members: Ids,
    pub(super) neighbours: Ids,
    /// The number of generators when the facet was made, or 0 once it has been removed.
    pub(super) born: u32,
    /// The last generator that the facet was compared with, and the value of the facet's normal on
    /// it.
    pub(super) seen: u32,
    pub(super) value: Int,
    /// The facet's index in that generator's star, if the generator lies on the facet.
    pub(super) place: u32,
}

/// Identifies a facet. Slots are reused, so the identity includes when the facet was made.
#[derive(Clone, Copy)]
pub(crate) struct FacetId {
    pub(super) slot: u32,
    pub(super) born: u32,
}
