//! Coalescing (Verdoolaege 2015): the same function, described by fewer pieces.
//!
//! The *envelope* of two explicit pieces consists of the constraints of each that hold on the
//! other. It contains both, and takes their place if it lies within the whole union. That is tried
//! for each pair in which one piece's equations for the outputs hold at a point of the other. So
//! the cost is quadratic in the number of pieces.

use std::ops::Range;

use super::algebra::Subtrahends;
use super::conjunction::Conjunction;
use super::sampled::Sampled;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::run;

/// A pair is left alone after this much work, about a millisecond. Pieces with many floors take
/// longer, and seldom merge.
const MAX_WORK_FOR_PAIR: f64 = 1e6;

/// Whether the equations of `piece` that involve `outputs` hold at a known point of `other`.
fn agrees_at_sample(piece: &Conjunction, other: &Sampled, outputs: &Range<usize>) -> bool {
    let defines_output = |row: &&SparseRow| row.columns().any(|column| outputs.contains(&column));
    other.samples().any(|sample| {
        let point = piece.with_floors_at(sample);
        piece.equations.iter().filter(defines_output).all(|row| row.dot(&point).is_zero())
    })
}

/// A piece without those of its constraints that fail somewhere on `other`.
fn relaxed_around(piece: &Conjunction, mut other: Sampled) -> Result<Conjunction> {
    let mut relaxed =
        Conjunction { locals: piece.locals.clone(), ..Conjunction::universe(piece.visible) };
    for (row, there) in piece.one_sided().zip(other.import_rows(piece, piece.one_sided())) {
        if !other.can_satisfy(&there.complement())? {
            relaxed.inequalities.push(row);
        }
    }
    Ok(relaxed)
}

fn envelope(a: &Sampled, b: &Sampled) -> Result<Option<Conjunction>> {
    let first = relaxed_around(a.piece(), b.clone())?;
    let second = relaxed_around(b.piece(), a.clone())?;
    first.meeting(&second, second.identity()).normalised()
}

/// Pieces with the same union as some explicit `pieces`, in which the `outputs` are a function of
/// the other visible variables.
pub(super) fn coalesced(
    pieces: Vec<Conjunction>,
    outputs: &Range<usize>,
) -> Result<Vec<Conjunction>> {
    if pieces.len() < 2 {
        return Ok(pieces);
    }
    let mut union = Subtrahends::new(&pieces);
    let mut merge = |a: &Sampled, b: &Sampled| -> Result<Option<Conjunction>> {
        if !agrees_at_sample(a.piece(), b, outputs) && !agrees_at_sample(b.piece(), a, outputs) {
            return Ok(None);
        }
        let attempt = || match envelope(a, b)? {
            Some(both) if union.cover(&both)? => both.without_implied().map(Some),
            _ => Ok(None),
        };
        Ok(run::within(MAX_WORK_FOR_PAIR, attempt)?.flatten())
    };
    let mut kept: Vec<Sampled> = Vec::new();
    let mut open = Vec::from_iter(pieces.iter().rev().cloned());
    'pieces: while let Some(piece) = open.pop() {
        let Some(piece) = Sampled::new(piece)? else {
            continue;
        };
        for place in (0..kept.len()).rev() {
            if let Some(both) = merge(&kept[place], &piece)? {
                kept.remove(place);
                open.push(both);
                continue 'pieces;
            }
        }
        kept.push(piece);
    }
    Ok(kept.into_iter().map(Sampled::into_piece).collect())
}
