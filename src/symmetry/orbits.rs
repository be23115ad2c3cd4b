//! The facets of a cone as sets of generators, and their orbits under a group.
//!
//! An orbit is listed by applying each of the group's generators to each member. That takes about k
//! operations each time, for a facet with k generators. Only the orbit's first facet stores its
//! values on the generators. A symmetry permutes those values, so any other facet's normal is found
//! from the path by which it was reached.

use hashbrown::HashTable;

use super::frame::Frame;
use super::group::Symmetry;
use super::permutation::{self, Permutation, permute};
use crate::error::Result;
use crate::linalg::Rows32;
use crate::number::{Int, bits, scramble, vector};
use crate::run;

/// Distinct bit sets of one length, numbered in the order in which they were added.
#[derive(Clone)]
pub(crate) struct Sets {
    words: usize,
    sets: Vec<u64>,
    numbers: HashTable<u32>,
}

#[inline]
fn hash(set: &[u64]) -> u64 {
    // Multiplying by an odd number makes the hash depend on the words' order, and the last step
    // mixes the bits.
    scramble(
        set.iter()
            .fold(0_u64, |sum, &word| (sum.rotate_left(29) ^ word).wrapping_mul(scramble(0) | 1)),
    )
}

impl Sets {
    /// An empty list, for sets whose members are below `count`.
    pub(crate) fn new(count: usize) -> Self {
        Self { words: bits::words(count), sets: Vec::new(), numbers: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    pub(crate) fn bytes(&self) -> usize {
        // The hash table, and an orbit's record of each set's parent, take about two more words for
        // each set.
        size_of::<u64>() * (self.sets.len() + 2 * self.len())
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> &[u64] {
        &self.sets[number * self.words..][..self.words]
    }

    #[inline]
    pub(crate) fn find(&self, set: &[u64]) -> Option<usize> {
        let found = self.numbers.find(hash(set), |&number| self.get(number as usize) == set);
        found.map(|&number| number as usize)
    }

    /// Adds a set that is not there yet.
    #[inline]
    pub(crate) fn push(&mut self, set: &[u64]) {
        let number = self.len() as u32;
        let Self { words, sets, numbers } = self;
        sets.extend_from_slice(set);
        numbers.insert_unique(hash(set), number, |&old| {
            hash(&sets[old as usize * *words..][..*words])
        });
    }

    /// The index of the first set of each orbit. The `generators` must permute the sets.
    pub(crate) fn representatives(&self, generators: &[Permutation]) -> Result<Vec<usize>> {
        let mut is_met = vec![false; self.len()];
        let mut firsts = Vec::new();
        let mut open = Vec::new();
        let mut image = vec![0; self.words];
        for first in 0..self.len() {
            if !std::mem::replace(&mut is_met[first], true) {
                firsts.push(first);
                open.push(first);
            }
            while let Some(number) = open.pop() {
                run::spend(generators.len() * run::cost::permutation(self.get(number)))?;
                for generator in generators {
                    permute(self.get(number), generator, &mut image);
                    let new = self.find(&image).filter(|&new| !is_met[new]);
                    open.extend(new.inspect(|&new| is_met[new] = true));
                }
            }
        }
        Ok(firsts)
    }
}

#[derive(Clone)]
struct Orbit {
    /// The indices of the orbit's facets, and the first facet's value on each generator.
    facets: std::ops::Range<usize>,
    values: Vec<Int>,
}

/// Whole orbits of facets.
#[derive(Clone)]
pub(crate) struct Orbits {
    /// The cone's generators.
    rows: Rows32,
    pub(crate) sets: Sets,
    orbits: Vec<Orbit>,
    generators: Vec<Permutation>,
    inverses: Vec<Permutation>,
    /// For each facet but an orbit's first: an earlier facet, and the generator of the group that
    /// maps it to this one.
    parents: Vec<[u32; 2]>,
    frame: Frame,
}

impl Orbits {
    /// No orbits yet, under the group that the `generators` generate.
    pub(crate) fn new(symmetry: &Symmetry<'_>, generators: &[Permutation]) -> Self {
        Self {
            rows: symmetry.rows.clone(),
            sets: Sets::new(symmetry.rows.len()),
            orbits: Vec::new(),
            generators: generators.to_vec(),
            inverses: generators.iter().map(|images| permutation::inverse(images)).collect(),
            parents: Vec::new(),
            frame: symmetry.frame.clone(),
        }
    }

    /// Adds the orbit of a facet, unless it is there already.
    pub(crate) fn add(&mut self, normal: &[Int]) -> Result<()> {
        let [_, mut image] = self.rows.signs(normal, self.sets.words);
        if self.sets.find(&image).is_some() {
            return Ok(());
        }
        let first = self.sets.len();
        let values = self.rows.values(normal);
        self.sets.push(&image);
        self.parents.push([0; 2]);
        let held = self.orbits.len() * vector::bytes(&values);
        let mut number = first;
        while number < self.sets.len() {
            run::ensure_fits(held.saturating_add(self.sets.bytes()))?;
            run::charge(self.generators.len() * run::cost::permutation(&image));
            for (generator, index) in self.generators.iter().zip(0..) {
                permute(self.sets.get(number), generator, &mut image);
                if self.sets.find(&image).is_none() {
                    self.sets.push(&image);
                    self.parents.push([number as u32, index]);
                }
            }
            number += 1;
        }
        self.orbits.push(Orbit { facets: first..number, values });
        Ok(())
    }

    /// The primitive inner normal of a facet.
    pub(crate) fn normal(&self, mut number: usize) -> Vec<Int> {
        let orbit = &self.orbits[self.orbits.partition_point(|orbit| orbit.facets.end <= number)];
        let mut rows = self.frame.basis.clone();
        while number > orbit.facets.start {
            let [earlier, generator] = self.parents[number].map(|x| x as usize);
            rows.iter_mut().for_each(|row| *row = self.inverses[generator][*row] as usize);
            number = earlier;
        }
        self.frame.form(rows.iter().map(|&row| &orbit.values[row]))
    }
}
