//! The paper's algorithm, for a bounded polygon.
//!
//! Returns the integer hull's vertices, counter-clockwise from the smallest.
//!
//! 1. For each facet, bring a parallel line in from the opposite vertex until it meets an integer
//!    point of the polygon. The line jumps there, by Euclid's algorithm.
//! 2. Beyond each edge of those points' hull lies a residual region. Do the same there, from the
//!    region's far corner towards that edge, until no region holds an integer point.
//! 3. Finish with quickhull.
//!
//! Every point found is on the boundary of the integer hull, so the regions of a round are disjoint
//! and are searched in parallel. There are n + O(h) queries for n facets and h vertices, and each
//! takes O(log A) operations for each facet near its region.

use crate::error::Result;
use crate::hull::record::RoundRecord;
use crate::number::Integer;
use crate::polygon::{self, Envelope, Point, quickhull};
use crate::run::{self, Meter};

/// The normal of the line from `p` to `q` that points to its left.
fn leftwards<T: Integer>(p: &Point<T>, q: &Point<T>) -> [T; 2] {
    let [dx, dy] = polygon::direction(p, q);
    [-dy, dx]
}

pub(in crate::hull) fn in_plane<T: Integer>(
    ring: &[&Point<T>],
    mut log: Option<&mut Vec<RoundRecord<T>>>,
) -> Result<Vec<Point<T>>> {
    let envelope = Envelope::of_ring(ring)?;
    let query_cost =
        run::cost::planar_query(ring.iter().take(3).map(|p| p[0].bits()).fold(0, usize::max));
    let meter = Meter::default();
    let query = |normal: &[T; 2], cutoff| {
        let found = envelope.farthest(normal, cutoff)?;
        match found.as_ref().map(|[x, y, _]| x.heap() + y.heap()) {
            Some(heap @ 1..) => meter.add(3 * heap).map(|()| found),
            _ => Ok(found),
        }
    };

    // 1. Bring a line in towards each facet.
    let inwards = |facet: usize| leftwards(ring[facet], ring[(facet + 1) % ring.len()]);
    let first = run::map_each(ring.len(), query_cost, |facet| query(&inwards(facet), None))?;
    let met = log.is_some().then(|| {
        (0..).map(inwards).zip(first.iter().flatten().cloned()).take(ring.len()).collect()
    });
    let mut points: Vec<_> = first.into_iter().flatten().collect();
    points.dedup();
    points = quickhull(&points)?;
    // 2. Search the residual regions, round by round. Each chord has its region on the right.
    let mut chords: Vec<_> = (0..points.len()).map(|i| (i, (i + 1) % points.len())).collect();
    chords.retain(|(from, to)| from != to);
    let ends = |points: &[Point<T>], chords: &[(usize, usize)]| -> Vec<_> {
        chords.iter().map(|&(from, to)| [points[from].clone(), points[to].clone()]).collect()
    };
    if let Some((log, met)) = log.as_mut().zip(met) {
        log.push(RoundRecord { met, chords: ends(&points, &chords) });
    }

    let mut confirmed = 0;
    while !chords.is_empty() {
        run::report(points.len(), confirmed, chords.len());
        run::ensure_fits(4 * size_of_val(&points[..]))?;
        let found = run::map_each(chords.len(), query_cost, |index| {
            let from = &points[chords[index].0];
            let to = &points[chords[index].1];
            let outwards = leftwards(to, from);
            let level = outwards[0].times(&from[0]) + outwards[1].times(&from[1]);
            query(&outwards, Some(level + T::ONE))
        })?;
        let mut met = Vec::new();
        for ((from, to), point) in std::mem::take(&mut chords).into_iter().zip(found) {
            let Some(point) = point else {
                confirmed += 1;
                continue;
            };
            if log.is_some() {
                met.push((leftwards(&points[to], &points[from]), point.clone()));
            }
            chords.extend([(from, points.len()), (points.len(), to)]);
            points.push(point);
        }
        if let Some(log) = log.as_mut().filter(|_| !met.is_empty()) {
            log.push(RoundRecord { met, chords: ends(&points, &chords) });
        }
    }
    quickhull(&points)
}
