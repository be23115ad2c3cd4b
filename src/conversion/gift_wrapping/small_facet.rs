//! The ridges of a facet with few and short generators, by the double description method in machine
//! words.
//!
//! It is the method of [`DoubleDescription`](crate::conversion::DoubleDescription), whose tables
//! suit millions of facets. Here there are some dozens, a set of generators is one `u128`, and all
//! pairs are tested. Each form carries its values on the generators that are still to come, so
//! there are no scalar products. Gift wrapping solves such a cone for each facet, and takes up to
//! 1.7 times as long with the general method.

use super::open_ridges::Ridges;
use crate::linalg::Rows32;
use crate::number::{vector, word_gcd};
use crate::run::{self, vectorised};

/// The most generators that a set can hold.
const MAX_GENERATORS: usize = u128::BITS as usize;
/// Beyond this many facets, testing all pairs costs more than the general method's tables.
const MAX_FACETS: usize = 2048;
/// The 32-bit numbers in one AVX2 register.
const LANES: usize = 8;
/// Two numbers of this many bits have a product, and a sum of two such, that fits 32 bits.
const SHORT_BITS: u32 = 15;

type Lanes = [i32; LANES];

/// The cone of the generators so far. Its memory is used again for the next facet.
#[derive(Default)]
pub(super) struct SmallCone {
    forms: Forms,
    /// The slots of the equations, and the slots of the facets with the generators on each.
    equations: Vec<usize>,
    facets: Vec<usize>,
    sets: Vec<u128>,
    inserted: u128,
    /// Each facet's value on the generator that is being inserted.
    values: Vec<i32>,
    /// The facets that share enough generators with one facet for a ridge, and those of them that
    /// have kept another from being its neighbour.
    candidates: Vec<usize>,
    covers: Vec<usize>,
}

/// Linear forms, each in a slot: its coefficients, and then its values on the generators, last to
/// first. No entry is `i32::MIN`.
#[derive(Default)]
struct Forms {
    entries: Vec<Lanes>,
    free: Vec<usize>,
    /// The lanes in a slot, and the entries at its start that are still needed.
    stride: usize,
    length: usize,
    /// Each slot's magnitudes, combined by a bitwise or.
    magnitudes: Vec<u32>,
    /// A combination of two forms, before it is known to fit 32 bits.
    wide: Vec<i64>,
    work: usize,
}

impl Forms {
    /// Starts with the coordinate forms, for some `members` of the `rows`.
    #[inline(always)]
    fn reset(
        &mut self,
        rows: &Rows32,
        members: impl DoubleEndedIterator<Item = u32> + ExactSizeIterator,
    ) -> Option<()> {
        let width = rows.width();
        self.length = width + members.len();
        self.stride = self.length.div_ceil(LANES);
        self.free.clear();
        self.entries.clear();
        self.entries.resize(width * self.stride, [0; LANES]);
        self.magnitudes.clear();
        self.magnitudes.resize(width, rows.max_magnitude());
        let (entries, step) = (self.entries.as_flattened_mut(), self.stride * LANES);
        entries.iter_mut().step_by(step + 1).for_each(|x| *x = 1);
        self.work += width * members.len();
        for (place, member) in (width..).zip(members.rev()) {
            let column = entries[place..].iter_mut().step_by(step);
            column.zip(rows.narrow_row(member as usize)?).for_each(|(entry, x)| *entry = x as i32);
        }
        Some(())
    }

    #[inline(always)]
    fn get(&self, slot: usize) -> &[i32] {
        self.entries[slot * self.stride..][..self.stride].as_flattened()
    }

    /// The value on the next generator.
    #[inline(always)]
    fn value(&self, slot: usize) -> i32 {
        self.entries.as_flattened()[slot * self.stride * LANES + self.length - 1]
    }

    /// A new slot with a form along `p * a - q * b`. The result is `None` if that does not fit 32
    /// bits.
    #[inline(always)]
    fn combined(&mut self, (p, a): (i32, usize), (q, b): (i32, usize)) -> Option<usize> {
        let common = word_gcd(p.unsigned_abs().into(), q.unsigned_abs().into()) as i32;
        let (p, q) = if common > 1 { (p / common, q / common) } else { (p, q) };
        let slot = self.free.pop().unwrap_or_else(|| {
            self.entries.resize(self.entries.len() + self.stride, [0; LANES]);
            self.magnitudes.push(0);
            self.magnitudes.len() - 1
        });
        let used = self.length.div_ceil(LANES);
        self.work += 12 + 2 * used;
        let largest = p.unsigned_abs() | q.unsigned_abs() | self.magnitudes[a] | self.magnitudes[b];
        if largest >> SHORT_BITS != 0 {
            return self.combine_long(slot, (p, a), (q, b));
        }
        let mut magnitudes = [0; LANES];
        for part in 0..used {
            let (x, y) =
                (self.entries[a * self.stride + part], self.entries[b * self.stride + part]);
            let mut sum = [0; LANES];
            for lane in 0..LANES {
                sum[lane] = p.wrapping_mul(x[lane]).wrapping_sub(q.wrapping_mul(y[lane]));
                magnitudes[lane] |= sum[lane].unsigned_abs();
            }
            self.entries[slot * self.stride + part] = sum;
        }
        self.magnitudes[slot] = magnitudes.into_iter().fold(0, |all, x| all | x);
        Some(slot)
    }

    /// The same in 64 bits, and divided by the gcd.
    #[inline(always)]
    fn combine_long(
        &mut self,
        slot: usize,
        (p, a): (i32, usize),
        (q, b): (i32, usize),
    ) -> Option<usize> {
        let mut wide = std::mem::take(&mut self.wide);
        let product = |x: i32, y: i32| i64::from(x).wrapping_mul(y.into());
        let pairs = self.get(a)[..self.length].iter().zip(self.get(b));
        wide.clear();
        wide.extend(pairs.map(|(&x, &y)| product(p, x).wrapping_sub(product(q, y))));
        vector::make_words_primitive(&mut wide);
        let target = self.entries[slot * self.stride..][..self.stride].as_flattened_mut();
        target.fill(0);
        target.iter_mut().zip(&wide).for_each(|(entry, &x)| *entry = x as i32);
        let magnitudes = wide.iter().fold(0, |all, x| all | x.unsigned_abs());
        self.wide = wide;
        self.work += 6 * self.length;
        self.magnitudes[slot] = i32::try_from(magnitudes).ok()?.unsigned_abs();
        Some(slot)
    }
}

impl SmallCone {
    /// The ridges of the facet that has these `members` among the `rows`, which are inserted in
    /// this `order`. The result is `None` if the members, the ridges or the numbers are too large.
    pub(super) fn ridges(
        &mut self,
        rows: &Rows32,
        members: &[u32],
        order: &[usize],
    ) -> Option<Ridges> {
        if members.len() > MAX_GENERATORS {
            return None;
        }
        let width = rows.width();
        self.equations.clear();
        self.equations.extend(0..width);
        self.facets.clear();
        self.sets.clear();
        let done = vectorised(
            #[inline(always)]
            || {
                self.forms.reset(rows, order.iter().map(|&place| members[place]))?;
                self.inserted = 0;
                for place in order {
                    self.insert(1 << place, width)?;
                    self.inserted |= 1 << place;
                    self.forms.length -= 1;
                }
                Some(())
            },
        );
        run::charge(std::mem::take(&mut self.forms.work));
        done?;
        let normals = self.facets.iter().map(|&slot| &self.forms.get(slot)[..width]);
        let words = members.len().div_ceil(64);
        let mut sets = Vec::with_capacity(words * self.sets.len());
        self.sets
            .iter()
            .for_each(|&set| sets.extend_from_slice(&[set as u64, (set >> 64) as u64][..words]));
        Some(Ridges { normals: Rows32::of_words(width, normals), sets })
    }

    /// Adds the next generator, whose set is the one `bit`.
    #[inline(always)]
    fn insert(&mut self, bit: u128, width: usize) -> Option<()> {
        let Self { forms, equations, facets, values, .. } = self;
        forms.work += 20 + 3 * (facets.len() + equations.len());
        let broken = (0..equations.len()).filter(|&index| forms.value(equations[index]) != 0);
        if let Some(index) =
            broken.min_by_key(|&index| forms.value(equations[index]).unsigned_abs())
        {
            return self.raise_dimension(index, bit);
        }
        values.clear();
        values.extend(facets.iter().map(|&slot| forms.value(slot)));
        let ridge = (width - equations.len()).saturating_sub(2);
        for beyond in 0..self.values.len() {
            if self.values[beyond] < 0 {
                self.cross_ridges(beyond, ridge as u32, bit)?;
            }
        }
        for (facet, &value) in self.values.iter().enumerate().rev() {
            self.sets[facet] |= if value == 0 { bit } else { 0 };
            if value < 0 {
                self.forms.free.push(self.facets.swap_remove(facet));
                self.sets.swap_remove(facet);
            }
        }
        (self.sets.len() <= MAX_FACETS).then_some(())
    }

    /// Turns an equation that the generator violates into a facet, and subtracts multiples of it
    /// from the other forms, so that they vanish on the generator.
    #[inline(always)]
    fn raise_dimension(&mut self, equation: usize, bit: u128) -> Option<()> {
        let Self { forms, equations, facets, sets, .. } = self;
        let mut base = equations.swap_remove(equation);
        if forms.value(base) < 0 {
            base = forms.combined((0, base), (1, base))?;
        }
        let height = forms.value(base);
        for slot in equations.iter_mut().chain(facets.iter_mut()) {
            if forms.value(*slot) != 0 {
                let new = forms.combined((height, *slot), (forms.value(*slot), base))?;
                forms.free.push(std::mem::replace(slot, new));
            }
        }
        sets.iter_mut().for_each(|set| *set |= bit);
        facets.push(base);
        sets.push(self.inserted);
        Some(())
    }

    /// Makes a facet from each ridge between the facet that the generator is `beyond` and one that
    /// it is beneath. A ridge has at least `ridge` generators.
    #[inline(always)]
    fn cross_ridges(&mut self, beyond: usize, ridge: u32, bit: u128) -> Option<()> {
        let Self { forms, facets, sets, values, candidates, covers, .. } = self;
        // Every entry is written, and only a candidate's is kept. That saves a branch that is hard
        // to predict.
        candidates.resize(candidates.len().max(values.len() + 1), 0);
        let (own, mut count) = (sets[beyond], 0_usize);
        for (other, set) in sets[..values.len()].iter().enumerate() {
            candidates[count] = other;
            count += usize::from(((set & own).count_ones() >= ridge) & (other != beyond));
        }
        let candidates = &candidates[..count];
        forms.work += 2 * values.len();
        covers.clear();
        for &beneath in candidates.iter().filter(|&&other| values[other] > 0) {
            // The pair is adjacent unless a third facet contains all that it shares. A facet that
            // does so for one pair is likely to for the next.
            let ours = sets[beneath] & own;
            let is_cover = |&third: &usize| ours & !sets[third] == 0 && third != beneath;
            forms.work += 5 + covers.len();
            if covers.iter().any(is_cover) {
                continue;
            }
            forms.work += count;
            if let Some(third) = candidates.iter().copied().find(is_cover) {
                covers.push(third);
            } else {
                let (near, far) = (facets[beyond], facets[beneath]);
                facets.push(forms.combined((values[beneath], near), (values[beyond], far))?);
                sets.push(ours | bit);
            }
        }
        Some(())
    }
}
