//! The pieces of a union, as an operation gathers them.

use super::conjunction::Conjunction;
use crate::error::Result;
use crate::{limits, run};

/// Their number and their memory stay within the limits.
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

    /// Adds a piece in its normal form, unless it is empty. Says whether it did.
    pub(super) fn push_unless_empty(&mut self, piece: Conjunction) -> Result<bool> {
        match piece.normalised()? {
            Some(piece) if piece.has_point()? => self.push(piece).map(|()| true),
            _ => Ok(false),
        }
    }
}
