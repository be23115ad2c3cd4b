//! The number of integer points. `choose` lists the methods.

mod barvinok;
mod choose;
mod cone;
mod images;
mod lines;
mod simplex;
mod states;
mod todd;

pub(crate) use cone::{Leaf, VertexCone};
pub(crate) use todd::Todd;

use crate::error::Result;
use crate::number::Int;
use crate::problem::Problem;

/// The number of distinct images of a problem's points on its kept coordinates, which are integer ones.
pub(crate) fn count(problem: &Problem) -> Result<Int> {
    if problem.hidden().is_empty() {
        choose::count_all(problem)
    } else {
        images::count_images(problem)
    }
}
