//! Printing constraints as relations that read back the same.

use super::tokens::name_length;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Constraints;

/// The equations, and then the inequalities.
pub(crate) fn printed<'a>(
    constraints: &'a Constraints,
    coords: &[String],
) -> impl Iterator<Item = String> + use<'a> {
    let names: Vec<_> = coords.iter().map(|name| quoted(name)).collect();
    let equations = constraints.equations.rows().map(|row| (row, ["=", "="]));
    let inequalities = constraints.inequalities.rows().map(|row| (row, [">=", "<="]));
    equations.chain(inequalities).map(move |(row, signs)| relation(row, signs, &names))
}

/// A name as relations spell it.
pub(crate) fn quoted(name: &str) -> String {
    let is_plain = name_length(name) == name.len() && !matches!(name, "and" | "or");
    if is_plain { name.to_owned() } else { format!("`{}`", name.replace('`', "``")) }
}

/// Multiples of names, added up. A constant has an empty name.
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
    relation(row, ["=", "="], &Vec::from_iter(coords.iter().map(|name| quoted(name))))
}

/// One relation with a positive first coefficient. `flipped` is its sign if that takes a negation.
fn relation(row: &[Int], [kept, flipped]: [&str; 2], names: &[String]) -> String {
    let is_flipped = !vector::leading(&row[..names.len()]).is_some_and(|j| row[j].is_positive());
    let factors =
        row[..names.len()].iter().map(|x| Rational::from(if is_flipped { -x } else { x.clone() }));
    let (left, constant) = (sum(factors.zip(names.iter().map(String::as_str))), &row[names.len()]);
    if is_flipped {
        format!("{left} {flipped} {constant}")
    } else {
        format!("{left} {kept} {}", -constant)
    }
}
