//! The hull's facets one at a time, each as soon as it is proved.
//!
//! Each block of the problem has two sources. [Shots](shots) give a facet at a steady rate, but cannot tell when
//! none is left. The whole hull ends the list, but gives nothing until then. It is tried again and again, each time with
//! a larger allowance, which grows slowly while the shots find facets and quickly once they do not.

mod shots;

use std::collections::{HashSet, VecDeque};

use shots::Shots;

use super::affine::shown_blocks;
use super::{Algorithm, integer_hull};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, spread, vector};
use crate::points::PresolvedOptimiser;
use crate::polyhedron::Constraints;
use crate::presolve::Block;
use crate::problem::Problem;
use crate::run::{self, Meter, WorkCounter};

/// The whole hull's first allowance, some tens of milliseconds. Most hulls that a person reads need less.
const FIRST_ALLOWANCE: f64 = 2e7;
/// Each allowance is this many times the last.
const GROWTH: f64 = 3.0;
/// A shot that finds a facet earns the whole hull this part of its work.
const SHARE_WHILE_FINDING: f64 = 0.125;
/// Each shot in a row that finds none doubles that part, up to this.
const SHARE_WHILE_MISSING: f64 = 4.0;
/// Once the whole hull has run into a limit, so many shots in a row that find nothing end the stream with that error.
const MOST_MISSES: usize = 256;

/// The canonical inequalities of a hull, in no fixed order.
pub(crate) struct FacetStream {
    problem: Problem,
    /// The blocks that may have more, the next one first. `None` before the start.
    blocks: Option<VecDeque<BlockStream>>,
}

struct BlockStream {
    block: Block,
    shots: Option<Shots>,
    given: HashSet<Vec<Int>>,
    meter: Meter,
    /// What is left to give, once the whole hull is known.
    rest: Option<std::vec::IntoIter<Vec<Int>>>,
    /// The whole hull's next allowance, and how much of that the shots have earned.
    budget: f64,
    earned: f64,
    /// The limit that the whole hull ran into, and the latest shots in a row that found nothing.
    limit: Option<Error>,
    misses: usize,
}

impl FacetStream {
    pub(crate) fn new(problem: Problem) -> Self {
        Self { problem, blocks: None }
    }

    /// `None` if the hull is empty. A facet of a block is one of the product only if no block is.
    fn start(&self) -> Result<Option<VecDeque<BlockStream>>> {
        let Some(blocks) = shown_blocks(&self.problem)? else {
            return Ok(None);
        };
        if blocks.len() > 1 && !PresolvedOptimiser::new(&self.problem)?.has_point()? {
            return Ok(None);
        }
        Ok(Some(blocks.into_iter().map(BlockStream::new).collect()))
    }

    /// After an error, the next call goes on from the same place.
    pub(crate) fn next(&mut self) -> Result<Option<Vec<Int>>> {
        let dimension = self.problem.kept().len();
        if self.blocks.is_none() {
            let started = self.start()?;
            let is_empty = started.is_none();
            self.blocks = Some(started.unwrap_or_default());
            if is_empty {
                return Ok(Some(Constraints::infeasible(dimension).inequalities[0].to_vec()));
            }
        }
        let blocks = self.blocks.get_or_insert_default();
        while let Some(first) = blocks.front_mut() {
            run::checkpoint()?;
            if first.rest.as_ref().is_some_and(|rest| rest.len() == 0) {
                blocks.pop_front();
                continue;
            }
            let facet = first.step()?.map(|row| spread(&row, &first.block.places, dimension + 1));
            blocks.rotate_left(1);
            if facet.is_some() {
                return Ok(facet);
            }
        }
        Ok(None)
    }
}

impl BlockStream {
    fn new(block: Block) -> Self {
        Self {
            block,
            shots: None,
            given: HashSet::new(),
            meter: Meter::default(),
            rest: None,
            budget: FIRST_ALLOWANCE,
            earned: FIRST_ALLOWANCE,
            limit: None,
            misses: 0,
        }
    }

    /// Takes one step, which may give a facet.
    fn step(&mut self) -> Result<Option<Vec<Int>>> {
        if let Some(rest) = &mut self.rest {
            return Ok(rest.next());
        }
        match &self.limit {
            Some(limit) if self.misses >= MOST_MISSES => Err(limit.clone()),
            None if self.earned >= self.budget => self.try_whole_hull().map(|()| None),
            _ => self.shoot(),
        }
    }

    fn try_whole_hull(&mut self) -> Result<()> {
        let rest = || {
            let hull = integer_hull(&self.block.problem, Algorithm::Auto)?;
            let all = hull.constraints()?.inequalities.map_rows(<[_]>::to_vec)?;
            Ok(Vec::from_iter(all.into_iter().filter(|row| !self.given.contains(row))))
        };
        match run::within(self.budget, rest) {
            Ok(rest) => self.rest = rest.map(Vec::into_iter),
            Err(error) if error.kind() == ErrorKind::Limit => self.limit = Some(error),
            Err(error) => return Err(error),
        }
        self.earned = 0.0;
        self.budget *= GROWTH;
        Ok(())
    }

    fn shoot(&mut self) -> Result<Option<Vec<Int>>> {
        let work = WorkCounter::start();
        let Some(shots) = &mut self.shots else {
            self.shots = Shots::new(&self.block.problem)?;
            if self.shots.is_none() {
                let none = Constraints::infeasible(self.block.places.len());
                self.rest = Some(none.inequalities.map_rows(<[_]>::to_vec)?.into_iter());
            }
            return Ok(None);
        };
        let facet = shots.next()?;
        let share = SHARE_WHILE_FINDING * (self.misses as f64).exp2();
        self.earned += share.min(SHARE_WHILE_MISSING) * work.spent() as f64;
        self.misses = if facet.is_some() { 0 } else { self.misses + 1 };
        if let Some(row) = &facet {
            self.meter.add(2 * vector::bytes(row))?;
            shots.record(row);
            self.given.insert(row.clone());
        }
        Ok(facet)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::polyhedron::Polyhedron;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(120))]

        #[test]
        fn shots_alone_give_facets_and_the_whole_hull_the_rest(sample in testing::programs(Kind::MIXED), mask in 1..4096_usize, shots in 0..12_usize) {
            let kept: Vec<_> = (0..sample.dimension).filter(|j| mask >> j & 1 == 1).take(6).collect();
            prop_assume!(!kept.is_empty());
            let hull = Polyhedron::from(sample.generators()?).project(&kept)?;
            let places = (0..kept.len()).collect();
            let mut stream = BlockStream::new(Block { problem: sample.problem().keeping(kept), places });
            let mut found = Vec::new();
            for _ in 0..shots {
                if stream.rest.is_none() {
                    found.extend(stream.shoot()?);
                }
            }
            while stream.rest.as_ref().is_none_or(|rest| rest.len() > 0) {
                found.extend(stream.step()?);
            }
            found.sort_by(|a, b| b.cmp(a));
            prop_assert_eq!(found, hull.constraints()?.inequalities.map_rows(<[_]>::to_vec)?);
        }
    }
}
