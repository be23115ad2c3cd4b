//! The projection of a polyhedron onto some of its coordinates. This file chooses the method.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | projecting the generators | alone if they are at hand or the dimension is low, and otherwise beside elimination |
//! | Fourier-Motzkin elimination | otherwise, as the leader |

use super::eliminate::pair_count;
use super::redundancy::LOW_DIMENSION;
use super::{Constraints, Polyhedron};
use crate::error::Result;
use crate::number::select;
use crate::portfolio::{Contest, Pause, Schedule};

/// Listing the generators gets a head start of at most this much work, in which it ends on most
/// small sets.
const MAX_HEAD_START: f64 = 2e6;
/// Its head start is this much for each row that elimination is expected to make. That is a quarter
/// of a test for redundancy.
const HEAD_START_PER_ROW: f64 = 4e3;
/// After the head start it gets this share of elimination's work. A set that has many vertices
/// mostly has very many.
const GENERATORS_SHARE: f64 = 0.125;
/// Up to this many projected points for each coordinate are as useful a description as the
/// constraints.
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
            Schedule::BesideLeader {
                share: GENERATORS_SHARE,
                head_start: head_start.min(MAX_HEAD_START),
            },
            || {
                let shadow = by_generators()?;
                // Nearly any question about many projected points needs their hull, so finding that
                // is part of this method's work.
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

    /// A low estimate of the rows that elimination makes: as many at each step as all the columns
    /// have pairs at the start.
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
        // The empty set's canonical row has no variable, so `canonical` would drop it as a row that
        // always holds.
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
