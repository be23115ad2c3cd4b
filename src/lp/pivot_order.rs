//! The triangular part of a sparse square matrix, from its pattern alone, in time linear in its entries.

use super::lists::Lists;

pub(super) struct PivotOrder {
    /// Columns, each with its pivot's row, that can be eliminated in this order with no fill.
    pub(super) triangular: Vec<(usize, usize)>,
    /// The other columns, the shortest first.
    pub(super) nucleus: Vec<usize>,
    /// The entries that each row has in those.
    pub(super) row_lengths: Vec<u32>,
}

/// The rows or the columns, and the entries that each has left. One that has its pivot has none.
struct Lines<'a, T> {
    lists: &'a Lists<T>,
    lengths: Vec<u32>,
    is_done: Vec<bool>,
}

impl<'a, T: Copy> Lines<'a, T> {
    fn new(lists: &'a Lists<T>) -> Self {
        let lengths = lists.iter().map(|list| list.len() as u32).collect();
        Self { lists, lengths, is_done: vec![false; lists.len()] }
    }

    /// Pivots on each line that has one entry left, and tells `found` of it and of the line `across` it.
    fn peel(&mut self, across: &mut Self, mut found: impl FnMut(usize, usize)) {
        let mut singletons: Vec<_> =
            (0..self.lengths.len()).filter(|&line| self.lengths[line] == 1).collect();
        while let Some(line) = singletons.pop() {
            let mut crossing = self.lists.get(line).iter().map(|entry| entry.0 as usize);
            let Some(other) =
                crossing.find(|&other| !across.is_done[other]).filter(|_| !self.is_done[line])
            else {
                continue;
            };
            found(line, other);
            self.is_done[line] = true;
            across.is_done[other] = true;
            for &(neighbour, _) in across.lists.get(other) {
                self.lengths[neighbour as usize] -= 1;
                if self.lengths[neighbour as usize] == 1 {
                    singletons.push(neighbour as usize);
                }
            }
        }
    }
}

impl PivotOrder {
    pub(super) fn of<T: Copy>(matrix: &Lists<T>) -> Self {
        let size = matrix.len();
        let transposed = matrix.transposed(size);
        let mut columns = Lines::new(matrix);
        let mut rows = Lines::new(&transposed);
        let mut triangular = Vec::with_capacity(size);
        // A singleton column has no entry in a row that is left, so the rows' lengths stay right. Likewise for rows.
        columns.peel(&mut rows, |column, row| triangular.push((column, row)));
        rows.peel(&mut columns, |row, column| triangular.push((column, row)));
        let mut nucleus: Vec<_> = (0..size).filter(|&column| !columns.is_done[column]).collect();
        nucleus.sort_by_key(|&column| columns.lengths[column]);
        Self { triangular, nucleus, row_lengths: rows.lengths }
    }
}
