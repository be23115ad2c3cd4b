//! The spelling of a relation that a person would choose, among all that some equations make equivalent.
//!
//! The sparsest is NP-hard to find, so this is a best-first search. A *move* adds the multiple of one short equation
//! that cancels the most terms. All is done with the columns in the order of their names, so their own order is
//! of no account. A step of the search takes O(r d) operations for r equations in d variables.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::number::{Int, Rational, select, spread, vector};
use crate::relations::natural_order;
use crate::run::{self, cost};

/// The search ends after this many steps in a row have found nothing better, or one for each equation if that is fewer.
const PATIENCE: usize = 8;

/// The columns that solvers add when they write a file: constants, and the slacks of ranges.
fn is_helper(name: &str) -> bool {
    ["ONE_VAR_CONSTANT", "__dummy", "Constant"].contains(&name)
        || ["Rg", "MPS_Rg", "~r_"].iter().any(|start| name.starts_with(start))
}

/// A row in the speller's order. Of two, the lesser reads better.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    helpers: usize,
    /// With the constant.
    terms: usize,
    size: Int,
    /// A constant reads better than any name, such as that of a variable which is fixed at 1.
    lacks_constant: bool,
    columns: Vec<usize>,
    row: Vec<Int>,
}

pub(super) struct Speller {
    /// The columns in the order of their names, the helpers first, and the number of those.
    order: Vec<usize>,
    helpers: usize,
    /// The equations solved for the first columns, and for the last. Both take out all the helpers that they can.
    solved: [(Vec<usize>, Echelon); 2],
    /// Those rows, and the stated equations.
    moves: Vec<Vec<Int>>,
}

impl Speller {
    /// For rows in these `coords`. Only the span of the `equations` counts. The `stated` ones lie in that, and are
    /// likely to be short.
    pub(super) fn new(coords: &[String], equations: &Matrix, stated: &Matrix) -> Result<Self> {
        let last = coords.len();
        let mut order = Vec::from_iter(0..last);
        order.sort_by(|&i, &j| natural_order(&coords[i], &coords[j]));
        order.sort_by_key(|&column| !is_helper(&coords[column]));
        let helpers = coords.iter().filter(|name| is_helper(name)).count();
        let given = equations.mapped(last + 1, |row| select(row, &order))?;
        let solve = |columns: Vec<usize>| {
            let rows = given.mapped(last + 1, |row| select(row, &columns))?;
            Ok::<_, crate::Error>((columns, Echelon::of(last + 1, rows.rows())?))
        };
        let backwards = (0..helpers).chain((helpers..last).rev()).collect();
        let solved = [solve((0..last).collect())?, solve(backwards)?];
        let mut moves =
            BTreeSet::from_iter(stated.rows().map(|row| normalised(select(row, &order))));
        for (columns, span) in &solved {
            moves
                .extend(span.basis()?.rows().map(|row| normalised(spread(row, columns, last + 1))));
        }
        moves.retain(|row| !vector::is_zero(row));
        Ok(Self { order, helpers, solved, moves: moves.into_iter().collect() })
    }

    fn width(&self) -> usize {
        self.order.len() + 1
    }

    fn candidate(&self, mut row: Vec<Int>) -> Spelling {
        vector::make_primitive(&mut row);
        let columns: Vec<_> = (0..row.len()).filter(|&column| !row[column].is_zero()).collect();
        Spelling {
            helpers: columns.partition_point(|&column| column < self.helpers),
            terms: columns.len(),
            size: row.iter().map(Int::abs).sum(),
            lacks_constant: row[self.order.len()].is_zero(),
            columns,
            row,
        }
    }

    /// The rows that one move gives.
    fn neighbours(&self, from: &Spelling) -> Result<Vec<Spelling>> {
        let mut found = Vec::new();
        for equation in &self.moves {
            run::spend(cost::row(8 * from.terms))?;
            let shared = from.columns.iter().filter(|&&column| !equation[column].is_zero());
            let mut ratios: Vec<_> =
                shared.map(|&j| Rational::ratio(&from.row[j], &equation[j])).collect();
            ratios.sort_unstable();
            let most = ratios.chunk_by(|a, b| a == b).map(<[_]>::len).max();
            for same in ratios.chunk_by(|a, b| a == b).filter(|same| Some(same.len()) == most) {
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

    /// The best spelling that is found of a row in the speller's order.
    fn search(&self, row: &[Int]) -> Result<Spelling> {
        let [first, second] = self.solved.each_ref().map(|(columns, span)| {
            self.candidate(spread(&span.remainder(&select(row, columns)), columns, self.width()))
        });
        let mut best = Spelling::min(first.clone(), second.clone());
        let mut open = BTreeSet::from([first, second]);
        let mut seen = BTreeSet::new();
        let mut fruitless = 0;
        let patience = PATIENCE.min(self.solved[0].1.rank());
        while fruitless <= patience
            && let Some(next) = open.pop_first()
        {
            fruitless += 1;
            let neighbours = self.neighbours(&next)?;
            if next < best {
                best = next.clone();
                fruitless = 0;
            }
            seen.insert(next);
            open.extend(neighbours.into_iter().filter(|other| !seen.contains(other)));
            // Only so many can be reached before patience ends, or a better one makes them stale.
            while open.len() > 2 * PATIENCE {
                open.pop_last();
            }
        }
        Ok(open.pop_first().into_iter().fold(best, Spelling::min))
    }

    /// A primitive inequality that says the same as `row` where the equations hold.
    pub(super) fn spell(&self, row: &[Int]) -> Result<Vec<Int>> {
        if self.moves.is_empty() {
            return Ok(row.to_vec());
        }
        Ok(spread(&self.search(&select(row, &self.order))?.row, &self.order, self.width()))
    }

    /// Equations that say what those of `other` do where these hold, the most readable first. They are not independent.
    pub(super) fn spell_equations(&self, other: &Self) -> Result<Vec<Vec<Int>>> {
        let mut found = BTreeSet::new();
        for equation in &other.moves {
            found.insert(self.candidate(normalised(self.search(equation)?.row)));
        }
        let rows = found.into_iter().filter(|candidate| candidate.terms > 0);
        Ok(rows.map(|candidate| spread(&candidate.row, &self.order, self.width())).collect())
    }

    /// Puts inequalities in the canonical order that they would have with the columns in the order of their names.
    pub(super) fn sort<T>(&self, rows: &mut [(Vec<Int>, T)]) {
        run::charge(cost::sort(rows.len()));
        rows.sort_by_cached_key(|(row, _)| std::cmp::Reverse(select(row, &self.order)));
    }

    /// A key that is less for a row that reads better.
    #[cfg(feature = "python")]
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
