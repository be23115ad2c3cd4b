//! The streams behind `iter_facets` and `hull --stream`.

use pyo3::prelude::*;

use super::control::run;
use super::set::Object;
use super::{scalar, write};
use crate::{Facets, Int, Relations};

/// `(a, b)` for a row `a..., b`.
pub(super) fn inequality(py: Python<'_>, mut row: Vec<Int>) -> PyResult<(Object<'_>, Object<'_>)> {
    let bound = scalar::int_object(py, &row.pop().unwrap_or_default())?;
    Ok((write::vector(py, &row)?, bound))
}

#[pyclass(module = "inthull._core")]
pub(super) struct FacetStream(pub(super) Facets);

#[pymethods]
impl FacetStream {
    fn take<'py>(&mut self, py: Python<'py>) -> PyResult<Option<(Object<'py>, Object<'py>)>> {
        run(py, || self.0.next().transpose())?.map(|row| inequality(py, row)).transpose()
    }
}

#[pyclass(module = "inthull._core")]
pub(super) struct TextStream(pub(super) Relations);

#[pymethods]
impl TextStream {
    fn take(&mut self, py: Python<'_>) -> PyResult<Option<String>> {
        run(py, || self.0.next().transpose())
    }
}
