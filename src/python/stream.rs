//! Integer points in blocks, written straight into machine words while they fit.

use pyo3::prelude::*;

use super::control::run;
use super::write;
use crate::Error;
use crate::Int;
use crate::IntegerPoints;
use crate::Rational;
use crate::Result;
use crate::enumerate::Lister;
use crate::number::vector;

/// The most points that are written between two checkpoints.
const STRETCH: usize = 1 << 16;

#[pyclass(module = "inthull._core")]
pub(super) struct Stream(pub(super) IntegerPoints);

/// The coordinates of some points: first those in words, then those from the first big one on.
#[derive(Default)]
struct Chunk {
    words: Vec<i64>,
    big: Vec<Int>,
    points: usize,
}

impl Chunk {
    fn of(lister: &mut Lister, most: usize) -> Result<Self> {
        let mut chunk = Self::default();
        let mut left = most;
        let meter = crate::run::Meter::default();
        chunk.words.reserve_exact(most * lister.line.first.len());
        while left > 0 && lister.refill()? {
            let run = &mut lister.line;
            let available = run.count.small().and_then(|n| usize::try_from(n).ok());
            let mut count = available.unwrap_or(usize::MAX).min(left).min(STRETCH);
            if !chunk.big.is_empty()
                || push_words(&mut chunk.words, &run.first, &run.stride, count).is_none()
            {
                meter.add(2 * vector::bytes(&run.first))?;
                chunk.big.extend_from_slice(&run.first);
                count = 1;
            }
            crate::run::checkpoint()?;
            run.skip(&count.into());
            left -= count;
            chunk.points += count;
        }
        Ok(chunk)
    }

    fn into_array<'py>(self, py: Python<'py>, source: &IntegerPoints) -> write::Array<'py> {
        let Self { words, big, points } = self;
        let width = source.lister.line.first.len();
        let shape = numpy::Ix2(points, width);
        if big.is_empty() && source.scales.is_empty() {
            return write::words(py, words, shape);
        }
        write::numbers(py, shape, || {
            let scaled = words.iter().map(|&x| Int::from(x)).chain(big.iter().cloned());
            let scales = source.scales.iter().cycle().chain(std::iter::repeat(&Int::ONE));
            scaled.zip(scales).map(|(x, scale)| Rational::ratio(&x, scale))
        })
    }
}

/// Appends an arithmetic progression of `count` points, unless it leaves the machine words.
#[inline]
fn push_words(words: &mut Vec<i64>, first: &[Int], stride: &[Int], count: usize) -> Option<()> {
    for (x, step) in first.iter().zip(stride) {
        x.small()?.checked_add(step.small()?.checked_mul(count as i64 - 1)?)?;
    }
    let start = words.len();
    let width = first.len();
    words.resize(start + count * width, 0);
    for (axis, (x, step)) in first.iter().zip(stride).enumerate() {
        let x = x.small()?;
        let step = step.small()?;
        let column = words[start + axis..].iter_mut().step_by(width);
        column.zip(0..).for_each(|(word, k)| *word = x + k * step);
    }
    Some(())
}

#[pymethods]
impl Stream {
    /// The next points, up to `most` of them.
    fn take<'py>(&mut self, py: Python<'py>, most: u16) -> write::Array<'py> {
        run(py, || Chunk::of(&mut self.0.lister, most.into()))?.into_array(py, &self.0)
    }
}

/// All the integer points in one array, if that is within the memory limit.
pub(super) fn all_points<'py>(
    py: Python<'py>,
    points: impl FnOnce() -> Result<IntegerPoints> + Send,
    count: impl FnOnce() -> Result<Int> + Send,
) -> write::Array<'py> {
    let advise = |error: Error| match error.kind() {
        crate::ErrorKind::Limit => {
            error.at("too many points for one array; stream them with iter_integer_points()")
        }
        _ => error,
    };
    let list = || {
        let mut points = points()?;
        let width = points.lister.line.first.len();
        let count = count()?.small().and_then(|n| usize::try_from(n).ok());
        let count = count.unwrap_or(usize::MAX);
        crate::run::ensure_fits(count.saturating_mul(width * size_of::<i64>())).map_err(advise)?;
        Ok((Chunk::of(&mut points.lister, count).map_err(advise)?, points))
    };
    let (chunk, points) = run(py, list)?;
    chunk.into_array(py, &points)
}
