//! A hull's facets as text for people: one cut, a stream of them, or one of each class.

use super::missing::Comparison;
use super::sparsify::Sparsifier;
use super::{Model, Projection};
use crate::error::Result;
use crate::hull::{self, Cut, FacetStream};
use crate::linalg::{Matrix, SparseRow};
use crate::number::{Int, Rational, select, spread, vector};
use crate::relations;
use crate::symmetry::Group;

impl Model {
    /// As [`Self::separating_facet`], but as a relation with few terms.
    pub fn separating_relation<T: Clone + Into<Rational>>(
        &self,
        point: &[T],
    ) -> Result<Option<String>> {
        self.violated_relation(point, &0.into())
    }

    /// As [`Self::violated_facet`], but as a relation with few terms.
    pub(crate) fn violated_relation<T: Clone + Into<Rational>>(
        &self,
        point: &[T],
        min_violation: &Rational,
    ) -> Result<Option<String>> {
        let homogeneous = self.relaxation.point(point)?;
        let Some(Cut { row, is_equation, equations, places }) =
            self.cut(&homogeneous, min_violation)?
        else {
            return Ok(None);
        };

        // The cut belongs to one factor of the hull, so only that factor's equations can shorten
        // it.
        let all = self.relaxation.coords();
        let coords: Vec<_> = places.iter().map(|&place| all[place].clone()).collect();
        let mut stated = Matrix::new(places.len() + 1);
        let given = self.relaxation.polyhedron.given_sparse();
        for equation in given.iter().flat_map(|rows| &rows.equations) {
            if !places.is_empty() && equation.columns().all(|j| places.binary_search(&j).is_ok()) {
                stated.push(select(&equation.dense(homogeneous.len()), &places));
            }
        }
        let sparsifier = Sparsifier::new(&coords, &equations, &stated)?;
        let point = select(&homogeneous, &places);
        let sparse = if !is_equation {
            sparsifier.sparsify(&row)?
        } else {
            // The point violates an equation, so the most readable one that it violates is chosen.
            let none = Matrix::new(point.len());
            let all = Sparsifier::new(&coords, &none, &none)?.sparsify_equations(&sparsifier)?;
            let mut sides = all.into_iter().flat_map(|row| [vector::negated(&row), row]);
            sides.find(|side| hull::is_violated(side, &point, min_violation)).unwrap_or(row)
        };
        Ok(Some(
            self.onto_all().printer().print(&spread(&sparse, &places, homogeneous.len()), false),
        ))
    }
}

/// The hull's equations and then its facets as text, each as soon as it is proved. See
/// [`Projection::iter_relations`].
pub struct Relations {
    equations: std::vec::IntoIter<String>,
    facets: Box<FacetStream>,
    coords: Vec<String>,
    /// This is set if only the relations that the model lacks are wanted.
    comparison: Option<Box<Comparison>>,
}

impl Relations {
    fn next_facet(&mut self) -> Result<Option<String>> {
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

impl Iterator for Relations {
    /// After an error that stopped the run, the next call goes on from the same place.
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.equations.next().map(Ok).or_else(|| self.next_facet().transpose())
    }
}

impl std::fmt::Debug for Relations {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Relations").finish_non_exhaustive()
    }
}

/// A class of the hull's facets, some of which the model lacks. See
/// [`Projection::missing_classes`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MissingClass {
    /// The most readable of its facets that the model lacks.
    pub relation: String,
    /// The number of its facets that the model lacks.
    pub size: usize,
    /// The number of its facets that the model has already.
    pub given: usize,
}

impl Projection {
    /// The hull's equations and then its facets as text. Like [`Self::iter_facets`], it gives
    /// facets even where the whole hull is out of reach.
    pub fn iter_relations(&self) -> Result<Relations> {
        let print = relations::printer(&self.coords());
        let space = self.integer_affine_hull()?;
        let equations = &space.polyhedron.constraints()?.equations;
        self.relations_after(equations.map_rows(|row| print(&SparseRow::of(row), true))?, None)
    }

    /// The [missing relations](Self::missing_relations), each as soon as it is proved.
    pub fn iter_missing_relations(&self) -> Result<Relations> {
        let space = self.integer_affine_hull()?;
        let comparison = self.compared_with(&space.polyhedron.constraints()?.equations)?;
        self.relations_after(comparison.printed_new_equations()?, Some(Box::new(comparison)))
    }

    fn relations_after(
        &self,
        equations: Vec<String>,
        comparison: Option<Box<Comparison>>,
    ) -> Result<Relations> {
        let facets = Box::new(FacetStream::new(self.problem()?));
        Ok(Relations {
            equations: equations.into_iter(),
            facets,
            coords: self.coords(),
            comparison,
        })
    }

    /// The classes of the hull's facets under a `group` in which the model lacks some facet. The
    /// most readable class comes first.
    pub fn missing_classes(&self, group: &Group) -> Result<Vec<MissingClass>> {
        let hull = self.known_hull()?;
        let class_of = hull.class_representatives(group)?;
        let mut sizes = vec![0; class_of.len()];
        class_of.iter().for_each(|&class| sizes[class] += 1);

        let wanted = hull.polyhedron.constraints()?;
        let comparison = self.compared_with(&wanted.equations)?;
        let mut missing = comparison.missing_among(&wanted.inequalities)?;
        missing.sort_by_key(|&(_, index)| class_of[index]);

        let mut classes = Vec::new();
        for members in missing.chunk_by(|a, b| class_of[a.1] == class_of[b.1]) {
            let best = members.iter().min_by_key(|(row, _)| comparison.sparsifier.rank(row));
            classes.extend(best.map(|(row, index)| (row, members.len(), sizes[class_of[*index]])));
        }
        classes.sort_by_cached_key(|class| comparison.sparsifier.rank(class.0));
        let class = |(row, size, total): (&Vec<Int>, usize, usize)| MissingClass {
            relation: comparison.printer.print(row, false),
            size,
            given: total - size,
        };
        Ok(classes.into_iter().map(class).collect())
    }
}
