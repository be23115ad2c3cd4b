//! Rows that are mostly zero.

use crate::number::{Int, vector};

/// An affine form, by its coefficients that are not zero. As a dense row, the constant comes last.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct SparseRow {
    /// Each column and its coefficient, in the order of the columns.
    pub(crate) terms: Vec<(usize, Int)>,
    pub(crate) constant: Int,
}

impl SparseRow {
    pub(crate) fn of(row: &[Int]) -> Self {
        let last = row.len() - 1;
        let terms = vector::terms(row).map(|(column, x)| (column, x.clone()));
        Self { terms: terms.collect(), constant: row[last].clone() }
    }

    /// The row with all its `width` entries.
    pub(crate) fn dense(&self, width: usize) -> Vec<Int> {
        let mut row = vec![Int::ZERO; width];
        self.terms.iter().for_each(|(column, x)| row[*column] = x.clone());
        row[width - 1] = self.constant.clone();
        row
    }

    #[inline]
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, &Int)> + Clone {
        self.terms.iter().map(|(column, x)| (*column, x))
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.terms.iter().map(|(column, _)| *column)
    }

    /// The coefficients, and then the constant.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Int> {
        self.terms.iter().map(|(_, x)| x).chain([&self.constant])
    }

    fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Int> {
        self.terms.iter_mut().map(|(_, x)| x).chain([&mut self.constant])
    }

    /// The bits of the longest number.
    pub(crate) fn bits(&self) -> usize {
        self.numbers().map(Int::bits).max().unwrap_or(0)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.numbers().map(|x| size_of::<usize>() + x.bytes()).sum()
    }

    /// The scalar product with a dense row.
    #[inline]
    pub(crate) fn dot(&self, row: &[Int]) -> Int {
        let mut sum = &self.constant * &row[row.len() - 1];
        self.terms.iter().for_each(|(column, x)| sum.add_product(x, &row[*column]));
        sum
    }

    /// `row += factor * self`.
    #[inline]
    pub(crate) fn add_to(&self, row: &mut [Int], factor: &Int) {
        if !factor.is_zero() {
            self.terms.iter().for_each(|(column, x)| row[*column].add_product(factor, x));
            row[row.len() - 1].add_product(factor, &self.constant);
        }
    }

    pub(crate) fn negated(&self) -> Self {
        let mut opposite = self.clone();
        opposite.numbers_mut().for_each(Int::negate);
        opposite
    }

    /// Applies a function of dense rows to the numbers alone. It must not make a coefficient zero.
    fn change_numbers<T>(&mut self, change: impl FnOnce(&mut [Int]) -> T) -> T {
        let mut numbers: Vec<_> = self.numbers_mut().map(std::mem::take).collect();
        let result = change(&mut numbers);
        self.numbers_mut().zip(numbers).for_each(|(place, x)| *place = x);
        result
    }

    pub(crate) fn make_primitive(&mut self) {
        self.change_numbers(vector::make_primitive);
    }

    /// See [`vector::tighten`].
    pub(crate) fn tighten(&mut self) -> Option<bool> {
        self.change_numbers(vector::tighten)
    }
}
