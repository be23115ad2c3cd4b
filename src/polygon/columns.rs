//! The columns of a polygon that contain an integer point, from left to right.
//!
//! Each such column takes O(1) operations, and a run of empty columns takes O(log A) for each edge
//! that it passes.

use std::borrow::Cow;

use super::envelope::first_column;
use super::{EdgePiece, Envelope};
use crate::error::Result;
use crate::number::Int;

pub(crate) struct Columns {
    /// The upper and the lower side, each with the index of the piece that is being read.
    sides: [(Vec<EdgePiece>, usize); 2],
    next: Int,
}

impl Columns {
    pub(crate) fn new(Envelope { upper, lower }: Envelope) -> Self {
        let next = upper.first().map(|piece| piece.start.clone()).unwrap_or_default();
        Self { sides: [(upper, 0), (lower, 0)], next }
    }

    /// The lowest point of the next nonempty column, and the highest `y` in that column.
    pub(crate) fn next(&mut self) -> Result<Option<([Int; 2], Int)>> {
        loop {
            let x = &self.next;
            for (pieces, index) in &mut self.sides {
                while pieces.get(*index).is_some_and(|piece| piece.end() < *x) {
                    *index += 1;
                }
            }
            let [upper, lower] = self.sides.each_ref().map(|(pieces, index)| &pieces[*index..]);
            let (Some(above), Some(below)) = (upper.first(), lower.first()) else {
                return Ok(None);
            };
            let top = above.top(&(x - &above.start));
            let bottom = -below.top(&(x - &below.start));
            if bottom <= top {
                let following = x + Int::ONE;
                return Ok(Some(([std::mem::replace(&mut self.next, following), bottom], top)));
            }
            // This column is empty, so jump to the next one that is not.
            let onwards = |piece: &EdgePiece| Cow::Owned(piece.between(x, &piece.end()));
            match first_column(upper.iter().map(onwards), lower.iter().map(onwards))? {
                Some(column) => self.next = column,
                None => return Ok(None),
            }
        }
    }
}
