//! The atoms that isl's expressions have beside numbers and parentheses.
//!
//! ```text
//! atom = name | ( floor | ceil ) ( sum ) | "[" sum "]" | ( floord | ceild ) ( sum , sum ) | ( min | max ) ( list )
//! ```

use super::Condition;
use crate::error::{Error, Result};
use crate::number::Rational;
use crate::relations::affine::Affine;
use crate::relations::parser::Parser;
use crate::relations::tokens::{self, Operator, Token};

const FUNCTIONS: [&str; 6] = ["floor", "ceil", "floord", "ceild", "min", "max"];

/// The number that a form is, if it is a positive integer.
pub(super) fn divisor(form: &Affine) -> Result<Rational> {
    let number = &form.constant;
    match form.terms.is_empty() && number.denominator().is_one() && number.numerator().is_positive()
    {
        true => Ok(number.clone()),
        false => Err(Error::input("the divisor must be a positive whole number")),
    }
}

impl Parser<'_> {
    pub(super) fn floor(&mut self, start: usize, form: Affine, spelling: &str) -> Result<Affine> {
        self.in_scope(start, |scope| {
            if !form.terms.is_empty() {
                scope.note_obstacle(start, spelling);
            }
            scope.floor(form, 0)
        })
    }

    /// A variable or a function's value. Numbers and parentheses are left to the caller.
    pub(in crate::relations) fn isl_atom(&mut self) -> Result<Option<Affine>> {
        let start = self.start;
        let Some(scope) = &self.scope else {
            return Ok(None);
        };
        match self.token.clone() {
            // With a variable `e0`, `2e0` is a product.
            Token::Number(numeral) => {
                if let Some(length) = numeral.find(['e', 'E'])
                    && let tail = &self.rest()[length..]
                    && scope.has(&tail[..tokens::name_length(tail)])
                {
                    self.shorten(length)?;
                }
                Ok(None)
            }
            Token::Symbol('(') if scope.place.is_some() && self.opens_cases() => {
                self.open_bracket()?;
                let value = self.piecewise()?;
                self.close_bracket(')', "an operator, \":\", \";\" or \")\"")?;
                Ok(Some(value))
            }
            Token::Symbol('[') => {
                self.open_bracket()?;
                let inner = self.sum()?;
                self.close_bracket(']', "an operator or \"]\"")?;
                self.floor(start, inner, "floor").map(Some)
            }
            Token::Name(name) => {
                let function = FUNCTIONS.into_iter().find(|word| word.eq_ignore_ascii_case(&name));
                if let Some(function) = function.filter(|_| self.peek() == Some(Token::Symbol('(')))
                {
                    return self.function(function).map(Some);
                }
                let variable = self.in_scope(start, |scope| scope.variable(&name, start))?;
                self.advance()?;
                Ok(Some(Affine::variable(variable)))
            }
            _ => Ok(None),
        }
    }

    /// The largest or least of some `forms`.
    ///
    /// To isl the least is the form that is at most each later one, and `<` each earlier one. Since
    /// `<` is a gap of 1, there is none where an earlier form is greater by a fraction. For the
    /// largest, read later for earlier.
    fn extreme(&mut self, start: usize, forms: Vec<Affine>, is_largest: bool) -> Result<Affine> {
        let mut differ_by_integers = true;
        for form in &forms[1..] {
            let difference = form.clone().plus(forms[0].clone().negated()?)?;
            differ_by_integers &= self.scope()?.denominator(&difference).is_one();
        }
        if !differ_by_integers {
            self.scope()?.note_obstacle(start, "min or max of fractions, which has gaps in isl,");
            let mut cases = Vec::new();
            for winner in 0..forms.len() {
                let wins = (0..forms.len()).filter(|&other| other != winner).map(|other| {
                    let (low, high) = if is_largest { (other, winner) } else { (winner, other) };
                    let comparison = if low < high { Operator::AtMost } else { Operator::Less };
                    self.relation(start, &forms[low], comparison, &forms[high])
                });
                cases.push(Condition::All(wins.collect::<Result<_>>()?));
            }
            self.scope()?.domain.push(Condition::Any(cases));
        }
        self.in_scope(start, |scope| scope.extreme(forms, is_largest))
    }

    fn function(&mut self, name: &str) -> Result<Affine> {
        let start = self.start;
        self.advance()?;
        self.open_bracket()?;
        let mut arguments = self.listed(Self::sum)?;
        self.close_bracket(')', "an operator, a comma or \")\"")?;
        let fault = |text: &str| Err(Error::input(format!("{name} {text}")));
        let argument = match (name, &mut arguments[..]) {
            ("min" | "max", _) if self.scope()?.takes_products => {
                fault("is not a polynomial; split the set into parts on which it is one")
            }
            ("min" | "max", _) => return self.extreme(start, arguments, name == "max"),
            ("floor" | "ceil", [form]) => Ok(form.clone()),
            ("floor" | "ceil", _) => fault("takes one argument"),
            (_, [form, below]) => {
                divisor(below).and_then(|x| form.clone().scale(&(Rational::from(1) / x)))
            }
            _ => fault("takes two arguments"),
        };
        let argument = argument.map_err(|error| self.locate(start, error))?;
        match name.starts_with("ceil") {
            true => self.floor(start, argument.negated()?, name)?.negated(),
            false => self.floor(start, argument, name),
        }
    }
}
