//! The MPS format, free and fixed. A [`card`] is one line, and the [`reader`] has the sections.

mod card;
mod reader;
mod writer;

pub(super) use card::is_recognised;
pub(super) use reader::read;
pub(super) use writer::written;
