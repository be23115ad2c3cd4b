//! Which algorithm finds the hull of a system. A new one that `auto` may use is one more [`Method`].

use super::outcome::Outcome;
use super::prepare::Prepared;
use super::{Algorithm, enumerate, opposite_vertex, plane};
use crate::convex::Constraints;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::points::Walk;
use crate::run::{Method, first_to_finish};

pub(super) fn hull(prepared: &Prepared<'_>, algorithm: Algorithm) -> Result<Outcome> {
    let Prepared { system, rays, bounded } = prepared;
    if let Some(points) = in_low_dimension(bounded, algorithm)? {
        return Ok(Outcome::Done(points.into()));
    }
    let mut search = || opposite_vertex::in_space(system, rays);
    if algorithm == Algorithm::OppositeVertex {
        return search();
    }
    let Some(mut walk) = Walk::new(bounded)? else {
        return Ok(Outcome::Done(Matrix::new(bounded.width()).into()));
    };
    if algorithm != Algorithm::Auto {
        return enumerate::by_name(bounded, &mut walk, algorithm).map(Outcome::Done);
    }
    first_to_finish(&mut [
        Method {
            estimate: Some(enumerate::estimate(&mut walk)?),
            run: &mut || enumerate::in_contest(bounded, &mut walk).map(Outcome::Done),
        },
        Method { estimate: None, run: &mut search },
    ])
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
