//! Which generators lie on which facets, kept both ways round, and which facets are neighbours.
//!
//! Two facets are neighbours if they share enough generators for a ridge, and no third facet holds all
//! that they share. The first test runs on 256 facets at a time, in a [`Tally`]. The second looks only
//! at the facets that passed the first, as any third one must. So the neighbours of a facet with k
//! generators cost about `k F / 256` vector operations for F facets, and then a pass over the candidates
//! for each neighbour.

use super::tally::{FacetBits, Tally};
use crate::error::Result;
use crate::number::bits;
use crate::run::{self, cost, vectorised};

/// So many passes over even a million candidates take a few tens of milliseconds, and most facets need fewer.
const SCANS_PER_CHECKPOINT: usize = 64;

#[derive(Default)]
pub(super) struct Incidence {
    /// The words of one facet's set of generators.
    words: usize,
    /// That set for each slot in turn.
    members: Vec<u64>,
    /// For each block of slots and then each generator, the facets that hold it.
    holders: Vec<FacetBits>,
    blocks: usize,
}

/// What [`Incidence::neighbours`] works in, kept from call to call.
#[derive(Default)]
pub(super) struct Scratch {
    generators: Vec<u32>,
    /// The facet's words that are not zero: their index, and their bits that go into a key.
    words: Vec<(usize, u64)>,
    /// The candidates, and for each a word of the generators that it shares.
    slots: Vec<u32>,
    keys: Vec<u64>,
    wanted: Vec<(u32, u64)>,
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
        vectorised(
            #[inline(always)]
            || {
                scratch.generators.clear();
                for (index, &word) in self.members(slot).iter().enumerate() {
                    scratch
                        .generators
                        .extend(bits::ones(word).map(|bit| (64 * index + bit) as u32));
                }
                // Every facet of a simplex is a ridge, so there no third facet can be in the way.
                let is_simplex = scratch.generators.len() <= ridge + 1;
                self.find_candidates(ridge, if is_simplex { wanted } else { alive }, scratch);
                if is_simplex {
                    scratch.slots.iter().for_each(|&other| report(other));
                    return Ok(());
                }
                self.keep_maximal(slot, wanted, scratch, report)
            },
        )
    }

    /// Lists the facets of `among` that hold at least `enough` of the scratch's generators.
    #[inline(always)]
    fn find_candidates(&self, enough: usize, among: &[u64], scratch: &mut Scratch) {
        let Scratch { generators, slots, work, .. } = scratch;
        slots.clear();
        let mut tally = Tally::new(generators, enough);
        let blocks = self.holders.chunks_exact(self.generator_capacity());
        for (index, (holders, &among)) in blocks.zip(among.as_chunks().0).enumerate() {
            if FacetBits(among).is_empty() {
                continue;
            }
            let passed = tally.passing(holders, FacetBits(among));
            if !passed.is_empty() {
                for (word, first) in passed.0.into_iter().zip((Self::BLOCK * index..).step_by(64)) {
                    for bit in bits::ones(word) {
                        slots.push((first + bit) as u32);
                    }
                }
            }
        }
        *work += tally.work;
    }

    /// Reports the `wanted` candidates whose share of the facet lies in no other's.
    #[inline(always)]
    fn keep_maximal(
        &self,
        slot: usize,
        wanted: &[u64],
        scratch: &mut Scratch,
        mut report: impl FnMut(u32),
    ) -> Result<()> {
        let own = self.members(slot);
        let Scratch { words, slots, keys, wanted: tested, work, .. } = scratch;
        slots.retain(|&other| other as usize != slot);
        if !slots.iter().any(|&other| bits::has(wanted, other as usize)) {
            return Ok(());
        }
        // A key has one bit for each of up to 64 of the facet's generators, taken from all over.
        words.clear();
        let mut taken = 0;
        for (index, &word) in own.iter().enumerate().filter(|(_, word)| **word != 0) {
            let turned = word.rotate_left(turn(index));
            words.push((index, (turned & !taken).rotate_right(turn(index))));
            taken |= turned;
        }
        keys.clear();
        tested.clear();
        for &other in &*slots {
            let theirs = self.members(other as usize);
            let part =
                |&(index, bits): &(usize, u64)| (theirs[index] & bits).rotate_left(turn(index));
            let key = words.iter().map(part).fold(0, |key, part| key | part);
            keys.push(key);
            if bits::has(wanted, other as usize) {
                tested.push((other, key));
            }
        }
        let mut scanned = 0;
        for (done, &(other, key)) in tested.iter().enumerate() {
            if (done + 1) % SCANS_PER_CHECKPOINT == 0 {
                run::poll()?;
            }
            let theirs = self.members(other as usize);
            let holds_share = |third: u32| {
                let thirds = self.members(third as usize);
                third != other && words.iter().all(|&(i, _)| own[i] & theirs[i] & !thirds[i] == 0)
            };
            match first_cover(keys, key, |index| holds_share(slots[index])) {
                None => {
                    scanned += keys.len();
                    report(other);
                }
                // A facet that was in the way once is likely to be so again.
                Some(index) => {
                    scanned += index;
                    slots.swap(index, index / 4);
                    keys.swap(index, index / 4);
                }
            }
        }
        *work += cost::candidates(slots.len(), words.len(), scanned);
        Ok(())
    }
}

/// How far a word is rotated in a key. Neighbouring words are often alike, so they are set apart.
#[inline(always)]
fn turn(word: usize) -> u32 {
    (word * 23 % 64) as u32
}

/// The first index whose key holds all of `key`, and that `accept` takes.
#[inline(always)]
fn first_cover(keys: &[u64], key: u64, accept: impl Fn(usize) -> bool) -> Option<usize> {
    const RUN: usize = 8;
    let (runs, rest) = keys.as_chunks::<RUN>();
    let covers = |other: &u64| key & !other == 0;
    for (index, run) in runs.iter().enumerate() {
        let mut hits = 0_u8;
        for (lane, other) in run.iter().enumerate() {
            hits |= u8::from(covers(other)) << lane;
        }
        for lane in bits::ones(hits.into()) {
            if accept(RUN * index + lane) {
                return Some(RUN * index + lane);
            }
        }
    }
    (keys.len() - rest.len()..keys.len()).find(|&index| covers(&keys[index]) && accept(index))
}
