//! Dropping the rows that the others imply. It keeps all the points, and their order.
//!
//! Each test is a linear program, which most models would not repay. So the longest rows are tested
//! first, as a sum of rows is mostly longer than its terms, and the tests go on only for as long as
//! they find redundant rows.

use std::cmp::Reverse;

use super::draft::Draft;
use crate::error::Result;
use crate::lp::{RedundancyTester, Side};
use crate::run;

/// The number of tests that may fail before any has succeeded.
const FAILURES_AT_START: usize = 4;
/// Each success allows this many more failures, so the tests go on while a fifth of the rows are
/// redundant.
const FAILURES_PER_SUCCESS: usize = 4;
/// The work that a test may take: some dozens of pivots on a small problem.
const WORK_PER_TEST: usize = 200_000;
/// A test may take this much more work for each coefficient, which is as many pivots on a larger
/// problem.
const WORK_PER_ENTRY: usize = 200;

pub(super) fn drop_redundant(draft: &mut Draft) -> Result<usize> {
    let sides =
        draft.columns().flat_map(|column| Side::BOTH.map(|side| draft.bounds[column].end(side)));
    // A simplex needs all its rows, and so does a box with one row.
    if draft.rows.len() < 2
        || draft.rows.len() + sides.flatten().count() <= draft.columns().count() + 1
    {
        return Ok(0);
    }
    let bounds = draft.bounds.converted();
    let entries: usize = draft.rows.iter().map(|row| row.form.terms.len()).sum();
    let budget = (WORK_PER_TEST + WORK_PER_ENTRY * entries) as f64;
    let mut order: Vec<_> =
        (0..draft.rows.len()).filter(|&row| !draft.rows[row].is_equation).collect();
    order.sort_by_key(|&row| Reverse((draft.rows[row].bits, draft.rows[row].form.terms.len())));
    // None of these passes has a checkpoint, and each is long with a million rows.
    run::poll()?;
    let rows = draft.rows.clone();
    run::poll()?;
    let mut tester = RedundancyTester::new(rows, &bounds);
    run::poll()?;
    let mut failures_left = FAILURES_AT_START;
    for row in order {
        let is_integral = draft.is_integral(&draft.rows[row].form);
        let is_dropped =
            run::attempt(budget, || tester.drop_if_implied(row, is_integral))? == Some(true);
        failures_left =
            if is_dropped { failures_left + FAILURES_PER_SUCCESS } else { failures_left - 1 };
        if failures_left == 0 {
            break;
        }
    }
    let count = draft.rows.len();
    draft.rows = tester.into_rows();
    Ok(count - draft.rows.len())
}
