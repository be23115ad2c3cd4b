//! Branch and bound for one objective after another.
//!
//! Invariant: each point that is still a candidate lies in one of some boxes, or is one of some points. A
//! search for the next objective starts from those, so breaking ties costs far less than the first search.

use super::open_nodes::MOST_NODES;
use super::relaxation::Relaxation;
use super::search::{Search, Ties, Workspace};
use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::{Bounds, Maximum, above, value_at};
use crate::number::{Int, Rational, vector};
use crate::points::ties::Candidates;
use crate::run::Pause;

pub(in crate::points) struct Tree<'a> {
    workspace: Workspace<'a>,
    candidates: Ties,
}

impl<'a> Tree<'a> {
    pub(in crate::points) fn new(relaxation: &Relaxation, pause: Pause<'a>) -> Self {
        let candidates = Ties { boxes: vec![relaxation.bounds.clone()], points: Vec::new() };
        Self { workspace: Workspace::new(relaxation.clone(), pause), candidates }
    }

    /// A best point for an affine `objective`, among those where it is above `cutoff`.
    pub(in crate::points) fn maximise(
        mut self,
        objective: &[Int],
        cutoff: &Rational,
    ) -> Result<Maximum> {
        let mut search = Search::new(&mut self.workspace, objective, None)?;
        search.set_cutoff(cutoff.clone())?;
        search.run(&self.candidates.boxes)
    }
}

impl Candidates for Tree<'_> {
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum> {
        let mut search = Search::new(&mut self.workspace, form, Some(Ties::default()))?;
        let points = self.candidates.points.iter().map(Vec::as_slice).chain(known);
        if let Some(best) = points.max_by_key(|point| value_at(form, point)) {
            search.offer(best.to_vec())?;
        }
        let maximum = search.run(&self.candidates.boxes)?;
        if let (Maximum::At(point), Some(ties)) = (&maximum, search.ties.take()) {
            // If there were too many to keep, one box holds them all.
            self.candidates.boxes =
                if ties.boxes.len() > MOST_NODES { vec![search.bounds] } else { ties.boxes };
            self.candidates.points.extend(ties.points);
            let at_least_best = above(form, &value_at(form, point));
            self.workspace.relaxation.tighten_by(&SparseRow::of(&at_least_best).negated());
            self.restrict(&at_least_best)?;
        }
        Ok(maximum)
    }

    fn restrict(&mut self, form: &[Int]) -> Result<()> {
        let relaxation = &mut self.workspace.relaxation;
        let row = SparseRow::of(form);
        relaxation.tighten_by(&row);
        relaxation.push(&row, false);
        let Ties { boxes, points } = &mut self.candidates;
        boxes.iter_mut().for_each(|bounds| bounds.intersect(&relaxation.bounds));
        boxes.retain(|bounds| !bounds.is_empty());
        points.retain(|point| !vector::dot(form, point).is_negative());
        Ok(())
    }

    fn is_single(&self) -> Result<bool> {
        let Ties { boxes, points } = &self.candidates;
        let is_point = |bounds: &Bounds<i64>| bounds.iter().all(|interval| interval.is_fixed());
        Ok(boxes.len() + points.len() == 1 && boxes.iter().all(is_point))
    }
}
