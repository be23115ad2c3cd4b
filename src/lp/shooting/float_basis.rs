//! The basis of [column generation](crate::lp::column_generation) in floats. Its results are only
//! suggestions.
//!
//! It stores the dense inverse by columns, so that a pivot adds up to `2 d` multiples of one vector
//! to another. Ties are broken as the exact method breaks them, up to a tolerance.

use crate::run::{self, cost, vectorised};

/// A smaller weight is taken to be zero. Vectors have length 1, and errors stay some digits under
/// this.
const NOISE: f64 = 1e-9;
/// A pivot must be at least this part of the largest weight, or the next inverse would lose too many digits.
const MIN_PIVOT: f64 = 1e-7;

#[derive(Clone)]
pub(super) struct FloatBasis {
    width: usize,
    /// For each unit vector in turn, and then for the target, its weights on the members.
    columns: Vec<f64>,
    /// The weights of the entering vector.
    entering: Vec<f64>,
    tied: Vec<usize>,
}

impl FloatBasis {
    /// The basis of these `members`, unless they seem dependent.
    pub(super) fn new(members: &[Vec<f64>]) -> Option<Self> {
        let width = members.len();
        let mut columns = vec![0.0; width * (width + 1)];
        (0..width).for_each(|axis| columns[axis * width + axis] = 1.0);
        let mut basis = Self { width, columns, entering: vec![0.0; width], tied: Vec::new() };
        // Each member replaces the unit vector on which it has the largest weight, and is then
        // swapped to its own place.
        for (place, member) in members.iter().enumerate() {
            basis.express(member);
            let size = |other: &usize| basis.entering[*other].abs();
            let largest = (place..width).max_by(|i, j| size(i).total_cmp(&size(j)))?;
            (size(&largest) > NOISE).then_some(())?;
            basis.pivot(largest);
            basis.columns.chunks_exact_mut(width).for_each(|column| column.swap(place, largest));
        }
        Some(basis)
    }

    /// The target's weight on each member.
    pub(super) fn weights(&self) -> &[f64] {
        &self.columns[self.width * self.width..]
    }

    pub(super) fn set_target(&mut self, target: &[f64]) {
        self.express(target);
        self.columns[self.width * self.width..].copy_from_slice(&self.entering);
    }

    /// Writes the form that gives a vector's weight on one member, scaled to length 1.
    pub(super) fn form(&self, member: usize, form: &mut Vec<f64>) {
        form.clear();
        form.extend(self.columns[member..].iter().step_by(self.width).take(self.width));
        let factor = 1.0 / form.iter().map(|x| x * x).sum::<f64>().sqrt();
        form.iter_mut().for_each(|x| *x *= factor);
    }

    /// Makes `vector` the entering one, and returns its weights.
    pub(super) fn express(&mut self, vector: &[f64]) -> &[f64] {
        run::charge(cost::dense_float_step(self.width));
        let Self { width, columns, entering, .. } = self;
        entering.fill(0.0);
        vectorised(
            #[inline(always)]
            || {
                for (column, &x) in columns.chunks_exact(*width).zip(vector) {
                    if x != 0.0 {
                        entering.iter_mut().zip(column).for_each(|(sum, y)| *sum += x * y);
                    }
                }
            },
        );
        entering
    }

    /// Replaces a member by the entering vector.
    pub(super) fn pivot(&mut self, leaving: usize) {
        run::charge(cost::dense_float_step(self.width));
        let Self { width, columns, entering, .. } = self;
        let reciprocal = 1.0 / entering[leaving];
        vectorised(
            #[inline(always)]
            || {
                for column in columns.chunks_exact_mut(*width) {
                    let step = column[leaving] * reciprocal;
                    if step != 0.0 {
                        column.iter_mut().zip(&*entering).for_each(|(x, y)| *x -= step * y);
                        column[leaving] = step;
                    }
                }
            },
        );
    }

    /// The member, other than `free`, that leaves for the entering vector. Ties are broken by the
    /// weights of the `perturbations`, one after another.
    pub(super) fn ratio_test<'a>(
        &mut self,
        free: usize,
        perturbations: impl Iterator<Item = &'a [(usize, f64)]>,
    ) -> Option<usize> {
        let mut tied = std::mem::take(&mut self.tied);
        let least = MIN_PIVOT * self.entering.iter().fold(NOISE, |most, x| x.abs().max(most));
        tied.clear();
        tied.extend((0..self.width).filter(|&i| i != free && self.entering[i] > least));
        self.keep_least(&mut tied, |member| self.weights()[member]);
        for terms in perturbations {
            if tied.len() <= 1 {
                break;
            }
            run::charge(cost::scan(tied.len() * terms.len()));
            self.keep_least(&mut tied, |member| {
                terms
                    .iter()
                    .map(|&(column, x)| x * self.columns[column * self.width + member])
                    .sum()
            });
        }
        self.tied = tied;
        self.tied.first().copied()
    }

    /// Keeps the members with the least ratio of `weight` to the entering weight.
    fn keep_least(&self, members: &mut Vec<usize>, weight: impl Fn(usize) -> f64) {
        let loosely = |&member: &usize| (weight(member) + NOISE) / self.entering[member];
        let step = members.iter().map(loosely).fold(f64::INFINITY, f64::min);
        members.retain(|&member| weight(member) <= step * self.entering[member]);
    }
}
