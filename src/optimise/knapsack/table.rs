//! The table of the dynamic program: one cell for each combination of the rows' partial sums.
//!
//! The items are done last to first. Invariant: a cell holds the best profit of the items that are
//! done, among the choices that complete its partial sums to feasible ones. One bit for each item
//! and cell records whether the item is taken there.

use crate::error::Result;
use crate::number::Int;
use crate::run::{self, vectorised};

/// The partial sums of one row that the table has cells for, and the totals that are feasible.
pub(super) struct Axis {
    pub(super) length: usize,
    /// The index of the sum zero, and the indices of the feasible totals.
    pub(super) start: usize,
    pub(super) feasible: std::ops::RangeInclusive<i64>,
}

/// A choice between adding some `weights` to the rows' sums and adding nothing.
pub(super) struct Item {
    /// The first is not negative.
    pub(super) weights: Vec<i64>,
    pub(super) profit: Int,
    pub(super) is_taken_on_tie: bool,
}

/// A number type that profits are added up in.
trait Profit: Clone + Ord {
    /// The caller has proved that the number fits, and every sum too.
    fn of(number: &Int) -> Self;
    fn plus(&self, other: &Self) -> Self;
}

macro_rules! profit {
    ($($word:ty),*) => {$(
        impl Profit for $word {
            fn of(number: &Int) -> Self {
                Self::try_from(number).unwrap_or_default()
            }
            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self.wrapping_add(*other)
            }
        }
    )*};
}
profit!(i64, i128);

impl Profit for Int {
    fn of(number: &Int) -> Self {
        number.clone()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

/// The most bits of a total profit for which every cell fits an `i64`, and an `i128`. A cell is
/// within four times that total.
const WORD_BITS: usize = 60;
const DOUBLE_WORD_BITS: usize = 124;

/// The work for one item and one cell, if the profits' magnitudes add up to a number of this many
/// `bits`.
pub(super) fn work_per_cell(bits: usize) -> f64 {
    match bits {
        ..=WORD_BITS => 0.4,
        _ if bits <= DOUBLE_WORD_BITS => 1.5,
        _ => 40.0 + bits as f64 / 32.0,
    }
}

/// The first axis varies fastest. A *line* is the cells that differ only along it.
pub(super) struct Table<'a> {
    axes: &'a [Axis],
    cells: usize,
}

impl<'a> Table<'a> {
    pub(super) fn new(axes: &'a [Axis]) -> Self {
        Self { axes, cells: axes.iter().map(|axis| axis.length).product() }
    }

    /// The index of a cell along each axis.
    fn indices(&self, mut cell: usize) -> impl Iterator<Item = (&Axis, i64)> {
        self.axes.iter().map(move |axis| {
            let index = cell % axis.length;
            cell /= axis.length;
            (axis, index as i64)
        })
    }

    /// The cell that some `weights` lead to from another, unless that is outside the table.
    fn moved(&self, cell: usize, weights: &[i64]) -> Option<usize> {
        let (mut target, mut stride) = (0, 1);
        for ((axis, index), weight) in self.indices(cell).zip(weights) {
            target += stride * usize::try_from(index + weight).ok().filter(|&x| x < axis.length)?;
            stride *= axis.length;
        }
        Some(target)
    }

    /// Which items a best feasible choice takes, if there is any. Ties are broken item by item,
    /// from the first, as `is_taken_on_tie` says.
    pub(super) fn best_choice(&self, items: &[Item]) -> Result<Option<Vec<bool>>> {
        let total: Int = items.iter().map(|item| item.profit.abs()).sum();
        match total.bits() {
            ..=WORD_BITS => self.solve::<i64>(items, &total),
            bits if bits <= DOUBLE_WORD_BITS => self.solve::<i128>(items, &total),
            _ => self.solve::<Int>(items, &total),
        }
    }

    fn solve<T: Profit>(&self, items: &[Item], total: &Int) -> Result<Option<Vec<bool>>> {
        let planes = items.len().div_ceil(8);
        run::ensure_fits(
            self.cells.saturating_mul(planes + 2 * total.bytes().max(size_of::<T>())),
        )?;
        let length = self.axes[0].length;

        // 1. With no item left, a cell is worth 0 if it is feasible. No profits can make up for the
        //    rest.
        let infeasible = T::of(&-(total.shifted(1) + Int::ONE));
        let mut values = vec![infeasible; self.cells];
        for (line, first) in values.chunks_exact_mut(length).zip((0..).step_by(length)) {
            if self.indices(first).skip(1).all(|(axis, index)| axis.feasible.contains(&index)) {
                let feasible = (0..).zip(line).filter(|(x, _)| self.axes[0].feasible.contains(x));
                feasible.for_each(|(_, value)| *value = T::of(&Int::ZERO));
            }
        }

        // 2. Add the items. Eight of them share a byte of each cell.
        let mut is_taken = vec![0_u8; planes * self.cells];
        let mut later = values.clone();
        for (number, item) in items.iter().enumerate().rev() {
            run::spend((self.cells as f64 * work_per_cell(total.bits())) as usize)?;
            std::mem::swap(&mut values, &mut later);
            let plane = &mut is_taken[number / 8 * self.cells..][..self.cells];
            vectorised(
                #[inline(always)]
                || self.add_item(item, &later, &mut values, (plane, 1 << (number % 8))),
            );
        }

        // 3. Follow the bits from the cell of the empty sums.
        let start = self.axes.iter().rev().fold(0, |cell, axis| cell * axis.length + axis.start);
        let mut cell = start;
        let choose = |(number, item): (usize, &Item)| {
            let is_chosen = is_taken[number / 8 * self.cells + cell] >> (number % 8) & 1 == 1;
            cell = self.moved(cell, &item.weights).filter(|_| is_chosen).unwrap_or(cell);
            is_chosen
        };
        Ok((values[start] >= T::of(&-total))
            .then(|| items.iter().enumerate().map(choose).collect()))
    }

    /// Computes the `values` with one more item from those of the `later` items, and sets a `bit`
    /// where the item is taken.
    #[inline(always)]
    fn add_item<T: Profit>(
        &self,
        item: &Item,
        later: &[T],
        values: &mut [T],
        (plane, bit): (&mut [u8], u8),
    ) {
        let length = self.axes[0].length;
        let profit = T::of(&item.profit);
        for first in (0..self.cells).step_by(length) {
            // The item fits in the first cells of a line, or in none.
            let target = self.moved(first, &item.weights);
            let fitting = target.map_or(0, |target| length - target % length);
            let (with_choice, rest) = values[first..first + length].split_at_mut(fitting);
            rest.clone_from_slice(&later[first + fitting..first + length]);
            let choices = later[first..].iter().zip(&later[target.unwrap_or(0)..]);
            for ((value, flags), (left, taken)) in
                with_choice.iter_mut().zip(&mut plane[first..]).zip(choices)
            {
                let taken = taken.plus(&profit);
                let is_better = if item.is_taken_on_tie { taken >= *left } else { taken > *left };
                *flags |= bit * u8::from(is_better);
                *value = if is_better { taken } else { left.clone() };
            }
        }
    }
}
