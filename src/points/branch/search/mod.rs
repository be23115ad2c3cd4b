//! The search over boxes, for one objective.
//!
//! Invariant: each point that is better than the incumbent lies in an open box. A box is dropped, or shrunk, only
//! by propagation, a [`SafeBound`] or the exact simplex method, and a point becomes the incumbent only once it has been
//! checked exactly. So whatever the floats do, they can only cost time.
//!
//! Most searches are short. One that is not starts again with cuts, a dive, and more care in branching.
//! The nodes may be exponentially many, and in an unbounded set there may be no end to them.

mod examine;

use examine::Verdict;

use super::cuts::add_cuts;
use super::dive::dive;
use super::open_nodes::{MOST_BYTES, Node, OpenNodes, Patch};
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::Relaxation;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Interval, Maximum, SafeBound, Side, Status, above, value_at};
use crate::number::{Int, Rational};
use crate::points::standing::{Scoreboard, Standing};
use crate::portfolio::Pause;
use crate::run::{self, WorkCounter, cost};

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
    /// Where a search that is stopped leaves what it has.
    board: Option<&'a Scoreboard>,
    pause: Pause<'a>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(
        relaxation: Relaxation,
        board: Option<&'a Scoreboard>,
        pause: Pause<'a>,
    ) -> Self {
        Self {
            pseudocosts: Pseudocosts::new(relaxation.columns()),
            relaxation,
            is_hard: false,
            board,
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
    /// A proved bound in the box that is being examined, and whether it was proved there and not in a larger one.
    node_bound: Option<Rational>,
    is_node_bound_own: bool,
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
            node_bound: None,
            is_node_bound_own: false,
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
        let mut open = OpenNodes::new(roots, None);
        let maximum = self.explore(roots, &mut open);
        if let (Err(_), Some(board)) = (&maximum, self.workspace.board) {
            board
                .record(Standing { bound: self.proved_bound(&open), point: self.incumbent.take() });
        }
        maximum
    }

    /// By the invariant, the best point is the incumbent, or is in the current box or an open one.
    fn proved_bound(&self, open: &OpenNodes) -> Option<Rational> {
        let bounds = open.iter().map(|node| &node.bound).chain([&self.node_bound]);
        let all = bounds.map(Option::as_ref).collect::<Option<Vec<_>>>();
        let most = all.and_then(|all| all.into_iter().chain(&self.cutoff).max());
        most.map(|most| if self.is_whole { most.floor().into() } else { most.clone() })
    }

    fn note_bound(&mut self, bound: Rational) {
        self.node_bound = self.node_bound.take().into_iter().chain([bound]).min();
        self.is_node_bound_own = true;
    }

    /// Proves a bound in a box that is about to be split, if the standing needs one and none came on the way.
    /// In a short search the root's will do.
    fn bound_before_split(&mut self, bounds: &Bounds<i64>) -> Result<()> {
        let Workspace { relaxation, is_hard, board, .. } = &*self.workspace;
        let is_wanted = board.is_some_and(|board| !board.is_final()) && run::has_timeout();
        if !is_wanted || self.is_node_bound_own || !is_hard && self.node_bound.is_some() {
            return Ok(());
        }
        let multipliers = relaxation.simplex.multipliers();
        let bound =
            match SafeBound::new(&relaxation.rows, bounds, Some(self.objective), &multipliers) {
                Some(bound) => Some(bound.value()),
                None if self.node_bound.is_some() => None,
                None => {
                    let vertex =
                        relaxation.exact(bounds)?.maximise(self.objective, None)?.into_point();
                    vertex.map(|vertex| value_at(self.objective, &vertex))
                }
            };
        bound.into_iter().for_each(|bound| self.note_bound(bound));
        Ok(())
    }

    fn explore(&mut self, roots: &[Patch], open: &mut OpenNodes) -> Result<Maximum> {
        let work = WorkCounter::start();
        let short_search = SHORT_SEARCH + SHORT_PER_ENTRY * self.workspace.relaxation.entries();
        while let Some(mut node) = open.pop() {
            self.node_bound = node.bound.take();
            self.is_node_bound_own = false;
            (self.workspace.pause)()?;
            run::ensure_fits(open.bytes)?;
            if !self.workspace.is_hard && roots.len() == 1 && work.spent() > short_search {
                self.prepare_for_long_search()?;
                *open = OpenNodes::new(roots, self.proved_bound(open));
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
                    self.bound_before_split(&bounds)?;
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
            let branch = Some(Branch { column, is_up, distance });
            Node { patch, estimate, branch, bound: self.node_bound.clone() }
        })
    }
}
