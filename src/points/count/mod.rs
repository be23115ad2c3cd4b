//! The number of integer points. `choose` lists the methods.

mod barvinok;
mod choose;
mod cone;
mod dynamic_program;
mod lines;
mod order;
mod simplex;
mod small_problem;
mod todd;

pub(crate) use barvinok::VertexDecomposition;
pub(crate) use choose::count_all;
pub(crate) use cone::{Leaf, VertexCone};
pub(crate) use todd::Todd;

use super::infinitely_many;
use crate::error::{ErrorKind, Result};
use crate::number::Int;
use crate::presolve::{self, Keep, Presolved};
use crate::problem::Problem;
use crate::run::{self, cost};

/// The number of integer points of a pure problem with no hidden coordinate.
pub(crate) fn count(problem: &Problem) -> Result<Int> {
    count_by_blocks(problem, count_all)
}

/// The number of a problem's distinct images, from `count_block` on the independent parts that presolve leaves.
pub(crate) fn count_by_blocks(
    problem: &Problem,
    count_block: fn(&Problem) -> Result<Int>,
) -> Result<Int> {
    let with_presolve = || match presolve::presolve(problem, Keep::Points)? {
        Presolved::Infeasible => Ok(Int::ZERO),
        Presolved::Unchanged => product_over_blocks(problem, count_block),
        Presolved::Reduced(reduced, _) => product_over_blocks(&reduced, count_block),
    };
    presolve::audited("count", with_presolve, || count_block(problem), |a, b| Ok(a == b))
}

fn product_over_blocks(problem: &Problem, count_block: fn(&Problem) -> Result<Int>) -> Result<Int> {
    let mut product = Int::ONE;
    let mut is_infinite = false;
    for block in presolve::blocks(problem, &[])? {
        match count_block(&block.problem) {
            Ok(count) if count.is_zero() => return Ok(count),
            Ok(count) => {
                run::spend(cost::long_products(product.bytes(), count.bits()))?;
                product *= count;
            }
            Err(error) if error.kind() == ErrorKind::Unbounded => is_infinite = true,
            Err(error) => return Err(error),
        }
    }
    if is_infinite { Err(infinitely_many()) } else { Ok(product) }
}
