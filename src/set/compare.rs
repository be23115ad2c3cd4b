//! Comparing and combining sets, whose coordinates are matched first.

use std::sync::Arc;

use super::PolyhedralSet;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::number::{Int, Rational};
use crate::polyhedron::Polyhedron;

/// A set's coordinate names and its canonical description, for use as a key in a map. See
/// [`PolyhedralSet::key`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SetKey {
    coords: Vec<String>,
    equations: Vec<Vec<Int>>,
    inequalities: Vec<Vec<Int>>,
}

impl PolyhedralSet {
    /// A value with `Eq`, `Ord` and `Hash`. Two sets have equal keys exactly if they have the same
    /// [coordinates](Self::coords) in the same order, and the same points.
    ///
    /// A set does not have those traits itself, because comparing sets is work that can fail.
    ///
    /// ```
    /// use std::collections::HashSet;
    /// use inthull::PolyhedralSet;
    ///
    /// let mut seen = HashSet::new();
    /// for text in ["0 <= x <= 1", "0 <= 2x <= 2, x <= 5", "0 <= x <= 2"] {
    ///     seen.insert(text.parse::<PolyhedralSet>()?.key()?);
    /// }
    /// assert_eq!(seen.len(), 2);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn key(&self) -> Result<SetKey> {
        let (equations, inequalities) = (self.equations()?, self.inequalities()?);
        Ok(SetKey { coords: self.coords(), equations, inequalities })
    }

    /// A hash that all [equal](Self::equals) sets share, whatever the order of their coordinates.
    /// It needs no conversion in a high dimension. It may change between releases, so do not store
    /// it.
    pub fn fingerprint(&self) -> Result<u64> {
        self.polyhedron.fingerprint()
    }

    /// The column of `other` for each of this set's, unless they are in the same order.
    /// They are matched by name if both sets have names, and otherwise by position.
    pub(crate) fn columns_in(&self, other: &Self) -> Result<Option<Vec<usize>>> {
        let refuse = |advice: &str| {
            let [ours, theirs] = [self, other].map(|set| excerpt(&set.coords().join(", ")));
            Error::input(format!(
                "one set has the coordinates ({ours}) and the other ({theirs}); {advice}"
            ))
        };
        if self.ambient_dimension() != other.ambient_dimension() {
            return Err(refuse("build both with the same coords"));
        }
        match (&self.names, &other.names) {
            (Some(ours), Some(theirs)) if ours != theirs => {
                let columns = crate::relations::columns_of(ours, theirs);
                columns.map(Some).map_err(|_| refuse("give both the same names in coords"))
            }
            _ => Ok(None),
        }
    }

    /// The polyhedron of `other`, in this set's order of coordinates.
    pub(super) fn align(&self, other: &Self) -> Result<Arc<Polyhedron>> {
        match self.columns_in(other)? {
            Some(columns) => other.polyhedron.project(&columns).map(Arc::new),
            None => Ok(other.polyhedron.clone()),
        }
    }

    /// This set, with the names of `other` if it has none of its own.
    pub(super) fn named_like(&self, other: &Self) -> Self {
        Self { names: self.names.clone().or_else(|| other.names.clone()), ..self.clone() }
    }

    /// Whether the two hold the same points. Sets in different coordinates are not equal.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        match self.align(other) {
            Ok(aligned) => {
                Ok(Arc::ptr_eq(&self.polyhedron, &aligned) || self.polyhedron.equals(&aligned)?)
            }
            Err(error) if error.kind() == ErrorKind::Input => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// Whether every point of this set is in `other`.
    ///
    /// Here and wherever two sets meet, coordinates that both have named are matched by name, and
    /// differing names are an error.
    pub fn is_subset(&self, other: &Self) -> Result<bool> {
        self.polyhedron.is_subset(&*self.align(other)?)
    }

    /// Whether this set is a face of `other`, and neither `other` itself nor the empty set.
    pub fn is_proper_face_of(&self, other: &Self) -> Result<bool> {
        self.polyhedron.is_proper_face_of(&*self.align(other)?)
    }

    /// Whether every point of this set is in the relative interior of `other`.
    pub fn is_in_interior_of(&self, other: &Self) -> Result<bool> {
        self.polyhedron.is_in_interior_of(&*self.align(other)?)
    }

    /// Whether `point` is in the set.
    pub fn contains<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<bool> {
        self.polyhedron.contains(&self.point(point)?)
    }

    /// The points that are in both sets.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let both = self.polyhedron.intersection(&*self.align(other)?)?;
        Ok(self.named_like(other).derive(both).rounded_if(self.is_rounded() || other.is_rounded()))
    }

    /// The closed convex hull of this set and the others.
    pub fn convex_hull(&self, others: &[Self]) -> Result<Self> {
        let frame = others.iter().fold(self.clone(), |frame, other| {
            if other.ambient_dimension() == self.ambient_dimension() {
                frame.named_like(other)
            } else {
                frame
            }
        });
        let aligned = others.iter().map(|other| frame.align(other)).collect::<Result<Vec<_>>>()?;
        Ok(frame
            .derive(self.polyhedron.join(&aligned.iter().map(Arc::as_ref).collect::<Vec<_>>())?))
    }
}
