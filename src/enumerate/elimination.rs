//! A loop nest by Fourier-Motzkin elimination, from the last variable to the first.
//!
//! The input rows alone decide which points are listed, so any derived row may be left out. We
//! leave out those that the rules of Chernikov (1965) and Kohler (1967) show to be implied. If too
//! many remain, we also leave out those with the longest histories, and the bounding box stands in
//! for them. So this takes O(d) steps of bounded size, and at worst `2 d` linear programs.

use smallvec::SmallVec;

use super::loops::{Nest, box_by_programs};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::Bounds;
use crate::number::{Int, vector};
use crate::run::{self, cost};

/// At most this many pairs of rows are examined for one variable. That is about a millisecond of
/// work.
const MAX_PAIRS: usize = 20_000;
/// At most this many rows are derived for one variable. A step of the walk passes that many in
/// about a microsecond.
const MAX_DERIVED: usize = 200;

/// The input rows that a row was derived from. A side of the box has none.
type History = SmallVec<[u32; 8]>;

/// The rows that bound one variable.
struct Loop {
    lower: SmallVec<[usize; 8]>,
    upper: SmallVec<[usize; 8]>,
}

/// A lower and an upper bound that are to be combined.
struct BoundPair {
    lower: usize,
    upper: usize,
    history: History,
}

pub(super) struct Elimination<'a> {
    inequalities: &'a Matrix,
    /// The bounding box, if it is known, and whether its sides are among the rows.
    bounds: Option<Bounds>,
    is_boxed: bool,
    /// All the rows so far, each with its history.
    rows: Matrix,
    histories: Vec<History>,
    /// The rows that are in no loop yet. They contain no variable that has been eliminated.
    live: Vec<usize>,
}

impl<'a> Elimination<'a> {
    pub(super) fn new(inequalities: &'a Matrix, bounds: Option<Bounds>) -> Self {
        let count = inequalities.len();
        let mut rows = Matrix::with_capacity(inequalities.width(), 4 * count);
        rows.extend(inequalities.rows());
        let histories = (0..count as u32).map(|row| [row][..].into()).collect();
        Self { inequalities, bounds, is_boxed: false, rows, histories, live: (0..count).collect() }
    }

    /// The nest, or `None` if there is seen to be no integer point.
    pub(super) fn run(mut self) -> Result<Option<Nest>> {
        let dimension = self.rows.width() - 1;
        let mut loops = Vec::with_capacity(dimension);
        for variable in (0..dimension).rev() {
            let Some(found) = self.eliminate(variable)? else {
                return Ok(None);
            };
            loops.push(found);
        }
        // An input row with no variable is in no loop.
        if self.live.iter().any(|&row| self.rows[row][dimension].is_negative()) {
            return Ok(None);
        }
        let mut nest = Nest::new(dimension);
        let row = |&index: &usize| &self.rows[index];
        // The derived rows go first, as they are mostly the tighter.
        for Loop { lower, upper } in loops.iter().rev() {
            nest.push_loop(upper.iter().rev().map(row), lower.iter().rev().map(row));
        }
        Ok(Some(nest))
    }

    /// Moves the bounds on a `variable` into its loop, and adds their combinations to the live
    /// rows. The result is `None` if that shows that there is no integer point.
    fn eliminate(&mut self, variable: usize) -> Result<Option<Loop>> {
        let bounding = self.loop_of(variable);
        let (pairs, are_all) = self.useful_pairs(&bounding, variable);
        let is_closed = !bounding.lower.is_empty() && !bounding.upper.is_empty();
        let needs_box = !(is_closed && are_all);
        if needs_box && !self.is_boxed {
            return if self.add_box(variable)? { self.eliminate(variable) } else { Ok(None) };
        }
        self.live.retain(|&row| self.rows[row][variable].is_zero());
        for pair in pairs {
            run::spend(cost::row(4 * self.rows.width()))?;
            if !self.combine(pair, variable) {
                return Ok(None);
            }
        }
        Ok(Some(bounding))
    }

    fn loop_of(&self, variable: usize) -> Loop {
        let with_sign = |has_sign: fn(&Int) -> bool| {
            self.live.iter().copied().filter(|&row| has_sign(&self.rows[row][variable])).collect()
        };
        Loop { lower: with_sign(Int::is_positive), upper: with_sign(Int::is_negative) }
    }

    /// Adds the box's sides for the variables up to `last`. It returns false if there is no
    /// rational point.
    fn add_box(&mut self, last: usize) -> Result<bool> {
        if self.bounds.is_none() {
            self.bounds = box_by_programs(self.inequalities)?;
        }
        let Some(bounds) = &self.bounds else {
            return Ok(false);
        };
        for side in bounds.sides().take(2 * (last + 1)) {
            self.live.insert(0, self.rows.len());
            self.histories.push(History::new());
            self.rows.push(side.dense(self.rows.width()));
        }
        self.is_boxed = true;
        Ok(true)
    }

    /// Adds the row that a pair implies. It returns false if that row never holds.
    fn combine(&mut self, BoundPair { lower, upper, history }: BoundPair, variable: usize) -> bool {
        let new = self.rows.len();
        self.rows.push_zeros();
        let (row, [lower, upper]) = self.rows.row_among(new, [lower, upper]);
        vector::combine(row, &lower[variable], upper, &upper[variable], lower);
        if let Some(holds) = vector::tighten(row) {
            self.rows.truncate(new);
            return holds;
        }
        self.live.push(new);
        self.histories.push(history);
        true
    }

    /// The pairs that are worth combining, and whether they include all the pairs that are not
    /// implied.
    fn useful_pairs(
        &self,
        Loop { lower, upper }: &Loop,
        variable: usize,
    ) -> (Vec<BoundPair>, bool) {
        if variable == 0 {
            return (Vec::new(), true);
        }
        let are_too_many = lower.len() * upper.len() > MAX_PAIRS;
        let most = if are_too_many { MAX_PAIRS.isqrt() } else { usize::MAX };
        // Chernikov's rule: after k eliminations, a row that comes from more than k + 1 input rows
        // is implied.
        let longest_history = self.rows.width() - variable;
        let mut candidates = Vec::new();
        for &lower in lower.iter().take(most) {
            let all = upper.iter().take(most).map(|&upper| self.pair(lower, upper));
            candidates.extend(all.filter(|pair| pair.history.len() <= longest_history));
        }
        candidates.sort_by_key(|pair| pair.history.len());
        let mut pairs: Vec<BoundPair> = Vec::new();
        for candidate in candidates {
            run::charge(cost::scan(8 + pairs.len()));
            if !pairs.iter().any(|pair| self.implies(pair, &candidate)) {
                if pairs.len() == MAX_DERIVED {
                    return (pairs, false);
                }
                pairs.push(candidate);
            }
        }
        (pairs, !are_too_many)
    }

    fn pair(&self, lower: usize, upper: usize) -> BoundPair {
        let first = &self.histories[lower];
        let others = self.histories[upper].iter().filter(|row| !first.contains(row));
        BoundPair { lower, upper, history: first.iter().chain(others).copied().collect() }
    }

    /// Kohler's rule: a row is implied by one whose history is a subset of its own, unless that one
    /// was made with a side of the box.
    fn implies(&self, pair: &BoundPair, other: &BoundPair) -> bool {
        pair.history.iter().all(|row| other.history.contains(row))
            && !self.histories[pair.lower].is_empty()
            && !self.histories[pair.upper].is_empty()
    }
}
