//! The step that most operations on sets and maps share: the points of a new space at which some
//! affine forms give a point of each of one or two sets.

use super::IntegerSet;
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::relations;
use crate::union::{self, Conjunction};

/// A set, and the value of each of its coordinates. The values are forms in the coordinates of the
/// new space, and then in some hidden variables.
pub(super) type Condition<'a> = (&'a IntegerSet, Vec<SparseRow>);

/// The forms that give some columns.
pub(super) fn units(columns: impl IntoIterator<Item = usize>) -> Vec<SparseRow> {
    columns.into_iter().map(SparseRow::unit).collect()
}

/// The names of some coordinates and then of the parameters. A coordinate whose name is taken gets
/// a prime.
pub(super) fn distinct_names(coords: &[String], parameters: &[String]) -> Vec<String> {
    let mut names = [coords, parameters].concat();
    for place in 0..coords.len() {
        while parameters.contains(&names[place]) || names[..place].contains(&names[place]) {
            names[place].push('\'');
        }
    }
    names
}

impl IntegerSet {
    /// The set in `coords` of the points that meet all the `conditions`, for some values of this
    /// many `hidden` variables. It has the parameters of all their sets, and its tuple has no name.
    pub(super) fn satisfying(
        coords: &[String],
        hidden: usize,
        conditions: &[Condition<'_>],
    ) -> Result<Self> {
        let mut parameters = Vec::new();
        let mut places = Vec::new();
        for (set, _) in conditions {
            let (joined, own) = relations::joined_names(&parameters, set.parameters());
            parameters = joined;
            places.push(own);
        }

        // In a piece, the parameters stand between the coordinates and the hidden variables.
        let dimension = coords.len();
        let visible = dimension + parameters.len();
        let column = |j: usize| if j < dimension { j } else { j + parameters.len() };
        let start = Conjunction { locals: vec![None; hidden], ..Conjunction::universe(visible) };
        let mut pieces = vec![start];
        for (index, ((set, values), places)) in conditions.iter().zip(places).enumerate() {
            let mut images = Vec::from_iter(values.iter().map(|form| form.renumbered(column)));
            images.extend(units(places.iter().map(|place| dimension + place)));
            pieces = if index == 0 {
                // The one piece so far has no constraint, so no test for emptiness would pay.
                let meeting = |own| pieces[0].clone().meeting(own, images.clone());
                set.pieces.iter().map(meeting).collect()
            } else {
                union::meeting(&pieces, &set.pieces, &images)?
            };
        }
        let pieces = pieces.into_iter().filter_map(|piece| piece.simplified().transpose());
        Ok(Self {
            name: None,
            names: distinct_names(coords, &parameters).into(),
            dimension,
            input: None,
            pieces: pieces.collect::<Result<_>>()?,
        })
    }

    /// The same set, in a tuple of this name.
    pub(super) fn named(self, name: &Option<String>) -> Self {
        Self { name: name.clone(), ..self }
    }

    /// Whether it has no tuple, and so is only a condition on its parameters.
    pub(super) fn is_parameter_set(&self) -> bool {
        self.dimension == 0 && self.name.is_none()
    }

    /// The points whose coordinates from `first` on are a point of `other`.
    pub(super) fn restricted(&self, first: usize, other: &Self) -> Result<Self> {
        let own = (self, units(0..self.dimension));
        let theirs = (other, units(first..first + other.dimension));
        let found = Self::satisfying(self.coords(), 0, &[own, theirs])?;
        let input = self.input.clone().or_else(|| other.input.clone());
        Ok(Self { input, ..found.named(&self.name) })
    }
}
