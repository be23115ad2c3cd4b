//! A facet, as a node in the graph of all of them.

use smallvec::SmallVec;

use crate::number::Int;

pub(super) type Ids = SmallVec<[u32; 8]>;

#[derive(Default)]
pub(super) struct Facet {
    /// The generators on the facet, in increasing order. Some may no longer be extreme.
    pub(super) members: Ids,
    pub(super) neighbours: Ids,
    /// The number of generators when the facet was made, or 0 once it is gone.
    pub(super) born: u32,
    /// The insertion that last looked at the facet, and its normal's value on that generator.
    pub(super) seen: u32,
    pub(super) value: Int,
    /// The facet's place in the star of that insertion, if it holds the generator.
    pub(super) place: u32,
}

/// Names a facet. Slots are reused, so the time of birth is part of the name.
#[derive(Clone, Copy)]
pub(crate) struct FacetId {
    pub(super) slot: u32,
    pub(super) born: u32,
}
