//! The tokens of a CPLEX LP file.

use crate::error::{Error, Result};
use crate::model::file::words::{after, first_chars, quoted, skip_blanks};
use crate::number::numeral_length;
use crate::run;

/// A writer's comment at the top of a file is looked for among this many characters.
const HEADER: usize = 1000;
/// CPLEX's limit on the length of a name.
const MAX_LABEL: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Sign,
    Comparison,
    Other,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: usize,
    pub(super) starts_line: bool,
    pub(super) is_indented: bool,
}

impl Token<'_> {
    /// Whether it is this word, in any case.
    pub(super) fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub(super) fn is_name_or_number(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Number)
    }
}

/// The top of a file, where its writer may have left comments.
pub(super) fn header(text: &str) -> &str {
    first_chars(text, HEADER)
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    position: usize,
    line: usize,
    /// Where the line starts, and whether it has had no token yet.
    line_start: usize,
    is_first: bool,
    /// Gurobi writes spaces around every operator, and so its names may hold any of them.
    is_by_gurobi: bool,
}

fn is_comparison(c: char) -> bool {
    matches!(c, '<' | '>' | '=' | '≤' | '≥')
}

fn is_letter(c: char) -> bool {
    let is_operator = matches!(c, '-' | '+' | '\u{2212}' | '*' | '^' | ':' | '\\' | '[' | ']');
    c.is_ascii_alphanumeric() || !(is_operator || is_comparison(c) || c.is_whitespace())
}

/// What follows some letters and any subscripts among them, as in `x[1,2]_a`.
fn skip_letters(text: &str) -> &str {
    let mut rest = text.trim_start_matches(is_letter);
    let is_in_subscript = |c: char| !c.is_whitespace() && c != '[' && c != ']';
    while let Some(inside) = rest.strip_prefix('[')
        && let Some(beyond) = inside.trim_start_matches(is_in_subscript).strip_prefix(']')
    {
        rest = beyond.trim_start_matches(is_letter);
    }
    rest
}

fn comparison_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'<', b'-', b'>', ..] => None,
        [b'<' | b'>', b'=', ..] | [b'=', b'<' | b'>' | b'=', ..] => Some(2),
        _ => text.chars().next().filter(|&c| is_comparison(c)).map(char::len_utf8),
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let is_by_gurobi =
            header(text).lines().any(|line| line.starts_with("\\ LP format - for model browsing"));
        Self { text, position: 0, line: 1, line_start: 0, is_first: true, is_by_gurobi }
    }

    /// Passes over spaces, line ends and comments.
    fn skip_to_token(&mut self) -> Result<()> {
        while let Some(c) = self.text[self.position..].chars().next() {
            if c == '\\' {
                let rest = &self.text[self.position..];
                self.position += rest.find('\n').unwrap_or(rest.len());
            } else if c.is_whitespace() {
                self.position += c.len_utf8();
            } else {
                break;
            }
            if c == '\n' {
                (self.line, self.line_start, self.is_first) = (self.line + 1, self.position, true);
            }
        }
        run::checkpoint()
    }

    /// A word before a colon is a row's name, whatever signs it holds.
    fn label_length(&self, rest: &str) -> Option<usize> {
        let before = self.text[..self.position].chars().next_back();
        if before.is_some_and(|c| !c.is_whitespace()) {
            return None;
        }
        let ends = |c: char| {
            c.is_whitespace() || c == ':' || c == '\\' || (is_comparison(c) && !self.is_by_gurobi)
        };
        let (length, _) = rest.char_indices().take(MAX_LABEL + 1).find(|&(_, c)| ends(c))?;
        let beyond = if self.is_by_gurobi { &rest[length..] } else { skip_blanks(&rest[length..]) };
        (length > 0 && beyond.starts_with(':')).then_some(length)
    }

    fn name_length(&self, text: &str) -> Option<usize> {
        text.chars().next().filter(|&c| is_letter(c) && !matches!(c, '/' | ',' | ';' | '.'))?;
        let mut rest = skip_letters(text);
        if self.is_by_gurobi {
            while let Some(beyond) = rest.strip_prefix(['-', '+', '*', '^']) {
                rest = skip_letters(beyond);
            }
        } else if rest.starts_with('-') {
            let keyword = after(text, "semi-continuous").or(after(text, "multi-objectives"));
            rest = keyword.unwrap_or(rest);
        }
        Some(text.len() - rest.len())
    }

    /// The kind and the length of the token that starts `rest`.
    fn classify(&self, rest: &str) -> (Kind, usize) {
        let Some(first) = rest.chars().next() else {
            return (Kind::End, 0);
        };
        let arrow = ["->", "<->"].into_iter().find(|arrow| rest.starts_with(arrow));
        if let Some(length) = self.label_length(rest) {
            (Kind::Name, length)
        } else if let Some(arrow) = arrow {
            (Kind::Other, arrow.len())
        } else if let Some(length) = comparison_length(rest) {
            (Kind::Comparison, length)
        } else if matches!(first, '-' | '+' | '\u{2212}') {
            (Kind::Sign, first.len_utf8())
        } else if let length @ 1.. = numeral_length(rest) {
            (Kind::Number, length)
        } else {
            self.name_length(rest).map_or((Kind::Other, first.len_utf8()), |x| (Kind::Name, x))
        }
    }

    /// A name that ends as `x_` or `x(` does is cut short, if a sign and more follow it with no
    /// space.
    fn check_finished(&self, rest: &str, length: usize) -> Result<()> {
        let (name, beyond) = rest.split_at(length);
        if beyond.starts_with(['-', '+']) && name.ends_with(['_', '(', ',', '.', '#', '{']) {
            let ends = |c: char| c.is_whitespace() || matches!(c, '<' | '>' | '=');
            if let more @ 2.. = beyond.find(ends).unwrap_or(beyond.len()) {
                return Err(Error::input(format!(
                    "line {}: {} is one name to Gurobi, and a sum to other solvers; rename the \
                     variable, or put spaces around the sign",
                    self.line,
                    quoted(&rest[..length + more])
                )));
            }
        }
        Ok(())
    }

    /// The next token. After the last, each is [`Kind::End`].
    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        self.skip_to_token()?;
        let rest = &self.text[self.position..];
        let (kind, length) = self.classify(rest);
        if kind == Kind::Name {
            self.check_finished(rest, length)?;
        }
        let token = Token {
            kind,
            text: &rest[..length],
            line: self.line,
            starts_line: std::mem::take(&mut self.is_first) || kind == Kind::End,
            is_indented: self.position > self.line_start && kind != Kind::End,
        };
        self.position += length;
        Ok(token)
    }
}
