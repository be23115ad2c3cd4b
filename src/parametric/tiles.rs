//! Taking a tile's index out of a sum.
//!
//! Say that two opposite rows make a slab, and that no other row changes along some direction. If the slab is a whole
//! number of steps wide, every line in that direction has that many points. So it is a factor, and one variable and
//! both rows go. It holds for `32s <= i < 32s + 32`, and as well for `i = 32s + r` with `0 <= r < 32`.

use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, vector};

pub(super) struct Tile {
    /// The inequalities that are left, without the variable.
    pub(super) rows: Matrix,
    /// Its place among the variables.
    pub(super) variable: usize,
    pub(super) factor: Int,
}

/// A tile among some rounded `rows`, whose variables start at column `free`. Along its direction, no variable that
/// `is_weighted` changes.
pub(super) fn find(
    rows: &Matrix,
    free: usize,
    is_weighted: impl Fn(usize) -> bool,
) -> Result<Option<Tile>> {
    let last = rows.width() - 1;
    // Where all the coefficients are 1 or -1, a loop does as well.
    if rows.rows().all(|row| row[free..last].iter().all(|x| x.bits() <= 1)) {
        return Ok(None);
    }
    for (first, second) in (0..rows.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        crate::run::checkpoint()?;
        let normal = &rows[first][free..last];
        if vector::is_zero(normal) || !(0..last).all(|j| rows[first][j] == -&rows[second][j]) {
            continue;
        }
        let others =
            rows.pick(&Vec::from_iter((0..rows.len()).filter(|&i| i != first && i != second)));
        let kernel = Echelon::of(last - free, others.rows().map(|row| &row[free..last]))?.kernel();
        let Some(direction) = kernel.rows().next().filter(|_| kernel.len() == 1) else {
            continue;
        };
        let step = vector::dot(normal, direction).abs();
        let is_unweighted = (0..direction.len()).all(|j| direction[j].is_zero() || !is_weighted(j));
        let Some(variable) = direction
            .iter()
            .position(|x| x.bits() == 1)
            .filter(|_| is_unweighted && !step.is_zero())
        else {
            continue;
        };
        let (factor, rest) = (&rows[first][last] + &rows[second][last] + Int::ONE).div_rem(&step);
        if rest.is_zero() {
            let rows =
                others.columns(&Vec::from_iter((0..=last).filter(|&j| j != free + variable)));
            return Ok(Some(Tile { rows, variable, factor }));
        }
    }
    Ok(None)
}
