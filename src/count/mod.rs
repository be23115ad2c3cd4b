//! Counting integer points. [`choose`] lists the methods.

mod barvinok;
mod choose;
mod cone;
mod dynamic_program;
pub(crate) mod generating;
mod lines;
mod order;
mod simplex;
mod small_problem;
mod todd;

pub(crate) use barvinok::VertexDecomposition;
pub(crate) use choose::count_all;
pub(crate) use cone::{Leaf, VertexCone};
pub(crate) use todd::Todd;

use crate::enumerate::SmallNest;
use crate::error::{ErrorKind, Result};
use crate::number::Int;
use crate::portfolio::Audit;
use crate::presolve::{self, Block};
use crate::problem::Problem;
use crate::run::{self, cost};

/// The number of integer points of a pure problem with no hidden coordinate.
pub(crate) fn count(problem: &Problem) -> Result<Int> {
    count_by_blocks(problem, count_all)
}

/// The number of a problem's distinct images, from `count_block` on the independent parts that
/// presolve leaves.
pub(crate) fn count_by_blocks(
    problem: &Problem,
    count_block: fn(&Problem) -> Result<Int>,
) -> Result<Int> {
    if let Some(images) = problem.images_of_corners()? {
        return Ok(images.len().into());
    }
    if problem.is_plain()
        && let Some(count) = SmallNest::count(&problem.relaxation)?
    {
        if let Some(audit) = Audit::if_asked_for("count") {
            let in_general = ("geometry", || count_all(problem));
            audit.compare(("small nest", &Ok(count.clone())), in_general, |a, b| Ok(a == b))?;
        }
        return Ok(count);
    }
    // A block with infinitely many points is an error only if no other block is empty.
    let solve = |block: Block| match count_block(&block.problem) {
        Err(error) if error.kind() != ErrorKind::Unbounded => Err(error),
        Ok(count) if count.is_zero() => Ok(None),
        count => Ok(Some(count)),
    };
    let times = |product: Int, count: Result<Int>| {
        let count = count?;
        run::spend(cost::long_products(product.bytes(), count.bits()))?;
        Ok(product * count)
    };
    presolve::by_blocks(
        "count",
        problem,
        solve,
        |parts| {
            parts.map_or(Ok(Int::ZERO), |(counts, _)| counts.into_iter().try_fold(Int::ONE, times))
        },
        |a, b| Ok(a == b),
    )
}
