//! What the command prints of a model's facets, beyond the public answers.

use super::missing::Comparison;
use super::spelling::Speller;
use super::{Model, Projection};
use crate::error::{OrInternal, Result};
use crate::hull::{self, Cut, FacetStream};
use crate::linalg::{Matrix, SparseRow};
use crate::number::{Int, Rational, select, spread, vector};
use crate::relations;
use crate::set::PolyhedralSet;

impl Model {
    /// As [`Self::separating_facet`], as text in a sparse spelling.
    pub(crate) fn readable_cut(&self, point: &[Rational]) -> Result<Option<String>> {
        let whole = self.relaxation.point(point)?;
        let Some(Cut { row, equations, places }) =
            hull::separating_facet(&self.problem()?, &whole)?
        else {
            return Ok(None);
        };
        let all = self.relaxation.coords();
        let coords: Vec<_> = places.iter().map(|&place| all[place].clone()).collect();
        let mut stated = Matrix::new(places.len() + 1);
        for equation in &self.relaxation.polyhedron.sparse_constraints()?.equations {
            if !places.is_empty() && equation.columns().all(|j| places.binary_search(&j).is_ok()) {
                stated.push(select(&equation.dense(whole.len()), &places));
            }
        }
        let speller = Speller::new(&coords, &equations, &stated)?;
        let point = select(&whole, &places);
        let sparse = if vector::is_zero(&equations.apply(&point)) {
            speller.spell(&row)?
        } else {
            let none = Matrix::new(point.len());
            let all = Speller::new(&coords, &none, &none)?.spell_equations(&speller)?;
            let mut sides = all.into_iter().flat_map(|row| [vector::negated(&row), row]);
            let broken = sides.find(|side| vector::dot(side, &point).is_negative());
            broken.or_internal("no equation cuts a point off its span")?
        };
        Ok(Some(self.whole().printer().print(&spread(&sparse, &places, whole.len()), false)))
    }
}

/// The hull's equations and then its facets, as text.
pub(crate) struct RelationStream {
    equations: std::vec::IntoIter<String>,
    facets: FacetStream,
    coords: Vec<String>,
    /// If only those are wanted that the model lacks.
    comparison: Option<Comparison>,
}

impl RelationStream {
    pub(crate) fn next(&mut self) -> Result<Option<String>> {
        if let equation @ Some(_) = self.equations.next() {
            return Ok(equation);
        }
        while let Some(facet) = self.facets.next()? {
            let Some(comparison) = &self.comparison else {
                return Ok(Some(relations::printer(&self.coords)(&SparseRow::of(&facet), false)));
            };
            if let Some(sparse) = comparison.if_missing(&facet)? {
                return Ok(Some(comparison.printer.print(&sparse, false)));
            }
        }
        Ok(None)
    }
}

/// A class of facets: its most readable member that a model lacks, how many it lacks, and how many there are.
pub(crate) type MissingClass = (String, usize, usize);

impl Projection {
    pub(crate) fn relation_stream(&self, only_missing: bool) -> Result<RelationStream> {
        let space = self.integer_affine_hull()?;
        let rows = &space.polyhedron.constraints()?.equations;
        let comparison = only_missing.then(|| self.compared_with(rows)).transpose()?;
        let coords = self.coords();
        let print = relations::printer(&coords);
        let equations = match &comparison {
            Some(own) => own.new_equations.map_rows(|row| own.printer.print(row, true))?,
            None => rows.map_rows(|row| print(&SparseRow::of(row), true))?,
        };
        let facets = FacetStream::new(self.problem()?);
        Ok(RelationStream { equations: equations.into_iter(), facets, coords, comparison })
    }

    /// The equations of the `hull` that the model lacks, and the classes of the facets that it does. The `leaders` are
    /// the first facet of each facet's class.
    pub(crate) fn missing_classes(
        &self,
        hull: &PolyhedralSet,
        leaders: &[usize],
    ) -> Result<(Vec<String>, Vec<MissingClass>)> {
        let wanted = hull.polyhedron.constraints()?;
        let comparison = self.compared_with(&wanted.equations)?;
        let mut sizes = vec![0; leaders.len()];
        leaders.iter().for_each(|&leader| sizes[leader] += 1);
        let mut missing = comparison.missing_among(&wanted.inequalities)?;
        missing.sort_by_key(|&(_, place)| leaders[place]);
        let mut classes = Vec::new();
        for members in missing.chunk_by(|a, b| leaders[a.1] == leaders[b.1]) {
            let best = members.iter().min_by_key(|(row, _)| comparison.speller.rank(row));
            classes
                .extend(best.map(|(row, place)| (&row[..], members.len(), sizes[leaders[*place]])));
        }
        classes.sort_by_cached_key(|class| comparison.speller.rank(class.0));
        let printer = &comparison.printer;
        let as_text =
            |(row, lacked, size): (&[Int], _, _)| (printer.print(row, false), lacked, size);
        let equations = comparison.new_equations.map_rows(|row| printer.print(row, true))?;
        Ok((equations, classes.into_iter().map(as_text).collect()))
    }
}
