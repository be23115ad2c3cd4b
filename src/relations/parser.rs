//! A recursive-descent parser for affine expressions. [`super::grammar`] builds sets from them.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = power { (* | /) power }, where * may be left out after a number
//! power   = { + | - } atom [ ^ { + | - } atom ]
//! atom    = number | name | ( sum )
//! ```
//!
//! Within isl's braces the names are a [`Scope`]'s. `isl/factor.rs` then adds remainders and
//! quotients, and `isl/functions.rs` floors and extremes.

use super::affine::{Affine, raise};
use super::names::Variables;
use super::scope::Scope;
use super::tokens::{self, Token};
use crate::error::{Error, Result, excerpt};
use crate::{limits, run};

/// The functions of isl, and others that people write. A variable may still have one of these
/// names.
const FUNCTIONS: [&str; 8] = ["floor", "ceil", "floord", "ceild", "min", "max", "mod", "abs"];

/// The approximate size in bytes of a stored relation without terms.
const RELATION_BYTES: usize = 512;
/// The approximate size in bytes of one term, which is a variable and a short fraction.
const TERM_BYTES: usize = 64;

/// Where a factor stands in its product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// At most a number stands before it.
    First,
    AfterVariable,
    Divisor,
}

pub(super) struct Parser<'a> {
    text: &'a str,
    pub(super) variables: &'a mut Variables,
    /// While isl's notation is read, this takes the place of `variables`.
    pub(super) scope: Option<Scope>,
    pub(super) token: Token<'a>,
    /// Where the current token starts and ends.
    pub(super) start: usize,
    end: usize,
    /// The parentheses and lists that are open. Inside them a line break is a space.
    pub(super) depth: usize,
    follows_number: bool,
    stored: run::Meter,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, variables: &'a mut Variables) -> Result<Self> {
        let mut parser = Self {
            text,
            variables,
            scope: None,
            token: Token::End,
            start: 0,
            end: 0,
            depth: 0,
            follows_number: false,
            stored: run::Meter::default(),
        };
        parser.advance_over_lines()?;
        Ok(parser)
    }

    /// Puts the line and column of `offset` in front of an error.
    pub(super) fn locate(&self, offset: usize, error: Error) -> Error {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = before.matches('\n').count() + 1;
        let lead = before.rsplit('\n').next().unwrap_or("");
        let whole = self.text[offset - lead.len()..].split(['\n', '\r']).next().unwrap_or("");
        let column = lead.chars().count() + 1;
        error.at(format_args!("line {line}, column {column} of {:?}", excerpt(whole)))
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::End => "the end".to_owned(),
            Token::NewLine => "the end of the line".to_owned(),
            _ => format!("{:?}", excerpt(&self.text[self.start..self.end])),
        };
        self.locate(self.start, Error::input(format!("expected {what}, but found {found}")))
    }

    pub(super) fn advance(&mut self) -> Result<()> {
        self.follows_number = matches!(self.token, Token::Number(_));
        loop {
            run::checkpoint()?;
            self.start = self.end + tokens::blank_length(&self.text[self.end..]);
            let next = tokens::token(&self.text[self.start..]);
            let (token, length) = next.map_err(|error| self.locate(self.start, error))?;
            self.token = token;
            self.end = self.start + length;
            if self.scope.is_none()
                && let Some(error) = tokens::outside_isl(&self.token, &self.rest()[..length])
            {
                return Err(self.locate(self.start, error));
            }
            if self.token != Token::NewLine || self.depth == 0 {
                return Ok(());
            }
        }
    }

    /// Cuts the current token short, after `length` bytes.
    pub(super) fn shorten(&mut self, length: usize) -> Result<()> {
        self.end = self.start + length;
        self.token = tokens::token(&self.text[self.start..self.end])?.0;
        Ok(())
    }

    /// Counts a form with this many `terms` against the memory limit.
    pub(super) fn note_stored(&self, terms: usize) -> Result<()> {
        self.stored.add(RELATION_BYTES + TERM_BYTES * terms)
    }

    /// Advances past an operator, after which the line may break.
    pub(super) fn advance_over_lines(&mut self) -> Result<()> {
        self.advance()?;
        while self.token == Token::NewLine {
            self.advance()?;
        }
        Ok(())
    }

    /// The text from the current token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.start..]
    }

    /// The tokens after the current one, over any lines, as far as the end or a fault.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut rest = &self.text[self.end..];
        let next = move || {
            rest = &rest[tokens::blank_length(rest)..];
            let (token, length) = tokens::token(rest).ok().filter(|(_, length)| *length > 0)?;
            rest = &rest[length..];
            Some(token)
        };
        std::iter::from_fn(next).filter(|token| *token != Token::NewLine)
    }

    /// The token after the current one, on this line or a later one.
    pub(super) fn peek(&self) -> Option<Token<'a>> {
        self.ahead().next()
    }

    pub(super) fn skip_separators(&mut self) -> Result<bool> {
        let start = self.start;
        while matches!(self.token, Token::Symbol(',' | ';') | Token::And | Token::NewLine) {
            self.advance()?;
        }
        Ok(self.start > start)
    }

    /// Reads the whole text as one affine expression.
    pub(super) fn expression(mut self) -> Result<Affine> {
        let form = self.sum()?;
        self.skip_separators()?;
        if self.token == Token::End { Ok(form) } else { Err(self.expected("an operator")) }
    }

    /// Refuses a numeral such as `2e1` if its tail, read as a name, is a variable.
    fn check_exponent(&self, numeral: &str) -> Result<()> {
        let Some((factor, exponent)) = numeral.split_once(['e', 'E']) else {
            return Ok(());
        };
        let tail = &self.rest()[factor.len()..];
        let name = &tail[..tokens::name_length(tail)];
        if !self.variables.has(name) {
            return Ok(());
        }
        let whole = &tail[..name.len().max(1 + exponent.len())];
        let [factor, whole, name] = [factor, whole, name].map(excerpt);
        Err(Error::input(format!(
            "{name} is a variable, so this could be a number or a product; write {factor}*{whole} \
             for the product, or {factor}*10^{} for the number",
            excerpt(exponent.trim_start_matches('+'))
        )))
    }

    pub(super) fn sum(&mut self) -> Result<Affine> {
        let mut sum = self.product()?;
        while let Token::Symbol(sign @ ('+' | '-')) = self.token {
            self.advance_over_lines()?;
            let term = self.product()?;
            sum = sum.plus(if sign == '-' { term.negated()? } else { term })?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Affine> {
        let mut product = self.factor(Position::First)?;
        loop {
            let place = self.start;
            let divides = self.token == Token::Symbol('/');
            match self.token {
                Token::Name(_) if self.is_isl_connective() => return Ok(product),
                Token::Name(ref name) if name == "mod" && self.is_before_operand() => {
                    return Err(self.locate(place, tokens::not_linear("mod")));
                }
                Token::Symbol('*' | '/') => self.advance_over_lines()?,
                Token::Name(_) | Token::Symbol('(') if self.follows_number => {}
                _ => return Ok(product),
            }
            let factor = self.factor(match (divides, product.terms.is_empty()) {
                (true, _) => Position::Divisor,
                (false, true) => Position::First,
                (false, false) => Position::AfterVariable,
            })?;
            let result = match (factor.terms.is_empty(), divides) {
                (true, true) => product.over(&factor),
                (true, false) => product.times(&factor),
                (false, false) if product.terms.is_empty() => factor.times(&product),
                (false, false) => match &mut self.scope {
                    Some(scope) if scope.takes_products => scope.product(product, factor),
                    _ => Err(Error::input("a product of two variables is not linear")),
                },
                (false, true) => Err(Error::input("division by a variable is not linear")),
            };
            product = result.map_err(|error| self.locate(place, error))?;
        }
    }

    /// Reads any signs, and says whether they make a minus.
    pub(super) fn signs(&mut self) -> Result<bool> {
        let mut is_negative = false;
        while let Token::Symbol(sign @ ('+' | '-')) = self.token {
            is_negative ^= sign == '-';
            self.advance_over_lines()?;
        }
        Ok(is_negative)
    }

    fn factor(&mut self, position: Position) -> Result<Affine> {
        if self.scope.is_some() {
            return self.isl_factor(position);
        }
        if self.signs()? { self.power()?.negated() } else { self.power() }
    }

    pub(super) fn power(&mut self) -> Result<Affine> {
        let base = self.atom()?;
        if self.token != Token::Symbol('^') {
            return Ok(base);
        }
        let place = self.start;
        self.advance_over_lines()?;
        let inverts = self.signs()?;
        let exponent = self.atom()?;
        let power = match &mut self.scope {
            Some(scope) if scope.takes_products && !base.terms.is_empty() && !inverts => {
                scope.power(base, &exponent)
            }
            _ => raise(base, exponent, inverts),
        };
        power.map_err(|error| self.locate(place, error))
    }

    /// Whether a number, a name or a bracket follows the current token on its line.
    fn is_before_operand(&self) -> bool {
        let rest = &self.text[self.end..];
        let next = tokens::token(&rest[tokens::blank_length(rest)..]);
        matches!(next, Ok((Token::Number(_) | Token::Name(_) | Token::Symbol('('), _)))
    }

    /// Extends a name by the brackets after it, if that gives a known coordinate such as `x(2)`.
    fn take_in_subscripts(&mut self) {
        if matches!(self.token, Token::Name(_))
            && self.text[self.end..].starts_with(['(', '['])
            && let Some(length) = self.variables.longest_at(self.rest())
            && self.start + length > self.end
        {
            self.end = self.start + length;
            self.token = Token::Name(self.text[self.start..self.end].into());
        }
    }

    /// Goes past an opening bracket, or a word after which conditions nest.
    pub(super) fn open_bracket(&mut self) -> Result<()> {
        if self.depth >= limits::NESTING {
            let fault = format!("brackets may nest at most {} deep", limits::NESTING);
            return Err(self.locate(self.start, Error::limit(fault)));
        }
        self.depth += 1;
        self.advance()
    }

    /// Goes past the `bracket` that must come next. `expected` describes it for the error message.
    pub(super) fn close_bracket(&mut self, bracket: char, expected: &str) -> Result<()> {
        if self.token != Token::Symbol(bracket) {
            return Err(self.expected(expected));
        }
        self.depth -= 1;
        self.advance()
    }

    fn atom(&mut self) -> Result<Affine> {
        if let Some(atom) = self.isl_atom()? {
            return Ok(atom);
        }
        self.take_in_subscripts();
        let atom = match &self.token {
            Token::Number(numeral) if self.scope.is_some() => numeral.parse().map(Affine::decimal),
            Token::Number(numeral) => {
                self.check_exponent(numeral).and_then(|()| numeral.parse()).map(Affine::decimal)
            }
            Token::Name(name) if FUNCTIONS.contains(&&**name) && self.is_before_operand() => {
                Err(tokens::not_linear(name))
            }
            Token::Name(name) => self.variables.index(name).map(Affine::variable),
            Token::Symbol('(') => {
                self.open_bracket()?;
                let inner = self.sum()?;
                self.close_bracket(')', "an operator or \")\"")?;
                return Ok(inner);
            }
            _ => return Err(self.expected("a number, a variable or \"(\"")),
        };
        let atom = atom.map_err(|error| self.locate(self.start, error))?;
        self.advance()?;
        Ok(atom)
    }
}
