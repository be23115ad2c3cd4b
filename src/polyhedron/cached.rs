//! A polyhedron: the description that it was given by, and its two canonical descriptions, each
//! computed on first use.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::implicit_equations::ImplicitEquations;
use super::redundancy::{LOW_DIMENSION, minimal_constraints, minimal_generators};
use super::{Constraints, Generators, Packed, SparseConstraints};
use crate::conversion::RowKind;
use crate::error::Result;
use crate::limits;
use crate::linalg::{Matrix, SparseRow};
use crate::lp::ConicSpan;
use crate::number::{Int, vector};
use crate::polygon::{self, Envelope};
use crate::run::{self, Memo};

pub(crate) struct Polyhedron {
    dimension: usize,
    given: Origin,
    generators: Memo<Generators>,
    constraints: Memo<Constraints>,
    sparse: Memo<SparseConstraints>,
    pub(super) implicit: Memo<Option<ImplicitEquations>>,
    /// This is boxed, so that a small polyhedron does not pay for its size.
    pub(super) sparse_implicit: Memo<Option<Box<ImplicitEquations<Vec<SparseRow>>>>>,
    /// The cone of the generators, once points have been tested against it.
    pub(super) span: Memo<ConicSpan>,
}

enum Origin {
    Generators(Box<Generators>),
    Constraints(Box<Constraints>),
    /// Sparse constraints, which are made dense only if a question needs that.
    Sparse(Box<SparseConstraints>, Memo<Constraints>),
    /// The canonical generators.
    Canonical(Box<Generators>, FacetSource),
    /// Planar points, and whether they are the canonical vertices of an integer hull.
    Packed(Packed, bool),
    /// A product with too many vertices to list before they are asked for. A question that can take
    /// either description uses its constraints.
    Product(Box<dyn Product>),
}

/// A polyhedron that is known by its factors. Each canonical description follows from theirs, with
/// no conversion.
pub(crate) trait Product: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The numbers of vertices, rays and lines.
    fn counts(&self) -> &[Int; 3];
    fn generators(&self) -> Result<Generators>;
    fn constraints(&self) -> Result<Constraints>;
}

/// What is known about the facets of a polyhedron that was given by canonical generators.
enum FacetSource {
    Unknown,
    /// They are unknown, and are those of an integer hull, so finding them is reported as progress.
    Awaited,
    /// They are these, in any order, and the polyhedron is full-dimensional.
    Listed(Matrix),
    Factors(Box<dyn Product>),
}

/// Whichever description is at hand. It need not be minimal.
#[derive(Clone, Copy)]
pub(crate) enum Description<'a> {
    Generators(&'a Generators),
    Constraints(&'a Constraints),
}

/// See [`Polyhedron::planar`].
#[derive(Clone, Copy)]
pub(crate) enum Planar<'a> {
    /// The convex hull of these points.
    Points(&'a [polygon::Point]),
    /// The solutions of these inequalities, which may still be unbounded.
    Inequalities(&'a Matrix),
    /// It has rays, lines or equations.
    Unprepared,
}

impl From<Generators> for Polyhedron {
    fn from(generators: Generators) -> Self {
        Self::new(generators.points.width() - 1, Origin::Generators(Box::new(generators)))
    }
}

impl From<Constraints> for Polyhedron {
    fn from(constraints: Constraints) -> Self {
        Self::new(constraints.inequalities.width() - 1, Origin::Constraints(Box::new(constraints)))
    }
}

impl From<SparseConstraints> for Polyhedron {
    fn from(rows: SparseConstraints) -> Self {
        Self::new(rows.dimension, Origin::Sparse(Box::new(rows), Memo::new()))
    }
}

impl From<Packed> for Polyhedron {
    fn from(points: Packed) -> Self {
        Self::new(2, Origin::Packed(points, false))
    }
}

impl Polyhedron {
    fn new(dimension: usize, given: Origin) -> Self {
        Self {
            dimension,
            given,
            generators: Memo::new(),
            constraints: Memo::new(),
            implicit: Memo::new(),
            sparse_implicit: Memo::new(),
            sparse: Memo::new(),
            span: Memo::new(),
        }
    }

    /// A polyhedron from canonical generators.
    pub(crate) fn canonical(generators: Generators) -> Self {
        Self::new(
            generators.points.width() - 1,
            Origin::Canonical(Box::new(generators), FacetSource::Unknown),
        )
    }

    /// An integer hull from canonical generators. A full-dimensional hull may come with its
    /// `facets`.
    pub(crate) fn hull(generators: Generators, facets: Option<Matrix>) -> Self {
        run::report(generators.points.len(), 0, 0);
        let facets = facets.map_or(FacetSource::Awaited, FacetSource::Listed);
        Self::new(generators.points.width() - 1, Origin::Canonical(Box::new(generators), facets))
    }

    /// A product whose vertices are listed at once.
    pub(crate) fn listed_product(product: Box<dyn Product>) -> Result<Self> {
        let generators = Box::new(product.generators()?);
        let dimension = generators.points.width() - 1;
        Ok(Self::new(dimension, Origin::Canonical(generators, FacetSource::Factors(product))))
    }

    /// A product in this many coordinates, whose vertices are not listed until they are read.
    pub(crate) fn unlisted_product(dimension: usize, product: Box<dyn Product>) -> Self {
        Self::new(dimension, Origin::Product(product))
    }

    /// A polyhedron from both its canonical descriptions.
    pub(crate) fn of_both(generators: Generators, constraints: Constraints) -> Self {
        let polyhedron = Self::canonical(generators);
        polyhedron.constraints.fill(constraints);
        polyhedron
    }

    /// A polyhedron from its canonical constraints.
    pub(super) fn of_minimal(constraints: Constraints) -> Self {
        let polyhedron = Self::from(constraints.clone());
        polyhedron.constraints.fill(constraints);
        polyhedron
    }

    /// A polytope from its canonical vertices, whose affine hull is known to be that of the first
    /// `dimension` axes.
    pub(crate) fn along_first_axes(vertices: Generators, dimension: usize) -> Self {
        let polytope = Self::canonical(vertices);
        let width = polytope.dimension + 1;
        let equations =
            Matrix::from_rows(width, (dimension..width - 1).map(|j| vector::unit(width, j)));
        polytope.implicit.fill(Some(ImplicitEquations {
            equations,
            has_lines: false,
            is_bounded: true,
        }));
        polytope
    }

    /// A polygon from its integer vertices, in canonical order.
    pub(crate) fn canonical_packed(vertices: Packed) -> Self {
        Self::new(2, Origin::Packed(vertices, true))
    }

    /// The points that the polyhedron was given by, if they are packed.
    pub(crate) fn packed(&self) -> Option<&Packed> {
        match &self.given {
            Origin::Packed(points, _) => Some(points),
            _ => None,
        }
    }

    pub(crate) fn empty(dimension: usize) -> Self {
        Self::canonical(Generators::of_points(Matrix::new(dimension + 1)))
    }

    /// The number of coordinates.
    pub(crate) fn ambient(&self) -> usize {
        self.dimension
    }

    /// The description that the polyhedron was made from.
    pub(crate) fn given(&self) -> Result<Description<'_>> {
        Ok(match &self.given {
            Origin::Generators(generators) | Origin::Canonical(generators, _) => {
                Description::Generators(generators)
            }
            Origin::Packed(points, _) => Description::Generators(points.unpacked()),
            Origin::Constraints(constraints) => Description::Constraints(constraints),
            Origin::Product(_) => Description::Constraints(self.constraints()?),
            Origin::Sparse(rows, dense) => {
                Description::Constraints(dense.get_or_try(|| rows.dense())?)
            }
        })
    }

    pub(crate) fn was_given_by_constraints(&self) -> bool {
        matches!(self.given, Origin::Constraints(_) | Origin::Sparse(..) | Origin::Product(_))
    }

    /// The numbers of inequalities and of equations, if it was made from those.
    pub(crate) fn given_counts(&self) -> Option<[usize; 2]> {
        match &self.given {
            Origin::Constraints(rows) => Some([rows.inequalities.len(), rows.equations.len()]),
            Origin::Sparse(rows, _) => Some([rows.inequalities.len(), rows.equations.len()]),
            _ => None,
        }
    }

    /// The numbers of vertices, rays and lines, if the polyhedron is a product whose vertices are
    /// not listed yet.
    pub(crate) fn product_counts(&self) -> Option<&[Int; 3]> {
        match &self.given {
            Origin::Product(product) => Some(product.counts()),
            _ => None,
        }
    }

    /// The generators that the polyhedron was made from, if it was made from generators.
    pub(crate) fn given_generators(&self) -> Option<&Generators> {
        match &self.given {
            Origin::Generators(generators) | Origin::Canonical(generators, _) => Some(generators),
            Origin::Packed(points, _) => Some(points.unpacked()),
            Origin::Constraints(_) | Origin::Sparse(..) | Origin::Product(_) => None,
        }
    }

    /// The constraints that the polyhedron was made from, as sparse rows, if it was made from
    /// constraints.
    pub(crate) fn given_sparse(&self) -> Option<&SparseConstraints> {
        match &self.given {
            Origin::Sparse(rows, _) => Some(rows),
            Origin::Constraints(rows) => Some(
                self.sparse.get().unwrap_or_else(|| self.sparse.fill(SparseConstraints::of(rows))),
            ),
            _ => None,
        }
    }

    /// As [`Self::given_sparse`], but only if there are too many coordinates for a conversion. Such
    /// rows stay sparse wherever they can.
    pub(crate) fn wide_rows(&self) -> Option<&SparseConstraints> {
        (self.dimension > limits::CONVERSION_DIMENSION).then(|| self.given_sparse()).flatten()
    }

    /// As [`Self::given_constraints`], in sparse rows.
    pub(crate) fn sparse_constraints(&self) -> Result<&SparseConstraints> {
        match self.given_sparse() {
            Some(given) => Ok(given),
            None => self.sparse.get_or_try(|| Ok(SparseConstraints::of(self.constraints()?))),
        }
    }

    /// Whether [`Self::given`] is the canonical generators.
    pub(crate) fn was_given_minimal(&self) -> bool {
        matches!(self.given, Origin::Canonical(..) | Origin::Packed(_, true))
    }

    /// The canonical generators, if they are known already.
    pub(crate) fn known_generators(&self) -> Option<&Generators> {
        match &self.given {
            Origin::Canonical(generators, _) => Some(generators),
            Origin::Packed(vertices, true) => Some(vertices.unpacked()),
            _ => self.generators.get(),
        }
    }

    /// The canonical constraints, if they are known already.
    pub(crate) fn known_constraints(&self) -> Option<&Constraints> {
        self.constraints.get()
    }

    /// Generators that need not be minimal.
    pub(crate) fn any_generators(&self) -> Result<&Generators> {
        match (self.generators.get(), self.given_generators()) {
            (None, Some(given)) => Ok(given),
            _ => self.generators(),
        }
    }

    /// Constraints that need not be minimal.
    pub(crate) fn any_constraints(&self) -> Result<&Constraints> {
        self.constraints.get().map_or_else(|| self.given_constraints(), Ok)
    }

    /// The constraints that the polyhedron was made from, or else the canonical ones.
    pub(crate) fn given_constraints(&self) -> Result<&Constraints> {
        match &self.given {
            Origin::Constraints(given) => Ok(given),
            Origin::Sparse(rows, dense) => dense.get_or_try(|| rows.dense()),
            _ => self.constraints(),
        }
    }

    /// The polyhedron as the planar algorithms take it, if it has two coordinates. Every choice
    /// between those algorithms and the general ones starts here.
    pub(crate) fn planar(&self) -> Result<Option<Planar<'_>>> {
        if self.dimension != 2 {
            return Ok(None);
        }
        Ok(Some(match self.given()? {
            Description::Generators(given) if given.is_bounded() => {
                Planar::Points(polygon::points(&self.generators.get().unwrap_or(given).points))
            }
            Description::Constraints(given) if given.equations.is_empty() => {
                Planar::Inequalities(&given.inequalities)
            }
            _ => Planar::Unprepared,
        }))
    }

    /// The planar solver, if the polyhedron can be seen to be a bounded polygon without a
    /// conversion.
    pub(crate) fn envelope(&self) -> Result<Option<Envelope>> {
        match self.planar()? {
            Some(Planar::Points(points)) => {
                let ring = polygon::ring(points)?;
                (ring.len() > 2).then(|| Envelope::of_ring(&ring)).transpose()
            }
            Some(Planar::Inequalities(rows)) => Envelope::of_inequalities(rows.rows()),
            _ => Ok(None),
        }
    }

    /// The vertices, counter-clockwise, if the polyhedron is a bounded polygon of dimension 2.
    pub(crate) fn solid_ring(&self) -> Result<Option<Vec<&polygon::Point>>> {
        let points = match self.planar()? {
            Some(Planar::Points(points)) => points,
            Some(_) if self.generators()?.is_bounded() => {
                polygon::points(&self.generators()?.points)
            }
            _ => return Ok(None),
        };
        Ok(Some(polygon::ring(points)?).filter(|ring| ring.len() > 2))
    }

    /// Computes and keeps both canonical descriptions.
    fn convert(&self) -> Result<(&Generators, &Constraints)> {
        let known = self.known_generators();
        let (found, constraints) = match self.given()? {
            Description::Generators(given) => {
                let is_hull = matches!(self.given, Origin::Canonical(_, FacetSource::Awaited));
                let kind = if is_hull { RowKind::Hull } else { RowKind::Generators };
                known.unwrap_or(given).convert(known.is_some(), kind)?
            }
            Description::Constraints(given) => {
                let (generators, constraints) =
                    self.constraints.get().unwrap_or(given).convert()?;
                (Some(generators), constraints)
            }
        };
        let constraints = self.constraints.fill(constraints);
        match found.filter(|_| known.is_none()) {
            Some(generators) => Ok((self.generators.fill(generators), constraints)),
            None => Ok((self.generators()?, constraints)),
        }
    }

    /// Whether [`Self::any_constraints`] is sure to cost little more than reading the input.
    pub(crate) fn has_constraints_at_hand(&self) -> bool {
        self.dimension <= LOW_DIMENSION
            || self.constraints.get().is_some()
            || self.was_given_by_constraints()
            || matches!(self.given, Origin::Canonical(_, FacetSource::Listed(_)))
    }

    /// The minimal, canonical generators.
    pub(crate) fn generators(&self) -> Result<&Generators> {
        if let Some(known) = self.known_generators() {
            return Ok(known);
        }
        if let Origin::Product(product) = &self.given {
            return self.generators.get_or_try(|| product.generators());
        }
        if let Some(Planar::Points(points)) = self.planar()? {
            return Ok(self.generators.fill(vertices_of_polygon(points)?));
        }
        let by_conversion = || Ok(self.convert()?.0);
        match self.given_generators() {
            None => by_conversion(),
            Some(given) if given.points.is_empty() => by_conversion(),
            Some(given) if given.is_bounded() && given.are_corners_of_a_box() => {
                Ok(self.generators.fill(given.clone().canonical()?))
            }
            Some(given) => minimal_generators(&self.generators, given, by_conversion),
        }
    }

    /// The minimal, canonical constraints.
    pub(crate) fn constraints(&self) -> Result<&Constraints> {
        if let Some(known) = self.constraints.get() {
            return Ok(known);
        }
        if let Origin::Product(product) | Origin::Canonical(_, FacetSource::Factors(product)) =
            &self.given
        {
            return self.constraints.get_or_try(|| product.constraints());
        }
        let by_conversion = || Ok(self.convert()?.1);
        if self.was_given_by_constraints() {
            return minimal_constraints(
                &self.constraints,
                self.given_constraints()?,
                by_conversion,
            );
        }
        let found = if let Origin::Canonical(_, FacetSource::Listed(facets)) = &self.given {
            Constraints::of_inequalities(facets.clone()).canonical()?
        } else if matches!(self.planar()?, Some(Planar::Points(_)))
            && self.generators()?.points.len() > 2
        {
            edges_of_polygon(&self.generators()?.points)?
        } else {
            return by_conversion();
        };
        Ok(self.constraints.fill(found))
    }
}

fn vertices_of_polygon(points: &[polygon::Point]) -> Result<Generators> {
    Ok(Generators::of_points(Matrix::from_rows(3, polygon::ring(points)?).into_primitive()?))
}

/// The canonical constraints of a polygon with three or more canonical `vertices`.
fn edges_of_polygon(vertices: &Matrix) -> Result<Constraints> {
    let mut edges = Matrix::new(3);
    for (p, q) in polygon::edges(polygon::points(vertices)) {
        run::checkpoint()?;
        edges.push(polygon::left_of(p, q));
    }
    Ok(Constraints::of_inequalities(edges.sorted_by(|a, b| b.cmp(a))?))
}
