//! The integer points under one line, over a range of columns.
//!
//! Each question here is answered by Euclid's algorithm on the slope: take off the whole part by a
//! shear, exchange the axes, and repeat. That is O(log) steps on numbers no larger than the input's.

use std::mem::swap;

use crate::error::Result;
use crate::number::{Int, vector};
use crate::run;

/// In column `start + t`, for `t` from 0 to `span`, the points with `y <= (a t + b) / m`.
/// The denominator `m` is positive.
#[derive(Clone)]
pub(crate) struct Piece {
    pub(crate) start: Int,
    pub(crate) span: Int,
    pub(crate) a: Int,
    pub(crate) b: Int,
    pub(crate) m: Int,
}

/// An affine form `p X + q Y + r`, carried along as the coordinates `X, Y` change.
struct Form([Int; 3]);

impl Form {
    fn abscissa() -> Self {
        Self([Int::ONE, Int::ZERO, Int::ZERO])
    }

    #[inline]
    fn at(&self, x: &Int, y: &Int) -> Int {
        &self.0[0] * x + &self.0[1] * y + &self.0[2]
    }

    /// Substitutes `Y + slope X + lift` for `Y`.
    #[inline]
    fn shear(&mut self, slope: &Int, lift: &Int) {
        let [p, q, r] = &mut self.0;
        p.add_product(q, slope);
        r.add_product(q, lift);
    }
}

impl Piece {
    pub(crate) fn end(&self) -> Int {
        &self.start + &self.span
    }

    /// The highest point's `y` in column `start + t`.
    #[inline]
    pub(crate) fn top(&self, t: &Int) -> Int {
        Int::cross_div(&self.a, t, &(-1).into(), &self.b, &self.m)
    }

    /// The part from column `first` to column `last`, which overlap the piece.
    pub(crate) fn between(&self, first: &Int, last: &Int) -> Self {
        let start = first.max(&self.start).clone();
        let span = last.min(&self.end()) - &start;
        let b = &self.a * (&start - &self.start) + &self.b;
        Self { start, span, a: self.a.clone(), b, m: self.m.clone() }
    }

    /// The mirror image in the y axis.
    pub(crate) fn mirrored(&self) -> Self {
        let b = &self.a * &self.span + &self.b;
        Self { start: -self.end(), span: self.span.clone(), a: -&self.a, b, m: self.m.clone() }
    }

    /// The sum of [`Self::top`] over the columns.
    pub(crate) fn sum(&self) -> Result<Int> {
        let (mut a, mut b, mut m) = (self.a.clone(), self.b.clone(), self.m.clone());
        let (mut columns, mut twice) = (&self.span + Int::ONE, Int::ZERO);
        while columns.is_positive() {
            run::checkpoint()?;
            let (slope, lift);
            ((slope, a), (lift, b)) = (a.div_rem(&m), b.div_rem(&m));
            twice += (slope * (&columns - Int::ONE) + &lift + &lift) * &columns;
            (columns, b) = (&a * &columns + b).div_rem(&m);
            swap(&mut a, &mut m);
        }
        Ok(twice.div_floor(&2.into()))
    }

    /// The largest `p t + q top(t)` for a positive `q`, and a `t` that gives it.
    pub(crate) fn maximise(&self, p: &Int, q: &Int) -> Result<(Int, Int)> {
        if self.span.is_zero() {
            return Ok((q * self.b.div_floor(&self.m), Int::ZERO));
        }
        let (mut a, mut b, mut m) = (self.a.clone(), self.b.clone(), self.m.clone());
        let (mut goal, mut column) = (Form([p.clone(), q.clone(), Int::ZERO]), Form::abscissa());
        let (mut span, mut best) = (self.span.clone(), None);
        loop {
            run::checkpoint()?;
            let (slope, lift);
            ((slope, a), (lift, b)) = (a.div_rem(&m), b.div_rem(&m));
            goal.shear(&slope, &lift);
            column.shear(&slope, &lift);
            let top = Int::cross_div(&a, &span, &(-1).into(), &b, &m);
            // The staircase now rises from the origin. If steps to the right are free, its end
            // wins. If not, only the origin and the first point of each higher row can.
            let ends = !goal.0[0].is_negative();
            let here = match ends {
                true => (goal.at(&span, &top), column.at(&span, &top)),
                false => (goal.0[2].clone(), column.0[2].clone()),
            };
            let leader = best.take().filter(|best| *best > here).unwrap_or(here);
            if ends || top.is_zero() {
                return Ok(leader);
            }
            best = Some(leader);
            // The new X counts rows down from the top, and the new Y is the old -X.
            for Form([p, q, r]) in [&mut goal, &mut column] {
                r.add_product(q, &top);
                (*p, *q) = (-&*q, -&*p);
            }
            b -= &m * &top;
            swap(&mut a, &mut m);
            span = top - Int::ONE;
        }
    }

    /// The first column that has an integer point both under `self` and above the mirror image in
    /// the x axis of `below`. The two start at the same column, and `self` ends no later.
    pub(crate) fn first_shared_column(&self, below: &Self) -> Result<Option<Int>> {
        // Each line is `[a, b, m]`. The wedge is `low(X) <= Y <= high(X)`, with `X >= 0`.
        let mut low = [-&below.a, -&below.b, below.m.clone()];
        let mut high = [self.a.clone(), self.b.clone(), self.m.clone()];
        let mut column = Form::abscissa();
        let mut may_start_closed = true;
        let (x, y) = loop {
            run::checkpoint()?;
            let ([a, b, m], [c, d, n]) = (&mut low, &mut high);
            let lift = b.div_ceil(m) - Int::ONE;
            *b -= &lift * &*m;
            *d -= &lift * &*n;
            column.shear(&Int::ZERO, &lift);
            if d >= n {
                break (Int::ZERO, Int::ONE);
            }
            if self.span.is_zero() {
                return Ok(None);
            }
            if std::mem::take(&mut may_start_closed) && Int::cross_sign(b, n, d, m).is_gt() {
                let opening = Int::cross(c, m, a, n);
                if !opening.is_positive() {
                    return Ok(None);
                }
                let skipped = Int::cross(b, n, d, m).div_ceil(&opening);
                b.add_product(a, &skipped);
                d.add_product(c, &skipped);
                column.0[2] += skipped;
                continue;
            }
            // Either the wedge has closed, or now 0 < low(0) <= high(0) < 1.
            if Int::cross_sign(b, n, d, m).is_gt() {
                return Ok(None);
            }
            let slope;
            (slope, *a) = a.div_rem(m);
            *c -= &slope * &*n;
            column.shear(&slope, &Int::ZERO);
            if !c.is_positive() {
                return Ok(None);
            }
            if a.is_zero() || c >= n {
                // A whole slope lies between the two: the wedge meets the lattice line with that
                // slope just above it, or the one just below it.
                let whole = Int::from(i64::from(!a.is_zero()));
                let (rise, fall) = (&*c - &whole * &*n, &whole * &*m - &*a);
                let above = rise.is_positive().then(|| (&*n - &*d).div_ceil(&rise));
                let beneath = fall.is_positive().then(|| b.div_ceil(&fall));
                let Some(x) = above.into_iter().chain(beneath).min() else {
                    return Ok(None);
                };
                let y = (&*a * &x + &*b).div_ceil(m);
                break (x, y);
            }
            // Both slopes are strictly between 0 and 1, so rows are fewer than columns.
            column.shear(&Int::ZERO, &Int::ONE);
            column.0.swap(0, 1);
            swap(&mut low, &mut high);
            for line in [&mut low, &mut high] {
                line[1] = &line[2] - &line[1];
                line.swap(0, 2);
            }
        };
        let t = vector::dot(&column.0, &[x, y, Int::ONE]);
        Ok((t <= self.span).then(|| t + &self.start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn piece(span: i64, [a, b, m]: [i64; 3]) -> Piece {
        Piece { start: 3.into(), span: span.into(), a: a.into(), b: b.into(), m: m.into() }
    }

    fn line() -> impl Strategy<Value = [i64; 3]> {
        (-40..40_i64, -60..60_i64, 1..30_i64).prop_map(Into::into)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn euclid_agrees_with_a_scan(upper in line(), lower in line(), span in 0..60_i64, p in -50..50_i64, q in 1..50_i64) {
            let top = |[a, b, m]: [i64; 3], t: i64| (a * t + b).div_euclid(m);
            let edge = piece(span, upper);
            prop_assert_eq!(edge.sum()?, (0..=span).map(|t| top(upper, t)).sum::<i64>().into());

            let value = |t: i64| p * t + q * top(upper, t);
            let (best, t) = edge.maximise(&p.into(), &q.into())?;
            prop_assert_eq!(best.small(), (0..=span).map(value).max());
            prop_assert_eq!(best.small(), t.small().filter(|t| (0..=span).contains(t)).map(value));

            let needle = [lower[2] * -upper[0] / upper[2], lower[1] / 20, lower[2]];
            for lower in [lower, needle] {
                let first = (0..=span).find(|&t| top(upper, t) + top(lower, t) >= 0);
                let found = edge.first_shared_column(&piece(span, lower))?;
                prop_assert_eq!(found, first.map(|t| Int::from(t + 3)));
            }
        }
    }
}
