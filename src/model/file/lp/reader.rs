//! Reading CPLEX LP, as CPLEX, Gurobi, HiGHS, GLPK, SCIP, PuLP and Pyomo write it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::cursor::{Cursor, Section, section_of};
use super::recognise;
use super::tokens::{Kind, Token};
use crate::error::{Error, Result};
use crate::model::file::program::{Draft, Program, Row, is_infinity, side_of};
use crate::model::file::words::quoted;
use crate::number::Rational;
use crate::relations::Side;

/// How a sum or a variable compares with a number. As in every solver, no comparison is strict.
type Comparison = (Ordering, Side);

struct Reader<'a> {
    tokens: Cursor<'a>,
    draft: Draft<'a>,
    binaries: Vec<usize>,
    /// The columns that have so far only been listed as integers, each with its line.
    only_listed: BTreeMap<usize, usize>,
    /// The constants that have an exponent.
    numerals: Vec<Token<'a>>,
}

pub(in crate::model::file) fn read(text: &str) -> Result<Program> {
    if recognise::is_by_lp_solve(text) {
        return Err(Error::input(
            "this is lp_solve's LP format, which is not supported; save it as MPS",
        ));
    }
    let mut reader = Reader {
        tokens: Cursor::new(text)?,
        draft: Draft::new(),
        binaries: Vec::new(),
        only_listed: BTreeMap::new(),
        numerals: Vec::new(),
    };
    reader.read_sections()?;
    if !recognise::may_list_unused(text) {
        reader.check_listed()?;
    }
    reader.check_numerals()?;

    let Reader { draft: Draft { mut program, .. }, binaries, .. } = reader;
    program.name = recognise::title(text).map(str::to_owned);
    for index in binaries {
        let column = &mut program.columns[index];
        column.lower = column.lower.clone().max(0.into());
        column.upper = column.upper.clone().min(1.into());
    }
    let read_back = recognise::names_read_back(text);
    for column in &mut program.columns {
        if let Some(&coord) = read_back.get(column.name.as_str()) {
            coord.clone_into(&mut column.name);
        }
    }
    Ok(program)
}

fn unclear_bounds(label: &Token<'_>) -> Error {
    Error::input(format!(
        "line {}: solvers take {} for a row's name, and not for a section; drop the colon, or rename the row",
        label.line,
        quoted(&format!("{}:", label.text))
    ))
}

/// Sets the sides that some `comparisons` give.
fn apply(comparisons: [Option<Comparison>; 2], lower: &mut Side, upper: &mut Side) {
    for (sense, value) in comparisons.into_iter().flatten() {
        match sense {
            Ordering::Less => *upper = value,
            Ordering::Greater => *lower = value,
            Ordering::Equal => (*lower, *upper) = (value.clone(), value),
        }
    }
}

impl<'a> Reader<'a> {
    fn is_at_heading(&self) -> Result<bool> {
        self.tokens.is_at_heading(&self.draft)
    }

    fn next_kind(&self) -> Kind {
        self.tokens.next().kind
    }

    fn read_sections(&mut self) -> Result<()> {
        let mut has_objective = false;
        loop {
            match self.tokens.take_heading(&self.draft)? {
                Section::End if self.next_kind() == Kind::End => return Ok(()),
                Section::End => {
                    let word = quoted(self.tokens.next().text);
                    return Err(self.tokens.error(format_args!("{word} stands after End")));
                }
                sense @ (Section::Minimum | Section::Maximum) => {
                    if std::mem::replace(&mut has_objective, true) {
                        return Err(self.tokens.error("the file has a second objective"));
                    }
                    self.draft.program.is_minimum = sense == Section::Minimum;
                    self.read_objective()?;
                }
                section => {
                    while !self.is_at_heading()? {
                        self.read_statement(section)?;
                    }
                }
            }
        }
    }

    fn check_listed(&self) -> Result<()> {
        let Some((&column, line)) = self.only_listed.first_key_value() else {
            return Ok(());
        };
        Err(Error::input(format!(
            "line {line}: {} is in no row, bound or objective, and solvers differ on whether that makes \
             a variable; correct the name, or give it a bound",
            quoted(&self.draft.program.columns[column].name)
        )))
    }

    /// Refuses a constant such as `2e1` if there is a variable `e1`.
    fn check_numerals(&self) -> Result<()> {
        for Token { text, line, .. } in &self.numerals {
            let (factor, name) = text.split_at(text.find(['e', 'E']).unwrap_or(0));
            if name.split(['-', '+']).next().is_some_and(|name| self.draft.has(name)) {
                return Err(Error::input(format!(
                    "line {line}: {} could be a number or a product; write {} for the product, or the \
                     number in digits",
                    quoted(text),
                    quoted(&format!("{factor} {name}"))
                )));
            }
        }
        Ok(())
    }

    fn read_statement(&mut self, section: Section) -> Result<()> {
        let [first, second, ..] = &self.tokens.ahead;
        let is_like_heading = first.starts_line && second.is_name_or_number();
        if first.is("scenario") && is_like_heading && !self.draft.has(first.text) {
            return Err(self.tokens.error("scenarios are not supported"));
        }
        match section {
            Section::Refused(what) => {
                Err(self.tokens.error(format_args!("{what} are not supported")))
            }
            Section::Rows => self.read_constraint(),
            Section::Bounds => self.read_bounds(),
            _ => self.read_integer(section == Section::Binaries),
        }
    }

    fn read_integer(&mut self, is_binary: bool) -> Result<()> {
        let Token { text, line, .. } = *self.tokens.next();
        let is_used = self.draft.find(text).is_some_and(|x| !self.only_listed.contains_key(&x));
        let column = self.variable()?;
        if !is_used {
            self.only_listed.insert(column, line);
        }
        self.draft.program.columns[column].is_integer = true;
        self.binaries.extend(is_binary.then_some(column));
        Ok(())
    }

    fn variable(&mut self) -> Result<usize> {
        let name = self.tokens.expect(Kind::Name, "a variable")?.text;
        let column = self.draft.column(name).map_err(|error| self.tokens.here(error))?;
        self.only_listed.remove(&column);
        Ok(column)
    }

    /// Takes any signs, and says whether they make a minus.
    fn is_negated(&mut self) -> Result<bool> {
        let mut is_negated = false;
        while self.next_kind() == Kind::Sign {
            is_negated ^= self.tokens.take()?.text != "+";
        }
        Ok(is_negated)
    }

    fn label(&mut self) -> Result<Option<&'a str>> {
        if !(self.tokens.next().is_name_or_number() && self.tokens.is_before_colon()) {
            return Ok(None);
        }
        let name = self.tokens.take()?.text;
        self.tokens.take().map(|_| Some(name))
    }

    /// Adds one term, or one constant, to a row.
    fn read_term(&mut self, row: &mut Row) -> Result<()> {
        let is_negated = self.is_negated()?;
        let signed = |x: Rational| if is_negated { -x } else { x };
        let mut factor = Rational::from(1);
        if self.next_kind() == Kind::Number {
            let numeral = self.tokens.take()?;
            factor = numeral.text.parse().map_err(|error| self.tokens.here(error))?;
            if self.tokens.next().text == "*" {
                self.tokens.take()?;
            } else if self.next_kind() != Kind::Name || self.is_at_heading()? {
                row.constant += signed(factor);
                self.numerals.extend(numeral.text.contains(['e', 'E']).then_some(numeral));
                return Ok(());
            }
        }
        row.terms.push((self.variable()?, signed(factor)));
        Ok(())
    }

    fn read_sum(&mut self, row: &mut Row) -> Result<()> {
        if self.tokens.next().is_name_or_number() && !self.is_at_heading()? {
            self.read_term(row)?;
        }
        while self.next_kind() == Kind::Sign {
            self.read_term(row)?;
        }
        // A variable may come several times.
        row.terms.sort_by_key(|(column, _)| *column);
        row.terms.dedup_by(|(later, x), (column, sum)| {
            if later == column {
                *sum += &*x;
            }
            later == column
        });
        Ok(())
    }

    fn read_objective(&mut self) -> Result<()> {
        if self.tokens.next().is("multi-objectives") {
            return Err(self.tokens.error("several objectives are not supported"));
        }
        let mut objective = Row::named(self.label()?);
        self.read_sum(&mut objective)?;
        self.draft.program.objective = objective;
        if self.is_at_heading()? {
            Ok(())
        } else if self.tokens.is_before_colon() && self.tokens.next().starts_line {
            Err(self.tokens.error("several objectives are not supported, and rows need Subject To"))
        } else {
            Err(self.tokens.expected("+, - or a section such as Subject To"))
        }
    }

    fn value(&mut self) -> Result<Side> {
        let is_negated = self.is_negated()?;
        let word = match is_infinity(self.tokens.next().text) {
            true => self.tokens.take()?,
            false => self.tokens.expect(Kind::Number, "a number")?,
        };
        let value = side_of(word.text).map_err(|error| self.tokens.here(error))?;
        Ok(if is_negated { -value } else { value })
    }

    fn sense(&mut self) -> Result<Ordering> {
        let text = self.tokens.expect(Kind::Comparison, "+, - or a comparison")?.text;
        Ok(text.contains(['>', '≥']).cmp(&text.contains(['<', '≤'])))
    }

    /// A number and a comparison, if those come next, as if they stood on the right.
    fn left_side(&mut self) -> Result<Option<Comparison>> {
        let start = usize::from(self.next_kind() == Kind::Sign);
        let (value, following) = (&self.tokens.ahead[start], &self.tokens.ahead[start + 1]);
        let is_infinite = || is_infinity(value.text) && !self.draft.has(value.text);
        if following.kind != Kind::Comparison || !(value.kind == Kind::Number || is_infinite()) {
            return Ok(None);
        }
        let side = self.value()?;
        Ok(Some((self.sense()?.reverse(), side)))
    }

    /// The comparison on the right, which may be missing if there is one on the `left`. The
    /// statement must end there.
    fn both_sides(&mut self, left: Option<Comparison>) -> Result<[Option<Comparison>; 2]> {
        let mut right = None;
        if left.is_none() || self.next_kind() == Kind::Comparison {
            right = Some((self.sense()?, self.value()?));
        }
        if let (Some((first, _)), Some((second, _))) = (&left, &right)
            && (first.is_eq() || *first != second.reverse())
        {
            return Err(self
                .tokens
                .error("the two comparisons of a range must point the same way"));
        }
        self.check_statement_ends().map(|()| [left, right])
    }

    fn check_statement_ends(&self) -> Result<()> {
        match self.tokens.next().starts_line
            || self.tokens.is_before_colon()
            || self.is_at_heading()?
        {
            true => Ok(()),
            false => Err(self.tokens.expected("a new line after the number on the right")),
        }
    }

    fn read_constraint(&mut self) -> Result<()> {
        let start = *self.tokens.next();
        let label = self.label()?;
        let is_label_alone = self.tokens.next().starts_line;
        let mut row = Row::named(label);
        let left = self.left_side()?;
        self.read_sum(&mut row)?;

        // People write `Bounds:` for the heading, and solvers then take the first bound for a row.
        let could_be_bound = matches!(&row.terms[..], [(_, x)] if *x == 1.into())
            && label.is_some_and(|label| section_of(&[label]) == Some(Section::Bounds));
        if could_be_bound && self.tokens.next().is("free") {
            return Err(unclear_bounds(&start));
        }
        apply(self.both_sides(left)?, &mut row.lower, &mut row.upper);
        if could_be_bound {
            let is_next_unlabelled = !self.tokens.is_before_colon() && !self.is_at_heading()?;
            let allows_negative = row.lower.finite().is_some() && row.lower < 0.into();
            if is_label_alone || is_next_unlabelled || allows_negative {
                return Err(unclear_bounds(&start));
            }
        }
        self.draft.program.rows.push(row);
        Ok(())
    }

    fn read_bounds(&mut self) -> Result<()> {
        let left = self.left_side()?;
        let index = self.variable()?;
        let comparisons = if left.is_none() && self.tokens.next().is("free") {
            self.tokens.take()?;
            self.check_statement_ends()?;
            [(Ordering::Greater, Side::MinusInfinity), (Ordering::Less, Side::PlusInfinity)]
                .map(Some)
        } else if left.is_none() && self.next_kind() != Kind::Comparison {
            return Err(self.tokens.expected("a comparison or free"));
        } else {
            self.both_sides(left)?
        };
        let column = &mut self.draft.program.columns[index];
        apply(comparisons, &mut column.lower, &mut column.upper);
        Ok(())
    }
}
