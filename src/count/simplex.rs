//! Barvinok's (1994) signed decomposition of a simplicial cone.
//!
//! A short lattice vector replaces each generator in turn. With signs, the new cones add up to the
//! old one, apart from lower-dimensional cones. A split takes the index `D` to about `D^((d-1)/d)`,
//! so in a fixed dimension the number of cones is polynomial in the digits.

use crate::error::Result;
use crate::linalg::{Matrix, inverse, reduce, reduce_in_floats};
use crate::number::{Int, vector};
use crate::run;

/// A simplicial cone. Its generators are never needed, only the weights of some vectors on them and
/// the values of some forms.
pub(super) struct SimplicialCone {
    pub(super) is_negative: bool,
    /// The absolute determinant of the generators.
    pub(super) index: Int,
    /// A basis of the lattice, as weights on the generators times the index. It is empty at index
    /// 1.
    pub(super) lattice: Matrix,
    /// Other vectors, as weights in the same way.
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

    /// Splits until no index is above `most`, and visits those cones for as long as `visit` returns
    /// true.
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

    /// A nonzero lattice vector whose weights on the generators are all small, and at most a half.
    fn short_vector(&mut self) -> Result<Vec<Int>> {
        reduce_in_floats(&mut self.lattice, None)?;
        // Minkowski's theorem promises a vector under `index^((d-1)/d)`. If the shortest is far
        // above that, floats have failed, and the exact reduction runs.
        let dimension = self.lattice.len();
        let least = self.lattice.rows().filter_map(|row| row.iter().map(Int::bits).max()).min();
        if least.unwrap_or(0) * dimension
            > (self.index.bits() + dimension) * (dimension - 1) + 2 * dimension
        {
            self.lattice = reduce(&self.lattice)?.times(&self.lattice)?;
        }
        Ok(self.shortest_row())
    }

    /// The basis vector, reduced modulo the generators, whose split promises the least work.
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

    /// Replaces each generator in turn by a short vector. The new cone's index is the vector's
    /// weight on that generator.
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
