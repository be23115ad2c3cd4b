//! Bounds on the variables from single rows, in a few passes over them.

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::run;

/// The first pass reads the rows with one variable, and the second uses those in the other rows.
const PASSES: usize = 2;

/// An integer under each variable's least value and one over its greatest, where a row shows one.
pub(super) fn propagate(
    inequalities: &Matrix,
    is_integer: impl Fn(usize) -> bool,
) -> Result<Vec<[Option<Int>; 2]>> {
    let last = inequalities.width() - 1;
    let mut ends: Vec<[Option<Int>; 2]> = vec![[None, None]; last];
    for row in (0..PASSES).flat_map(|_| inequalities.rows()) {
        run::checkpoint()?;
        let used = || (0..last).filter(|&j| !row[j].is_zero());
        let side = |j: usize| usize::from(row[j].is_positive());
        // The row's greatest value, without the variables that have no end on that side.
        let (mut most, mut open) = (row[last].clone(), 0);
        for j in used() {
            match &ends[j][side(j)] {
                Some(end) => most.add_product(&row[j], end),
                None => open += 1,
            }
        }
        for j in used() {
            let rest = match (&ends[j][side(j)], open) {
                (None, 1) => most.clone(),
                (Some(end), 0) => &most - &row[j] * end,
                _ => continue,
            };
            let round = if is_integer(j) { Int::div_floor } else { Int::div_ceil };
            let (room, [low, high]) = (round(&rest, &row[j].abs()), &mut ends[j]);
            match row[j].is_positive() {
                true => *low = low.take().max(Some(-room)),
                false => *high = high.take().into_iter().chain([room]).min(),
            }
        }
    }
    Ok(ends)
}
