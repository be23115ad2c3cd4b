//! Unimodular row operations: the Hermite normal form, and the integer kernel of linear forms.
//!
//! A column is cleared by Euclid's algorithm on all its rows at once, always reducing by the
//! smallest entry, which keeps the other columns small. That is O(b) passes over the rows for a
//! column of b-bit entries.

use super::{Echelon, Matrix, inverse};
use crate::error::Result;
use crate::number::{Int, vector};
use crate::run;

/// Leaves the gcd of `column` over the rows from `first` on in row `first`, and zeros below it.
/// Returns whether that gcd is non-zero.
fn clear_column(rows: &mut Matrix, first: usize, column: usize) -> Result<bool> {
    loop {
        let live = (first..rows.len()).filter(|&i| !rows[i][column].is_zero());
        let Some(smallest) = live.min_by_key(|&i| rows[i][column].abs()) else {
            return Ok(false);
        };
        rows.swap(first, smallest);
        if rows[first][column].is_negative() {
            vector::negate(&mut rows[first]);
        }
        let mut cleared = true;
        for i in first + 1..rows.len() {
            run::spend(run::cost::row(rows.width()))?;
            let quotient = rows[i][column].div_round(&rows[first][column]);
            rows.add_multiple(i, &-quotient, first);
            cleared &= rows[i][column].is_zero();
        }
        if cleared {
            return Ok(true);
        }
    }
}

/// Makes `column` the next pivot column of a Hermite normal form that has `rank` pivots so far. It
/// returns false, and changes nothing, if the column is zero in the remaining rows.
pub(crate) fn hermite_step(rows: &mut Matrix, rank: usize, column: usize) -> Result<bool> {
    if !clear_column(rows, rank, column)? {
        return Ok(false);
    }
    for i in 0..rank {
        let quotient = rows[i][column].div_floor(&rows[rank][column]);
        rows.add_multiple(i, &-quotient, rank);
    }
    Ok(true)
}

/// The Hermite normal form of some rows, with zero rows last: the echelon basis of their lattice
/// with positive pivots, and entries above each pivot from zero up to it.
pub(crate) fn hermite_form(mut rows: Matrix) -> Result<Matrix> {
    let mut rank = 0;
    for column in 0..rows.width() {
        rank += usize::from(hermite_step(&mut rows, rank, column)?);
    }
    Ok(rows)
}

/// A basis of the integer lattice, split into a basis of the kernel of some linear forms and the
/// rest.
pub(crate) struct KernelSplit {
    /// The other basis vectors, on which the forms are in echelon form: the first form that is
    /// nonzero on one of them is positive there, and vanishes on all the later ones.
    pub(crate) across: Matrix,
    /// A basis of the integer vectors on which every form vanishes.
    pub(crate) kernel: Matrix,
}

impl KernelSplit {
    /// The forms are the first `dimension` entries of each row of `forms`.
    pub(crate) fn by(forms: &Matrix, dimension: usize) -> Result<Self> {
        let count = forms.len();
        let mut work = Matrix::with_capacity(count + dimension, dimension);
        for i in 0..dimension {
            work.push(forms.rows().map(|form| form[i].clone()).chain(vector::unit(dimension, i)));
        }
        let mut rank = 0;
        for column in 0..count {
            rank += usize::from(clear_column(&mut work, rank, column)?);
        }
        let vectors = || work.rows().map(|row: &[Int]| &row[count..]);
        Ok(Self {
            across: Matrix::from_rows(dimension, vectors().take(rank)),
            kernel: Matrix::from_rows(dimension, vectors().skip(rank)),
        })
    }
}

/// The equations `h, c` and the congruences `h, c, m` whose integer solutions are the homogeneous
/// point `origin` plus the integer combinations of the `steps`.
pub(crate) fn congruences_of(steps: Matrix, origin: &[Int]) -> Result<(Matrix, Matrix)> {
    let dimension = steps.width();
    let mut basis = hermite_form(steps)?;
    basis.retain(|step| !vector::is_zero(step))?;
    let through_origin = |normal: &[Int]| [normal, &[-vector::dot(normal, origin)]].concat();
    let normals = Echelon::of(dimension, basis.rows())?.kernel();
    let equations = Matrix::from_rows(dimension + 1, normals.rows().map(through_origin));
    // Within the span, a point's coefficients on the basis follow from its pivot coordinates. Each
    // must be an integer, which is a congruence.
    let pivots: Vec<_> = basis.rows().filter_map(vector::leading).collect();
    let mut congruences = Matrix::new(dimension + 2);
    if !pivots.is_empty() {
        let (weights, index) = inverse(&basis.columns(&pivots))?;
        for weight in weights.transposed().rows() {
            let mut normal = vec![Int::ZERO; dimension];
            pivots.iter().zip(weight).for_each(|(&pivot, x)| normal[pivot] = x.div_rem(&index).1);
            let mut row = [through_origin(&normal), vec![index.clone()]].concat();
            vector::make_primitive(&mut row);
            congruences.extend(Some(row).filter(|row| !row[dimension + 1].is_one()));
        }
    }
    Ok((equations, congruences))
}
