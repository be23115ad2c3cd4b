//! Dual fixing of the hidden variables that constrain nothing. It keeps the images of the points,
//! and their order.
//!
//! If moving a hidden variable in one direction relaxes all its rows, then each image has a point
//! with the variable as far in that direction as it goes. So the variable is fixed at that bound.
//! If it has no such bound, its rows can always be satisfied, and are dropped with it.

use super::draft::Draft;
use crate::error::Result;
use crate::lp::Side;
use crate::run::{self, cost};

pub(super) fn drop_unconstraining(draft: &mut Draft) -> Result<usize> {
    if draft.kept.len() == draft.dimension() {
        return Ok(0);
    }
    // For each column, whether some row may be violated when it falls, and when it rises.
    let mut is_locked = vec![[false; 2]; draft.dimension()];
    for row in &draft.rows {
        run::spend(cost::row(row.form.terms.len()))?;
        for (column, x) in row.form.terms() {
            is_locked[column][0] |= row.is_equation || x.is_positive();
            is_locked[column][1] |= row.is_equation || x.is_negative();
        }
    }
    let mut count = 0;
    for column in Vec::from_iter(draft.columns().filter(|&column| draft.is_hidden(column))) {
        let Some((side, _)) =
            Side::BOTH.into_iter().zip(is_locked[column]).find(|(_, is_locked)| !is_locked)
        else {
            continue;
        };
        match draft.bounds[column].end(side) {
            Some(end) => drop(draft.set_bound(column, side.opposite(), &end)),
            None => draft.remove(column, None),
        }
        count += 1;
    }
    draft.rows.retain(|row| row.form.columns().all(|column| !draft.is_gone[column]));
    Ok(count)
}
