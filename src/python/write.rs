//! Results as fresh NumPy arrays: `int64` if every entry fits, and otherwise objects.

use numpy::ndarray::{ArrayView, Dimension};
use numpy::{PyArray, PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::control::pause;
use super::scalar;
use crate::Int;
use crate::Rational;
use crate::linalg::Matrix;
use crate::number::scramble;

pub(super) type Array<'py> = PyResult<Bound<'py, PyAny>>;

/// Below this many entries, a copy costs less than handing the buffer over.
const MAX_ENTRIES_COPIED: usize = 1 << 12;
/// The number of slots in a cache of recent numbers. A `Fraction` takes a microsecond to make, and
/// a model's vertices repeat a few values.
const CACHE_SLOTS: usize = 64;

pub(super) fn words<D: Dimension>(py: Python<'_>, words: Vec<i64>, shape: D) -> Array<'_> {
    if words.len() >= MAX_ENTRIES_COPIED {
        return Ok(PyArray1::from_vec(py, words).reshape(shape)?.into_any());
    }
    let view =
        ArrayView::from_shape(shape, &words).map_err(|e| PyValueError::new_err(e.to_string()))?;
    Ok(PyArray::from_array(py, &view).into_any())
}

/// Planar integer points. NumPy's own large buffers take far fewer page faults than ours.
pub(super) fn packed<'py>(py: Python<'py>, points: &[[i64; 3]]) -> Array<'py> {
    let shape = numpy::Ix2(points.len(), 2);
    let pairs = points.iter().map(|&[x, y, _]| [x, y]);
    if points.len() < MAX_ENTRIES_COPIED {
        return words(py, pairs.collect::<Vec<_>>().into_flattened(), shape);
    }
    let array = PyArray::zeros(py, shape, false);
    array
        .try_readwrite()?
        .as_slice_mut()?
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(pairs)
        .for_each(|(row, pair)| *row = pair);
    Ok(array.into_any())
}

/// An array of the given shape. `entries` is run a second time if some entry is not a word.
pub(super) fn numbers<D: Dimension, I: Iterator<Item = Rational>>(
    py: Python<'_>,
    shape: D,
    entries: impl Fn() -> I,
) -> Array<'_> {
    let mut small = Vec::with_capacity(shape.size());
    small.extend(
        entries().map_while(|x| x.numerator().small().filter(|_| x.denominator().is_one())),
    );
    if small.len() == shape.size() {
        return words(py, small, shape);
    }
    objects(py, shape, entries())
}

/// An array of `int` and `Fraction` objects.
pub(super) fn objects<D: Dimension>(
    py: Python<'_>,
    shape: D,
    entries: impl Iterator<Item = Rational>,
) -> Array<'_> {
    let mut objects: Vec<Py<PyAny>> = Vec::with_capacity(shape.size());
    let mut recent: [Option<(Rational, usize)>; CACHE_SLOTS] = [const { None }; CACHE_SLOTS];
    for (index, entry) in entries.enumerate() {
        pause(py, index)?;
        let words = entry.numerator().small().zip(entry.denominator().small());
        let place = words.map(|(above, below)| scramble(above as u64 ^ scramble(below as u64)));
        let object = match place.map(|place| &mut recent[place as usize % CACHE_SLOTS]) {
            Some(Some((known, first))) if *known == entry => objects[*first].clone_ref(py),
            slot => {
                let object = scalar::object(py, &entry)?.unbind();
                slot.into_iter().for_each(|slot| *slot = Some((entry.clone(), index)));
                object
            }
        };
        objects.push(object);
    }
    Ok(PyArray1::from_vec(py, objects).reshape(shape)?.into_any())
}

pub(super) fn vector<'py, T: Clone + Into<Rational>>(py: Python<'py>, row: &[T]) -> Array<'py> {
    numbers(py, numpy::Ix1(row.len()), || row.iter().cloned().map(Into::into))
}

/// The same with no look at the clock, for a point that is handed over after the timeout.
pub(super) fn late_vector<'py>(py: Python<'py>, row: &[Rational]) -> Array<'py> {
    if row.iter().all(|x| x.denominator().is_one() && x.numerator().small().is_some()) {
        return vector(py, row);
    }
    let objects = row.iter().map(|x| scalar::object(py, x).map(Bound::unbind));
    Ok(PyArray1::from_vec(py, objects.collect::<PyResult<_>>()?).into_any())
}

/// The first `width` entries of each row.
pub(super) fn rows<'py, T: Clone + Into<Rational>>(
    py: Python<'py>,
    rows: &[impl AsRef<[T]>],
    width: usize,
) -> Array<'py> {
    let entries =
        || rows.iter().flat_map(|row| row.as_ref()[..width].iter().cloned().map(Into::into));
    numbers(py, numpy::Ix2(rows.len(), width), entries)
}

/// Homogeneous points.
pub(super) fn points<'py>(py: Python<'py>, points: &Matrix) -> Array<'py> {
    let last = points.width() - 1;
    let shape = numpy::Ix2(points.len(), last);
    let mut small = Vec::with_capacity(shape.size());
    for point in points.rows().take_while(|point| point[last].is_one()) {
        small.extend(point[..last].iter().map_while(Int::small));
    }
    if small.len() == shape.size() {
        return words(py, small, shape);
    }
    numbers(py, shape, || {
        points.rows().flat_map(|p| p[..last].iter().map(|x| Rational::ratio(x, &p[last])))
    })
}

/// Rows `h, c` as the pair `(A, b)`: `-h` and `c` for inequalities, `h` and `-c` for equations.
pub(super) fn constraints<'py>(
    py: Python<'py>,
    forms: &Matrix,
    are_equations: bool,
) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
    let last = forms.width() - 1;
    let normals = || forms.rows().flat_map(|row| &row[..last]);
    let bounds = || forms.rows().map(|row| &row[last]);
    Ok((
        integers(py, numpy::Ix2(forms.len(), last), normals, !are_equations)?,
        integers(py, numpy::Ix1(forms.len()), bounds, are_equations)?,
    ))
}

/// As [`numbers`], for integers that may have to be negated. Long ones are not copied for that.
fn integers<'py, 'a, D: Dimension, I: Iterator<Item = &'a Int>>(
    py: Python<'py>,
    shape: D,
    entries: impl Fn() -> I,
    are_negated: bool,
) -> Array<'py> {
    let word = |x: &Int| match x.bits() {
        ..=64 if are_negated => (-x).small(),
        _ => x.small(),
    };
    let mut small = Vec::with_capacity(shape.size());
    small.extend(entries().map_while(word));
    if small.len() == shape.size() {
        return words(py, small, shape);
    }
    let mut objects = Vec::with_capacity(shape.size());
    for (index, x) in entries().enumerate() {
        pause(py, index)?;
        objects.push(match word(x) {
            Some(word) => word.into_py_any(py)?,
            None => scalar::with_sign(py, x, x.is_negative() != are_negated)?.unbind(),
        });
    }
    Ok(PyArray1::from_vec(py, objects).reshape(shape)?.into_any())
}
