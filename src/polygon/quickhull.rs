//! Quickhull in the plane, for integer points (Eddy 1977; Bykat 1978).
//!
//! It returns the vertices, counter-clockwise from the smallest point. The point farthest beyond a
//! chord is a vertex, and the points beyond the two new chords are treated in the same way. The
//! triangle that is left to search shrinks to a quarter each time. So for b-bit coordinates the
//! depth is O(b), and the cost is O(n b) at worst.

use super::ring::{Point, direction, turn};
use crate::error::Result;
use crate::number::Integer;
use crate::run;

pub(crate) fn quickhull<T: Integer>(points: &[Point<T>]) -> Result<Vec<Point<T>>> {
    let (Some(first), Some(last)) = (points.iter().min(), points.iter().max()) else {
        return Ok(Vec::new());
    };
    if first == last {
        return Ok(vec![first.clone()]);
    }
    // The points beyond the chords are on one stack. Each chord records where its own points start.
    let mut waiting: Vec<_> = points.iter().filter(|p| turn(last, first, p).is_lt()).collect();
    let mut chords = vec![(last, first, 0), (first, last, waiting.len())];
    waiting.extend(points.iter().filter(|p| turn(first, last, p).is_lt()));
    let mut hull = Vec::new();
    let mut beyond = Vec::new();
    while let Some((from, to, start)) = chords.pop() {
        run::spend(run::cost::scan(waiting.len() - start))?;
        let [dx, dy] = direction(from, to);
        let heights = waiting[start..].iter().map(|&p| (dy.times(&p[0]) - dx.times(&p[1]), p));
        let Some((_, apex)) = heights.max() else {
            hull.push(from.clone());
            continue;
        };
        beyond.extend(waiting.drain(start..));
        for (from, to) in [(apex, to), (from, apex)] {
            chords.push((from, to, waiting.len()));
            waiting.extend(beyond.iter().filter(|p| turn(from, to, p).is_lt()));
        }
        beyond.clear();
    }
    Ok(hull)
}
