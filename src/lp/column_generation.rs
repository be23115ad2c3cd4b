//! Linear programs over a cone that is given by generators, which may be very many or not listed.
//!
//! The primal simplex method keeps a target as a combination of a basis, with weights that are not
//! negative. The dual solution is a form, and *pricing* brings in any generator on which it is negative.
//! So the generators are only ever asked for one such. Entries are minors (Edmonds 1967), ties are
//! broken lexicographically so that the method ends, and a pivot takes O(d^2) operations.

use crate::error::{Promised, Result};
use crate::lattice::{Compact, Matrix, inverse};
use crate::number::{Int, SparseRow, vector};

/// Gives a generator on which a form is negative, if there is one.
pub(crate) trait Pricing: FnMut(&[Int]) -> Result<Option<Vec<Int>>> {}
impl<T: FnMut(&[Int]) -> Result<Option<Vec<Int>>>> Pricing for T {}

/// Pricing from the `known` generators, and failing those from a `search`, whose finds join them.
pub(crate) fn remembering(known: &Matrix, mut search: impl Pricing) -> impl Pricing {
    let mut pool = Compact::of(known);
    move |form: &[Int]| match pool.most_negative(form) {
        Some(row) => Ok(Some(pool.row(row))),
        None => {
            crate::run::ensure_fits(pool.len().saturating_mul(pool.row_bytes()))?;
            Ok(search(form)?.inspect(|found| pool.set(pool.len(), found)))
        }
    }
}

/// A basis, with the target in its terms.
struct Basis {
    /// Row `i` is the form that gives a vector's weight on member `i`, and then the target's weight.
    /// All are times `scale`. A row after those is an objective, which pivots with them.
    rows: Matrix,
    scale: Int,
    /// The members at the start. Adding ever smaller multiples of them to the target breaks ties.
    start: Vec<SparseRow>,
    /// The member whose weight may have any sign, and that never leaves.
    free: Option<usize>,
}

impl Basis {
    fn width(&self) -> usize {
        self.start.len()
    }

    fn new(members: &Matrix, (forms, scale): (&Matrix, &Int), target: &[Int]) -> Self {
        let (mut rows, target) =
            (Matrix::with_capacity(forms.width() + 1, forms.len()), SparseRow::of(target));
        for form in forms.rows() {
            rows.push(form.iter().cloned().chain([target.dot(form)]));
        }
        Self {
            rows,
            scale: scale.clone(),
            start: members.rows().map(SparseRow::of).collect(),
            free: None,
        }
    }

    fn weight(&self, member: usize) -> &Int {
        &self.rows[member][self.width()]
    }

    /// Brings in a vector for the first member whose weight it uses up, if there is one.
    fn enter(&mut self, entering: &[Int]) -> Result<bool> {
        let entering = SparseRow::of(entering);
        let weights = self.rows.map_rows(|form| entering.dot(form))?;
        let blocking =
            (0..self.width()).filter(|&i| Some(i) != self.free && weights[i].is_positive());
        let sooner = |&i: &usize, &j: &usize| {
            let order = |a: &Int, b: &Int| Int::cross_sign(a, &weights[j], b, &weights[i]);
            order(self.weight(i), self.weight(j)).then_with(|| {
                let of = |member: usize, row: &SparseRow| row.dot(&self.rows[member]);
                let mut ties = self.start.iter().map(|row| order(&of(i, row), &of(j, row)));
                ties.find(|tie| tie.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
            })
        };
        let Some(leaving) = blocking.min_by(sooner) else {
            return Ok(false);
        };
        let pivot = &weights[leaving];
        for other in (0..weights.len()).filter(|&other| other != leaving) {
            if !weights[other].is_zero() || *pivot != self.scale {
                crate::run::spend(self.width() * crate::run::cost::elimination(pivot.bits()))?;
                let (row, source) = self.rows.pair(other, leaving);
                for (x, y) in row.iter_mut().zip(&*source) {
                    *x = Int::cross_div_exact(x, pivot, &weights[other], y, &self.scale);
                }
            }
        }
        self.scale = pivot.clone();
        Ok(true)
    }
}

/// A form that is negative on `target` and on no generator, unless the target is in their cone.
///
/// The basis starts as unit vectors, whose weights are to be brought to zero.
pub(crate) fn separate(target: &[Int], mut price: impl Pricing) -> Result<Option<Vec<Int>>> {
    let width = target.len();
    let mut axes = Matrix::identity(width);
    axes.rows_mut()
        .zip(target)
        .filter(|(_, x)| x.is_negative())
        .for_each(|(axis, _)| vector::negate(axis));
    let (mut basis, minus_ones) =
        (Basis::new(&axes, (&axes, &Int::ONE), target), vec![-Int::ONE; width]);
    basis.rows.push(basis.rows.combination(&minus_ones));
    while !basis.weight(width).is_zero() {
        let mut form = basis.rows[width][..width].to_vec();
        vector::make_primitive(&mut form);
        let Some(generator) = price(&form)? else {
            return Ok(Some(form));
        };
        basis.enter(&generator)?.then_some(()).or_internal("a sum of weights has no bound")?;
    }
    Ok(None)
}

/// Finds the facet through which a ray from inside a full-dimensional cone leaves it (Bremner, Fukuda
/// and Marzetta 1998). The ray starts at the sum of some generators that are a basis.
pub(crate) struct RayShooter {
    simplex: Matrix,
    /// The forms that give the weights on that basis, times `scale`.
    forms: Matrix,
    scale: Int,
}

impl RayShooter {
    pub(crate) fn new(simplex: Matrix) -> Result<Self> {
        let (inverse, scale) = inverse(&simplex)?;
        Ok(Self { simplex, forms: inverse.transposed(), scale })
    }

    /// The primitive inner normal of the facet in the direction of `target`, or `None` if the cone is
    /// the whole space. The normal is negative on the target just if that is outside the cone.
    ///
    /// The program takes as large a multiple of the centre off the target as leaves it in the cone.
    pub(crate) fn facet_towards(
        &self,
        target: &[Int],
        mut price: impl Pricing,
    ) -> Result<Option<Vec<Int>>> {
        let width = target.len();
        // The centre replaces the member on which the target has the least weight.
        let weights = self.forms.apply(target);
        let centre = (0..width).min_by_key(|&i| &weights[i]).unwrap_or(0);
        let mut forms = self.forms.clone();
        (0..width)
            .filter(|&i| i != centre)
            .for_each(|i| forms.add_multiple(i, &(-1).into(), centre));
        let mut basis = Basis::new(&self.simplex, (&forms, &self.scale), target);
        // The member that left is the centre less the others, so in a tie it must come last.
        (centre..width - 1).for_each(|i| basis.start.swap(i, i + 1));
        basis.free = Some(centre);
        loop {
            let mut form = basis.rows[centre][..width].to_vec();
            vector::make_primitive(&mut form);
            let Some(generator) = price(&form)? else {
                return Ok(Some(form));
            };
            if !basis.enter(&generator)? {
                return Ok(None);
            }
        }
    }

    /// Some facet, unless the cone is the whole space.
    pub(crate) fn any_facet(&self, price: impl Pricing) -> Result<Option<Vec<Int>>> {
        self.facet_towards(&self.simplex[0], price)
    }
}
