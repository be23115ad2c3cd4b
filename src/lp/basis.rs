//! A basis of a linear program, as floats hand it to the exact method.
//!
//! The variables are the program's columns, and then one for each row: the value of its terms.

use super::Side;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Basic,
    /// Not basic, and at this bound.
    At(Side),
    /// Not basic, with no bound, and at zero.
    Free,
}
