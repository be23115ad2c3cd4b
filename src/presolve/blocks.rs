//! Splitting a problem into blocks that share no row. Its points are all the choices of one point
//! from each block.

use crate::error::Result;
use crate::linalg::{SparseRow, components};
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;
use crate::run::{self, cost};

pub(crate) struct Block {
    pub(crate) problem: Problem,
    /// For each of its kept columns, the index among the whole problem's kept columns. They are in
    /// rising order.
    pub(crate) places: Vec<usize>,
}

impl Block {
    /// The whole problem as one block.
    pub(crate) fn of_all(problem: &Problem) -> Self {
        Self { problem: problem.clone(), places: (0..problem.kept().len()).collect() }
    }
}

/// The blocks of a problem. Its rows with no variable must all hold. The columns of each form of
/// `together` stay in one block.
pub(crate) fn blocks(problem: &Problem, together: &[SparseRow]) -> Result<Vec<Block>> {
    let dimension = problem.dimension();
    if dimension > 0 && (problem.is_polygon() || !problem.relaxation.was_given_by_constraints()) {
        return Ok(vec![Block::of_all(problem)]);
    }
    let rows = problem.rows()?;
    let forms = rows.all().map(|(row, _)| row).chain(together);
    run::spend(forms.clone().map(|row| cost::row(2 * row.terms.len())).sum())?;
    let groups = components(dimension, forms.map(SparseRow::columns));
    if groups.len() == 1 {
        return Ok(vec![Block::of_all(problem)]);
    }

    // Find each column's block and its index there, and deal out the rows and the kept columns.
    let mut homes = vec![(0, 0); dimension];
    for (block, columns) in groups.iter().enumerate() {
        columns.iter().enumerate().for_each(|(index, &column)| homes[column] = (block, index));
    }
    let mut parts: Vec<_> = groups.iter().map(|own| SparseConstraints::new(own.len())).collect();
    for (row, is_equation) in rows.all() {
        if let Some(first) = row.columns().next() {
            parts[homes[first].0].list(is_equation).push(row.renumbered(|column| homes[column].1));
        }
    }
    let mut kept = vec![(Vec::new(), Vec::new()); groups.len()];
    for (place, column) in problem.kept().into_iter().enumerate() {
        let (block, index) = homes[column];
        kept[block].0.push(index);
        kept[block].1.push(place);
    }

    let block = |((rows, (kept, places)), columns): ((SparseConstraints, _), &Vec<usize>)| {
        let continuous = (0..columns.len()).filter(|&index| !problem.is_integer(columns[index]));
        let problem = Problem::of(rows).with_continuous(continuous.collect()).keeping(kept);
        Block { problem, places }
    };
    Ok(parts.into_iter().zip(kept).zip(&groups).map(block).collect())
}
