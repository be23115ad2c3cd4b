//! The opposite-vertex idea in any dimension (as in Hartmann 1989).
//!
//! Assumes a system with no equations and no lines. The inner hull starts as a simplex of integer
//! points and the system's rays. For each open facet `h . x >= 0`, the residual region is the system
//! cut by `h . x <= -1`. If it has no integer point the facet is final, and otherwise its farthest
//! one joins the hull. So there is one search for each facet of the answer and about one for each
//! vertex, and each is polynomial in the digits when the dimension is fixed.
//!
//! Regions are searched in parallel, in batches. Which points are met on the way depends on the
//! batches, but the hull in which they end does not.

use std::time::{Duration, Instant};

use crate::convex::{Cone, FacetId};
use crate::error::Result;
use crate::hull::Inner;
use crate::lattice::{Echelon, Matrix};
use crate::number::{Int, vector};
use crate::points::{Solver, System};
use crate::run;

/// Nanoseconds of searching in one batch. Longer batches waste searches on facets that are gone.
const BATCH_COST: usize = 3_000_000;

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
    grow(&mut cone, &solver)?;
    let extreme = cone.extreme_and_lineal()?.0.into_iter().map(|index| cone.generator(index));
    let points = Matrix::from_rows(width, extreme.filter(|row| row[width - 1].is_one()));
    Ok(Growth::Done(Inner { points, facets: Some(cone.into_normals()?) }))
}

/// Adds points until every facet is final.
fn grow(cone: &mut Cone, solver: &Solver) -> Result<()> {
    let mut open: Vec<FacetId> = cone.facets().collect();
    let (mut confirmed, mut searches, mut spent, mut mean_cost) = (0, 0, Duration::ZERO, 5_000);
    while !open.is_empty() {
        let round = std::mem::take(&mut open);
        let size = (BATCH_COST / mean_cost).min(round.len() / 4).max(2);
        let size = if run::has_helpers(size * mean_cost) { size } else { 1 };
        // Facets that were made together often see the same point, so a batch takes them far apart.
        let stride = round.len().div_ceil(size);
        for offset in 0..stride {
            let mut batch: Vec<_> = round[offset..].iter().step_by(stride).copied().collect();
            batch.retain(|&id| cone.normal(id).is_some());
            if batch.is_empty() {
                continue;
            }
            let started = Instant::now();
            let found = run::map(batch.len(), batch.len() * mean_cost, |index| {
                cone.normal(batch[index]).map_or(Ok(None), |normal| beyond(solver, normal))
            })?;
            spent += started.elapsed();
            searches += batch.len();
            mean_cost = (spent.as_nanos() as usize).div_ceil(searches).max(1);
            for (id, point) in batch.into_iter().zip(found) {
                match point {
                    None => confirmed += 1,
                    Some(point) if cone.normal(id).is_some() => {
                        cone.insert(&point, id)?;
                        open.extend(cone.new_facets());
                    }
                    // The facet went with an earlier point. If this one is needed, it comes again.
                    Some(_) => {}
                }
            }
            let unconfirmed = cone.facet_count() - confirmed;
            run::report(cone.generator_count(), confirmed, unconfirmed);
            run::foresee(unconfirmed.saturating_mul(mean_cost))?;
        }
        open.retain(|&id| cone.normal(id).is_some());
    }
    Ok(())
}
