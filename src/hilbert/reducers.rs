//! A list of points of a cone that finds one which *reduces* a given point: their difference is in
//! the cone. Each point is given by the values of the cone's forms, so a reducer is at most as
//! large in each.
//!
//! The values are rounded down to *levels*, and for each form and level a bit set holds the points
//! that are at most that high. A query intersects one bit set for each form, 256 points at a time,
//! and then tests the few that remain.

use crate::error::Result;
use crate::run::{self, cost};

/// The bits for one block of points, which fill a vector register.
type Block = [u64; 4];
/// A block has one bit for each point.
const POINTS_PER_BLOCK: usize = 8 * size_of::<Block>();
/// A query uses at most this many forms, among those with the lowest values. More seldom rule out
/// another point.
const MAX_FORMS_USED: usize = 40;
/// Each value under this is a level of its own. Above it there are two levels for each doubling.
const EXACT_LEVELS: i32 = 8;

#[inline(always)]
fn level(value: i32) -> usize {
    match value {
        ..EXACT_LEVELS => value as usize,
        _ => {
            let exponent = value.ilog2();
            (2 * exponent as i32 + (value >> (exponent - 1))) as usize
        }
    }
}

/// Whether each of some values is at most the other one. It has no branch, so that it is
/// vectorised.
#[inline(always)]
pub(super) fn is_at_most(values: &[i32], others: &[i32]) -> bool {
    values.iter().zip(others).fold(true, |all, (x, y)| all & (x <= y))
}

pub(super) struct Reducers {
    forms: usize,
    /// The values of each point, end to end. None is negative.
    values: Vec<i32>,
    /// The largest value whose level has a bit set, and the number of those levels.
    largest: i32,
    levels: usize,
    /// The bit sets, by block, then by form, and then by level.
    sets: Vec<Block>,
}

impl Reducers {
    /// An empty list. Values above `largest` are allowed, but are not told apart by their levels.
    pub(super) fn new(forms: usize, largest: i32) -> Self {
        Self { forms, values: Vec::new(), largest, levels: level(largest) + 1, sets: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.values.len() / self.forms
    }

    #[inline(always)]
    pub(super) fn values(&self, point: usize) -> &[i32] {
        &self.values[point * self.forms..][..self.forms]
    }

    pub(super) fn push(&mut self, values: &[i32]) -> Result<()> {
        let (place, per_block) = (self.len() % POINTS_PER_BLOCK, self.forms * self.levels);
        if place == 0 {
            run::ensure_fits(size_of_val(&self.sets[..]) + size_of_val(&self.values[..]))?;
            self.sets.resize(self.sets.len() + per_block, Block::default());
        }
        let first = self.sets.len() - per_block;
        for (sets, &value) in self.sets[first..].chunks_exact_mut(self.levels).zip(values) {
            sets.iter_mut().skip(level(value)).for_each(|set| set[place / 64] |= 1 << (place % 64));
        }
        self.values.extend_from_slice(values);
        run::spend(cost::scan(per_block))
    }

    /// The highest value of a form that a query with these `values` uses.
    #[inline(always)]
    fn highest_value_used(&self, values: &[i32]) -> i32 {
        let mut highest = if self.forms <= MAX_FORMS_USED { self.largest } else { 0 };
        let count_up_to = |highest: i32| {
            values.iter().map(|&x| u32::from(x <= highest)).fold(0, u32::wrapping_add)
        };
        while highest < self.largest && (count_up_to(highest) as usize) < MAX_FORMS_USED / 2 {
            highest = highest.saturating_add(highest / 2 + 1);
        }
        highest.min(self.largest)
    }

    /// A point that is at most as large as `values` in each form, and for which `confirm` holds.
    /// The first `count` points are searched, and perhaps a few more.
    #[inline(always)]
    pub(super) fn find(
        &self,
        values: &[i32],
        count: usize,
        mut confirm: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        // The places within a block of the bit sets to intersect.
        let highest = self.highest_value_used(values);
        let mut places = [0_u32; MAX_FORMS_USED];
        let low_forms = values.iter().enumerate().filter(|&(_, &value)| value <= highest);
        let mut used = 0;
        for (place, (form, &value)) in places.iter_mut().zip(low_forms) {
            *place = (form * self.levels + level(value)) as u32;
            used += 1;
        }

        let blocks = self.sets.chunks_exact(self.forms * self.levels);
        for (index, sets) in blocks.take(count.div_ceil(POINTS_PER_BLOCK)).enumerate() {
            let mut common = [u64::MAX; 4];
            for &place in &places[..used] {
                common.iter_mut().zip(sets[place as usize]).for_each(|(x, y)| *x &= y);
            }
            for (word, mut bits) in (4 * index..).zip(common) {
                while bits != 0 {
                    let point = 64 * word + bits.trailing_zeros() as usize;
                    if point * self.forms >= self.values.len() {
                        return None;
                    }
                    if is_at_most(self.values(point), values) && confirm(point) {
                        return Some(point);
                    }
                    bits &= bits - 1;
                }
            }
        }
        None
    }

    /// About the work of one query among the first `count` points.
    pub(super) fn query_work(&self, count: usize) -> usize {
        20 + 2 * self.forms + self.forms.min(MAX_FORMS_USED) * count.div_ceil(4 * POINTS_PER_BLOCK)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_rise_with_the_values() {
        let values =
            (0..5000).chain((12..31).map(|exponent| 1 << exponent).skip(1)).chain([i32::MAX]);
        assert!(values.map(level).is_sorted());
    }
}
