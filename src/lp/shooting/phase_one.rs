//! Whether a vector is in a cone, by phase one of the simplex method in floats.
//!
//! It is the program of [`separate`](crate::lp::column_generation::separate), and floats only
//! choose its last basis. The answer is then proved.
//!
//! - Outside, by a form that is negative on the target and on no generator. It is the basis's form
//!   in floats, tilted a little so that rounding cannot make it negative on the basis.
//! - Inside, by a bound on the error of the target's weights on the basis.
//!
//! Near the cone's boundary those fail, and the form or the weights come from an exact solve.

use super::float_basis::FloatBasis;
use super::pool::ColumnPool;
use super::proof::Certificate;
use super::shot::{MAX_STALLED_PIVOTS, NEGATIVE, PLAINLY_NEGATIVE};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::float_vector::dot;
use crate::number::{Int, homogeneous_floats, vector};
use crate::run;

/// The tilt of a form of length 1. It is far above the form's errors, and far below most values.
const TILT: f64 = 1e-9;

struct PhaseOne<'a> {
    pool: &'a ColumnPool,
    target: &'a [Int],
    omitted: Option<usize>,
    floats: FloatBasis,
    /// The generator in each place of the basis. Until there is one, the place has its unit vector,
    /// with the target's sign.
    members: Vec<Option<usize>>,
}

impl ColumnPool {
    /// Whether the `target` is in the cone of the generators, apart from an `omitted` one. The
    /// result is `None` if floats have failed.
    pub(in crate::lp) fn holds(
        &self,
        target: &[Int],
        omitted: Option<usize>,
    ) -> Result<Option<bool>> {
        let mut floats = FloatBasis::of_axes(target.iter().map(Int::is_negative));
        floats.set_target(&self.direction(target));
        PhaseOne { pool: self, target, omitted, floats, members: vec![None; target.len()] }.run()
    }
}

impl PhaseOne<'_> {
    fn axes(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.members.len()).filter(|&place| self.members[place].is_none())
    }

    fn run(mut self) -> Result<Option<bool>> {
        let width = self.members.len();
        let mut form = Vec::new();
        for pivots in 0..MAX_STALLED_PIVOTS * width {
            run::checkpoint()?;
            if self.axes().all(|place| self.floats.weights()[place] < -NEGATIVE) {
                return self.prove_inside();
            }
            // The objective is minus the sum of the weights on the unit vectors.
            self.floats.form(self.axes(), &mut form);
            form.iter_mut().for_each(|x| *x = -*x);
            let found = self.pool.table.entering(pivots, &form, PLAINLY_NEGATIVE, self.omitted);
            let entering = match found {
                Some(generator) => generator,
                None if self.is_separated_by_tilting(&form) => return Ok(Some(false)),
                None => {
                    let Some(exact) = self.exact_form()? else { break };
                    match self.pool.exact.most_negative_except(&exact, self.omitted) {
                        Some(generator) => generator,
                        None => {
                            return Ok(vector::dot(&exact, self.target)
                                .is_negative()
                                .then_some(false));
                        }
                    }
                }
            };
            let direction = self.pool.generator(entering);
            self.floats.express(&direction);
            let leaving = self.floats.ratio_test(width, std::iter::empty());
            let Some(leaving) = leaving.filter(|_| dot(&form, &direction) < NEGATIVE) else {
                break;
            };
            self.floats.pivot(leaving);
            self.members[leaving] = Some(entering);
        }
        Ok(None)
    }

    /// Whether the `form`, once it is tilted towards the generators in the basis, separates the
    /// target.
    fn is_separated_by_tilting(&self, form: &[f64]) -> bool {
        let mut tilted = Vec::new();
        self.floats
            .form((0..form.len()).filter(|&place| self.members[place].is_some()), &mut tilted);
        tilted.iter_mut().zip(form).for_each(|(x, y)| *x = y + TILT * *x);
        let unscaled = self.pool.unscaled(&tilted);
        unscaled.iter().all(|x| x.is_finite()) && {
            run::charge(run::cost::row(20 * form.len()));
            let exact: Vec<_> = homogeneous_floats(&unscaled).take(form.len()).collect();
            vector::dot(&exact, self.target).is_negative()
                && self.pool.exact.most_negative_except(&exact, self.omitted).is_none()
        }
    }

    /// The basis as exact rows.
    fn basis(&self) -> Matrix {
        let member = |(place, member): (usize, &Option<usize>)| match *member {
            Some(generator) => self.pool.exact.row(generator),
            None if self.target[place].is_negative() => {
                vector::negated(&vector::unit(self.target.len(), place))
            }
            None => vector::unit(self.target.len(), place),
        };
        Matrix::from_rows(self.target.len(), self.members.iter().enumerate().map(member))
    }

    /// The form that is zero on the generators in the basis, and is about the objective on the
    /// others.
    fn exact_form(&self) -> Result<Option<Vec<Int>>> {
        let mut values = vec![Int::ZERO; self.members.len()];
        for (place, scale) in self.pool.integer_scales(self.axes()) {
            values[place] = -scale;
        }
        Certificate::new(&self.basis())?.map(|mut proof| proof.form_with(&values)).transpose()
    }

    fn prove_inside(&mut self) -> Result<Option<bool>> {
        let members: Option<Vec<_>> =
            self.members.iter().map(|member| Some(self.pool.generator((*member)?))).collect();
        if let Some(members) = members
            && self.pool.are_directions_accurate()
            && self.floats.proves_positive_weights(&members, &self.pool.direction(self.target))
        {
            return Ok(Some(true));
        }
        let basis = self.basis();
        let Some(mut proof) = Certificate::new(&basis)? else {
            return Ok(None);
        };
        let weights = proof.weights(self.target)?;
        let is_inside = !weights.iter().any(Int::is_negative)
            && self.axes().all(|place| weights[place].is_zero());
        Ok(is_inside.then_some(true))
    }
}
