//! Branch and bound for one objective after another, which is how ties are broken.
//!
//! Invariant: the best of the remaining candidates lies in one of the stored boxes, or is one of
//! the stored points. The search for the next objective starts from those, so breaking ties costs
//! far less than the first search.

use super::open_nodes::Patch;
use super::relaxation::Relaxation;
use super::search::{Search, Ties, Workspace};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Maximum, Side, above, value_at};
use crate::number::{Int, Rational, vector};
use crate::optimise::incumbent::IncumbentRecord;
use crate::optimise::ties::Candidates;
use crate::portfolio::Pause;
use crate::run::{self, cost};

pub(crate) struct Tree<'a> {
    workspace: Workspace<'a>,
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
        order: Option<&'a [SparseRow]>,
        record_to: &'a IncumbentRecord,
        pause: Pause<'a>,
    ) -> Self {
        let workspace = Workspace::new(relaxation.clone(), Some(record_to), pause);
        Self {
            workspace,
            boxes: vec![Patch::default()],
            points: Vec::new(),
            order,
            has_replaced: false,
            must_restart: false,
        }
    }

    /// A best point for an affine `objective`, among those where it is above `cutoff`.
    pub(crate) fn maximise(
        relaxation: &Relaxation,
        objective: &[Int],
        cutoff: Option<&Rational>,
        pause: Pause<'_>,
    ) -> Result<Maximum> {
        let mut workspace = Workspace::new(relaxation.clone(), None, pause);
        let mut search = Search::new(&mut workspace, objective, None)?;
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
        let mut tree = Tree::new(relaxation, Some(order), record_to, pause);
        let found = tree.canonical_optimum(objective, order, record_to);
        if !tree.must_restart {
            return found;
        }
        // A form with no least value changes the order, so a box's first point may not have been
        // its best. Start again without that shortcut.
        Tree::new(relaxation, None, record_to, pause).canonical_optimum(objective, order, record_to)
    }

    /// The best point in the boxes, or `known`. The boxes and points that tie with it are kept.
    fn search(&mut self, form: &[Int], known: Option<Vec<Int>>) -> Result<Maximum> {
        let mut search = Search::new(&mut self.workspace, form, Some(Ties::new(self.order)))?;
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
        let maximum = match best {
            Some(best) if self.boxes.is_empty() || most == Some(value_at(form, &best)) => {
                Maximum::At(best)
            }
            best => self.search(form, best)?,
        };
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
