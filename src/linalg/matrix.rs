//! A dense integer matrix, stored by rows.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Index, IndexMut};
use std::slice::{ChunksExact, ChunksExactMut};

use crate::error::Result;
use crate::number::{Int, vector};
use crate::run::{self, cost};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    width: usize,
    height: usize,
    entries: Vec<Int>,
}

impl Matrix {
    /// A matrix with no rows. The width is at least one.
    pub(crate) const fn new(width: usize) -> Self {
        Self { width, height: 0, entries: Vec::new() }
    }

    pub(crate) fn with_capacity(width: usize, rows: usize) -> Self {
        Self { width, height: 0, entries: Vec::with_capacity(width * rows) }
    }

    pub(crate) fn from_entries(width: usize, entries: Vec<Int>) -> Self {
        debug_assert!(entries.len().is_multiple_of(width));
        Self { width, height: entries.len() / width, entries }
    }

    pub(crate) fn from_rows<R: AsRef<[Int]>>(
        width: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let rows = rows.into_iter();
        let mut matrix = Self::with_capacity(width, rows.size_hint().0);
        matrix.extend(rows);
        matrix
    }

    pub(crate) fn identity(size: usize) -> Self {
        let entries = (0..size * size).map(|i| i64::from(i % (size + 1) == 0).into());
        Self::from_entries(size, entries.collect())
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.height
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.height == 0
    }

    pub(crate) fn entries(&self) -> &[Int] {
        &self.entries
    }

    /// About how much memory the matrix takes.
    pub(crate) fn bytes(&self) -> usize {
        vector::bytes(&self.entries)
    }

    /// The length in bits of the largest entry.
    pub(crate) fn bits(&self) -> usize {
        self.entries.iter().map(Int::bits).max().unwrap_or(0)
    }

    pub(crate) fn rows(&self) -> ChunksExact<'_, Int> {
        self.entries.chunks_exact(self.width)
    }

    /// Each nonzero row, after the column of its first nonzero entry.
    pub(crate) fn pivoted_rows(&self) -> impl Iterator<Item = (usize, &[Int])> {
        self.rows().filter_map(|row| Some((vector::leading(row)?, row)))
    }

    pub(crate) fn rows_mut(&mut self) -> ChunksExactMut<'_, Int> {
        self.entries.chunks_exact_mut(self.width)
    }

    /// Appends the row whose entries `row` yields.
    #[inline]
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Int>) {
        self.entries.extend(row);
        self.height += 1;
        debug_assert_eq!(self.entries.len(), self.height * self.width);
    }

    /// Appends a row of zeros, to be filled in.
    pub(crate) fn push_zeros(&mut self) -> &mut [Int] {
        self.push(std::iter::repeat_n(Int::ZERO, self.width));
        let last = self.height - 1;
        &mut self[last]
    }

    pub(crate) fn extend<R: AsRef<[Int]>>(&mut self, rows: impl IntoIterator<Item = R>) {
        rows.into_iter().for_each(|row| self.push(row.as_ref().iter().cloned()));
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.height = self.height.min(rows);
        self.entries.truncate(self.height * self.width);
    }

    /// Two different rows at once.
    #[inline]
    pub(crate) fn pair(&mut self, i: usize, j: usize) -> (&mut [Int], &mut [Int]) {
        let width = self.width;
        let (before, after) = self.entries.split_at_mut(i.max(j) * width);
        let early = &mut before[i.min(j) * width..][..width];
        let late = &mut after[..width];
        if i < j { (early, late) } else { (late, early) }
    }

    /// One row to write, and other rows to read.
    #[inline]
    pub(crate) fn row_among<const N: usize>(
        &mut self,
        row: usize,
        others: [usize; N],
    ) -> (&mut [Int], [&[Int]; N]) {
        let width = self.width;
        let (before, rest) = self.entries.split_at_mut(row * width);
        let (target, after) = rest.split_at_mut(width);
        let before = &*before;
        let after = &*after;
        let read =
            |i: usize| if i < row { &before[i * width..] } else { &after[(i - row - 1) * width..] };
        (target, others.map(|i| &read(i)[..width]))
    }

    pub(crate) fn swap(&mut self, i: usize, j: usize) {
        if i != j {
            let (a, b) = self.pair(i, j);
            a.swap_with_slice(b);
        }
    }

    /// Adds `factor` times row `j` to row `i`.
    pub(crate) fn add_multiple(&mut self, i: usize, factor: &Int, j: usize) {
        let (row, other) = self.pair(i, j);
        vector::add_multiple(row, factor, other);
    }

    /// Keeps, in order, the rows that `keep` accepts. It may change them.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&mut [Int]) -> bool) -> Result<()> {
        let mut kept = 0;
        for i in 0..self.height {
            run::spend(cost::row(self.width))?;
            if keep(&mut self[i]) {
                self.swap(kept, i);
                kept += 1;
            }
        }
        self.truncate(kept);
        Ok(())
    }

    /// The matrix with each row divided by the gcd of its entries.
    pub(crate) fn into_primitive(mut self) -> Result<Self> {
        let work = cost::row(self.width);
        self.rows_mut()
            .try_for_each(|row| run::spend(work).map(|()| vector::make_primitive(row)))?;
        Ok(self)
    }

    /// The rows in the given order, without repeats.
    pub(crate) fn sorted_by(mut self, order: impl Fn(&[Int], &[Int]) -> Ordering) -> Result<Self> {
        if self.height < 2 {
            return Ok(self);
        }
        let mut sorted = Self::with_capacity(self.width, self.height);
        let mut indices: Vec<_> = (0..self.height).collect();
        run::sort_by(&mut indices, &|&i, &j| order(&self[i], &self[j]))?;
        for index in indices {
            run::spend(cost::row(self.width))?;
            if sorted.is_empty() || sorted[sorted.height - 1] != self[index] {
                sorted.push(self[index].iter_mut().map(std::mem::take));
            }
        }
        Ok(sorted)
    }

    /// The matrix of the images of the rows under `map`, which have this `width`.
    pub(crate) fn mapped(
        &self,
        width: usize,
        mut map: impl FnMut(&[Int]) -> Vec<Int>,
    ) -> Result<Self> {
        let mut images = Self::with_capacity(width, self.len());
        for row in self.rows() {
            run::spend(run::cost::row(width))?;
            images.push(map(row));
        }
        Ok(images)
    }

    pub(crate) fn map_rows<T>(&self, mut map: impl FnMut(&[Int]) -> T) -> Result<Vec<T>> {
        self.rows().map(|row| run::spend(cost::row(self.width)).map(|()| map(row))).collect()
    }

    /// The matrix of the given rows.
    pub(crate) fn pick(&self, rows: &[usize]) -> Self {
        Self::from_rows(self.width, rows.iter().map(|&row| &self[row]))
    }

    /// The matrix of the given columns, of which there is at least one.
    pub(crate) fn columns(&self, columns: &[usize]) -> Self {
        let picked = self.rows().flat_map(|row| columns.iter().map(|&j| row[j].clone()));
        Self::from_entries(columns.len(), picked.collect())
    }

    /// The transpose of a matrix with at least one row.
    pub(crate) fn transposed(&self) -> Self {
        let columns = (0..self.width).flat_map(|j| self.rows().map(move |row| row[j].clone()));
        Self::from_entries(self.height, columns.collect())
    }

    /// The sum of the rows, each times its entry of `factors`.
    pub(crate) fn combination(&self, factors: &[Int]) -> Vec<Int> {
        let mut sum = vec![Int::ZERO; self.width];
        for (factor, row) in factors.iter().zip(self.rows()) {
            vector::add_multiple(&mut sum, factor, row);
        }
        sum
    }

    /// The scalar product of each row with `column`.
    pub(crate) fn apply(&self, column: &[Int]) -> Vec<Int> {
        self.rows().map(|row| vector::dot(row, column)).collect()
    }

    /// The product `self * other`.
    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::with_capacity(other.width, self.height);
        for factors in self.rows() {
            run::spend(
                cost::row(other.width) + other.entries.len() * cost::product(factors[0].bits()) / 2,
            )?;
            let sum = product.push_zeros();
            for (factor, row) in factors.iter().zip(other.rows()) {
                vector::add_multiple(sum, factor, row);
            }
        }
        Ok(product)
    }
}

impl Index<usize> for Matrix {
    type Output = [Int];

    #[inline(always)]
    fn index(&self, row: usize) -> &[Int] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [Int] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}
