//! Comparisons between polyhedra of the same ambient dimension, and membership.
//!
//! Each uses the descriptions that are at hand, and linear programs in place of a description that
//! may be huge.

use super::{Constraints, Description, Generators, Polyhedron};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::lp::{ConicSpan, Tableau};
use crate::number::{Int, vector};
use crate::portfolio::{Contest, Schedule};

/// Whether each of the `generators` passes a `test`. It stops at the first that fails.
fn all(generators: &[&[Int]], mut test: impl FnMut(&[Int]) -> Result<bool>) -> Result<bool> {
    generators.iter().try_fold(true, |all_pass, generator| Ok(all_pass && test(generator)?))
}

impl Polyhedron {
    /// Whether the homogeneous `point` is in the set.
    pub(crate) fn contains(&self, point: &[Int]) -> Result<bool> {
        self.admits(&[point])
    }

    /// Whether the set contains each of some homogeneous points, and recedes along each direction.
    fn admits(&self, generators: &[&[Int]]) -> Result<bool> {
        if let Some(rows) = self.given_sparse().filter(|_| self.known_constraints().is_none()) {
            return all(generators, |generator| rows.admit(generator));
        }
        let by_facets = || {
            let rows = self.any_constraints()?;
            all(generators, |generator| rows.admit(generator))
        };
        if self.has_constraints_at_hand() {
            return by_facets();
        }
        // Each generator takes a linear program. Many of them may cost more than a conversion.
        let mut contest = Contest::new("membership");
        contest.lead("linear programs", |pause| {
            let own = self.any_generators()?;
            let span =
                self.span.get_or_try(|| ConicSpan::new(&own.cone_rows()?, own.lines.len()))?;
            all(generators, |generator| {
                pause()?;
                Ok(!own.points.is_empty() && span.holds(generator)?)
            })
        });
        contest.enter("facets", Schedule::BesideLeader { share: 1.0, head_start: 0.0 }, by_facets);
        contest.hold(|a, b| Ok(a == b))
    }

    pub(crate) fn equals(&self, other: &Self) -> Result<bool> {
        if self.wide_rows().is_some_and(|rows| other.given_sparse() == Some(rows)) {
            return Ok(true);
        }
        match (self.given()?, other.given()?) {
            (Description::Constraints(_), Description::Constraints(_)) => {
                Ok(self.constraints()? == other.constraints()?)
            }
            _ => Ok(self.generators()? == other.generators()?),
        }
    }

    pub(crate) fn is_subset(&self, other: &Self) -> Result<bool> {
        if self.is_empty()? {
            return Ok(true);
        }
        if self.ambient() == 2 && self.is_bounded()? && other.is_bounded()? {
            // One planar hull costs less than testing every vertex against every edge.
            return self.join(&[other])?.equals(other);
        }
        let given = match self.given()? {
            Description::Constraints(given)
                if self.ambient() > 3 && self.known_generators().is_none() =>
            {
                given
            }
            _ => return self.has_generators_in(other),
        };
        let by_facets = || given.imply(other.any_constraints()?);
        if other.has_constraints_at_hand() {
            return by_facets();
        }
        // One of the two sets must be converted, and either conversion may be the one that takes
        // too long.
        let mut contest = Contest::new("subset");
        contest.enter("facets of the outer set", Schedule::NoEstimate, by_facets);
        contest.enter("generators of the inner set", Schedule::NoEstimate, || {
            self.has_generators_in(other)
        });
        contest.hold(|a, b| Ok(a == b))
    }

    fn has_generators_in(&self, other: &Self) -> Result<bool> {
        let Generators { points, rays, lines } = self.any_generators()?;
        let backwards = Matrix::from_rows(points.width(), lines.rows().map(vector::negated));
        other.admits(&Vec::from_iter(
            [points, rays, lines, &backwards].into_iter().flat_map(Matrix::rows),
        ))
    }
}

impl Constraints {
    /// Whether each of the `others` holds wherever these constraints do. It takes one linear
    /// program for each.
    fn imply(&self, others: &Self) -> Result<bool> {
        let rows = self.one_sided();
        let last = self.equations.width() - 1;
        let Some(mut tableau) = Tableau::new(&rows)? else {
            return Ok(true);
        };
        // The tableau does not move along lines, so test separately that a form is constant on
        // them.
        let normals = Echelon::of(last, rows.rows().map(|row| &row[..last]))?;
        for row in others.one_sided().rows() {
            if !vector::is_zero(&normals.remainder(&row[..last]))
                || tableau.maximum(&vector::negated(row))?.is_none_or(|excess| excess > 0.into())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use crate::conversion::RowKind;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(100))]

        /// A set holds its integer hull, and is held by it only if the two are equal.
        #[test]
        fn each_method_knows_a_subset(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
    let given = sample.constraints();
    let listed = sample.generators()?;
            prop_assume!(listed.points.len() <= 24);
    let set = given.convert()?;
    let hull = listed.convert(false, RowKind::Generators)?.1;
            for (inner, outer, expected) in [(&hull, &given, true), (&given, &hull, set.1 == hull)] {
                prop_assert_eq!(inner.imply(outer)?, expected);
                let outer = Polyhedron::from(outer.convert()?.0);
                prop_assert_eq!(Polyhedron::from(inner.clone()).has_generators_in(&outer)?, expected);
            }
        }

        #[test]
        fn a_linear_program_knows_a_member(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
    let listed = sample.generators()?;
    let members = sample.points();
            let span = ConicSpan::new(&listed.cone_rows()?, listed.lines.len())?;
            for point in sample.grid.iter().step_by(sample.grid.len() / 8 + 1) {
                let holds = span.holds(&testing::numbers(&[&point[..], &[1]].concat()))?;
                prop_assert_eq!(holds, members.contains(point));
            }
        }
    }
}
