//! The vector that is orthogonal to `n - 1` rows of `n` numbers, by Laplace expansion.
//!
//! Each minor of the first `k` rows is expanded along its last row, and is computed once. That
//! takes under `n 2^(n-1)` products. It has no division and no pivoting, so in floats its error has
//! a simple bound. It suits up to about 10 columns.

/// One product in a minor: an entry of its last row, times an earlier minor.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) column: u8,
    pub(crate) is_negative: bool,
    pub(crate) minor: u16,
}

/// The order of the products, which depends only on the number of columns.
pub(crate) struct Cofactors {
    columns: usize,
    /// For each row after the first, the terms of its minors, one minor after another.
    levels: Vec<Vec<Term>>,
}

impl Cofactors {
    /// The plan for 3 to 16 `columns`.
    pub(crate) fn new(columns: usize) -> Self {
        // A minor is named by its set of columns, as a bit mask. The first row's entries come
        // first.
        let mut numbers = vec![0_u16; 1 << columns];
        (0..columns).for_each(|column| numbers[1 << column] = column as u16);
        let mut count = columns as u16;
        let mut level = |size: usize| {
            let mut terms = Vec::new();
            // In this order, the last level's minors omit the columns 0, 1, 2 and so on.
            let sets = (0..1_usize << columns).rev().filter(|set| set.count_ones() == size as u32);
            for (omitted, set) in sets.enumerate() {
                let parity = if size + 1 == columns { omitted } else { 0 };
                let members = (0..columns).filter(|column| set >> column & 1 == 1);
                terms.extend(members.enumerate().map(|(place, column)| Term {
                    column: column as u8,
                    is_negative: (place + parity) % 2 == 1,
                    minor: numbers[set ^ 1 << column],
                }));
                numbers[set] = count;
                count += 1;
            }
            terms
        };
        Self { columns, levels: (2..columns).map(&mut level).collect() }
    }

    /// The number of products.
    pub(crate) fn products(&self) -> usize {
        self.levels.iter().map(Vec::len).sum()
    }

    /// The cofactors of the `rows`, which are given end to end. They are the last of the `minors`.
    /// `sum` adds up some terms, given their row and the minors so far.
    #[inline]
    pub(crate) fn of<'a, T: Clone>(
        &self,
        rows: &[T],
        minors: &'a mut Vec<T>,
        sum: impl Fn(&[Term], &[T], &[T]) -> T,
    ) -> &'a mut [T] {
        minors.clear();
        minors.extend_from_slice(&rows[..self.columns]);
        let later_rows = rows.chunks_exact(self.columns).skip(1);
        for ((size, level), row) in (2..).zip(&self.levels).zip(later_rows) {
            for terms in level.chunks_exact(size) {
                let minor = sum(terms, row, minors);
                minors.push(minor);
            }
        }
        let first = minors.len() - self.columns;
        &mut minors[first..]
    }
}
