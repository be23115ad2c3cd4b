//! The integer hull of a polygon, by a Euclidean walk under each edge.
//!
//! Returns the vertices, counter-clockwise from the smallest. The upper hull is the hull of the
//! highest integer point in each column. Under one edge, such a point is a vertex only if its
//! distance to the edge is a new minimum, coming from the left or from the right. These records
//! form one arithmetic progression for each step of Euclid's algorithm on the edge's slope, and
//! only the end of each is a corner. Edges are independent, and one monotone pass joins them.
//!
//! It takes O(n log A) operations on numbers of the input's size, for n edges with coefficients up
//! to A. That is the bound of Harvey (1999), and the size of the answer in the worst case.

use std::cmp::Ordering;

use crate::convex::polygon::{Point, extend_chain, turn};
use crate::error::Result;
use crate::number::{Int, vector};
use crate::points::{Envelope, Piece};
use crate::run::{self, Meter};

pub(super) fn hull(envelope: &Envelope) -> Result<Vec<Point>> {
    let meter = Meter::default();
    let (mut ring, upper) = (side(&envelope.lower, &meter)?, side(&envelope.upper, &meter)?);
    ring.iter_mut().for_each(|point| point[1].negate());
    let shares_first = usize::from(!ring.is_empty() && upper.first() == ring.first());
    let shares_last = usize::from(upper.last() == ring.last());
    ring.reserve_exact(upper.len());
    ring.extend(upper.into_iter().skip(shares_first).rev().skip(shares_last));
    Ok(ring)
}

/// The upper hull of the points under the pieces, from left to right.
fn side(pieces: &[Piece], meter: &Meter) -> Result<Vec<Point>> {
    let Some(sample) = pieces.get(pieces.len() / 2) else {
        return Ok(Vec::new());
    };
    let step_cost = if sample.m.small().is_some() { 40 } else { 400 + sample.m.bits() / 4 };
    let cost = 30 + step_cost * sample.span.bits().min(sample.m.bits());
    let chains = run::map_ranges(pieces.len(), cost, |range| {
        let mut chain = Vec::with_capacity(range.len() + 16);
        let (mut from_right, mut metered) = (Vec::new(), 0);
        for piece in &pieces[range] {
            under(piece, &mut chain, &mut from_right, meter)?;
            if chain.len() >= metered + 256 {
                meter.add((chain.len() - metered) * size_of::<Point>())?;
                metered = chain.len();
            }
        }
        Ok(chain)
    })?;
    let total: usize = chains.iter().map(Vec::len).sum();
    let mut chains = chains.into_iter();
    let mut hull = chains.next().unwrap_or_default();
    hull.reserve(total - hull.len());
    for chain in chains {
        // Once two points of a chain have stood, the rest of it stands too.
        let mut rest = chain.into_iter();
        while let Some(point) = rest.next() {
            extend_chain(&mut hull, point, Ordering::Less);
            if let ([.., p, q], Some(r)) = (&hull[..], rest.as_slice().first())
                && turn(p, q, r).is_lt()
            {
                break;
            }
        }
        hull.extend(rest);
    }
    Ok(hull)
}

/// Extends `chain` by the corners under one piece.
#[inline]
fn under(
    piece: &Piece,
    chain: &mut Vec<Point>,
    from_right: &mut Vec<Point>,
    meter: &Meter,
) -> Result<()> {
    let Piece { start, span, a, b, m } = piece;
    let (top, slack) = b.div_rem(m);
    let mut push = |point: Point| extend_chain(chain, point, Ordering::Less);
    push([start.clone(), top.clone(), Int::ONE]);
    if span.is_zero() {
        return Ok(());
    }
    let (slope, rest) = a.div_rem(m);
    let (rise, far_slack) = (&rest * span + &slack).div_rem(m);
    let far = [piece.end(), &slope * span + rise + &top, Int::ONE];
    let mut walk = Walk { m, meter, room: span.clone() };
    let rightwards = Step { dx: Int::ONE, dy: &slope + Int::ONE, gain: m - &rest };
    walk.records([start.clone(), top, Int::ONE], slack, rightwards, &mut push)?;
    let leftwards = Step { dx: (-1).into(), dy: -slope, gain: rest };
    walk.records(far.clone(), far_slack, leftwards, |point| from_right.push(point))?;
    // The two walks meet on the level nearest to the edge, perhaps at the same point.
    let met = usize::from(walk.room.is_zero());
    from_right.drain(..).rev().chain([far]).skip(met).for_each(push);
    Ok(())
}

/// A lattice vector, and by how much it changes the slack under the edge.
struct Step {
    dx: Int,
    dy: Int,
    gain: Int,
}

impl Step {
    /// Adds a multiple of a step that changes the slack the other way.
    #[inline(always)]
    fn absorb(&mut self, times: &Int, other: &Self) {
        self.dx.add_product(times, &other.dx);
        self.dy.add_product(times, &other.dy);
        self.gain -= times * &other.gain;
    }
}

struct Walk<'a> {
    m: &'a Int,
    meter: &'a Meter,
    /// The columns that neither walk has crossed.
    room: Int,
}

impl Walk<'_> {
    /// Reports the end of each progression of points that are nearer to the edge than all before.
    ///
    /// `nearer` and `farther` stay a lattice basis, with one step towards the edge and one away.
    /// `nearer` is always the shortest step that comes closer without crossing.
    #[inline(always)]
    fn records(
        &mut self,
        mut point: Point,
        mut slack: Int,
        mut nearer: Step,
        mut report: impl FnMut(Point),
    ) -> Result<()> {
        let mut farther = Step { dx: Int::ZERO, dy: (-1).into(), gain: self.m.clone() };
        while nearer.gain.is_positive() && !slack.is_zero() {
            let length = nearer.dx.abs();
            if length > self.room {
                break;
            }
            if nearer.gain <= slack {
                let mut times = slack.div_floor(&nearer.gain);
                if &times * &length > self.room {
                    times = self.room.div_floor(&length);
                }
                point[0].add_product(&times, &nearer.dx);
                point[1].add_product(&times, &nearer.dy);
                slack -= &times * &nearer.gain;
                self.room -= times * length;
                if point[0].small().is_none() || point[1].small().is_none() {
                    self.meter.add(vector::bytes(&point))?;
                }
                report(point.clone());
                continue;
            }
            if self.m.small().is_none() {
                run::checkpoint()?;
            }
            if farther.gain >= nearer.gain {
                farther.absorb(&farther.gain.div_floor(&nearer.gain), &nearer);
                if farther.gain.is_zero() {
                    break;
                }
            }
            // Stop at the first step that fits, or else at the last that still comes closer.
            let mut times = (&nearer.gain - &slack).div_ceil(&farther.gain);
            if &times * &farther.gain >= nearer.gain {
                times -= Int::ONE;
            }
            nearer.absorb(&times, &farther);
        }
        Ok(())
    }
}
