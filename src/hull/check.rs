//! Whether an inequality holds on the hull, and the dimension of its face, found without the hull
//! (as in Walter 2016).
//!
//! One search gives the least slack. If that is zero, the face is the same problem with one more
//! equation, and its [affine hull](super::affine) gives its dimension. The face is a facet if the
//! whole problem's affine hull needs just one more point.
//!
//! The points that are found are kept, and so is what is known of that affine hull. Many of the
//! points lie on the next inequality too, and each of those saves a search.

use std::cmp::Ordering;
use std::sync::Mutex;

use super::affine::Searcher;
use super::span::AffineHull;
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::lp::{Maximum, value_at};
use crate::number::{Int, Rational, select, spread, vector};
use crate::optimise::TieBreak;
use crate::problem::Problem;
use crate::run::{self, lock};

/// This many points are kept for each coordinate. Testing more for independence would cost as much
/// as the searches that they save.
const KEPT_PER_COORDINATE: usize = 4;

/// What a check finds. Points are homogeneous, and in the kept coordinates.
pub(crate) enum Finding {
    /// The problem has no point.
    Infeasible,
    /// A point violates the inequality. It has the least slack, if the slack is bounded.
    Violated { point: Vec<Int>, slack: Option<Rational> },
    /// The least slack, which is positive.
    StrictlyValid(Rational),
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

/// What earlier checks have proved, in the kept coordinates.
#[derive(Clone)]
struct Proved {
    /// Points and rays of the hull, the latest first.
    generators: Matrix,
    hull: AffineHull,
}

pub(super) struct Checker {
    searcher: Searcher,
    proved: Mutex<Option<Proved>>,
}

impl Checker {
    pub(super) fn new(problem: &Problem) -> Result<Self> {
        Ok(Self { searcher: Searcher::new(problem)?, proved: Mutex::default() })
    }

    /// Checks the inequality `form >= 0`, which is in the kept coordinates.
    pub(super) fn check(&self, form: &[Int]) -> Result<Finding> {
        let Self { searcher, .. } = self;
        let slack = spread(form, &searcher.kept, searcher.problem.dimension() + 1);
        let excess = vector::negated(&slack);
        let point = match searcher.optimiser.maximise(&excess, None)? {
            Maximum::At(point) => point,
            Maximum::Infeasible => return Ok(Finding::Infeasible),
            Maximum::Unbounded => {
                let violated = |far: Vec<Int>| Finding::Violated {
                    point: select(&far, &searcher.kept),
                    slack: None,
                };
                return Ok(
                    far_along_a_ray(searcher, &excess)?.map_or(Finding::Infeasible, violated)
                );
            }
        };
        let least = value_at(&slack, &point);
        let point = select(&point, &searcher.kept);
        match least.numerator().sign() {
            Ordering::Less => Ok(Finding::Violated { point, slack: Some(least) }),
            Ordering::Greater => Ok(Finding::StrictlyValid(least)),
            Ordering::Equal => {
                self.face(form, &Searcher::new(&searcher.problem.face(&slack)?)?, &point)
            }
        }
    }

    /// The finding on a valid inequality `form >= 0`, given a searcher for its face and a `point`
    /// of that.
    fn face(&self, form: &[Int], on_face: &Searcher, point: &[Int]) -> Result<Finding> {
        let kept = lock(&self.proved).clone();
        let Proved { generators, mut hull } = match kept {
            Some(proved) => proved,
            None => Proved {
                generators: Matrix::new(point.len()),
                hull: self.searcher.start_from(point)?,
            },
        };

        // 1. Find the face's affine hull, from the known points on it.
        let mut face = on_face.start_from(point)?;
        for equation in hull.equations.basis()?.rows().chain([form]) {
            face.equations.insert(equation)?;
        }
        face.include(generators.rows().filter(|row| vector::dot(row, form).is_zero()))?;
        let reused = face.basis.len();
        while on_face.widen(&mut face, TieBreak::Any)? {}

        // 2. Widen the whole hull until it is complete, or has two points more than the face.
        hull.include(face.basis.rows())?;
        let before = hull.basis.len();
        while hull.basis.len() < face.basis.len() + 2
            && self.searcher.widen(&mut hull, TieBreak::Any)?
        {}
        let is_facet = hull.basis.len() == face.basis.len() + 1;

        // 3. Keep the new points, and as many old ones as there is room for.
        let new = face.basis.rows().skip(reused).chain(hull.basis.rows().skip(before));
        let latest = new.chain(generators.rows()).take(KEPT_PER_COORDINATE * point.len());
        let generators = Matrix::from_rows(point.len(), latest);
        if run::may_keep(generators.bytes() + 3 * hull.basis.bytes()) {
            *lock(&self.proved) = Some(Proved { generators, hull });
        }
        let as_point = |row: &[Int]| match row[row.len() - 1].is_zero() {
            true => moved(point, &Int::ONE, row),
            false => row.to_vec(),
        };
        Ok(Finding::Tight { points: face.basis.mapped(point.len(), as_point)?, is_facet })
    }
}

/// A point in all the columns at which an affine `excess` is positive, if the problem has one. That
/// is often far quicker to find than the least slack.
pub(crate) fn violating_point(problem: &Problem, excess: &[Int]) -> Result<Option<Vec<Int>>> {
    let searcher = Searcher::new(problem)?;
    match searcher.optimiser.improve(excess, &Rational::default())? {
        Maximum::Unbounded => far_along_a_ray(&searcher, excess),
        other => Ok(other.into_point()),
    }
}

/// A point at which the `excess` is positive, given that it is unbounded on the relaxation.
fn far_along_a_ray(searcher: &Searcher, excess: &[Int]) -> Result<Option<Vec<Int>>> {
    let Some(start) = searcher.optimiser.some_point()? else {
        return Ok(None);
    };
    let ray = searcher.ray(excess)?.or_internal("an unbounded objective has no ray")?;
    let needed = -value_at(excess, &start) / Rational::from(vector::dot(excess, &ray));
    let steps = (needed.floor() + Int::ONE).max(Int::ZERO);
    Ok(Some(moved(&start, &steps, &ray)))
}
