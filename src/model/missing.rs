//! What a model lacks: the equations and facets of its hull that are not among its own rows.
//!
//! Two rows define the same facet exactly if they are proportional modulo the hull's equations. So
//! each row is reduced modulo those equations and looked up in a hash set.

use std::collections::HashSet;

use super::Projection;
use super::sparsify::Sparsifier;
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

/// The rows that involve only the given `columns`, restricted to those columns.
pub(super) fn within(rows: &Matrix, labels: &[Option<String>], columns: &[usize]) -> Vec<Labelled> {
    let all = rows.rows().zip(labels.iter().cloned().chain(std::iter::repeat(None)));
    let all = all.map(|(row, label)| (terms(row), select(row, columns), label));
    all.filter(|(count, row, _)| *count == terms(row)).map(|(_, row, label)| (row, label)).collect()
}

/// A model's rows, prepared for comparison with the facets of its hull.
pub(super) struct Comparison {
    /// A basis of the equations that the model states or implies, and then the hull's equations
    /// that it lacks.
    pub(super) own_equations: Vec<Labelled>,
    pub(super) new_equations: Matrix,
    pub(super) own_inequalities: Vec<Labelled>,
    own_keys: HashSet<Vec<Int>>,
    span: Echelon,
    pub(super) sparsifier: Sparsifier,
    pub(super) printer: ReadablePrinter,
}

impl Projection {
    pub(super) fn compared_with(&self, equations: &Matrix) -> Result<Comparison> {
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
            // An empty relaxation has no equations to keep. Those that it states may contradict
            // each other, and would then cancel the row `0 <= -1`.
            None => (Vec::new(), Vec::new()),
        };
        let stated = Matrix::from_rows(width, own_equations.iter().map(|(row, _)| row));
        own_equations.extend(implied);
        let own = Matrix::from_rows(width, own_equations.iter().map(|(row, _)| row));
        let mut span = Echelon::new(width);
        let independent = span.extend(&own, 0..own.len())?;
        let own_equations = independent.iter().map(|&row| own_equations[row].clone()).collect();

        // The new equations are the most readable ones that complete the basis.
        let both = Matrix::from_rows(width, equations.rows().chain(own.rows()));
        let sparsifier = Sparsifier::new(&coords, &both, &stated)?;
        let candidates =
            Sparsifier::new(&coords, &own, &stated)?.sparsify_equations(&sparsifier)?;
        let candidates = Matrix::from_rows(width, candidates);
        let new_equations = candidates.pick(&span.extend(&candidates, 0..candidates.len())?);

        let own_inequalities = within(&given.inequalities, &model.labels.inequalities, columns);
        let mut comparison = Comparison {
            own_equations,
            new_equations,
            own_inequalities,
            own_keys: HashSet::new(),
            span,
            sparsifier,
            printer: self.printer(),
        };
        for (row, _) in &comparison.own_inequalities {
            run::checkpoint()?;
            comparison.own_keys.insert(comparison.key(row));
        }
        Ok(comparison)
    }

    /// The combinations of some equations that involve no hidden coordinate.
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
    /// The equations that the model lacks, as text.
    pub(super) fn printed_new_equations(&self) -> Result<Vec<String>> {
        self.new_equations.map_rows(|row| self.printer.print(row, true))
    }

    /// The normal form that all equivalent forms of an inequality share.
    pub(super) fn key(&self, row: &[Int]) -> Vec<Int> {
        let mut rest = self.span.remainder(row);
        vector::make_primitive(&mut rest);
        rest
    }

    /// A form of a facet with few terms, or `None` if the model has the facet already.
    pub(super) fn if_missing(&self, facet: &[Int]) -> Result<Option<Vec<Int>>> {
        if self.own_keys.contains(&self.key(facet)) {
            return Ok(None);
        }
        self.sparsifier.sparsify(facet).map(Some)
    }

    /// The missing ones among the `facets`, each with few terms and with its index.
    pub(super) fn missing_among(&self, facets: &Matrix) -> Result<Vec<(Vec<Int>, usize)>> {
        let work = cost::row(facets.width()) * (1 + 64 * self.span.rank());
        let sparse = run::map_each(facets.len(), work, |place| {
            run::checkpoint()?;
            Ok(self.if_missing(&facets[place])?.map(|row| (row, place)))
        })?;
        let mut missing: Vec<_> = sparse.into_iter().flatten().collect();
        self.sparsifier.sort(&mut missing);
        Ok(missing)
    }

    /// The constraints of the `hull` that the model lacks.
    pub(super) fn missing(&self, hull: &Constraints) -> Result<Constraints> {
        let rows = self.missing_among(&hull.inequalities)?.into_iter().map(|(row, _)| row);
        Ok(Constraints {
            inequalities: Matrix::from_rows(self.span.width(), rows),
            equations: self.new_equations.clone(),
        })
    }
}
