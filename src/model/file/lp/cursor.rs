//! A cursor over the tokens of an LP file, which decides whether a word is a keyword.
//!
//! No keyword is reserved. So that depends on the layout, and on the variables that have been met.

use super::tokens::{Kind, Scanner, Token};
use crate::error::{Error, Result};
use crate::model::file::program::Draft;
use crate::model::file::words::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    /// Before the first heading.
    Start,
    Minimum,
    Maximum,
    Rows,
    Bounds,
    Integers,
    Binaries,
    End,
    /// A section that must be empty, with what it would hold.
    Refused(&'static str),
}

use Section::{Binaries, Bounds, End, Integers, Maximum, Minimum, Refused, Rows, Start};

/// The spellings of each section's heading.
pub(super) const KEYWORDS: [(Section, &[&str]); 13] = [
    (Minimum, &["min", "minimize", "minimise", "minimum"]),
    (Maximum, &["max", "maximize", "maximise", "maximum"]),
    (
        Rows,
        &["subject to", "such that", "st", "st.", "s.t.", "s.t", "lazy constraints", "user cuts"],
    ),
    (Bounds, &["bounds", "bound"]),
    (Integers, &["generals", "general", "gen", "integers", "integer", "int"]),
    (Binaries, &["binaries", "binary", "bin"]),
    (End, &["end"]),
    (Refused("semi-continuous variables"), &["semi-continuous", "semis", "semi"]),
    (Refused("SOS constraints"), &["sos"]),
    (Refused("general constraints"), &["general constraints", "gencons"]),
    (Refused("piecewise-linear functions"), &["pwlobj", "pwl"]),
    (Refused("nonlinear constraints"), &["nonlinear constraints"]),
    (Refused("nonlinear objectives"), &["nonlinear objective"]),
];

/// The section whose heading is these one or two `words`.
pub(super) fn section_of(words: &[&str]) -> Option<Section> {
    let length = words.iter().map(|word| word.len() + 1).sum::<usize>() - 1;
    let is_it = |spelling: &&str| {
        spelling.len() == length
            && spelling.split(' ').zip(words).all(|(own, word)| own.eq_ignore_ascii_case(word))
    };
    KEYWORDS.iter().find(|(_, spellings)| spellings.iter().any(is_it)).map(|&(section, _)| section)
}

/// Whether a word has small letters and no capitals.
fn is_lower_case(word: &str) -> bool {
    word.contains(char::is_lowercase) && !word.contains(char::is_uppercase)
}

pub(super) struct Cursor<'a> {
    scanner: Scanner<'a>,
    /// The next tokens. No decision needs more.
    pub(super) ahead: [Token<'a>; 4],
    /// The line of the last token that was taken.
    line: usize,
    section: Section,
    heading: &'a str,
    have_headings_colons: bool,
    /// Whether nothing of the section has been taken yet.
    is_at_start: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut scanner = Scanner::new(text);
        let ahead = [scanner.next()?, scanner.next()?, scanner.next()?, scanner.next()?];
        Ok(Self {
            scanner,
            ahead,
            line: 1,
            section: Start,
            heading: "",
            have_headings_colons: false,
            is_at_start: false,
        })
    }

    pub(super) fn next(&self) -> &Token<'a> {
        &self.ahead[0]
    }

    /// Whether the token after the next is a colon.
    pub(super) fn is_before_colon(&self) -> bool {
        self.ahead[1].text == ":"
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>> {
        let [first, second, third, fourth] = self.ahead;
        self.ahead = [second, third, fourth, self.scanner.next()?];
        (self.line, self.is_at_start) = (first.line, false);
        Ok(first)
    }

    /// Puts the line of the last token that was taken in front of an error.
    pub(super) fn here(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }

    /// An error at the next token.
    pub(super) fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::input(format!("line {}: {message}", self.next().line))
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        match self.next().text {
            "->" | "<->" => self.error("indicator constraints are not supported"),
            "[" | "]" | "^" | "*" => self.error("quadratic terms are not supported"),
            ":" if self.is_before_colon() => self.error("SOS constraints are not supported"),
            "" => self.error(format_args!("expected {what}, but found the end of the file")),
            found => self.error(format_args!("expected {what}, but found {}", quoted(found))),
        }
    }

    pub(super) fn expect(&mut self, kind: Kind, what: &str) -> Result<Token<'a>> {
        if self.next().kind == kind { self.take() } else { Err(self.expected(what)) }
    }

    /// The heading that comes next and its number of words, unless they are a label or a variable
    /// there.
    fn heading(&self, variables: &Draft<'_>) -> Result<Option<(Section, usize)>> {
        let [first, second, third, _] = &self.ahead;
        if first.kind != Kind::Name {
            return Ok(None);
        }
        if !second.starts_line
            && second.kind == Kind::Name
            && let Some(section) = section_of(&[first.text, second.text])
        {
            let is_heading = third.text != ":" || self.does_colon_end_heading(section, 2);
            return Ok(is_heading.then_some((section, 2)));
        }
        let Some(section) = section_of(&[first.text]) else {
            return Ok(None);
        };
        Ok(self.is_word_a_heading(section, variables.has(first.text))?.then_some((section, 1)))
    }

    /// Whether the next word, which spells this `section`, is meant so.
    fn is_word_a_heading(&self, section: Section, is_variable: bool) -> Result<bool> {
        let [first, second, ..] = &self.ahead;
        let is_alone = first.starts_line && second.starts_line;
        let is_in_list = matches!(self.section, Integers | Binaries);
        Ok(if self.section == Start {
            true
        } else if second.text == ":" {
            self.does_colon_end_heading(section, 1)
        } else if second.kind == Kind::Comparison || second.is("free") {
            false
        } else if !is_variable {
            is_alone || is_in_list || self.may_share_line(section)
        } else if !is_alone || first.is_indented {
            false
        } else if !is_in_list || second.kind == Kind::End {
            true
        } else if is_lower_case(self.heading) != is_lower_case(first.text) {
            // PuLP lists its integers unindented, under headings that have a capital.
            false
        } else {
            let word = quoted(first.text);
            let message = format!("{word} could be a variable or a section; rename the variable");
            return Err(self.error(message));
        })
    }

    /// Whether the keyword of a `section` is a heading and no label, if a colon is so far ahead.
    fn does_colon_end_heading(&self, section: Section, colon: usize) -> bool {
        let starts_line = self.next().starts_line;
        match self.section {
            Minimum | Maximum => section == Rows && (colon > 1 || !self.is_at_start),
            Rows if !(starts_line && self.ahead[colon + 1].starts_line) => false,
            Rows if colon > 1 || self.have_headings_colons => true,
            // A row's first line has a sign, a number or a comparison, which a list of names lacks.
            Rows => {
                let is_listed = |token: &Token<'_>| matches!(token.kind, Kind::Name | Kind::End);
                section != Bounds && self.ahead[colon + 1..].iter().all(is_listed)
            }
            _ => starts_line,
        }
    }

    /// Whether a keyword is meant, in a place where a new variable could stand too.
    fn may_share_line(&self, section: Section) -> bool {
        let [first, second, ..] = &self.ahead;
        if second.kind == Kind::End {
            true
        } else if !first.starts_line {
            second.is_name_or_number() && !second.starts_line
        } else {
            second.kind != Kind::Sign || (section == Rows && self.section != Rows)
        }
    }

    /// Whether a heading or the end of the file comes next.
    pub(super) fn is_at_heading(&self, variables: &Draft<'_>) -> Result<bool> {
        Ok(self.next().kind == Kind::End || self.heading(variables)?.is_some())
    }

    /// Takes the next heading.
    pub(super) fn take_heading(&mut self, variables: &Draft<'_>) -> Result<Section> {
        if self.next().kind == Kind::End {
            return Err(self.error("the file ends without End"));
        }
        let (section, words) =
            self.heading(variables)?.ok_or_else(|| self.expected("Minimize or Maximize"))?;
        (self.section, self.heading) = (section, self.next().text);
        (0..words).try_for_each(|_| self.take().map(drop))?;
        if self.next().text == ":" && !self.next().starts_line {
            self.take()?;
            self.have_headings_colons = true;
        }
        // Gurobi says after the heading how lazy the rows are.
        let [level, beyond, ..] = &self.ahead;
        let is_level = level.kind == Kind::Number && !level.starts_line && beyond.starts_line;
        if is_level && self.heading.eq_ignore_ascii_case("lazy") {
            self.take()?;
        }
        self.is_at_start = true;
        Ok(section)
    }
}
