//! From a model to a [`Program`] that a file can hold: decimals, bounds, and names that are safe.

use std::cmp::Ordering;

use super::names::{MakeSafe, Names};
use super::program::{CONSTANT, Column, Program, Row};
use super::words::quoted;
use crate::error::{Error, Result};
use crate::linalg::SparseRow;
use crate::model::Model;
use crate::number::{Int, Rational};
use crate::relations::Side;
use crate::run;

/// Solvers refuse coefficients from 10^15 on, so a row with one of this many digits is scaled down.
/// They also lose the terms that are far under 1, so no coefficient is made smaller than that.
const LONG_DIGITS: usize = 10;

/// A program in which every row has a name, and has one side or is an equation. PuLP would misread
/// a section of ranges.
pub(super) struct Arranged {
    pub(super) program: Program,
    /// Each new name of a column, with the coordinate that it stands for.
    pub(super) renamed: Vec<(String, String)>,
    /// Lines that tell people how else the file differs from the model.
    pub(super) comments: Vec<String>,
}

/// A number that has an exact decimal form, written out with no exponent.
pub(super) fn decimal(number: &Rational) -> String {
    let places = number.decimal_places().unwrap_or(0);
    if places == 0 {
        return number.to_string();
    }
    let scaled = (number.abs() * Rational::from(Int::from(10).pow(places))).to_string();
    let digits = "0".repeat((places + 1).saturating_sub(scaled.len())) + &scaled;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{}{whole}.{fraction}", if number.numerator().is_negative() { "-" } else { "" })
}

pub(super) fn decimal_or_infinity(side: &Side) -> String {
    match side {
        Side::MinusInfinity => "-inf".to_owned(),
        Side::Finite(number) => decimal(number),
        Side::PlusInfinity => "+inf".to_owned(),
    }
}

/// The row of the constraint `form >= 0`, or `form = 0`.
fn row_of(name: Option<&str>, form: &SparseRow, is_equation: bool) -> Row {
    let lengths = || form.terms().map(|(_, x)| x.abs().to_string().len());
    let is_long = lengths().any(|length| length >= LONG_DIGITS);
    let places = if is_long { lengths().min().unwrap_or(1) - 1 } else { 0 };
    // As people write them, the first coefficient is positive.
    let is_flipped = form.terms().next().is_some_and(|(_, x)| x.is_negative());
    let divisor = Int::from(10).pow(places) * Int::from(if is_flipped { -1 } else { 1 });
    let side = Side::Finite(Rational::ratio(&-&form.constant, &divisor));
    Row {
        terms: form.terms().map(|(column, x)| (column, Rational::ratio(x, &divisor))).collect(),
        lower: if is_equation || !is_flipped { side.clone() } else { Side::MinusInfinity },
        upper: if is_equation || is_flipped { side } else { Side::PlusInfinity },
        ..Row::named(name)
    }
}

/// Moves a row with one variable and no name to that variable's bounds, if they can hold it.
fn becomes_bound(row: &Row, columns: &mut [Column]) -> bool {
    let (None, [(index, factor)]) = (&row.name, &row.terms[..]) else {
        return false;
    };
    let column = &mut columns[*index];
    let ends = [&row.lower, &row.upper]
        .map(|side| side.finite().map_or(side.clone(), |x| Side::Finite(x / factor)));
    // GLPK refuses bounds that cross, and fractional ones on an integer.
    let is_allowed =
        |x: &Rational| x.decimal_places().is_some_and(|places| places == 0 || !column.is_integer);
    let are_allowed = ends.iter().filter_map(Side::finite).all(is_allowed);
    let [lower, upper] = ends;
    let (lower, upper) = (lower.max(column.lower.clone()), upper.min(column.upper.clone()));
    let fits = are_allowed && lower <= upper;
    if fits {
        (column.lower, column.upper) = (lower, upper);
    }
    fits
}

fn free_column(name: String, is_integer: bool) -> Column {
    Column { name, lower: Side::MinusInfinity, upper: Side::PlusInfinity, is_integer }
}

impl Arranged {
    pub(super) fn of(model: &Model, make_safe: MakeSafe) -> Result<Self> {
        let mut arranged =
            Self { program: Program::new(), renamed: Vec::new(), comments: Vec::new() };
        let coords = model.relaxation.coords();
        let mut names = Names::new(coords.iter(), make_safe);
        names.give(CONSTANT, false)?;
        for (index, coord) in coords.into_iter().enumerate() {
            let name = names.give(&coord, false)?;
            arranged.renamed.extend((name != coord).then(|| (name.clone(), coord)));
            arranged.program.columns.push(free_column(name, !model.is_continuous(index)));
        }
        arranged.add_constraints(model)?;
        arranged.add_congruences(model, &mut names)?;
        arranged.add_objective(model)?;
        arranged.name_rows(make_safe)?;
        Ok(arranged)
    }

    fn add_constraints(&mut self, model: &Model) -> Result<()> {
        let Program { name, columns, rows, objective, .. } = &mut self.program;
        let nonempty = |label: &Option<String>| label.clone().filter(|label| !label.is_empty());
        (*name, objective.name) =
            (nonempty(&model.labels.model), nonempty(&model.labels.objective));
        for (form, is_equation, label) in model.labelled_rows()? {
            run::checkpoint()?;
            let row = row_of(label, form, is_equation);
            if !becomes_bound(&row, columns) {
                rows.push(row);
            }
        }
        Ok(())
    }

    /// Each congruence becomes an equation with one more integer variable.
    fn add_congruences(&mut self, model: &Model, names: &mut Names) -> Result<()> {
        for equation in model.congruence_equations() {
            let quotient = names.give("quotient", true)?;
            self.comments.push(format!("{quotient} is the quotient of a congruence"));
            self.program.columns.push(free_column(quotient, true));
            self.program.rows.push(row_of(None, &equation, true));
        }
        Ok(())
    }

    fn add_objective(&mut self, model: &Model) -> Result<()> {
        let Some((is_minimum, form)) = &model.objective else {
            return Ok(());
        };
        if form.iter().any(|x| x.decimal_places().is_none()) {
            let common = Int::lcm_of(form.iter().map(Rational::denominator));
            return Err(Error::input(format!(
                "the objective has no exact decimal form; multiply it by {}, or write json",
                quoted(&common.to_string())
            )));
        }
        let Program { columns, objective, .. } = &mut self.program;
        let (costs, constant) = form.split_at(form.len() - 1);
        objective.terms = (0..).zip(costs.iter().cloned()).filter(|(_, x)| !x.is_zero()).collect();
        if !constant[0].is_zero() {
            objective.terms.push((columns.len(), constant[0].clone()));
            let name = CONSTANT.to_owned();
            columns.push(Column { name, lower: 1.into(), upper: 1.into(), is_integer: false });
        }
        self.program.is_minimum = *is_minimum;
        Ok(())
    }

    fn name_rows(&mut self, make_safe: MakeSafe) -> Result<()> {
        let Program { objective, rows, .. } = &mut self.program;
        let given = [&*objective].into_iter().chain(&*rows).filter_map(|row| row.name.as_ref());
        let mut names = Names::new(given, make_safe);
        for (number, row) in [objective].into_iter().chain(rows).enumerate() {
            row.name = Some(match &row.name {
                Some(name) => names.give(name, false)?,
                None if number == 0 => names.give("obj", true)?,
                None => names.give(&format!("c{number}"), true)?,
            });
        }
        Ok(())
    }
}

impl Row {
    /// The name of an arranged row.
    pub(super) fn label(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    /// How an arranged row compares with its right-hand side, and that side.
    pub(super) fn comparison(&self) -> (Ordering, &Side) {
        match (&self.lower, &self.upper) {
            (Side::MinusInfinity, upper) => (Ordering::Less, upper),
            (lower, Side::PlusInfinity) => (Ordering::Greater, lower),
            (both, _) => (Ordering::Equal, both),
        }
    }
}
