//! Tightening bounds by propagation. It keeps all the points, and their order.
//!
//! An implied bound becomes a constraint only if it replaces a weaker bound on an integer variable,
//! or fixes a variable. A new bound would add vertices to the relaxation, which would cost the
//! later methods time.

use super::draft::Draft;
use crate::error::Result;
use crate::lp::Side;

pub(super) fn propagate(draft: &mut Draft) -> Result<usize> {
    let mut propagator = draft.index();
    draft.columns().for_each(|column| propagator.touch(column));
    draft.is_infeasible |= !propagator.run(&mut draft.implied, &draft.rows, &draft.is_integer)?;
    let mut moved = 0;
    for column in Vec::from_iter(draft.columns()) {
        for side in Side::BOTH {
            let is_wanted = draft.implied[column].is_fixed()
                || draft.is_integer[column] && draft.bounds[column].end(side).is_some();
            if let Some(end) = draft.implied[column].end(side).filter(|_| is_wanted) {
                moved += usize::from(draft.set_bound(column, side, &end));
            }
        }
    }
    Ok(moved)
}
