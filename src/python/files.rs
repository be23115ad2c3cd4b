//! The part of reading and writing files that the crate does: encodings, LP and MPS.

use pyo3::prelude::*;

use super::control::run;
use super::model::Model;
use crate::model::ModelFormat;

/// The reader and the writer of one format.
#[pyclass(frozen, module = "inthull._core", name = "ModelFormat")]
pub(super) struct Format(ModelFormat);

#[pymethods]
impl Format {
    #[classattr]
    const LP: Self = Self(ModelFormat::Lp);
    #[classattr]
    const MPS: Self = Self(ModelFormat::Mps);

    fn recognise(&self, text: &str) -> bool {
        self.0.recognises(text)
    }

    fn parse(&self, py: Python<'_>, text: &str) -> PyResult<Model> {
        run(py, || self.0.parse(text)).map(Model)
    }

    fn render(&self, py: Python<'_>, model: &Model) -> PyResult<String> {
        run(py, || self.0.render(&model.0))
    }
}

#[pyfunction]
pub(super) fn decode(py: Python<'_>, bytes: &[u8]) -> PyResult<String> {
    run(py, || crate::model::decode(bytes))
}
