//! Intersections and differences of unions, which are lists of pieces in the same visible variables.
//!
//! A difference takes each explicit piece away in turn. That makes a part for each of its constraints: the points
//! that break this one, and none before it. An integer search drops the empty parts at once.

use super::conjunction::Conjunction;
use super::explicit::{FEW_VALUES, explicit};
use super::pieces::Pieces;
use crate::error::Result;
use crate::linalg::SparseRow;

pub(crate) fn without_empty(pieces: Vec<Conjunction>) -> Result<Vec<Conjunction>> {
    let mut kept = Pieces::default();
    pieces.into_iter().try_for_each(|piece| kept.push_unless_empty(piece).map(drop))?;
    Ok(kept.found)
}

fn common(a: &Conjunction, b: &Conjunction) -> Conjunction {
    a.clone().meeting(b, a.identity())
}

fn meet(a: &Conjunction, b: &Conjunction) -> Result<bool> {
    common(a, b).normalised()?.map_or(Ok(false), |both| both.has_point())
}

pub(crate) fn intersection(
    left: &[Conjunction],
    right: &[Conjunction],
) -> Result<Vec<Conjunction>> {
    let mut pieces = Pieces::default();
    for a in left {
        right.iter().try_for_each(|b| pieces.push_unless_empty(common(a, b)).map(drop))?;
    }
    Ok(pieces.found)
}

/// Adds disjoint parts that make up the points of `piece` outside the explicit `hole`.
fn subtract(mut piece: Conjunction, hole: &Conjunction, parts: &mut Pieces) -> Result<()> {
    if !meet(&piece, hole)? {
        return parts.push(piece);
    }
    let [mut rows, equations] = piece.import(hole, piece.identity());
    rows.extend(equations.into_iter().flat_map(|row| [row.negated(), row]));
    // The rows with no floor go first, so that their parts need none.
    rows.sort_by_key(|row: &SparseRow| {
        row.columns().last().map(|column| (column + 1).max(piece.visible))
    });
    for row in rows {
        if parts.push_unless_empty(piece.with(row.complement()))? {
            piece.inequalities.push(row);
        }
    }
    Ok(())
}

/// Pieces that are taken away from others. Each is made explicit when it first meets one.
pub(super) struct Holes<'a> {
    given: &'a [Conjunction],
    explicit: Vec<Option<Vec<Conjunction>>>,
}

impl<'a> Holes<'a> {
    pub(super) fn new(given: &'a [Conjunction]) -> Self {
        Self { given, explicit: vec![None; given.len()] }
    }

    /// Disjoint parts that make up the points of a piece outside the first `count` holes.
    pub(super) fn outside(
        &mut self,
        piece: &Conjunction,
        count: usize,
    ) -> Result<Vec<Conjunction>> {
        let mut left = vec![piece.clone()];
        for (given, known) in self.given.iter().zip(&mut self.explicit).take(count) {
            if left.is_empty() || !meet(piece, given)? {
                continue;
            }
            let holes = match known {
                Some(holes) => holes,
                None => {
                    let holes = explicit(given.clone(), FEW_VALUES)?
                        .into_iter()
                        .map(Conjunction::without_implied);
                    known.insert(holes.collect::<Result<_>>()?)
                }
            };
            for hole in &*holes {
                let mut parts = Pieces::default();
                left.into_iter().try_for_each(|piece| subtract(piece, hole, &mut parts))?;
                left = parts.found;
            }
        }
        Ok(left)
    }
}

pub(crate) fn difference(left: &[Conjunction], right: &[Conjunction]) -> Result<Vec<Conjunction>> {
    let mut holes = Holes::new(right);
    let mut pieces = Pieces::default();
    for piece in without_empty(left.to_vec())? {
        for part in holes.outside(&piece, right.len())? {
            pieces.push(part.without_implied()?)?;
        }
    }
    Ok(pieces.found)
}

pub(crate) fn is_subset(left: &[Conjunction], right: &[Conjunction]) -> Result<bool> {
    let mut holes = Holes::new(right);
    // A piece that is written in both needs no elimination.
    for piece in left.iter().filter(|piece| !right.contains(piece)) {
        if piece.has_point()? && !holes.outside(piece, right.len())?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
