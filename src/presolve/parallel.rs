//! Merging inequalities with the same normal, or with opposite ones that make an equation. It keeps
//! all the points, and their order.

use std::collections::HashMap;

use super::draft::Draft;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::{Int, scramble};
use crate::run::{self, cost};

/// A hash that is the same for equal normals, and negated for opposite ones. The sums are meant to
/// wrap.
fn fingerprint(form: &SparseRow) -> u64 {
    let term = |(column, x): (usize, &Int)| {
        scramble(column as u64).wrapping_mul(x.approximate(0) as i64 as u64)
    };
    form.terms().map(term).fold(0, u64::wrapping_add)
}

pub(super) fn merge(draft: &mut Draft) -> Result<usize> {
    let rows = &mut draft.rows;
    let mut first_with: HashMap<u64, usize> = HashMap::with_capacity(rows.len());
    let mut count = 0;
    for row in 0..rows.len() {
        run::spend(cost::row(20 + rows[row].form.terms.len()))?;
        if rows[row].is_equation {
            continue;
        }
        let key = fingerprint(&rows[row].form);
        let same =
            first_with.get(&key).filter(|&&other| rows[other].form.terms == rows[row].form.terms);
        let opposite = first_with
            .get(&key.wrapping_neg())
            .filter(|&&other| rows[other].form == rows[row].form.negated());
        match (same, opposite) {
            // The tighter of the two rows stays. The other is emptied, and is dropped below.
            (Some(&other), _) if !rows[other].is_equation => {
                let constant = std::mem::take(&mut rows[row].form).constant;
                rows[other].form.constant = constant.min(rows[other].form.constant.clone());
            }
            (_, Some(&other)) => {
                rows[other].is_equation = true;
                rows[row].form = SparseRow::default();
            }
            _ => {
                first_with.insert(key, row);
                continue;
            }
        }
        count += 1;
    }
    rows.retain(|row| !row.form.terms.is_empty());
    Ok(count)
}
