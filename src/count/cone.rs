//! The integer points of the cone at a vertex, as a signed sum of simplicial cones of small index,
//! which we call *leaves*.
//!
//! Either the dual cone or the cone itself is triangulated and decomposed, whichever promises less
//! work. In the dual, lower-dimensional cones can be dropped, as their duals contain lines
//! (Barvinok and Pommersheim 1999), but the index has to reach 1. In the primal, the apex is moved
//! outwards by an infinitely small generic step, so that no integer point lies on a
//! lower-dimensional cone. There the decomposition may stop at any index (Köppe 2007).

use super::simplex::SimplicialCone;
use crate::conversion::{ConicHull, RowKind};
use crate::error::Result;
use crate::linalg::{Matrix, absolute_determinant, inverse};
use crate::number::{Int, Random, ScaledFloat, vector};
use crate::polyhedron::triangulate;
use crate::run::cost;

/// The bits of the generic step's weights on the rays. The step then lies on about one
/// lower-dimensional cone in 10^9.
const STEP_BITS: usize = 30;
/// A split takes a `d`th of the index's bits off, and this many more. The figure is fitted to
/// samples.
const SPLIT_GAIN: f64 = 1.0;
/// A leaf's index has at most this many bits, so that its points can be listed in words.
const LEAF_BITS: usize = 24;
/// An estimate looks at the indices of this many simplices.
const SAMPLES: usize = 8;
/// The primal is not tried if the dual costs less than this many splits, which is about what trying
/// would cost.
const SPLITS_WORTH_SAVING: f64 = 2.0;

/// A simplicial cone: the integer points whose weights on its edges are at least those of the apex.
pub(crate) struct Leaf {
    pub(crate) is_negative: bool,
    /// The absolute determinant of the edges. Each weight below is multiplied by this.
    pub(crate) index: Int,
    /// A basis of the lattice, as weights. It may be empty at index 1.
    pub(crate) lattice: Matrix,
    /// The weights of each row of the apex.
    pub(crate) apex: Matrix,
    /// The value of the direction of evaluation on each edge.
    pub(crate) slopes: Vec<Int>,
    /// The values of any further forms on each edge.
    pub(crate) values: Matrix,
}

/// A triangulation of a cone or of its dual.
pub(crate) struct VertexCone {
    /// The rays if it is the primal, and otherwise the normals.
    generators: Matrix,
    is_primal: bool,
    simplices: Vec<Vec<usize>>,
    /// The decomposition stops at this index.
    most: Int,
    /// An estimate of the work of all its leaves.
    pub(crate) cost: f64,
}

/// The estimated work for a simplex whose index has each number of bits, and the most bits at which
/// a simplex is best not split. Beyond the table, [`work_at`] assumes splitting.
fn work_table(dimension: usize, visits: usize, may_stop: bool) -> (Vec<f64>, usize) {
    let each = visits as f64;
    let mut work_table = vec![cost::leaf(dimension, each)];
    let mut stop = 0;
    let most_bits = if may_stop { LEAF_BITS } else { 0 };
    for bits in 1..=most_bits {
        let unsplit = cost::leaf(dimension, each * 2_f64.powi(bits as i32));
        if unsplit > work_at(dimension, bits as f64, &work_table) {
            break;
        }
        work_table.push(unsplit);
        stop = bits;
    }
    (work_table, stop)
}

/// The estimated work for a simplex whose index has this many `bits`, if it is split until it is in
/// the `table`.
fn work_at(dimension: usize, mut bits: f64, table: &[f64]) -> f64 {
    let size = dimension as f64;
    let mut cones = 1.0;
    let mut total = 0.0;
    while bits.round() as usize >= table.len() && cones < f64::MAX.sqrt() {
        total += cones * cost::split(dimension);
        // With a small index, many weights of the short vector are zero.
        cones *= size.min(1.0 + bits * size / 4.0);
        bits = bits * (size - 1.0) / size - SPLIT_GAIN;
    }
    total + cones * table[(bits.round() as usize).min(table.len() - 1)]
}

impl VertexCone {
    /// The cone with these inner `normals`, which must be pointed. Each point of a leaf's
    /// parallelepiped will be visited `visits` times. If that is `None`, every leaf has index 1.
    pub(crate) fn new(mut normals: Matrix, visits: Option<usize>) -> Result<Self> {
        let dimension = normals.width();
        let count = normals.len();
        normals.rows_mut().for_each(vector::make_primitive);
        let rays = || {
            if count == dimension {
                let mut rays = inverse(&normals)?.0.transposed();
                rays.rows_mut().for_each(vector::make_primitive);
                return Ok(rays);
            }
            let mut rays = ConicHull::of(&normals, 0, RowKind::Generators)?.normals;
            rays.rows_mut().for_each(vector::make_primitive);
            rays.sorted_by(Ord::cmp)
        };
        // The side with far more generators is likely to have far more simplices.
        let mut known = (count > 2 * dimension).then(rays).transpose()?;
        if let Some(rays) = known.take_if(|rays| 2 * rays.len() < count) {
            return Self::of_side(rays, true, visits);
        }

        // Otherwise estimate the dual, and the primal too unless the dual is plainly good enough.
        let (dual, largest) = Self::with_largest_index(normals.clone(), false, visits)?;
        if largest.is_one() || dual.cost < SPLITS_WORTH_SAVING * cost::split(dimension) {
            return Ok(dual);
        }
        let rays = known.map_or_else(rays, Ok)?;
        if rays.len() > 2 * count {
            return Ok(dual);
        }
        let primal = Self::of_side(rays, true, visits)?;
        Ok(if primal.cost < dual.cost { primal } else { dual })
    }

    fn of_side(generators: Matrix, is_primal: bool, visits: Option<usize>) -> Result<Self> {
        Ok(Self::with_largest_index(generators, is_primal, visits)?.0)
    }

    fn with_largest_index(
        generators: Matrix,
        is_primal: bool,
        visits: Option<usize>,
    ) -> Result<(Self, Int)> {
        let dimension = generators.width();
        let simplices = triangulate(&generators, dimension)?;
        let (table, stop) =
            work_table(dimension, visits.unwrap_or(1), is_primal && visits.is_some());
        let mut total = 0.0;
        let mut largest = Int::ONE;
        let sample = simplices.iter().step_by(simplices.len() / SAMPLES + 1);
        let share = simplices.len() as f64 / sample.len() as f64;
        for corners in sample {
            let index = absolute_determinant(generators.pick(corners))?;
            total += share
                * (cost::simplex(dimension)
                    + work_at(dimension, ScaledFloat::from(&index).log2(), &table));
            largest = largest.max(index);
        }
        Ok((
            Self { generators, is_primal, simplices, most: Int::ONE.shifted(stop), cost: total },
            largest,
        ))
    }

    /// The part of the estimate that is sure. Normals with a pattern, such as a knapsack's, split
    /// far better than the estimate assumes.
    pub(super) fn least_cost(&self) -> f64 {
        if self.is_primal {
            self.cost
        } else {
            self.simplices.len() as f64 * cost::simplex(self.generators.width())
        }
    }

    /// Visits the leaves. The last row of `apex` is the numerators of a point, and any earlier rows
    /// are what each parameter adds to those. The first of the `forms` is the direction of
    /// evaluation. It returns false if that direction, or the step drawn from `random`, was not
    /// generic.
    pub(crate) fn leaves(
        &self,
        apex: &Matrix,
        forms: &Matrix,
        random: &mut Random,
        mut visit: impl FnMut(Leaf) -> Result<bool>,
    ) -> Result<bool> {
        let mut apex = apex.clone();
        let rows = apex.len();
        if self.is_primal {
            let weights: Vec<_> =
                self.generators.rows().map(|_| -random.bits(STEP_BITS).abs() - Int::ONE).collect();
            apex.push(self.generators.combination(&weights));
        }
        let mut at_leaf = |SimplicialCone { is_negative, index, lattice, weights, values }| {
            let (mut apex, values) =
                if self.is_primal { (weights, values) } else { (values, weights) };
            if self.is_primal {
                // Where the step raises a weight, the apex's own weight is excluded. All weights
                // are integers, so that is done by adding 1.
                let (own, step) = apex.pair(rows - 1, rows);
                if step.iter().any(Int::is_zero) {
                    return Ok(false);
                }
                own.iter_mut()
                    .zip(step)
                    .for_each(|(x, step)| *x += Int::from(i64::from(step.is_positive())));
                apex.truncate(rows);
            }
            let slopes = values[0].to_vec();
            let values = Matrix::from_rows(slopes.len(), values.rows().skip(1));
            Ok(!slopes.iter().any(Int::is_zero)
                && visit(Leaf { is_negative, index, lattice, apex, slopes, values })?)
        };
        let (vectors, forms) = if self.is_primal { (&apex, forms) } else { (forms, &apex) };
        for corners in &self.simplices {
            if !SimplicialCone::new(&self.generators.pick(corners), vectors, forms)?
                .decompose(&self.most, &mut at_leaf)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
