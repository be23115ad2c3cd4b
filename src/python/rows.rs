//! Homogeneous rows as arrays of integers: the plain data that readers and writers trade in.
//!
//! An array is `int64` if every entry and its negative fit, and otherwise holds Python's integers.
//! So NumPy can rearrange and negate it without wrapping.

use std::fmt::Write;
use std::num::NonZeroUsize;

use numpy::{Ix2, PyArray2, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::control::pause;
use super::write::{self, Array};
use super::{read, scalar};
use crate::Error;
use crate::Int;
use crate::Rational;
use crate::limits;
use crate::linalg::Matrix;
use crate::number::parse_row;

pub(super) fn array<'py>(py: Python<'py>, rows: &Matrix) -> Array<'py> {
    let shape = Ix2(rows.len(), rows.width());
    let word = |x: &Int| x.small().filter(|&x| x > i64::MIN);
    match rows.entries().iter().map(word).collect() {
        Some(words) => write::words(py, words, shape),
        None => write::objects(py, shape, rows.entries().iter().cloned().map(Into::into)),
    }
}

/// The inverse of [`array`], for rows of `width` entries.
pub(super) fn matrix(rows: &Bound<'_, PyAny>, width: usize) -> PyResult<Matrix> {
    let py = rows.py();
    if !matches!(rows.cast::<PyUntypedArray>()?.shape(), &[_, found @ (1..)] if found == width) {
        return Err(Error::input(format!("expected rows of {width} integers")).into());
    }
    if let Some(words) = read::entries::<i64>(rows)? {
        return Ok(Matrix::from_entries(width, words.into_iter().map(Int::from).collect()));
    }
    let numpy = py.import(intern!(py, "numpy"))?;
    let rows = numpy.call_method1(intern!(py, "ascontiguousarray"), (rows,))?;
    let objects = rows.cast::<PyArray2<Py<PyAny>>>()?.try_readonly()?;
    let mut entries = Vec::with_capacity(objects.len());
    for object in objects.as_slice()? {
        pause(py, entries.len())?;
        entries.push(scalar::integer(object.bind(py), usize::MAX)?);
    }
    Ok(Matrix::from_entries(width, entries))
}

/// Each `width` words as a row: its numerators, and then their common denominator.
#[pyfunction]
pub(super) fn parse_rows<'py>(
    py: Python<'py>,
    words: Vec<Bound<'py, PyString>>,
    width: NonZeroUsize,
) -> Array<'py> {
    let mut rows = Matrix::with_capacity(width.get() + 1, words.len() / width);
    let mut texts = Vec::with_capacity(width.get());
    for (index, word) in words.iter().enumerate() {
        pause(py, index)?;
        texts.push(word.to_string_lossy());
        if texts.len() == width.get() {
            rows.push(parse_row(&texts)?);
            texts.clear();
        }
    }
    array(py, &rows)
}

/// The inverse of [`parse_rows`]: a text for each row, with `separator` between its numbers.
#[pyfunction]
pub(super) fn print_rows(
    rows: &Bound<'_, PyUntypedArray>,
    separator: &str,
) -> PyResult<Vec<String>> {
    let py = rows.py();
    let width = rows.shape().last().copied().unwrap_or(0);
    let print = |(index, row)| {
        pause(py, index)?;
        let mut text = String::new();
        for number in Rational::from_homogeneous(row) {
            if !text.is_empty() {
                text += separator;
            }
            let start = text.len();
            // Writing to a string cannot fail.
            let _ = write!(text, "{number}");
            let is_long = |part: &str| part.trim_start_matches('-').len() > limits::DIGITS;
            if text[start..].split('/').any(is_long) {
                let advice = "pickle the set instead";
                let message = format!("a number has more than {} digits; {advice}", limits::DIGITS);
                return Err(Error::limit(message).into());
            }
        }
        Ok(text)
    };
    matrix(rows, width)?.rows().enumerate().map(print).collect()
}
