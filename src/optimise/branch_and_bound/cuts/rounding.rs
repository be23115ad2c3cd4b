//! Mixed-integer rounding, computed in integers (Nemhauser and Wolsey 1990).
//!
//! Each variable is replaced by its distance `t` from one of its bounds, so that it is nonnegative.
//! Suppose then that `sum a t <= b`, and that `r` is the remainder of `b` by a positive divisor
//! `d`. Every point also satisfies `sum g t <= (d - r) floor(b / d)`. For an integer variable `g`
//! is `(d - r) floor(a / d) + max(0, a mod d - r)`, and for a continuous one it is `min(0, a)`.

use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Constraint, Interval, Side};
use crate::number::{Int, vector};
use crate::optimise::branch_and_bound::relaxation::{Relaxation, is_fractional};
use crate::run::{self, cost};

/// A right side whose fractional part is nearer to 0 or 1 than this gives a weak cut, or one with
/// huge coefficients.
const MIN_FRACTION: f64 = 0.02;
/// The number of divisors that are tried, apart from halvings of the best one.
const MAX_DIVISORS: usize = 6;
/// A cut's coefficients are rounded to this many bits, which keeps exact solves short.
const CUT_BITS: usize = 20;
/// A cut may always have this many terms.
const FEW_TERMS: usize = 40;
/// It may have one more term for each this many columns. A denser cut slows every pivot by more
/// than it is worth.
const COLUMNS_PER_TERM: usize = 8;
/// A cut is made only if floats find the vertex at least this far beyond it.
const MIN_DEPTH: f64 = 1e-3;

/// The vertex that is to be cut off.
pub(super) struct FractionalPoint<'a> {
    pub(super) relaxation: &'a Relaxation,
    bounds: &'a Bounds<i64>,
    /// The values of the columns and then of the slacks, and whether each is an integer at every
    /// feasible point.
    pub(super) values: Vec<f64>,
    is_integer: Vec<bool>,
}

/// One variable of a knapsack, measured from its bound on one side.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) variable: usize,
    pub(super) side: Side,
    pub(super) coefficient: Int,
    /// In floats: the coefficient, the distance from the bound, and about the length of the
    /// variable's normal in the columns.
    size: f64,
    value: f64,
    norm: f64,
    pub(super) is_integer: bool,
}

impl Term {
    /// Its coefficient `g` in the cut, for the divisor `d` and the remainder `r`.
    pub(super) fn rounded(&self, divisor: &Int, remainder: &Int) -> Int {
        if !self.is_integer {
            return self.coefficient.clone().min(Int::ZERO);
        }
        let (quotient, rest) = self.coefficient.div_rem(divisor);
        (divisor - remainder) * quotient + (rest - remainder).max(Int::ZERO)
    }

    /// Adds `factor` times its distance from its bound to an affine `form` in the columns.
    pub(super) fn add_to(
        &self,
        form: &mut [Int],
        factor: &Int,
        rows: &[Constraint],
        bounds: &Bounds<i64>,
    ) -> Result<()> {
        match self.variable.checked_sub(bounds.len()) {
            Some(row) => rows[row].form.add_to(form, factor),
            None => bounds
                .side(self.variable, self.side)
                .or_internal("a term has no bound")?
                .add_to(form, factor),
        }
        run::spend(cost::row(30))
    }
}

/// The inequality that some terms add up to at most the `bound`.
pub(super) struct Knapsack {
    pub(super) terms: Vec<Term>,
    pub(super) bound: Int,
    /// Multiples of the problem's equations. With the fixed variables, they add up to the bound
    /// less the terms.
    pub(super) equations: Vec<(usize, Int)>,
}

/// A cut, and the knapsack that was rounded for it.
pub(crate) struct Cut {
    pub(crate) row: SparseRow,
    pub(super) knapsack: Knapsack,
    pub(super) divisor: Int,
    /// The row is the rounded knapsack over this number, but for what shortening it has added.
    pub(super) scale: Int,
}

impl Knapsack {
    /// About how far the vertex is beyond the cut for a divisor.
    fn depth(&self, divisor: f64) -> f64 {
        run::charge(cost::row(4 * self.terms.len()));
        let bound = self.bound.approximate(0) / divisor;
        let fraction = bound - bound.floor();
        if !(MIN_FRACTION..1.0 - MIN_FRACTION).contains(&fraction) {
            return 0.0;
        }
        let mut excess = -bound.floor();
        let mut square = 0.0;
        for term in &self.terms {
            let a = term.size / divisor;
            let rounded = match term.is_integer {
                true => a.floor() + (a - a.floor() - fraction).max(0.0) / (1.0 - fraction),
                false => a.min(0.0) / (1.0 - fraction),
            };
            excess += rounded * term.value;
            square += (rounded * term.norm).powi(2);
        }
        excess / square.sqrt().max(f64::EPSILON)
    }

    /// Measures one term from its other bound, which is `length` away.
    fn complement(&mut self, index: usize, length: &Int) {
        let term = &mut self.terms[index];
        self.bound -= &term.coefficient * length;
        term.coefficient.negate();
        term.side = term.side.opposite();
        term.size = -term.size;
        term.value = length.approximate(0) - term.value;
    }
}

impl<'a> FractionalPoint<'a> {
    pub(super) fn new(relaxation: &'a Relaxation, bounds: &'a Bounds<i64>) -> Self {
        let mut values = relaxation.simplex.point();
        let mut is_integer = relaxation.is_integer.clone();
        for Constraint { form, .. } in relaxation.rows.iter() {
            values.push(form.approximate(&values));
            is_integer.push(form.columns().all(|column| is_integer[column]));
        }
        Self { relaxation, bounds, values, is_integer }
    }

    /// A variable's nearest bound, its side, and how far it is.
    fn nearest_bound(&self, variable: usize) -> Option<(Int, Side, f64)> {
        let Some(interval) = self.bounds.get(variable) else {
            return Some((Int::ZERO, Side::Lower, self.values[variable].max(0.0)));
        };
        let on = |side| {
            interval
                .end(side)
                .map(|end| (end.clone(), side, (self.values[variable] - end.approximate(0)).abs()))
        };
        Side::BOTH.into_iter().filter_map(on).min_by(|a, b| a.2.total_cmp(&b.2))
    }

    pub(super) fn distance(&self, column: usize) -> f64 {
        self.nearest_bound(column).map_or(f64::INFINITY, |(.., distance)| distance)
    }

    /// The knapsack that says that a `form` is at most zero. The result is `None` if one of its
    /// variables has no bound.
    fn knapsack(&self, form: &SparseRow) -> Option<Knapsack> {
        run::charge(cost::row(15 * form.terms.len()));
        let mut knapsack = Knapsack {
            terms: Vec::with_capacity(form.terms.len()),
            bound: -&form.constant,
            equations: Vec::new(),
        };
        for (variable, x) in form.terms() {
            let index = variable.checked_sub(self.bounds.len());
            let row = index.map(|index| &self.relaxation.rows[index]);
            if row.is_some_and(|row| row.is_equation) {
                knapsack.equations.extend(index.map(|index| (index, x.clone())));
                continue;
            }
            let (end, side, value) = self.nearest_bound(variable)?;
            knapsack.bound -= x * end;
            if self.bounds.get(variable).is_none_or(|interval| !interval.is_fixed()) {
                let coefficient = if side == Side::Lower { x.clone() } else { -x };
                let norm = row.map_or(1.0, |row| {
                    row.form.terms().map(|(_, x)| x.approximate(0).abs()).fold(1.0, f64::max)
                });
                let size = coefficient.approximate(0);
                let is_integer = self.is_integer[variable];
                knapsack.terms.push(Term {
                    variable,
                    side,
                    coefficient,
                    size,
                    value,
                    norm,
                    is_integer,
                });
            }
        }
        Some(knapsack)
    }

    /// The cut from an `equation` for one divisor.
    pub(super) fn rounded_by(&self, equation: &SparseRow, divisor: &Int) -> Result<Option<Cut>> {
        let knapsack = self.knapsack(equation).filter(|x| x.depth(divisor.approximate(0)) > 0.0);
        knapsack.map_or(Ok(None), |knapsack| self.cut(knapsack, divisor.clone()))
    }

    /// The deepest cut from an `equation` or its negative, among a few divisors and choices of
    /// bounds.
    pub(super) fn best_rounding(&self, equation: &SparseRow) -> Result<Option<Cut>> {
        run::checkpoint()?;
        let is_worth = |variable: usize| {
            self.is_integer[variable]
                && variable < self.bounds.len()
                && is_fractional(self.values[variable])
        };
        let mut divisors: Vec<_> = equation
            .terms()
            .filter(|&(variable, _)| is_worth(variable))
            .map(|(_, x)| x.abs())
            .collect();
        divisors.sort_unstable_by(|a, b| b.cmp(a));
        divisors.dedup();
        divisors.truncate(MAX_DIVISORS);
        if divisors.is_empty() {
            return Ok(None);
        }
        // The equation is multiplied by 8, so that a divisor can be halved three times.
        let signed = [8, -8]
            .map(|factor| equation.combined(&factor.into(), &SparseRow::default(), &Int::ZERO));
        let tuned = signed.iter().filter_map(|form| self.tuned(self.knapsack(form)?, &divisors));
        match tuned.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((depth, knapsack, divisor)) if depth > MIN_DEPTH => self.cut(knapsack, divisor),
            _ => Ok(None),
        }
    }

    /// The best depth for a knapsack that is 8 times the equation, with the knapsack's best choice
    /// of bounds and the best divisor.
    fn tuned(&self, mut knapsack: Knapsack, divisors: &[Int]) -> Option<(f64, Knapsack, Int)> {
        let with_depth = |divisor: Int| (knapsack.depth(divisor.approximate(0)), divisor);
        let deeper = |a: &(f64, Int), b: &(f64, Int)| a.0.total_cmp(&b.0);
        let (_, best) = divisors.iter().map(|x| with_depth(x.shifted(3))).max_by(deeper)?;
        let (mut depth, divisor) = [8, 4, 2, 1]
            .map(|part| with_depth(best.div_exact(&part.into())))
            .into_iter()
            .max_by(deeper)?;

        // Try each fractional integer variable from its other bound.
        for index in 0..knapsack.terms.len() {
            let term = &knapsack.terms[index];
            let interval = self
                .bounds
                .get(term.variable)
                .filter(|_| term.is_integer && is_fractional(term.value));
            if let Some(length) = interval.and_then(Interval::length) {
                knapsack.complement(index, &length);
                match knapsack.depth(divisor.approximate(0)) {
                    better if better > depth => depth = better,
                    _ => knapsack.complement(index, &length),
                }
            }
        }
        Some((depth, knapsack, divisor))
    }

    /// The rounded knapsack, as an inequality in the columns with short coefficients. The result is
    /// `None` if it is too dense.
    fn cut(&self, knapsack: Knapsack, divisor: Int) -> Result<Option<Cut>> {
        let last = self.bounds.len();
        let (quotient, remainder) = knapsack.bound.div_rem(&divisor);
        let mut cut = vec![Int::ZERO; last + 1];
        cut[last] = (&divisor - &remainder) * quotient;
        for term in &knapsack.terms {
            let factor = -term.rounded(&divisor, &remainder);
            term.add_to(&mut cut, &factor, &self.relaxation.rows, self.bounds)?;
        }
        run::spend(cost::row(4 * last))?;
        let is_sparse =
            |row: &SparseRow| (1..=FEW_TERMS + last / COLUMNS_PER_TERM).contains(&row.terms.len());
        let short = self.shortened(cut).filter(|(row, _)| is_sparse(row));
        Ok(short.map(|(row, scale)| Cut { row, knapsack, divisor, scale }))
    }

    /// An inequality with short coefficients that follows from `cut` in the box, if its bounds
    /// allow one, and the number by which the cut was divided.
    fn shortened(&self, mut cut: Vec<Int>) -> Option<(SparseRow, Int)> {
        let last = self.bounds.len();
        let content = vector::content(&cut).max(Int::ONE);
        vector::divide_exactly(&mut cut, &content);
        let unit =
            Int::ONE.shifted(cut[..last].iter().map(Int::bits).max()?.saturating_sub(CUT_BITS));
        let mut terms = Vec::new();
        // Each coefficient is rounded in a direction in which the remainder has a maximum in the
        // box.
        for (column, x) in cut[..last].iter_mut().enumerate().filter(|(_, x)| !x.is_zero()) {
            let short = match Side::BOTH.map(|side| self.bounds[column].end(side).is_some()) {
                [true, true] => x.div_round(&unit),
                [true, false] => x.div_ceil(&unit),
                [false, _] => x.div_floor(&unit),
            };
            *x -= &short * &unit;
            terms.extend((!short.is_zero()).then_some((column, short)));
        }
        let constant = self.bounds.maximum(&cut)?.div_ceil(&unit);
        Some((SparseRow { terms, constant }, content * unit))
    }
}
