//! A sparse LU factorisation, in floats or modulo a prime, with updates in product form.
//!
//! Most of a simplex basis is triangular. Singleton columns and rows are eliminated first, with no
//! fill-in. What is left, the *nucleus*, is eliminated a column at a time, the shortest first, with
//! threshold pivoting (Suhl and Suhl 1990). A solve takes one pass over the factors.

use super::pivot_order::PivotOrder;
use super::sparse_matrix::SparseMatrix;
use crate::number::{Modulus, Ring};
use crate::run;

/// A pivot is at least this part of the largest entry that could be one, which bounds the growth of
/// errors.
const THRESHOLD: f64 = 0.1;
/// A column with no larger entry left is dependent on the earlier columns. The matrix is scaled to
/// about 1.
const SINGULAR: f64 = 1e-10;
/// An entry under this is rounding noise, and clearing it keeps the factors sparse.
const NOISE: f64 = 1e-14;

pub(crate) trait Field: Copy {
    /// The default value must be zero.
    type Number: Copy + Default;

    /// The magnitude by which pivots are chosen. It is 0 for a number that counts as zero.
    fn size(x: Self::Number) -> f64;
    fn one(self) -> Self::Number;
    fn inverse(self, x: Self::Number) -> Self::Number;
    fn times(self, a: Self::Number, b: Self::Number) -> Self::Number;
    /// `sum - a * b`.
    fn less_product(self, sum: Self::Number, a: Self::Number, b: Self::Number) -> Self::Number;
}

#[derive(Clone, Copy)]
pub(crate) struct FloatField;

impl Field for FloatField {
    type Number = f64;

    #[inline(always)]
    fn size(x: f64) -> f64 {
        if x.abs() > NOISE { x.abs() } else { 0.0 }
    }

    fn one(self) -> f64 {
        1.0
    }

    #[inline(always)]
    fn inverse(self, x: f64) -> f64 {
        x.recip()
    }

    #[inline(always)]
    fn times(self, a: f64, b: f64) -> f64 {
        a * b
    }

    #[inline(always)]
    fn less_product(self, sum: f64, a: f64, b: f64) -> f64 {
        sum - a * b
    }
}

impl Field for Modulus {
    type Number = u64;

    #[inline(always)]
    fn size(x: u64) -> f64 {
        if x == 0 { 0.0 } else { 1.0 }
    }

    fn one(self) -> u64 {
        self.of(&1.into())
    }

    fn inverse(self, x: u64) -> u64 {
        self.reciprocal(x)
    }

    #[inline(always)]
    fn times(self, a: u64, b: u64) -> u64 {
        self.product(&a, &b)
    }

    #[inline(always)]
    fn less_product(self, sum: u64, a: u64, b: u64) -> u64 {
        self.difference(sum, self.product(&a, &b))
    }
}

/// A diagonal entry, and where it is.
#[derive(Clone, Copy)]
struct Pivot<T> {
    row: usize,
    column: usize,
    inverse: T,
}

#[derive(Clone)]
pub(crate) struct Lu<F: Field> {
    field: F,
    /// The pivots in the order of elimination, and for each the entries above it, indexed by their
    /// rows.
    pivots: Vec<Pivot<F::Number>>,
    upper: SparseMatrix<F::Number>,
    /// For each pivot that had entries under it: its row, and the multiples of that row that were
    /// subtracted from other rows.
    lower_rows: Vec<usize>,
    lower: SparseMatrix<F::Number>,
    /// The updates. For each replaced column: its place and inverse pivot, and the rest of its
    /// solution.
    updated: Vec<(usize, F::Number)>,
    updates: SparseMatrix<F::Number>,
    spare: Vec<F::Number>,
}

impl<F: Field> Lu<F> {
    pub(crate) fn new(field: F) -> Self {
        Self {
            field,
            pivots: Vec::new(),
            upper: SparseMatrix::default(),
            lower_rows: Vec::new(),
            lower: SparseMatrix::default(),
            updated: Vec::new(),
            updates: SparseMatrix::default(),
            spare: Vec::new(),
        }
    }

    /// Factors the square matrix with these `columns`. A dependent column is replaced by the unit
    /// vector of a row that has no pivot, and all such pairs of a column and a row are returned.
    pub(crate) fn factor(&mut self, columns: &SparseMatrix<F::Number>) -> Vec<(usize, usize)> {
        let size = columns.len();
        self.pivots.clear();
        self.upper.clear();
        self.lower_rows.clear();
        self.lower.clear();
        self.forget_updates_from(0);
        self.spare.clear();
        self.spare.resize(size, Default::default());

        let order = PivotOrder::of(columns);
        let mut has_pivot = vec![false; size];
        let mut dependent = Vec::new();

        // Eliminate the triangular part, and then the nucleus.
        for &(column, row) in &order.triangular {
            if !self.eliminate(column, row, columns.get(column), &mut has_pivot) {
                dependent.push(column);
            }
        }
        let first_fill = self.lower_rows.len();
        let mut entries = Vec::new();
        for &column in &order.nucleus {
            self.reduce(columns.get(column), first_fill, &mut entries);
            let row = choose_pivot::<F>(&entries, &has_pivot, &order.row_lengths);
            if !row.is_some_and(|row| self.eliminate(column, row, &entries, &mut has_pivot)) {
                dependent.push(column);
            }
        }
        run::charge(300 + 40 * size + 12 * (columns.entries() + self.entries()));

        // Put unit vectors in place of the dependent columns.
        let replaced: Vec<_> =
            dependent.into_iter().zip((0..size).filter(|&row| !has_pivot[row])).collect();
        for &(column, row) in &replaced {
            self.pivots.push(Pivot { row, column, inverse: self.field.one() });
            self.upper.push([]);
        }
        replaced
    }

    /// Sets `entries` to a column after the eliminations from `first` on.
    fn reduce(
        &mut self,
        column: &[(u32, F::Number)],
        first: usize,
        entries: &mut Vec<(u32, F::Number)>,
    ) {
        let dense = &mut self.spare;
        entries.clear();
        entries.extend_from_slice(column);
        column.iter().for_each(|&(row, x)| dense[row as usize] = x);
        run::charge(self.lower_rows.len() - first);
        for (index, &pivot_row) in self.lower_rows.iter().enumerate().skip(first) {
            let value = dense[pivot_row];
            if F::size(value) > 0.0 {
                for &(row, factor) in self.lower.get(index) {
                    let entry = &mut dense[row as usize];
                    if F::size(*entry) == 0.0 {
                        entries.push((row, value));
                    }
                    *entry = self.field.less_product(*entry, factor, value);
                }
            }
        }
        // A row that is listed twice is zero the second time.
        entries.retain_mut(|(row, x)| {
            *x = std::mem::take(&mut dense[*row as usize]);
            F::size(*x) > 0.0
        });
    }

    /// Pivots on one row of a reduced column, unless its entry there is too small.
    fn eliminate(
        &mut self,
        column: usize,
        row: usize,
        entries: &[(u32, F::Number)],
        has_pivot: &mut [bool],
    ) -> bool {
        let Some(&(_, pivot)) =
            entries.iter().find(|&&(own, x)| own as usize == row && F::size(x) > SINGULAR)
        else {
            return false;
        };
        let inverse = self.field.inverse(pivot);
        self.pivots.push(Pivot { row, column, inverse });
        self.upper.push(entries.iter().copied().filter(|&(other, _)| has_pivot[other as usize]));
        has_pivot[row] = true;
        if self.upper.get(self.upper.len() - 1).len() + 1 < entries.len() {
            let under = entries.iter().filter(|&&(other, _)| !has_pivot[other as usize]);
            self.lower.push(under.map(|&(other, x)| (other, self.field.times(x, inverse))));
            self.lower_rows.push(row);
        }
        true
    }

    /// The numbers in the factors, without the updates.
    pub(crate) fn entries(&self) -> usize {
        self.pivots.len() + self.upper.entries() + self.lower.entries()
    }

    pub(crate) fn update_count(&self) -> usize {
        self.updated.len()
    }

    pub(crate) fn update_entries(&self) -> usize {
        self.updates.entries()
    }

    /// Replaces the column at `place` by a new column, given as its `solution` with the present
    /// basis.
    pub(crate) fn update(&mut self, place: usize, solution: &[F::Number]) {
        self.updated.push((place, self.field.inverse(solution[place])));
        let all = (0..).zip(solution.iter().copied());
        self.updates.push(all.filter(|&(other, x)| F::size(x) > 0.0 && other as usize != place));
    }

    pub(crate) fn forget_updates_from(&mut self, count: usize) {
        self.updated.truncate(count);
        self.updates.truncate(count);
    }

    #[inline(always)]
    fn subtract(&self, dense: &mut [F::Number], factor: F::Number, entries: &[(u32, F::Number)]) {
        for &(index, x) in entries {
            let entry = &mut dense[index as usize];
            *entry = self.field.less_product(*entry, x, factor);
        }
    }

    #[inline(always)]
    fn less_dot(
        &self,
        start: F::Number,
        entries: &[(u32, F::Number)],
        dense: &[F::Number],
    ) -> F::Number {
        entries
            .iter()
            .fold(start, |sum, &(index, x)| self.field.less_product(sum, x, dense[index as usize]))
    }

    /// Solves in place: from a right side indexed by rows, to the weights of the columns that add
    /// up to it.
    pub(crate) fn solve(&mut self, vector: &mut Vec<F::Number>) {
        for (&row, multiples) in self.lower_rows.iter().zip(self.lower.iter()) {
            let value = vector[row];
            if F::size(value) > 0.0 {
                self.subtract(vector, value, multiples);
            }
        }
        let mut weights = std::mem::take(&mut self.spare);
        for (pivot, above) in self.pivots.iter().zip(self.upper.iter()).rev() {
            let mut weight = Default::default();
            if F::size(vector[pivot.row]) > 0.0 {
                weight = self.field.times(vector[pivot.row], pivot.inverse);
                self.subtract(vector, weight, above);
            }
            weights[pivot.column] = weight;
        }
        for (&(place, inverse), others) in self.updated.iter().zip(self.updates.iter()) {
            if F::size(weights[place]) > 0.0 {
                let weight = self.field.times(weights[place], inverse);
                weights[place] = weight;
                self.subtract(&mut weights, weight, others);
            }
        }
        self.spare = std::mem::replace(vector, weights);
    }

    /// Solves the transpose in place: from a right side indexed by columns, to the weights of the
    /// rows.
    pub(crate) fn solve_transposed(&mut self, vector: &mut Vec<F::Number>) {
        for (&(place, inverse), others) in self.updated.iter().zip(self.updates.iter()).rev() {
            vector[place] = self.field.times(self.less_dot(vector[place], others, vector), inverse);
        }
        let mut weights = std::mem::take(&mut self.spare);
        for (pivot, above) in self.pivots.iter().zip(self.upper.iter()) {
            let rest = self.less_dot(vector[pivot.column], above, &weights);
            weights[pivot.row] = self.field.times(rest, pivot.inverse);
        }
        for (&row, multiples) in self.lower_rows.iter().zip(self.lower.iter()).rev() {
            weights[row] = self.less_dot(weights[row], multiples, &weights);
        }
        self.spare = std::mem::replace(vector, weights);
    }
}

/// Among the entries that pass the threshold, the one in the shortest row.
fn choose_pivot<F: Field>(
    entries: &[(u32, F::Number)],
    has_pivot: &[bool],
    row_lengths: &[u32],
) -> Option<usize> {
    let open = entries
        .iter()
        .map(|&(row, x)| (row as usize, F::size(x)))
        .filter(|&(row, _)| !has_pivot[row]);
    let largest = open.clone().fold(0.0, |most, (_, size)| size.max(most));
    open.filter(|&(_, size)| size >= THRESHOLD * largest)
        .map(|(row, _)| row)
        .min_by_key(|&row| row_lengths[row])
}
