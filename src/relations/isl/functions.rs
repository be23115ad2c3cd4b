//! What isl's expressions have beside sums. Outside isl's notation these read nothing.
//!
//! ```text
//! factor = power [ ( mod | % | // ) power ]
//! atom   = ( floor | ceil ) ( sum ) | "[" sum "]" | ( floord | ceild ) ( sum , sum ) | ( min | max ) ( list )
//! ```
//!
//! As in isl, `2i mod 3` is `2 * (i mod 3)`.

use crate::error::{Error, Result};
use crate::number::Rational;
use crate::relations::affine::Affine;
use crate::relations::parser::Parser;
use crate::relations::tokens::{self, Token};

const FUNCTIONS: [&str; 6] = ["floor", "ceil", "floord", "ceild", "min", "max"];

/// The number that a form is, if it is a positive integer.
fn divisor(form: &Affine) -> Result<Rational> {
    let number = &form.constant;
    match form.terms.is_empty() && number.denominator().is_one() && number.numerator().is_positive()
    {
        true => Ok(number.clone()),
        false => Err(Error::input("the divisor must be a positive whole number")),
    }
}

impl Parser<'_> {
    fn floor(&mut self, start: usize, form: Affine, spelling: &str) -> Result<Affine> {
        self.in_scope(start, |scope| {
            if !form.terms.is_empty() {
                scope.note_obstacle(start, spelling);
            }
            scope.floor(form, 0)
        })
    }

    /// The `dividend`, or its remainder or quotient if one follows. It `is_first` if at most a number stands
    /// before it in its product.
    pub(in crate::relations) fn isl_remainder(
        &mut self,
        dividend: Affine,
        is_first: bool,
    ) -> Result<Affine> {
        let start = self.start;
        let is_quotient = self.token == Token::FloorDivision;
        if !(is_quotient || self.token == Token::Symbol('%') || self.is_keyword(&self.token, "mod"))
        {
            return Ok(dividend);
        }
        if !is_first && dividend.terms.is_empty() {
            let ambiguity =
                "this could divide the last number or the whole product; put one in brackets";
            return Err(self.locate(start, Error::input(ambiguity)));
        }
        self.advance()?;
        let modulus = divisor(&self.power()?).map_err(|error| self.locate(start, error))?;
        let fraction = dividend.clone().scale(&(Rational::from(1) / &modulus))?;
        let quotient = self.floor(start, fraction, if is_quotient { "//" } else { "mod" })?;
        if is_quotient { Ok(quotient) } else { dividend.plus(quotient.scale(&-modulus)?) }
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

    fn function(&mut self, name: &str) -> Result<Affine> {
        let start = self.start;
        self.advance()?;
        self.open_bracket()?;
        let mut arguments = self.listed(Self::sum)?;
        self.close_bracket(')', "an operator, a comma or \")\"")?;
        let fault = |text: &str| Err(Error::input(format!("{name} {text}")));
        let argument = match (name, &mut arguments[..]) {
            ("min" | "max", _) if self.scope()?.takes_products => {
                fault("is no polynomial; split the set where it changes")
            }
            ("min" | "max", _) => {
                return self.in_scope(start, |scope| scope.extreme(arguments, name == "max"));
            }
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
