//! Whether a vector is in the cone of some others, and so which rows of a list are redundant.
//!
//! A row is redundant just if it is in the cone of the others: generators and constraints alike (Farkas).
//! One pass in a shuffled order drops those in the cone of the rows kept so far, and so most inner ones
//! and all repeats. A second tests each that is left against all the others. That is at most two
//! programs for each row.

use super::column_generation::separate;
use crate::error::Result;
use crate::lattice::{Compact, Matrix};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// An estimate solves this many programs. More would cost a good part of the answer on a short list.
const SAMPLES: usize = 2;
/// Those programs have at most this many rows, as few are extreme of any more.
const SAMPLED_ROWS: usize = 2048;

/// The cone of a list of vectors, as something to be asked.
pub(crate) struct ConicSpan {
    rows: Compact,
    /// For each column, the number of rows that are negative there, and that are positive.
    signs: Vec<[usize; 2]>,
}

impl ConicSpan {
    /// The cone of `rows`, whose first `lines` count in both directions.
    pub(crate) fn new(rows: &Matrix, lines: usize) -> Result<Self> {
        let mut span = Self { rows: Compact::new(rows.width()), signs: vec![[0; 2]; rows.width()] };
        rows.rows().take(lines).for_each(|line| span.push(&vector::negated(line)));
        rows.map_rows(|row| span.push(row))?;
        Ok(span)
    }

    fn push(&mut self, row: &[Int]) {
        self.rows.set(self.rows.len(), row);
        for (x, counts) in row.iter().zip(&mut self.signs) {
            counts[usize::from(x.is_positive())] += usize::from(!x.is_zero());
        }
    }

    pub(crate) fn holds(&self, target: &[Int]) -> Result<bool> {
        self.holds_without(target, None)
    }

    /// `own` is the target's place among the rows, which is left out.
    fn holds_without(&self, target: &[Int], own: Option<usize>) -> Result<bool> {
        // A bound on a variable is often the only row with its sign there.
        let is_alone = |(x, counts): (&Int, &[usize; 2])| {
            !x.is_zero() && counts[usize::from(x.is_positive())] == usize::from(own.is_some())
        };
        let price = |form: &[Int]| {
            run::checkpoint()?;
            Ok(self.rows.most_negative_except(form, own).map(|row| self.rows.row(row)))
        };
        Ok(!target.iter().zip(&self.signs).any(is_alone) && separate(target, price)?.is_none())
    }
}

/// About the work that the programs take for these rows.
pub(crate) fn redundancy_work(parts: [&Matrix; 2]) -> Result<f64> {
    let count = parts[0].len() + parts[1].len();
    let some = parts.into_iter().flat_map(Matrix::rows).step_by(count / SAMPLED_ROWS + 1);
    let rows = Matrix::from_rows(parts[0].width(), some);
    let span = ConicSpan::new(&rows, 0)?;
    let start = run::WorkCounter::start();
    for index in (0..rows.len()).step_by(rows.len() / SAMPLES + 1) {
        span.holds_without(&rows[index], Some(index))?;
    }
    Ok(start.spent() as f64 * (count / SAMPLES) as f64)
}

/// One of `rows` on each extreme ray of their cone, whose lines are those of the `lineal` ones.
pub(crate) fn extreme_rows(rows: &Matrix, lineal: &Matrix) -> Result<Vec<usize>> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    run::sort_by(&mut order, &|&i, &j| scramble(i as u64).cmp(&scramble(j as u64)))?;
    let mut span = ConicSpan::new(lineal, lineal.len())?;
    let mut kept = Vec::new();
    let first = span.rows.len();
    for (done, row) in order.into_iter().enumerate() {
        if !span.holds(&rows[row])? {
            span.push(&rows[row]);
            kept.push(row);
        }
        run::report(0, 0, rows.len() - done);
    }
    let is_inner = |index: usize| span.holds_without(&rows[kept[index]], Some(first + index));
    let are_inner = run::map_each(kept.len(), cost::program(kept.len(), rows.width()), is_inner)?;
    Ok(kept
        .into_iter()
        .zip(are_inner)
        .filter(|(_, is_inner)| !is_inner)
        .map(|(row, _)| row)
        .collect())
}
