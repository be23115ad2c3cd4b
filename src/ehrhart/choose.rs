//! Which method counts the multiples of a polytope.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | pyramids and simplices | as the leader |
//! | Barvinok's cones | beside it, once its turn could be long enough |
//! | interpolation | likewise, which is far sooner if there are many more vertices than facets |

use super::pyramids;
use super::reciprocity::Interpolation;
use super::solid::Solid;
use crate::count::VertexDecomposition;
use crate::error::Result;
use crate::number::Int;
use crate::polyhedron::Polyhedron;
use crate::portfolio::{Contest, Schedule};
use crate::run::{self, cost};

/// Each rival's share of the leader's work. Together they then make it at most about half as long again.
const SHARE: f64 = 0.2;

/// The counts from the multiple 0 on, for one period more than the dimension. The `period` is the vertices' common
/// denominator, and the affine hull has an integer point.
pub(super) fn counts(polytope: &Polyhedron, period: usize) -> Result<Vec<Int>> {
    if polytope.generators()?.points.len() == 1 {
        return Ok(vec![Int::ONE]);
    }
    let solid = Solid::of(polytope)?;
    let order = solid.vertices.width();
    // A rival waits until its turn would pay for about a basis reduction on each of the rows that it reads.
    let rival = |rows: usize| Schedule::BesideLeader {
        share: SHARE,
        head_start: -(rows as f64) * cost::split(order - 1),
    };
    let of_cones = rival(solid.vertices.len() + solid.facets.len());
    let of_interpolation = rival(solid.facets.len());
    let mut cones = None;
    let mut interpolation = Interpolation::new(polytope);
    let mut contest = Contest::new("Ehrhart series");
    contest.lead("pyramids", |pause| pyramids::counts(&solid, period, pause));
    contest.enter("Barvinok's cones", of_cones, || by_cones(&solid, period, &mut cones));
    contest.enter("interpolation", of_interpolation, || interpolation.counts(period, order));
    contest.hold(|a, b| Ok(a == b))
}

/// The `plan` is kept from one turn to the next.
fn by_cones(
    solid: &Solid,
    period: usize,
    plan: &mut Option<VertexDecomposition>,
) -> Result<Vec<Int>> {
    let multiples = period * solid.vertices.width() - 1;
    let plan = match plan {
        Some(plan) => plan,
        None => plan.insert(VertexDecomposition::of_multiples(&solid.facets, multiples)?),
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
            let solid = Solid::of(&polytope)?;
            let found = pyramids::counts(&solid, 6, &mut || Ok(()))?;
            for (multiple, count) in found.iter().enumerate().take(5).skip(1) {
                assert_eq!(*count, brute_force(&polytope, side, multiple)?, "round {round}");
            }
            assert_eq!(by_cones(&solid, 6, &mut None)?, found, "round {round}");
            if dimension < 5 {
                let order = solid.vertices.width();
                assert_eq!(Interpolation::new(&polytope).counts(6, order)?, found, "round {round}");
            }
        }
        Ok(())
    }
}
