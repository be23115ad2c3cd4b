//! Counting along a loop nest, one lattice line at a time. The cost follows the number of lines.

use crate::error::Result;
use crate::number::Int;
use crate::points::{Step, Walk};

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
