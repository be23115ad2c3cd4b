//! The dual simplex method in floats, with bounds on the variables. It only ever makes suggestions.
//!
//! The variables are the program's, and then each row's slack. The dense tableau gives each basic one as
//! a combination of the others, which sit at the bound that their cost favours. So every basis is dual
//! feasible, and any node starts from the last one's. The leaving row is chosen by steepest edge, and the
//! ratio test flips bounds as it goes (Maros 2003). A pivot takes O(n) for each row that it changes.

use super::{Bound, Bounds, Constraint, Side};
use crate::error::Result;
use crate::number::{Int, scramble};
use crate::run;

/// Rows and costs are scaled to about 1. Then a bound counts as met within this.
const FEASIBLE: f64 = 1e-8;
/// An entry under this is too small to pivot on.
const NEGLIGIBLE: f64 = 1e-10;
/// Rounding errors of this size are cleared, which keeps the tableau sparse.
const NOISE: f64 = 1e-14;
/// Costs are perturbed by about this much, so that ties cannot make the method cycle.
const PERTURBATION: f64 = 1e-10;
/// Where a variable sits that its cost drives to no bound. Its errors are then still under `FEASIBLE`.
const FAR: f64 = 1e7;
/// Pivots after which the tableau is made afresh from the rows, at the price of some dozens.
const STALE: usize = 1_000;
/// Pivots for each variable after which a solve is given up.
const PIVOTS_PER_VARIABLE: usize = 10;

/// How a solve ended.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Optimal,
    /// The objective fell under the cutoff.
    Low,
    /// The basic variable of this row cannot be moved far enough in this direction.
    Infeasible(usize, f64),
    Stuck,
}

/// `row += factor * other`.
#[inline(always)]
fn add_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(x, y)| *x += factor * y);
}

/// The scalar product, in independent lanes.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<8>();
    let (b, b_rest) = b.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (x, y) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += x[lane] * y[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}

pub(crate) struct DualSimplex {
    columns: usize,
    /// The costs, the perturbed costs and the rows' normals, in the program's variables.
    given: Vec<f64>,
    /// The same in the variables that are not basic.
    tableau: Vec<f64>,
    /// What each row was divided by, and what the costs were.
    scales: Vec<f64>,
    cost_scale: f64,
    constant: f64,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// The values of those two.
    basic_values: Vec<f64>,
    values: Vec<f64>,
    /// The bounds of every variable.
    bounds: Vec<[f64; 2]>,
    age: usize,
    /// The ratio test's candidates: each one's ratio, the size of its entry, and its column.
    candidates: Vec<(f64, f64, usize)>,
}

/// The tableau's row of the true costs.
const COSTS: usize = 0;
/// Its row of the perturbed costs, which choose the pivots.
const STEERING: usize = 1;
/// The rows of the basic variables come after those two.
const HEAD: usize = 2;

impl DualSimplex {
    pub(crate) fn new(columns: usize) -> Self {
        Self {
            columns,
            given: vec![0.0; HEAD * columns],
            tableau: vec![0.0; HEAD * columns],
            scales: Vec::new(),
            cost_scale: 1.0,
            constant: 0.0,
            basic: Vec::new(),
            nonbasic: (0..columns).collect(),
            basic_values: Vec::new(),
            values: vec![0.0; columns],
            bounds: vec![[0.0; 2]; columns],
            age: 0,
            candidates: Vec::new(),
        }
    }

    #[inline(always)]
    fn row(&self, index: usize) -> &[f64] {
        &self.tableau[index * self.columns..][..self.columns]
    }

    /// A linear form of the program's variables, in those that are not basic.
    fn express(&self, form: &[f64]) -> Vec<f64> {
        let factor = |variable: usize| form.get(variable).copied().unwrap_or(0.0);
        let mut row: Vec<_> = self.nonbasic.iter().map(|&variable| factor(variable)).collect();
        for (index, &variable) in self.basic.iter().enumerate() {
            if factor(variable) != 0.0 {
                add_multiple(&mut row, factor(variable), self.row(HEAD + index));
            }
        }
        row
    }

    /// An affine form's normal, divided by its largest entry; that entry; and the constant.
    fn scaled(&self, form: &[Int]) -> (Vec<f64>, f64, f64) {
        let mut normal: Vec<_> = form.iter().map(|x| x.approximate(0)).collect();
        let constant = normal.pop().unwrap_or(0.0);
        let scale = normal.iter().fold(1.0, |most: f64, x| most.max(x.abs()));
        normal.iter_mut().for_each(|x| *x /= scale);
        (normal, scale, constant)
    }

    /// Takes in those of the rows that it does not have yet.
    pub(crate) fn extend(&mut self, rows: &[Constraint]) -> Result<()> {
        run::ensure_fits(rows.len().saturating_mul(2 * self.columns * size_of::<f64>()))?;
        for row in &rows[self.basic.len()..] {
            run::checkpoint()?;
            let (normal, scale, constant) = self.scaled(&row.form.dense(self.columns + 1));
            self.tableau.extend(self.express(&normal));
            self.given.extend(normal);
            self.basic.push(self.bounds.len());
            self.basic_values.push(0.0);
            let low = -constant / scale;
            self.bounds.push([low, if row.is_equation { low } else { f64::INFINITY }]);
            self.scales.push(scale);
        }
        Ok(())
    }

    /// Makes `objective` the one to maximise. The perturbation leans towards the closed sides of a box.
    pub(crate) fn set_objective(&mut self, objective: &[Int], bounds: &Bounds<i64>) {
        let columns = self.columns;
        let costs;
        (costs, self.cost_scale, self.constant) = self.scaled(objective);
        let perturbed =
            costs.iter().zip(bounds.iter()).zip(1..).map(|((cost, interval), index)| {
                let size = PERTURBATION * (1.0 + scramble(index) as f64 / u64::MAX as f64);
                match Side::BOTH.map(|side| interval.end(side).is_some()) {
                    [true, _] => cost - size,
                    [false, true] => cost + size,
                    [false, false] => *cost,
                }
            });
        let perturbed = perturbed.collect();
        for (index, form) in [(COSTS, costs), (STEERING, perturbed)] {
            let row = self.express(&form);
            self.tableau[index * columns..][..columns].copy_from_slice(&row);
            self.given[index * columns..][..columns].copy_from_slice(&form);
        }
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize) {
        let (before, rest) = self.tableau.split_at_mut((HEAD + row) * self.columns);
        let (solved, after) = rest.split_at_mut(self.columns);
        let inverse = 1.0 / std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|x| *x = if x.abs() < NOISE { 0.0 } else { *x * -inverse });
        for other in
            before.chunks_exact_mut(self.columns).chain(after.chunks_exact_mut(self.columns))
        {
            let factor = std::mem::take(&mut other[column]);
            if factor.abs() >= NOISE {
                add_multiple(other, factor, solved);
            }
        }
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        std::mem::swap(&mut self.basic_values[row], &mut self.values[column]);
        self.age += 1;
    }

    /// Makes the tableau of the same basis afresh, or as much of it as is not singular.
    fn refresh(&mut self) -> Result<()> {
        let mut is_basic = vec![false; self.bounds.len()];
        self.basic.iter().for_each(|&variable| is_basic[variable] = true);
        self.values = self.point();
        self.tableau.copy_from_slice(&self.given);
        self.nonbasic = (0..self.columns).collect();
        self.basic = (self.columns..self.bounds.len()).collect();
        for column in (0..self.columns).filter(|&column| is_basic[column]) {
            run::spend(self.tableau.len() / 8)?;
            let size = |row: usize| self.row(HEAD + row)[column].abs();
            let leaving = (0..self.basic.len()).filter(|&row| !is_basic[self.basic[row]]);
            let largest = leaving.max_by(|&a, &b| size(a).total_cmp(&size(b)));
            if let Some(row) = largest.filter(|&row| size(row) > NEGLIGIBLE) {
                self.pivot(row, column);
            }
        }
        self.age = 0;
        Ok(())
    }

    /// Puts each variable that is not basic at the bound that its cost favours.
    #[inline(always)]
    fn place(&mut self) {
        for column in 0..self.columns {
            let [low, high] = self.bounds[self.nonbasic[column]];
            let here = self.values[column];
            let cost = self.row(STEERING)[column];
            let slight = if low.is_finite() && high.is_finite() { NOISE } else { FEASIBLE };
            self.values[column] = match cost {
                _ if cost > slight => {
                    if high.is_finite() {
                        high
                    } else {
                        low.max(0.0) + FAR
                    }
                }
                _ if cost < -slight => {
                    if low.is_finite() {
                        low
                    } else {
                        high.min(0.0) - FAR
                    }
                }
                _ if low.is_finite() && here < high => low,
                _ if high.is_finite() => high,
                _ => 0.0,
            };
        }
        for row in 0..self.basic.len() {
            self.basic_values[row] = dot(self.row(HEAD + row), &self.values);
        }
    }

    /// Moves a variable that is not basic, and the basic ones with it.
    #[inline(always)]
    fn shift(&mut self, column: usize, step: f64) {
        let entries = self.tableau[HEAD * self.columns..].chunks_exact(self.columns);
        self.basic_values.iter_mut().zip(entries).for_each(|(x, row)| *x += row[column] * step);
        self.values[column] += step;
    }

    /// The row that is farthest from its bounds, and the bound that it breaks.
    #[inline(always)]
    fn leaving(&self) -> Option<(usize, f64)> {
        let mut worst = None;
        let mut most = 0.0;
        for (row, (&variable, &value)) in self.basic.iter().zip(&self.basic_values).enumerate() {
            let [low, high] = self.bounds[variable];
            let bound = value.max(low).min(high);
            let square = (value - bound).powi(2);
            if square > most && (value - bound).abs() > FEASIBLE * (1.0 + bound.abs()).sqrt() {
                let entries = self.row(HEAD + row);
                let distance = square / (1.0 + dot(entries, entries));
                if distance > most {
                    (worst, most) = (Some((row, bound)), distance);
                }
            }
        }
        worst
    }

    /// The objective's loss for each unit by which `column` moves `row` in `direction`, if it can.
    #[inline(always)]
    fn ratio(&self, row: usize, direction: f64, column: usize) -> Option<(f64, f64, usize)> {
        let entry = direction * self.row(HEAD + row)[column];
        if entry.abs() < NEGLIGIBLE {
            return None;
        }
        let [low, high] = self.bounds[self.nonbasic[column]];
        let value = self.values[column];
        let can_move = if entry > 0.0 { value < high } else { value > low };
        can_move.then(|| ((-self.row(STEERING)[column] / entry).max(0.0), entry.abs(), column))
    }

    /// The column that brings `row` to `bound`, after the cheaper ones have gone to their other bound.
    #[inline(always)]
    fn entering(&mut self, row: usize, bound: f64) -> Option<usize> {
        let direction = (bound - self.basic_values[row]).signum();
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        candidates
            .extend((0..self.columns).filter_map(|column| self.ratio(row, direction, column)));
        let mut entering = None;
        while entering.is_none() && !candidates.is_empty() {
            // Of those that tie within the noise, the largest entry is the safest pivot (Harris 1973).
            let reach = candidates.iter().fold(f64::INFINITY, |least, &(ratio, size, _)| {
                least.min(ratio + 100.0 * NOISE / size)
            });
            let near = (0..candidates.len()).filter(|&index| candidates[index].0 <= reach);
            let best = near.max_by(|&a, &b| candidates[a].1.total_cmp(&candidates[b].1));
            let (_, size, column) = candidates.swap_remove(best.unwrap_or(0));
            let [low, high] = self.bounds[self.nonbasic[column]];
            if size * (high - low) < (bound - self.basic_values[row]).abs() - FEASIBLE {
                let other = if self.values[column] == low { high } else { low };
                self.shift(column, other - self.values[column]);
                self.values[column] = other;
            } else {
                entering = Some(column);
            }
        }
        self.candidates = candidates;
        entering
    }

    /// Optimises in a box, until the objective falls under `cutoff`.
    pub(crate) fn solve(&mut self, bounds: &Bounds<i64>, cutoff: f64) -> Result<Status> {
        if self.age > STALE {
            self.refresh()?;
        }
        let float =
            |end: i64| end as f64 * if end.finite().is_some() { 1.0 } else { f64::INFINITY };
        for (range, interval) in self.bounds.iter_mut().zip(bounds.iter()) {
            *range = [float(interval.lower), float(interval.upper)];
        }
        run::vectorised(
            #[inline(always)]
            || {
                self.place();
                for _ in 0..PIVOTS_PER_VARIABLE * self.bounds.len() {
                    run::spend(run::cost::float_pivot(self.basic.len(), self.columns))?;
                    let Some((row, bound)) = self.leaving() else {
                        return Ok(Status::Optimal);
                    };
                    if self.value() < cutoff {
                        return Ok(Status::Low);
                    }
                    let direction = (bound - self.basic_values[row]).signum();
                    let Some(column) = self.entering(row, bound) else {
                        return Ok(Status::Infeasible(row, direction));
                    };
                    self.shift(
                        column,
                        (bound - self.basic_values[row]) / self.row(HEAD + row)[column],
                    );
                    self.basic_values[row] = bound;
                    self.pivot(row, column);
                }
                self.age += STALE;
                Ok(Status::Stuck)
            },
        )
    }

    /// The objective at the current vertex.
    #[inline(always)]
    pub(crate) fn value(&self) -> f64 {
        dot(self.row(COSTS), &self.values) * self.cost_scale + self.constant
    }

    /// Whether the vertex only stands in for a direction in which the objective may have no bound.
    pub(crate) fn is_far(&self) -> bool {
        let is_inside = |(&variable, &value): (&usize, &f64)| {
            value != 0.0 && !self.bounds[variable].contains(&value)
        };
        self.nonbasic.iter().zip(&self.values).any(is_inside)
    }

    /// The program's variables at the current vertex.
    pub(crate) fn point(&self) -> Vec<f64> {
        let mut point = vec![0.0; self.columns];
        let all =
            self.basic.iter().zip(&self.basic_values).chain(self.nonbasic.iter().zip(&self.values));
        all.filter(|(variable, _)| **variable < self.columns)
            .for_each(|(&variable, &x)| point[variable] = x);
        point
    }

    /// Each basic variable of the program, with its row and its value.
    pub(crate) fn basic_variables(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let all = self.basic.iter().zip(&self.basic_values).enumerate();
        all.map(|(row, (&variable, &x))| (variable, row, x)).filter(|x| x.0 < self.columns)
    }

    /// What the first pivot would take off the objective, for each unit that `row` moves in `direction`.
    pub(crate) fn penalty(&self, row: usize, direction: f64) -> f64 {
        let ratios = (0..self.columns).filter_map(|column| self.ratio(row, direction, column));
        ratios.fold(f64::INFINITY, |least, (ratio, ..)| least.min(ratio)) * self.cost_scale
    }

    /// The weight of each row in a combination that bounds the objective, or that cannot be satisfied.
    pub(crate) fn multipliers(&self, status: Status) -> Vec<(usize, f64)> {
        let (entries, factor, own) = match status {
            Status::Infeasible(row, sign) => {
                (self.row(HEAD + row), -sign, Some((self.basic[row], sign)))
            }
            _ => (self.row(COSTS), -self.cost_scale, None),
        };
        let all = self.nonbasic.iter().zip(entries).map(|(&variable, x)| (variable, factor * x));
        let of_row = |(variable, weight): (usize, f64)| {
            let row = variable.checked_sub(self.columns)?;
            (weight != 0.0).then(|| (row, weight / self.scales[row]))
        };
        all.chain(own).filter_map(of_row).collect()
    }

    /// Each variable that is not basic, and the bound that it presses on.
    pub(crate) fn nonbasic(&self) -> impl Iterator<Item = (usize, Side)> {
        self.nonbasic.iter().enumerate().map(|(column, &variable)| {
            let [low, high] = self.bounds[variable];
            let is_upper =
                if low == high { self.row(COSTS)[column] > 0.0 } else { self.values[column] > low };
            (variable, if is_upper { Side::Upper } else { Side::Lower })
        })
    }
}
