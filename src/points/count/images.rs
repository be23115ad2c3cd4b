//! The number of distinct images of the points on some coordinates.
//!
//! With one variable hidden, the points over an image are a run along its axis `e`. Each run has one first
//! point, so the images of `S` number `|S| - |S & (S + e)|`, and that is free of the volume. With more,
//! the images are listed.

use super::count;
use crate::error::Result;
use crate::number::Int;
use crate::points::projection::ImageSystem;
use crate::points::{Lister, Program};
use crate::polyhedron::Constraints;

pub(crate) fn count_images(program: Program<'_>, kept: &[usize]) -> Result<Int> {
    let Some(projection) = ImageSystem::new(program, kept)? else {
        return Ok(Int::ZERO);
    };
    let (system, visible) = (&projection.system, projection.visible);
    match system.dimension() - visible {
        0 if visible == 0 => Ok(Int::ONE),
        0 => count(&system.polyhedron()),
        1 => {
            let mut later = system.rows.clone();
            for row in later.rows_mut().filter(|row| row[visible].is_positive()) {
                row[visible + 1] = &row[visible + 1] - &row[visible];
            }
            Ok(count(&system.polyhedron())? - count(&Constraints::of_inequalities(later).into())?)
        }
        _ => {
            let (mut lister, mut total) =
                (Lister::of_projection(projection, kept.len())?, Int::ZERO);
            while lister.refill()? {
                total += std::mem::take(&mut lister.run.count);
            }
            Ok(total)
        }
    }
}
