//! Which generators lie on which facets, and the edges, which follow from that with no arithmetic.
//!
//! A vertex's edges are the facets of its dual face. At a simple vertex, each edge is on all of the
//! vertex's facets but one, so two simple vertices are paired by a look-up. Any other vertex takes
//! one step down in the face lattice of the dual cone.

use std::collections::HashMap;

use super::Polyhedron;
use super::boundary::{self, Boundary};
use crate::conversion::Members;
use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::bits;
use crate::run::{self, cost};

impl Polyhedron {
    /// For each canonical inequality, whether each of some homogeneous `points` lies on its
    /// hyperplane. The rows are end to end.
    pub(crate) fn incidence(&self, points: &Matrix) -> Result<Vec<bool>> {
        let facets = &self.constraints()?.inequalities;
        let all = Rows32::of(points);
        let size = facets.len().saturating_mul(all.len());
        run::ensure_fits(size)?;
        run::ensure_available(size)?;
        let mut table = vec![false; size];
        for (row, facet) in table.chunks_mut(all.len().max(1)).zip(facets.rows()) {
            run::spend(cost::evaluation(all.len(), all.row_bytes()))?;
            let [_, tight] = all.signs(facet, bits::words(all.len()));
            bits::members(&tight).for_each(|generator| row[generator] = true);
        }
        Ok(table)
    }

    /// The dimension of the cone over the polyhedron, modulo its lines. It is 0 for the empty set.
    pub(super) fn rank(&self) -> Result<usize> {
        let lines = self.generators()?.lines.len();
        Ok(self.dimension()?.map_or(0, |dimension| dimension + 1 - lines))
    }

    /// The pairs `i < j` of adjacent points, in order.
    pub(crate) fn edges(&self) -> Result<Vec<[usize; 2]>> {
        let generators = self.generators()?;
        let points = generators.points.len();
        if points < 2 {
            return Ok(Vec::new());
        }
        let rank = self.rank()?;
        let boundary = self.boundary()?.0;
        let members = (0..boundary.len()).map(|facet| boundary::generators(boundary.facet(facet)));
        let count = points + generators.rays.len();
        let holders = Members::new(members)?.transposed(count)?;
        let (simple, others): (Vec<_>, Vec<_>) =
            (0..points).partition(|&point| holders.get(point).len() == rank - 1);

        let mut edges = between_simple(&simple, &holders)?;
        if !others.is_empty() {
            let face = |own| boundary::face(holders.get(own).iter().map(|&facet| facet as usize));
            let dual = Boundary::new((0..count).map(face))?;
            let meter = run::Meter::default();
            let found = run::map_each(others.len(), cost::scan(count), |place| {
                let point = others[place];
                let ridges = dual.of_facet(point, rank - 1)?;
                meter.add(ridges.len() * size_of::<[usize; 2]>())?;
                let ends = (0..ridges.len()).map(|ridge| ridges.source(ridge));
                let ends = ends.filter(|&end| end < points);
                Ok(Vec::from_iter(ends.map(|end| [end.min(point), end.max(point)])))
            })?;
            edges.extend(found.into_iter().flatten());
        }
        run::sort_by(&mut edges, &Ord::cmp)?;
        edges.dedup();
        Ok(edges)
    }
}

/// The edges between the `simple` vertices, which come in rising order. `holders` has the facets
/// that contain each vertex.
fn between_simple(simple: &[usize], holders: &Members) -> Result<Vec<[usize; 2]>> {
    let mut edges = Vec::new();
    let mut first_ends = HashMap::new();
    for &point in simple {
        let facets = holders.get(point);
        run::spend(facets.len() * cost::row(16 + facets.len()))?;
        run::ensure_fits(first_ends.len() * (64 + size_of_val(facets)) + size_of_val(&edges[..]))?;
        for left_out in 0..facets.len() {
            let edge = [&facets[..left_out], &facets[left_out + 1..]].concat();
            match first_ends.remove(&edge) {
                Some(first) => edges.push([first, point]),
                None => drop(first_ends.insert(edge, point)),
            }
        }
    }
    let open = first_ends.len();
    run::discard(first_ends, open);
    Ok(edges)
}
