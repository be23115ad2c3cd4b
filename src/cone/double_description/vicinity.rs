//! The facets near those whose neighbours are wanted, as an incidence of their own.
//!
//! Only a facet with a ridge's worth of their generators can be a neighbour of one, or be in the way of a neighbour.
//! Where a generator sees a small part of a large cone, those are few. One [`Tally`](super::tally::Tally) over all
//! the generators finds them, and then each search passes over them alone.

use super::incidence::Incidence;
use crate::number::bits;
use crate::run::cost;

/// With fewer blocks of facets than this, a search is quick anyway.
const LEAST_BLOCKS: usize = 6;
/// Finding the vicinity is worth trying if each of its generators is on this many of the starting facets.
const OVERLAP: usize = 4;
/// Copying a facet costs about this many passes over a block.
const COPYING: usize = 5;

pub(super) struct Vicinity {
    pub(super) incidence: Incidence,
    /// The slot in the whole cone of each of its own, in rising order.
    pub(super) slots: Vec<usize>,
}

impl Vicinity {
    /// That of the `starts` among the `alive` facets, if it is worth making. It adds to `work`.
    pub(super) fn of(
        whole: &Incidence,
        starts: &[usize],
        alive: &[u64],
        ridge: usize,
        work: &mut usize,
    ) -> Option<Self> {
        let blocks = 64 * alive.len() / Incidence::BLOCK;
        if blocks < LEAST_BLOCKS {
            return None;
        }
        let mut union = vec![0; bits::words(whole.generator_capacity())];
        let mut memberships = 0;
        for &start in starts {
            union.iter_mut().zip(whole.members(start)).for_each(|(all, word)| *all |= word);
            memberships += bits::count(whole.members(start));
        }
        *work += 2 * starts.len() * union.len();
        if memberships <= OVERLAP * bits::count(&union) {
            return None;
        }
        let slots = whole.holding(&union, ridge, alive, work);
        let saved = starts.len() * (blocks - slots.len() / Incidence::BLOCK);
        if saved < COPYING * slots.len() {
            return None;
        }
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
        *work += slots.len() * cost::row(union.len());
        Some(Self { incidence, slots })
    }

    /// A set of the whole cone's slots, in its own.
    pub(super) fn restricted(&self, set: &[u64]) -> Vec<u64> {
        let mut own = vec![0; self.incidence.slot_words()];
        let members = (0..self.slots.len()).filter(|&place| bits::has(set, self.slots[place]));
        members.for_each(|place| bits::insert(&mut own, place));
        own
    }
}
