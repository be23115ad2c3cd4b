//! A depth-first search for the irreducible points of a [`StandardForm`].
//!
//! The *radius* of a variable is its distance from its nearer bound. A point is a midpoint just if
//! some nonzero step within all the radii leaves every row's value as it is, or changes a slack by
//! no more than that slack.
//!
//! Invariant: the variables that have a value admit no such step, and `changes` holds what each
//! step within their radii adds to the rows. So a further variable with the column `a` may have the
//! radius `r` just if none of `a`, `2 a`, ..., `r a` is in `changes`. A node costs a few hash
//! lookups for each later variable and for each of its `changes`.

use hashbrown::HashTable;

use super::Terms;
use super::standard_form::{RowKind, StandardForm, Sum, Variable};
use crate::error::Result;
use crate::number::{Random, scramble};
use crate::run::{self, WorkCounter, cost};

/// The estimate is the mean over this many random paths (Knuth 1975). The largest is left out, as
/// one rare path can make the mean far too high.
const SAMPLED_PATHS: usize = 16;
/// If one node of such a path makes more sums than this, the numbers are too large for the method.
const MAX_SAMPLED_SUMS: i64 = 1 << 14;

fn hash(sum: &Sum) -> u64 {
    scramble(sum.iter().fold(0, |hash: u64, &x| hash.rotate_left(13) ^ x as u64))
}

/// A set of sums, from which the latest can be taken back.
#[derive(Default)]
struct SumStack {
    sums: Vec<Sum>,
    table: HashTable<usize>,
}

impl SumStack {
    fn has(&self, sum: &Sum) -> bool {
        self.table.find(hash(sum), |&index| self.sums[index] == *sum).is_some()
    }

    fn insert(&mut self, sum: Sum) {
        if !self.has(&sum) {
            self.table.insert_unique(hash(&sum), self.sums.len(), |&index| hash(&self.sums[index]));
            self.sums.push(sum);
        }
    }

    fn truncate(&mut self, length: usize) {
        for (index, sum) in (length..).zip(self.sums.drain(length..)) {
            if let Ok(entry) = self.table.find_entry(hash(&sum), |&other| other == index) {
                entry.remove();
            }
        }
    }
}

/// What the rows allow of one value of a variable.
enum Feasibility {
    Feasible,
    TooSmall,
    TooLarge,
}

pub(super) struct Search<'a> {
    form: &'a StandardForm,
    /// For each variable, the least and the most that it and the later ones can add to each row.
    reach: Vec<Vec<[i64; 2]>>,
    /// The partial point, and the rows' values at it.
    terms: Terms,
    values: Sum,
    changes: SumStack,
}

/// All the irreducible points.
pub(super) fn irreducible_points(form: &StandardForm) -> Result<Vec<Terms>> {
    let root = Search::new(form)?;
    let branches = root.branches()?;
    let meter = run::Meter::default();
    let work = branches.len() * cost::BRIEF as usize;
    let mut parts = run::map(branches.len(), work, |branch| {
        let mut found = Vec::new();
        Search::new(form)?.visit(branches[branch], &mut |point| {
            found.push(point.clone());
            meter.add(2 * size_of_val(&point[..]))
        })?;
        Ok(found)
    })?;
    parts.push(Vec::from_iter(root.is_irreducible_point().then(Terms::new)));
    Ok(run::concatenate(parts))
}

impl<'a> Search<'a> {
    pub(super) fn new(form: &'a StandardForm) -> Result<Self> {
        let mut reach = vec![vec![[0_i64; 2]; form.rows.len()]; form.variables.len() + 1];
        for (index, Variable { column, cap, .. }) in form.variables.iter().enumerate().rev() {
            reach[index] = reach[index + 1].clone();
            for (range, &entry) in reach[index].iter_mut().zip(column) {
                let end = &mut range[usize::from(entry > 0)];
                *end = end.saturating_add(cap.saturating_mul(entry.into()));
            }
        }
        run::spend(reach.len() * cost::row(8 * form.rows.len()))?;
        let mut changes = SumStack::default();
        changes.insert(Sum::default());
        let values = form.plus(form.constants, 0, &Sum::default())?;
        Ok(Self { form, reach, terms: Terms::new(), values, changes })
    }

    /// The first variable that may still get a value.
    fn next_variable(&self) -> usize {
        self.terms.last().map_or(0, |&(variable, _)| variable + 1)
    }

    /// Whether some step within the radii changes only slacks, and each by at most the least value
    /// that it can end with. The variables from `first` on may still be raised.
    fn is_step_within_slacks(&self, first: usize) -> bool {
        let mut room = [0; size_of::<Sum>() / size_of::<i32>()];
        for (row, _) in self.form.rows.iter().enumerate().filter(|x| *x.1 == RowKind::Inequality) {
            room[row] = self.reach[first][row][0].saturating_add(self.values[row].into()).max(0);
        }
        if room.iter().all(|&x| x == 0) {
            return false;
        }
        run::charge(cost::scan(self.changes.sums.len()));
        let fits =
            |change: &Sum| change.iter().zip(room).all(|(&x, room)| i64::from(x).abs() <= room);
        self.changes.sums[1..].iter().any(fits)
    }

    /// Whether the point is feasible and irreducible with all the later variables at zero.
    fn is_irreducible_point(&self) -> bool {
        let holds = |(&kind, &value)| value == 0 || kind == RowKind::Inequality && value > 0;
        self.form.rows.iter().zip(&self.values).all(holds)
            && !self.is_step_within_slacks(self.form.variables.len())
    }

    /// Whether the later variables can satisfy the rows, once `variable` has brought them to
    /// `values`.
    fn feasibility(&self, variable: usize, values: &Sum) -> Feasibility {
        let mut feasibility = Feasibility::Feasible;
        for (row, &kind) in self.form.rows.iter().enumerate() {
            let [least, most] =
                self.reach[variable + 1][row].map(|x| x.saturating_add(values[row].into()));
            let needed_sign = match kind {
                RowKind::Equation | RowKind::Inequality if most < 0 => 1,
                RowKind::Equation if least > 0 => -1,
                _ => continue,
            };
            if self.form.variables[variable].column[row].signum() != needed_sign {
                return Feasibility::TooLarge;
            }
            feasibility = Feasibility::TooSmall;
        }
        feasibility
    }

    /// Each later variable with each positive value that keeps the invariant, and may lead to a
    /// point.
    fn branches(&self) -> Result<Terms> {
        let Self { form, values, changes, .. } = self;
        let first = self.next_variable();
        let mut branches = Terms::new();
        // The rest of any point cancels the values. So if some step has the same sum, and the rest
        // can be doubled, the difference of the two makes a midpoint.
        let can_be_doubled = form.variables.get(first).is_none_or(|next| next.upper.is_none());
        if can_be_doubled && changes.has(values) || self.is_step_within_slacks(first) {
            return Ok(branches);
        }
        for (variable, Variable { column, upper, cap, .. }) in
            (first..).zip(&form.variables[first..])
        {
            let mut value = 1;
            while value <= *cap {
                run::spend(2 * cost::SUM_LOOKUP)?;
                let is_radius = upper.is_none_or(|upper| value <= upper - value);
                if is_radius && changes.has(&form.plus(Sum::default(), value, column)?) {
                    // Only the values with a smaller radius are left, which are near the upper
                    // bound.
                    let Some(upper) = upper else { break };
                    value = upper - (value - 1);
                    continue;
                }
                match self.feasibility(variable, &form.plus(*values, value, column)?) {
                    Feasibility::Feasible => branches.push((variable, value)),
                    Feasibility::TooSmall => {}
                    Feasibility::TooLarge => break,
                }
                value += 1;
            }
            run::ensure_fits(size_of_val(&branches[..]))?;
        }
        Ok(branches)
    }

    /// Gives a variable its value.
    fn descend(&mut self, (variable, value): (usize, i64)) -> Result<()> {
        let Self { form, changes, .. } = self;
        let Variable { column, upper, .. } = &form.variables[variable];
        let radius = upper.map_or(value, |upper| value.min(upper - value));
        let before = changes.sums.len();
        for step in (1..=radius).flat_map(|step| [step, -step]) {
            run::spend(before * cost::SUM_LOOKUP)?;
            run::ensure_fits(2 * size_of_val(&changes.sums[..]))?;
            for index in 0..before {
                changes.insert(form.plus(changes.sums[index], step, column)?);
            }
        }
        self.values = form.plus(self.values, value, column)?;
        self.terms.push((variable, value));
        Ok(())
    }

    /// Calls `found` with each irreducible point in one branch.
    fn visit(
        &mut self,
        branch: (usize, i64),
        found: &mut impl FnMut(&Terms) -> Result<()>,
    ) -> Result<()> {
        let (values, changes) = (self.values, self.changes.sums.len());
        self.descend(branch)?;
        if self.is_irreducible_point() {
            found(&self.terms)?;
        }
        for next in self.branches()? {
            self.visit(next, found)?;
        }
        self.terms.pop();
        self.values = values;
        self.changes.truncate(changes);
        Ok(())
    }

    /// An estimate of the work of the whole search, and of testing each point that it finds. The
    /// result is `None` if the numbers are too large.
    pub(super) fn estimate(form: &'a StandardForm) -> Result<Option<f64>> {
        let mut random = Random::default();
        let (mut total, mut largest) = (0.0, 0.0_f64);
        let at_root = Self::new(form)?.branches()?;
        for _ in 0..SAMPLED_PATHS {
            let mut search = Self::new(form)?;
            let mut branches = at_root.clone();
            let (mut nodes, mut path) = (1.0, 0.0);
            while !branches.is_empty() {
                let work = WorkCounter::start();
                nodes *= branches.len() as f64;
                let (variable, value) = branches[random.index(branches.len())];
                if value.saturating_mul(search.changes.sums.len() as i64) > MAX_SAMPLED_SUMS {
                    return Ok(None);
                }
                search.descend((variable, value))?;
                branches = search.branches()?;
                let width = search.terms.len() + 1;
                let test =
                    if search.is_irreducible_point() { cost::program(width, width) } else { 0 };
                path += nodes * (work.spent() + test) as f64;
            }
            total += path;
            largest = largest.max(path);
        }
        Ok(Some((total - largest) / (SAMPLED_PATHS - 1) as f64))
    }
}
