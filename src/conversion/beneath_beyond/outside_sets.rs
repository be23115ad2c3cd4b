//! Inserting many vectors into a cone, in quickhull's way (Barber, Dobkin and Huhdanpaa 1996).
//!
//! Each waiting vector is in the *outside set* of one facet that it is beyond, and is looked at
//! again only when that facet goes. So beside the insertions, it takes at most one scalar product
//! for each such candidate and each new facet.

use super::facet::FacetId;
use crate::error::Result;
use crate::run;

/// The vectors that are still outside the cone, as one linked list for each facet.
pub(super) struct OutsideSets {
    width: usize,
    heads: Vec<Head>,
    next: Vec<Option<u32>>,
    /// The facets whose outside sets are not empty.
    pub(super) pending: std::collections::VecDeque<FacetId>,
}

#[derive(Clone, Default)]
struct Head {
    first: Option<u32>,
    /// The row to insert next, and its priority.
    chosen: usize,
    priority: f64,
}

/// Given a facet's slot and a row, the row's priority if it is beyond that facet.
pub(super) trait Beyond: FnMut(u32, usize) -> Option<f64> {}
impl<T: FnMut(u32, usize) -> Option<f64>> Beyond for T {}

impl OutsideSets {
    /// For this many `rows` of this `width`.
    pub(super) fn new(rows: usize, width: usize) -> Self {
        Self { width, heads: Vec::new(), next: vec![None; rows], pending: [].into() }
    }

    /// The row to insert next, of those beyond a pending facet.
    pub(super) fn chosen(&self, facet: FacetId) -> usize {
        self.heads[facet.slot as usize].chosen
    }

    /// Assigns the rows of a removed facet, apart from the `inserted` one, to the facets `around`
    /// the new generator.
    pub(super) fn reassign(
        &mut self,
        slot: u32,
        inserted: usize,
        around: &mut [FacetId],
        mut beyond: impl Beyond,
    ) -> Result<()> {
        let head = self.heads.get_mut(slot as usize).map(std::mem::take);
        let mut next = head.and_then(|head| head.first);
        while let Some(row) = next.map(|row| row as usize) {
            next = self.next[row];
            if row != inserted {
                self.assign(row, around, &mut beyond)?;
            }
        }
        Ok(())
    }

    /// Assigns `row` to one of the facets `around` that it is beyond. If there is none, the row is
    /// inside the cone, and is dropped.
    #[inline]
    pub(super) fn assign(
        &mut self,
        row: usize,
        around: &mut [FacetId],
        mut beyond: impl Beyond,
    ) -> Result<()> {
        let found =
            (0..around.len()).find_map(|index| Some((index, beyond(around[index].slot, row)?)));
        let tried = found.map_or(around.len(), |(index, _)| index + 1);
        run::spend(run::cost::row(tried * self.width))?;
        let Some((index, priority)) = found else {
            return Ok(());
        };
        let facet = around[index];
        // The next row is likely to be near this one, so this facet is tried first for it.
        around.swap(0, index);
        if self.heads.len() <= facet.slot as usize {
            self.heads.resize(facet.slot as usize + 1, Head::default());
        }
        let head = &mut self.heads[facet.slot as usize];
        if head.first.is_none() {
            self.pending.push_back(facet);
        }
        // Ties go to the last row: if the points are sorted, that one is a vertex.
        if head.first.is_none() || (priority, row) > (head.priority, head.chosen) {
            (head.priority, head.chosen) = (priority, row);
        }
        self.next[row] = head.first.replace(row as u32);
        Ok(())
    }
}
