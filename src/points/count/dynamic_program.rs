//! Counting by dynamic programming over what the rows have left, for few rows with small numbers.
//!
//! Each variable moves away from the end of its range that a row likes best, and so uses up some of that
//! row's *room*. After some variables, two partial points have the same completions if they leave the same
//! room in the rows that are begun and not finished. Only those states are kept, each with its number of
//! partial points. The time is the states times the ranges: pseudo-polynomial, if few rows are open at once.

use hashbrown::HashTable;

use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::{Bounds, Side};
use crate::number::{Int, scramble};
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;
use crate::run::{self, Pause, cost};

/// With more rows than this, the states are too many to be worth a plan.
const MOST_ROWS: usize = 128;
/// So they are with more bits of room in one row. Products of two such numbers also stay in a word.
const ROOM_BITS: usize = 24;
/// The states between two pauses, some microseconds' worth.
const STRETCH: usize = 256;

/// A row that the box does not imply, in variables that start at zero.
struct SmallRow {
    /// Each variable that is not fixed, and its coefficient.
    terms: Vec<(usize, i64)>,
    /// Its slack with each variable at the end that it likes best.
    room: i64,
    is_equation: bool,
}

/// What one variable does to one row, whose room is a field of the state.
struct Use {
    factor: i64,
    shift: u32,
    mask: u128,
    /// The row's whole room if this is its first variable, and else zero.
    fresh: i64,
    /// The most that its later variables can use.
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
    /// It is far too high if the rows' rooms depend on each other.
    pub(super) work_bound: f64,
}

fn small(x: &Int) -> Option<i64> {
    x.small().filter(|_| x.bits() <= ROOM_BITS)
}

impl SmallRow {
    /// `None` if a number is not small, or if the row never holds.
    fn new(row: &SparseRow, is_equation: bool, bounds: &Bounds) -> Option<Self> {
        let room = small(&(bounds.extreme(Side::Upper, row.terms())? + &row.constant))?;
        let moving = row.terms().filter(|&(column, _)| !bounds[column].is_fixed());
        let terms: Vec<_> =
            moving.map(|(column, x)| Some((column, small(x)?))).collect::<Option<_>>()?;
        (room >= 0 && !terms.is_empty()).then_some(Self { terms, room, is_equation })
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|&(variable, _)| variable)
    }

    /// The most room that the variables which are `chosen` can use.
    fn most_use(&self, spans: &[i64], chosen: impl Fn(usize) -> bool) -> i64 {
        self.terms
            .iter()
            .filter(|&&(variable, _)| chosen(variable))
            .map(|&(variable, x)| x.abs() * spans[variable])
            .sum()
    }

    /// The number of different rooms that matter, once some variables are done.
    fn rooms(&self, spans: &[i64], is_done: &[bool]) -> f64 {
        let least = (self.room - self.most_use(spans, |variable| is_done[variable])).max(0);
        let most = self.room.min(self.most_use(spans, |variable| !is_done[variable]));
        (most - least).max(0) as f64 + 1.0
    }
}

/// A problem in small numbers. Each variable runs from 0 to its span.
struct SmallProblem {
    rows: Vec<SmallRow>,
    spans: Vec<i64>,
}

impl SmallProblem {
    fn new(given: &SparseConstraints, bounds: &Bounds) -> Option<Self> {
        let spans =
            bounds.iter().map(|interval| small(&interval.length()?).filter(|&span| span >= 0));
        let spans = spans.collect::<Option<_>>()?;
        let needed = given.all().filter(|&(row, is_equation)| !bounds.imply(row, is_equation));
        let rows = needed.map(|(row, is_equation)| SmallRow::new(row, is_equation, bounds));
        let rows: Vec<_> = rows.take(MOST_ROWS + 1).collect::<Option<_>>()?;
        (rows.len() <= MOST_ROWS).then_some(Self { rows, spans })
    }

    /// A bound on the states once some variables are done.
    fn states(&self, is_done: &[bool]) -> f64 {
        self.rows.iter().map(|row| row.rooms(&self.spans, is_done)).product()
    }

    /// The variables, so that the row which leaves the fewest states is always finished next.
    fn order(&self) -> Result<Vec<usize>> {
        let mut order = Vec::new();
        let mut is_done = vec![false; self.spans.len()];
        loop {
            run::spend(cost::scan(self.rows.len().pow(2)))?;
            let states_after = |row: &SmallRow| {
                let mut is_done = is_done.clone();
                row.variables().for_each(|variable| is_done[variable] = true);
                self.states(&is_done)
            };
            let open =
                self.rows.iter().filter(|row| row.variables().any(|variable| !is_done[variable]));
            let best = open.map(|row| (states_after(row), row)).min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, row)) = best else {
                break;
            };
            for variable in row.variables() {
                if !std::mem::replace(&mut is_done[variable], true) {
                    order.push(variable);
                }
            }
        }
        order.extend((0..self.spans.len()).filter(|&variable| !is_done[variable]));
        Ok(order)
    }
}

/// Which bits of a state hold the room of each row that is open.
struct Fields {
    shifts: Vec<Option<u32>>,
    taken: u128,
}

impl Fields {
    /// The layer of the variable that was done last. `None` if a new row finds no room in the state.
    fn layer(
        &mut self,
        problem: &SmallProblem,
        variable: usize,
        is_done: &[bool],
    ) -> Option<Layer> {
        let mut uses = Vec::new();
        for (row, place) in problem.rows.iter().zip(&mut self.shifts) {
            let Some(&(_, factor)) = row.terms.iter().find(|term| term.0 == variable) else {
                continue;
            };
            let bits = i64::BITS - row.room.leading_zeros();
            let mask: u128 = (1 << bits) - 1;
            let fresh = if place.is_none() { row.room } else { 0 };
            let first_free =
                || (0..u128::BITS - bits).find(|shift| self.taken & mask << shift == 0);
            let shift = *place.insert(place.or_else(first_free)?);
            self.taken |= mask << shift;
            let later = row.most_use(&problem.spans, |other| !is_done[other]);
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
    /// `None` unless single rows bound every variable, and a state fits two words.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let Some(small) = SmallProblem::new(problem.rows()?, problem.bounds()?) else {
            return Ok(None);
        };
        let mut program = Self { layers: Vec::new(), work_bound: 0.0 };
        let mut fields = Fields { shifts: vec![None; small.rows.len()], taken: 0 };
        let mut is_done = vec![false; small.spans.len()];
        let mut states = 1.0;
        for variable in small.order()? {
            is_done[variable] = true;
            let Some(layer) = fields.layer(&small, variable, &is_done) else {
                return Ok(None);
            };
            let transitions = states * (layer.span + 1) as f64;
            program.work_bound += transitions * cost::TRANSITION;
            program.layers.push(layer);
            states = small.states(&is_done).min(transitions);
        }
        Ok(Some(program))
    }

    pub(super) fn count(&self, pause: Pause<'_>) -> Result<Int> {
        let hash = |state: u128| scramble(state as u64 ^ scramble((state >> 64) as u64));
        let mut states = HashTable::new();
        states.insert_unique(hash(0), (0, Int::ONE), |entry| hash(entry.0));
        for layer in &self.layers {
            let mut next: HashTable<(u128, Int)> = HashTable::with_capacity(states.len());
            for (index, (state, count)) in states.into_iter().enumerate() {
                if index % STRETCH == 0 {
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
    /// The values that leave each row some room, and each equation no more than it can still use.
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

    /// Room that can never be used is dropped, which merges states.
    #[inline]
    fn after(&self, state: u128, value: i64) -> u128 {
        self.uses.iter().fold(state, |new, row| {
            let used = row.factor.abs() * if row.factor < 0 { value } else { self.span - value };
            let room = (row.room(state) - used).min(row.later) as u128;
            new & !(row.mask << row.shift) | room << row.shift
        })
    }
}
