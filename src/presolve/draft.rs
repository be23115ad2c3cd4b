//! The problem while presolve works on it. Columns keep their indices until the end.

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::lp::{Bounds, Constraint, Propagator, Side};
use crate::number::Int;
use crate::problem::Problem;
use crate::run::{self, cost};

/// What presolve must preserve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// The images of the points, up to a bijection.
    Points,
    /// The images of the points, and their lexicographic order too.
    Order,
}

pub(super) struct Draft {
    pub(super) keep: Keep,
    /// Primitive rows, rounded if all their variables are integer. None is implied by `bounds`, or
    /// is itself an integer bound.
    pub(super) rows: Vec<Constraint>,
    /// The bounds that are constraints of the problem.
    pub(super) bounds: Bounds,
    /// Tighter bounds, which the rows and `bounds` imply together.
    pub(super) implied: Bounds,
    pub(super) is_integer: Vec<bool>,
    /// The kept columns in their order, and each column's place among them.
    pub(super) kept: Vec<usize>,
    pub(super) places: Vec<Option<usize>>,
    pub(super) is_gone: Vec<bool>,
    /// Each variable here is the problem's variable less this offset.
    pub(super) origin: Vec<Int>,
    /// Each substituted column in turn, with the equation in the problem's variables that defines
    /// it.
    pub(super) definitions: Vec<(usize, SparseRow)>,
    pub(super) rows_dropped: usize,
    pub(super) is_infeasible: bool,
}

impl Draft {
    pub(super) fn new(problem: &Problem, keep: Keep) -> Result<Self> {
        let dimension = problem.dimension();
        let kept = problem.kept();
        let mut places = vec![None; dimension];
        kept.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let rows = problem
            .rows()?
            .all()
            .map(|(row, is_equation)| Constraint::new(row.clone(), is_equation));
        let mut draft = Self {
            keep,
            rows: rows.collect(),
            bounds: Bounds::infinite(dimension),
            implied: Bounds::infinite(dimension),
            is_integer: (0..dimension).map(|column| problem.is_integer(column)).collect(),
            kept,
            places,
            is_gone: vec![false; dimension],
            origin: vec![Int::ZERO; dimension],
            definitions: Vec::new(),
            rows_dropped: 0,
            is_infeasible: false,
        };
        draft.clean_rows()?;
        Ok(draft)
    }

    pub(super) fn dimension(&self) -> usize {
        self.is_gone.len()
    }

    /// The columns that are left.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.dimension()).filter(|&column| !self.is_gone[column])
    }

    pub(super) fn is_hidden(&self, column: usize) -> bool {
        self.places[column].is_none()
    }

    pub(super) fn is_integral(&self, form: &SparseRow) -> bool {
        form.columns().all(|column| self.is_integer[column])
    }

    /// An index of the rows that contain each column at present.
    pub(super) fn index(&self) -> Propagator {
        Propagator::new(&self.rows, self.dimension())
    }

    /// Makes a bound on a column a constraint, and says whether that tightened it.
    pub(super) fn set_bound(&mut self, column: usize, side: Side, end: &Int) -> bool {
        self.implied[column].tighten(side, end);
        self.is_infeasible |= self.implied[column].lower > self.implied[column].upper;
        self.bounds[column].tighten(side, end)
    }

    /// Removes a column that no row contains any more. If there is an `equation`, that defines its
    /// value.
    pub(super) fn remove(&mut self, column: usize, equation: Option<SparseRow>) {
        self.is_gone[column] = true;
        if let Some(mut equation) = equation {
            let shift: Int = equation.terms().map(|(other, x)| x * &self.origin[other]).sum();
            equation.constant -= shift;
            self.definitions.push((column, equation));
        }
    }

    /// Restores the invariant of the rows.
    pub(super) fn clean_rows(&mut self) -> Result<()> {
        let mut rows = std::mem::take(&mut self.rows);
        for row in &mut rows {
            let greatest_common_divisor =
                if row.form.bits() > 64 { cost::elimination(row.form.bits()) } else { 0 };
            run::spend(cost::row(10 * row.form.terms.len() + 10) + greatest_common_divisor)?;
            self.normalise(row);
        }
        rows.retain(|row| !self.takes_as_bound(row));
        let count = rows.len();
        rows.retain(|row| !self.bounds.imply(&row.form, row.is_equation));
        self.rows_dropped += count - rows.len();
        self.is_infeasible |= rows.iter().any(|row| row.form.terms.is_empty());
        self.rows = rows;
        Ok(())
    }

    fn normalise(&mut self, row: &mut Constraint) {
        if !row.form.has_coprime_coefficients() {
            let is_integral = self.is_integral(&row.form) && !row.form.terms.is_empty();
            if is_integral && !row.is_equation {
                row.form.tighten();
            }
            row.form.make_primitive();
            self.is_infeasible |= is_integral && !row.form.has_coprime_coefficients();
        }
        row.bits = row.form.bits();
    }

    /// If a row is just an integer bound on one variable, it moves that to `bounds` and returns
    /// true.
    fn takes_as_bound(&mut self, Constraint { form, is_equation, .. }: &Constraint) -> bool {
        let [(column, x)] = &form.terms[..] else {
            return false;
        };
        if x.bits() > 1 {
            return false;
        }
        let end = -(x * &form.constant);
        for side in Side::BOTH.into_iter().filter(|&side| *is_equation || side != Side::best_for(x))
        {
            self.set_bound(*column, side, &end);
        }
        true
    }
}
