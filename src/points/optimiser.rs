//! The best point of a program. This file only chooses the method.
//!
//! The lattice search costs what the digits do, but is exponential in the variables even on easy models.
//! Branch and bound is the other way round. One is the favourite, and the other gets a share of the time.

use std::sync::OnceLock;

use super::branch::{Relaxation, Tree, too_long};
use super::program::Candidates;
use super::search::{Lattice, Slice};
use super::{Outcome, Program, System, value_at};
use crate::convex::Constraints;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, Rational};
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
    lattice: OnceLock<Lattice>,
}

fn share(program: Program<'_>, relaxation: &Relaxation) -> Result<Prospect> {
    let Constraints { inequalities, equations } = program.shape.any_constraints()?;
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
        if (!program.is_pure() || program.shape.ambient() > FEW_VARIABLES)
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
        by_branching: impl Fn(Tree<'_>) -> Result<Outcome>,
        by_lattice: impl Fn() -> Result<Outcome>,
        alike: impl Fn(&[Int], &[Int]) -> bool,
    ) -> Result<Outcome> {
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
        let outcome = contest.hold(|a, b| match (a, b) {
            (Outcome::Best(p), Outcome::Best(q)) => {
                Ok(alike(p, q) && self.program.admits(p)? && self.program.admits(q)?)
            }
            (Outcome::Best(_), _) | (_, Outcome::Best(_)) => Ok(false),
            // With no point at all, either is right.
            (Outcome::Nothing, Outcome::Unbounded) | (Outcome::Unbounded, Outcome::Nothing) => {
                Ok(!self.has_point()?)
            }
            _ => Ok(true),
        })?;
        if let (Outcome::Best(point), true) = (&outcome, cfg!(debug_assertions)) {
            debug_assert!(self.program.admits(point)?, "an optimum is no point of its program");
        }
        Ok(outcome)
    }

    /// A best point for an affine `objective`, among those where it is above `bar`.
    pub(crate) fn maximise(&self, objective: &[Int], bar: &Rational) -> Result<Outcome> {
        let by_lattice = || {
            let fill = |lattice| self.lattice.get_or_init(|| lattice);
            let lattice =
                self.lattice.get().map_or_else(|| Lattice::new(self.program).map(fill), Ok);
            lattice?.maximise(objective, Some(bar))
        };
        let have_one_value =
            |p: &[Int], q: &[Int]| value_at(objective, p) == value_at(objective, q);
        self.compete(|tree| tree.maximise(objective, bar), by_lattice, have_one_value)
    }

    /// The best point that is first in the order of [`Candidates::canonical_optimum`].
    pub(crate) fn canonical_optimum(&self, objective: &[Int]) -> Result<Outcome> {
        self.compete(
            |mut tree| tree.canonical_optimum(objective),
            || Slice::new(self.program)?.canonical_optimum(objective),
            |p, q| p == q,
        )
    }

    /// The first point in that order.
    pub(crate) fn smallest_point(&self) -> Result<Option<Vec<Int>>> {
        Ok(self.canonical_optimum(&vec![Int::ZERO; self.program.shape.ambient() + 1])?.into_point())
    }

    /// Some point. Where two methods compete, only the smallest is the same whichever wins.
    pub(crate) fn any_point(&self) -> Result<Option<Vec<Int>>> {
        if self.branching.is_some() || !self.program.is_pure() {
            return self.smallest_point();
        }
        System::of(self.program.shape)?.map_or(Ok(None), |system| system.any_point())
    }

    /// Some point, which the clock may choose.
    pub(crate) fn some_point(&self) -> Result<Option<Vec<Int>>> {
        let zero = vec![Int::ZERO; self.program.shape.ambient() + 1];
        Ok(self.maximise(&zero, &(-1).into())?.into_point())
    }

    pub(crate) fn has_point(&self) -> Result<bool> {
        Ok(self.some_point()?.is_some())
    }

    /// The canonical optimum, or the error that says why there is none.
    pub(crate) fn optimum(&self, objective: &[Int]) -> Result<Vec<Int>> {
        match self.canonical_optimum(objective)? {
            Outcome::Best(point) => Ok(point),
            // With one integer point, the integer hull has every ray of the set (Meyer 1974).
            Outcome::Unbounded if self.has_point()? => {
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
    use crate::convex::Shape;
    use crate::lattice::Matrix;
    use crate::number::vector;
    use crate::points::value_at;
    use crate::{PolyhedralSet, brute};

    /// The canonical optimum by each method, and whether each finds a point above `bar`.
    fn by_each(
        program: Program<'_>,
        objective: &[Int],
        bar: &Rational,
    ) -> Result<Vec<(Option<Vec<Int>>, bool)>> {
        let summary =
            |best: Outcome, above: Outcome| (best.into_point(), above.into_point().is_some());
        let mut found = vec![summary(
            Slice::new(program)?.canonical_optimum(objective)?,
            Lattice::new(program)?.maximise(objective, Some(bar))?,
        )];
        if let Some(relaxation) = Relaxation::new(program)? {
            found.push(summary(
                Tree::new(&relaxation, &mut || Ok(())).canonical_optimum(objective)?,
                Tree::new(&relaxation, &mut || Ok(())).maximise(objective, bar)?,
            ));
        }
        Ok(found)
    }

    /// The vertices of every fibre over whole values of the integer coordinates.
    fn corners(program: Program<'_>) -> Result<Vec<Vec<Int>>> {
        let (width, mut found) = (program.shape.ambient() + 1, Vec::new());
        for levels in brute::points(program.integers().count(), &[]) {
            let mut equations = Matrix::new(width);
            for (column, level) in program.integers().zip(levels) {
                let row = equations.push_zeros();
                (row[column], row[width - 1]) = (Int::ONE, (-level).into());
            }
            let levels = Shape::from(Constraints { inequalities: Matrix::new(width), equations });
            let fibre = program.shape.intersection(&levels)?;
            found.extend(fibre.generators()?.points.rows().map(<[_]>::to_vec));
        }
        Ok(found)
    }

    proptest! {
        #![proptest_config(brute::config(400))]

        #[test]
        fn each_method_agrees_with_brute_force(
            (dimension, rows) in brute::systems(),
            weights in prop::collection::vec(-3..4_i64, 4),
            kinds in 0..16_usize,
            bar in -20..40_i64,
        ) {
            let set = PolyhedralSet::from_inequalities(dimension, &rows)?;
            let continuous: Vec<_> = (0..dimension).filter(|j| kinds >> j & 1 == 1 || dimension - j > 3).collect();
            let program = Program { shape: &set.shape, continuous: &continuous };
            let objective: Vec<_> = weights[..dimension].iter().chain(&[0]).map(|&x| Int::from(x)).collect();
            let rank = |point: &Vec<Int>| (value_at(&vector::negated(&objective), point), Rational::from_homogeneous(point));
            let (best, bar) = (corners(program)?.into_iter().min_by_key(rank), Rational::new(bar, 3)?);
            let is_above = best.as_ref().is_some_and(|point| value_at(&objective, point) > bar);
            for found in by_each(program, &objective, &bar)? {
                prop_assert_eq!(found, (best.clone(), is_above));
            }
        }
    }
}
