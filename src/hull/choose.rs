//! Which algorithm finds the hull of a system. A new one that `auto` may use is one more entry in the contest.

use super::outcome::Outcome;
use super::prepare::Prepared;
use super::{Algorithm, cutting_plane, enumerate, facet_shift, opposite_vertex, plane};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::points::{Walk, WalkEstimate};
use crate::polyhedron::Constraints;
use crate::run::{Contest, Prospect, cost};

/// Cutting planes price from a list of the points if making that takes fewer nanoseconds than this,
/// which is what a few dozen integer searches do.
const QUICK_LIST: f64 = 1e8;
/// Under this dimension the hull from inside is as quick as the one from outside can be.
const MODEL_DIMENSION: usize = 5;
/// A walk has few dead ends with up to this many steps for each coordinate of each line that it finds.
const STEPS_PER_ENTRY: f64 = 4.0;

pub(super) fn hull(prepared: &Prepared<'_>, algorithm: Algorithm) -> Result<Outcome> {
    let Prepared { system, rays, bounded } = prepared;
    if let Some(points) = in_low_dimension(bounded, algorithm)? {
        return Ok(Outcome::Done(points.into()));
    }
    let search = || opposite_vertex::in_space(system, rays);
    match algorithm {
        Algorithm::OppositeVertex => return search(),
        Algorithm::FacetShift => return facet_shift::in_space(bounded).map(Outcome::Done),
        _ => {}
    }
    let Some(mut walk) = Walk::new(bounded)? else {
        return Ok(Outcome::empty(bounded.width()));
    };
    if !matches!(algorithm, Algorithm::Auto | Algorithm::CuttingPlane) {
        return enumerate::by_name(prepared, &mut walk).map(Outcome::Done);
    }
    let estimate = listing_estimate(walk.sample()?, &walk);
    let is_model = !walk.is_binary() && is_combinatorial(&system.rows);
    let mut list = || enumerate::candidates(bounded, &mut walk, None);
    if algorithm == Algorithm::CuttingPlane {
        let is_cheap = estimate.estimate().is_some_and(|time| time < QUICK_LIST);
        return cutting_plane::hull(prepared, is_cheap.then(list).transpose()?.as_ref());
    }
    let mut contest = Contest::new("integer hull");
    let cuts = if is_model { Prospect::Unknown } else { Prospect::SitsOut };
    contest.enter("cutting-plane", cuts, || cutting_plane::hull(prepared, None).map(Entry::Hull));
    contest.enter("enumerate", estimate, || of_listed(prepared, list()?));
    contest.enter("opposite-vertex", Prospect::Unknown, || search().map(Entry::Hull));
    contest.hold(|a, b| a.clone().finish()?.agrees_with(b.clone().finish()?, prepared))?.finish()
}

/// What wins the contest.
#[derive(Clone)]
enum Entry {
    Hull(Outcome),
    /// So few points that most are vertices. Any other method would have to build their hull as well.
    Candidates(Matrix),
}

impl Entry {
    fn finish(self) -> Result<Outcome> {
        match self {
            Self::Hull(outcome) => Ok(outcome),
            Self::Candidates(points) => enumerate::hull(points).map(Outcome::Done),
        }
    }
}

/// Whether the rows only add and subtract variables, of which there are several. Most of their vertices
/// are then integer points already, and few cuts are needed.
fn is_combinatorial(rows: &Matrix) -> bool {
    let last = rows.width() - 1;
    last >= MODEL_DIMENSION && rows.rows().all(|row| row[..last].iter().all(|x| x.bits() <= 1))
}

/// The time to list the points and take their hull.
fn listing_estimate(WalkEstimate { steps, lines }: WalkEstimate, walk: &Walk) -> Prospect {
    let dimension = walk.position().len();
    // With few dead ends, listing 0/1 points costs about what writing down the vertices does.
    if walk.is_binary() && steps <= STEPS_PER_ENTRY * lines * dimension as f64 {
        return Prospect::Favourite(steps * (walk.step_cost() + cost::corner(dimension)));
    }
    Prospect::About(steps * (walk.step_cost() + cost::hull_per_line(dimension)))
}

fn of_listed(prepared: &Prepared<'_>, points: Matrix) -> Result<Entry> {
    if enumerate::are_corners(prepared, &points)? {
        Ok(Entry::Hull(Outcome::Done(points.into())))
    } else if enumerate::are_few(&points) {
        Ok(Entry::Candidates(points))
    } else {
        Entry::Candidates(points).finish().map(Entry::Hull)
    }
}

/// The vertices for a point, an interval, or a polygon that the algorithm has a planar form for.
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
    use crate::hull::outcome::assemble;
    use crate::points::System;
    use crate::polyhedron::Polyhedron;
    use crate::testing::{self, Kind};

    type Method = fn(&Prepared<'_>) -> Result<Outcome>;

    const METHODS: [Method; 4] = [
        |prepared| opposite_vertex::in_space(prepared.system, &prepared.rays),
        |prepared| cutting_plane::hull(prepared, None),
        |prepared| cutting_plane::hull(prepared, Some(&listed(prepared)?)),
        |prepared| of_listed(prepared, listed(prepared)?)?.finish(),
    ];

    fn listed(prepared: &Prepared<'_>) -> Result<Matrix> {
        match Walk::new(&prepared.bounded)? {
            Some(mut walk) => enumerate::candidates(&prepared.bounded, &mut walk, None),
            None => Ok(Matrix::new(prepared.bounded.width())),
        }
    }

    /// The hull by one method alone, unless it leaves that to the plane's.
    fn hull_by(method: Method, polyhedron: &Polyhedron) -> Result<Option<Polyhedron>> {
        let mut system = System::of(polyhedron)?;
        while let Some(current) = system {
            if current.dimension() < 2 {
                return Ok(None);
            }
            let prepared = Prepared::new(&current)?;
            match method(&prepared)? {
                Outcome::Done(inner) => return assemble(&current, inner, prepared.rays).map(Some),
                Outcome::Flat(equation) => system = current.restricted(&equation)?,
            }
        }
        Ok(Some(Polyhedron::empty(polyhedron.ambient())))
    }

    proptest! {
        #![proptest_config(testing::config(150))]

        #[test]
        fn each_method_gives_the_hull_of_the_listed_points(sample in testing::programs(Kind::SMALL_POLYHEDRA)) {
            let expected = Polyhedron::from(sample.generators()?);
            // The hulls on the way to more vertices than this are too slow for an unoptimised build.
            prop_assume!(expected.generators()?.points.len() <= 24);
            for (index, method) in METHODS.into_iter().enumerate() {
                if let Some(hull) = hull_by(method, &sample.polyhedron())? {
                    prop_assert!(hull.generators()? == expected.generators()?, "method {}", index);
                    prop_assert!(hull.constraints()? == expected.constraints()?, "method {}", index);
                }
            }
        }
    }
}
