//! Counting by dynamic programming over what the rows have left, for few rows with small numbers.
//!
//! Each variable moves away from the end of its range that a row likes best, and so uses up some of that
//! row's *room*. After some variables, two partial points have the same completions if they leave the same
//! room in the rows that are begun and not finished. Only those states are kept, each with its number of
//! partial points. The time is the states times the ranges: pseudo-polynomial, if few rows are open at once.

use hashbrown::HashTable;

use crate::error::Result;
use crate::number::{Int, scramble};
use crate::points::propagation::propagate;
use crate::polyhedron::Constraints;
use crate::run::{self, Pause, cost};

/// With more rows than this, or more bits of room in one, the states are too many to be worth a plan.
const MOST_ROWS: usize = 128;
const ROOM_BITS: usize = 24;
/// States between two pauses.
const STRETCH: usize = 256;

struct Row {
    /// Each variable and its coefficient.
    terms: Vec<(usize, i64)>,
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

pub(super) struct Plan {
    layers: Vec<Layer>,
    /// A bound on the nanoseconds, which is far too high if the rows' rooms depend on each other.
    pub(super) cost: f64,
}

/// The rows that the box does not imply, and the variables' spans, if all are small.
fn rows_of(constraints: &Constraints) -> Result<Option<(Vec<Row>, Vec<i64>)>> {
    let small = |x: &Int| x.small().filter(|_| x.bits() <= ROOM_BITS && !x.is_negative());
    let ends = propagate(&constraints.one_sided(), |_| true)?
        .into_iter()
        .map(|[low, high]| Some([low?, high?]));
    let read = |ends: Vec<[Int; 2]>| {
        let spans: Vec<_> =
            ends.iter().map(|[low, high]| small(&(high - low))).collect::<Option<_>>()?;
        let all = constraints.inequalities.rows().map(|row| (row, false));
        let mut rows = Vec::new();
        for (row, is_equation) in all.chain(constraints.equations.rows().map(|row| (row, true))) {
            let (mut room, mut need) = (row[spans.len()].clone(), Int::ZERO);
            for (x, ends) in row.iter().zip(&ends).filter(|(x, _)| !x.is_zero()) {
                room.add_product(x, &ends[usize::from(x.is_positive())]);
                need.add_product(&x.abs(), &(&ends[1] - &ends[0]));
            }
            if room < need || is_equation && !(room.is_zero() && need.is_zero()) {
                let used = (0..spans.len()).filter(|&j| spans[j] > 0 && !row[j].is_zero());
                let terms = used.map(|j| small(&row[j].abs()).and(row[j].small()).map(|x| (j, x)));
                let terms: Vec<_> =
                    terms.collect::<Option<_>>().filter(|terms: &Vec<_>| !terms.is_empty())?;
                rows.push(Row { terms, room: small(&room)?, is_equation });
            }
        }
        (rows.len() <= MOST_ROWS).then_some((rows, spans))
    };
    Ok(ends.collect::<Option<_>>().and_then(read))
}

impl Row {
    /// The most that the variables which are done can use, and the most that the others can.
    fn uses(&self, spans: &[i64], is_done: impl Fn(usize) -> bool) -> [i64; 2] {
        let mut uses = [0; 2];
        self.terms.iter().for_each(|&(j, x)| uses[usize::from(!is_done(j))] += x.abs() * spans[j]);
        uses
    }
}

/// A bound on the states once some variables are done.
fn states(rows: &[Row], spans: &[i64], is_done: &[bool]) -> f64 {
    let values = |row: &Row| {
        let [earlier, later] = row.uses(spans, |j| is_done[j]);
        (row.room.min(later) - (row.room - earlier).max(0)).max(0) as f64 + 1.0
    };
    rows.iter().map(values).product()
}

/// The variables, so that the row which leaves the fewest states is always finished next.
fn order(rows: &[Row], spans: &[i64]) -> Result<Vec<usize>> {
    let (mut order, mut is_done) = (Vec::new(), vec![false; spans.len()]);
    loop {
        run::spend(run::cost::scan(rows.len() * rows.len()))?;
        let after = |row: &Row| {
            let mut is_done = is_done.clone();
            row.terms.iter().for_each(|&(j, _)| is_done[j] = true);
            states(rows, spans, &is_done)
        };
        let open = rows.iter().filter(|row| row.terms.iter().any(|&(j, _)| !is_done[j]));
        let Some((_, next)) = open.map(|row| (after(row), row)).min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            order.extend((0..spans.len()).filter(|&j| !is_done[j]));
            return Ok(order);
        };
        order.extend(
            next.terms
                .iter()
                .map(|&(j, _)| j)
                .filter(|&j| !std::mem::replace(&mut is_done[j], true)),
        );
    }
}

impl Plan {
    /// `None` unless single rows bound every variable, and a state fits two words.
    pub(super) fn new(constraints: &Constraints) -> Result<Option<Self>> {
        if constraints.inequalities.len() > MOST_ROWS + 2 * constraints.inequalities.width() {
            return Ok(None);
        }
        let Some((rows, spans)) = rows_of(constraints)? else {
            return Ok(None);
        };
        let (mut plan, mut is_done) =
            (Self { layers: Vec::new(), cost: 0.0 }, vec![false; spans.len()]);
        let (mut shifts, mut taken, mut count) = (vec![None; rows.len()], 0_u128, 1.0);
        for variable in order(&rows, &spans)? {
            let (span, mut uses, mut freed) = (spans[variable], Vec::new(), 0);
            is_done[variable] = true;
            for (row, shift) in rows.iter().zip(&mut shifts) {
                let Some(&(_, factor)) = row.terms.iter().find(|term| term.0 == variable) else {
                    continue;
                };
                let bits = i64::BITS - row.room.leading_zeros();
                let (mask, fresh) = ((1 << bits) - 1, if shift.is_none() { row.room } else { 0 });
                *shift = shift
                    .or_else(|| (0..u128::BITS - bits).find(|shift| taken & mask << shift == 0));
                let Some(shift) = *shift else {
                    return Ok(None);
                };
                let [_, later] = row.uses(&spans, |j| is_done[j]);
                taken |= mask << shift;
                freed |= if later == 0 { mask << shift } else { 0 };
                uses.push(Use { factor, shift, mask, fresh, later, is_equation: row.is_equation });
            }
            taken &= !freed;
            plan.cost += count * (span + 1) as f64 * cost::TRANSITION;
            count = states(&rows, &spans, &is_done).min(count * (span + 1) as f64);
            plan.layers.push(Layer { span, uses });
        }
        Ok(Some(plan))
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
        let (mut low, mut high) = (0, self.span);
        for row in &self.uses {
            let (room, size) = (row.room(state), row.factor.abs());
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
