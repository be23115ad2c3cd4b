//! Branch and bound for one objective after another, which is how ties are broken.
//!
//! Invariant: the best of the remaining candidates lies in one of the stored boxes, or is one of
//! the stored points. The search for the next objective starts from those, so breaking ties mostly
//! costs far less than the first search. Once it has cost as much, the optimal points are many and
//! hard to find. The later searches then go [step by step](Tree::step_along), guided by the first
//! objective.

use super::open_nodes::Patch;
use super::relaxation::{Relaxation, too_long};
use super::search::{Goal, Search, Ties, Workspace};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Maximum, Side, above, value_at};
use crate::number::{Int, Rational, vector};
use crate::optimise::incumbent::IncumbentRecord;
use crate::optimise::ties::Candidates;
use crate::portfolio::Pause;
use crate::run::{self, WorkCounter, cost};

/// A variable is moved step by step if it is at most this far from its bound. Each step is a
/// search.
const MAX_STEPS: i64 = 3;

pub(crate) struct Tree<'a> {
    workspace: Workspace<'a>,
    /// The first objective, unless it is constant.
    objective: Option<&'a [Int]>,
    /// The work of all the searches, and that of the first once it is done.
    work: WorkCounter,
    first_work: Option<usize>,
    boxes: Vec<Patch>,
    points: Vec<Vec<Int>>,
    /// The order among tied points, if a box may be replaced by its first point.
    order: Option<&'a [SparseRow]>,
    /// Whether a box has been so replaced, and whether a form of the order then turned out to be
    /// unbounded.
    has_replaced: bool,
    must_restart: bool,
}

impl<'a> Tree<'a> {
    fn new(
        relaxation: &Relaxation,
        objective: &'a [Int],
        order: Option<&'a [SparseRow]>,
        record_to: &'a IncumbentRecord,
        pause: Pause<'a>,
    ) -> Self {
        let workspace = Workspace::new(relaxation.clone(), Some(record_to), pause);
        Self {
            workspace,
            objective: vector::terms(objective).next().map(|_| objective),
            work: WorkCounter::start(),
            first_work: None,
            boxes: vec![Patch::default()],
            points: Vec::new(),
            order,
            has_replaced: false,
            must_restart: false,
        }
    }

    /// A point at which an affine `objective` is above `cutoff`.
    pub(crate) fn search(
        relaxation: &Relaxation,
        objective: &[Int],
        cutoff: Option<&Rational>,
        goal: Goal,
        pause: Pause<'_>,
    ) -> Result<Maximum> {
        let mut workspace = Workspace::new(relaxation.clone(), None, pause);
        let mut search = Search::new(&mut workspace, objective, None)?;
        search.goal = goal;
        cutoff.map_or(Ok(()), |cutoff| search.set_cutoff(cutoff.clone()))?;
        search.run(&[Patch::default()])
    }

    /// See [`Candidates::canonical_optimum`].
    pub(crate) fn first_optimum(
        relaxation: &Relaxation,
        objective: &[Int],
        order: &[SparseRow],
        record_to: &IncumbentRecord,
        pause: Pause<'_>,
    ) -> Result<Maximum> {
        let mut tree = Tree::new(relaxation, objective, Some(order), record_to, pause);
        let found = tree.canonical_optimum(objective, order, record_to);
        if !tree.must_restart {
            return found;
        }
        // A form with no least value changes the order, so a box's first point may not have been
        // its best. Start again without that shortcut.
        Tree::new(relaxation, objective, None, record_to, pause)
            .canonical_optimum(objective, order, record_to)
    }

    /// For a `form` that is one integer variable or its negative, and that a known point brings
    /// within a few steps of its bound: that variable, and whether it should rise.
    fn as_few_steps(&self, form: &[Int], known: &[Int]) -> Option<(usize, bool)> {
        let relaxation = &self.workspace.relaxation;
        let mut terms = vector::terms(form);
        let (column, x) = terms.next().filter(|_| terms.next().is_none())?;
        let gap = Rational::from(relaxation.bounds.maximum(form)?) - value_at(form, known);
        let is_near = gap <= (x.abs() * Int::from(MAX_STEPS)).into();
        (relaxation.is_integer[column] && is_near).then_some((column, x.is_positive()))
    }

    /// The candidate at which one variable is largest or least, starting from a `known` one.
    ///
    /// Each search asks for any candidate that is a step better, and is guided by the first
    /// `objective`. As an objective, the variable itself would not show which branch leads to the
    /// optimal points.
    fn step_along(
        &mut self,
        (column, should_rise): (usize, bool),
        objective: &[Int],
        mut known: Vec<Int>,
    ) -> Result<Vec<Int>> {
        loop {
            let value = known[column].div_floor(&known[known.len() - 1]);
            let (side, step) =
                if should_rise { (Side::Lower, Int::ONE) } else { (Side::Upper, -Int::ONE) };
            let mut better = self.workspace.relaxation.bounds[column];
            if !better.tighten(side, &(value + step)) {
                return Err(too_long());
            }
            let mut boxes = self.boxes.clone();
            boxes.iter_mut().for_each(|patch| patch.push(column, better));
            let mut search = Search::new(&mut self.workspace, objective, None)?;
            search.goal = Goal::Any;
            search.set_cutoff_under(value_at(objective, &known))?;
            match search.run(&boxes)? {
                Maximum::At(point) => known = point,
                _ => return Ok(known),
            }
        }
    }

    /// The best point in the boxes, or `known`. The boxes and points that tie with it are kept.
    fn search_boxes(&mut self, form: &[Int], known: Option<Vec<Int>>) -> Result<Maximum> {
        // An empty order means that any optimal point will do, so no ties are kept.
        let has_ties = self.order.is_none_or(|order| !order.is_empty());
        let mut search =
            Search::new(&mut self.workspace, form, has_ties.then(|| Ties::new(self.order)))?;
        known.map_or(Ok(()), |point| search.offer(point))?;
        let maximum = search.run(&self.boxes)?;
        if let (Maximum::At(_), Some(ties)) = (&maximum, search.ties.take()) {
            let Ties { boxes, points, .. } = ties;
            self.workspace.relaxation.bounds = search.into_bounds();
            self.has_replaced |= !points.is_empty();
            self.points.extend(points);
            // If there were too many boxes to keep, one box contains them all.
            self.boxes = boxes.unwrap_or_else(|| vec![Patch::default()]);
        }
        self.must_restart |= self.has_replaced && matches!(maximum, Maximum::Unbounded);
        Ok(maximum)
    }
}

impl Candidates for Tree<'_> {
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum> {
        run::spend(cost::scan(form.len() * (2 + self.points.len())))?;
        let points = self.points.iter().map(Vec::as_slice).chain(known);
        let best = points.max_by_key(|point| value_at(form, point)).map(<[_]>::to_vec);
        let most = self.workspace.relaxation.bounds.maximum(form).map(Rational::from);
        let are_ties_hard = self.first_work.is_some_and(|first| self.work.spent() / 2 > first);
        let maximum = match best {
            Some(best) if self.boxes.is_empty() || most == Some(value_at(form, &best)) => {
                Maximum::At(best)
            }
            Some(best) => {
                match (self.objective.filter(|_| are_ties_hard), self.as_few_steps(form, &best)) {
                    (Some(objective), Some(variable)) => {
                        Maximum::At(self.step_along(variable, objective, best)?)
                    }
                    _ => self.search_boxes(form, Some(best))?,
                }
            }
            None => self.search_boxes(form, None)?,
        };
        self.first_work.get_or_insert(self.work.spent());
        if let Maximum::At(point) = &maximum {
            let at_least_best = above(form, &value_at(form, point));
            self.workspace.relaxation.tighten_by(&SparseRow::of(&at_least_best), Side::Upper);
            self.restrict(&at_least_best)?;
            // The incumbent's box may have been replaced by a point that comes before it.
            return Ok(Maximum::At(self.points.first().unwrap_or(point).clone()));
        }
        Ok(maximum)
    }

    fn restrict(&mut self, form: &[Int]) -> Result<()> {
        self.points.retain(|point| !vector::dot(form, point).is_negative());
        if !self.boxes.is_empty() {
            let row = SparseRow::of(form);
            self.workspace.relaxation.tighten_by(&row, Side::Lower);
            self.workspace.relaxation.add_inequalities(&[row]);
        }
        Ok(())
    }

    fn is_single(&self) -> Result<bool> {
        let bounds = &self.workspace.relaxation.bounds;
        let is_point =
            |patch: &Patch| patch.applied_to(bounds).iter().all(|interval| interval.is_fixed());
        Ok(self.boxes.len() + self.points.len() == 1 && self.boxes.iter().all(is_point))
    }
}
