//! Cutting a polyhedron into a few parallel slices, each with one variable fewer.
//!
//! A variable with few values is fixed at each. A floor `q` of `f / m` bounds the slab
//! `0 <= f - m q < m`, and fixing its remainder splits the points by their residue class.

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::optimise::small;

/// One step makes at most this many slices.
const MAX_SLICES: usize = 10;
/// A slab with up to this many lattice hyperplanes is always sliced, because one variable fewer
/// makes the cones cheaper by more than that.
const MAX_THIN_SLAB: usize = 4;
/// Thicker slabs are sliced if slicing them all gives at most this many parts. Two floors of
/// eighths give 64, whose sum is slower and longer than that of the cones.
const MAX_RESIDUE_CLASSES: usize = 32;

/// The equations `form = value`, for each of some values.
fn hyperplanes(form: &[Int], values: impl IntoIterator<Item = Int>) -> Matrix {
    let (constant, normal) = (&form[form.len() - 1], &form[..form.len() - 1]);
    let rows = values.into_iter().map(|value| [normal, &[constant - value]].concat());
    Matrix::from_rows(form.len(), rows)
}

/// An equation for each value of the variable among `columns` that has the fewest, if they are few.
pub(super) fn by_value(rows: &Matrix, columns: &[usize]) -> Result<Option<Matrix>> {
    let fewest = small::fewest_values(rows, columns, MAX_SLICES)?;
    Ok(fewest.map(|(column, values)| hyperplanes(&vector::unit(rows.width(), column), values)))
}

/// An equation for each lattice hyperplane in the thinnest slab that involves one of the `columns`,
/// if they are few.
pub(super) fn by_residue(rows: &Matrix, columns: &[usize]) -> Option<Matrix> {
    let last = rows.width() - 1;
    let thickness = |(i, j): (usize, usize)| {
        let count = (&rows[i][last] + &rows[j][last] + Int::ONE).small()?;
        Some((usize::try_from(count).ok().filter(|&count| count <= MAX_SLICES)?, i))
    };
    let slabs = small::slabs(rows).filter(|&(i, _)| columns.iter().any(|&j| !rows[i][j].is_zero()));
    let slabs = Vec::from_iter(slabs.filter_map(thickness));
    let classes = slabs.iter().fold(1_usize, |product, slab| product.saturating_mul(slab.0));
    let (count, side) = slabs.into_iter().min()?;
    (count <= MAX_THIN_SLAB || classes <= MAX_RESIDUE_CLASSES)
        .then(|| hyperplanes(&rows[side], (0..count).map(Int::from)))
}
