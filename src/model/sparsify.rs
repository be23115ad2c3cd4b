//! Choosing a readable form of a relation, among all the forms that are equivalent modulo some
//! equations.
//!
//! Finding the form with the fewest terms is NP-hard, so this is a best-first search. A *move* adds
//! the multiple of one short equation that cancels the most terms. The search sorts the columns by
//! their names, so the result does not depend on their order in the model. One step takes O(r d)
//! operations for r equations in d variables.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, Rational, select, spread, vector};
use crate::relations::natural_order;
use crate::run::{self, cost};

/// The search ends after this many steps in a row without an improvement, or after one such step
/// for each equation if that is fewer. A better form is rarely further away.
const MAX_STEPS_WITHOUT_GAIN: usize = 8;

/// Whether a solver added this column when it wrote the file, as a constant or as the slack of a
/// range.
fn is_solver_column(name: &str) -> bool {
    ["ONE_VAR_CONSTANT", "__dummy", "Constant"].contains(&name)
        || ["Rg", "MPS_Rg", "~r_"].iter().any(|start| name.starts_with(start))
}

/// A row in the sorted columns. The derived order puts the more readable row first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    solver_columns: usize,
    /// The number of terms, where a nonzero constant counts as one.
    terms: usize,
    size: Int,
    /// A constant is more readable than a variable, such as one that is fixed at 1.
    lacks_constant: bool,
    columns: Vec<usize>,
    row: Vec<Int>,
}

pub(super) struct Sparsifier {
    /// The columns sorted by name, with the solver's own columns first, and the number of those.
    order: Vec<usize>,
    solver_columns: usize,
    /// The equations solved for the first columns, and solved for the last columns. Both forms
    /// eliminate as many of the solver's own columns as they can.
    solved: [(Vec<usize>, Echelon); 2],
    /// The rows of those two forms, and the equations that the model states.
    moves: Vec<Vec<Int>>,
}

impl Sparsifier {
    /// Prepares for rows in these `coords`, modulo the span of the `equations`. The `stated`
    /// equations must lie in that span. They are useful moves, because people write short
    /// equations.
    pub(super) fn new(coords: &[String], equations: &Matrix, stated: &Matrix) -> Result<Self> {
        let last = coords.len();
        let mut order = Vec::from_iter(0..last);
        order.sort_by(|&i, &j| natural_order(&coords[i], &coords[j]));
        order.sort_by_key(|&column| !is_solver_column(&coords[column]));
        let solver_columns = coords.iter().filter(|name| is_solver_column(name)).count();
        let given = equations.mapped(last + 1, |row| select(row, &order))?;
        let solve = |columns: Vec<usize>| {
            let rows = given.mapped(last + 1, |row| select(row, &columns))?;
            Ok::<_, crate::Error>((columns, Echelon::of(last + 1, rows.rows())?))
        };
        let backwards = (0..solver_columns).chain((solver_columns..last).rev()).collect();
        let solved = [solve((0..last).collect())?, solve(backwards)?];
        let mut moves =
            BTreeSet::from_iter(stated.rows().map(|row| normalised(select(row, &order))));
        for (columns, span) in &solved {
            moves
                .extend(span.basis()?.rows().map(|row| normalised(spread(row, columns, last + 1))));
        }
        moves.retain(|row| !vector::is_zero(row));
        Ok(Self { order, solver_columns, solved, moves: moves.into_iter().collect() })
    }

    fn width(&self) -> usize {
        self.order.len() + 1
    }

    fn candidate(&self, mut row: Vec<Int>) -> Candidate {
        vector::make_primitive(&mut row);
        let columns: Vec<_> = (0..row.len()).filter(|&column| !row[column].is_zero()).collect();
        Candidate {
            solver_columns: columns.partition_point(|&column| column < self.solver_columns),
            terms: columns.len(),
            size: row.iter().map(Int::abs).sum(),
            lacks_constant: row[self.order.len()].is_zero(),
            columns,
            row,
        }
    }

    /// The rows that can be reached by one move.
    fn neighbours(&self, from: &Candidate) -> Result<Vec<Candidate>> {
        let mut found = Vec::new();
        for equation in &self.moves {
            run::spend(cost::row(8 * from.terms))?;
            let shared = from.columns.iter().filter(|&&column| !equation[column].is_zero());
            let mut ratios: Vec<_> =
                shared.map(|&j| Rational::ratio(&from.row[j], &equation[j])).collect();
            ratios.sort_unstable();
            let max_cancelled = ratios.chunk_by(|a, b| a == b).map(<[_]>::len).max();
            for same in
                ratios.chunk_by(|a, b| a == b).filter(|same| Some(same.len()) == max_cancelled)
            {
                run::spend(cost::row(4 * self.width()))?;
                let mut row = vec![Int::ZERO; self.width()];
                let ratio = &same[0];
                vector::combine(
                    &mut row,
                    ratio.denominator(),
                    &from.row,
                    ratio.numerator(),
                    equation,
                );
                found.push(self.candidate(row));
            }
        }
        Ok(found)
    }

    /// The most readable form that the search finds for a row in the sorted columns.
    fn search(&self, row: &[Int]) -> Result<Candidate> {
        let [first, second] = self.solved.each_ref().map(|(columns, span)| {
            self.candidate(spread(&span.remainder(&select(row, columns)), columns, self.width()))
        });
        let mut best = Candidate::min(first.clone(), second.clone());
        let mut open = BTreeSet::from([first, second]);
        let mut seen = BTreeSet::new();
        let mut steps_without_gain = 0;
        let max_steps = MAX_STEPS_WITHOUT_GAIN.min(self.solved[0].1.rank());
        while steps_without_gain <= max_steps
            && let Some(next) = open.pop_first()
        {
            steps_without_gain += 1;
            let neighbours = self.neighbours(&next)?;
            if next < best {
                best = next.clone();
                steps_without_gain = 0;
            }
            seen.insert(next);
            open.extend(neighbours.into_iter().filter(|other| !seen.contains(other)));
            // The search ends before it reaches more rows than this, unless it finds a better one,
            // whose neighbours then come first.
            while open.len() > 2 * MAX_STEPS_WITHOUT_GAIN {
                open.pop_last();
            }
        }
        Ok(open.pop_first().into_iter().fold(best, Candidate::min))
    }

    /// A readable, primitive inequality that is equivalent to `row` where the equations hold.
    pub(super) fn sparsify(&self, row: &[Int]) -> Result<Vec<Int>> {
        if self.moves.is_empty() {
            return Ok(row.to_vec());
        }
        Ok(spread(&self.search(&select(row, &self.order))?.row, &self.order, self.width()))
    }

    /// The equations of `other` in readable forms modulo this one's equations, with the most
    /// readable first. They need not be independent.
    pub(super) fn sparsify_equations(&self, other: &Self) -> Result<Vec<Vec<Int>>> {
        let mut found = BTreeSet::new();
        for equation in &other.moves {
            found.insert(self.candidate(normalised(self.search(equation)?.row)));
        }
        let rows = found.into_iter().filter(|candidate| candidate.terms > 0);
        Ok(rows.map(|candidate| spread(&candidate.row, &self.order, self.width())).collect())
    }

    /// Sorts inequalities into the canonical order that they would have if the columns were sorted
    /// by name.
    pub(super) fn sort<T>(&self, rows: &mut [(Vec<Int>, T)]) {
        run::charge(cost::sort(rows.len()));
        rows.sort_by_cached_key(|(row, _)| std::cmp::Reverse(select(row, &self.order)));
    }

    /// A sort key that is smaller for a more readable row.
    pub(super) fn rank(&self, row: &[Int]) -> impl Ord + use<> {
        self.candidate(select(row, &self.order))
    }
}

/// An equation as a primitive row whose first entry is positive.
fn normalised(mut row: Vec<Int>) -> Vec<Int> {
    if vector::leading(&row).is_some_and(|first| row[first].is_negative()) {
        vector::negate(&mut row);
    }
    vector::make_primitive(&mut row);
    row
}
