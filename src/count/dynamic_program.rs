//! Counting by dynamic programming over the slacks of the rows, for few rows with small numbers.
//!
//! A row's *room* is its slack with every remaining variable at the bound that is best for the row.
//! Giving a variable another value uses up some room. A row is *open* if some of its variables have
//! values and others do not. Two partial points have the same completions if they leave the same
//! room in the open rows. So only those states are kept, each with its number of partial points.
//! The time is the number of states times the ranges, which is pseudo-polynomial if few rows are
//! open at once.

use hashbrown::HashTable;

use super::order::good_order;
use super::small_problem::{RowProgress, SmallProblem};
use crate::error::Result;
use crate::number::{Int, scramble};
use crate::portfolio::Pause;
use crate::problem::Problem;
use crate::run::{self, cost};

/// There is a pause after this many states, which take some microseconds.
const STATES_PER_PAUSE: usize = 256;

/// The effect of one variable on one row, whose room is a bit field of the state.
struct Use {
    factor: i64,
    shift: u32,
    mask: u128,
    /// The row's whole room if this is its first variable, and otherwise zero.
    fresh: i64,
    /// The most room that the row's later variables can use.
    later: i64,
    is_equation: bool,
}

/// A variable that runs from 0 to `span`.
struct Layer {
    span: i64,
    uses: Vec<Use>,
}

pub(super) struct DynamicProgram {
    layers: Vec<Layer>,
    /// An upper bound on the work. It is far too high if the rows' rooms depend on each other.
    pub(super) work_bound: f64,
}

/// Which bits of a state hold the room of each open row.
struct Fields {
    shifts: Vec<Option<u32>>,
    taken: u128,
}

impl Fields {
    /// The layer of the `variable` that was done last. The result is `None` if the state has no
    /// bits left for a new row.
    fn layer(
        &mut self,
        problem: &SmallProblem,
        variable: usize,
        progress: &RowProgress<'_>,
    ) -> Option<Layer> {
        let mut uses = Vec::new();
        for &(index, factor) in &problem.uses[variable] {
            let row = &problem.rows[index];
            let place = &mut self.shifts[index];
            let bits = i64::BITS - row.room.leading_zeros();
            let mask: u128 = (1 << bits) - 1;
            let fresh = if place.is_none() { row.room } else { 0 };
            let first_free =
                || (0..u128::BITS - bits).find(|shift| self.taken & mask << shift == 0);
            let shift = *place.insert(place.or_else(first_free)?);
            self.taken |= mask << shift;
            let later = progress.later[index];
            uses.push(Use { factor, shift, mask, fresh, later, is_equation: row.is_equation });
        }
        // A finished row's field is free from the next layer on.
        for finished in uses.iter().filter(|row| row.later == 0) {
            self.taken &= !(finished.mask << finished.shift);
        }
        Some(Layer { span: problem.spans[variable], uses })
    }
}

impl DynamicProgram {
    /// The result is `None` unless single rows bound every variable, and a state fits two words.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let Some(small) = SmallProblem::new(problem.rows()?, problem.bounds()?) else {
            return Ok(None);
        };
        // All the rows of a variable are open at once, and each takes at least one bit.
        if small.uses.iter().any(|rows| rows.len() >= u128::BITS as usize) {
            return Ok(None);
        }
        let (order, transitions) = good_order(&small)?;
        let mut fields = Fields { shifts: vec![None; small.rows.len()], taken: 0 };
        let mut progress = RowProgress::new(&small);
        let layer = |variable: usize| {
            progress.toggle(variable);
            fields.layer(&small, variable, &progress)
        };
        let layers: Option<_> = order.into_iter().map(layer).collect();
        Ok(layers.map(|layers| Self { layers, work_bound: transitions * cost::TRANSITION }))
    }

    pub(super) fn count(&self, pause: Pause<'_>) -> Result<Int> {
        let hash = |state: u128| scramble(state as u64 ^ scramble((state >> 64) as u64));
        let mut states = HashTable::new();
        states.insert_unique(hash(0), (0, Int::ONE), |entry| hash(entry.0));
        for layer in &self.layers {
            let mut next: HashTable<(u128, Int)> = HashTable::with_capacity(states.len());
            for (index, (state, count)) in states.into_iter().enumerate() {
                if index % STATES_PER_PAUSE == 0 {
                    pause()?;
                    run::ensure_fits(2 * next.capacity() * size_of::<(u128, Int)>())?;
                }
                for value in layer.values(state) {
                    run::spend(cost::TRANSITION as usize)?;
                    let state = layer.after(state, value);
                    let entry =
                        next.entry(hash(state), |entry| entry.0 == state, |entry| hash(entry.0));
                    entry.or_insert((state, Int::ZERO)).get_mut().1 += &count;
                }
            }
            states = next;
        }
        Ok(states.into_iter().map(|(_, count)| count).sum())
    }
}

impl Use {
    #[inline]
    fn room(&self, state: u128) -> i64 {
        (state >> self.shift & self.mask) as i64 + self.fresh
    }
}

impl Layer {
    /// The values that leave each row a nonnegative room, and leave each equation no more room than
    /// it can still use.
    #[inline]
    fn values(&self, state: u128) -> std::ops::RangeInclusive<i64> {
        let mut low = 0;
        let mut high = self.span;
        for row in &self.uses {
            let room = row.room(state);
            let size = row.factor.abs();
            let excess = if row.is_equation { (room - row.later).max(0) } else { 0 };
            let (least, most) =
                if size == 1 { (excess, room) } else { ((excess + size - 1) / size, room / size) };
            let ends =
                if row.factor < 0 { [least, most] } else { [self.span - most, self.span - least] };
            (low, high) = (low.max(ends[0]), high.min(ends[1]));
        }
        low..=high
    }

    /// The next state. Room that can never be used is dropped, which merges states.
    #[inline]
    fn after(&self, state: u128, value: i64) -> u128 {
        self.uses.iter().fold(state, |new, row| {
            let used = row.factor.abs() * if row.factor < 0 { value } else { self.span - value };
            let room = (row.room(state) - used).min(row.later) as u128;
            new & !(row.mask << row.shift) | room << row.shift
        })
    }
}
