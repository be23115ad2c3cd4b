//! Counting the multiples of a polytope. This file chooses the method.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | pyramids and simplices | as the leader |
//! | Barvinok's cones | once its share of the work would pay for reading the vertices and the facets |
//! | interpolation | once its share would pay for reading the facets, which is much sooner if the vertices are many |

use super::full_dimensional::FullDimensional;
use super::pyramids;
use super::reciprocity::Interpolation;
use crate::count::VertexDecomposition;
use crate::error::Result;
use crate::number::Int;
use crate::polyhedron::Polyhedron;
use crate::portfolio::{Contest, Schedule};
use crate::run::{self, cost};

/// The share of the leader's work that each other method gets. With the turns that are thrown away,
/// the two make the leader at most about 1.5 times slower.
const SHARE: f64 = 0.2;

/// The counts of the multiples from 0 on, for `dimension + 1` periods. The `period` is the
/// vertices' common denominator. The polytope's affine hull must have an integer point.
pub(super) fn counts(polytope: &Polyhedron, period: usize) -> Result<Vec<Int>> {
    if polytope.generators()?.points.len() == 1 {
        return Ok(vec![Int::ONE]);
    }
    let full = FullDimensional::of(polytope)?;
    let order = full.vertices.width();
    // A method waits until its turn would pay for about one basis reduction for each row that it
    // reads.
    let after_reading = |rows: usize| Schedule::BesideLeader {
        share: SHARE,
        head_start: -(rows as f64) * cost::split(order - 1),
    };
    let of_cones = after_reading(full.vertices.len() + full.facets.len());
    let of_interpolation = after_reading(full.facets.len());
    let mut cones = None;
    let mut interpolation = Interpolation::new(polytope);
    let mut contest = Contest::new("Ehrhart series");
    contest.lead("pyramids", |pause| pyramids::counts(&full, period, pause));
    contest.enter("Barvinok's cones", of_cones, || by_cones(&full, period, &mut cones));
    contest.enter("interpolation", of_interpolation, || interpolation.counts(period, order));
    contest.hold(|a, b| Ok(a == b))
}

/// The counts by Barvinok's method. The `plan` is kept from one turn to the next.
fn by_cones(
    full: &FullDimensional,
    period: usize,
    plan: &mut Option<VertexDecomposition>,
) -> Result<Vec<Int>> {
    let multiples = period * full.vertices.width() - 1;
    let plan = match plan {
        Some(plan) => plan,
        None => plan.insert(VertexDecomposition::of_multiples(&full.facets, multiples)?),
    };
    run::ensure_budget_for(plan.least_cost as usize)?;
    Ok([Int::ONE].into_iter().chain(plan.counts()?).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::Matrix;
    use crate::number::{Random, vector};
    use crate::polyhedron::Generators;

    /// The integer points of a multiple of a polytope in the unit cube's multiple by `side`.
    fn brute_force(polytope: &Polyhedron, side: usize, multiple: usize) -> Result<Int> {
        let constraints = polytope.constraints()?;
        let values = side * multiple + 1;
        let mut count = 0_usize;
        for place in 0..values.pow(polytope.ambient() as u32) {
            let digits = (0..polytope.ambient()).map(|j| place / values.pow(j as u32) % values);
            let point = Vec::from_iter(digits.chain([multiple]).map(Int::from));
            count += usize::from(constraints.admit(&point)?);
        }
        Ok(count.into())
    }

    #[test]
    fn each_method_agrees_with_brute_force() -> Result<()> {
        let mut random = Random::default();
        for round in 0..240 {
            let dimension = 1 + round % 5;
            let side = if dimension < 4 { 1 + round / 5 % 3 } else { 1 };
            // The origin is a vertex, so the affine hull has an integer point.
            let mut points =
                Matrix::from_rows(dimension + 1, [vector::unit(dimension + 1, dimension)]);
            for _ in 0..1 + random.index(3 * dimension) {
                let denominator = 1 + random.index(1 + round / 15 % 3);
                let numerators = (0..dimension).map(|_| random.index(side * denominator + 1));
                points.push(
                    Vec::from_iter(numerators).into_iter().chain([denominator]).map(Int::from),
                );
            }
            let polytope = Polyhedron::from(Generators::of_points(points));
            if polytope.generators()?.points.len() < 2 {
                continue;
            }
            let full = FullDimensional::of(&polytope)?;
            let found = pyramids::counts(&full, 6, &mut || Ok(()))?;
            for (multiple, count) in found.iter().enumerate().take(5).skip(1) {
                assert_eq!(*count, brute_force(&polytope, side, multiple)?, "round {round}");
            }
            assert_eq!(by_cones(&full, 6, &mut None)?, found, "round {round}");
            if dimension < 5 {
                let order = full.vertices.width();
                assert_eq!(Interpolation::new(&polytope).counts(6, order)?, found, "round {round}");
            }
        }
        Ok(())
    }
}
