//! Reading a model's long numbers under a tolerance.
//!
//! A long number becomes the much shorter fraction that it most likely stands for. A row that is
//! left with a long number is loosened instead, so that rounding errors in it cut no point off.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Labels, Model};
use crate::error::{Error, Result};
use crate::linalg::SparseRow;
use crate::number::Rational;
use crate::polyhedron::SparseConstraints;
use crate::relations::{Relation, Sense};
use crate::run;
use crate::set::PolyhedralSet;

fn shorten(number: &mut Rational, tolerance: &Rational) {
    if let Some(short) = number.is_long().then(|| number.shortened(tolerance)).flatten() {
        *number = short;
    }
}

/// The relations that replace one with long numbers. An equation that must be loosened becomes two
/// inequalities.
fn tolerant(mut relation: Relation, tolerance: &Rational) -> Vec<Relation> {
    relation.terms.iter_mut().for_each(|(_, number)| shorten(number, tolerance));
    shorten(&mut relation.constant, tolerance);
    if !relation.numbers().any(Rational::is_long) {
        return vec![relation];
    }
    let room = relation.numbers().map(Rational::abs).max().unwrap_or_default() * tolerance;
    let mut sides = vec![relation];
    if sides[0].is_equation() {
        sides[0].sense = Sense::NotNegative;
        sides.push(sides[0].negated());
    }
    sides.iter_mut().for_each(|side| side.constant += &room);
    sides
}

/// Constraints, each with its label.
struct LabelledRows {
    constraints: SparseConstraints,
    labels: Labels,
}

impl LabelledRows {
    fn push(&mut self, row: SparseRow, is_equation: bool, label: Option<&Option<String>>) {
        let rows = self.constraints.list(is_equation);
        let labels =
            if is_equation { &mut self.labels.equations } else { &mut self.labels.inequalities };
        if let Some(label) = label {
            labels.resize(rows.len(), None);
            labels.push(label.clone());
        }
        rows.push(row);
    }
}

impl Model {
    /// Whether the constraints were given with a *long* number: a decimal of 12 or more significant
    /// digits that is not whole. It was read exactly, but is probably what floats made of another.
    pub fn has_long_numbers(&self) -> bool {
        self.relaxation.provenance.as_ref().is_some_and(|known| !known.long.is_empty())
    }

    /// Replaces each [long](Self::has_long_numbers) number, also in the objective, by a much
    /// shorter fraction within a relative `tolerance`, if there is one. Each constraint that still
    /// holds a long number is loosened by the tolerance times its largest number. Zero changes no
    /// number.
    ///
    /// ```
    /// use inthull::{Model, Rational};
    ///
    /// let rounded = Model::new("0 <= 0.1x <= 0.29999999999999993".parse()?);
    /// assert_eq!(rounded.count_integer_points()?, 3.into());
    /// let meant = rounded.with_tolerance("1e-9".parse::<Rational>()?)?;
    /// assert_eq!(meant.relaxation().relations()?, ["x >= 0", "x <= 3"]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn with_tolerance(mut self, tolerance: impl Into<Rational>) -> Result<Self> {
        let tolerance = tolerance.into();
        if tolerance.numerator().is_negative() {
            return Err(Error::input(format!(
                "tolerance must not be negative, but is {tolerance}"
            )));
        }
        let Some(provenance) = self.relaxation.provenance.as_mut().map(Arc::make_mut) else {
            return self.with_short_objective(&tolerance);
        };
        let long = std::mem::take(&mut provenance.long);
        if !tolerance.is_zero() && !long.is_empty() {
            let given = self.relaxation.polyhedron.sparse_constraints()?;
            let LabelledRows { constraints, labels } =
                self.tolerant_rows(given, long, &tolerance)?;
            let polyhedron = Arc::new(constraints.into());
            self.relaxation = PolyhedralSet { polyhedron, ..self.relaxation };
            self.labels = Arc::new(labels);
        }
        self.with_short_objective(&tolerance)
    }

    /// The `given` rows, with the `long` ones replaced.
    fn tolerant_rows(
        &self,
        given: &SparseConstraints,
        long: Vec<(usize, Relation)>,
        tolerance: &Rational,
    ) -> Result<LabelledRows> {
        let dimension = self.relaxation.ambient_dimension();
        let key =
            |(index, relation): (usize, Relation)| ((relation.is_equation(), index), relation);
        let mut long: HashMap<_, _> = long.into_iter().map(key).collect();
        let mut new = LabelledRows {
            constraints: SparseConstraints::new(dimension),
            labels: Labels {
                inequalities: Vec::new(),
                equations: Vec::new(),
                ..Labels::clone(&self.labels)
            },
        };
        for (is_equation, rows, labels) in [
            (false, &given.inequalities, &self.labels.inequalities),
            (true, &given.equations, &self.labels.equations),
        ] {
            for (index, row) in rows.iter().enumerate() {
                run::spend(run::cost::scan(16 * row.terms.len()))?;
                let Some(relation) = long.remove(&(is_equation, index)) else {
                    new.push(row.clone(), is_equation, labels.get(index));
                    continue;
                };
                for side in tolerant(relation, tolerance) {
                    new.push(side.row()?, side.is_equation(), labels.get(index));
                }
            }
        }
        Ok(new)
    }

    fn with_short_objective(mut self, tolerance: &Rational) -> Result<Self> {
        if tolerance.is_zero() {
            return Ok(self);
        }
        if let Some(given) = self.relaxation.polyhedron.given_generators()
            && given.points.rows().flat_map(Rational::from_homogeneous).any(|x| x.is_long_decimal())
        {
            return Err(Error::input(
                "a tolerance loosens constraints, but this set is given by vertices; round those first",
            ));
        }
        let costs = self.objective.iter_mut().flat_map(|(_, form)| form);
        costs.filter(|cost| cost.is_long_decimal()).for_each(|cost| shorten(cost, tolerance));
        Ok(self)
    }
}
