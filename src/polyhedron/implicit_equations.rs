//! What linear programs tell about constraints, without listing the vertices.
//!
//! Each question takes up to one program for each row.

use super::{Constraints, Generators};
use crate::error::Result;
use crate::lattice::{Echelon, Matrix};
use crate::lp::Tableau;

/// The outline of a set that is not empty.
#[derive(Clone)]
pub(crate) struct ImplicitEquations {
    /// Independent equations of the affine hull.
    pub(crate) equations: Matrix,
    pub(crate) has_lines: bool,
    pub(crate) is_bounded: bool,
}

impl Generators {
    /// The outline of the set, or `None` if it is empty. The rays must not hide a line. The
    /// `canonical` constraints save an elimination if they are known.
    pub(super) fn implicit_equations(
        &self,
        canonical: Option<&Constraints>,
    ) -> Result<Option<ImplicitEquations>> {
        if self.points.is_empty() {
            return Ok(None);
        }
        let all = self.points.rows().chain(self.rays.rows()).chain(self.lines.rows());
        let equations = match canonical {
            Some(constraints) => constraints.equations.clone(),
            None => Echelon::of(self.points.width(), all)?.kernel(),
        };
        Ok(Some(ImplicitEquations {
            equations,
            has_lines: !self.lines.is_empty(),
            is_bounded: self.is_bounded(),
        }))
    }
}

impl Constraints {
    /// The outline of the set, or `None` if it is empty.
    pub(super) fn implicit_equations(&self) -> Result<Option<ImplicitEquations>> {
        let rows = self.one_sided();
        let Some(mut tableau) = Tableau::new(&rows)? else {
            return Ok(None);
        };
        let mut is_loose = vec![false; self.inequalities.len()];
        let note = |tableau: &Tableau, is_loose: &mut [bool]| {
            let loose = tableau.slack_constraints().filter(|&i| i < self.inequalities.len());
            loose.for_each(|i| is_loose[i] = true);
        };
        let has_lines = tableau.columns() + 1 < rows.width();
        note(&tableau, &mut is_loose);
        tableau.set_objective_to_column_sum(1);
        let is_bounded = tableau.primal_simplex()? && !has_lines;
        note(&tableau, &mut is_loose);
        let mut span = Echelon::of(rows.width(), self.equations.rows())?;
        for (index, row) in self.inequalities.rows().enumerate() {
            if !is_loose[index] {
                if tableau.maximum(row)?.is_some_and(|room| room.is_zero()) {
                    span.insert(row)?;
                }
                note(&tableau, &mut is_loose);
            }
        }
        Ok(Some(ImplicitEquations { equations: span.basis()?, has_lines, is_bounded }))
    }
}
