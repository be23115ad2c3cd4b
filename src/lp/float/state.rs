//! A basis in floats with its values and reduced costs, and the pivot that the primal and the dual
//! method share.

use std::sync::Arc;

use super::scaled::ScaledRows;
use crate::error::Result;
use crate::linalg::{FloatField, Lu, SparseMatrix, SparseRow};
use crate::lp::{Bound, Bounds, Constraint, Side, VariableStatus};
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost};

/// A bound counts as satisfied within this tolerance. Rows and costs are scaled to about 1.
pub(super) const FEASIBLE: f64 = 1e-8;
/// A reduced cost counts as having the right sign within this tolerance.
pub(super) const DUAL_FEASIBLE: f64 = 1e-12;
/// An entry under this is too small to pivot on.
pub(super) const NEGLIGIBLE: f64 = 1e-9;
/// Costs are perturbed by about this much, so that ties cannot make the method cycle.
const PERTURBATION: f64 = 1e-10;
/// The cost of a column with only one bound is shifted by this much towards its unbounded side. Its
/// true reduced cost then has the right sign in spite of rounding errors, which a [safe
/// bound](crate::lp::SafeBound) needs.
const ONE_SIDED_SHIFT: f64 = 1e-8;
/// A pivot is computed twice, from its row and from its column. If the relative difference is above
/// this, the factors have lost too many digits.
const PIVOT_ERROR: f64 = 1e-6;
/// No steepest edge weight falls under this, or errors would make a row look far shorter than any
/// can be.
const MIN_WEIGHT: f64 = 1e-4;
/// The basis is factored again after this many updates, which bounds the errors that add up.
const MAX_UPDATES: usize = 64;
/// It is also factored again once the updates have this many times as many entries as the factors.
/// Factoring then pays for itself.
const UPDATE_GROWTH: usize = 3;
/// Factoring takes at least as long as a pass over this many entries, however small the basis is.
const FACTORING_OVERHEAD: usize = 30;

/// How a solve ended.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Optimal,
    /// The value fell under the cutoff.
    BelowCutoff,
    /// This basic variable cannot be brought to its bound on this side.
    Infeasible {
        variable: usize,
        side: Side,
    },
    /// The objective seems to be unbounded, or the method ran out of pivots.
    Unsolved,
}

/// All that a pivot changes, apart from the factors.
#[derive(Clone)]
pub(super) struct Iterate {
    /// The variable at each place of the basis, its value, and its weight for dual steepest edge.
    pub(super) basic: Vec<usize>,
    pub(super) basic_values: Vec<f64>,
    pub(super) weights: Vec<f64>,
    pub(super) statuses: Vec<VariableStatus>,
    /// The values of the nonbasic variables, and zero for the basic ones.
    pub(super) values: Vec<f64>,
    /// The costs in use, which may be perturbed or shifted, and their reduced costs.
    pub(super) costs: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct FloatSimplex {
    pub(super) matrix: Arc<ScaledRows>,
    pub(super) ranges: Vec<[f64; 2]>,
    /// The objective divided by `2^exponent`: its costs, the same costs perturbed, and its
    /// constant.
    pub(super) true_costs: Vec<f64>,
    perturbed_costs: Vec<f64>,
    pub(super) exponent: isize,
    pub(super) constant: Int,
    pub(super) at: Iterate,
    factors: Lu<FloatField>,
    /// Whether the factors, the values and the reduced costs must be computed again.
    is_stale: bool,
    /// Whether the factors must be kept for [`Self::restore`].
    is_saved: bool,
    /// The leaving variable's row of the inverse of the basis, and its row of the tableau.
    pub(super) inverse_row: Vec<f64>,
    pub(super) pivot_row: Vec<f64>,
    /// The entering variable's column of the tableau.
    pub(super) pivot_column: Vec<f64>,
    spare: Vec<f64>,
}

impl FloatSimplex {
    /// A program with no objective, in which every row is basic.
    pub(crate) fn new(rows: &[Constraint], columns: usize) -> Self {
        let zeros = vec![0.0; columns];
        let at = Iterate {
            basic: Vec::new(),
            basic_values: Vec::new(),
            weights: Vec::new(),
            statuses: vec![VariableStatus::Free; columns],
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

    /// Adds those of the `rows` that come after the ones it has.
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
        at.basic.extend(at.statuses.len()..variables);
        at.basic_values.resize(at.basic.len(), 0.0);
        at.weights.resize(at.basic.len(), 1.0);
        at.statuses.resize(variables, VariableStatus::Basic);
        for list in [&mut at.values, &mut at.costs, &mut at.reduced_costs, &mut self.pivot_row] {
            list.resize(variables, 0.0);
        }
        self.is_stale = true;
    }

    /// Starts from the basis with these `statuses`, which must have as many basic variables as
    /// there are rows.
    pub(crate) fn set_basis(&mut self, statuses: Vec<VariableStatus>) {
        self.at.basic = (0..statuses.len())
            .filter(|&variable| statuses[variable] == VariableStatus::Basic)
            .collect();
        self.at.basic.iter().for_each(|&variable| self.at.values[variable] = 0.0);
        self.at.statuses = statuses;
        self.is_stale = true;
    }

    /// Relaxes a scaled inequality by this `amount`.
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
        self.at.statuses.len()
    }

    /// Sets the affine `objective` to maximise. Later solves must be within these `bounds`.
    pub(crate) fn set_objective(&mut self, objective: &[Int], bounds: &Bounds<i64>) {
        self.exponent = self.matrix.exponent_of(vector::terms(objective));
        self.constant = objective[self.columns()].clone();
        for (column, interval) in bounds.iter().enumerate() {
            let cost = self.matrix.scaled(column, &objective[column], self.exponent);
            let size = match Side::BOTH.map(|side| interval.end(side).is_some()) {
                [true, true] => -PERTURBATION,
                [true, false] => ONE_SIDED_SHIFT,
                [false, true] => -ONE_SIDED_SHIFT,
                [false, false] => 0.0,
            };
            self.true_costs[column] = cost;
            self.perturbed_costs[column] =
                cost + size * (1.0 + scramble(column as u64) as f64 / u64::MAX as f64);
        }
        self.unshift_costs();
    }

    /// Sets the costs so as to minimise a form, with no perturbation.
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

    /// Adds `factor` times a variable's column to `vector`. Each row says that its variable less
    /// its terms is zero.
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

    /// Factors the basis, and computes the basic values and the reduced costs from scratch.
    pub(super) fn refresh(&mut self) -> Result<()> {
        let first_row = self.columns();
        let mut basis = SparseMatrix::default();
        for &variable in &self.at.basic {
            match variable.checked_sub(first_row) {
                Some(row) => basis.push([(row as u32, 1.0)]),
                None => {
                    basis.push(self.matrix.columns.get(variable).iter().map(|&(row, x)| (row, -x)))
                }
            }
        }

        // A dependent column leaves the basis, and a row's variable takes its place.
        for (place, row) in self.factors.factor(&basis) {
            let dependent = std::mem::replace(&mut self.at.basic[place], first_row + row);
            self.make_nonbasic(dependent, Side::Lower);
            self.at.statuses[first_row + row] = VariableStatus::Basic;
            self.at.values[first_row + row] = 0.0;
            self.at.weights[place] = 1.0;
        }
        run::ensure_fits(self.factors.entries() * size_of::<(u32, f64)>())?;
        self.is_stale = false;
        self.at.basic_values.fill(0.0);
        let all: Vec<_> =
            self.at.values.iter().copied().enumerate().filter(|(_, x)| *x != 0.0).collect();
        self.update_basic_values(&all);
        self.compute_reduced_costs();
        Ok(())
    }

    /// Makes a variable nonbasic at its bound on this side, or at its other bound if that one is
    /// infinite.
    #[inline]
    pub(super) fn make_nonbasic(&mut self, variable: usize, side: Side) {
        let [lower, upper] = self.ranges[variable];
        (self.at.statuses[variable], self.at.values[variable]) = match side {
            Side::Upper if upper.is_finite() => (VariableStatus::At(Side::Upper), upper),
            _ if lower.is_finite() => (VariableStatus::At(Side::Lower), lower),
            _ if upper.is_finite() => (VariableStatus::At(Side::Upper), upper),
            _ => (VariableStatus::Free, 0.0),
        };
    }

    /// Updates the basic variables after these `steps` of nonbasic ones.
    pub(super) fn update_basic_values(&mut self, steps: &[(usize, f64)]) {
        if steps.is_empty() {
            return;
        }
        let mut change = zeroed(std::mem::take(&mut self.spare), self.rows());
        steps.iter().for_each(|&(variable, step)| self.add_column(&mut change, variable, step));
        self.factors.solve(&mut change);
        self.at.basic_values.iter_mut().zip(&change).for_each(|(x, step)| *x -= step);
        self.spare = change;
    }

    /// Sets `pivot_row` to the combination of the rows with the weights in `inverse_row`.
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

    /// Puts each nonbasic variable at the bound that makes it dual feasible. If it has no such
    /// bound, its cost is shifted instead. It returns whether any cost was shifted by more than a
    /// rounding error.
    pub(super) fn place_nonbasic(&mut self) -> Result<bool> {
        if self.is_stale {
            self.refresh()?;
        }
        run::spend(cost::scan(2 * self.variables()))?;
        let mut steps = Vec::new();
        let mut is_shifted = false;
        for variable in 0..self.variables() {
            let gain = self.at.reduced_costs[variable];
            let side = match self.at.statuses[variable] {
                VariableStatus::Basic => continue,
                _ if gain > DUAL_FEASIBLE => Side::Upper,
                VariableStatus::At(side) if gain >= -DUAL_FEASIBLE => side,
                _ => Side::Lower,
            };
            let before = self.at.values[variable];
            self.make_nonbasic(variable, side);
            if self.at.values[variable] != before {
                steps.push((variable, self.at.values[variable] - before));
            }
            if self.at.statuses[variable] != VariableStatus::At(side) && gain.abs() > DUAL_FEASIBLE
            {
                // The new reduced cost is the negative of the old one, since many zeros would stall
                // the method.
                let wanted =
                    if self.at.statuses[variable] == VariableStatus::Free { 0.0 } else { -gain };
                self.at.costs[variable] += wanted - gain;
                self.at.reduced_costs[variable] = wanted;
                is_shifted |= gain.abs() > PERTURBATION;
            }
        }
        self.update_basic_values(&steps);
        Ok(is_shifted)
    }

    /// Whether the pivot row and the pivot column agree on their common entry, as they do with good
    /// factors.
    pub(super) fn is_accurate(&self, place: usize, entering: usize) -> bool {
        let entry = self.pivot_column[place];
        (entry - self.pivot_row[entering]).abs() <= PIVOT_ERROR * entry.abs()
    }

    /// Whether factoring again is allowed, and could change the factors.
    pub(super) fn can_refresh(&self) -> bool {
        !self.is_saved && self.factors.update_count() > 0
    }

    /// Exchanges the basic variable at `place`, which goes to its bound on this side, for the
    /// `entering` one. The pivot row and the pivot column must have been computed.
    pub(super) fn pivot(&mut self, place: usize, side: Side, entering: usize) -> Result<()> {
        let solve = self.factors.entries() + self.factors.update_entries();
        run::spend(cost::float_pivot(self.variables(), solve))?;
        self.update_weights(place);

        // Take the primal step, and then the dual step.
        let leaving = self.at.basic[place];
        self.make_nonbasic(leaving, side);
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

        // Update the basis and its factors.
        at.basic[place] = entering;
        at.statuses[entering] = VariableStatus::Basic;
        at.basic.iter().for_each(|&variable| at.reduced_costs[variable] = 0.0);
        self.factors.update(place, &self.pivot_column);
        let has_grown = self.factors.update_entries()
            > UPDATE_GROWTH * (self.factors.entries() + FACTORING_OVERHEAD);
        if self.can_refresh() && (has_grown || self.factors.update_count() >= MAX_UPDATES) {
            self.refresh()?;
        }
        Ok(())
    }

    /// Updates the steepest edge weights. Each is the squared length of its row of the inverse
    /// (Forrest and Goldfarb 1992).
    fn update_weights(&mut self, place: usize) {
        let entry = self.pivot_column[place];
        let own: f64 = self.inverse_row.iter().map(|x| x * x).sum();
        self.spare.clone_from(&self.inverse_row);
        self.factors.solve(&mut self.spare);
        for ((weight, rate), product) in
            self.at.weights.iter_mut().zip(&self.pivot_column).zip(&self.spare)
        {
            let ratio = rate / entry;
            *weight = (*weight + ratio * (ratio * own - 2.0 * product)).max(MIN_WEIGHT);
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
