//! The integer points under one line, over a range of columns.
//!
//! Each question here is answered by Euclid's algorithm on the slope: remove its integer part by a
//! shear, exchange the axes, and repeat. That takes a logarithmic number of steps, on numbers no
//! larger than the input's.
//!
//! Invariant: each step is a unimodular change of the coordinates `X, Y`. After it, the question is
//! the same one about a line with `0 <= a < m`, whose pair `(a, m)` has taken one step of Euclid's
//! algorithm. An [`AffineForm`] carries the objective and the original column along, so the answer
//! is read off in the last coordinates, with no steps to undo. The points that a step leaves out
//! are either compared with the best so far, or proved not to be the answer.

use std::mem::swap;

use crate::error::Result;
use crate::number::{Int, Integer};
use crate::run;

/// The points with `y <= base + (a t + b) / m` in the columns `start + t`, for `t` from 0 to
/// `span`. The highest point of the first column is at `base`, which means that `0 <= b < m`.
#[derive(Clone)]
pub(crate) struct EdgePiece<T = Int> {
    pub(crate) start: T,
    pub(crate) span: T,
    pub(crate) base: T,
    pub(crate) a: T,
    pub(crate) b: T,
    pub(crate) m: T,
}

/// An affine form `p X + q Y + r`, carried along as the coordinates `X, Y` change.
struct AffineForm<T>([T; 3]);

impl<T: Integer> AffineForm<T> {
    const ABSCISSA: Self = Self([T::ONE, T::ZERO, T::ZERO]);

    #[inline(always)]
    fn at(&self, x: &T, y: &T) -> T {
        self.0[0].times(x) + self.0[1].times(y) + &self.0[2]
    }

    /// Substitutes `Y + slope X + lift` for `Y`.
    #[inline(always)]
    fn shear(&mut self, slope: &T, lift: &T) {
        let [p, q, r] = &mut self.0;
        *p += q.times(slope);
        *r += q.times(lift);
    }
}

/// A checkpoint for a loop that ends within a hundred steps unless `size` is a big integer.
#[inline(always)]
pub(crate) fn checkpoint_if_big(size: &impl Integer) -> Result<()> {
    if size.heap() > 0 { run::checkpoint() } else { Ok(()) }
}

impl<T: Integer> EdgePiece<T> {
    /// The piece under the line `[a, b, m]`, where `b` may be of any size.
    #[inline(always)]
    pub(crate) fn new(start: T, span: T, base: &T, [a, b, m]: [T; 3]) -> Self {
        let (lift, b) = b.div_rem(&m);
        Self { start, span, base: lift + base, a, b, m }
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> T {
        self.start.plus(&self.span)
    }

    /// The highest point's `y` in column `start + t`.
    #[inline(always)]
    pub(crate) fn top(&self, t: &T) -> T {
        if t.sign().is_eq() {
            return self.base.clone();
        }
        T::cross_div(&self.a, t, &-T::ONE, &self.b, &self.m) + &self.base
    }

    /// The part from column `first` to column `last`. That range must overlap the piece.
    pub(crate) fn between(&self, first: &T, last: &T) -> Self {
        let start = first.max(&self.start).clone();
        let span = last.min(&self.end()).minus(&start);
        if start == self.start {
            return Self { span, ..self.clone() };
        }
        let b = start.minus(&self.start) * &self.a + &self.b;
        Self::new(start, span, &self.base, [self.a.clone(), b, self.m.clone()])
    }

    /// The mirror image in the y axis.
    pub(crate) fn mirrored(&self) -> Self {
        let line = [self.a.negated(), self.a.times(&self.span) + &self.b, self.m.clone()];
        Self::new(-self.end(), self.span.clone(), &self.base, line)
    }

    /// The largest `p t + q top(t)` for a positive `q`, and a `t` that gives it.
    ///
    /// Invariant: the answer is `best`, or lies under `Y <= (a X + b) / m` with `0 <= X <= span`,
    /// where `goal` grows with `Y`.
    #[inline]
    pub(crate) fn maximise(&self, p: &T, q: &T) -> Result<(T, T)> {
        if self.span.sign().is_eq() {
            return Ok((q.times(&self.base), T::ZERO));
        }
        let mut a = self.a.clone();
        let mut b = self.b.clone();
        let mut m = self.m.clone();
        let mut goal = AffineForm([p.clone(), q.clone(), q.times(&self.base)]);
        let mut column = AffineForm::ABSCISSA;
        let mut span = self.span.clone();
        let mut best = None;
        loop {
            checkpoint_if_big(&m)?;
            let (slope, lift);
            ((slope, a), (lift, b)) = (a.div_rem(&m), b.div_rem(&m));
            goal.shear(&slope, &lift);
            column.shear(&slope, &lift);
            let top = T::cross_div(&a, &span, &-T::ONE, &b, &m);
            // The staircase now rises from the origin. If the goal does not fall to the right, the
            // staircase's end is best. Otherwise only the origin and the first point of each higher
            // row can be.
            let ends = goal.0[0].sign().is_ge();
            let here = match ends {
                true => (goal.at(&span, &top), column.at(&span, &top)),
                false => (goal.0[2].clone(), column.0[2].clone()),
            };
            let better = best.take().filter(|best| *best > here).unwrap_or(here);
            if ends || top.sign().is_eq() {
                return Ok(better);
            }
            best = Some(better);
            // The new X counts rows down from the top, and the new Y is the old -X.
            for AffineForm([p, q, r]) in [&mut goal, &mut column] {
                *r += q.times(&top);
                (*p, *q) = (q.negated(), p.negated());
            }
            b -= m.times(&top);
            swap(&mut a, &mut m);
            span = top - T::ONE;
        }
    }

    /// The first column with an integer point that is both under `self` and above the mirror image
    /// of `below` in the x axis. The two pieces must cover the same columns.
    ///
    /// Invariant: the wanted point is the first one of the wedge between `low` and `high`, both in
    /// the order of `X` and in that of `column`. The origin's `column` is no later than the wanted
    /// point's.
    pub(crate) fn first_shared_column(&self, below: &Self) -> Result<Option<T>> {
        let room = self.base.plus(&below.base);
        if room.sign().is_ge() || self.span.sign().is_eq() {
            return Ok(room.sign().is_ge().then(|| self.start.clone()));
        }
        // Each line is `[a, b, m]`. The wedge is `low(X) <= Y <= high(X)`, with `X >= 0`.
        let mut low = [below.a.negated(), below.b.negated(), below.m.clone()];
        let mut high = [self.a.clone(), room * &self.m + &self.b, self.m.clone()];
        let mut column = AffineForm::ABSCISSA;
        let mut may_start_closed = true;
        let (x, y) = loop {
            let [a, b, m] = &mut low;
            let [c, d, n] = &mut high;
            checkpoint_if_big(m)?;
            // Shift so that `0 < low(0) <= 1`. If `high(0)` is at least 1, the point is `(0, 1)`.
            let lift = b.ceil_by(m) - T::ONE;
            *b -= lift.times(m);
            *d -= lift.times(n);
            column.shear(&T::ZERO, &lift);
            if d >= n {
                break (T::ZERO, T::ONE);
            }
            // If the lines are the wrong way round at `X = 0`, skip to where they cross. That can
            // happen only at the start.
            let may_open = std::mem::take(&mut may_start_closed);
            if T::cross_sign(b, n, d, m).is_gt() {
                let opening = c.times(m) - a.times(n);
                let opens = may_open && opening.sign().is_gt();
                let skipped = opens.then(|| -T::cross_div(d, m, b, n, &opening));
                let Some(skipped) = skipped.filter(|skipped| *skipped <= self.span) else {
                    return Ok(None);
                };
                *b += a.times(&skipped);
                *d += c.times(&skipped);
                column.0[2] += skipped;
                continue;
            }
            // Now 0 < low(0) <= high(0) < 1.
            let slope;
            (slope, *a) = a.div_rem(m);
            *c -= slope.times(n);
            column.shear(&slope, &T::ZERO);
            if c.sign().is_le() {
                return Ok(None);
            }
            if a.sign().is_eq() || c >= n {
                // An integer slope lies between the two slopes. So the wedge first meets the
                // lattice line of that slope just above it, or the one just below it.
                let (rise, fall) =
                    if a.sign().is_eq() { (c.clone(), T::ZERO) } else { (c.minus(n), m.minus(a)) };
                let above = rise.sign().is_gt().then(|| n.minus(d).ceil_by(&rise));
                let beneath = fall.sign().is_gt().then(|| b.ceil_by(&fall));
                let Some(x) = above.into_iter().chain(beneath).min() else {
                    return Ok(None);
                };
                let y = (a.times(&x) + &*b).ceil_by(m);
                break (x, y);
            }
            // Both slopes are strictly between 0 and 1, so there are fewer rows than columns.
            // Exchange the axes.
            column.shear(&T::ZERO, &T::ONE);
            if column.0[2] > self.span {
                return Ok(None);
            }
            column.0.swap(0, 1);
            swap(&mut low, &mut high);
            for line in [&mut low, &mut high] {
                line[1] = line[2].minus(&line[1]);
                line.swap(0, 2);
            }
        };
        let t = column.at(&x, &y);
        Ok((t <= self.span).then(|| t + &self.start))
    }
}

impl EdgePiece {
    /// The sum of [`Self::top`] over the columns.
    pub(crate) fn sum(&self) -> Result<Int> {
        let mut a = self.a.clone();
        let mut b = self.b.clone();
        let mut m = self.m.clone();
        let mut columns = &self.span + Int::ONE;
        let mut twice = (&self.base + &self.base) * &columns;
        while columns.is_positive() {
            run::checkpoint()?;
            let (slope, lift);
            ((slope, a), (lift, b)) = (a.div_rem(&m), b.div_rem(&m));
            twice += (slope * (&columns - Int::ONE) + &lift + &lift) * &columns;
            (columns, b) = (&a * &columns + b).div_rem(&m);
            swap(&mut a, &mut m);
        }
        Ok(twice.div_exact(&2.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn piece(span: i64, line: [i64; 3]) -> EdgePiece {
        EdgePiece::new(3.into(), span.into(), &Int::ZERO, line.map(Int::from))
    }

    fn line() -> impl Strategy<Value = [i64; 3]> {
        (-40..40_i64, -60..60_i64, 1..30_i64).prop_map(Into::into)
    }

    proptest! {
        #![proptest_config(crate::testing::config(20_000))]

        #[test]
        fn euclid_agrees_with_a_scan(upper in line(), lower in line(), span in 0..60_i64, p in -50..50_i64, q in 1..50_i64) {
            let top = |[a, b, m]: [i64; 3], t: i64| (a * t + b).div_euclid(m);
            let edge = piece(span, upper);
            prop_assert_eq!(edge.sum()?, (0..=span).map(|t| top(upper, t)).sum::<i64>().into());

            let value = |t: i64| p * t + q * top(upper, t);
            let (best, t) = edge.maximise(&p.into(), &q.into())?;
            prop_assert_eq!(best.small(), (0..=span).map(value).max());
            prop_assert_eq!(best.small(), t.small().filter(|t| (0..=span).contains(t)).map(value));

            let sliver = [lower[2] * -upper[0] / upper[2], lower[1] / 20, lower[2]];
            for lower in [lower, sliver] {
                let first = (0..=span).find(|&t| top(upper, t) + top(lower, t) >= 0);
                let found = edge.first_shared_column(&piece(span, lower))?;
                prop_assert_eq!(found, first.map(|t| Int::from(t + 3)));
            }
        }
    }
}
