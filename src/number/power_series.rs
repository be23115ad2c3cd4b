//! Truncated power series, and multiplying or dividing them by `1 - z^e`.
//!
//! The generating function of a quasi-polynomial of period `e` and degree under `k` has the
//! denominator `(1 - z^e)^k`, and a numerator of lower degree. Each factor takes one pass over the
//! series.

use super::{Int, Ring};
use crate::error::Result;
use crate::run::{self, cost};

/// A long pass has a checkpoint after this many terms, which take a few microseconds.
const TERMS_PER_CHECKPOINT: usize = 1 << 12;

fn checkpoint_at(term: usize) -> Result<()> {
    if term.is_multiple_of(TERMS_PER_CHECKPOINT) { run::checkpoint() } else { Ok(()) }
}

/// Multiplies by `1 - z^exponent`.
pub(crate) fn multiply<R: Ring>(
    ring: &R,
    series: &mut [R::Element],
    exponent: usize,
) -> Result<()> {
    for term in (exponent..series.len()).rev() {
        checkpoint_at(term)?;
        let (lower, own) = series.split_at_mut(term);
        ring.subtract(&mut own[0], &lower[term - exponent]);
    }
    run::spend(cost::scan(series.len()))
}

/// Divides by `1 - z^exponent`.
pub(crate) fn divide<R: Ring>(ring: &R, series: &mut [R::Element], exponent: usize) -> Result<()> {
    for term in exponent..series.len() {
        checkpoint_at(term)?;
        series[term] = ring.sum(&series[term], &series[term - exponent]);
    }
    run::spend(cost::scan(series.len()))
}

/// Extends the `values` of a quasi-polynomial to `length` values. They must be its first `order`
/// periods, and its degree must be under `order`.
pub(crate) fn extend<R: Ring>(
    ring: &R,
    values: &mut Vec<R::Element>,
    period: usize,
    order: usize,
    length: usize,
) -> Result<()> {
    if values.len() < length {
        (0..order).try_for_each(|_| multiply(ring, values, period))?;
        values.resize(length, ring.of(&Int::ZERO));
        (0..order).try_for_each(|_| divide(ring, values, period))?;
    }
    Ok(())
}
