//! The functions for lattice polytopes and cones, and the class behind
//! `inthull.GeneratingFunction`.

use pyo3::prelude::*;
use pyo3::types::PyString;

use super::control::run;
use super::set::{Object, Set};
use super::write::{self, Array};
use super::{read, scalar};
use crate::PolyhedralSet;

#[pyfunction]
pub(super) fn palp_polytope(py: Python<'_>, text: &Bound<'_, PyString>) -> PyResult<Set> {
    let text = text.to_string_lossy();
    run(py, || PolyhedralSet::from_palp_entry(&text)).map(Set)
}

#[pyfunction]
pub(super) fn normal_form(py: Python<'_>, set: &Set) -> PyResult<Set> {
    run(py, || set.0.normal_form()).map(Set)
}

#[pyfunction]
pub(super) fn has_idp(py: Python<'_>, set: &Set) -> PyResult<bool> {
    run(py, || set.0.has_idp())
}

#[pyfunction]
pub(super) fn hilbert_basis<'py>(py: Python<'py>, set: &Set) -> Array<'py> {
    write::rows(py, &run(py, || set.0.hilbert_basis())?, set.0.ambient_dimension())
}

#[pyclass(frozen, module = "inthull._core")]
pub(super) struct GeneratingFunction(crate::GeneratingFunction);

#[pymethods]
impl GeneratingFunction {
    #[new]
    fn new(py: Python<'_>, set: &Set) -> PyResult<Self> {
        run(py, || set.0.generating_function()).map(Self)
    }

    fn set(&self) -> Set {
        Set(self.0.set().clone())
    }

    fn summary(&self) -> String {
        format!("{:?}", self.0)
    }

    /// Each term's coefficient, point and rays.
    fn terms<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<Vec<(Object<'py>, Object<'py>, Object<'py>)>> {
        let term = |term: crate::GeneratingTerm| {
            py.check_signals()?;
            let rays = write::rows(py, &term.rays, term.point.len())?;
            Ok((scalar::int_object(py, &term.coefficient)?, write::vector(py, &term.point)?, rays))
        };
        self.0.terms().map(term).collect()
    }

    fn evaluate<'py>(&self, py: Python<'py>, point: &Object<'_>) -> PyResult<Object<'py>> {
        let point = read::vector(point, "the point")?;
        scalar::object(py, &run(py, || self.0.evaluate(&point))?)
    }
}
