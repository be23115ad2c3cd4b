//! A loop nest over the integer points of a bounded system, by Fourier-Motzkin elimination.
//!
//! Eliminating the last variable, then the one before it, and so on, gives each variable bounds in
//! terms of the earlier ones. Every input row stays in the nest, so it admits just the system's
//! points. The derived rows only save dead ends, and any may be left out: those that the rules of
//! Chernikov (1965) and Kohler (1967) show to be implied, and, where elimination would explode,
//! the most derived ones, with the bounding box standing in for them.
//!
//! So building it takes O(d) steps of bounded size, and at worst `2 d` linear programs. In a narrow box
//! of many dimensions even that costs more than it saves, and each row is combined with the box alone.

use smallvec::SmallVec;

use super::bounds::Bounds;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::vector;
use crate::run;

/// Pairs of rows examined, and rows derived, for one variable: about a millisecond of work, and rows
/// that a step of the walk passes in about a microsecond.
const MOST_PAIRS: usize = 20_000;
const MOST_DERIVED: usize = 200;
/// A box is narrow with up to this many values for each variable: those of 0/1 variables, and of their
/// differences. Under this dimension elimination is quick anyway.
const NARROW: i64 = 3;
const NARROW_DIMENSION: usize = 7;

/// The input rows that a row was derived from.
type History = SmallVec<[u32; 8]>;

pub(super) struct Nest {
    /// The rows, in the order of their last variable. Each variable has bounds on both sides.
    pub(super) rows: Matrix,
    /// Where the rows of each variable start, and then the number of rows.
    pub(super) starts: Vec<usize>,
    /// Where each variable's upper bounds end and its lower bounds start.
    pub(super) turns: Vec<usize>,
}

fn union(a: &[u32], b: &[u32]) -> History {
    a.iter().chain(b.iter().filter(|row| !a.contains(row))).copied().collect()
}

impl Nest {
    /// The nest of bounded inequalities, or `None` if they plainly have no integer point.
    pub(super) fn new(inequalities: &Matrix) -> Result<Option<Self>> {
        let (dimension, mut bounds) = (inequalities.width() - 1, None);
        if dimension >= NARROW_DIMENSION {
            let quick = Bounds::by_propagation(inequalities)?;
            // With this many rows, elimination would come to need the programs as well.
            if quick.is_none() && inequalities.len() > 2 * dimension {
                bounds = Bounds::by_programs(inequalities)?;
            }
            if let Some(narrow) =
                quick.as_ref().or(bounds.as_ref()).filter(|b| b.are_within(NARROW))
            {
                return Self::in_box(inequalities, narrow);
            }
        }
        Self::by_elimination(inequalities, bounds)
    }

    /// Each row bounds each of its variables, with the later ones at their most favourable ends.
    fn in_box(inequalities: &Matrix, bounds: &Bounds) -> Result<Option<Self>> {
        let dimension = inequalities.width() - 1;
        let mut levels = vec![[(); 2].map(|()| Matrix::new(dimension + 1)); dimension];
        for row in inequalities.rows() {
            run::ensure_fits(
                levels.iter().flatten().map(|rows| size_of_val(rows.entries())).sum(),
            )?;
            let mut row = row.to_vec();
            for (variable, sides) in levels.iter_mut().enumerate().rev() {
                if !row[variable].is_zero() {
                    sides[usize::from(row[variable].is_positive())].extend([&row]);
                    bounds.eliminate(&mut row, variable);
                }
            }
            if row[dimension].is_negative() {
                return Ok(None);
            }
        }
        let mut nest =
            Self { rows: Matrix::new(dimension + 1), starts: vec![0], turns: Vec::new() };
        for (variable, sides) in levels.iter().enumerate() {
            let marks = [&mut nest.turns, &mut nest.starts];
            for ((rows, side), marks) in sides.iter().zip(bounds.sides(variable)).zip(marks) {
                nest.rows.push(side);
                nest.rows.extend(rows.rows().filter(|row| !bounds.imply(row)));
                marks.push(nest.rows.len());
            }
        }
        Ok(Some(nest))
    }

    fn by_elimination(inequalities: &Matrix, mut bounds: Option<Bounds>) -> Result<Option<Self>> {
        let dimension = inequalities.width() - 1;
        let mut all = Matrix::with_capacity(dimension + 1, 4 * inequalities.len());
        all.extend(inequalities.rows());
        let mut histories: Vec<History> = (0..all.len() as u32).map(|i| [i][..].into()).collect();
        let mut live: Vec<usize> = (0..all.len()).collect();
        let (mut order, mut starts) = (Vec::with_capacity(4 * all.len()), Vec::new());
        let (mut is_boxed, mut pairs) = (false, Vec::new());
        let [mut lower, mut upper, mut turns] = [(); 3].map(|()| Vec::with_capacity(16));
        let mut variable = dimension;
        while variable > 0 {
            let at = variable - 1;
            let (above, below) =
                (|&i: &usize| all[i][at].is_positive(), |&i: &usize| all[i][at].is_negative());
            lower.splice(.., live.iter().copied().filter(above));
            upper.splice(.., live.iter().copied().filter(below));
            let mut is_complete = !lower.is_empty() && !upper.is_empty();
            pairs.clear();
            if at > 0 {
                let steps = dimension - at;
                is_complete &= useful_pairs(&mut pairs, [&lower, &upper], &histories, steps);
            }
            if !is_complete && !is_boxed {
                if bounds.is_none() {
                    bounds = Bounds::by_programs(inequalities)?;
                }
                let Some(bounds) = &bounds else {
                    return Ok(None);
                };
                for side in (0..variable).flat_map(|variable| bounds.sides(variable)) {
                    live.insert(0, all.len());
                    histories.push(History::new());
                    all.push(side);
                }
                is_boxed = true;
                continue;
            }
            live.retain(|&i| all[i][at].is_zero());
            for (history, i, j) in pairs.drain(..) {
                run::checkpoint()?;
                let new = all.len();
                all.push_zeros();
                let (row, [low, high]) = all.row_among(new, [i, j]);
                vector::combine(row, &low[at], high, &high[at], low);
                match vector::tighten(row) {
                    Some(false) => return Ok(None),
                    Some(true) => all.truncate(new),
                    None => {
                        live.push(new);
                        histories.push(history);
                    }
                }
            }
            for (marks, rows) in [(&mut turns, &lower), (&mut starts, &upper)] {
                order.extend_from_slice(rows);
                marks.push(order.len());
            }
            variable = at;
        }
        for marks in [&mut starts, &mut turns] {
            marks.reverse();
            marks.iter_mut().for_each(|mark| *mark = order.len() - *mark);
        }
        starts.push(order.len());
        let rows = Matrix::from_rows(dimension + 1, order.iter().rev().map(|&i| &all[i]));
        // An input row with no variable is in no loop.
        Ok(live.iter().all(|&i| !all[i][dimension].is_negative()).then_some(Self {
            rows,
            starts,
            turns,
        }))
    }

    pub(super) fn dimension(&self) -> usize {
        self.rows.width() - 1
    }
}

/// Lists the pairs worth combining at elimination number `steps`. False if some were left out.
fn useful_pairs(
    pairs: &mut Vec<(History, usize, usize)>,
    [lower, upper]: [&[usize]; 2],
    histories: &[History],
    steps: usize,
) -> bool {
    let side = if lower.len() * upper.len() > MOST_PAIRS { MOST_PAIRS.isqrt() } else { usize::MAX };
    let mut found = Vec::with_capacity(lower.len().min(side) * upper.len().min(side));
    for &i in lower.iter().take(side) {
        let all = upper.iter().take(side).map(|&j| (union(&histories[i], &histories[j]), i, j));
        found.extend(all.filter(|(history, ..)| history.len() <= steps + 1));
    }
    found.sort_by_key(|(history, ..)| history.len());
    for pair in found {
        // A side of the box has no history, so a row made with one implies nothing.
        let implies = |(other, i, j): &(History, usize, usize)| {
            other.iter().all(|row| pair.0.contains(row))
                && !histories[*i].is_empty()
                && !histories[*j].is_empty()
        };
        if !pairs.iter().any(implies) {
            if pairs.len() == MOST_DERIVED {
                return false;
            }
            pairs.push(pair);
        }
    }
    side == usize::MAX
}
