//! Arrays and lists of numbers, as homogeneous rows. Everything is copied while the GIL is held.

use numpy::{Element, PyArray2, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::control::{pause, run};
use super::errors::at;
use super::scalar::{self, Floats, from_arrays};
use crate::Error;
use crate::Int;
use crate::PolyhedralSet;
use crate::Rational;
use crate::limits;
use crate::linalg::Matrix;
use crate::number::{homogeneous_floats, short_decimal};

/// An array of fewer bytes is not checked against the limits, because that needs the GIL to be
/// released.
const MIN_BYTES_CHECKED: usize = 1 << 24;
/// This many objects are read in well under a millisecond, so they need no check for Ctrl-C.
const MAX_OBJECTS_UNCHECKED: usize = 256;

/// The items of a list, a tuple or anything that `inthull._arrays.items` accepts.
pub(super) fn items<'py>(object: &Bound<'py, PyAny>, of: &str) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if let Ok(list) = object.cast::<PyList>() {
        return Ok(list.iter().collect());
    }
    if let Ok(tuple) = object.cast::<PyTuple>() {
        return Ok(tuple.iter().collect());
    }
    let py = object.py();
    object.cast().map_or(Ok(()), check_size)?;
    if let Ok(array) = object.cast_exact::<PyUntypedArray>()
        && (array.ndim() == 1 || array.ndim() > 1 && of != "numbers")
        && is_listable(array)
    {
        return items(&object.call_method0(intern!(py, "tolist"))?, of);
    }
    from_arrays(py, "items", (object, of))?.extract()
}

/// Whether `tolist` keeps what each entry means. It does not for floats of another precision.
fn is_listable(array: &Bound<'_, PyUntypedArray>) -> bool {
    use numpy::PyArrayDescrMethods;
    matches!(array.dtype().char(), b'd' | b'O') || matches!(array.dtype().kind(), b'i' | b'u')
}

/// Where the long numbers of a table are noted, by their index among its entries, if they are
/// wanted.
pub(super) type LongEntries<'a> = Option<&'a mut Vec<usize>>;

fn extend(
    numbers: &mut Vec<Rational>,
    row: &Bound<'_, PyAny>,
    floats: Floats,
    long: &mut LongEntries<'_>,
    place: impl Fn() -> String,
) -> PyResult<()> {
    let py = row.py();
    for (index, item) in items(row, "numbers").map_err(|e| at(py, &place(), e))?.iter().enumerate()
    {
        pause(py, numbers.len())?;
        let number = scalar::number_as(item, floats)
            .map_err(|e| at(py, &format!("{}[{index}]", place()), e))?;
        if let Some(long) = long
            && scalar::is_long(item, &number, floats)?
        {
            long.push(numbers.len());
        }
        numbers.push(number);
    }
    Ok(())
}

/// A sequence of numbers.
pub(super) fn vector(object: &Bound<'_, PyAny>, name: &str) -> PyResult<Vec<Rational>> {
    vector_as(object, name, Floats::Typed)
}

pub(super) fn vector_as(
    object: &Bound<'_, PyAny>,
    name: &str,
    floats: Floats,
) -> PyResult<Vec<Rational>> {
    let mut numbers = Vec::new();
    extend(&mut numbers, object, floats, &mut None, || name.to_owned())?;
    Ok(numbers)
}

/// Refuses an array that would not fit the memory limit. A view can be far larger than its data.
fn check_size(array: &Bound<'_, PyUntypedArray>) -> PyResult<()> {
    let bytes = array.len().saturating_mul(size_of::<Int>());
    if bytes < MIN_BYTES_CHECKED {
        return Ok(());
    }
    // On the way there are the array's own words, and fractions of two integers each.
    run(array.py(), || crate::run::ensure_fits(bytes).and(crate::run::ensure_available(4 * bytes)))
}

/// The entries of a plain two-dimensional array of `T`, by rows.
pub(super) fn entries<T: Element + Copy>(object: &Bound<'_, PyAny>) -> PyResult<Option<Vec<T>>> {
    let Ok(array) = object.cast::<PyArray2<T>>() else {
        return Ok(None);
    };
    check_size(array.as_untyped())?;
    if array.is_c_contiguous() && array.is_aligned() {
        return Ok(array.to_vec().ok());
    }
    Ok(object.call_method0(intern!(object.py(), "copy"))?.cast::<PyArray2<T>>()?.to_vec().ok())
}

/// Floats that are all short decimals, over the least power of ten that serves them all.
fn decimals(floats: &[f64]) -> Option<(Vec<i64>, i64)> {
    let mut words = vec![0; floats.len()];
    let places = (0..=18).find(|&places| {
        let mut slots = floats.iter().zip(&mut words);
        slots.all(|(&x, word)| short_decimal(x, places).map(|n| *word = n).is_some())
    })?;
    Some((words, 10_i64.pow(places)))
}

/// The numerators and the common denominator of a plain array of integers or short decimals.
fn words(object: &Bound<'_, PyAny>, floats: Floats) -> PyResult<Option<(Vec<i64>, i64)>> {
    match entries::<f64>(object)? {
        Some(values) => Ok(decimals(&values).filter(|x| floats == Floats::Typed || x.1 == 1)),
        None => Ok(entries::<i64>(object)?.map(|words| (words, 1))),
    }
}

/// The convex hull of an array of planar points, if they fit in machine words.
pub(super) fn packed(object: &Bound<'_, PyAny>, floats: Floats) -> PyResult<Option<PolyhedralSet>> {
    if !object.cast_exact::<PyUntypedArray>().is_ok_and(|array| matches!(array.shape(), [_, 2])) {
        return Ok(None);
    }
    Ok(words(object, floats)?.and_then(|(words, denominator)| {
        PolyhedralSet::from_planar_words(
            words.as_chunks().0.iter().map(|&[x, y]| [x, y, denominator]).collect(),
        )
    }))
}

/// The numbers of a plain array of floats that are not all short decimals.
fn long_floats(
    object: &Bound<'_, PyAny>,
    name: &str,
    floats: Floats,
) -> PyResult<Option<Vec<Rational>>> {
    let Ok(array) = object.cast_exact::<PyUntypedArray>() else {
        return Ok(None);
    };
    let py = object.py();
    let width = array.shape().last().copied().unwrap_or(1);
    let read = |(index, value)| {
        let place = || format!("{name}[{}][{}]", index / width, index % width);
        pause(py, index)
            .and_then(|()| scalar::float(value, floats).map_err(|e| at(py, &place(), e)))
    };
    entries::<f64>(object)?
        .map(|values| values.into_iter().enumerate().map(read).collect())
        .transpose()
}

/// The exact values of a plain array of floats, as homogeneous rows. The result is `None` if one of
/// them is not finite.
fn binary_floats(object: &Bound<'_, PyAny>, length: usize) -> PyResult<Option<Matrix>> {
    let Some(values) = entries::<f64>(object)?.filter(|all| all.iter().all(|x| x.is_finite()))
    else {
        return Ok(None);
    };
    let mut matrix = Matrix::with_capacity(length + 1, values.len() / length);
    for (index, row) in values.chunks_exact(length).enumerate() {
        pause(object.py(), index)?;
        matrix.push(homogeneous_floats(row));
    }
    Ok(Some(matrix))
}

/// The numbers of a small plain array of objects, read without making lists. The result is also
/// `None` if an entry is bad, or if it is long and `is_noted` is set. The general reader then
/// handles the array.
fn objects(object: &Bound<'_, PyAny>, floats: Floats, is_noted: bool) -> Option<Vec<Rational>> {
    let array = object
        .cast_exact::<PyUntypedArray>()
        .ok()
        .filter(|array| array.len() <= MAX_OBJECTS_UNCHECKED)?;
    let entries = array.cast::<PyArray2<Py<PyAny>>>().ok().filter(|_| array.is_c_contiguous())?;
    let entries = entries.to_vec().ok()?;
    let mut numbers = Vec::with_capacity(entries.len());
    for entry in entries {
        let entry = entry.into_bound(object.py());
        let number = scalar::number_as(&entry, floats).ok()?;
        if is_noted && scalar::is_long(&entry, &number, floats).ok()? {
            return None;
        }
        numbers.push(number);
    }
    Some(numbers)
}

fn homogeneous(py: Python<'_>, numbers: &[Rational], length: usize) -> PyResult<Matrix> {
    let mut matrix = Matrix::with_capacity(length + 1, numbers.len() / length);
    for (index, row) in numbers.chunks_exact(length).enumerate() {
        pause(py, index)?;
        matrix.push(Rational::homogeneous(row)?);
    }
    Ok(matrix)
}

/// A table of numbers, each row followed by its denominator. `None` if it has no rows and does not
/// tell its width.
fn table(
    object: &Bound<'_, PyAny>,
    name: &str,
    floats: Floats,
    mut long: LongEntries<'_>,
) -> PyResult<Option<Matrix>> {
    let py = object.py();
    let is_common = object.is_instance_of::<PyList>() || object.is_instance_of::<PyUntypedArray>();
    let object = &if is_common { object.clone() } else { from_arrays(py, "plain", (object,))? };
    let mut length = None;
    // Whole arrays are read at once: those that fit words, then other floats, then objects.
    if let Ok(array) = object.cast_exact::<PyUntypedArray>()
        && let [_, width @ (1..)] = *array.shape()
    {
        limits::check_dense_dimension(width).map_err(|e| e.at(name))?;
        length = Some(width);
        if let Some((words, denominator)) = words(object, floats)? {
            let mut matrix = Matrix::with_capacity(width + 1, words.len() / width);
            for row in words.chunks_exact(width) {
                matrix.push(row.iter().chain([&denominator]).map(|&word| word.into()));
            }
            if let Some(long) = long.filter(|_| denominator > 1) {
                let value =
                    |index: usize| Rational::ratio(&words[index].into(), &denominator.into());
                long.extend((0..words.len()).filter(|&index| value(index).is_long_decimal()));
            }
            return Ok(Some(matrix));
        }
        if floats == Floats::Binary
            && let Some(matrix) = binary_floats(object, width)?
        {
            return Ok(Some(matrix));
        }
    }
    if let Some((numbers, length)) = long_floats(object, name, floats)?.zip(length) {
        if let Some(long) = long.filter(|_| floats == Floats::Typed) {
            long.extend((0..numbers.len()).filter(|&index| scalar::is_long_float(&numbers[index])));
        }
        return homogeneous(py, &numbers, length).map(Some);
    }
    if let Some((numbers, length)) = objects(object, floats, long.is_some()).zip(length) {
        return homogeneous(py, &numbers, length).map(Some);
    }
    // Anything else is read row by row.
    let rows = items(object, "rows of numbers").map_err(|e| at(py, name, e))?;
    let mut numbers = Vec::with_capacity(rows.len() * length.unwrap_or(2));
    for (index, row) in rows.iter().enumerate() {
        let before = numbers.len();
        extend(&mut numbers, row, floats, &mut long, || format!("{name}[{index}]"))?;
        let found = numbers.len() - before;
        let expected = *length.get_or_insert(found);
        if found != expected {
            let message =
                format!("{name}[{index}] has {found} numbers, but {name}[0] has {expected}");
            return Err(Error::input(message + "; all rows must have the same length").into());
        }
        limits::check_dense_dimension(found).map_err(|e| e.at(format_args!("{name}[{index}]")))?;
    }
    length.map(|length| homogeneous(py, &numbers, length)).transpose()
}

/// Tables that must have the same width, which `dimension` may give too.
pub(super) fn tables<const N: usize>(
    parts: [(Option<&Bound<'_, PyAny>>, &str, LongEntries<'_>); N],
    dimension: Option<usize>,
    floats: Floats,
) -> PyResult<[Matrix; N]> {
    let mut found = [const { None }; N];
    let mut known: Option<(usize, &str)> = None;
    for ((object, name, long), slot) in parts.into_iter().zip(&mut found) {
        *slot = object.map(|object| table(object, name, floats, long)).transpose()?.flatten();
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
    limits::check_dense_dimension(length)?;
    Ok(found.map(|matrix| matrix.unwrap_or(Matrix::new(length + 1))))
}
