//! The class behind every question that takes `onto`.

use pyo3::prelude::*;
use pyo3::types::PyString;

use super::classes::GivenGroup;
use super::control::{run, run_reporting};
use super::facets::{FacetStream, TextStream};
use super::formula::Formula;
use super::model::Model;
use super::scalar;
use super::set::{Object, Pair, Set, texts};
use super::stream::{self, Stream};
use super::write::{self, Array};

#[pyclass(frozen, module = "inthull._core")]
pub(super) struct Projection(pub(super) crate::Projection);

#[pymethods]
impl Projection {
    fn integer_hull(
        &self,
        py: Python<'_>,
        algorithm: &Bound<'_, PyString>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Set> {
        let algorithm = algorithm.to_string_lossy().parse()?;
        run_reporting(py, progress, || self.0.integer_hull_by(algorithm)).map(Set)
    }

    fn integer_affine_hull(&self, py: Python<'_>) -> PyResult<Set> {
        run(py, || self.0.integer_affine_hull()).map(Set)
    }

    fn tightened(&self, py: Python<'_>) -> PyResult<Model> {
        run(py, || self.0.tightened()).map(Model)
    }

    fn missing_relations(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        run(py, || self.0.missing_relations())
    }

    fn missing_equations(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        run(py, || self.0.missing_equations())
    }

    fn missing_constraints(&self, py: Python<'_>) -> PyResult<Set> {
        run(py, || self.0.missing_constraints()).map(Set)
    }

    fn missing_classes(
        &self,
        py: Python<'_>,
        group: GivenGroup,
    ) -> PyResult<Vec<(String, usize, usize)>> {
        let classes = run(py, || self.0.missing_classes(&group.into()))?;
        Ok(classes.into_iter().map(|class| (class.relation, class.size, class.given)).collect())
    }

    fn fewest_inequalities<'py>(&self, py: Python<'py>) -> Pair<'py> {
        write::constraints(py, &run(py, || self.0.fewest_facets())?, false)
    }

    fn facet_stream(&self, py: Python<'_>) -> PyResult<FacetStream> {
        run(py, || self.0.iter_facets()).map(FacetStream)
    }

    fn text_stream(&self, py: Python<'_>, only_missing: bool) -> PyResult<TextStream> {
        run(py, || {
            if only_missing { self.0.iter_missing_relations() } else { self.0.iter_relations() }
        })
        .map(TextStream)
    }

    fn count_integer_points<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        scalar::int_object(py, &run(py, || self.0.count_integer_points())?)
    }

    fn parametric_count(
        &self,
        py: Python<'_>,
        parameters: Vec<Bound<'_, PyString>>,
    ) -> PyResult<Formula> {
        let parameters = texts(&parameters);
        run(py, || self.0.parametric_count(&parameters)).map(Formula)
    }

    fn integer_points<'py>(&self, py: Python<'py>) -> Array<'py> {
        stream::all_points(py, || self.0.integer_points(), || self.0.count_integer_points())
    }

    fn stream(&self, py: Python<'_>) -> PyResult<Stream> {
        run(py, || self.0.integer_points()).map(Stream)
    }
}
