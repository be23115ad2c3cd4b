//! Linear programs over a cone that is given by generators, which may be very many or not listed at
//! all.
//!
//! The primal simplex method keeps a target as a nonnegative combination of a basis. The dual
//! solution is a linear form, and *pricing* brings in any generator on which that form is negative.
//! So the caller only has to find one such generator. Entries are minors (Edmonds 1967), ties are
//! broken lexicographically so that the method ends, and a pivot takes O(d^2) operations.

use std::cmp::Ordering;

use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow, inverse};
use crate::number::{Int, vector};
use crate::run::{self, cost};

/// Gives a generator on which a form is negative, if there is one.
pub(crate) trait Pricing: FnMut(&[Int]) -> Result<Option<Vec<Int>>> {}
impl<T: FnMut(&[Int]) -> Result<Option<Vec<Int>>>> Pricing for T {}

/// A basis, with the target as a combination of its members.
struct Basis {
    /// Row `i` is the form that gives a vector's weight on member `i`, followed by the target's
    /// weight, all times `scale`. A further row is an objective, which is pivoted with the others.
    rows: Matrix,
    scale: Int,
    /// The members at the start. Ties are broken as if ever smaller multiples of them were added to
    /// the target.
    start: Vec<SparseRow>,
    /// The member whose weight may have any sign, and that never leaves.
    free: Option<usize>,
}

impl Basis {
    fn width(&self) -> usize {
        self.start.len()
    }

    /// The basis of `members`. The `forms` give the weights on them, times `scale`.
    fn new(members: &Matrix, forms: &Matrix, scale: &Int, target: &[Int]) -> Self {
        let target = SparseRow::of(target);
        let mut rows = Matrix::with_capacity(forms.width() + 1, forms.len());
        for form in forms.rows() {
            rows.push(form.iter().cloned().chain([target.dot(form)]));
        }
        let start = members.rows().map(SparseRow::of).collect();
        Self { rows, scale: scale.clone(), start, free: None }
    }

    fn form(&self, row: usize) -> &[Int] {
        &self.rows[row][..self.width()]
    }

    fn primitive_form(&self, row: usize) -> Vec<Int> {
        let mut form = self.form(row).to_vec();
        vector::make_primitive(&mut form);
        form
    }

    /// The target's weight on a member.
    fn weight(&self, member: usize) -> &Int {
        &self.rows[member][self.width()]
    }

    /// Brings a vector into the basis. It returns false if the ratio test finds no member to leave.
    fn enter(&mut self, entering: &[Int]) -> Result<bool> {
        let entering = SparseRow::of(entering);
        let weights: Vec<_> =
            (0..self.rows.len()).map(|row| entering.dot(self.form(row))).collect();
        run::spend(weights.len() * cost::row(entering.terms.len()))?;
        let Some(leaving) = self.ratio_test(&weights) else {
            return Ok(false);
        };
        self.pivot(leaving, &weights)?;
        Ok(true)
    }

    /// The member that leaves for a vector with these `weights`, by the lexicographic rule.
    fn ratio_test(&self, weights: &[Int]) -> Option<usize> {
        let falling =
            (0..self.width()).filter(|&i| Some(i) != self.free && weights[i].is_positive());
        falling.min_by(|&i, &j| {
            let order = |a: &Int, b: &Int| Int::cross_sign(a, &weights[j], b, &weights[i]);
            order(self.weight(i), self.weight(j)).then_with(|| {
                let by_member = |member: &SparseRow| {
                    order(&member.dot(self.form(i)), &member.dot(self.form(j)))
                };
                self.start.iter().map(by_member).find(|tie| tie.is_ne()).unwrap_or(Ordering::Equal)
            })
        })
    }

    fn pivot(&mut self, leaving: usize, weights: &[Int]) -> Result<()> {
        let pivot = &weights[leaving];
        for other in (0..weights.len()).filter(|&other| other != leaving) {
            if !weights[other].is_zero() || *pivot != self.scale {
                run::spend(self.width() * cost::elimination(pivot.bits()))?;
                let (row, source) = self.rows.pair(other, leaving);
                for (x, y) in row.iter_mut().zip(&*source) {
                    *x = Int::cross_div_exact(x, pivot, &weights[other], y, &self.scale);
                }
            }
        }
        self.scale = pivot.clone();
        Ok(())
    }
}

/// A form that is negative on `target` and on no generator, or `None` if the target is in their
/// cone.
///
/// This is phase one of the simplex method. The basis starts as unit vectors, whose weights are to
/// be brought to zero.
pub(crate) fn separate(target: &[Int], mut price: impl Pricing) -> Result<Option<Vec<Int>>> {
    let width = target.len();
    let mut axes = Matrix::identity(width);
    for (axis, _) in axes.rows_mut().zip(target).filter(|(_, x)| x.is_negative()) {
        vector::negate(axis);
    }
    let mut basis = Basis::new(&axes, &axes, &Int::ONE, target);
    // The objective is minus the sum of their weights.
    let objective = width;
    basis.rows.push(basis.rows.combination(&vec![-Int::ONE; width]));
    while !basis.weight(objective).is_zero() {
        let form = basis.primitive_form(objective);
        let Some(generator) = price(&form)? else {
            return Ok(Some(form));
        };
        basis.enter(&generator)?.then_some(()).or_internal("a sum of weights has no bound")?;
    }
    Ok(None)
}

/// [Ray shooting](super::shooting) in exact arithmetic alone. The ray starts at the *centre*, the
/// sum of some generators that are a basis.
pub(crate) struct ExactShooter {
    simplex: Matrix,
    /// The forms that give the weights on that basis, times `scale`.
    forms: Matrix,
    scale: Int,
}

impl ExactShooter {
    pub(crate) fn new(simplex: Matrix) -> Result<Self> {
        let (inverse, scale) = inverse(&simplex)?;
        Ok(Self { simplex, forms: inverse.transposed(), scale })
    }

    /// The primitive inner normal of the facet in the direction of `target`, or `None` if the cone
    /// is the whole space. The normal is negative on the target just if the target is outside the
    /// cone.
    ///
    /// The program subtracts from the target the largest multiple of the centre that leaves it in
    /// the cone.
    pub(crate) fn facet_towards(
        &self,
        target: &[Int],
        mut price: impl Pricing,
    ) -> Result<Option<Vec<Int>>> {
        let (mut basis, centre) = self.basis_with_centre(target);
        loop {
            let form = basis.primitive_form(centre);
            let Some(generator) = price(&form)? else {
                return Ok(Some(form));
            };
            if !basis.enter(&generator)? {
                return Ok(None);
            }
        }
    }

    /// The first basis, and the index of the centre in it. It is the simplex, with the centre in
    /// place of the member on which the target has the least weight. The target's other weights are
    /// then nonnegative.
    fn basis_with_centre(&self, target: &[Int]) -> (Basis, usize) {
        let width = target.len();
        let weights = self.forms.apply(target);
        let centre = (0..width).min_by_key(|&i| &weights[i]).unwrap_or(0);
        let mut forms = self.forms.clone();
        for other in (0..width).filter(|&other| other != centre) {
            forms.add_multiple(other, &(-1).into(), centre);
        }
        let mut basis = Basis::new(&self.simplex, &forms, &self.scale, target);
        // The member that left is the centre less the other members, so it must come last in
        // breaking ties.
        basis.start[centre..].rotate_left(1);
        basis.free = Some(centre);
        (basis, centre)
    }

    /// Some facet, unless the cone is the whole space.
    pub(crate) fn any_facet(&self, price: impl Pricing) -> Result<Option<Vec<Int>>> {
        self.facet_towards(&self.simplex[0], price)
    }
}
