//! Integer points as arrays, in blocks or all at once.

use pyo3::prelude::*;

use super::control::run;
use super::write;
use crate::Error;
use crate::Int;
use crate::IntegerPoints;
use crate::Rational;
use crate::Result;
use crate::set::PointBlock;

#[pyclass(module = "inthull._core")]
pub(super) struct Stream(pub(super) IntegerPoints);

fn array(py: Python<'_>, block: PointBlock, width: usize) -> write::Array<'_> {
    let PointBlock { words, big, points, scales } = block;
    let shape = numpy::Ix2(points, width);
    if big.is_empty() && scales.is_empty() {
        return write::words(py, words, shape);
    }
    write::numbers(py, shape, || {
        let scaled = words.iter().map(|&x| Int::from(x)).chain(big.iter().cloned());
        let scales = scales.iter().cycle().chain(std::iter::repeat(&Int::ONE));
        scaled.zip(scales).map(|(x, scale)| Rational::ratio(&x, scale))
    })
}

#[pymethods]
impl Stream {
    /// The next points, up to `max_points` of them.
    fn take<'py>(&mut self, py: Python<'py>, max_points: u16) -> write::Array<'py> {
        array(py, run(py, || self.0.next_block(max_points.into()))?, self.0.width())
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
        let width = points.width();
        let count = count()?.small().and_then(|n| usize::try_from(n).ok());
        let count = count.unwrap_or(usize::MAX);
        crate::run::ensure_fits(count.saturating_mul(width * size_of::<i64>())).map_err(advise)?;
        Ok((points.next_block(count).map_err(advise)?, width))
    };
    let (block, width) = run(py, list)?;
    array(py, block, width)
}
