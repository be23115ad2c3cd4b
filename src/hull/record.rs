//! The log that the paper's algorithms keep when they are traced.

use crate::number::Int;
use crate::polygon::Point;

/// What an algorithm notes of one round.
pub(super) struct RoundRecord<T = Int> {
    /// Each line's outer normal, and an integer point at which it stopped.
    pub(super) met: Vec<([T; 2], Point<T>)>,
    /// The edges of the inner hull that still have a residual region on their right.
    pub(super) chords: Vec<[Point<T>; 2]>,
}
