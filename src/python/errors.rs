//! The crate's errors as the exceptions of `inthull._errors`.

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::{Error, ErrorKind};

fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyType>> {
    Ok(py.import("inthull._errors")?.getattr(name)?.cast_into()?)
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let name = match error.kind() {
            ErrorKind::Input => "InputError",
            ErrorKind::Empty => "EmptyError",
            ErrorKind::Unbounded => "UnboundedError",
            ErrorKind::Limit => "LimitError",
            ErrorKind::TimeLimit => "TimeLimitError",
            ErrorKind::Internal => "InternalError",
            ErrorKind::Cancelled => return super::control::interruption(),
        };
        Python::attach(|py| {
            class(py, name).map_or_else(|e| e, |c| Self::from_type(c, error.to_string()))
        })
    }
}

/// Puts a place in front of one of our errors. Any other, such as an interrupt, stays as it is.
#[cold]
pub(super) fn at(py: Python<'_>, place: &str, error: PyErr) -> PyErr {
    match class(py, "InthullError") {
        Ok(ours) if error.is_instance(py, &ours) => {
            PyErr::from_type(error.get_type(py), format!("{place}: {}", error.value(py)))
        }
        _ => error,
    }
}

/// The name of an object's type, for messages.
pub(super) fn type_name(object: &Bound<'_, PyAny>) -> String {
    object.get_type().name().map_or_else(|_| "object".to_owned(), |name| name.to_string())
}
