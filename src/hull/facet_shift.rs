//! The algorithm of Wang and Moreno Maza, as Mukherjee's paper describes it: its baseline.
//!
//! Returns the vertices of a bounded polygon's integer hull, counter-clockwise from the smallest.
//!
//! 1. Normalise: move each facet inwards to its first integer point of the polygon.
//! 2. Partition: between the last such point of a facet and the first of the next lies a corner.
//! 3. Search each corner by brute force, with a Fourier-Motzkin loop nest.
//! 4. Merge all the points with quickhull.
//!
//! Step 3 takes time in proportion to the corners' widths, which is exponential in the digits.

use super::record::Record;
use super::{Algorithm, enumerate};
use crate::convex::polygon::{self, Point};
use crate::convex::quickhull;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::{Envelope, Walk};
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

pub(super) fn hull(ring: &[&Point], log: Option<&mut Vec<Record>>) -> Result<Vec<Point>> {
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

    let (mut points, mut corners, mut columns) = (Vec::new(), Vec::new(), 0.0);
    for (facet, next) in polygon::edges(&facets) {
        run::checkpoint()?;
        let (from, to) = (facet.end_towards(next), next.end_towards(facet));
        if from != to {
            let rows = Matrix::from_rows(3, [&facet.row, &next.row, &polygon::left_of(&to, &from)]);
            if let Some(mut walk) = Walk::new(&rows)? {
                columns += walk.sample()?.steps;
                corners.push(rows);
            }
        }
        points.extend([from, to]);
    }
    enumerate::afford(columns, Algorithm::FacetShift)?;
    if let Some(log) = log {
        let outwards = |facet: &ShiftedLine| [-&facet.row[0], -&facet.row[1]];
        let normals = polygon::edges(&facets).flat_map(|(a, b)| [outwards(a), outwards(b)]);
        let chords = points.as_chunks().0.iter().filter(|[from, to]| from != to).cloned().collect();
        log.push(Record { met: normals.zip(points.iter().cloned()).collect(), chords });
    }

    let searched = run::map(
        corners.len(),
        (cost::PLAIN_LINE * columns) as usize + cost::SHIFT * corners.len(),
        |index| {
            let Some(mut walk) = Walk::new(&corners[index])? else {
                return Ok(Vec::new());
            };
            quickhull(polygon::points(&enumerate::candidates(
                &corners[index],
                &mut walk,
                Some(Algorithm::FacetShift),
            )?))
        },
    )?;
    points.extend(searched.into_iter().flatten());
    quickhull(&points)
}
