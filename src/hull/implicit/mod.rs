//! The hull of a program's points on some coordinates, which is known only through an optimiser.
//!
//! That covers continuous coordinates and hidden ones alike: the objective is lifted, and the point
//! projected. This file only chooses the method.

mod grow;
mod oracle;
mod separate;

pub(crate) use separate::separating_facet;

use super::Algorithm;
use crate::error::{Error, Result};
use crate::lattice::Echelon;
use crate::points::Program;
use crate::polyhedron::Polyhedron;
use crate::run::{Contest, Prospect};
use oracle::{Oracle, Ties};

/// With 0/1 variables, the hulls on the way from inside have far more facets than the answer. So cutting
/// planes go first, with the nanoseconds of a large model.
const NARROW_MODEL: f64 = 5e9;

/// Whether the equations make the coordinates outside `kept` functions of those.
fn determine_the_rest(polyhedron: &Polyhedron, kept: &[usize]) -> Result<bool> {
    let hidden: Vec<_> =
        (0..polyhedron.ambient()).filter(|column| !kept.contains(column)).collect();
    if hidden.is_empty() {
        return Ok(true);
    }
    let equations = polyhedron.any_constraints()?.equations.columns(&hidden);
    Ok(Echelon::of(hidden.len(), equations.rows())?.rank() == hidden.len())
}

/// The convex hull of the images of a program's points on the coordinates `kept`.
pub(crate) fn hull_of_images(
    program: Program<'_>,
    kept: &[usize],
    algorithm: Algorithm,
) -> Result<Polyhedron> {
    let Program { polyhedron, .. } = program;
    let is_one_to_one = determine_the_rest(polyhedron, kept)?;
    if program.is_pure() && is_one_to_one {
        algorithm.check_dimension(kept.len())?;
        return match kept.len() == polyhedron.ambient() {
            true if kept.is_sorted() => super::integer_hull(polyhedron, algorithm),
            true => super::integer_hull(&polyhedron.project(kept)?, algorithm),
            false => super::in_any_dimension(polyhedron, algorithm)?.project_one_to_one(kept),
        };
    }
    if !matches!(algorithm, Algorithm::Auto | Algorithm::OppositeVertex | Algorithm::CuttingPlane) {
        return Err(Error::input(format!(
            "\"{algorithm}\" cannot take continuous or hidden coordinates; use \"auto\", \
             \"opposite-vertex\" or \"cutting-plane\""
        )));
    }
    let Some(oracle) = Oracle::new(program, kept, Ties::Any)? else {
        return Ok(Polyhedron::empty(kept.len()));
    };
    match algorithm {
        _ if oracle.columns.is_empty() => grow::from_inside(&oracle),
        Algorithm::CuttingPlane => grow::from_outside(&oracle),
        Algorithm::OppositeVertex => grow::from_inside(&oracle),
        _ => {
            let cuts = match is_one_to_one {
                true if oracle.optimiser.is_narrow() => Prospect::Favourite(NARROW_MODEL),
                true => Prospect::Unknown,
                false => Prospect::SitsOut,
            };
            let mut contest = Contest::new("hull of images");
            contest.enter("cutting-plane", cuts, || grow::from_outside(&oracle));
            contest.enter("opposite-vertex", Prospect::Unknown, || grow::from_inside(&oracle));
            contest.hold(|a, b| {
                Ok(a.generators()? == b.generators()? && a.constraints()? == b.constraints()?)
            })
        }
    }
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
            let polyhedron = sample.polyhedron();
            let program = Program { polyhedron: &polyhedron, continuous: &sample.continuous };
            for algorithm in [Algorithm::OppositeVertex, Algorithm::CuttingPlane] {
                let hull = hull_of_images(program, &kept, algorithm)?;
                prop_assert!(hull.generators()? == expected.generators()?, "{}", algorithm);
                prop_assert!(hull.constraints()? == expected.constraints()?, "{}", algorithm);
            }
        }
    }
}
