//! The best point of a program. This file only chooses the method.
//!
//! The lattice search costs what the digits do, but is exponential in the variables even on easy models.
//! Branch and bound is the other way round. One is the favourite, and the other gets a share of the time.

use std::sync::OnceLock;

use super::branch::{Relaxation, Tree, too_long};
use super::program::Candidates;
use super::search::{LatticeCandidates, LatticeSearch};
use super::{Maximum, Program, System, value_at};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, Rational};
use crate::polyhedron::Constraints;
use crate::run::{Contest, Pause, Prospect};

/// Up to this many variables the lattice search is quick whatever the numbers, and runs alone.
const FEW_VARIABLES: usize = 7;
/// Up to this many it is still the quicker on wide ranges and long coefficients.
const SOME_VARIABLES: usize = 24;
/// A coefficient of more bits than this is long. An equation with the second number of those is
/// Diophantine: its few solutions are far from any vertex that branching makes.
const SHORT_BITS: usize = 3;
const LONG_TERMS: usize = 5;
/// The lattice search's share beside branch and bound. An easy model is done before it has a turn as the
/// outsider. With continuous variables its tableau is dear, so it is never the favourite there.
const FAVOURITE: Prospect = Prospect::Rival { share: 4.0, head_start: 2e8 };
const EQUAL: Prospect = Prospect::Rival { share: 1.0, head_start: -1e6 };
const OUTSIDER: Prospect = Prospect::Rival { share: 0.125, head_start: -1e6 };

const BRANCHING: &str = "branch and bound";
const LATTICE: &str = "lattice search";

pub(crate) struct Optimiser<'a> {
    program: Program<'a>,
    /// What branch and bound works on, if it takes part, and the lattice search's share beside it.
    branching: Option<(Relaxation, Prospect)>,
    lattice: OnceLock<LatticeSearch>,
}

fn share(program: Program<'_>, relaxation: &Relaxation) -> Result<Prospect> {
    let Constraints { inequalities, equations } = program.polyhedron.any_constraints()?;
    let long_terms =
        |row: &[Int]| program.integers().filter(|&j| row[j].bits() > SHORT_BITS).count();
    let is_diophantine = |row: &[Int]| {
        program.continuous.iter().all(|&j| row[j].is_zero()) && long_terms(row) >= LONG_TERMS
    };
    let is_wide = program.integers().count() <= SOME_VARIABLES
        && !relaxation.is_narrow()
        && inequalities.rows().chain(equations.rows()).any(|row| long_terms(row) > 0);
    Ok(match is_wide || equations.rows().any(is_diophantine) {
        true if program.is_pure() => FAVOURITE,
        true => EQUAL,
        false => OUTSIDER,
    })
}

impl<'a> Optimiser<'a> {
    pub(crate) fn new(program: Program<'a>) -> Result<Self> {
        let mut branching = None;
        if (!program.is_pure() || program.polyhedron.ambient() > FEW_VARIABLES)
            && let Some(relaxation) = Relaxation::new(program)?
        {
            let share = share(program, &relaxation)?;
            branching = Some((relaxation, share));
        }
        Ok(Self { program, branching, lattice: OnceLock::new() })
    }

    /// Whether it is a model whose integer variables are known to take few values.
    pub(crate) fn is_narrow(&self) -> bool {
        self.branching.as_ref().is_some_and(|(relaxation, _)| relaxation.is_narrow())
    }

    /// Holds the contest between the two methods. Two best points must be `alike`.
    fn compete(
        &self,
        by_branching: impl Fn(Tree<'_>) -> Result<Maximum>,
        by_lattice: impl Fn() -> Result<Maximum>,
        alike: impl Fn(&[Int], &[Int]) -> bool,
    ) -> Result<Maximum> {
        let mut contest = Contest::new("optimum");
        match &self.branching {
            Some((relaxation, share)) => {
                contest
                    .lead(BRANCHING, |pause: Pause<'_>| by_branching(Tree::new(relaxation, pause)));
                contest.enter(LATTICE, *share, by_lattice);
            }
            None => {
                contest.enter(LATTICE, Prospect::Unknown, by_lattice);
                contest.enter(BRANCHING, Prospect::SitsOut, || {
                    let relaxation = Relaxation::new(self.program)?.ok_or_else(too_long)?;
                    by_branching(Tree::new(&relaxation, &mut || Ok(())))
                });
            }
        }
        let maximum = contest.hold(|a, b| match (a, b) {
            (Maximum::At(p), Maximum::At(q)) => {
                Ok(alike(p, q) && self.program.admits(p)? && self.program.admits(q)?)
            }
            (Maximum::At(_), _) | (_, Maximum::At(_)) => Ok(false),
            // With no point at all, either is right.
            (Maximum::Infeasible, Maximum::Unbounded)
            | (Maximum::Unbounded, Maximum::Infeasible) => Ok(!self.has_point()?),
            _ => Ok(true),
        })?;
        if let (Maximum::At(point), true) = (&maximum, cfg!(debug_assertions)) {
            debug_assert!(self.program.admits(point)?, "an optimum is no point of its program");
        }
        Ok(maximum)
    }

    /// A best point for an affine `objective`, among those where it is above `bar`.
    pub(crate) fn maximise(&self, objective: &[Int], bar: &Rational) -> Result<Maximum> {
        let by_lattice = || {
            let fill = |lattice| self.lattice.get_or_init(|| lattice);
            let lattice =
                self.lattice.get().map_or_else(|| LatticeSearch::new(self.program).map(fill), Ok);
            lattice?.maximise(objective, Some(bar))
        };
        let have_one_value =
            |p: &[Int], q: &[Int]| value_at(objective, p) == value_at(objective, q);
        self.compete(|tree| tree.maximise(objective, bar), by_lattice, have_one_value)
    }

    /// The best point that is first in the order of [`Candidates::canonical_optimum`].
    pub(crate) fn canonical_optimum(&self, objective: &[Int]) -> Result<Maximum> {
        self.compete(
            |mut tree| tree.canonical_optimum(objective),
            || LatticeCandidates::new(self.program)?.canonical_optimum(objective),
            |p, q| p == q,
        )
    }

    /// The first point in that order.
    pub(crate) fn smallest_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self
            .canonical_optimum(&vec![Int::ZERO; self.program.polyhedron.ambient() + 1])?
            .into_point())
    }

    /// Some point. Where two methods compete, only the smallest is the same whichever wins.
    pub(crate) fn any_point(&self) -> Result<Option<Vec<Int>>> {
        if self.branching.is_some() || !self.program.is_pure() {
            return self.smallest_point();
        }
        System::of(self.program.polyhedron)?.map_or(Ok(None), |system| system.any_point())
    }

    /// Some point, which the clock may choose.
    pub(crate) fn some_point(&self) -> Result<Option<Vec<Int>>> {
        let zero = vec![Int::ZERO; self.program.polyhedron.ambient() + 1];
        Ok(self.maximise(&zero, &(-1).into())?.into_point())
    }

    pub(crate) fn has_point(&self) -> Result<bool> {
        Ok(self.some_point()?.is_some())
    }

    /// The canonical optimum, or the error that says why there is none.
    pub(crate) fn optimum(&self, objective: &[Int]) -> Result<Vec<Int>> {
        match self.canonical_optimum(objective)? {
            Maximum::At(point) => Ok(point),
            // With one integer point, the integer hull has every ray of the set (Meyer 1974).
            Maximum::Unbounded if self.has_point()? => {
                let message =
                    "the objective has no finite optimum; add a constraint that bounds it";
                Err(Error::new(ErrorKind::Unbounded, message))
            }
            _ => Err(Error::new(ErrorKind::Empty, "the set has no integer point to optimise over")),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::vector;
    use crate::polyhedron::Generators;
    use crate::testing::{self, Kind};

    /// The canonical optimum by each method, and its best point above `bar`.
    fn by_each(
        program: Program<'_>,
        objective: &[Int],
        bar: &Rational,
    ) -> Result<Vec<(Maximum, Maximum)>> {
        let by_lattice = (
            LatticeCandidates::new(program)?.canonical_optimum(objective)?,
            LatticeSearch::new(program)?.maximise(objective, Some(bar))?,
        );
        let by_branching = || {
            let relaxation = Relaxation::new(program)?.ok_or_else(too_long)?;
            let canonical = Tree::new(&relaxation, &mut || Ok(())).canonical_optimum(objective)?;
            Ok::<_, Error>((
                canonical,
                Tree::new(&relaxation, &mut || Ok(())).maximise(objective, bar)?,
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
            let polyhedron = sample.polyhedron();
            let program = Program { polyhedron: &polyhedron, continuous: &sample.continuous };
            program.integers().filter(|_| spares_integers).for_each(|column| weights[column] = 0);
            let objective = testing::numbers(&[&weights[..sample.dimension], &[0]].concat());
            let Generators { points, rays, lines } = sample.generators()?;
            let loss = vector::negated(&objective);
            let best = points.rows().min_by_key(|x| (value_at(&loss, x), Rational::from_homogeneous(x)));
            let most = best.map(|point| value_at(&objective, point));
            let bar = most.clone().unwrap_or_default() + Rational::new(margin, 7)?;
            let is_unbounded = rays.apply(&objective).iter().any(Int::is_positive)
                || !vector::is_zero(&lines.apply(&objective));
            for (canonical, above) in by_each(program, &objective, &bar)? {
                if is_unbounded {
                    prop_assert!(matches!((canonical, above), (Maximum::Unbounded, Maximum::Unbounded)));
                    continue;
                }
                prop_assert_eq!(canonical.into_point(), best.map(<[_]>::to_vec));
                let value = above.into_point().map(|point| value_at(&objective, &point));
                prop_assert_eq!(value, most.clone().filter(|most| *most > bar));
            }
        }
    }
}
