//! The first witness of each point, by a test set (Graver 1975; Sturmfels and Thomas 1997).
//!
//! Witnesses are ordered lexicographically, with the last existential variable as the most
//! significant. A *move* is a step from a witness to an earlier one. A move is possible wherever
//! each row's slack is at least what the move takes from it, and that region is a polyhedron. So
//! the first witnesses are what remains of the piece when these polyhedra are subtracted.
//!
//! An integer search finds a short move that is still possible in some part, or proves that there
//! is none. The moves depend only on the coefficients of the existential variables, and are usually
//! few. But their number can grow with the size of those coefficients, so the method gives up after
//! a number of splits that is linear in the digits.

use super::conjunction::Conjunction;
use super::pieces::Pieces;
use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow};
use crate::number::{Int, vector};
use crate::optimise::Optimiser;
use crate::problem::Problem;

/// The number of splits allowed for each bit is this number to the power of the number of
/// existential variables. Random coefficients need several times fewer.
const SPLITS_GROWTH: usize = 4;

struct Fibres {
    /// The inequalities that involve existential variables, and the coefficients of those
    /// variables.
    rows: Vec<SparseRow>,
    normals: Matrix,
}

impl Fibres {
    /// The inequalities that hold exactly where `step` can be subtracted from a witness.
    fn allowing(&self, step: &[Int]) -> Vec<SparseRow> {
        let uses = self.rows.iter().zip(self.normals.apply(step));
        let narrowed = |(row, used): (&SparseRow, Int)| SparseRow {
            constant: &row.constant - used,
            ..row.clone()
        };
        uses.filter(|(_, used)| used.is_positive()).map(narrowed).collect()
    }

    /// A move that is possible at some point of `part`. Its last nonzero entry is as early as
    /// possible, and among such moves, the largest change that it makes to a slack is the least.
    fn shortest_move(&self, part: &Conjunction) -> Result<Option<Vec<Int>>> {
        let first = part.columns();
        // The unit step along the first variable has been tried already, so the search starts with
        // two variables.
        for count in 2..=self.normals.width() {
            // The new variables are the move, and its length.
            let length = first + count;
            let mut moved = part.clone();
            moved.locals.resize(part.locals.len() + count, None);
            moved.inequalities.push(SparseRow::unit(length - 1).negated().complement());
            let mut lengths = Vec::new();
            for (row, normal) in self.rows.iter().zip(self.normals.rows()) {
                let used = SparseRow::of_terms(
                    (first..length).zip(normal.iter().cloned()).collect(),
                    Int::ZERO,
                );
                if !used.terms.is_empty() {
                    moved.inequalities.push(row.combined(&Int::ONE, &used, &-Int::ONE));
                    lengths.push(SparseRow::unit(length).combined(
                        &vector::content(normal),
                        &used,
                        &-Int::ONE,
                    ));
                }
            }
            // Usually there is no move, and that is much quicker to prove without an objective.
            if !moved.has_point()? {
                continue;
            }
            moved.locals.push(None);
            moved.inequalities.extend(lengths);
            let objective = vector::negated(&vector::unit(length + 2, length));
            let best = Optimiser::new(&Problem::of(moved.lifted()))?
                .optimum_first_in(&objective, first..length)?;
            let mut step = best.into_point().or_internal("a move has no least length")?
                [first..length]
                .to_vec();
            step.resize(self.normals.width(), Int::ZERO);
            return Ok(Some(step));
        }
        Ok(None)
    }
}

/// Disjoint parts of a simplified piece that have exactly one witness for each of its points. The
/// result is `None` if the method gives up.
pub(super) fn first_witnesses(piece: &Conjunction) -> Result<Option<Vec<Conjunction>>> {
    let (normals, rows) = piece.normals(&piece.existentials());
    let fibres = Fibres { rows: rows.into_iter().cloned().collect(), normals };
    let count = fibres.normals.width();
    let mut splits = SPLITS_GROWTH
        .saturating_pow(count as u32)
        .saturating_mul(fibres.normals.bits() + fibres.rows.len());
    let mut moves = vec![vector::unit(count, 0)];
    let mut done = Pieces::default();
    // Each open part is stored with the number of first moves that are known to be impossible in
    // it.
    let mut open = vec![(piece.clone(), 0)];
    while let Some((mut part, tried)) = open.pop() {
        if tried == moves.len() {
            let Some(step) = fibres.shortest_move(&part)? else {
                done.push(part)?;
                continue;
            };
            moves.push(step);
        }

        // Subtract the region in which the next move is possible.
        let rows = fibres.allowing(&moves[tried]);
        let mut allowed = part.clone();
        allowed.inequalities.extend(rows.iter().cloned());
        if !allowed.has_point()? {
            open.push((part, tried + 1));
            continue;
        }
        let Some(left) = splits.checked_sub(1) else {
            log::debug!(target: "inthull", "witnesses: gave up after {} moves", moves.len());
            return Ok(None);
        };
        splits = left;
        for row in rows {
            let mut blocked = part.with(row.complement());
            if blocked.has_point()? {
                blocked.drop_implied()?;
                open.push((blocked, tried + 1));
                part.inequalities.push(row);
            }
        }
    }
    log::debug!(target: "inthull", "witnesses: {} moves left {} parts", moves.len(), done.found.len());
    Ok(Some(done.found))
}
