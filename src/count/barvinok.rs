//! Counting the integer points of a polytope by signed cone decomposition (Barvinok 1994).
//!
//! By Brion's theorem, the points' generating function is the sum of the generating functions of
//! the cones at the vertices. Each of those cones is a signed sum of simplicial cones. Their terms
//! are fractions with unrelated denominators, but the sum is an integer that is bounded by the
//! polytope's box. So it is computed modulo enough primes.
//!
//! The polytope's dilations have the same cones. A vertex adds a quasi-polynomial to their counts,
//! whose period is the vertex's denominator. So a vertex is evaluated on only as many dilations as
//! determine that.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use super::cone::{Leaf, VertexCone};
use super::todd::{Series, Todd};
use crate::error::Result;
use crate::linalg::{Matrix, QuotientGroup};
use crate::number::{Int, Modulus, Random, Ring, power_series, vector};
use crate::polyhedron::VertexCones;
use crate::problem::System;
use crate::run::{self, cost};

/// The bits of the random direction of evaluation. It is then orthogonal to about one edge in 10^7,
/// and its values stay in words.
const DIRECTION_BITS: usize = 24;
/// If that direction is not generic, the next has this many bits more, which makes it 4,000 times
/// less likely to fail.
const MORE_BITS: usize = 12;

/// The bits of an upper bound on the number of integer points in a `multiple` of the hull of some
/// homogeneous points.
fn count_bits(vertices: &Matrix, multiple: usize) -> usize {
    let last = vertices.width() - 1;
    let side = |column: usize| {
        let levels = || vertices.rows().map(|vertex| vertex[column].div_floor(&vertex[last]));
        (levels().max().unwrap_or_default() - levels().min().unwrap_or_default()).bits()
    };
    (0..last).map(side).sum::<usize>() + last * Int::from(multiple - 1).bits() + 1
}

/// How many of the first `multiples` determine what a homogeneous `vertex` adds to all of them.
fn evaluations(vertex: &[Int], multiples: usize) -> usize {
    let needed = vertex[vertex.len() - 1].small().and_then(|period| usize::try_from(period).ok());
    needed.map_or(multiples, |period| period.saturating_mul(vertex.len()).min(multiples))
}

/// A polytope's vertices, with the cone at each triangulated.
pub(crate) struct VertexDecomposition {
    vertices: Matrix,
    cones: Vec<VertexCone>,
    /// The dilations of the polytope by 1 up to this number are counted.
    multiples: usize,
    /// An estimate of the work of counting, and the part of that estimate which is sure.
    pub(super) cost: f64,
    pub(crate) least_cost: f64,
}

impl VertexDecomposition {
    /// The decomposition of a bounded system, with no dilation.
    pub(super) fn new(system: &System) -> Result<Self> {
        let trivial = |vertices| Self {
            vertices,
            cones: Vec::new(),
            multiples: 1,
            cost: 0.0,
            least_cost: 0.0,
        };
        match system.clone().restricted(&Matrix::new(system.rows.width()))? {
            None => Ok(trivial(Matrix::new(1))),
            Some(system) if system.dimension() == 0 => Ok(trivial(Matrix::identity(1))),
            Some(system) => Self::of_multiples(&system.rows, 1),
        }
    }

    /// The decomposition for the first `multiples` dilations of the full-dimensional polytope of
    /// some inequalities.
    pub(crate) fn of_multiples(rows: &Matrix, multiples: usize) -> Result<Self> {
        let corners = VertexCones::of(rows)?;
        let each = cost::simplex(rows.width() - 1) as usize;
        let mut vertices = corners.generators().clone();
        vertices.rows_mut().for_each(vector::make_primitive);
        run::ensure_budget_for(vertices.len().saturating_mul(each))?;
        let cones = run::map_each(vertices.len(), each, |vertex| {
            VertexCone::new(
                corners.normals(vertex),
                Some(evaluations(&vertices[vertex], multiples)),
            )
        })?;
        let cost = cones.iter().map(|cone| cone.cost).sum();
        let least_cost = cones.iter().map(VertexCone::least_cost).sum();
        Ok(Self { vertices, cones, multiples, cost, least_cost })
    }

    /// The number of the polytope's own integer points.
    pub(super) fn count(&self) -> Result<Int> {
        Ok(self.counts()?.swap_remove(0))
    }

    /// The number of integer points in each dilation.
    pub(crate) fn counts(&self) -> Result<Vec<Int>> {
        let Self { vertices, cones, multiples, .. } = self;
        let order = vertices.width();
        if cones.is_empty() {
            return Ok(vec![vertices.len().into()]);
        }
        let todd = Todd::new(order - 1)?;
        let primes = Modulus::covering(count_bits(vertices, *multiples))?;
        let todds: Vec<_> = primes.iter().map(|&prime| todd.in_ring(prime)).collect();
        let parts = self.at_vertices(&todds)?;

        let mut totals = Vec::new();
        for (place, prime) in primes.iter().enumerate() {
            // The vertices with the same period are added up first, and their sum is then extended
            // to all the dilations.
            let mut by_length = BTreeMap::new();
            for part in parts.iter().map(|part| &part[place]) {
                let length = part.above.len();
                run::spend(cost::scan(length))?;
                by_length
                    .entry(length)
                    .or_insert_with(|| ModularFractions::zeros(prime, length))
                    .add(prime, part);
            }
            let mut total = ModularFractions::zeros(prime, *multiples);
            for (length, ModularFractions { above, below }) in by_length {
                let mut above = above.into_vec();
                power_series::extend(prime, &mut above, length / order, order, *multiples)?;
                total.add(prime, &ModularFractions { above: above.into(), below });
            }
            totals.push(total);
        }

        // Recover each count from its residues.
        let count =
            |multiple: usize| {
                Modulus::reconstruct(primes.iter().zip(&totals).map(|(prime, total)| {
                    (prime, prime.quotient(total.above[multiple], total.below))
                }))
            };
        (0..*multiples).map(count).collect()
    }

    /// What each vertex adds modulo each prime. All use one direction, which is drawn again until
    /// it is generic for all.
    fn at_vertices(&self, todds: &[Todd<Modulus>]) -> Result<Vec<Vec<ModularFractions>>> {
        let dimension = self.vertices.width() - 1;
        let mut random = Random::default();
        let mut bits = DIRECTION_BITS;
        loop {
            let direction = Matrix::from_entries(
                dimension,
                (0..dimension).map(|_| random.bits(bits)).collect(),
            );
            let meter = run::Meter::default();
            let parts = run::map(self.cones.len(), self.cost as usize, |index| {
                let vertex = &self.vertices[index];
                let length = evaluations(vertex, self.multiples);
                meter.add(todds.len() * length * size_of::<u64>())?;
                let mut sums: Vec<_> =
                    todds.iter().map(|todd| ModularFractions::zeros(&todd.ring, length)).collect();
                let mut apex = Matrix::from_rows(dimension, [&vertex[..dimension]]);
                apex.push_zeros();
                let add = |leaf| add_leaf(&mut sums, todds, leaf, &vertex[dimension]);
                let is_generic =
                    self.cones[index].leaves(&apex, &direction, &mut random.clone(), add)?;
                Ok(is_generic.then_some(sums))
            })?;
            match parts.into_iter().collect() {
                Some(parts) => return Ok(parts),
                None => bits += MORE_BITS,
            }
        }
    }
}

/// A fraction for each dilation of the polytope, over one denominator and modulo a prime.
struct ModularFractions {
    above: SmallVec<[u64; 2]>,
    below: u64,
}

impl ModularFractions {
    fn zeros(ring: &Modulus, length: usize) -> Self {
        Self { above: smallvec![0; length], below: ring.of(&Int::ONE) }
    }

    fn add(&mut self, ring: &Modulus, other: &Self) {
        for (x, y) in self.above.iter_mut().zip(&other.above) {
            *x = ring.sum(&ring.product(x, &other.below), &ring.product(y, &self.below));
        }
        self.below = ring.product(&self.below, &other.below);
    }
}

/// Adds a leaf, whose apex has this `denominator`, to the sum for each prime. It returns false if a
/// prime divides a slope.
///
/// The direction is multiplied by the index, which does not change the count and makes each point's
/// value an integer.
fn add_leaf(
    sums: &mut [ModularFractions],
    todds: &[Todd<Modulus>],
    Leaf { is_negative, index, lattice, apex, slopes, .. }: Leaf,
    denominator: &Int,
) -> Result<bool> {
    let Some(residues) = QuotientGroup::new(&lattice, &index) else {
        return Ok(false);
    };
    let at_multiple = |multiple: usize| {
        let weights = apex[0].iter().zip(&apex[1]).map(|(x, y)| x * Int::from(multiple) + y);
        let start: Series<_> = weights.map(|x| -x.div_ceil(denominator)).collect();
        (-vector::dot(&start, &slopes), start)
    };
    let starts: SmallVec<[_; 1]> = (1..=sums[0].above.len()).map(at_multiple).collect();

    // Add up Todd's polynomial over the points of the leaf's parallelepiped.
    for (todd, sum) in todds.iter().zip(sums) {
        let points = index.approximate(0) * starts.len() as f64;
        run::spend(cost::leaf(slopes.len(), points) as usize / 2)?;
        let ring = &todd.ring;
        let slopes: Series<_> = slopes.iter().map(|x| ring.of(x)).collect();
        let scale = ring.of(&index);
        let edges: Series<_> = slopes.iter().map(|x| ring.product(x, &scale)).collect();
        let (polynomial, below) = todd.polynomial(is_negative, &edges);
        if below == 0 {
            return Ok(false);
        }
        let mut own = ModularFractions { above: smallvec![0; starts.len()], below };
        for (above, (lowest, start)) in own.above.iter_mut().zip(&starts) {
            let lowest = ring.of(lowest);
            residues.for_each(start, |weights| {
                let value = ring.sum(&lowest, &ring.combination(weights, &slopes));
                let term =
                    polynomial.iter().fold(0, |sum, x| ring.sum(&ring.product(&sum, &value), x));
                *above = ring.sum(above, &term);
                Ok(())
            })?;
        }
        sum.add(ring, &own);
    }
    Ok(true)
}
