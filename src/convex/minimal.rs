//! Questions about a description that linear programs answer without the other one, which may be huge.
//!
//! A row is redundant just if it is in the cone of the others: generators and constraints alike (Farkas).
//! One pass in a shuffled order drops those in the cone of the rows kept so far, and so most inner ones
//! and all repeats. A second tests each that is left against all the others. That is at most two
//! programs for each row.

use super::programs::separate;
use super::{Constraints, Generators};
use crate::error::Result;
use crate::lattice::{Compact, Matrix};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// An estimate times this many programs, over at most this many rows: few are extreme of any more.
const SAMPLES: usize = 2;
const SAMPLED_ROWS: usize = 2048;

/// The cone of a list of vectors, as something to be asked.
pub(super) struct Pool {
    rows: Compact,
    /// For each column, the number of rows that are negative there, and that are positive.
    signs: Vec<[usize; 2]>,
}

impl Pool {
    /// The cone of `rows`, whose first `lines` count in both directions.
    pub(super) fn new(rows: &Matrix, lines: usize) -> Result<Self> {
        let mut pool = Self { rows: Compact::new(rows.width()), signs: vec![[0; 2]; rows.width()] };
        rows.rows().take(lines).for_each(|line| pool.push(&vector::negated(line)));
        rows.map_rows(|row| pool.push(row))?;
        Ok(pool)
    }

    fn push(&mut self, row: &[Int]) {
        self.rows.set(self.rows.len(), row);
        for (x, counts) in row.iter().zip(&mut self.signs) {
            counts[usize::from(x.is_positive())] += usize::from(!x.is_zero());
        }
    }

    pub(super) fn holds(&self, target: &[Int]) -> Result<bool> {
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
pub(super) fn estimate(parts: [&Matrix; 2]) -> Result<f64> {
    let count = parts[0].len() + parts[1].len();
    let some = parts.into_iter().flat_map(Matrix::rows).step_by(count / SAMPLED_ROWS + 1);
    let rows = Matrix::from_rows(parts[0].width(), some);
    let (pool, start) = (Pool::new(&rows, 0)?, run::WorkCounter::start());
    for index in (0..rows.len()).step_by(rows.len() / SAMPLES + 1) {
        pool.holds_without(&rows[index], Some(index))?;
    }
    Ok(start.spent() as f64 * (count / SAMPLES) as f64)
}

/// One of `rows` on each extreme ray of their cone, whose lines are those of the `lineal` ones.
fn extreme(rows: &Matrix, lineal: &Matrix) -> Result<Vec<usize>> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    run::sort_by(&mut order, &|&i, &j| scramble(i as u64).cmp(&scramble(j as u64)))?;
    let (mut pool, mut kept) = (Pool::new(lineal, lineal.len())?, Vec::new());
    let first = pool.rows.len();
    for (done, row) in order.into_iter().enumerate() {
        if !pool.holds(&rows[row])? {
            pool.push(&rows[row]);
            kept.push(row);
        }
        run::report(kept.len(), 0, rows.len() - done);
    }
    let is_inner = |index: usize| pool.holds_without(&rows[kept[index]], Some(first + index));
    let are_inner = run::map_each(kept.len(), cost::program(kept.len(), rows.width()), is_inner)?;
    Ok(kept
        .into_iter()
        .zip(are_inner)
        .filter(|(_, is_inner)| !is_inner)
        .map(|(row, _)| row)
        .collect())
}

impl Generators {
    /// The canonical form, for a set that is not empty.
    pub(super) fn irredundant(&self) -> Result<Self> {
        let mut directions = self.lines.clone();
        directions.extend(self.rays.rows());
        let (recession, mut lines) =
            (Pool::new(&directions, self.lines.len())?, self.lines.clone());
        for ray in self.rays.rows() {
            if recession.holds(&vector::negated(ray))? {
                lines.extend([ray]);
            }
        }
        let rows = self.cone_rows()?;
        Self::from_cone(rows.pick(&extreme(&rows, &lines)?), lines)?.canonical()
    }
}

impl Constraints {
    /// The canonical form, given the `equations` of the affine hull of a set that is not empty.
    pub(super) fn irredundant(&self, equations: &Matrix) -> Result<Self> {
        let rows = self.cone_rows();
        Self { inequalities: rows.pick(&extreme(&rows, equations)?), equations: equations.clone() }
            .canonical()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::Random;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(60))]

        #[test]
        fn programs_and_conversion_agree_on_models(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
            let (given, listed) = (sample.constraints(), sample.generators()?);
            if let Some(survey) = given.survey()? {
                prop_assert!(given.irredundant(&survey.equations)? == given.convert()?.1);
            }
            if (1..=40).contains(&listed.points.len()) {
                prop_assert!(Some(listed.irredundant()?) == listed.convert(false)?.0);
            }
        }
    }

    #[test]
    fn programs_and_conversion_agree_on_what_is_redundant() -> Result<()> {
        let mut random = Random::default();
        for round in 0..600 {
            let width = 2 + round % 5;
            let mut rows = |count: usize, last: Option<i64>| {
                let mut entry = |column| match last {
                    Some(last) if column == width - 1 => last.into(),
                    _ => random.below(&4.into()) - Int::ONE,
                };
                let all = (0..count).map(|_| Vec::from_iter((0..width).map(&mut entry)));
                Matrix::from_rows(width, all.filter(|row| !vector::is_zero(row)))
            };
            let (points, rays) = (rows(1 + round % 11, Some(1)), rows(round % 7, Some(0)));
            let given = Generators { points, rays, lines: rows(round % 4 / 3, Some(0)) };
            assert!(Some(given.irredundant()?) == given.convert(false)?.0, "round {round}");
            let equations = rows(round % 4 / 3, None);
            let given = Constraints { inequalities: rows(round % 13, None), equations };
            if let Some(survey) = given.survey()? {
                assert!(
                    given.irredundant(&survey.equations)? == given.convert()?.1,
                    "round {round}"
                );
            }
        }
        Ok(())
    }
}
