//! Exact lattice basis reduction (Lenstra, Lenstra and Lovász 1982).
//!
//! Returns the unimodular matrix that takes independent rows to a basis reduced with delta = 3/4.
//! This is de Weger's integral version (Cohen 1993, algorithm 2.6.7): it keeps the Gram
//! determinants and the Gram-Schmidt coefficients scaled by them, which are all integers. It takes
//! O(k^2 b) swaps on numbers of O(k b) bits, for k rows of b bits. Floats do most of those swaps
//! beforehand, and the exact pass then proves or finishes their work.

use super::{Matrix, reduce_in_floats};
use crate::error::Result;
use crate::number::{Int, vector};
use crate::run;

pub(crate) fn reduce(basis: &Matrix) -> Result<Matrix> {
    let size = basis.len();
    let mut basis = basis.clone();
    let from_floats = reduce_in_floats(&mut basis, None)?;
    let mut state =
        GramSchmidt::new(&basis, from_floats.unwrap_or_else(|| Matrix::identity(size)))?;
    let mut k = 1;
    while k < size {
        run::spend(4 * size * run::cost::elimination(state.volumes[k].bits()))?;
        state.shorten(k, k - 1);
        if state.swap_if_shorter(k) {
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| state.shorten(k, j));
            k += 1;
        }
    }
    Ok(state.transform)
}

struct GramSchmidt {
    transform: Matrix,
    /// `volumes[i]` is the Gram determinant of the first `i` rows.
    volumes: Vec<Int>,
    /// `scaled[i][j]` is `volumes[j + 1]` times the coefficient of row `i` along direction `j`.
    scaled: Matrix,
}

impl GramSchmidt {
    fn new(basis: &Matrix, transform: Matrix) -> Result<Self> {
        let mut volumes = vec![Int::ONE];
        let mut scaled = Matrix::new(basis.len());
        for i in 0..basis.len() {
            scaled.push_zeros();
            for j in 0..=i {
                run::spend((j + basis.width()) * run::cost::elimination(2 * basis[i][0].bits()))?;
                let mut entry = vector::dot(&basis[i], &basis[j]);
                for l in 0..j {
                    let a = &scaled[i][l];
                    let b = &scaled[j][l];
                    entry = Int::cross_div_exact(&volumes[l + 1], &entry, a, b, &volumes[l]);
                }
                scaled[i][j] = entry;
            }
            volumes.push(std::mem::take(&mut scaled[i][i]));
        }
        Ok(Self { transform, volumes, scaled })
    }

    /// Subtracts from row `k` the multiple of the earlier row `j` that shortens it most.
    fn shorten(&mut self, k: usize, j: usize) {
        let factor = -self.scaled[k][j].div_round(&self.volumes[j + 1]);
        self.transform.add_multiple(k, &factor, j);
        self.scaled.add_multiple(k, &factor, j);
        self.scaled[k][j].add_product(&factor, &self.volumes[j + 1]);
    }

    /// Swaps rows `k - 1` and `k` if they violate Lovász's condition.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let lambda = self.scaled[k][k - 1].clone();
        let [before, old, after] = [k - 1, k, k + 1].map(|i| &self.volumes[i]);
        let new = Int::cross_div_exact(before, after, &lambda, &-&lambda, old);
        if Int::cross_sign(&4.into(), &new, &3.into(), old).is_ge() {
            return false;
        }
        self.transform.swap(k - 1, k);
        let (upper, lower) = self.scaled.pair(k - 1, k);
        upper[..k - 1].swap_with_slice(&mut lower[..k - 1]);
        for row in self.scaled.rows_mut().skip(k + 1) {
            let along = row[k].clone();
            row[k] = Int::cross_div_exact(after, &row[k - 1], &lambda, &along, old);
            row[k - 1] = Int::cross_div_exact(&new, &along, &-&lambda, &row[k], after);
        }
        self.volumes[k] = new;
        true
    }
}
