//! Finding which of the facets around a new generator are neighbours.
//!
//! Every edge at the new generator ends on the horizon, so a face around it is known by its horizon
//! generators, its *base*. In a cone of dimension `n`, a facet's base has at least `n - 2` of them
//! and a ridge's at least `n - 3`. A facet with no more than that is a simplex, and its ridges are
//! found by hashing. Any other looks up the facets that share enough of its base, and keeps those
//! whose share is maximal. Neither compares all pairs.

use std::cmp::Reverse;

use super::{Facet, Ids};
use crate::error::Result;
use crate::run;

const VACANT: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Star {
    facets: Vec<(u32, Ids)>,
    /// Open addressing from a ridge's hash to the facet and the base generator that it omits.
    table: Vec<(u64, u32, u32)>,
    /// For each generator, the places of the facets whose base holds it.
    holders: Vec<Ids>,
    /// For each place, how much of the base under study it shares; then its index among candidates.
    shared: Vec<u32>,
    touched: Vec<u32>,
    candidates: Vec<(u32, u32)>,
    masks: Vec<u64>,
    pairs: Vec<(u32, u32)>,
}

#[inline]
pub(super) fn scramble(generator: u32) -> u64 {
    let mixed = (u64::from(generator) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

impl Star {
    pub(super) fn clear(&mut self) {
        self.facets.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.facets.len()
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = u32> {
        self.facets.iter().map(|(slot, _)| *slot)
    }

    /// Adds a facet, and returns its place.
    pub(super) fn push(&mut self, slot: u32, base: Ids) -> u32 {
        self.facets.push((slot, base));
        self.facets.len() as u32 - 1
    }

    /// Adds generators to the base of the facet at `place`.
    pub(super) fn widen(&mut self, place: u32, more: &[u32]) {
        self.facets[place as usize].1.extend_from_slice(more);
    }

    /// Records every ridge around the generator `new` in the facets' lists of neighbours.
    pub(super) fn link(&mut self, facets: &mut [Facet], width: usize, new: u32) -> Result<()> {
        let is_old = |facet: &Facet| facet.born <= new;
        self.pairs.clear();
        if self.len() == 2 {
            self.pairs.push((0, 1));
        } else if self.len() > 2 {
            for (_, base) in self.facets.iter_mut().filter(|f| is_old(&facets[f.0 as usize])) {
                base.sort_unstable();
                base.dedup();
            }
            self.pair_simplices(width - 2)?;
            if self.facets.iter().any(|(_, base)| base.len() > width - 2) {
                self.pair_others(width - 2, new as usize)?;
            }
        }
        for &(a, b) in &self.pairs {
            let (a, b) = (self.facets[a as usize].0, self.facets[b as usize].0);
            let (first, second) = (&facets[a as usize], &facets[b as usize]);
            if !(is_old(first) && is_old(second) && first.neighbours.contains(&b)) {
                facets[a as usize].neighbours.push(b);
                facets[b as usize].neighbours.push(a);
            }
        }
        Ok(())
    }

    fn pair_simplices(&mut self, least: usize) -> Result<()> {
        let size = (2 * self.len() * least).next_power_of_two();
        self.table.clear();
        self.table.resize(size, (0, VACANT, 0));
        for (place, (_, base)) in (0..).zip(&self.facets).filter(|(_, f)| f.1.len() == least) {
            run::checkpoint()?;
            let whole = base.iter().fold(0, |hash, &g| hash ^ scramble(g));
            for &omitted in base {
                let hash = whole ^ scramble(omitted);
                let mut index = (hash >> 32) as usize & (size - 1);
                loop {
                    let (other_hash, other, other_omitted) = self.table[index];
                    if other == VACANT {
                        self.table[index] = (hash, place, omitted);
                        break;
                    }
                    if other_hash == hash {
                        let theirs = self.facets[other as usize].1.iter();
                        let ours = base.iter().filter(|&&g| g != omitted);
                        if ours.eq(theirs.filter(|&&g| g != other_omitted)) {
                            self.pairs.push((place, other));
                            break;
                        }
                    }
                    index = (index + 1) & (size - 1);
                }
            }
        }
        Ok(())
    }

    fn pair_others(&mut self, least: usize, generators: usize) -> Result<()> {
        self.holders.resize_with(generators, Ids::new);
        self.shared.resize(self.len(), 0);
        for (place, (_, base)) in (0..).zip(&self.facets) {
            base.iter().for_each(|&g| self.holders[g as usize].push(place));
        }
        for place in 0..self.len() {
            if self.facets[place].1.len() > least {
                run::checkpoint()?;
                self.find_candidates(place, least - 1);
                self.pair_maximal(place, least);
            }
        }
        for (_, base) in &self.facets {
            base.iter().for_each(|&g| self.holders[g as usize].clear());
        }
        Ok(())
    }

    /// Lists the other facets that share `enough` of the base at `place`, largest share first.
    fn find_candidates(&mut self, place: usize, enough: usize) {
        for &generator in &self.facets[place].1 {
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

    /// Pairs the facet at `place` with each candidate whose share lies in no other's.
    fn pair_maximal(&mut self, place: usize, least: usize) {
        let base = &self.facets[place].1;
        let words = base.len().div_ceil(64);
        self.masks.clear();
        self.masks.resize((self.candidates.len() + 1) * words, 0);
        // Mask 0 takes the bits of the facets that are not candidates.
        for (index, &(_, other)) in (1..).zip(&self.candidates) {
            self.shared[other as usize] = index;
        }
        for (bit, &generator) in base.iter().enumerate() {
            for &other in &self.holders[generator as usize] {
                self.masks[self.shared[other as usize] as usize * words + bit / 64] |=
                    1 << (bit % 64);
            }
        }
        let mut accepted = 1;
        for (index, &(count, other)) in (1..).zip(&self.candidates) {
            self.shared[other as usize] = 0;
            let mask = &self.masks[index * words..][..words];
            let covers = |larger: &[u64]| mask.iter().zip(larger).all(|(m, l)| m & !l == 0);
            let is_simplex = self.facets[other as usize].1.len() == least;
            if is_simplex || !self.masks[words..accepted * words].chunks_exact(words).any(covers) {
                if is_simplex || (other as usize) < place {
                    self.pairs.push((place as u32, other));
                }
                // A share of the least size cannot hold a later one that it does not equal.
                if count as usize >= least {
                    self.masks.copy_within(index * words..(index + 1) * words, accepted * words);
                    accepted += 1;
                }
            }
        }
    }
}
