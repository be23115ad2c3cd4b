//! Splitting a problem into blocks that share no row. Its points are all the choices of one from each.

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;
use crate::run::{self, cost};

pub(crate) struct Block {
    pub(crate) problem: Problem,
    /// For each of its kept columns, the place among the whole problem's. They are in rising order.
    pub(crate) places: Vec<usize>,
}

/// Sets of columns that are joined step by step, each known by its least member.
struct Partition(Vec<usize>);

impl Partition {
    fn leader(&mut self, mut column: usize) -> usize {
        while self.0[column] != column {
            self.0[column] = self.0[self.0[column]];
            column = self.0[column];
        }
        column
    }

    fn join(&mut self, row: &SparseRow) {
        for pair in row.terms.windows(2) {
            let [a, b] = [0, 1].map(|index| self.leader(pair[index].0));
            self.0[a.max(b)] = a.min(b);
        }
    }
}

/// The blocks of a problem whose rows that have no variable all hold. No form of `together` is split.
pub(crate) fn blocks(problem: &Problem, together: &[SparseRow]) -> Result<Vec<Block>> {
    let dimension = problem.dimension();
    let whole =
        || vec![Block { problem: problem.clone(), places: (0..problem.kept().len()).collect() }];
    if dimension > 0 && (problem.is_polygon() || !problem.relaxation.was_given_by_constraints()) {
        return Ok(whole());
    }
    let rows = problem.rows()?;
    let mut partition = Partition((0..dimension).collect());
    for row in rows.all().map(|(row, _)| row).chain(together) {
        run::spend(cost::row(2 * row.terms.len()))?;
        partition.join(row);
    }
    // Each column's block, and its number in that.
    let mut homes: Vec<(usize, usize)> = Vec::with_capacity(dimension);
    let mut parts: Vec<Part> = Vec::new();
    for column in 0..dimension {
        let block = homes.get(partition.leader(column)).map_or(parts.len(), |&(block, _)| block);
        parts.resize_with(parts.len().max(block + 1), Part::default);
        homes.push((block, parts[block].rows.dimension));
        parts[block].add_column(problem.is_integer(column));
    }
    if parts.len() == 1 {
        return Ok(whole());
    }
    for (row, is_equation) in rows.all() {
        if let Some(first) = row.columns().next() {
            parts[homes[first].0]
                .rows
                .list(is_equation)
                .push(row.renumbered(|column| homes[column].1));
        }
    }
    for (place, column) in problem.kept().into_iter().enumerate() {
        let (block, number) = homes[column];
        parts[block].kept.push(number);
        parts[block].places.push(place);
    }
    Ok(parts.into_iter().map(Part::into_block).collect())
}

/// A block that is being put together.
#[derive(Default)]
struct Part {
    rows: SparseConstraints,
    continuous: Vec<usize>,
    kept: Vec<usize>,
    places: Vec<usize>,
}

impl Part {
    fn add_column(&mut self, is_integer: bool) {
        if !is_integer {
            self.continuous.push(self.rows.dimension);
        }
        self.rows.dimension += 1;
    }

    fn into_block(self) -> Block {
        Block {
            problem: Problem::of(self.rows).with_continuous(self.continuous).keeping(self.kept),
            places: self.places,
        }
    }
}
