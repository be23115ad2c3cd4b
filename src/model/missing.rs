//! What a model lacks: the hull's equations and facets that are not among its own rows.
//!
//! Two rows are the same facet just if they are proportional once the hull's equations are taken out.

use std::collections::HashSet;

use super::Projection;
use super::spelling::Speller;
use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, select, vector};
use crate::polyhedron::Constraints;
use crate::relations::ReadablePrinter;
use crate::run::{self, cost};

/// One of the model's rows, and its label.
pub(super) type Labelled = (Vec<Int>, Option<String>);

fn terms(row: &[Int]) -> usize {
    row.iter().filter(|x| !x.is_zero()).count()
}

/// The rows that use only the `columns`, in those.
pub(super) fn within(rows: &Matrix, labels: &[Option<String>], columns: &[usize]) -> Vec<Labelled> {
    let all = rows.rows().zip(labels.iter().cloned().chain(std::iter::repeat(None)));
    let all = all.map(|(row, label)| (terms(row), select(row, columns), label));
    all.filter(|(count, row, _)| *count == terms(row)).map(|(_, row, label)| (row, label)).collect()
}

/// A model beside the equations of its hull.
pub(crate) struct Comparison {
    /// A basis of the equations that the model states or implies, and those that it lacks.
    pub(super) own_equations: Vec<Labelled>,
    pub(crate) new_equations: Matrix,
    pub(super) own_inequalities: Vec<Labelled>,
    own_keys: HashSet<Vec<Int>>,
    span: Echelon,
    pub(super) speller: Speller,
    pub(crate) printer: ReadablePrinter,
}

impl Projection {
    pub(crate) fn compared_with(&self, equations: &Matrix) -> Result<Comparison> {
        let Self { model, columns, .. } = self;
        let width = columns.len() + 1;
        let coords = self.coords();
        let relaxation = &model.relaxation.polyhedron;
        let given = relaxation.given_constraints()?;
        let (mut own_equations, implied) = match relaxation.implicit_equations()? {
            Some(implicit) => (
                within(&given.equations, &model.labels.equations, columns),
                self.implied_equations(&implicit.equations)?,
            ),
            // An empty set has none. Those that it states may contradict each other, and so cancel `0 <= -1`.
            None => (Vec::new(), Vec::new()),
        };
        let stated = Matrix::from_rows(width, own_equations.iter().map(|(row, _)| row));
        own_equations.extend(implied);
        let own = Matrix::from_rows(width, own_equations.iter().map(|(row, _)| row));
        let mut span = Echelon::new(width);
        let independent = span.extend(&own, 0..own.len())?;
        let own_equations = independent.iter().map(|&row| own_equations[row].clone()).collect();

        let both = Matrix::from_rows(width, equations.rows().chain(own.rows()));
        let speller = Speller::new(&coords, &both, &stated)?;
        let candidates = Speller::new(&coords, &own, &stated)?.spell_equations(&speller)?;
        let candidates = Matrix::from_rows(width, candidates);
        let new_equations = candidates.pick(&span.extend(&candidates, 0..candidates.len())?);

        let own_inequalities = within(&given.inequalities, &model.labels.inequalities, columns);
        let mut comparison = Comparison {
            own_equations,
            new_equations,
            own_inequalities,
            own_keys: HashSet::new(),
            span,
            speller,
            printer: self.printer(),
        };
        for (row, _) in &comparison.own_inequalities {
            run::checkpoint()?;
            comparison.own_keys.insert(comparison.key(row));
        }
        Ok(comparison)
    }

    /// The combinations of some equations that hold no hidden coordinate.
    fn implied_equations(&self, equations: &Matrix) -> Result<Vec<Labelled>> {
        let last = equations.width() - 1;
        let hidden = (0..last).filter(|column| !self.columns.contains(column));
        let order: Vec<_> = hidden.chain(self.columns.iter().copied()).collect();
        let reordered = equations.mapped(last + 1, |row| select(row, &order))?;
        let solved = Echelon::of(last + 1, reordered.rows())?.basis()?;
        Ok(within(&solved, &[], &Vec::from_iter(last - self.columns.len()..last)))
    }

    pub(super) fn printer(&self) -> ReadablePrinter {
        let is_continuous = |column: &usize| self.model.is_continuous(*column);
        ReadablePrinter::new(&self.coords(), self.columns.iter().map(is_continuous).collect())
    }
}

impl Comparison {
    /// What all the spellings of an inequality share.
    pub(super) fn key(&self, row: &[Int]) -> Vec<Int> {
        let mut rest = self.span.remainder(row);
        vector::make_primitive(&mut rest);
        rest
    }

    /// The sparse spelling of a facet, unless the model has it.
    pub(crate) fn if_missing(&self, facet: &[Int]) -> Result<Option<Vec<Int>>> {
        if self.own_keys.contains(&self.key(facet)) {
            return Ok(None);
        }
        self.speller.spell(facet).map(Some)
    }

    /// The same for all the `facets`, each with its place among them.
    pub(super) fn missing_among(&self, facets: &Matrix) -> Result<Vec<(Vec<Int>, usize)>> {
        let work = cost::row(facets.width()) * (1 + 64 * self.span.rank());
        let spelt = run::map_each(facets.len(), work, |place| {
            run::checkpoint()?;
            Ok(self.if_missing(&facets[place])?.map(|row| (row, place)))
        })?;
        let mut missing: Vec<_> = spelt.into_iter().flatten().collect();
        self.speller.sort(&mut missing);
        Ok(missing)
    }

    /// The constraints of the `hull` that the model lacks.
    pub(crate) fn missing(&self, hull: &Constraints) -> Result<Constraints> {
        let rows = self.missing_among(&hull.inequalities)?.into_iter().map(|(row, _)| row);
        Ok(Constraints {
            inequalities: Matrix::from_rows(self.span.width(), rows),
            equations: self.new_equations.clone(),
        })
    }
}
