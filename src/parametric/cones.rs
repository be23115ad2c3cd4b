//! The sum over a group of variables by Barvinok's method with parameters (Verdoolaege and others
//! 2007).
//!
//! In a chamber, the count is a signed sum over the unimodular cones at the vertices. In the basis
//! of a cone's edges, its lowest integer point is the ceiling of its apex, and the cone contributes
//! a polynomial in those ceilings. The formula holds on the chamber's boundary too. If the
//! dimension, the degree and the number of parameters are fixed, then the number of cones, and so
//! of terms, is polynomial in the digits.

use std::collections::BTreeMap;

use super::chambers::{Chambers, Vertex};
use super::piece::Piece;
use super::polynomial::{Atoms, Monomial, Polynomial, distinct_remainders};
use crate::count::{Leaf, Todd, VertexCone};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Bernoulli, Int, Random, Rational, vector};
use crate::run::{self, Bulk};

/// The generating function is evaluated along a random direction, whose entries appear in the
/// formula's coefficients. So they start with this few bits, and gain as many at each try.
const DIRECTION_BITS: usize = 3;

/// The unimodular cones at each vertex, evaluated along one direction that is orthogonal to none of
/// their edges. If `with_edges` is set, each cone also records the coordinates of its edges.
fn leaves(vertices: &[Vertex], with_edges: bool) -> Result<Vec<Bulk<Leaf>>> {
    let dimension = vertices.first().map_or(1, |vertex| vertex.normals.width());
    let plan = |index: usize| VertexCone::new(vertices[index].normals.clone(), None);
    let cones = run::map_each(vertices.len(), run::cost::simplex(dimension) as usize, plan)?;
    let mut random = Random::default();
    let mut bits = 0;
    'direction: loop {
        bits += DIRECTION_BITS;
        let direction = (0..dimension).map(|_| random.bits(bits) + Int::ONE).collect();
        let mut forms = Matrix::from_entries(dimension, direction);
        forms.extend(Matrix::identity(dimension).rows().filter(|_| with_edges));
        let mut all = Vec::new();
        let meter = run::Meter::default();
        for (cone, vertex) in cones.iter().zip(vertices) {
            let mut found = Bulk(Vec::new());
            let keep = |leaf: Leaf| {
                let numbers = leaf.apex.bytes() + leaf.values.bytes() + vector::bytes(&leaf.slopes);
                meter.add(size_of::<Leaf>() + numbers)?;
                found.push(leaf);
                Ok(true)
            };
            if !cone.leaves(&vertex.apex, &forms, &mut random, keep)? {
                continue 'direction;
            }
            all.push(found);
        }
        return Ok(all);
    }
}

/// Adds to `total` what one unimodular cone contributes to the count. Its apex has this
/// `denominator`.
fn add_count(
    atoms: &mut Atoms,
    leaf: &Leaf,
    denominator: &Int,
    todd: &Todd,
    total: &mut Polynomial,
) -> Result<()> {
    let mut lowest = Polynomial::default();
    for (weight, slope) in leaf.apex.transposed().rows().zip(&leaf.slopes) {
        lowest.add_multiple(&slope.into(), &atoms.scaled_ceiling(weight, denominator)?)?;
    }
    // Scaling the edges by the same factor as the point changes nothing, and keeps every number an
    // integer until the last step.
    let edges: Vec<_> = leaf.slopes.iter().map(|x| x * denominator).collect();
    let (coefficients, divisor) = todd.polynomial(leaf.is_negative, &edges);
    let mut sum = Polynomial::default();
    for coefficient in coefficients {
        sum = sum.times(&lowest)?;
        sum.add_term(Monomial::new(), coefficient.into());
    }
    total.add_multiple(&Rational::ratio(&Int::ONE, &divisor), &sum)
}

/// What one unimodular cone contributes to the sum of a `weight` in the `variables`.
///
/// In the basis of the cone's edges, the sum is a nest of sums over `k >= l`. For an edge of slope
/// `m`, let `s = m t`. Then the sum of `k^e exp(k s)` is `-(-1)^e e! / s^(e+1)`, minus
/// `B_n(l) s^j / (n j!)` for each `j >= 0`, where `n = e + j + 1` and `B_n` is a Bernoulli
/// polynomial. The result is the constant term in `t` of the whole nest.
fn weighted_sum(
    atoms: &mut Atoms,
    leaf: &Leaf,
    denominator: &Int,
    weight: &Polynomial,
    variables: &[u32],
    bernoulli: &Bernoulli,
) -> Result<Polynomial> {
    let place = |atom: u32| variables.iter().position(|&own| own == atom);
    let on_edges = |coordinate: usize| {
        let mut form = Polynomial::default();
        let terms = variables.iter().zip(&leaf.values[coordinate]);
        terms.for_each(|(&atom, x)| form.add_term([atom][..].into(), x.into()));
        form
    };
    let weight = weight.substituted(|atom| Ok(place(atom).map(on_edges)))?;
    // The sum over the edges so far, as a polynomial for each power of `t`.
    let mut by_order = BTreeMap::from([(0_isize, weight)]);
    for (edge, (&atom, slope)) in variables.iter().zip(&leaf.slopes).enumerate() {
        let later = &variables[edge + 1..];
        let mut next = BTreeMap::<_, Polynomial>::new();
        for (order, (monomial, x)) in
            by_order.iter().flat_map(|(&o, p)| p.terms().map(move |term| (o, term)))
        {
            let others: Monomial =
                monomial.iter().copied().filter(|&other| other != atom).collect();
            let power = monomial.len() - others.len();
            // The poles of the later edges can lower the power of `t` by at most this much.
            let reach = (later.len() + others.iter().filter(|other| later.contains(other)).count())
                as isize;
            let pole = (1..=power).fold(-x / Rational::from(slope), |y, k| {
                y * Rational::ratio(&-Int::from(k), slope)
            });
            next.entry(order - power as isize - 1).or_default().add_term(others.clone(), pole);
            // Add the regular part of the series, up to the last power that can still affect the
            // constant term.
            let mut factor = -x;
            for j in 0..usize::try_from(reach - order + 1).unwrap_or(0) {
                let sum = next.entry(order + j as isize).or_default();
                let is_needed = !later.is_empty() || order + j as isize == 0;
                if is_needed {
                    for (times, y) in bernoulli.antidifference(power + j + 1) {
                        run::checkpoint()?;
                        let mut monomial = others.clone();
                        monomial.insert_many(
                            others.partition_point(|&other| other < atom),
                            std::iter::repeat_n(atom, times),
                        );
                        sum.add_term(monomial, y * &factor);
                    }
                }
                factor *= Rational::ratio(slope, &(j + 1).into());
            }
        }
        by_order = next;
    }
    // Each `l` is the ceiling of the apex along its edge.
    let apex = leaf.apex.transposed();
    let lowest = |atom| place(atom).map(|edge| atoms.ceiling(&apex[edge], denominator)).transpose();
    by_order.remove(&0).unwrap_or_default().substituted(lowest)
}

/// The chambers of a parametric polytope, and the unimodular cones at each of its vertices.
pub(super) struct SignedCones<'a> {
    complex: Chambers<'a>,
    leaves: Vec<Bulk<Leaf>>,
}

impl<'a> SignedCones<'a> {
    /// The `rows` must have bounded slices, and their columns start with the `parameters`. If they
    /// are not full-dimensional, there is no chamber. A sum with a weight needs `with_edges`.
    pub(super) fn new(rows: &'a Matrix, parameters: usize, with_edges: bool) -> Result<Self> {
        let complex = Chambers::new(rows, parameters)?;
        Ok(Self { leaves: leaves(&complex.vertices, with_edges)?, complex })
    }

    /// The number of different floors in the cones' lowest points.
    pub(super) fn floor_count(&self) -> usize {
        let cones = self.leaves.iter().zip(&self.complex.vertices);
        let ceilings = cones.flat_map(|(leaves, vertex)| {
            let forms = leaves.iter().map(|leaf| leaf.apex.transposed());
            let forms = forms.flat_map(|forms| Vec::from_iter(forms.rows().map(vector::negated)));
            forms.map(|form| (form, vertex.denominator.clone()))
        });
        distinct_remainders(ceilings)
    }

    /// The sum of a `weight` in the `variables` over the integer points.
    pub(super) fn sum(
        &self,
        variables: &[u32],
        weight: &Polynomial,
        atoms: &mut Atoms,
    ) -> Result<Vec<Piece>> {
        let complex = &self.complex;
        let is_count = *weight == Polynomial::constant(1);
        let todd = Todd::new(variables.len())?;
        let bernoulli =
            Bernoulli::up_to(if is_count { 0 } else { weight.degree() + variables.len() })?;

        // Each vertex's contribution is found once, and is then added to every chamber that has the
        // vertex.
        let mut parts = Vec::new();
        for (leaves, vertex) in self.leaves.iter().zip(&complex.vertices) {
            let mut total = Polynomial::default();
            for leaf in leaves.iter() {
                if is_count {
                    add_count(atoms, leaf, &vertex.denominator, &todd, &mut total)?;
                } else {
                    let part = weighted_sum(
                        atoms,
                        leaf,
                        &vertex.denominator,
                        weight,
                        variables,
                        &bernoulli,
                    )?;
                    total.add_multiple(&if leaf.is_negative { -1 } else { 1 }.into(), &part)?;
                }
            }
            parts.push(total);
        }
        let mut found = Vec::new();
        for chamber in &complex.chambers {
            let domain = complex.half_open(chamber)?;
            if let Some(mut piece) = Piece::new(domain, Polynomial::default())? {
                for &vertex in &chamber.vertices {
                    piece.polynomial.add_multiple(&1.into(), &parts[vertex])?;
                }
                found.push(piece);
            }
        }
        Ok(found)
    }
}
