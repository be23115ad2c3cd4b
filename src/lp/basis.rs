//! A basis of a linear program, as the simplex method in floats hands it to the exact one.
//!
//! The variables are the program's columns, and then one for each row, which is the value of the
//! row's terms. A basis is the status of each variable.

use super::Side;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum VariableStatus {
    Basic,
    /// Nonbasic, and at this bound.
    At(Side),
    /// Nonbasic with no bound, and at zero.
    Free,
}
