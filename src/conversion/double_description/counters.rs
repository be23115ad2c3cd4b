//! Counting, for 256 facets at once, how many of some generators each facet contains or misses.
//!
//! The counters are bit-sliced: each binary digit of all 256 is one vector register. They start at
//! a value from which they overflow just when the target is reached. Two generators are added at a
//! time, by a full adder. So each generator costs about `log(target) + 2` vector operations, and
//! the count stops once every facet of interest has overflowed.

use std::ops::{BitAnd, BitOr, BitXor};

use crate::run::cost;

/// One bit for each of 256 facets: one vector register.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct FacetBits(pub(super) [u64; 4]);

macro_rules! operator {
    ($Op:ident $op:ident) => {
        impl $Op for FacetBits {
            type Output = Self;

            #[inline(always)]
            fn $op(self, Self([e, f, g, h]): Self) -> Self {
                let Self([a, b, c, d]) = self;
                Self([a.$op(e), b.$op(f), c.$op(g), d.$op(h)])
            }
        }
    };
}
operator!(BitAnd bitand);
operator!(BitOr bitor);
operator!(BitXor bitxor);

impl FacetBits {
    #[inline(always)]
    fn filled(bit: bool) -> Self {
        Self([u64::from(bit).wrapping_neg(); 4])
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        let Self([a, b, c, d]) = self;
        a | b | c | d == 0
    }
}

/// Enough digits to count up to any dimension.
const MOST_DIGITS: usize =
    crate::limits::DENSE_DIMENSION.next_power_of_two().trailing_zeros() as usize;

pub(super) struct Counters<'a> {
    generators: &'a [u32],
    /// Whether it counts up to too many misses, and not up to enough hits. The lower target needs
    /// fewer digits.
    counts_misses: bool,
    target: usize,
    /// The work so far.
    pub(super) work: usize,
}

impl<'a> Counters<'a> {
    /// Counters that test whether a facet contains `enough` of the generators.
    pub(super) fn new(generators: &'a [u32], enough: usize) -> Self {
        let too_many = (generators.len() + 1).saturating_sub(enough);
        Self {
            generators,
            counts_misses: too_many <= enough,
            target: too_many.min(enough),
            work: 0,
        }
    }

    /// The facets of `among` that pass the test. `holders` has the facets that contain each
    /// generator.
    #[inline(always)]
    pub(super) fn passing(&mut self, holders: &[FacetBits], among: FacetBits) -> FacetBits {
        let below = match self.target {
            0 => FacetBits::default(),
            1..=2 => self.below_target::<1>(holders, among),
            3..=4 => self.below_target::<2>(holders, among),
            5..=8 => self.below_target::<3>(holders, among),
            9..=16 => self.below_target::<4>(holders, among),
            17..=32 => self.below_target::<5>(holders, among),
            _ => self.below_target::<MOST_DIGITS>(holders, among),
        };
        if self.counts_misses { below } else { among ^ below }
    }

    /// The facets of `open` whose count stays under the target, which must be from 1 to `2^DIGITS`.
    #[inline(always)]
    fn below_target<const DIGITS: usize>(
        &mut self,
        holders: &[FacetBits],
        mut open: FacetBits,
    ) -> FacetBits {
        let start = (1 << DIGITS) - self.target;
        let mut digits = [FacetBits::default(); DIGITS];
        for (place, digit) in digits.iter_mut().enumerate() {
            *digit = FacetBits::filled(start >> place & 1 == 1);
        }
        let flip = FacetBits::filled(self.counts_misses);
        let (odd, pairs) = self.generators.as_rchunks::<2>();
        if let [first] = *odd {
            open = add(&mut digits, holders[first as usize] ^ flip, FacetBits::default(), open);
        }
        let mut left = pairs.len();
        // The latest generators come first, as they lie on the fewest facets.
        while left > 0 && (left % 2 == 1 || !open.is_empty()) {
            left -= 1;
            let [a, b] = pairs[left];
            open = add(&mut digits, holders[a as usize] ^ flip, holders[b as usize] ^ flip, open);
        }
        self.work += cost::counting(self.generators.len() - 2 * left, DIGITS);
        open
    }
}

/// Adds two bits to each counter, and returns those of `open` that did not overflow.
#[inline(always)]
fn add<const DIGITS: usize>(
    digits: &mut [FacetBits; DIGITS],
    a: FacetBits,
    b: FacetBits,
    open: FacetBits,
) -> FacetBits {
    let mut carry = a & b | digits[0] & (a ^ b);
    digits[0] = digits[0] ^ a ^ b;
    for digit in &mut digits[1..] {
        (*digit, carry) = (*digit ^ carry, *digit & carry);
    }
    open ^ (open & carry)
}
