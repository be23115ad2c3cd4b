//! Splitting inequalities into factors, whose counts and volumes multiply. It takes O(n d + d^2) steps for n rows.

use crate::linalg::Matrix;
use crate::number::Int;

/// Each group of variables from `first` on that shares no row with another, and the rows that use it.
/// Those are in the variables before `first`, and then the group's own.
pub(crate) fn independent_groups(rows: &Matrix, first: usize) -> Vec<Matrix> {
    independent_columns(rows, first).iter().map(|own| rows_of_group(rows, first, own)).collect()
}

/// The rows of one such group, whose columns are `own`.
pub(crate) fn rows_of_group(rows: &Matrix, first: usize, own: &[usize]) -> Matrix {
    let is_used = |row: &&[Int]| own.iter().any(|&j| !row[j].is_zero());
    let used = Matrix::from_rows(rows.width(), rows.rows().filter(is_used));
    used.columns(&Vec::from_iter((0..first).chain(own.iter().copied()).chain([rows.width() - 1])))
}

/// The columns of each such group.
pub(crate) fn independent_columns(rows: &Matrix, first: usize) -> Vec<Vec<usize>> {
    let last = rows.width() - 1;
    let mut group: Vec<usize> = (0..last).collect();
    for row in rows.rows() {
        let mut used = (first..last).filter(|&j| !row[j].is_zero());
        let leading = used.next().unwrap_or(0);
        for other in used {
            let kept = group[leading];
            let merged = group[other];
            if kept != merged {
                group.iter_mut().filter(|g| **g == merged).for_each(|g| *g = kept);
            }
        }
    }
    let part = |name: usize| (first..last).filter(|&j| group[j] == name).collect();
    (first..last).filter(|&j| group[j] == j).map(part).collect()
}
