//! Counting the integer points of a polytope by signed cone decomposition (Barvinok 1994).
//!
//! By Brion's theorem, the points' generating function is the sum of those of the cones at the vertices.
//! Each of those is a signed sum of simplicial cones. Their terms are fractions with unrelated denominators,
//! and the sum is an integer that the polytope's box bounds. So it is worked out modulo enough primes.

use super::cone::{Leaf, VertexCone};
use super::todd::{Series, Todd};
use crate::error::Result;
use crate::lattice::{Matrix, Residues};
use crate::number::{Int, Modulus, Random, Ring, vector};
use crate::points::System;
use crate::polyhedron::VertexCones;
use crate::run::{self, cost};

/// The bits of the direction of evaluation. It is then orthogonal to about one edge in 10^7, and its
/// values stay in words.
const DIRECTION_BITS: usize = 24;
/// Each further try has this many bits more, which makes it 4,000 times less likely to fail.
const MORE_BITS: usize = 12;

/// The bits of a bound on the integer points in the hull of some homogeneous points.
fn most_bits(vertices: &Matrix) -> usize {
    let last = vertices.width() - 1;
    let side = |column: usize| {
        let levels = || vertices.rows().map(|vertex| vertex[column].div_floor(&vertex[last]));
        (levels().max().unwrap_or_default() - levels().min().unwrap_or_default()).bits()
    };
    (0..last).map(side).sum::<usize>() + 1
}

/// A polytope's vertices, with the cone at each triangulated.
pub(super) struct VertexDecomposition {
    vertices: Matrix,
    cones: Vec<VertexCone>,
    /// About the work of counting, and the part of it that is no overestimate.
    pub(super) cost: f64,
    pub(super) least_cost: f64,
}

impl VertexDecomposition {
    /// For a bounded system.
    pub(super) fn new(system: &System) -> Result<Self> {
        let no_equations = Matrix::new(system.rows.width());
        let mut plan =
            Self { vertices: Matrix::new(1), cones: Vec::new(), cost: 0.0, least_cost: 0.0 };
        match system.clone().restricted(&no_equations)? {
            None => {}
            Some(system) if system.dimension() == 0 => plan.vertices.push([Int::ONE]),
            Some(system) => {
                let corners = VertexCones::of(&system.rows)?;
                let each = cost::simplex(system.dimension()) as usize;
                plan.vertices = corners.generators().clone();
                run::foresee(plan.vertices.len().saturating_mul(each))?;
                plan.cones = run::map_each(plan.vertices.len(), each, |vertex| {
                    VertexCone::new(corners.normals(vertex), true)
                })?;
                plan.cost = plan.cones.iter().map(|cone| cone.cost).sum();
                plan.least_cost = plan.cones.iter().map(VertexCone::least_cost).sum();
            }
        }
        Ok(plan)
    }

    pub(super) fn count(&self) -> Result<Int> {
        let Self { vertices, cones, cost, .. } = self;
        let dimension = self.vertices.width() - 1;
        if cones.is_empty() {
            return Ok(vertices.len().into());
        }
        let todd = Todd::new(dimension)?;
        let primes = Modulus::covering(most_bits(vertices))?;
        let todds: Vec<_> = primes.iter().map(|&prime| todd.in_ring(prime)).collect();
        let mut random = Random::default();
        let mut bits = DIRECTION_BITS;
        let parts = loop {
            let direction: Vec<_> = (0..dimension).map(|_| random.bits(bits)).collect();
            let parts = run::map(cones.len(), *cost as usize, |index| {
                let (numerators, denominator) = vertices[index].split_at(dimension);
                let apex = Matrix::from_rows(dimension, [numerators]);
                let mut part = ConeSum::new(&todds);
                let add = |leaf| part.add(leaf, &denominator[0]);
                Ok(cones[index]
                    .leaves(&apex, &direction, &mut random.clone(), add)?
                    .then_some(part))
            })?;
            match parts.into_iter().collect::<Option<Vec<_>>>() {
                Some(parts) => break parts,
                None => bits += MORE_BITS,
            }
        };
        Modulus::reconstruct(primes.iter().enumerate().map(|(place, prime)| {
            let sums = parts.iter().map(|part| part.sums[place]);
            let [above, below] =
                sums.fold([0, prime.of(&Int::ONE)], |a, b| sum_of_fractions(prime, a, b));
            (prime, prime.quotient(above, below))
        }))
    }
}

fn sum_of_fractions(ring: &Modulus, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> [u64; 2] {
    [ring.sum(&ring.product(&a, &d), &ring.product(&c, &b)), ring.product(&b, &d)]
}

/// A running sum over cones, as a fraction modulo each prime.
struct ConeSum<'a> {
    todds: &'a [Todd<Modulus>],
    sums: Vec<[u64; 2]>,
}

impl<'a> ConeSum<'a> {
    fn new(todds: &'a [Todd<Modulus>]) -> Self {
        Self { todds, sums: todds.iter().map(|todd| [0, todd.ring.of(&Int::ONE)]).collect() }
    }

    /// Adds a leaf whose apex has this denominator. False if a prime divides one of its slopes.
    ///
    /// The direction is taken times the index, which changes nothing and makes each point's value whole.
    fn add(
        &mut self,
        Leaf { is_negative, index, lattice, apex, slopes }: Leaf,
        denominator: &Int,
    ) -> Result<bool> {
        let least: Series<_> = apex[0].iter().map(|x| x.div_ceil(denominator)).collect();
        let lowest = vector::dot(&least, &slopes);
        let residues = Residues::new(&lattice, &index);
        let start = vector::negated(&least);
        for (todd, sum) in self.todds.iter().zip(&mut self.sums) {
            run::spend(cost::leaf(slopes.len(), index.approximate(0)) as usize / 2)?;
            let ring = &todd.ring;
            let mut above = 0;
            let slopes: Series<_> = slopes.iter().map(|x| ring.of(x)).collect();
            let scale = ring.of(&index);
            let lowest = ring.of(&lowest);
            let edges: Series<_> = slopes.iter().map(|x| ring.product(x, &scale)).collect();
            let (polynomial, below) = todd.polynomial(is_negative, &edges);
            let (Some(residues), 1..) = (&residues, below) else {
                return Ok(false);
            };
            residues.for_each(&start, |weights| {
                let value = ring.sum(&lowest, &ring.combination(weights, &slopes));
                let term =
                    polynomial.iter().fold(0, |sum, x| ring.sum(&ring.product(&sum, &value), x));
                above = ring.sum(&above, &term);
                Ok(())
            })?;
            *sum = sum_of_fractions(ring, *sum, [above, below]);
        }
        Ok(true)
    }
}
