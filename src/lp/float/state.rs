//! A basis in floats with its values and reduced costs, and the pivot that both methods share.

use std::sync::Arc;

use super::scaled::ScaledRows;
use crate::error::Result;
use crate::lattice::SparseRow;
use crate::lp::lists::Lists;
use crate::lp::lu::{FloatField, Lu};
use crate::lp::{Bound, Bounds, Constraint, Role, Side};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// Rows and costs are scaled to about 1. Then a bound counts as met within this.
pub(super) const FEASIBLE: f64 = 1e-8;
/// A reduced cost counts as having the right sign within this.
pub(super) const DUAL_FEASIBLE: f64 = 1e-12;
/// An entry under this is too small to pivot on.
pub(super) const NEGLIGIBLE: f64 = 1e-9;
/// Costs are perturbed by about this much, so that ties cannot make the method cycle.
const PERTURBATION: f64 = 1e-10;
/// A column with a bound on one side only has its cost raised towards the other by this much. Its true reduced
/// cost then has the right sign in spite of rounding errors, as a [safe bound](crate::lp::SafeBound) needs.
const LEAN: f64 = 1e-8;
/// A pivot is computed twice. If the two differ by more than this part, the factors have lost too many digits.
const PIVOT_ERROR: f64 = 1e-6;
/// No weight falls under this, or errors would make a row look far shorter than any can be.
const LEAST_WEIGHT: f64 = 1e-4;
/// The factors are made afresh after this many updates, which bounds the errors that pile up.
const MOST_UPDATES: usize = 64;
/// That also happens once the updates have this many times the factors' entries, as it then pays for itself.
const UPDATE_GROWTH: usize = 3;
/// Making factors takes as long as passing over this many entries, however small the basis.
const FACTORING_OVERHEAD: usize = 30;

/// How a solve ended.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Optimal,
    /// The value fell under the cutoff.
    Low,
    /// This basic variable cannot be brought to its bound on this side.
    Infeasible {
        variable: usize,
        side: Side,
    },
    /// The objective seems to have no bound, or the method did not end.
    Unsolved,
}

/// All that a pivot changes, apart from the factors.
#[derive(Clone)]
pub(super) struct Iterate {
    /// The variable at each place of the basis, its value, and its weight for dual steepest edge.
    pub(super) basic: Vec<usize>,
    pub(super) basic_values: Vec<f64>,
    pub(super) weights: Vec<f64>,
    pub(super) roles: Vec<Role>,
    /// The values of the variables that are not basic, and zero for those that are.
    pub(super) values: Vec<f64>,
    /// The costs that steer, and what a unit of each variable gains by those. A basic one gains nothing.
    pub(super) costs: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct FloatSimplex {
    pub(super) matrix: Arc<ScaledRows>,
    pub(super) ranges: Vec<[f64; 2]>,
    /// The objective over `2^exponent`: its costs, those perturbed, and its constant.
    pub(super) true_costs: Vec<f64>,
    perturbed_costs: Vec<f64>,
    pub(super) exponent: isize,
    pub(super) constant: Int,
    pub(super) at: Iterate,
    factors: Lu<FloatField>,
    /// Whether the factors, the values and the reduced costs must be made afresh.
    is_stale: bool,
    /// Whether the factors must stay, for [`Self::restore`].
    is_saved: bool,
    /// A row of the basis's inverse, and what a unit of each variable takes off that row's basic one.
    pub(super) inverse_row: Vec<f64>,
    pub(super) pivot_row: Vec<f64>,
    /// What a unit of the entering variable takes off each basic one.
    pub(super) pivot_column: Vec<f64>,
    spare: Vec<f64>,
}

impl FloatSimplex {
    /// With no objective, and every row basic.
    pub(crate) fn new(rows: &[Constraint], columns: usize) -> Self {
        let zeros = vec![0.0; columns];
        let at = Iterate {
            basic: Vec::new(),
            basic_values: Vec::new(),
            weights: Vec::new(),
            roles: vec![Role::Free; columns],
            values: zeros.clone(),
            costs: zeros.clone(),
            reduced_costs: zeros.clone(),
        };
        let mut simplex = Self {
            matrix: Arc::new(ScaledRows::new(rows, columns)),
            ranges: vec![[0.0; 2]; columns],
            true_costs: zeros.clone(),
            perturbed_costs: zeros,
            exponent: 0,
            constant: Int::ZERO,
            at,
            factors: Lu::new(FloatField),
            is_stale: true,
            is_saved: false,
            inverse_row: Vec::new(),
            pivot_row: Vec::new(),
            pivot_column: Vec::new(),
            spare: Vec::new(),
        };
        simplex.make_new_rows_basic();
        simplex
    }

    /// Takes in those of the rows that it does not have yet.
    pub(crate) fn extend(&mut self, rows: &[Constraint]) {
        if rows.len() > self.rows() {
            self.matrix = Arc::new(self.matrix.with(&rows[self.rows()..]));
            self.make_new_rows_basic();
        }
    }

    fn make_new_rows_basic(&mut self) {
        run::charge(cost::scan(10 * self.matrix.rows.entries() + 10 * self.columns()));
        let variables = self.columns() + self.matrix.rows.len();
        self.ranges.extend(&self.matrix.ranges[self.at.basic.len()..]);
        let at = &mut self.at;
        at.basic.extend(at.roles.len()..variables);
        at.basic_values.resize(at.basic.len(), 0.0);
        at.weights.resize(at.basic.len(), 1.0);
        at.roles.resize(variables, Role::Basic);
        for list in [&mut at.values, &mut at.costs, &mut at.reduced_costs, &mut self.pivot_row] {
            list.resize(variables, 0.0);
        }
        self.is_stale = true;
    }

    /// Starts from a basis in which the variables have these `roles`, with one basic for each row.
    pub(crate) fn set_basis(&mut self, roles: Vec<Role>) {
        self.at.basic =
            (0..roles.len()).filter(|&variable| roles[variable] == Role::Basic).collect();
        self.at.basic.iter().for_each(|&variable| self.at.values[variable] = 0.0);
        self.at.roles = roles;
        self.is_stale = true;
    }

    /// Lets an inequality, as it is scaled, be broken by so much.
    pub(crate) fn loosen(&mut self, row: usize, amount: f64) {
        let variable = self.columns() + row;
        self.ranges[variable][0] = self.matrix.ranges[row][0] - amount;
    }

    #[inline]
    pub(super) fn columns(&self) -> usize {
        self.matrix.units.len()
    }

    #[inline]
    pub(super) fn rows(&self) -> usize {
        self.at.basic.len()
    }

    #[inline]
    pub(super) fn variables(&self) -> usize {
        self.at.roles.len()
    }

    /// Makes an affine `objective` the one to maximise, in parts of this box.
    pub(crate) fn set_objective(&mut self, objective: &[Int], bounds: &Bounds<i64>) {
        self.exponent = self.matrix.exponent_of(vector::terms(objective));
        self.constant = objective[self.columns()].clone();
        for (column, interval) in bounds.iter().enumerate() {
            let cost = self.matrix.scaled(column, &objective[column], self.exponent);
            let size = match Side::BOTH.map(|side| interval.end(side).is_some()) {
                [true, true] => -PERTURBATION,
                [true, false] => LEAN,
                [false, true] => -LEAN,
                [false, false] => 0.0,
            };
            self.true_costs[column] = cost;
            self.perturbed_costs[column] =
                cost + size * (1.0 + scramble(column as u64) as f64 / u64::MAX as f64);
        }
        self.unshift_costs();
    }

    /// Steers so as to make a form small, with no perturbation.
    pub(super) fn set_costs_against(&mut self, form: &SparseRow) {
        let exponent = self.matrix.exponent_of(form.terms());
        self.at.costs.fill(0.0);
        form.terms().for_each(|(column, x)| {
            self.at.costs[column] = -self.matrix.scaled(column, x, exponent)
        });
        self.compute_reduced_costs();
    }

    pub(super) fn unshift_costs(&mut self) {
        self.at.costs.fill(0.0);
        self.at.costs[..self.perturbed_costs.len()].copy_from_slice(&self.perturbed_costs);
        if !self.is_stale {
            self.compute_reduced_costs();
        }
    }

    pub(super) fn set_bounds(&mut self, bounds: &Bounds<i64>) {
        let float =
            |end: i64| end as f64 * if end.finite().is_some() { 1.0 } else { f64::INFINITY };
        for ((range, interval), unit) in
            self.ranges.iter_mut().zip(bounds.iter()).zip(&self.matrix.units)
        {
            *range = [float(interval.lower) / unit, float(interval.upper) / unit];
        }
    }

    /// `vector += factor *` a variable's column. Rows say that their variable, less their terms, is zero.
    #[inline]
    fn add_column(&self, vector: &mut [f64], variable: usize, factor: f64) {
        match variable.checked_sub(self.columns()) {
            Some(row) => vector[row] += factor,
            None => {
                let entries = self.matrix.columns.get(variable);
                entries.iter().for_each(|&(row, x)| vector[row as usize] -= factor * x);
            }
        }
    }

    /// Makes the factors, the basic values and the reduced costs afresh.
    pub(super) fn refresh(&mut self) -> Result<()> {
        let first_row = self.columns();
        let mut basis = Lists::default();
        for &variable in &self.at.basic {
            match variable.checked_sub(first_row) {
                Some(row) => basis.push([(row as u32, 1.0)]),
                None => {
                    basis.push(self.matrix.columns.get(variable).iter().map(|&(row, x)| (row, -x)))
                }
            }
        }
        for (place, row) in self.factors.factor(&basis) {
            let dependent = std::mem::replace(&mut self.at.basic[place], first_row + row);
            self.rest(dependent, Side::Lower);
            self.at.roles[first_row + row] = Role::Basic;
            self.at.values[first_row + row] = 0.0;
            self.at.weights[place] = 1.0;
        }
        run::ensure_fits(self.factors.entries() * size_of::<(u32, f64)>())?;
        self.is_stale = false;
        self.at.basic_values.fill(0.0);
        let all: Vec<_> =
            self.at.values.iter().copied().enumerate().filter(|(_, x)| *x != 0.0).collect();
        self.follow(&all);
        self.compute_reduced_costs();
        Ok(())
    }

    /// Makes a variable nonbasic, at its bound on this side, or else at the other one.
    #[inline]
    pub(super) fn rest(&mut self, variable: usize, side: Side) {
        let [lower, upper] = self.ranges[variable];
        (self.at.roles[variable], self.at.values[variable]) = match side {
            Side::Upper if upper.is_finite() => (Role::At(Side::Upper), upper),
            _ if lower.is_finite() => (Role::At(Side::Lower), lower),
            _ if upper.is_finite() => (Role::At(Side::Upper), upper),
            _ => (Role::Free, 0.0),
        };
    }

    /// Moves the basic variables as these steps of the others require.
    pub(super) fn follow(&mut self, steps: &[(usize, f64)]) {
        if steps.is_empty() {
            return;
        }
        let mut change = zeroed(std::mem::take(&mut self.spare), self.rows());
        steps.iter().for_each(|&(variable, step)| self.add_column(&mut change, variable, step));
        self.factors.solve(&mut change);
        self.at.basic_values.iter_mut().zip(&change).for_each(|(x, step)| *x -= step);
        self.spare = change;
    }

    /// Sets the pivot row to the combination of the rows that has the weights of the inverse row.
    fn combine_rows(&mut self) {
        let (of_columns, of_rows) = self.pivot_row.split_at_mut(self.matrix.units.len());
        of_columns.fill(0.0);
        of_rows.copy_from_slice(&self.inverse_row);
        let mut entries = 0;
        for (&weight, row) in self.inverse_row.iter().zip(self.matrix.rows.iter()) {
            if weight != 0.0 {
                row.iter().for_each(|&(column, x)| of_columns[column as usize] -= weight * x);
                entries += row.len();
            }
        }
        run::charge(entries);
    }

    fn compute_reduced_costs(&mut self) {
        self.inverse_row.clear();
        self.inverse_row.extend(self.at.basic.iter().map(|&variable| self.at.costs[variable]));
        self.factors.solve_transposed(&mut self.inverse_row);
        self.combine_rows();
        let at = &mut self.at;
        for ((reduced, cost), price) in
            at.reduced_costs.iter_mut().zip(&at.costs).zip(&self.pivot_row)
        {
            *reduced = cost - price;
        }
        at.basic.iter().for_each(|&variable| at.reduced_costs[variable] = 0.0);
    }

    pub(super) fn compute_pivot_row(&mut self, place: usize) {
        self.inverse_row = zeroed(std::mem::take(&mut self.inverse_row), self.rows());
        self.inverse_row[place] = 1.0;
        self.factors.solve_transposed(&mut self.inverse_row);
        self.combine_rows();
    }

    pub(super) fn compute_pivot_column(&mut self, variable: usize) {
        let mut column = zeroed(std::mem::take(&mut self.pivot_column), self.rows());
        self.add_column(&mut column, variable, 1.0);
        self.factors.solve(&mut column);
        self.pivot_column = column;
    }

    /// Puts each nonbasic variable at the bound that its reduced cost favours. If it has none there, its cost
    /// is shifted instead. Says whether any was, by more than rounding errors.
    pub(super) fn place_nonbasic(&mut self) -> Result<bool> {
        if self.is_stale {
            self.refresh()?;
        }
        run::spend(cost::scan(2 * self.variables()))?;
        let mut steps = Vec::new();
        let mut is_shifted = false;
        for variable in 0..self.variables() {
            let gain = self.at.reduced_costs[variable];
            let side = match self.at.roles[variable] {
                Role::Basic => continue,
                _ if gain > DUAL_FEASIBLE => Side::Upper,
                Role::At(side) if gain >= -DUAL_FEASIBLE => side,
                _ => Side::Lower,
            };
            let before = self.at.values[variable];
            self.rest(variable, side);
            if self.at.values[variable] != before {
                steps.push((variable, self.at.values[variable] - before));
            }
            if self.at.roles[variable] != Role::At(side) && gain.abs() > DUAL_FEASIBLE {
                // Its new reduced cost is the mirror image of the old, as many zeros would stall the method.
                let wanted = if self.at.roles[variable] == Role::Free { 0.0 } else { -gain };
                self.at.costs[variable] += wanted - gain;
                self.at.reduced_costs[variable] = wanted;
                is_shifted |= gain.abs() > PERTURBATION;
            }
        }
        self.follow(&steps);
        Ok(is_shifted)
    }

    /// Whether the pivot row and the pivot column agree on their common entry, as they do with good factors.
    pub(super) fn is_accurate(&self, place: usize, entering: usize) -> bool {
        let entry = self.pivot_column[place];
        (entry - self.pivot_row[entering]).abs() <= PIVOT_ERROR * entry.abs()
    }

    /// Whether making the factors afresh is allowed, and could change them.
    pub(super) fn can_refresh(&self) -> bool {
        !self.is_saved && self.factors.update_count() > 0
    }

    /// Exchanges the basic variable at `place`, which goes to its bound on this side, for the `entering` one.
    /// Their pivot row and column have been computed.
    pub(super) fn pivot(&mut self, place: usize, side: Side, entering: usize) -> Result<()> {
        let solve = self.factors.entries() + self.factors.update_entries();
        run::spend(cost::float_pivot(self.variables(), solve))?;
        self.update_weights(place);
        let leaving = self.at.basic[place];
        self.rest(leaving, side);
        let entry = self.pivot_column[place];
        let at = &mut self.at;

        let step = (at.basic_values[place] - at.values[leaving]) / entry;
        at.basic_values.iter_mut().zip(&self.pivot_column).for_each(|(x, rate)| *x -= step * rate);
        at.basic_values[place] = std::mem::take(&mut at.values[entering]) + step;

        let dual_step = at.reduced_costs[entering] / self.pivot_row[entering];
        at.reduced_costs
            .iter_mut()
            .zip(&self.pivot_row)
            .for_each(|(x, rate)| *x -= dual_step * rate);
        at.reduced_costs[leaving] = -dual_step;

        at.basic[place] = entering;
        at.roles[entering] = Role::Basic;
        at.basic.iter().for_each(|&variable| at.reduced_costs[variable] = 0.0);
        self.factors.update(place, &self.pivot_column);
        let has_grown = self.factors.update_entries()
            > UPDATE_GROWTH * (self.factors.entries() + FACTORING_OVERHEAD);
        if self.can_refresh() && (has_grown || self.factors.update_count() >= MOST_UPDATES) {
            self.refresh()?;
        }
        Ok(())
    }

    /// Each weight is the squared length of its row of the inverse (Forrest and Goldfarb 1992).
    fn update_weights(&mut self, place: usize) {
        let entry = self.pivot_column[place];
        let own: f64 = self.inverse_row.iter().map(|x| x * x).sum();
        self.spare.clone_from(&self.inverse_row);
        self.factors.solve(&mut self.spare);
        for ((weight, rate), product) in
            self.at.weights.iter_mut().zip(&self.pivot_column).zip(&self.spare)
        {
            let ratio = rate / entry;
            *weight = (*weight + ratio * (ratio * own - 2.0 * product)).max(LEAST_WEIGHT);
        }
        self.at.weights[place] = own / (entry * entry);
    }

    pub(super) fn save(&mut self) -> (Iterate, usize) {
        run::charge(cost::scan(self.variables()));
        self.is_saved = true;
        (self.at.clone(), self.factors.update_count())
    }

    pub(super) fn restore(&mut self, (iterate, updates): (Iterate, usize)) {
        self.at = iterate;
        self.factors.forget_updates_from(updates);
        self.is_saved = false;
    }
}

fn zeroed(mut vector: Vec<f64>, length: usize) -> Vec<f64> {
    vector.clear();
    vector.resize(length, 0.0);
    vector
}
