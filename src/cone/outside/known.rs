//! The valid rows that have been found for a cone, and which generators lie on each.

use crate::error::Result;
use crate::lattice::{Compact, Matrix};
use crate::number::{Int, bits, vector};
use crate::run::{self, cost, vectorised};

/// The words of a set that are tested together: one vector register.
const BLOCK: usize = 4;
/// So many of a row's generators leave few other rows that hold them all.
const SAMPLE: usize = 32;
/// A row's weight is the root of this over its size, which leaves it some digits.
const WEIGHT: u32 = 1 << 30;

#[derive(Clone)]
pub(super) struct Known {
    pub(super) normals: Matrix,
    pub(super) compact: Compact,
    /// The words of a set of generators, in whole blocks.
    words: usize,
    /// The generators on each row in turn, and their number.
    members: Vec<u64>,
    pub(super) sizes: Vec<u32>,
    /// The same the other way round: for each 64 rows, a word for each generator. Then the number of its rows.
    holders: Vec<Vec<u64>>,
    pub(super) degrees: Vec<u32>,
}

impl Known {
    /// For so many `generators`.
    pub(super) fn new(generators: usize, width: usize) -> Self {
        Self {
            normals: Matrix::new(width),
            compact: Compact::new(width),
            words: bits::words(generators).next_multiple_of(BLOCK),
            members: Vec::new(),
            sizes: Vec::new(),
            holders: Vec::new(),
            degrees: vec![0; generators],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.sizes.len()
    }

    /// The generators on a row, as a set.
    #[inline(always)]
    pub(super) fn members(&self, row: usize) -> &[u64] {
        &self.members[row * self.words..][..self.words]
    }

    /// The rows that hold all of some generators, as a set.
    pub(super) fn rows_on(&self, generators: &[usize]) -> Vec<u64> {
        let common = |(words, first): (&Vec<u64>, usize)| {
            let all = u64::MAX >> (first + 64).saturating_sub(self.len());
            generators.iter().fold(all, |common, &generator| common & words[generator])
        };
        self.holders.iter().zip((0..).step_by(64)).map(common).collect()
    }

    /// If it fails, nothing has changed.
    pub(super) fn push(&mut self, normal: &[Int], generators: &Compact) -> Result<()> {
        run::ensure_fits(2 * size_of_val(&self.members[..]))?;
        let [_, on] = generators.signs(normal, self.words);
        let row = self.len();
        let size = bits::count(&on);
        run::charge(cost::scan(size / 2));
        self.holders.resize_with(row / 64 + 1, || vec![0; self.degrees.len()]);
        let holders = &mut self.holders[row / 64];
        bits::members(&on).for_each(|generator| {
            holders[generator] |= 1 << (row % 64);
            self.degrees[generator] += 1;
        });
        self.sizes.push(size as u32);
        self.members.extend(on);
        self.compact.set(row, normal);
        self.normals.extend([normal]);
        Ok(())
    }

    /// What a row counts for in the choice of a flag. Rows with few generators do the most harm when they come late.
    pub(super) fn weight(&self, row: usize) -> u32 {
        (WEIGHT / (self.sizes[row] + 1)).isqrt() + 1
    }

    /// Makes a `flag` of generators longer until no row holds them all. Each new one stays on as much of the rows'
    /// weight as it can, short of all.
    pub(super) fn complete_flag(&self, flag: &mut Vec<usize>) -> Result<()> {
        // For each generator, the weight of the flag's rows that hold it.
        let mut scores = vec![0_u64; self.degrees.len()];
        let mut rows = self.rows_on(flag);
        let mut total = 0;
        for row in bits::members(&rows) {
            let weight = u64::from(self.weight(row));
            run::spend(self.sizes[row] as usize + self.words)?;
            bits::members(self.members(row)).for_each(|generator| scores[generator] += weight);
            total += weight;
        }
        let mut open = Vec::from_iter(0..scores.len());
        loop {
            run::spend(2 * open.len())?;
            open.retain(|&generator| (1..total).contains(&scores[generator]));
            let Some(&best) = open.iter().max_by_key(|&&generator| scores[generator]) else {
                return Ok(());
            };
            flag.push(best);
            total = scores[best];
            let kept = self.rows_on(flag);
            for row in bits::members(&rows).filter(|&row| !bits::has(&kept, row)) {
                let weight = u64::from(self.weight(row));
                run::spend(self.sizes[row] as usize + self.words)?;
                bits::members(self.members(row)).for_each(|generator| scores[generator] -= weight);
            }
            rows = kept;
        }
    }

    /// A generator that `accept` takes and that lies on all the `rows`. Those `near` one are tried first.
    pub(super) fn find_on_all(
        &self,
        rows: &[usize],
        near: usize,
        accept: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (all, _) = self.members.as_chunks::<BLOCK>();
        let blocks = self.words / BLOCK;
        let first = near / 64 / BLOCK;
        let (quads, rest) = rows.as_chunks::<4>();
        let mut steps = 0;
        let found = vectorised(
            #[inline(always)]
            || {
                'blocks: for turn in 0..blocks {
                    let block = (if turn % 2 == 0 {
                        first + turn / 2
                    } else {
                        first + blocks - turn.div_ceil(2)
                    }) % blocks;
                    let meet = |common: [u64; BLOCK], row: &usize| {
                        let theirs = all[row * blocks + block];
                        std::array::from_fn(|word| common[word] & theirs[word])
                    };
                    let mut common = [u64::MAX; BLOCK];
                    for quad in quads {
                        steps += 1;
                        common = quad.iter().fold(common, meet);
                        if common == [0; BLOCK] {
                            continue 'blocks;
                        }
                    }
                    for (index, word) in rest.iter().fold(common, meet).into_iter().enumerate() {
                        for bit in bits::ones(word) {
                            let generator = 64 * (BLOCK * block + index) + bit;
                            if generator < self.degrees.len() && accept(generator) {
                                return Some(generator);
                            }
                        }
                    }
                }
                None
            },
        );
        run::charge(cost::scan(steps + rows.len()));
        found
    }

    /// Where the known rows stop the way from a `vertex` along an edge: the least `direction + t * vertex` that
    /// satisfies them. `None` if they are all zero there.
    pub(super) fn far_end(&self, vertex: &[Int], direction: &[Int]) -> Option<Vec<Int>> {
        let heights = self.compact.values(vertex);
        let slopes = self.compact.values(direction);
        run::charge(cost::scan(4 * self.len()));
        let pairs = || slopes.iter().zip(&heights);
        let off = pairs().filter(|(_, height)| height.is_positive());
        let (slope, height) = off.min_by(|a, b| Int::cross_sign(a.0, b.1, b.0, a.1))?;
        pairs().find(|other| Int::cross_sign(other.0, height, slope, other.1).is_ne())?;
        let mut end = vec![Int::ZERO; vertex.len()];
        vector::combine(&mut end, height, direction, slope, vertex);
        Some(end)
    }

    /// Whether no other row holds all the generators that this one does, and more.
    pub(super) fn is_maximal(&self, row: usize) -> bool {
        let own = self.members(row);
        let size = self.sizes[row] as usize;
        run::charge(cost::scan(own.len() + SAMPLE * self.holders.len()));
        let some: Vec<_> = bits::members(own).step_by(size / SAMPLE + 1).collect();
        let covers = |other: usize| {
            self.sizes[other] > self.sizes[row]
                && own.iter().zip(self.members(other)).all(|(ours, theirs)| ours & !theirs == 0)
        };
        !bits::members(&self.rows_on(&some)).any(covers)
    }
}
