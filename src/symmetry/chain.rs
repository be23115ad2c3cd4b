//! A permutation group as a stabiliser chain, by the Schreier-Sims algorithm (Sims 1970).
//!
//! Level `k` has a *base point*, and that point's orbit under the elements that fix all the earlier
//! base points. For each point of the orbit, a Schreier tree gives a *transversal element*, which
//! takes that point to the base point. The inverse of each element of the group is a product of one
//! transversal element from each level, in just one way. So the order is the product of the orbits'
//! sizes.
//!
//! Random elements are sifted in until the order reaches a known upper bound. If it does not, each
//! Schreier generator is checked, on the base points alone. So chance decides only the time.

use super::permutation::{self, Permutation, apply};
use crate::error::Result;
use crate::number::{Int, Random};
use crate::run::{self, cost};

/// A level stores transversal elements with up to about this many entries in all. On few points,
/// its Schreier tree then has depth 1.
const STORED_ENTRIES: usize = 1 << 17;
/// On many points, a level still stores this many transversal elements, which leaves the tree a
/// depth of about 3.
const MIN_SHORTCUTS: usize = 32;
/// After this many random elements in a row have sifted through, the chain is likely to be
/// complete, and is checked.
const DRAWS_BEFORE_CHECK: usize = 8;
/// The mark of a point that is not in a level's orbit.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone)]
pub(crate) struct Level {
    pub(crate) point: usize,
    /// The base point comes first.
    pub(crate) orbit: Vec<u32>,
    /// Generators of the level's group.
    pub(crate) generators: Vec<Permutation>,
    /// The Schreier tree: for each point of the orbit, which of the `steps` takes it nearer to the
    /// base point.
    first_step: Vec<u32>,
    steps: Vec<Permutation>,
    inverses: Vec<Permutation>,
}

#[derive(Clone)]
pub(crate) struct Chain {
    /// The number of points.
    pub(crate) count: usize,
    pub(crate) levels: Vec<Level>,
}

impl Level {
    /// A level of the trivial group.
    fn new(point: usize) -> Self {
        Self {
            point,
            orbit: vec![point as u32],
            generators: Vec::new(),
            first_step: Vec::new(),
            steps: Vec::new(),
            inverses: Vec::new(),
        }
    }

    /// Builds the orbit and its Schreier tree breadth first, from `steps` that generate the level's
    /// group.
    fn build_tree(&mut self, count: usize, steps: Vec<Permutation>) -> Result<()> {
        run::spend(cost::scan(count * (1 + 2 * steps.len())))?;
        self.inverses = steps.iter().map(|step| permutation::inverse(step)).collect();
        self.first_step = vec![OUTSIDE; count];
        self.first_step[self.point] = 0;
        self.orbit = vec![self.point as u32];
        let mut next = 0;
        while let Some(&near) = self.orbit.get(next) {
            next += 1;
            for (step, number) in self.inverses.iter().zip(0..) {
                let far = step[near as usize];
                if self.first_step[far as usize] == OUTSIDE {
                    self.first_step[far as usize] = number;
                    self.orbit.push(far);
                }
            }
        }
        self.steps = steps;
        Ok(())
    }

    /// Makes the Schreier tree shallow, by adding the transversal elements of some far points as
    /// steps.
    fn add_shortcuts(&mut self, count: usize) -> Result<()> {
        let room = (STORED_ENTRIES / count).max(MIN_SHORTCUTS);
        let mut steps = Vec::new();
        for &point in self.orbit[1..].iter().rev().step_by(self.orbit.len().div_ceil(room)) {
            let mut element = permutation::identity(count);
            self.apply_transversal(point as usize, &mut element);
            run::checkpoint()?;
            steps.push(element);
        }
        if steps.len() + 1 < self.orbit.len() {
            steps.append(&mut self.steps);
        }
        self.build_tree(count, steps)
    }

    /// The indices of the steps from a point of the orbit to the base point.
    #[inline]
    fn path_to_base(&self, mut point: usize) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let step = (point != self.point).then(|| self.first_step[point] as usize)?;
            point = self.steps[step][point] as usize;
            Some(step)
        })
    }

    /// The inverse of each of those steps.
    #[inline]
    pub(crate) fn inverse_steps(&self, point: usize) -> impl Iterator<Item = &Permutation> {
        self.path_to_base(point).map(|step| &self.inverses[step])
    }

    /// Applies the inverse of the transversal element of `point` to some `points`.
    pub(crate) fn apply_inverse_transversal(&self, point: usize, points: &mut [u32]) {
        let way: Vec<_> = self.inverse_steps(point).collect();
        run::charge(way.len() * points.len());
        way.iter().rev().for_each(|step| apply(step, points));
    }

    /// Applies the transversal element of `point` to some `points`.
    pub(crate) fn apply_transversal(&self, point: usize, points: &mut [u32]) {
        for step in self.path_to_base(point) {
            run::charge(points.len());
            apply(&self.steps[step], points);
        }
    }
}

impl Chain {
    /// The chain of the group that the `generators` generate on `count` points. Only the identity
    /// may fix the whole `base`, and `most` is an upper bound on the order. The levels come in the
    /// order of the base, and those with an orbit of one point are left out.
    pub(crate) fn new(
        count: usize,
        generators: &[Permutation],
        base: &[usize],
        most: Option<&Int>,
    ) -> Result<Self> {
        let mut chain = Self { count, levels: base.iter().copied().map(Level::new).collect() };
        for generator in generators {
            chain.sift_in(generator.clone())?;
        }
        let mut random_elements = ProductReplacement::new(count, generators);
        let mut sifted_through = 0;
        while most != Some(&chain.order()) && !generators.is_empty() {
            let member = match sifted_through {
                ..DRAWS_BEFORE_CHECK => random_elements.next(),
                _ => match chain.missing_element()? {
                    Some(member) => member,
                    None => break,
                },
            };
            sifted_through = if chain.sift_in(member)? { 0 } else { sifted_through + 1 };
        }
        chain.levels.retain(|level| level.orbit.len() > 1);
        chain.levels.iter_mut().try_for_each(|level| level.add_shortcuts(count))?;
        Ok(chain)
    }

    pub(crate) fn order(&self) -> Int {
        self.levels.iter().fold(Int::ONE, |product, level| product * Int::from(level.orbit.len()))
    }

    pub(crate) fn generators(&self) -> &[Permutation] {
        self.levels.first().map_or(&[], |level| &level.generators)
    }

    /// Sifts an element through the levels from `first` on, and returns the level at which that
    /// fails, if any. The element is given by its `images` of some points, and `place` says where
    /// among those the image of a level's base point is.
    fn sift(
        &self,
        first: usize,
        images: &mut [u32],
        place: impl Fn(usize) -> usize,
    ) -> Option<usize> {
        for (depth, level) in self.levels.iter().enumerate().skip(first) {
            let image = images[place(depth)] as usize;
            if image != level.point && level.first_step.get(image).is_none_or(|&x| x == OUTSIDE) {
                return Some(depth);
            }
            level.apply_transversal(image, images);
        }
        None
    }

    /// Sifts an element, and adds what is left of it as a generator. It returns false if nothing is
    /// left.
    fn sift_in(&mut self, mut member: Permutation) -> Result<bool> {
        run::checkpoint()?;
        let Some(depth) = self.sift(0, &mut member, |depth| self.levels[depth].point) else {
            return Ok(false);
        };
        for level in &mut self.levels[..=depth] {
            level.generators.push(member.clone());
            let leaves = |&x: &u32| {
                let step = level.first_step.get(member[x as usize] as usize);
                member[x as usize] != x && step.is_none_or(|&step| step == OUTSIDE)
            };
            if level.orbit.iter().any(leaves) {
                level.build_tree(self.count, level.generators.clone())?;
            }
        }
        Ok(true)
    }

    /// A Schreier generator that does not sift through, if there is one.
    fn missing_element(&self) -> Result<Option<Permutation>> {
        let base: Vec<_> = self.levels.iter().map(|level| level.point as u32).collect();
        for (depth, level) in self.levels.iter().enumerate().rev() {
            for &point in &level.orbit {
                for generator in &level.generators {
                    run::checkpoint()?;
                    let through = |mut points: Vec<u32>| {
                        level.apply_inverse_transversal(point as usize, &mut points);
                        apply(generator, &mut points);
                        points
                    };
                    if self.sift(depth, &mut through(base.clone()), |depth| depth).is_some() {
                        return Ok(Some(through(permutation::identity(self.count))));
                    }
                }
            }
        }
        Ok(None)
    }

    /// A uniformly random element of the group.
    pub(crate) fn random_element(&self, random: &mut Random) -> Permutation {
        let mut member = permutation::identity(self.count);
        for level in &self.levels {
            level.apply_transversal(
                level.orbit[random.index(level.orbit.len())] as usize,
                &mut member,
            );
        }
        member
    }
}

/// Random elements of a group that has no chain yet, by product replacement (Celler et al. 1995).
struct ProductReplacement {
    pool: Vec<Permutation>,
    product: Permutation,
    random: Random,
}

impl ProductReplacement {
    fn new(count: usize, generators: &[Permutation]) -> Self {
        let product = permutation::identity(count);
        Self { pool: [generators, generators].concat(), product, random: Random::default() }
    }

    fn next(&mut self) -> Permutation {
        for _ in 0..self.pool.len() {
            run::charge(3 * self.product.len());
            let changed = self.random.index(self.pool.len());
            let other = (changed + 1 + self.random.index(self.pool.len() - 1)) % self.pool.len();
            let factor = self.pool[other].clone();
            apply(&factor, &mut self.pool[changed]);
            apply(&self.pool[changed], &mut self.product);
        }
        self.product.clone()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// A few random permutations that each move only some of `count` points, and all the members of
    /// their group.
    pub(in crate::symmetry) fn random_group(
        random: &mut Random,
        count: usize,
    ) -> (Vec<Permutation>, BTreeSet<Permutation>) {
        let mut generators = vec![permutation::identity(count); random.index(4)];
        for generator in &mut generators {
            (0..=random.index(3))
                .for_each(|_| generator.swap(random.index(count), random.index(count)));
        }
        let mut open = vec![permutation::identity(count)];
        let mut members = BTreeSet::from_iter(open.clone());
        while let Some(member) = open.pop() {
            for generator in &generators {
                let mut product = member.clone();
                apply(generator, &mut product);
                open.extend(members.insert(product.clone()).then_some(product));
            }
        }
        (generators, members)
    }

    #[test]
    fn the_order_and_the_members_are_those_of_brute_force() -> Result<()> {
        let mut random = Random::default();
        for round in 0..300 {
            let count = 1 + round % 7;
            let (generators, members) = random_group(&mut random, count);
            let order = Int::from(members.len());
            for most in [None, Some(&order)] {
                let chain = Chain::new(count, &generators, &Vec::from_iter(0..count), most)?;
                assert_eq!(chain.order(), order);
                assert!(members.contains(&chain.random_element(&mut random)));
            }
        }
        Ok(())
    }

    #[test]
    fn the_check_alone_completes_a_chain() -> Result<()> {
        // The Mathieu group on 11 points.
        let generators = [(1..11).chain([0]).collect(), vec![0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7]];
        let mut chain = Chain { count: 11, levels: (0..11).map(Level::new).collect() };
        generators.into_iter().try_for_each(|member| chain.sift_in(member).map(drop))?;
        while let Some(member) = chain.missing_element()? {
            assert!(chain.sift_in(member)?);
        }
        assert_eq!(chain.order(), 7920.into());
        Ok(())
    }
}
