//! A normal form for the remainder of an affine form, so that remainders which determine each other
//! are written alike.

use crate::number::{Int, vector};

/// `form mod modulus` as `offset + factor * (a . x + c) mod m`, for integer points `x`.
pub(crate) struct Remainder {
    pub(crate) offset: Int,
    pub(crate) factor: Int,
    /// `a..., c, m`, with `a` and `m` coprime and each entry of `a` as near to 0 as can be. `None`
    /// if the remainder is constant.
    pub(crate) row: Option<Vec<Int>>,
}

impl Remainder {
    pub(crate) fn of(form: &[Int], modulus: &Int) -> Self {
        let last = form.len() - 1;
        let common = vector::content(&form[..last]).gcd(modulus);
        let modulus = modulus.div_exact(&common);
        let (constant, rest) = form[last].div_rem(&common);
        if modulus.is_one() {
            return Self { offset: rest, factor: Int::ZERO, row: None };
        }
        // Write both the remainder and its mirror image, as `x mod m` is `m - 1 - (-x - 1) mod m`,
        // and take the greater.
        let normalised = |sign: i64| -> Vec<Int> {
            let centred = |x: &Int| {
                let x = (x.div_exact(&common) * Int::from(sign)).div_rem(&modulus).1;
                if &x + &x > modulus { x - &modulus } else { x }
            };
            let constant =
                (&constant * Int::from(sign) + Int::from(sign.min(0))).div_rem(&modulus).1;
            form[..last].iter().map(centred).chain([constant, modulus.clone()]).collect()
        };
        let [own, mirrored] = [1, -1].map(normalised);
        if mirrored[..last].cmp(&own[..last]).then(own[last].cmp(&mirrored[last])).is_gt() {
            let offset = rest + &common * (&modulus - Int::ONE);
            return Self { offset, factor: -common, row: Some(mirrored) };
        }
        Self { offset: rest, factor: common, row: Some(own) }
    }
}
