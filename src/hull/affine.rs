//! The affine hull of a problem's points, by integer searches alone (Edmonds, Lovász and
//! Pulleyblank 1982).
//!
//! Invariant: some independent points and rays are known to lie in the hull, and some equations are
//! known to hold on it. Take a form that vanishes on those points and rays and does not follow from
//! those equations. Searching on both sides of it gives either one more point or ray, or one more
//! equation. So there are at most `2 d` searches. The problem's own equations need none.

use super::neighbourhood::Neighbourhoods;
use super::span::AffineHull;
use crate::error::Result;
use crate::linalg::{Matrix, SparseRow};
use crate::lp::Maximum;
use crate::number::{Int, select, spread, vector};
use crate::optimise::{Optimiser, PresolvedOptimiser, TieBreak};
use crate::polyhedron::{Generators, Polyhedron, SparseConstraints};
use crate::presolve::{self, Block};
use crate::problem::Problem;
use crate::run;

/// A problem, prepared for searches on its kept coordinates.
pub(super) struct Searcher {
    pub(super) problem: Problem,
    pub(super) optimiser: PresolvedOptimiser,
    pub(super) kept: Vec<usize>,
    neighbourhoods: Option<Neighbourhoods>,
}

impl Searcher {
    pub(super) fn new(problem: &Problem) -> Result<Self> {
        let optimiser = PresolvedOptimiser::new(problem)?;
        Ok(Self {
            problem: problem.clone(),
            optimiser,
            kept: problem.kept(),
            neighbourhoods: Neighbourhoods::new(problem),
        })
    }

    /// The point at which a form in the kept coordinates is most negative, or a ray if the form is
    /// unbounded. The result is `None` if the form is nowhere negative. The problem must have a
    /// point.
    pub(super) fn beyond(&self, form: &[Int], ties: TieBreak) -> Result<Option<Vec<Int>>> {
        let objective = self.excess_of(form);
        let maximum = match ties {
            TieBreak::Any => self.optimiser.maximise(&objective, Some(&0.into()))?,
            // Mostly no point is beyond, and a search with a cutoff proves that far sooner.
            TieBreak::Canonical => match self.optimiser.improve(&objective, &0.into())? {
                Maximum::At(_) => self.optimiser.canonical_optimum(&objective)?,
                other => other,
            },
        };
        self.generator_of(maximum, &objective)
    }

    /// As [`Self::beyond`], but any point on which the form is negative will do.
    pub(super) fn somewhere_beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        let objective = self.excess_of(form);
        self.generator_of(self.optimiser.improve(&objective, &0.into())?, &objective)
    }

    /// The objective that is positive where a form in the kept coordinates is negative.
    fn excess_of(&self, form: &[Int]) -> Vec<Int> {
        spread(&vector::negated(form), &self.kept, self.problem.dimension() + 1)
    }

    /// The point or the ray that a `maximum` stands for, if the `objective` is positive on it.
    fn generator_of(&self, maximum: Maximum, objective: &[Int]) -> Result<Option<Vec<Int>>> {
        let found = match maximum {
            Maximum::Unbounded => self.ray(objective)?,
            other => other.into_point(),
        };
        let beyond = found.filter(|row| vector::dot(row, objective).is_positive());
        Ok(beyond.map(|row| select(&row, &self.kept)))
    }

    /// An integer ray on which `objective` is positive. It is a vertex of the recession cone within
    /// a cube, so it is one of finitely many.
    pub(super) fn ray(&self, objective: &[Int]) -> Result<Option<Vec<Int>>> {
        let last = self.problem.dimension();
        let mut cone = match self.problem.feasible_generators()? {
            // Only the rays are converted, and not the points.
            Some(given) => {
                let points = Matrix::from_rows(last + 1, [vector::unit(last + 1, last)]);
                let (rays, lines) = (given.rays.clone(), given.lines.clone());
                Polyhedron::from(Generators { points, rays, lines }).sparse_constraints()?.clone()
            }
            None => self.problem.rows()?.clone(),
        };
        cone.inequalities
            .iter_mut()
            .chain(&mut cone.equations)
            .for_each(|row| row.constant = Int::ZERO);
        for column in 0..last {
            let side =
                |sign: i64| SparseRow { terms: vec![(column, sign.into())], constant: Int::ONE };
            cone.inequalities.extend([side(1), side(-1)]);
        }
        let cone = Problem::of(cone).with_continuous((0..last).collect());
        let mut best = Optimiser::new(&cone)?.canonical_optimum(objective)?.into_point();
        best.iter_mut().for_each(|direction| direction[last] = Int::ZERO);
        Ok(best)
    }

    /// The first of its basis is a point, and that plus an integer multiple of a ray is again a
    /// point of the problem. The result is `None` if the problem has no point.
    pub(super) fn affine_hull(&self, ties: TieBreak) -> Result<Option<AffineHull>> {
        let first = match ties {
            TieBreak::Any => self.optimiser.some_point()?,
            TieBreak::Canonical => self.optimiser.smallest_point()?,
        };
        let Some(first) = first else {
            return Ok(None);
        };
        let mut hull = self.start_from(&select(&first, &self.kept))?;
        while self.widen(&mut hull, ties)? {}
        Ok(Some(hull))
    }

    /// What is known from one `point`, and from the problem's equations that contain no hidden
    /// coordinate.
    pub(super) fn start_from(&self, point: &[Int]) -> Result<AffineHull> {
        let width = point.len();
        // A basis, its span and its inverse are dense.
        run::ensure_fits(width.saturating_pow(2).saturating_mul(3 * size_of::<Int>()))?;
        let mut hull = AffineHull::new(width);
        for row in self.problem.relaxation.given_sparse().iter().flat_map(|rows| &rows.equations) {
            let shown = select(&row.dense(self.problem.dimension() + 1), &self.kept);
            if vector::terms(&shown).count() == row.terms.len() {
                hull.equations.insert(&shown)?;
            }
        }
        hull.include([point]).map(|()| hull)
    }

    /// Adds one point or ray to the basis, and the equations that are found on the way. It returns
    /// false if the basis is complete.
    pub(super) fn widen(&self, hull: &mut AffineHull, ties: TieBreak) -> Result<bool> {
        while let Some(form) = hull.undecided_form() {
            if let (TieBreak::Any, Some(neighbourhoods)) = (ties, &self.neighbourhoods)
                && let Some(point) = neighbourhoods.off(&self.problem, &hull.basis[0], &form)?
            {
                return hull.include([&point[..]]).map(|()| true);
            }
            let search = |side: &[Int]| match ties {
                TieBreak::Any => self.somewhere_beyond(side),
                TieBreak::Canonical => self.beyond(side, ties),
            };
            if hull.decide(&form, search)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The blocks that have kept coordinates. The result is `None` if one of the other blocks has no
/// point.
pub(super) fn shown_blocks(problem: &Problem) -> Result<Option<Vec<Block>>> {
    let origin = vector::unit(problem.dimension() + 1, problem.dimension());
    let is_false = |(row, is_equation): (&SparseRow, bool)| {
        let value = row.dot(&origin);
        row.terms.is_empty() && (value.is_negative() || is_equation && value.is_positive())
    };
    if problem.relaxation.given_sparse().is_some_and(|rows| rows.all().any(is_false)) {
        return Ok(None);
    }
    let (hidden, shown): (Vec<_>, _) =
        presolve::blocks(problem, &[])?.into_iter().partition(|block| block.places.is_empty());
    for block in hidden {
        if !PresolvedOptimiser::new(&block.problem)?.has_point()? {
            return Ok(None);
        }
    }
    Ok(Some(shown))
}

/// Independent equations of the integer hull, found block by block. The result is `None` if the
/// hull is empty.
pub(crate) fn affine_hull(problem: &Problem) -> Result<Option<SparseConstraints>> {
    let Some(blocks) = shown_blocks(problem)? else {
        return Ok(None);
    };
    let mut rows = SparseConstraints::new(problem.kept().len());
    for Block { problem, places } in blocks {
        let Some(hull) = Searcher::new(&problem)?.affine_hull(TieBreak::Any)? else {
            return Ok(None);
        };
        let in_place = |row: &[Int]| SparseRow::of(row).renumbered(|column| places[column]);
        rows.equations.extend(hull.equations.basis()?.rows().map(in_place));
    }
    Ok(Some(rows))
}
