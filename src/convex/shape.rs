//! A polyhedron: the description it was given, and the canonical ones, each found on first use.

use super::linear::Survey;
use super::memo::Memo;
use super::{Constraints, Generators, Packed, polygon};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::run;

/// From this dimension on, few constraints can have very many vertices, so linear programs are
/// the safer way to find the redundant ones.
const HIGH_DIMENSION: usize = 10;
/// Up to dimension 3 and from this many rows on, the simplex method walks past so many vertices that
/// converting is the quicker way to a survey.
const MANY_ROWS: usize = 32;

pub(crate) struct Shape {
    dimension: usize,
    given: Given,
    generators: Memo<Generators>,
    constraints: Memo<Constraints>,
    survey: Memo<Option<Survey>>,
}

enum Given {
    Generators(Box<Generators>),
    Constraints(Box<Constraints>),
    /// The canonical generators, and perhaps the facets in any order.
    Canonical(Box<Generators>, Option<Matrix>),
    /// Planar points, and whether they are the canonical vertices of an integer hull.
    Packed(Packed, bool),
}

/// Whichever description is at hand. It need not be minimal.
#[derive(Clone, Copy)]
pub(crate) enum Description<'a> {
    Generators(&'a Generators),
    Constraints(&'a Constraints),
}

/// See [`Shape::planar`].
#[derive(Clone, Copy)]
pub(crate) enum Planar<'a> {
    /// The convex hull of these points.
    Points(&'a [polygon::Point]),
    /// The solutions of these inequalities, which may still be unbounded.
    Inequalities(&'a Matrix),
    /// It has rays, lines or equations.
    Unprepared,
}

impl From<Generators> for Shape {
    fn from(generators: Generators) -> Self {
        Self::new(generators.points.width() - 1, Given::Generators(Box::new(generators)))
    }
}

impl From<Constraints> for Shape {
    fn from(constraints: Constraints) -> Self {
        Self::new(constraints.inequalities.width() - 1, Given::Constraints(Box::new(constraints)))
    }
}

impl From<Packed> for Shape {
    fn from(points: Packed) -> Self {
        Self::new(2, Given::Packed(points, false))
    }
}

impl Shape {
    fn new(dimension: usize, given: Given) -> Self {
        Self {
            dimension,
            given,
            generators: Memo::new(),
            constraints: Memo::new(),
            survey: Memo::new(),
        }
    }

    /// A shape from canonical generators. A full-dimensional one may come with its `facets`.
    pub(crate) fn canonical(generators: Generators, facets: Option<Matrix>) -> Self {
        Self::new(generators.points.width() - 1, Given::Canonical(Box::new(generators), facets))
    }

    /// A polygon from its integer vertices, in canonical order.
    pub(crate) fn canonical_packed(vertices: Packed) -> Self {
        Self::new(2, Given::Packed(vertices, true))
    }

    /// The points that the shape was given by, if they are packed.
    pub(crate) fn packed(&self) -> Option<&Packed> {
        match &self.given {
            Given::Packed(points, _) => Some(points),
            _ => None,
        }
    }

    pub(crate) fn empty(dimension: usize) -> Self {
        Self::canonical(Generators::of_points(Matrix::new(dimension + 1)), None)
    }

    /// The number of coordinates.
    pub(crate) fn ambient(&self) -> usize {
        self.dimension
    }

    /// The description that the shape was made from.
    pub(crate) fn given(&self) -> Description<'_> {
        match &self.given {
            Given::Generators(generators) | Given::Canonical(generators, _) => {
                Description::Generators(generators)
            }
            Given::Constraints(constraints) => Description::Constraints(constraints),
            Given::Packed(points, _) => Description::Generators(points.unpacked()),
        }
    }

    /// Whether [`Self::given`] is the canonical generators.
    pub(crate) fn was_given_minimal(&self) -> bool {
        matches!(self.given, Given::Canonical(..) | Given::Packed(_, true))
    }

    /// The canonical generators, if they are known already.
    pub(crate) fn known_generators(&self) -> Option<&Generators> {
        match &self.given {
            Given::Canonical(generators, _) => Some(generators),
            Given::Packed(vertices, true) => Some(vertices.unpacked()),
            _ => self.generators.get(),
        }
    }

    /// Generators that need not be minimal.
    pub(crate) fn any_generators(&self) -> Result<&Generators> {
        match (self.generators.get(), self.given()) {
            (None, Description::Generators(given)) => Ok(given),
            _ => self.generators(),
        }
    }

    /// Constraints that need not be minimal.
    pub(crate) fn any_constraints(&self) -> Result<&Constraints> {
        match (self.constraints.get(), &self.given) {
            (None, Given::Constraints(given)) => Ok(given),
            _ => self.constraints(),
        }
    }

    /// What the planar algorithms can take of the shape, if it has two coordinates. Every choice
    /// between them and the general ones starts here.
    pub(crate) fn planar(&self) -> Option<Planar<'_>> {
        (self.dimension == 2).then(|| match self.given() {
            Description::Generators(given) if given.is_bounded() => {
                Planar::Points(polygon::points(&self.generators.get().unwrap_or(given).points))
            }
            Description::Constraints(given) if given.equations.is_empty() => {
                Planar::Inequalities(&given.inequalities)
            }
            _ => Planar::Unprepared,
        })
    }

    fn convert(&self) -> Result<(&Generators, &Constraints)> {
        let (generators, constraints) = match self.given() {
            Description::Generators(given) => self.generators.get().unwrap_or(given).convert()?,
            Description::Constraints(given) => self.constraints.get().unwrap_or(given).convert()?,
        };
        let generators =
            self.known_generators().unwrap_or_else(|| self.generators.fill(generators));
        Ok((generators, self.constraints.fill(constraints)))
    }

    /// The minimal, canonical generators.
    pub(crate) fn generators(&self) -> Result<&Generators> {
        if let Some(known) = self.known_generators() {
            return Ok(known);
        }
        let Some(Planar::Points(points)) = self.planar() else {
            return Ok(self.convert()?.0);
        };
        let mut vertices = Matrix::from_rows(3, polygon::ring(points)?);
        vertices.retain(|vertex| {
            vector::make_primitive(vertex);
            true
        })?;
        Ok(self.generators.fill(Generators::of_points(vertices)))
    }

    /// The minimal, canonical constraints.
    pub(crate) fn constraints(&self) -> Result<&Constraints> {
        if let Some(known) = self.constraints.get() {
            return Ok(known);
        }
        let found = match &self.given {
            Given::Canonical(_, Some(facets)) => {
                Constraints::of_inequalities(facets.clone()).canonical()?
            }
            Given::Constraints(given) if self.dimension >= HIGH_DIMENSION => match self.survey()? {
                Some(survey) => given.irredundant(survey)?,
                None => Constraints::infeasible(self.dimension),
            },
            _ if matches!(self.planar(), Some(Planar::Points(_)))
                && self.generators()?.points.len() > 2 =>
            {
                let mut edges = Matrix::new(3);
                for (p, q) in polygon::edges(polygon::points(&self.generators()?.points)) {
                    run::checkpoint()?;
                    edges.push(polygon::left_of(p, q));
                }
                Constraints::of_inequalities(edges.sorted_by(|a, b| b.cmp(a))?)
            }
            _ => return Ok(self.convert()?.1),
        };
        Ok(self.constraints.fill(found))
    }

    /// The set's equations, and whether it is bounded or has lines. `None` if it is empty.
    pub(crate) fn survey(&self) -> Result<Option<&Survey>> {
        if let Some(known) = self.survey.get() {
            return Ok(known.as_ref());
        }
        let found = match self.given() {
            Description::Constraints(given)
                if self.dimension > 3 || given.inequalities.len() < MANY_ROWS =>
            {
                given.survey()?
            }
            Description::Generators(given) if given.rays.is_empty() => {
                given.survey(self.constraints.get())?
            }
            _ => self.generators()?.survey(self.constraints.get())?,
        };
        Ok(self.survey.fill(found).as_ref())
    }

    pub(crate) fn is_empty(&self) -> Result<bool> {
        Ok(match self.given() {
            Description::Generators(given) => given.points.is_empty(),
            Description::Constraints(_) => self.survey()?.is_none(),
        })
    }

    pub(crate) fn is_bounded(&self) -> Result<bool> {
        Ok(match self.given() {
            Description::Generators(given) => given.points.is_empty() || given.is_bounded(),
            Description::Constraints(_) => self.survey()?.is_none_or(|survey| survey.is_bounded),
        })
    }

    /// The dimension of the affine hull, or `None` for the empty set.
    pub(crate) fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.survey()?.map(|survey| self.dimension - survey.equations.len()))
    }

    /// Whether the homogeneous `point` is in the set.
    pub(crate) fn contains(&self, point: &[Int]) -> Result<bool> {
        self.any_constraints()?.admit(point)
    }
}
