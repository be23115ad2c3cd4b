//! Printing constraints as relations that read back the same.

use super::tokens::name_length;
use crate::convex::Constraints;
use crate::number::{Int, vector};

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

/// One relation with a positive first coefficient. `flipped` is its sign if that takes a negation.
fn relation(row: &[Int], [kept, flipped]: [&str; 2], names: &[String]) -> String {
    let is_flipped = !vector::leading(&row[..names.len()]).is_some_and(|j| row[j].is_positive());
    let mut text = String::new();
    for (factor, name) in row.iter().zip(names).filter(|(factor, _)| !factor.is_zero()) {
        if !text.is_empty() {
            text += if factor.is_negative() == is_flipped { " + " } else { " - " };
        }
        if !factor.abs().is_one() {
            text += &format!("{}*", factor.abs());
        }
        text += name;
    }
    let (left, constant) = (if text.is_empty() { "0" } else { &text }, &row[names.len()]);
    if is_flipped {
        format!("{left} {flipped} {constant}")
    } else {
        format!("{left} {kept} {}", -constant)
    }
}
