//! New facets of a hull, one shot of a ray at a time.
//!
//! A *target* is the best vertex, for some objective, of a polyhedron that the known facets cut. If
//! the target is not in the hull, the [ray](crate::lp::RayShooter) towards it leaves the hull
//! through a facet, which must be new. Once the large facets are known, nearly every vertex is in
//! the hull, so there are several [rules](TargetRule) for choosing targets. Which is best depends
//! on the model. They are used in rotation, and a rule keeps its turn for as long as it finds
//! facets.

use std::sync::Arc;

use crate::error::Result;
use crate::hull::oracle::{self, ImageOracle, Oracle};
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Constraint, ExactSimplex, RayShooter, value_at};
use crate::number::{Int, Random, select, spread, vector};
use crate::optimise::TieBreak;
use crate::problem::Problem;

/// An objective's coefficients have this many bits, so that its best vertex is seldom tied.
const OBJECTIVE_BITS: usize = 10;
/// The box is this many bits wider than the range of the known points.
const BOX_BITS: usize = 2;
/// A fibre goes through the mean of up to this many points.
const MAX_POINTS_IN_MEAN: usize = 4;
/// This many of the hull's points are kept to make fibres from.
const MAX_POINTS: usize = 256;

/// In a crossed objective, the facets' normals are this many bits larger than the random part,
/// which then only breaks ties.
const CROSSING_BITS: usize = 6;

/// One rule for choosing targets. All eight combinations are used.
#[derive(Clone, Copy)]
struct TargetRule {
    /// The relaxation gives the facets that it lacks, and a large box gives the relaxation's own
    /// too.
    is_in_relaxation: bool,
    /// Whether the objective is *crossed*: the sum of two known normals less a third. That is often
    /// near one more normal of their family.
    is_crossed: bool,
    /// Whether the target is in a *fibre*, in which some integer coordinates are fixed at their
    /// mean over a few of the hull's points.
    is_in_fibre: bool,
}

impl TargetRule {
    fn of_turn(turn: usize) -> Self {
        Self {
            is_in_relaxation: turn & 1 == 0,
            is_crossed: turn & 2 != 0,
            is_in_fibre: turn & 4 != 0,
        }
    }
}

/// The objective to maximise, and the equations of the fibre.
struct Aim {
    objective: Vec<Int>,
    fibre: Vec<Vec<Int>>,
}

/// A polyhedron around the hull, whose vertices are the targets.
struct TargetPolyhedron {
    rows: Vec<Constraint>,
    /// The number of its columns, and the columns that are the oracle's.
    dimension: usize,
    columns: Vec<usize>,
}

pub(super) struct Shots {
    oracle: Arc<ImageOracle>,
    shooter: RayShooter<'static>,
    relaxation: TargetPolyhedron,
    large_box: TargetPolyhedron,
    /// The number of shots that have missed, which chooses the rule.
    misses: usize,
    /// The aim of the last shot, if that found a facet.
    aim: Option<Aim>,
    facets: Vec<Vec<Int>>,
    /// The bits of each coordinate's range among the known points.
    scales: Vec<usize>,
    /// Some of the hull's points, and the coordinates that are integer.
    points: Vec<Vec<Int>>,
    integers: Vec<usize>,
    random: Random,
}

/// The bits of a coordinate's range among some homogeneous `points`, and two bounds on the
/// coordinate that are well outside that range.
fn box_sides(points: &[Vec<Int>], column: usize) -> (usize, [Vec<Int>; 2]) {
    let last = points[0].len() - 1;
    let axis = vector::unit(last + 1, column);
    let values: Vec<_> = points.iter().map(|point| value_at(&axis, point).floor()).collect();
    let farthest = values.iter().map(|x| (x - &values[0]).abs()).max().unwrap_or_default();
    let side = |sign: Int| {
        let mut side = vec![Int::ZERO; last + 1];
        side[last] = Int::ONE.shifted(farthest.bits() + BOX_BITS) - &sign * &values[0];
        side[column] = sign;
        side
    };
    (farthest.bits(), [side(Int::ONE), side(-Int::ONE)])
}

impl TargetPolyhedron {
    /// The problem's rows, with the equations of its hull.
    fn relaxation(problem: &Problem, oracle: &ImageOracle) -> Result<Self> {
        let mut rows = problem.rows()?.listed();
        for equation in oracle.free.span.basis()?.rows() {
            let row = spread(equation, &problem.kept(), problem.dimension() + 1);
            rows.push(Constraint::new(SparseRow::of(&row), true));
        }
        Ok(Self { rows, dimension: problem.dimension(), columns: oracle.columns.clone() })
    }

    fn constraint(&self, form: &[Int], is_equation: bool) -> Constraint {
        Constraint::new(
            SparseRow::of(&spread(form, &self.columns, self.dimension + 1)),
            is_equation,
        )
    }

    fn add(&mut self, form: &[Int]) {
        self.rows.push(self.constraint(form, false));
    }

    fn best_vertex(&self, aim: &Aim) -> Result<Option<Vec<Int>>> {
        let objective = spread(&aim.objective, &self.columns, self.dimension + 1);
        let bounds = Bounds::infinite(self.dimension);
        let mut rows = self.rows.clone();
        rows.extend(aim.fibre.iter().map(|form| self.constraint(form, true)));
        let mut simplex = ExactSimplex::after_floats(&rows, &bounds, &objective)?;
        Ok(simplex.maximise(&objective, None)?.into_point().map(|x| select(&x, &self.columns)))
    }
}

impl Shots {
    /// The result is `None` if the problem has no point.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let Some(oracle) = ImageOracle::new(problem, TieBreak::Any)?.map(Arc::new) else {
            return Ok(None);
        };
        let last = oracle.columns.len();
        let mut relaxation = TargetPolyhedron::relaxation(problem, &oracle)?;
        let mut large_box =
            TargetPolyhedron { rows: Vec::new(), dimension: last, columns: (0..last).collect() };
        let points = oracle.basis().rows().filter(|row| row[last].is_positive());
        let points: Vec<_> = points.map(<[_]>::to_vec).collect();
        let integers = (0..last).filter(|&j| problem.is_integer(oracle.columns[j])).collect();
        let mut scales = Vec::new();
        for column in 0..last {
            let (scale, sides) = box_sides(&points, column);
            scales.push(scale);
            for side in sides {
                relaxation.add(&side);
                large_box.add(&side);
            }
        }
        let shooter = oracle::shooter(Arc::clone(&oracle))?;
        Ok(Some(Self {
            oracle,
            shooter,
            relaxation,
            large_box,
            misses: 0,
            aim: None,
            facets: Vec::new(),
            scales,
            points,
            integers,
            random: Random::default(),
        }))
    }

    /// A random objective, scaled so that each coordinate matters about as much as any other.
    fn random_objective(&mut self, is_crossed: bool) -> Vec<Int> {
        let Self { scales, facets, random, .. } = self;
        let widest = scales.iter().copied().max().unwrap_or(0);
        let half = Int::ONE.shifted(OBJECTIVE_BITS - 1);
        let weight = |scale| (random.bits(OBJECTIVE_BITS) - &half).shifted(widest - scale);
        let mut objective: Vec<_> = scales.iter().map(weight).chain([Int::ZERO]).collect();
        if is_crossed && !facets.is_empty() {
            for sign in [-1, -1, 1].map(Int::from) {
                // The later facets are more like those that are left, so they are preferred.
                let parent = random.index(facets.len()).max(random.index(facets.len()));
                let factor = sign.shifted(OBJECTIVE_BITS + widest + CROSSING_BITS);
                vector::add_multiple(&mut objective, &factor, &facets[parent]);
            }
        }
        objective
    }

    fn random_fibre(&mut self) -> Vec<Vec<Int>> {
        let last = self.scales.len();
        let count = 2 + self.random.index(MAX_POINTS_IN_MEAN - 1);
        let mut mean = vec![Int::ZERO; last + 1];
        for _ in 0..count {
            vector::add_multiple(
                &mut mean,
                &Int::ONE,
                &self.points[self.random.index(self.points.len())],
            );
        }
        // Some coordinates must stay free, and continuous ones are the best for that.
        let odds = self.integers.len().min(self.random.index(last + 1));
        let held = self.integers.iter().filter(|_| self.random.index(self.integers.len()) < odds);
        let equation = |&column: &usize| {
            let mut form = vec![Int::ZERO; last + 1];
            form[column] = mean[last].clone();
            form[last] = -&mean[column];
            form
        };
        held.map(equation).collect()
    }

    fn remember(&mut self, point: Vec<Int>) {
        if self.points.len() >= MAX_POINTS {
            self.points.swap_remove(self.random.index(MAX_POINTS));
        }
        self.points.push(point);
    }

    /// A canonical facet that has not been recorded, if the next target is outside the hull.
    pub(super) fn next(&mut self) -> Result<Option<Vec<Int>>> {
        let rule = TargetRule::of_turn(self.misses);
        let aim = self.aim.take().unwrap_or_else(|| Aim {
            objective: self.random_objective(rule.is_crossed),
            fibre: if rule.is_in_fibre { self.random_fibre() } else { Vec::new() },
        });
        let facet = self.shoot(&aim, rule.is_in_relaxation)?;
        self.misses += usize::from(facet.is_none());
        self.aim = facet.is_some().then_some(aim);
        Ok(facet.map(|row| self.oracle.free.padded(&row)))
    }

    fn shoot(&mut self, aim: &Aim, is_in_relaxation: bool) -> Result<Option<Vec<Int>>> {
        let enclosure = if is_in_relaxation { &self.relaxation } else { &self.large_box };
        let target = enclosure.best_vertex(aim)?;
        let Some(target) = target.filter(|_| !self.oracle.is_single_point()) else {
            return Ok(None);
        };
        // The quick test applies only to a point of the relaxation.
        let counts = is_in_relaxation && self.oracle.plainly_holds(&target);
        let facet = if counts { None } else { self.shooter.canonical_cut(&target)? };
        if facet.is_none() && aim.fibre.is_empty() {
            self.remember(target);
        }
        Ok(facet)
    }

    pub(super) fn record(&mut self, facet: &[Int]) {
        let form = self.oracle.free.restricted(facet);
        self.relaxation.add(&form);
        self.large_box.add(&form);
        self.facets.push(form);
    }
}
