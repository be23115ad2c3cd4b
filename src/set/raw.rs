//! A set's rows and points in the form in which they are stored, and what is known about its input.
//!
//! The public accessors copy each row into its own vector of exact numbers. Whoever moves whole
//! arrays in and out uses these instead, and needs to know nothing else about a set's inside.

use std::sync::Arc;

use super::{IntegerPoints, PolyhedralSet};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::{Constraints, Generators, Packed};
use crate::relations::Provenance;
use crate::run;

/// The most points that are written between two checkpoints. They take about 0.1 ms.
const POINTS_PER_CHECKPOINT: usize = 1 << 16;

impl PolyhedralSet {
    /// The convex hull of planar points `x, y, denominator`. The result is `None` if the numbers
    /// are too large for the planar algorithms on machine words.
    pub(crate) fn from_planar_words(points: Vec<[i64; 3]>) -> Option<Self> {
        Packed::new(points).map(Self::new)
    }

    /// The vertices of a polygon as `x, y, denominator`, if they are at hand in machine words.
    pub(crate) fn planar_words(&self) -> Option<&[[i64; 3]]> {
        let packed = self.polyhedron.packed().filter(|_| self.polyhedron.was_given_minimal())?;
        Some(&packed.points)
    }

    /// The set of some homogeneous inequalities and equations.
    pub(crate) fn from_rows(
        [inequalities, equations]: [Matrix; 2],
        provenance: Provenance,
    ) -> Self {
        Self::of_given(Constraints { inequalities, equations }, provenance)
    }

    /// The homogeneous points, rays and lines, if they need no work. Unless they must be `minimal`,
    /// they are the ones that the set was made from.
    pub(crate) fn known_generator_rows(&self, minimal: bool) -> Option<[&Matrix; 3]> {
        let given = if minimal { None } else { self.polyhedron.given_generators() };
        let Generators { points, rays, lines } =
            given.or_else(|| self.polyhedron.known_generators())?;
        Some([points, rays, lines])
    }

    /// The minimal homogeneous points, rays and lines.
    pub(crate) fn generator_rows(&self) -> Result<[&Matrix; 3]> {
        let Generators { points, rays, lines } = self.polyhedron.generators()?;
        Ok([points, rays, lines])
    }

    /// The homogeneous inequalities and equations. Unless they must be `minimal`, they are the ones
    /// that the set was made from.
    pub(crate) fn constraint_rows(&self, minimal: bool) -> Result<[&Matrix; 2]> {
        let Constraints { inequalities, equations } = if minimal {
            self.polyhedron.constraints()
        } else {
            self.polyhedron.given_constraints()
        }?;
        Ok([inequalities, equations])
    }

    /// The same set, as if it had been given by its minimal constraints.
    pub(crate) fn by_minimal_constraints(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.constraints()?.clone().into()))
    }

    /// The entries of [`Self::incidence`] one row after another, and the table's shape. Its columns
    /// are some homogeneous `points`, or else the vertices and the rays.
    pub(crate) fn incidence_table(
        &self,
        points: Option<Matrix>,
    ) -> Result<(Vec<bool>, [usize; 2])> {
        let rows = self.polyhedron.constraints()?.inequalities.len();
        let points = match points {
            Some(points) => points,
            None => self.polyhedron.generators()?.points_and_rays(),
        };
        Ok((self.polyhedron.incidence(&points)?, [rows, points.len()]))
    }

    pub(crate) fn is_named(&self) -> bool {
        self.names.is_some()
    }

    pub(crate) fn was_given_by_constraints(&self) -> bool {
        self.polyhedron.was_given_by_constraints()
    }

    /// Whether the generators that the set was made from are known to be the canonical ones.
    pub(crate) fn was_given_minimal(&self) -> bool {
        self.polyhedron.was_given_minimal()
    }

    /// The magnitude of one long number in the constraints as they were given, if they had any.
    pub(crate) fn long_number(&self) -> Option<Rational> {
        let (_, relation) = self.provenance.as_ref()?.long.first()?;
        let length =
            |x: &&Rational| (x.is_long(), x.significant_digits().is_none(), x.denominator().bits());
        relation.numbers().max_by_key(length).map(Rational::abs)
    }

    /// The coordinates that were given in a strict relation.
    pub(crate) fn strict_coords(&self) -> Vec<String> {
        let coords = self.coords();
        let columns = self.provenance.iter().flat_map(|known| &known.strict);
        columns.map(|&column| coords[column].clone()).collect()
    }

    /// The same set, as if its strict relations had been given as the closed ones that they became.
    pub(crate) fn as_closed(&self) -> Self {
        let mut set = self.clone();
        set.provenance.iter_mut().for_each(|known| Arc::make_mut(known).strict.clear());
        set
    }

    /// The number of last coordinates that were declared to be parameters.
    pub(crate) fn parameter_count(&self) -> usize {
        self.provenance.as_ref().map_or(0, |known| known.parameters)
    }

    /// Declares the last `count` coordinates to be parameters.
    pub(crate) fn with_parameters(&self, count: usize) -> Self {
        let mut set = self.clone();
        let known = Arc::make_mut(set.provenance.get_or_insert_default());
        known.parameters = count.min(self.ambient_dimension());
        set
    }
}

/// The coordinates of some points, one point after another. They are in machine words up to the
/// first point that does not fit, and in `big` from there on.
#[derive(Default)]
pub(crate) struct PointBlock {
    pub(crate) words: Vec<i64>,
    pub(crate) big: Vec<Int>,
    pub(crate) points: usize,
    /// Each coordinate must be divided by its scale. The list is empty if all the scales are 1.
    pub(crate) scales: Vec<Int>,
}

impl IntegerPoints {
    /// The number of coordinates of a point.
    pub(crate) fn width(&self) -> usize {
        self.lister.line.first.len()
    }

    /// The next points, up to `max_points` of them.
    pub(crate) fn next_block(&mut self, max_points: usize) -> Result<PointBlock> {
        let mut block = PointBlock { scales: self.scales.clone(), ..PointBlock::default() };
        let meter = run::Meter::default();
        block.words.reserve_exact(max_points * self.width());
        while block.points < max_points && self.lister.refill()? {
            let line = &mut self.lister.line;
            let available = line.count.small().and_then(|n| usize::try_from(n).ok());
            let wanted = (max_points - block.points).min(POINTS_PER_CHECKPOINT);
            let mut count = available.unwrap_or(usize::MAX).min(wanted);
            if !block.big.is_empty()
                || push_words(&mut block.words, &line.first, &line.stride, count).is_none()
            {
                meter.add(2 * vector::bytes(&line.first))?;
                block.big.extend_from_slice(&line.first);
                count = 1;
            }
            run::checkpoint()?;
            line.skip(&count.into());
            block.points += count;
        }
        Ok(block)
    }
}

/// Appends an arithmetic progression of `count` points, unless it leaves the machine words.
#[inline]
fn push_words(words: &mut Vec<i64>, first: &[Int], stride: &[Int], count: usize) -> Option<()> {
    for (x, step) in first.iter().zip(stride) {
        x.small()?.checked_add(step.small()?.checked_mul(count as i64 - 1)?)?;
    }
    let start = words.len();
    let width = first.len();
    words.resize(start + count * width, 0);
    for (axis, (x, step)) in first.iter().zip(stride).enumerate() {
        let x = x.small()?;
        let step = step.small()?;
        let column = words[start + axis..].iter_mut().step_by(width);
        column.zip(0..).for_each(|(word, k)| *word = x + k * step);
    }
    Some(())
}
