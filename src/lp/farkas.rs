//! Whether a vector is in the cone of some others, and so which rows of a list are redundant.
//!
//! By Farkas's lemma, a row is redundant just if it is in the cone of the other rows. That holds
//! for generators and for constraints alike. A first pass, in a shuffled order, drops the rows in
//! the cone of those kept so far, which includes most inner rows and all repeats. A second pass
//! tests each remaining row against all the others. That is at most two linear programs for each
//! row.

use super::column_generation::separate;
use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// An estimate of the work solves this many programs. On a short list, more would cost a good part
/// of the answer.
const SAMPLES: usize = 2;
/// Those programs have at most this many rows. Of a longer list, the first pass keeps few more.
const SAMPLED_ROWS: usize = 2048;

/// The cone of a list of vectors, prepared for tests of membership.
pub(crate) struct ConicSpan {
    rows: Rows32,
    /// For each column, the number of rows that are negative in it, and the number that are
    /// positive.
    signs: Vec<[usize; 2]>,
}

impl ConicSpan {
    /// The cone of `rows`. The first `lines` rows generate in both directions.
    pub(crate) fn new(rows: &Matrix, lines: usize) -> Result<Self> {
        let mut span = Self { rows: Rows32::new(rows.width()), signs: vec![[0; 2]; rows.width()] };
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

    /// As [`Self::holds`], without the row with the index `own`, which is the target itself.
    fn holds_without(&self, target: &[Int], own: Option<usize>) -> Result<bool> {
        // No program is needed if no other row has the target's sign in some column, as is often so
        // for a bound on a variable.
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

/// An estimate of the work that [`extreme_rows`] takes on these rows.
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

/// The index of one of the `rows` on each extreme ray of their cone. The `lineal` rows must span
/// the cone's lines.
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
