//! The ridges among the facets of a [star](super::star), found without looking at all pairs of
//! facets.
//!
//! The ridges between simplices are found by hashing. Any other facet looks up the facets that
//! share enough of its base, and keeps those whose shared set is maximal under inclusion. The time
//! is linear in the number of simplices, and for any other facet it is linear in the number of
//! facets that its base touches.

use std::cmp::Reverse;

use super::facet::Ids;
use crate::error::Result;
use crate::number::{bits, scramble};
use crate::run::{self, cost};

/// Marks an empty entry of the hash table. No facet has this index.
const VACANT: u32 = u32::MAX;

type Pairs = Vec<(u32, u32)>;

#[derive(Default)]
pub(super) struct RidgeFinder {
    /// A hash table with open addressing. An entry is a ridge's hash, a simplex that has the ridge,
    /// and the generator of the simplex's base that the ridge omits.
    table: Vec<(u64, u32, u32)>,
    /// For each generator, the facets whose base holds it.
    holders: Vec<Ids>,
    /// For each facet, how many generators it shares with the base that is being examined, and for
    /// each generator, its place in that base, from 1. All are zero between calls.
    shared: Vec<u32>,
    places: Vec<u32>,
    touched: Vec<u32>,
    candidates: Vec<(u32, u32)>,
    masks: Vec<u64>,
}

impl RidgeFinder {
    /// Lists the pairs of facets that meet in a ridge, by their indices in `bases`. A simplex's
    /// base has `least` members.
    pub(super) fn pair(
        &mut self,
        bases: &mut [Vec<u32>],
        least: usize,
        pairs: &mut Pairs,
    ) -> Result<()> {
        for base in &mut *bases {
            run::checkpoint()?;
            base.sort_unstable();
            base.dedup();
        }
        self.pair_simplices(bases, least, pairs)?;
        if bases.iter().any(|base| base.len() > least) {
            self.pair_others(bases, least, pairs)?;
        }
        Ok(())
    }

    fn pair_simplices(
        &mut self,
        bases: &[Vec<u32>],
        least: usize,
        pairs: &mut Pairs,
    ) -> Result<()> {
        // Clear a table that will be at most half full. A huge one is cleared in steps, so that it
        // can be interrupted.
        let size = (2 * bases.len() * least).next_power_of_two();
        self.table.clear();
        run::ensure_fits(size.saturating_mul(size_of::<(u64, u32, u32)>()))?;
        while self.table.len() < size {
            run::checkpoint()?;
            self.table.resize(size.min(self.table.len() + (1 << 14)), (0, VACANT, 0));
        }

        // A ridge is a base less one generator. Look each up, and enter it if it is not there.
        for (place, base) in (0..).zip(bases).filter(|(_, base)| base.len() == least) {
            run::checkpoint()?;
            let base_hash = base.iter().fold(0, |hash, &g| hash ^ scramble(g.into()));
            for &omitted in base {
                let hash = base_hash ^ scramble(omitted.into());
                let mut index = (hash >> 32) as usize & (size - 1);
                loop {
                    let (other_hash, other, other_omitted) = self.table[index];
                    if other == VACANT {
                        self.table[index] = (hash, place, omitted);
                        break;
                    }
                    if other_hash == hash {
                        let theirs = bases[other as usize].iter();
                        let ours = base.iter().filter(|&&g| g != omitted);
                        if ours.eq(theirs.filter(|&&g| g != other_omitted)) {
                            pairs.push((place, other));
                            break;
                        }
                    }
                    index = (index + 1) & (size - 1);
                }
            }
        }
        Ok(())
    }

    fn pair_others(&mut self, bases: &[Vec<u32>], least: usize, pairs: &mut Pairs) -> Result<()> {
        let generators = bases.iter().flatten().max().map_or(0, |&g| g as usize + 1);
        self.holders.resize_with(generators.max(self.holders.len()), Ids::new);
        self.places.resize(self.holders.len(), 0);
        self.shared.resize(bases.len(), 0);
        for (place, base) in (0..).zip(bases) {
            base.iter().for_each(|&g| self.holders[g as usize].push(place));
        }
        for place in 0..bases.len() {
            if bases[place].len() > least {
                let visits = bases[place].iter().map(|&g| self.holders[g as usize].len()).sum();
                run::spend(cost::scan(visits) / 2)?;
                self.find_candidates(bases, place, least - 1);
                self.pair_maximal(bases, place, least, pairs);
            }
        }
        for base in bases {
            base.iter().for_each(|&g| self.holders[g as usize].clear());
        }
        Ok(())
    }

    /// Lists the other facets that share `enough` generators with the base at `place`. Those that
    /// share the most come first.
    fn find_candidates(&mut self, bases: &[Vec<u32>], place: usize, enough: usize) {
        for &generator in &bases[place] {
            for &other in &self.holders[generator as usize] {
                let count = &mut self.shared[other as usize];
                if *count == 0 {
                    self.touched.push(other);
                }
                *count += 1;
            }
        }
        self.candidates.clear();
        for other in self.touched.drain(..) {
            let count = std::mem::take(&mut self.shared[other as usize]);
            if count as usize >= enough && other as usize != place {
                self.candidates.push((count, other));
            }
        }
        self.candidates.sort_unstable_by_key(|&(count, _)| Reverse(count));
    }

    /// Pairs the facet at `place` with each candidate whose shared set is not inside another
    /// candidate's.
    fn pair_maximal(&mut self, bases: &[Vec<u32>], place: usize, least: usize, pairs: &mut Pairs) {
        let base = &bases[place];
        let words = base.len().div_ceil(64);
        self.masks.clear();
        self.masks.resize(self.candidates.len() * words, 0);
        // Write each candidate's shared set as a bit mask over the base.
        base.iter()
            .zip(1..)
            .for_each(|(&generator, place)| self.places[generator as usize] = place);
        for (mask, &(_, other)) in self.masks.chunks_exact_mut(words).zip(&self.candidates) {
            let places = bases[other as usize].iter().map(|&g| self.places[g as usize] as usize);
            places.filter_map(|place| place.checked_sub(1)).for_each(|bit| bits::insert(mask, bit));
        }
        base.iter().for_each(|&generator| self.places[generator as usize] = 0);

        // Go through the candidates from the largest down, and move the maximal masks to the front.
        let mut accepted = 0;
        for (index, &(count, other)) in self.candidates.iter().enumerate() {
            let mask = &self.masks[index * words..][..words];
            let covers = |larger: &[u64]| bits::is_subset(mask, larger);
            let is_simplex = bases[other as usize].len() == least;
            if is_simplex || !self.masks[..accepted * words].chunks_exact(words).any(covers) {
                if is_simplex || (other as usize) < place {
                    pairs.push((place as u32, other));
                }
                // A shared set of the smallest possible size cannot strictly contain a later one.
                if count as usize >= least {
                    self.masks.copy_within(index * words..(index + 1) * words, accepted * words);
                    accepted += 1;
                }
            }
        }
    }
}
