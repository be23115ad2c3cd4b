//! The public types for a compiler's sets and maps. This file has how a set is built, and its
//! algebra.

mod compose;
mod map;
mod optimum;
mod questions;
mod read;
#[cfg(feature = "serde")]
mod serial;
mod text;

pub use map::IntegerMap;

use std::borrow::Cow;
use std::sync::Arc;

use crate::error::{Error, Result, excerpt};
use crate::linalg::SparseRow;
use crate::model::{Model, Projection};
use crate::number::{Int, Rational};
use crate::relations;
use crate::set::PolyhedralSet;
use crate::union::{self, Conjunction, Order};

/// A finite union of the images of polyhedra's integer points, with parameters. It is what isl
/// calls a set.
///
/// It is immutable and cheap to clone. In a point, the parameters come after the coordinates.
///
/// ```
/// use inthull::IntegerSet;
///
/// let cells: IntegerSet = "[n] -> { A[x] : exists i, j : 0 <= i, j < n and x = 3i + 5j }".parse()?;
/// assert_eq!(cells.parametric_count(&[] as &[&str])?.evaluate(&[7])?, 41.into());
/// assert_eq!(cells.parametric_sum("x^2")?.evaluate(&[2])?, 98.into());
/// assert!(cells.contains(&[8, 2])? && !cells.contains(&[7, 9])?);
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct IntegerSet {
    /// The name of its tuple, such as `A` in `A[x]`.
    name: Option<String>,
    /// The names of the coordinates, and then of the parameters. They are the pieces' visible
    /// variables.
    names: Arc<[String]>,
    dimension: usize,
    /// The input of the map that it was read from, such as `S[i, j]`. Its places are among the
    /// parameters.
    input: Option<String>,
    pieces: Arc<[Conjunction]>,
}

impl IntegerSet {
    /// The integer points of a polyhedron. Any parameters that its text declared stay parameters.
    pub fn from_set(set: &PolyhedralSet) -> Result<Self> {
        Self::from_model(&Model::new(set.clone()))
    }

    /// The feasible points, of a model with no continuous coordinate.
    pub fn from_model(model: &Model) -> Result<Self> {
        if let Some(name) = model.continuous().first() {
            let name = excerpt(name);
            return Err(Error::input(format!(
                "{name} is continuous, and an IntegerSet has only integer points"
            )));
        }
        let parameters = model.relaxation().parameter_count();
        let whole = Self::of_images(&model.onto_all())?;
        Ok(Self { dimension: whole.dimension - parameters, ..whole })
    }

    fn of_images(images: &Projection) -> Result<Self> {
        let names: Arc<[String]> = images.coords().into();
        let pieces = images.piece()?.normalised()?.into_iter().collect();
        Ok(Self { name: None, dimension: names.len(), names, input: None, pieces })
    }

    /// The name of the tuple, such as `A` in `A[x]`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the coordinates. A place that has none is `x1`, `x2` and so on.
    pub fn coords(&self) -> &[String] {
        &self.names[..self.dimension]
    }

    /// The names of the parameters. A map's inputs come after its own.
    pub fn parameters(&self) -> &[String] {
        &self.names[self.dimension..]
    }

    /// The input of the map that the set was read from, such as `S[i, j]`.
    ///
    /// Two sets match their parameters by name, whereas isl matches two maps' inputs by position.
    /// So the two agree only if these are equal.
    pub fn map_input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    /// The same set with other names for its tuple, its variables and its map's input.
    pub(crate) fn renamed(
        &self,
        name: Option<String>,
        names: Vec<String>,
        input: Option<String>,
    ) -> Result<Self> {
        if names.len() != self.names.len() {
            return Err(Error::input(format!(
                "expected {} names, but found {}",
                self.names.len(),
                names.len()
            )));
        }
        relations::check_any_names(&names)?;
        Ok(Self { name, names: names.into(), input, ..self.clone() })
    }

    /// The same points, with the first `dimension` variables as coordinates and the others as
    /// parameters.
    pub(crate) fn with_dimension(&self, dimension: usize) -> Self {
        Self { dimension: dimension.min(self.names.len()), input: None, ..self.clone() }
    }

    fn with_pieces(&self, pieces: Vec<Conjunction>) -> Self {
        Self { pieces: pieces.into(), ..self.clone() }
    }

    /// Whether two sets have the same number of coordinates, and their tuples do not have different
    /// names.
    fn is_comparable(&self, other: &Self) -> bool {
        let names = self.name.as_ref().zip(other.name.as_ref());
        self.dimension == other.dimension && names.is_none_or(|(own, theirs)| own == theirs)
    }

    fn check_comparable(&self, other: &Self) -> Result<()> {
        if self.is_comparable(other) {
            return Ok(());
        }
        let [own, theirs] = [self, other].map(|set| excerpt(&set.tuple(set.coords())));
        Err(Error::input(format!("the sets are in different spaces, {own} and {theirs}")))
    }

    /// This set with the parameters of both sets, and the pieces of `other` in the same variables.
    fn aligned<'a>(&self, other: &'a Self) -> Result<(Self, Cow<'a, [Conjunction]>)> {
        self.check_comparable(other)?;
        let name = self.name.clone().or_else(|| other.name.clone());
        let input = self.input.clone().or_else(|| other.input.clone());
        if self.parameters() == other.parameters() {
            return Ok((Self { name, input, ..self.clone() }, other.pieces[..].into()));
        }
        let dimension = self.dimension;
        let (parameters, places) = relations::joined_names(self.parameters(), other.parameters());
        let names = compose::distinct_names(self.coords(), &parameters);
        let visible = names.len();
        let own = self.pieces.iter().map(|piece| piece.rearranged(visible, Some)).collect();
        let place = |column: usize| {
            Some(column.checked_sub(dimension).map_or(column, |own| dimension + places[own]))
        };
        let theirs = other.pieces.iter().map(|piece| piece.rearranged(visible, place)).collect();
        Ok((Self { name, names: names.into(), dimension, input, pieces: own }, theirs))
    }

    /// The points of either. Here and wherever two sets meet, coordinates are matched by position
    /// and parameters by name. Tuples with different names or lengths are refused.
    pub fn union(&self, other: &Self) -> Result<Self> {
        let (own, theirs) = self.aligned(other)?;
        let mut pieces = own.pieces.to_vec();
        pieces.extend(theirs.iter().filter(|piece| !own.pieces.contains(piece)).cloned());
        crate::limits::check_pieces(pieces.len())?;
        Ok(own.with_pieces(pieces))
    }

    /// The points of both. Either may be a set of parameters alone, such as `[n] -> { : n >= 10 }`.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        match (self.is_parameter_set(), other.is_parameter_set()) {
            (_, true) => self.restricted(0, other),
            (true, false) => other.restricted(0, self),
            (false, false) => {
                self.check_comparable(other)?;
                let name = self.name.clone().or_else(|| other.name.clone());
                Ok(self.restricted(0, other)?.named(&name))
            }
        }
    }

    /// The points that `other` lacks.
    pub fn difference(&self, other: &Self) -> Result<Self> {
        let (own, theirs) = self.aligned(other)?;
        Ok(own.with_pieces(union::difference(&own.pieces, &theirs)?))
    }

    /// Whether `other` has each of this set's points, for all values of the parameters.
    pub fn is_subset(&self, other: &Self) -> Result<bool> {
        let (own, theirs) = self.aligned(other)?;
        union::is_subset(&own.pieces, &theirs)
    }

    /// Whether the two have the same points, for all values of the parameters. Sets in different
    /// spaces are not equal.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.is_comparable(other) && self.is_subset(other)? && other.is_subset(self)?)
    }

    /// Whether it has no point, for any values of the parameters.
    pub fn is_empty(&self) -> Result<bool> {
        union::is_subset(&self.pieces, &[])
    }

    /// Whether it has a point, which is given by its coordinates and then the parameters.
    pub fn contains<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<bool> {
        let mut point = crate::set::homogeneous(point, self.names.len()).map_err(|error| {
            error.at(format_args!("the point ({})", excerpt(&self.names.join(", "))))
        })?;
        if point.pop() != Some(Int::ONE) {
            return Ok(false);
        }
        self.pieces
            .iter()
            .try_fold(false, |is_found, piece| Ok(is_found || piece.contains(&point)?))
    }

    /// The set in the named coordinates and parameters, each kind in that order. The others are
    /// hidden.
    pub fn onto(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        let mut columns = self.columns_of(names).map_err(|error| error.at("onto"))?;
        columns.sort_by_key(|&column| column >= self.dimension);
        let dimension = columns.partition_point(|&column| column < self.dimension);
        let pieces =
            self.pieces.iter().filter_map(|piece| piece.onto(&columns).simplified().transpose());
        Ok(Self {
            name: self.name.clone().filter(|_| dimension == self.dimension),
            names: columns.iter().map(|&column| self.names[column].clone()).collect(),
            dimension,
            input: self
                .input
                .clone()
                .filter(|_| columns.len() - dimension == self.parameters().len()),
            pieces: pieces.collect::<Result<_>>()?,
        })
    }

    /// The set at these values of some parameters, which it then no longer has.
    pub fn at<T: Clone + Into<Int>>(&self, values: &[(impl AsRef<str>, T)]) -> Result<Self> {
        let names = Vec::from_iter(values.iter().map(|(name, _)| name.as_ref()));
        relations::check_any_names(&names)?;
        if let Some(name) = names.iter().find(|&name| self.parameters().iter().all(|x| x != name)) {
            let (name, known) = (excerpt(name), excerpt(&self.parameters().join(", ")));
            return Err(Error::input(format!("{name} is not among the parameters ({known})")));
        }
        let mut kept = Vec::new();
        let mut image = |name: &String| match names.iter().position(|fixed| fixed == name) {
            Some(place) => SparseRow::constant(values[place].1.clone().into()),
            None => {
                kept.push(name.clone());
                SparseRow::unit(kept.len() - 1)
            }
        };
        let images = Vec::from_iter(self.names.iter().map(&mut image));
        let pieces = union::meeting(&[Conjunction::universe(kept.len())], &self.pieces, &images)?;
        Ok(Self { names: kept.into(), ..self.with_pieces(pieces) })
    }

    /// The lexicographically least point, for each value of the parameters. Fails with
    /// [`Unbounded`](crate::ErrorKind::Unbounded) if at some value there are points, but no least
    /// one.
    pub fn lexmin(&self) -> Result<Self> {
        self.first_points(0, false)
    }

    /// The lexicographically greatest point. See [`Self::lexmin`].
    pub fn lexmax(&self) -> Result<Self> {
        self.first_points(0, true)
    }

    /// The points that come first among those that agree in the first `inputs` coordinates.
    fn first_points(&self, inputs: usize, is_reversed: bool) -> Result<Self> {
        let order = Order { outputs: inputs..self.dimension, is_reversed };
        Ok(self.with_pieces(union::first_points(&self.pieces, &order)?))
    }

    /// Disjoint sets whose union is this one. None is empty, and each is one conjunction of
    /// constraints on the variables and on floors of them.
    pub fn decompose(&self) -> Result<Vec<Self>> {
        let pieces = union::decomposition(&self.pieces)?;
        Ok(pieces.into_iter().map(|piece| self.with_pieces(vec![piece])).collect())
    }

    /// The columns of some different names, of which there may be none.
    fn columns_of(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        relations::check_any_names(names)?;
        relations::columns_of(names, &self.names)
    }
}
