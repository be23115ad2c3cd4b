//! The branch-and-bound search for one objective.
//!
//! Invariant: each point that is better than the incumbent lies in an open node. A node is pruned
//! or shrunk only by propagation, a [`SafeBound`] or the exact simplex method, and a point becomes
//! the incumbent only once it has been checked exactly. So whatever the floats do, they can only
//! cost time.
//!
//! Most searches are short. A search that is not starts again with cuts, a dive and strong
//! branching. The nodes may be exponentially many, and in an unbounded set the search may never
//! end.

mod examine;

use examine::NodeOutcome;

use super::cuts::add_cuts;
use super::dive::dive;
use super::open_nodes::{MAX_OPEN_BYTES, Node, OpenNodes, Patch};
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::Relaxation;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Interval, Maximum, SafeBound, Side, Status, above, value_at};
use crate::number::{Int, Rational};
use crate::optimise::incumbent::{Incumbent, IncumbentRecord};
use crate::portfolio::Pause;
use crate::run::{self, WorkCounter, cost};

/// Floats cannot tell apart two values that differ by less than this part of their size.
pub(crate) const TOLERANCE: f64 = 1e-9;
/// One over a relative difference that floats see clearly.
const RECIPROCAL_MARGIN: i64 = 1 << 20;
/// A search starts again once it has done this much work, which is about what a few rounds of cuts
/// take on a small problem.
const SHORT_SEARCH: usize = 3_000_000;
/// It gets this much more work for each coefficient, which is what those rounds take on a larger
/// problem.
const SHORT_PER_ENTRY: usize = 2_000;

/// A search for a good point ends once it has one, and has done this much work for each
/// coefficient. That is some dozens of nodes.
const GOOD_PER_ENTRY: usize = 300;

/// Which point a search must find, among those above its cutoff.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Best,
    /// The best that a short search finds, or else the first.
    Good,
    /// The first that it finds.
    Any,
}

/// What is kept from one search to the next.
pub(super) struct Workspace<'a> {
    pub(super) relaxation: Relaxation,
    pseudocosts: Pseudocosts,
    /// Whether a search has been long, so that strong branching pays.
    is_hard: bool,
    /// Where an interrupted search records what it has found.
    record_to: Option<&'a IncumbentRecord>,
    pause: Pause<'a>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(
        relaxation: Relaxation,
        record_to: Option<&'a IncumbentRecord>,
        pause: Pause<'a>,
    ) -> Self {
        Self {
            pseudocosts: Pseudocosts::new(relaxation.columns()),
            relaxation,
            is_hard: false,
            record_to,
            pause,
        }
    }
}

/// Where the points that tie with the incumbent may be.
pub(super) struct Ties<'a> {
    /// Boxes that may contain ties. It is `None` once they are too many to keep.
    pub(super) boxes: Option<Vec<Patch>>,
    bytes: usize,
    /// Points that tie. Each stands for a box, in which it is the first in the `order`.
    pub(super) points: Vec<Vec<Int>>,
    order: Option<&'a [SparseRow]>,
}

impl<'a> Ties<'a> {
    pub(super) fn new(order: Option<&'a [SparseRow]>) -> Self {
        Self { boxes: Some(Vec::new()), bytes: 0, points: Vec::new(), order }
    }

    fn push(&mut self, patch: Patch) {
        self.bytes += patch.bytes();
        self.boxes.take_if(|_| self.bytes > MAX_OPEN_BYTES);
        self.boxes.iter_mut().for_each(|boxes| boxes.push(patch.clone()));
    }
}

pub(super) struct Search<'a, 'b> {
    workspace: &'a mut Workspace<'b>,
    objective: &'a [Int],
    pub(super) goal: Goal,
    /// Whether the objective takes only integer values.
    is_integral: bool,
    /// The value to beat, and a point that has it.
    cutoff: Option<Rational>,
    incumbent: Option<Vec<Int>>,
    /// The value in floats that a node must exceed to contain a better point, and the margin within
    /// which floats cannot tell.
    target: f64,
    tolerance: f64,
    /// Bounds that hold for every point that reaches the cutoff, and the safe bound of the root
    /// after the cuts.
    bounds: Bounds<i64>,
    root_bound: Option<SafeBound>,
    /// A proved bound for the node that is being examined, and whether it was proved there and not
    /// in an ancestor.
    node_bound: Option<Rational>,
    is_node_bound_own: bool,
    /// This is `None` if ties are not wanted.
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
        let is_integral = relaxation.is_integral(objective);
        let bounds = relaxation.bounds.clone();
        relaxation.simplex.set_objective(objective, &bounds);
        Ok(Self {
            workspace,
            objective,
            goal: Goal::Best,
            is_integral,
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

    /// Sets the value to beat. That may tighten the bounds, and make them finite, as safe bounds
    /// need.
    pub(super) fn set_cutoff(&mut self, cutoff: Rational) -> Result<()> {
        let cutoff = if self.is_integral { cutoff.floor().into() } else { cutoff };
        let relaxation = &mut self.workspace.relaxation;
        let mut moved = Vec::new();
        let reaches_cutoff = SparseRow::of(&above(self.objective, &cutoff));
        let is_integer = |column: usize| relaxation.is_integer[column];
        self.bounds
            .tighten_by(&reaches_cutoff, Side::Lower, is_integer, |bound| moved.push(bound.column));
        if let Some(bound) = &self.root_bound {
            bound.shrink(&mut self.bounds, &relaxation.is_integer, &cutoff, |bound| {
                moved.push(bound.column)
            });
        }
        relaxation.propagate(&mut self.bounds, moved)?;
        self.cutoff = Some(cutoff);
        self.set_float_target();
        Ok(())
    }

    /// Sets the value to beat just under a `value` that is to be reached.
    pub(super) fn set_cutoff_under(&mut self, value: Rational) -> Result<()> {
        let margin = (value.abs() + Rational::from(1)) / Rational::from(RECIPROCAL_MARGIN);
        self.set_cutoff(value - if self.is_integral { 1.into() } else { margin })
    }

    /// Sets the target and its tolerance, in the simplex method's units.
    fn set_float_target(&mut self) {
        let simplex = &self.workspace.relaxation.simplex;
        if let Some(cutoff) = self.cutoff.as_ref().map(|cutoff| simplex.scaled_value(cutoff)) {
            self.target = if self.is_integral { cutoff + simplex.unit() } else { cutoff };
            self.tolerance = TOLERANCE * (1.0 + cutoff.abs());
        }
    }

    /// A node whose value in floats is under this has no point of interest, not even a tie.
    fn float_cutoff(&self) -> f64 {
        let has_integral_ties = self.is_integral && self.ties.is_some();
        self.target
            - self.tolerance
            - if has_integral_ties { self.workspace.relaxation.simplex.unit() } else { 0.0 }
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

    /// The best point in the `roots`, or the incumbent if they have no better one.
    pub(super) fn run(&mut self, roots: &[Patch]) -> Result<Maximum> {
        let mut open = OpenNodes::new(roots, None);
        let maximum = self.explore(roots, &mut open);
        if let (Err(_), Some(record_to)) = (&maximum, self.workspace.record_to) {
            record_to.record(Incumbent {
                bound: self.proved_bound(&open),
                point: self.incumbent.take(),
            });
        }
        maximum
    }

    /// A bound on every point. By the invariant, the best point is the incumbent, or is in the
    /// current node or an open one.
    fn proved_bound(&self, open: &OpenNodes) -> Option<Rational> {
        let bounds = open.iter().map(|node| &node.bound).chain([&self.node_bound]);
        let all = bounds.map(Option::as_ref).collect::<Option<Vec<_>>>();
        let most = all.and_then(|all| all.into_iter().chain(&self.cutoff).max());
        most.map(|most| if self.is_integral { most.floor().into() } else { most.clone() })
    }

    fn note_bound(&mut self, bound: Rational) {
        self.node_bound = self.node_bound.take().into_iter().chain([bound]).min();
        self.is_node_bound_own = true;
    }

    /// Proves a bound for a node that is about to be split, if a timeout may need one and none was
    /// proved on the way. In a short search the root's bound is enough.
    fn bound_before_split(&mut self, bounds: &Bounds<i64>) -> Result<()> {
        let Workspace { relaxation, is_hard, record_to, .. } = &*self.workspace;
        let is_wanted =
            record_to.is_some_and(|record_to| !record_to.is_final()) && run::has_timeout();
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

    /// The main loop, which examines open nodes until none is left.
    fn explore(&mut self, roots: &[Patch], open: &mut OpenNodes) -> Result<Maximum> {
        let work = WorkCounter::start();
        let entries = self.workspace.relaxation.entries();
        let short_search = SHORT_SEARCH + SHORT_PER_ENTRY * entries;
        while let Some(mut node) = open.pop() {
            let is_content = match self.goal {
                Goal::Best => false,
                Goal::Good => work.spent() > GOOD_PER_ENTRY * entries,
                Goal::Any => true,
            };
            if is_content && self.incumbent.is_some() {
                break;
            }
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
                NodeOutcome::Worse => {}
                NodeOutcome::NoBetter => {
                    self.ties
                        .iter_mut()
                        .for_each(|ties| ties.push(Patch::between(&self.bounds, &bounds)));
                }
                NodeOutcome::Unbounded => return Ok(Maximum::Unbounded),
                NodeOutcome::Split { column, below, is_up_first } => {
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
        add_cuts(relaxation, &self.bounds, self.objective, |_, _| Ok(()))?;
        if matches!(relaxation.simplex.solve(&self.bounds, f64::NEG_INFINITY)?, Status::Optimal) {
            let multipliers = relaxation.simplex.multipliers();
            self.root_bound =
                SafeBound::new(&relaxation.rows, &self.bounds, Some(self.objective), &multipliers);
        }
        // The rows have been scaled again, so the pseudocosts no longer apply.
        self.workspace.pseudocosts = Pseudocosts::new(self.bounds.len());
        self.cutoff.clone().map_or(Ok(()), |cutoff| self.set_cutoff(cutoff))?;
        let found =
            dive(&mut self.workspace.relaxation, self.bounds.clone(), self.objective, self.target)?;
        found.map_or(Ok(()), |point| self.offer(point))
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
