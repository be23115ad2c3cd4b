//! Facet-shift in any dimension, by recursion on the facets down to the plane.
//!
//! Assumes bounded inequalities with primitive normals. The facets' hulls span an inner hull. An integer
//! point outside that is at least one step beyond one of its facets, and so lies in that facet's *corner*.
//! To keep corners from overlapping much, each leaves out what is beyond an earlier neighbour.
//!
//! There is a polygon for each way down through the facets: at least `(d + 1)! / 6` in dimension d, and
//! `2^d d! / 8` for a cube. Each facet takes one integer search, and each corner its lattice lines.

use super::{Budget, in_plane, search};
use crate::conversion::RowKind;
use crate::error::Result;
use crate::hull::outcome::Inner;
use crate::hull::{Algorithm, enumerate};
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};
use crate::points::{Solver, System};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::run::{self, cost};

pub(in crate::hull) fn in_space(rows: &Matrix) -> Result<Inner> {
    hull(rows, &Budget::default(), 1.0)
}

/// About `peers` sets like this one are solved at its depth of the recursion.
fn hull(rows: &Matrix, budget: &Budget, peers: f64) -> Result<Inner> {
    let dimension = rows.width() - 1;
    if dimension == 0 {
        return Ok(Matrix::identity(1).into());
    }
    let polyhedron = Polyhedron::from(Constraints::of_inequalities(rows.clone()));
    if let Some(ring) = polyhedron.solid_ring()? {
        let vertices = in_plane(&ring, budget, None)?;
        return Ok(Matrix::from_entries(3, vertices.into_flattened()).into());
    }
    let facets = polyhedron.constraints()?.one_sided();
    let peers = peers * facets.len() as f64;
    let polygons = (4..=dimension).fold(peers, |count, fewest| count * fewest as f64);
    enumerate::ensure_budget_for(polygons * cost::FACE / cost::PLAIN_LINE, Algorithm::FacetShift)?;
    budget.spend(facets.len() as f64 * cost::FACE / cost::PLAIN_LINE)?;

    let Some(facets) = normalised(facets)? else {
        return Ok(Matrix::new(dimension + 1).into());
    };
    let of_facet = |facet: usize| {
        let inequalities = facets.clone();
        let equations = facets.pick(&[facet]);
        let Some(system) = System::of(&Constraints { inequalities, equations }.into())? else {
            return Ok(Matrix::new(dimension + 1));
        };
        let Inner { points, .. } = hull(&system.rows, budget, peers)?;
        Ok(system.images(points, Matrix::new(system.rows.width()))?.points)
    };
    let inner = merged(&run::map_each(facets.len(), cost::FACE as usize, of_facet)?)?;

    let mut found = search(corners_around(&inner, &facets)?, budget, enumerate::lines_of)?;
    found.push(inner.points);
    merged(&found)
}

/// Each row, moved inwards to its first integer point of the set. `None` if there is none.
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

fn merged(parts: &[Matrix]) -> Result<Inner> {
    let points = Matrix::from_rows(parts[0].width(), parts.iter().flat_map(Matrix::rows));
    enumerate::hull(points.sorted_by(Ord::cmp)?, RowKind::Generators)
}

/// Parts of the set with these `facets` that hold all its integer points outside `inner`.
fn corners_around(inner: &Inner, facets: &Matrix) -> Result<Vec<Matrix>> {
    let Inner { points, .. } = inner;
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
