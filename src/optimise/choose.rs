//! Which method finds the best point of a problem. This file has all the settings of that choice.
//!
//! The *lattice search* is polynomial in the number of digits, but exponential in the number of
//! variables even on easy models. *Branch and bound* is the other way round. Where both take part,
//! branch and bound is the leader. A problem is *wide* if it has few variables, with wide ranges
//! and long coefficients.
//!
//! | the problem | the lattice search |
//! | --- | --- |
//! | is pure and has few variables | runs alone |
//! | is pure, and wide or Diophantine | gets most of the work |
//! | is mixed, and wide or Diophantine | gets an equal share |
//! | has no integer variable | runs only if branch and bound withdraws |
//! | is any other | gets a small share, after as much work as its dense tableau would take |
//!
//! On a few rows with small numbers, [dynamic programming](super::knapsack) takes part too. Its
//! work is known beforehand, and it runs once branch and bound has done a fair part of as much. A
//! set that was given by feasible points needs none of these, but only a pass over its
//! [list](super::listed).

use std::ops::Range;

use super::branch_and_bound::{Goal, Relaxation, Tree};
use super::incumbent::IncumbentRecord;
use super::knapsack::Knapsack;
use super::lattice_search::{LatticeCandidates, LatticeSearch};
use super::listed::ListedPoints;
use super::ties::Candidates;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, ExactSimplex, Maximum, value_at};
use crate::number::{Int, Rational};
use crate::portfolio::{Contest, Pause, Schedule};
use crate::problem::Problem;
use crate::run::{Memo, cost};

/// Up to this many variables the lattice search is quick whatever the numbers.
pub(super) const FEW_VARIABLES: usize = 7;
/// Up to this many variables, it is still the quicker method on wide ranges and long coefficients.
const SOME_VARIABLES: usize = 24;
/// A coefficient of more bits than this is long.
const SHORT_BITS: usize = 3;
/// An equation with this many long coefficients is Diophantine: its few solutions are far from any
/// vertex that branching reaches.
const LONG_TERMS: usize = 5;
/// Where the lattice search is likely to win, this head start is enough for most problems.
const MOST_WORK: Schedule = Schedule::BesideLeader { share: 4.0, head_start: 2e8 };
/// Elsewhere the lattice search waits for this much work, in which branch and bound solves an easy
/// model.
const DELAY: f64 = 1e6;
/// With continuous variables the lattice search's tableau is expensive, so it never gets more than
/// an equal share.
const EQUAL_WORK: Schedule = Schedule::BesideLeader { share: 1.0, head_start: -DELAY };
/// With this share for the lattice search, a hard model takes an eighth longer.
const SMALL_SHARE: f64 = 0.125;
/// A method with no share gets no turn unless the leader withdraws.
const NO_TURN: Schedule = Schedule::BesideLeader { share: 0.0, head_start: 0.0 };

const BRANCHING: &str = "branch and bound";
const LATTICE: &str = "lattice search";
const TABLE: &str = "dynamic programming";

pub(crate) struct Optimiser {
    problem: Problem,
    listed: Option<ListedPoints>,
    knapsack: Option<Knapsack>,
    /// The relaxation of branch and bound, if that takes part, and the lattice search's schedule
    /// beside it.
    branching: Option<(Relaxation, Schedule)>,
    lattice: Memo<LatticeSearch>,
}

/// Whether branch and bound takes no part.
pub(crate) fn suits_lattice_alone(problem: &Problem) -> bool {
    problem.is_pure() && problem.dimension() <= FEW_VARIABLES
}

/// The lattice search's share of the work, beside branch and bound on this `relaxation`.
pub(crate) fn lattice_schedule(problem: &Problem, relaxation: &Relaxation) -> Result<Schedule> {
    let rows = problem.rows()?;
    let long_terms = |row: &SparseRow| {
        row.terms()
            .filter(|&(column, x)| problem.is_integer(column) && x.bits() > SHORT_BITS)
            .count()
    };
    let is_diophantine = |row: &SparseRow| {
        row.columns().all(|column| problem.is_integer(column)) && long_terms(row) >= LONG_TERMS
    };
    let is_wide = problem.integers().count() <= SOME_VARIABLES
        && !relaxation.is_narrow()
        && rows.all().any(|(row, _)| long_terms(row) > 0);
    Ok(match is_wide || rows.equations.iter().any(is_diophantine) {
        true if problem.is_pure() => MOST_WORK,
        true => EQUAL_WORK,
        false if problem.integers().next().is_none() => NO_TURN,
        false => {
            let tableau = problem.dimension().pow(2) as f64
                * rows.all().count() as f64
                * cost::elimination(32) as f64;
            Schedule::BesideLeader { share: SMALL_SHARE, head_start: -DELAY - tableau }
        }
    })
}

impl Optimiser {
    pub(crate) fn new(problem: &Problem) -> Result<Self> {
        match ListedPoints::new(problem)? {
            None => Self::by_rows(problem),
            listed => Ok(Self { listed, ..Self::by_lattice(problem) }),
        }
    }

    fn by_lattice(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            listed: None,
            knapsack: None,
            branching: None,
            lattice: Memo::new(),
        }
    }

    fn by_rows(problem: &Problem) -> Result<Self> {
        if suits_lattice_alone(problem) {
            return Ok(Self::by_lattice(problem));
        }
        let relaxation = Relaxation::new(problem)?;
        let share = lattice_schedule(problem, &relaxation)?;
        Ok(Self {
            knapsack: Knapsack::new(problem)?,
            branching: Some((relaxation, share)),
            ..Self::by_lattice(problem)
        })
    }

    /// Whether two answers to one question can both be right. A point that `is_good_enough` need
    /// not be best, so it may stand beside a better one, or beside an objective with no bound. Any
    /// other two points must be `alike`.
    fn agree(
        &self,
        answers: (&Maximum, &Maximum),
        alike: impl Fn(&[Int], &[Int]) -> bool,
        is_good_enough: impl Fn(&[Int]) -> bool,
    ) -> Result<bool> {
        use Maximum::{At, Infeasible, Unbounded};
        Ok(match answers {
            (At(p), At(q)) => {
                (alike(p, q) || is_good_enough(p) && is_good_enough(q))
                    && self.problem.admits(p)?
                    && self.problem.admits(q)?
            }
            (At(p), Unbounded) | (Unbounded, At(p)) => {
                is_good_enough(p) && self.problem.admits(p)?
            }
            (At(_), Infeasible) | (Infeasible, At(_)) => false,
            // If there is no point at all, either answer is right.
            (Infeasible, Unbounded) | (Unbounded, Infeasible) => !self.has_point()?,
            (Infeasible, Infeasible) | (Unbounded, Unbounded) => true,
        })
    }

    /// Holds the contest between the methods. Dynamic programming takes part if there is a `table`,
    /// which comes with its work. Under the audit, any two answers must `agree`.
    fn compete(
        &self,
        by_branching: impl Fn(&Relaxation, Pause<'_>) -> Result<Maximum>,
        by_lattice: impl Fn() -> Result<Maximum>,
        table: Option<(f64, impl Fn() -> Result<Maximum>)>,
        agree: impl Fn(&Maximum, &Maximum) -> Result<bool>,
    ) -> Result<Maximum> {
        let mut contest = Contest::new("optimum");
        match &self.branching {
            Some((relaxation, schedule)) => {
                contest.lead(BRANCHING, |pause: Pause<'_>| by_branching(relaxation, pause));
                let mut schedule = *schedule;
                if let Some((work, by_table)) = table {
                    contest.enter(TABLE, Schedule::Preferred(work), by_table);
                    if let Schedule::BesideLeader { head_start, .. } = &mut schedule {
                        *head_start = head_start.min(work);
                    }
                }
                contest.enter(LATTICE, schedule, by_lattice);
            }
            None => {
                contest.enter(LATTICE, Schedule::NoEstimate, by_lattice);
                contest.enter(BRANCHING, Schedule::AuditOnly, || {
                    by_branching(&Relaxation::new(&self.problem)?, &mut || Ok(()))
                });
            }
        }
        let maximum = contest.hold(agree)?;
        if let (Maximum::At(point), true) = (&maximum, cfg!(debug_assertions)) {
            debug_assert!(self.problem.admits(point)?, "an optimum is no point of its problem");
        }
        Ok(maximum)
    }

    /// A best point for an affine `objective`, among those where it is above `cutoff`.
    pub(crate) fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        self.search(objective, cutoff, Goal::Best)
    }

    /// As [`Self::maximise`], but a good point will do if the best is hard to find. So a point does
    /// not show that the objective is bounded.
    pub(crate) fn improve(&self, objective: &[Int], cutoff: &Rational) -> Result<Maximum> {
        self.search(objective, Some(cutoff), Goal::Good)
    }

    fn search(&self, objective: &[Int], cutoff: Option<&Rational>, goal: Goal) -> Result<Maximum> {
        if let Some(listed) = &self.listed {
            return listed.maximise(objective, cutoff);
        }
        let table = self.knapsack.as_ref().and_then(|knapsack| knapsack.items(objective, &[]));
        let table = table
            .map(|items| (items.work(), move || Ok(items.best_point()?.above(objective, cutoff))));
        let by_lattice = || {
            self.lattice
                .get_or_try(|| LatticeSearch::new(&self.problem))?
                .maximise(objective, cutoff)
        };
        let have_one_value =
            |p: &[Int], q: &[Int]| value_at(objective, p) == value_at(objective, q);
        let is_good_enough = |point: &[Int]| {
            goal == Goal::Good && cutoff.is_none_or(|cutoff| value_at(objective, point) > *cutoff)
        };
        self.compete(
            |relaxation, pause| Tree::search(relaxation, objective, cutoff, goal, pause),
            by_lattice,
            table,
            |a, b| self.agree((a, b), have_one_value, is_good_enough),
        )
    }

    /// The best point that is lexicographically smallest.
    pub(crate) fn canonical_optimum(&self, objective: &[Int]) -> Result<Maximum> {
        self.optimum_first_in(objective, 0..self.problem.dimension())
    }

    /// A best point that is lexicographically smallest in the given `columns`.
    pub(crate) fn optimum_first_in(
        &self,
        objective: &[Int],
        columns: Range<usize>,
    ) -> Result<Maximum> {
        let order = Vec::from_iter(columns.map(SparseRow::unit));
        self.first_optimum(objective, &order, &IncumbentRecord::default())
    }

    /// The best point that is first in an `order`, as for [`Candidates::canonical_optimum`].
    pub(super) fn first_optimum(
        &self,
        objective: &[Int],
        order: &[SparseRow],
        record_to: &IncumbentRecord,
    ) -> Result<Maximum> {
        if let Some(listed) = &self.listed {
            let by_rows =
                || Self::by_rows(&self.problem)?.first_optimum(objective, order, record_to);
            return listed.first_optimum(objective, order)?.map_or_else(by_rows, Ok);
        }
        let table = self.knapsack.as_ref().and_then(|knapsack| knapsack.items(objective, order));
        let are_tied = |p: &[Int], q: &[Int]| {
            let forms = order.iter().map(|form| form.dense(p.len())).chain([objective.to_vec()]);
            forms.into_iter().all(|form| value_at(&form, p) == value_at(&form, q))
        };
        self.compete(
            |relaxation, pause| Tree::first_optimum(relaxation, objective, order, record_to, pause),
            || {
                LatticeCandidates::new(&self.problem)?
                    .canonical_optimum(objective, order, record_to)
            },
            table.map(|items| (items.work(), move || items.best_point())),
            |a, b| self.agree((a, b), are_tied, |_| false),
        )
    }

    /// The largest value on the relaxation, if there is one.
    pub(super) fn relaxed_maximum(&self, objective: &[Int]) -> Result<Option<Rational>> {
        let rows = self.problem.rows()?.listed();
        let bounds = Bounds::infinite(self.problem.dimension());
        let best =
            ExactSimplex::after_floats(&rows, &bounds, objective)?.maximise(objective, None)?;
        Ok(best.into_point().map(|vertex| value_at(objective, &vertex)))
    }

    /// The lexicographically smallest point.
    pub(crate) fn smallest_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self.canonical_optimum(&vec![Int::ZERO; self.problem.dimension() + 1])?.into_point())
    }

    /// Some point, which may depend on the method that wins.
    pub(crate) fn some_point(&self) -> Result<Option<Vec<Int>>> {
        let zero = vec![Int::ZERO; self.problem.dimension() + 1];
        Ok(self.maximise(&zero, Some(&(-1).into()))?.into_point())
    }

    pub(crate) fn has_point(&self) -> Result<bool> {
        Ok(self.some_point()?.is_some())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::error::{Error, ErrorKind};
    use crate::number::vector;
    use crate::polyhedron::Generators;
    use crate::testing::{self, Kind};

    /// The canonical optimum by each method, and its best point above `cutoff`.
    fn by_each(
        problem: &Problem,
        objective: &[Int],
        cutoff: &Rational,
    ) -> Result<Vec<(Maximum, Maximum)>> {
        let order = Vec::from_iter((0..problem.dimension()).map(SparseRow::unit));
        let by_lattice = (
            LatticeCandidates::new(problem)?.canonical_optimum(
                objective,
                &order,
                &IncumbentRecord::default(),
            )?,
            LatticeSearch::new(problem)?.maximise(objective, Some(cutoff))?,
        );
        let by_branching = || {
            let relaxation = Relaxation::new(problem)?;
            let canonical = Tree::first_optimum(
                &relaxation,
                objective,
                &order,
                &IncumbentRecord::default(),
                &mut || Ok(()),
            )?;
            Ok::<_, Error>((
                canonical,
                Tree::search(&relaxation, objective, Some(cutoff), Goal::Best, &mut || Ok(()))?,
            ))
        };
        match by_branching() {
            // It withdraws where a variable's values are too long for floats.
            Err(error) if error.kind() == ErrorKind::Limit => Ok(vec![by_lattice]),
            found => Ok(vec![by_lattice, found?]),
        }
    }

    proptest! {
        #![proptest_config(testing::config(1200))]

        #[test]
        fn each_method_agrees_with_brute_force(
            sample in testing::programs(Kind::MIXED),
            mut weights in prop::collection::vec(prop_oneof![Just(0), -3..4_i128], 12),
            spares_integers in prop::bool::weighted(0.3),
            margin in -2..3_i64,
        ) {
            let problem = &sample.problem();
            problem.integers().filter(|_| spares_integers).for_each(|column| weights[column] = 0);
            let objective = testing::numbers(&[&weights[..sample.dimension], &[0]].concat());
            let Generators { points, rays, lines } = sample.generators()?;
            let loss = vector::negated(&objective);
            let best = points.rows().min_by_key(|x| (value_at(&loss, x), Rational::from_homogeneous(x)));
            let most = best.map(|point| value_at(&objective, point));
            let cutoff = most.clone().unwrap_or_default() + Rational::new(margin, 7)?;
            let is_unbounded = rays.apply(&objective).iter().any(Int::is_positive)
                || !vector::is_zero(&lines.apply(&objective));
            for (canonical, above) in by_each(problem, &objective, &cutoff)? {
                if is_unbounded {
                    prop_assert!(matches!((canonical, above), (Maximum::Unbounded, Maximum::Unbounded)));
                    continue;
                }
                prop_assert_eq!(canonical.into_point(), best.map(<[_]>::to_vec));
                let value = above.into_point().map(|point| value_at(&objective, &point));
                prop_assert_eq!(value, most.clone().filter(|most| *most > cutoff));
            }
        }
    }
}
