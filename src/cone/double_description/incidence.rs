//! Which generators lie on which facets, kept both ways round, and which facets are neighbours.
//!
//! Two facets are neighbours if they share enough generators for a ridge, and no third facet holds all
//! that they share. Both tests run on 256 facets at a time, the first in a [`Tally`]. Few candidates need the
//! second, as a facet that is in the way of one is in the way of many. So the neighbours of a facet with k
//! generators cost about `k F / 256` vector operations for F facets, and a fraction of that for each neighbour.

use super::tally::{FacetBits, Tally};
use crate::error::Result;
use crate::number::bits;
use crate::run::{self, cost, vectorised};

/// So many passes over even millions of facets take a few tens of milliseconds, and most facets need fewer.
const SCANS_PER_CHECKPOINT: usize = 64;
/// Looking at more than so many of the facets that were in the way would cost more than looking for a new one.
const RECENT: usize = 128;
/// A word tries so many rotations in a key. If those all meet earlier words, the key is too full for any.
const TURNS: u32 = 16;

#[derive(Clone, Default)]
pub(super) struct Incidence {
    /// The words of one facet's set of generators.
    words: usize,
    /// That set for each slot in turn.
    members: Vec<u64>,
    /// For each block of slots and then each generator, the facets that hold it.
    holders: Vec<FacetBits>,
    blocks: usize,
}

/// The generators that another facet shares with one.
#[derive(Clone, Copy)]
struct Share {
    slot: u32,
    /// Their words, laid over each other.
    key: u64,
}

/// What [`Incidence::neighbours`] works in, kept from call to call.
#[derive(Default)]
pub(super) struct Scratch {
    generators: Vec<u32>,
    /// The facet's words that are not zero, each with its index and how far it is rotated in a key.
    words: Vec<(usize, u64, u32)>,
    /// The wanted facets that share enough.
    candidates: Vec<Share>,
    /// The blocks in which any facet shares enough, and those facets.
    blocks: Vec<(usize, FacetBits)>,
    /// Facets whose shares are large, and so are likely to be in the way.
    covers: Vec<Share>,
    shared: Vec<u32>,
    /// The work so far.
    pub(super) work: usize,
}

impl Incidence {
    pub(super) const BLOCK: usize = 256;

    pub(super) fn generator_capacity(&self) -> usize {
        64 * self.words
    }

    pub(super) fn slot_words(&self) -> usize {
        self.blocks * Self::BLOCK / 64
    }

    pub(super) fn slot_bytes(&self) -> usize {
        2 * size_of::<u64>() * self.words
    }

    pub(super) fn reserve_generators(&mut self, count: usize) {
        if count > self.generator_capacity() || self.words == 0 {
            fn widened<T: Copy + Default>(rows: &[T], old: usize, new: usize) -> Vec<T> {
                let mut wider = Vec::with_capacity(rows.len() / old.max(1) * new);
                for row in rows.chunks_exact(old.max(1)) {
                    wider.extend_from_slice(row);
                    wider.resize(wider.len() + new - old, T::default());
                }
                wider
            }
            let words = bits::words(count).max(self.words + self.words / 2).max(1);
            self.members = widened(&self.members, self.words, words);
            self.holders = widened(&self.holders, 64 * self.words, 64 * words);
            self.words = words;
        }
    }

    /// There must be room for generators already.
    #[inline]
    pub(super) fn reserve_slots(&mut self, count: usize) {
        if count * self.words > self.members.len() {
            self.blocks = count.div_ceil(Self::BLOCK);
            self.members.resize(count.next_multiple_of(32) * self.words, 0);
            self.holders.resize(self.blocks * self.generator_capacity(), FacetBits::default());
        }
    }

    #[inline(always)]
    pub(super) fn members(&self, slot: usize) -> &[u64] {
        &self.members[slot * self.words..][..self.words]
    }

    /// The holders in the slot's block, and the slot's word and bit in them.
    #[inline(always)]
    fn place(&self, slot: usize) -> (usize, usize, u64) {
        (slot / Self::BLOCK * self.generator_capacity(), slot % Self::BLOCK / 64, 1 << (slot % 64))
    }

    #[inline]
    pub(super) fn add(&mut self, slot: usize, generator: usize) {
        let (start, word, bit) = self.place(slot);
        bits::insert(&mut self.members[slot * self.words..], generator);
        self.holders[start + generator].0[word] |= bit;
    }

    /// Gives an empty slot what two facets share, and one more generator.
    #[inline]
    pub(super) fn set_meet(&mut self, slot: usize, a: usize, b: usize, generator: usize) {
        let (start, word, bit) = self.place(slot);
        let words = self.words;
        for index in 0..words {
            let shared = self.members[a * words + index] & self.members[b * words + index];
            self.members[slot * words + index] = shared;
            let holders = &mut self.holders[start + 64 * index..][..64];
            bits::ones(shared).for_each(|generator| holders[generator].0[word] |= bit);
        }
        self.add(slot, generator);
    }

    #[inline]
    pub(super) fn clear(&mut self, slot: usize) {
        let (start, word, bit) = self.place(slot);
        for index in 0..self.words {
            let members = std::mem::take(&mut self.members[slot * self.words + index]);
            let holders = &mut self.holders[start + 64 * index..][..64];
            bits::ones(members).for_each(|generator| holders[generator].0[word] &= !bit);
        }
    }

    /// The `alive` facets that hold at least `enough` of some `generators`. It adds to `work`.
    pub(super) fn holding(
        &self,
        generators: &[u64],
        enough: usize,
        alive: &[u64],
        work: &mut usize,
    ) -> Vec<usize> {
        let generators = bits::members(generators).map(|generator| generator as u32).collect();
        let mut scratch = Scratch { generators, ..Scratch::default() };
        vectorised(
            #[inline(always)]
            || self.find_candidates(enough, alive, alive, &mut scratch),
        );
        *work += scratch.work;
        scratch.candidates.iter().map(|share| share.slot as usize).collect()
    }

    /// Reports each `wanted` neighbour of a facet, among the `alive` ones. A ridge has at least
    /// `ridge` generators.
    pub(super) fn neighbours(
        &self,
        slot: usize,
        ridge: usize,
        [alive, wanted]: [&[u64]; 2],
        scratch: &mut Scratch,
        mut report: impl FnMut(u32),
    ) -> Result<()> {
        scratch.generators.clear();
        for (index, &word) in self.members(slot).iter().enumerate() {
            scratch.generators.extend(bits::ones(word).map(|bit| (64 * index + bit) as u32));
        }
        // Every facet of a simplex is a ridge, so there no third facet can be in the way.
        let is_simplex = scratch.generators.len() <= ridge + 1;
        vectorised(
            #[inline(always)]
            || {
                self.find_candidates(
                    ridge,
                    if is_simplex { wanted } else { alive },
                    wanted,
                    scratch,
                )
            },
        );
        if is_simplex || scratch.candidates.is_empty() {
            scratch.candidates.iter().for_each(|other| report(other.slot));
            return Ok(());
        }
        vectorised(
            #[inline(always)]
            || self.keep_maximal(slot, scratch, report),
        )
    }

    /// Finds the facets of `among` that hold at least `enough` of the scratch's generators, and lists the `wanted` ones.
    #[inline(always)]
    fn find_candidates(&self, enough: usize, among: &[u64], wanted: &[u64], scratch: &mut Scratch) {
        let Scratch { generators, candidates, blocks, work, .. } = scratch;
        candidates.clear();
        blocks.clear();
        let mut tally = Tally::new(generators, enough);
        let all = self.holders.chunks_exact(self.generator_capacity());
        for (index, (holders, &among)) in all.zip(among.as_chunks().0).enumerate() {
            if FacetBits(among).is_empty() {
                continue;
            }
            let passed = tally.passing(holders, FacetBits(among));
            if passed.is_empty() {
                continue;
            }
            blocks.push((index, passed));
            let passed = passed & FacetBits(wanted.as_chunks().0[index]);
            for (word, first) in passed.0.into_iter().zip((Self::BLOCK * index..).step_by(64)) {
                for bit in bits::ones(word) {
                    candidates.push(Share { slot: (first + bit) as u32, key: 0 });
                }
            }
        }
        *work += tally.work;
    }

    #[inline(always)]
    fn share(&self, slot: u32, words: &[(usize, u64, u32)]) -> Share {
        let theirs = self.members(slot as usize);
        let mut share = Share { slot, key: 0 };
        for &(index, own, turn) in words {
            share.key |= (theirs[index] & own).rotate_left(turn);
        }
        share
    }

    /// Reports the candidates whose share of the facet lies in no other's.
    #[inline(always)]
    fn keep_maximal(
        &self,
        slot: usize,
        scratch: &mut Scratch,
        mut report: impl FnMut(u32),
    ) -> Result<()> {
        let Scratch { words, candidates, blocks, covers, shared, work, .. } = scratch;
        let are_keys_exact = lay_out_key(self.members(slot), words);
        for candidate in &mut *candidates {
            *candidate = self.share(candidate.slot, words);
        }
        *work += cost::candidates(candidates.len(), words.len());
        covers.clear();
        'candidates: for (done, other) in candidates.iter().enumerate() {
            if (done + 1) % SCANS_PER_CHECKPOINT == 0 {
                run::poll()?;
            }
            let theirs = self.members(other.slot as usize);
            for third in covers.iter().rev().take(RECENT) {
                if other.key & !third.key == 0 && third.slot != other.slot {
                    let thirds = self.members(third.slot as usize);
                    if are_keys_exact
                        || words.iter().all(|&(i, own, _)| own & theirs[i] & !thirds[i] == 0)
                    {
                        continue 'candidates;
                    }
                }
            }
            // The latest generators come first: they lie on the fewest facets.
            shared.clear();
            for &(index, own, _) in &*words {
                shared.extend(bits::ones(own & theirs[index]).map(|bit| (64 * index + bit) as u32));
            }
            shared.reverse();
            match self.third_holder(shared, [slot as u32, other.slot], blocks, work) {
                Some(third) => covers.push(self.share(third, words)),
                None => {
                    covers.push(*other);
                    report(other.slot);
                }
            }
        }
        Ok(())
    }

    /// A facet of some `blocks` that holds all the `generators`, other than a `pair` that does.
    #[inline(always)]
    fn third_holder(
        &self,
        generators: &[u32],
        pair: [u32; 2],
        blocks: &mut [(usize, FacetBits)],
        work: &mut usize,
    ) -> Option<u32> {
        let (quads, rest) = generators.as_chunks::<4>();
        'blocks: for place in 0..blocks.len() {
            let (index, mut common) = blocks[place];
            let holders =
                &self.holders[index * self.generator_capacity()..][..self.generator_capacity()];
            for quad in quads {
                *work += 2;
                common = quad
                    .iter()
                    .fold(common, |common, &generator| common & holders[generator as usize]);
                if common.is_empty() {
                    continue 'blocks;
                }
            }
            common =
                rest.iter().fold(common, |common, &generator| common & holders[generator as usize]);
            for (word, first) in common.0.into_iter().zip((Self::BLOCK * index..).step_by(64)) {
                if let Some(third) = bits::ones(word)
                    .map(|bit| (first + bit) as u32)
                    .find(|third| !pair.contains(third))
                {
                    // A block that was in the way once is likely to be so again.
                    blocks.swap(place, place / 4);
                    return Some(third);
                }
            }
        }
        None
    }
}

/// Lists the `words` of a set that are not zero, each rotated so as to miss the earlier ones if that is easy. Says
/// whether they all do, so that a key shows a subset exactly.
#[inline(always)]
fn lay_out_key(set: &[u64], words: &mut Vec<(usize, u64, u32)>) -> bool {
    words.clear();
    let mut taken = 0;
    let mut is_exact = true;
    for (index, &word) in set.iter().enumerate().filter(|(_, word)| **word != 0) {
        // Neighbouring words are often alike, and steps of 23 places set them far apart.
        let turn = |attempt: u32| 23 * (index as u32 % 64 + attempt) % 64;
        let attempts = 0..if is_exact { TURNS } else { 0 };
        let free = attempts.map(turn).find(|&turn| word.rotate_left(turn) & taken == 0);
        let chosen = free.unwrap_or(turn(0));
        is_exact = free.is_some();
        taken |= word.rotate_left(chosen);
        words.push((index, word, chosen));
    }
    is_exact
}
