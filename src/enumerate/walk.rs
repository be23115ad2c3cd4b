//! Running a loop nest: the lattice lines along the last variable, in lexicographic order.
//!
//! The walk keeps each row's slack up to date, so a step costs one product for each deeper row and
//! one for each bound. It holds no points, and can be paused after any step.

use std::ops::Range;

use super::descents::{self, RandomDescent, TreeSize};
use super::loops::Nest;
use super::nest::nest_of;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::run::{self, cost};

/// [`Walk::sample`] takes the mean of this many random descents, which is right within a small
/// factor.
const DESCENTS: usize = 24;
/// After this few descents, it is clear whether the number of steps is in the range where a better
/// estimate matters.
const FEW_DESCENTS: usize = 3;
/// Under this range the whole walk costs no more than the other descents would, and above it no
/// walk ever ends.
const DOUBTFUL_STEPS: Range<f64> = 600.0..1e12;

pub(crate) enum Step {
    /// The points from [`Walk::position`] on, until the last coordinate has this value.
    Line(Int),
    /// No point starts with this many first coordinates of the position.
    DeadEnd(usize),
    Done,
}

pub(crate) struct Walk {
    nest: Nest,
    position: Vec<Int>,
    /// The last value of each open loop.
    ends: Vec<Int>,
    /// Each row's value at the position, with the last coordinate taken as zero.
    slacks: Vec<Int>,
    /// The magnitude of each row's last coefficient.
    divisors: Vec<Int>,
    /// The work that one step charges.
    step_work: usize,
    is_fresh: bool,
    is_binary: bool,
}

impl Walk {
    /// A walk over bounded inequalities in at least one variable, or `None` if they are seen to
    /// have no integer point.
    pub(crate) fn new(inequalities: &Matrix) -> Result<Option<Self>> {
        Ok(nest_of(inequalities)?.map(Self::of_nest))
    }

    fn of_nest(nest: Nest) -> Self {
        let dimension = nest.dimension();
        let is_closed = |j: usize| {
            nest.starts[j] < nest.lower_starts[j] && nest.lower_starts[j] < nest.starts[j + 1]
        };
        debug_assert!((0..dimension).all(is_closed), "a loop lacks a bound");
        let slacks = nest.rows.rows().map(|row| row[dimension].clone()).collect();
        let position = vec![Int::ZERO; dimension];
        let ends = Vec::with_capacity(dimension);
        let last_of = |row: &[Int]| row[..dimension].iter().rfind(|x| !x.is_zero()).map(Int::abs);
        let divisors = nest.rows.rows().filter_map(last_of).collect();
        let mut walk = Self {
            nest,
            position,
            ends,
            slacks,
            divisors,
            step_work: 0,
            is_fresh: true,
            is_binary: true,
        };
        walk.step_work = walk.step_cost() as usize;
        walk
    }

    pub(crate) fn position(&self) -> &[Int] {
        &self.position
    }

    /// Whether [`Self::sample`] saw no variable take more than two values.
    pub(crate) fn is_binary(&self) -> bool {
        self.is_binary
    }

    /// About the work of one step.
    pub(crate) fn step_cost(&self) -> f64 {
        let inner =
            self.nest.rows.rows().skip(self.nest.starts[self.position.len().saturating_sub(2)]);
        cost::walk_step(inner.len(), inner.flatten().map(Int::bits).max().unwrap_or(0))
    }

    /// The first and the last value of `variable`, given the earlier ones.
    #[inline]
    fn range(&self, variable: usize) -> (Int, Int) {
        let rooms =
            |rows: Range<usize>| {
                let mut pairs = self.slacks[rows.clone()].iter().zip(&self.divisors[rows]);
                let first = pairs.next().map(|(slack, divisor)| slack.div_floor(divisor));
                // A product is far cheaper than a division, and shows that most rows are not the
                // tightest.
                pairs.fold(first.unwrap_or_default(), |least, (slack, divisor)| {
                    match Int::cross_sign(slack, &Int::ONE, &least, divisor).is_lt() {
                        true => slack.div_floor(divisor),
                        false => least,
                    }
                })
            };
        let Nest { starts, lower_starts, .. } = &self.nest;
        let ahead = rooms(starts[variable]..lower_starts[variable]);
        let back = rooms(lower_starts[variable]..starts[variable + 1]);
        let is_last = variable + 1 == self.position.len();
        let here = if is_last { &Int::ZERO } else { &self.position[variable] };
        (here - back, here + ahead)
    }

    /// Moves a variable that is not the last.
    #[inline]
    fn set(&mut self, variable: usize, value: Int) {
        let shift = &value - &self.position[variable];
        let first = self.nest.starts[variable];
        let rows = self.nest.rows.entries();
        let width = self.nest.rows.width();
        let column = rows[first * width + variable..].iter().step_by(width);
        let pairs = self.slacks[first..].iter_mut().zip(column);
        if shift.is_one() {
            pairs.for_each(|(slack, factor)| *slack += factor);
        } else {
            pairs.for_each(|(slack, factor)| slack.add_product(factor, &shift));
        }
        self.position[variable] = value;
    }

    #[inline]
    pub(crate) fn step(&mut self) -> Result<Step> {
        run::spend(self.step_work)?;

        // Advance the innermost loop that has a value left.
        if !std::mem::take(&mut self.is_fresh) {
            while self.ends.last().is_some_and(|end| self.position[self.ends.len() - 1] >= *end) {
                self.ends.pop();
            }
            let Some(variable) = self.ends.len().checked_sub(1) else {
                return Ok(Step::Done);
            };
            self.set(variable, &self.position[variable] + Int::ONE);
        }

        // Open the loops inside it, each at its first value.
        loop {
            let variable = self.ends.len();
            let (first, last) = self.range(variable);
            if first > last {
                return Ok(Step::DeadEnd(variable));
            }
            if variable + 1 == self.position.len() {
                self.position[variable] = first;
                return Ok(Step::Line(last));
            }
            self.set(variable, first);
            self.ends.push(last);
        }
    }

    /// Makes the next step go on from the line that contains `point`.
    pub(crate) fn jump_to(&mut self, point: &[Int]) {
        self.restart();
        for (variable, value) in point[..self.position.len() - 1].iter().enumerate() {
            self.ends.push(self.range(variable).1);
            self.set(variable, value.clone());
        }
    }

    /// Ends the loops of `variable` and of those after it.
    pub(super) fn leave_loops_from(&mut self, variable: usize) {
        self.ends.truncate(variable);
    }

    pub(crate) fn restart(&mut self) {
        self.ends.clear();
        self.is_fresh = true;
    }

    /// An estimate of the steps of the whole walk, and of those that end in a line of points.
    pub(crate) fn sample(&mut self) -> Result<TreeSize> {
        let enough = |count: usize, mean: TreeSize| {
            count == DESCENTS || count == FEW_DESCENTS && !DOUBTFUL_STEPS.contains(&mean.nodes)
        };
        let size = descents::estimate(enough, |descent| self.descend(descent))?;
        self.restart();
        Ok(TreeSize { nodes: 1.0 + size.nodes, ..size })
    }

    fn descend(&mut self, descent: &mut RandomDescent) -> Result<()> {
        for variable in 0..self.position.len() {
            run::checkpoint()?;
            let (first, last) = self.range(variable);
            if first > last {
                break;
            }
            self.is_binary &= &last - &first <= Int::ONE;
            if variable + 1 == self.position.len() {
                descent.reach_leaf();
            } else {
                self.set(variable, descent.choose(first, &last));
            }
        }
        Ok(())
    }
}
