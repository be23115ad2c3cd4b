//! The hull's equations and facets: without the hull, as a stream, and beside the model's own rows.

use std::fmt;

use super::{Model, Projection};
use crate::error::Result;
use crate::hull::{self, FacetStream};
use crate::number::{Int, vector};
use crate::polyhedron::Polyhedron;
use crate::set::PolyhedralSet;

/// The facets of an integer hull, each as soon as it is proved. See [`Model::iter_facets`].
pub struct Facets(Box<FacetStream>);

impl Iterator for Facets {
    /// A row `a..., b` for `a . x <= b`. After an error that stopped the run, the next call goes on
    /// from the same place.
    type Item = Result<Vec<Int>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut row = self.0.next().transpose()?;
        if let Ok([normal @ .., _]) = row.as_deref_mut() {
            vector::negate(normal);
        }
        Some(row)
    }
}

impl fmt::Debug for Facets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Facets").finish_non_exhaustive()
    }
}

impl Projection {
    /// As [`Model::integer_affine_hull`], for the images.
    pub fn integer_affine_hull(&self) -> Result<PolyhedralSet> {
        let equations = hull::affine_hull(&self.problem()?)?;
        let space = equations.map_or_else(|| Polyhedron::empty(self.columns.len()), Into::into);
        Ok(PolyhedralSet::named(space, self.names.clone()))
    }

    /// As [`Model::iter_facets`], for the images.
    pub fn iter_facets(&self) -> Result<Facets> {
        Ok(Facets(Box::new(FacetStream::new(self.problem()?))))
    }

    /// As [`Model::missing_relations`], for the images. Only the rows that hold no hidden
    /// coordinate count as given.
    pub fn missing_relations(&self) -> Result<Vec<String>> {
        let hull = self.known_hull()?.polyhedron.constraints()?;
        let comparison = self.compared_with(&hull.equations)?;
        let facets = comparison.missing(hull)?.inequalities;
        let facets = facets.map_rows(|row| comparison.printer.print(row, false))?;
        Ok([comparison.printed_new_equations()?, facets].concat())
    }

    /// The equations among the [missing relations](Self::missing_relations). They come first there.
    pub fn missing_equations(&self) -> Result<Vec<String>> {
        let hull = self.known_hull()?.polyhedron.constraints()?;
        self.compared_with(&hull.equations)?.printed_new_equations()
    }

    /// The set that only the [missing relations](Self::missing_relations) bound.
    pub fn missing_constraints(&self) -> Result<PolyhedralSet> {
        let hull = self.known_hull()?;
        let rows = hull.polyhedron.constraints()?;
        Ok(hull.derive(self.compared_with(&rows.equations)?.missing(rows)?.into()))
    }
}

impl Model {
    /// The smallest affine space around the feasible points. Its dimension is the integer hull's,
    /// which is not built.
    pub fn integer_affine_hull(&self) -> Result<PolyhedralSet> {
        self.onto_all().integer_affine_hull()
    }

    /// The integer hull's [inequalities](PolyhedralSet::inequalities), each as soon as it is
    /// proved. They come steadily even where the whole hull is out of reach, and their order is not
    /// canonical.
    pub fn iter_facets(&self) -> Result<Facets> {
        self.onto_all().iter_facets()
    }

    /// The integer hull's equations and then its facets, where the model lacks them. Each is spelt
    /// with few terms.
    ///
    /// ```
    /// use inthull::Model;
    ///
    /// let set = "x1, x2 >= 0, x1, x2 <= 1, x1 + x2 <= 2y, y <= 1".parse()?;
    /// let plant = Model::new(set).with_continuous(&["x1", "x2"])?;
    /// assert_eq!(plant.missing_relations()?, ["x2 <= y", "x1 <= y"]);
    /// assert!(plant.tightened()?.missing_relations()?.is_empty());
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn missing_relations(&self) -> Result<Vec<String>> {
        self.onto_all().missing_relations()
    }

    /// The model whose relaxation is the integer hull. It keeps the declarations, the bounds, and
    /// each row that is a facet, and gains the [missing relations](Self::missing_relations).
    pub fn tightened(&self) -> Result<Self> {
        self.onto_all().tightened()
    }
}

impl PolyhedralSet {
    /// As [`Model::integer_affine_hull`], for the set's integer points.
    pub fn integer_affine_hull(&self) -> Result<Self> {
        Model::new(self.clone()).integer_affine_hull()
    }

    /// As [`Model::iter_facets`], for the set's integer points.
    pub fn iter_facets(&self) -> Result<Facets> {
        Model::new(self.clone()).iter_facets()
    }

    /// As [`Model::missing_relations`], for the set's integer points.
    pub fn missing_relations(&self) -> Result<Vec<String>> {
        Model::new(self.clone()).missing_relations()
    }

    /// As [`Model::tightened`], for the set's integer points.
    pub fn tightened(&self) -> Result<Model> {
        Model::new(self.clone()).tightened()
    }
}
