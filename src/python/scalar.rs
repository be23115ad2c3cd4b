//! Single numbers, to and from Python. None goes through Python's limited integer-to-text path.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString, PyType};
use pyo3::{IntoPyObjectExt, intern};

use super::errors::type_name;
use crate::number::{RoundingInterval, short_decimal};
use crate::{Error, Int, Rational, limits};

/// The argument `floats`: which number a float stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Floats {
    /// What was most likely typed.
    Typed,
    Binary,
}

impl FromPyObject<'_, '_> for Floats {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.extract::<&str>() {
            Ok("typed") => Ok(Self::Typed),
            Ok("binary") => Ok(Self::Binary),
            _ => {
                let found = object.repr()?;
                Err(Error::input(format!(r#"floats must be "typed" or "binary", not {found}"#))
                    .into())
            }
        }
    }
}

/// An integer of any size that converts to and from Python's `int` inside lists and tuples.
pub(super) struct PyInteger(pub(super) Int);

impl FromPyObject<'_, '_> for PyInteger {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        integer(&object, usize::MAX).map(Self)
    }
}

impl<'py> IntoPyObject<'py> for PyInteger {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        py.check_signals()?;
        int_object(py, &self.0)
    }
}

fn fraction_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "fractions", "Fraction")
}

/// Calls a function of `inthull._arrays`, which knows the less common numbers and containers.
pub(super) fn from_arrays<'py>(
    py: Python<'py>,
    function: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let module = MODULE.get_or_try_init(py, || py.import("inthull._arrays").map(Bound::unbind))?;
    module.bind(py).call_method1(function, arguments)
}

/// A Python `int` of at most `max_bits` bits.
pub(super) fn integer(object: &Bound<'_, PyAny>, max_bits: usize) -> PyResult<Int> {
    let py = object.py();
    // Comparing costs far less than the exception that a failed conversion raises.
    static RANGE: PyOnceLock<[Py<PyInt>; 2]> = PyOnceLock::new();
    let [low, high] =
        RANGE.get_or_init(py, || [i64::MIN, i64::MAX].map(|x| PyInt::new(py, x).unbind()));
    let is_negative = object.lt(low)?;
    if !is_negative && object.le(high)? {
        return Ok(object.extract::<i64>()?.into());
    }
    let bits: usize = object.call_method0(intern!(py, "bit_length"))?.extract()?;
    if bits > max_bits {
        return Err(limits::too_many_digits().into());
    }
    // With a spare top bit, the magnitude reads the same as a signed number.
    let bytes = object
        .abs()?
        .call_method1(intern!(py, "to_bytes"), (bits / 8 + 1, intern!(py, "little")))?;
    let magnitude = Int::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes());
    Ok(if is_negative { -magnitude } else { magnitude })
}

pub(super) fn float(value: f64, floats: Floats) -> PyResult<Rational> {
    if floats == Floats::Binary {
        return Ok(Rational::from_binary(value)?);
    }
    let short = (0..=10).find_map(|places| {
        Some(Rational::ratio(&short_decimal(value, places)?.into(), &10_i64.pow(places).into()))
    });
    Ok(short.map_or_else(|| value.try_into(), Ok)?)
}

/// Any number that the package accepts.
pub(super) fn number(object: &Bound<'_, PyAny>) -> PyResult<Rational> {
    number_as(object, Floats::Typed)
}

pub(super) fn number_as(object: &Bound<'_, PyAny>, floats: Floats) -> PyResult<Rational> {
    number_within(object, floats, limits::BITS)
}

/// Whether an `object`, which was read as `value`, is a decimal of many digits and not whole, or a
/// float that was taken for one.
pub(super) fn is_long(
    object: &Bound<'_, PyAny>,
    value: &Rational,
    floats: Floats,
) -> PyResult<bool> {
    if value.denominator().is_one() {
        return Ok(false);
    }
    if object.is_instance_of::<PyFloat>() {
        return Ok(floats == Floats::Typed && is_long_float(value));
    }
    let is_fraction = match object.cast::<PyString>() {
        Ok(text) => text.to_string_lossy().contains('/'),
        Err(_) => object.hasattr(intern!(object.py(), "denominator"))?,
    };
    let is_exact = || match floats {
        Floats::Typed => Ok(false),
        Floats::Binary => from_arrays(object.py(), "is_float", (object,))?.is_truthy(),
    };
    Ok(!is_fraction && value.is_long_decimal() && !is_exact()?)
}

/// The same for a float. Only one of many digits is read as a fraction that is no decimal.
pub(super) fn is_long_float(value: &Rational) -> bool {
    value.significant_digits().is_none() || value.is_long_decimal()
}

fn number_within(object: &Bound<'_, PyAny>, floats: Floats, bits: usize) -> PyResult<Rational> {
    let py = object.py();
    if object.is_exact_instance_of::<PyInt>() {
        return Ok(integer(object, bits)?.into());
    }
    // The slots behind a Fraction's properties are four times as quick to read, where they exist.
    if object.is_exact_instance(fraction_class(py)?)
        && let Ok(above) = object.getattr(intern!(py, "_numerator"))
        && let Ok(below) = object.getattr(intern!(py, "_denominator"))
        && above.is_exact_instance_of::<PyInt>()
        && below.is_exact_instance_of::<PyInt>()
    {
        return Ok(Rational::in_lowest_terms(integer(&above, bits)?, integer(&below, bits)?));
    }
    if let Ok(value) = object.cast::<PyFloat>() {
        return float(value.value(), floats);
    }
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(text.to_string_lossy().parse()?);
    }
    let parts = from_arrays(py, "number_parts", (object, floats == Floats::Binary))?;
    if let Ok((above, below)) = parts.extract::<(Bound<'_, PyAny>, Bound<'_, PyAny>)>() {
        return Ok(Rational::new(integer(&above, bits)?, integer(&below, bits)?)?);
    }
    if let Ok((shortest, mantissa, exponent, starts_binade)) =
        parts.extract::<(String, u128, isize, bool)>()
    {
        return Ok(RoundingInterval { mantissa: mantissa.into(), exponent, starts_binade }
            .typed(&shortest)?);
    }
    if let Ok(text) = parts.cast::<PyString>() {
        return Ok(text.to_string_lossy().parse()?);
    }
    let kind = type_name(object);
    Err(Error::input(format!("expected an int, a fraction, a float or a string, but found {kind}"))
        .into())
}

pub(super) fn int_object<'py>(py: Python<'py>, value: &Int) -> PyResult<Bound<'py, PyAny>> {
    if let Some(word) = value.small() {
        return word.into_bound_py_any(py);
    }
    with_sign(py, value, value.is_negative())
}

/// The `int` that has the magnitude of `value`, and this sign.
pub(super) fn with_sign<'py>(
    py: Python<'py>,
    value: &Int,
    is_negative: bool,
) -> PyResult<Bound<'py, PyAny>> {
    static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let read = FROM_BYTES
        .get_or_try_init(py, || py.get_type::<PyInt>().getattr("from_bytes").map(Bound::unbind))?;
    let mut spare = [0; 2];
    let words = value.sign_and_words(&mut spare).1;
    let bytes = PyBytes::new_with(py, size_of_val(words), |bytes| {
        bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(words)
            .for_each(|(to, word)| *to = word.to_le_bytes());
        Ok(())
    })?;
    let magnitude = read.bind(py).call1((bytes, intern!(py, "little")))?;
    if is_negative { magnitude.neg() } else { Ok(magnitude) }
}

/// An `int`, or else a `Fraction`.
pub(super) fn object<'py>(py: Python<'py>, value: &Rational) -> PyResult<Bound<'py, PyAny>> {
    let above = int_object(py, value.numerator())?;
    if value.denominator().is_one() {
        return Ok(above);
    }
    let below = int_object(py, value.denominator())?;
    // The constructor would look for a common factor again. Filling the slots is several times as
    // quick, and is done where they exist.
    static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let new =
        NEW.get_or_try_init(py, || py.get_type::<PyAny>().getattr("__new__").map(Bound::unbind))?;
    let class = fraction_class(py)?;
    let by_slots = || {
        let fraction = new.bind(py).call1((class,))?;
        fraction.setattr(intern!(py, "_numerator"), &above)?;
        fraction.setattr(intern!(py, "_denominator"), &below).map(|()| fraction)
    };
    by_slots().or_else(|_| class.call1((&above, &below)))
}

/// Any accepted number as an `int` or a `Fraction`.
#[pyfunction]
#[pyo3(signature = (value, floats=Floats::Typed))]
pub(super) fn exact<'py>(value: &Bound<'py, PyAny>, floats: Floats) -> PyResult<Bound<'py, PyAny>> {
    object(value.py(), &number_as(value, floats)?)
}

/// A number of any size as text, such as `-7/2`.
#[pyfunction]
pub(super) fn text(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(number_within(value, Floats::Typed, usize::MAX)?.to_string())
}
