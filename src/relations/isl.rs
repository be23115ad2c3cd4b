//! isl's notation for a set that is one polyhedron. It means what it does to isl.
//!
//! ```text
//! text        = [ names -> ] { [ name ] tuple [ : conjunction ] }
//! tuple       = "[" place { , place } "]"
//! place       = name | name = sum | sum
//! conjunction = relation { and relation }
//! relation    = true | false | ( conjunction ) | list comparison list { comparison list }
//! ```
//!
//! A comma does not end a relation: any side of a chain may be a list. `a < b` is `a + 1 <= b`, even
//! where the two have fractions. The parameters become the last coordinates.

use super::affine::Affine;
use super::given::Sense;
use super::grammar::Statements;
use super::parser::Parser;
use super::tokens::{Comparison, Token};
use crate::error::{Error, Result};

/// One place of a tuple: its name, and the value that it is given.
type Place = (Option<String>, Option<Affine>);

impl Parser<'_> {
    /// Whether a brace is followed by a tuple, as in `{ S[i, j]`, and not by `x[1]` or by vertices.
    pub(super) fn opens_isl(&self) -> bool {
        let mut ahead = self.ahead().peekable();
        let has_name = ahead.next_if(|token| matches!(token, Token::Name(_))).is_some();
        if ahead.next() != Some(Token::Symbol('[')) {
            return false;
        }
        let tuple = ahead.by_ref().take_while(|token| *token != Token::Symbol(']'));
        let has_variable = tuple.filter(|token| matches!(token, Token::Name(_))).count() > 0;
        match ahead.next() {
            Some(Token::Symbol(':')) => true,
            // A coordinate such as `x[a]` goes on with an operator.
            Some(Token::Compare(_) | Token::Symbol('+' | '*' | '/')) => false,
            Some(Token::Symbol('-')) => ahead.next() == Some(Token::Compare(Comparison::Greater)),
            _ => has_variable || has_name,
        }
    }

    /// Whether a list is followed by an arrow, as isl's parameters are.
    pub(super) fn opens_parameters(&self) -> bool {
        self.rest().split_once(']').is_some_and(|(_, after)| after.trim_start().starts_with("->"))
    }

    pub(super) fn isl(&mut self, found: &mut Statements) -> Result<()> {
        let parameters =
            if self.token == Token::Symbol('[') { self.parameters()? } else { Vec::new() };
        self.open_bracket()?;
        if matches!(self.token, Token::Name(_)) {
            self.advance()?;
        }
        self.tuple(parameters, found)?;
        if self.token == Token::Symbol(':') {
            self.advance()?;
            self.conjunction(found)?;
        }
        if self.token == Token::Symbol(';') && self.peek() != Some(Token::Symbol('}')) {
            let union =
                "in isl a semicolon makes a union, which is not convex; join relations by \"and\"";
            return Err(self.locate(self.start, Error::input(union)));
        }
        if self.token == Token::Symbol(';') {
            self.advance()?;
        }
        if self.token != Token::Symbol('}') {
            return Err(self.expected("an operator, \"and\" or \"}\""));
        }
        self.depth -= 1;
        self.advance()
    }

    /// Reads the parameters and their arrow, which a brace must follow.
    fn parameters(&mut self) -> Result<Vec<String>> {
        let names = self.names()?;
        self.advance()?;
        self.advance_over_lines()?;
        if self.token != Token::Symbol('{') {
            return Err(self.expected("a set such as { [i] : 0 <= i < n }"));
        }
        Ok(names)
    }

    /// Reads the tuple. Its nameless places are called `x1`, `x2` and so on, by their position.
    fn tuple(&mut self, parameters: Vec<String>, found: &mut Statements) -> Result<()> {
        let start = self.start;
        let places = self.bracketed(Self::place)?;
        let named = places.iter().filter_map(|(name, _)| name.as_ref());
        let taken: Vec<_> = named.chain(&parameters).cloned().collect();
        let mut coords = Vec::new();
        for (name, value) in places {
            let mut unused = (coords.len() + 1..).map(|number| format!("x{number}"));
            let name = name.or_else(|| unused.find(|x| !taken.contains(x) && !coords.contains(x)));
            coords.extend(name);
            if let Some(value) = value {
                let variable = self.variables.index(&coords[coords.len() - 1]);
                let variable = Affine::variable(variable.map_err(|e| self.locate(start, e))?);
                found.compare(&variable, Comparison::Equal, &value, Sense::AtLeastOne)?;
            }
        }
        found.parameters = parameters.len();
        coords.extend(parameters);
        found.declare(coords).map_err(|error| self.locate(start, error))
    }

    fn place(&mut self) -> Result<Place> {
        let Token::Name(name) = &self.token else {
            return Ok((None, Some(self.sum()?)));
        };
        let name = name.to_string();
        match self.peek() {
            Some(Token::Symbol(',' | ']')) => self.advance().map(|()| (Some(name), None)),
            Some(Token::Compare(Comparison::Equal)) => {
                self.advance()?;
                self.advance()?;
                Ok((Some(name), Some(self.sum()?)))
            }
            _ => Ok((None, Some(self.sum()?))),
        }
    }

    fn conjunction(&mut self, found: &mut Statements) -> Result<()> {
        self.isl_relation(found)?;
        while self.token == Token::And {
            self.advance()?;
            self.isl_relation(found)?;
        }
        Ok(())
    }

    fn isl_relation(&mut self, found: &mut Statements) -> Result<()> {
        let refusal = match &self.token {
            Token::Symbol('}') => return Ok(()),
            Token::Name(word) if word == "true" => return self.advance(),
            Token::Name(word) if word == "false" => {
                found.relations.push((Affine::constant((-1).into()), Sense::NotNegative));
                return self.advance();
            }
            Token::Name(word) if word == "exists" => {
                "existential variables are not supported; put them in the tuple, and name the other \
                 coordinates in onto, as otherwise a point counts once for each of their values"
            }
            Token::Name(word) if word == "not" => {
                "\"not\" is not supported; write the opposite relation"
            }
            _ if self.opens_relations() || self.opens_truth_value() => {
                self.open_bracket()?;
                self.conjunction(found)?;
                return self.close_parenthesis("an operator, \"and\" or \")\"");
            }
            _ => return self.isl_chain(found),
        };
        Err(self.locate(self.start, Error::input(refusal)))
    }

    fn opens_truth_value(&self) -> bool {
        let first = || self.ahead().find(|token| *token != Token::Symbol('('));
        self.token == Token::Symbol('(')
            && matches!(first(), Some(Token::Name(word)) if word == "true" || word == "false")
    }

    fn isl_chain(&mut self, found: &mut Statements) -> Result<()> {
        let left = self.listed(Self::sum)?;
        if !matches!(self.token, Token::Compare(_)) {
            return Err(self.expected("an operator or a comparison such as <="));
        }
        let side = |parser: &mut Self| parser.listed(Self::sum);
        self.comparisons(found, left, Sense::AtLeastOne, side).map(drop)
    }
}
