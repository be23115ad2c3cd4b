//! The planar solver: the integer points of a polygon, column by column, without visiting them.
//!
//! An [`Envelope`] covers the columns from the first to the last that hold an integer point. In a
//! needle these can be far from the vertices. A column between them may hold no point, but then its
//! highest candidate lies under the chord between the outer two, so it never wins an optimisation
//! and is never a vertex of a hull.
//!
//! Building one takes O(n log A) operations for n edges with coefficients up to A. A query takes
//! O(log n) to find its place, and O(log A) for each edge that reaches beyond its answer.

use std::borrow::Cow;

use super::Piece;
use crate::convex::polygon::{self, Point};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::run;

pub(crate) struct Envelope {
    /// The upper boundary, from left to right.
    pub(crate) upper: Vec<Piece>,
    /// The upper boundary of the mirror image in the x axis. Both are empty if there is no point.
    pub(crate) lower: Vec<Piece>,
}

/// The pieces under the edges of a chain of `count` corners that runs strictly to the right.
fn under_chain<'a>(
    count: usize,
    corner: impl Fn(usize) -> &'a Point + Sync,
    mirror: bool,
) -> Result<Vec<Piece>> {
    let first_column = |index: usize| {
        let [x, _, w] = corner(index);
        if index + 1 == count { x.div_floor(w) + Int::ONE } else { x.div_ceil(w) }
    };
    let cost = if corner(0)[0].small().is_some() { 25 } else { 500 + corner(0)[0].bits() };
    let parts = run::map_ranges(count - 1, cost, |edges| {
        let mut pieces = Vec::with_capacity(edges.len());
        let mut start = first_column(edges.start);
        for index in edges {
            let next = first_column(index + 1);
            if next > start {
                let p = corner(index);
                let [m, mut a] = polygon::direction(p, corner(index + 1));
                let mut y = p[1].clone();
                if mirror {
                    a.negate();
                    y.negate();
                }
                // Rounding down loses nothing, as `m y - a t` is an integer at integer points.
                let b = Int::cross_div(&y, &m, &a, &(&p[0] - &start * &p[2]), &p[2]);
                let span = &next - &start - Int::ONE;
                pieces.push(Piece { start: std::mem::replace(&mut start, next), span, a, b, m });
            }
        }
        Ok(pieces)
    })?;
    Ok(run::concatenate(parts))
}

/// Of lines `y <= (a x + b) / m`, given as `[a, b, m]`, those that are lowest somewhere, from left
/// to right. As points, they are the lower convex hull.
fn lowest(lines: &[Point]) -> Result<Vec<&Point>> {
    let mut sorted = polygon::sorted(lines)?;
    sorted.dedup_by(|p, q| Int::cross_sign(&p[0], &q[2], &q[0], &p[2]).is_eq());
    let mut chain = polygon::left_chain(sorted.into_iter())?;
    chain.reverse();
    Ok(chain)
}

/// The pieces under the result of [`lowest`], from column `first` to column `last`.
fn under_lines(lines: &[&Point], first: &Int, last: &Int) -> Result<Vec<Piece>> {
    let (mut pieces, mut start, stop) = (Vec::new(), first.clone(), last + Int::ONE);
    for (index, &line) in lines.iter().enumerate() {
        run::checkpoint()?;
        let next = lines.get(index + 1).map_or(stop.clone(), |flatter| {
            let [slopes, heights] = polygon::direction(flatter, line);
            (-heights).div_ceil(&slopes).min(stop.clone())
        });
        if next > start {
            let [a, b, m] = line.clone();
            let (span, b) = (&next - &start - Int::ONE, &a * &start + b);
            pieces.push(Piece { start: std::mem::replace(&mut start, next), span, a, b, m });
        }
    }
    Ok(pieces)
}

/// The first column with a point between two sides that cover the same columns.
fn first_column<'a>(
    mut upper: impl Iterator<Item = Cow<'a, Piece>>,
    mut lower: impl Iterator<Item = Cow<'a, Piece>>,
) -> Result<Option<Int>> {
    let (mut above, mut below) = (upper.next(), lower.next());
    while let (Some(top), Some(bottom)) = (&above, &below) {
        let (first, ends) = ((&top.start).max(&bottom.start), [top.end(), bottom.end()]);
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
    /// The envelope of a ring of three or more vertices, as [`polygon::ring`] gives it.
    pub(crate) fn of_ring(ring: &[&Point]) -> Result<Self> {
        let count = ring.len();
        let order = |i: usize, j: usize| {
            let (p, q) = (ring[i], ring[j % count]);
            Int::cross_sign(&p[0], &q[2], &q[0], &p[2])
        };
        let (mut right, mut beyond) = (1, count - 1);
        while right < beyond {
            let middle = right.midpoint(beyond);
            if order(middle, middle + 1).is_lt() { right = middle + 1 } else { beyond = middle }
        }
        // Vertical edges belong to neither side.
        let top_right = right + usize::from(order(right, right + 1).is_eq());
        let top_left = count - usize::from(order(count - 1, 0).is_eq());
        let above = |i: usize| ring.get(top_left - i).copied().unwrap_or(ring[0]);
        let upper = under_chain(top_left - top_right + 1, above, false)?;
        Self::trimmed(upper, under_chain(right + 1, |i| ring[i], true)?)
    }

    /// The envelope of inequalities in two variables, or `None` if they may be unbounded.
    pub(crate) fn of_inequalities<'a>(
        rows: impl Iterator<Item = &'a [Int]>,
    ) -> Result<Option<Self>> {
        let (mut above, mut below, mut upright) = (Matrix::new(3), Matrix::new(3), Vec::new());
        for row in rows {
            run::checkpoint()?;
            let line = [row[0].clone(), row[2].clone(), row[1].abs()];
            match row[1].sign() {
                std::cmp::Ordering::Less => above.push(line),
                std::cmp::Ordering::Greater => below.push(line),
                std::cmp::Ordering::Equal => upright.push([row[0].clone(), row[2].clone()]),
            }
        }
        let (upper, lower) = (lowest(polygon::points(&above))?, lowest(polygon::points(&below))?);
        // Far to the left or right, the two sides must not have crossed.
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

    fn trimmed(mut upper: Vec<Piece>, mut lower: Vec<Piece>) -> Result<Self> {
        fn backwards(side: &[Piece]) -> impl Iterator<Item = Cow<'_, Piece>> {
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

    /// The number of integer points.
    pub(crate) fn count(&self) -> Result<Int> {
        let columns = self.upper.iter().fold(Int::ZERO, |sum, piece| sum + &piece.span + Int::ONE);
        self.upper.iter().chain(&self.lower).try_fold(columns, |sum, piece| Ok(sum + piece.sum()?))
    }

    /// An integer point that maximises `p x + q y`, among those where it is at least `floor`.
    pub(crate) fn farthest(&self, [p, q]: &[Int; 2], floor: Option<Int>) -> Result<Option<Point>> {
        let side = if q.is_negative() { &self.lower } else { &self.upper };
        let point = |piece: &Piece, t: Int| {
            let top = piece.top(&t);
            [t + &piece.start, if q.is_negative() { -top } else { top }, Int::ONE]
        };
        if q.is_zero() {
            let end = match p.is_positive() {
                true => side.last().map(|piece| point(piece, piece.span.clone())),
                false => side.first().map(|piece| point(piece, Int::ZERO)),
            };
            return Ok(end.filter(|end| floor.is_none_or(|floor| p * &end[0] >= floor)));
        }
        let (q, minus_p) = (q.abs(), -p);
        let peak =
            side.partition_point(|piece| Int::cross_sign(&q, &piece.a, &minus_p, &piece.m).is_gt());
        // Go down both flanks from the peak, for as long as the boundary itself is high enough.
        let (mut rising, mut falling) = (side[..peak].iter().rev(), side[peak..].iter());
        let (mut floor, mut best) = (floor, None);
        let mut open = [true; 2];
        while open != [false; 2] {
            for (flank, is_open) in open.iter_mut().enumerate().filter(|(_, is_open)| **is_open) {
                let next = if flank == 0 { falling.next() } else { rising.next() };
                let Some(piece) = next.filter(|piece| {
                    let t = if flank == 0 { &Int::ZERO } else { &piece.span };
                    floor.as_ref().is_none_or(|floor| {
                        let (height, needed) =
                            (&piece.a * t + &piece.b + Int::ONE, floor - p * (t + &piece.start));
                        Int::cross_sign(&q, &height, &needed, &piece.m).is_gt()
                    })
                }) else {
                    *is_open = false;
                    continue;
                };
                let (mut value, t) = piece.maximise(p, &q)?;
                value.add_product(p, &piece.start);
                if floor.as_ref().is_none_or(|floor| value >= *floor) {
                    (floor, best) = (Some(value + Int::ONE), Some((piece, t)));
                }
            }
        }
        Ok(best.map(|(piece, t)| point(piece, t)))
    }
}
