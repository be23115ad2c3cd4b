//! Splitting a system into factors, whose counts multiply. It takes O(n d + d^2) steps for n rows.

use crate::lattice::Matrix;
use crate::number::Int;

/// The rows of each group of variables that shares no row with another, on those variables alone.
pub(super) fn independent_parts(rows: &Matrix) -> Vec<Matrix> {
    let last = rows.width() - 1;
    let mut group: Vec<usize> = (0..last).collect();
    for row in rows.rows() {
        let mut used = (0..last).filter(|&j| !row[j].is_zero());
        let first = used.next().unwrap_or(0);
        for other in used {
            let (kept, merged) = (group[first], group[other]);
            if kept != merged {
                group.iter_mut().filter(|g| **g == merged).for_each(|g| *g = kept);
            }
        }
    }
    let part = |name: usize| {
        let columns: Vec<_> = (0..last).filter(|&j| group[j] == name).chain([last]).collect();
        let is_used =
            |row: &&[Int]| columns[..columns.len() - 1].iter().any(|&j| !row[j].is_zero());
        Matrix::from_rows(last + 1, rows.rows().filter(is_used)).columns(&columns)
    };
    (0..last).filter(|&j| group[j] == j).map(part).collect()
}
