//! Printing constraints as relations that read back the same.

use super::tokens::name_length;
use crate::linalg::SparseRow;
use crate::number::{Int, Rational};
use crate::polyhedron::Constraints;

/// The equations, and then the inequalities.
pub(crate) fn printed<'a>(
    constraints: &'a Constraints,
    coords: &[String],
) -> impl Iterator<Item = String> + use<'a> {
    let print = printer(coords);
    let equations = constraints.equations.rows().map(|row| (row, true));
    let inequalities = constraints.inequalities.rows().map(|row| (row, false));
    equations
        .chain(inequalities)
        .map(move |(row, is_equation)| print(&SparseRow::of(row), is_equation))
}

/// A function that prints a row as a relation with a positive first coefficient. Its second
/// argument says whether the row is an equation.
pub(crate) fn printer(coords: &[String]) -> impl Fn(&SparseRow, bool) -> String + use<> {
    let names: Vec<_> = coords.iter().map(|name| quoted(name)).collect();
    move |row, is_equation| relation(row, is_equation, &names)
}

/// Prints one row. The `names` must be quoted already.
pub(crate) fn relation(row: &SparseRow, is_equation: bool, names: &[String]) -> String {
    let is_flipped = row.terms().next().is_none_or(|(_, x)| x.is_negative());
    let signed = |x: &Int| if is_flipped { -x } else { x.clone() };
    let left = sum(row.terms().map(|(column, x)| (signed(x).into(), names[column].as_str())));
    let sign = match (is_equation, is_flipped) {
        (true, _) => "=",
        (false, true) => "<=",
        (false, false) => ">=",
    };
    format!("{left} {sign} {}", -signed(&row.constant))
}

/// A name as it is written in a relation, in backquotes if it needs them.
pub(crate) fn quoted(name: &str) -> String {
    let is_plain = name_length(name) == name.len() && !matches!(name, "and" | "or");
    if is_plain { name.to_owned() } else { backquoted(name) }
}

pub(crate) fn backquoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// Prints a sum of multiples of names. A constant has an empty name.
pub(crate) fn sum<'a>(terms: impl Iterator<Item = (Rational, &'a str)>) -> String {
    let mut text = String::new();
    for (factor, name) in terms.filter(|(factor, _)| !factor.is_zero()) {
        text += match (text.is_empty(), factor.numerator().is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        match factor.abs() {
            size if name.is_empty() => text += &size.to_string(),
            size if size != 1.into() => text += &format!("{size}*"),
            _ => {}
        }
        text += name;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// The affine expression with these coefficients, and then this constant.
pub(crate) fn expression(form: &[Rational], coords: &[String]) -> String {
    let names: Vec<_> = coords.iter().map(|name| quoted(name)).collect();
    sum(form.iter().cloned().zip(names.iter().map(String::as_str).chain([""])))
}

pub(super) fn equation(row: &[Int], coords: &[String]) -> String {
    printer(coords)(&SparseRow::of(row), true)
}
