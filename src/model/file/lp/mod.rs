//! The LP format of CPLEX.
//!
//! [`tokens`] splits a text, the [`cursor`] tells keywords from names, and the [`reader`] has the
//! grammar. [`signs`] looks at a text without reading it.

mod cursor;
mod reader;
mod signs;
mod tokens;
mod writer;

pub(super) use reader::read;
pub(super) use signs::is_recognised;
pub(super) use writer::written;
