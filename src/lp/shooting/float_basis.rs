//! The basis of [column generation](crate::lp::column_generation) in floats. Its results are only
//! suggestions, unless it says that it proves them.
//!
//! It stores the dense inverse by columns, so that a pivot adds up to `2 d` multiples of one vector
//! to another. Ties are broken as the exact method breaks them, up to a tolerance.

use crate::run::{self, cost, vectorised};

/// A smaller weight is taken to be zero. Vectors have length 1, and errors stay some digits under
/// this.
const NOISE: f64 = 1e-9;
/// A pivot must be at least this part of the largest weight, or the next inverse would lose too
/// many digits.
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
    /// The basis of the unit vectors, of which some `are_negated`.
    pub(super) fn of_axes(are_negated: impl ExactSizeIterator<Item = bool>) -> Self {
        let width = are_negated.len();
        let mut columns = vec![0.0; width * (width + 1)];
        for (axis, is_negated) in are_negated.enumerate() {
            columns[axis * width + axis] = if is_negated { -1.0 } else { 1.0 };
        }
        Self { width, columns, entering: vec![0.0; width], tied: Vec::new() }
    }

    /// The basis of these `members`, unless they seem dependent.
    pub(super) fn new(members: &[Vec<f64>]) -> Option<Self> {
        let width = members.len();
        let mut basis = Self::of_axes(std::iter::repeat_n(false, width));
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

    /// Writes the form that gives the sum of a vector's weights on some `members`, scaled to
    /// length 1.
    pub(super) fn form(&self, members: impl Iterator<Item = usize> + Clone, form: &mut Vec<f64>) {
        let columns = self.columns.chunks_exact(self.width).take(self.width);
        form.clear();
        form.extend(
            columns.map(|column| members.clone().map(|member| column[member]).sum::<f64>()),
        );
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

    /// Whether the `target` has a positive weight on each of the `members`, whatever the rounding
    /// errors are. All have length 1, and each of their entries may be off by eight roundings.
    ///
    /// If the stored inverse times the members is `I + E`, where `E` has a maximum norm `a` under
    /// 1/2, then the true weights differ from the inverse times the target by at most `2 a` times
    /// the largest of those.
    pub(super) fn proves_positive_weights(&mut self, members: &[Vec<f64>], target: &[f64]) -> bool {
        let width = self.width;
        // The sum of all the magnitudes bounds that of any row, and keeps a value that is not a
        // number.
        let inverse_norm: f64 = self.columns[..width * width].iter().map(|x| x.abs()).sum();
        let product_error = inverse_norm * (width + 8) as f64 * f64::EPSILON;
        let mut defect = width as f64 * product_error;
        for (place, member) in members.iter().enumerate() {
            self.express(member);
            self.entering[place] -= 1.0;
            defect += self.entering.iter().map(|x| x.abs()).sum::<f64>();
        }
        let weights = self.express(target);
        let size: f64 = weights.iter().map(|x| x.abs()).sum();
        let error = product_error + 2.0 * defect * (size + product_error);
        defect < 0.25 && weights.iter().all(|&weight| weight > error)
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
