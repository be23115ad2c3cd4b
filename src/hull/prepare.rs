//! Cutting an unbounded set down to a bounded part that keeps every vertex of its integer hull.
//!
//! That takes one conversion, and adds at most `2 d` rows.

use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::Side;
use crate::number::{Int, vector};
use crate::polyhedron::Generators;
use crate::problem::System;

/// A system, as the algorithms take it.
pub(super) struct Prepared<'a> {
    pub(super) system: &'a System,
    pub(super) rays: Matrix,
    /// The system's rows, and those that make it bounded.
    pub(super) bounded: Matrix,
}

impl<'a> Prepared<'a> {
    pub(super) fn new(system: &'a System) -> Result<Self> {
        let mut bounded = system.rows.clone();
        let mut rays = Matrix::new(system.rows.width());
        if !system.is_bounded {
            let polyhedron = system.polyhedron();
            let generators = polyhedron.generators()?;
            bounded.extend(enclosing_sides(generators).rows());
            rays = generators.rays.clone();
        }
        Ok(Self { system, rays, bounded })
    }
}

/// The sides of a box that make a nonempty set bounded, and keep every vertex of its integer hull.
pub(super) fn enclosing_sides(generators: &Generators) -> Matrix {
    let Generators { points, rays, lines } = generators;
    let last = points.width() - 1;
    let mut sides = Matrix::new(last + 1);
    for (column, side) in (0..last).flat_map(|column| Side::BOTH.map(|side| (column, side))) {
        let is_open = |ray: &[Int]| !ray[column].is_zero() && Side::best_for(&ray[column]) == side;
        if rays.rows().any(is_open) || lines.rows().any(|line| !line[column].is_zero()) {
            let row = sides.push_zeros();
            row[column] = Int::ONE;
            row[last] = -reach(generators, column, side);
            if side == Side::Upper {
                vector::negate(row);
            }
        }
    }
    sides
}

/// How far one coordinate must go on one side, so that every vertex of the integer hull is kept.
///
/// An integer point that is one step or more along a ray is another integer point plus that ray,
/// and so is not a vertex. So it is enough to keep the vertices plus less than one step along each
/// of `d` rays (Carathéodory).
pub(super) fn reach(generators: &Generators, column: usize, side: Side) -> Int {
    let Generators { points, rays, lines } = generators;
    let last = points.width() - 1;
    let outwards = |x: &Int| if side == Side::Upper { x.clone() } else { -x };
    let mut steps: Vec<_> = rays.rows().map(|ray| outwards(&ray[column])).collect();
    steps.extend(lines.rows().map(|line| line[column].abs()));
    steps.retain(Int::is_positive);
    steps.sort_unstable();
    let farthest = points.rows().map(|p| outwards(&p[column]).div_ceil(&p[last])).max();
    outwards(
        &steps.iter().rev().take(last).fold(farthest.unwrap_or_default(), |sum, step| sum + step),
    )
}
