//! Counting along a loop nest or through slices, one lattice line at a time. The cost follows the
//! number of lines.

use crate::enumerate::{LatticeSlices, Step, Walk};
use crate::error::Result;
use crate::number::Int;

pub(super) fn count(walk: &mut Walk) -> Result<Int> {
    walk.restart();
    let mut total = Int::ZERO;
    loop {
        match walk.step()? {
            Step::Line(last) => {
                total += last - &walk.position()[walk.position().len() - 1] + Int::ONE
            }
            Step::DeadEnd(_) => {}
            Step::Done => return Ok(total),
        }
    }
}

pub(super) fn in_slices(slices: &LatticeSlices) -> Result<Int> {
    let mut total = Int::ZERO;
    slices.for_each_line(|first, last| {
        total += last - &first[first.len() - 1] + Int::ONE;
        Ok(())
    })?;
    Ok(total)
}
