//! Removing fixed variables, and substituting twin and slack variables. It keeps all the points,
//! and their order if that is asked for.
//!
//! A variable is substituted by an equation that has at most one other variable (a *twin*), or that
//! is its only row (a *slack*). So no row gets more terms. The variable's bounds become rows. It
//! must be determined by the others in the equation: an integer variable must be integer wherever
//! they are, and a kept variable must depend only on kept ones.

use super::draft::{Draft, Keep};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Constraint, Side};
use crate::number::Int;
use crate::run::{self, cost};

pub(super) fn remove_fixed(draft: &mut Draft) -> Result<usize> {
    let fixed: Vec<_> = draft.columns().filter(|&column| draft.bounds[column].is_fixed()).collect();
    if fixed.is_empty() {
        return Ok(0);
    }
    for Constraint { form: SparseRow { terms, constant }, .. } in &mut draft.rows {
        terms.retain(|(column, x)| {
            let interval = &draft.bounds[*column];
            let value = interval.end(Side::Lower).filter(|_| interval.is_fixed());
            value.inspect(|value| constant.add_product(x, value)).is_none()
        });
    }
    fixed.iter().for_each(|&column| draft.remove(column, draft.bounds.side(column, Side::Lower)));
    Ok(fixed.len())
}

pub(super) fn substitute(draft: &mut Draft) -> Result<usize> {
    let equations: Vec<_> =
        (0..draft.rows.len()).filter(|&row| draft.rows[row].is_equation).collect();
    if equations.is_empty() {
        return Ok(0);
    }
    // A column's list may name rows that no longer contain it. That only makes it less likely to be
    // substituted.
    let index = draft.index();
    let mut uses: Vec<Vec<usize>> =
        (0..draft.dimension()).map(|column| index.rows_of(column).collect()).collect();
    let mut count = 0;
    // Along a chain of equations the numbers grow with each step, so their memory is counted.
    let growth = run::Meter::default();
    for row in equations {
        run::spend(cost::row(20 * draft.rows[row].form.terms.len()))?;
        draft.rows[row].form.make_primitive();
        let Some(column) = choose(draft, &draft.rows[row].form, &uses) else {
            continue;
        };

        // Turn the column's bounds into rows, and then eliminate it from all its rows.
        let equation = std::mem::take(&mut draft.rows[row].form);
        let first_new = draft.rows.len();
        let sides = Side::BOTH.map(|side| draft.bounds.side(column, side));
        draft.rows.extend(sides.into_iter().flatten().map(|side| Constraint::new(side, false)));
        let mut holders = std::mem::take(&mut uses[column]);
        holders.extend(first_new..draft.rows.len());
        for &holder in holders.iter().filter(|&&holder| holder != row) {
            let form = &mut draft.rows[holder].form;
            run::spend(cost::row(4 * (form.terms.len() + equation.terms.len())))?;
            let before = form.bytes();
            *form = form.eliminating(column, &equation).0;
            run::charge(cost::long_products(form.heap_bytes(), equation.bits()));
            growth.add(form.bytes().saturating_sub(before))?;
            equation
                .columns()
                .filter(|&other| other != column)
                .for_each(|other| uses[other].push(holder));
        }
        draft.remove(column, Some(equation));
        count += 1;
    }
    Ok(count)
}

/// The column that an equation is best solved for, if any. Hidden columns come before kept ones,
/// continuous before integer, and then the widest range is preferred.
fn choose(draft: &Draft, equation: &SparseRow, uses: &[Vec<usize>]) -> Option<usize> {
    let is_integral = draft.is_integral(equation);
    let has_hidden = equation.columns().any(|column| draft.is_hidden(column));
    let last_kept = equation.columns().max_by_key(|&column| draft.places[column]);
    let is_twin = equation.terms.len() <= 2;
    let largest = equation.terms().map(|(_, x)| x.abs()).max()?;
    let follows = |&(column, x): &(usize, &Int)| {
        (!draft.is_integer[column] || is_integral && x.bits() == 1)
            && (draft.is_hidden(column)
                || !has_hidden && (draft.keep == Keep::Points || last_kept == Some(column)))
    };
    // Substituting an integer variable with a short range would leave a thin slab, which is harder
    // than the equation.
    let is_slack = |column: usize| {
        let is_wide = || draft.bounds[column].length().is_none_or(|length| length >= largest);
        uses[column].len() == 1 && (!draft.is_integer[column] || is_wide())
    };
    let candidates = equation.terms().filter(follows).map(|(column, _)| column);
    candidates.filter(|&column| is_twin || is_slack(column)).max_by_key(|&column| {
        let length = draft.bounds[column].length();
        (draft.is_hidden(column), !draft.is_integer[column], length.is_none(), length)
    })
}
