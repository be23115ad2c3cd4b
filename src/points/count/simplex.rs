//! Barvinok's (1994) signed decomposition of a simplicial cone.
//!
//! A short lattice vector replaces each generator in turn. With signs, the new cones add up to the old one,
//! apart from flat cones. A split takes the index `D` to about `D^((d-1)/d)`, so in fixed dimension the
//! cones are polynomial in the digits.

use crate::error::Result;
use crate::linalg::{Matrix, inverse, reduce, reduce_in_floats};
use crate::number::{Int, vector};
use crate::run;

/// Up to this index the weights have so few values that some vector of any basis is about the shortest.
const SMALL_INDEX: i64 = 4;

/// A simplicial cone. Its generators are never needed, only what some vectors and forms make of them.
pub(super) struct SimplicialCone {
    pub(super) is_negative: bool,
    /// The absolute determinant of the generators.
    pub(super) index: Int,
    /// A basis of the lattice, as weights on the generators, times the index. It is empty at index 1.
    pub(super) lattice: Matrix,
    /// Other vectors, as such weights.
    pub(super) weights: Matrix,
    /// The values of some integer forms on the generators.
    pub(super) values: Matrix,
}

impl SimplicialCone {
    pub(super) fn new(generators: &Matrix, vectors: &Matrix, forms: &Matrix) -> Result<Self> {
        let (lattice, index) = inverse(generators)?;
        let values =
            Matrix::from_rows(generators.len(), forms.rows().map(|form| generators.apply(form)));
        Ok(Self { is_negative: false, weights: vectors.times(&lattice)?, values, index, lattice })
    }

    /// Splits until no index is above `most`, and visits those cones while `visit` says so.
    pub(super) fn decompose(
        self,
        most: &Int,
        visit: &mut impl FnMut(Self) -> Result<bool>,
    ) -> Result<bool> {
        let mut open = vec![self];
        while let Some(mut cone) = open.pop() {
            run::checkpoint()?;
            if cone.index > *most {
                run::charge(run::cost::split(cone.values.width()) as usize / 2);
                cone.split(&mut open)?;
            } else if !visit(cone)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A non-zero lattice vector whose weights on the generators are all small, and at most a half.
    fn short_vector(&mut self) -> Result<Vec<Int>> {
        if self.index <= SMALL_INDEX.into() {
            return Ok(self.shortest_row());
        }
        reduce_in_floats(&mut self.lattice, None)?;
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

    /// Replaces each generator in turn by a short vector. The index falls to that generator's weight.
    fn split(&mut self, open: &mut Vec<Self>) -> Result<()> {
        let mut short = self.short_vector()?;
        // With no positive weight the new cones would cover the complement instead.
        if !short.iter().any(Int::is_positive) {
            vector::negate(&mut short);
        }
        let mut on_short = self.values.apply(&short);
        vector::divide_exactly(&mut on_short, &self.index);
        for (replaced, weight) in short.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
            let index = weight.abs();
            let rewritten = |rows: &Matrix| {
                let mut new = Matrix::with_capacity(short.len(), rows.len());
                for row in rows.rows() {
                    let along =
                        if weight.is_negative() { -&row[replaced] } else { row[replaced].clone() };
                    new.push(row.iter().zip(&short).enumerate().map(|(j, (x, w))| {
                        match j == replaced {
                            true => along.clone(),
                            false => Int::cross_div_exact(x, &index, &along, w, &self.index),
                        }
                    }));
                }
                new
            };
            let lattice =
                if index.is_one() { Matrix::new(short.len()) } else { rewritten(&self.lattice) };
            let weights = rewritten(&self.weights);
            let mut values = self.values.clone();
            values.rows_mut().zip(&on_short).for_each(|(row, x)| row[replaced] = x.clone());
            let is_negative = self.is_negative != weight.is_negative();
            open.push(Self { is_negative, index, lattice, weights, values });
        }
        Ok(())
    }
}
