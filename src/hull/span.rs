//! What is known about an affine hull: some independent points and rays in it, and some equations
//! of it.
//!
//! The span of the points is kept as a basis of the forms that vanish on it, in reduced echelon
//! form. Each form is sparse and primitive. A new point changes only the forms that do not vanish
//! on it, so points that differ in few coordinates cost little.

use std::collections::VecDeque;

use crate::error::Result;
use crate::linalg::{Echelon, Matrix, SparseRow};
use crate::number::{Int, vector};
use crate::run::{self, cost};

#[derive(Clone)]
pub(super) struct AffineHull {
    /// Independent homogeneous points and rays.
    pub(super) basis: Matrix,
    pub(super) equations: Echelon,
    /// The forms that vanish on the basis, apart from those that were seen to follow from the
    /// equations. They are in the order of their last columns, on which they are positive.
    forms: VecDeque<SparseRow>,
}

impl AffineHull {
    /// Nothing is known yet.
    pub(super) fn new(width: usize) -> Self {
        let forms = (0..width - 1).map(SparseRow::unit).chain([SparseRow::constant(Int::ONE)]);
        Self { basis: Matrix::new(width), equations: Echelon::new(width), forms: forms.collect() }
    }

    /// Whether the basis spans all that the equations allow.
    pub(super) fn is_complete(&self) -> bool {
        self.basis.len() + self.equations.rank() == self.basis.width()
    }

    /// Adds those of some points and rays of the hull that are independent of the basis.
    pub(super) fn include<'a>(
        &mut self,
        generators: impl IntoIterator<Item = &'a [Int]>,
    ) -> Result<()> {
        for generator in generators {
            if self.is_complete() {
                break;
            }
            run::spend(self.forms.iter().map(|form| cost::row(form.terms.len())).sum())?;
            let values: Vec<_> = self.forms.iter().map(|form| form.dot(generator)).collect();
            let Some(first) = vector::leading(&values) else { continue };
            let pivot = self.forms.remove(first).unwrap_or_default();
            let height = &values[first];
            for (form, value) in self.forms.iter_mut().skip(first).zip(&values[first + 1..]) {
                if !value.is_zero() {
                    run::spend(
                        (form.terms.len() + pivot.terms.len())
                            * 4
                            * cost::elimination(height.bits()),
                    )?;
                    let factor = if height.is_negative() { value.clone() } else { -value };
                    *form = form.combined(&height.abs(), &pivot, &factor);
                    form.make_primitive();
                }
            }
            self.basis.extend([generator]);
        }
        Ok(())
    }

    /// The first form that vanishes on the basis and does not follow from the equations, if there
    /// is one.
    pub(super) fn undecided_form(&mut self) -> Option<Vec<Int>> {
        while let Some(form) = self.forms.front().map(|form| form.dense(self.basis.width())) {
            if !vector::is_zero(&self.equations.remainder(&form)) {
                return Some(form);
            }
            self.forms.pop_front();
        }
        None
    }

    /// Runs `search` on both sides of an undecided `form`. Its point or ray joins the basis, and
    /// the result says whether there was one. If not, the form becomes an equation.
    pub(super) fn decide(
        &mut self,
        form: &[Int],
        search: impl Fn(&[Int]) -> Result<Option<Vec<Int>>>,
    ) -> Result<bool> {
        let found =
            search(form)?.map_or_else(|| search(&vector::negated(form)), |x| Ok(Some(x)))?;
        match found {
            Some(generator) => self.include([&generator[..]]).map(|()| true),
            None => self.equations.insert(form).map(|_| false),
        }
    }
}
