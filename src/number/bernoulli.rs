//! Bernoulli's numbers and polynomials, from their recurrence. The first `n` take O(n^2)
//! operations.

use super::{Int, Rational};
use crate::error::Result;
use crate::run;

pub(crate) struct Bernoulli {
    /// `B_0` up to `B_n`, with `B_1 = -1/2`.
    pub(crate) numbers: Vec<Rational>,
    /// Pascal's triangle, down to row `n + 1`.
    pub(crate) binomials: Vec<Vec<Int>>,
}

impl Bernoulli {
    pub(crate) fn up_to(last: usize) -> Result<Self> {
        let mut binomials = vec![vec![Int::ONE]];
        for n in 0..=last {
            let inner = binomials[n].windows(2).map(|pair| &pair[0] + &pair[1]);
            binomials.push([Int::ONE].into_iter().chain(inner).chain([Int::ONE]).collect());
        }
        let mut numbers = vec![Rational::from(1)];
        for n in 1..=last {
            let mut sum = Rational::from(0);
            for (b, c) in numbers.iter().zip(&binomials[n + 1]).filter(|(b, _)| !b.is_zero()) {
                run::checkpoint()?;
                sum += b * Rational::from(c);
            }
            numbers.push(-sum / Rational::from(n + 1));
        }
        Ok(Self { numbers, binomials })
    }

    /// The terms of `B_n(x) / n`, each as its power of `x` and its coefficient. That polynomial
    /// grows by `x^(n-1)` from `x` to `x + 1`.
    pub(crate) fn antidifference(&self, n: usize) -> impl Iterator<Item = (usize, Rational)> {
        let term = move |k: usize| {
            &self.numbers[n - k] * Rational::ratio(&self.binomials[n][k], &n.into())
        };
        (0..=n).filter(move |k| !self.numbers[n - k].is_zero()).map(move |k| (k, term(k)))
    }
}
