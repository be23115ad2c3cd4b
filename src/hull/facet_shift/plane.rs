//! Facet-shift for a bounded polygon, as Mukherjee's paper describes it.
//!
//! It returns the integer hull's vertices, counter-clockwise from the smallest. A facet's hull is
//! its first and its last integer point, and a corner is the triangle between the last point of one
//! facet and the first point of the next. Apart from the corners' columns, it takes one query of
//! the planar solver for each facet.

use super::{Budget, search};
use crate::error::Result;
use crate::hull::record::RoundRecord;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::polygon::{self, Envelope, Point, quickhull};
use crate::run::{self, cost};

/// An inequality `h . x + c >= 0` with a primitive normal, and an integer point on its line.
struct ShiftedLine {
    row: [Int; 3],
    point: Point,
}

impl ShiftedLine {
    /// The integer point of this facet's line that is nearest to `other`'s without crossing it.
    fn end_towards(&self, other: &Self) -> Point {
        let mut along = [self.row[1].clone(), -&self.row[0]];
        if vector::dot(&along, &other.row).is_positive() {
            vector::negate(&mut along);
        }
        let steps =
            vector::dot(&other.row, &self.point).div_floor(&-vector::dot(&along, &other.row));
        let mut end = self.point.clone();
        vector::add_multiple(&mut end, &steps, &along);
        end
    }
}

pub(in crate::hull) fn in_plane(
    ring: &[&Point],
    budget: &Budget,
    log: Option<&mut Vec<RoundRecord>>,
) -> Result<Vec<Point>> {
    // 1. Move each facet inwards.
    let envelope = Envelope::of_ring(ring)?;
    let count = ring.len();
    let shifted = run::map_each(count, cost::SHIFT, |index| {
        let [dx, dy] = polygon::direction(ring[index], ring[(index + 1) % count]);
        let mut outwards = [dy, -dx];
        vector::make_primitive(&mut outwards);
        Ok(envelope.farthest(&outwards, None)?.map(|point| ShiftedLine {
            row: [-&outwards[0], -&outwards[1], vector::dot(&outwards, &point)],
            point,
        }))
    })?;
    let facets: Vec<_> = shifted.into_iter().flatten().collect();

    // 2. Find the ends of each facet's hull, and the corners between them.
    let mut points = Vec::new();
    let mut corners = Vec::new();
    for (facet, next) in polygon::edges(&facets) {
        run::checkpoint()?;
        let from = facet.end_towards(next);
        let to = next.end_towards(facet);
        if from != to {
            corners
                .push(Matrix::from_rows(3, [&facet.row, &next.row, &polygon::left_of(&to, &from)]));
        }
        points.extend([from, to]);
    }
    if let Some(log) = log {
        let outwards = |facet: &ShiftedLine| [-&facet.row[0], -&facet.row[1]];
        let normals = polygon::edges(&facets).flat_map(|(a, b)| [outwards(a), outwards(b)]);
        let chords = points.as_chunks().0.iter().filter(|[from, to]| from != to).cloned().collect();
        log.push(RoundRecord { met: normals.zip(points.iter().cloned()).collect(), chords });
    }

    // 3 and 4. Search the corners, and merge.
    for found in search(corners, budget, |walk| Ok(walk.sample()?.nodes))? {
        points.extend_from_slice(polygon::points(&found));
    }
    quickhull(&points)
}
