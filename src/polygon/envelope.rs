//! The planar solver: the integer points of a polygon, described column by column without visiting
//! them.
//!
//! An [`Envelope`] covers the columns from the first to the last that contain an integer point. In
//! a thin polygon these can be far from the vertices. A column between them may contain no point.
//! But then its highest candidate lies under the chord between the outer two columns, so it is
//! never an optimum or a vertex of the hull.
//!
//! Building an envelope takes O(n log A) operations for n edges with coefficients up to A. A query
//! takes O(log n) to find its place, and O(log A) for each edge that reaches beyond its answer.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::EdgePiece;
use super::ring::{self, Point};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Integer};
use crate::run::{self, cost};

pub(crate) struct Envelope<T = Int> {
    /// The upper boundary, from left to right.
    pub(crate) upper: Vec<EdgePiece<T>>,
    /// The upper boundary of the mirror image in the x axis. Both boundaries are empty if there is
    /// no integer point.
    pub(crate) lower: Vec<EdgePiece<T>>,
}

/// The pieces under the edges of a chain of `count` corners, which runs strictly to the right.
fn under_chain<'a, T: Integer + 'a>(
    count: usize,
    corner: impl Fn(usize) -> &'a Point<T> + Sync,
    mirror: bool,
) -> Result<Vec<EdgePiece<T>>> {
    let parts = run::map_ranges(count - 1, cost::edge_piece(corner(0)[0].heap()), |edges| {
        let mut pieces = Vec::with_capacity(edges.len());
        let mut p = corner(edges.start);
        let mut start = p[0].ceil_by(&p[2]);
        for index in edges {
            let q = corner(index + 1);
            let next = if index + 2 == count {
                q[0].floor_by(&q[2]) + T::ONE
            } else {
                q[0].ceil_by(&q[2])
            };
            if next > start {
                let [m, rise] = ring::direction(p, q);
                let (a, y) = if mirror { (-rise, p[1].negated()) } else { (rise, p[1].clone()) };
                let (base, above) = y.div_rem(&p[2]);
                // Rounding down loses nothing, as `m y - a t` is an integer at integer points.
                let b = T::cross_div(&above, &m, &a, &p[0].minus(&start.times(&p[2])), &p[2]);
                let span = next.minus(&start) - T::ONE;
                pieces.push(EdgePiece::new(
                    std::mem::replace(&mut start, next),
                    span,
                    &base,
                    [a, b, m],
                ));
            }
            p = q;
        }
        Ok(pieces)
    })?;
    Ok(run::concatenate(parts))
}

/// The lower envelope of some lines `y <= (a x + b) / m`, given as `[a, b, m]`: those that are
/// lowest somewhere, from left to right. Read as points, they are the lower convex hull.
fn lowest(lines: &[Point]) -> Result<Vec<&Point>> {
    let mut sorted = ring::sorted(lines)?;
    sorted.dedup_by(|p, q| Int::cross_sign(&p[0], &q[2], &q[0], &p[2]).is_eq());
    let mut chain = ring::left_chain(sorted.into_iter())?;
    chain.reverse();
    Ok(chain)
}

/// The pieces under the result of [`lowest`], from column `first` to column `last`.
fn under_lines(lines: &[&Point], first: &Int, last: &Int) -> Result<Vec<EdgePiece>> {
    let mut pieces = Vec::new();
    let mut start = first.clone();
    let stop = last + Int::ONE;
    for (index, &line) in lines.iter().enumerate() {
        run::checkpoint()?;
        let next = lines.get(index + 1).map_or(stop.clone(), |flatter| {
            let [slopes, heights] = ring::direction(flatter, line);
            (-heights).div_ceil(&slopes).min(stop.clone())
        });
        if next > start {
            let [a, b, m] = line.clone();
            let span = &next - &start - Int::ONE;
            let b = &a * &start + b;
            pieces.push(EdgePiece::new(
                std::mem::replace(&mut start, next),
                span,
                &Int::ZERO,
                [a, b, m],
            ));
        }
    }
    Ok(pieces)
}

/// The first column with an integer point between the two sides, which must cover the same columns.
pub(super) fn first_column<'a, T: Integer + 'a>(
    mut upper: impl Iterator<Item = Cow<'a, EdgePiece<T>>>,
    mut lower: impl Iterator<Item = Cow<'a, EdgePiece<T>>>,
) -> Result<Option<T>> {
    let mut above = upper.next();
    let mut below = lower.next();
    while let (Some(top), Some(bottom)) = (&above, &below) {
        run::checkpoint()?;
        let first = (&top.start).max(&bottom.start);
        let ends = [top.end(), bottom.end()];
        let last = (&ends[0]).min(&ends[1]);
        let found = top.between(first, last).first_shared_column(&bottom.between(first, last))?;
        if found.is_some() {
            return Ok(found);
        }
        if ends[0] <= ends[1] {
            above = upper.next();
        }
        if ends[1] <= ends[0] {
            below = lower.next();
        }
    }
    Ok(None)
}

impl Envelope {
    /// The envelope of inequalities in two variables, or `None` if they may be unbounded.
    pub(crate) fn of_inequalities<'a>(
        rows: impl Iterator<Item = &'a [Int]>,
    ) -> Result<Option<Self>> {
        // Sort the rows into upper bounds on `y`, lower bounds on `y`, and bounds on `x` alone.
        let mut above = Matrix::new(3);
        let mut below = Matrix::new(3);
        let mut upright = Vec::new();
        for row in rows {
            run::checkpoint()?;
            let line = [row[0].clone(), row[2].clone(), row[1].abs()];
            match row[1].sign() {
                Ordering::Less => above.push(line),
                Ordering::Greater => below.push(line),
                Ordering::Equal => upright.push([row[0].clone(), row[2].clone()]),
            }
        }
        let upper = lowest(ring::points(&above))?;
        let lower = lowest(ring::points(&below))?;
        // The two sides cross at the left and at the right end, which bounds `x` too.
        for (p, q) in [(upper.first(), lower.first()), (upper.last(), lower.last())] {
            let (Some(p), Some(q)) = (p, q) else {
                return Ok(None);
            };
            upright.push([0, 1].map(|j| &p[j] * &q[2] + &q[j] * &p[2]));
        }
        if upright.iter().any(|[h, c]| h.is_zero() && c.is_negative()) {
            return Self::trimmed(Vec::new(), Vec::new()).map(Some);
        }
        let first = upright.iter().filter(|[h, _]| h.is_positive()).map(|[h, c]| -c.div_floor(h));
        let last = upright.iter().filter(|[h, _]| h.is_negative()).map(|[h, c]| c.div_floor(&-h));
        let (Some(first), Some(last)) = (first.max(), last.min()) else {
            return Ok(None);
        };
        let side = |lines| under_lines(lines, &first, &last);
        Self::trimmed(side(&upper)?, side(&lower)?).map(Some)
    }

    /// The number of integer points.
    pub(crate) fn count(&self) -> Result<Int> {
        let columns = self.upper.iter().fold(Int::ZERO, |sum, piece| sum + &piece.span + Int::ONE);
        self.upper.iter().chain(&self.lower).try_fold(columns, |sum, piece| Ok(sum + piece.sum()?))
    }
}

impl<T: Integer> Envelope<T> {
    /// The envelope of a ring of three or more vertices, as [`ring::ring`] gives it.
    pub(crate) fn of_ring(ring: &[&Point<T>]) -> Result<Self> {
        let count = ring.len();
        let corner = |index: usize| ring.get(index).copied().unwrap_or(ring[0]);
        let order = |index: usize| {
            let p = corner(index);
            let q = corner(index + 1);
            T::cross_sign(&p[0], &q[2], &q[0], &p[2])
        };

        // Find the rightmost vertex by bisection.
        let mut right = 1;
        let mut beyond = count - 1;
        while right < beyond {
            let middle = right.midpoint(beyond);
            if order(middle).is_lt() { right = middle + 1 } else { beyond = middle }
        }
        // Vertical edges belong to neither side.
        let top_right = right + usize::from(order(right).is_eq());
        let top_left = count - usize::from(order(count - 1).is_eq());
        let upper = under_chain(top_left - top_right + 1, |i| corner(top_left - i), false)?;
        Self::trimmed(upper, under_chain(right + 1, corner, true)?)
    }

    /// The envelope of two sides, cut to the columns from the first to the last integer point.
    fn trimmed(mut upper: Vec<EdgePiece<T>>, mut lower: Vec<EdgePiece<T>>) -> Result<Self> {
        fn backwards<T: Integer>(
            side: &[EdgePiece<T>],
        ) -> impl Iterator<Item = Cow<'_, EdgePiece<T>>> {
            side.iter().rev().map(|piece| Cow::Owned(piece.mirrored()))
        }
        let Some(first) =
            first_column(upper.iter().map(Cow::Borrowed), lower.iter().map(Cow::Borrowed))?
        else {
            return Ok(Self { upper: Vec::new(), lower: Vec::new() });
        };
        let last =
            first_column(backwards(&upper), backwards(&lower))?.map_or(first.clone(), |x| -x);
        for side in [&mut upper, &mut lower] {
            side.truncate(side.partition_point(|piece| piece.start <= last));
            side.drain(..side.partition_point(|piece| piece.start <= first) - 1);
            for end in [0, side.len() - 1] {
                side[end] = side[end].between(&first, &last);
            }
        }
        Ok(Self { upper, lower })
    }

    /// An integer point that maximises `p x + q y`, among those where it is at least `cutoff`.
    pub(crate) fn farthest(
        &self,
        [p, q]: &[T; 2],
        mut cutoff: Option<T>,
    ) -> Result<Option<Point<T>>> {
        let side = if q.sign().is_lt() { &self.lower } else { &self.upper };
        let point = |piece: &EdgePiece<T>, t: T| {
            let top = piece.top(&t);
            [t + &piece.start, if q.sign().is_lt() { -top } else { top }, T::ONE]
        };
        if q.sign().is_eq() {
            let end = match p.sign().is_gt() {
                true => side.last().map(|piece| point(piece, piece.span.clone())),
                false => side.first().map(|piece| point(piece, T::ZERO)),
            };
            return Ok(end.filter(|end| cutoff.is_none_or(|cutoff| p.times(&end[0]) >= cutoff)));
        }
        let q = q.magnitude();
        let minus_p = p.negated();
        // Whether the boundary itself, in column `t` of a piece, reaches the value `cutoff`.
        let reaches = |piece: &EdgePiece<T>, t: &T, cutoff: &T| {
            let needed = cutoff.minus(&(t.plus(&piece.start) * p)) - q.times(&piece.base);
            T::cross_sign(&q, &(piece.a.times(t) + &piece.b + T::ONE), &needed, &piece.m).is_gt()
        };
        let peak =
            side.partition_point(|piece| T::cross_sign(&q, &piece.a, &minus_p, &piece.m).is_gt());
        // Start at the rational optimum, and go down both flanks in turn for as long as the
        // boundary reaches the cutoff.
        let (mut rising, mut falling) = side.split_at(peak);
        let mut best = None;
        while !rising.is_empty() || !falling.is_empty() {
            let high = |piece, t| cutoff.as_ref().is_none_or(|cutoff| reaches(piece, t, cutoff));
            let zero = T::ZERO;
            let left = rising.split_off_last().filter(|piece| high(piece, &piece.span));
            let right = falling.split_off_first().filter(|piece| high(piece, &zero));
            for (flank, next) in [(&mut rising, left), (&mut falling, right)] {
                let Some(piece) = next else {
                    *flank = &[];
                    continue;
                };
                let (mut value, t) = piece.maximise(p, &q)?;
                value += p.times(&piece.start);
                if cutoff.as_ref().is_none_or(|cutoff| value >= *cutoff) {
                    (cutoff, best) = (Some(value + T::ONE), Some((piece, t)));
                }
            }
        }
        Ok(best.map(|(piece, t)| point(piece, t)))
    }
}
