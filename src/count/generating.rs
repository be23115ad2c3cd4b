//! The generating function of a polyhedron's integer points, as the signed sum over unimodular
//! cones that counting uses (Brion 1988; Barvinok 1994), and its value at a point.
//!
//! With a fixed dimension, the number of terms is polynomial in the digits.

use super::cone::{Leaf, VertexCone};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, Random, Rational, vector};
use crate::polyhedron::VertexCones;
use crate::problem::System;
use crate::run::{self, cost};

/// The bits of a random direction, and those that it gains each time that it is not generic.
const DIRECTION_BITS: usize = 16;
/// A power may have at most this many bits. Reducing a fraction of that size takes about a second.
const MAX_POWER_BITS: usize = 1 << 20;

/// The fraction `x^point / prod(1 - x^ray)`, with a sign.
pub(crate) struct Term {
    pub(crate) is_negative: bool,
    pub(crate) point: Vec<Int>,
    pub(crate) rays: Matrix,
}

/// The terms of the cone with these inner `normals` at a homogeneous `vertex` of a system.
fn terms_at(
    system: &System,
    vertex: &[Int],
    normals: Matrix,
    meter: &run::Meter,
) -> Result<Vec<Term>> {
    let dimension = system.dimension();
    let cone = VertexCone::new(normals, None)?;
    let apex = Matrix::from_rows(dimension, [&vertex[..dimension]]);
    let image = |row: Vec<Int>, last: Int| {
        let mut image = system.image(&[row, vec![last]].concat());
        image.pop();
        image
    };
    let mut random = Random::default();
    let mut bits = 0;
    loop {
        bits += DIRECTION_BITS;
        // The leaves need a direction, though only the coordinates of their edges are used here.
        let mut forms =
            Matrix::from_entries(dimension, (0..dimension).map(|_| random.bits(bits)).collect());
        forms.extend(Matrix::identity(dimension).rows());
        let mut terms = Vec::new();
        let add = |Leaf { is_negative, apex, values, .. }| {
            let weights = Vec::from_iter(apex[0].iter().map(|x| x.div_ceil(&vertex[dimension])));
            let point = image(values.apply(&weights), Int::ONE);
            let rays =
                values.transposed().mapped(point.len(), |ray| image(ray.to_vec(), Int::ZERO))?;
            meter.add(size_of::<Term>() + vector::bytes(&point) + rays.bytes())?;
            terms.push(Term { is_negative, point, rays });
            Ok(true)
        };
        if cone.leaves(&apex, &forms, &mut random, add)? {
            return Ok(terms);
        }
    }
}

/// The terms of the generating function of a full-dimensional system with no lines.
pub(crate) fn terms(system: &System) -> Result<Vec<Term>> {
    let dimension = system.dimension();
    if dimension == 0 {
        let mut point = system.image(&[Int::ONE]);
        point.pop();
        return Ok(vec![Term { is_negative: false, rays: Matrix::new(point.len()), point }]);
    }
    let cones = VertexCones::of(&system.rows)?;
    let generators = cones.generators();
    let meter = run::Meter::default();
    let parts =
        run::map_each(generators.len(), cost::split(dimension) as usize, |index| match generators
            [index][dimension]
            .is_zero()
        {
            true => Ok(Vec::new()),
            false => terms_at(system, &generators[index], cones.normals(index), &meter),
        })?;
    Ok(run::concatenate(parts))
}

/// The monomial with some `exponents`, at a point. A coordinate that is zero must have the
/// exponent 0.
pub(crate) fn monomial(point: &[Rational], exponents: &[Int]) -> Result<Rational> {
    let mut product = Rational::from(1);
    for (x, exponent) in point.iter().zip(exponents).filter(|(_, exponent)| !exponent.is_zero()) {
        let bits = x.numerator().bits().max(x.denominator().bits());
        let times = if bits == 1 { exponent.div_rem(&2.into()).1 } else { exponent.abs() };
        let times = times.small().and_then(|times| usize::try_from(times).ok());
        let Some(times) = times.filter(|times| times.saturating_mul(bits - 1) <= MAX_POWER_BITS)
        else {
            return Err(Error::limit(
                "a power in the generating function has too many digits at that point",
            ));
        };
        run::spend(cost::elimination(times * bits))?;
        let power = Rational::in_lowest_terms(x.numerator().pow(times), x.denominator().pow(times));
        product = if exponent.is_negative() { product / power } else { product * power };
    }
    Ok(product)
}

/// The first `length` coefficients of the series of `factor * exp(slope * t)`.
fn exponential(factor: Rational, slope: &Int, length: usize) -> Vec<Rational> {
    let next = |term: &mut Rational, k: usize| {
        let following = &*term * Rational::ratio(slope, &k.into());
        Some(std::mem::replace(term, following))
    };
    (1..=length).scan(factor, next).collect()
}

/// The constant term in `t` of a term at the point `x_i = point_i * exp(direction_i * t)`.
fn constant_term(term: &Term, point: &[Rational], direction: &[Int]) -> Result<Rational> {
    let powers = term.rays.rows().map(|ray| monomial(point, ray)).collect::<Result<Vec<_>>>()?;
    let one = Rational::from(1);
    let order = powers.iter().filter(|&power| *power == one).count();
    let slope = vector::dot(direction, &term.point);
    let mut series = exponential(monomial(point, &term.point)?, &slope, order + 1);
    for (power, ray) in powers.into_iter().zip(term.rays.rows()) {
        run::spend(cost::row(40 * (order + 1) * (order + 1)))?;
        // A divisor that vanishes at the point is divided by `t`, which raises the wanted power
        // by 1.
        let mut divisor = exponential(-power, &vector::dot(direction, ray), order + 2);
        divisor[0] += one.clone();
        let divisor = &divisor[usize::from(divisor[0].is_zero())..];
        for k in 0..=order {
            let known = (0..k).fold(Rational::from(0), |sum, j| sum + &series[j] * &divisor[k - j]);
            series[k] = (&series[k] - known) / &divisor[0];
        }
    }
    let value = series.swap_remove(order);
    Ok(if term.is_negative { -value } else { value })
}

/// The value of a sum of `terms` at a point at which the sum has no pole. A term may have one
/// there, so the point is approached along a generic curve.
pub(crate) fn value_at(terms: &[Term], point: &[Rational]) -> Result<Rational> {
    let mut random = Random::default();
    let mut bits = 0;
    let direction = loop {
        bits += DIRECTION_BITS;
        let direction = Vec::from_iter(point.iter().map(|_| random.bits(bits)));
        if terms.iter().all(|term| !term.rays.apply(&direction).iter().any(Int::is_zero)) {
            break direction;
        }
    };
    // Neighbours are added first, so that most sums have short denominators.
    let each = cost::split(point.len()) as usize;
    let mut values =
        run::map_each(terms.len(), each, |index| constant_term(&terms[index], point, &direction))?;
    while values.len() > 1 {
        let sum = |pair: &[Rational]| {
            run::spend(cost::elimination(pair[0].denominator().bits()))?;
            Ok(pair.iter().fold(Rational::from(0), |sum, x| sum + x))
        };
        values = values.chunks(2).map(sum).collect::<Result<_>>()?;
    }
    Ok(values.pop().unwrap_or_else(|| 0.into()))
}
