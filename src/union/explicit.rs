//! Quantifier elimination: pieces in which floors have replaced every existential variable.
//!
//! After the rules of `simplify`, a variable that shares no row with another takes its least value. That is one
//! piece for each of its lower bounds, and those are disjoint. In a larger group, a variable with few values
//! may be taken one value at a time, which needs no floor. Otherwise the group is split by `flatness`.

use super::conjunction::Conjunction;
use super::flatness;
use super::pieces::Pieces;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::Int;
use crate::optimise::small;

/// `flatness` mostly makes more parts than this, and gives each a floor that every later search pays for.
pub(super) const FEW_VALUES: usize = 16;

/// Disjoint parts without the existential variable `column`, which shares no row with another.
fn split_by_bounds(piece: &Conjunction, column: usize, parts: &mut Pieces) -> Result<()> {
    let bounds = piece.bounds(column);
    let fractions = |side: &[(_, Int)]| side.iter().filter(|(_, x)| !x.is_one()).count();
    let side =
        [bounds.lower, bounds.upper].into_iter().min_by_key(|side| (side.len(), fractions(side)));
    let side = side.unwrap_or_default();
    for (index, (bound, own)) in side.iter().enumerate() {
        let mut part = piece.clone();
        // This bound is the tightest, and the first of those that are.
        for (place, (other, theirs)) in side.iter().enumerate().filter(|&(place, _)| place != index)
        {
            let mut lead = other.combined(own, bound, &-theirs);
            lead.constant -= Int::from(usize::from(place < index));
            part.inequalities.retain(|row| row != other);
            part.inequalities.push(lead);
        }
        let value = part.first_value(column, bound)?;
        part.substitute(column, &value);
        parts.push_unless_empty(part)?;
    }
    Ok(())
}

/// Disjoint parts of a piece, in which any existential variables that are left come in groups of two or more.
pub(super) fn split_lone_variables(piece: Conjunction) -> Result<Vec<Conjunction>> {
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

/// Parts with one variable of an existential `group` fewer, whose union is the piece.
fn split_group(
    piece: Conjunction,
    group: Vec<usize>,
    few_values: usize,
    parts: &mut Pieces,
) -> Result<()> {
    let (rows, used) = piece.dense()?;
    let mut places =
        Vec::from_iter(group.iter().filter_map(|column| used.binary_search(column).ok()));
    // Fixing the variable that is in the most rows leaves the others least tied.
    places.sort_by_key(|&place| rows.rows().filter(|row| row[place].is_zero()).count());
    let Some((place, values)) = small::fewest_values(&rows, &places, few_values)? else {
        return flatness::split(piece, &group, parts);
    };
    for value in values {
        let mut slice = piece.clone();
        slice.substitute(used[place], &SparseRow::constant(value));
        parts.push_unless_empty(slice)?;
    }
    Ok(())
}

/// Explicit pieces whose union is the given one. They may overlap. A variable is sliced if it has up to `few_values`.
pub(super) fn explicit(piece: Conjunction, few_values: usize) -> Result<Vec<Conjunction>> {
    let mut open = Pieces::default();
    let mut done = Pieces::default();
    open.push(piece)?;
    while let Some(piece) = open.found.pop() {
        for part in split_lone_variables(piece)? {
            match part.smallest_group() {
                group if group.is_empty() => done.push(part)?,
                group => split_group(part, group, few_values, &mut open)?,
            }
        }
    }
    Ok(done.found)
}
