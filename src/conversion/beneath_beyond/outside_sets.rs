//! Inserting many vectors into a cone, in quickhull's way (Barber, Dobkin and Huhdanpaa 1996).
//!
//! Each waiting vector is in the *outside set* of one facet that it is beyond, and is looked at again
//! only when that facet goes. So beside the insertions, it takes at most one scalar product for each
//! such candidate and each new facet.

use super::facet::FacetId;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{scramble, vector};
use crate::run;

/// Which vector of an outside set is inserted first. That decides the size of the intermediate
/// hulls, and never the result.
#[derive(Clone, Copy)]
pub(crate) enum Priority {
    /// The point farthest beyond the facet. Few inner points are ever inserted.
    Farthest,
    /// A shuffled order, which takes expected O(n log n) time up to dimension 3.
    Random,
}

/// The vectors that are still outside the cone, as one linked list for each facet.
pub(super) struct OutsideSets<'a> {
    rows: &'a Matrix,
    priority: Priority,
    heads: Vec<Head>,
    next: Vec<Option<usize>>,
    /// The facets whose outside sets are not empty.
    pub(super) pending: std::collections::VecDeque<FacetId>,
}

#[derive(Clone, Default)]
struct Head {
    first: Option<usize>,
    /// The row to insert next, and its priority.
    chosen: usize,
    priority: f64,
}

impl<'a> OutsideSets<'a> {
    pub(super) fn new(rows: &'a Matrix, priority: Priority) -> Self {
        Self { rows, priority, heads: Vec::new(), next: vec![None; rows.len()], pending: [].into() }
    }

    /// The row to insert next, of those beyond a pending facet.
    pub(super) fn chosen(&self, facet: FacetId) -> usize {
        self.heads[facet.slot as usize].chosen
    }

    /// Assigns the rows of a removed facet, apart from the `inserted` one, to the facets `around`
    /// the new generator.
    pub(super) fn reassign(
        &mut self,
        normals: &Matrix,
        slot: u32,
        inserted: usize,
        around: &mut [FacetId],
    ) -> Result<()> {
        let head = self.heads.get_mut(slot as usize).map(std::mem::take);
        let mut next = head.and_then(|head| head.first);
        while let Some(row) = next {
            next = self.next[row];
            if row != inserted {
                self.assign(normals, row, around)?;
            }
        }
        Ok(())
    }

    /// Assigns `row` to one of the facets `around` that it is beyond. If there is none, the row is
    /// inside the cone, and is dropped.
    #[inline]
    pub(super) fn assign(
        &mut self,
        normals: &Matrix,
        row: usize,
        around: &mut [FacetId],
    ) -> Result<()> {
        let candidate = &self.rows[row];
        let values =
            around.iter().map(|facet| vector::dot(&normals[facet.slot as usize], candidate));
        let beyond = values.enumerate().find(|(_, value)| value.is_negative());
        let tried = beyond.as_ref().map_or(around.len(), |(index, _)| index + 1);
        run::spend(run::cost::row(tried * candidate.len()))?;
        let Some((index, value)) = beyond else {
            return Ok(());
        };
        let facet = around[index];
        // The next row is likely to be near this one, so this facet is tried first for it.
        around.swap(0, index);
        let priority = match self.priority {
            Priority::Farthest => {
                -value.approximate(0) / candidate[candidate.len() - 1].approximate(0)
            }
            Priority::Random => scramble(row as u64) as f64,
        };
        if self.heads.len() < normals.len() {
            self.heads.resize(normals.len(), Head::default());
        }
        let head = &mut self.heads[facet.slot as usize];
        if head.first.is_none() {
            self.pending.push_back(facet);
        }
        // Ties go to the last row: if the points are sorted, that one is a vertex.
        if head.first.is_none() || (priority, row) > (head.priority, head.chosen) {
            (head.priority, head.chosen) = (priority, row);
        }
        self.next[row] = head.first.replace(row);
        Ok(())
    }
}
