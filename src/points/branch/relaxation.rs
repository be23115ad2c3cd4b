//! A program as branch and bound takes it: sparse rows, and a box with bounds in machine words.

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, SparseRow, vector};
use crate::points::Program;
use crate::points::propagation::propagate;

/// The bounds of a box are under this many bits, so that a float holds them and their halves.
const END_BITS: usize = 50;
/// Rows with longer numbers than this are beyond what floats can steer by.
pub(super) const ROW_BITS: usize = 200;
/// Branching runs through up to this many values about as quickly as through two.
const NARROW: i64 = 8;
/// The bounds that stand for none.
pub(super) const OPEN: [i64; 2] = [-i64::MAX, i64::MAX];

/// An integer under each variable's least value, and one over its greatest.
#[derive(Clone)]
pub(super) struct Bounds(pub(super) Vec<[i64; 2]>);

/// An integer as an end, if it is short enough for one.
pub(super) fn as_end(value: &Int) -> Option<i64> {
    value.small().filter(|_| value.bits() < END_BITS)
}

impl Bounds {
    /// What single rows show.
    pub(super) fn of(inequalities: &Matrix, is_integer: &[bool]) -> Result<Self> {
        let end = |bounds: &[Option<Int>; 2], side: usize| {
            bounds[side].as_ref().and_then(as_end).unwrap_or(OPEN[side])
        };
        let found = propagate(inequalities, |column| is_integer[column])?;
        Ok(Self(found.iter().map(|bounds| [end(bounds, 0), end(bounds, 1)]).collect()))
    }

    /// What one more inequality shows by itself.
    pub(super) fn within(row: &[Int], is_integer: &[bool]) -> Result<Self> {
        Self::of(&Matrix::from_rows(row.len(), [row]), is_integer)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.0.iter().all(|bounds| bounds[0] != OPEN[0] && bounds[1] != OPEN[1])
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().any(|[low, high]| low > high)
    }

    pub(super) fn is_fixed(&self, column: usize) -> bool {
        self.0[column][0] == self.0[column][1]
    }

    pub(super) fn intersect(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours = [ours[0].max(theirs[0]), ours[1].min(theirs[1])];
        }
    }

    /// The greatest value of an affine form in the box, if it has one.
    pub(super) fn maximum(&self, form: &[Int]) -> Option<Int> {
        let mut most = form[self.0.len()].clone();
        for (factor, bounds) in form.iter().zip(&self.0).filter(|(factor, _)| !factor.is_zero()) {
            let side = usize::from(factor.is_positive());
            if bounds[side] == OPEN[side] {
                return None;
            }
            most.add_product(factor, &bounds[side].into());
        }
        Some(most)
    }

    /// One side of the box as an inequality, unless it is open.
    pub(super) fn side(&self, column: usize, side: usize) -> Option<Vec<Int>> {
        let (end, sign) = (self.0[column][side], [1, -1][side]);
        (end != OPEN[side]).then(|| {
            let mut row = vec![Int::ZERO; self.0.len() + 1];
            (row[column], row[self.0.len()]) = (sign.into(), (-sign * end).into());
            row
        })
    }
}

/// A homogeneous constraint.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) terms: SparseRow,
    pub(super) is_equation: bool,
    /// About the magnitude of the largest entry.
    pub(super) size: f64,
}

impl Row {
    pub(super) fn admits(&self, point: &[Int]) -> bool {
        let slack = self.terms.dot(point);
        slack.is_zero() || slack.is_positive() && !self.is_equation
    }

    /// The row times 1 or -1, with all its `width` entries.
    pub(super) fn dense(&self, width: usize, sign: i64) -> Vec<Int> {
        let mut row = vec![Int::ZERO; width];
        self.terms.add_to(&mut row, &sign.into());
        row
    }

    /// The signs with which it is an inequality.
    pub(super) fn signs(&self) -> impl Iterator<Item = i64> + use<> {
        [1, -1].into_iter().take(1 + usize::from(self.is_equation))
    }
}

#[derive(Clone)]
pub(in crate::points) struct Relaxation {
    /// The rows that the box does not imply.
    pub(super) rows: Vec<Row>,
    pub(super) bounds: Bounds,
    pub(super) is_integer: Vec<bool>,
}

impl Relaxation {
    /// `None` if the numbers are too long.
    pub(in crate::points) fn new(program: Program<'_>) -> Result<Option<Self>> {
        let given = program.polyhedron.any_constraints()?;
        if given.inequalities.bits().max(given.equations.bits()) > ROW_BITS {
            return Ok(None);
        }
        let columns = 0..program.polyhedron.ambient();
        let is_integer: Vec<_> = columns.map(|column| program.is_integer(column)).collect();
        let bounds = Bounds::of(&given.one_sided(), &is_integer)?;
        let mut relaxation = Self { rows: Vec::new(), bounds, is_integer };
        given.inequalities.map_rows(|row| relaxation.push(row, false))?;
        given.equations.map_rows(|row| relaxation.push(row, true))?;
        Ok(Some(relaxation))
    }

    /// Whether each integer variable is known to take only a few values.
    pub(in crate::points) fn is_narrow(&self) -> bool {
        let mut all = self.bounds.0.iter().zip(&self.is_integer);
        all.all(|([low, high], &is_integer)| !is_integer || high.saturating_sub(*low) < NARROW)
    }

    pub(super) fn width(&self) -> usize {
        self.is_integer.len() + 1
    }

    /// Whether an affine form is whole at every point that counts.
    pub(super) fn is_whole(&self, form: &[Int]) -> bool {
        form.iter().zip(&self.is_integer).all(|(x, &is_integer)| is_integer || x.is_zero())
    }

    pub(super) fn push(&mut self, row: &[Int], is_equation: bool) {
        let mut row = row.to_vec();
        if !is_equation && self.is_whole(&row) {
            vector::tighten(&mut row);
        }
        vector::make_primitive(&mut row);
        let holds = |row: &[Int]| self.bounds.maximum(row).is_some_and(|most| !most.is_positive());
        if !holds(&vector::negated(&row)) || is_equation && !holds(&row) {
            let size = row.iter().fold(0.0, |most, x| x.approximate(0).abs().max(most));
            self.rows.push(Row { terms: SparseRow::of(&row), is_equation, size });
        }
    }

    /// The rows and the sides of a box, as inequalities.
    pub(super) fn inequalities(&self, bounds: &Bounds) -> Matrix {
        let width = self.width();
        let sides = (0..2 * (width - 1)).filter_map(|index| bounds.side(index / 2, index % 2));
        let rows = self.rows.iter().flat_map(|row| row.signs().map(|sign| row.dense(width, sign)));
        Matrix::from_rows(width, sides.chain(rows))
    }
}
