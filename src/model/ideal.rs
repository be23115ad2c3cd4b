//! The ideal formulation of a model. It describes the integer hull, and keeps each of the model's
//! own rows that is a facet.

use std::collections::HashSet;
use std::sync::Arc;

use super::missing::{Comparison, within};
use super::{Labels, Model, Projection};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Rational, vector};
use crate::polyhedron::Constraints;
use crate::set::PolyhedralSet;

impl Projection {
    /// As [`Model::tightened`], for the images. The objective and the congruences are kept if they
    /// involve no hidden coordinate.
    pub fn tightened(&self) -> Result<Model> {
        let hull = self.known_hull()?;
        let wanted = hull.polyhedron.constraints()?;
        let comparison = self.compared_with(&wanted.equations)?;
        let new = comparison.missing(wanted)?;
        let (mut rows, labels) = self.rows_that_stay(&comparison, &wanted.inequalities)?;
        rows.inequalities.extend(new.inequalities.rows());
        rows.equations.extend(new.equations.rows());
        let relaxation = hull.derive(rows.into());
        Ok(Model { relaxation, labels: Arc::new(labels), ..self.declarations(hull) })
    }

    /// The model's equations, its bounds, and its first row for each of the `facets`.
    fn rows_that_stay(
        &self,
        comparison: &Comparison,
        facets: &Matrix,
    ) -> Result<(Constraints, Labels)> {
        let mut rows = Constraints::of_inequalities(Matrix::new(facets.width()));
        let mut labels = Labels {
            inequalities: Vec::new(),
            equations: Vec::new(),
            ..Labels::clone(&self.model.labels)
        };
        for (row, label) in &comparison.own_equations {
            rows.equations.extend([row]);
            labels.equations.push(label.clone());
        }
        let mut unmet = HashSet::<_>::from_iter(facets.map_rows(|row| comparison.key(row))?);
        for (row, label) in &comparison.own_inequalities {
            crate::run::checkpoint()?;
            let is_bound = vector::terms(row).count() == 1;
            if unmet.remove(&comparison.key(row)) || is_bound {
                rows.inequalities.extend([row]);
                labels.inequalities.push(label.clone());
            }
        }
        Ok((rows, labels))
    }

    /// The model's declarations about the kept coordinates, applied to another `relaxation` in
    /// those coordinates.
    fn declarations(&self, relaxation: &PolyhedralSet) -> Model {
        let Self { model, columns, .. } = self;
        let mut kept = Model::new(relaxation.clone());
        let last = model.relaxation.ambient_dimension();
        kept.continuous =
            (0..columns.len()).filter(|&place| model.is_continuous(columns[place])).collect();
        let with_constant = [columns, &[last][..]].concat();
        let congruences = within(&model.congruences, &[], &with_constant);
        kept.congruences.extend(congruences.into_iter().map(|(row, _)| row));
        let is_kept =
            |form: &[Rational]| (0..last).all(|j| form[j].is_zero() || columns.contains(&j));
        kept.objective =
            model.objective.as_ref().filter(|(_, form)| is_kept(form)).map(|(is_minimum, form)| {
                (*is_minimum, with_constant.iter().map(|&column| form[column].clone()).collect())
            });
        kept
    }
}
