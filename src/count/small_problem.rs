//! A problem in small numbers, as dynamic programming takes it, and a bound on its states along an
//! order of the variables.

use crate::linalg::SparseRow;
use crate::lp::{Bounds, Side};
use crate::number::Int;
use crate::polyhedron::SparseConstraints;
use crate::run::{self, cost};

/// If one row's room has more bits than this, there are too many states. The product of two such
/// numbers also fits a word.
const ROOM_BITS: usize = 24;

/// A row that the bounds do not imply, in variables that are shifted to start at zero.
pub(super) struct SmallRow {
    /// Each variable that is not fixed, and its coefficient.
    pub(super) terms: Vec<(usize, i64)>,
    /// Its slack with each variable at the bound that is best for the row, and the most of that
    /// room which the variables can use.
    pub(super) room: i64,
    most_use: i64,
    pub(super) is_equation: bool,
}

/// Each variable runs from 0 to its span.
pub(super) struct SmallProblem {
    pub(super) rows: Vec<SmallRow>,
    pub(super) spans: Vec<i64>,
    /// The rows that contain each variable, with its coefficient.
    pub(super) uses: Vec<Vec<(usize, i64)>>,
}

fn small(x: &Int) -> Option<i64> {
    x.small().filter(|_| x.bits() <= ROOM_BITS)
}

impl SmallRow {
    /// The result is `None` if a number is not small, or if the row never holds.
    fn new(row: &SparseRow, is_equation: bool, bounds: &Bounds, spans: &[i64]) -> Option<Self> {
        let room = small(&(bounds.extreme(Side::Upper, row.terms())? + &row.constant))?;
        let moving = row.terms().filter(|&(variable, _)| spans[variable] > 0);
        let terms: Vec<_> =
            moving.map(|(variable, x)| Some((variable, small(x)?))).collect::<Option<_>>()?;
        let most_use = terms
            .iter()
            .try_fold(0_i64, |sum, &(variable, x)| sum.checked_add(x.abs() * spans[variable]))?;
        (room >= 0 && !terms.is_empty()).then_some(Self { terms, room, most_use, is_equation })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|&(variable, _)| variable)
    }

    /// The logarithm of the number of different rooms that matter, when the remaining variables can
    /// use `later`.
    fn bits(&self, later: i64) -> f64 {
        let least = (self.room - (self.most_use - later)).max(0);
        (((self.room.min(later) - least).max(0) + 1) as f64).log2()
    }
}

impl SmallProblem {
    pub(super) fn new(given: &SparseConstraints, bounds: &Bounds) -> Option<Self> {
        let spans =
            bounds.iter().map(|interval| small(&interval.length()?).filter(|&span| span >= 0));
        let spans: Vec<_> = spans.collect::<Option<_>>()?;
        let needed = given.all().filter(|&(row, is_equation)| !bounds.imply(row, is_equation));
        let rows = needed.map(|(row, is_equation)| SmallRow::new(row, is_equation, bounds, &spans));
        let rows: Vec<_> = rows.collect::<Option<_>>()?;
        let mut uses = vec![Vec::new(); spans.len()];
        for (index, row) in rows.iter().enumerate() {
            row.terms.iter().for_each(|&(variable, x)| uses[variable].push((index, x)));
        }
        Some(Self { rows, spans, uses })
    }
}

/// The state of the rows, as the variables are done one after another.
pub(super) struct RowProgress<'a> {
    problem: &'a SmallProblem,
    pub(super) is_done: Vec<bool>,
    /// For each row, the most room that its remaining variables can use.
    pub(super) later: Vec<i64>,
    /// The logarithm of the number of choices of a room for each row.
    pub(super) room_bits: f64,
}

impl<'a> RowProgress<'a> {
    pub(super) fn new(problem: &'a SmallProblem) -> Self {
        let later = problem.rows.iter().map(|row| row.most_use).collect();
        Self { problem, is_done: vec![false; problem.spans.len()], later, room_bits: 0.0 }
    }

    /// Marks a variable as done, or undoes one that was done.
    pub(super) fn toggle(&mut self, variable: usize) {
        self.is_done[variable] ^= true;
        let span = self.problem.spans[variable];
        run::charge(cost::row(15 * self.problem.uses[variable].len()));
        for &(index, x) in &self.problem.uses[variable] {
            let row = &self.problem.rows[index];
            self.room_bits -= row.bits(self.later[index]);
            self.later[index] += x.abs() * if self.is_done[variable] { -span } else { span };
            self.room_bits += row.bits(self.later[index]);
        }
    }
}
