//! An order of the variables in which a dynamic program has few states.
//!
//! That is the problem of small path width, so these are heuristics. Rows are finished one at a time, starting at
//! an end of the model (Gibbs, Poole and Stockmeyer 1976): in the order in which they were begun, or the one that
//! leaves the fewest states first. The best of the four orders is kept.

use std::collections::VecDeque;

use super::small_problem::{RowProgress, SmallProblem};
use crate::error::Result;
use crate::run::{self, cost};

/// The rows among which the next is chosen, the oldest first. A state has no room for more to be open.
const CANDIDATES: usize = 128;

/// The variables in a good order, and a bound on the transitions between states that it takes.
pub(super) fn good_order(problem: &SmallProblem) -> Result<(Vec<usize>, f64)> {
    let mut best = by_rows(problem, 0, 1)?;
    let mut least = transitions(problem, &best);
    let mut last_order = best.clone();
    for _ in (0..2).filter(|_| problem.rows.len() > 1) {
        // The variable that comes last in an order is at an end of the model.
        let end = last_order
            .iter()
            .rev()
            .find_map(|&variable| problem.uses[variable].first())
            .map_or(0, |&(row, _)| row);
        last_order = by_rows(problem, end, 1)?;
        for order in [last_order.clone(), by_rows(problem, end, CANDIDATES)?] {
            let count = transitions(problem, &order);
            if count < least {
                best = order;
                least = count;
            }
        }
    }
    Ok((best, least))
}

/// The order from the row `first`, where each next row is the best of so many `candidates` among those that are begun.
fn by_rows(problem: &SmallProblem, first: usize, candidates: usize) -> Result<Vec<usize>> {
    let mut progress = RowProgress::new(problem);
    let mut order = Vec::with_capacity(problem.spans.len());
    let mut is_begun = vec![false; problem.rows.len()];
    for start in (first..problem.rows.len()).chain(0..first) {
        let mut open = VecDeque::from([start]);
        while let Some(row) = take_best(problem, &mut progress, &mut open, candidates)? {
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

/// A row's variables that are not done. Those in the fewest rows go first, as they open the fewest.
fn left_in(problem: &SmallProblem, progress: &RowProgress<'_>, row: usize) -> Vec<usize> {
    let mut left: Vec<_> =
        problem.rows[row].variables().filter(|&variable| !progress.is_done[variable]).collect();
    left.sort_by_key(|&variable| problem.uses[variable].len());
    left
}

/// Takes out the open row that leaves the fewest states once it is finished.
fn take_best(
    problem: &SmallProblem,
    progress: &mut RowProgress<'_>,
    open: &mut VecDeque<usize>,
    candidates: usize,
) -> Result<Option<usize>> {
    run::spend(cost::scan(open.len()))?;
    open.retain(|&row| progress.later[row] > 0);
    if candidates == 1 {
        return Ok(open.pop_front());
    }
    let mut bits_after = |row: usize| {
        let left = left_in(problem, progress, row);
        left.iter().for_each(|&variable| progress.toggle(variable));
        // Rounding errors must not decide between rows that are as good.
        let bits = (progress.room_bits * 1024.0).round() as i64;
        left.iter().for_each(|&variable| progress.toggle(variable));
        bits
    };
    let best = (0..open.len().min(candidates)).min_by_key(|&place| bits_after(open[place]));
    Ok(best.and_then(|place| open.remove(place)))
}

/// A bound on the transitions. The states are at most the choices of rooms, at most those of values for the variables
/// that are done and in an open row, and at most the transitions that led to them.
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
