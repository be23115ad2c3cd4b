//! Writing CPLEX LP, in the part of it that CPLEX, HiGHS and GLPK all read alike.

use std::cmp::Ordering;

use super::cursor::KEYWORDS;
use super::recognise::read_back_as;
use crate::error::Result;
use crate::model::Model;
use crate::model::file::arrange::{Arranged, decimal, decimal_or_infinity};
use crate::model::file::names::{LONGEST_NAME, stands_for};
use crate::model::file::program::{CONSTANT, Column, Program, Row};
use crate::model::file::words::{after, first_chars};
use crate::number::Rational;
use crate::relations::Side;
use crate::run;

/// Lines are wrapped before this column, which is well within every reader's limit.
const WIDTH: usize = 100;

fn is_reserved(name: &str) -> bool {
    let spellings = KEYWORDS.iter().flat_map(|(_, spellings)| *spellings);
    let mut words = spellings.flat_map(|spelling| spelling.split(' ')).chain(["free"]);
    name.bytes().all(|c| !c.is_ascii_digit()) && words.any(|word| word.eq_ignore_ascii_case(name))
}

/// A name that our own reader, HiGHS and GLPK can take.
fn legal(name: &str) -> String {
    let replaced = |c: char| match c {
        '[' => '(',
        ']' => ')',
        _ if c.is_ascii_alphanumeric() || "!#$%&(),.?@{}|~'".contains(c) => c,
        _ => '_',
    };
    let name: String = first_chars(name, LONGEST_NAME).chars().map(replaced).collect();
    // HiGHS reads the start of a name as a number wherever it can, as in "inflow".
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && after(&name, "inf").or(after(&name, "nan")).is_none()
        && !is_reserved(&name);
    if is_plain { name } else { format!("_{name}") }
}

/// CPLEX also refuses a bar, and takes a name such as `e` or `e1` for a number's exponent. Gurobi
/// takes `Scenario` for the start of a section.
fn safe(name: &str) -> String {
    let name = legal(name).replace('|', "_");
    let is_exponent = after(&name, "e").is_some_and(|rest| {
        rest.chars().next().is_none_or(|c| matches!(c, 'e' | 'E' | '0'..='9' | '.'))
    });
    if is_exponent || name.eq_ignore_ascii_case("scenario") { format!("_{name}") } else { name }
}

/// Adds some words as one statement, over as many lines as they need.
fn write_wrapped(
    text: &mut String,
    words: impl IntoIterator<Item = impl AsRef<str>>,
) -> Result<()> {
    let mut line_start = text.len();
    for word in words {
        if text.len() > line_start && text.len() - line_start + word.as_ref().len() >= WIDTH {
            line_start = text.len() + 1;
            text.push_str("\n  ");
        }
        text.extend([" ", word.as_ref()]);
    }
    text.push('\n');
    run::ensure_fits(text.len())
}

/// A label and a sum, which needs at least one variable.
fn labelled_sum(label: &str, terms: &[(usize, Rational)], columns: &[Column]) -> Vec<String> {
    let mut words = vec![format!("{label}:")];
    let zero = [(0, Rational::default())];
    for (column, factor) in if terms.is_empty() { &zero } else { terms } {
        let plus = if words.len() > 1 { "+ " } else { "" };
        let sign = if factor.numerator().is_negative() { "- " } else { plus };
        let (size, name) = (factor.abs(), &columns[*column].name);
        words.push(match size == 1.into() {
            true => format!("{sign}{name}"),
            false => format!("{sign}{} {name}", decimal(&size)),
        });
    }
    words
}

/// The objective's terms. Readers order the columns as they meet them, so it may have to name them
/// all.
fn costs(program: &Program) -> Vec<(usize, Rational)> {
    let rows = [&program.objective].into_iter().chain(&program.rows);
    let mut met = rows.flat_map(|row| &row.terms).map(|(column, _)| *column);
    let in_order =
        met.try_fold(0, |count, column| (column <= count).then(|| count.max(column + 1)));
    if in_order == Some(program.columns.len()) {
        return program.objective.terms.clone();
    }
    let mut all: Vec<_> = (0..program.columns.len()).map(|x| (x, Rational::default())).collect();
    program.objective.terms.iter().for_each(|term| all[term.0] = term.clone());
    all
}

fn constraint(row: &Row, columns: &[Column]) -> Vec<String> {
    let (sense, side) = row.comparison();
    let sign = match sense {
        Ordering::Less => "<=",
        Ordering::Equal => "=",
        Ordering::Greater => ">=",
    };
    let mut words = labelled_sum(row.label(), &row.terms, columns);
    words.push(format!("{sign} {}", decimal_or_infinity(side)));
    words
}

fn is_binary(column: &Column) -> bool {
    column.is_integer && column.has_bounds(0, 1)
}

/// A column's line among the bounds, unless it has the default ones.
fn bounds(column: &Column) -> Option<String> {
    let Column { name, lower, upper, .. } = column;
    let [low, high] = [lower, upper].map(decimal_or_infinity);
    match (lower, upper) {
        _ if is_binary(column) => None,
        _ if lower == upper => Some(format!(" {name} = {low}\n")),
        (_, Side::Finite(_)) => Some(format!(" {low} <= {name} <= {high}\n")),
        (Side::MinusInfinity, _) => Some(format!(" {name} free\n")),
        _ => (*lower != 0.into()).then(|| format!(" {name} >= {low}\n")),
    }
}

pub(in crate::model::file) fn written(model: &Model) -> Result<String> {
    let Arranged { program, renamed, comments } = Arranged::of(model, safe)?;
    let Program { name, columns, rows, objective, is_minimum } = &program;

    let title = name.iter().map(|name| format!("Problem name: {}", safe(name)));
    let on_names =
        renamed.iter().map(|(name, coord)| match legal(coord) == *coord && coord != CONSTANT {
            true => read_back_as(name, coord),
            false => stands_for(name, coord),
        });
    let mut text: String =
        title.chain(on_names).chain(comments).map(|x| format!("\\ {x}\n")).collect();

    text += if *is_minimum { "Minimize\n" } else { "Maximize\n" };
    write_wrapped(&mut text, labelled_sum(objective.label(), &costs(&program), columns))?;
    text += "Subject To\n";
    // GLPK needs at least one constraint.
    let none =
        [Row { lower: 0.into(), ..Row::named(Some(&format!("{}_none", objective.label()))) }];
    for row in if rows.is_empty() { &none[..] } else { rows } {
        write_wrapped(&mut text, constraint(row, columns))?;
    }
    let bounds: String = columns.iter().filter_map(bounds).collect();
    if !bounds.is_empty() {
        text.extend(["Bounds\n", &bounds]);
    }
    for (heading, are_binary) in [("Generals\n", false), ("Binaries\n", true)] {
        let listed = columns.iter().filter(|x| x.is_integer && is_binary(x) == are_binary);
        if listed.clone().next().is_some() {
            text += heading;
            write_wrapped(&mut text, listed.map(|column| &column.name))?;
        }
    }
    Ok(text + "End\n")
}
