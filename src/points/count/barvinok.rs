//! Counting the integer points of a polytope by signed cone decomposition (Barvinok 1994).
//!
//! By Brion's theorem, the points' generating function is the sum of those of the cones at the
//! vertices. The cone of the normals at each vertex is triangulated, and each simplex is split by a
//! short lattice vector, with signs, until all are unimodular. Working on normals lets flat cones
//! be dropped, as their duals hold lines (Barvinok and Pommersheim 1999). A split takes the index
//! `D` to about `D^((d-1)/d)`, so in fixed dimension the cones are polynomial in the digits.

use super::todd::{Tally, Todd};
use crate::convex::{VertexCones, triangulate};
use crate::error::Result;
use crate::lattice::{Matrix, inverse, reduce, reduce_roughly};
use crate::number::{Int, Random, vector};
use crate::points::System;
use crate::run::{self, cost};

/// The bits that the direction of evaluation gains at each try. It then fails on about one edge in a
/// million, and its powers stay short.
const DIRECTION_BITS: usize = 20;

/// A simplicial cone `u_i . x + c_i >= 0`, with all that counting needs to know of it.
struct Simplex {
    is_negative: bool,
    /// The absolute determinant of the normals `u_i`.
    index: Int,
    /// A basis of the integer forms, as combinations of the normals, times the index.
    lattice: Matrix,
    /// The direction of evaluation, as such a combination.
    direction: Vec<Int>,
    /// Each `u_i . v`, for the vertex `v`, times the vertex's denominator.
    heights: Vec<Int>,
}

/// The number of integer points of a bounded system.
pub(super) fn count(system: &System) -> Result<Int> {
    let no_equations = Matrix::new(system.rows.width());
    let Some(system) = system.clone().restricted(&no_equations)? else {
        return Ok(Int::ZERO);
    };
    let dimension = system.dimension();
    if dimension == 0 {
        return Ok(Int::ONE);
    }
    let cones = VertexCones::of(&system.rows)?;
    let vertices = cones.generators();
    let cost_each = cost::cone_decomposition(dimension, system.rows.bits());
    let (cost, mut bits) = (vertices.len().saturating_mul(cost_each), 0);
    let mut random = Random::default();
    let todd = Todd::new(dimension)?;
    // A direction that is orthogonal to an edge of some cone is of no use. Larger ones rarely are.
    loop {
        bits += DIRECTION_BITS;
        let direction: Vec<_> = (0..dimension).map(|_| random.bits(bits)).collect();
        let tallies = run::map(vertices.len(), cost, |vertex| {
            at_vertex(&vertices[vertex], &cones.normals(vertex), &direction, &todd)
        })?;
        if let Some(tallies) = tallies.into_iter().collect::<Option<Vec<_>>>() {
            return Ok(Tally::total(&tallies));
        }
    }
}

/// What one vertex adds to the count, or `None` if `direction` is orthogonal to an edge.
fn at_vertex<'a>(
    vertex: &[Int],
    normals: &Matrix,
    direction: &[Int],
    todd: &'a Todd,
) -> Result<Option<Tally<'a>>> {
    let dimension = direction.len();
    let mut tally = Tally::new(todd);
    for corners in triangulate(normals, dimension)? {
        let normals = Matrix::from_rows(dimension, corners.iter().map(|&i| &normals[i]));
        let (lattice, index) = inverse(&normals)?;
        let (direction, heights) = (lattice.combination(direction), normals.apply(vertex));
        let mut open = vec![Simplex { is_negative: false, index, lattice, direction, heights }];
        while let Some(mut cone) = open.pop() {
            run::checkpoint()?;
            if !cone.index.is_one() {
                cone.split(&mut open)?;
            } else if cone.direction.iter().any(Int::is_zero) {
                return Ok(None);
            } else {
                cone.heights.iter_mut().for_each(|x| *x = x.div_ceil(&vertex[dimension]));
                let apex = vector::dot(&cone.direction, &cone.heights);
                tally.add(cone.is_negative, &apex, &cone.direction)?;
            }
        }
    }
    Ok(Some(tally))
}

impl Simplex {
    /// A non-zero integer form whose weights on the normals are all small, and at most a half.
    fn short_form(&mut self) -> Result<Vec<Int>> {
        reduce_roughly(&mut self.lattice, None)?;
        // Minkowski promises a vector under `index^((d-1)/d)`. Far above that, floats have failed.
        let dimension = self.lattice.len();
        let least = self.lattice.rows().filter_map(|row| row.iter().map(Int::bits).max()).min();
        if least.unwrap_or(0) * dimension
            > (self.index.bits() + dimension) * (dimension - 1) + 2 * dimension
        {
            self.lattice = reduce(&self.lattice)?.times(&self.lattice)?;
        }
        Ok(self.shortest_row())
    }

    fn shortest_row(&self) -> Vec<Int> {
        let centred = |x: &Int| match x.bits() + 1 < self.index.bits() {
            true => x.clone(),
            false => x - x.div_round(&self.index) * &self.index,
        };
        let shift = self.index.bits().saturating_sub(f64::MAX_EXP as usize / 2);
        let size = |row: &[Int]| {
            row.iter().map(|x| centred(x).approximate(shift).abs().sqrt()).sum::<f64>()
        };
        let useful = self.lattice.rows().filter(|row| row.iter().any(|x| !centred(x).is_zero()));
        let best = useful.map(|row| (size(row), row)).min_by(|a, b| a.0.total_cmp(&b.0));
        best.iter().flat_map(|(_, row)| row.iter().map(centred)).collect()
    }

    /// Replaces each normal in turn by a short form. The index falls to that normal's weight.
    fn split(&mut self, open: &mut Vec<Self>) -> Result<()> {
        let mut weights = self.short_form()?;
        // With no positive weight the new cones would cover the complement instead.
        if !weights.iter().any(Int::is_positive) {
            vector::negate(&mut weights);
        }
        let height = vector::dot(&weights, &self.heights).div_floor(&self.index);
        for (replaced, weight) in weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero())
        {
            let index = weight.abs();
            let rewrite = |form: &[Int], out: &mut Vec<Int>| {
                let along =
                    if weight.is_negative() { -&form[replaced] } else { form[replaced].clone() };
                out.extend(form.iter().zip(&weights).enumerate().map(|(j, (x, w))| {
                    match j == replaced {
                        true => along.clone(),
                        false => Int::cross_div(x, &index, &along, w, &self.index),
                    }
                }));
            };
            let (mut direction, mut lattice) = (Vec::with_capacity(weights.len()), Vec::new());
            rewrite(&self.direction, &mut direction);
            if !index.is_one() {
                lattice.reserve_exact(self.lattice.entries().len());
                self.lattice.rows().for_each(|form| rewrite(form, &mut lattice));
            }
            let mut heights = self.heights.clone();
            heights[replaced] = height.clone();
            let is_negative = self.is_negative != weight.is_negative();
            let lattice = Matrix::from_entries(weights.len(), lattice);
            open.push(Self { is_negative, index, lattice, direction, heights });
        }
        Ok(())
    }
}
