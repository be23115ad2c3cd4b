//! The number of distinct images of the points on some coordinates.
//!
//! With one variable hidden, the points over an image are a run along its axis `e`. Each run has one first
//! point, so the images of `S` number `|S| - |S & (S + e)|`, and that is free of the volume. With more,
//! the images are listed.

use super::choose::count_all;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::points::Lister;
use crate::points::projection::ImageSystem;
use crate::polyhedron::Constraints;
use crate::problem::Problem;

pub(super) fn count_images(problem: &Problem) -> Result<Int> {
    let Some(images) = ImageSystem::new(problem)? else {
        return Ok(Int::ZERO);
    };
    let ImageSystem { system, visible } = &images;
    let count = |rows: Matrix| count_all(&Problem::of(Constraints::of_inequalities(rows)));
    match system.dimension() - visible {
        0 if *visible == 0 => Ok(Int::ONE),
        0 => count(system.rows.clone()),
        1 => {
            let hidden = *visible;
            let constant = visible + 1;
            let mut not_first = system.rows.clone();
            for row in not_first.rows_mut().filter(|row| row[hidden].is_positive()) {
                row[constant] = &row[constant] - &row[hidden];
            }
            Ok(count(system.rows.clone())? - count(not_first)?)
        }
        _ => {
            let mut lister = Lister::by_nest(images, problem.kept().len())?;
            let mut total = Int::ZERO;
            while lister.refill()? {
                total += std::mem::take(&mut lister.line.count);
            }
            Ok(total)
        }
    }
}
