//! The ridges of which only one facet has been examined.
//!
//! A ridge is named by its generators. When a second facet brings the same ridge, both are dropped.
//! So the memory follows the boundary between the examined facets and the rest.

use std::collections::VecDeque;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::linalg::Rows32;
use crate::number::{Int, bits, scramble};

/// The ridges of one facet.
pub(super) struct Ridges {
    /// For each, a form that is zero on it and positive on the rest of the facet.
    pub(super) normals: Rows32,
    /// Their sets end to end, with a bit for each of the facet's own generators.
    pub(super) sets: Vec<u64>,
}

/// A facet with its ridges.
pub(super) struct Examined {
    pub(super) facet: usize,
    members: Vec<u32>,
    ridges: Ridges,
    /// The hash of each ridge, or `None` once its other facet is known to need no search.
    hashes: Vec<Option<u32>>,
    open: usize,
}

impl Examined {
    /// A ridge inside a deferred facet is closed from the start. For each generator, `holders` has
    /// the set of some deferred facets that hold it.
    pub(super) fn new(facet: usize, members: Vec<u32>, ridges: Ridges, holders: &[u64]) -> Self {
        let mut examined = Self { facet, members, ridges, hashes: Vec::new(), open: 0 };
        let keys: Vec<_> = examined
            .members
            .iter()
            .map(|&x| (scramble(x.into()) as u32, holders[x as usize]))
            .collect();
        let hash = |set: &[u64]| {
            let add = |(hash, common), place: usize| (hash ^ keys[place].0, common & keys[place].1);
            let (hash, common_holders) = bits::members(set).fold((0, u64::MAX), add);
            (common_holders == 0 || bits::count(set) == 0).then_some(hash)
        };
        examined.hashes =
            examined.ridges.sets.chunks_exact(bits::words(keys.len())).map(hash).collect();
        examined.open = examined.hashes.iter().flatten().count();
        examined
    }

    pub(super) fn len(&self) -> usize {
        self.ridges.normals.len()
    }

    #[inline]
    fn generators(&self, ridge: usize) -> impl Iterator<Item = u32> {
        let words = bits::words(self.members.len());
        bits::members(&self.ridges.sets[ridge * words..][..words]).map(|place| self.members[place])
    }

    /// Whether some generator is on every ridge, which means that the cone has a line.
    pub(super) fn has_line(&self) -> bool {
        let words = bits::words(self.members.len());
        let column = |word: usize| self.ridges.sets.iter().skip(word).step_by(words);
        (0..words).any(|word| column(word).fold(u64::MAX, |all, set| all & set) != 0)
    }

    fn bytes(&self) -> usize {
        let each = self.ridges.normals.row_bytes() + 8 * bits::words(self.members.len()) + 32;
        self.len() * each + size_of_val(&self.members[..])
    }
}

/// A ridge, by the number of its examined facet and its own number there.
pub(super) type RidgeId = [u32; 2];

#[derive(Default)]
pub(super) struct OpenRidges {
    /// An entry is `None` once all its ridges are closed.
    facets: Vec<Option<Box<Examined>>>,
    table: HashTable<(u32, RidgeId)>,
    /// The ridges that have not been rotated about, oldest first. Some have been closed since.
    waiting: VecDeque<RidgeId>,
    /// The number of ridges that both their facets have brought.
    pub(super) matched: usize,
    pub(super) bytes: usize,
}

/// The table uses both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl OpenRidges {
    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    /// At most this many open ridges have not been rotated about.
    pub(super) fn waiting(&self) -> usize {
        self.waiting.len().min(self.len())
    }

    pub(super) fn add(&mut self, mut new: Examined) {
        let number = self.facets.len() as u32;
        for ridge in 0..new.len() {
            let Some(hash) = new.hashes[ridge] else { continue };
            let is_same = |&(other_hash, [facet, theirs]): &(u32, RidgeId)| {
                let has_it =
                    |old: &Examined| old.generators(theirs as usize).eq(new.generators(ridge));
                other_hash == hash
                    && self
                        .facets
                        .get(facet as usize)
                        .and_then(Option::as_deref)
                        .is_some_and(has_it)
            };
            match self.table.entry(widened(hash), is_same, |entry| widened(entry.0)) {
                Entry::Vacant(place) => {
                    place.insert((hash, [number, ridge as u32]));
                    self.waiting.push_back([number, ridge as u32]);
                }
                Entry::Occupied(found) => {
                    let ((_, old), _) = found.remove();
                    self.close(old);
                    (new.hashes[ridge], new.open) = (None, new.open - 1);
                    self.matched += 1;
                }
            }
        }
        self.bytes += if new.open > 0 { new.bytes() } else { 0 };
        self.facets.push((new.open > 0).then(|| Box::new(new)));
    }

    fn close(&mut self, [facet, ridge]: RidgeId) {
        let slot = &mut self.facets[facet as usize];
        if let Some(examined) = slot {
            (examined.hashes[ridge as usize], examined.open) = (None, examined.open - 1);
        }
        self.bytes -= slot.take_if(|examined| examined.open == 0).map_or(0, |last| last.bytes());
    }

    fn holder(&self, [facet, ridge]: RidgeId) -> Option<&Examined> {
        self.facets[facet as usize]
            .as_deref()
            .filter(|holder| holder.hashes[ridge as usize].is_some())
    }

    /// Up to `count` open ridges that have not been rotated about, each with its facet and its
    /// form. Also, the argument with which [`Self::mark_rotated`] passes them.
    pub(super) fn next_to_rotate(&self, count: usize) -> (Vec<(usize, Vec<Int>)>, usize) {
        let mut found = Vec::new();
        let mut passed = 0;
        for &id in &self.waiting {
            if found.len() == count {
                break;
            }
            found.extend(
                self.holder(id)
                    .map(|holder| (holder.facet, holder.ridges.normals.row(id[1] as usize))),
            );
            passed += 1;
        }
        (found, passed)
    }

    pub(super) fn mark_rotated(&mut self, passed: usize) {
        self.waiting.drain(..passed);
    }
}
