//! The class behind `inthull.PolyhedralSet`. Each method converts, calls the crate, and converts.

use std::sync::Arc;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyString};

use super::control::{run, run_reporting};
use super::scalar::Floats;
use super::write::{self, Array};
use super::{constraints, pickle, read, rows, scalar};
use crate::polyhedron::{Constraints, Generators, SparseConstraints};
use crate::{Measure, PolyhedralSet, Rational, Result, limits};

pub(super) type Object<'py> = Bound<'py, PyAny>;
pub(super) type Pair<'py> = PyResult<(Object<'py>, Object<'py>)>;
/// A round's lines, points, regions and area.
type RoundParts<'py> = (Object<'py>, Object<'py>, Vec<Object<'py>>, Object<'py>);

#[pyclass(frozen, module = "inthull._core")]
pub(super) struct Set(pub(super) PolyhedralSet);

impl Set {
    fn derived(
        py: Python<'_>,
        work: impl FnOnce() -> Result<PolyhedralSet> + Send,
    ) -> PyResult<Self> {
        run(py, work).map(Self)
    }

    fn several(
        py: Python<'_>,
        work: impl FnOnce() -> Result<Vec<PolyhedralSet>> + Send,
    ) -> PyResult<Vec<Self>> {
        Ok(run(py, work)?.into_iter().map(Self).collect())
    }

    fn matrix(&self, matrix: &Object<'_>) -> PyResult<Vec<Vec<Rational>>> {
        let [matrix] = read::tables(
            [(Some(matrix), "M", None)],
            Some(self.ambient_dimension()),
            Floats::Typed,
        )?;
        Ok(matrix.rows().map(Rational::from_homogeneous).collect())
    }

    fn generators(&self, py: Python<'_>) -> PyResult<&Generators> {
        self.0
            .polyhedron
            .known_generators()
            .map_or_else(|| run(py, || self.0.polyhedron.generators()), Ok)
    }
}

pub(super) fn texts(strings: &[Bound<'_, PyString>]) -> Vec<String> {
    strings.iter().map(|string| string.to_string_lossy().into_owned()).collect()
}

#[pymethods]
impl Set {
    #[staticmethod]
    #[pyo3(signature = (vertices, rays, lines, dimension, floats=Floats::Typed))]
    fn from_generators(
        vertices: &Object<'_>,
        rays: Option<&Object<'_>>,
        lines: Option<&Object<'_>>,
        dimension: Option<usize>,
        floats: Floats,
    ) -> PyResult<Self> {
        if let (None, None, Some(points)) = (rays, lines, read::packed(vertices, floats)?) {
            return Ok(Self(PolyhedralSet::new(points)));
        }
        let parts =
            [(Some(vertices), "vertices", None), (rays, "rays", None), (lines, "lines", None)];
        let [points, rays, lines] = read::tables(parts, dimension, floats)?;
        Ok(Self(PolyhedralSet::generated(points, rays, lines)?))
    }

    #[staticmethod]
    #[pyo3(signature = (a, b, a_eq, b_eq, dimension, floats=Floats::Typed))]
    fn from_constraints(
        a: Option<&Object<'_>>,
        b: Option<&Object<'_>>,
        a_eq: Option<&Object<'_>>,
        b_eq: Option<&Object<'_>>,
        dimension: Option<usize>,
        floats: Floats,
    ) -> PyResult<Self> {
        constraints::from_arrays_of_rows([a, b, a_eq, b_eq], dimension, floats).map(Self)
    }

    #[staticmethod]
    fn from_blocks(
        py: Python<'_>,
        dimension: usize,
        blocks: Vec<constraints::RowBlock<'_>>,
    ) -> PyResult<(Self, [Vec<usize>; 2])> {
        constraints::from_blocks(py, dimension, &blocks).map(|(set, sources)| (Self(set), sources))
    }

    #[staticmethod]
    fn from_generator_rows(dimension: usize, parts: [Object<'_>; 3]) -> PyResult<Self> {
        limits::check_dense_dimension(dimension)?;
        let [points, rays, lines] = parts.map(|part| rows::matrix(&part, dimension + 1));
        Ok(Self(PolyhedralSet::generated(points?, rays?, lines?)?))
    }

    #[staticmethod]
    fn from_constraint_rows(
        dimension: usize,
        parts: [Object<'_>; 2],
        have_denominators: bool,
    ) -> PyResult<Self> {
        constraints::from_homogeneous_rows(dimension, parts, have_denominators).map(Self)
    }

    /// The magnitude of a long number in the constraints as they were given, if they had one.
    fn long_number(&self) -> Option<f64> {
        let (_, relation) = self.0.provenance.as_ref()?.long.first()?;
        let length =
            |x: &&Rational| (x.is_long(), x.significant_digits().is_none(), x.denominator().bits());
        relation.numbers().max_by_key(length).map(|x| x.abs().to_f64())
    }

    /// The coordinates that were given in a strict relation.
    fn strict_coords(&self) -> Vec<String> {
        let coords = self.0.coords();
        let columns = self.0.provenance.iter().flat_map(|known| &known.strict);
        columns.map(|&column| coords[column].clone()).collect()
    }

    fn is_rounded(&self) -> bool {
        self.0.is_rounded()
    }

    /// The same set, as if its strict relations had been given as the closed ones that they became.
    fn as_closed(&self) -> Self {
        let mut set = self.0.clone();
        set.provenance.iter_mut().for_each(|known| Arc::make_mut(known).strict.clear());
        Self(set)
    }

    /// The coordinates that were declared to be parameters.
    fn parameters(&self) -> Vec<String> {
        let count = self.0.provenance.as_ref().map_or(0, |known| known.parameters);
        self.0.coords().split_off(self.ambient_dimension() - count)
    }

    /// Declares the last `count` coordinates to be parameters.
    fn with_parameters(&self, count: usize) -> Self {
        let mut set = self.0.clone();
        let known = Arc::make_mut(set.provenance.get_or_insert_default());
        known.parameters = count.min(self.ambient_dimension());
        Self(set)
    }

    /// Unless they are to be minimal, the rows that the set was made from are given as they were.
    fn generator_rows<'py>(&self, py: Python<'py>, minimal: bool) -> PyResult<Vec<Object<'py>>> {
        let Generators { points, rays, lines } = match self.0.polyhedron.given_generators() {
            Some(given) if !minimal => given,
            _ => self.generators(py)?,
        };
        [points, rays, lines].into_iter().map(|part| rows::array(py, part)).collect()
    }

    fn constraint_rows<'py>(&self, py: Python<'py>, minimal: bool) -> Pair<'py> {
        let polyhedron = &self.0.polyhedron;
        let Constraints { inequalities, equations } = run(py, || {
            if minimal { polyhedron.constraints() } else { polyhedron.given_constraints() }
        })?;
        Ok((rows::array(py, inequalities)?, rows::array(py, equations)?))
    }

    /// As [`Self::constraint_rows`], with each row as its terms and its constant.
    fn constraint_terms<'py>(&self, py: Python<'py>, minimal: bool) -> Pair<'py> {
        let polyhedron = &self.0.polyhedron;
        let SparseConstraints { inequalities, equations, .. } = run(py, || match minimal {
            true => Ok(SparseConstraints::of(polyhedron.constraints()?)),
            false => polyhedron.sparse_constraints().cloned(),
        })?;
        Ok((rows::terms(py, &inequalities)?, rows::terms(py, &equations)?))
    }

    #[staticmethod]
    fn from_relations(
        py: Python<'_>,
        relations: Vec<Bound<'_, PyString>>,
        coords: Option<Vec<Bound<'_, PyString>>>,
    ) -> PyResult<Self> {
        fn borrowed(texts: &[String]) -> Vec<&str> {
            texts.iter().map(String::as_str).collect()
        }
        let relations = texts(&relations);
        let coords = coords.as_deref().map(texts);
        let coords = coords.as_deref().map(borrowed);
        Self::derived(py, || {
            PolyhedralSet::from_relations(&borrowed(&relations), coords.as_deref())
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8], is_minimal: bool) -> PyResult<Self> {
        Self::derived(py, || pickle::decode(data, is_minimal))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &run(py, || pickle::encode(&self.0))?))
    }

    fn with_coords(&self, coords: Vec<Bound<'_, PyString>>) -> PyResult<Self> {
        Ok(Self(self.0.with_coords(&texts(&coords))?))
    }

    fn coords(&self) -> Vec<String> {
        self.0.coords()
    }

    fn is_named(&self) -> bool {
        self.0.names.is_some()
    }

    fn has_generators(&self) -> bool {
        !self.0.polyhedron.was_given_by_constraints()
    }

    fn was_given_minimal(&self) -> bool {
        self.0.polyhedron.was_given_minimal()
    }

    fn is_stored_by_terms(&self) -> bool {
        pickle::stored_terms(&self.0).is_some()
    }

    fn summary(&self) -> String {
        format!("{:?}", self.0)
    }

    fn ambient_dimension(&self) -> usize {
        self.0.ambient_dimension()
    }

    fn dimension(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        run(py, || self.0.dimension())
    }

    fn is_empty(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.0.is_empty())
    }

    fn is_bounded(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.0.is_bounded())
    }

    fn float_inequalities<'py>(&self, py: Python<'py>) -> Array<'py> {
        let rows = run(py, || self.0.float_inequalities())?;
        let shape = [rows.len(), self.ambient_dimension() + 1];
        Ok(PyArray1::from_vec(py, rows.concat()).reshape(shape)?.into_any())
    }

    fn vertices<'py>(&self, py: Python<'py>) -> Array<'py> {
        match self.0.polyhedron.packed().filter(|_| self.0.polyhedron.was_given_minimal()) {
            Some(vertices) => write::packed(py, &vertices.points),
            None => write::points(py, &self.generators(py)?.points),
        }
    }

    fn rays<'py>(&self, py: Python<'py>) -> Array<'py> {
        write::rows(py, &run(py, || self.0.rays())?, self.ambient_dimension())
    }

    fn lines<'py>(&self, py: Python<'py>) -> Array<'py> {
        write::rows(py, &run(py, || self.0.lines())?, self.ambient_dimension())
    }

    fn inequalities<'py>(&self, py: Python<'py>) -> Pair<'py> {
        write::constraints(py, &run(py, || self.0.polyhedron.constraints())?.inequalities, false)
    }

    fn equations<'py>(&self, py: Python<'py>) -> Pair<'py> {
        write::constraints(py, &run(py, || self.0.polyhedron.constraints())?.equations, true)
    }

    fn relations(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        run(py, || self.0.relations())
    }

    fn fingerprint(&self, py: Python<'_>) -> PyResult<u64> {
        run(py, || self.0.polyhedron.fingerprint())
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.0.equals(&other.0))
    }

    fn is_subset(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.0.is_subset(&other.0))
    }

    fn is_proper_face_of(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.0.is_proper_face_of(&other.0))
    }

    fn is_in_interior_of(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.0.is_in_interior_of(&other.0))
    }

    fn contains(&self, py: Python<'_>, point: &Object<'_>) -> PyResult<bool> {
        let point = read::vector(point, "point")?;
        run(py, || self.0.contains(&point))
    }

    fn intersection(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        Self::derived(py, || self.0.intersection(&other.0))
    }

    fn convex_hull(&self, py: Python<'_>, others: Vec<Bound<'_, Self>>) -> PyResult<Self> {
        let others: Vec<_> = others.iter().map(|set| set.get().0.clone()).collect();
        Self::derived(py, || self.0.convex_hull(&others))
    }

    fn integer_hull(&self, py: Python<'_>, algorithm: &Bound<'_, PyString>) -> PyResult<Self> {
        let algorithm = algorithm.to_string_lossy().parse()?;
        Self::derived(py, || self.0.integer_hull_by(algorithm))
    }

    /// The number of facets. It is the way to find them under an observer.
    fn count_facets(&self, py: Python<'_>, progress: Option<Py<PyAny>>) -> PyResult<usize> {
        let polyhedron = &self.0.polyhedron;
        run_reporting(py, progress, || {
            Ok(if polyhedron.is_empty()? {
                0
            } else {
                let vertices = polyhedron.known_generators().map_or(0, |known| known.points.len());
                crate::run::report(vertices, 0, 0);
                polyhedron.constraints()?.inequalities.len()
            })
        })
    }

    fn trace<'py>(
        &self,
        py: Python<'py>,
        algorithm: &Bound<'_, PyString>,
    ) -> PyResult<(Vec<RoundParts<'py>>, Object<'py>)> {
        let algorithm = algorithm.to_string_lossy().parse()?;
        let trace = run(py, || self.0.trace(algorithm))?;
        let rounds = trace.rounds.iter().map(|round| {
            let regions = round.regions.iter().map(|region| write::rows(py, region, 2));
            let lines = write::rows(py, &round.lines, 3)?;
            let points = write::rows(py, &round.points, 2)?;
            Ok((lines, points, regions.collect::<PyResult<_>>()?, scalar::object(py, &round.area)?))
        });
        Ok((rounds.collect::<PyResult<_>>()?, scalar::object(py, &trace.brute_force_area)?))
    }

    fn chvatal_closure(&self, py: Python<'_>) -> PyResult<Self> {
        Self::derived(py, || self.0.chvatal_closure())
    }

    fn volume<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        scalar::object(py, &run(py, || self.0.volume())?)
    }

    fn lattice_volume<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        scalar::object(py, &run(py, || self.0.lattice_volume())?)
    }

    fn ehrhart_series<'py>(&self, py: Python<'py>) -> Pair<'py> {
        let series = run(py, || self.0.ehrhart_series())?;
        Ok((write::vector(py, &series.numerator)?, write::vector(py, &series.exponents)?))
    }

    fn incidence<'py>(&self, py: Python<'py>) -> Array<'py> {
        let table = run(py, || self.0.polyhedron.incidence())?;
        let Generators { points, rays, .. } = self.generators(py)?;
        let rows = run(py, || self.0.polyhedron.constraints())?.inequalities.len();
        Ok(PyArray1::from_vec(py, table).reshape([rows, points.len() + rays.len()])?.into_any())
    }

    fn edges<'py>(&self, py: Python<'py>) -> Array<'py> {
        let edges = run(py, || self.0.edges())?;
        let ends = edges.as_flattened().iter().map(|&end| end as i64);
        write::words(py, ends.collect(), numpy::Ix2(edges.len(), 2))
    }

    fn face_lattice(&self, py: Python<'_>) -> PyResult<Vec<Vec<Vec<usize>>>> {
        run(py, || self.0.polyhedron.face_lattice())
    }

    fn face_volume<'py>(&self, py: Python<'py>, dimension: usize) -> PyResult<Object<'py>> {
        match run(py, || self.0.face_volume(dimension))? {
            Measure::Exact(value) => scalar::object(py, &value),
            Measure::Rounded(value) => Ok(PyFloat::new(py, value).into_any()),
        }
    }

    fn face_at(&self, py: Python<'_>, point: &Object<'_>) -> PyResult<Self> {
        let point = read::vector(point, "point")?;
        Self::derived(py, || self.0.face_at(&point))
    }

    /// The vertex that is farthest from a subset, and its distance. See `Polyhedron::farthest_vertex`.
    fn farthest_vertex<'py>(
        &self,
        py: Python<'py>,
        subset: &Self,
    ) -> PyResult<Option<(Object<'py>, Object<'py>)>> {
        let pair = |(vertex, distance)| {
            Ok((
                write::vector(py, &Rational::from_homogeneous(vertex))?,
                scalar::object(py, &distance)?,
            ))
        };
        run(py, || self.0.polyhedron.farthest_vertex(&subset.0.polyhedron))?.map(pair).transpose()
    }

    fn faces(&self, py: Python<'_>, dimension: usize) -> PyResult<Vec<Self>> {
        Self::several(py, || self.0.faces(dimension))
    }

    fn facets(&self, py: Python<'_>) -> PyResult<Vec<Self>> {
        Self::several(py, || self.0.facets())
    }

    fn triangulate(&self, py: Python<'_>) -> PyResult<Vec<Self>> {
        Self::several(py, || self.0.triangulate())
    }

    fn translate(&self, py: Python<'_>, shift: &Object<'_>) -> PyResult<Self> {
        let shift = read::vector(shift, "v")?;
        Self::derived(py, || self.0.translate(&shift))
    }

    fn scale(&self, py: Python<'_>, factor: &Object<'_>) -> PyResult<Self> {
        let factor = scalar::number(factor)?;
        Self::derived(py, || self.0.scale(factor))
    }

    fn minkowski_sum(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        Self::derived(py, || self.0.minkowski_sum(&other.0))
    }

    fn transform(&self, py: Python<'_>, matrix: &Object<'_>) -> PyResult<Self> {
        let rows = self.matrix(matrix)?;
        Self::derived(py, || self.0.transform(&rows))
    }

    fn preimage(&self, py: Python<'_>, matrix: &Object<'_>) -> PyResult<Self> {
        let rows = self.matrix(matrix)?;
        Self::derived(py, || self.0.preimage(&rows))
    }

    fn project_orthogonally(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        Self::derived(py, || self.0.project_orthogonally(&other.0))
    }

    fn project(&self, py: Python<'_>, coords: Vec<Bound<'_, PyString>>) -> PyResult<Self> {
        let coords = texts(&coords);
        Self::derived(py, || self.0.project(&coords))
    }

    fn affine_hull(&self, py: Python<'_>) -> PyResult<Self> {
        Self::derived(py, || self.0.affine_hull())
    }

    fn recession_cone(&self, py: Python<'_>) -> PyResult<Self> {
        Self::derived(py, || self.0.recession_cone())
    }

    fn lineality_space(&self, py: Python<'_>) -> PyResult<Self> {
        Self::derived(py, || self.0.lineality_space())
    }

    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        Self::derived(py, || self.0.dual())
    }

    fn interior_point<'py>(&self, py: Python<'py>) -> Array<'py> {
        write::vector(py, &run(py, || self.0.interior_point())?)
    }
}
