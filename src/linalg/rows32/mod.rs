//! A matrix of mostly small integers, whose rows are all evaluated on many different forms.
//!
//! While every entry fits 32 bits, the rows are stored in blocks of eight, column by column, so
//! that one vector instruction serves eight scalar products. A bound on the entries, times the sum
//! of the form's magnitudes, proves beforehand that nothing wraps in 32 bits, or else in 64. If
//! there is no such proof, the signs come from [`float_filter`].

mod float_filter;

use smallvec::SmallVec;

use float_filter::in_floats;

use super::Matrix;
use crate::number::{Int, vector, word_gcd};
use crate::run::{self, cost, vectorised};

/// The 32-bit numbers in one AVX2 register.
const LANES: usize = 8;
type Lanes = [i32; LANES];

#[derive(Clone)]
pub(crate) struct Rows32 {
    width: usize,
    height: usize,
    /// For each block of eight rows, its columns in turn. It is empty while `exact` is in use.
    blocks: Vec<Lanes>,
    /// An upper bound on the magnitudes of the entries in `blocks`.
    max_magnitude: u32,
    /// The rows, once some entry does not fit 32 bits.
    exact: Option<Matrix>,
    /// Those rows in floats, end to end, each [scaled](in_floats) by a power of two.
    floats: Vec<f64>,
}

/// The entries of a form that are not zero, with their columns.
type Terms<W> = SmallVec<[(usize, W); 32]>;

/// A machine integer that scalar products are added up in.
trait Accumulator: Copy + Ord + TryFrom<i64> + Into<Int> {
    const ZERO: Self;
    const LARGEST: u128;
    /// `self + x * factor`, which the caller has proved to fit.
    fn plus_product(self, x: i32, factor: Self) -> Self;
}

macro_rules! accumulator {
    ($($word:ty),*) => {$(
        impl Accumulator for $word {
            const ZERO: Self = 0;
            const LARGEST: u128 = Self::MAX as u128;
            #[inline(always)]
            fn plus_product(self, x: i32, factor: Self) -> Self {
                self.wrapping_add(Self::from(x).wrapping_mul(factor))
            }
        }
    )*};
}
accumulator!(i32, i64);

impl Rows32 {
    pub(crate) fn new(width: usize) -> Self {
        Self {
            width,
            height: 0,
            blocks: Vec::new(),
            max_magnitude: 1,
            exact: None,
            floats: Vec::new(),
        }
    }

    pub(crate) fn of(rows: &Matrix) -> Self {
        let mut rows32 = Self::new(rows.width());
        rows.rows().for_each(|row| rows32.set(rows32.height, row));
        rows32
    }

    /// The matrix of some rows of words, of which none is `i32::MIN`.
    pub(crate) fn of_words<'a>(
        width: usize,
        rows: impl ExactSizeIterator<Item = &'a [i32]>,
    ) -> Self {
        let height = rows.len();
        let mut blocks = vec![[0; LANES]; height.div_ceil(LANES) * width];
        let mut max_magnitude = 1;
        for (index, row) in rows.enumerate() {
            for (column, &x) in blocks[index / LANES * width..].iter_mut().zip(row) {
                column[index % LANES] = x;
                max_magnitude = x.unsigned_abs().max(max_magnitude);
            }
        }
        Self { height, blocks, max_magnitude, ..Self::new(width) }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// An upper bound on the magnitudes of the entries, while they fit 32 bits.
    pub(crate) fn max_magnitude(&self) -> u32 {
        self.max_magnitude
    }

    /// Some of the rows.
    pub(crate) fn pick(&self, rows: impl Iterator<Item = usize>) -> Self {
        let mut picked = Self { max_magnitude: self.max_magnitude, ..Self::new(self.width) };
        for row in rows {
            if self.exact.is_some() {
                picked.set(picked.height, &self.row(row));
            } else {
                let lane = picked.height % LANES;
                let start = picked.height / LANES * self.width;
                picked.blocks.resize(start + self.width, [0; LANES]);
                let columns = picked.blocks[start..].iter_mut().zip(self.words(row));
                columns.for_each(|(column, x)| column[lane] = x as i32);
                picked.height += 1;
            }
        }
        run::charge(picked.height * picked.row_bytes() / 4);
        picked
    }

    pub(crate) fn len(&self) -> usize {
        self.height
    }

    /// About the bytes of one row.
    pub(crate) fn row_bytes(&self) -> usize {
        let last = self.exact.as_ref().and_then(|rows| rows.rows().next_back());
        last.map_or(size_of::<i32>() * self.width, vector::bytes)
    }

    #[inline(always)]
    fn words(&self, row: usize) -> impl Iterator<Item = i64> {
        let block = &self.blocks[row / LANES * self.width..][..self.width];
        block.iter().map(move |column| column[row % LANES].into())
    }

    /// A row as machine words, if all the rows fit them.
    #[inline]
    pub(crate) fn narrow_row(&self, row: usize) -> Option<impl Iterator<Item = i64>> {
        self.exact.is_none().then(|| self.words(row))
    }

    pub(crate) fn row(&self, row: usize) -> Vec<Int> {
        match &self.exact {
            Some(rows) => rows[row].to_vec(),
            None => self.words(row).map(Int::from).collect(),
        }
    }

    fn widen(&mut self) -> &mut Matrix {
        if self.exact.is_none() {
            self.exact = Some(Matrix::from_rows(self.width, (0..self.height).map(|i| self.row(i))));
            self.blocks = Vec::new();
            self.floats = self.exact.iter().flat_map(Matrix::rows).flat_map(in_floats).collect();
        }
        self.exact.get_or_insert_with(|| Matrix::new(self.width))
    }

    /// Stores words as a row, unless they are too large.
    #[inline]
    fn set_words(&mut self, row: usize, entries: &[i64]) -> Option<()> {
        let largest = entries.iter().map(|x| x.unsigned_abs()).max()?;
        self.max_magnitude = self.max_magnitude.max(i32::try_from(largest).ok()?.unsigned_abs());
        self.height = self.height.max(row + 1);
        let start = row / LANES * self.width;
        if self.blocks.len() == start {
            self.blocks.resize(start + self.width, [0; LANES]);
        }
        for (column, &x) in self.blocks[start..].iter_mut().zip(entries) {
            column[row % LANES] = x as i32;
        }
        Some(())
    }

    /// Replaces a row, or appends one if `row` is the length.
    pub(crate) fn set(&mut self, row: usize, entries: &[Int]) {
        let words = || entries.iter().map(Int::small).collect::<Option<SmallVec<[_; 32]>>>();
        if self.exact.is_some() || words().and_then(|words| self.set_words(row, &words)).is_none() {
            let rows = self.widen();
            match row < rows.len() {
                true => rows[row].clone_from_slice(entries),
                false => rows.extend([entries]),
            }
            self.note_exact_row(row);
        }
    }

    /// As [`Self::set`], with the primitive row along `p * a - q * b` for the rows `a` and `b`. The
    /// target `row` may be `a`, but not `b`.
    #[inline]
    pub(crate) fn set_combination(&mut self, row: usize, [p, q]: [&Int; 2], [a, b]: [usize; 2]) {
        let narrow = |x: &Int| x.small().filter(|x| x.unsigned_abs() <= i32::MAX as u64);
        if let (None, Some(p), Some(q)) = (&self.exact, narrow(p), narrow(q)) {
            let common = word_gcd(p.unsigned_abs(), q.unsigned_abs()).max(1) as i64;
            let (p, q) = if common > 1 { (p / common, q / common) } else { (p, q) };
            let mut sum: SmallVec<[i64; 32]> =
                self.words(a).zip(self.words(b)).map(|(x, y)| p * x - q * y).collect();
            vector::make_words_primitive(&mut sum);
            if self.set_words(row, &sum).is_some() {
                return;
            }
        }
        let rows = self.widen();
        if row == rows.len() {
            rows.push_zeros();
        }
        if row == a {
            let (target, [b]) = rows.row_among(row, [b]);
            let old = Vec::from(&*target);
            vector::combine(target, p, &old, q, b);
        } else {
            let (target, [a, b]) = rows.row_among(row, [a, b]);
            vector::combine(target, p, a, q, b);
        }
        run::charge(self.width * cost::elimination(p.bits() + q.bits()));
        self.note_exact_row(row);
    }

    /// Brings the height and the floats up to date, after an exact row has been written.
    fn note_exact_row(&mut self, row: usize) {
        self.height = self.height.max(row + 1);
        self.floats.resize(self.height * self.width, 0.0);
        let new = self.exact.iter().flat_map(|rows| in_floats(&rows[row]));
        self.floats[row * self.width..].iter_mut().zip(new).for_each(|(old, new)| *old = new);
    }

    /// The scalar product of one row with `form`.
    #[inline]
    pub(crate) fn value(&self, row: usize, form: &[Int]) -> Int {
        if let Some(rows) = &self.exact {
            return vector::dot(&rows[row], form);
        }
        let term = |sum: i64, (x, y): (i64, &Int)| sum.checked_add(x.checked_mul(y.small()?)?);
        let small = self.words(row).zip(form).try_fold(0, term);
        small.map_or_else(|| vector::dot(&self.row(row), form), Int::from)
    }

    /// The form in words, if all its values are proved to fit them.
    fn terms<W: Accumulator>(&self, form: &[Int]) -> Option<Terms<W>> {
        let mut terms = Terms::new();
        let mut bound = 0_u128;
        for (column, x) in form.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let factor = x.small()?;
            bound += u128::from(factor.unsigned_abs());
            terms.push((column, factor.try_into().ok()?));
        }
        let fits = bound.checked_mul(self.max_magnitude.into())? <= W::LARGEST;
        (fits && self.exact.is_none()).then_some(terms)
    }

    /// Calls `take` with the values of each block. The lanes beyond the last row are zero.
    #[inline(always)]
    fn for_each_block<W: Accumulator>(
        &self,
        terms: &Terms<W>,
        mut take: impl FnMut(usize, [W; LANES]),
    ) {
        for (index, block) in self.blocks.chunks_exact(self.width).enumerate() {
            let mut sum = [W::ZERO; LANES];
            for &(column, factor) in terms {
                for (sum, &x) in sum.iter_mut().zip(&block[column]) {
                    *sum = sum.plus_product(x, factor);
                }
            }
            take(index, sum);
        }
    }

    /// The scalar product of each row with `form`.
    pub(crate) fn values(&self, form: &[Int]) -> Vec<Int> {
        run::charge(cost::evaluation(self.len(), self.row_bytes()));
        self.values_in::<i32>(form)
            .or_else(|| self.values_in::<i64>(form))
            .unwrap_or_else(|| (0..self.height).map(|row| self.value(row, form)).collect())
    }

    /// As [`Self::values`], if all the values are proved to fit 32 bits.
    pub(crate) fn short_values(&self, form: &[Int]) -> Option<Vec<i32>> {
        run::charge(cost::evaluation(self.len(), self.row_bytes()));
        self.words_of_values(form)
    }

    fn values_in<W: Accumulator>(&self, form: &[Int]) -> Option<Vec<Int>> {
        Some(self.words_of_values::<W>(form)?.into_iter().map(Into::into).collect())
    }

    fn words_of_values<W: Accumulator>(&self, form: &[Int]) -> Option<Vec<W>> {
        let terms = self.terms::<W>(form)?;
        let mut values = Vec::with_capacity(self.height + LANES);
        vectorised(
            #[inline(always)]
            || self.for_each_block(&terms, |_, lanes| values.extend_from_slice(&lanes)),
        );
        values.truncate(self.height);
        Some(values)
    }

    /// The rows on which `form` is negative and the rows on which it is zero, as bit sets of this
    /// many `words`.
    pub(crate) fn signs(&self, form: &[Int], words: usize) -> [Vec<u64>; 2] {
        run::charge(cost::evaluation(self.len(), self.row_bytes()));
        let mut sets = [vec![0_u64; words], vec![0_u64; words]];
        if let Some(terms) = self.terms::<i32>(form) {
            self.mark_signs(&terms, &mut sets);
        } else if let Some(terms) = self.terms::<i64>(form) {
            self.mark_signs(&terms, &mut sets);
        } else {
            for (row, sign) in self.signs_on_long(form).enumerate() {
                sets[0][row / 64] |= u64::from(sign.is_lt()) << (row % 64);
                sets[1][row / 64] |= u64::from(sign.is_eq()) << (row % 64);
            }
        }
        sets
    }

    fn mark_signs<W: Accumulator>(&self, terms: &Terms<W>, [negative, zero]: &mut [Vec<u64>; 2]) {
        vectorised(
            #[inline(always)]
            || {
                self.for_each_block(
                    terms,
                    #[inline(always)]
                    |block, lanes| {
                        let word = block * LANES / 64;
                        let shift = block * LANES % 64;
                        negative[word] |= mask(lanes, |x| x < W::ZERO) << shift;
                        zero[word] |= mask(lanes, |x| x == W::ZERO) << shift;
                    },
                );
            },
        );
        if let spare @ 1.. = self.height % 64 {
            zero[self.height / 64] &= (1 << spare) - 1;
        }
    }

    /// A row on which `form` is negative, if there is one. The form is least on that row, or nearly
    /// so.
    pub(crate) fn most_negative(&self, form: &[Int]) -> Option<usize> {
        self.most_negative_except(form, None)
    }

    /// The entries of that row.
    pub(crate) fn violator(&self, form: &[Int]) -> Option<Vec<Int>> {
        self.most_negative(form).map(|row| self.row(row))
    }

    /// As [`Self::most_negative`], without one row.
    pub(crate) fn most_negative_except(
        &self,
        form: &[Int],
        omitted: Option<usize>,
    ) -> Option<usize> {
        run::charge(cost::evaluation(self.len(), self.row_bytes()));
        if let Some(terms) = self.terms::<i32>(form) {
            return self.least(&terms, omitted);
        }
        if let Some(terms) = self.terms::<i64>(form) {
            return self.least(&terms, omitted);
        }
        self.negative_on_long(form, omitted)
    }

    fn least<W: Accumulator>(&self, terms: &Terms<W>, omitted: Option<usize>) -> Option<usize> {
        let mut least = W::ZERO;
        let mut found = None;
        vectorised(
            #[inline(always)]
            || {
                self.for_each_block(
                    terms,
                    #[inline(always)]
                    |block, lanes| {
                        if mask(lanes, |x| x < least) != 0 {
                            for (lane, x) in lanes.into_iter().enumerate() {
                                if x < least && Some(block * LANES + lane) != omitted {
                                    (least, found) = (x, Some(block * LANES + lane));
                                }
                            }
                        }
                    },
                );
            },
        );
        found
    }
}

#[inline(always)]
fn mask<W: Accumulator>(lanes: [W; LANES], test: impl Fn(W) -> bool) -> u64 {
    let mut mask = 0_u8;
    for (lane, &x) in lanes.iter().enumerate() {
        mask |= u8::from(test(x)) << lane;
    }
    mask.into()
}
