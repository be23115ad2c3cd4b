//! Intersections and differences of unions. A union is a list of pieces in the same visible
//! variables.
//!
//! A difference subtracts one explicit piece at a time. Subtracting a piece with `m` constraints
//! gives up to `m` disjoint parts: part `i` has the points that violate constraint `i` and satisfy
//! the earlier ones. An integer search drops each empty part at once. The number of parts can grow
//! exponentially with the number of pieces that are subtracted.

use super::conjunction::Conjunction;
use super::explicit::{MAX_SLICES, explicit};
use super::pieces::Pieces;
use crate::error::Result;
use crate::linalg::SparseRow;

pub(crate) fn without_empty(pieces: Vec<Conjunction>) -> Result<Vec<Conjunction>> {
    let mut kept = Pieces::default();
    pieces.into_iter().try_for_each(|piece| kept.push_unless_empty(piece).map(drop))?;
    Ok(kept.found)
}

fn intersect(a: &Conjunction, b: &Conjunction) -> Conjunction {
    a.clone().meeting(b, a.identity())
}

fn have_common_point(a: &Conjunction, b: &Conjunction) -> Result<bool> {
    intersect(a, b).normalised()?.map_or(Ok(false), |both| both.has_point())
}

pub(crate) fn intersection(
    left: &[Conjunction],
    right: &[Conjunction],
) -> Result<Vec<Conjunction>> {
    let mut pieces = Pieces::default();
    for a in left {
        right.iter().try_for_each(|b| pieces.push_unless_empty(intersect(a, b)).map(drop))?;
    }
    Ok(pieces.found)
}

/// Adds disjoint parts whose union is `piece` minus `removed`, which is explicit.
fn subtract(mut piece: Conjunction, removed: &Conjunction, parts: &mut Pieces) -> Result<()> {
    if !have_common_point(&piece, removed)? {
        return parts.push(piece);
    }
    let [mut rows, equations] = piece.import(removed, piece.identity());
    rows.extend(equations.into_iter().flat_map(|row| [row.negated(), row]));
    // The rows without a floor go first, so that the parts that they give need no floor.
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

/// The pieces that are subtracted from others. Each is made explicit when it first meets another
/// piece, because quantifier elimination is expensive.
pub(super) struct Subtrahends<'a> {
    given: &'a [Conjunction],
    explicit: Vec<Option<Vec<Conjunction>>>,
}

impl<'a> Subtrahends<'a> {
    pub(super) fn new(given: &'a [Conjunction]) -> Self {
        Self { given, explicit: vec![None; given.len()] }
    }

    /// Disjoint parts whose union is `piece` minus the first `count` subtracted pieces.
    pub(super) fn outside(
        &mut self,
        piece: &Conjunction,
        count: usize,
    ) -> Result<Vec<Conjunction>> {
        let mut left = vec![piece.clone()];
        for (given, known) in self.given.iter().zip(&mut self.explicit).take(count) {
            if left.is_empty() || !have_common_point(piece, given)? {
                continue;
            }
            let subtrahends = match known {
                Some(subtrahends) => subtrahends,
                None => {
                    let subtrahends = explicit(given.clone(), MAX_SLICES)?
                        .into_iter()
                        .map(Conjunction::without_implied);
                    known.insert(subtrahends.collect::<Result<_>>()?)
                }
            };
            for removed in &*subtrahends {
                let mut parts = Pieces::default();
                left.into_iter().try_for_each(|piece| subtract(piece, removed, &mut parts))?;
                left = parts.found;
            }
        }
        Ok(left)
    }
}

pub(crate) fn difference(left: &[Conjunction], right: &[Conjunction]) -> Result<Vec<Conjunction>> {
    let mut subtrahends = Subtrahends::new(right);
    let mut pieces = Pieces::default();
    for piece in without_empty(left.to_vec())? {
        for part in subtrahends.outside(&piece, right.len())? {
            pieces.push(part.without_implied()?)?;
        }
    }
    Ok(pieces.found)
}

pub(crate) fn is_subset(left: &[Conjunction], right: &[Conjunction]) -> Result<bool> {
    let mut subtrahends = Subtrahends::new(right);
    // A piece that appears in both unions needs no quantifier elimination.
    for piece in left.iter().filter(|piece| !right.contains(piece)) {
        if piece.has_point()? && !subtrahends.outside(piece, right.len())?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
