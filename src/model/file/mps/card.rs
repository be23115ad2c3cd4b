//! One line of an MPS file, in the free form or the fixed: a comment, a heading, or fields.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::model::file::words::{after, first_chars, is_in_word, skip_blanks};
use crate::number::numeral_length;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    /// Before the first heading.
    Start,
    Name,
    Sense,
    ObjectiveName,
    Rows,
    LazyRows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    End,
    /// A section that must be empty, with what it would hold.
    Refused(&'static str),
}

use Section::{
    Bounds, Columns, End, LazyRows, Name, ObjectiveName, Ranges, Refused, RightSides, Rows, Sense,
};

pub(super) const HEADINGS: [(&str, Section); 25] = [
    ("NAME", Name),
    ("OBJSENSE", Sense),
    ("OBJSENS", Sense),
    ("OBJNAME", ObjectiveName),
    ("ROWS", Rows),
    ("USERCUTS", Rows),
    ("LAZYCONS", LazyRows),
    ("COLUMNS", Columns),
    ("RHS", RightSides),
    ("RANGES", Ranges),
    ("BOUNDS", Bounds),
    ("ENDATA", End),
    ("QUADOBJ", Refused("quadratic terms")),
    ("QMATRIX", Refused("quadratic terms")),
    ("QSECTION", Refused("quadratic terms")),
    ("QCMATRIX", Refused("quadratic terms")),
    ("SOS", Refused("SOS constraints")),
    ("SETS", Refused("SOS constraints")),
    ("CSECTION", Refused("cones")),
    ("INDICATORS", Refused("indicator constraints")),
    ("GENCONS", Refused("general constraints")),
    ("NLCONS", Refused("nonlinear constraints")),
    ("NLOBJ", Refused("nonlinear objectives")),
    ("PWLOBJ", Refused("piecewise-linear objectives")),
    ("SCENARIOS", Refused("scenarios")),
];
/// The characters of each field in the fixed form. All between them are blank.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
/// After this many characters, a card in the fixed form may have its number.
const CARD_WIDTH: usize = 72;

impl Section {
    /// Whether its value may stand beside its heading.
    pub(super) fn has_one_value(self) -> bool {
        matches!(self, Name | Sense | ObjectiveName)
    }

    /// Whether its lines start with a name, which may be anything.
    fn has_named_lines(self) -> bool {
        matches!(self, Columns | RightSides | Ranges)
    }
}

/// A section with its usual spelling.
pub(super) type Heading = (&'static str, Section);

pub(super) fn heading_of(word: &str) -> Option<Heading> {
    HEADINGS.into_iter().find(|(heading, _)| heading.eq_ignore_ascii_case(word))
}

/// Whether a text can only be an MPS file, whatever its file is called.
pub(in crate::model::file) fn is_recognised(text: &str) -> bool {
    let first =
        text.lines().find(|line| skip_blanks(line).chars().next().is_some_and(|c| c != '*'));
    let first_word = first.and_then(|line| line.split(|c| !is_in_word(c)).next());
    let starts_columns = |line: &str| {
        after(line, "COLUMNS").is_some_and(|rest| {
            !rest.starts_with(|c: char| !c.is_whitespace()) && rest.split_whitespace().count() < 2
        })
    };
    matches!(first_word.and_then(heading_of), Some(("NAME" | "ROWS", _) | (_, Sense)))
        && text.lines().any(starts_columns)
}

/// Fortran writes its exponents with a D.
pub(super) fn spelt_with_e(number: &str) -> Cow<'_, str> {
    match number.split_once(['d', 'D']) {
        Some((digits, exponent))
            if digits.ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && exponent.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+') =>
        {
            format!("{digits}e{exponent}").into()
        }
        _ => number.into(),
    }
}

fn is_number(word: &str) -> bool {
    let unsigned = spelt_with_e(word.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(word));
    !unsigned.is_empty() && numeral_length(&unsigned) == unsigned.len()
}

/// The characters of a line from `start` to before `end`.
fn between(line: &str, start: usize, end: usize) -> &str {
    &first_chars(line, end)[first_chars(line, start).len()..]
}

pub(super) type Fields<'a> = SmallVec<[&'a str; 6]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Free,
    Fixed,
}

pub(super) struct Card<'a> {
    pub(super) text: &'a str,
    words: Fields<'a>,
    form: Form,
}

impl<'a> Card<'a> {
    pub(super) fn new(line: &'a str, form: Form) -> Self {
        let text = if form == Form::Fixed { first_chars(line, CARD_WIDTH) } else { line };
        // Splitting ASCII is several times as quick.
        let words = match text.is_ascii() {
            true => text.split_ascii_whitespace().collect(),
            false => text.split_whitespace().collect(),
        };
        Self { text, words, form }
    }

    /// Solvers know a star only in the first column. Elsewhere it may also start a name.
    pub(super) fn is_comment(&self, section: Section, is_row: impl Fn(&str) -> bool) -> bool {
        match self.words[..] {
            [] => true,
            [first, ..] if !first.starts_with('*') => false,
            [first, second, third, ..]
                if !self.text.starts_with('*') && section.has_named_lines() =>
            {
                let is_entry = is_number(third) && (is_row(second) || first.contains(|c| c != '*'));
                !(is_entry || second == "'MARKER'")
            }
            _ => true,
        }
    }

    /// The section that the line opens, if it is a heading where it stands.
    pub(super) fn heading(&self, section: Section) -> Option<Heading> {
        let (first, rest) = self.words.split_first()?;
        if !rest.is_empty() && self.text.starts_with(char::is_whitespace) {
            return None;
        }
        // In the free form a line of data need not be indented, and may start with any name.
        let is_data = || section.has_named_lines() && rest.iter().any(|word| is_number(word));
        heading_of(first).filter(|&(_, new)| match new {
            Refused(_) => true,
            _ if new.has_one_value() => section != Columns || rest.len() < 2,
            _ => rest.len() < 2 && !is_data(),
        })
    }

    /// What follows a heading.
    pub(super) fn value(&self) -> &'a str {
        self.text.trim().split_once(char::is_whitespace).map_or("", |(_, value)| value.trim())
    }

    /// The fields before any `$` comment. A word that `is_name` starts no comment.
    pub(super) fn fields(mut self, is_name: impl Fn(&str) -> bool) -> Result<Fields<'a>> {
        if self.form == Form::Fixed {
            return self.fixed_fields(is_name);
        }
        let starts_comment =
            |word: &&str| word.starts_with('$') && (*word == "$" || !is_name(word));
        if let Some(place) = self.words.iter().skip(2).position(starts_comment) {
            self.words.truncate(place + 2);
        }
        Ok(self.words)
    }

    /// The fields that are not blank, and the second, where a blank repeats the name above.
    fn fixed_fields(&self, is_name: impl Fn(&str) -> bool) -> Result<Fields<'a>> {
        let mut line = self.text;
        for (start, end) in [FIELDS[2], FIELDS[4]] {
            let field = between(line, start, end);
            if field.starts_with('$') && !is_name(field.trim()) {
                line = first_chars(line, start);
            }
        }
        let gap_starts = [0].into_iter().chain(FIELDS.map(|(_, end)| end));
        let gap_ends = FIELDS.map(|(start, _)| start).into_iter().chain([CARD_WIDTH]);
        if gap_starts.zip(gap_ends).any(|(start, end)| !between(line, start, end).trim().is_empty())
        {
            return Err(Error::input("the line does not keep to the columns of fixed MPS"));
        }
        let fields =
            FIELDS.map(|(start, end)| between(line, start, end).trim()).into_iter().enumerate();
        Ok(fields.filter(|(place, field)| !field.is_empty() || *place == 1).map(|x| x.1).collect())
    }
}
