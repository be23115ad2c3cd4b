//! The exact shadow of an integer variable (Pugh 1991).
//!
//! Fourier-Motzkin elimination of a variable keeps every point that has a rational value of it. The
//! shadow is *exact* if each such integer point has an integer value too. That holds if each pair
//! of a lower and an upper bound, with coefficients `a` and `b`, leaves a gap of at least
//! `(a - 1)(b - 1)`. The test takes one row operation for each pair.

use crate::linalg::SparseRow;
use crate::number::Int;
use crate::run::{self, cost};

/// A variable is not eliminated if that would make more rows than this. Removing the redundant ones
/// among so many takes some milliseconds.
const MAX_PAIRS: usize = 400;

/// The rows that bound one variable, each with the magnitude of that variable's coefficient.
pub(crate) struct BoundingRows {
    pub(crate) lower: Vec<(SparseRow, Int)>,
    pub(crate) upper: Vec<(SparseRow, Int)>,
}

impl BoundingRows {
    pub(crate) fn of(inequalities: &[SparseRow], column: usize) -> Self {
        run::charge(cost::row(10 * inequalities.len()));
        let side = |has_sign: fn(&Int) -> bool| {
            let bound = |row: &SparseRow| {
                row.coefficient(column).filter(|x| has_sign(x)).map(|x| (row.clone(), x.abs()))
            };
            inequalities.iter().filter_map(bound).collect()
        };
        Self { lower: side(Int::is_positive), upper: side(Int::is_negative) }
    }

    /// For each pair of bounds with coefficients `a` and `b`, this gives the lower bound, the gap
    /// and `b`. The gap is `a b` times the distance between the two bounds, and is a row of the
    /// shadow.
    pub(crate) fn gaps(&self) -> impl Iterator<Item = (&(SparseRow, Int), SparseRow, &Int)> {
        self.lower.iter().flat_map(|low| {
            self.upper.iter().map(move |(high, b)| (low, low.0.combined(b, high, &low.1), b))
        })
    }

    pub(crate) fn pairs(&self) -> usize {
        self.lower.len() * self.upper.len()
    }

    fn have_exact_shadow(&self) -> bool {
        self.gaps().all(|((_, a), gap, b)| {
            let needed = (a - Int::ONE) * (b - Int::ONE);
            needed.is_zero() || gap.terms.is_empty() && gap.constant >= needed
        })
    }
}

/// Among the `columns` that have an exact shadow, the one whose elimination makes the fewest rows.
pub(crate) fn cheapest_exact_shadow(
    inequalities: &[SparseRow],
    columns: impl IntoIterator<Item = usize>,
) -> Option<usize> {
    let all = columns.into_iter().map(|column| (BoundingRows::of(inequalities, column), column));
    let exact = all.filter(|(bounds, _)| bounds.pairs() <= MAX_PAIRS && bounds.have_exact_shadow());
    exact.min_by_key(|(bounds, _)| bounds.pairs()).map(|(_, column)| column)
}
