//! The minimal form of a description. This file chooses the method.
//!
//! - *Conversion* finds the other description on the way. It always takes part, and runs alone in low dimensions.
//! - *Linear programs* test one row at a time. They take part above those, where the other description may be huge.

use std::borrow::Cow;

use super::{Constraints, Generators};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::lp::{ConicSpan, extreme_rows, redundancy_work};
use crate::number::vector;
use crate::run::{Contest, Memo, Prospect};

/// Up to this dimension a conversion is never much dearer than its input.
pub(super) const LOW_DIMENSION: usize = 4;
/// A conversion tells more, so it may cost this many times as much again as the programs would.
const CONVERSION_WORTH: f64 = 3.0;
/// But it may cost at most this much more, a fifth of a second, which nobody notices.
const MOST_EXTRA: f64 = 2e8;

/// Fills `memo` with the minimal form of a description that has these `rows`.
pub(super) fn minimise<'a, T: Clone + PartialEq>(
    memo: &'a Memo<T>,
    rows: [&Matrix; 2],
    by_conversion: impl Fn() -> Result<&'a T>,
    by_programs: impl Fn() -> Result<T>,
) -> Result<&'a T> {
    let dimension = rows[0].width() - 1;
    if dimension <= LOW_DIMENSION {
        return by_conversion();
    }
    let work = redundancy_work(rows)?;
    let programs = Prospect::About(work + MOST_EXTRA.min(CONVERSION_WORTH * work));
    let mut contest = Contest::new("minimal description");
    contest.enter("conversion", Prospect::Unknown, || by_conversion().map(Cow::Borrowed));
    contest.enter("linear programs", programs, || by_programs().map(Cow::Owned));
    Ok(match contest.hold(|a, b| Ok(a == b))? {
        Cow::Borrowed(kept) => kept,
        Cow::Owned(found) => memo.fill(found),
    })
}

impl Generators {
    /// The canonical form, for a set that is not empty.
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

impl Constraints {
    /// The canonical form, given the `equations` of the affine hull of a set that is not empty.
    pub(super) fn irredundant(&self, equations: &Matrix) -> Result<Self> {
        let rows = self.cone_rows();
        Self {
            inequalities: rows.pick(&extreme_rows(&rows, equations)?),
            equations: equations.clone(),
        }
        .canonical()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::{Int, Random};
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(60))]

        #[test]
        fn programs_and_conversion_agree_on_models(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
    let given = sample.constraints();
    let listed = sample.generators()?;
            if let Some(implicit) = given.implicit_equations()? {
                prop_assert!(given.irredundant(&implicit.equations)? == given.convert()?.1);
            }
            if (1..=40).contains(&listed.points.len()) {
                prop_assert!(Some(listed.irredundant()?) == listed.convert(false)?.0);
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
            assert!(Some(given.irredundant()?) == given.convert(false)?.0, "round {round}");
            let equations = rows(round % 4 / 3, None);
            let given = Constraints { inequalities: rows(round % 13, None), equations };
            if let Some(implicit) = given.implicit_equations()? {
                assert!(
                    given.irredundant(&implicit.equations)? == given.convert()?.1,
                    "round {round}"
                );
            }
        }
        Ok(())
    }
}
