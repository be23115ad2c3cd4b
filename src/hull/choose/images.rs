//! Which algorithm finds a hull with continuous or hidden coordinates.
//!
//! | method | when `auto` lets it take part |
//! | --- | --- |
//! | opposite-vertex | always |
//! | cutting planes | if no two points have one image, and as the favourite if the variables take few values |

use crate::error::{Error, Result};
use crate::hull::Algorithm;
use crate::hull::cutting_plane::from_outside;
use crate::hull::opposite_vertex::from_inside;
use crate::hull::oracle::{ImageOracle, TieBreak};
use crate::polyhedron::Polyhedron;
use crate::problem::Problem;
use crate::run::{self, Contest, Prospect};

/// With 0/1 variables, the hulls on the way from inside have far more facets than the answer. So cutting
/// planes go first, with the work of a large model.
const NARROW_MODEL: f64 = 5e9;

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
    let Some(oracle) = ImageOracle::new(problem, TieBreak::Any)? else {
        return Ok(Polyhedron::empty(problem.kept().len()));
    };
    if algorithm != Algorithm::Auto {
        run::log_uncontested("hull of images", algorithm);
        return oracle.hull_by(if algorithm == Algorithm::CuttingPlane {
            from_outside
        } else {
            from_inside
        });
    }
    let cuts = match is_one_to_one {
        true if oracle.optimiser.is_narrow() => Prospect::Favourite(NARROW_MODEL),
        true => Prospect::Unknown,
        false => Prospect::SitsOut,
    };
    let mut contest = Contest::new("hull of images");
    contest.enter("cutting-plane", cuts, || oracle.hull_by(from_outside));
    contest.enter("opposite-vertex", Prospect::Unknown, || oracle.hull_by(from_inside));
    contest
        .hold(|a, b| Ok(a.generators()? == b.generators()? && a.constraints()? == b.constraints()?))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(150))]

        #[test]
        fn each_method_gives_the_hull_of_the_images(sample in testing::programs(Kind::MIXED), mask in 1..4096_usize) {
            let kept: Vec<_> = (0..sample.dimension).filter(|j| mask >> j & 1 == 1).take(4).collect();
            prop_assume!(!kept.is_empty());
            let expected = Polyhedron::from(sample.generators()?).project(&kept)?;
            let problem = sample.problem().keeping(kept);
            for algorithm in [Algorithm::OppositeVertex, Algorithm::CuttingPlane] {
                let hull = hull(&problem, false, algorithm)?;
                prop_assert!(hull.generators()? == expected.generators()?, "{}", algorithm);
                prop_assert!(hull.constraints()? == expected.constraints()?, "{}", algorithm);
            }
        }
    }
}
