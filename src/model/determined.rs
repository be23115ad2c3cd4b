//! Continuous coordinates that the equations make functions of the integer ones, such as a solver's slacks.
//!
//! If `D y` is an integer form in the integer coordinates, then `D y` is an integer coordinate itself. So such
//! a problem's points can be counted and listed, in the same order.

use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, select, vector};
use crate::polyhedron::Constraints;
use crate::problem::Problem;

/// For each continuous coordinate that `equations` determine, its column and its `D`.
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

/// The `D` of each `kept` coordinate, which is 1 for an integer one. `None` stands for one that has none.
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
    // Inequalities may hide more equations, which takes linear programs to see.
    match problem.relaxation.implicit_equations()? {
        Some(implicit) => by(&implicit.equations),
        None => Ok(vec![Some(Int::ONE); kept.len()]),
    }
}

/// The constraints on each `kept` coordinate times its scale.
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
