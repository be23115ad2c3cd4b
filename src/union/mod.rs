//! Finite unions of the images of polyhedra's integer points: the sets of Presburger arithmetic. Each module uses
//! only those listed before it.
//!
//! - `conjunction`: one piece, with its floors and its existential variables
//! - `pieces`: several of them, within the limits
//! - `simplify`: the rules that remove an existential variable without splitting the piece
//! - `flatness`, `explicit`: splitting a piece until floors have replaced all its existential variables
//! - `algebra`: intersections and differences
//! - `moves`, `witnesses`: polyhedra whose integer points are one to one with a union's points
//! - `count`: the number of those points, and of any problem's images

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
