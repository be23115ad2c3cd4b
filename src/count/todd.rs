//! Todd polynomials: what a simplicial cone adds to a count, as a polynomial in the value of a
//! point of its parallelepiped.
//!
//! Along a direction in which that point has the value `s` and the edges have the values `m_i`, the
//! generating function is `exp(s t) / prod(1 - exp(m_i t))`. Only its constant term in `t` is
//! wanted. Up to the factor `(-1)^d d! prod(m_i)`, that is the moment of order `d` for the
//! cumulants `s - sum(m_i) / 2` and `-B_k sum(m_i^k) / k`, where `B_k` are Bernoulli's numbers. A
//! cone takes O(d^2) products.

use smallvec::{SmallVec, smallvec};

use crate::error::Result;
use crate::number::{Bernoulli, Int, Integers, Rational, Ring};
use crate::run;

/// The constants of one dimension, in some ring.
pub(crate) struct Todd<R: Ring = Integers> {
    pub(super) ring: R,
    /// The powers of a common denominator, the *unit*. Cumulant `k` is stored times the `k`th
    /// power, which makes it an integer.
    powers: Vec<R::Element>,
    /// For each `k`, the factor that turns the `k`th power sum of the edges into that scaled
    /// cumulant.
    weights: Vec<R::Element>,
    /// Pascal's triangle.
    binomials: Vec<Vec<R::Element>>,
    /// `(-1)^d d! unit^d`, and its negative.
    divisors: [R::Element; 2],
    zero: R::Element,
}

impl Todd {
    pub(crate) fn new(dimension: usize) -> Result<Self> {
        let Bernoulli { numbers: bernoulli, binomials } = Bernoulli::up_to(dimension)?;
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
        let mut weights = Vec::new();
        let mut powers = vec![Int::ONE];
        for k in 0..=dimension {
            run::checkpoint()?;
            weights.push((exact(k) * Rational::from(&powers[k])).floor());
            powers.push(&powers[k] * &unit);
        }
        let divisor = (1..=dimension).fold(Int::ONE, |product, k| -product * &unit * Int::from(k));
        Ok(Self {
            ring: Integers,
            powers,
            weights,
            binomials,
            divisors: [divisor.clone(), -divisor],
            zero: Int::ZERO,
        })
    }

    pub(super) fn in_ring<R: Ring>(&self, ring: R) -> Todd<R> {
        let all = |row: &[Int]| row.iter().map(|x| ring.of(x)).collect();
        Todd {
            powers: all(&self.powers),
            weights: all(&self.weights),
            binomials: self.binomials.iter().map(|row| all(row)).collect(),
            divisors: self.divisors.each_ref().map(|x| ring.of(x)),
            zero: ring.of(&Int::ZERO),
            ring,
        }
    }
}

/// One number for each dimension, and one more.
pub(super) type Series<T> = SmallVec<[T; 20]>;

impl<R: Ring> Todd<R> {
    /// The polynomial's coefficients, from the highest power of `s` down, and their denominator.
    pub(crate) fn polynomial(
        &self,
        is_negative: bool,
        edges: &[R::Element],
    ) -> (Series<R::Element>, R::Element) {
        let dimension = edges.len();
        let Self { ring, powers, weights, binomials, .. } = self;
        let mut cumulants: Series<_> = smallvec![self.zero.clone(); dimension + 1];
        let mut divisor = self.divisors[usize::from(is_negative)].clone();

        // The cumulants come from the power sums of the edges. The odd ones above the first vanish.
        for edge in edges {
            divisor = ring.product(&divisor, edge);
            cumulants[1] = ring.sum(&cumulants[1], edge);
            let square = ring.product(edge, edge);
            let mut power = powers[0].clone();
            for sum in cumulants.iter_mut().skip(2).step_by(2) {
                power = ring.product(&power, &square);
                *sum = ring.sum(sum, &power);
            }
        }
        cumulants
            .iter_mut()
            .zip(weights)
            .for_each(|(sum, weight)| *sum = ring.product(sum, weight));

        // The moments follow from the cumulants by the usual recurrence.
        let mut moments: Series<_> = smallvec![powers[0].clone()];
        for n in 1..=dimension {
            let term = |k: usize| {
                ring.product(
                    &ring.product(&cumulants[k], &binomials[n - 1][k - 1]),
                    &moments[n - k],
                )
            };
            let moment = (2..=n).step_by(2).fold(term(1), |sum, k| ring.sum(&sum, &term(k)));
            moments.push(moment);
        }

        // Adding `s` to the first cumulant expands by the binomial theorem.
        for (n, moment) in moments.iter_mut().enumerate() {
            *moment = ring
                .product(moment, &ring.product(&binomials[dimension][n], &powers[dimension - n]));
        }
        (moments, divisor)
    }
}
