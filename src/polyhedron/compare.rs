//! Comparisons between polyhedra of the same ambient dimension, and membership.
//!
//! Each uses the descriptions at hand, and linear programs in place of one that may be huge.

use std::sync::atomic::Ordering::Relaxed;

use super::{Constraints, Description, Generators, Polyhedron};
use crate::conversion::RowKind;
use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::lp::{ConicSpan, Tableau};
use crate::number::{Int, vector};
use crate::portfolio::{Audit, Contest, Schedule};
use crate::run;

impl Polyhedron {
    /// Whether the homogeneous `point` is in the set.
    pub(crate) fn contains(&self, point: &[Int]) -> Result<bool> {
        self.admits(&[point])
    }

    /// Whether the set holds each of some homogeneous points, and recedes along each direction.
    ///
    /// Without constraints each takes a linear program. Whenever the time spent on those has doubled, a
    /// conversion gets as long. So any run of questions costs a few times what the better way would.
    fn admits(&self, generators: &[&[Int]]) -> Result<bool> {
        let mut span = None;
        for generator in generators {
            let is_in = if let Some(rows) =
                self.given_sparse().filter(|_| self.known_constraints().is_none())
            {
                rows.admit(generator)?
            } else if self.has_constraints_at_hand() {
                self.any_constraints()?.admit(generator)?
            } else {
                let start = run::WorkCounter::start();
                let own = self.any_generators()?;
                let span = match &mut span {
                    Some(span) => span,
                    None => span.insert(ConicSpan::new(&own.cone_rows()?, own.lines.len())?),
                };
                let audit = Audit::if_asked_for("membership");
                let is_in = !own.points.is_empty() && span.holds(generator)?;
                if let Some(audit) = audit {
                    let by_facets = || own.convert(false, RowKind::Generators)?.1.admit(generator);
                    let by_program = ("linear program", &Ok(is_in));
                    audit.compare(by_program, ("facets", by_facets), |a, b| Ok(a == b))?;
                }
                let paid = self.membership_work.load(Relaxed);
                let total = paid.saturating_add(start.spent());
                self.membership_work.store(total, Relaxed);
                if total.leading_zeros() < paid.leading_zeros() {
                    run::attempt(total as f64, || self.constraints())?;
                }
                is_in
            };
            if !is_in {
                return Ok(false);
            }
        }
        Ok(true)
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
        // One of the two must be converted, and either may be the one that explodes.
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
    /// Whether each of the `others` holds wherever these do, by one program for each.
    fn imply(&self, others: &Self) -> Result<bool> {
        let rows = self.one_sided();
        let last = self.equations.width() - 1;
        let Some(mut tableau) = Tableau::new(&rows)? else {
            return Ok(true);
        };
        // The tableau does not move along lines, on which a form must be constant to have a bound.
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
