//! The inverse of a small matrix whose minors fit 32 bits, as those of a triangulation's simplices
//! mostly do.
//!
//! It is the Jordan exchange of [`echelon`](super::echelon), with one test of the sizes for each
//! pivot and none for each entry. The division is exact, so it is a shift and a product with an
//! inverse modulo `2^32` (Jebelean 1993).

use super::Matrix;
use crate::number::Int;
use crate::run;

/// The rows are padded to this many entries, so that the loops have a fixed length.
const LANES: usize = 8;
/// A larger matrix would go too long without a checkpoint, and is likely to be sparse.
const MAX_ROWS: usize = 32;

/// Exact division by a positive number, where the quotient is known to fit.
#[derive(Clone, Copy)]
struct ShortDivisor {
    twos: u32,
    /// The inverse of the odd part, modulo `2^32`.
    inverse: i32,
}

impl ShortDivisor {
    fn new(value: i32) -> Self {
        let twos = value.trailing_zeros();
        let odd = value >> twos;
        // Newton's iteration doubles the three bits that an odd number shares with its inverse.
        let step = |x: i32, _| x.wrapping_mul(2_i32.wrapping_sub(odd.wrapping_mul(x)));
        Self { twos, inverse: (0..4).fold(odd, step) }
    }

    /// `(a * b - c * d) / self`. The products fit 64 bits, and the last step is meant to wrap.
    #[inline(always)]
    fn cross(self, a: i32, b: i32, c: i32, d: i32) -> i32 {
        let product = |x: i32, y: i32| i64::from(x).wrapping_mul(y.into());
        let difference = product(a, b).wrapping_sub(product(c, d)) as u64;
        ((difference >> self.twos) as i32).wrapping_mul(self.inverse)
    }
}

/// As [`inverse`](super::inverse), or `None` if a number grows too long.
pub(super) fn inverse(matrix: &Matrix) -> Option<(Matrix, Int)> {
    let size = matrix.len();
    if size > MAX_ROWS {
        return None;
    }
    let stride = size.next_multiple_of(LANES).max(LANES);
    let mut work = vec![0_i32; size * stride];
    for (row, given) in work.chunks_exact_mut(stride).zip(matrix.rows()) {
        for (x, y) in row.iter_mut().zip(given) {
            *x = i32::try_from(y.small()?).ok()?;
        }
    }
    run::charge(run::cost::row(size * size) + size * size * stride / 2);
    let scale = run::vectorised(
        #[inline(always)]
        || invert(&mut work, stride),
    )?;
    let mut inverse = Matrix::with_capacity(matrix.width(), size);
    work.chunks_exact(stride).for_each(|row| inverse.push(row[..size].iter().map(|&x| x.into())));
    Some((inverse, scale.into()))
}

#[inline(always)]
fn invert(work: &mut [i32], stride: usize) -> Option<i32> {
    let size = work.len() / stride;
    let mut scale = 1;
    let mut sources = [0; MAX_ROWS];
    let mut source = [0; MAX_ROWS];
    let source = &mut source[..stride];
    for i in 0..size {
        // Each new entry is a difference of two products divided by the scale, which must fit 31
        // bits.
        let largest = u64::from(work.iter().fold(0, |most, x| most.max(x.unsigned_abs())));
        if 2 * largest * largest >= (scale as u64) << 31 || largest >= 1 << 31 {
            return None;
        }

        // Swap a row with a nonzero pivot into place, and exchange it.
        sources[i] = (i..size).find(|&other| work[other * stride + i] != 0)?;
        source.copy_from_slice(&work[sources[i] * stride..][..stride]);
        work.copy_within(i * stride..(i + 1) * stride, sources[i] * stride);
        let sign = source[i].signum();
        let pivot = source[i].abs();
        let divisor = ShortDivisor::new(scale);
        for row in work.chunks_exact_mut(stride) {
            let factor = sign * row[i];
            if factor != 0 || pivot != scale {
                for (x, y) in
                    row.as_chunks_mut::<LANES>().0.iter_mut().zip(source.as_chunks::<LANES>().0)
                {
                    *x = std::array::from_fn(|lane| divisor.cross(x[lane], pivot, factor, y[lane]));
                }
                row[i] = factor;
            }
        }
        source[i] = -std::mem::replace(&mut scale, pivot);
        work[i * stride..].iter_mut().zip(&*source).for_each(|(x, y)| *x = -sign * y);
    }

    // Undo the swaps of rows, as swaps of the inverse's columns.
    for i in (0..size).rev() {
        work.chunks_exact_mut(stride).for_each(|row| row.swap(i, sources[i]));
    }
    Some(scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Result;
    use crate::linalg::absolute_determinant;
    use crate::number::Random;

    #[test]
    fn an_answer_is_the_inverse_up_to_the_edge_of_the_words() -> Result<()> {
        let mut random = Random::default();
        let mut answers = 0;
        for round in 0..4000 {
            let size = 1 + round % 12;
            let bits = 1 + random.index(1 + 36 / size);
            let matrix =
                Matrix::from_entries(size, (0..size * size).map(|_| random.bits(bits)).collect());
            if let Some((numerators, scale)) = inverse(&matrix) {
                answers += 1;
                assert_eq!(scale, absolute_determinant(matrix.clone())?);
                let identity = Matrix::identity(size);
                let expected = identity.entries().iter().map(|x| x * &scale).collect();
                assert_eq!(matrix.times(&numerators)?, Matrix::from_entries(size, expected));
            }
        }
        assert!((1000..3900).contains(&answers), "{answers}");
        Ok(())
    }
}
