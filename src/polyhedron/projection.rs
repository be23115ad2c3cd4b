//! The shadow of a polyhedron on some of its coordinates. This file chooses the method.
//!
//! - *Generators* are just projected. They run alone if they are at hand, or in low dimensions.
//! - *Elimination* never needs them. It takes part otherwise, and gives constraints.

use super::eliminate::pair_count;
use super::redundancy::LOW_DIMENSION;
use super::{Constraints, Polyhedron};
use crate::error::Result;
use crate::number::select;
use crate::portfolio::{Contest, Pause, Schedule};

/// Listing the generators gets at most this much work first, in which it ends on most small sets.
const LONGEST_HEAD_START: f64 = 2e6;
/// It gets this much for each row that elimination is expected to make: a quarter of the test for redundancy.
const HEAD_START_PER_ROW: f64 = 4e3;
/// After that it gets this share beside elimination. A set that has many vertices mostly has very many.
const SHARE: f64 = 0.125;
/// Up to this many images for each coordinate are a description as good as the constraints.
const FEW_POINTS: usize = 16;

impl Polyhedron {
    /// The image under the map to the given coordinates, which are all different.
    pub(crate) fn project(&self, columns: &[usize]) -> Result<Self> {
        let is_reordering = columns.len() == self.ambient();
        if is_reordering && self.was_given_by_constraints() {
            return Ok(self.given_constraints()?.map(|row| select(row, columns))?.into());
        }
        let by_generators =
            || self.image(columns.len() + 1, is_reordering, |row| select(row, columns));
        if !self.was_given_by_constraints()
            || self.known_generators().is_some()
            || self.ambient() <= LOW_DIMENSION
        {
            return by_generators();
        }
        let head_start = HEAD_START_PER_ROW * self.expected_combinations(columns)?;
        let mut contest = Contest::new("projection");
        contest.lead("elimination", |pause| self.by_elimination(columns, pause));
        contest.enter(
            "generators",
            Schedule::BesideLeader { share: SHARE, head_start: head_start.min(LONGEST_HEAD_START) },
            || {
                let shadow = by_generators()?;
                // Nearly any question about many images needs their hull, so that is part of this method's work.
                if shadow.any_generators()?.points.len() > FEW_POINTS * columns.len() {
                    shadow.constraints()?;
                }
                Ok(shadow)
            },
        );
        contest.hold(Self::equals)
    }

    fn other_columns(&self, columns: &[usize]) -> Vec<usize> {
        (0..self.ambient()).filter(|column| !columns.contains(column)).collect()
    }

    /// A low guess at the rows that elimination makes: as many at each step as all the steps would make at first.
    fn expected_combinations(&self, columns: &[usize]) -> Result<f64> {
        let rows = &self.any_constraints()?.inequalities;
        let others = self.other_columns(columns);
        let pairs: f64 = others.iter().map(|&column| pair_count(rows, column) as f64).sum();
        Ok(pairs * others.len() as f64)
    }

    fn by_elimination(&self, columns: &[usize], pause: Pause<'_>) -> Result<Self> {
        let others = self.other_columns(columns);
        let (shadow, is_minimal) =
            self.any_constraints()?.clone().eliminating_with(&others, pause)?;
        let columns = [columns, &[self.ambient()]].concat();
        let inequalities = shadow.inequalities.columns(&columns);
        let shadow = Constraints { inequalities, equations: shadow.equations.columns(&columns) };
        // The canonical form of an empty set has no variable, and would go as a row that always holds.
        let is_minimal = is_minimal && shadow != Constraints::infeasible(columns.len() - 1);
        Ok(if is_minimal { Self::of_minimal(shadow.canonical()?) } else { shadow.into() })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(100))]

        #[test]
        fn elimination_gives_the_shadow_of_the_generators(sample in testing::programs(Kind::SMALL_POLYHEDRA), mask in 1..256_usize) {
            let kept: Vec<_> = (0..sample.dimension).rev().filter(|j| mask >> j & 1 == 1).collect();
            prop_assume!(!kept.is_empty() && sample.dimension <= 7);
            let expected = Polyhedron::from(sample.polyhedron().generators()?.clone()).project(&kept)?;
            let found = sample.polyhedron().by_elimination(&kept, &mut || Ok(()))?;
            prop_assert!(found.constraints()? == expected.constraints()?);
        }
    }
}
