//! The linear program of a node in integers, started from the basis that floats found.
//!
//! Fixed variables are substituted. It begins with the constraints that are tight in that basis, which
//! takes O(n^3) operations, and takes in the others only where the vertex breaks them.

use super::relaxation::{Bounds, Relaxation};
use super::simplex::DualSimplex;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::points::Maximum;
use crate::polyhedron::Constraints;

pub(super) struct Exact<'a> {
    relaxation: &'a Relaxation,
    bounds: &'a Bounds,
    /// The variables that are not fixed, and the homogeneous point that has them at zero.
    free: Vec<usize>,
    origin: Vec<Int>,
    /// An optimal one, once there is one.
    tableau: Option<Tableau>,
}

impl<'a> Exact<'a> {
    pub(super) fn new(relaxation: &'a Relaxation, bounds: &'a Bounds) -> Self {
        let free = (0..bounds.0.len()).filter(|&column| !bounds.is_fixed(column)).collect();
        let fixed =
            bounds.0.iter().map(|&[low, high]| if low == high { low.into() } else { Int::ZERO });
        Self { relaxation, bounds, free, origin: fixed.chain([Int::ONE]).collect(), tableau: None }
    }

    fn reduced(&self, row: &[Int]) -> Vec<Int> {
        self.free.iter().map(|&j| row[j].clone()).chain([vector::dot(row, &self.origin)]).collect()
    }

    fn vertex(&self, tableau: &Tableau) -> Vec<Int> {
        let mut point: Vec<_> = self.origin.iter().map(|x| x * tableau.scale()).collect();
        self.free.iter().zip(tableau.vertex()).for_each(|(&column, x)| point[column] = x);
        vector::make_primitive(&mut point);
        point
    }

    /// The constraints that the simplex method's basis makes tight.
    fn tight(&self, simplex: &DualSimplex) -> Matrix {
        let width = self.relaxation.width();
        let row = |(variable, is_upper): (usize, bool)| match variable.checked_sub(width - 1) {
            None if self.bounds.is_fixed(variable) => None,
            None => self.bounds.side(variable, is_upper.into()),
            Some(row) => {
                let row = &self.relaxation.rows[row];
                Some(row.dense(width, if is_upper && row.is_equation { -1 } else { 1 }))
            }
        };
        Matrix::from_rows(
            self.free.len() + 1,
            simplex.tight().filter_map(row).map(|row| self.reduced(&row)),
        )
    }

    /// Adds the constraints whose slack at the vertex is of a `wanted` kind. Says whether there were any.
    fn take_in(&self, tableau: &mut Tableau, wanted: fn(&Int) -> bool) -> bool {
        let (point, width) = (self.vertex(tableau), self.relaxation.width());
        let sides =
            self.free.iter().flat_map(|&column| [0, 1].map(|side| self.bounds.side(column, side)));
        let mut found: Vec<_> =
            sides.flatten().filter(|side| wanted(&vector::dot(side, &point))).collect();
        for row in &self.relaxation.rows {
            let slack = row.terms.dot(&point);
            let signs = row.signs().filter(|&sign| wanted(&(&slack * Int::from(sign))));
            found.extend(signs.map(|sign| row.dense(width, sign)));
        }
        for row in &found {
            tableau.add_constraint(tableau.express(&self.reduced(row)));
        }
        !found.is_empty()
    }

    /// The best vertex of the rows in the box, whether or not it is whole.
    pub(super) fn optimum(&mut self, objective: &[Int], simplex: &DualSimplex) -> Result<Maximum> {
        let aim = self.reduced(objective);
        let Some(mut tableau) = Tableau::new(&self.tight(simplex))? else {
            return Ok(Maximum::Infeasible);
        };
        if tableau.columns() < self.free.len() || tableau.maximum(&aim)?.is_none() {
            let all = self.relaxation.inequalities(self.bounds);
            let rows = Matrix::from_rows(aim.len(), all.map_rows(|row| self.reduced(row))?);
            let Some(afresh) = Tableau::new(&rows)? else {
                return Ok(Maximum::Infeasible);
            };
            tableau = afresh;
            let is_level = tableau.columns() == self.free.len()
                || vector::is_zero(&Constraints::of_inequalities(rows).lines()?.apply(&aim));
            if !is_level || tableau.maximum(&aim)?.is_none() {
                return Ok(Maximum::Unbounded);
            }
        }
        while self.take_in(&mut tableau, Int::is_negative) {
            crate::run::ensure_fits(tableau.bytes())?;
            if !tableau.dual_simplex(None)? {
                return Ok(Maximum::Infeasible);
            }
        }
        let vertex = self.vertex(&tableau);
        self.tableau = Some(tableau);
        Ok(Maximum::At(vertex))
    }

    /// Whether no other point is as good as that vertex.
    pub(super) fn is_unique(&mut self) -> Result<bool> {
        let Some(mut tableau) = self.tableau.take().filter(|t| t.columns() == self.free.len())
        else {
            return Ok(false);
        };
        self.take_in(&mut tableau, Int::is_zero);
        tableau.keep_optimal_face();
        tableau.set_objective_to_column_sum(1);
        Ok(tableau.primal_simplex()? && tableau.objective()[tableau.columns()].is_zero())
    }
}
