//! Inserting many vectors into a cone, in quickhull's way (Barber, Dobkin and Huhdanpaa 1996).
//!
//! Each waiting vector is in the *outside set* of one facet that it is beyond, and is looked at again
//! only when that facet goes. So beside the insertions, it takes at most one scalar product for each
//! such vector and each new facet.

use super::facet::FacetId;
use super::normals::Normals;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::scramble;
use crate::run;

/// Which of an outside set goes first. It decides the size of the intermediate hulls, never the result.
#[derive(Clone, Copy)]
pub(crate) enum Priority {
    /// The point farthest beyond the facet. Few inner points are ever inserted.
    Farthest,
    /// A shuffled order, which takes expected O(n log n) time up to dimension 3.
    Random,
}

/// The points that reach farthest along each axis: a good first simplex.
pub(crate) fn outermost(rows: &Matrix) -> Vec<usize> {
    let last = rows.width() - 1;
    let mut reach = vec![[(f64::NEG_INFINITY, 0); 2]; last];
    for (index, row) in rows.rows().enumerate() {
        let scale = row[last].approximate(0).recip();
        for (x, [low, high]) in row.iter().zip(&mut reach) {
            let x = x.approximate(0) * scale;
            if -x > low.0 {
                *low = (-x, index);
            }
            if x >= high.0 {
                *high = (x, index);
            }
        }
    }
    reach.iter().flatten().map(|&(_, index)| index).collect()
}

/// The vectors that wait, as a linked list under each facet.
pub(super) struct OutsideSets<'a> {
    rows: &'a Matrix,
    priority: Priority,
    heads: Vec<Head>,
    next: Vec<Option<usize>>,
    /// Facets with a list that is not empty.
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

    /// Shares out the rows of a facet that is gone, apart from the `inserted` one.
    pub(super) fn reassign(
        &mut self,
        normals: &Normals,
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

    /// Assigns `row` to one of the facets `around` that it is beyond, or else forgets it.
    #[inline]
    pub(super) fn assign(
        &mut self,
        normals: &Normals,
        row: usize,
        around: &mut [FacetId],
    ) -> Result<()> {
        let vector = &self.rows[row];
        let values = around.iter().map(|facet| normals.value(facet.slot as usize, vector));
        let beyond = values.enumerate().find(|(_, value)| value.is_negative());
        let tried = beyond.as_ref().map_or(around.len(), |(index, _)| index + 1);
        run::spend(run::cost::row(tried * vector.len()))?;
        let Some((index, value)) = beyond else {
            return Ok(());
        };
        let facet = around[index];
        // The next row is likely to be near this one.
        around.swap(0, index);
        let priority = match self.priority {
            Priority::Farthest => -value.approximate(0) / vector[vector.len() - 1].approximate(0),
            Priority::Random => scramble(row as u64) as f64,
        };
        if self.heads.len() < normals.len() {
            self.heads.resize(normals.len(), Head::default());
        }
        let head = &mut self.heads[facet.slot as usize];
        if head.first.is_none() {
            self.pending.push_back(facet);
        }
        // Among sorted points that tie, the last is a vertex.
        if head.first.is_none() || (priority, row) > (head.priority, head.chosen) {
            (head.priority, head.chosen) = (priority, row);
        }
        self.next[row] = head.first.replace(row);
        Ok(())
    }
}
