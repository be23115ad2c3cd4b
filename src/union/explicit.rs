//! Quantifier elimination: writing a piece as a union of pieces in which floors replace all
//! existential variables.
//!
//! The rules of `simplify` are applied first. Then the existential variables fall into groups that
//! share no row, and the smallest group is handled next:
//!
//! 1. A single variable is set to its least value. That gives one disjoint piece for each of its
//!    lower bounds.
//! 2. In a larger group, a variable with few values is fixed at each value in turn, which needs no
//!    floor.
//! 3. Any other group is split by `flatness`.

use super::conjunction::Conjunction;
use super::flatness;
use super::pieces::Pieces;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::Int;
use crate::optimise::small;

/// A variable with up to this many values is fixed at each. `flatness` usually makes more parts
/// than this, and each of its parts has a floor that slows down every later search.
pub(super) const MAX_SLICES: usize = 16;

/// Adds disjoint parts without the existential variable `column`, which shares no row with another
/// existential variable.
fn split_by_bounds(piece: &Conjunction, column: usize, parts: &mut Pieces) -> Result<()> {
    let bounds = piece.bounds(column);

    // Use the side with fewer bounds, and then with fewer floors to introduce.
    let fractions = |side: &[(_, Int)]| side.iter().filter(|(_, x)| !x.is_one()).count();
    let side =
        [bounds.lower, bounds.upper].into_iter().min_by_key(|side| (side.len(), fractions(side)));
    let side = side.unwrap_or_default();
    for (index, (bound, own)) in side.iter().enumerate() {
        let mut part = piece.clone();
        // In this part, this bound is the tightest. A tie goes to the earlier bound.
        for (place, (other, theirs)) in side.iter().enumerate().filter(|&(place, _)| place != index)
        {
            let mut is_tighter = other.combined(own, bound, &-theirs);
            is_tighter.constant -= Int::from(usize::from(place < index));
            part.inequalities.retain(|row| row != other);
            part.inequalities.push(is_tighter);
        }
        let value = part.first_value(column, bound)?;
        part.substitute(column, &value);
        parts.push_unless_empty(part)?;
    }
    Ok(())
}

/// Disjoint parts of a piece in which every remaining existential variable shares a row with
/// another.
pub(super) fn split_single_variables(piece: Conjunction) -> Result<Vec<Conjunction>> {
    let mut open = Pieces::default();
    let mut done = Pieces::default();
    open.push(piece)?;
    while let Some(piece) = open.found.pop() {
        let Some(piece) = piece.simplified()? else {
            continue;
        };
        match piece.smallest_group()[..] {
            [column] => split_by_bounds(&piece, column, &mut open)?,
            _ => done.push(piece)?,
        }
    }
    Ok(done.found)
}

/// Adds parts whose union is the piece, and in which the existential `group` has one variable
/// fewer.
fn split_group(
    piece: Conjunction,
    group: Vec<usize>,
    max_slices: usize,
    parts: &mut Pieces,
) -> Result<()> {
    let (rows, used) = piece.dense()?;
    let mut places =
        Vec::from_iter(group.iter().filter_map(|column| used.binary_search(column).ok()));
    // Fixing the variable that is in the most rows is the most likely to separate the others.
    places.sort_by_key(|&place| rows.rows().filter(|row| row[place].is_zero()).count());
    let Some((place, values)) = small::fewest_values(&rows, &places, max_slices)? else {
        return flatness::split(piece, &group, parts);
    };
    for value in values {
        let mut slice = piece.clone();
        slice.substitute(used[place], &SparseRow::constant(value));
        parts.push_unless_empty(slice)?;
    }
    Ok(())
}

/// Explicit pieces whose union is the given piece. They may overlap. A variable with up to
/// `max_slices` values is fixed at each value.
pub(super) fn explicit(piece: Conjunction, max_slices: usize) -> Result<Vec<Conjunction>> {
    let mut open = Pieces::default();
    let mut done = Pieces::default();
    open.push(piece)?;
    while let Some(piece) = open.found.pop() {
        for part in split_single_variables(piece)? {
            match part.smallest_group() {
                group if group.is_empty() => done.push(part)?,
                group => split_group(part, group, max_slices, &mut open)?,
            }
        }
    }
    Ok(done.found)
}
