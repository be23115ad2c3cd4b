//! Arrays and lists of numbers, as homogeneous rows. Everything is copied while the GIL is held.

use numpy::{Element, PyArray2, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::control::pause;
use super::errors::at;
use super::scalar;
use crate::lattice::Matrix;
use crate::number::short_decimal;
use crate::{Error, Int, Rational, limits};

/// The items of a list, a tuple or anything that `inthull._arrays.items` accepts.
fn items<'py>(object: &Bound<'py, PyAny>, of: &str) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if let Ok(list) = object.cast::<PyList>() {
        return Ok(list.iter().collect());
    }
    if let Ok(tuple) = object.cast::<PyTuple>() {
        return Ok(tuple.iter().collect());
    }
    let py = object.py();
    if let Ok(array) = object.cast_exact::<PyUntypedArray>()
        && array.ndim() > 0
        && is_listable(array)
    {
        return items(&object.call_method0(intern!(py, "tolist"))?, of);
    }
    let arrays = py.import(intern!(py, "inthull._arrays"))?;
    arrays.call_method1(intern!(py, "items"), (object, of))?.extract()
}

/// Whether `tolist` keeps what each entry means. It does not for floats of another precision.
fn is_listable(array: &Bound<'_, PyUntypedArray>) -> bool {
    use numpy::PyArrayDescrMethods;
    matches!(array.dtype().char(), b'd' | b'O') || matches!(array.dtype().kind(), b'i' | b'u')
}

fn extend(
    numbers: &mut Vec<Rational>,
    row: &Bound<'_, PyAny>,
    place: impl Fn() -> String,
) -> PyResult<()> {
    let py = row.py();
    for (index, item) in items(row, "numbers").map_err(|e| at(py, &place(), e))?.iter().enumerate()
    {
        pause(py, numbers.len())?;
        numbers
            .push(scalar::number(item).map_err(|e| at(py, &format!("{}[{index}]", place()), e))?);
    }
    Ok(())
}

/// A sequence of numbers.
pub(super) fn vector(object: &Bound<'_, PyAny>, name: &str) -> PyResult<Vec<Rational>> {
    let mut numbers = Vec::new();
    extend(&mut numbers, object, || name.to_owned())?;
    Ok(numbers)
}

/// The entries of a plain two-dimensional array of `T`, by rows.
fn entries<T: Element + Copy>(object: &Bound<'_, PyAny>) -> PyResult<Option<Vec<T>>> {
    let Ok(array) = object.cast::<PyArray2<T>>() else {
        return Ok(None);
    };
    if array.is_c_contiguous() && array.is_aligned() {
        return Ok(array.to_vec().ok());
    }
    Ok(object.call_method0(intern!(object.py(), "copy"))?.cast::<PyArray2<T>>()?.to_vec().ok())
}

fn over_one_denominator(
    words: impl ExactSizeIterator<Item = i64>,
    length: usize,
    denominator: i64,
) -> Matrix {
    let mut entries = Vec::with_capacity(words.len() / length * (length + 1));
    let mut left = length;
    for word in words {
        entries.push(word.into());
        left -= 1;
        if left == 0 {
            entries.push(denominator.into());
            left = length;
        }
    }
    Matrix::from_entries(length + 1, entries)
}

/// Floats that are all short decimals, over the least power of ten that serves them all.
fn decimals(floats: &[f64], length: usize) -> Option<Matrix> {
    let mut words = Vec::with_capacity(floats.len());
    (0..=18).map(|k| 10_i64.pow(k)).find_map(|scale| {
        words.clear();
        words.extend(floats.iter().map_while(|&x| short_decimal(x, scale as f64)));
        (words.len() == floats.len())
            .then(|| over_one_denominator(words.iter().copied(), length, scale))
    })
}

/// Rows over one common denominator if that is hardly larger than their own, which the planar
/// algorithms gain from, and otherwise each over its own.
fn homogeneous(py: Python<'_>, numbers: &[Rational], length: usize) -> PyResult<Matrix> {
    let (mut common, mut largest) = (Int::ONE, 0);
    let is_shared = numbers.iter().all(|x| {
        largest = largest.max(x.denominator().bits());
        common = common.lcm(x.denominator());
        common.bits() < (largest + 16).min(64)
    });
    let mut matrix = Matrix::with_capacity(length + 1, numbers.len() / length);
    for (index, row) in numbers.chunks_exact(length).enumerate() {
        pause(py, index)?;
        match is_shared {
            true => {
                matrix.push(row.iter().map(|x| x.numerator_over(&common)).chain([common.clone()]))
            }
            false => matrix.push(Rational::homogeneous(row)?),
        }
    }
    Ok(matrix)
}

/// A table of numbers, each row followed by its denominator. `None` if it has no rows and does not
/// tell its width.
pub(super) fn table(object: &Bound<'_, PyAny>, name: &str) -> PyResult<Option<Matrix>> {
    let py = object.py();
    let mut length = None;
    if let Ok(array) = object.cast_exact::<PyUntypedArray>()
        && let [_, width @ (1..)] = *array.shape()
    {
        limits::check_dimension(width).map_err(|e| e.at(name))?;
        length = Some(width);
        if let Some(matrix) = entries::<f64>(object)?.and_then(|floats| decimals(&floats, width)) {
            return Ok(Some(matrix));
        }
        if let Some(words) = entries::<i64>(object)? {
            return Ok(Some(over_one_denominator(words.into_iter(), width, 1)));
        }
    }
    let rows = items(object, "rows of numbers").map_err(|e| at(py, name, e))?;
    let mut numbers = Vec::with_capacity(rows.len() * length.unwrap_or(2));
    for (index, row) in rows.iter().enumerate() {
        let before = numbers.len();
        extend(&mut numbers, row, || format!("{name}[{index}]"))?;
        let found = numbers.len() - before;
        let expected = *length.get_or_insert(found);
        if found != expected {
            let message =
                format!("{name}[{index}] has {found} numbers, but {name}[0] has {expected}");
            return Err(Error::input(message + "; all rows must have the same length").into());
        }
        limits::check_dimension(found).map_err(|e| e.at(format_args!("{name}[{index}]")))?;
    }
    length.map(|length| homogeneous(py, &numbers, length)).transpose()
}

/// Tables that must have the same width, which `dimension` may give too.
pub(super) fn tables<const N: usize>(
    parts: [(Option<&Bound<'_, PyAny>>, &str); N],
    dimension: Option<usize>,
) -> PyResult<[Matrix; N]> {
    let mut found = [const { None }; N];
    let mut known: Option<(usize, &str)> = None;
    for ((object, name), slot) in parts.into_iter().zip(&mut found) {
        *slot = object.map(|object| table(object, name)).transpose()?.flatten();
        if let Some(length) = slot.as_ref().map(|matrix| matrix.width() - 1) {
            let (expected, source) = *known.get_or_insert((length, name));
            if length != expected {
                let message = format!(
                    "the rows of {name} have {length} numbers, but those of {source} have {expected}"
                );
                return Err(Error::input(message).into());
            }
        }
    }
    let length = known.map(|(length, _)| length).or(dimension).ok_or_else(|| {
        Error::input(
            "with no rows the dimension is unknown; give coords, or an array of shape (0, d)",
        )
    })?;
    limits::check_dimension(length)?;
    Ok(found.map(|matrix| matrix.unwrap_or(Matrix::new(length + 1))))
}

/// Turns homogeneous rows `a` into the constraints `b - a . x`, with `b` from `bounds`.
pub(super) fn bound_by(
    mut rows: Matrix,
    bounds: Option<&Bound<'_, PyAny>>,
    [a, b]: [&str; 2],
) -> PyResult<Matrix> {
    let bounds = bounds.map(|bounds| vector(bounds, b)).transpose()?.unwrap_or_default();
    if bounds.len() != rows.len() {
        let message = format!("{a} has {} rows, but {b} has {} numbers", rows.len(), bounds.len());
        return Err(Error::input(message + "; give one for each row").into());
    }
    let last = rows.width() - 1;
    for (row, bound) in rows.rows_mut().zip(&bounds) {
        let factor = -bound.denominator();
        row[..last].iter_mut().for_each(|x| *x *= &factor);
        row[last] *= bound.numerator();
    }
    Ok(rows)
}
