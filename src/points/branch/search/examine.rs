//! What is proved of one box.

use std::cmp::Ordering;

use super::{Search, Workspace};
use crate::error::Result;
use crate::lp::{Bound, Bounds, Maximum, SafeBound, Status, value_at};
use crate::number::Rational;
use crate::points::branch::open_nodes::Node;
use crate::points::branch::relaxation::{Relaxation, too_long};

/// What is proved of a box, beside the incumbent.
pub(super) enum Verdict {
    /// It has nothing of interest, or nothing more.
    Worse,
    NoBetter,
    Unbounded,
    /// Its variable `column` is to be at most `below`, or more than that.
    Split {
        column: usize,
        below: i64,
        is_up_first: bool,
    },
}

impl Search<'_, '_> {
    /// Tries the cheap ways first: the box alone, the bound from floats, branching as floats suggest, and last
    /// the exact method.
    pub(super) fn examine(&mut self, node: &Node, bounds: &mut Bounds<i64>) -> Result<Verdict> {
        let moved = node.branch.map(|branch| branch.column);
        if bounds.is_empty() || !self.workspace.relaxation.propagate(bounds, moved)? {
            return Ok(Verdict::Worse);
        }
        let most = bounds.maximum(self.objective).map(Rational::from);
        if let Some(verdict) = most.and_then(|most| self.judge(|value| most.cmp(value))) {
            return Ok(verdict);
        }
        let (status, verdict) = self.solve_in_floats(node, bounds)?;
        if let Some(verdict) = verdict {
            return Ok(verdict);
        }
        match status {
            Status::Optimal => {
                self.follow_floats(bounds)?.map_or_else(|| self.solve_exactly(bounds, None), Ok)
            }
            Status::Infeasible { variable, .. } => self.solve_exactly(bounds, Some(variable)),
            Status::BelowCutoff | Status::Unsolved => self.solve_exactly(bounds, None),
        }
    }

    /// What follows for a box, given how its bound compares with any value.
    fn judge(&self, compare_with: impl Fn(&Rational) -> Ordering) -> Option<Verdict> {
        let cutoff = self.cutoff.as_ref()?;
        let misses_next_integer = || compare_with(&(cutoff + Rational::from(1))).is_lt();
        match compare_with(cutoff) {
            Ordering::Less => Some(Verdict::Worse),
            Ordering::Equal => Some(Verdict::NoBetter),
            Ordering::Greater => {
                (self.is_whole && misses_next_integer()).then_some(Verdict::NoBetter)
            }
        }
    }

    fn solve_in_floats(
        &mut self,
        node: &Node,
        bounds: &mut Bounds<i64>,
    ) -> Result<(Status, Option<Verdict>)> {
        let floor = self.floor();
        let Workspace { relaxation: Relaxation { simplex, .. }, pseudocosts, .. } =
            &mut *self.workspace;
        let status = simplex.solve(bounds, floor)?;
        if let (Some(branch), Status::Optimal | Status::BelowCutoff) = (node.branch, status) {
            pseudocosts.record(branch, node.estimate - simplex.value());
        }
        let verdict = self.judge_by_multipliers(bounds, status)?;
        if verdict.is_some() || !matches!(status, Status::BelowCutoff) {
            return Ok((status, verdict));
        }
        // It stopped too early for a proof.
        let status = self.workspace.relaxation.simplex.solve(bounds, f64::NEG_INFINITY)?;
        Ok((status, self.judge_by_multipliers(bounds, status)?))
    }

    /// Tries the simplex method's multipliers. If they settle nothing, they may still shrink the box.
    fn judge_by_multipliers(
        &mut self,
        bounds: &mut Bounds<i64>,
        status: Status,
    ) -> Result<Option<Verdict>> {
        if let Status::Infeasible { variable, side } = status {
            let Relaxation { rows, simplex, .. } = &mut self.workspace.relaxation;
            let bound = SafeBound::new(rows, bounds, None, &simplex.tableau_row(variable, side));
            return Ok(bound
                .filter(|bound| bound.excess_over(&0.into()).is_negative())
                .map(|_| Verdict::Worse));
        }
        let Relaxation { rows, simplex, is_integer, .. } = &self.workspace.relaxation;
        let room = simplex.value() - self.floor();
        let can_shrink = |column: usize| {
            let length = bounds[column].upper.saturating_sub(bounds[column].lower);
            is_integer[column] && simplex.loss(column) * length as f64 > room
        };
        let may_settle = simplex.value() < self.target + self.tolerance;
        let Some(cutoff) =
            self.cutoff.as_ref().filter(|_| may_settle || (0..bounds.len()).any(can_shrink))
        else {
            return Ok(None);
        };
        let Some(bound) =
            SafeBound::new(rows, bounds, Some(self.objective), &simplex.multipliers())
        else {
            return Ok(None);
        };
        let verdict = self.judge(|value| bound.excess_over(value).sign());
        let least_of_interest = match (&verdict, &self.ties) {
            (Some(Verdict::Worse), _) | (Some(_), None) => return Ok(verdict),
            (None, None) if self.is_whole => cutoff + Rational::from(1),
            _ => cutoff.clone(),
        };
        // What follows from the columns that move is found with the next branch.
        let propagator = &mut self.workspace.relaxation.propagator;
        bound.shrink(bounds, &self.workspace.relaxation.is_integer, &least_of_interest, |column| {
            propagator.touch(column)
        });
        self.note_bound(bound.value());
        Ok(verdict)
    }

    /// Branches at the floats' optimum, or takes that as a point. `None` if neither settles the box.
    fn follow_floats(&mut self, bounds: &mut Bounds<i64>) -> Result<Option<Verdict>> {
        let Workspace { relaxation, pseudocosts, is_hard, .. } = &mut *self.workspace;
        let gap = relaxation.simplex.value() - self.target;
        let may_be_better = gap > if self.is_whole { -self.tolerance } else { self.tolerance };
        if !may_be_better {
            return Ok(None);
        }
        if let Some(chosen) =
            pseudocosts.choose(relaxation, gap.max(0.0) + self.tolerance, *is_hard)?
        {
            let column = chosen.column;
            let below = i64::of(&(chosen.value.floor() as i64).into());
            let inside =
                below.filter(|below| (bounds[column].lower..bounds[column].upper).contains(below));
            return Ok(inside.map(|below| Verdict::Split {
                column,
                below,
                is_up_first: chosen.is_up_cheaper(),
            }));
        }
        // The first point is often the best. The exact method may then break its ties in one go.
        if self.cutoff.is_none() && self.ties.is_some() {
            return Ok(None);
        }
        let Some(point) = relaxation.rounded(bounds) else {
            return Ok(None);
        };
        self.offer(point)?;
        self.judge_by_multipliers(bounds, Status::Optimal)
    }

    /// The `suspect` is the variable that floats could not bring within its bounds.
    fn solve_exactly(&mut self, bounds: &Bounds<i64>, suspect: Option<usize>) -> Result<Verdict> {
        let relaxation = &self.workspace.relaxation;
        let mut simplex = relaxation.exact(bounds)?;
        let vertex = match simplex.maximise(self.objective, suspect)? {
            Maximum::Infeasible => return Ok(Verdict::Worse),
            Maximum::Unbounded => return Ok(Verdict::Unbounded),
            Maximum::At(vertex) => vertex,
        };
        let most = value_at(self.objective, &vertex);
        let verdict = self.judge(|value| most.cmp(value));
        if let Some(Verdict::Worse) = verdict {
            return Ok(Verdict::Worse);
        }
        if let Some((column, below)) = relaxation.first_fractional(&vertex) {
            self.note_bound(most);
            let split = || {
                Ok(Verdict::Split {
                    column,
                    below: i64::of(&below).ok_or_else(too_long)?,
                    is_up_first: false,
                })
            };
            return verdict.map_or_else(split, Ok);
        }
        // The vertex is the box's best point. If the first of those that tie with it is whole too, it stands for all.
        let order = self.ties.as_ref().and_then(|ties| ties.order);
        let first = order
            .map(|order| simplex.smallest_optimum(order, &relaxation.simplex))
            .transpose()?
            .flatten();
        let first = first.filter(|point| relaxation.first_fractional(point).is_none());
        self.offer(vertex)?;
        match (first, &mut self.ties) {
            (Some(first), Some(ties)) => ties.points.push(first),
            _ => return Ok(Verdict::NoBetter),
        }
        Ok(Verdict::Worse)
    }
}
