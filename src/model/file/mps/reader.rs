//! Reading MPS, free or fixed. Where readers differ on a default, this one follows HiGHS.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::card::{Card, Form, HEADINGS, Heading, Section, spelt_with_e};
use crate::error::{Error, ErrorKind, Result};
use crate::model::file::program::{Draft, Program, Row, side_of};
use crate::model::file::words::{is_among, is_in_word, quoted};
use crate::number::Rational;
use crate::relations::Side;
use crate::run;

#[derive(Clone, Copy, PartialEq, Eq)]
enum RowType {
    Free,
    AtMost,
    AtLeast,
    Equation,
}

/// A row with what the later sections have said of it.
struct RowEntry {
    kind: RowType,
    row: Row,
    right_side: Option<Side>,
    range: Option<Side>,
}

/// What the file has said of a column's bounds.
#[derive(Clone, Default)]
struct ColumnEntry {
    /// An integer column that gets no bound is binary.
    is_binary: bool,
    has_lower: bool,
    has_upper: bool,
}

struct Reader<'a> {
    draft: Draft<'a>,
    columns: Vec<ColumnEntry>,
    rows: Vec<RowEntry>,
    row_places: HashMap<&'a str, usize>,
    objective_name: Option<&'a str>,
    /// Whether the lines are between the markers of integer columns.
    is_marked: bool,
    /// The name of the one set of values that each section may have.
    sets: HashMap<&'static str, &'a str>,
    line: usize,
}

/// The fixed form is needed for card numbers, blank names and names with spaces. All of those fail
/// in the free form. If both forms fail, the error is that of the one that came further.
pub(in crate::model::file) fn read(text: &str) -> Result<Program> {
    let attempt = |form| {
        let mut reader = Reader::new();
        let read = reader.read_lines(text, form);
        (reader.line, read.and_then(|()| reader.finish(has_negated_costs(text))))
    };
    let (line, error) = match attempt(Form::Free) {
        (line, Err(error)) if error.kind() == ErrorKind::Input => (line, error),
        (_, result) => return result,
    };
    match attempt(Form::Fixed) {
        (reached, Err(other)) if other.kind() == ErrorKind::Input && reached <= line => Err(error),
        (_, result) => result,
    }
}

/// PuLP 4 writes the costs of a maximum negated, under the comment that PuLP 3 puts over the true
/// ones. Its numbers tell it apart: they have 12 decimals, and their exponents have no plus sign or
/// leading zero.
fn has_negated_costs(text: &str) -> bool {
    let is_by_pulp_4 = |word: &str| {
        let Some((mantissa, exponent)) = word.split_once('e') else { return false };
        matches!(exponent.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9'])
            && mantissa.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 12)
            && mantissa.parse::<Rational>().is_ok()
    };
    text.starts_with("*SENSE:Maximize\n") && text.split_whitespace().any(is_by_pulp_4)
}

/// CPLEX appends a quadratic part after `ENDATA`. Any other text there is a comment.
fn check_after_end(line: &str) -> Result<()> {
    let word = line.split(|c| !is_in_word(c)).next().unwrap_or_default();
    let what = match HEADINGS.iter().find(|(heading, _)| *heading == word).map(|x| x.1) {
        Some(Section::Refused(what)) => what,
        Some(Section::Rows | Section::LazyRows | Section::Columns | Section::Ranges) => "more data",
        Some(Section::RightSides | Section::Bounds) if line.trim_end() == word => "more data",
        _ => return Ok(()),
    };
    Err(Error::input(format!("{what} after ENDATA are not supported: {}", quoted(line))))
}

fn unsupported<T>(what: impl std::fmt::Display) -> Result<T> {
    Err(Error::input(format!("{what} are not supported")))
}

impl<'a> Reader<'a> {
    fn new() -> Self {
        Self {
            draft: Draft::new(),
            columns: Vec::new(),
            rows: Vec::new(),
            row_places: HashMap::new(),
            objective_name: None,
            is_marked: false,
            sets: HashMap::new(),
            line: 0,
        }
    }

    fn read_lines(&mut self, text: &'a str, form: Form) -> Result<()> {
        let mut heading = ("", Section::Start);
        for line in text.split('\n') {
            run::checkpoint()?;
            self.line += 1;
            let read = match heading.1 {
                Section::End => check_after_end(line),
                _ => self.read_card(&mut heading, Card::new(line, form)),
            };
            read.map_err(|error| error.at(format_args!("line {}", self.line)))?;
        }
        match heading.1 {
            Section::End => Ok(()),
            _ => Err(Error::input(format!("line {}: the file ends without ENDATA", self.line))),
        }
    }

    /// Reads one line under a `heading`, or changes that.
    fn read_card(&mut self, heading: &mut Heading, card: Card<'a>) -> Result<()> {
        let (title, section) = *heading;
        let is_row = |name: &str| self.row_places.contains_key(name);
        if card.is_comment(section, is_row) {
            // PuLP says only here that the objective is to be maximised.
            if section == Section::Start && card.text.trim().eq_ignore_ascii_case("*sense:maximize")
            {
                self.draft.program.is_minimum = false;
            }
            return Ok(());
        }
        if let Some(new) = card.heading(section) {
            *heading = new;
            let has_value = new.1.has_one_value() && !card.value().is_empty();
            return if has_value { self.read_value(new.1, card.value()) } else { Ok(()) };
        }
        match section {
            Section::Refused(what) => unsupported(format_args!("{what} ({title})")),
            Section::Sense | Section::ObjectiveName => self.read_value(section, card.text.trim()),
            Section::Rows | Section::LazyRows => self.read_row(&card.fields(is_row)?, section),
            Section::Columns => self.read_column(&card.fields(is_row)?),
            Section::RightSides | Section::Ranges => {
                self.read_sides(&card.fields(is_row)?, *heading)
            }
            Section::Bounds => self.read_bound(&card.fields(|name| self.draft.has(name))?),
            Section::Start | Section::Name | Section::End => {
                let found = quoted(card.text.trim());
                Err(Error::input(format!("expected a section such as ROWS, but found {found}")))
            }
        }
    }

    fn read_value(&mut self, section: Section, value: &'a str) -> Result<()> {
        let program = &mut self.draft.program;
        match section {
            Section::Name => program.name = Some(value.to_owned()),
            Section::ObjectiveName => self.objective_name = Some(value),
            _ if is_among(value, &["MIN", "MINIMIZE", "MINIMISE"]) => program.is_minimum = true,
            _ if is_among(value, &["MAX", "MAXIMIZE", "MAXIMISE"]) => program.is_minimum = false,
            _ => {
                return Err(Error::input(format!(
                    "expected MAX or MIN, but found {}",
                    quoted(value)
                )));
            }
        }
        Ok(())
    }

    fn read_row(&mut self, fields: &[&'a str], section: Section) -> Result<()> {
        let fields = match fields {
            // Gurobi gives each of several objectives a priority, a weight and two tolerances.
            ["N" | "n", _, _, _, _, _] => return unsupported("several objectives"),
            [start @ .., "1" | "2" | "3"] if section == Section::LazyRows && start.len() == 2 => {
                start
            }
            _ => fields,
        };
        let (kind, name) = match *fields {
            ["N" | "n", name] if !name.is_empty() => (RowType::Free, name),
            ["L" | "l", name] if !name.is_empty() => (RowType::AtMost, name),
            ["G" | "g", name] if !name.is_empty() => (RowType::AtLeast, name),
            ["E" | "e", name] if !name.is_empty() => (RowType::Equation, name),
            _ => {
                let found = quoted(&fields.join(" "));
                return Err(Error::input(format!(
                    "expected N, L, G or E and a name, but found {found}"
                )));
            }
        };
        if self.row_places.insert(name, self.rows.len()).is_some() {
            return Err(Error::input(format!("the row {} is given twice", quoted(name))));
        }
        self.rows.push(RowEntry {
            kind,
            row: Row::named(Some(name)),
            right_side: None,
            range: None,
        });
        Ok(())
    }

    /// Each row that is named, and the number after it.
    fn pairs(&self, fields: &[&'a str]) -> Result<SmallVec<[(usize, &'a str); 2]>> {
        if fields.len() != 2 && fields.len() != 4 {
            let message = "expected a name, and then one or two rows with a number for each";
            return Err(Error::input(message));
        }
        let pair = |&[name, number]: &[&'a str; 2]| match self.row_places.get(name) {
            Some(&row) => Ok((row, number)),
            None => Err(Error::input(format!("{} is not one of the rows", quoted(name)))),
        };
        fields.as_chunks().0.iter().map(pair).collect()
    }

    /// The column that a line is about. A blank `name` repeats the last one.
    fn current_column(&mut self, name: &'a str) -> Result<usize> {
        let count = self.columns.len();
        match self.draft.program.columns.last().map(|last| last.name == name) {
            Some(is_same) if is_same || name.is_empty() => Ok(count - 1),
            None if name.is_empty() => Err(Error::input("the column has no name")),
            _ if self.draft.column(name)? == count => {
                self.columns.push(ColumnEntry::default());
                Ok(count)
            }
            _ => Err(Error::input(format!(
                "the column {} is in two places, which some solvers take for two columns; put its \
                 lines together",
                quoted(name)
            ))),
        }
    }

    fn read_column(&mut self, fields: &[&'a str]) -> Result<()> {
        if let [_, "'MARKER'", marker] = *fields {
            self.is_marked = match marker {
                "'INTORG'" => true,
                "'INTEND'" => false,
                _ if marker.contains("SOS") => return unsupported("SOS constraints"),
                _ => return unsupported(format_args!("markers like {}", quoted(marker))),
            };
            return Ok(());
        }
        if fields.contains(&"'SOSORG'") {
            return unsupported("SOS constraints");
        }
        let pairs = self.pairs(fields.get(1..).unwrap_or_default())?;
        let index = self.current_column(fields[0])?;
        let column = &mut self.draft.program.columns[index];
        if self.is_marked {
            (column.is_integer, self.columns[index].is_binary) = (true, true);
        }
        for (row, number) in pairs {
            let row = &mut self.rows[row].row;
            if row.terms.last().is_some_and(|(last, _)| *last == index) {
                let (name, row) = (quoted(&column.name), quoted(row.label()));
                return Err(Error::input(format!("{name} is given twice in the row {row}")));
            }
            row.terms.push((index, spelt_with_e(number).parse()?));
        }
        Ok(())
    }

    fn check_set(&mut self, title: &'static str, name: &'a str) -> Result<()> {
        if !name.is_empty()
            && let first = *self.sets.entry(title).or_insert(name)
            && first != name
        {
            let (first, name) = (quoted(first), quoted(name));
            return Err(Error::input(format!(
                "{title} has the sets {first} and {name}; keep only one"
            )));
        }
        Ok(())
    }

    fn read_sides(&mut self, fields: &[&'a str], (title, section): Heading) -> Result<()> {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        set.iter().try_for_each(|name| self.check_set(title, name))?;
        for (row, number) in self.pairs(pairs)? {
            let RowEntry { kind, row, right_side, range } = &mut self.rows[row];
            let slot = if section == Section::Ranges { range } else { right_side };
            if slot.is_some() {
                let name = quoted(row.label());
                return Err(Error::input(format!("the row {name} is given twice in {title}")));
            }
            let number = spelt_with_e(number);
            *slot = Some(match kind {
                RowType::Free => Side::Finite(number.parse()?),
                _ => side_of(&number)?,
            });
        }
        Ok(())
    }

    fn read_bound(&mut self, fields: &[&'a str]) -> Result<()> {
        let kind = fields.first().map(|kind| kind.to_uppercase()).unwrap_or_default();
        let has_value = match kind.as_str() {
            "LO" | "UP" | "FX" | "LI" | "UI" => true,
            "FR" | "MI" | "PL" | "BV" => false,
            "SC" => return unsupported("semi-continuous variables (SC)"),
            "SI" => return unsupported("semi-integer variables (SI)"),
            _ => {
                let found = quoted(&kind);
                return Err(Error::input(format!(
                    "expected a bound's type such as UP, but found {found}"
                )));
            }
        };

        // The set's name may be missing, and a type that needs no number may have one.
        let (set, name, number) = match fields[1..] {
            [set, name, number] => (set, name, Some(number)),
            [set, name] if !has_value && (self.draft.has(name) || !self.draft.has(set)) => {
                (set, name, None)
            }
            [name, number] => ("", name, Some(number)),
            [name] if !has_value => ("", name, None),
            _ => {
                return Err(Error::input(format!(
                    "expected a set's name, a column and a number after {kind}"
                )));
            }
        };
        self.check_set("BOUNDS", set)?;
        let unknown = || Error::input(format!("{} is not one of the columns", quoted(name)));
        let index = self.draft.find(name).ok_or_else(unknown)?;
        let value = number.map(|number| side_of(&spelt_with_e(number))).transpose()?;

        let (lower, upper) = match kind.as_str() {
            "LO" | "LI" => (value, None),
            "UP" | "UI" => (None, value),
            "FX" => (value.clone(), value),
            "BV" => (Some(0.into()), Some(1.into())),
            "MI" => (Some(Side::MinusInfinity), None),
            "PL" => (None, Some(Side::PlusInfinity)),
            _ => (Some(Side::MinusInfinity), Some(Side::PlusInfinity)),
        };
        self.draft.program.columns[index].is_integer |= matches!(kind.as_str(), "LI" | "UI" | "BV");
        self.set_bounds(index, name, lower, upper)
    }

    /// Gives a column the bounds of one line. A second, different bound on the same side is
    /// refused.
    fn set_bounds(
        &mut self,
        index: usize,
        name: &str,
        lower: Option<Side>,
        upper: Option<Side>,
    ) -> Result<()> {
        let (column, entry) = (&mut self.draft.program.columns[index], &mut self.columns[index]);
        entry.is_binary = false;
        for (side, new, old, is_given) in [
            ("lower", lower, &mut column.lower, &mut entry.has_lower),
            ("upper", upper, &mut column.upper, &mut entry.has_upper),
        ] {
            let Some(new) = new else { continue };
            if std::mem::replace(is_given, true) && new != *old {
                return Err(Error::input(format!(
                    "{} has two {side} bounds, of which some solvers keep the first and others the \
                     last; give only one",
                    quoted(name)
                )));
            }
            *old = new;
        }
        Ok(())
    }

    fn finish(self, has_negated_costs: bool) -> Result<Program> {
        let Self { draft: Draft { mut program, .. }, columns, rows, objective_name, .. } = self;
        let is_objective = |entry: &RowEntry| {
            entry.kind == RowType::Free
                && objective_name.is_none_or(|name| name == entry.row.label())
        };
        let objective = rows.iter().position(is_objective);
        if let (Some(name), None) = (objective_name, objective) {
            let name = quoted(name);
            return Err(Error::input(format!("OBJNAME is {name}, which is no row of type N")));
        }
        for (column, _) in program.columns.iter_mut().zip(columns).filter(|(_, x)| x.is_binary) {
            column.upper = 1.into();
        }
        for (index, RowEntry { kind, mut row, right_side, range }) in rows.into_iter().enumerate() {
            let side = right_side.unwrap_or(0.into());
            if kind != RowType::Free {
                (row.lower, row.upper) = sides(kind, side, range);
                program.rows.push(row);
            } else if Some(index) == objective {
                row.constant = -side.finite().cloned().unwrap_or_default();
                if has_negated_costs {
                    row.terms.iter_mut().for_each(|(_, cost)| *cost = -&*cost);
                }
                program.objective = row;
            }
        }
        Ok(program)
    }
}

/// A range reaches from the right-hand side to the open side. For an equation, its sign says which
/// that is.
fn sides(kind: RowType, side: Side, range: Option<Side>) -> (Side, Side) {
    let range =
        range.unwrap_or(if kind == RowType::Equation { 0.into() } else { Side::PlusInfinity });
    let is_negative = range < 0.into();
    let is_down = kind == RowType::AtMost || (kind == RowType::Equation && is_negative);
    let far = match if is_negative == is_down { range } else { -range } {
        Side::Finite(step) => side.clone().minus(&-step),
        infinite => infinite,
    };
    if is_down { (far, side) } else { (side, far) }
}
