//! A factor of a product, with isl's order of operations.
//!
//! ```text
//! factor  = primary ( ( mod | % ) power | { * number } [ / number ] [ // power ] )
//! primary = number [ * ] [ - ] factor | power
//! ```
//!
//! So an operator applies first to the innermost factor, and a second one to the next:
//! `2i mod 5 mod 3` is `(2 * (i mod 5)) mod 3`. A sign at the start belongs to a number, and any
//! other to the number before it: `-1 mod 3` is 2, but `2 * -1 mod 3` is `-2 * (1 mod 3)`. A
//! remainder or quotient may also follow another, which isl refuses.

use super::functions::divisor;
use crate::error::{Error, Result};
use crate::number::Rational;
use crate::relations::affine::Affine;
use crate::relations::parser::{Parser, Position};
use crate::relations::tokens::Token;

impl Parser<'_> {
    pub(in crate::relations) fn isl_factor(&mut self, position: Position) -> Result<Affine> {
        let mut is_negative = self.signs()?;
        let mut is_numeral = matches!(self.token, Token::Number(_));
        let mut value = self.power()?;
        if is_numeral && std::mem::take(&mut is_negative) {
            value = value.negated()?;
        }

        // The numbers in front are the outer factors, each of which holds the next.
        let mut multipliers = Vec::new();
        while is_numeral && position != Position::Divisor && self.is_at_multiplication() {
            if self.token == Token::Symbol('*') {
                self.advance()?;
            }
            multipliers.push(if self.signs()? { value.negated()? } else { value });
            is_numeral = matches!(self.token, Token::Number(_));
            value = self.power()?;
        }

        // From the inside out, each factor takes the operators that come next.
        let mut ends_in_scaling;
        loop {
            if position != Position::First && value.terms.is_empty() && self.is_at_division() {
                return Err(self.ambiguous_dividend());
            }
            (value, ends_in_scaling) = self.operators(value, position)?;
            let Some(multiplier) = multipliers.pop() else { break };
            value = value.times(&multiplier)?;
        }
        while self.is_at_division() {
            if ends_in_scaling {
                return Err(self.ambiguous_dividend());
            }
            value = self.remainder_or_quotient(value)?;
        }
        if is_negative { value.negated() } else { Ok(value) }
    }

    /// Whether a factor comes next, with or without `*`.
    fn is_at_multiplication(&self) -> bool {
        match self.token {
            Token::Symbol('*' | '(') => true,
            Token::Name(_) => !self.is_isl_connective() && !self.is_at_division(),
            _ => false,
        }
    }

    fn is_at_division(&self) -> bool {
        matches!(self.token, Token::FloorDivision | Token::Symbol('%'))
            || self.is_keyword(&self.token, "mod")
    }

    /// Whether this `operator` comes next, and then a number, which may be negative.
    fn is_at_scaling(&self, operator: char) -> bool {
        let mut ahead = self.ahead().skip_while(|token| *token == Token::Symbol('-'));
        self.token == Token::Symbol(operator) && matches!(ahead.next(), Some(Token::Number(_)))
    }

    fn ambiguous_dividend(&self) -> Error {
        let fault = "this could divide the last number or the whole product; put one in brackets";
        self.locate(self.start, Error::input(fault))
    }

    /// Applies the operators that follow a primary, and says whether the last of them was `*` or
    /// `/`.
    fn operators(&mut self, mut value: Affine, position: Position) -> Result<(Affine, bool)> {
        if self.is_at_division() {
            return Ok((self.remainder_or_quotient(value)?, false));
        }
        // In `i / 2 * 3` the 3 multiplies the quotient.
        if position == Position::Divisor {
            return Ok((value, false));
        }
        let start = self.start;
        while self.is_at_scaling('*') {
            value = value.times(&self.operand()?)?;
        }
        if self.is_at_scaling('/') {
            let place = self.start;
            let below = self.operand()?;
            value = value.over(&below).map_err(|error| self.locate(place, error))?;
        }
        if self.token == Token::FloorDivision {
            return Ok((self.remainder_or_quotient(value)?, false));
        }
        Ok((value, self.start > start))
    }

    /// The number after the operator that comes next.
    fn operand(&mut self) -> Result<Affine> {
        self.advance()?;
        if self.signs()? { self.power()?.negated() } else { self.power() }
    }

    fn remainder_or_quotient(&mut self, dividend: Affine) -> Result<Affine> {
        let start = self.start;
        let is_quotient = self.token == Token::FloorDivision;
        self.advance()?;
        let modulus = divisor(&self.power()?).map_err(|error| self.locate(start, error))?;
        let fraction = dividend.clone().scale(&(Rational::from(1) / &modulus))?;
        let quotient = self.floor(start, fraction, if is_quotient { "//" } else { "mod" })?;
        if is_quotient { Ok(quotient) } else { dividend.plus(quotient.scale(&-modulus)?) }
    }
}
