//! The opposite-vertex idea in any dimension (as in Hartmann 1989).
//!
//! Assumes a system with no equations and no lines. The inner hull starts as a simplex of integer
//! points and the system's rays. For each open facet `h . x >= 0`, the residual region is the system
//! cut by `h . x <= -1`. If it has no integer point the facet is final, and otherwise its farthest
//! one joins the hull. So there is one search for each facet of the answer and about one for each
//! vertex, and each is polynomial in the digits when the dimension is fixed.
//!
//! Regions are searched in parallel. Which points are met on the way depends on the threads, but
//! the hull in which they end does not.

use super::frontier;
use crate::convex::Cone;
use crate::error::Result;
use crate::hull::Inner;
use crate::lattice::{Echelon, Matrix};
use crate::number::{Int, vector};
use crate::points::{Solver, System};

pub(in crate::hull) enum Growth {
    Done(Inner),
    /// The integer points span less than the system: they all satisfy this equation.
    Flat(Matrix),
}

/// The integer point farthest on the negative side of `form`, if there is one on that side.
fn beyond(solver: &Solver, form: &[Int]) -> Result<Option<Vec<Int>>> {
    Ok(solver.maximise(&vector::negated(form), Some(&Int::ONE))?.into_point())
}

pub(in crate::hull) fn in_space(system: &System, rays: &Matrix) -> Result<Growth> {
    let width = system.rows.width();
    let nothing = Growth::Done(Matrix::new(width).into());
    let Some(solver) = Solver::new(system)? else {
        return Ok(nothing);
    };
    let (mut span, mut basis) = (Echelon::new(width), Matrix::new(width));
    for ray in rays.rows() {
        if span.insert(ray)? {
            basis.extend([ray]);
        }
    }
    // The opposite of a facet may be infinitely far, so the first point is the one nearest to it.
    let nearest = solver.maximise(&vector::negated(&system.rows[0]), None)?;
    let Some(mut point) = nearest.into_point() else {
        return Ok(nothing);
    };
    loop {
        span.insert(&point)?;
        basis.push(point);
        let mut unexplored = span.kernel();
        unexplored.truncate(1);
        let Some(form) = unexplored.rows().next() else {
            break;
        };
        point = match beyond(&solver, form)? {
            Some(point) => point,
            None => match beyond(&solver, &vector::negated(form))? {
                Some(point) => point,
                None => return Ok(Growth::Flat(unexplored)),
            },
        };
    }
    let mut cone = Cone::simplicial(basis, 0)?;
    for ray in rays.rows() {
        if let Some(seen) = cone.facet_seen_by(ray)? {
            cone.insert(ray, seen)?;
        }
    }
    frontier::close(&mut cone, |normal| beyond(&solver, normal))?;
    let extreme = cone.extreme_and_lineal()?.0.into_iter().map(|index| cone.generator(index));
    let points = Matrix::from_rows(width, extreme.filter(|row| row[width - 1].is_one()));
    Ok(Growth::Done(Inner { points, facets: Some(cone.into_normals()?) }))
}
