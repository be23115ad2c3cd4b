//! Convex polygons as *rings*: their vertices as homogeneous points, counter-clockwise from the
//! lexicographically smallest.
//!
//! [`ring`] finds the ring of any points. It takes O(n) tests if they already go round a convex
//! polygon, and otherwise O(n log n), by Andrew's monotone chain (1979).

use std::borrow::Borrow;
use std::cmp::Ordering;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Integer, Rational, lexicographic, vector};
use crate::run;

/// Numerators of x and y, and their positive denominator.
pub(crate) type Point<T = Int> = [T; 3];

/// The rows of a matrix of width 3.
pub(crate) fn points(rows: &Matrix) -> &[Point] {
    rows.entries().as_chunks().0
}

/// `Greater` if the path through the three points turns left, `Less` if it turns right.
#[inline(always)]
pub(crate) fn turn<T: Integer>(p: &Point<T>, q: &Point<T>, r: &Point<T>) -> Ordering {
    let [ax, ay] = direction(p, q);
    let [bx, by] = direction(p, r);
    T::cross_sign(&ax, &by, &ay, &bx)
}

/// A positive multiple of `q - p`.
#[inline(always)]
pub(crate) fn direction<T: Integer>(p: &Point<T>, q: &Point<T>) -> [T; 2] {
    #[cold]
    fn scaled<T: Integer>(p: &Point<T>, q: &Point<T>, axis: usize) -> T {
        q[axis].times(&p[2]) - p[axis].times(&q[2])
    }
    if p[2] == q[2] {
        return [q[0].minus(&p[0]), q[1].minus(&p[1])];
    }
    [scaled(p, q, 0), scaled(p, q, 1)]
}

/// The inequality of the half-plane to the left of the line from `p` to `q`.
pub(crate) fn left_of(p: &Point, q: &Point) -> [Int; 3] {
    let [dx, dy] = direction(p, q);
    let constant = Int::cross(&dy, &p[0], &dx, &p[1]);
    let mut row = [-(dy * &p[2]), dx * &p[2], constant];
    vector::make_primitive(&mut row);
    row
}

/// Each point of a ring with the next one.
pub(crate) fn edges<P>(ring: &[P]) -> impl Iterator<Item = (&P, &P)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// Appends `point` to a chain that always turns in the direction `bend`, after dropping the points
/// that would turn the other way.
#[inline(always)]
pub(crate) fn extend_chain<T: Integer, P: Borrow<Point<T>>>(
    chain: &mut Vec<P>,
    point: P,
    bend: Ordering,
) {
    while let [.., p, q] = &chain[..]
        && turn(p.borrow(), q.borrow(), point.borrow()) != bend
    {
        chain.pop();
    }
    chain.push(point);
}

/// The chain that turns left all the way from the first of some sorted points to the last.
pub(crate) fn left_chain<'a, T: Integer>(
    sorted: impl Iterator<Item = &'a Point<T>>,
) -> Result<Vec<&'a Point<T>>> {
    let mut chain = Vec::with_capacity(sorted.size_hint().0);
    for point in sorted {
        run::checkpoint()?;
        extend_chain::<T, _>(&mut chain, point, Ordering::Greater);
    }
    Ok(chain)
}

/// The points in lexicographic order, without repeats.
pub(crate) fn sorted<T: Integer>(points: &[Point<T>]) -> Result<Vec<&Point<T>>> {
    let mut sorted: Vec<_> = points.iter().collect();
    run::sort_by(&mut sorted, &|p, q| lexicographic(*p, *q))?;
    sorted.dedup_by(|p, q| lexicographic(*p, *q).is_eq());
    Ok(sorted)
}

/// The vertices of the convex hull, counter-clockwise from the smallest.
pub(crate) fn ring<T: Integer>(points: &[Point<T>]) -> Result<Vec<&Point<T>>> {
    if let Some((first, bend)) = convex_cycle(points)? {
        let mut ring: Vec<_> = points[first..].iter().chain(&points[..first]).collect();
        if bend.is_lt() {
            ring[1..].reverse();
        }
        return Ok(ring);
    }
    let sorted = sorted(points)?;
    if sorted.len() < 3 {
        return Ok(sorted);
    }
    let mut ring = left_chain(sorted.iter().copied())?;
    let upper = left_chain(sorted.iter().copied().rev())?;
    ring.extend(&upper[1..upper.len() - 1]);
    Ok(ring)
}

/// If the points go once round a strictly convex polygon: the index of the smallest, and the
/// direction in which they turn.
fn convex_cycle<T: Integer>(points: &[Point<T>]) -> Result<Option<(usize, Ordering)>> {
    let [first, second, third, ..] = points else {
        return Ok(None);
    };
    let bend = turn(first, second, third);
    if bend.is_eq() {
        return Ok(None);
    }
    if points.len() == 3 {
        let smallest = (0..3).min_by(|&i, &j| lexicographic(&points[i], &points[j]));
        return Ok(smallest.map(|first| (first, bend)));
    }
    let count = points.len();
    let at = |index: usize| &points[if index < count { index } else { index - count }];
    let cost = run::cost::turn(first[0].heap());
    // If all the turns are in one direction, the path has one local minimum for each time that it
    // goes round.
    let minima = run::map_ranges(count, cost, |range| {
        let mut minima = Vec::new();
        let mut falling = lexicographic(at(range.start), at(range.start + 1)).is_gt();
        for index in range {
            let p = at(index);
            let q = at(index + 1);
            let r = at(index + 2);
            if turn(p, q, r) != bend {
                return Ok(None);
            }
            let falls = lexicographic(q, r).is_gt();
            if falling && !falls {
                minima.push((index + 1) % count);
            }
            falling = falls;
        }
        Ok(Some(minima))
    })?;
    if minima.contains(&None) {
        return Ok(None);
    }
    let mut minima = minima.into_iter().flatten().flatten();
    Ok(minima.next().filter(|_| minima.next().is_none()).map(|first| (first, bend)))
}

/// The part of a convex ring that satisfies an inequality.
pub(crate) fn clip(ring: &[Point], inequality: &[Int]) -> Result<Vec<Point>> {
    let mut slacks = Vec::with_capacity(ring.len());
    for point in ring {
        run::checkpoint()?;
        slacks.push((point, vector::dot(inequality, point)));
    }
    let mut kept = Vec::new();
    for ((p, here), (q, there)) in edges(&slacks) {
        if !here.is_negative() {
            kept.push((*p).clone());
        }
        if !here.is_zero() && here.sign() == there.sign().reverse() {
            let mut crossing = Point::default();
            vector::combine(&mut crossing, &here.abs(), *q, &-there.abs(), *p);
            kept.push(crossing);
        }
    }
    Ok(kept)
}

/// The area inside a counter-clockwise ring.
pub(crate) fn area(ring: &[Point]) -> Result<Rational> {
    let mut twice = Rational::from(0);
    for (p, q) in edges(ring) {
        run::checkpoint()?;
        twice += Rational::ratio(&Int::cross(&p[0], &q[1], &p[1], &q[0]), &(&p[2] * &q[2]));
    }
    Ok(twice / Rational::from(2))
}
