//! The search over boxes, for one objective.
//!
//! Invariant: each point that is better than the incumbent lies in an open box. A box is dropped, or shrunk, only
//! by propagation, a [`SafeBound`] or the [`ExactSimplex`], and a point becomes the incumbent only once it has been
//! checked exactly. So whatever the floats do, they can only cost time.
//!
//! Most searches are short. One that is not starts again with cuts, a dive, and more care in branching.
//! The nodes may be exponentially many, and in an unbounded set there may be no end to them.

use std::cmp::Ordering;

use super::cuts::add_cuts;
use super::dive::dive;
use super::open_nodes::{MOST_BYTES, Node, OpenNodes, Patch};
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::{Relaxation, too_long};
use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::{Bound, Bounds, Interval, Maximum, SafeBound, Side, Status, above, value_at};
use crate::number::{Int, Rational};
use crate::run::{self, Pause, WorkCounter, cost};

/// Floats cannot tell two values apart that differ by less than this part of their size.
const TOLERANCE: f64 = 1e-9;
/// A search is short until it has done this much work, about what a few rounds of cuts take on a small problem.
const SHORT_SEARCH: usize = 3_000_000;
/// It stays so for this much more for each coefficient, which is what those rounds take on a larger one.
const SHORT_PER_ENTRY: usize = 2_000;
/// Cuts that double the rows' entries must gain this part of the gap that is left, or they slow the nodes for nothing.
const GAIN_FOR_DOUBLING: f64 = 0.15;
/// A gap of more than this part of the value says more about a poor incumbent than about the cuts.
const LIKELY_GAP: f64 = 0.05;

/// What is kept from one search to the next.
pub(super) struct Workspace<'a> {
    pub(super) relaxation: Relaxation,
    pseudocosts: Pseudocosts,
    /// Whether a search has been long.
    is_hard: bool,
    pause: Pause<'a>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(relaxation: Relaxation, pause: Pause<'a>) -> Self {
        Self {
            pseudocosts: Pseudocosts::new(relaxation.columns()),
            relaxation,
            is_hard: false,
            pause,
        }
    }
}

/// Where the points that are as good as the incumbent may be.
pub(super) struct Ties<'a> {
    /// `None` once they are too many to keep.
    pub(super) boxes: Option<Vec<Patch>>,
    bytes: usize,
    /// Each stands for a box, in which it is the first in the `order`.
    pub(super) points: Vec<Vec<Int>>,
    order: Option<&'a [SparseRow]>,
}

impl<'a> Ties<'a> {
    pub(super) fn new(order: Option<&'a [SparseRow]>) -> Self {
        Self { boxes: Some(Vec::new()), bytes: 0, points: Vec::new(), order }
    }

    fn push(&mut self, patch: Patch) {
        self.bytes += patch.bytes();
        self.boxes.take_if(|_| self.bytes > MOST_BYTES);
        self.boxes.iter_mut().for_each(|boxes| boxes.push(patch.clone()));
    }
}

/// What is proved of a box, beside the incumbent.
enum Verdict {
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

pub(super) struct Search<'a, 'b> {
    workspace: &'a mut Workspace<'b>,
    objective: &'a [Int],
    /// Whether the objective takes only whole values.
    is_whole: bool,
    /// The value to beat, and a point that has it.
    cutoff: Option<Rational>,
    incumbent: Option<Vec<Int>>,
    /// The value in floats that a box must pass to hold a better point, and how near to it is too near to say.
    target: f64,
    tolerance: f64,
    /// A box that holds every point that reaches the cutoff, and the objective's bound there once cuts are in.
    bounds: Bounds<i64>,
    root_bound: Option<SafeBound>,
    /// `None` if ties are not wanted.
    pub(super) ties: Option<Ties<'a>>,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(super) fn new(
        workspace: &'a mut Workspace<'b>,
        objective: &'a [Int],
        ties: Option<Ties<'a>>,
    ) -> Result<Self> {
        (workspace.pause)()?;
        let relaxation = &mut workspace.relaxation;
        let is_whole = relaxation.is_whole(objective);
        let bounds = relaxation.bounds.clone();
        relaxation.simplex.set_objective(objective, &bounds);
        Ok(Self {
            workspace,
            objective,
            is_whole,
            cutoff: None,
            incumbent: None,
            target: f64::NEG_INFINITY,
            tolerance: 0.0,
            bounds,
            root_bound: None,
            ties,
        })
    }

    /// Sets the value to beat. That may shrink the box, and close its sides as bounds from floats need.
    pub(super) fn set_cutoff(&mut self, cutoff: Rational) -> Result<()> {
        let cutoff = if self.is_whole { cutoff.floor().into() } else { cutoff };
        let relaxation = &mut self.workspace.relaxation;
        let mut moved = Vec::new();
        let reaches_cutoff = SparseRow::of(&above(self.objective, &cutoff));
        let is_integer = |column: usize| relaxation.is_integer[column];
        self.bounds
            .tighten_by(&reaches_cutoff, Side::Lower, is_integer, |column| moved.push(column));
        if let Some(bound) = &self.root_bound {
            bound.shrink(&mut self.bounds, &relaxation.is_integer, &cutoff, |column| {
                moved.push(column)
            });
        }
        relaxation.propagate(&mut self.bounds, moved)?;
        self.cutoff = Some(cutoff);
        self.aim_floats();
        Ok(())
    }

    /// Sets the target and its tolerance, in the simplex method's units.
    fn aim_floats(&mut self) {
        let simplex = &self.workspace.relaxation.simplex;
        if let Some(cutoff) = self.cutoff.as_ref().map(|cutoff| simplex.scaled_value(cutoff)) {
            self.target = if self.is_whole { cutoff + simplex.unit() } else { cutoff };
            self.tolerance = TOLERANCE * (1.0 + cutoff.abs());
        }
    }

    /// A box whose value in floats is under this has no point of interest, not even a tie.
    fn floor(&self) -> f64 {
        let has_whole_ties = self.is_whole && self.ties.is_some();
        self.target
            - self.tolerance
            - if has_whole_ties { self.workspace.relaxation.simplex.unit() } else { 0.0 }
    }

    /// Makes a point of the problem the incumbent, if it is better.
    pub(super) fn offer(&mut self, point: Vec<Int>) -> Result<()> {
        let value = value_at(self.objective, &point);
        if self.cutoff.as_ref().is_none_or(|cutoff| value > *cutoff) {
            self.incumbent = Some(point);
            self.forget_ties();
            self.set_cutoff(value)?;
        }
        Ok(())
    }

    /// The box that holds every point as good as the incumbent.
    pub(super) fn into_bounds(self) -> Bounds<i64> {
        self.bounds
    }

    fn forget_ties(&mut self) {
        self.ties.iter_mut().for_each(|ties| *ties = Ties::new(ties.order));
    }

    /// The best point in some boxes, or the incumbent.
    pub(super) fn run(&mut self, roots: &[Patch]) -> Result<Maximum> {
        let work = WorkCounter::start();
        let short_search = SHORT_SEARCH + SHORT_PER_ENTRY * self.workspace.relaxation.entries();
        let mut open = OpenNodes::new(roots);
        while let Some(node) = open.pop() {
            (self.workspace.pause)()?;
            run::ensure_fits(open.bytes)?;
            if !self.workspace.is_hard && roots.len() == 1 && work.spent() > short_search {
                self.prepare_for_long_search()?;
                open = OpenNodes::new(roots);
                continue;
            }
            run::charge(cost::node(self.bounds.len()));
            let mut bounds = node.patch.applied_to(&self.bounds);
            match self.examine(&node, &mut bounds)? {
                Verdict::Worse => {}
                Verdict::NoBetter => {
                    self.ties
                        .iter_mut()
                        .for_each(|ties| ties.push(Patch::between(&self.bounds, &bounds)));
                }
                Verdict::Unbounded => return Ok(Maximum::Unbounded),
                Verdict::Split { column, below, is_up_first } => {
                    let [first, second] = self.children(&bounds, column, below, is_up_first);
                    open.push_children(first, second);
                }
            }
        }
        Ok(self.incumbent.take().map_or(Maximum::Infeasible, Maximum::At))
    }

    /// Adds cuts, and dives for a point.
    fn prepare_for_long_search(&mut self) -> Result<()> {
        self.workspace.is_hard = true;
        self.forget_ties();
        if self.bounds.is_empty() {
            return Ok(());
        }
        let relaxation = &mut self.workspace.relaxation;
        let first_cut = relaxation.rows.len();
        let entries = relaxation.entries();
        let gain = add_cuts(relaxation, &self.bounds, self.objective)?;
        let mut root_value = f64::INFINITY;
        if matches!(relaxation.simplex.solve(&self.bounds, f64::NEG_INFINITY)?, Status::Optimal) {
            let multipliers = relaxation.simplex.multipliers();
            self.root_bound =
                SafeBound::new(&relaxation.rows, &self.bounds, Some(self.objective), &multipliers);
            root_value = relaxation.simplex.value();
        }
        // The rows have been scaled afresh, and so have the losses.
        self.workspace.pseudocosts = Pseudocosts::new(self.bounds.len());
        self.cutoff.clone().map_or(Ok(()), |cutoff| self.set_cutoff(cutoff))?;
        let found =
            dive(&mut self.workspace.relaxation, self.bounds.clone(), self.objective, self.target)?;
        found.map_or(Ok(()), |point| self.offer(point))?;

        // Cuts that lengthen the rows by much must also close a part of the gap, if that is known.
        let relaxation = &mut self.workspace.relaxation;
        let gap = (root_value - self.target).min(LIKELY_GAP * root_value.abs())
            / relaxation.simplex.unit();
        let growth = relaxation.entries() as f64 / entries as f64 - 1.0;
        if self.cutoff.is_some()
            && gap.is_finite()
            && gain < gap * GAIN_FOR_DOUBLING * growth.min(1.0)
        {
            relaxation.truncate(first_cut);
            relaxation.simplex.set_objective(self.objective, &self.bounds);
            self.aim_floats();
        }
        Ok(())
    }

    fn children(
        &self,
        bounds: &Bounds<i64>,
        column: usize,
        below: i64,
        is_up_first: bool,
    ) -> [Node; 2] {
        let simplex = &self.workspace.relaxation.simplex;
        let estimate = simplex.value();
        let value =
            simplex.basic_columns().find(|&(basic, _)| basic == column).map(|(_, value)| value);
        let patch = Patch::between(&self.bounds, bounds);
        [is_up_first, !is_up_first].map(|is_up| {
            let end = below + i64::from(is_up);
            let mut patch = patch.clone();
            patch.push(
                column,
                if is_up {
                    Interval { lower: end, ..bounds[column] }
                } else {
                    Interval { upper: end, ..bounds[column] }
                },
            );
            let distance = value.map_or(0.5, |value| (value - end as f64).abs());
            Node { patch, estimate, branch: Some(Branch { column, is_up, distance }) }
        })
    }

    /// Tries the cheap ways first: the box alone, the bound from floats, branching as floats suggest, and last
    /// the exact method.
    fn examine(&mut self, node: &Node, bounds: &mut Bounds<i64>) -> Result<Verdict> {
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
            Status::Low | Status::Unsolved => self.solve_exactly(bounds, None),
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
        if let (Some(branch), Status::Optimal | Status::Low) = (node.branch, status) {
            pseudocosts.record(branch, node.estimate - simplex.value());
        }
        let verdict = self.judge_by_multipliers(bounds, status)?;
        if verdict.is_some() || !matches!(status, Status::Low) {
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
