//! The integer hull of a polygon, by a Euclidean walk under each edge.
//!
//! It returns the vertices, counter-clockwise from the smallest. The upper hull is the hull of the
//! highest integer point in each column. Under one edge, such a point is a vertex only if it is a
//! *record*: nearer to the edge than all the points to its left, or than all those to its right.
//! The records form one arithmetic progression for each step of Euclid's algorithm on the edge's
//! slope, and only the end of each progression is a corner. The edges are independent, and one
//! monotone pass joins their chains.
//!
//! It takes O(n log A) operations on numbers of the input's size, for n edges with coefficients up
//! to A. That is the bound of Harvey (1999), and the size of the answer in the worst case.

use std::cmp::Ordering;

use crate::error::Result;
use crate::number::Integer;
use crate::polygon::{EdgePiece, Envelope, Point, checkpoint_if_big, extend_chain, turn};
use crate::run::{self, Meter};

/// The chains of this many pieces are joined before the next pieces are walked, so that their
/// memory is reused.
const BLOCK: usize = 1 << 14;

pub(super) fn hull<T: Integer>(envelope: &Envelope<T>) -> Result<Vec<Point<T>>> {
    let Envelope { upper, lower } = envelope;
    let mut ring = Vec::new();
    let meter = Meter::default();
    for block in lower.chunks(BLOCK) {
        for chain in chains(block, &meter)? {
            // The upper side is likely to need as much room as the lower.
            ring.reserve(2 * chain.len());
            join(&mut ring, 0, chain.into_iter().map(|[x, y, one]| [x, -y, one]));
        }
        run::report(ring.len(), 0, 0);
    }
    // The two sides share their end at the right or the left if that column has only one point.
    if upper.last().zip(ring.last()).is_some_and(|(top, end)| top.top(&top.span) == end[1]) {
        ring.pop();
    }
    let turning = ring.len();
    for block in upper.rchunks(BLOCK) {
        for chain in chains(block, &meter)?.into_iter().rev() {
            join(&mut ring, turning, chain.into_iter().rev());
        }
        run::report(ring.len(), 0, 0);
    }
    if ring.len() > 1 && ring.last() == ring.first() {
        ring.pop();
    }
    Ok(ring)
}

/// Continues the side that starts at `ring[start]` with a chain that turns left.
fn join<T: Integer>(ring: &mut Vec<Point<T>>, start: usize, chain: impl Iterator<Item = Point<T>>) {
    let mut chain = chain.enumerate();
    for (index, point) in chain.by_ref() {
        let before = ring.len();
        while let [.., p, q] = &ring[start..]
            && turn(p, q, &point).is_le()
        {
            ring.pop();
        }
        ring.push(point);
        // Once two points in a row have removed nothing, the rest of the chain removes nothing
        // either.
        if index > 0 && ring.len() > before {
            break;
        }
    }
    ring.extend(chain.map(|(_, point)| point));
}

/// Splits the pieces into consecutive ranges, and returns the upper hull of the points under each
/// range.
fn chains<T: Integer>(pieces: &[EdgePiece<T>], meter: &Meter) -> Result<Vec<Vec<Point<T>>>> {
    let sample = &pieces[pieces.len() / 2];
    let steps = sample.span.bits().min(sample.m.bits());
    run::map_ranges(pieces.len(), run::cost::edge_walk(steps, sample.m.heap()), |range| {
        let mut chain = Vec::with_capacity(range.len() * (1 + steps / 3) + 16);
        let mut from_right = Vec::new();
        let mut metered = 0;
        for piece in &pieces[range] {
            under(piece, &mut chain, &mut from_right, meter)?;
            if chain.len() >= metered + 64 {
                meter.add((chain.len() - metered) * size_of::<Point<T>>())?;
                metered = chain.len();
            }
        }
        Ok(chain)
    })
}

/// Extends `chain` by the corners under one piece.
#[inline(always)]
fn under<T: Integer>(
    piece: &EdgePiece<T>,
    chain: &mut Vec<Point<T>>,
    from_right: &mut Vec<Point<T>>,
    meter: &Meter,
) -> Result<()> {
    let EdgePiece { start, span, base, a, b, m } = piece;
    let near = [start.clone(), base.clone(), T::ONE];
    let mut push = |point: Point<T>| extend_chain::<T, _>(chain, point, Ordering::Less);
    push(near.clone());
    if span.sign().is_eq() {
        return Ok(());
    }
    let (slope, rest) = a.div_rem(m);
    let (rise, far_slack) = (rest.times(span) + b).div_rem(m);
    let far = [piece.end(), slope.times(span) + rise + base, T::ONE];

    // Walk towards the edge from the left end, and then from the right end.
    let mut approach = Approach { m, meter, room: span.clone() };
    let rightwards = Move { dx: T::ONE, dy: slope.plus(&T::ONE), gain: m.minus(&rest) };
    approach.records(near, b.clone(), rightwards, &mut push)?;
    // The two walks meet on the level nearest to the edge, perhaps at the same point.
    let leftwards = Move { dx: -T::ONE, dy: -slope, gain: rest };
    approach.records(far.clone(), far_slack, leftwards, |point| from_right.push(point))?;
    let met = usize::from(approach.room.sign().is_eq());
    from_right.drain(..).rev().chain([far]).skip(met).for_each(push);
    Ok(())
}

/// A lattice vector, and by how much it changes the slack of the edge.
struct Move<T> {
    dx: T,
    dy: T,
    gain: T,
}

impl<T: Integer> Move<T> {
    /// Adds a multiple of a step that changes the slack the other way.
    #[inline(always)]
    fn absorb(&mut self, times: &T, other: &Self) {
        self.dx += times.times(&other.dx);
        self.dy += times.times(&other.dy);
        self.gain -= times.times(&other.gain);
    }
}

/// The two walks towards one edge, from its left and from its right.
struct Approach<'a, T> {
    m: &'a T,
    meter: &'a Meter,
    /// The number of columns that neither walk has crossed.
    room: T,
}

impl<T: Integer> Approach<'_, T> {
    /// Reports the end of each progression of records.
    ///
    /// Invariant: `nearer` and `farther` are a lattice basis, of one step towards the edge and one
    /// step away from it. `nearer` is the shortest step that comes closer without crossing the
    /// edge.
    #[inline(always)]
    fn records(
        &mut self,
        mut point: Point<T>,
        mut slack: T,
        mut nearer: Move<T>,
        mut report: impl FnMut(Point<T>),
    ) -> Result<()> {
        let mut farther = Move { dx: T::ZERO, dy: -T::ONE, gain: self.m.clone() };
        while nearer.gain.sign().is_gt() && slack.sign().is_gt() {
            let length = nearer.dx.magnitude();
            if length > self.room {
                break;
            }
            // Take as many steps towards the edge as fit.
            if nearer.gain <= slack {
                let mut times = slack.floor_by(&nearer.gain);
                if times.times(&length) > self.room {
                    times = self.room.floor_by(&length);
                }
                point[0] += times.times(&nearer.dx);
                point[1] += times.times(&nearer.dy);
                slack -= times.times(&nearer.gain);
                self.room -= length * &times;
                if let heap @ 1.. = point[0].heap() + point[1].heap() {
                    self.meter.add(heap)?;
                }
                report(point.clone());
                continue;
            }
            // No step fits, so take one step of Euclid's algorithm to get a finer one.
            checkpoint_if_big(self.m)?;
            if farther.gain >= nearer.gain {
                farther.absorb(&farther.gain.floor_by(&nearer.gain), &nearer);
                if farther.gain.sign().is_eq() {
                    break;
                }
            }
            // Stop at the first step that fits, or else at the last that still comes closer.
            let mut times = nearer.gain.minus(&slack).ceil_by(&farther.gain);
            if times.times(&farther.gain) >= nearer.gain {
                times -= T::ONE;
            }
            nearer.absorb(&times, &farther);
        }
        Ok(())
    }
}
