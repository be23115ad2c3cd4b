//! Which algorithm finds the hull of a system. To let `auto` use a new one, enter it in the contest
//! here.
//!
//! | method | when `auto` lets it take part |
//! | --- | --- |
//! | the planar algorithms | alone, up to dimension 2 |
//! | opposite-vertex | always |
//! | enumerate | by its estimate, and first on 0/1 points with few dead ends |
//! | cutting planes | on a combinatorial model whose variables take more than two values |

use crate::conversion::RowKind;
use crate::enumerate::{TreeSize, Walk};
use crate::error::Result;
use crate::hull::cutting_plane::from_outside;
use crate::hull::opposite_vertex::from_inside;
use crate::hull::oracle::SystemOracle;
use crate::hull::outcome::Outcome;
use crate::hull::prepare::Prepared;
use crate::hull::{Algorithm, enumerate, facet_shift, plane};
use crate::linalg::Matrix;
use crate::number::Int;
use crate::polyhedron::Constraints;
use crate::portfolio::{self, Contest, Schedule};
use crate::run::cost;

/// Cutting planes price from a list of the points if making the list takes less work than this,
/// which is that of a few dozen integer searches.
const MAX_WORK_FOR_LIST: f64 = 1e8;
/// Under this dimension, opposite-vertex is at least as quick as cutting planes.
const MODEL_DIMENSION: usize = 5;
/// A walk has few dead ends if it takes at most this many steps for each coordinate of each line
/// that it finds.
const STEPS_PER_ENTRY: f64 = 4.0;

pub(super) fn hull(prepared: &Prepared<'_>, algorithm: Algorithm) -> Result<Outcome> {
    if let Some(points) = in_low_dimension(&prepared.bounded, algorithm)? {
        portfolio::log_uncontested("integer hull", format_args!("{algorithm} in the plane"));
        return Ok(Outcome::Done(points.into()));
    }
    if algorithm != Algorithm::Auto {
        portfolio::log_uncontested("integer hull", algorithm);
    }
    let with_walk = |method: fn(&Prepared<'_>, &mut Walk) -> Result<Outcome>| match Walk::new(
        &prepared.bounded,
    )? {
        Some(mut walk) => method(prepared, &mut walk),
        None => Ok(Outcome::empty(prepared.bounded.width())),
    };
    match algorithm {
        Algorithm::Auto => with_walk(by_contest),
        Algorithm::OppositeVertex => by_opposite_vertex(prepared),
        Algorithm::FacetShift => facet_shift::in_space(&prepared.bounded).map(Outcome::Done),
        Algorithm::CuttingPlane => with_walk(by_cutting_planes),
        Algorithm::Enumerate | Algorithm::ContinuedFraction => {
            with_walk(|prepared, walk| enumerate::by_name(prepared, walk).map(Outcome::Done))
        }
    }
}

fn by_contest(prepared: &Prepared<'_>, walk: &mut Walk) -> Result<Outcome> {
    let listing = listing_estimate(walk)?;
    let is_model = !walk.is_binary() && is_combinatorial(&prepared.system.rows);
    let cuts = if is_model { Schedule::NoEstimate } else { Schedule::AuditOnly };
    let mut contest = Contest::new("integer hull");
    contest.enter("cutting-plane", cuts, || SystemOracle::new(prepared)?.hull_by(from_outside));
    contest.enter("enumerate", listing, || {
        enumerate::hull_of_walk(prepared, walk, None).map(Outcome::Done)
    });
    contest.enter("opposite-vertex", Schedule::NoEstimate, || by_opposite_vertex(prepared));
    contest.hold(|a, b| a.clone().agrees_with(b.clone(), prepared))
}

fn by_opposite_vertex(prepared: &Prepared<'_>) -> Result<Outcome> {
    SystemOracle::new(prepared)?.seeded()?.hull_by(from_inside)
}

fn by_cutting_planes(prepared: &Prepared<'_>, walk: &mut Walk) -> Result<Outcome> {
    match listing_estimate(walk)?.estimate().is_some_and(|work| work < MAX_WORK_FOR_LIST) {
        true => by_cuts_from_a_list(prepared, enumerate::candidates(walk, None)?),
        false => SystemOracle::new(prepared)?.hull_by(from_outside),
    }
}

fn by_cuts_from_a_list(prepared: &Prepared<'_>, mut points: Matrix) -> Result<Outcome> {
    if points.is_empty() {
        return Ok(Outcome::empty(points.width()));
    }
    points.extend(prepared.rays.rows());
    enumerate::convex_hull(&points, RowKind::HullByCuts).map(Outcome::Done)
}

/// Whether the rows only add and subtract variables, of which there are several. Most of the
/// relaxation's vertices are then integer points already, and few cuts are needed.
fn is_combinatorial(rows: &Matrix) -> bool {
    let last = rows.width() - 1;
    last >= MODEL_DIMENSION && rows.rows().all(|row| row[..last].iter().all(|x| x.bits() <= 1))
}

/// The schedule of `enumerate`, from the estimated work of listing the points and taking their
/// hull.
fn listing_estimate(walk: &mut Walk) -> Result<Schedule> {
    let TreeSize { nodes: steps, leaves: lines } = walk.sample()?;
    let dimension = walk.position().len();
    // With few dead ends, listing 0/1 points costs about as much as writing down the vertices.
    if walk.is_binary() && steps <= STEPS_PER_ENTRY * lines * dimension as f64 {
        return Ok(Schedule::Preferred(steps * (walk.step_cost() + cost::corner(dimension))));
    }
    Ok(Schedule::Estimated(steps * (walk.step_cost() + cost::hull_per_line(dimension))))
}

/// The vertices of the hull of a point, an interval, or a polygon if the algorithm has a planar
/// form.
fn in_low_dimension(rows: &Matrix, algorithm: Algorithm) -> Result<Option<Matrix>> {
    Ok(match rows.width() - 1 {
        0 => Some(Matrix::identity(1)),
        1 => Some(interval(rows)),
        _ => match plane::hull(&Constraints::of_inequalities(rows.clone()).into(), algorithm)? {
            Some(hull) => Some(hull.generators()?.points.clone()),
            None => None,
        },
    })
}

/// The integer ends of a bounded interval whose rows have the coefficient 1 or -1.
fn interval(rows: &Matrix) -> Matrix {
    let low = rows.rows().filter(|row| row[0].is_positive()).map(|row| -&row[1]).max();
    let high = rows.rows().filter(|row| row[0].is_negative()).map(|row| row[1].clone()).min();
    let ends = low.zip(high).filter(|(low, high)| low <= high).map(<[Int; 2]>::from);
    Matrix::from_rows(2, ends.into_iter().flatten().map(|end| [end, Int::ONE]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::hull::choose::of_system;
    use crate::polyhedron::Polyhedron;
    use crate::testing::{self, Kind};

    type Method = fn(&Prepared<'_>) -> Result<Outcome>;

    const METHODS: [Method; 4] = [
        by_opposite_vertex,
        |prepared| SystemOracle::new(prepared)?.hull_by(from_outside),
        |prepared| by_cuts_from_a_list(prepared, listed(prepared)?),
        |prepared| enumerate::hull(listed(prepared)?, RowKind::Hull).map(Outcome::Done),
    ];

    fn listed(prepared: &Prepared<'_>) -> Result<Matrix> {
        match Walk::new(&prepared.bounded)? {
            Some(mut walk) => enumerate::candidates(&mut walk, None),
            None => Ok(Matrix::new(prepared.bounded.width())),
        }
    }

    /// The hull by one method alone, from the plane on.
    fn hull_by(method: Method, polyhedron: &Polyhedron) -> Result<Polyhedron> {
        of_system(polyhedron, |prepared| match prepared.system.dimension() {
            0 | 1 => hull(prepared, Algorithm::Auto),
            _ => method(prepared),
        })
    }

    proptest! {
        #![proptest_config(testing::config(150))]

        #[test]
        fn each_method_gives_the_hull_of_the_listed_points(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
            let expected = Polyhedron::from(sample.generators()?);
            // The hulls on the way to more vertices than this are too slow for an unoptimised
            // build.
            prop_assume!(expected.generators()?.points.len() <= 24);
            for (index, method) in METHODS.into_iter().enumerate() {
                let hull = hull_by(method, &sample.polyhedron())?;
                prop_assert!(hull.generators()? == expected.generators()?, "method {}", index);
                prop_assert!(hull.constraints()? == expected.constraints()?, "method {}", index);
            }
        }
    }
}
