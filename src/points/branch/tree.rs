//! The search over boxes.
//!
//! Invariant: each point that is better than the incumbent lies in an open box. A box is dropped, or
//! shrunk, only by a [`Proof`] or by the [`Exact`] program, and a point becomes the incumbent only once
//! it has been checked exactly. So whatever the floats do, they can only cost time.
//!
//! To break ties, it also keeps the boxes that may hold a point as good as the incumbent. The search for
//! the next objective starts from those. It dives into one branch, and then takes the best open box.
//! The nodes may be exponentially many, and in an unbounded set there may be no end to them.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::exact::Exact;
use super::proof::Proof;
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::{Bounds, ROW_BITS, Relaxation, as_end};
use super::simplex::{DualSimplex, Status};
use crate::error::{Error, Result};
use crate::number::{Int, Rational, vector};
use crate::points::program::{Candidates, above};
use crate::points::{Maximum, value_at};
use crate::run::{self, Pause};

/// Past this many open boxes it goes on depth first, and past this many ties it forgets them.
/// So it takes some tens of megabytes at most.
const MOST_BOXES: usize = 20_000;
/// Floats cannot tell two values apart that differ by less than this part of their size.
const DOUBT: f64 = 1e-9;

struct Node {
    bounds: Bounds,
    /// The value of its parent in floats, and the branch that made it.
    bound: f64,
    branch: Option<Branch>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

/// What is proved of a box, beside the incumbent.
enum Verdict {
    /// It has nothing of interest, or nothing more.
    Worse,
    NoBetter,
    Unbounded,
    /// It is to be split at a column: this value and less, or more. The first branch goes up or not.
    Split(usize, i64, bool),
}

pub(in crate::points) fn too_long() -> Error {
    Error::limit("the numbers are too long for branch and bound")
}

pub(in crate::points) struct Tree<'a> {
    relaxation: Relaxation,
    simplex: DualSimplex,
    pseudocosts: Pseudocosts,
    /// Each candidate is in one of these boxes, or is one of these points.
    boxes: Vec<Bounds>,
    points: Vec<Vec<Int>>,
    pause: Pause<'a>,
}

/// The state of the search for one objective.
struct Search<'a, 'b> {
    tree: &'a mut Tree<'b>,
    objective: &'a [Int],
    /// Whether the objective takes only whole values.
    is_whole: bool,
    /// The value to beat, and a point that has it.
    bar: Option<Rational>,
    incumbent: Option<Vec<Int>>,
    /// A box that holds every point that reaches the bar.
    bounds: Bounds,
    /// The boxes that may hold a point at the bar, if those are wanted.
    ties: Option<Vec<Bounds>>,
}

impl<'a> Tree<'a> {
    pub(in crate::points) fn new(relaxation: &Relaxation, pause: Pause<'a>) -> Self {
        let columns = relaxation.width() - 1;
        Self {
            relaxation: relaxation.clone(),
            simplex: DualSimplex::new(columns),
            pseudocosts: Pseudocosts::new(columns),
            boxes: vec![relaxation.bounds.clone()],
            points: Vec::new(),
            pause,
        }
    }

    /// A best point for an affine `objective`, among those where it is above `bar`.
    pub(in crate::points) fn maximise(
        mut self,
        objective: &[Int],
        bar: &Rational,
    ) -> Result<Maximum> {
        let mut search = Search::new(&mut self, objective, None)?;
        search.raise(if search.is_whole { bar.floor().into() } else { bar.clone() })?;
        search.run()
    }
}

impl Candidates for Tree<'_> {
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum> {
        let points = self.points.iter().map(Vec::as_slice).chain(known);
        let best = points.max_by_key(|point| value_at(form, point)).map(<[_]>::to_vec);
        let mut search = Search::new(self, form, Some(Vec::new()))?;
        best.map_or(Ok(()), |point| search.offer(point))?;
        let maximum = search.run()?;
        if let (Maximum::At(point), Some(ties)) = (&maximum, search.ties.take()) {
            let bounds = search.bounds;
            self.boxes = if ties.len() > MOST_BOXES { vec![bounds] } else { ties };
            let level = above(form, &value_at(form, point));
            let ceiling = Bounds::within(&vector::negated(&level), &self.relaxation.is_integer)?;
            self.relaxation.bounds.intersect(&ceiling);
            self.restrict(&level)?;
        }
        Ok(maximum)
    }

    fn restrict(&mut self, form: &[Int]) -> Result<()> {
        let relaxation = &mut self.relaxation;
        relaxation.bounds.intersect(&Bounds::within(form, &relaxation.is_integer)?);
        relaxation.push(form, false);
        self.boxes.iter_mut().for_each(|bounds| bounds.intersect(&relaxation.bounds));
        self.boxes.retain(|bounds| !bounds.is_empty());
        self.points.retain(|point| !vector::dot(form, point).is_negative());
        Ok(())
    }

    fn is_single(&self) -> Result<bool> {
        let is_point = |bounds: &Bounds| (0..bounds.0.len()).all(|column| bounds.is_fixed(column));
        Ok(self.boxes.len() + self.points.len() == 1 && self.boxes.iter().all(is_point))
    }
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(
        tree: &'a mut Tree<'b>,
        objective: &'a [Int],
        ties: Option<Vec<Bounds>>,
    ) -> Result<Self> {
        (tree.pause)()?;
        if objective.iter().any(|x| x.bits() > ROW_BITS) {
            return Err(too_long());
        }
        let (is_whole, bounds) =
            (tree.relaxation.is_whole(objective), tree.relaxation.bounds.clone());
        tree.simplex.extend(&tree.relaxation.rows)?;
        tree.simplex.set_objective(objective, &bounds);
        Ok(Self { tree, objective, is_whole, bar: None, incumbent: None, bounds, ties })
    }

    /// Sets the value to beat. That may close sides of the box, as proofs from floats need.
    fn raise(&mut self, bar: Rational) -> Result<()> {
        if !self.bounds.is_finite() {
            let mut rows = self.tree.relaxation.inequalities(&self.bounds);
            rows.push(above(self.objective, &bar));
            self.bounds.intersect(&Bounds::of(&rows, &self.tree.relaxation.is_integer)?);
        }
        self.bar = Some(bar);
        Ok(())
    }

    /// Makes a point of the program the incumbent, if it is better.
    fn offer(&mut self, point: Vec<Int>) -> Result<()> {
        let value = value_at(self.objective, &point);
        if self.bar.as_ref().is_none_or(|bar| value > *bar) {
            self.incumbent = Some(point);
            self.ties.iter_mut().for_each(Vec::clear);
            self.raise(value)?;
        }
        Ok(())
    }

    fn run(&mut self) -> Result<Maximum> {
        let start =
            |bounds: &Bounds| Node { bounds: bounds.clone(), bound: f64::INFINITY, branch: None };
        let mut stack: Vec<_> = self.tree.boxes.iter().map(start).collect();
        let mut open = BinaryHeap::new();
        while let Some(mut node) = stack.pop().or_else(|| open.pop()) {
            (self.tree.pause)()?;
            run::ensure_fits((stack.len() + open.len()) * size_of_val(&node.bounds.0[..]))?;
            run::charge(run::cost::node(node.bounds.0.len()));
            node.bounds.intersect(&self.bounds);
            match self.examine(&mut node)? {
                Verdict::Worse => {}
                Verdict::NoBetter => {
                    self.ties
                        .iter_mut()
                        .filter(|ties| ties.len() <= MOST_BOXES)
                        .for_each(|ties| ties.push(node.bounds.clone()));
                }
                Verdict::Unbounded => return Ok(Maximum::Unbounded),
                Verdict::Split(column, below, is_up) => {
                    let (bound, value) =
                        (self.tree.simplex.value(), self.tree.simplex.point()[column]);
                    let child = |is_up: bool, mut bounds: Bounds| {
                        let end = below + i64::from(is_up);
                        bounds.0[column][usize::from(!is_up)] = end;
                        let branch = Branch { column, is_up, distance: (value - end as f64).abs() };
                        Node { bounds, bound, branch: Some(branch) }
                    };
                    let second = child(!is_up, node.bounds.clone());
                    if open.len() < MOST_BOXES {
                        open.push(second)
                    } else {
                        stack.push(second)
                    }
                    stack.push(child(is_up, node.bounds));
                }
            }
        }
        Ok(self.incumbent.take().map_or(Maximum::Infeasible, Maximum::At))
    }

    /// What follows for a box from its bound's `excess` over a value.
    fn judge(&self, excess: impl Fn(&Rational) -> Ordering) -> Option<Verdict> {
        let bar = self.bar.as_ref()?;
        match excess(bar) {
            Ordering::Less => Some(Verdict::Worse),
            Ordering::Equal => Some(Verdict::NoBetter),
            _ => (self.is_whole && excess(&(bar + Rational::from(1))).is_lt())
                .then_some(Verdict::NoBetter),
        }
    }

    /// Tries the simplex method's multipliers. If they settle nothing, they may still shrink the box.
    fn prove(&self, bounds: &mut Bounds, status: Status) -> Option<Verdict> {
        let Tree { relaxation, simplex, .. } = &*self.tree;
        if let Status::Infeasible(..) = status {
            let proof = Proof::new(relaxation, bounds, None, &simplex.multipliers(status))?;
            return proof.excess_over(&0.into()).is_negative().then_some(Verdict::Worse);
        }
        let bar = self.bar.as_ref()?;
        let proof =
            Proof::new(relaxation, bounds, Some(self.objective), &simplex.multipliers(status))?;
        let verdict = self.judge(|value| proof.excess_over(value).sign());
        match (&verdict, &self.ties) {
            (Some(Verdict::Worse), _) | (Some(_), None) => {}
            (None, None) if self.is_whole => {
                proof.shrink(bounds, &relaxation.is_integer, &(bar + Rational::from(1)))
            }
            _ => proof.shrink(bounds, &relaxation.is_integer, bar),
        }
        verdict
    }

    /// The value in floats that a box must pass to be of interest, and how near to it is too near to say.
    fn cutoff(&self) -> (f64, f64) {
        let Some(bar) = self.bar.as_ref().map(Rational::to_f64) else {
            return (f64::NEG_INFINITY, 0.0);
        };
        (bar + f64::from(u8::from(self.is_whole)), DOUBT * (1.0 + bar.abs()))
    }

    fn examine(&mut self, Node { bounds, bound, branch }: &mut Node) -> Result<Verdict> {
        if bounds.is_empty() {
            return Ok(Verdict::Worse);
        }
        let most = bounds.maximum(self.objective).map(Rational::from);
        if let Some(verdict) = most.and_then(|most| self.judge(|value| most.cmp(value))) {
            return Ok(verdict);
        }
        let (cutoff, doubt) = self.cutoff();
        // A box that is given up early may be taken for a tie, so then it must be clearly under the bar.
        let early = cutoff - doubt - f64::from(u8::from(self.is_whole && self.ties.is_some()));
        let mut status = self.tree.simplex.solve(bounds, early)?;
        if let Some(branch) = branch.filter(|_| matches!(status, Status::Optimal | Status::Low)) {
            self.tree.pseudocosts.record(branch, *bound - self.tree.simplex.value());
        }
        let mut verdict = self.prove(bounds, status);
        if verdict.is_none() && matches!(status, Status::Low) {
            status = self.tree.simplex.solve(bounds, f64::NEG_INFINITY)?;
            verdict = self.prove(bounds, status);
        }
        if let Some(verdict) = verdict {
            return Ok(verdict);
        }
        let Tree { relaxation, simplex, pseudocosts, .. } = &*self.tree;
        let gap = simplex.value() - cutoff;
        if matches!(status, Status::Optimal) && gap > if self.is_whole { -doubt } else { doubt } {
            if let Some((column, value, is_up)) =
                pseudocosts.choose(simplex, &relaxation.is_integer, gap)
            {
                let ([low, high], below) = (bounds.0[column], value.floor() as i64);
                if (low..high).contains(&below)
                    && as_end(&below.into()).is_some()
                    && !simplex.is_far()
                {
                    return Ok(Verdict::Split(column, below, is_up));
                }
            } else if let Some(point) = self.rounded(bounds) {
                self.offer(point)?;
                if let Some(verdict) = self.prove(bounds, status) {
                    return Ok(verdict);
                }
            }
        }
        self.settle_exactly(bounds)
    }

    /// The simplex method's point, rounded, if that is a point of a pure program.
    fn rounded(&self, bounds: &Bounds) -> Option<Vec<Int>> {
        let Tree { relaxation, simplex, .. } = &*self.tree;
        if relaxation.is_integer.contains(&false) || simplex.is_far() {
            return None;
        }
        let inside =
            |(x, [low, high]): (f64, &[i64; 2])| Int::from((x.round() as i64).max(*low).min(*high));
        let point: Vec<_> =
            simplex.point().into_iter().zip(&bounds.0).map(inside).chain([Int::ONE]).collect();
        relaxation.rows.iter().all(|row| row.admits(&point)).then_some(point)
    }

    fn settle_exactly(&mut self, bounds: &Bounds) -> Result<Verdict> {
        let Tree { relaxation, simplex, .. } = &*self.tree;
        let mut program = Exact::new(relaxation, bounds);
        let vertex = match program.optimum(self.objective, simplex)? {
            Maximum::Infeasible => return Ok(Verdict::Worse),
            Maximum::Unbounded => return Ok(Verdict::Unbounded),
            Maximum::At(vertex) => vertex,
        };
        let (most, last) = (value_at(self.objective, &vertex), vertex.len() - 1);
        let whole = (0..last).filter(|&column| relaxation.is_integer[column]);
        let mut parts = whole.map(|column| (column, vertex[column].div_rem(&vertex[last])));
        if let Some((column, (below, _))) = parts.find(|(_, (_, rest))| !rest.is_zero()) {
            return match self.judge(|value| most.cmp(value)) {
                Some(verdict) => Ok(verdict),
                None => Ok(Verdict::Split(column, as_end(&below).ok_or_else(too_long)?, false)),
            };
        }
        let is_tie = self.ties.is_some() && self.bar.as_ref().is_none_or(|bar| most >= *bar);
        let is_only_tie = is_tie && program.is_unique()?;
        self.tree.points.extend(is_only_tie.then(|| vertex.clone()));
        self.offer(vertex)?;
        Ok(if is_tie && !is_only_tie { Verdict::NoBetter } else { Verdict::Worse })
    }
}
