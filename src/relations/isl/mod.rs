//! isl's notation for sets and maps. It means what it does to isl.
//!
//! ```text
//! text      = [ tuple -> ] { statement { ; statement } }
//! statement = [ tuple [ -> tuple ] ] [ : condition ]
//! tuple     = [ name ] "[" ( tuple -> tuple | place { , place } ) "]"
//! place     = name | * | [ name = ] piecewise
//! ```
//!
//! `conditions` has the conditions, `cases` the piecewise values, `factor` and `functions` what an
//! expression may hold beside a sum, and `polyhedron` the texts that are one polyhedron. A name
//! that is already declared makes a place with that value, and no name. As in C, `A[i][j]` is
//! `A[i, j]`.

mod cases;
mod conditions;
mod factor;
mod functions;
mod polyhedron;
mod shape;

use std::borrow::Cow;

pub(crate) use conditions::Condition;
pub(crate) use shape::Shape;

use super::affine::Affine;
use super::names::Variables;
use super::parser::Parser;
use super::scope::{Definition, Scope};
use super::tokens::{Operator, Token};
use crate::error::{Error, OrInternal, Result};
use crate::limits;

/// What isl does not take for a name, in any mix of cases.
const KEYWORDS: [&str; 18] = [
    "exists", "and", "or", "implies", "not", "infty", "infinity", "nan", "min", "max", "rat",
    "true", "false", "ceild", "floord", "mod", "ceil", "floor",
];

pub(crate) struct IslText {
    pub(crate) parameters: Vec<String>,
    pub(crate) statements: Vec<Statement>,
}

#[derive(Default)]
pub(crate) struct Tuple {
    pub(crate) shape: Shape,
    /// The name of each place, if it has one, and its variable.
    pub(crate) places: Vec<(Option<String>, usize)>,
}

pub(crate) struct Statement {
    /// A map's input tuple. A set has none.
    pub(crate) input: Option<Tuple>,
    pub(crate) output: Tuple,
    pub(crate) condition: Condition,
    /// The definitions of all the variables. The text's parameters come first.
    pub(crate) definitions: Vec<Definition>,
}

impl Statement {
    /// The names and lengths of the tuples. Two statements are in the same space exactly if their
    /// shapes are equal.
    pub(crate) fn shape(&self) -> String {
        let input = self.input.iter().map(|tuple| format!("{} -> ", tuple.shape));
        input.chain([self.output.shape.to_string()]).collect()
    }

    /// A map's input, such as `S[i, j]`, given the statement's [`Self::names`].
    pub(crate) fn input_text(&self, names: &[String]) -> Option<String> {
        let Tuple { shape, places } = self.input.as_ref()?;
        let places = names[names.len() - places.len()..].join(", ");
        Some(format!("{}[{places}]", shape.name.as_deref().unwrap_or("")))
    }

    fn input_places(&self) -> &[(Option<String>, usize)] {
        self.input.as_ref().map_or(&[], |tuple| &tuple.places)
    }

    /// The variables of the coordinates, then of the text's `parameters`, and then of a map's
    /// inputs.
    pub(crate) fn visible(&self, parameters: usize) -> Vec<usize> {
        let outputs = self.output.places.iter().map(|place| place.1);
        outputs
            .chain(0..parameters)
            .chain(self.input_places().iter().map(|place| place.1))
            .collect()
    }

    /// The names of [`Self::visible`] for some `statements` of one shape. A place has the first
    /// name that any gives it and that is not taken. Any other is `x1`, `x2` and so on, by its
    /// position.
    pub(crate) fn names(statements: &[&Self], parameters: &[String]) -> Vec<String> {
        let mut names: Vec<Option<String>> = Vec::new();
        let mut taken: std::collections::HashSet<_> = parameters.iter().cloned().collect();
        for statement in statements {
            let outputs = statement.output.places.iter().map(|place| place.0.as_ref());
            let inputs = statement.input_places().iter().map(|place| place.0.as_ref());
            let own = Vec::from_iter(outputs.chain(parameters.iter().map(Some)).chain(inputs));
            names.resize(own.len(), None);
            let fixed =
                statement.output.places.len()..statement.output.places.len() + parameters.len();
            for (position, name) in own.into_iter().enumerate().filter_map(|(i, x)| Some((i, x?))) {
                if names[position].is_none()
                    && (taken.insert(name.clone()) || fixed.contains(&position))
                {
                    names[position] = Some(name.clone());
                }
            }
        }
        let mut unused = |position: usize| {
            (position + 1..).map(|number| format!("x{number}")).find(|x| taken.insert(x.clone()))
        };
        names.into_iter().enumerate().filter_map(|(i, name)| name.or_else(|| unused(i))).collect()
    }
}

/// Whether isl reads this as a name.
pub(crate) fn is_isl_name(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    stem.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// A name as it is printed. One that isl would not read gets backquotes, which only inthull reads.
pub(crate) fn printed_isl_name(name: &str) -> String {
    if is_isl_name(name) { name.to_owned() } else { super::backquoted(name) }
}

/// To isl, a backslash at the end of a line joins it to the next, even within a word.
fn with_lines_joined(text: &str) -> String {
    text.replace("\\\r\n", "").replace("\\\n", "")
}

/// A set's text with its lines joined, if it is isl's. In any other, a comment may end in a
/// backslash.
pub(super) fn joined_if_isl(text: &str) -> Cow<'_, str> {
    let is_isl = |text: &String| {
        Parser::new(text, &mut Variables::new(None)).is_ok_and(|x| x.is_at_isl_polyhedron())
    };
    let joined = text.contains('\\').then(|| with_lines_joined(text)).filter(is_isl);
    joined.map_or(text.into(), Cow::from)
}

/// Parses isl's notation. The result is `None` if the text does not start as that notation does.
pub(crate) fn parse_isl(text: &str) -> Result<Option<IslText>> {
    let text = with_lines_joined(text);
    let mut variables = Variables::new(None);
    let mut parser = Parser::new(&text, &mut variables)?;
    let is_isl = match parser.token {
        Token::Symbol('[') => parser.opens_parameters(),
        ref token => *token == Token::Symbol('{'),
    };
    if !is_isl {
        return Ok(None);
    }
    let (found, _) = parser.isl_text()?;
    parser.skip_separators()?;
    if parser.token == Token::End { Ok(Some(found)) } else { Err(parser.expected("the end")) }
}

/// Parses a polynomial in some `names` and in floors of them. It returns an affine form and the
/// definitions of that form's variables, of which the names are the first.
pub(crate) fn parse_polynomial(text: &str, names: &[String]) -> Result<(Affine, Vec<Definition>)> {
    let mut scope = Scope::default();
    scope.takes_products = true;
    names.iter().try_for_each(|name| scope.declare(name).map(drop))?;
    let mut variables = Variables::new(None);
    let mut parser = Parser::new(text, &mut variables)?;
    parser.scope = Some(scope);
    let form = parser.sum()?;
    let definitions = std::mem::take(&mut parser.scope()?.definitions);
    parser.skip_separators()?;
    if parser.token == Token::End {
        Ok((form, definitions))
    } else {
        Err(parser.expected("an operator"))
    }
}

impl Parser<'_> {
    fn scope(&mut self) -> Result<&mut Scope> {
        self.scope.as_mut().or_internal("isl's notation is read with no scope")
    }

    /// Applies `act` to the scope, and adds the line and column of `offset` to any error.
    fn in_scope<T>(
        &mut self,
        offset: usize,
        act: impl FnOnce(&mut Scope) -> Result<T>,
    ) -> Result<T> {
        act(self.scope()?).map_err(|error| self.locate(offset, error))
    }

    /// Whether a token is this keyword of isl, and not a variable of the same name.
    fn is_keyword(&self, token: &Token<'_>, word: &str) -> bool {
        matches!((token, &self.scope), (Token::Name(name), Some(scope)) if name.eq_ignore_ascii_case(word) && !scope.has(name))
    }

    /// Whether a list is followed by an arrow, as isl's parameters are.
    fn opens_parameters(&self) -> bool {
        let mut ahead = self.ahead().skip_while(|token| *token != Token::Symbol(']')).skip(1);
        ahead.next() == Some(Token::Symbol('-'))
            && ahead.next() == Some(Token::Compare(Operator::Greater))
    }

    /// Goes past an arrow, if one is next.
    fn arrow(&mut self) -> Result<bool> {
        let is_next = self.rest().starts_with("->");
        if is_next {
            self.advance()?;
            self.advance_over_lines()?;
        }
        Ok(is_next)
    }

    /// Reads the whole text. It also returns the place and the name of the first construct that
    /// keeps the text from being one polyhedron.
    fn isl_text(&mut self) -> Result<(IslText, Option<(usize, String)>)> {
        self.scope = Some(Scope::default());
        let mut shared = Vec::new();
        let parameters = self.parameters(&mut shared)?;
        if self.token != Token::Symbol('{') {
            return Err(self.expected("a set such as { [i] : 0 <= i < n }"));
        }
        self.open_bracket()?;
        let outer = self.scope()?.clone();
        let mut statements = Vec::new();
        let mut obstacle = None;
        while self.token != Token::Symbol('}') {
            if !statements.is_empty() {
                obstacle.get_or_insert((self.start, "a union".to_owned()));
            }
            limits::check_pieces(statements.len() + 1).map_err(|e| self.locate(self.start, e))?;
            self.note_stored(outer.definitions.len())?;
            statements.push(self.statement(shared.clone())?);
            obstacle = obstacle.or(std::mem::replace(self.scope()?, outer.clone()).first_obstacle);
            if self.token != Token::Symbol(';') {
                break;
            }
            self.advance()?;
        }
        self.close_bracket('}', "an operator, \"and\", \"or\" or \"}\"")?;
        self.scope = None;
        Ok((IslText { parameters, statements }, obstacle))
    }

    /// Reads any parameters and their arrow. A parameter may be given a value, which is one of the
    /// `conditions`.
    fn parameters(&mut self, conditions: &mut Vec<Condition>) -> Result<Vec<String>> {
        let start = self.start;
        if self.token != Token::Symbol('[') {
            return Ok(Vec::new());
        }
        let places = self.tuple(conditions)?.places;
        self.skip_separators()?;
        self.arrow()?;
        let named =
            places.into_iter().zip(0..).map(|((name, variable), i)| name.filter(|_| variable == i));
        let fault = || {
            self.locate(
                start,
                Error::input("each parameter needs a name of its own, and none may be given twice"),
            )
        };
        named.collect::<Option<_>>().ok_or_else(fault)
    }

    fn statement(&mut self, mut conditions: Vec<Condition>) -> Result<Statement> {
        if self.is_keyword(&self.token, "rat") && self.peek() == Some(Token::Symbol(':')) {
            let fault = "\"rat:\" marks a rational set; leave it out, and make a PolyhedralSet";
            return Err(self.locate(self.start, Error::input(fault)));
        }
        let mut input = None;
        let mut output = Tuple::default();
        self.scope()?.awaited = Some(Vec::new());
        if self.token != Token::Symbol(':') {
            output = self.tuple(&mut conditions)?;
            if self.arrow()? {
                input = Some(std::mem::replace(&mut output, self.tuple(&mut conditions)?));
            }
        }
        if let Some((name, offset)) = self.scope()?.awaited.take().into_iter().flatten().next() {
            return self.in_scope(offset, |scope| Err(scope.unknown(&name)));
        }
        if self.token == Token::Symbol(':') {
            self.advance()?;
            conditions.push(self.condition()?);
        }
        let definitions = std::mem::take(&mut self.scope()?.definitions);
        Ok(Statement { input, output, condition: Condition::All(conditions), definitions })
    }

    /// Reads a tuple, and adds the `conditions` that its places state.
    fn tuple(&mut self, conditions: &mut Vec<Condition>) -> Result<Tuple> {
        let mut tuple = Tuple::default();
        // The tokeniser takes `A[0]` for one name, so it is cut back to `A`.
        if let (Token::Name(name), false) = (&self.token, self.rest().starts_with('`'))
            && let Some(length) = name.find('[')
        {
            self.shorten(length)?;
        }
        if let Token::Name(name) = &self.token {
            tuple.shape.name = Some(name.to_string());
            self.advance()?;
        }
        if self.token != Token::Symbol('[') {
            return Err(self.expected("a tuple such as [i, j]"));
        }
        self.open_bracket()?;
        if self.opens_tuple() {
            let first = self.tuple(conditions)?;
            if !self.arrow()? {
                return Err(self.expected("\"->\" and a second tuple"));
            }
            let second = self.tuple(conditions)?;
            tuple.places = [first.places, second.places].concat();
            tuple.shape.nested = Some(Box::new([first.shape, second.shape]));
        } else if self.token != Token::Symbol(']') {
            tuple.places = self.listed(|parser| parser.place(conditions))?;
            while self.token == Token::Symbol(']') && self.peek() == Some(Token::Symbol('[')) {
                self.advance()?;
                self.advance()?;
                tuple.places.extend(self.listed(|parser| parser.place(conditions))?);
            }
        }
        self.close_bracket(']', "a comma or \"]\"")?;
        tuple.shape.length = tuple.places.len();
        Ok(tuple)
    }

    fn opens_tuple(&self) -> bool {
        match (&self.token, self.peek()) {
            (Token::Symbol('['), _) | (Token::Name(_), Some(Token::Symbol('['))) => true,
            (Token::Name(name), Some(Token::Symbol('-'))) => {
                name.ends_with(']')
                    && self.ahead().nth(1) == Some(Token::Compare(Operator::Greater))
            }
            _ => false,
        }
    }

    fn place(&mut self, conditions: &mut Vec<Condition>) -> Result<(Option<String>, usize)> {
        let start = self.start;
        let is_alone =
            matches!(self.peek(), Some(Token::Symbol(',' | ']') | Token::Compare(Operator::Equal)));
        let name = match (&self.token, &self.scope) {
            (Token::Name(name), Some(scope)) if is_alone && !scope.has_declared(name) => {
                Some(name.to_string())
            }
            _ => None,
        };
        let variable = self.in_scope(start, |scope| match &name {
            Some(name) => scope.declare(name),
            None => scope.define(Definition::Free),
        })?;
        if name.is_some() || self.token == Token::Symbol('*') {
            self.advance()?;
            if name.is_none() || self.token != Token::Compare(Operator::Equal) {
                return Ok((name, variable));
            }
            self.advance()?;
        }
        self.scope()?.place = Some(variable);
        conditions.push(self.definition(start, variable, Self::piecewise)?);
        self.scope()?.place = None;
        Ok((name, variable))
    }
}
