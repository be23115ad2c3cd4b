//! The oracle for the integer hull of a system, which asks the lattice search.
//!
//! Each point of the first basis is the farthest from the span of the earlier ones, so finding the
//! basis takes up to `2 d` searches.

use super::{Enclosure, HullCone, Oracle};
use crate::error::Result;
use crate::hull::outcome::{InnerHull, Outcome};
use crate::hull::prepare::Prepared;
use crate::hull::span::AffineHull;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, vector};
use crate::optimise::Solver;
use crate::problem::System;

/// From this dimension on, a bad order of insertion can cost more than listing the system's
/// vertices.
const SEEDED_DIMENSION: usize = 6;
/// Listing those vertices is quick with up to this many rows for each dimension, as in a cube with
/// some cuts.
const SEEDED_ROWS: usize = 4;

pub(in crate::hull) struct SystemOracle<'a> {
    system: &'a System,
    rows: Rows32,
    /// This is `None` if the system has no solution.
    solver: Option<Solver>,
    /// The rays, and some integer points.
    known: Matrix,
    basis: Matrix,
}

impl<'a> SystemOracle<'a> {
    pub(in crate::hull) fn new(Prepared { system, rays, .. }: &Prepared<'a>) -> Result<Self> {
        let solver = Solver::new(&system.rows, system.is_bounded)?;
        let basis = Matrix::new(rays.width());
        Ok(Self { system, rows: Rows32::of(&system.rows), solver, known: rays.clone(), basis })
    }

    /// Adds the system's own integer vertices to the known points, in sorted order, if they are
    /// worth finding. For a set like a cube, inserting the vertices in the order in which searches
    /// find them makes hulls with vastly more facets than the answer.
    pub(in crate::hull) fn seeded(mut self) -> Result<Self> {
        let last = self.system.dimension();
        if last >= SEEDED_DIMENSION && self.system.rows.len() <= SEEDED_ROWS * last {
            let polyhedron = self.system.polyhedron();
            self.known.extend(
                polyhedron.generators()?.points.rows().filter(|vertex| vertex[last].is_one()),
            );
        }
        Ok(self)
    }

    /// Finds a basis, and then the hull by `method`, unless the hull is empty or flat.
    pub(in crate::hull) fn hull_by(
        mut self,
        method: fn(&Self) -> Result<HullCone>,
    ) -> Result<Outcome> {
        let width = self.known.width();
        let is_point = |row: &[Int]| !row[width - 1].is_zero();
        if !self.known.rows().any(is_point) {
            let Some(point) = self.first_point()? else {
                return Ok(Outcome::empty(width));
            };
            self.known.push(point);
        }
        let mut span = AffineHull::new(width);
        span.include(self.known.rows())?;
        let known_members = span.basis.len();
        while let Some(form) = span.undecided_form() {
            if !span.decide(&form, |side| self.beyond(side))? {
                return Ok(Outcome::Flat(Matrix::from_entries(width, form)));
            }
        }
        self.known.extend(span.basis.rows().skip(known_members));
        self.basis = span.basis;
        let HullCone { extreme: mut points, facets, .. } = method(&self)?;
        points.retain(|row| is_point(row))?;
        Ok(Outcome::Done(InnerHull { points, facets: Some(facets) }))
    }

    /// Some point. The vertex opposite a facet may be infinitely far away, so this takes the point
    /// nearest to a facet.
    fn first_point(&self) -> Result<Option<Vec<Int>>> {
        let Some(solver) = &self.solver else {
            return Ok(None);
        };
        Ok(solver.maximise(&vector::negated(&self.system.rows[0]), None)?.into_point())
    }
}

impl Oracle for SystemOracle<'_> {
    fn basis(&self) -> &Matrix {
        &self.basis
    }

    fn known(&self) -> &Matrix {
        &self.known
    }

    fn beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        let Some(solver) = &self.solver else {
            return Ok(None);
        };
        Ok(solver.maximise(&vector::negated(form), Some(&Int::ONE))?.into_point())
    }

    fn enclosure(&self) -> Result<Enclosure> {
        Ok(Enclosure {
            inequalities: self.system.rows.clone(),
            lines: Matrix::new(self.known.width()),
        })
    }

    fn plainly_holds(&self, generator: &[Int]) -> bool {
        generator[self.system.dimension()] <= Int::ONE
            && self.rows.most_negative(generator).is_none()
    }
}
