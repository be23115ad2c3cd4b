//! Recognising a sheared set: one whose rows a change of lattice basis would make much shorter.
//!
//! Such a set's normals are long, and all nearly orthogonal to one long vector. The test is one
//! Gram-Schmidt pass in floats, and only speed depends on it.

use crate::linalg::Matrix;
use crate::number::Int;

/// Normals of fewer bits than this on average hide no shear that would cost much.
const LONG_BITS: usize = 6;
/// A normal counts as dependent on the earlier ones if the squared sine of its angle to their span
/// is under this. That is an angle of a fifth of a degree.
const DEPENDENT: f64 = 1e-5;
/// The bits that a new basis must save in the average row, to pay for mapping the results back.
const SAVED_BITS: usize = 4;
/// Normals are scaled down to this many bits, so that their squares are finite floats.
const FLOAT_BITS: usize = 100;

fn normal_bits(row: &[Int]) -> usize {
    row[..row.len() - 1].iter().map(Int::bits).max().unwrap_or(0)
}

fn total_bits(rows: &Matrix) -> usize {
    rows.rows().map(normal_bits).sum()
}

/// Whether a change of basis is worth trying. In the plane it never is, as Euclid's algorithm
/// undoes a shear as it goes.
pub(super) fn looks_sheared(rows: &Matrix) -> bool {
    let dimension = rows.width() - 1;
    dimension >= 3 && total_bits(rows) >= LONG_BITS * rows.len() && are_nearly_dependent(rows)
}

pub(super) fn are_much_shorter(new: &Matrix, old: &Matrix) -> bool {
    total_bits(new) + SAVED_BITS * old.len() < total_bits(old)
}

/// Whether the rows' normals all lie close to one hyperplane.
fn are_nearly_dependent(rows: &Matrix) -> bool {
    let dimension = rows.width() - 1;
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let mut orthonormal: Vec<f64> = Vec::with_capacity(dimension * dimension);
    let mut normal = Vec::with_capacity(dimension);
    for row in rows.rows() {
        let shift = normal_bits(row).saturating_sub(FLOAT_BITS);
        normal.splice(.., row[..dimension].iter().map(|x| x.approximate(shift)));
        let squared_length = dot(&normal, &normal);
        for unit in orthonormal.chunks_exact(dimension) {
            let along = dot(unit, &normal);
            normal.iter_mut().zip(unit).for_each(|(x, y)| *x -= along * y);
        }
        let squared_rest = dot(&normal, &normal);
        if squared_rest >= DEPENDENT * squared_length {
            orthonormal.extend(normal.iter().map(|x| x / squared_rest.sqrt()));
        }
        if orthonormal.len() == dimension * dimension {
            return false;
        }
    }
    true
}
