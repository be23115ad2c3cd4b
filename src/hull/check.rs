//! Whether an inequality holds on the hull, and the dimension of its face, found without the hull
//! (as in Walter 2016).
//!
//! One search gives the least slack. If that is zero, the face is the same problem with one more
//! equation, and its [affine hull](super::affine) gives its dimension. The face is a facet if the
//! whole problem's affine hull needs just one more point.

use super::affine::{Searcher, TieBreak};
use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow};
use crate::lp::{Maximum, value_at};
use crate::number::{Int, Rational, select, spread, vector};
use crate::problem::Problem;

/// What [`check`] finds. Points are homogeneous, and in the kept coordinates.
pub(crate) enum Finding {
    /// The problem has no point.
    Vacuous,
    /// A point violates the inequality. It has the least slack, if the slack is bounded.
    Broken { point: Vec<Int>, slack: Option<Rational> },
    /// The least slack, which is positive.
    Loose(Rational),
    /// The inequality is tight at these points, which are a largest affinely independent set of
    /// such points.
    Tight { points: Matrix, is_facet: bool },
}

/// `point + steps * ray`.
fn moved(point: &[Int], steps: &Int, ray: &[Int]) -> Vec<Int> {
    let mut end = point.to_vec();
    vector::add_multiple(&mut end, &(steps * &point[point.len() - 1]), ray);
    end
}

/// Checks the inequality `form >= 0`, which is in the kept coordinates.
pub(crate) fn check(problem: &Problem, form: &[Int]) -> Result<Finding> {
    let searcher = Searcher::new(problem)?;
    let slack = spread(form, &searcher.kept, problem.dimension() + 1);
    let excess = vector::negated(&slack);
    let point = match searcher.optimiser.maximise(&excess, None)? {
        Maximum::At(point) => point,
        Maximum::Infeasible => return Ok(Finding::Vacuous),
        Maximum::Unbounded => return far_along_a_ray(&searcher, &excess),
    };
    let least = value_at(&slack, &point);
    let point = select(&point, &searcher.kept);
    if least.numerator().is_negative() {
        return Ok(Finding::Broken { point, slack: Some(least) });
    }
    if !least.is_zero() {
        return Ok(Finding::Loose(least));
    }
    let mut rows = problem.rows()?.clone();
    rows.equations.push(SparseRow::of(&slack));
    let face = Searcher::new(&problem.over(rows))?.affine_hull(TieBreak::Any)?;
    let basis = face.or_internal("a face has lost its point")?.basis;
    let mut hull = searcher.start_from(basis.clone())?;
    let is_facet =
        searcher.widen(&mut hull, TieBreak::Any)? && !searcher.widen(&mut hull, TieBreak::Any)?;
    let as_point = |row: &[Int]| match row[row.len() - 1].is_zero() {
        true => moved(&basis[0], &Int::ONE, row),
        false => row.to_vec(),
    };
    Ok(Finding::Tight { points: basis.mapped(basis.width(), as_point)?, is_facet })
}

/// A point at which the `excess` is positive, given that it is unbounded on the relaxation.
fn far_along_a_ray(searcher: &Searcher, excess: &[Int]) -> Result<Finding> {
    let Some(start) = searcher.optimiser.some_point()? else {
        return Ok(Finding::Vacuous);
    };
    let ray = searcher.ray(excess)?.or_internal("an unbounded objective has no ray")?;
    let needed = -value_at(excess, &start) / Rational::from(vector::dot(excess, &ray));
    let steps = (needed.floor() + Int::ONE).max(Int::ZERO);
    Ok(Finding::Broken { point: select(&moved(&start, &steps, &ray), &searcher.kept), slack: None })
}
