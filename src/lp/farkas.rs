//! Whether a vector is in the cone of some others, and so which rows of a list are redundant.
//!
//! By Farkas's lemma, a row is redundant just if it is in the cone of the other rows. That holds
//! for generators and for constraints alike. A first pass, in a shuffled order, drops the rows in
//! the cone of those kept so far, which includes most inner rows and all repeats. A second pass
//! tests each remaining row against all the others. That is at most two linear programs for each
//! row.

use super::column_generation::separate;
use super::shooting::ColumnPool;
use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// An estimate of the work solves this many programs. On a short list, more would cost a good part
/// of the answer.
const SAMPLES: usize = 2;
/// Those programs have at most this many rows. Of a longer list, the first pass keeps few more.
const SAMPLED_ROWS: usize = 2048;

/// Floats guide the programs from this width on, if the entries have at least this many bits. In
/// fewer dimensions a program has too few pivots, and shorter entries mostly have short minors.
const MIN_WIDTH_FOR_FLOATS: usize = 6;
const MIN_BITS_FOR_FLOATS: usize = 8;

/// The cone of a list of vectors, prepared for tests of membership.
pub(crate) struct ConicSpan {
    rows: Rows,
    /// For each column, the number of rows that are negative in it, and the number that are
    /// positive.
    signs: Vec<[usize; 2]>,
}

enum Rows {
    Short(Rows32),
    Long(ColumnPool),
}

impl ConicSpan {
    /// The cone of `rows`. The first `lines` rows generate in both directions.
    pub(crate) fn new(rows: &Matrix, lines: usize) -> Result<Self> {
        Self::for_rows_like(rows, rows, lines)
    }

    /// The same, where the rows that will be added are like the `typical` ones.
    fn for_rows_like(typical: &Matrix, rows: &Matrix, lines: usize) -> Result<Self> {
        let width = rows.width();
        let stored = match width >= MIN_WIDTH_FOR_FLOATS && typical.bits() >= MIN_BITS_FOR_FLOATS {
            true => Rows::Long(ColumnPool::scaled_for(typical)?),
            false => Rows::Short(Rows32::new(width)),
        };
        let mut span = Self { rows: stored, signs: vec![[0; 2]; width] };
        rows.rows().take(lines).try_for_each(|line| span.push(&vector::negated(line)))?;
        rows.rows().try_for_each(|row| span.push(row))?;
        Ok(span)
    }

    fn exact_rows(&self) -> &Rows32 {
        match &self.rows {
            Rows::Short(rows) => rows,
            Rows::Long(pool) => &pool.exact,
        }
    }

    fn push(&mut self, row: &[Int]) -> Result<()> {
        match &mut self.rows {
            Rows::Short(rows) => rows.set(rows.len(), row),
            Rows::Long(pool) => drop(pool.push(row)?),
        }
        for (x, counts) in row.iter().zip(&mut self.signs) {
            counts[usize::from(x.is_positive())] += usize::from(!x.is_zero());
        }
        run::spend(cost::row(row.len()))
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
        if target.iter().zip(&self.signs).any(is_alone) {
            return Ok(false);
        }
        if let Rows::Long(pool) = &self.rows
            && let Some(answer) = pool.holds(target, own)?
        {
            return Ok(answer);
        }
        let rows = self.exact_rows();
        let price = |form: &[Int]| {
            run::checkpoint()?;
            Ok(rows.most_negative_except(form, own).map(|row| rows.row(row)))
        };
        Ok(separate(target, price)?.is_none())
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
    let mut span = ConicSpan::for_rows_like(rows, lineal, lineal.len())?;
    let mut kept = Vec::new();
    let first = span.exact_rows().len();
    for (done, row) in order.into_iter().enumerate() {
        if !span.holds(&rows[row])? {
            span.push(&rows[row])?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;

    /// Targets well inside, outside, on a face, and off a face by less than floats can see.
    #[test]
    fn floats_lead_to_the_answer_of_the_exact_method() -> Result<()> {
        let mut random = Random::default();
        let [mut inside, mut guided] = [0; 2];
        for round in 0..200 {
            let width = MIN_WIDTH_FOR_FLOATS + round % 4;
            let mut point = || {
                Vec::from_iter((1..width).map(|_| random.bits(70)).chain([Int::ONE.shifted(70)]))
            };
            let rows = Matrix::from_rows(width, (0..3 * width).map(|_| point()));
            let terms = [1, 2, 3, rows.len()][round / 4 % 4];
            let mut target =
                rows.combination(&Vec::from_iter((0..terms).map(|_| random.bits(8).abs())));
            target[0] += Int::from([0, 1, -1][round % 3]).shifted([0, 78][round / 100]);
            let price = |form: &[Int]| {
                Ok(rows.rows().find(|row| vector::dot(row, form).is_negative()).map(<[_]>::to_vec))
            };
            let expected = separate(&target, price)?.is_none();
            let span = ConicSpan::new(&rows, 0)?;
            assert_eq!(span.holds(&target)?, expected, "round {round}");
            inside += usize::from(expected);
            guided += usize::from(
                matches!(&span.rows, Rows::Long(pool) if pool.holds(&target, None)?.is_some()),
            );
        }
        assert!((50..150).contains(&inside) && guided > 80, "{inside} inside, {guided} guided");
        Ok(())
    }
}
