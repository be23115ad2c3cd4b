//! Coefficient diving, a heuristic for a first point: round one variable, propagate, solve again,
//! and repeat (Berthold 2006).
//!
//! It first rounds the variable with the fewest locks, which are the rows that rounding may
//! violate. After a dead end it tries the other direction once, and then gives up. So it takes at
//! most two solves for each step, and proves nothing.

use super::relaxation::Relaxation;
use crate::error::Result;
use crate::lp::{Bounds, Maximum, Side, Status};
use crate::number::Int;

/// A dive stops after this many steps for each column. On wide ranges it could otherwise move in
/// tiny steps for very long.
const STEPS_PER_COLUMN: usize = 2;

/// For each column, the number of rows that rounding it down may violate, and the number that
/// rounding it up may.
fn locks(relaxation: &Relaxation) -> Vec<[usize; 2]> {
    let mut locks = vec![[0; 2]; relaxation.columns()];
    for row in &relaxation.rows[..relaxation.given_rows] {
        for (column, x) in row.form.terms() {
            locks[column][0] += usize::from(row.is_equation || x.is_positive());
            locks[column][1] += usize::from(row.is_equation || x.is_negative());
        }
    }
    locks
}

/// A point of the problem within `bounds` whose value in floats is above `cutoff`, if the dive
/// finds one.
pub(super) fn dive(
    relaxation: &mut Relaxation,
    mut bounds: Bounds<i64>,
    objective: &[Int],
    cutoff: f64,
) -> Result<Option<Vec<Int>>> {
    let locks = locks(relaxation);
    if !matches!(relaxation.simplex.solve(&bounds, cutoff)?, Status::Optimal) {
        return Ok(None);
    }
    for _ in 0..=STEPS_PER_COLUMN * relaxation.columns() {
        let choices = relaxation.fractional().map(|(column, value)| {
            let [down, up] = locks[column];
            let is_up = if down == up { value - value.floor() > 0.5 } else { up < down };
            let distance = if is_up { value.ceil() - value } else { value - value.floor() };
            (down.min(up) as f64 + distance, column, value, is_up)
        });
        let Some((_, column, value, is_up)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return exact_point(relaxation, bounds, objective);
        };
        let mut step = |is_up: bool| -> Result<_> {
            let mut inner = bounds.clone();
            let (side, end) =
                if is_up { (Side::Lower, value.ceil()) } else { (Side::Upper, value.floor()) };
            let is_open = inner[column].tighten(side, &(end as i64).into())
                && !inner.is_empty()
                && relaxation.propagate(&mut inner, [column])?
                && matches!(relaxation.simplex.solve(&inner, cutoff)?, Status::Optimal);
            Ok(is_open.then_some(inner))
        };
        match step(is_up)?.map_or_else(|| step(!is_up), |inner| Ok(Some(inner)))? {
            Some(inner) => bounds = inner,
            None => break,
        }
    }
    Ok(None)
}

/// The best point whose integer variables are those of the simplex method's vertex, rounded.
fn exact_point(
    relaxation: &Relaxation,
    mut bounds: Bounds<i64>,
    objective: &[Int],
) -> Result<Option<Vec<Int>>> {
    for (column, value) in relaxation.simplex.point().into_iter().enumerate() {
        if relaxation.is_integer[column] {
            for side in Side::BOTH {
                bounds[column].tighten(side, &(value.round() as i64).into());
            }
        }
    }
    if bounds.is_empty() {
        return Ok(None);
    }
    let maximum: Maximum = relaxation.exact(&bounds)?.maximise(objective, None)?;
    Ok(maximum.into_point().filter(|point| relaxation.first_fractional(point).is_none()))
}
