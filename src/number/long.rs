//! Recognising numbers that floating-point arithmetic has probably rounded, which we call *long*,
//! and the short numbers that they stood for.
//!
//! A nearby fraction counts as the original only if the match is too good to be chance. Let the
//! size of `p/q` be `p q`, and the size of a decimal be its digits read as an integer. Between any
//! number and its double there are about `s` fractions of size up to `s`. So the chance that one of
//! them comes within the relative distance `d` is about `s d`.

use super::{Int, Rational};

/// A decimal with this many significant digits is long. Solvers write at least this many, and
/// people write fewer.
const LONG_DIGITS: usize = 12;
/// A fraction that is not a decimal is short if its numerator and denominator have at most this
/// many bits together. That is 13 digits, the most that reading a float as a fraction can give.
const SHORT_BITS: usize = 45;
/// A match must be at least this many times better than chance.
const ODDS: i64 = 10_000;

fn power_of_ten(exponent: isize) -> Rational {
    let power = Int::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { Rational::ratio(&Int::ONE, &power) } else { power.into() }
}

impl Rational {
    /// The number of decimal places, if the decimal expansion is finite.
    pub(crate) fn decimal_places(&self) -> Option<usize> {
        let twos = self.denominator().twos()?;
        // The rest of the denominator must be a power of 5, and its length shows which, to within
        // one.
        let guess = ((self.denominator().bits() - twos - 1) as f64 / 5_f64.log2()) as usize;
        let is_it = |fives: &usize| Int::from(5).pow(*fives).shifted(twos) == *self.denominator();
        [guess, guess + 1].into_iter().find(is_it).map(|fives| fives.max(twos))
    }

    /// The number of significant digits, if the decimal expansion is finite.
    pub(crate) fn significant_digits(&self) -> Option<usize> {
        let factor = Int::from(10).pow(self.decimal_places()?).div_exact(self.denominator());
        Some((factor * self.numerator().abs()).to_string().trim_end_matches('0').len())
    }

    /// Whether the number is a decimal of 12 or more significant digits, and not an integer.
    pub(crate) fn is_long_decimal(&self) -> bool {
        !self.denominator().is_one() && self.significant_digits() >= Some(LONG_DIGITS)
    }

    /// Whether it is a long decimal, or another fraction that is about as long.
    pub(crate) fn is_long(&self) -> bool {
        match self.significant_digits() {
            Some(_) => self.is_long_decimal(),
            None => self.numerator().bits() + self.denominator().bits() > SHORT_BITS,
        }
    }

    /// The much shorter number within a relative `tolerance` that a long one most likely stands
    /// for.
    pub(crate) fn shortened(&self, tolerance: &Self) -> Option<Self> {
        let magnitude = self.abs();
        let with_chance = |(near, size): (Self, Int)| {
            let distance = (&near - &magnitude).abs() / &magnitude;
            let chance = &distance * Self::from(size);
            let is_convincing = &chance * Self::from(ODDS) <= 1.into();
            (is_convincing && distance <= *tolerance && !near.is_long()).then_some((chance, near))
        };
        let candidates = magnitude.roundings().chain(magnitude.convergents());
        let (_, best) =
            candidates.filter(|(near, _)| !near.is_zero()).filter_map(with_chance).min()?;
        Some(if self.numerator().is_negative() { -best } else { best })
    }

    /// The first convergent of the number that is within some `distance` of it, if that is short.
    /// Otherwise it is the number itself.
    pub(crate) fn simplified_within(&self, distance: &Self) -> Self {
        let whole = Self::from(self.floor());
        let fraction = self - &whole;
        let near = fraction.convergents().find(|(near, _)| (near - &fraction).abs() <= *distance);
        near.map_or_else(|| self.clone(), |(near, _)| whole + near)
    }

    /// A positive number rounded to 1, 2, 3 and more significant digits, each with its size.
    fn roundings(&self) -> impl Iterator<Item = (Self, Int)> {
        let length = |x: &Int| x.to_string().len() as isize;
        let leading = length(self.numerator()) - length(self.denominator());
        (0..=LONG_DIGITS as isize).map(move |digits| {
            let unit = power_of_ten(leading - digits);
            let (above, below) = (self / &unit).into_parts();
            let mantissa = above.div_round(&below);
            (unit * Self::from(&mantissa), mantissa)
        })
    }

    /// The short convergents of a positive number's continued fraction, with the size of each.
    fn convergents(&self) -> impl Iterator<Item = (Self, Int)> {
        let (mut above, mut below) = self.clone().into_parts();
        let mut last = [Int::ONE, Int::ZERO];
        let mut before = [Int::ZERO, Int::ONE];
        std::iter::from_fn(move || {
            let (term, rest) = (!below.is_zero()).then(|| above.div_rem(&below))?;
            above = std::mem::replace(&mut below, rest);
            let next = [0, 1].map(|part| &term * &last[part] + &before[part]);
            before = std::mem::replace(&mut last, next);
            let size = &last[0] * &last[1];
            (size.bits() < SHORT_BITS).then(|| (Self::ratio(&last[0], &last[1]), size))
        })
    }
}
