//! A set from the arrays of its constraints, dense or sparse. It notes which rows hold a long
//! number.

use pyo3::prelude::*;

use super::control::{pause, run};
use super::errors::at;
use super::scalar::{self, Floats, from_arrays};
use super::set::Object;
use super::{read, rows};
use crate::Error;
use crate::Int;
use crate::PolyhedralSet;
use crate::Rational;
use crate::limits;
use crate::linalg::Matrix;
use crate::relations::{Given, Provenance, Relation, Sense, Side};

/// One side of a row, and whether it is a long number.
fn side(object: &Object<'_>, may_be_infinite: bool, floats: Floats) -> PyResult<(Side, bool)> {
    match scalar::number_as(object, floats) {
        Ok(number) => {
            scalar::is_long(object, &number, floats).map(|is_long| (Side::Finite(number), is_long))
        }
        Err(error) => match from_arrays(object.py(), "infinite_sign", (object,))?.extract()? {
            -1_i64 if may_be_infinite => Ok((Side::MinusInfinity, false)),
            1 if may_be_infinite => Ok((Side::PlusInfinity, false)),
            _ => Err(error),
        },
    }
}

/// Turns homogeneous rows `a`, whose `long` entries are known, into the constraints `b - a . x`,
/// with `b` from `bounds`. An infinite one gives an inequality that always or never holds.
fn bound_by(
    (mut rows, long): (Matrix, &[usize]),
    bounds: Option<&Object<'_>>,
    (sense, floats): (Sense, Floats),
    provenance: &mut Provenance,
) -> PyResult<Matrix> {
    let [a, b] = if sense == Sense::Zero { ["A_eq", "b_eq"] } else { ["A", "b"] };
    let bounds = match bounds {
        Some(bounds) => read::items(bounds, "numbers").map_err(|e| at(bounds.py(), b, e))?,
        None => Vec::new(),
    };
    if bounds.len() != rows.len() {
        let message = format!("{a} has {} rows, but {b} has {} numbers", rows.len(), bounds.len());
        return Err(Error::input(message + "; give one for each row").into());
    }
    let last = rows.width() - 1;
    for (index, (row, bound)) in rows.rows_mut().zip(&bounds).enumerate() {
        let py = bound.py();
        pause(py, index)?;
        let located = |error| at(py, &format!("{b}[{index}]"), error);
        let (bound, is_long) = match side(bound, sense != Sense::Zero, floats).map_err(located)? {
            (Side::Finite(bound), is_long) => (bound, is_long),
            (infinite, _) => {
                row.fill(Int::ZERO);
                row[last] = if infinite == Side::PlusInfinity { Int::ONE } else { -Int::ONE };
                continue;
            }
        };
        let is_long = is_long || long.binary_search_by(|entry| (entry / last).cmp(&index)).is_ok();
        let denominator = is_long.then(|| &row[last] * bound.denominator());
        let factor = -bound.denominator();
        row[..last].iter_mut().for_each(|x| *x *= &factor);
        row[last] *= bound.numerator();
        provenance.long.extend(denominator.map(|x| (index, Relation::of_row(row, &x, sense))));
    }
    Ok(rows)
}

/// The set `a @ x <= b` and `a_eq @ x == b_eq`.
pub(super) fn from_arrays_of_rows(
    [a, b, a_eq, b_eq]: [Option<&Object<'_>>; 4],
    dimension: Option<usize>,
    floats: Floats,
) -> PyResult<PolyhedralSet> {
    let mut long = Vec::new();
    let mut long_eq = Vec::new();
    let parts = [(a, "A", Some(&mut long)), (a_eq, "A_eq", Some(&mut long_eq))];
    let [a, a_eq] = read::tables(parts, dimension, floats)?;
    let mut provenance = Provenance::default();
    let inequalities = bound_by((a, &long), b, (Sense::NotNegative, floats), &mut provenance)?;
    let equations = bound_by((a_eq, &long_eq), b_eq, (Sense::Zero, floats), &mut provenance)?;
    Ok(PolyhedralSet::from_rows([inequalities, equations], provenance))
}

/// The set of a file's homogeneous inequalities and equations. If each row is followed by its
/// denominator, its numbers were written as decimals.
pub(super) fn from_homogeneous_rows(
    dimension: usize,
    parts: [Object<'_>; 2],
    have_denominators: bool,
) -> PyResult<PolyhedralSet> {
    limits::check_dense_dimension(dimension)?;
    let mut provenance = Provenance::default();
    let mut read = |part: &Object<'_>, sense| -> PyResult<Matrix> {
        let rows = rows::matrix(part, dimension + 1 + usize::from(have_denominators))?;
        if !have_denominators {
            return Ok(rows);
        }
        for (index, row) in rows.rows().enumerate().filter(|(_, row)| row[dimension + 1] > Int::ONE)
        {
            pause(part.py(), index)?;
            let relation = Relation::of_row(&row[..=dimension], &row[dimension + 1], sense);
            if relation.numbers().any(Rational::is_long_decimal) {
                provenance.long.push((index, relation));
            }
        }
        Ok(rows.columns(&Vec::from_iter(0..=dimension)))
    };
    let inequalities = read(&parts[0], Sense::NotNegative)?;
    let equations = read(&parts[1], Sense::Zero)?;
    Ok(PolyhedralSet::from_rows([inequalities, equations], provenance))
}

/// `inthull._description.Block`: the rows of `lower <= A @ x <= upper`, with `A` in compressed
/// form.
#[derive(FromPyObject)]
pub(super) struct RowBlock<'py> {
    place: String,
    starts: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<Object<'py>>,
    lower: Vec<Object<'py>>,
    upper: Vec<Object<'py>>,
    /// Whether its fractions were written as decimals.
    are_decimals: bool,
    floats: Floats,
}

impl RowBlock<'_> {
    /// The relations that one row makes, each with whether it holds a long number.
    fn relations(&self, row: usize) -> PyResult<Vec<(Relation, bool)>> {
        let py = self.lower[row].py();
        let mut terms = Vec::new();
        let mut has_long_term = false;
        for entry in self.starts[row]..self.starts[row + 1] {
            let column = self.columns[entry];
            let value = &self.values[entry];
            let number = scalar::number_as(value, self.floats)
                .map_err(|e| at(py, &format!("A[{row}][{column}]"), e))?;
            has_long_term |= scalar::is_long(value, &number, self.floats)?;
            terms.extend((!number.is_zero()).then_some((column, number)));
        }
        let read = |name: &str, sides: &[Object<'_>]| {
            side(&sides[row], true, self.floats).map_err(|e| at(py, &format!("{name}[{row}]"), e))
        };
        let (lower, is_lower_long) = read("lb", &self.lower)?;
        let (upper, is_upper_long) = read("ub", &self.upper)?;
        let relations = Relation::of_range(terms, [lower, upper]).into_iter();
        let with_flag = |(relation, is_side_long): (Option<Relation>, bool)| {
            let relation = relation?;
            let is_long_decimal =
                self.are_decimals && relation.numbers().any(Rational::is_long_decimal);
            Some((relation, has_long_term || is_side_long || is_long_decimal))
        };
        Ok(relations.zip([is_lower_long, is_upper_long]).filter_map(with_flag).collect())
    }
}

/// The set of some blocks, and the number of the row that each inequality and each equation came
/// from.
pub(super) fn from_blocks(
    py: Python<'_>,
    dimension: usize,
    blocks: &[RowBlock<'_>],
) -> PyResult<(PolyhedralSet, [Vec<usize>; 2])> {
    limits::check_dimension(dimension)?;
    let mut relations = Vec::new();
    let mut sources = [Vec::new(), Vec::new()];
    let rows = blocks.iter().flat_map(|block| (0..block.lower.len()).map(move |row| (block, row)));
    for (number, (block, row)) in rows.enumerate() {
        pause(py, number)?;
        for (relation, is_long) in block.relations(row).map_err(|e| at(py, &block.place, e))? {
            sources[usize::from(relation.is_equation())].push(number);
            relations.push((relation, is_long, block.place.as_str(), row));
        }
    }
    let given = run(py, || {
        let mut given = Given::new(dimension);
        for (relation, is_long, place, row) in relations {
            given.push(relation, is_long).map_err(|e| e.at(format_args!("{place}, row {row}")))?;
        }
        Ok(given)
    })?;
    Ok((PolyhedralSet::from_given(given), sources))
}
