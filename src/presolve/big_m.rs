//! Coefficient strengthening: shortening a coefficient that is larger than its row needs
//! (Savelsbergh 1994). It keeps all the points and their order, but changes the relaxation.
//!
//! Suppose that a row is violated by at most `s` anywhere in the box. If an integer variable's
//! coefficient is `s` or more, then one step from that variable's worst bound satisfies the row. So
//! a larger coefficient may as well be `s`.

use super::draft::Draft;
use crate::error::{OrInternal, Result};
use crate::lp::{Constraint, Side};
use crate::number::Int;
use crate::run::{self, cost};

pub(super) fn tighten(draft: &mut Draft) -> Result<usize> {
    let mut count = 0;
    for index in 0..draft.rows.len() {
        let Constraint { form, is_equation, .. } = &mut draft.rows[index];
        run::spend(cost::row(2 * form.terms.len()))?;
        let least =
            draft.implied.extreme(Side::Lower, form.terms()).map(|least| least + &form.constant);
        let Some(shortfall) =
            least.map(|least| -least).filter(|x| x.is_positive() && !*is_equation)
        else {
            continue;
        };
        let worst_end = |column: usize, x: &Int| {
            let side = Side::best_for(x).opposite();
            draft.implied[column].end(side).map(|end| (column, side, end))
        };
        let before = count;
        for (column, x) in form
            .terms
            .iter_mut()
            .filter(|(column, x)| draft.is_integer[*column] && x.abs() > shortfall)
        {
            let (.., end) = worst_end(*column, x).or_internal("a row's least value has no end")?;
            let shorter = if x.is_positive() { shortfall.clone() } else { -&shortfall };
            form.constant.add_product(&(&*x - &shorter), &end);
            *x = shorter;
            count += 1;
        }
        if count > before {
            // The new row is valid only within the bounds that were used, and need not imply them,
            // so they become constraints.
            let used: Vec<_> =
                form.terms().filter_map(|(column, x)| worst_end(column, x)).collect();
            for (column, side, end) in used {
                draft.set_bound(column, side, &end);
            }
        }
    }
    Ok(count)
}
