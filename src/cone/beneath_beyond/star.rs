//! Finding which of the facets around a new generator are neighbours.
//!
//! Every edge at the new generator ends on the horizon, so a face around it is known by its horizon
//! generators, its *base*. In a cone of dimension `n`, a facet's base has at least `n - 2` of them,
//! and with no more than that the facet is a simplex. Two facets meet in a ridge if they share
//! `n - 3`, and either one is a simplex or no third facet holds all that they share.
//!
//! Most stars are small, and there that test runs on bit sets, for 64 facets at a time. A large
//! one goes to [`LargeStar`], which does not look at all pairs. A small one of k facets takes
//! O(n k^2 / 64) word operations.

use super::facet::Facet;
use super::large_star::LargeStar;
use crate::error::Result;
use crate::run;

/// The most facets for which bit sets are the quicker way.
const SMALL: usize = 1024;

#[derive(Default)]
pub(super) struct Star {
    slots: Vec<u32>,
    /// The base of the facet at each place. There may be spare lists at the end.
    bases: Vec<Vec<u32>>,
    /// For each generator, a bit set of the places whose base holds it. All zero between calls.
    holders: Vec<u64>,
    pairs: Vec<(u32, u32)>,
    large: LargeStar,
}

impl Star {
    pub(super) fn clear(&mut self) {
        self.slots.clear();
    }

    /// The facets, by their place.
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

    /// Adds what two increasing lists have in common to the base at `place`, and returns that base.
    /// The time follows the shorter list.
    #[inline]
    pub(super) fn widen(&mut self, place: u32, a: &[u32], b: &[u32]) -> &[u32] {
        let base = &mut self.bases[place as usize];
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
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
            3..=SMALL => self.pair_by_bits(width - 2, new as usize)?,
            count => self.large.pair(&mut self.bases[..count], width - 2, &mut self.pairs)?,
        }
        for (index, &(a, b)) in self.pairs.iter().enumerate() {
            if index % 256 == 255 {
                run::checkpoint()?;
            }
            let a = self.slots[a as usize];
            let b = self.slots[b as usize];
            let first = &facets[a as usize];
            let second = &facets[b as usize];
            if first.born > new || second.born > new || !first.neighbours.contains(&b) {
                facets[a as usize].neighbours.push(b);
                facets[b as usize].neighbours.push(a);
            }
        }
        Ok(())
    }

    fn pair_by_bits(&mut self, least: usize, generators: usize) -> Result<()> {
        let bases = &mut self.bases[..self.slots.len()];
        let words = self.slots.len().div_ceil(64);
        if self.holders.len() < generators * words {
            self.holders.resize(2 * generators * words, 0);
        }
        let holders = &mut self.holders[..];
        let at = |generator: u32, word: usize| generator as usize * words + word;
        // 1. Note which facets hold each generator, and which are simplices. Repeats in a base go.
        let mut simplices = [0_u64; SMALL / 64];
        for (place, base) in bases.iter_mut().enumerate() {
            let word = place / 64;
            let bit = 1 << (place % 64);
            base.retain(|&g| {
                let before = holders[at(g, word)];
                holders[at(g, word)] |= bit;
                before & bit == 0
            });
            simplices[word] |= if base.len() == least { bit } else { 0 };
        }
        // 2. Pair each facet with the earlier ones that share enough of its base, 64 at a time.
        for (place, base) in bases.iter().enumerate() {
            if place % 16 == 15 {
                run::checkpoint()?;
            }
            for word in 0..=place / 64 {
                let earlier = if word < place / 64 { u64::MAX } else { (1 << (place % 64)) - 1 };
                let sets = base.iter().map(|&g| holders[at(g, word)]);
                let mut candidates = earlier & in_enough(sets, least - 1);
                while candidates != 0 {
                    let bit = candidates & candidates.wrapping_neg();
                    candidates ^= bit;
                    let other = 64 * word + bit.trailing_zeros() as usize;
                    // Whether only these two, among the facets of word `w`, hold all they share.
                    let are_alone = |w: usize| {
                        let (fewer, more) = if bases[other].len() < base.len() {
                            (other, place)
                        } else {
                            (place, other)
                        };
                        let shared = bases[fewer]
                            .iter()
                            .filter(|&&g| holders[at(g, more / 64)] >> (more % 64) & 1 == 1);
                        let both =
                            [place, other].map(|p| if p / 64 == w { 1 << (p % 64) } else { 0 });
                        shared.fold(u64::MAX, |all, &g| all & holders[at(g, w)])
                            == both[0] | both[1]
                    };
                    if base.len() == least
                        || simplices[word] & bit != 0
                        || (0..words).all(are_alone)
                    {
                        self.pairs.push((place as u32, other as u32));
                    }
                }
            }
        }
        // 3. Leave the bit sets empty for the next call.
        for (place, base) in bases.iter().enumerate() {
            base.iter().for_each(|&g| holders[at(g, place / 64)] = 0);
        }
        Ok(())
    }
}

/// The bits that are set in at least `enough` of the sets.
#[inline(always)]
fn in_enough(sets: impl ExactSizeIterator<Item = u64>, enough: usize) -> u64 {
    if sets.len() == enough + 1 {
        let step = |(all, all_but_one), set| (all & set, all_but_one & set | all);
        return sets.fold((u64::MAX, u64::MAX), step).1;
    }
    // 64 binary counters side by side, started so that they overflow on reaching `enough`.
    let digits = enough.next_power_of_two().trailing_zeros() as usize;
    let start = enough.next_power_of_two() - enough;
    let mut counters: [u64; 10] = std::array::from_fn(|d| ((start >> d & 1) as u64).wrapping_neg());
    sets.fold(0, |reached, mut carry| {
        for digit in &mut counters[..digits] {
            (*digit, carry) = (*digit ^ carry, *digit & carry);
        }
        reached | carry
    })
}
