//! Cutting an unbounded set down to a bounded part that keeps every vertex of its integer hull.
//!
//! That takes one conversion, and adds at most `2 d` rows.

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::System;
use crate::polyhedron::Generators;

/// A system, as the algorithms take it.
pub(super) struct Prepared<'a> {
    pub(super) system: &'a System,
    pub(super) rays: Matrix,
    /// The system's rows, and those that close it off.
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

/// The sides of a box that close off a set which is not empty.
///
/// A point that is a whole step or more along a ray is a smaller one plus that ray. So it is enough
/// to keep the vertices plus less than one step along each of `d` rays (Carathéodory).
pub(super) fn enclosing_sides(generators: &Generators) -> Matrix {
    let Generators { points, rays, lines } = generators;
    let last = points.width() - 1;
    let mut sides = Matrix::new(last + 1);
    for axis in (0..last).map(|axis| vector::unit(last + 1, axis)) {
        for outwards in [vector::negated(&axis), axis] {
            let mut steps = rays.apply(&outwards);
            steps.extend(lines.apply(&outwards).iter().map(Int::abs));
            steps.retain(Int::is_positive);
            steps.sort_unstable();
            let reach = points.rows().map(|p| vector::dot(p, &outwards).div_ceil(&p[last])).max();
            if let Some(reach) = reach.filter(|_| !steps.is_empty()) {
                let mut side = vector::negated(&outwards);
                side[last] = steps.iter().rev().take(last).fold(reach, |sum, step| sum + step);
                sides.push(side);
            }
        }
    }
    sides
}
