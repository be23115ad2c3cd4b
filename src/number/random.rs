//! Pseudo-random numbers, from SplitMix64 (Steele, Lea and Flood 2014).
//!
//! They choose orders, samples and directions. Every run draws the same numbers, so counted work is
//! repeatable.

use super::Int;

/// The step of the generator's counter: 2^64 over the golden ratio.
const STEP: u64 = 0x9E37_79B9_7F4A_7C15;

/// The generator's number at a given index, which also serves as a hash of that index.
#[inline]
pub(crate) fn scramble(index: u64) -> u64 {
    let mut mixed = index.wrapping_add(1).wrapping_mul(STEP);
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}

#[derive(Clone, Default)]
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn word(&mut self) -> u64 {
        self.0 += 1;
        scramble(self.0)
    }

    /// An integer from 0 up to `2^count`.
    pub(crate) fn bits(&mut self, count: usize) -> Int {
        let parts = (0..count).step_by(32).map(|done| (count - done).min(32));
        parts.fold(Int::ZERO, |sum, part| sum.shifted(part) + Int::from(self.word() >> (64 - part)))
    }

    /// An integer from 0 up to a positive `bound`. It takes at most 2^20 different values, which is
    /// enough for sampling.
    pub(crate) fn below(&mut self, bound: &Int) -> Int {
        const PRECISION: usize = 20;
        (self.bits(PRECISION) * bound).div_floor(&Int::ONE.shifted(PRECISION))
    }

    /// An index below a positive `count`.
    pub(crate) fn index(&mut self, count: usize) -> usize {
        (self.word() % count as u64) as usize
    }
}
