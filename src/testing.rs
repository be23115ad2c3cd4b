//! What the tests of single methods share: the samples of `tests/brute` in the crate's own types.

#[path = "../tests/brute/mod.rs"]
mod brute;

use std::collections::BTreeSet;

pub(crate) use brute::config;
pub(crate) use brute::programs::{Kind, Sample, programs};

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::problem::Problem;

impl Kind {
    pub(crate) const POLYTOPES: Self =
        Self { box_size: 600, may_be_mixed: false, may_be_unbounded: false };
    /// With so few points that their hull is quick in an unoptimised build.
    pub(crate) const SMALL_POLYHEDRA: Self =
        Self { box_size: 60, may_be_mixed: false, may_be_unbounded: true };
    pub(crate) const MIXED: Self = Self { may_be_mixed: true, ..Self::SMALL_POLYHEDRA };
}

pub(crate) fn numbers(row: &[i128]) -> Vec<Int> {
    row.iter().map(|&x| x.into()).collect()
}

impl Sample {
    pub(crate) fn constraints(&self) -> Constraints {
        let matrix = |rows: &[Vec<i128>]| {
            let mut rows = Matrix::from_rows(self.dimension + 1, rows.iter().map(|x| numbers(x)));
            rows.rows_mut().for_each(|row| vector::negate(&mut row[..self.dimension]));
            rows
        };
        Constraints { inequalities: matrix(&self.inequalities), equations: matrix(&self.equations) }
    }

    pub(crate) fn polyhedron(&self) -> Polyhedron {
        self.constraints().into()
    }

    pub(crate) fn problem(&self) -> Problem {
        Problem::of(self.constraints()).with_continuous(self.continuous.clone())
    }

    /// Generators of the integer hull. With continuous coordinates, they are the vertices of each
    /// fibre.
    pub(crate) fn generators(&self) -> Result<Generators> {
        let width = self.dimension + 1;
        let points = match self.continuous.is_empty() {
            true => {
                let homogeneous = |x: &Vec<i128>| numbers(&[&x[..], &[1]].concat());
                Matrix::from_rows(width, self.points().iter().map(homogeneous))
            }
            false => self.vertices_of_fibres()?,
        };
        let along = |axis: Option<usize>| {
            let axis = axis.filter(|_| !points.is_empty());
            Matrix::from_rows(width, axis.map(|axis| vector::unit(width, axis)))
        };
        Ok(Generators { rays: along(self.ray), lines: along(self.line), points })
    }

    fn vertices_of_fibres(&self) -> Result<Matrix> {
        let (integers, free): (Vec<_>, Vec<_>) =
            (0..self.dimension).partition(|column| !self.continuous.contains(column));
        let mut vertices = Matrix::new(self.dimension + 1);
        let base = |x: &Vec<i128>| {
            let levels = (0..self.dimension).map(|j| if integers.contains(&j) { x[j] } else { 0 });
            numbers(&Vec::from_iter(levels.chain([1])))
        };
        let given = self.constraints();
        for base in self.grid.iter().map(base).collect::<BTreeSet<_>>() {
            let over_base = |rows: &Matrix| {
                let row = |row: &[Int]| {
                    let own = free.iter().map(|&j| row[j].clone());
                    Vec::from_iter(own.chain([vector::dot(row, &base)]))
                };
                Matrix::from_rows(free.len() + 1, rows.rows().map(row))
            };
            let fibre = Polyhedron::from(Constraints {
                inequalities: over_base(&given.inequalities),
                equations: over_base(&given.equations),
            });
            for corner in fibre.generators()?.points.rows() {
                let mut vertex: Vec<_> = base.iter().map(|x| x * &corner[free.len()]).collect();
                free.iter().zip(corner).for_each(|(&j, x)| vertex[j] = x.clone());
                vertices.push(vertex);
            }
        }
        Ok(vertices)
    }
}
