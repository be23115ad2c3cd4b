//! The public set type: how it is built and read.

#[cfg(feature = "ndarray")]
mod arrays;
mod bytes;
mod classes;
mod compare;
mod faces;
mod generating;
mod hull;
mod images;
mod kept_hull;
mod lattice;
mod optimum;
mod palp;
mod points;
mod raw;
#[cfg(feature = "serde")]
mod serial;
mod text;
mod typed;

use std::sync::Arc;

pub use classes::{ClassSearch, FacetClass};
pub use compare::SetKey;
pub use generating::{GeneratingFunction, GeneratingTerm};
pub(crate) use hull::hulls_alongside;
pub use hull::integer_hulls;
pub(crate) use kept_hull::KeptHull;
pub use optimum::Solution;
pub(crate) use optimum::optimum;
pub use points::{IntegerPoints, Objective, Optimum};
pub(crate) use raw::PointBlock;
#[cfg(feature = "serde")]
pub(crate) use serial::{MODEL_VERSION, Record, check_format};

use crate::error::{Error, Result};
use crate::limits;
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::problem::Problem;
use crate::relations::{self, Given, Parsed, Provenance};
use crate::run;

/// A rational polyhedron: the solutions of finitely many linear inequalities and equations.
///
/// A set is immutable and cheap to clone. Building one converts nothing. The other description is
/// computed on first use, which can be long work: that is why the readers return a [`Result`].
/// Every description that is read is minimal, and is the same for equal sets.
///
/// ```
/// use inthull::PolyhedralSet;
///
/// let by_points = PolyhedralSet::from_vertices(2, &[[0, 0], [2, 0], [0, 2], [1, 1]])?;
/// let by_text: PolyhedralSet = "x >= 0, y >= 0, x + y <= 2".parse()?;
/// assert!(by_points.equals(&by_text)?);
/// assert_eq!(by_text.relations()?, ["x >= 0", "y >= 0", "x + y <= 2"]);
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct PolyhedralSet {
    pub(crate) polyhedron: Arc<Polyhedron>,
    /// The names of the coordinates, if the user gave any.
    pub(crate) names: Option<Arc<[String]>>,
    /// What was assumed when its input was read, if anything.
    pub(crate) provenance: Option<Arc<Provenance>>,
    pub(crate) kept_hull: KeptHull,
}

/// One row of `length` numbers, made homogeneous.
pub(crate) fn homogeneous<T: Clone + Into<Rational>>(row: &[T], length: usize) -> Result<Vec<Int>> {
    if row.len() != length {
        return Err(Error::input(format!("expected {length} numbers, but found {}", row.len())));
    }
    let numbers = row.iter().map(|x| x.clone().into().within_limit());
    Rational::homogeneous(&numbers.collect::<Result<Vec<_>>>()?)
}

/// The row `a..., b` for `a . x <= b`, from the form `b - a . x`.
pub(crate) fn flipped(form: &[Int]) -> Vec<Int> {
    let (normal, bound) = form.split_at(form.len() - 1);
    normal.iter().map(|x| -x).chain(bound.iter().cloned()).collect()
}

fn matrix<T: Clone + Into<Rational>>(
    name: &str,
    rows: &[impl AsRef<[T]>],
    length: usize,
) -> Result<Matrix> {
    let mut matrix = Matrix::with_capacity(length + 1, rows.len());
    for (index, row) in rows.iter().enumerate() {
        run::checkpoint()?;
        matrix.push(
            homogeneous(row.as_ref(), length).map_err(|e| e.at(format_args!("{name}[{index}]")))?,
        );
    }
    Ok(matrix)
}

impl PolyhedralSet {
    pub(crate) fn new(polyhedron: impl Into<Polyhedron>) -> Self {
        Self::named(polyhedron.into(), None)
    }

    pub(crate) fn named(polyhedron: Polyhedron, names: Option<Arc<[String]>>) -> Self {
        Self {
            polyhedron: Arc::new(polyhedron),
            names,
            provenance: None,
            kept_hull: KeptHull::default(),
        }
    }

    /// The set of some constraints, with a record of what was assumed when they were read.
    fn of_given(constraints: impl Into<Polyhedron>, provenance: Provenance) -> Self {
        let provenance = (!provenance.is_empty()).then(|| Arc::new(provenance));
        Self { provenance, ..Self::new(constraints) }
    }

    pub(crate) fn from_given(given: Given) -> Self {
        Self::of_given(given.constraints, given.provenance)
    }

    /// Another polyhedron in the same coordinates.
    pub(crate) fn derive(&self, polyhedron: Polyhedron) -> Self {
        Self::named(polyhedron, self.names.clone())
    }

    /// The same set, marked as [rounded](Self::is_rounded) if `is_rounded` is true.
    fn rounded_if(self, is_rounded: bool) -> Self {
        let provenance = || Arc::new(Provenance { is_rounded: true, ..Provenance::default() });
        Self { provenance: is_rounded.then(provenance), ..self }
    }

    /// Whether the set was given by a strict relation, or is an intersection or a shift of one that
    /// was.
    ///
    /// Such a relation is rounded to the tightest closed one with the same integer points. So the
    /// set's multiples, its volume and its Ehrhart function are not those of the open set.
    pub fn is_rounded(&self) -> bool {
        self.provenance.as_ref().is_some_and(|known| known.is_rounded)
    }

    /// The problem of its integer points.
    pub(crate) fn problem(&self) -> Problem {
        Problem::pure(self.polyhedron.clone())
    }

    /// A point in the set's coordinates, made homogeneous.
    pub(crate) fn point<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<Vec<Int>> {
        homogeneous(point, self.ambient_dimension()).map_err(|error| error.at("the point"))
    }

    /// The convex hull of points with `dimension` coordinates. They need not all be vertices.
    pub fn from_vertices<T: Clone + Into<Rational>>(
        dimension: usize,
        vertices: &[impl AsRef<[T]>],
    ) -> Result<Self> {
        Self::from_generators(dimension, vertices, &[], &[])
    }

    /// The convex hull of `vertices`, extended along `rays` one way and along `lines` both ways.
    pub fn from_generators<T: Clone + Into<Rational>, R: AsRef<[T]>>(
        dimension: usize,
        vertices: &[R],
        rays: &[R],
        lines: &[R],
    ) -> Result<Self> {
        limits::check_dense_dimension(dimension)?;
        let read = |name, rows| matrix(name, rows, dimension);
        Self::generated(read("vertices", vertices)?, read("rays", rays)?, read("lines", lines)?)
    }

    /// As [`Self::from_generators`], from homogeneous points.
    pub(crate) fn generated(points: Matrix, mut rays: Matrix, mut lines: Matrix) -> Result<Self> {
        let last = points.width() - 1;
        for directions in [&mut rays, &mut lines] {
            directions.retain(|row| {
                row[last] = Int::ZERO;
                !vector::is_zero(row)
            })?;
        }
        let generators = Generators { points, rays, lines };
        if generators.points.is_empty() && !generators.is_bounded() {
            return Err(Error::input(
                "rays and lines need a vertex to start from; for a cone, give the origin",
            ));
        }
        Ok(Self::new(generators))
    }

    /// The points with `a . x <= b` for each row `a..., b` of `dimension + 1` numbers.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let quadrant = PolyhedralSet::from_inequalities(2, &[[-2, 0, -1], [0, -1, 0]])?;
    /// assert_eq!(quadrant.integer_hull()?.relations()?, ["x1 >= 1", "x2 >= 0"]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn from_inequalities<T: Clone + Into<Rational>>(
        dimension: usize,
        inequalities: &[impl AsRef<[T]>],
    ) -> Result<Self> {
        Self::from_constraints(dimension, inequalities, &[])
    }

    /// As [`Self::from_inequalities`], and with `a . x = b` for each row of `equations`.
    pub fn from_constraints<T: Clone + Into<Rational>, R: AsRef<[T]>>(
        dimension: usize,
        inequalities: &[R],
        equations: &[R],
    ) -> Result<Self> {
        limits::check_dense_dimension(dimension)?;
        let read = |name, rows| {
            let mut forms =
                matrix(name, rows, dimension + 1)?.columns(&Vec::from_iter(0..=dimension));
            forms.rows_mut().for_each(|row| vector::negate(&mut row[..dimension]));
            Ok::<_, Error>(forms)
        };
        let inequalities = read("inequalities", inequalities)?;
        let equations = read("equations", equations)?;
        Ok(Self::new(Constraints { inequalities, equations }))
    }

    /// The solutions of relations such as `0 <= i < 100` or `2x + y/3 = 1`.
    ///
    /// Each text may hold several, separated by commas, semicolons, new lines or `and`. A strict
    /// one becomes the tightest closed one with the same integer points. Without `coords`, the
    /// coordinates are the variables in natural order, `x2` before `x10`.
    ///
    /// A text may also be in isl's form, `[n] -> { [i, j] : 0 <= i, j < n }`, whose parameters
    /// become the last coordinates and where `a < b` is `a + 1 <= b`. Or it may be in Maple's:
    /// relations or vertices in brackets, and then perhaps `[x, y]`.
    pub fn from_relations(relations: &[&str], coords: Option<&[&str]>) -> Result<Self> {
        coords.map(relations::check_names).transpose()?;
        let coords: Option<Vec<_>> =
            coords.map(|names| names.iter().map(|&name| name.to_owned()).collect());
        match relations::parse(relations, coords.as_deref())? {
            Parsed::Relations(given, names) => {
                Ok(Self { names: Some(names.into()), ..Self::from_given(given) })
            }
            Parsed::Generators([vertices, rays], names) => {
                let dimension = vertices.first().map_or(0, Vec::len);
                let set = Self::from_generators(dimension, &vertices, &rays, &[])?;
                names.map_or(Ok(set.clone()), |names| set.with_coords(&names))
            }
        }
    }

    /// The same set, with these names for its coordinates.
    pub fn with_coords(&self, coords: &[impl AsRef<str>]) -> Result<Self> {
        let given = coords.len();
        let needed = self.ambient_dimension();
        if given != needed {
            return Err(Error::input(format!(
                "coords has {given} names, but the set has {needed} coordinates"
            )));
        }
        relations::check_names(coords)?;
        let names = coords.iter().map(|name| name.as_ref().to_owned()).collect();
        Ok(Self { names: Some(names), ..self.clone() })
    }

    /// The names of the coordinates: `x1`, `x2` and so on, unless others were given.
    pub fn coords(&self) -> Vec<String> {
        self.names
            .as_deref()
            .map_or_else(|| relations::default_names(self.ambient_dimension()), <[_]>::to_vec)
    }

    /// The number of coordinates.
    pub fn ambient_dimension(&self) -> usize {
        self.polyhedron.ambient()
    }

    /// The dimension of the affine hull, or `None` for the empty set.
    pub fn dimension(&self) -> Result<Option<usize>> {
        self.polyhedron.dimension()
    }

    /// Whether the set has no rational point.
    pub fn is_empty(&self) -> Result<bool> {
        self.polyhedron.is_empty()
    }

    /// Whether the set has no ray and no line.
    pub fn is_bounded(&self) -> Result<bool> {
        self.polyhedron.is_bounded()
    }

    /// The vertices. In the plane they go counter-clockwise, from the lexicographically smallest if
    /// the set is bounded. In other dimensions they are in lexicographic order.
    ///
    /// A set with lines gives one point of each minimal face, an integer one if the face has any.
    pub fn vertices(&self) -> Result<Vec<Vec<Rational>>> {
        self.polyhedron.generators()?.points.map_rows(Rational::from_homogeneous)
    }

    /// The extreme rays, as primitive integer directions.
    pub fn rays(&self) -> Result<Vec<Vec<Int>>> {
        self.polyhedron.generators()?.rays.map_rows(|ray| ray[..self.ambient_dimension()].to_vec())
    }

    /// A basis of the lines, as primitive integer directions.
    pub fn lines(&self) -> Result<Vec<Vec<Int>>> {
        self.polyhedron
            .generators()?
            .lines
            .map_rows(|line| line[..self.ambient_dimension()].to_vec())
    }

    /// A row `a..., b` of coprime integers for each facet `a . x <= b`.
    /// The empty set has the one row `0 <= -1`.
    pub fn inequalities(&self) -> Result<Vec<Vec<Int>>> {
        self.polyhedron.constraints()?.inequalities.map_rows(flipped)
    }

    /// A row `a..., b` of coprime integers for each independent equation `a . x = b`.
    pub fn equations(&self) -> Result<Vec<Vec<Int>>> {
        let last = self.ambient_dimension();
        let flip = |row: &[Int]| row[..last].iter().cloned().chain([-&row[last]]).collect();
        self.polyhedron.constraints()?.equations.map_rows(flip)
    }

    /// Rows `a..., b` of floats, such that every point of the set has `a . x <= b` exactly.
    ///
    /// There is one for each of the [inequalities](Self::inequalities), and then two for each
    /// equation. The largest coefficient of each has a magnitude from 1 to 2, and a row that floats
    /// can hold is not loosened. It fails as [`Unbounded`](crate::ErrorKind::Unbounded) if every
    /// rounding of some row would cut points off.
    ///
    /// ```
    /// let set: inthull::PolyhedralSet = "3x <= 1".parse()?;
    /// assert_eq!(set.float_inequalities()?, [[1.5, 0.5]]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn float_inequalities(&self) -> Result<Vec<Vec<f64>>> {
        self.polyhedron.float_inequalities()
    }

    /// The equations and inequalities, as text that [`Self::from_relations`] reads.
    pub fn relations(&self) -> Result<Vec<String>> {
        let coords = self.coords();
        let texts = relations::printed(self.polyhedron.constraints()?, &coords);
        texts.map(|text| run::checkpoint().map(|()| text)).collect()
    }
}
