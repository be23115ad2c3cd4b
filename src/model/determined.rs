//! Continuous coordinates that the equations determine from the integer ones, such as a solver's
//! slack variables.
//!
//! If an equation says that `D y` is an integer form in the integer coordinates, then `D y` can
//! serve as an integer coordinate itself. So the points of such a problem can be counted and
//! listed, and scaling does not change their order.

use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, select, vector};
use crate::polyhedron::Constraints;
use crate::problem::Problem;

/// The column and the denominator `D` of each continuous coordinate that the `equations` determine.
fn denominators(problem: &Problem, equations: &Matrix) -> Result<Vec<(usize, Int)>> {
    let count = problem.continuous().len();
    let order: Vec<_> = problem.continuous().iter().copied().chain(problem.integers()).collect();
    let reordered = equations.map_rows(|row| select(row, &order))?;
    let solved = Echelon::of(equations.width(), reordered.iter().map(Vec::as_slice))?.basis()?;
    let alone = solved
        .pivoted_rows()
        .filter(|(pivot, row)| *pivot < count && vector::is_zero(&row[pivot + 1..count]));
    Ok(alone.map(|(pivot, row)| (order[pivot], row[pivot].clone())).collect())
}

/// The denominator `D` of each `kept` coordinate. It is 1 for an integer coordinate, and `None` for
/// a continuous one that is not determined.
pub(super) fn scales(problem: &Problem, kept: &[usize]) -> Result<Vec<Option<Int>>> {
    let by = |equations: &Matrix| {
        let known = denominators(problem, equations)?;
        let scale = |&column: &usize| match problem.is_integer(column) {
            true => Some(Int::ONE),
            false => known.iter().find(|(own, _)| *own == column).map(|(_, scale)| scale.clone()),
        };
        Ok(Vec::from_iter(kept.iter().map(scale)))
    };
    let stated = by(&problem.relaxation.any_constraints()?.equations)?;
    if !stated.contains(&None) {
        return Ok(stated);
    }
    // The inequalities may imply more equations, and finding those takes linear programs.
    match problem.relaxation.implicit_equations()? {
        Some(implicit) => by(&implicit.equations),
        None => Ok(vec![Some(Int::ONE); kept.len()]),
    }
}

/// The problem's constraints, after each `kept` coordinate has been multiplied by its scale.
pub(super) fn scaled(problem: &Problem, kept: &[usize], scales: &[Int]) -> Result<Constraints> {
    let mut constraints = problem.relaxation.any_constraints()?.clone();
    for row in constraints.inequalities.rows_mut().chain(constraints.equations.rows_mut()) {
        crate::run::checkpoint()?;
        for (&column, scale) in kept.iter().zip(scales) {
            if !scale.is_one() && !row[column].is_zero() {
                let own = std::mem::take(&mut row[column]);
                row.iter_mut().for_each(|x| *x *= scale);
                row[column] = own;
            }
        }
    }
    Ok(constraints)
}
