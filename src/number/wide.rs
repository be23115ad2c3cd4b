//! Sums of products of numbers of a few words each, computed on the stack.
//!
//! A big integer allocates at every step, and for numbers of two to six words that costs more than
//! the arithmetic. Here only the result is allocated. Multiplication is the school method, and
//! exact division runs from the low end (Jebelean 1993), so it needs no trial quotients.

use dashu_int::{DoubleWord, IBig, Sign, UBig, Word};

use super::int::{Int, Repr};

/// Room for the product of two numbers of 384 bits. Beyond that, allocating hardly matters.
const LIMBS: usize = 768 / Word::BITS as usize + 1;
type Limbs = [Word; LIMBS];

impl Int {
    /// Whether the number is negative, and the words of its magnitude, the lowest first.
    #[inline(always)]
    pub(crate) fn sign_and_words<'a>(&'a self, spare: &'a mut [Word; 2]) -> (bool, &'a [Word]) {
        match &self.0 {
            Repr::Small(x) => {
                let magnitude = DoubleWord::from(x.unsigned_abs());
                *spare = [magnitude as Word, (magnitude >> Word::BITS) as Word];
                (*x < 0, &spare[..1 + usize::from(spare[1] > 0)])
            }
            Repr::Big(x) => {
                let (sign, words) = x.as_sign_words();
                (sign == Sign::Negative, words)
            }
        }
    }
}

/// The low and the high word of `a * b + c + d`, which always fits.
#[inline(always)]
fn multiply_add(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    let [a, b, c, d] = [a, b, c, d].map(DoubleWord::from);
    let sum = a * b + c + d;
    (sum as Word, (sum >> Word::BITS) as Word)
}

/// Divides by `2^shift`, which is less than a word.
#[inline(always)]
fn shift_down(words: &mut [Word], shift: u32) {
    let mut above = 0;
    for word in words.iter_mut().rev() {
        let both = DoubleWord::from(above) << Word::BITS | DoubleWord::from(*word);
        (above, *word) = (*word, (both >> shift) as Word);
    }
}

#[inline(always)]
fn trimmed(words: &[Word]) -> &[Word] {
    &words[..words.iter().rposition(|&word| word > 0).map_or(0, |top| top + 1)]
}

#[inline]
pub(super) fn int(is_negative: bool, magnitude: &[Word]) -> Int {
    let sign = if is_negative { Sign::Negative } else { Sign::Positive };
    Int::from_big(IBig::from_parts(sign, UBig::from_words(trimmed(magnitude))))
}

/// A sum, kept as the sum of its positive terms and the sum of its negative terms. No term reaches
/// the top limb, which takes the carries.
pub(crate) struct StackSum {
    sums: [Limbs; 2],
    length: usize,
}

impl StackSum {
    const ZERO: Self = Self { sums: [[0; LIMBS]; 2], length: 0 };

    /// The sum of products, each with whether it is subtracted, or `None` if it does not fit.
    #[inline(always)]
    pub(crate) fn of<'a>(mut terms: impl Iterator<Item = (&'a Int, &'a Int, bool)>) -> Option<Int> {
        let mut sum = Self::ZERO;
        terms.try_for_each(|(x, y, is_subtracted)| sum.add_product(x, y, is_subtracted))?;
        let (is_negative, magnitude) = sum.sign_and_magnitude();
        Some(int(is_negative, magnitude))
    }

    /// `(a * b - c * d) / divisor`, or `None` if it does not fit or leaves a remainder.
    #[inline(always)]
    pub(crate) fn cross_div(
        (a, b): (&Int, &Int),
        (c, d): (&Int, &Int),
        divisor: &Divisor,
    ) -> Option<Int> {
        let mut sum = Self::ZERO;
        sum.add_product(a, b, false)?;
        sum.add_product(c, d, true)?;
        let (is_negative, magnitude) = sum.sign_and_magnitude();
        divisor.divide(magnitude).map(|quotient| int(is_negative, quotient))
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Int, b: &Int, is_subtracted: bool) -> Option<()> {
        let mut ours = [0; 2];
        let mut theirs = [0; 2];
        let (a_sign, a) = a.sign_and_words(&mut ours);
        let (b_sign, b) = b.sign_and_words(&mut theirs);
        let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
        self.length =
            Some(self.length.max(a.len() + b.len() + 1)).filter(|&length| length <= LIMBS)?;
        let sum = &mut self.sums[usize::from(a_sign ^ b_sign ^ is_subtracted)][..self.length];
        for (place, &factor) in short.iter().enumerate() {
            let (low, high) = sum[place..].split_at_mut(long.len());
            let mut carry = 0;
            for (limb, &word) in low.iter_mut().zip(long) {
                (*limb, carry) = multiply_add(word, factor, *limb, carry);
            }
            for limb in high {
                if carry == 0 {
                    break;
                }
                (*limb, carry) = multiply_add(0, 0, *limb, carry);
            }
        }
        Some(())
    }

    /// Whether the sum is negative, and its magnitude.
    #[inline(always)]
    fn sign_and_magnitude(&mut self) -> (bool, &mut [Word]) {
        let [plus, minus] = self.sums.each_mut().map(|sum| &mut sum[..self.length]);
        let is_negative = plus.iter().rev().lt(minus.iter().rev());
        let (larger, smaller) = if is_negative { (minus, plus) } else { (plus, minus) };
        let mut carry = 1;
        for (limb, &word) in larger.iter_mut().zip(&*smaller) {
            (*limb, carry) = multiply_add(!word, 1, *limb, carry);
        }
        (is_negative, larger)
    }
}

/// A positive number, as a power of two and an odd part.
pub(crate) struct Divisor {
    twos: u32,
    odd: Limbs,
    length: usize,
    /// The inverse of the odd part's lowest word, modulo the radix.
    inverse: Word,
}

impl Divisor {
    /// The result is `None` if the value is not positive, is too long, or is a multiple of the
    /// radix.
    #[inline(always)]
    pub(crate) fn new(value: &Int) -> Option<Self> {
        let mut spare = [0; 2];
        let mut odd = [0; LIMBS];
        let (false, words @ [1..=Word::MAX, ..]) = value.sign_and_words(&mut spare) else {
            return None;
        };
        let twos = words[0].trailing_zeros();
        let own = odd.get_mut(..words.len())?;
        own.copy_from_slice(words);
        shift_down(own, twos);
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let step = |x: Word, _| x.wrapping_mul((2 as Word).wrapping_sub(x.wrapping_mul(own[0])));
        let inverse = (0..5).fold(own[0], step);
        let length = trimmed(own).len();
        Some(Self { twos, odd, length, inverse })
    }

    /// Divides in place, and returns the quotient if there is no remainder.
    #[inline(always)]
    fn divide<'a>(&self, rest: &'a mut [Word]) -> Option<&'a [Word]> {
        if rest[0].trailing_zeros() < self.twos {
            return None;
        }
        shift_down(rest, self.twos);
        let length = trimmed(rest).len();
        let rest = &mut rest[..length];
        let digits = (length + 1).saturating_sub(self.length);
        for place in 0..digits {
            let digit = rest[place].wrapping_mul(self.inverse);
            let mut borrow = 0;
            for (limb, &word) in rest[place..].iter_mut().zip(&self.odd) {
                // The complement of a difference is the sum with the complement.
                let (low, high) = multiply_add(word, digit, !*limb, borrow);
                (*limb, borrow) = (!low, high);
            }
            if borrow > 0 {
                return None;
            }
            rest[place] = digit;
        }
        trimmed(&rest[digits..]).is_empty().then_some(&rest[..digits])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;

    /// Numbers of up to 400 bits, many with long runs of ones or zeros.
    fn number(random: &mut Random) -> Int {
        let mut below = |bound: Int| random.below(&bound);
        let [high, low, sign] =
            [400, 400, 2].map(|bound| below(bound.into()).small().unwrap_or(0) as usize);
        let value = match low % 3 {
            0 => Int::ONE.shifted(high) - Int::ONE.shifted(low),
            _ => below(Int::ONE.shifted(high)) + below(7.into()),
        };
        if sign == 0 { -value } else { value }
    }

    #[test]
    fn sums_and_quotients_agree_with_big_integers() {
        let mut random = Random::default();
        let mut divided = 0;
        for _ in 0..20_000 {
            let [a, b, c, d, e] = [(); 5].map(|()| number(&mut random));
            if let Some(sum) =
                StackSum::of([(&a, &b, false), (&c, &d, true), (&e, &e, false)].into_iter())
            {
                assert_eq!(sum, &a * &b - &c * &d + &e * &e);
            }
            let Some(divisor) = Divisor::new(&e) else { continue };
            let (quotient, remainder) = (&a * &b - &c * &d).div_rem(&e);
            if let Some(found) = StackSum::cross_div((&a, &b), (&c, &d), &divisor) {
                assert_eq!((found, Int::ZERO), (quotient, remainder));
            }
            if [&a, &b, &c, &d].iter().all(|x| x.bits() + e.bits() <= 384) {
                let found = StackSum::cross_div((&(&a * &e), &b), (&c, &(&d * &e)), &divisor);
                assert_eq!(found, Some(&a * &b - &c * &d));
                divided += 1;
            }
        }
        assert!(divided > 100);
    }
}
