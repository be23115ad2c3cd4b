//! Facet-shift in any dimension, by recursion on the facets down to the plane.
//!
//! The inequalities must be bounded, with primitive normals. The facets' hulls span an inner hull.
//! An integer point outside that hull is at least one step beyond one of its facets, and so lies in
//! that facet's *corner*. To keep the corners from overlapping much, each leaves out what is beyond
//! an earlier neighbour.
//!
//! There is a polygon for each chain of facets down to the plane: at least `(d + 1)! / 6` in
//! dimension d, and `2^d d! / 8` for a cube. Each facet takes one integer search, and each corner
//! takes its lattice lines.

use super::{Budget, in_plane, search};
use crate::conversion::RowKind;
use crate::error::Result;
use crate::hull::outcome::InnerHull;
use crate::hull::{Algorithm, enumerate};
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};
use crate::optimise::Solver;
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::problem::System;
use crate::run::{self, cost};

pub(in crate::hull) fn in_space(rows: &Matrix) -> Result<InnerHull> {
    hull(rows, &Budget::default(), 1.0)
}

/// `peers` is an estimate of how many sets like this one are solved at its depth of the recursion.
fn hull(rows: &Matrix, budget: &Budget, peers: f64) -> Result<InnerHull> {
    let dimension = rows.width() - 1;
    if dimension == 0 {
        return Ok(Matrix::identity(1).into());
    }
    let polyhedron = Polyhedron::from(Constraints::of_inequalities(rows.clone()));
    if let Some(ring) = polyhedron.solid_ring()? {
        let vertices = in_plane(&ring, budget, None)?;
        return Ok(Matrix::from_entries(3, vertices.into_flattened()).into());
    }

    // Refuse at once if the polygons to come are too many.
    let facets = polyhedron.constraints()?.one_sided();
    let peers = peers * facets.len() as f64;
    let polygons = (4..=dimension).fold(peers, |count, fewest| count * fewest as f64);
    enumerate::afford_about(polygons * cost::FACE / cost::PLAIN_LINE, Algorithm::FacetShift)?;
    budget.spend(facets.len() as f64 * cost::FACE / cost::PLAIN_LINE)?;

    // 1. Move each facet inwards.
    let Some(facets) = normalised(facets)? else {
        return Ok(Matrix::new(dimension + 1).into());
    };

    // 2. Find each facet's hull in its own lattice.
    let of_facet = |facet: usize| {
        let inequalities = facets.clone();
        let equations = facets.pick(&[facet]);
        let Some(system) = System::of(&Constraints { inequalities, equations }.into())? else {
            return Ok(Matrix::new(dimension + 1));
        };
        let InnerHull { points, .. } = hull(&system.rows, budget, peers)?;
        Ok(system.images(points, Matrix::new(system.rows.width()))?.points)
    };
    let inner = merged(&run::map_each(facets.len(), cost::FACE as usize, of_facet)?)?;

    // 3 and 4. Search the corners, and merge.
    let mut found = search(corners_around(&inner, &facets)?, budget, enumerate::lines_of)?;
    found.push(inner.points);
    merged(&found)
}

/// Each row, moved inwards to its first integer point of the set. The result is `None` if the set
/// has no integer point.
fn normalised(mut rows: Matrix) -> Result<Option<Matrix>> {
    let Some(solver) = Solver::new(&rows, true)? else {
        return Ok(None);
    };
    let last = rows.width() - 1;
    for row in rows.rows_mut() {
        let Some(first) = solver.maximise(&vector::negated(row), None)?.into_point() else {
            return Ok(None);
        };
        row[last] -= vector::dot(row, &first);
        vector::make_primitive(row);
    }
    Ok(Some(rows))
}

fn merged(parts: &[Matrix]) -> Result<InnerHull> {
    let points = Matrix::from_rows(parts[0].width(), parts.iter().flat_map(Matrix::rows));
    enumerate::hull(points.sorted_by(Ord::cmp)?, RowKind::Generators)
}

/// Parts of the set with these `facets` that contain all its integer points outside `inner`.
fn corners_around(inner: &InnerHull, facets: &Matrix) -> Result<Vec<Matrix>> {
    let InnerHull { points, .. } = inner;
    let last = facets.width() - 1;
    let mut sides = match &inner.facets {
        Some(known) => Constraints::of_inequalities(known.clone()).canonical()?.inequalities,
        None => {
            Polyhedron::canonical(Generators::of_points(points.clone())).constraints()?.one_sided()
        }
    };
    sides.retain(|side| !facets.rows().any(|facet| facet == side))?;
    let all = Rows32::of(points);
    let words = bits::words(points.len());
    let meter = run::Meter::default();
    let members = sides.map_rows(|side| all.signs(side, words)[1].clone())?;
    let corner = |index: usize| {
        run::spend(run::cost::scan(index * words))?;
        let is_neighbour =
            |&other: &usize| bits::count_common(&members[index], &members[other]) + 1 >= last;
        let mut rows = facets.clone();
        rows.push(vector::negated(&sides[index]));
        rows[facets.len()][last] -= Int::ONE;
        rows.extend((0..index).filter(is_neighbour).map(|other| &sides[other]));
        meter.add(rows.bytes()).map(|()| rows)
    };
    (0..sides.len()).map(corner).collect()
}
