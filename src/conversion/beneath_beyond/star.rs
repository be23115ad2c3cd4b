//! The *star* of a new generator, which is the facets that contain it, and which of those are
//! neighbours.
//!
//! Every edge at the new generator ends on the horizon. So a facet of the star is determined by its
//! generators on the horizon, which we call its *base*. In a cone of dimension `n`, a base has at
//! least `n - 2` generators, and if it has just that many the facet is a simplex. Two facets meet
//! in a ridge if their bases share `n - 3` generators, and either one of them is a simplex or no
//! third facet contains all that they share.

use super::facet::Facet;
use super::ridges::RidgeFinder;
use crate::error::Result;
use crate::run;

#[derive(Default)]
pub(super) struct Star {
    slots: Vec<u32>,
    /// The base of each facet. There may be unused lists at the end, which are kept for their
    /// memory.
    bases: Vec<Vec<u32>>,
    pairs: Vec<(u32, u32)>,
    ridges: RidgeFinder,
}

impl Star {
    pub(super) fn clear(&mut self) {
        self.slots.clear();
    }

    /// The facets' slots. A facet's index in this list is its *place*.
    pub(super) fn slots(&self) -> &[u32] {
        &self.slots
    }

    /// Adds a facet with an empty base, and returns its place.
    pub(super) fn push(&mut self, slot: u32) -> u32 {
        match self.bases.get_mut(self.slots.len()) {
            Some(spare) => spare.clear(),
            None => self.bases.push(Vec::with_capacity(16)),
        }
        self.slots.push(slot);
        self.slots.len() as u32 - 1
    }

    /// Adds the intersection of two increasing lists to the base at `place`, and returns that base.
    /// The time is about proportional to the shorter list.
    #[inline]
    pub(super) fn extend_base(&mut self, place: u32, a: &[u32], b: &[u32]) -> &[u32] {
        let base = &mut self.bases[place as usize];
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };

        // A short list is scanned without branches, which is quicker than a binary search.
        if long.len() <= 32 {
            let holds = |x: &u32| long.iter().fold(false, |found, y| found | (x == y));
            base.extend(short.iter().copied().filter(holds));
        } else {
            base.extend(short.iter().copied().filter(|x| long.binary_search(x).is_ok()));
        }
        base
    }

    /// Records every ridge around the generator `new` in the facets' lists of neighbours.
    pub(super) fn link(&mut self, facets: &mut [Facet], width: usize, new: u32) -> Result<()> {
        self.pairs.clear();
        match self.slots.len() {
            0 | 1 => {}
            2 => self.pairs.push((0, 1)),
            count => self.ridges.pair(&mut self.bases[..count], width - 2, &mut self.pairs)?,
        }
        for (index, &(a, b)) in self.pairs.iter().enumerate() {
            if index % 256 == 255 {
                run::checkpoint()?;
            }
            let a = self.slots[a as usize];
            let b = self.slots[b as usize];
            let first = &facets[a as usize];
            let second = &facets[b as usize];
            // Two old facets may have been neighbours already.
            if first.born > new || second.born > new || !first.neighbours.contains(&b) {
                facets[a as usize].neighbours.push(b);
                facets[b as usize].neighbours.push(a);
            }
        }
        Ok(())
    }
}
