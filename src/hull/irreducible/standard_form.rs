//! A model as a few rows in nonnegative variables, modulo a lattice.
//!
//! Each coordinate with a bound becomes a *variable*: its distance from that bound. A bound that
//! one row implies is dropped first. The coordinates with no bound, such as the quotient of a
//! congruence, leave the model, and the rows' values are taken modulo the lattice of their columns.

use super::Terms;
use crate::error::{Error, Result};
use crate::hull::prepare::reach;
use crate::linalg::{Echelon, Matrix, SparseRow, hermite_form, inverse};
use crate::lp::{Interval, Side};
use crate::number::{Int, vector};
use crate::problem::Problem;
use crate::run::{self, cost};

/// With more rows than this, so few parts of a point have equal sums that nearly all points are
/// irreducible.
const MAX_ROWS: usize = 8;

/// A value for each row.
pub(super) type Sum = [i32; MAX_ROWS];

/// The lower and the upper bound of each coordinate.
type Ends = Vec<[Option<Int>; 2]>;
/// One of the model's rows, and whether it is an equation.
type Row<'a> = (&'a SparseRow, bool);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    /// The value must be zero modulo the lattice. If the row is an inequality, its slack is a
    /// variable.
    Congruence,
    Equation,
    /// The value is the slack, which must not be negative.
    Inequality,
}

pub(super) struct Variable {
    pub(super) column: Sum,
    /// The model's own upper bound.
    pub(super) upper: Option<i64>,
    /// A value that no vertex exceeds.
    pub(super) cap: i64,
    /// The variable as an affine form of the model's coordinates.
    form: Vec<Int>,
}

pub(super) struct StandardForm {
    pub(super) rows: Vec<RowKind>,
    /// Those with an upper bound come first, and then those with larger columns.
    pub(super) variables: Vec<Variable>,
    /// The rows' values where all the variables are zero.
    pub(super) constants: Sum,
    /// The Hermite basis of the lattice, each vector after the row of its pivot.
    lattice: Vec<(usize, Sum)>,
    /// The extreme rays, in the model's coordinates.
    pub(super) rays: Matrix,
    /// A multiple of the homogeneous step that each variable makes in the model's coordinates, and
    /// then the same multiple of the point where they are all zero.
    steps: Matrix,
}

fn too_large() -> Error {
    Error::limit("the sums of a point's parts do not fit 32 bits")
}

fn sum_of(values: impl Iterator<Item = Int>) -> Option<Sum> {
    let mut sum = Sum::default();
    for (entry, value) in sum.iter_mut().zip(values) {
        *entry = value.small()?.try_into().ok()?;
    }
    Some(sum)
}

/// `sum + factor * other`.
#[inline]
fn add_multiple(sum: &mut Sum, factor: i32, other: &Sum) -> Result<()> {
    let mut fits = true;
    for (x, &y) in sum.iter_mut().zip(other) {
        let wide = i64::from(*x) + i64::from(factor) * i64::from(y);
        *x = wide as i32;
        fits &= wide.unsigned_abs() <= i32::MAX as u64;
    }
    if fits { Ok(()) } else { Err(too_large()) }
}

/// The model's bounds, and its other rows. The result is `None` if
/// those rows are too many.
fn bounds_and_rows(problem: &Problem) -> Result<Option<(Ends, Vec<Row<'_>>)>> {
    let mut ends: Ends = vec![[None, None]; problem.dimension()];
    let mut rows = Vec::new();
    for (row, is_equation) in problem.rows()?.all() {
        match &row.terms[..] {
            [(column, factor)] if !is_equation => {
                let [lower, upper] = &mut ends[*column];
                let limit = row.constant.div_floor(&factor.abs());
                if factor.is_positive() {
                    *lower = lower.take().max(Some(-limit));
                } else {
                    *upper = upper.take().into_iter().chain([limit]).min();
                }
            }
            _ if rows.len() == MAX_ROWS => return Ok(None),
            _ => rows.push((row, is_equation)),
        }
    }
    Ok(Some((ends, rows)))
}

/// Whether an inequality and the other coordinates' bounds imply one bound, on integer points.
fn implies(row: &SparseRow, ends: &Ends, column: usize, side: Side) -> Option<bool> {
    let own = row.coefficient(column).filter(|own| Side::best_for(own) != side)?;
    let mut largest = row.constant.clone();
    for (other, factor) in row.terms().filter(|&(other, _)| other != column) {
        largest.add_product(factor, ends[other][Side::best_for(factor) as usize].as_ref()?);
    }
    // One step beyond the bound, the row must be violated.
    Some((largest + own * ends[column][side as usize].as_ref()? - own.abs()).is_negative())
}

fn drop_implied(ends: &mut Ends, rows: &[Row<'_>]) -> Result<()> {
    let reversed = rows.iter().filter(|row| row.1).map(|row| row.0.negated());
    let one_sided: Vec<_> = rows.iter().map(|row| row.0.clone()).chain(reversed).collect();
    for side in [Side::Upper, Side::Lower] {
        for column in 0..ends.len() {
            run::spend(cost::row(one_sided.len() * ends.len()))?;
            if one_sided.iter().any(|row| implies(row, ends, column, side) == Some(true)) {
                ends[column][side as usize] = None;
            }
        }
    }
    Ok(())
}

/// For each coordinate, an interval that holds it at every vertex, and the extreme rays. The result
/// is `None` if there is a line or no point.
fn caps_and_rays(problem: &Problem) -> Result<Option<(Vec<[Int; 2]>, Matrix)>> {
    let bounds = problem.bounds()?;
    let known =
        |column: usize| Some([bounds[column].end(Side::Lower)?, bounds[column].end(Side::Upper)?]);
    let columns = 0..problem.dimension();
    if let Some(caps) = columns.clone().map(known).collect() {
        return Ok(Some((caps, Matrix::new(problem.dimension() + 1))));
    }
    let generators = problem.relaxation.generators()?;
    let caps = columns.map(|column| Side::BOTH.map(|side| reach(generators, column, side)));
    let is_usable = generators.lines.is_empty() && !generators.points.is_empty();
    Ok(is_usable.then(|| (caps.collect(), generators.rays.clone())))
}

/// The field [`StandardForm::steps`], if the variables and the `equations` determine the
/// coordinates.
fn steps(variables: &[Variable], equations: Matrix) -> Result<Option<Matrix>> {
    let width = equations.width();
    let mut forms = Matrix::from_rows(width, variables.iter().map(|variable| &variable.form));
    forms.push(vector::unit(width, width - 1));
    let count = forms.len();
    forms.extend(equations.rows());
    let basis = Echelon::new(width).extend(&forms, (0..forms.len()).rev())?;
    if basis.len() < width || !basis.contains(&(count - 1)) {
        return Ok(None);
    }
    let dual = inverse(&forms.pick(&basis))?.0.transposed();
    let mut steps = Matrix::from_entries(width, vec![Int::ZERO; count * width]);
    for (&form, step) in basis.iter().zip(dual.rows()).filter(|(form, _)| **form < count) {
        steps[form].clone_from_slice(step);
    }
    Ok(Some(steps))
}

impl StandardForm {
    /// The result is `None` if the problem has too many rows, too large numbers or a line. It is
    /// also `None` if all the variables take only two values, so that no point is a midpoint, or if
    /// the rows only add and subtract variables, which suits cutting planes better.
    pub(super) fn of(problem: &Problem) -> Result<Option<Self>> {
        // 1. Find the bounds that matter.
        let Some((mut ends, rows)) = bounds_and_rows(problem)? else {
            return Ok(None);
        };
        let is_binary = |range: &Interval<_>| range.length().is_some_and(|x| x.bits() <= 1);
        let only_adds = |(row, _): &Row<'_>| row.terms().all(|(_, x)| x.bits() <= 1);
        if rows.iter().all(only_adds) || problem.bounds()?.iter().all(is_binary) {
            return Ok(None);
        }
        drop_implied(&mut ends, &rows)?;
        let Some((caps, rays)) = caps_and_rays(problem)? else {
            return Ok(None);
        };

        // 2. Write the rows in the new variables, and find the way back.
        let width = ends.len() + 1;
        let dense = Matrix::from_rows(width, rows.iter().map(|row| row.0.dense(width)));
        let free: Vec<_> = (0..ends.len()).filter(|&j| ends[j] == [None, None]).collect();
        let kind = |&(row, is_equation): &Row<'_>| match is_equation {
            _ if row.columns().any(|column| free.contains(&column)) => RowKind::Congruence,
            true => RowKind::Equation,
            false => RowKind::Inequality,
        };
        let kinds: Vec<_> = rows.iter().map(kind).collect();
        let Some((mut variables, constants)) = distances_from_bounds(&dense, &ends, &caps) else {
            return Ok(None);
        };
        for row in (0..rows.len()).filter(|&i| kinds[i] == RowKind::Congruence && !rows[i].1) {
            let mut column = Sum::default();
            column[row] = -1;
            let form = dense[row].to_vec();
            variables.push(Variable { column, upper: None, cap: i64::MAX, form });
        }
        variables.sort_by_key(|Variable { column, upper, .. }| {
            (upper.is_none(), -column.iter().map(|&x| i64::from(x).abs()).sum::<i64>())
        });
        let equations = dense.rows().zip(&rows).filter(|(_, row)| row.1).map(|(dense, _)| dense);
        let Some(steps) = steps(&variables, Matrix::from_rows(width, equations))? else {
            return Ok(None);
        };

        // 3. Find the lattice of the free columns.
        let mut basis = hermite_form(dense.transposed().pick(&free))?;
        basis.retain(|row| !vector::is_zero(row))?;
        let short = |(pivot, row): (usize, &[Int])| Some((pivot, sum_of(row.iter().cloned())?));
        let lattice: Option<_> = basis.pivoted_rows().map(short).collect();
        Ok(lattice.map(|lattice| Self { rows: kinds, variables, constants, lattice, rays, steps }))
    }

    /// The canonical representative of `sum + factor * other` modulo the lattice.
    #[inline]
    pub(super) fn plus(&self, mut sum: Sum, factor: i64, other: &Sum) -> Result<Sum> {
        add_multiple(&mut sum, factor.try_into().map_err(|_| too_large())?, other)?;
        for (pivot, step) in &self.lattice {
            if !(0..step[*pivot]).contains(&sum[*pivot]) {
                let times = sum[*pivot].div_euclid(step[*pivot]);
                add_multiple(&mut sum, -times, step)?;
            }
        }
        Ok(sum)
    }

    pub(super) fn rays_as_terms(&self) -> Result<Vec<Terms>> {
        let terms = |ray: &[Int]| {
            let values = self.variables.iter().map(|variable| vector::dot(&variable.form, ray));
            let nonzero = values.enumerate().filter(|(_, value)| !value.is_zero());
            nonzero
                .map(|(index, value)| Ok((index, value.small().ok_or_else(too_large)?)))
                .collect()
        };
        self.rays.map_rows(terms)?.into_iter().collect()
    }

    /// A point, homogeneous in the model's coordinates.
    pub(super) fn original_point(&self, terms: &Terms) -> Vec<Int> {
        let mut point = self.steps[self.variables.len()].to_vec();
        for &(variable, value) in terms {
            vector::add_multiple(&mut point, &value.into(), &self.steps[variable]);
        }
        vector::make_primitive(&mut point);
        point
    }
}

/// A variable for each coordinate that has a bound, and the values of the `rows` where those are
/// zero.
fn distances_from_bounds(
    rows: &Matrix,
    ends: &Ends,
    caps: &[[Int; 2]],
) -> Option<(Vec<Variable>, Sum)> {
    let last = ends.len();
    let mut origin = vector::unit(last + 1, last);
    let mut variables = Vec::new();
    for (column, (ends, [low, high])) in ends.iter().zip(caps).enumerate() {
        let (sign, start, cap) = match ends {
            [Some(lower), _] => (Int::ONE, lower, high - lower),
            [None, Some(upper)] => (-Int::ONE, upper, upper - low),
            [None, None] => continue,
        };
        let upper = match ends {
            [Some(lower), Some(upper)] => Some((upper - lower).small().filter(|&x| x >= 0)?),
            _ => None,
        };
        let mut form = vec![Int::ZERO; last + 1];
        (form[column], form[last]) = (sign.clone(), -(&sign * start));
        origin[column] = start.clone();
        variables.push(Variable {
            column: sum_of(rows.rows().map(|row| &sign * &row[column]))?,
            upper,
            cap: cap.max(Int::ZERO).small().unwrap_or(i64::MAX).min(upper.unwrap_or(i64::MAX)),
            form,
        });
    }
    Some((variables, sum_of(rows.apply(&origin).into_iter())?))
}
