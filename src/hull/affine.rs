//! The affine hull of a problem's points, by integer searches alone (Edmonds, Lovász and
//! Pulleyblank 1982).
//!
//! Invariant: some independent points and rays are known to lie in the hull, and some equations are
//! known to hold on it. Take a form that vanishes on those points and rays and does not follow from
//! those equations. Searching on both sides of it gives either one more point or ray, or one more
//! equation. So there are at most `2 d` searches. The problem's own equations need none.

use crate::error::Result;
use crate::linalg::{Echelon, Matrix, SparseRow};
use crate::lp::Maximum;
use crate::number::{Int, select, spread, vector};
use crate::optimise::{Optimiser, PresolvedOptimiser};
use crate::polyhedron::SparseConstraints;
use crate::presolve::{self, Block};
use crate::problem::Problem;
use crate::run;

/// Which of several equally good points a search returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TieBreak {
    Any,
    /// The same point, however the set was written down.
    Canonical,
}

/// A problem, prepared for searches on its kept coordinates.
pub(super) struct Searcher {
    pub(super) problem: Problem,
    pub(super) optimiser: PresolvedOptimiser,
    pub(super) kept: Vec<usize>,
}

/// What is known about an affine hull, in the kept coordinates.
pub(super) struct AffineHull {
    /// A homogeneous point, and then other points and rays. A point plus an integer multiple of a
    /// ray is again a point of the problem.
    pub(super) basis: Matrix,
    span: Echelon,
    pub(super) equations: Echelon,
}

impl Searcher {
    pub(super) fn new(problem: &Problem) -> Result<Self> {
        let optimiser = PresolvedOptimiser::new(problem)?;
        Ok(Self { problem: problem.clone(), optimiser, kept: problem.kept() })
    }

    /// The point at which a form in the kept coordinates is most negative, or a ray if the form is
    /// unbounded. The result is `None` if the form is nowhere negative. The problem must have a
    /// point.
    pub(super) fn beyond(&self, form: &[Int], ties: TieBreak) -> Result<Option<Vec<Int>>> {
        let objective = spread(&vector::negated(form), &self.kept, self.problem.dimension() + 1);
        let maximum = match self.optimiser.maximise(&objective, Some(&0.into()))? {
            Maximum::At(_) if ties == TieBreak::Canonical => {
                self.optimiser.canonical_optimum(&objective)?
            }
            maximum => maximum,
        };
        let found = match maximum {
            Maximum::Unbounded => self.ray(&objective)?,
            other => other.into_point(),
        };
        let beyond = found.filter(|row| vector::dot(row, &objective).is_positive());
        Ok(beyond.map(|row| select(&row, &self.kept)))
    }

    /// An integer ray on which `objective` is positive. It is a vertex of the recession cone within
    /// a cube, so it is one of finitely many.
    pub(super) fn ray(&self, objective: &[Int]) -> Result<Option<Vec<Int>>> {
        let last = self.problem.dimension();
        let mut cone = self.problem.rows()?.clone();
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

    /// The result is `None` if the problem has no point.
    pub(super) fn affine_hull(&self, ties: TieBreak) -> Result<Option<AffineHull>> {
        // A basis, its span and its inverse are dense.
        run::ensure_fits(self.kept.len().saturating_pow(2).saturating_mul(3 * size_of::<Int>()))?;
        let first = match ties {
            TieBreak::Any => self.optimiser.some_point()?,
            TieBreak::Canonical => self.optimiser.smallest_point()?,
        };
        let Some(first) = first else {
            return Ok(None);
        };
        let basis = Matrix::from_rows(self.kept.len() + 1, [select(&first, &self.kept)]);
        let mut hull = self.start_from(basis)?;
        while self.widen(&mut hull, ties)? {}
        Ok(Some(hull))
    }

    /// What is known from a `basis` of independent points and rays, and from the problem's
    /// equations that contain no hidden coordinate.
    pub(super) fn start_from(&self, basis: Matrix) -> Result<AffineHull> {
        let width = basis.width();
        let mut equations = Echelon::new(width);
        for row in &self.problem.rows()?.equations {
            let shown = select(&row.dense(self.problem.dimension() + 1), &self.kept);
            if vector::terms(&shown).count() == row.terms.len() {
                equations.insert(&shown)?;
            }
        }
        Ok(AffineHull { span: Echelon::of(width, basis.rows())?, basis, equations })
    }

    /// Adds one point or ray to the basis, and the equations that are found on the way. It returns
    /// false if the basis is complete.
    pub(super) fn widen(&self, hull: &mut AffineHull, ties: TieBreak) -> Result<bool> {
        let AffineHull { basis, span, equations } = hull;
        loop {
            match probe(span, equations, |form| self.beyond(form, ties))? {
                Probe::Exhausted => return Ok(false),
                Probe::Equation(equation) => drop(equations.insert(&equation)?),
                Probe::Generator(generator) => {
                    basis.push(generator);
                    return Ok(true);
                }
            }
        }
    }
}

pub(super) enum Probe {
    /// The span is already all that the equations allow.
    Exhausted,
    Equation(Vec<Int>),
    /// A new point or ray, which has been added to the span.
    Generator(Vec<Int>),
}

/// Runs `search` on both sides of one form that vanishes on the `span` and does not follow from the
/// `equations`.
pub(super) fn probe(
    span: &mut Echelon,
    equations: &Echelon,
    search: impl Fn(&[Int]) -> Result<Option<Vec<Int>>>,
) -> Result<Probe> {
    let normals = span.kernel();
    let Some(form) = normals.rows().find(|row| !vector::is_zero(&equations.remainder(row))) else {
        return Ok(Probe::Exhausted);
    };
    let found = match search(form)? {
        None => search(&vector::negated(form))?,
        found => found,
    };
    let Some(generator) = found else {
        return Ok(Probe::Equation(form.to_vec()));
    };
    span.insert(&generator)?;
    Ok(Probe::Generator(generator))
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
