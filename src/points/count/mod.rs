//! The number of integer points. This file only chooses the method.

mod barvinok;
mod cone;
mod images;
mod lines;
mod simplex;
mod states;
mod todd;

pub(crate) use cone::{Leaf, VertexCone};
pub(crate) use images::count_images;
pub(crate) use todd::Todd;

use super::list::{Slices, finite};
use super::{System, Walk};
use crate::error::Result;
use crate::number::Int;
use crate::polyhedron::{Constraints, Polyhedron, independent_groups};
use crate::run::{self, Contest, Prospect, cost};

/// Under this dimension the other methods are quick whatever the numbers.
const MODEL_DIMENSION: usize = 6;
/// A dynamic program whose bound is under these nanoseconds runs at once. Otherwise the other methods go
/// first for as long as that bound, and then get a part of the time that it takes. A bound above the second
/// number is taken to be loose by the third.
const QUICK: f64 = 2e6;
const TIGHT: f64 = 5e8;
const LOOSENESS: f64 = 32.0;
const RATIO: f64 = 0.25;
/// Reducing the basis and sampling it cost about this many slices for each dimension. Planning the cones
/// may take the second number times as long before that is tried.
const SLICES_TO_REDUCE: f64 = 20.0;
const PLANNING: f64 = 50.0;
/// The cones go first only if they may be this many times as quick as the loop nest.
const WALK_MARGIN: f64 = 2.0;

pub(crate) fn count(polyhedron: &Polyhedron) -> Result<Int> {
    if let Some(envelope) = polyhedron.envelope()? {
        run::log_uncontested("count", "the planar solver");
        return envelope.count();
    }
    if polyhedron.ambient() >= MODEL_DIMENSION
        && let Some(plan) = states::Plan::new(polyhedron.any_constraints()?)?
    {
        let lead = (plan.cost - QUICK).min(TIGHT.max(plan.cost / LOOSENESS));
        let mut contest = Contest::new("count");
        contest.lead("dynamic programming", |pause| plan.count(pause));
        let rival = Prospect::Rival { share: RATIO, head_start: lead };
        contest.enter("geometry", rival, || by_geometry(polyhedron));
        return contest.hold(|a, b| Ok(a == b));
    }
    by_geometry(polyhedron)
}

fn by_geometry(polyhedron: &Polyhedron) -> Result<Int> {
    let Some(system) = finite(System::of(polyhedron)?)? else {
        return Ok(Int::ZERO);
    };
    let factors = independent_groups(&system.rows, 0);
    if factors.len() != 1 {
        return factors.into_iter().try_fold(Int::ONE, |product, rows| {
            Ok(product * count(&Constraints::of_inequalities(rows).into())?)
        });
    }
    if let Some(envelope) = system.polyhedron().envelope()? {
        return envelope.count();
    }
    let Some(mut walk) = Walk::new(&system.rows)? else {
        return Ok(Int::ZERO);
    };
    let walk_time = walk.sample()?.steps * walk.step_cost();
    let reduction = SLICES_TO_REDUCE
        * system.dimension() as f64
        * cost::slice(system.rows.len(), system.dimension());
    let budget = (walk_time / 2.0).min(PLANNING * reduction);
    let plan = if walk_time > cost::BRIEF {
        run::attempt(budget, || barvinok::VertexDecomposition::new(&system))?
    } else {
        None
    };
    let cone_time = plan.as_ref().map_or(f64::INFINITY, |plan| plan.cost);
    let slices = if walk_time.min(cone_time) > reduction { Slices::new(&system)? } else { None };
    let slice_time = slices.as_ref().map_or(Ok(f64::INFINITY), Slices::cost)?;
    // The cones' estimate can be far too high, so they go first unless they are sure to be slow.
    let least = plan.as_ref().map_or(0.0, |plan| WALK_MARGIN * plan.least_cost);
    let mut contest = Contest::new("count");
    let cones = if least > walk_time { Prospect::About(least) } else { Prospect::Unknown };
    contest.enter("Barvinok's cones", cones, || {
        plan.as_ref().map_or_else(
            || barvinok::VertexDecomposition::new(&system)?.count(),
            barvinok::VertexDecomposition::count,
        )
    });
    contest.enter("loop nest", Prospect::About(walk_time), || lines::count(&mut walk));
    match &slices {
        Some(slices) => {
            contest.enter("slices", Prospect::About(slice_time), || lines::in_slices(slices));
        }
        None => contest.enter("slices", Prospect::SitsOut, || {
            Slices::new(&system)?.as_ref().map_or(Ok(Int::ZERO), lines::in_slices)
        }),
    }
    contest.hold(|a, b| Ok(a == b))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(300))]

        #[test]
        fn each_method_agrees_with_brute_force(sample in testing::programs(Kind::POLYTOPES)) {
            let expected = Int::from(sample.points().len());
            let polyhedron = sample.polyhedron();
            if let Some(plan) = states::Plan::new(polyhedron.any_constraints()?)? {
                prop_assert_eq!(&plan.count(&mut || Ok(()))?, &expected);
            }
            let Some(system) = System::of(&polyhedron)? else {
                prop_assert!(expected.is_zero());
                return Ok(());
            };
            // Long rows in many variables give the cones an index that no test can wait for.
            if system.dimension() * system.rows.bits() <= 100 {
                prop_assert_eq!(&barvinok::VertexDecomposition::new(&system)?.count()?, &expected);
            }
            if system.dimension() > 0 {
                let by_slices = Slices::new(&system)?.map(|slices| lines::in_slices(&slices));
                prop_assert_eq!(&by_slices.transpose()?.unwrap_or_default(), &expected);
                let by_lines = Walk::new(&system.rows)?.map(|mut walk| lines::count(&mut walk));
                prop_assert_eq!(by_lines.transpose()?.unwrap_or_default(), expected);
            }
        }
    }
}
