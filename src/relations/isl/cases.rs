//! The value of a place in a tuple, which may be a range or be given by cases.
//!
//! ```text
//! piecewise = piece { ; piece }
//! piece     = value [ : condition ] | [ value ] : [ sum ]
//! value     = sum | condition ? value : value
//! ```
//!
//! Such a sum may hold `( piecewise )`. Where several pieces apply, isl adds their values, and
//! where none does the tuple has no point. Each piece's share of that sum is a hidden variable, so
//! the conditions grow only linearly.

use super::Condition;
use crate::error::{OrInternal, Result};
use crate::number::Rational;
use crate::relations::affine::Affine;
use crate::relations::parser::Parser;
use crate::relations::scope::Definition;
use crate::relations::tokens::{Operator, Token};

/// A value, and where it applies.
struct Piece {
    value: Affine,
    domain: Vec<Condition>,
    /// The variables that were defined while it was read.
    own: std::ops::Range<usize>,
}

impl Parser<'_> {
    /// Reads a value with `read`, and returns the condition that `variable` equals it.
    pub(super) fn definition(
        &mut self,
        start: usize,
        variable: usize,
        read: impl FnOnce(&mut Self) -> Result<Affine>,
    ) -> Result<Condition> {
        let (value, mut parts) = self.with_domain(read)?;
        let own = Affine::variable(variable);
        // A range such as `0:n` has the place itself as its value, and needs no equation.
        if !(value.is_variable() && value.terms == own.terms) {
            parts.insert(0, self.relation(start, &own, Operator::Equal, &value)?);
        }
        Ok(Condition::All(parts))
    }

    /// Whether a parenthesis comes next that contains a piecewise value.
    pub(super) fn opens_cases(&self) -> bool {
        self.parenthesis_holds(|token| matches!(token, Token::Symbol(':' | ';' | '?')))
    }

    pub(super) fn piecewise(&mut self) -> Result<Affine> {
        let start = self.start;
        let awaited = self.scope()?.awaited.as_ref().map_or(0, Vec::len);
        let mut pieces = vec![self.read_piece(Self::piece)?];
        while self.token == Token::Symbol(';') {
            self.note_obstacle("a value by cases")?;
            self.advance()?;
            pieces.push(self.read_piece(Self::piece)?);
        }
        self.sum_of_pieces(start, pieces, awaited)
    }

    pub(super) fn value(&mut self) -> Result<Affine> {
        let start = self.start;
        if !self.is_at_condition() {
            return self.sum();
        }
        self.note_obstacle("a value by cases")?;
        let awaited = self.scope()?.awaited.as_ref().map_or(0, Vec::len);
        let first = self.scope()?.definitions.len();
        let test = self.condition_in_place()?;
        let test = Condition::Exists(first..self.scope()?.definitions.len(), Box::new(test));
        let mut pieces = Vec::new();
        for (sign, case) in [('?', test.clone()), (':', Condition::Not(Box::new(test)))] {
            if self.token != Token::Symbol(sign) {
                return Err(self.expected(&format!("an operator or \"{sign}\"")));
            }
            self.open_bracket()?;
            let mut piece = self.read_piece(Self::value)?;
            self.depth -= 1;
            piece.domain.push(case);
            piece.own.start = first;
            pieces.push(piece);
        }
        self.sum_of_pieces(start, pieces, awaited)
    }

    fn read_piece(&mut self, read: impl FnOnce(&mut Self) -> Result<Affine>) -> Result<Piece> {
        let first = self.scope()?.definitions.len();
        let (value, domain) = self.with_domain(read)?;
        Ok(Piece { value, domain, own: first..self.scope()?.definitions.len() })
    }

    fn piece(&mut self) -> Result<Affine> {
        let start = self.start;
        let first = (self.token != Token::Symbol(':')).then(|| self.value()).transpose()?;
        if self.token != Token::Symbol(':') {
            return first.or_internal("a piece has neither a value nor a colon");
        }
        self.advance()?;
        if let (Some(value), true) = (&first, self.is_at_condition()) {
            let condition = self.condition_in_place()?;
            self.scope()?.domain.push(condition);
            return Ok(value.clone());
        }
        let is_open = matches!(self.token, Token::Symbol(',' | ']' | ')' | ';'));
        let last = (!is_open).then(|| self.sum()).transpose()?;
        let own = Affine::variable(self.scope()?.place.or_internal("a range is in no place")?);
        for (end, comparison) in [(first, Operator::AtLeast), (last, Operator::AtMost)] {
            if let Some(end) = end {
                let bound = self.relation(start, &own, comparison, &end)?;
                self.scope()?.domain.push(bound);
            }
        }
        Ok(own)
    }

    /// Whether a condition comes next, and not a sum. In parentheses, a comparison may also be part
    /// of a value by cases.
    fn is_at_condition(&self) -> bool {
        let mut depth = 0;
        for token in [self.token.clone()].into_iter().chain(self.ahead()) {
            match token {
                Token::Symbol('(' | '[') => depth += 1,
                Token::Symbol(')' | ']' | ',') if depth == 0 => return false,
                Token::Symbol(')' | ']') => depth -= 1,
                Token::Symbol(':' | ';') => return false,
                _ if self.marks_condition(&token) || self.is_keyword(&token, "exists") => {
                    return depth == 0 || !self.is_before_choice();
                }
                _ => {}
            }
        }
        false
    }

    /// Whether a `?` comes within the brackets that the value ahead opens.
    fn is_before_choice(&self) -> bool {
        let mut depth = 0;
        for token in [self.token.clone()].into_iter().chain(self.ahead()) {
            match token {
                Token::Symbol('(' | '[') => depth += 1,
                Token::Symbol('?') => return depth > 0,
                Token::Symbol(')' | ']' | ',' | ':' | ';') if depth == 0 => return false,
                Token::Symbol(')' | ']') => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// The parentheses within a condition hold no cases.
    fn condition_in_place(&mut self) -> Result<Condition> {
        let place = self.scope()?.place.take();
        let condition = self.condition()?;
        self.scope()?.place = place;
        Ok(condition)
    }

    /// The sum of those `pieces` whose conditions hold. `awaited` is the number of undeclared names
    /// that had been used before the pieces were read.
    fn sum_of_pieces(
        &mut self,
        start: usize,
        mut pieces: Vec<Piece>,
        awaited: usize,
    ) -> Result<Affine> {
        if let [only] = &mut pieces[..] {
            self.scope()?.domain.append(&mut only.domain);
            return Ok(only.value.clone());
        }
        // A piece may not use a name that a later place declares. That place would be among the
        // piece's own variables, which are existential.
        if let Some((name, offset)) = self.scope()?.awaited.iter().flatten().nth(awaited).cloned() {
            return self.in_scope(offset, |scope| Err(scope.unknown(&name)));
        }
        let zero = Affine::constant(0.into());
        let (mut sum, mut domains) = (zero.clone(), Vec::new());
        for Piece { value, domain, own } in pieces {
            let unit = Rational::from(1) / Rational::from(self.scope()?.denominator(&value));
            let share = self.in_scope(start, |scope| scope.define(Definition::Free))?;
            let share = Affine::variable(share).scale(&unit)?;
            // The domain is copied three times, so nested cases grow exponentially. The memory
            // limit bounds that.
            let applies = Condition::All(domain);
            self.note_stored(3 * applies.size())?;
            let fails = Condition::Not(Box::new(Condition::Exists(own, Box::new(applies.clone()))));
            let cases = [(applies.clone(), &value), (fails, &zero)].map(|(case, value)| {
                Ok(Condition::All(vec![
                    case,
                    self.relation(start, &share, Operator::Equal, value)?,
                ]))
            });
            let cases = cases.into_iter().collect::<Result<_>>()?;
            self.scope()?.domain.push(Condition::Any(cases));
            domains.push(applies);
            sum = sum.plus(share)?;
        }
        self.scope()?.domain.push(Condition::Any(domains));
        Ok(sum)
    }
}
