//! The class behind `inthull.Model`, and behind a set's questions about its integer points.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyString;

use super::control::run;
use super::errors::at;
use super::facets::{self};
use super::formula::Formula;
use super::projection::Projection;
use super::scalar::Floats;
use super::set::{Object, Pair, Set, texts};
use super::write::{self, Array};
use super::{read, rows, scalar};
use crate::model::Labels;
use crate::{Error, Inequality, Objective, Rational, Solution};

type Names<'py> = Vec<Bound<'py, PyString>>;
/// The fields of a `Verdict`.
type VerdictParts<'py> = (bool, Option<Object<'py>>, Option<isize>, bool, Object<'py>);
/// The labels of the model, its objective, its inequalities and its equations.
type LabelParts = (Option<String>, Option<String>, Vec<Option<String>>, Vec<Option<String>>);

#[pyclass(frozen, module = "inthull._core")]
pub(super) struct Model(pub(super) crate::Model);

pub(super) fn objective(value: &Object<'_>, name: &str) -> PyResult<Objective> {
    objective_as(value, name, Floats::Typed)
}

fn objective_as(value: &Object<'_>, name: &str, floats: Floats) -> PyResult<Objective> {
    Ok(match value.cast::<PyString>() {
        Ok(text) => text.to_string_lossy().as_ref().into(),
        Err(_) => read::vector_as(value, name, floats)?.into(),
    })
}

/// The inequality `a @ x <= b`. With no `b`, `a` is the whole inequality as text.
fn inequality(a: &Object<'_>, b: Option<&Object<'_>>) -> PyResult<Inequality> {
    Ok(match b {
        Some(b) => (objective(a, "a")?, scalar::number(b).map_err(|e| at(a.py(), "b", e))?).into(),
        None => a.cast::<PyString>()?.to_string_lossy().as_ref().into(),
    })
}

fn solution<'py>(py: Python<'py>, Solution { value, point }: &Solution) -> Pair<'py> {
    Ok((scalar::object(py, value)?, write::late_vector(py, point)?))
}

/// The result of an optimisation. If the time runs out, the exception gets the best point and the
/// bound.
pub(super) fn outcome<'py>(
    py: Python<'py>,
    optimise: impl FnOnce() -> crate::Result<Solution> + Send,
) -> Pair<'py> {
    let error = match run(py, || Ok(optimise()))? {
        Ok(best) => return solution(py, &best),
        Err(error) => error,
    };
    let exception = PyErr::from(error.clone());
    if let Some(best) = error.best() {
        let optimum = py.import("inthull._points")?.getattr("Optimum")?;
        exception.value(py).setattr("best", optimum.call1(solution(py, best)?)?)?;
    }
    if let Some(bound) = error.bound() {
        exception.value(py).setattr("bound", scalar::object(py, bound)?)?;
    }
    Err(exception)
}

impl Model {
    fn width(&self) -> usize {
        self.0.relaxation().ambient_dimension() + 1
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(relaxation: &Set) -> Self {
        Self(crate::Model::new(relaxation.0.clone()))
    }

    fn with_continuous(&self, coords: Names<'_>) -> PyResult<Self> {
        Ok(Self(self.0.clone().with_continuous(&texts(&coords))?))
    }

    fn with_congruences(&self, py: Python<'_>, congruences: Names<'_>) -> PyResult<Self> {
        let congruences = texts(&congruences);
        run(py, || self.0.clone().with_congruences(&congruences)).map(Self)
    }

    fn with_congruence_rows(&self, rows: &Object<'_>) -> PyResult<Self> {
        Ok(Self(self.0.clone().with_congruence_rows(&rows::matrix(rows, self.width() + 1)?)?))
    }

    /// The first row is the origin, and the others generate the lattice.
    fn on_lattice(&self, py: Python<'_>, rows: &Object<'_>) -> PyResult<Self> {
        let rows = rows::matrix(rows, self.width() - 1)?;
        let rows: Vec<_> = rows.rows().collect();
        let (origin, generators) =
            rows.split_first().ok_or_else(|| Error::input("a lattice needs an origin"))?;
        run(py, || self.0.clone().on_lattice(generators, origin)).map(Self)
    }

    #[pyo3(signature = (value, is_minimum, floats=Floats::Typed))]
    fn with_objective(
        &self,
        value: &Object<'_>,
        is_minimum: bool,
        floats: Floats,
    ) -> PyResult<Self> {
        let aim = if is_minimum { crate::Model::minimize } else { crate::Model::maximize };
        Ok(Self(aim(self.0.clone(), objective_as(value, "c", floats)?)?))
    }

    /// The one row holds the coefficients, the constant and their denominator.
    fn with_objective_row(&self, row: &Object<'_>, is_minimum: bool) -> PyResult<Self> {
        let row = rows::matrix(row, self.width() + 1)?;
        let mut model = self.0.clone();
        let row = row.rows().find(|row| row[self.width()].is_positive());
        let row = row.ok_or_else(|| Error::input("an objective needs a positive denominator"))?;
        model.objective = Some((is_minimum, Rational::from_homogeneous(row)));
        Ok(Self(model))
    }

    fn with_tolerance(&self, py: Python<'_>, tolerance: &Object<'_>) -> PyResult<Self> {
        let tolerance = scalar::number(tolerance)?;
        run(py, || self.0.clone().with_tolerance(tolerance)).map(Self)
    }

    fn with_labels(&self, labels: LabelParts) -> Self {
        let (model, objective, inequalities, equations) = labels;
        let mut labelled = self.0.clone();
        labelled.labels = Labels { model, objective, inequalities, equations }.into();
        Self(labelled)
    }

    /// The images on the named coordinates, or the feasible points themselves if there are no
    /// names.
    fn onto(&self, coords: Option<Names<'_>>) -> PyResult<Projection> {
        Ok(Projection(coords.map_or_else(|| Ok(self.0.onto_all()), |x| self.0.onto(&texts(&x)))?))
    }

    fn parametric_count(&self, py: Python<'_>, parameters: Names<'_>) -> PyResult<Formula> {
        let parameters = texts(&parameters);
        run(py, || self.0.parametric_count(&parameters)).map(Formula)
    }

    fn interior(&self, py: Python<'_>) -> PyResult<Self> {
        run(py, || self.0.interior()).map(Self)
    }

    fn relaxation(&self) -> Set {
        Set(self.0.relaxation().clone())
    }

    fn continuous(&self) -> Vec<String> {
        self.0.continuous()
    }

    fn congruences(&self) -> Vec<String> {
        self.0.congruences()
    }

    fn congruence_rows<'py>(&self, py: Python<'py>) -> Array<'py> {
        rows::array(py, &self.0.congruences)
    }

    fn objective(&self) -> Option<(&'static str, String)> {
        self.0.objective()
    }

    fn objective_row<'py>(&self, py: Python<'py>) -> PyResult<Option<(Object<'py>, bool)>> {
        let Some((is_minimum, form)) = &self.0.objective else {
            return Ok(None);
        };
        let row = crate::linalg::Matrix::from_entries(form.len() + 1, Rational::homogeneous(form)?);
        Ok(Some((rows::array(py, &row)?, *is_minimum)))
    }

    fn labels(&self) -> LabelParts {
        let Labels { model, objective, inequalities, equations } = Labels::clone(&self.0.labels);
        (model, objective, inequalities, equations)
    }

    fn summary(&self) -> String {
        format!("{:?}", self.0)
    }

    fn check_inequality<'py>(
        &self,
        a: &Object<'py>,
        b: Option<&Object<'_>>,
    ) -> PyResult<VerdictParts<'py>> {
        let py = a.py();
        let inequality = inequality(a, b)?;
        let verdict = run(py, || self.0.check_inequality(inequality))?;
        let slack = verdict.slack.map(|slack| scalar::object(py, &slack)).transpose()?;
        let points = write::rows(py, &verdict.points, self.width() - 1)?;
        Ok((verdict.is_valid, slack, verdict.dimension, verdict.is_facet, points))
    }

    fn write_proof(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.write_proof(path))
    }

    fn write_proof_of(
        &self,
        a: &Object<'_>,
        b: Option<&Object<'_>>,
        path: PathBuf,
    ) -> PyResult<()> {
        let inequality = inequality(a, b)?;
        run(a.py(), || self.0.write_proof_of(inequality, path))
    }

    fn contains(&self, py: Python<'_>, point: &Object<'_>) -> PyResult<bool> {
        let point = read::vector(point, "point")?;
        run(py, || self.0.contains(&point))
    }

    fn is_covered_by(&self, py: Python<'_>, others: Vec<Bound<'_, Self>>) -> PyResult<bool> {
        let others: Vec<_> = others.iter().map(|model| model.get().0.clone()).collect();
        run(py, || self.0.is_covered_by(&others))
    }

    fn integer_point<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        run(py, || self.0.integer_point())?.map(|point| write::vector(py, &point)).transpose()
    }

    fn optimum<'py>(&self, py: Python<'py>, is_canonical: bool) -> Pair<'py> {
        outcome(py, || if is_canonical { self.0.optimum() } else { self.0.some_optimum() })
    }

    fn fractional_vertex<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        run(py, || self.0.fractional_vertex())?.map(|point| write::vector(py, &point)).transpose()
    }

    fn separating_facet<'py>(
        &self,
        py: Python<'py>,
        point: &Object<'_>,
        min_violation: &Object<'_>,
    ) -> PyResult<Option<(Object<'py>, Object<'py>)>> {
        let (point, least) = cut_arguments(point, min_violation)?;
        let row = run(py, || self.0.violated_facet(&point, least))?;
        row.map(|row| facets::inequality(py, row)).transpose()
    }

    fn separating_relation(
        &self,
        point: &Object<'_>,
        min_violation: &Object<'_>,
    ) -> PyResult<Option<String>> {
        let py = point.py();
        let (point, least) = cut_arguments(point, min_violation)?;
        run(py, || self.0.violated_relation(&point, &least))
    }
}

fn cut_arguments(
    point: &Object<'_>,
    min_violation: &Object<'_>,
) -> PyResult<(Vec<Rational>, Rational)> {
    let least = scalar::number(min_violation).map_err(|e| at(point.py(), "min_violation", e))?;
    Ok((read::vector(point, "point")?, least))
}
