//! The triangular part of a sparse square matrix. It is found from the pattern alone, in time
//! linear in the number of entries.

use super::sparse_matrix::SparseMatrix;

pub(super) struct PivotOrder {
    /// Columns, each with its pivot's row, that can be eliminated in this order with no fill-in.
    pub(super) triangular: Vec<(usize, usize)>,
    /// The other columns, the shortest first.
    pub(super) nucleus: Vec<usize>,
    /// The number of entries that each row has in the nucleus.
    pub(super) row_lengths: Vec<u32>,
}

/// The rows or the columns of the matrix, with the number of entries that each has left.
struct Lines<'a, T> {
    lists: &'a SparseMatrix<T>,
    lengths: Vec<u32>,
    is_done: Vec<bool>,
}

impl<'a, T: Copy> Lines<'a, T> {
    fn new(lists: &'a SparseMatrix<T>) -> Self {
        let lengths = lists.iter().map(|list| list.len() as u32).collect();
        Self { lists, lengths, is_done: vec![false; lists.len()] }
    }

    /// Pivots on each line that has one entry left, and calls `found` with that line and the line
    /// `across` it.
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
    pub(super) fn of<T: Copy>(matrix: &SparseMatrix<T>) -> Self {
        let size = matrix.len();
        let transposed = matrix.transposed(size);
        let mut columns = Lines::new(matrix);
        let mut rows = Lines::new(&transposed);
        let mut triangular = Vec::with_capacity(size);
        // A singleton column has no entry in any row that is left, so the rows' lengths stay right.
        // The same holds for a singleton row.
        columns.peel(&mut rows, |column, row| triangular.push((column, row)));
        rows.peel(&mut columns, |row, column| triangular.push((column, row)));
        let mut nucleus: Vec<_> = (0..size).filter(|&column| !columns.is_done[column]).collect();
        nucleus.sort_by_key(|&column| columns.lengths[column]);
        Self { triangular, nucleus, row_lengths: rows.lengths }
    }
}
