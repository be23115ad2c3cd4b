//! Writing free MPS, which is fixed MPS too if its names and numbers are short enough.

use std::cmp::Ordering;

use super::card::heading_of;
use crate::error::Result;
use crate::model::Model;
use crate::model::file::arrange::{Arranged, decimal, decimal_or_infinity};
use crate::model::file::names::{LONGEST_NAME, stands_for};
use crate::model::file::program::{Column, Program};
use crate::model::file::words::{is_among, is_printable};
use crate::number::Rational;
use crate::relations::Side;
use crate::run;

/// Beside the headings, readers may take these for a sense, a marker or the name of a set of
/// values.
const RESERVED: [&str; 8] =
    ["MAX", "MIN", "MAXIMIZE", "MINIMIZE", "BND", "RNG", "MARKER", "'MARKER'"];

fn safe(name: &str) -> String {
    let mut safe = String::new();
    for c in name.chars().map(|c| if is_printable(c) && c != ' ' { c } else { '_' }) {
        if safe.len() + c.len_utf8() > LONGEST_NAME {
            break;
        }
        safe.push(c);
    }
    let is_reserved = is_among(&safe, &RESERVED) || heading_of(&safe).is_some();
    if is_reserved || safe.starts_with(['$', '*']) { format!("_{safe}") } else { safe }
}

/// Adds a line whose fields are in the columns of the fixed form.
fn write_line(text: &mut String, [kind, first, second, number]: [&str; 4]) -> Result<()> {
    text.extend([format!(" {kind:2} {first:8}  {second:8}  {number:>12}").trim_end(), "\n"]);
    run::ensure_fits(text.len())
}

/// The type and the number of each of a column's bounds. An integer's are always written, as
/// readers disagree about its defaults.
fn bounds(column: &Column) -> Vec<(&'static str, Option<&Rational>)> {
    let Column { lower, upper, is_integer, .. } = column;
    match (lower.finite(), upper.finite()) {
        (None, None) => vec![("FR", None)],
        (low, high) if low == high => vec![("FX", low)],
        (low, high) => {
            // PuLP resets the other bound at PL and at MI, so each of those comes first.
            let open = (high.is_none() && *is_integer).then_some(("PL", None));
            let below =
                (*lower != 0.into()).then_some((if low.is_some() { "LO" } else { "MI" }, low));
            [open, below, high.map(|_| ("UP", high))].into_iter().flatten().collect()
        }
    }
}

fn write_columns(text: &mut String, program: &Program) -> Result<()> {
    let Program { columns, rows, objective, .. } = program;
    let mut entries = vec![Vec::new(); columns.len()];
    for row in [objective].into_iter().chain(rows) {
        row.terms.iter().for_each(|(column, x)| entries[*column].push((row.label(), x)));
    }
    let marker = |word| format!("    MARKER    'MARKER'                 '{word}'\n");
    let zero = Rational::default();
    let mut is_marked = false;
    for (column, mut entries) in columns.iter().zip(entries) {
        if std::mem::replace(&mut is_marked, column.is_integer) != column.is_integer {
            *text += &marker(if is_marked { "INTORG" } else { "INTEND" });
        }
        // A column exists only if it has an entry.
        entries.extend(entries.is_empty().then_some((objective.label(), &zero)));
        for (row, x) in entries {
            write_line(text, ["", &column.name, row, &decimal(x)])?;
        }
    }
    text.extend(is_marked.then(|| marker("INTEND")));
    Ok(())
}

pub(in crate::model::file) fn written(model: &Model) -> Result<String> {
    let Arranged { program, renamed, comments } = Arranged::of(model, safe)?;
    let on_names = renamed.iter().map(|(name, coord)| stands_for(name, coord));
    let mut text: String =
        on_names.chain(comments).map(|comment| format!("* {comment}\n")).collect();
    text += &format!("NAME          {}\n", safe(program.name.as_deref().unwrap_or("model")));
    text += if program.is_minimum { "ROWS\n" } else { "OBJSENSE\n    MAX\nROWS\n" };
    write_line(&mut text, ["N", program.objective.label(), "", ""])?;
    for row in &program.rows {
        let kind = match row.comparison().0 {
            Ordering::Less => "L",
            Ordering::Equal => "E",
            Ordering::Greater => "G",
        };
        write_line(&mut text, [kind, row.label(), "", ""])?;
    }
    text += "COLUMNS\n";
    write_columns(&mut text, &program)?;
    text += "RHS\n";
    for row in &program.rows {
        if let (_, side) = row.comparison()
            && *side != Side::from(0)
        {
            write_line(&mut text, ["", "RHS", row.label(), &decimal_or_infinity(side)])?;
        }
    }
    let mut heading = Some("BOUNDS\n");
    for column in &program.columns {
        for (kind, number) in bounds(column) {
            text.extend(heading.take());
            write_line(
                &mut text,
                [kind, "BND", &column.name, &number.map(decimal).unwrap_or_default()],
            )?;
        }
    }
    Ok(text + "ENDATA\n")
}
