//! Shifting a set that is far from the origin towards it, by an integer vector. It keeps all the
//! points, and their order.
//!
//! The numbers then have as many digits as the set's size, and not as its position.

use super::draft::Draft;
use crate::error::Result;
use crate::lp::{Constraint, ExactSimplex, Side};
use crate::number::{Int, vector};

/// A shift of fewer bits saves nothing in floats or in words, and would only have to be mapped
/// back.
const FAR_BITS: usize = 16;
/// Finding a vertex exactly is quick up to this many variables.
const FEW_VARIABLES: usize = 50;

pub(super) fn shift(draft: &mut Draft) -> Result<usize> {
    let mut step = vec![Int::ZERO; draft.dimension()];
    for column in draft.columns() {
        // A variable is shifted only if its whole range is far from zero.
        let lower = draft.implied[column].end(Side::Lower).filter(Int::is_positive);
        let upper = draft.implied[column].end(Side::Upper).filter(Int::is_negative);
        step[column] = lower.or(upper).filter(|end| end.bits() > FAR_BITS).unwrap_or_default();
    }
    if step.iter().all(Int::is_zero) && looks_far(draft) {
        step = towards_a_vertex(draft)?.unwrap_or(step);
    }
    let count = step.iter().filter(|x| !x.is_zero()).count();
    if count > 0 {
        move_origin(draft, &step);
    }
    Ok(count)
}

/// Whether the set has free variables, and a row with a long constant that the origin may violate.
fn looks_far(draft: &Draft) -> bool {
    let is_far = |row: &Constraint| {
        let longest = row.form.terms().map(|(_, x)| x.bits()).max().unwrap_or(0);
        (row.is_equation || row.form.constant.is_negative())
            && row.form.constant.bits() > longest + FAR_BITS
    };
    let is_free =
        |column: usize| Side::BOTH.iter().all(|&side| draft.implied[column].end(side).is_none());
    draft.columns().count() <= FEW_VARIABLES
        && draft.columns().any(is_free)
        && draft.rows.iter().any(is_far)
}

/// The shift to a lattice point near a vertex, if that makes the constants much shorter.
fn towards_a_vertex(draft: &Draft) -> Result<Option<Vec<Int>>> {
    let last = draft.dimension();
    let bounds = draft.bounds.converted();
    let zero = vec![Int::ZERO; last + 1];
    let found = ExactSimplex::after_floats(&draft.rows, &bounds, &zero)?.maximise(&zero, None)?;
    let Some(mut point) = found.into_point() else {
        return Ok(None);
    };
    let denominator = point[last].clone();
    vector::divide(&mut point, &denominator);
    let before: usize = draft.rows.iter().map(|row| row.form.constant.bits()).sum();
    let after: usize = draft.rows.iter().map(|row| row.form.dot(&point).bits()).sum();
    point.pop();
    Ok((after + FAR_BITS / 2 * draft.rows.len() < before).then_some(point))
}

fn move_origin(draft: &mut Draft, step: &[Int]) {
    for Constraint { form, .. } in &mut draft.rows {
        let change: Int = form.terms().map(|(column, x)| x * &step[column]).sum();
        form.constant += change;
    }
    for (column, step) in step.iter().enumerate().filter(|&(column, _)| !draft.is_gone[column]) {
        draft.origin[column] += step;
        draft.bounds[column] = draft.bounds[column].less(step);
        draft.implied[column] = draft.implied[column].less(step);
    }
}
