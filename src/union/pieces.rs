//! The list in which an operation collects the pieces of its result.

use super::conjunction::Conjunction;
use crate::error::Result;
use crate::{limits, run};

/// A list of pieces whose number and memory are checked against the limits.
#[derive(Default)]
pub(super) struct Pieces {
    pub(super) found: Vec<Conjunction>,
    meter: run::Meter,
}

impl Pieces {
    pub(super) fn push(&mut self, piece: Conjunction) -> Result<()> {
        limits::check_pieces(self.found.len() + 1)?;
        self.meter.add(piece.bytes())?;
        self.found.push(piece);
        Ok(())
    }

    /// Adds a piece in its normal form, unless it is empty. It returns whether the piece was added.
    pub(super) fn push_unless_empty(&mut self, piece: Conjunction) -> Result<bool> {
        match piece.normalised()? {
            Some(piece) if piece.has_point()? => self.push(piece).map(|()| true),
            _ => Ok(false),
        }
    }
}
