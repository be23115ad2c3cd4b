//! The signs of a form on the rows, where the values do not fit machine words. Floats decide a sign
//! if it is beyond a proved bound on their error, and integers decide the rest (Shewchuk 1997).

use std::cmp::Ordering;

use super::Rows32;
use crate::number::{Int, vector};
use crate::run::{self, cost};

/// A bound on what a scalar product in floats loses where its terms underflow.
const UNDERFLOW: f64 = 1e-200;

/// A row in floats, divided by a power of two so that no entry is above 1.
pub(super) fn in_floats(row: &[Int]) -> impl Iterator<Item = f64> {
    let shift = row.iter().map(Int::bits).max().unwrap_or(0);
    row.iter().map(move |x| x.approximate(shift))
}

impl Rows32 {
    /// The sign of a long `form` on each row.
    pub(super) fn signs_on_long(&self, form: &[Int]) -> impl Iterator<Item = Ordering> {
        let values = self.float_values(form).enumerate();
        values.map(|(row, (_, sign))| sign.unwrap_or_else(|| self.exact_sign(row, form)))
    }

    /// A row, other than an `omitted` one, on which a long `form` is negative and about least.
    pub(super) fn negative_on_long(&self, form: &[Int], omitted: Option<usize>) -> Option<usize> {
        // 1. The form's leading bits, in machine words, mostly find such a row.
        let largest = i32::MAX as usize / self.width / self.max_magnitude as usize;
        let room = largest.checked_ilog2().unwrap_or(0);
        let excess = form.iter().map(Int::bits).max()?.saturating_sub(room as usize);
        let leading: Vec<_> =
            form.iter().map(|x| Int::from(x.approximate(excess) as i64)).collect();
        let guess = self.terms::<i32>(&leading).and_then(|terms| self.least(&terms, omitted));
        if let Some(row) = guess.filter(|&row| self.value(row, form).is_negative()) {
            return Some(row);
        }

        // 2. Otherwise look at the rows that floats do not prove positive, the least first.
        let values = self.float_values(form).enumerate().filter(|&(row, _)| Some(row) != omitted);
        let mut suspects: Vec<_> =
            values.filter(|(_, (_, sign))| *sign != Some(Ordering::Greater)).collect();
        suspects.sort_by(|(_, (a, _)), (_, (b, _))| a.total_cmp(b));
        let is_negative = |&(row, (_, sign)): &(usize, (f64, Option<_>))| {
            sign.unwrap_or_else(|| self.exact_sign(row, form)).is_lt()
        };
        suspects.into_iter().find(is_negative).map(|(row, _)| row)
    }

    /// For each row, about its scaled value on a long `form`, and the sign if floats prove it.
    fn float_values(&self, form: &[Int]) -> impl Iterator<Item = (f64, Option<Ordering>)> {
        run::charge(self.height * cost::row(self.width) / 2);
        let form: Vec<_> = in_floats(form).collect();
        // A product has seven roundings, and each addition one more.
        let relative_error = (self.width + 7) as f64 * f64::EPSILON;
        let add =
            |(sum, size): (f64, f64), (x, y): (f64, &f64)| (sum + x * y, size + (x * y).abs());
        (0..self.height).map(move |row| {
            let (sum, size) = match self.narrow_row(row) {
                Some(words) => words.map(|x| x as f64).zip(&form).fold((0.0, 0.0), add),
                None => {
                    self.floats[row * self.width..].iter().copied().zip(&form).fold((0.0, 0.0), add)
                }
            };
            (sum, (sum.abs() > relative_error * size + UNDERFLOW).then(|| sum.total_cmp(&0.0)))
        })
    }

    fn exact_sign(&self, row: usize, form: &[Int]) -> Ordering {
        let words = vector::bytes(form) / 8 * self.row_bytes() / 8 / self.width;
        run::charge(cost::row(self.width) + words / 4);
        self.value(row, form).sign()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::Matrix;
    use crate::number::{Random, bits};

    /// The form's values are -1, 0 and 1, from terms of up to 3,000 bits.
    #[test]
    fn floats_never_decide_a_sign_wrongly() {
        let mut random = Random::default();
        for length in [10, 40, 70, 200, 1500] {
            let form = [random.bits(length), random.bits(length / 2), Int::ONE];
            let mut rows = Matrix::new(3);
            for row in 0..60 {
                let start = [random.bits(length), random.bits(length)];
                let value = Int::from(row % 3 - 1).shifted(if row < 30 { 0 } else { 2 * length });
                let last = value - vector::dot(&start, &form);
                rows.push(start.into_iter().chain([last]));
            }
            let rows32 = Rows32::of(&rows);
            let [negative, zero] = rows32.signs(&form, 1);
            assert!(bits::members(&negative).eq((0..60).step_by(3)));
            assert!(bits::members(&zero).eq((1..60).step_by(3)));
            assert_eq!(rows32.pick(1..4).most_negative(&form), Some(2));
            assert_eq!(rows32.pick(1..4).most_negative_except(&form, Some(2)), None);
        }
    }
}
