//! Dropping the rows that the others imply. It keeps all the points, and their order.
//!
//! Each test is a linear program, which most models would not repay. So the longest rows are tested first, as a sum
//! of rows is mostly longer than they are, and the tests go on only for as long as they find something.

use std::cmp::Reverse;

use super::draft::Draft;
use crate::error::Result;
use crate::lp::{RedundancyTester, Side};
use crate::run;

/// The tests that may fail before any has succeeded.
const FIRST_CREDIT: usize = 4;
/// Each success pays for this many more, so that they go on while a fifth of the rows are redundant.
const REWARD: usize = 4;
/// The work that a test may take: some dozens of pivots on a small problem.
const WORK_PER_TEST: usize = 200_000;
/// It may take this much more for each coefficient, for as many pivots on a larger one.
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
    let mut credit = FIRST_CREDIT;
    for row in order {
        let is_whole = draft.is_whole(&draft.rows[row].form);
        let is_dropped =
            run::attempt(budget, || tester.drop_if_implied(row, is_whole))? == Some(true);
        credit = if is_dropped { credit + REWARD } else { credit - 1 };
        if credit == 0 {
            break;
        }
    }
    let count = draft.rows.len();
    draft.rows = tester.into_rows();
    Ok(count - draft.rows.len())
}
