//! Which algorithm finds a hull with continuous or hidden coordinates.
//!
//! | method | when `auto` lets it take part |
//! | --- | --- |
//! | slices | by its estimate, and first if the slices' vertices are just the hull's |
//! | opposite-vertex | always |
//! | cutting planes | if no two points have the same image |

use crate::error::{Error, Result};
use crate::hull::Algorithm;
use crate::hull::cutting_plane::from_outside;
use crate::hull::opposite_vertex::from_inside;
use crate::hull::oracle::ImageOracle;
use crate::hull::slices::SliceEnumeration;
use crate::optimise::TieBreak;
use crate::polyhedron::Polyhedron;
use crate::portfolio;
use crate::portfolio::{Contest, Schedule};
use crate::problem::Problem;
use crate::run::{self, Memo};

/// Estimating the slices may take this much work, some tens of milliseconds. One large slice could
/// otherwise take any time.
const MAX_ESTIMATE_WORK: f64 = 3e7;

pub(super) fn hull(
    problem: &Problem,
    is_one_to_one: bool,
    algorithm: Algorithm,
) -> Result<Polyhedron> {
    if !matches!(algorithm, Algorithm::Auto | Algorithm::OppositeVertex | Algorithm::CuttingPlane) {
        return Err(Error::input(format!(
            "\"{algorithm}\" cannot take continuous or hidden coordinates; use \"auto\", \
             \"opposite-vertex\" or \"cutting-plane\""
        )));
    }
    let oracle = Memo::new();
    let by_oracle = |is_from_outside: bool| match oracle
        .get_or_try(|| ImageOracle::new(problem, TieBreak::Any))?
    {
        Some(oracle) => oracle.hull_by(if is_from_outside { from_outside } else { from_inside }),
        None => Ok(Polyhedron::empty(problem.kept().len())),
    };
    if algorithm != Algorithm::Auto {
        portfolio::log_uncontested("hull of images", algorithm);
        return by_oracle(algorithm == Algorithm::CuttingPlane);
    }
    let mut contest = Contest::new("hull of images");
    let prepared = run::attempt(MAX_ESTIMATE_WORK, || {
        let mut slices = SliceEnumeration::new(problem, is_one_to_one)?;
        Ok((slices.schedule()?, slices))
    })?;
    match prepared {
        Some((schedule, mut slices)) => contest.enter("slices", schedule, move || slices.hull()),
        None => contest.enter("slices", Schedule::NoEstimate, || {
            SliceEnumeration::new(problem, is_one_to_one)?.hull()
        }),
    }
    let cuts = if is_one_to_one { Schedule::NoEstimate } else { Schedule::AuditOnly };
    contest.enter("cutting-plane", cuts, || by_oracle(true));
    contest.enter("opposite-vertex", Schedule::NoEstimate, || by_oracle(false));
    contest.hold(super::agree)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(150))]

        #[test]
        fn the_slices_give_the_mixed_hull(sample in testing::programs(Kind::MIXED)) {
            let expected = Polyhedron::from(sample.generators()?);
            let hull = SliceEnumeration::new(&sample.problem(), true)?.hull()?;
            prop_assert!(hull.generators()? == expected.generators()?);
        }

        #[test]
        fn each_method_gives_the_hull_of_the_images(sample in testing::programs(Kind::MIXED), mask in 1..4096_usize) {
            let kept: Vec<_> = (0..sample.dimension).filter(|j| mask >> j & 1 == 1).take(4).collect();
            prop_assume!(!kept.is_empty());
            let expected = Polyhedron::from(sample.generators()?).project(&kept)?;
            let problem = sample.problem().keeping(kept);
            let sliced = SliceEnumeration::new(&problem, false)?.hull()?;
            prop_assert!(sliced.generators()? == expected.generators()?, "slices");
            prop_assert!(sliced.constraints()? == expected.constraints()?, "slices");
            for algorithm in [Algorithm::OppositeVertex, Algorithm::CuttingPlane] {
                let hull = hull(&problem, false, algorithm)?;
                prop_assert!(hull.generators()? == expected.generators()?, "{}", algorithm);
                prop_assert!(hull.constraints()? == expected.constraints()?, "{}", algorithm);
            }
        }
    }
}
