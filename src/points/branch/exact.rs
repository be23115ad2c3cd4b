//! The linear program of a node in integers, started from the basis that floats found.
//!
//! Fixed variables are substituted. It begins with the constraints that are tight in that basis, which
//! takes O(n^3) operations, and takes in the others only where the vertex breaks them.

use super::relaxation::Relaxation;
use crate::error::Result;
use crate::lattice::{Matrix, SparseRow};
use crate::lp::{Bounds, Constraint, DualSimplex, Maximum, Side, Tableau};
use crate::number::{Int, select, vector};
use crate::polyhedron::Constraints;

pub(super) struct ExactProgram<'a> {
    relaxation: &'a Relaxation,
    bounds: &'a Bounds<i64>,
    /// The variables that are not fixed, and the homogeneous point that has them at zero.
    free: Vec<usize>,
    origin: Vec<Int>,
    /// An optimal one, once there is one.
    tableau: Option<Tableau>,
}

impl<'a> ExactProgram<'a> {
    pub(super) fn new(relaxation: &'a Relaxation, bounds: &'a Bounds<i64>) -> Self {
        let free = (0..bounds.len()).filter(|&column| !bounds[column].is_fixed()).collect();
        let fixed = bounds.iter().map(|x| if x.is_fixed() { x.lower.into() } else { Int::ZERO });
        Self { relaxation, bounds, free, origin: fixed.chain([Int::ONE]).collect(), tableau: None }
    }

    /// A form, in the free variables.
    fn substituted(&self, row: &SparseRow) -> Vec<Int> {
        let mut form = select(&row.dense(self.origin.len()), &self.free);
        form[self.free.len()] = row.dot(&self.origin);
        form
    }

    /// A homogeneous point, in all the variables.
    fn completed(&self, vertex: &[Int]) -> Vec<Int> {
        let mut point: Vec<_> = self.origin.iter().map(|x| x * &vertex[self.free.len()]).collect();
        self.free.iter().zip(vertex).for_each(|(&column, x)| point[column] = x.clone());
        vector::make_primitive(&mut point);
        point
    }

    fn tableau_of(&self, rows: impl Iterator<Item = SparseRow>) -> Result<Option<Tableau>> {
        Tableau::new(&Matrix::from_rows(
            self.free.len() + 1,
            rows.map(|row| self.substituted(&row)),
        ))
    }

    fn inequalities(&self) -> impl Iterator<Item = SparseRow> {
        self.bounds.sides().chain(self.relaxation.rows.iter().flat_map(Constraint::sides))
    }

    /// The constraint that holds a variable of the simplex method at one side.
    fn holding(&self, variable: usize, side: Side) -> Option<SparseRow> {
        match variable.checked_sub(self.bounds.len()).map(|row| &self.relaxation.rows[row]) {
            None if self.bounds[variable].is_fixed() => None,
            None => self.bounds.side(variable, side),
            Some(row) if side == Side::Upper && row.is_equation => Some(row.form.negated()),
            Some(row) => Some(row.form.clone()),
        }
    }

    /// The inequalities whose slack at a vertex is of a `wanted` kind.
    fn with_slack(&self, vertex: &[Int], wanted: fn(&Int) -> bool) -> Vec<Vec<Int>> {
        let point = self.completed(vertex);
        let sides = self
            .free
            .iter()
            .flat_map(|&column| Side::BOTH.map(|side| self.bounds.side(column, side)));
        let mut found: Vec<_> = sides.flatten().filter(|side| wanted(&side.dot(&point))).collect();
        for Constraint { form, is_equation, .. } in &self.relaxation.rows {
            let slack = form.dot(&point);
            found.extend(wanted(&slack).then(|| form.clone()));
            found.extend((*is_equation && wanted(&-slack)).then(|| form.negated()));
        }
        found.iter().map(|row| self.substituted(row)).collect()
    }

    /// The best vertex of the rows in the box, whether or not it is whole.
    pub(super) fn optimum(&mut self, objective: &[Int], simplex: &DualSimplex) -> Result<Maximum> {
        let objective = self.substituted(&SparseRow::of(objective));
        let tight = simplex.nonbasic().filter_map(|(variable, side)| self.holding(variable, side));
        let Some(mut tableau) = self.tableau_of(tight)? else {
            return Ok(Maximum::Infeasible);
        };
        // If the floats' basis does not bound the objective, it starts afresh from all the rows.
        if tableau.columns() < self.free.len() || tableau.maximum(&objective)?.is_none() {
            let Some(afresh) = self.tableau_of(self.inequalities())? else {
                return Ok(Maximum::Infeasible);
            };
            tableau = afresh;
            let has_lines = tableau.columns() < self.free.len();
            if has_lines && !self.is_constant_along_lines(&objective)?
                || tableau.maximum(&objective)?.is_none()
            {
                return Ok(Maximum::Unbounded);
            }
        }
        if !tableau
            .take_in_rows(None, None, |vertex| Ok(self.with_slack(vertex, Int::is_negative)))?
        {
            return Ok(Maximum::Infeasible);
        }
        let vertex = self.completed(&tableau.vertex());
        self.tableau = Some(tableau);
        Ok(Maximum::At(vertex))
    }

    fn is_constant_along_lines(&self, objective: &[Int]) -> Result<bool> {
        let rows = Matrix::from_rows(
            objective.len(),
            self.inequalities().map(|row| self.substituted(&row)),
        );
        Ok(vector::is_zero(&Constraints::of_inequalities(rows).lines()?.apply(objective)))
    }

    /// Whether no other point is as good as that vertex.
    pub(super) fn is_unique(&mut self) -> Result<bool> {
        let Some(mut tableau) = self.tableau.take().filter(|x| x.columns() == self.free.len())
        else {
            return Ok(false);
        };
        self.with_slack(&tableau.vertex(), Int::is_zero)
            .iter()
            .for_each(|row| tableau.add_inequality(row));
        tableau.keep_optimal_face();
        tableau.set_objective_to_column_sum(1);
        Ok(tableau.primal_simplex()? && tableau.objective()[tableau.columns()].is_zero())
    }
}
