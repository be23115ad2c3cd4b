//! The minimal form of a description by linear programs, without the other description, which may be huge.

use super::{Constraints, Generators};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::lp::{ConicSpan, extreme_rows};
use crate::number::vector;

impl Generators {
    /// The canonical form, for a set that is not empty.
    pub(super) fn irredundant(&self) -> Result<Self> {
        let mut directions = self.lines.clone();
        directions.extend(self.rays.rows());
        let (recession, mut lines) =
            (ConicSpan::new(&directions, self.lines.len())?, self.lines.clone());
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
            let (given, listed) = (sample.constraints(), sample.generators()?);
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
            let (points, rays) = (rows(1 + round % 11, Some(1)), rows(round % 7, Some(0)));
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
