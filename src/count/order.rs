//! An order of the variables in which dynamic programming has few states.
//!
//! That is the problem of finding a small path width, so this is a heuristic. The rows are finished
//! one at a time, in the order in which they were opened. The first row is at an end of the model,
//! which is found by repeating the pass (Gibbs, Poole and Stockmeyer 1976).

use std::collections::VecDeque;

use super::small_problem::{RowProgress, SmallProblem};
use crate::error::Result;
use crate::run::{self, cost};

/// The variables in a good order, and a bound on the number of transitions between states in that
/// order.
pub(super) fn good_order(problem: &SmallProblem) -> Result<(Vec<usize>, f64)> {
    let mut order = by_rows(problem, 0)?;
    let mut best = (order.clone(), transitions(problem, &order));
    if problem.rows.len() < 2 {
        return Ok(best);
    }
    // The two further passes start from opposite ends of the model.
    for _ in 0..2 {
        // The variable that comes last in one order is at an end of the model.
        let end = order.iter().rev().find_map(|&variable| problem.uses[variable].first());
        order = by_rows(problem, end.map_or(0, |&(row, _)| row))?;
        let count = transitions(problem, &order);
        if count < best.1 {
            best = (order.clone(), count);
        }
    }
    Ok(best)
}

/// The order of a breadth-first search through the rows, from the row `first`.
fn by_rows(problem: &SmallProblem, first: usize) -> Result<Vec<usize>> {
    let mut progress = RowProgress::new(problem);
    let mut order = Vec::with_capacity(problem.spans.len());
    let mut is_begun = vec![false; problem.rows.len()];
    for start in (first..problem.rows.len()).chain(0..first) {
        let mut open = VecDeque::from([start]);
        while let Some(row) = open.pop_front() {
            run::spend(cost::scan(problem.rows[row].terms.len()))?;
            for variable in left_in(problem, &progress, row) {
                progress.toggle(variable);
                order.push(variable);
                let others = problem.uses[variable].iter().map(|&(other, _)| other);
                open.extend(others.filter(|&other| !std::mem::replace(&mut is_begun[other], true)));
            }
        }
    }
    order.extend((0..problem.spans.len()).filter(|&variable| !progress.is_done[variable]));
    Ok(order)
}

/// A row's variables that are not done. Those in the fewest rows go first, as they open the fewest
/// rows.
fn left_in(problem: &SmallProblem, progress: &RowProgress<'_>, row: usize) -> Vec<usize> {
    let mut left: Vec<_> =
        problem.rows[row].variables().filter(|&variable| !progress.is_done[variable]).collect();
    left.sort_by_key(|&variable| problem.uses[variable].len());
    left
}

/// A bound on the number of transitions. The states of a layer are bounded in three ways: by the
/// choices of rooms, by the choices of values for the done variables in open rows, and by the
/// transitions that lead to them.
fn transitions(problem: &SmallProblem, order: &[usize]) -> f64 {
    let bits = |variable: usize| ((problem.spans[variable] + 1) as f64).log2();
    let mut progress = RowProgress::new(problem);
    let mut open_rows: Vec<_> = problem.uses.iter().map(Vec::len).collect();
    let mut frontier_bits = 0.0;
    let mut states = 1.0;
    let mut total = 0.0;
    for &variable in order {
        let steps = states * (problem.spans[variable] + 1) as f64;
        total += steps;
        progress.toggle(variable);
        frontier_bits += if open_rows[variable] > 0 { bits(variable) } else { 0.0 };
        let finished = problem.uses[variable].iter().filter(|&&(row, _)| progress.later[row] == 0);
        for member in finished.flat_map(|&(row, _)| problem.rows[row].variables()) {
            open_rows[member] -= 1;
            frontier_bits -= if open_rows[member] == 0 { bits(member) } else { 0.0 };
        }
        states = steps.min(progress.room_bits.min(frontier_bits).exp2());
    }
    total
}
