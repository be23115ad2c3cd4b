//! Finite unions of projections of the integer points of polyhedra, which are the sets of
//! Presburger arithmetic. Each module uses only those listed before it.
//!
//! - `conjunction`: one piece, with its floors and its existential variables
//! - `pieces`: a list of pieces that obeys the limits
//! - `simplify`: the rules that remove an existential variable without splitting the piece
//! - `flatness`, `explicit`: splitting a piece until floors have replaced all its existential
//!   variables
//! - `algebra`: intersections and differences
//! - `moves`, `witnesses`: polyhedra whose integer points correspond one to one to a union's points
//! - `count`: counting a union's points, or the images of a problem's points

mod algebra;
mod conjunction;
mod count;
mod explicit;
mod flatness;
mod moves;
mod pieces;
mod simplify;
mod witnesses;

pub(crate) use algebra::{difference, intersection, is_subset, without_empty};
pub(crate) use conjunction::{Conjunction, Floor};
pub(crate) use count::{count, count_images, lister};
pub(crate) use witnesses::witnesses;
