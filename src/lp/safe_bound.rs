//! A proved bound on the objective in a box, from any multipliers for the rows (Neumaier and
//! Shcherbina 2004).
//!
//! Adding nonnegative multiples of the rows can only raise a form on the feasible points, and a
//! form's greatest value in a box is at a corner. That holds for any multipliers. So those from
//! floats are rounded to integers over a power of two, and the rest is exact. It takes one pass
//! over the rows that have a multiplier.

use super::{Bounds, Constraint, Multipliers, Side, Tightening};
use crate::number::{Int, Rational, ScaledFloat, vector};
use crate::run::{self, cost};

/// The largest term is scaled to about this many bits, which leaves room in a word for small bounds
/// and for sums.
const TERM_BITS: isize = 46;
/// The scale is raised if need be, so that rounding a multiplier changes a term by at most
/// `2^-RELATIVE_BITS` of the largest term.
const RELATIVE_BITS: isize = 30;
/// It is also raised so that this change is at most `2^-ABSOLUTE_BITS`, which tells integer values
/// apart.
const ABSOLUTE_BITS: isize = 10;

pub(crate) struct SafeBound {
    /// An affine form that is at least the objective times `2^shift` on every feasible point.
    form: Vec<Int>,
    shift: usize,
    /// Its greatest value in the box.
    most: Int,
    /// The rounded multipliers, from which the form was added up.
    pub(crate) multipliers: Multipliers,
}

impl SafeBound {
    /// The result is `None` if the sum is unbounded in the box. A missing objective counts as zero.
    pub(crate) fn new(
        rows: &[Constraint],
        bounds: &Bounds<i64>,
        objective: Option<&[Int]>,
        multipliers: &[(usize, ScaledFloat)],
    ) -> Option<Self> {
        // Choose the power of two.
        let usable = multipliers
            .iter()
            .filter(|(row, weight)| rows[*row].is_equation || !weight.is_negative());
        let row_bits = |row: usize| rows[row].bits as isize;
        let term_bits =
            usable.clone().filter_map(|&(row, weight)| Some(weight.bits()? + row_bits(row)));
        let objective_bits = objective.into_iter().flatten().map(|x| x.bits() as isize);
        let top = term_bits.chain(objective_bits).max().unwrap_or(0);
        let longest = usable.clone().map(|&(row, _)| row_bits(row)).max().unwrap_or(0);
        let shift = (TERM_BITS - top)
            .max(RELATIVE_BITS + longest - top)
            .max(ABSOLUTE_BITS + longest)
            .unsigned_abs();

        // Add the rows to the objective, with the rounded multipliers.
        let mut form = match objective {
            Some(row) => row.iter().map(|x| x.shifted(shift)).collect(),
            None => vec![Int::ZERO; bounds.len() + 1],
        };
        let unit = ScaledFloat::scaled(1.0, shift as isize);
        let rounded = usable.map(|&(row, weight)| (row, (weight * unit).near()));
        let multipliers = Multipliers {
            objective: objective.map_or(Int::ZERO, |_| Int::ONE.shifted(shift)),
            rows: rounded.collect(),
        };
        for (row, weight) in &multipliers.rows {
            run::charge(cost::row(2 * rows[*row].form.terms.len()));
            rows[*row].form.add_to(&mut form, weight);
        }
        Some(Self { most: bounds.maximum(&form)?, form, shift, multipliers })
    }

    pub(crate) fn value(&self) -> Rational {
        Rational::ratio(&self.most, &Int::ONE.shifted(self.shift))
    }

    /// How much the bound falls, times `2^shift`, for each unit by which a column leaves its best
    /// end.
    pub(crate) fn loss(&self, column: usize) -> Int {
        self.form[column].abs()
    }

    /// The bound less `value`, times `2^shift` and the value's denominator.
    pub(crate) fn excess_over(&self, value: &Rational) -> Int {
        &self.most * value.denominator() - value.numerator().shifted(self.shift)
    }

    /// Reduced-cost fixing: shrinks each integer variable's range to where the objective can still
    /// reach `least`. The bound must be at least that.
    pub(crate) fn shrink(
        &self,
        bounds: &mut Bounds<i64>,
        is_integer: &[bool],
        least: &Rational,
        mut changed: impl FnMut(Tightening),
    ) {
        let room = self.excess_over(least).div_floor(least.denominator());
        for (column, factor) in vector::terms(&self.form) {
            let interval = &mut bounds[column];
            let best = Side::best_for(factor);
            if is_integer[column]
                && !interval.is_fixed()
                && let Some(end) = interval.end(best)
            {
                let steps = room.div_floor(&factor.abs());
                let farthest = if best == Side::Upper { end - steps } else { end + steps };
                if interval.tighten(best.opposite(), &farthest) {
                    changed(Tightening { column, side: best.opposite(), end: farthest });
                }
            }
        }
    }
}
