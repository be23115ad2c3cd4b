//! The public type for a compiler's relations. A map is the set of its pairs, with a shape for each
//! of its two tuples.

use super::IntegerSet;
use super::compose::units;
use crate::error::{Error, Result, excerpt};
use crate::formula::Formula;
use crate::linalg::SparseRow;
use crate::number::Int;
use crate::relations::Shape;

/// A relation between two tuples of integers, with parameters. It is what isl calls a map, and its
/// methods have isl's names and meanings.
///
/// Places are matched by position and parameters by name, and a tuple's name is part of its space.
/// It is immutable and cheap to clone.
///
/// ```
/// use inthull::IntegerMap;
///
/// let access: IntegerMap = "[n] -> { S[i, j] -> A[i + j] : 0 <= i, j < n }".parse()?;
/// let last_write = access.reverse()?.lexmax()?;
/// assert!(last_write.at(&[("n", 10)])?.wrap().contains(&[12, 9, 3])?);
/// assert_eq!(access.reverse()?.parametric_count()?.evaluate(&[10, 12])?, 7.into());
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct IntegerMap {
    pub(super) input: Shape,
    pub(super) output: Shape,
    /// Its coordinates are the inputs and then the outputs, and its tuple has no name.
    pub(super) pairs: IntegerSet,
}

fn mismatch(what: [&str; 2], spaces: [String; 2]) -> Error {
    let ([first, second], [own, theirs]) = (what, spaces.map(|space| excerpt(&space)));
    Error::input(format!("the spaces do not match: {first} is {own}, but {second} is {theirs}"))
}

impl IntegerMap {
    /// The names of the input's places. A place that has none is `x1`, `x2` and so on.
    pub fn inputs(&self) -> &[String] {
        &self.pairs.coords()[..self.input.length]
    }

    /// The names of the output's places.
    pub fn outputs(&self) -> &[String] {
        &self.pairs.coords()[self.input.length..]
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        self.pairs.parameters()
    }

    /// The names of the input's tuple and of the output's, such as `S` and `A` in `S[i] -> A[j]`.
    pub fn tuple_names(&self) -> (Option<&str>, Option<&str>) {
        (self.input.name.as_deref(), self.output.name.as_deref())
    }

    /// The same map with other names for its two tuples, and for its inputs, outputs and
    /// parameters.
    pub(crate) fn renamed(&self, tuples: [Option<String>; 2], names: Vec<String>) -> Result<Self> {
        let mut map = self.with_pairs(self.pairs.renamed(None, names, None)?);
        [map.input.name, map.output.name] = tuples;
        Ok(map)
    }

    fn with_pairs(&self, pairs: IntegerSet) -> Self {
        Self { input: self.input.clone(), output: self.output.clone(), pairs }
    }

    fn input_tuple(&self) -> String {
        self.input.with_places(self.inputs())
    }

    fn output_tuple(&self) -> String {
        self.output.with_places(self.outputs())
    }

    /// The two tuples, such as `S[i] -> A[j]`.
    pub(super) fn space(&self) -> String {
        format!("{} -> {}", self.input_tuple(), self.output_tuple())
    }

    fn has_space_of(&self, other: &Self) -> bool {
        self.input == other.input && self.output == other.output
    }

    /// The pairs of a map in the same space.
    fn pairs_of<'a>(&self, other: &'a Self) -> Result<&'a IntegerSet> {
        match self.has_space_of(other) {
            true => Ok(&other.pairs),
            false => Err(mismatch(["one map", "the other"], [self.space(), other.space()])),
        }
    }

    /// Checks that a set is in the space of the input, or else of the output. A set's tuple is
    /// flat, so it matches a nested tuple of the same name and length.
    fn check_set(&self, set: &IntegerSet, is_input: bool) -> Result<()> {
        let shape = if is_input { &self.input } else { &self.output };
        if shape.name == set.name && shape.length == set.dimension {
            return Ok(());
        }
        let (side, tuple) = match is_input {
            true => ("the map's input", self.input_tuple()),
            false => ("the map's output", self.output_tuple()),
        };
        Err(mismatch(["the set", side], [set.tuple(set.coords()), tuple]))
    }

    /// The pairs of either map. Here and below, a map in another space is refused.
    pub fn union(&self, other: &Self) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.union(self.pairs_of(other)?)?))
    }

    /// The pairs of both.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.intersection(self.pairs_of(other)?)?))
    }

    /// The pairs that `other` lacks.
    pub fn difference(&self, other: &Self) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.difference(self.pairs_of(other)?)?))
    }

    /// Whether `other` has each of this map's pairs, for all values of the parameters.
    pub fn is_subset(&self, other: &Self) -> Result<bool> {
        self.pairs.is_subset(self.pairs_of(other)?)
    }

    /// Whether the two have the same pairs, for all values of the parameters. Maps in different
    /// spaces are not equal.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.has_space_of(other) && self.pairs.equals(&other.pairs)?)
    }

    /// Whether it has no pair, for any values of the parameters.
    pub fn is_empty(&self) -> Result<bool> {
        self.pairs.is_empty()
    }

    /// The set of the pairs. Its coordinates are the inputs, and then the outputs.
    pub fn wrap(&self) -> IntegerSet {
        self.pairs.clone()
    }

    /// The condition that the variables from `input` on, and those from `output` on, are a pair.
    fn between(&self, input: usize, output: usize) -> (&IntegerSet, Vec<SparseRow>) {
        let inputs = input..input + self.input.length;
        (&self.pairs, units(inputs.chain(output..output + self.output.length)))
    }

    /// The inputs that have an output.
    pub fn domain(&self) -> Result<IntegerSet> {
        let pair = self.between(0, self.input.length);
        let inputs = IntegerSet::satisfying(self.inputs(), self.output.length, &[pair])?;
        Ok(inputs.named(&self.input.name))
    }

    /// The outputs that have an input.
    pub fn range(&self) -> Result<IntegerSet> {
        let pair = self.between(self.output.length, 0);
        let outputs = IntegerSet::satisfying(self.outputs(), self.input.length, &[pair])?;
        Ok(outputs.named(&self.output.name))
    }

    /// The differences `output - input`, of a map whose two tuples are in the same space.
    pub fn deltas(&self) -> Result<IntegerSet> {
        if self.input != self.output {
            let tuples = [self.input_tuple(), self.output_tuple()];
            return Err(mismatch(["the map's input", "its output"], tuples));
        }
        let length = self.input.length;
        let input_plus_delta =
            |k| SparseRow::of_terms(vec![(k, Int::ONE), (length + k, Int::ONE)], Int::ZERO);
        let mut pair = units(length..2 * length);
        pair.extend((0..length).map(input_plus_delta));
        let deltas = IntegerSet::satisfying(self.inputs(), length, &[(&self.pairs, pair)])?;
        Ok(deltas.named(&self.input.name))
    }

    /// The map from each output to its inputs.
    pub fn reverse(&self) -> Result<Self> {
        let coords = [self.outputs(), self.inputs()].concat();
        let pairs = IntegerSet::satisfying(&coords, 0, &[self.between(self.output.length, 0)])?;
        Ok(Self { input: self.output.clone(), output: self.input.clone(), pairs })
    }

    /// The composition that applies this map, and then `other`.
    pub fn apply_range(&self, other: &Self) -> Result<Self> {
        if self.output != other.input {
            let what = ["the first map's output", "the second map's input"];
            return Err(mismatch(what, [self.output_tuple(), other.input_tuple()]));
        }
        let coords = [self.inputs(), other.outputs()].concat();
        let steps = [self.between(0, coords.len()), other.between(coords.len(), self.input.length)];
        let pairs = IntegerSet::satisfying(&coords, self.output.length, &steps)?;
        Ok(Self { input: self.input.clone(), output: other.output.clone(), pairs })
    }

    /// The map with `other` applied to its inputs.
    pub fn apply_domain(&self, other: &Self) -> Result<Self> {
        if self.input != other.input {
            let what = ["the first map's input", "the second map's input"];
            return Err(mismatch(what, [self.input_tuple(), other.input_tuple()]));
        }
        let coords = [other.outputs(), self.outputs()].concat();
        let steps =
            [self.between(coords.len(), other.output.length), other.between(coords.len(), 0)];
        let pairs = IntegerSet::satisfying(&coords, self.input.length, &steps)?;
        Ok(Self { input: other.output.clone(), output: self.output.clone(), pairs })
    }

    /// The pairs whose input is in a set. It may be a set of parameters alone.
    pub fn intersect_domain(&self, set: &IntegerSet) -> Result<Self> {
        self.restricted(set, true)
    }

    /// The pairs whose output is in a set. It may be a set of parameters alone.
    pub fn intersect_range(&self, set: &IntegerSet) -> Result<Self> {
        self.restricted(set, false)
    }

    fn restricted(&self, set: &IntegerSet, is_input: bool) -> Result<Self> {
        if !set.is_parameter_set() {
            self.check_set(set, is_input)?;
        }
        let first = if is_input { 0 } else { self.input.length };
        Ok(self.with_pairs(IntegerSet { input: None, ..self.pairs.restricted(first, set)? }))
    }

    /// The lexicographically least output, for each input and each value of the parameters. Fails
    /// with [`Unbounded`](crate::ErrorKind::Unbounded) if some input has outputs, but no least one.
    pub fn lexmin(&self) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.first_points(self.input.length, false)?))
    }

    /// The lexicographically greatest output. See [`Self::lexmin`].
    pub fn lexmax(&self) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.first_points(self.input.length, true)?))
    }

    /// The map at these values of some parameters, which it then no longer has.
    pub fn at<T: Clone + Into<Int>>(&self, values: &[(impl AsRef<str>, T)]) -> Result<Self> {
        Ok(self.with_pairs(self.pairs.at(values)?))
    }

    /// The number of outputs, as a function of the parameters and then of the inputs.
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) if that is infinite anywhere.
    pub fn parametric_count(&self) -> Result<Formula> {
        let parameters = self.pairs.dimension..self.pairs.names.len();
        self.pairs.count_in(&Vec::from_iter(parameters.chain(0..self.input.length)))
    }
}

impl IntegerSet {
    /// The image of the set under a map.
    pub fn apply(&self, map: &IntegerMap) -> Result<Self> {
        map.check_set(self, true)?;
        let hidden = map.output.length;
        let conditions = [(self, units(hidden..hidden + self.dimension)), map.between(hidden, 0)];
        Ok(Self::satisfying(map.outputs(), self.dimension, &conditions)?.named(&map.output.name))
    }
}
