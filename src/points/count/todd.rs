//! Adding up the generating functions of unimodular cones, at the point where they count.
//!
//! Along a direction in which its apex has the value `s` and its edges the values `m_i`, a cone's
//! function is `exp(s t) / prod(1 - exp(m_i t))`. Only the constant term in `t` is wanted. Up to
//! `(-1)^d d! prod(m_i)`, it is the moment of order `d` for the cumulants `s - sum(m_i) / 2` and
//! `-B_k sum(m_i^k) / k`, with Bernoulli's numbers `B_k`.
//!
//! The terms are fractions with unrelated denominators, and their sum is an integer. So each is
//! rounded down to a multiple of 2^-80. Fewer than 2^79 terms are then off by less than a half in
//! all, and rounding the sum is exact.
//!
//! A cone takes O(d^2) products of numbers with O(d b) bits, where the values have b bits.

use crate::error::Result;
use crate::number::{Int, Rational};
use crate::run;

const FRACTION_BITS: usize = 80;

/// The constants of one dimension.
pub(super) struct Todd {
    /// Cumulant `k` is kept times `unit^k`, which makes it an integer.
    unit: Int,
    /// For each `k`, what the power sum is multiplied by to give that scaled cumulant.
    weights: Vec<Int>,
    /// Pascal's triangle.
    binomials: Vec<Vec<Int>>,
    /// `(-1)^d d! unit^d`.
    divisor: Int,
}

impl Todd {
    pub(super) fn new(dimension: usize) -> Result<Self> {
        let mut binomials = vec![vec![Int::ONE]];
        for n in 0..=dimension {
            let inner = binomials[n].windows(2).map(|pair| &pair[0] + &pair[1]);
            binomials.push([Int::ONE].into_iter().chain(inner).chain([Int::ONE]).collect());
        }
        let mut bernoulli = vec![Rational::from(1)];
        for n in 1..=dimension {
            let mut sum = Rational::from(0);
            for (b, c) in bernoulli.iter().zip(&binomials[n + 1]).filter(|(b, _)| !b.is_zero()) {
                run::checkpoint()?;
                sum += b * Rational::from(c);
            }
            bernoulli.push(-sum / Rational::from(n + 1));
        }
        let exact = |k: usize| match k {
            0 => Rational::from(0),
            1 => bernoulli[1].clone(),
            _ => -&bernoulli[k] / Rational::from(k),
        };
        let mut unit = Int::ONE;
        for k in 1..=dimension {
            run::checkpoint()?;
            unit *= (exact(k) * Rational::from(unit.pow(k))).into_parts().1;
        }
        let (mut weights, mut power) = (Vec::new(), Int::ONE);
        for k in 0..=dimension {
            run::checkpoint()?;
            weights.push((exact(k) * Rational::from(&power)).floor());
            power *= &unit;
        }
        let divisor = (1..=dimension).fold(Int::ONE, |product, k| -product * &unit * Int::from(k));
        Ok(Self { unit, weights, binomials, divisor })
    }
}

/// A running sum over cones.
pub(super) struct Tally<'a> {
    todd: &'a Todd,
    sum: Int,
    cumulants: Vec<Int>,
    moments: Vec<Int>,
}

impl<'a> Tally<'a> {
    pub(super) fn new(todd: &'a Todd) -> Self {
        Self { todd, sum: Int::ZERO, cumulants: Vec::new(), moments: Vec::new() }
    }

    /// Adds or subtracts one cone, given the values of its apex and its edges, none of them zero.
    pub(super) fn add(&mut self, is_negative: bool, apex: &Int, edges: &[Int]) -> Result<()> {
        let (dimension, Todd { unit, weights, binomials, divisor }) = (edges.len(), self.todd);
        self.cumulants.clear();
        self.cumulants.resize(dimension + 1, Int::ZERO);
        let mut divisor = divisor.clone();
        for edge in edges {
            run::checkpoint()?;
            divisor *= edge;
            self.cumulants[1] += edge;
            let square = edge * edge;
            let mut power = Int::ONE;
            for sum in self.cumulants.iter_mut().skip(2).step_by(2) {
                power *= &square;
                *sum += &power;
            }
        }
        self.cumulants.iter_mut().zip(weights).for_each(|(sum, weight)| *sum *= weight);
        self.cumulants[1].add_product(apex, unit);
        self.moments.splice(.., [Int::ONE]);
        for n in 1..=dimension {
            let mut moment = &self.cumulants[1] * &self.moments[n - 1];
            for k in (2..=n).step_by(2) {
                run::checkpoint()?;
                moment += &self.cumulants[k] * &binomials[n - 1][k - 1] * &self.moments[n - k];
            }
            self.moments.push(moment);
        }
        let term = self.moments[dimension].shifted(FRACTION_BITS).div_floor(&divisor.abs());
        if is_negative == divisor.is_negative() {
            self.sum += term
        } else {
            self.sum -= term
        }
        Ok(())
    }

    /// The integer that all the tallies add up to.
    pub(super) fn total(tallies: &[Self]) -> Int {
        let sum = tallies.iter().fold(Int::ZERO, |sum, tally| sum + &tally.sum);
        sum.div_round(&Int::ONE.shifted(FRACTION_BITS))
    }
}
