//! The hull's facets one at a time, each as soon as it is proved.
//!
//! In each block of the problem, two methods [race](Race) for the next facet. [Ray shooting](shots)
//! gives facets at a steady rate, but cannot tell when none is left. The whole hull ends the list,
//! but gives nothing until it is done, so it is tried again and again with growing budgets. Its
//! share of the work is small while the shots find facets, and large once they do not.

mod shots;

use std::collections::{HashSet, VecDeque};

use shots::Shots;

use super::affine::shown_blocks;
use super::{Algorithm, integer_hull};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, spread, vector};
use crate::optimise::PresolvedOptimiser;
use crate::polyhedron::Constraints;
use crate::portfolio::{Race, Turn};
use crate::presolve::Block;
use crate::problem::Problem;
use crate::run::{self, Meter, WorkCounter};

/// The whole hull's first budget, some tens of milliseconds. Most hulls that a person reads need
/// less.
const FIRST_BUDGET: f64 = 2e7;
/// Each budget is this many times the last, so the work that is thrown away is at most half the
/// last.
const BUDGET_GROWTH: f64 = 3.0;
/// While the shots find facets, the whole hull gets this share of their work.
const SHARE_WHILE_FINDING: f64 = 0.125;
/// Each shot in a row that finds no facet doubles that share, up to this.
const SHARE_WHILE_MISSING: f64 = 4.0;
/// Once the whole hull has run into a limit, this many shots in a row that find nothing end the
/// stream with that error.
const MAX_MISSES: usize = 256;

/// The canonical inequalities of a hull, in no fixed order.
pub(crate) struct FacetStream {
    problem: Problem,
    /// The blocks that may have more facets, the next one first. It is `None` before the start.
    blocks: Option<VecDeque<BlockStream>>,
}

struct BlockStream {
    block: Block,
    shots: Shooting,
    hull: WholeHull,
    /// The facets that have been given.
    given: HashSet<Vec<Int>>,
    meter: Meter,
    /// What is left to give, once the whole hull is known.
    rest: Option<std::vec::IntoIter<Vec<Int>>>,
}

/// What one race finds.
enum Found {
    Facet(Vec<Int>),
    AllFacets(Vec<Vec<Int>>),
}

/// The state of ray shooting between races.
#[derive(Default)]
struct Shooting {
    /// This is `None` before the first shot.
    shots: Option<Shots>,
    /// The work of the shots so far, each weighted by the whole hull's share at the time.
    score: f64,
    /// The number of the latest shots in a row that found nothing.
    misses: usize,
}

/// The state of the whole hull between races.
struct WholeHull {
    budget: f64,
    /// The sum of its budgets after the first, up to the next one.
    score: f64,
    /// The limit that it ran into, if any.
    limit: Option<Error>,
}

impl FacetStream {
    pub(crate) fn new(problem: Problem) -> Self {
        Self { problem, blocks: None }
    }

    /// The result is `None` if the hull is empty. A facet of a block is a facet of the product only
    /// if no block is empty.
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
            shots: Shooting::default(),
            hull: WholeHull { budget: FIRST_BUDGET, score: 0.0, limit: None },
            given: HashSet::new(),
            meter: Meter::default(),
            rest: None,
        }
    }

    /// Runs one race, or takes a facet from the whole hull. The result is `None` if that gives no
    /// facet.
    fn step(&mut self) -> Result<Option<Vec<Int>>> {
        if let Some(rest) = &mut self.rest {
            return Ok(rest.next());
        }
        let Self { block: Block { problem, .. }, shots, hull, .. } = self;
        let limit = hull.limit.clone();
        let mut race = Race::new(None);
        // Both scores start at zero, and the method that is entered first has the first turn.
        if limit.is_none() {
            race.enter("whole hull", hull.score, |_| hull.turn(problem));
        }
        race.enter("shots", shots.score, |max_score| {
            shots.turn(problem, max_score, limit.as_ref())
        });
        match race.run(|_, _| Ok(true))? {
            Some(Found::Facet(row)) => {
                self.meter.add(2 * vector::bytes(&row))?;
                self.shots.shots.iter_mut().for_each(|shots| shots.record(&row));
                self.given.insert(row.clone());
                return Ok(Some(row));
            }
            Some(Found::AllFacets(mut rows)) => {
                rows.retain(|row| !self.given.contains(row));
                self.rest = Some(rows.into_iter());
            }
            None => {}
        }
        Ok(None)
    }
}

fn all_facets(constraints: &Constraints) -> Result<Turn<Option<Found>>> {
    Ok(Turn::Done(Some(Found::AllFacets(constraints.inequalities.map_rows(<[_]>::to_vec)?))))
}

impl Shooting {
    /// Shoots until it finds a facet, or until its score is above `max_score`. `limit` is the one
    /// that the whole hull has run into.
    fn turn(
        &mut self,
        problem: &Problem,
        max_score: f64,
        limit: Option<&Error>,
    ) -> Result<Turn<Option<Found>>> {
        let shots = match &mut self.shots {
            Some(shots) => shots,
            None => match Shots::new(problem)? {
                Some(shots) => self.shots.insert(shots),
                None => return all_facets(&Constraints::infeasible(problem.kept().len())),
            },
        };
        while self.score <= max_score {
            if let Some(limit) = limit.filter(|_| self.misses >= MAX_MISSES) {
                return Err(limit.clone());
            }
            let work = WorkCounter::start();
            let facet = shots.next()?;
            let share = SHARE_WHILE_FINDING * (self.misses as f64).exp2();
            self.score += share.min(SHARE_WHILE_MISSING) * work.spent() as f64;
            self.misses = if facet.is_some() { 0 } else { self.misses + 1 };
            if facet.is_some() {
                return Ok(Turn::Done(facet.map(Found::Facet)));
            }
        }
        Ok(Turn::Paused(self.score))
    }
}

impl WholeHull {
    /// Tries the whole hull once. A try that fails ends the race with nothing, so that the other
    /// blocks get their turns.
    fn turn(&mut self, problem: &Problem) -> Result<Turn<Option<Found>>> {
        let attempt = || all_facets(integer_hull(problem, Algorithm::Auto)?.constraints()?);
        match run::within(self.budget, attempt) {
            Ok(Some(done)) => return Ok(done),
            Ok(None) => {}
            Err(error) if error.kind() == ErrorKind::Limit => self.limit = Some(error),
            Err(error) => return Err(error),
        }
        self.budget *= BUDGET_GROWTH;
        self.score += self.budget;
        Ok(Turn::Done(None))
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
            // The shots get a head start, so the whole hull's first turn comes later.
            stream.hull.score = 1e4 * shots as f64;
            let mut found = Vec::new();
            while stream.rest.as_ref().is_none_or(|rest| rest.len() > 0) {
                found.extend(stream.step()?);
            }
            found.sort_by(|a, b| b.cmp(a));
            prop_assert_eq!(found, hull.constraints()?.inequalities.map_rows(<[_]>::to_vec)?);
        }
    }
}
