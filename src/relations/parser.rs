//! A recursive-descent parser for linear relations.
//!
//! ```text
//! relations = chain { separator chain }, perhaps inside [ ] or { }
//! chain     = sum comparison sum { comparison sum }
//! sum       = product { (+ | -) product }
//! product   = power { (* | /) power }, where * may be left out after a number
//! power     = { + | - } atom [ ^ { + | - } atom ]
//! atom      = number | name | ( sum )
//! ```

use std::collections::BTreeMap;

use super::names::Variables;
use super::tokens::{self, Comparison, Token};
use crate::error::{Error, Result, excerpt};
use crate::number::{Int, Rational};
use crate::{limits, run};

/// What a relation says of its affine form.
#[derive(Clone, Copy)]
pub(super) enum Sense {
    Zero,
    NotNegative,
    Positive,
}

/// A constant, and the non-zero coefficients of variables.
#[derive(Clone)]
pub(super) struct Affine {
    terms: BTreeMap<usize, Rational>,
    constant: Rational,
}

impl Affine {
    fn constant(constant: Rational) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }

    fn scale(mut self, factor: &Rational) -> Result<Self> {
        if factor.is_zero() {
            self.terms.clear();
        }
        for x in self.terms.values_mut().chain([&mut self.constant]) {
            run::checkpoint()?;
            *x = x.times(factor).within_limit()?;
        }
        Ok(self)
    }

    fn negated(self) -> Result<Self> {
        self.scale(&(-1).into())
    }

    fn plus(mut self, other: Self) -> Result<Self> {
        if !other.constant.is_zero() {
            self.constant = self.constant.plus(&other.constant).within_limit()?;
        }
        for (variable, x) in other.terms {
            let sum = self.terms.remove(&variable).map_or(x.clone(), |y| y.plus(&x));
            if !sum.is_zero() {
                self.terms.insert(variable, sum.within_limit()?);
            }
        }
        Ok(self)
    }

    /// The coefficients, that of variable `i` in `columns[i]`, and then the constant.
    pub(super) fn dense(self, columns: &[usize]) -> Vec<Rational> {
        let mut row = vec![Rational::from(0); columns.len()];
        self.terms.into_iter().for_each(|(variable, x)| row[columns[variable]] = x);
        row.push(self.constant);
        row
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    variables: &'a mut Variables,
    token: Token<'a>,
    /// Where the current token starts and ends.
    start: usize,
    end: usize,
    /// The parentheses that are open. Inside them a line break is a space.
    depth: usize,
    follows_number: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, variables: &'a mut Variables) -> Result<Self> {
        let mut parser = Self {
            text,
            variables,
            token: Token::End,
            start: 0,
            end: 0,
            depth: 0,
            follows_number: false,
        };
        parser.advance_over_lines()?;
        Ok(parser)
    }

    /// Puts the line and column of `offset` in front of an error.
    fn locate(&self, offset: usize, error: Error) -> Error {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = before.matches('\n').count() + 1;
        let lead = before.rsplit('\n').next().unwrap_or("");
        let whole = self.text[offset - lead.len()..].split(['\n', '\r']).next().unwrap_or("");
        let column = lead.chars().count() + 1;
        error.at(format_args!("line {line}, column {column} of {:?}", excerpt(whole)))
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::End => "the end".to_owned(),
            Token::NewLine => "the end of the line".to_owned(),
            _ => format!("{:?}", excerpt(&self.text[self.start..self.end])),
        };
        self.locate(self.start, Error::input(format!("expected {what}, but found {found}")))
    }

    fn advance(&mut self) -> Result<()> {
        self.follows_number = matches!(self.token, Token::Number(_));
        loop {
            run::checkpoint()?;
            self.start = self.end + tokens::blank_length(&self.text[self.end..]);
            let next = tokens::token(&self.text[self.start..]);
            let (token, length) = next.map_err(|error| self.locate(self.start, error))?;
            (self.token, self.end) = (token, self.start + length);
            if self.token != Token::NewLine || self.depth == 0 {
                return Ok(());
            }
        }
    }

    /// Advances past an operator, after which the line may break.
    fn advance_over_lines(&mut self) -> Result<()> {
        self.advance()?;
        while self.token == Token::NewLine {
            self.advance()?;
        }
        Ok(())
    }

    fn skip_separators(&mut self) -> Result<bool> {
        let start = self.start;
        while matches!(self.token, Token::Separator | Token::NewLine) {
            self.advance()?;
        }
        Ok(self.start > start)
    }

    /// Reads the whole text as relations.
    pub(super) fn relations(mut self, found: &mut Vec<(Affine, Sense)>) -> Result<()> {
        self.skip_separators()?;
        let close = match self.token {
            Token::Symbol('[') => Token::Symbol(']'),
            Token::Symbol('{') => Token::Symbol('}'),
            _ => Token::End,
        };
        if close != Token::End {
            self.advance_over_lines()?;
        }
        while self.token != close {
            if self.token == Token::End {
                return Err(self.expected("a closing bracket"));
            }
            self.chain(found)?;
            if !self.skip_separators()? && self.token != close && self.token != Token::End {
                return Err(self.expected("an operator, or a comma before the next relation"));
            }
        }
        self.advance()?;
        self.skip_separators()?;
        if self.token == Token::End { Ok(()) } else { Err(self.expected("the end")) }
    }

    /// Reads the whole text as one affine expression.
    pub(super) fn expression(mut self) -> Result<Affine> {
        let form = self.sum()?;
        self.skip_separators()?;
        if self.token == Token::End { Ok(form) } else { Err(self.expected("an operator")) }
    }

    fn chain(&mut self, found: &mut Vec<(Affine, Sense)>) -> Result<()> {
        let (mut left, before) = (self.sum()?, found.len());
        while let Token::Compare(comparison) = self.token {
            self.advance_over_lines()?;
            let right = self.sum()?;
            let (small, large, sense) = match comparison {
                Comparison::Less => (left, right.clone(), Sense::Positive),
                Comparison::AtMost => (left, right.clone(), Sense::NotNegative),
                Comparison::Equal => (left, right.clone(), Sense::Zero),
                Comparison::AtLeast => (right.clone(), left, Sense::NotNegative),
                Comparison::Greater => (right.clone(), left, Sense::Positive),
            };
            found.push((large.plus(small.negated()?)?, sense));
            run::ensure_fits(found.len() * (512 + 64 * right.terms.len()))?;
            left = right;
        }
        if found.len() == before {
            Err(self.expected("an operator or a comparison such as <="))
        } else {
            Ok(())
        }
    }

    fn sum(&mut self) -> Result<Affine> {
        let mut sum = self.product()?;
        while let Token::Symbol('+' | '-') = self.token {
            sum = sum.plus(self.product()?)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Affine> {
        let mut product = self.power()?;
        loop {
            let (place, divides) = (self.start, self.token == Token::Symbol('/'));
            match self.token {
                Token::Symbol('*' | '/') => self.advance_over_lines()?,
                Token::Name(_) | Token::Symbol('(') if self.follows_number => {}
                _ => return Ok(product),
            }
            let factor = self.power()?;
            let result = match (factor.terms.is_empty(), divides) {
                (true, true) if factor.constant.is_zero() => {
                    Err(Error::input("the denominator is zero"))
                }
                (true, true) => product.scale(&factor.constant.reciprocal()),
                (true, false) => product.scale(&factor.constant),
                (false, false) if product.terms.is_empty() => factor.scale(&product.constant),
                (false, false) => Err(Error::input("a product of two variables is not linear")),
                (false, true) => Err(Error::input("division by a variable is not linear")),
            };
            product = result.map_err(|error| self.locate(place, error))?;
        }
    }

    /// Reads any signs, and says whether they make a minus.
    fn signs(&mut self) -> Result<bool> {
        let mut is_negative = false;
        while let Token::Symbol(sign @ ('+' | '-')) = self.token {
            is_negative ^= sign == '-';
            self.advance_over_lines()?;
        }
        Ok(is_negative)
    }

    fn power(&mut self) -> Result<Affine> {
        let is_negative = self.signs()?;
        let mut base = self.atom()?;
        if self.token == Token::Symbol('^') {
            let place = self.start;
            self.advance_over_lines()?;
            let (inverts, exponent) = (self.signs()?, self.atom()?);
            base = raise(base, exponent, inverts).map_err(|error| self.locate(place, error))?;
        }
        if is_negative { base.negated() } else { Ok(base) }
    }

    fn atom(&mut self) -> Result<Affine> {
        let atom = match &self.token {
            Token::Number(numeral) => numeral.parse().map(Affine::constant),
            Token::Name(name) => self.variables.index(name).map(|variable| Affine {
                terms: [(variable, 1.into())].into(),
                constant: 0.into(),
            }),
            Token::Symbol('(') if self.depth == limits::NESTING => {
                Err(Error::limit(format!("brackets may nest at most {} deep", limits::NESTING)))
            }
            Token::Symbol('(') => {
                self.depth += 1;
                self.advance()?;
                let inner = self.sum()?;
                if self.token != Token::Symbol(')') {
                    return Err(self.expected("an operator or \")\""));
                }
                self.depth -= 1;
                Ok(inner)
            }
            _ => return Err(self.expected("a number, a variable or \"(\"")),
        };
        let atom = atom.map_err(|error| self.locate(self.start, error))?;
        self.advance()?;
        Ok(atom)
    }
}

/// A whole power of a number, or with `inverts` its reciprocal.
fn raise(base: Affine, exponent: Affine, inverts: bool) -> Result<Affine> {
    let (power, below) = exponent.constant.into_parts();
    if exponent.terms.is_empty() && power.is_one() && below.is_one() && !inverts {
        return Ok(base);
    }
    if !base.terms.is_empty() || !exponent.terms.is_empty() {
        return Err(Error::input("a power with a variable in it is not linear"));
    }
    if !below.is_one() {
        return Err(Error::input("an exponent must be a whole number"));
    }
    let times = power
        .abs()
        .small()
        .and_then(|n| usize::try_from(n).ok())
        .filter(|&n| n <= limits::EXPONENT);
    let times = times
        .ok_or_else(|| Error::limit(format!("an exponent may be at most {}", limits::EXPONENT)))?;
    let (above, below) = base.constant.into_parts();
    if above.bits().max(below.bits()).saturating_sub(1).saturating_mul(times) > limits::BITS {
        return Err(limits::too_many_digits());
    }
    let [above, below] = [above, below].map(|x: Int| x.pow(times));
    let result = if inverts == power.is_negative() {
        Rational::new(above, below)
    } else {
        Rational::new(below, above)
    };
    result?.within_limit().map(Affine::constant)
}
