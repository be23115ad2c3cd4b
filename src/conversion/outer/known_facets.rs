//! The valid inequalities that have been found for a cone, and which generators lie on each.
//!
//! Nearly all are facets. The few that are not are filtered out at the end by
//! [`KnownFacets::is_maximal`].

use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};
use crate::run::{self, cost, vectorised};

/// The words of a set that are tested together: one vector register.
const BLOCK: usize = 4;
/// This many of a row's generators are enough to rule out nearly all the other rows that might
/// contain it.
const SAMPLED_GENERATORS: usize = 32;
/// A row's weight is the square root of this number over its size. The number is large so that
/// rounding loses little.
const WEIGHT_SCALE: u32 = 1 << 30;

#[derive(Clone)]
pub(super) struct KnownFacets {
    pub(super) normals: Matrix,
    pub(super) normals32: Rows32,
    /// The words of a set of generators, in whole blocks.
    words: usize,
    /// The set of generators on each row, row after row, and the size of each set.
    members: Vec<u64>,
    pub(super) sizes: Vec<u32>,
    /// The transpose: for each 64 rows, a word for each generator. `degrees` has the number of rows
    /// on each generator.
    holders: Vec<Vec<u64>>,
    pub(super) degrees: Vec<u32>,
}

impl KnownFacets {
    /// An empty list for a cone with this many `generators`.
    pub(super) fn new(generators: usize, width: usize) -> Self {
        Self {
            normals: Matrix::new(width),
            normals32: Rows32::new(width),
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

    /// The rows that contain all of the `generators`, as a set.
    pub(super) fn rows_on(&self, generators: &[usize]) -> Vec<u64> {
        let common = |(words, first): (&Vec<u64>, usize)| {
            let all = u64::MAX >> (first + 64).saturating_sub(self.len());
            generators.iter().fold(all, |common, &generator| common & words[generator])
        };
        self.holders.iter().zip((0..).step_by(64)).map(common).collect()
    }

    /// Adds a row. If that fails, nothing has changed.
    pub(super) fn push(&mut self, normal: &[Int], generators: &Rows32) -> Result<()> {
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
        self.normals32.set(row, normal);
        self.normals.extend([normal]);
        Ok(())
    }

    /// A row's weight in the choice of a flag. Rows with few generators weigh the most, as
    /// inserting them late makes the most intermediate rays.
    pub(super) fn weight(&self, row: usize) -> u32 {
        (WEIGHT_SCALE / (self.sizes[row] + 1)).isqrt() + 1
    }

    /// Extends a list of generators until no row contains them all. Its prefixes then span a flag
    /// of faces. Each new generator keeps as much weight of rows as possible, short of all of it.
    pub(super) fn complete_flag(&self, flag: &mut Vec<usize>) -> Result<()> {
        // A generator's score is the total weight of the rows that contain both it and the flag so
        // far.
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

    /// A generator that lies on all the `rows` and that `accept` takes. The search starts at the
    /// index `near`, and works outwards.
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
                // Intersect the rows' sets block by block, and give a block up as soon as it is
                // empty.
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

    /// The other end of the edge of the known rows that leaves `vertex` in `direction`: the vector
    /// `direction + t * vertex` with the least `t` that satisfies all the rows. The result is
    /// `None` if all the rows vanish on that vector.
    pub(super) fn far_end(&self, vertex: &[Int], direction: &[Int]) -> Option<Vec<Int>> {
        let heights = self.normals32.values(vertex);
        let slopes = self.normals32.values(direction);
        run::charge(cost::scan(4 * self.len()));
        let pairs = || slopes.iter().zip(&heights);
        let off = pairs().filter(|(_, height)| height.is_positive());
        let (slope, height) = off.min_by(|a, b| Int::cross_sign(a.0, b.1, b.0, a.1))?;
        pairs().find(|other| Int::cross_sign(other.0, height, slope, other.1).is_ne())?;
        let mut end = vec![Int::ZERO; vertex.len()];
        vector::combine(&mut end, height, direction, slope, vertex);
        Some(end)
    }

    /// Whether no other row contains all of this row's generators and more.
    pub(super) fn is_maximal(&self, row: usize) -> bool {
        let own = self.members(row);
        let size = self.sizes[row] as usize;
        run::charge(cost::scan(own.len() + SAMPLED_GENERATORS * self.holders.len()));
        let some: Vec<_> = bits::members(own).step_by(size / SAMPLED_GENERATORS + 1).collect();
        let covers = |other: usize| {
            self.sizes[other] > self.sizes[row] && bits::is_subset(own, self.members(other))
        };
        !bits::members(&self.rows_on(&some)).any(covers)
    }
}
