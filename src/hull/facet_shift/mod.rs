//! The algorithm of Wang and Moreno Maza (2021, 2022), which is the baseline of Mukherjee's paper.
//!
//! 1. Normalise: move each facet inwards to its first integer point of the set.
//! 2. Find each facet's integer hull, in the facet's own lattice.
//! 3. Search the corners that those hulls leave by brute force, with a Fourier-Motzkin loop nest.
//! 4. Merge all the points with a convex hull.
//!
//! Step 3 takes time in proportion to the corners' widths, which is exponential in the digits. So
//! it counts its work in a [`Budget`], and refuses what it could never finish.

mod plane;
mod space;

pub(super) use plane::in_plane;
pub(super) use space::in_space;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Algorithm, enumerate};
use crate::conversion::RowKind;
use crate::enumerate::Walk;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::run::{self, cost};

/// The work of one hull and of all its facets, as a number of lattice lines.
#[derive(Default)]
pub(super) struct Budget(AtomicUsize);

impl Budget {
    /// Counts work before it is done. The total is the same in any order of the threads, and so is
    /// a refusal.
    fn spend(&self, lines: f64) -> Result<()> {
        enumerate::afford(lines, Algorithm::FacetShift)?;
        let before = self.0.fetch_add(lines as usize, Relaxed);
        enumerate::afford(before as f64 + lines.trunc(), Algorithm::FacetShift)
    }
}

/// The vertices of each corner's integer hull, by brute force. The budget is charged what
/// `lines_of` estimates.
fn search(
    corners: Vec<Matrix>,
    budget: &Budget,
    lines_of: fn(&mut Walk) -> Result<f64>,
) -> Result<Vec<Matrix>> {
    let mut kept = Vec::new();
    let mut time = 0.0;
    for rows in corners {
        if let Some(mut walk) = Walk::new(&rows)? {
            let lines = lines_of(&mut walk)?;
            budget.spend(lines)?;
            time += cost::PLAIN_LINE * lines + cost::SHIFT as f64;
            kept.push(rows);
        }
    }
    run::map(kept.len(), time as usize, |index| {
        let rows = &kept[index];
        let Some(mut walk) = Walk::new(rows)? else {
            return Ok(Matrix::new(rows.width()));
        };
        let points = enumerate::candidates(&mut walk, Some(Algorithm::FacetShift))?;
        Ok(enumerate::hull(points, RowKind::Generators)?.points)
    })
}
