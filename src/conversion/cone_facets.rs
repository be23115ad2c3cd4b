//! The facets of a cone, as the methods for degenerate cones return them.

use crate::error::Result;
use crate::linalg::Rows32;
use crate::number::Int;
use crate::run;
use crate::symmetry::permutation::Permutation;
use crate::symmetry::{Orbits, Sets, Symmetry};

/// The facets of a full-dimensional cone. With symmetries, only one normal of each orbit is stored.
#[derive(Clone)]
pub(crate) enum ConeFacets {
    Plain(Sets, Rows32),
    Symmetric(Box<Orbits>),
}

impl ConeFacets {
    /// From each facet's normal and set of rows, for a cone with this many `rows` of this `width`.
    pub(crate) fn listing(
        facets: impl Iterator<Item = (impl AsRef<[Int]>, impl AsRef<[u64]>)>,
        rows: usize,
        width: usize,
    ) -> Result<Self> {
        let mut sets = Sets::new(rows);
        let mut normals = Rows32::new(width);
        for (normal, members) in facets {
            run::checkpoint()?;
            sets.push(&members.as_ref()[..sets.words()]);
            normals.set(normals.len(), normal.as_ref());
        }
        Ok(Self::Plain(sets, normals))
    }

    /// All the facets in the orbits of the `normals`.
    pub(crate) fn expanding(symmetry: &Symmetry<'_>, normals: &Rows32) -> Result<Self> {
        let mut orbits = Orbits::new(symmetry, &symmetry.group.generators);
        for orbit in 0..normals.len() {
            orbits.add(&normals.row(orbit))?;
        }
        Ok(Self::Symmetric(Box::new(orbits)))
    }

    /// One facet from each orbit of the group that the `generators` generate.
    pub(crate) fn representatives(
        &self,
        generators: &[Permutation],
        width: usize,
    ) -> Result<Rows32> {
        let firsts = self.sets().representatives(generators)?;
        Ok(match self {
            Self::Plain(_, normals) => normals.pick(firsts.into_iter()),
            Self::Symmetric(_) => {
                let mut normals = Rows32::new(width);
                firsts.iter().for_each(|&first| normals.set(normals.len(), &self.normal(first)));
                normals
            }
        })
    }

    pub(crate) fn sets(&self) -> &Sets {
        match self {
            Self::Plain(sets, _) => sets,
            Self::Symmetric(orbits) => &orbits.sets,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.sets().len()
    }

    /// All the rows that lie on a facet, as a set.
    pub(crate) fn members(&self, facet: usize) -> &[u64] {
        self.sets().get(facet)
    }

    /// A facet's primitive inner normal.
    pub(crate) fn normal(&self, facet: usize) -> Vec<Int> {
        match self {
            Self::Plain(_, normals) => normals.row(facet),
            Self::Symmetric(orbits) => orbits.normal(facet),
        }
    }

    #[cfg(test)]
    pub(crate) fn sorted_normals(&self, width: usize) -> Result<crate::linalg::Matrix> {
        let normals = (0..self.len()).map(|facet| self.normal(facet));
        crate::linalg::Matrix::from_rows(width, normals).sorted_by(Ord::cmp)
    }

    pub(crate) fn are_the_same(&self, other: &Self) -> bool {
        let is_theirs = |facet| {
            other
                .sets()
                .find(self.members(facet))
                .is_some_and(|theirs| other.normal(theirs) == self.normal(facet))
        };
        self.len() == other.len() && (0..self.len()).all(is_theirs)
    }
}
