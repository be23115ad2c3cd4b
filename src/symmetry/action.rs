//! A group acting on sets of a cone's generators: whether it maps one set to another, and the
//! stabiliser of a set.
//!
//! A set gives each generator a [colour](super::colours) that the group respects. A backtrack
//! search goes down the [stabiliser chain](super::chain), and tries as the image of each base point
//! only the points of its colour. A branch is dropped unless each orbit of the next level's group
//! has the right colours too. So there is mostly one path, which takes O(n) operations for each
//! level, however large the group or the stabiliser is. Colours only prune: the set is compared
//! exactly in the end.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::chain::Chain;
use super::colours::{Gram, ROUNDS};
use super::permutation::{self, Permutation, extend_group, orbit_representatives};
use crate::error::Result;
use crate::number::{Int, bits, scramble};
use crate::run::{self, cost};

#[derive(Clone)]
pub(crate) struct Action {
    pub(crate) chain: Chain,
    gram: Arc<Gram>,
    /// For each generator, the first generator of its orbit.
    pub(crate) orbit_representatives: Vec<usize>,
    /// For each level and each generator, an odd hash of its orbit under the next level's group.
    weights: Vec<Vec<u32>>,
}

/// The colours that a set gives the generators. The members of the set are those with odd colours.
pub(crate) struct Colouring {
    colours: Vec<u32>,
    /// A hash that is the same for all the images of the set.
    pub(crate) hash: u64,
}

/// What a search for one target set must match at each level: the base point's colour, and the
/// weighted sum of all the colours.
pub(crate) type Invariants = SmallVec<[[u32; 2]; 4]>;

/// The symmetries that map a set onto itself.
pub(crate) struct Stabiliser {
    pub(crate) generators: Vec<Permutation>,
    pub(crate) order: Int,
}

/// A search for a group element that maps a coloured set to the target `set`.
struct TransporterSearch<'a> {
    action: &'a Action,
    invariants: &'a Invariants,
    set: &'a [u64],
    /// Once the element is found: the point that it takes to the base point at each level, the last
    /// level first.
    points: Vec<usize>,
}

fn weighted_sum(colours: &[u32], weights: &[u32]) -> u32 {
    colours.iter().zip(weights).fold(0, |sum, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
}

impl Action {
    pub(crate) fn new(chain: Chain, gram: Arc<Gram>) -> Self {
        let orbits_from = |depth: usize| {
            let generators = chain.levels.get(depth).map_or(&[][..], |level| &level.generators);
            run::charge(cost::scan(chain.count * (1 + generators.len())));
            orbit_representatives(chain.count, generators)
        };
        let weight = |representative: usize| scramble(representative as u64) as u32 | 1;
        let weights = (1..=chain.levels.len())
            .map(|depth| orbits_from(depth).into_iter().map(weight).collect())
            .collect();
        Self { orbit_representatives: orbits_from(0), weights, chain, gram }
    }

    pub(crate) fn colouring_of(&self, set: &[u64]) -> Colouring {
        let count = self.chain.count;
        let bit = |row: usize| u64::from(bits::has(set, row));
        let mut colours: Vec<_> = (0..count)
            .map(|row| scramble(2 * self.orbit_representatives[row] as u64 + bit(row)))
            .collect();
        let hash = match self.chain.levels.is_empty() {
            true => colours.iter().copied().fold(0, u64::wrapping_add),
            false => {
                run::charge(ROUNDS * cost::refinement(count, self.gram.width()));
                self.gram.refine(&mut colours)
            }
        };
        let short = |(row, colour): (usize, &u64)| (colour << 1 | bit(row)) as u32;
        Colouring { colours: colours.iter().enumerate().map(short).collect(), hash }
    }

    pub(crate) fn invariants(&self, Colouring { colours, .. }: &Colouring) -> Invariants {
        let levels = self.chain.levels.iter().zip(&self.weights);
        levels
            .map(|(level, weights)| [colours[level.point], weighted_sum(colours, weights)])
            .collect()
    }

    /// Whether some element of the group maps the coloured set `from` to the target `set`, which
    /// has these `invariants`.
    pub(crate) fn carries(
        &self,
        from: &Colouring,
        set: &[u64],
        invariants: &Invariants,
    ) -> Result<bool> {
        TransporterSearch { action: self, invariants, set, points: Vec::new() }
            .from(0, &from.colours)
    }

    /// The stabiliser of a set. It is built from the last level up, with one search for each new
    /// orbit of a base point.
    pub(crate) fn stabiliser(&self, set: &[u64]) -> Result<Stabiliser> {
        let colouring = self.colouring_of(set);
        let colours = &colouring.colours;
        let invariants = &self.invariants(&colouring);
        let Chain { count, levels } = &self.chain;
        let mut found = Stabiliser { generators: Vec::new(), order: Int::ONE };
        for (depth, level) in levels.iter().enumerate().rev() {
            let link = |point: usize| {
                let mut search =
                    TransporterSearch { action: self, invariants, set, points: Vec::new() };
                Ok(search.through(depth, colours, point)?.then(|| {
                    let mut member = permutation::identity(*count);
                    for (level, &point) in levels[depth..].iter().zip(search.points.iter().rev()) {
                        level.apply_transversal(point, &mut member);
                    }
                    member
                }))
            };
            let points = level.orbit.iter().map(|&point| point as usize);
            let alike = points.filter(|&point| colours[point] == colours[level.point]);
            let size: Result<_> =
                extend_group(&mut found.generators, *count, level.point, alike, link);
            found.order *= Int::from(size?);
        }
        Ok(found)
    }

    /// The number of images of a set.
    pub(crate) fn orbit_size(&self, set: &[u64]) -> Result<Int> {
        Ok(self.chain.order().div_exact(&self.stabiliser(set)?.order))
    }
}

impl TransporterSearch<'_> {
    /// Whether an element of the group of level `depth` maps the `colours` to the target.
    fn from(&mut self, depth: usize, colours: &[u32]) -> Result<bool> {
        let Some(level) = self.action.chain.levels.get(depth) else {
            let agrees =
                |(row, colour): (usize, &u32)| (colour & 1 == 1) == bits::has(self.set, row);
            return Ok(colours.iter().enumerate().all(agrees));
        };
        for point in level.orbit.iter().map(|&point| point as usize) {
            if colours[point] == self.invariants[depth][0] && self.through(depth, colours, point)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same, among the elements that take `point` to that level's base point.
    fn through(&mut self, depth: usize, colours: &[u32], point: usize) -> Result<bool> {
        let mut moved = Cow::Borrowed(colours);
        for sources in self.action.chain.levels[depth].inverse_steps(point) {
            run::spend(cost::row(colours.len() / 2))?;
            moved = sources.iter().map(|&source| moved[source as usize]).collect();
        }
        let is_found = weighted_sum(&moved, &self.action.weights[depth])
            == self.invariants[depth][1]
            && self.from(depth + 1, &moved)?;
        self.points.extend(is_found.then_some(point));
        Ok(is_found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::Matrix;
    use crate::number::Random;
    use crate::symmetry::chain::tests::random_group;
    use crate::symmetry::permutation::permute;

    /// Every permutation of a basis is linear, and there the colours tell least.
    #[test]
    fn searches_agree_with_the_list_of_all_members() -> Result<()> {
        let mut random = Random::default();
        for round in 0..200 {
            let count = 2 + round % 6;
            let (generators, members) = random_group(&mut random, count);
            let chain = Chain::new(count, &generators, &Vec::from_iter(0..count), None)?;
            let action = Action::new(chain, Gram::new(&Matrix::identity(count))?.into());
            let set = [random.word() % (1 << count)];
            let image = |member: &Permutation| {
                let mut image = [0];
                permute(&set, member, &mut image);
                image
            };
            let stabiliser = action.stabiliser(&set)?;
            assert!(stabiliser.generators.iter().all(|x| members.contains(x) && image(x) == set));
            assert_eq!(stabiliser.order, members.iter().filter(|x| image(x) == set).count().into());
            for other in (0..1 << count).map(|word| [word]) {
                let invariants = action.invariants(&action.colouring_of(&other));
                let is_image = members.iter().any(|member| image(member) == other);
                assert_eq!(
                    action.carries(&action.colouring_of(&set), &other, &invariants)?,
                    is_image
                );
            }
        }
        Ok(())
    }
}
