//! The simplex method on an exact, dense dictionary.
//!
//! The columns stand for the slacks of the constraints that are tight at the current vertex. Each
//! row gives one quantity as an affine form in them, over the common denominator `scale`: first the
//! objective, then the other slacks, and then the coordinates. Entries are minors of the input
//! (Edmonds 1967), so a pivot needs no gcd. After a run of degenerate pivots Bland's rule takes
//! over, so the method ends. A pivot takes O(n d) operations for n rows.

use smallvec::SmallVec;

use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::run;

type ConstraintIds = SmallVec<[u32; 12]>;

/// After this many degenerate pivots in a row, Bland's rule takes over. It cannot cycle, but is
/// slow.
const MAX_DEGENERATE_PIVOTS: usize = 24;

#[derive(Clone)]
pub(crate) struct Tableau {
    rows: Matrix,
    scale: Int,
    /// The constraint of each slack row, and of each column.
    basic: ConstraintIds,
    nonbasic: ConstraintIds,
    /// The label for the next constraint that is added.
    next_label: u32,
}

impl Tableau {
    /// A tableau at a vertex of the inequalities, or `None` if they have no solution. Each
    /// inequality is labelled by its index.
    ///
    /// If the set has lines, some coordinates are held at zero, and there are fewer columns.
    pub(crate) fn new(inequalities: &Matrix) -> Result<Option<Self>> {
        let mut tableau = Self::at_some_basis(inequalities)?;
        // This objective makes the basis dual feasible, so the dual method can look for a vertex.
        tableau.set_objective_to_column_sum(-1);
        Ok(tableau.dual_simplex(None)?.then_some(tableau))
    }

    /// The tableau in which each coordinate has been exchanged for a slack, feasible or not.
    fn at_some_basis(inequalities: &Matrix) -> Result<Self> {
        let dimension = inequalities.width() - 1;
        let mut work = inequalities.clone();
        let mut scale = Int::ONE;
        let mut is_basic = vec![true; work.len()];
        // For each coordinate, the row that gives it after the exchange. A coordinate that runs
        // along a line has none.
        let mut pivot_rows = Vec::with_capacity(dimension);
        for column in 0..dimension {
            let usable = (0..work.len()).filter(|&i| is_basic[i] && !work[i][column].is_zero());
            let shortest = usable.min_by_key(|&i| work[i][column].bits());
            if let Some(row) = shortest {
                work.exchange(row, column, &mut scale)?;
                is_basic[row] = false;
            }
            pivot_rows.push(shortest);
        }
        if pivot_rows.contains(&None) {
            let exchanged = (0..dimension).filter(|&column| pivot_rows[column].is_some());
            work = work.columns(&Vec::from_iter(exchanged.chain([dimension])));
        }

        // The objective, the slacks and the coordinates go in that order.
        let next_label = work.len() as u32;
        let basic: ConstraintIds = (0..next_label).filter(|&i| is_basic[i as usize]).collect();
        let mut rows = Matrix::with_capacity(work.width(), 1 + basic.len() + dimension);
        rows.push_zeros();
        rows.extend(basic.iter().map(|&i| &work[i as usize]));
        for pivot_row in &pivot_rows {
            match pivot_row {
                Some(row) => rows.extend([&work[*row]]),
                None => drop(rows.push_zeros()),
            }
        }
        let nonbasic = pivot_rows.iter().flatten().map(|&row| row as u32).collect();
        Ok(Self { rows, scale, basic, nonbasic, next_label })
    }

    /// The number of columns, which is also the index of each row's constant.
    pub(crate) fn columns(&self) -> usize {
        self.nonbasic.len()
    }

    pub(crate) fn scale(&self) -> &Int {
        &self.scale
    }

    /// About how much memory the tableau takes. Entries are minors, so mostly of the scale's size.
    pub(crate) fn bytes(&self) -> usize {
        self.rows.entries().len().saturating_mul(self.scale.bytes())
    }

    pub(crate) fn objective(&self) -> &[Int] {
        &self.rows[0]
    }

    /// The objective at the current vertex, rounded down.
    pub(crate) fn value(&self) -> Int {
        self.objective()[self.columns()].div_floor(&self.scale)
    }

    /// The rows of the slacks that are not columns.
    pub(crate) fn slacks(&self) -> impl Iterator<Item = &[Int]> {
        self.rows.rows().skip(1).take(self.basic.len())
    }

    /// The labels of the constraints that are not tight at the current vertex.
    pub(crate) fn slack_constraints(&self) -> impl Iterator<Item = usize> {
        let slacks = self.basic.iter().zip(self.slacks());
        slacks
            .filter(|(_, row)| row[self.columns()].is_positive())
            .map(|(&label, _)| label as usize)
    }

    /// Whether the objective would gain if the constraint `label` were relaxed.
    pub(crate) fn is_binding(&self, label: u32) -> bool {
        self.nonbasic.iter().zip(self.objective()).any(|(&l, cost)| l == label && !cost.is_zero())
    }

    pub(crate) fn coordinates(&self) -> impl Iterator<Item = &[Int]> {
        self.rows.rows().skip(1 + self.basic.len())
    }

    pub(crate) fn coordinate(&self, index: usize) -> &[Int] {
        &self.rows[1 + self.basic.len() + index]
    }

    /// Replaces the coordinates by other affine forms in the columns.
    pub(crate) fn set_coordinates(&mut self, coordinates: &Matrix) {
        self.rows.truncate(1 + self.basic.len());
        self.rows.extend(coordinates.rows());
    }

    /// The current vertex, as a homogeneous point.
    pub(crate) fn vertex(&self) -> Vec<Int> {
        let numerators = self.coordinates().map(|row| row[self.columns()].clone());
        numerators.chain([self.scale.clone()]).collect()
    }

    /// An affine form in the coordinates, as a row of the tableau.
    pub(crate) fn express(&self, form: &[Int]) -> Vec<Int> {
        let mut row = vec![Int::ZERO; self.columns() + 1];
        row[self.columns()] = &form[form.len() - 1] * &self.scale;
        for (factor, coordinate) in form.iter().zip(self.coordinates()) {
            vector::add_multiple(&mut row, factor, coordinate);
        }
        row
    }

    /// Makes `row` the objective. The vertex is then feasible, but no longer optimal.
    pub(crate) fn set_objective(&mut self, mut row: Vec<Int>) {
        self.rows[0].swap_with_slice(&mut row);
    }

    /// Makes the objective `factor` times the sum of the columns.
    pub(crate) fn set_objective_to_column_sum(&mut self, factor: i64) {
        let mut row = vec![&self.scale * Int::from(factor); self.columns()];
        row.push(Int::ZERO);
        self.set_objective(row);
    }

    /// Adds the constraint `row >= 0`, and returns its label. The vertex may become infeasible.
    ///
    /// The row must express a form with integer coefficients, or later pivots would not divide
    /// exactly.
    pub(crate) fn add_constraint(&mut self, row: Vec<Int>) -> u32 {
        self.rows.push(row);
        self.basic.push(self.next_label);
        (self.basic.len()..self.rows.len() - 1).rev().for_each(|i| self.rows.swap(i, i + 1));
        self.next_label += 1;
        self.next_label - 1
    }

    /// Adds an inequality in the coordinates.
    pub(crate) fn add_inequality(&mut self, form: &[Int]) {
        self.add_constraint(self.express(form));
    }

    /// The tableau without the constraint `label`, if the other constraints keep its slack above
    /// -1. The vertex must be feasible.
    pub(crate) fn without_if_implied(&self, label: u32) -> Result<Option<Self>> {
        // Relax the constraint by 1, and make its new slack as small as possible.
        let last = self.columns();
        let mut relaxed = self.clone();
        if let Some(column) = self.nonbasic.iter().position(|&own| own == label) {
            for row in relaxed.rows.rows_mut() {
                row[last] = &row[last] - &row[column];
            }
            relaxed.rows[0].fill(Int::ZERO);
            relaxed.rows[0][column] = -&self.scale;
            relaxed.dual_simplex(None)?;
        } else if let Some(slack) = self.basic.iter().position(|&own| own == label) {
            relaxed.rows[1 + slack][last] += &self.scale;
            relaxed.set_objective(vector::negated(&relaxed.rows[1 + slack]));
            relaxed.primal_simplex_bounded()?;
        }
        if relaxed.objective()[last].is_zero() {
            return Ok(None);
        }
        relaxed.retain_slacks(|own| own != label);
        Ok(Some(relaxed))
    }

    /// Adds the constraint that the objective is at least `cutoff`.
    pub(crate) fn add_cutoff(&mut self, cutoff: &Int) {
        let mut row = self.objective().to_vec();
        row[self.columns()] -= cutoff * &self.scale;
        self.add_constraint(row);
    }

    /// Drops every constraint that is not a column and whose label is `kept` or higher.
    pub(crate) fn forget_constraints_from(&mut self, kept: u32) {
        self.retain_slacks(|label| label < kept);
    }

    fn retain_slacks(&mut self, is_kept: impl Fn(u32) -> bool) {
        let mut rest = Matrix::with_capacity(self.rows.width(), self.rows.len());
        let slacks = self.slacks().zip(&self.basic).filter(|(_, label)| is_kept(**label));
        rest.extend(slacks.map(|(row, _)| row).chain(self.coordinates()));
        self.basic.retain(|label| is_kept(*label));
        self.rows.truncate(1);
        self.rows.extend(rest.rows());
    }

    fn pivot(&mut self, slack: usize, column: usize) -> Result<()> {
        std::mem::swap(&mut self.basic[slack], &mut self.nonbasic[column]);
        self.rows.exchange(1 + slack, column, &mut self.scale)
    }

    /// Whether the current vertex satisfies every constraint.
    fn is_primal_feasible(&self) -> bool {
        self.slacks().all(|row| !row[self.columns()].is_negative())
    }

    /// Whether no column improves the objective.
    fn is_dual_feasible(&self) -> bool {
        !self.objective()[..self.columns()].iter().any(Int::is_positive)
    }

    /// The primal simplex method, from a feasible vertex to an optimal one. It returns false if the
    /// objective is unbounded.
    pub(crate) fn primal_simplex(&mut self) -> Result<bool> {
        debug_assert!(self.is_primal_feasible());
        let last = self.columns();
        let mut degenerate = 0;
        loop {
            let gains = (0..last).filter(|&j| self.objective()[j].is_positive());
            let entering = match degenerate {
                ..MAX_DEGENERATE_PIVOTS => gains.max_by_key(|&j| &self.objective()[j]),
                _ => gains.min_by_key(|&j| self.nonbasic[j]),
            };
            let Some(column) = entering else {
                return Ok(true);
            };
            let Some((slack, row)) = self.primal_ratio_test(column) else {
                return Ok(false);
            };
            degenerate = if row[last].is_zero() { degenerate + 1 } else { 0 };
            self.pivot(slack, column)?;
        }
    }

    /// The slack that reaches zero first as `column` grows, and its row. Ties go to the least
    /// label.
    fn primal_ratio_test(&self, column: usize) -> Option<(usize, &[Int])> {
        let last = self.columns();
        let falling = self.slacks().enumerate().filter(|(_, row)| row[column].is_negative());
        falling.min_by(|(i, a), (j, b)| {
            let sooner = Int::cross_sign(&b[last], &a[column], &a[last], &b[column]);
            sooner.then(self.basic[*i].cmp(&self.basic[*j]))
        })
    }

    /// As [`Self::primal_simplex`], in a region that the caller knows to be bounded.
    pub(crate) fn primal_simplex_bounded(&mut self) -> Result<()> {
        self.primal_simplex()?.then_some(()).or_internal("a bounded region has a ray")
    }

    /// The largest value of an affine form in the coordinates, if it has one.
    pub(crate) fn maximum(&mut self, form: &[Int]) -> Result<Option<Rational>> {
        self.set_objective(self.express(form));
        Ok(self
            .primal_simplex()?
            .then(|| Rational::ratio(&self.objective()[self.columns()], &self.scale)))
    }

    /// The dual simplex method, from a dual feasible basis to an optimal vertex. It returns false
    /// if the program is infeasible, or if the objective falls under `cutoff`.
    pub(crate) fn dual_simplex(&mut self, cutoff: Option<&Int>) -> Result<bool> {
        debug_assert!(self.is_dual_feasible());
        let last = self.columns();
        let mut degenerate = 0;
        loop {
            let broken = self.slacks().enumerate().filter(|(_, row)| row[last].is_negative());
            let leaving = match degenerate {
                ..MAX_DEGENERATE_PIVOTS => broken.min_by_key(|(_, row)| &row[last]),
                _ => broken.min_by_key(|(i, _)| self.basic[*i]),
            };
            let Some((slack, row)) = leaving else {
                return Ok(true);
            };
            let Some(column) = self.dual_ratio_test(row, true) else {
                return Ok(false);
            };
            if cutoff.is_some_and(|cutoff| self.falls_below(cutoff, row, &row[last], column)) {
                return Ok(false);
            }
            degenerate = if self.objective()[column].is_zero() { degenerate + 1 } else { 0 };
            self.pivot(slack, column)?;
        }
    }

    /// The column that raises (or lowers) `row` at the least loss to the objective.
    fn dual_ratio_test(&self, row: &[Int], raise: bool) -> Option<usize> {
        let cost = self.objective();
        let moves = |&j: &usize| if raise { row[j].is_positive() } else { row[j].is_negative() };
        (0..self.columns()).filter(moves).min_by(|&i, &j| {
            let order = Int::cross_sign(&cost[j], &row[i], &cost[i], &row[j]);
            (if raise { order } else { order.reverse() })
                .then(self.nonbasic[i].cmp(&self.nonbasic[j]))
        })
    }

    /// Whether the objective is under `cutoff` once `column` has brought `row`, whose constant is
    /// `excess`, to zero.
    fn falls_below(&self, cutoff: &Int, row: &[Int], excess: &Int, column: usize) -> bool {
        let cost = self.objective();
        let room = &cost[self.columns()] - cutoff * &self.scale;
        let order = Int::cross_sign(&room, &row[column], &cost[column], excess);
        if row[column].is_negative() { order.is_gt() } else { order.is_lt() }
    }

    /// From an optimal tableau, the optimal tableau of the slice on which coordinate `index` equals
    /// `value`, without that coordinate. The result is `None` if the objective cannot reach
    /// `cutoff` in the slice.
    pub(crate) fn slice(&self, index: usize, value: &Int, cutoff: &Int) -> Result<Option<Self>> {
        let fixed = self.coordinate(index);
        let excess = &fixed[self.columns()] - value * &self.scale;
        let mut entering = self.dual_ratio_test(fixed, excess.is_negative());
        if entering.is_none() && excess.is_zero() {
            entering = self.dual_ratio_test(fixed, true);
        }
        let Some(column) = entering.filter(|&j| !self.falls_below(cutoff, fixed, &excess, j))
        else {
            return Ok(None);
        };
        let mut slice = self.without_column(column, index, excess)?;
        Ok(slice.dual_simplex(Some(cutoff))?.then_some(slice))
    }

    /// The tableau in which `column` has been solved for and substituted, so as to subtract
    /// `excess` from the numerator of coordinate `index`.
    fn without_column(&self, column: usize, index: usize, excess: Int) -> Result<Self> {
        let last = self.columns();
        let fixed = self.coordinate(index);
        let others = || (0..=last).filter(|&j| j != column);

        // The column as a form in the others, with the sign that makes the new scale positive.
        let scale = fixed[column].abs();
        let mut solved: SmallVec<[Int; 12]> = others().map(|j| fixed[j].clone()).collect();
        solved[last - 1] = excess;
        if fixed[column].is_positive() {
            vector::negate(&mut solved);
        }

        run::spend(run::cost::slicing(self.rows.entries().len(), scale.bits()))?;
        let mut rows = Matrix::with_capacity(last, self.rows.len());
        let substitute = |rows: &mut Matrix, row: &[Int]| {
            let factor = -&row[column];
            let entry =
                |(j, x): (usize, _)| Int::cross_div_exact(&row[j], &scale, &factor, x, &self.scale);
            rows.push(others().zip(&solved).map(entry));
            if scale.small().is_none() { run::checkpoint() } else { Ok(()) }
        };
        substitute(&mut rows, self.objective())?;

        // A slack with no negative entry is implied by the columns' own signs, and is dropped.
        let mut basic = ConstraintIds::new();
        for (&label, row) in self.basic.iter().zip(self.slacks()) {
            substitute(&mut rows, row)?;
            match rows[basic.len() + 1].iter().any(Int::is_negative) {
                true => basic.push(label),
                false => rows.truncate(basic.len() + 1),
            }
        }
        // The column's own constraint is now a slack too.
        rows.extend([&solved]);
        basic.push(self.nonbasic[column]);

        for (_, row) in self.coordinates().enumerate().filter(|(i, _)| *i != index) {
            substitute(&mut rows, row)?;
        }
        let nonbasic = others().take(last - 1).map(|j| self.nonbasic[j]).collect();
        Ok(Self { rows, scale, basic, nonbasic, next_label: self.next_label })
    }
}
