//! The best point of a problem as a user gave it: presolve, an [`Optimiser`] for each block, and
//! mapping the point back.

use super::choose::{FEW_VARIABLES, Optimiser};
use super::incumbent::{Incumbent, IncumbentRecord};
use super::ties::TieBreak;
use crate::error::{Error, ErrorKind, Result};
use crate::linalg::SparseRow;
use crate::lp::{Maximum, value_at};
use crate::number::{Int, Rational, select, vector};
use crate::polyhedron::LOW_DIMENSION;
use crate::presolve::{self, Block, Keep, Postsolve, Presolved};
use crate::problem::{Problem, System};
use crate::run;
use crate::run::cost::OVERTIME;

/// An objective in the presolved problem: the constant plus each block's part times its factor, all
/// over the denominator.
struct SplitObjective {
    /// Each part has coprime coefficients and no constant, so the next better value of an integer
    /// objective is just 1 higher.
    parts: Vec<(Vec<Int>, Int)>,
    constant: Int,
    denominator: Int,
}

struct BlockOptimiser {
    optimiser: Optimiser,
    /// Its columns in the presolved problem.
    columns: Vec<usize>,
    /// The given problem's variables that depend on those columns, in their order, as forms in the
    /// block.
    order: Vec<SparseRow>,
}

/// A problem, prepared for any number of objectives. Its points are in all its columns, kept or
/// not.
pub(crate) struct PresolvedOptimiser {
    problem: Problem,
    postsolve: Option<Postsolve>,
    /// This is `None` if there is no point.
    blocks: Option<Vec<BlockOptimiser>>,
}

/// An optimiser for each block of a problem, with its part of the `order`.
fn block_optimisers(problem: &Problem, order: Vec<SparseRow>) -> Result<Vec<BlockOptimiser>> {
    let mut homes = vec![(0, 0); problem.dimension()];
    let mut blocks = Vec::new();
    for Block { problem, places: columns } in presolve::blocks(problem, &order)? {
        columns
            .iter()
            .enumerate()
            .for_each(|(number, &column)| homes[column] = (blocks.len(), number));
        blocks.push(BlockOptimiser {
            optimiser: Optimiser::new(&problem)?,
            columns,
            order: Vec::new(),
        });
    }
    for form in order {
        if let Some(first) = form.columns().next() {
            blocks[homes[first].0].order.push(form.renumbered(|column| homes[column].1));
        }
    }
    Ok(blocks)
}

impl PresolvedOptimiser {
    pub(crate) fn new(problem: &Problem) -> Result<Self> {
        let problem = problem.clone().keeping((0..problem.dimension()).collect());
        let axes = (0..problem.dimension()).map(SparseRow::unit);
        let Some(Presolved { problem: reduced, postsolve }) =
            presolve::presolve(&problem, Keep::Points)?
        else {
            return Ok(Self { problem, postsolve: None, blocks: None });
        };
        let in_reduced = |axis: SparseRow| match &postsolve {
            Some(postsolve) => Ok(postsolve.reduced_form(&axis)?.0),
            None => Ok(axis),
        };
        let blocks = block_optimisers(&reduced, axes.map(in_reduced).collect::<Result<_>>()?)?;
        Ok(Self { problem, postsolve, blocks: Some(blocks) })
    }

    fn split(&self, blocks: &[BlockOptimiser], objective: &[Int]) -> Result<SplitObjective> {
        let (mut reduced, denominator) = match &self.postsolve {
            Some(postsolve) => postsolve.reduced_form(&SparseRow::of(objective))?,
            None => (SparseRow::of(objective), Int::ONE),
        };
        let constant = std::mem::take(&mut reduced.constant);
        let reduced = reduced.dense(reduced_width(blocks));
        let part = |block: &BlockOptimiser| {
            let mut part = select(&reduced, &block.columns);
            let factor = vector::content(&part).max(Int::ONE);
            vector::divide_exactly(&mut part, &factor);
            (part, factor)
        };
        Ok(SplitObjective { parts: blocks.iter().map(part).collect(), constant, denominator })
    }

    /// The point of the given problem that is made of one point from each block.
    fn joined(&self, blocks: &[BlockOptimiser], points: &[Vec<Int>]) -> Vec<Int> {
        let width = reduced_width(blocks);
        let mut point = vector::unit(width, width - 1);
        blocks.iter().zip(points).for_each(|(block, own)| fill_in(&mut point, &block.columns, own));
        match &self.postsolve {
            Some(postsolve) => postsolve.generator(&point),
            None => point,
        }
    }

    /// The point that is made of what `best` finds in each block, for the block's part of an affine
    /// `objective`. If there is only one block, `best` is also given the `cutoff` for that part.
    fn by_blocks(
        &self,
        objective: &[Int],
        cutoff: Option<&Rational>,
        mut best: impl FnMut(&BlockOptimiser, &[Int], Option<&Rational>) -> Result<Maximum>,
    ) -> Result<Maximum> {
        let Some(blocks) = &self.blocks else {
            return Ok(Maximum::Infeasible);
        };
        let SplitObjective { parts, constant, denominator } = self.split(blocks, objective)?;
        let mut points = Vec::new();
        for (block, (part, factor)) in blocks.iter().zip(parts) {
            let own = cutoff.filter(|_| blocks.len() == 1).map(|cutoff| {
                (cutoff * Rational::from(&denominator) - Rational::from(&constant))
                    / Rational::from(factor)
            });
            match best(block, &part, own.as_ref())? {
                Maximum::At(found) => points.push(found),
                other => return Ok(other),
            }
        }
        Ok(Maximum::At(self.joined(blocks, &points)).above(objective, cutoff))
    }

    /// A best point for an affine `objective`, among those where it is above `cutoff`.
    pub(crate) fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        self.by_blocks(objective, cutoff, |block, part, cutoff| {
            block.optimiser.maximise(part, cutoff)
        })
    }

    /// As [`Self::maximise`], but a good point will do if the best is hard to find.
    pub(crate) fn improve(&self, objective: &[Int], cutoff: &Rational) -> Result<Maximum> {
        // With several blocks, only the best point of each shows whether the cutoff can be beaten.
        self.by_blocks(objective, Some(cutoff), |block, part, cutoff| match cutoff {
            Some(cutoff) => block.optimiser.improve(part, cutoff),
            None => block.optimiser.maximise(part, None),
        })
    }

    /// The best point that is lexicographically smallest. If a coordinate can fall without limit
    /// among the optimal points, it takes its largest value that is at most 0.
    pub(crate) fn canonical_optimum(&self, objective: &[Int]) -> Result<Maximum> {
        self.optimum_noting(objective, TieBreak::Canonical, &mut Vec::new())
    }

    /// A best point. It records the incumbent of each block that it reaches.
    fn optimum_noting(
        &self,
        objective: &[Int],
        ties: TieBreak,
        incumbents: &mut Vec<Incumbent>,
    ) -> Result<Maximum> {
        let with_presolve = || {
            self.by_blocks(objective, None, |block, part, _| {
                let record_to = IncumbentRecord::default();
                let order = if ties == TieBreak::Canonical { &block.order[..] } else { &[] };
                let maximum = block.optimiser.first_optimum(part, order, &record_to);
                incumbents.push(record_to.into_incumbent());
                maximum
            })
        };
        let without = || Optimiser::new(&self.problem)?.canonical_optimum(objective);
        presolve::audited("optimum", with_presolve, without, |a, b| match (a, b) {
            (Maximum::At(p), Maximum::At(q)) => {
                Ok(p == q
                    || ties == TieBreak::Any && value_at(objective, p) == value_at(objective, q))
            }
            // If there is no point at all, either of the other answers is right.
            _ => Ok(std::mem::discriminant(a) == std::mem::discriminant(b) || !self.has_point()?),
        })
    }

    fn no_objective(&self) -> Vec<Int> {
        vec![Int::ZERO; self.problem.dimension() + 1]
    }

    /// The lexicographically smallest point.
    pub(crate) fn smallest_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self.canonical_optimum(&self.no_objective())?.into_point())
    }

    /// Some point, which may depend on the method that wins.
    pub(crate) fn some_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self.maximise(&self.no_objective(), Some(&(-1).into()))?.into_point())
    }

    pub(crate) fn has_point(&self) -> Result<bool> {
        Ok(self.some_point()?.is_some())
    }

    /// The incumbent of the whole problem after a timeout, from those of the first blocks. Each
    /// missing block gets a short try.
    fn incumbent(&self, objective: &[Int], incumbents: Vec<Incumbent>) -> Option<Incumbent> {
        let Some(blocks) = &self.blocks else {
            return None;
        };
        let split = run::in_overtime(OVERTIME, || self.split(blocks, objective))?;
        let mut points = Vec::new();
        let mut bound = Some(Rational::from(split.constant));
        let share = OVERTIME / (blocks.len() + 1 - incumbents.len()) as f64;
        let mut incumbents = incumbents.into_iter();
        let work = run::WorkCounter::start();
        for (block, (part, factor)) in blocks.iter().zip(split.parts) {
            // Each try takes a few steps whatever its budget is, and there may be very many blocks.
            if work.spent() as f64 > 4.0 * OVERTIME {
                return None;
            }
            let own = incumbents.next().unwrap_or_else(|| {
                let record_to = IncumbentRecord::default();
                // Whether the try ends or is stopped, the record has all that it found.
                run::in_overtime(share, || block.optimiser.first_optimum(&part, &[], &record_to));
                record_to.into_incumbent()
            });
            let relaxed = || run::in_overtime(share, || block.optimiser.relaxed_maximum(&part))?;
            bound = bound
                .and_then(|sum| Some(sum + own.bound.or_else(relaxed)? * Rational::from(factor)));
            points.extend(own.point);
        }
        Some(Incumbent {
            point: (points.len() == blocks.len()).then(|| self.joined(blocks, &points)),
            bound: bound.map(|sum| sum / Rational::from(split.denominator)),
        })
    }

    /// A best point, or the error that says why there is none. If the time runs out, it
    /// sets `incumbent`.
    pub(crate) fn optimum(
        &self,
        objective: &[Int],
        ties: TieBreak,
        incumbent: &mut Incumbent,
    ) -> Result<Vec<Int>> {
        let mut incumbents = Vec::new();
        let maximum = self.optimum_noting(objective, ties, &mut incumbents);
        if maximum.as_ref().is_err_and(|error| error.kind() == ErrorKind::TimeLimit) {
            *incumbent = self.incumbent(objective, incumbents).unwrap_or_default();
        }
        match maximum? {
            Maximum::At(point) => Ok(point),
            // With one integer point, the integer hull has every ray of the set (Meyer 1974).
            Maximum::Unbounded if self.has_point()? => {
                let message =
                    "the objective has no finite optimum; add a constraint that bounds it";
                Err(Error::new(ErrorKind::Unbounded, message))
            }
            _ => Err(Error::new(ErrorKind::Empty, "the set has no integer point to optimise over")),
        }
    }
}

fn reduced_width(blocks: &[BlockOptimiser]) -> usize {
    blocks.iter().map(|block| block.columns.len()).sum::<usize>() + 1
}

/// Copies a homogeneous point in some `columns` into a point in all the columns, which must be zero
/// there.
fn fill_in(point: &mut [Int], columns: &[usize], part: &[Int]) {
    let last = point.len() - 1;
    let own = &part[columns.len()];
    let factor = own.div_exact(&own.gcd(&point[last]));
    if !factor.is_one() {
        point.iter_mut().for_each(|x| *x *= &factor);
    }
    let scale = point[last].div_exact(own);
    columns.iter().zip(part).for_each(|(&column, x)| point[column] = x * &scale);
}

/// Some point, which is the same on every run. Where two methods compete, only the smallest point
/// is sure to be.
pub(crate) fn any_point(problem: &Problem) -> Result<Option<Vec<Int>>> {
    let is_listed = problem.dimension() > LOW_DIMENSION && problem.feasible_generators()?.is_some();
    if is_listed || !problem.is_pure() || problem.dimension() > FEW_VARIABLES {
        return PresolvedOptimiser::new(problem)?.smallest_point();
    }
    System::of(&problem.relaxation)?.map_or(Ok(None), |system| system.any_point())
}
