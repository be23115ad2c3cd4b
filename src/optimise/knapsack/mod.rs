//! Bellman's dynamic program, for bounded integer variables in a few rows with small numbers.
//!
//! Each variable is split into 0/1 items of 1, 2, 4, ... units and a remainder. The [`table`] has a
//! cell for each combination of the rows' partial sums. The time is the number of items times the
//! number of cells, whatever the objective is. So it wins where branch and bound cannot prune: on
//! profits that follow the weights, as those of a facet do.

mod table;

use table::{Axis, Item, Table, work_per_cell};

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Maximum, Side};
use crate::number::Int;
use crate::problem::Problem;
use crate::run::{self, cost};

/// More rows than this hardly ever have a table that fits the memory.
const MAX_ROWS: usize = 4;
/// The most cells of a table, which also bounds each range and each coefficient. A larger one takes
/// over a second for a hundred items.
const MAX_CELLS: i64 = 1 << 25;
/// Breaking ties may lengthen the profits up to this many bits. Longer ones are slower than any
/// search.
const MAX_PROFIT_BITS: usize = 2048;

/// `lower <= weights . y <= upper`, where each variable `y` runs from 0 to its span.
struct Range {
    weights: Vec<i64>,
    lower: i64,
    upper: i64,
}

impl Range {
    /// The least and the largest sum of any of the terms.
    fn extent(&self, spans: &[i64]) -> [i64; 2] {
        let terms = || self.weights.iter().zip(spans).map(|(weight, span)| weight * span);
        [terms().filter(|x| *x < 0).sum(), terms().filter(|x| *x > 0).sum()]
    }

    /// The room between the least sum and the upper side, and that between the lower side and the
    /// largest.
    fn rooms(&self, spans: &[i64]) -> [i64; 2] {
        let [least, most] = self.extent(spans);
        [self.upper.min(most) - least, most - self.lower.max(least)]
    }

    fn negate(&mut self) {
        self.weights.iter_mut().for_each(|weight| *weight = -*weight);
        (self.lower, self.upper) = (-self.upper, -self.lower);
    }

    /// The partial sums that can still become feasible. The result is `None` if there are none.
    fn axis(&self, spans: &[i64]) -> Option<Axis> {
        let [least, most] = self.extent(spans);
        let (first, last) = (least.max(self.lower - most), most.min(self.upper - least));
        Some(Axis {
            length: usize::try_from(last).ok()? + usize::try_from(-first).ok()? + 1,
            start: -first as usize,
            feasible: self.lower - first..=self.upper - first,
        })
    }
}

/// A problem in which variable `x` is `origin + y`, or `origin - y` if it is complemented.
pub(super) struct Knapsack {
    origins: Vec<Int>,
    are_complemented: Vec<bool>,
    spans: Vec<i64>,
    /// The first has no negative weight.
    ranges: Vec<Range>,
    axes: Vec<Axis>,
}

/// An objective with its tie-break, as the table takes them.
pub(super) struct Items<'a> {
    knapsack: &'a Knapsack,
    items: Vec<Item>,
    /// Each item's variable, and its number of units.
    units: Vec<(usize, i64)>,
}

fn small(number: &Int) -> Option<i64> {
    number.small().filter(|x| (-MAX_CELLS..=MAX_CELLS).contains(x))
}

/// The `rows` as ranges, in variables that start at their `origins`. Two sides of one form make one
/// range.
fn ranges_of<'a>(
    rows: impl Iterator<Item = (&'a SparseRow, bool)>,
    origins: &[Int],
) -> Option<Vec<Range>> {
    // This is beyond every sum that a table has a cell for, and far from overflowing.
    const OPEN: i64 = i64::MAX / 4;
    let mut ranges: Vec<Range> = Vec::new();
    for (row, is_equation) in rows {
        let at_origin = row.terms().map(|(column, x)| x * &origins[column]).sum::<Int>();
        let lower = (-(at_origin + &row.constant)).small().filter(|x| (-OPEN..OPEN).contains(x))?;
        let mut range = Range {
            weights: vec![0; origins.len()],
            lower,
            upper: if is_equation { lower } else { OPEN },
        };
        for (column, x) in row.terms() {
            range.weights[column] = small(x)?;
        }
        if row.terms().next()?.1.is_negative() {
            range.negate();
        }
        match ranges.iter().position(|other| other.weights == range.weights) {
            Some(same) => {
                let same = &mut ranges[same];
                (same.lower, same.upper) =
                    (same.lower.max(range.lower), same.upper.min(range.upper));
            }
            None if ranges.len() == MAX_ROWS => return None,
            None => ranges.push(range),
        }
    }
    Some(ranges)
}

impl Knapsack {
    /// The result is `None` unless the problem is pure and bounded, and its table is small enough.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let bounds = problem.bounds()?;
        let rows =
            problem.rows()?.all().filter(|&(row, is_equation)| !bounds.imply(row, is_equation));
        let knapsack = || {
            let span = |length: Int| small(&length).filter(|span| *span >= 0);
            let spans: Vec<_> = bounds.iter().map(|x| span(x.length()?)).collect::<Option<_>>()?;
            // With this, no sum of terms overflows.
            small(&spans.iter().sum::<i64>().into())?;
            let origins: Vec<_> =
                bounds.iter().map(|x| x.end(Side::Lower)).collect::<Option<_>>()?;
            let ranges = ranges_of(rows, &origins)?;
            Self {
                are_complemented: vec![false; spans.len()],
                origins,
                spans,
                ranges,
                axes: Vec::new(),
            }
            .arranged()
        };
        Ok(problem.is_pure().then(knapsack).flatten())
    }

    /// Puts the row with the longest axis first, and complements the variables that have a negative
    /// weight in it. Its axis is then as short as it can be.
    fn arranged(mut self) -> Option<Self> {
        let Self { origins, are_complemented, spans, ranges, axes } = &mut self;
        ranges.sort_by_cached_key(|range| std::cmp::Reverse(range.rooms(spans).into_iter().min()));
        let [above, below] = ranges.first()?.rooms(spans);
        if below < above {
            ranges[0].negate();
        }
        for column in 0..spans.len() {
            if ranges[0].weights[column] < 0 {
                are_complemented[column] = true;
                origins[column] += Int::from(spans[column]);
                for Range { weights, lower, upper } in &mut *ranges {
                    let full = weights[column] * spans[column];
                    (weights[column], *lower, *upper) =
                        (-weights[column], *lower - full, *upper - full);
                }
            }
        }
        *axes = ranges.iter().map(|range| range.axis(spans)).collect::<Option<_>>()?;
        (self.cells() <= MAX_CELLS as f64).then_some(self)
    }

    fn cells(&self) -> f64 {
        self.axes.iter().map(|axis| axis.length as f64).product()
    }

    /// The items whose best choice is the best point for an `objective` that is first in an
    /// `order`.
    ///
    /// The table breaks ties variable by variable. That serves each form of the order that has only
    /// one variable beyond the earlier forms. The forms up to the last other one become ever
    /// smaller parts of the objective. The result is `None` if that makes it too long.
    pub(super) fn items(&self, objective: &[Int], order: &[SparseRow]) -> Option<Items<'_>> {
        let count = self.spans.len();
        run::charge(cost::row(30 * count));
        let mut sequence = Vec::new();
        let mut is_placed = vec![false; count];
        let mut merged = 0;
        for (number, form) in order.iter().enumerate() {
            match Vec::from_iter(form.terms().filter(|&(column, _)| !is_placed[column]))[..] {
                [] => {}
                [(column, x)] => {
                    is_placed[column] = true;
                    sequence.push((column, x.is_negative()));
                }
                _ => merged = number + 1,
            }
        }
        sequence
            .extend((0..count).filter(|&column| !is_placed[column]).map(|column| (column, false)));

        let mut profits = objective.to_vec();
        let mut bits = 0;
        for form in &order[..merged] {
            let reach = form.terms().map(|(column, x)| x.abs() * Int::from(self.spans[column]));
            let factor = reach.sum::<Int>() + Int::ONE;
            bits = Some(bits + factor.bits()).filter(|&bits| bits <= MAX_PROFIT_BITS)?;
            profits.iter_mut().for_each(|profit| *profit *= &factor);
            form.add_to(&mut profits, &-Int::ONE);
        }

        let mut items = Items { knapsack: self, items: Vec::new(), units: Vec::new() };
        for (column, is_larger_first) in sequence {
            items.add_variable(column, &profits[column], is_larger_first);
        }
        Some(items)
    }
}

impl Items<'_> {
    /// Adds the items of one variable. The remainder comes first, and then the powers of two from
    /// the largest down. Taking each only if needed then gives the variable's least value.
    fn add_variable(&mut self, column: usize, profit: &Int, is_larger_first: bool) {
        let Knapsack { are_complemented, spans, ranges, .. } = self.knapsack;
        let digits = (spans[column] + 1).ilog2();
        let remainder = spans[column] + 1 - (1 << digits);
        let sizes = [remainder].into_iter().chain((0..digits).rev().map(|digit| 1 << digit));
        for size in sizes.filter(|&size| size > 0) {
            self.units.push((column, size));
            self.items.push(Item {
                weights: ranges.iter().map(|range| range.weights[column] * size).collect(),
                profit: profit * Int::from(if are_complemented[column] { -size } else { size }),
                is_taken_on_tie: is_larger_first != are_complemented[column],
            });
        }
    }

    /// The work of [`Self::best_point`].
    pub(super) fn work(&self) -> f64 {
        let total: Int = self.items.iter().map(|item| item.profit.abs()).sum();
        self.items.len() as f64 * self.knapsack.cells() * work_per_cell(total.bits())
    }

    pub(super) fn best_point(&self) -> Result<Maximum> {
        let Knapsack { origins, are_complemented, axes, .. } = self.knapsack;
        let Some(choice) = Table::new(axes).best_choice(&self.items)? else {
            return Ok(Maximum::Infeasible);
        };
        let mut point = [origins, &[Int::ONE][..]].concat();
        for (&(column, size), _) in self.units.iter().zip(choice).filter(|(_, is_taken)| *is_taken)
        {
            point[column] += Int::from(if are_complemented[column] { -size } else { size });
        }
        Ok(Maximum::At(point))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::value_at;
    use crate::number::{Random, vector};
    use crate::polyhedron::SparseConstraints;

    /// One to three rows of any signs, with two sides or one, and objectives of each length.
    #[test]
    fn it_agrees_with_brute_force() -> Result<()> {
        let mut random = Random::default();
        let mut solved = [0; 2];
        for round in 0..900 {
            let count = 2 + round % 3;
            let mut form = |size: usize| -> Vec<Int> {
                (0..=count)
                    .map(|_| Int::from(random.index(2 * size + 1)) - Int::from(size))
                    .collect()
            };
            let mut rows = SparseConstraints::new(count);
            for column in 0..count {
                let side = |sign: i64, end: usize| SparseRow {
                    terms: vec![(column, sign.into())],
                    constant: end.into(),
                };
                rows.inequalities.extend([side(1, 2), side(-1, (round + column) % 4)]);
            }
            for index in 0..=round / 3 % 3 {
                let row = SparseRow::of(&form(6));
                let other_side =
                    SparseRow { constant: Int::from(4) - &row.constant, ..row.negated() };
                rows.inequalities.extend((round % 5 == index).then_some(other_side));
                rows.list(round % 7 == index).push(row);
            }
            let objective: Vec<_> =
                form(1).iter().map(|x| x.shifted([0, 0, 70, 200][round % 4])).collect();
            let mut order: Vec<_> = (0..count).rev().map(SparseRow::unit).collect();
            order[0] = order[0].negated();
            order.insert(round % count, SparseRow::of(&form(round % 2)));

            let mut points = Vec::new();
            for code in 0..6_i64.pow(count as u32) {
                let digit = |place| Int::from(code / 6_i64.pow(place) % 6 - 2);
                let point: Vec<_> = (0..count as u32).map(digit).chain([Int::ONE]).collect();
                points.extend(rows.admit(&point)?.then_some(point));
            }
            let loss = vector::negated(&objective);
            let key = |x: &Vec<Int>| {
                (value_at(&loss, x), Vec::from_iter(order.iter().map(|form| form.dot(x))))
            };
            let expected = points.into_iter().min_by_key(key);
            let Some(knapsack) = Knapsack::new(&Problem::of(rows))? else { continue };
            let found =
                knapsack.items(&objective, &order).expect("the profits are short").best_point()?;
            solved[usize::from(expected.is_some())] += 1;
            assert_eq!(found.into_point(), expected, "round {round}");
        }
        assert!(solved[0] > 3 && solved[1] > 400, "{solved:?}");
        Ok(())
    }
}
