//! Arithmetic modulo primes that fit a word (Montgomery 1985), and the Chinese remainder theorem.

use std::sync::OnceLock;

use super::Int;
use crate::error::Result;
use crate::run;

/// Each prime has one bit more than this. That is two bits fewer than a word, so sums need no
/// carry.
const PRIME_BITS: usize = 61;
/// This many primes are found once and kept. They are enough for counts of over a hundred digits.
const CACHED_PRIMES: usize = 8;
/// With these witnesses, the Miller-Rabin test is exact for every word (Sorenson and Webster 2017).
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Numbers that can be added and multiplied: the integers, or those modulo a prime.
pub(crate) trait Ring {
    type Element: Clone;

    fn of(&self, x: &Int) -> Self::Element;
    fn sum(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn subtract(&self, a: &mut Self::Element, b: &Self::Element);
}

pub(crate) struct Integers;

impl Ring for Integers {
    type Element = Int;

    fn of(&self, x: &Int) -> Int {
        x.clone()
    }

    fn sum(&self, a: &Int, b: &Int) -> Int {
        a + b
    }

    fn product(&self, a: &Int, b: &Int) -> Int {
        a * b
    }

    fn subtract(&self, a: &mut Int, b: &Int) {
        *a -= b;
    }
}

/// An odd modulus. An element is held as its residue times `2^64`.
#[derive(Clone, Copy)]
pub(crate) struct Modulus {
    value: u64,
    /// Minus the inverse of the modulus, modulo `2^64`.
    factor: u64,
    /// The residue of `2^128`.
    square: u64,
}

impl Modulus {
    fn new(value: u64) -> Self {
        // Newton's iteration doubles the three bits that an odd number shares with its inverse.
        let step = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(value.wrapping_mul(x)));
        let square = ((u128::MAX % u128::from(value) + 1) % u128::from(value)) as u64;
        Self { value, factor: (0..5).fold(value, step).wrapping_neg(), square }
    }

    /// Primes whose product has more than `bits` bits.
    pub(crate) fn covering(bits: usize) -> Result<Vec<Self>> {
        static FIRST: OnceLock<Vec<Modulus>> = OnceLock::new();
        let below = |top: u64| {
            (1..top / 2).rev().map(|half| Self::new(2 * half + 1)).filter(Self::is_prime)
        };
        // They are found outside the cell, so that no forked child ever waits for it.
        let first = FIRST.get().unwrap_or_else(|| {
            let found = below(2 << PRIME_BITS).take(CACHED_PRIMES).collect();
            FIRST.get_or_init(|| found)
        });
        let all = first.iter().copied().chain(below(first[CACHED_PRIMES - 1].value));
        all.take(bits / PRIME_BITS + 1).map(|prime| run::checkpoint().map(|()| prime)).collect()
    }

    fn is_prime(&self) -> bool {
        let twos = (self.value - 1).trailing_zeros();
        let one = self.of(&Int::ONE);
        let minus_one = self.of(&-Int::ONE);
        WITNESSES.iter().all(|&witness| !self.value.is_multiple_of(witness))
            && WITNESSES.iter().all(|&witness| {
                let odd = self.power(self.of(&witness.into()), (self.value - 1) >> twos);
                let squares = std::iter::successors(Some(odd), |x| Some(self.product(x, x)));
                odd == one || squares.take(twos as usize).any(|x| x == minus_one)
            })
    }

    /// Montgomery reduction: the residue of `x / 2^64`, for `x` under the modulus times `2^64`. The
    /// low word is meant to wrap.
    #[inline(always)]
    fn reduce(&self, x: u128) -> u64 {
        let multiple = u128::from((x as u64).wrapping_mul(self.factor)) * u128::from(self.value);
        let high = (x.wrapping_add(multiple) >> 64) as u64;
        high.min(high.wrapping_sub(self.value))
    }

    fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS).rev().fold(self.of(&Int::ONE), |x, bit| {
            let square = self.product(&x, &x);
            if exponent >> bit & 1 == 1 { self.product(&square, &base) } else { square }
        })
    }

    pub(crate) fn value(&self) -> i64 {
        self.value as i64
    }

    #[inline(always)]
    pub(crate) fn difference(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.value))
    }

    /// The inverse of an element that is not zero, by Euclid's algorithm, which is quick for a
    /// small integer.
    pub(crate) fn reciprocal(&self, element: u64) -> u64 {
        let mut earlier = (self.value(), 0);
        let mut current = (self.least_residue(element), 1);
        while current.0.abs() > 1 {
            let quotient = earlier.0 / current.0;
            let next = (earlier.0 - quotient * current.0, earlier.1 - quotient * current.1);
            earlier = std::mem::replace(&mut current, next);
        }
        self.of(&Int::from(current.0 * current.1))
    }

    /// The integer nearest to zero that an element stands for.
    #[inline]
    pub(crate) fn least_residue(&self, element: u64) -> i64 {
        let residue = self.reduce(element.into()) as i64;
        if residue > self.value() / 2 { residue - self.value() } else { residue }
    }

    /// The residue of `a / b`, as an integer.
    pub(crate) fn quotient(&self, a: u64, b: u64) -> Int {
        self.reduce(self.product(&a, &self.reciprocal(b)).into()).into()
    }

    /// The sum of some elements with weights under `2^31`.
    #[inline(always)]
    pub(crate) fn combination(&self, weights: &[i32], elements: &[u64]) -> u64 {
        let terms =
            weights.iter().zip(elements).map(|(&w, &x)| u128::from(w as u32) * u128::from(x));
        self.product(&self.reduce(terms.sum()), &self.square)
    }

    /// The least nonnegative integer that has these residues (Garner 1959).
    pub(crate) fn reconstruct<'a>(residues: impl Iterator<Item = (&'a Self, Int)>) -> Result<Int> {
        let mut number = Int::ZERO;
        let mut period = Int::ONE;
        for (prime, residue) in residues {
            run::checkpoint()?;
            let steps = prime.quotient(prime.of(&(residue - &number)), prime.of(&period));
            number.add_product(&steps, &period);
            period *= Int::from(prime.value);
        }
        Ok(number)
    }
}

impl Ring for Modulus {
    type Element = u64;

    #[inline]
    fn of(&self, x: &Int) -> u64 {
        let residue = match x.small() {
            Some(word) => word.unsigned_abs(),
            None => x.abs().div_rem(&self.value.into()).1.small().map_or(0, i64::unsigned_abs),
        };
        let element = self.product(&residue, &self.square);
        if x.is_negative() && element > 0 { self.value - element } else { element }
    }

    #[inline(always)]
    fn sum(&self, a: &u64, b: &u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.value))
    }

    #[inline(always)]
    fn product(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn subtract(&self, a: &mut u64, b: &u64) {
        *a = self.difference(*a, *b);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_quotient_comes_back_from_its_residues() -> Result<()> {
        let a = Int::from(3).pow(500);
        let b = -Int::from(7).pow(90);
        let primes = Modulus::covering(a.bits())?;
        // The largest prime under 2^62 is 2^62 - 57.
        assert_eq!((primes[0].value, primes.len()), ((1 << 62) - 57, 14));
        let residue = |p: &Modulus| p.quotient(p.product(&p.of(&a), &p.of(&b)), p.of(&b));
        assert_eq!(Modulus::reconstruct(primes.iter().map(|p| (p, residue(p))))?, a);
        Ok(())
    }
}
