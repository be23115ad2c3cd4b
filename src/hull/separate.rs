//! A facet of the hull that cuts a point off, found without the hull (as in Boyd 1994).
//!
//! The ray from the centre of a simplex in the hull to the point leaves the hull through a facet.
//! One linear program finds that facet, with an integer search for each column that it generates.
//! The simplex is canonical, and ties are broken by it, so the facet depends only on the feasible
//! points. The simplex and the columns are kept for the next point. With more coordinates than a
//! hull may have, this is done in each block in turn.
//!
//! A row's *violation* is its excess at the point, divided by its largest coefficient. So moving
//! the point by some distance in the 1-norm changes no violation by more than that. If the caller
//! wants a least violation, the rays go to a nearby *target*:
//!
//! 1. The first target has simple fractions in place of the point's rounded ones.
//! 2. If a ray finds a *weak* facet, which is not violated enough, the next target is the nearest
//!    point that satisfies all the weak facets so far. So the next ray finds another facet, or
//!    none.

use std::sync::{Arc, Mutex};

use super::oracle::{self, ImageOracle};
use crate::error::{OrInternal, Result};
use crate::limits;
use crate::linalg::{Matrix, SparseRow};
use crate::lp::{Bounds, Constraint, ExactSimplex, RayShooter, Side, value_at};
use crate::number::{Int, Rational, select, vector};
use crate::optimise::PresolvedOptimiser;
use crate::optimise::TieBreak;
use crate::polyhedron::Constraints;
use crate::presolve::{self, Block};
use crate::problem::Problem;
use crate::run::{self, Memo, lock};

/// A canonical constraint of a hull, or of one factor of it, that a point violates.
pub(crate) struct Cut {
    pub(crate) row: Vec<Int>,
    /// Whether the row is one side of an equation.
    pub(crate) is_equation: bool,
    /// That factor's equations, and the indices of its coordinates.
    pub(crate) equations: Matrix,
    pub(crate) places: Vec<usize>,
}

pub(super) struct Separator {
    problem: Problem,
    /// The list is `None` if the hull is seen to be empty.
    factors: Memo<Option<Vec<LazyFactor>>>,
}

/// A block, and its factor of the hull. That is prepared when a point first reaches it, and is
/// `None` if it is empty.
type LazyFactor = (Block, Memo<Option<Factor>>);

struct Factor {
    oracle: Arc<ImageOracle>,
    equations: Matrix,
    /// The shooter with the columns that earlier rays have generated. It is `None` before the first
    /// ray.
    shooter: Mutex<Option<RayShooter<'static>>>,
}

/// Whether the violation of `row >= 0` at a homogeneous point is above `least`.
pub(crate) fn is_violated(row: &[Int], point: &[Int], least: &Rational) -> bool {
    let largest = vector::terms(row).map(|(_, x)| x.abs()).max().unwrap_or_default();
    -value_at(row, point) > least * Rational::from(largest)
}

/// A homogeneous point with simple coordinates, within half of some `distance` from a `point`.
fn simplified(point: &[Int], distance: &Rational) -> Result<Vec<Int>> {
    if distance.is_zero() {
        return Ok(point.to_vec());
    }
    let each = distance / Rational::from(2 * point.len());
    let coordinates = Rational::from_homogeneous(point);
    Rational::homogeneous(&Vec::from_iter(coordinates.iter().map(|x| x.simplified_within(&each))))
}

/// The solution of some `inequalities` that is nearest to a homogeneous `point` in the 1-norm.
fn nearest_solution(inequalities: &[Vec<Int>], point: &[Int]) -> Result<Vec<Int>> {
    // The variables are the steps up and the steps down, times the point's denominator.
    let last = point.len() - 1;
    let in_steps = |row: &Vec<Int>| {
        let both = vector::terms(row).flat_map(|(j, x)| [(j, x.clone()), (last + j, -x)]);
        Constraint::new(SparseRow::of_terms(both.collect(), vector::dot(row, point)), false)
    };
    let rows: Vec<_> = inequalities.iter().map(in_steps).collect();
    let mut bounds = Bounds::infinite(2 * last);
    for step in bounds.iter_mut() {
        step.tighten(Side::Lower, &Int::ZERO);
    }
    let objective = vec![-Int::ONE; 2 * last + 1];
    let best =
        ExactSimplex::after_floats(&rows, &bounds, &objective)?.maximise(&objective, None)?;
    let steps = best.into_point().or_internal("some facets have no solution")?;
    let mut nearest: Vec<_> = point.iter().map(|x| x * &steps[2 * last]).collect();
    (0..last).for_each(|j| nearest[j] += &steps[j] - &steps[last + j]);
    vector::make_primitive(&mut nearest);
    Ok(nearest)
}

fn never_holds() -> Cut {
    let Constraints { inequalities, equations } = Constraints::infeasible(0);
    Cut { row: inequalities[0].to_vec(), is_equation: false, equations, places: Vec::new() }
}

impl Separator {
    pub(super) fn new(problem: &Problem) -> Self {
        Self { problem: problem.clone(), factors: Memo::new() }
    }

    /// The result is `None` if the hull is seen to be empty.
    fn blocks(&self) -> Result<Option<Vec<Block>>> {
        let Self { problem, .. } = self;
        if problem.kept().len() <= limits::CONVERSION_DIMENSION {
            return Ok(Some(vec![Block::of_all(problem)]));
        }
        // The simplex would be too large. A facet of a block is a facet of the product, if no block
        // is empty.
        let has_point = PresolvedOptimiser::new(problem)?.has_point()?;
        has_point.then(|| presolve::blocks(problem, &[])).transpose()
    }

    /// A constraint of the hull whose violation at a homogeneous `point` is above `min_violation`.
    /// If that is zero, the result is `None` just if the point is in the hull.
    pub(super) fn cut(&self, point: &[Int], min_violation: &Rational) -> Result<Option<Cut>> {
        let Self { problem, factors } = self;
        let can_test =
            point.len() == problem.dimension() + 1 && problem.relaxation.was_given_by_constraints();
        if can_test && problem.admits(&simplified(point, min_violation)?)? {
            return Ok(None);
        }
        let unprepared =
            |blocks: Vec<Block>| blocks.into_iter().map(|x| (x, Memo::new())).collect();
        let Some(factors) = factors.get_or_try(|| Ok(self.blocks()?.map(unprepared)))? else {
            return Ok(Some(never_holds()));
        };
        for (Block { problem, places }, factor) in factors.iter().filter(|x| !x.0.places.is_empty())
        {
            let Some(factor) = factor.get_or_try(|| Factor::new(problem))? else {
                return Ok(Some(never_holds()));
            };
            let point = select(point, places);
            let mut sides =
                factor.equations.rows().flat_map(|row| [row.to_vec(), vector::negated(row)]);
            let found = match sides.find(|side| is_violated(side, &point, min_violation)) {
                Some(side) => Some((side, true)),
                None => factor.facet(&point, min_violation)?.map(|facet| (facet, false)),
            };
            if let Some((row, is_equation)) = found {
                let (equations, places) = (factor.equations.clone(), places.clone());
                return Ok(Some(Cut { row, is_equation, equations, places }));
            }
        }
        Ok(None)
    }
}

impl Factor {
    /// The result is `None` if the problem has no point.
    fn new(problem: &Problem) -> Result<Option<Self>> {
        let Some(oracle) = ImageOracle::new(problem, TieBreak::Canonical)? else {
            return Ok(None);
        };
        let equations = oracle.free.span.basis()?;
        Ok(Some(Self { oracle: Arc::new(oracle), equations, shooter: Mutex::default() }))
    }

    /// A canonical facet involves only the coordinates that the equations leave free. So it does
    /// not matter whether the `point` satisfies those.
    fn facet(&self, point: &[Int], min_violation: &Rational) -> Result<Option<Vec<Int>>> {
        if self.oracle.is_single_point() {
            return Ok(None);
        }
        let point = self.oracle.free.restricted(point);
        let simple = simplified(&point, min_violation)?;
        let mut target = simple.clone();
        let mut weak = Vec::new();
        while let Some(facet) = self.shoot(&target)? {
            if is_violated(&facet, &point, min_violation) {
                return Ok(Some(self.oracle.free.padded(&facet)));
            }
            weak.push(facet);
            target = nearest_solution(&weak, &simple)?;
        }
        Ok(None)
    }

    /// Even a shot that is interrupted leaves its columns for the next, unless they have become too
    /// many.
    fn shoot(&self, target: &[Int]) -> Result<Option<Vec<Int>>> {
        let kept = lock(&self.shooter).clone();
        let mut shooter = kept.map_or_else(|| oracle::shooter(Arc::clone(&self.oracle)), Ok)?;
        let facet = shooter.canonical_cut(target);
        *lock(&self.shooter) = run::may_keep(shooter.bytes()).then_some(shooter);
        facet
    }
}
