//! What an algorithm finds for a system, and how that becomes the canonical hull of the set.

use super::prepare::Prepared;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{lexicographic, vector};
use crate::polyhedron::{Generators, Polyhedron};
use crate::problem::System;

#[derive(Clone)]
pub(super) enum Outcome {
    Done(InnerHull),
    /// The integer points do not span the system: they all satisfy this equation.
    Flat(Matrix),
}

impl Outcome {
    pub(super) fn empty(width: usize) -> Self {
        Self::Done(Matrix::new(width).into())
    }

    /// Whether two outcomes for one system can both be right.
    pub(super) fn agrees_with(self, other: Self, prepared: &Prepared<'_>) -> Result<bool> {
        match (self, other) {
            (Self::Done(ours), Self::Done(theirs)) => {
                let has_facets = ours.facets.is_some() || theirs.facets.is_some();
                let hull = |inner| assemble(prepared.system, inner, prepared.rays.clone());
                let ours = hull(ours)?;
                let theirs = hull(theirs)?;
                Ok(ours.generators()? == theirs.generators()?
                    && (!has_facets || ours.constraints()? == theirs.constraints()?))
            }
            (Self::Done(inner), Self::Flat(equation))
            | (Self::Flat(equation), Self::Done(inner)) => {
                Ok(vector::is_zero(&inner.points.apply(&equation[0])))
            }
            (Self::Flat(_), Self::Flat(_)) => Ok(true),
        }
    }
}

/// Points whose convex hull, plus the system's rays, is the system's integer hull.
#[derive(Clone)]
pub(super) struct InnerHull {
    /// If the system is bounded, these are just the vertices.
    pub(super) points: Matrix,
    /// The facets of the points' hull, if it is full-dimensional and they came at no cost.
    pub(super) facets: Option<Matrix>,
}

impl From<Matrix> for InnerHull {
    fn from(points: Matrix) -> Self {
        Self { points, facets: None }
    }
}

/// The canonical hull, in the set's own coordinates.
pub(super) fn assemble(
    system: &System,
    InnerHull { points, facets }: InnerHull,
    rays: Matrix,
) -> Result<Polyhedron> {
    let mut generators = system.images(points, rays)?;
    let ambient = generators.points.width() - 1;
    if generators.points.is_empty() {
        return Ok(Polyhedron::empty(ambient));
    }
    if !generators.is_bounded() {
        let hull = Polyhedron::from(generators);
        return Ok(Polyhedron::hull(hull.generators()?.clone(), None));
    }
    generators = match ambient {
        2 => generators.canonical()?,
        _ => Generators::of_points(generators.points.sorted_by(lexicographic)?),
    };
    Ok(Polyhedron::hull(generators, facets.filter(|_| system.is_direct())))
}
