//! The normals of a cone's facets.
//!
//! A new normal is a combination of two others, and nearly half its digits are a common factor. In
//! machine words a gcd finds that. For longer numbers it is too dear, but if the facet that goes is a
//! simplex, Sylvester's identity names the factor: the other normal's value on the corner that goes.
//! Such a normal may not be primitive, but its entries divide minors of the corners. It is kept in
//! [`Inline`] numbers, so that up to 256 bits nothing is allocated.

use std::borrow::Cow;

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Divisor, Inline, Int, Wide, vector};
use crate::run::Bulk;

pub(super) struct Normals {
    rows: Matrix,
    /// For the slots up to its length, the normal instead of the row, unless it is empty.
    long: Bulk<Vec<Inline>>,
    /// Room for two normals that are to be combined.
    spare: [Vec<Inline>; 2],
}

impl From<Matrix> for Normals {
    fn from(rows: Matrix) -> Self {
        Self { rows, long: Bulk(Vec::new()), spare: Default::default() }
    }
}

impl Normals {
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn add_slot(&mut self) {
        self.rows.push_zeros();
    }

    #[inline(always)]
    fn long(&self, slot: usize) -> Option<&[Inline]> {
        self.long.get(slot).map(Vec::as_slice).filter(|long| !long.is_empty())
    }

    pub(super) fn get(&self, slot: usize) -> Cow<'_, [Int]> {
        self.long(slot)
            .map_or(Cow::Borrowed(&self.rows[slot]), |long| long.iter().map(Int::from).collect())
    }

    /// About the memory of one slot.
    pub(super) fn bytes(&self, slot: usize) -> usize {
        vector::bytes(&self.rows[slot]) + self.long(slot).map_or(0, size_of_val)
    }

    #[inline(always)]
    pub(super) fn value(&self, slot: usize, generator: &[Int]) -> Int {
        #[inline(never)]
        fn of_long(normals: &Normals, slot: usize, long: &[Inline], generator: &[Int]) -> Int {
            Wide::dot(long, generator).unwrap_or_else(|| vector::dot(&normals.get(slot), generator))
        }
        match self.long(slot) {
            None => vector::dot(&self.rows[slot], generator),
            Some(long) => of_long(self, slot, long, generator),
        }
    }

    /// Sets a slot to a normal along `p * a - q * b`. If `a` is a simplex, `corner` gives its generator
    /// that is not on `b`.
    #[inline]
    pub(super) fn combine<'a>(
        &mut self,
        slot: usize,
        terms @ [(p, a), (q, b)]: [(&Int, usize); 2],
        corner: impl FnOnce() -> Option<&'a [Int]>,
    ) {
        self.long.get_mut(slot).map(Vec::clear);
        if self.long(a).is_none() && self.long(b).is_none() {
            let (normal, [a, b]) = self.rows.row_among(slot, [a, b]);
            if vector::combine_words(normal, p, a, q, b).is_some() {
                return;
            }
        }
        let factor = corner().map(|corner| self.value(b, corner));
        if factor.as_ref().and_then(|factor| self.combine_inline(slot, terms, factor)).is_none() {
            let a = self.get(a);
            let b = self.get(b);
            let mut normal: Vec<_> =
                a.iter().zip(&*b).map(|(x, y)| Int::cross(p, x, q, y)).collect();
            match factor {
                Some(factor) => {
                    let common = normal.iter().fold(factor, |common, x| common.gcd(x));
                    vector::divide_exactly(&mut normal, &common);
                }
                None => vector::make_primitive(&mut normal),
            }
            self.rows[slot].swap_with_slice(&mut normal);
        }
    }

    /// The combination over `factor`, if that divides it and all fits.
    fn combine_inline(
        &mut self,
        slot: usize,
        [(p, a), (q, b)]: [(&Int, usize); 2],
        factor: &Int,
    ) -> Option<()> {
        let divisor = Divisor::new(factor)?;
        self.long.resize_with(self.rows.len(), Vec::new);
        let mut normal = std::mem::take(&mut self.long[slot]);
        let mut operands = [&self.long[a], &self.long[b]];
        for ((operand, spare), source) in operands.iter_mut().zip(&mut self.spare).zip([a, b]) {
            if operand.is_empty() {
                spare.clear();
                self.rows[source].iter().try_for_each(|x| Inline::of(x).map(|x| spare.push(x)))?;
                *operand = spare;
            }
        }
        normal.reserve_exact(self.rows.width());
        for (x, y) in operands[0].iter().zip(operands[1]) {
            normal.push(Wide::cross_div((p, x), (q, y), &divisor, Inline::new)??);
        }
        self.long[slot] = normal;
        Some(())
    }

    /// The normals of the slots that `keep` takes, which is asked about each in turn.
    pub(super) fn into_rows(mut self, mut keep: impl FnMut() -> bool) -> Result<Matrix> {
        let mut long = self.long.iter().map(Vec::as_slice);
        self.rows.retain(|row| {
            let is_kept = keep();
            let long = long.next().unwrap_or_default();
            row.iter_mut().zip(long).filter(|_| is_kept).for_each(|(x, long)| *x = long.into());
            is_kept
        })?;
        Ok(self.rows)
    }
}
