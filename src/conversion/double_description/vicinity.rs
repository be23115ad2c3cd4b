//! The facets near those whose neighbours are wanted, copied into an incidence table of their own.
//!
//! A neighbour of one of those facets, or a cover of such a pair, contains enough of their generators for
//! a ridge. Where a new generator sees a small part of a large cone, few facets do. One count over all
//! those generators finds them. Each search then passes over a table that fits the cache.

use super::incidence::Incidence;
use crate::number::bits;
use crate::run::cost;

/// With fewer blocks of facets than this, a search is quick anyway.
const MIN_BLOCKS: usize = 6;
/// The vicinity is small only if the facets overlap: on average, each of their generators must be on more
/// than this many of them.
const MIN_OVERLAP: usize = 4;
/// Copying a facet costs about this many passes over a block.
const PASSES_PER_COPY: usize = 5;

pub(super) struct Vicinity {
    pub(super) incidence: Incidence,
    /// For each of its slots, the slot in the whole cone. They are in rising order.
    pub(super) slots: Vec<usize>,
}

impl Vicinity {
    /// The vicinity of the `starts` among the `alive` facets, if it is worth making. A ridge has at least
    /// `ridge` generators. It adds to `work`.
    pub(super) fn of(
        whole: &Incidence,
        starts: &[usize],
        alive: &[u64],
        ridge: usize,
        work: &mut usize,
    ) -> Option<Self> {
        // 1. Collect the generators of the starts.
        let blocks =
            Some(64 * alive.len() / Incidence::BLOCK).filter(|&blocks| blocks >= MIN_BLOCKS)?;
        let mut union = vec![0; bits::words(whole.generator_capacity())];
        let mut memberships = 0;
        for &start in starts {
            union.iter_mut().zip(whole.members(start)).for_each(|(all, word)| *all |= word);
            memberships += bits::count(whole.members(start));
        }
        *work += 2 * starts.len() * union.len();
        (memberships > MIN_OVERLAP * bits::count(&union)).then_some(())?;

        // 2. Find the facets that contain enough of them.
        let slots = whole.containing(&union, ridge, alive, work);
        let passes_saved = starts.len() * (blocks - slots.len() / Incidence::BLOCK);
        (passes_saved >= PASSES_PER_COPY * slots.len()).then_some(())?;

        // 3. Copy those facets, with only those generators.
        let mut numbers = vec![0; whole.generator_capacity()];
        bits::members(&union)
            .enumerate()
            .for_each(|(number, generator)| numbers[generator] = number);
        let mut incidence = Incidence::default();
        incidence.reserve_generators(bits::count(&union));
        incidence.reserve_slots(slots.len());
        for (own, &slot) in slots.iter().enumerate() {
            for (index, (word, kept)) in whole.members(slot).iter().zip(&union).enumerate() {
                bits::ones(word & kept)
                    .for_each(|bit| incidence.add(own, numbers[64 * index + bit]));
            }
        }
        *work += slots.len() * cost::row(union.len() + ridge);
        Some(Self { incidence, slots })
    }

    /// A set of the whole cone's slots, as a set of its own.
    pub(super) fn restricted(&self, set: &[u64]) -> Vec<u64> {
        let mut own = vec![0; self.incidence.slot_words()];
        let members = (0..self.slots.len()).filter(|&place| bits::has(set, self.slots[place]));
        members.for_each(|place| bits::insert(&mut own, place));
        own
    }
}
