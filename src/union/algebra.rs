//! Intersections and differences of unions. A union is a list of pieces in the same visible
//! variables.
//!
//! A difference subtracts one explicit piece at a time. Subtracting a piece with `m` constraints
//! gives up to `m` disjoint parts: part `i` has the points that violate constraint `i` and satisfy
//! the earlier ones. An integer search drops each empty part at once. The number of parts can grow
//! exponentially with the number of pieces that are subtracted.

use std::rc::Rc;

use super::conjunction::Conjunction;
use super::explicit::{MAX_SLICES, explicit};
use super::pieces::Pieces;
use super::sampled::Sampled;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::run;

pub(crate) fn without_empty(pieces: Vec<Conjunction>) -> Result<Vec<Conjunction>> {
    let mut kept = Pieces::default();
    pieces.into_iter().try_for_each(|piece| kept.push_unless_empty(piece).map(drop))?;
    Ok(kept.found)
}

fn have_common_point(a: &Conjunction, b: &Conjunction) -> Result<bool> {
    let both = a.clone().meeting(b, a.identity());
    both.normalised()?.map_or(Ok(false), |both| both.has_point())
}

/// The points of the `left` union whose `images` lie in the `right` one. The images are forms in
/// the columns that all the left pieces have.
pub(crate) fn meeting(
    left: &[Conjunction],
    right: &[Conjunction],
    images: &[SparseRow],
) -> Result<Vec<Conjunction>> {
    let mut pieces = Pieces::default();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        pieces.push_unless_empty(a.clone().meeting(b, images.to_vec()))?;
    }
    Ok(pieces.found)
}

/// Disjoint parts whose union is `piece` minus `removed`, which is explicit.
fn subtract(piece: Sampled, removed: &Conjunction) -> Result<Vec<Sampled>> {
    let visible = piece.piece().visible;
    let mut inside = piece.clone();
    let mut rows = inside.import_rows(removed, removed.one_sided());
    if !inside.can_satisfy_all(&rows)? {
        return Ok(vec![piece]);
    }
    // The rows without a floor go first, so that the parts that they give need no floor.
    rows.sort_by_key(|row| row.columns().last().map(|column| (column + 1).max(visible)));
    let mut parts = Vec::new();
    for row in rows {
        if let Some(part) = inside.part(row.complement())? {
            parts.push(part.without_unused_locals());
            inside.restrict(row)?;
        }
    }
    Ok(parts)
}

/// The pieces that are subtracted from others. Each is made explicit when it first meets another
/// piece, because quantifier elimination is expensive.
pub(super) struct Subtrahends<'a> {
    given: &'a [Conjunction],
    explicit: Vec<Option<Rc<[Conjunction]>>>,
}

impl<'a> Subtrahends<'a> {
    pub(super) fn new(given: &'a [Conjunction]) -> Self {
        Self { given, explicit: vec![None; given.len()] }
    }

    /// Explicit pieces whose union is the subtrahend `index`, or none if it does not meet `piece`.
    fn meeting(&mut self, index: usize, piece: &mut Sampled) -> Result<Rc<[Conjunction]>> {
        let given = &self.given[index];
        let is_met = match given.locals.is_empty() {
            true => piece.can_satisfy_all(&Vec::from_iter(given.one_sided()))?,
            false => have_common_point(piece.piece(), given)?,
        };
        if !is_met {
            return Ok(Rc::default());
        }
        if self.explicit[index].is_none() {
            let parts = explicit(given.clone(), MAX_SLICES)?.into_iter();
            self.explicit[index] =
                Some(parts.map(Conjunction::without_implied).collect::<Result<_>>()?);
        }
        Ok(self.explicit[index].clone().unwrap_or_default())
    }

    /// Visits disjoint parts whose union is `piece` minus the first `count` subtrahends, for as
    /// long as `visit` returns true. It returns whether it visited them all. The search is depth
    /// first.
    fn visit_outside(
        &mut self,
        piece: &Conjunction,
        count: usize,
        mut visit: impl FnMut(Conjunction) -> Result<bool>,
    ) -> Result<bool> {
        let Some(mut whole) = Sampled::new(piece.clone())? else {
            return Ok(true);
        };
        let mut removed = Vec::new();
        let mut unseen = 0..count;
        // Each open part comes with the number of `removed` pieces that it is known to be outside.
        let mut open = vec![(whole.clone(), 0)];
        while let Some((part, done)) = open.pop() {
            run::checkpoint()?;
            while let Some(index) = (done == removed.len()).then(|| unseen.next()).flatten() {
                removed.extend(self.meeting(index, &mut whole)?.iter().cloned());
            }
            if let Some(next) = removed.get(done) {
                open.extend(subtract(part, next)?.into_iter().rev().map(|part| (part, done + 1)));
            } else if !visit(part.into_piece())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds disjoint parts whose union is `piece` minus the first `count` subtrahends.
    pub(super) fn add_outside(
        &mut self,
        piece: &Conjunction,
        count: usize,
        parts: &mut Pieces,
    ) -> Result<()> {
        if count == 0 {
            return parts.push(piece.clone());
        }
        let add = |part: Conjunction| {
            part.normalised()?.into_iter().try_for_each(|part| parts.push(part)).map(|()| true)
        };
        self.visit_outside(piece, count, add).map(drop)
    }

    /// Whether the subtrahends have every point of a piece.
    pub(super) fn cover(&mut self, piece: &Conjunction) -> Result<bool> {
        // A piece that is one of them needs no quantifier elimination.
        Ok(self.given.contains(piece)
            || self.visit_outside(piece, self.given.len(), |_| Ok(false))?)
    }
}

pub(crate) fn difference(left: &[Conjunction], right: &[Conjunction]) -> Result<Vec<Conjunction>> {
    let mut subtrahends = Subtrahends::new(right);
    let mut parts = Pieces::default();
    left.iter().try_for_each(|piece| subtrahends.add_outside(piece, right.len(), &mut parts))?;
    parts.found.into_iter().map(Conjunction::without_implied).collect()
}

pub(crate) fn is_subset(left: &[Conjunction], right: &[Conjunction]) -> Result<bool> {
    let mut subtrahends = Subtrahends::new(right);
    left.iter().try_fold(true, |so_far, piece| Ok(so_far && subtrahends.cover(piece)?))
}
