//! The minimal form of a description. This file chooses the method.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | a conversion, which also finds the other description | always, and alone in low dimensions |
//! | a linear program for each row | in higher dimensions, where the other description may be huge |

use super::{Constraints, Generators};
use crate::error::Result;
use crate::lp::{ConicSpan, extreme_rows, redundancy_work};
use crate::number::vector;
use crate::portfolio::{Contest, Schedule};
use crate::run::Memo;

/// Up to this dimension, a conversion never costs much more than reading its input.
pub(crate) const LOW_DIMENSION: usize = 4;
/// A conversion gives both descriptions. So beside the estimate of the linear programs over points,
/// it may take this many times as much again.
const CONVERSION_WORTH: f64 = 3.0;
/// That extra work is at most this, some tens of milliseconds. If the conversion does not end
/// within it, it is lost.
const MAX_EXTRA_WORK: f64 = 3e7;
/// Linear programs over constraints have no estimate, so they are the leader. The head start lets a
/// quick conversion end before they begin.
const BESIDE_PROGRAMS: Schedule = Schedule::BesideLeader { share: 0.25, head_start: 5e6 };

/// Fills `memo` with the canonical form of the `given` generators.
pub(super) fn minimal_generators<'a>(
    memo: &'a Memo<Generators>,
    given: &Generators,
    by_conversion: impl Fn() -> Result<&'a Generators>,
) -> Result<&'a Generators> {
    if given.points.width() - 1 <= LOW_DIMENSION {
        return by_conversion();
    }
    let work = redundancy_work([&given.points, &given.rays])?;
    let programs = Schedule::Estimated(work + MAX_EXTRA_WORK.min(CONVERSION_WORTH * work));
    let mut contest = Contest::new("minimal description");
    contest.enter("conversion", Schedule::NoEstimate, || by_conversion().cloned());
    contest.enter("linear programs", programs, || given.irredundant());
    Ok(memo.fill(contest.hold(|a, b| Ok(a == b))?))
}

/// Fills `memo` with the canonical form of the `given` constraints.
pub(super) fn minimal_constraints<'a>(
    memo: &'a Memo<Constraints>,
    given: &Constraints,
    by_conversion: impl Fn() -> Result<&'a Constraints>,
) -> Result<&'a Constraints> {
    if given.equations.width() - 1 <= LOW_DIMENSION {
        return by_conversion();
    }
    let mut contest = Contest::new("minimal description");
    contest.lead("linear programs", |pause| {
        pause()?;
        given.irredundant(0, pause)
    });
    contest.enter("conversion", BESIDE_PROGRAMS, || by_conversion().cloned());
    Ok(memo.fill(contest.hold(|a, b| Ok(a == b))?))
}

impl Generators {
    /// The canonical form of a nonempty set, by linear programs.
    pub(super) fn irredundant(&self) -> Result<Self> {
        let mut directions = self.lines.clone();
        directions.extend(self.rays.rows());
        let recession = ConicSpan::new(&directions, self.lines.len())?;
        let mut lines = self.lines.clone();
        for ray in self.rays.rows() {
            if recession.holds(&vector::negated(ray))? {
                lines.extend([ray]);
            }
        }
        let rows = self.cone_rows()?;
        Self::from_cone(rows.pick(&extreme_rows(&rows, &lines)?), lines)?.canonical()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::conversion::RowKind;
    use crate::linalg::Matrix;
    use crate::number::{Int, Random};
    use crate::polyhedron::SparseConstraints;
    use crate::polyhedron::implicit_equations::ImplicitEquations;
    use crate::testing::{self, Kind};

    fn by_floats(given: &Constraints) -> Result<Option<ImplicitEquations>> {
        let found = SparseConstraints::of(given).implicit_equations()?;
        found.map(|sparse| sparse.dense(given.equations.width() - 1)).transpose()
    }

    proptest! {
        #![proptest_config(testing::config(60))]

        #[test]
        fn programs_and_conversion_agree_on_models(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
            let given = sample.constraints();
            let listed = sample.generators()?;
            prop_assert!(given.irredundant(0, &mut || Ok(()))? == given.convert()?.1);
            prop_assert!(by_floats(&given)? == given.implicit_equations()?);
            if (1..=40).contains(&listed.points.len()) {
                prop_assert!(Some(listed.irredundant()?) == listed.convert(false, RowKind::Generators)?.0);
            }
        }
    }

    #[test]
    fn programs_and_conversion_agree_on_what_is_redundant() -> Result<()> {
        let mut random = Random::default();
        for round in 0..600 {
            let width = 2 + round % 5;
            let mut rows = |count: usize, last: Option<i64>| {
                let mut entry = |column| match last {
                    Some(last) if column == width - 1 => last.into(),
                    _ => random.below(&4.into()) - Int::ONE,
                };
                let all = (0..count).map(|_| Vec::from_iter((0..width).map(&mut entry)));
                Matrix::from_rows(width, all.filter(|row| !vector::is_zero(row)))
            };
            let points = rows(1 + round % 11, Some(1));
            let rays = rows(round % 7, Some(0));
            let given = Generators { points, rays, lines: rows(round % 4 / 3, Some(0)) };
            assert!(
                Some(given.irredundant()?) == given.convert(false, RowKind::Generators)?.0,
                "round {round}"
            );
            let equations = rows(round % 4 / 3, None);
            let given = Constraints { inequalities: rows(round % 13, None), equations };
            assert!(given.irredundant(0, &mut || Ok(()))? == given.convert()?.1, "round {round}");
            assert!(by_floats(&given)? == given.implicit_equations()?, "round {round}");
        }
        Ok(())
    }
}
