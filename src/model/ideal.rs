//! The ideal formulation of a model: its hull, in the model's own rows wherever they are facets.
//!
//! Two rows are the same facet just if they are proportional once the hull's equations are taken out.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Labels, Model, Projection};
use crate::error::Result;
use crate::lattice::{Echelon, Matrix};
use crate::number::{Int, Rational, select, vector};
use crate::polyhedron::Constraints;
use crate::set::PolyhedralSet;

fn terms(row: &[Int]) -> usize {
    row.iter().filter(|x| !x.is_zero()).count()
}

/// The rows that use only the `columns`, in those, each with its label.
fn within(
    rows: &Matrix,
    labels: &[Option<String>],
    columns: &[usize],
) -> Vec<(Vec<Int>, Option<String>)> {
    let all = rows.rows().zip(labels.iter().cloned().chain(std::iter::repeat(None)));
    let all = all.map(|(row, label)| (terms(row), select(row, columns), label));
    all.filter(|(count, row, _)| *count == terms(row)).map(|(_, row, label)| (row, label)).collect()
}

impl Projection {
    /// The model whose relaxation is `hull`, and the constraints of that which the model lacked. The model's
    /// bounds stay too. Its objective and its congruences stay if they use no hidden coordinate.
    pub(crate) fn ideal(&self, hull: &PolyhedralSet) -> Result<(Model, Constraints)> {
        let Self { model, columns, .. } = self;
        let last = self.columns.len();
        let given = model.relaxation.polyhedron.given_constraints()?;
        let wanted = hull.polyhedron.constraints()?;
        let none = Constraints::of_inequalities(Matrix::new(last + 1));
        let mut rows = none.clone();
        let mut new = none;
        let mut labels = Labels {
            inequalities: Vec::new(),
            equations: Vec::new(),
            ..Labels::clone(&model.labels)
        };

        // 1. The hull's equations: the model's own first, and then the shortest new ones.
        let mut span = Echelon::new(last + 1);
        let implied = model
            .relaxation
            .polyhedron
            .implicit_equations()?
            .map(|implicit| within(&implicit.equations, &[], columns));
        let stated = within(&given.equations, &model.labels.equations, columns);
        for (row, label) in stated.into_iter().chain(implied.into_iter().flatten()) {
            if span.insert(&row)? {
                rows.equations.push(row);
                labels.equations.push(label);
            }
        }
        let mut order: Vec<_> = (0..wanted.equations.len()).collect();
        order.sort_by_key(|&row| terms(&wanted.equations[row]));
        new.equations = wanted.equations.pick(&span.extend(&wanted.equations, order)?);

        // 2. The model's inequalities that are facets or bounds.
        let key = |row: &[Int]| {
            let mut rest = span.remainder(row);
            vector::make_primitive(&mut rest);
            rest
        };
        let mut missing: HashMap<_, _> =
            wanted.inequalities.map_rows(key)?.into_iter().zip(0..).collect();
        for (row, label) in within(&given.inequalities, &model.labels.inequalities, columns) {
            crate::run::checkpoint()?;
            let is_bound = terms(&row[..last]) == 1;
            if missing.remove(&key(&row)).is_some() || is_bound {
                rows.inequalities.push(row);
                labels.inequalities.push(label);
            }
        }
        // 3. The facets that it lacks.
        let mut missing: Vec<usize> = missing.into_values().collect();
        missing.sort_unstable();
        new.inequalities = wanted.inequalities.pick(&missing);
        rows.inequalities.extend(new.inequalities.rows());
        rows.equations.extend(new.equations.rows());
        let ideal = Model {
            relaxation: hull.derive(rows.into()),
            labels: Arc::new(labels),
            ..self.declarations(hull)
        };
        Ok((ideal, new))
    }

    /// What the model says of the kept coordinates, over another set in those.
    fn declarations(&self, relaxation: &PolyhedralSet) -> Model {
        let Self { model, columns, .. } = self;
        let mut kept = Model::new(relaxation.clone());
        let last = model.relaxation.ambient_dimension();
        kept.continuous = (0..columns.len())
            .filter(|&place| model.continuous.contains(&columns[place]))
            .collect();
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
