//! One set of generators from each of some orbits, with a lookup of the orbit that any set is in.

use hashbrown::HashTable;

use super::action::{Action, Colouring, Invariants};
use crate::error::Result;
use crate::linalg::{ByteReader, ByteWriter};
use crate::number::bits;
use crate::run;

/// Sets that are in different orbits, numbered in the order in which they were added.
pub(crate) struct Representatives<'a> {
    pub(crate) action: &'a Action,
    words: usize,
    sets: Vec<u64>,
    marks: Vec<(u64, Invariants)>,
    numbers: HashTable<u32>,
}

impl<'a> Representatives<'a> {
    pub(crate) fn new(action: &'a Action) -> Self {
        let words = bits::words(action.chain.count);
        Self { action, words, sets: Vec::new(), marks: Vec::new(), numbers: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.marks.len()
    }

    pub(crate) fn get(&self, number: usize) -> &[u64] {
        &self.sets[number * self.words..][..self.words]
    }

    pub(crate) fn write(&self, writer: &mut ByteWriter) {
        writer.size(self.len());
        for (number, (hash, invariants)) in self.marks.iter().enumerate() {
            writer.words(self.get(number).iter().copied());
            writer.varint((*hash).into());
            writer.words(invariants.as_flattened().iter().copied());
        }
    }

    /// Reads what [`Self::write`] wrote for the same action.
    pub(crate) fn read(action: &'a Action, reader: &mut ByteReader<'_>) -> Result<Self> {
        let mut classes = Self::new(action);
        for _ in 0..reader.size()? {
            let set = reader.words()?;
            let hash = reader.varint()?;
            let invariants = Invariants::from_slice(reader.words()?.as_chunks().0);
            reader.require(
                set.len() == classes.words && invariants.len() == action.chain.levels.len(),
            )?;
            classes.push(&set, hash, invariants);
        }
        Ok(classes)
    }

    fn push(&mut self, set: &[u64], hash: u64, invariants: Invariants) {
        let Self { sets, marks, numbers, .. } = self;
        numbers.insert_unique(hash, marks.len() as u32, |&old| marks[old as usize].0);
        marks.push((hash, invariants));
        sets.extend_from_slice(set);
    }

    /// The number of the representative that is in the orbit of a coloured set, if there is one.
    pub(crate) fn find(&self, colouring: &Colouring) -> Result<Option<usize>> {
        for number in self.numbers.iter_hash(colouring.hash).map(|&number| number as usize) {
            let (hash, invariants) = &self.marks[number];
            if *hash == colouring.hash
                && self.action.carries(colouring, self.get(number), invariants)?
            {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Adds a `set` unless its orbit is represented already, and says whether it was added.
    pub(crate) fn insert(&mut self, set: &[u64]) -> Result<bool> {
        self.insert_coloured(set, &self.action.colouring_of(set))
    }

    pub(crate) fn insert_coloured(&mut self, set: &[u64], colouring: &Colouring) -> Result<bool> {
        if self.find(colouring)?.is_some() {
            return Ok(false);
        }
        run::ensure_fits(size_of_val(&self.sets[..]) + 2 * size_of_val(&self.marks[..]))?;
        self.push(set, colouring.hash, self.action.invariants(colouring));
        Ok(true)
    }
}
