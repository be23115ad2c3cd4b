//! The search over boxes, for one objective.
//!
//! Invariant: each point that is better than the incumbent lies in an open box. A box is dropped, or shrunk,
//! only by a [`SafeBound`] or by the [`ExactProgram`], and a point becomes the incumbent only once it has been
//! checked exactly. So whatever the floats do, they can only cost time.
//!
//! The nodes may be exponentially many, and in an unbounded set there may be no end to them.

use std::cmp::Ordering;

use super::exact::ExactProgram;
use super::open_nodes::{MOST_NODES, Node, OpenNodes};
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::{ROW_BITS, Relaxation, too_long};
use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::{Bound, Bounds, DualSimplex, Maximum, SafeBound, Status, above, value_at};
use crate::number::{Int, Rational};
use crate::run::{self, Pause, cost};

/// Floats cannot tell two values apart that differ by less than this part of their size.
const TOLERANCE: f64 = 1e-9;

/// What is kept from one search to the next.
pub(super) struct Workspace<'a> {
    pub(super) relaxation: Relaxation,
    simplex: DualSimplex,
    pseudocosts: Pseudocosts,
    pause: Pause<'a>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(relaxation: Relaxation, pause: Pause<'a>) -> Self {
        let columns = relaxation.columns();
        Self {
            relaxation,
            simplex: DualSimplex::new(columns),
            pseudocosts: Pseudocosts::new(columns),
            pause,
        }
    }
}

/// Where the points that are as good as the incumbent may be.
#[derive(Default)]
pub(super) struct Ties {
    pub(super) boxes: Vec<Bounds<i64>>,
    pub(super) points: Vec<Vec<Int>>,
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
    /// A box that holds every point that reaches the cutoff.
    pub(super) bounds: Bounds<i64>,
    /// `None` if ties are not wanted.
    pub(super) ties: Option<Ties>,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(super) fn new(
        workspace: &'a mut Workspace<'b>,
        objective: &'a [Int],
        ties: Option<Ties>,
    ) -> Result<Self> {
        (workspace.pause)()?;
        if objective.iter().any(|x| x.bits() > ROW_BITS) {
            return Err(too_long());
        }
        let is_whole = workspace.relaxation.is_whole(objective);
        let bounds = workspace.relaxation.bounds.clone();
        workspace.simplex.extend(&workspace.relaxation.rows)?;
        workspace.simplex.set_objective(objective, &bounds);
        Ok(Self { workspace, objective, is_whole, cutoff: None, incumbent: None, bounds, ties })
    }

    /// Sets the value to beat. That may close sides of the box, as bounds from floats need.
    pub(super) fn set_cutoff(&mut self, cutoff: Rational) -> Result<()> {
        let cutoff = if self.is_whole { cutoff.floor().into() } else { cutoff };
        if !self.bounds.is_finite() {
            let Relaxation { rows, is_integer, .. } = &self.workspace.relaxation;
            let reaches_cutoff = SparseRow::of(&above(self.objective, &cutoff));
            let rows = rows.iter().map(|row| (&row.form, row.is_equation));
            self.bounds
                .propagate(rows.chain([(&reaches_cutoff, false)]), |column| is_integer[column])?;
        }
        self.cutoff = Some(cutoff);
        Ok(())
    }

    /// Makes a point of the problem the incumbent, if it is better.
    pub(super) fn offer(&mut self, point: Vec<Int>) -> Result<()> {
        let value = value_at(self.objective, &point);
        if self.cutoff.as_ref().is_none_or(|cutoff| value > *cutoff) {
            self.incumbent = Some(point);
            self.ties.iter_mut().for_each(|ties| ties.boxes.clear());
            self.set_cutoff(value)?;
        }
        Ok(())
    }

    /// The best point in some boxes, or the incumbent.
    pub(super) fn run(&mut self, roots: &[Bounds<i64>]) -> Result<Maximum> {
        let mut open = OpenNodes::new(roots);
        while let Some(mut node) = open.pop() {
            (self.workspace.pause)()?;
            run::ensure_fits(open.len() * size_of_val(&node.bounds[..]))?;
            run::charge(cost::node(node.bounds.len()));
            node.bounds.intersect(&self.bounds);
            match self.examine(&mut node)? {
                Verdict::Worse => {}
                Verdict::NoBetter => self.keep_as_tie(node.bounds),
                Verdict::Unbounded => return Ok(Maximum::Unbounded),
                Verdict::Split { column, below, is_up_first } => {
                    let second = self.child(node.bounds.clone(), column, below, !is_up_first);
                    open.push_children(self.child(node.bounds, column, below, is_up_first), second);
                }
            }
        }
        Ok(self.incumbent.take().map_or(Maximum::Infeasible, Maximum::At))
    }

    fn keep_as_tie(&mut self, bounds: Bounds<i64>) {
        if let Some(ties) = self.ties.as_mut().filter(|ties| ties.boxes.len() <= MOST_NODES) {
            ties.boxes.push(bounds);
        }
    }

    fn child(&self, mut bounds: Bounds<i64>, column: usize, below: i64, is_up: bool) -> Node {
        let simplex = &self.workspace.simplex;
        let end = below + i64::from(is_up);
        if is_up {
            bounds[column].lower = end;
        } else {
            bounds[column].upper = end;
        }
        let distance = (simplex.point()[column] - end as f64).abs();
        Node { bounds, estimate: simplex.value(), branch: Some(Branch { column, is_up, distance }) }
    }

    /// Tries the cheap ways first: the box alone, the bound from floats, branching as floats suggest, and last
    /// the exact program.
    fn examine(&mut self, node: &mut Node) -> Result<Verdict> {
        if let Some(verdict) = self.judge_by_box(&node.bounds) {
            return Ok(verdict);
        }
        let (status, verdict) = self.solve_in_floats(node)?;
        if let Some(verdict) = verdict {
            return Ok(verdict);
        }
        if matches!(status, Status::Optimal)
            && let Some(verdict) = self.follow_floats(&mut node.bounds)?
        {
            return Ok(verdict);
        }
        self.solve_exactly(&node.bounds)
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

    fn judge_by_box(&self, bounds: &Bounds<i64>) -> Option<Verdict> {
        if bounds.is_empty() {
            return Some(Verdict::Worse);
        }
        let most = Rational::from(bounds.maximum(self.objective)?);
        self.judge(|value| most.cmp(value))
    }

    /// Tries the simplex method's multipliers. If they settle nothing, they may still shrink the box.
    fn judge_by_multipliers(&self, bounds: &mut Bounds<i64>, status: Status) -> Option<Verdict> {
        let Workspace { relaxation, simplex, .. } = &*self.workspace;
        let bound_on = |objective| {
            SafeBound::new(&relaxation.rows, bounds, objective, &simplex.multipliers(status))
        };
        if let Status::Infeasible(..) = status {
            return bound_on(None)?.excess_over(&0.into()).is_negative().then_some(Verdict::Worse);
        }
        let cutoff = self.cutoff.as_ref()?;
        let bound = bound_on(Some(self.objective))?;
        let verdict = self.judge(|value| bound.excess_over(value).sign());
        let least_of_interest = match (&verdict, &self.ties) {
            (Some(Verdict::Worse), _) | (Some(_), None) => return verdict,
            (None, None) if self.is_whole => cutoff + Rational::from(1),
            _ => cutoff.clone(),
        };
        bound.shrink(bounds, &relaxation.is_integer, &least_of_interest);
        verdict
    }

    /// The value in floats that a box must pass to hold a better point, and how near to it is too near to say.
    fn target(&self) -> (f64, f64) {
        let Some(cutoff) = self.cutoff.as_ref().map(Rational::to_f64) else {
            return (f64::NEG_INFINITY, 0.0);
        };
        (if self.is_whole { cutoff + 1.0 } else { cutoff }, TOLERANCE * (1.0 + cutoff.abs()))
    }

    fn solve_in_floats(&mut self, node: &mut Node) -> Result<(Status, Option<Verdict>)> {
        let (target, tolerance) = self.target();
        // A box that is given up early may be taken for a tie, so then it must be clearly under the cutoff.
        let margin = if self.is_whole && self.ties.is_some() { 1.0 + tolerance } else { tolerance };
        let Workspace { simplex, pseudocosts, .. } = &mut *self.workspace;
        let status = simplex.solve(&node.bounds, target - margin)?;
        if let (Some(branch), Status::Optimal | Status::Low) = (node.branch, status) {
            pseudocosts.record(branch, node.estimate - simplex.value());
        }
        let verdict = self.judge_by_multipliers(&mut node.bounds, status);
        if verdict.is_some() || !matches!(status, Status::Low) {
            return Ok((status, verdict));
        }
        // It stopped too early for a proof.
        let status = self.workspace.simplex.solve(&node.bounds, f64::NEG_INFINITY)?;
        Ok((status, self.judge_by_multipliers(&mut node.bounds, status)))
    }

    /// Branches at the floats' optimum, or takes that as a point. `None` if neither settles the box.
    fn follow_floats(&mut self, bounds: &mut Bounds<i64>) -> Result<Option<Verdict>> {
        let Workspace { relaxation, simplex, pseudocosts, .. } = &*self.workspace;
        let (target, tolerance) = self.target();
        let gap = simplex.value() - target;
        let may_be_better = gap > if self.is_whole { -tolerance } else { tolerance };
        if !may_be_better || simplex.is_far() {
            return Ok(None);
        }
        if let Some((column, value, is_up_first)) =
            pseudocosts.choose(simplex, &relaxation.is_integer, gap)
        {
            let below = i64::of(&(value.floor() as i64).into());
            let inside =
                below.filter(|below| (bounds[column].lower..bounds[column].upper).contains(below));
            return Ok(inside.map(|below| Verdict::Split { column, below, is_up_first }));
        }
        let Some(point) = self.rounded(bounds) else {
            return Ok(None);
        };
        self.offer(point)?;
        Ok(self.judge_by_multipliers(bounds, Status::Optimal))
    }

    /// The simplex method's point, rounded, if that is a point of a pure problem.
    fn rounded(&self, bounds: &Bounds<i64>) -> Option<Vec<Int>> {
        let Workspace { relaxation, simplex, .. } = &*self.workspace;
        if relaxation.is_integer.contains(&false) {
            return None;
        }
        let pairs = simplex.point().into_iter().zip(bounds.iter());
        let inside =
            pairs.map(|(x, range)| Int::from((x.round() as i64).max(range.lower).min(range.upper)));
        let point: Vec<_> = inside.chain([Int::ONE]).collect();
        relaxation.rows.iter().all(|row| row.admits(&point)).then_some(point)
    }

    fn solve_exactly(&mut self, bounds: &Bounds<i64>) -> Result<Verdict> {
        let Workspace { relaxation, simplex, .. } = &*self.workspace;
        let mut program = ExactProgram::new(relaxation, bounds);
        let vertex = match program.optimum(self.objective, simplex)? {
            Maximum::Infeasible => return Ok(Verdict::Worse),
            Maximum::Unbounded => return Ok(Verdict::Unbounded),
            Maximum::At(vertex) => vertex,
        };
        let most = value_at(self.objective, &vertex);
        if let Some((column, below)) = first_fractional(&vertex, &relaxation.is_integer) {
            if let Some(verdict) = self.judge(|value| most.cmp(value)) {
                return Ok(verdict);
            }
            let below = i64::of(&below).ok_or_else(too_long)?;
            return Ok(Verdict::Split { column, below, is_up_first: false });
        }
        // The vertex is the box's best point. If others may tie with it, the box is kept.
        let mut verdict = Verdict::Worse;
        if let Some(ties) = &mut self.ties
            && self.cutoff.as_ref().is_none_or(|cutoff| most >= *cutoff)
        {
            match program.is_unique()? {
                true => ties.points.push(vertex.clone()),
                false => verdict = Verdict::NoBetter,
            }
        }
        self.offer(vertex)?;
        Ok(verdict)
    }
}

/// The first integer variable that is not whole at a homogeneous point, and the integer under it.
fn first_fractional(point: &[Int], is_integer: &[bool]) -> Option<(usize, Int)> {
    (0..is_integer.len()).filter(|&column| is_integer[column]).find_map(|column| {
        let (below, rest) = point[column].div_rem(&point[is_integer.len()]);
        (!rest.is_zero()).then_some((column, below))
    })
}
