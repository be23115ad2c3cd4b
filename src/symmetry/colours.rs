//! Colours of a cone's generators that every linear symmetry preserves.
//!
//! Let `Q` be the sum of `v v^T` over the generators. A permutation comes from a linear map just if
//! it preserves all the products `u^T Q^-1 v` (Bremner, Dutour Sikirić and Schürmann 2009). Those
//! products colour the edges of a complete graph, which is too large to store. But they are linear
//! in `v`, so a round of colour refinement needs only one product for each generator: that with the
//! sum of all the generators, each weighted by its colour. A round takes O(n d) operations for n
//! generators.
//!
//! The arithmetic is modulo a prime, and colours are hashes. A collision can only fail to tell two
//! generators apart, as every symmetry is checked exactly in the end.

use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::number::{Int, scramble};
use crate::run::{self, vectorised};

/// Residues have this many bits, so that many products add up within a word.
const RESIDUE_BITS: u32 = 24;
/// The largest prime of that size.
const FIRST_PRIME: u64 = (1 << RESIDUE_BITS) - 3;
/// This many products can be added to a residue before a word would overflow.
const TERMS: usize = (1 << (64 - 2 * RESIDUE_BITS)) - 1;
/// The rounds of one refinement. The first round reacts to a generator that was individualised, and
/// the second to the cells that this made.
pub(crate) const ROUNDS: usize = 2;

/// The generators and the inverse of their Gram matrix `Q`, modulo a prime.
pub(crate) struct Gram {
    prime: u64,
    count: usize,
    /// The generators' residues, column by column.
    columns: Vec<u32>,
    /// `Q^-1`, row by row.
    inverse: Vec<u32>,
}

#[inline(always)]
fn dot(a: &[u32], b: &[u32], prime: u64) -> u32 {
    // Plain loops, which are sure to be compiled with the caller's vector instructions.
    let mut total = 0;
    for (a, b) in a.chunks(TERMS).zip(b.chunks(TERMS)) {
        let mut sum = total;
        for (&x, &y) in a.iter().zip(b) {
            sum = u64::from(x).wrapping_mul(y.into()).wrapping_add(sum);
        }
        total = sum % prime;
    }
    total as u32
}

/// The inverse of a square matrix modulo a prime, by Gauss-Jordan elimination with no pivoting. The
/// result is `None` if a leading minor vanishes.
fn inverse(mut matrix: Vec<u32>, size: usize, prime: u64) -> Result<Option<Vec<u32>>> {
    let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % prime) as u32;
    for pivot in 0..size {
        run::spend(size * size)?;
        let mut row = matrix[pivot * size..][..size].to_vec();
        let value = std::mem::replace(&mut row[pivot], 1);
        if value == 0 {
            return Ok(None);
        }
        let exponent_bits = (0..RESIDUE_BITS).rev().map(|bit| (prime - 2) >> bit & 1 == 1);
        let reciprocal =
            exponent_bits.fold(1, |x, is_set| times(times(x, x), if is_set { value } else { 1 }));
        row.iter_mut().for_each(|x| *x = times(*x, reciprocal));
        for other in matrix.chunks_exact_mut(size) {
            let factor = prime - u64::from(std::mem::take(&mut other[pivot]));
            for (x, &y) in other.iter_mut().zip(&row) {
                *x = ((u64::from(*x) + factor * u64::from(y)) % prime) as u32;
            }
        }
        matrix[pivot * size..][..size].copy_from_slice(&row);
    }
    Ok(Some(matrix))
}

impl Gram {
    /// The rows must span their space. `Q` is then positive definite, so nearly any prime will do.
    pub(crate) fn new(rows: &Matrix) -> Result<Self> {
        let count = rows.len();
        let width = rows.width();
        let mut prime = FIRST_PRIME;
        loop {
            let residue = |x: &Int| match x.small() {
                Some(small @ 0..=0xFFFF) => small as u32,
                _ => x.div_rem(&prime.into()).1.small().unwrap_or(0) as u32,
            };
            let by_columns = (0..width).flat_map(|j| rows.rows().map(move |row| &row[j]));
            let columns: Vec<_> = by_columns.map(residue).collect();
            // Form `Q` and invert it. If this prime divides a leading minor, try the next smaller
            // prime.
            let mut sums = vec![0; width * width];
            for (i, a) in columns.chunks_exact(count).enumerate() {
                run::spend(count * i / 4)?;
                for (j, b) in columns.chunks_exact(count).enumerate().take(i + 1) {
                    let sum = vectorised(
                        #[inline(always)]
                        || dot(a, b, prime),
                    );
                    (sums[i * width + j], sums[j * width + i]) = (sum, sum);
                }
            }
            if let Some(inverse) = inverse(sums, width, prime)? {
                return Ok(Self { prime, count, columns, inverse });
            }
            let is_prime = |n: &u64| (2..=n.isqrt()).all(|k| !n.is_multiple_of(k));
            prime = (3..prime).rev().find(is_prime).or_internal("the rows do not span")?;
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len() / self.count
    }

    /// Each generator's scalar product with `form`, not yet reduced.
    #[inline(always)]
    fn products(&self, form: &[u32]) -> Vec<u64> {
        let mut products = vec![0_u64; self.count];
        for (column, &factor) in self.columns.chunks_exact(self.count).zip(form) {
            for (sum, &x) in products.iter_mut().zip(column) {
                *sum = sum.wrapping_add(u64::from(x).wrapping_mul(factor.into()));
            }
        }
        products
    }

    /// The first colours of the generators: a hash of `v^T Q^-1 v` for each.
    pub(crate) fn norms(&self) -> Result<Vec<u64>> {
        let mut norms = vec![0_u128; self.count];
        for (form, column) in
            self.inverse.chunks_exact(self.width()).zip(self.columns.chunks_exact(self.count))
        {
            run::spend(self.columns.len() / 4)?;
            let products = vectorised(
                #[inline(always)]
                || self.products(form),
            );
            for ((norm, product), &x) in norms.iter_mut().zip(products).zip(column) {
                *norm += u128::from(product) * u128::from(x);
            }
        }
        Ok(norms.into_iter().map(|norm| scramble((norm % u128::from(self.prime)) as u64)).collect())
    }

    /// Refines the colours, and returns a hash of them that does not depend on their order.
    pub(crate) fn refine(&self, colours: &mut [u64]) -> u64 {
        vectorised(
            #[inline(always)]
            || {
                for _ in 0..ROUNDS {
                    // Add the generators up with their colours as weights, apply `Q^-1`, and mix
                    // each generator's product with the result into its colour.
                    let weights: Vec<_> = colours
                        .iter()
                        .map(|colour| (colour >> (64 - RESIDUE_BITS)) as u32)
                        .collect();
                    let mut sum = Vec::with_capacity(self.width());
                    for column in self.columns.chunks_exact(self.count) {
                        sum.push(dot(column, &weights, self.prime));
                    }
                    let mut form = Vec::with_capacity(sum.len());
                    for row in self.inverse.chunks_exact(sum.len()) {
                        form.push(dot(row, &sum, self.prime));
                    }
                    for (colour, product) in colours.iter_mut().zip(self.products(&form)) {
                        *colour = scramble(*colour ^ (product % self.prime));
                    }
                }
                colours.iter().copied().fold(0, u64::wrapping_add)
            },
        )
    }
}
