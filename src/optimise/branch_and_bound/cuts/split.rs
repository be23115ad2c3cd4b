//! A mixed-integer rounding cut as a split cut (Nemhauser and Wolsey 1990), which is how a proof
//! states it.
//!
//! In the notation of [`rounding`](super::rounding), let `q = floor(b / d)`. Let `p` be `a / d`
//! rounded to an integer, upwards if `a mod d > r`, and zero for a continuous variable. The form
//! `p . t` is an integer, so it is at most `q` or at least `q + 1`. The cut's slack is both of
//! these sums:
//!
//! - `(d - r) (q - p . t) + sum ((d - r) p - g) t`
//! - `r (p . t - q - 1) + (b - a . t) + sum (a - g - r p) t`
//!
//! No factor of a `t` is negative. So the first proves the cut in one case, and the second in the
//! other.

use super::rounding::Cut;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Constraint};
use crate::number::Int;

/// Why a cut is valid.
pub(crate) struct SplitProof {
    /// An inequality on integer variables. It holds in the first case, and its complement in the
    /// second.
    pub(crate) split: SparseRow,
    pub(crate) cases: [SplitCase; 2],
    /// In each case, a sum of the case's inequality, some rows and some bounds is the cut times
    /// this.
    pub(crate) scale: Int,
}

/// The weights in one such sum. Those of the bounds follow from the others.
pub(crate) struct SplitCase {
    pub(crate) own: Int,
    pub(crate) rows: Vec<(usize, Int)>,
}

impl Cut {
    /// The `rows` and the `bounds` are those from which the cut was made.
    pub(crate) fn split_proof(
        &self,
        rows: &[Constraint],
        bounds: &Bounds<i64>,
    ) -> Result<SplitProof> {
        let (q, r) = self.knapsack.bound.div_rem(&self.divisor);
        let mut split = vec![Int::ZERO; bounds.len() + 1];
        split[bounds.len()] = q;
        let mut below = SplitCase { own: &self.divisor - &r, rows: Vec::new() };
        let mut above = SplitCase { own: r.clone(), rows: self.knapsack.equations.clone() };
        for term in &self.knapsack.terms {
            let (a, g) = (&term.coefficient, term.rounded(&self.divisor, &r));
            let p = if term.is_integer { (a - &r).div_ceil(&self.divisor) } else { Int::ZERO };
            term.add_to(&mut split, &-&p, rows, bounds)?;
            if let Some(row) = term.variable.checked_sub(bounds.len()) {
                below.rows.push((row, &below.own * &p - &g));
                above.rows.push((row, a - g - &r * p));
            }
        }
        Ok(SplitProof {
            split: SparseRow::of(&split),
            cases: [below, above],
            scale: self.scale.clone(),
        })
    }
}
