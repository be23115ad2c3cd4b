//! Building a loop nest over the integer points of a bounded system: each variable's bounds in
//! terms of the earlier variables.
//!
//! Every input row stays in the nest, so the nest admits just the system's points. Further rows
//! only save dead ends, and come from [`Elimination`]. In a narrow box of many dimensions,
//! elimination costs more than it saves, and each row is combined with the box alone.

use super::elimination::Elimination;
use super::loops::{Nest, box_by_programs};
use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow};
use crate::lp::{Bounds, Side};
use crate::number::vector;
use crate::run::Meter;

/// A box is narrow if each variable has at most this many values, as 0/1 variables and their
/// differences have.
const MAX_NARROW_VALUES: i64 = 3;
/// Under this dimension elimination is quick whatever the box.
const MIN_DIMENSION_FOR_BOX: usize = 7;

/// The nest of bounded inequalities, or `None` if they are seen to have no integer point.
pub(super) fn nest_of(inequalities: &Matrix) -> Result<Option<Nest>> {
    let dimension = inequalities.width() - 1;
    let mut tight_box = None;
    if dimension >= MIN_DIMENSION_FOR_BOX {
        let quick_box = box_by_propagation(inequalities)?;
        // With this many rows, elimination would come to need the linear programs too.
        if !quick_box.is_finite() && inequalities.len() > 2 * dimension {
            tight_box = box_by_programs(inequalities)?;
        }
        let best = tight_box.as_ref().unwrap_or(&quick_box);
        if best.iter().all(|interval| {
            interval.length().is_some_and(|length| length < MAX_NARROW_VALUES.into())
        }) {
            return in_box(inequalities, best);
        }
    }
    Elimination::new(inequalities, tight_box).run()
}

fn box_by_propagation(inequalities: &Matrix) -> Result<Bounds> {
    let rows = inequalities.map_rows(SparseRow::of)?;
    let mut bounds = Bounds::infinite(inequalities.width() - 1);
    bounds.propagate(rows.iter().map(|row| (row, false)), |_| true)?;
    Ok(bounds)
}

/// A nest in which each row bounds each of its variables, with the later variables at their most
/// favourable bounds.
fn in_box(inequalities: &Matrix, bounds: &Bounds) -> Result<Option<Nest>> {
    let width = inequalities.width();
    let last = width - 1;
    let infinite = "a narrow box is infinite";
    let mut uppers = vec![Matrix::new(width); last];
    let mut lowers = uppers.clone();
    for variable in 0..last {
        uppers[variable]
            .push(bounds.side(variable, Side::Upper).or_internal(infinite)?.dense(width));
        lowers[variable]
            .push(bounds.side(variable, Side::Lower).or_internal(infinite)?.dense(width));
    }
    let meter = Meter::default();
    for given in inequalities.rows() {
        let mut row = given.to_vec();
        for variable in (0..last).rev().filter(|&variable| !given[variable].is_zero()) {
            let least = bounds.extreme(Side::Lower, vector::terms(&row)).or_internal(infinite)?
                + &row[last];
            if least.is_negative() {
                meter.add(size_of_val(given))?;
                let rows = if row[variable].is_positive() { &mut lowers } else { &mut uppers };
                rows[variable].extend([&row]);
            }
            let factor = std::mem::take(&mut row[variable]);
            row[last].add_product(
                &factor,
                &bounds[variable].end(Side::best_for(&factor)).or_internal(infinite)?,
            );
        }
        if row[last].is_negative() {
            return Ok(None);
        }
    }
    let mut nest = Nest::new(last);
    uppers
        .iter()
        .zip(&lowers)
        .for_each(|(upper, lower)| nest.push_loop(upper.rows(), lower.rows()));
    Ok(Some(nest))
}
