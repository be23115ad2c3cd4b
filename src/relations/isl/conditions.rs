//! The conditions of isl's notation.
//!
//! ```text
//! condition   = disjunction [ implies disjunction ]
//! disjunction = conjunction { or conjunction }
//! conjunction = literal { and literal }
//! literal     = true | false | not literal | ( condition ) | exists binding | exists ( binding ) | chain
//! binding     = name [ = value ] { , name [ = value ] } : condition
//! chain       = list comparison list { comparison list }
//! ```
//!
//! A comma does not end a relation: any side of a chain may be a list. `a < b` is `a + 1 <= b`,
//! even where the two have fractions. A relation with `min` or `max` becomes one for each argument.
//! A chain is false wherever one of its expressions has no value.

use std::ops::Range;

use crate::error::{Error, Result, excerpt};
use crate::relations::affine::{Affine, compared};
use crate::relations::given::Sense;
use crate::relations::parser::Parser;
use crate::relations::scope::check_extremes;
use crate::relations::tokens::{Operator, Token};

#[derive(Clone)]
pub(crate) enum Condition {
    /// A relation whose variables are free variables and floors.
    Relation(Affine, Sense),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// The free variables among these are existential, and are used nowhere else.
    Exists(Range<usize>, Box<Condition>),
}

impl Condition {
    /// The number of its relations' terms, with one more for each relation.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Relation(form, _) => 1 + form.terms.len(),
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::size).sum(),
            Self::Not(inner) | Self::Exists(_, inner) => inner.size(),
        }
    }
}

impl Parser<'_> {
    pub(super) fn note_obstacle(&mut self, what: &str) -> Result<()> {
        let start = self.start;
        self.scope()?.note_obstacle(start, what);
        Ok(())
    }

    /// Whether a word comes next that joins conditions, and so ends an expression.
    pub(in crate::relations) fn is_isl_connective(&self) -> bool {
        ["and", "or", "implies"].iter().any(|word| self.is_keyword(&self.token, word))
    }

    pub(super) fn condition(&mut self) -> Result<Condition> {
        let premise = self.disjunction()?;
        if !self.is_keyword(&self.token, "implies") {
            return Ok(premise);
        }
        self.note_obstacle("\"implies\"")?;
        self.advance()?;
        Ok(Condition::Any(vec![Condition::Not(Box::new(premise)), self.disjunction()?]))
    }

    fn disjunction(&mut self) -> Result<Condition> {
        let mut parts = vec![self.conjunction()?];
        while self.token == Token::Or || self.is_keyword(&self.token, "or") {
            self.note_obstacle("\"or\"")?;
            self.advance()?;
            parts.push(self.conjunction()?);
        }
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Condition::Any(parts) })
    }

    fn conjunction(&mut self) -> Result<Condition> {
        let mut parts = vec![self.literal()?];
        while self.token == Token::And || self.is_keyword(&self.token, "and") {
            self.advance()?;
            parts.push(self.literal()?);
        }
        Ok(Condition::All(parts))
    }

    fn literal(&mut self) -> Result<Condition> {
        if matches!(self.token, Token::Symbol('}' | ';')) {
            Ok(Condition::All(Vec::new()))
        } else if self.is_keyword(&self.token, "true") {
            self.advance().map(|()| Condition::All(Vec::new()))
        } else if self.is_keyword(&self.token, "false") {
            self.advance()?;
            Ok(Condition::Relation(Affine::constant((-1).into()), Sense::NotNegative))
        } else if self.token == Token::Symbol('!') || self.is_keyword(&self.token, "not") {
            self.note_obstacle("\"not\"")?;
            self.open_bracket()?;
            let opposite = self.literal()?;
            self.depth -= 1;
            Ok(Condition::Not(Box::new(opposite)))
        } else if self.is_keyword(&self.token, "exists") {
            self.exists()
        } else if self.opens_condition() {
            self.open_bracket()?;
            let inner = self.condition()?;
            self.close_bracket(')', "an operator, \"and\", \"or\" or \")\"").map(|()| inner)
        } else {
            self.isl_chain()
        }
    }

    /// Whether a parenthesis comes next that holds a condition, and not a sum.
    fn opens_condition(&self) -> bool {
        self.parenthesis_holds(|token| self.marks_condition(token))
    }

    /// Whether a token can appear in a condition but never in a sum.
    pub(super) fn marks_condition(&self, token: &Token<'_>) -> bool {
        matches!(token, Token::Compare(_) | Token::Unequal | Token::Lexicographic(_))
            || self.is_keyword(token, "true")
            || self.is_keyword(token, "false")
    }

    fn exists(&mut self) -> Result<Condition> {
        self.note_obstacle("an existential variable")?;
        let is_bracketed = self.peek() == Some(Token::Symbol('('));
        self.open_bracket()?;
        if is_bracketed {
            self.advance()?;
        }
        let first = self.scope()?.definitions.len();
        let mut parts = Vec::new();
        let names = self.listed(|parser| parser.existential(&mut parts))?;
        if self.token != Token::Symbol(':') {
            return Err(self.expected("a comma or a colon"));
        }
        self.advance()?;
        parts.push(self.condition()?);
        let scope = self.scope()?;
        names.iter().for_each(|name| scope.forget(name));
        let variables = first..scope.definitions.len();
        match is_bracketed {
            true => self.close_bracket(')', "an operator, \"and\", \"or\" or \")\"")?,
            false => self.depth -= 1,
        }
        Ok(Condition::Exists(variables, Box::new(Condition::All(parts))))
    }

    /// Declares one existential variable. If it is given a value, that is one of the `conditions`.
    fn existential(&mut self, conditions: &mut Vec<Condition>) -> Result<String> {
        let start = self.start;
        let Token::Name(name) = &self.token else {
            return Err(self.expected("the name of an existential variable"));
        };
        let name = name.to_string();
        let variable = self.in_scope(start, |scope| match scope.has(&name) {
            true => Err(Error::input(format!("{} is declared already", excerpt(&name)))),
            false => scope.declare(&name),
        })?;
        self.advance()?;
        if self.token == Token::Compare(Operator::Equal) {
            self.advance()?;
            conditions.push(self.definition(start, variable, Self::value)?);
        }
        Ok(name)
    }

    /// Runs `read`, and also returns the conditions under which the expressions that it read are
    /// defined.
    pub(super) fn with_domain<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Condition>)> {
        let first = self.scope()?.domain.len();
        let result = read(self)?;
        Ok((result, self.scope()?.domain.split_off(first)))
    }

    fn isl_chain(&mut self) -> Result<Condition> {
        let (links, domain) = self.with_domain(Self::links)?;
        Ok(Condition::All([links, domain].concat()))
    }

    fn links(&mut self) -> Result<Vec<Condition>> {
        let start = self.start;
        let mut left = self.listed(Self::sum)?;
        let mut parts = Vec::new();
        while let sign @ (Token::Compare(_) | Token::Unequal | Token::Lexicographic(_)) =
            self.token.clone()
        {
            if !matches!(sign, Token::Compare(_)) {
                self.note_obstacle(if sign == Token::Unequal {
                    "\"!=\""
                } else {
                    "a lexicographic order"
                })?;
            }
            self.advance()?;
            let right = self.listed(Self::sum)?;
            let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            match sign {
                Token::Lexicographic(order) => {
                    parts.push(self.lexicographic(start, &left, order, &right)?)
                }
                Token::Compare(comparison) => {
                    for (a, b) in pairs {
                        parts.push(self.relation(start, a, comparison, b)?);
                    }
                }
                _ => {
                    for (a, b) in pairs {
                        let below = self.relation(start, a, Operator::Less, b)?;
                        parts.push(Condition::Any(vec![
                            below,
                            self.relation(start, a, Operator::Greater, b)?,
                        ]));
                    }
                }
            }
            left = right;
        }
        if parts.is_empty() {
            return Err(self.expected("an operator or a comparison such as <="));
        }
        Ok(parts)
    }

    /// A lexicographic comparison. isl defines it only for integer entries, so it is false where an
    /// entry is a fraction.
    fn lexicographic(
        &mut self,
        start: usize,
        left: &[Affine],
        order: Operator,
        right: &[Affine],
    ) -> Result<Condition> {
        if left.len() != right.len() {
            return Err(self
                .locate(start, Error::input("the lists that are compared must be equally long")));
        }
        for entry in left.iter().chain(right) {
            if !self.scope()?.denominator(entry).is_one() {
                let floor = self.floor(start, entry.clone(), "floor")?;
                let is_integer = self.relation(start, &floor, Operator::Equal, entry)?;
                self.scope()?.domain.push(is_integer);
            }
        }
        let strict = if order.direction().is_lt() { Operator::Less } else { Operator::Greater };
        let mut cases = Vec::new();
        for last in 0..left.len() {
            let comparison = |place: usize| match place {
                _ if place < last => Operator::Equal,
                _ if place + 1 < left.len() => strict,
                _ => order,
            };
            let parts =
                (0..=last).map(|i| self.relation(start, &left[i], comparison(i), &right[i]));
            cases.push(Condition::All(parts.collect::<Result<_>>()?));
        }
        Ok(Condition::Any(cases))
    }

    /// One comparison, which stands at `start`.
    pub(super) fn relation(
        &mut self,
        start: usize,
        left: &Affine,
        comparison: Operator,
        right: &Affine,
    ) -> Result<Condition> {
        let relation = compared(left, comparison, right, Sense::AtLeastOne);
        let expanded =
            relation.and_then(|(form, sense)| self.without_extremes(start, form, sense, 0));
        expanded.map_err(|error| self.locate(start, error))
    }

    /// Rewrites a relation without `min` and `max`. The maximum of some forms is at least 0 if any
    /// of them is, and their minimum is if all of them are.
    fn without_extremes(
        &mut self,
        start: usize,
        form: Affine,
        sense: Sense,
        depth: usize,
    ) -> Result<Condition> {
        self.note_stored(form.terms.len())?;
        let Some((cases, is_largest)) = self.scope()?.cases(&form)? else {
            return Ok(Condition::Relation(form, sense));
        };
        check_extremes(depth)?;
        let (cases, sense, is_any) = match sense {
            Sense::Zero => (vec![form.clone(), form.negated()?], Sense::NotNegative, false),
            _ => (cases, sense, is_largest),
        };
        let parts =
            cases.into_iter().map(|case| self.without_extremes(start, case, sense, depth + 1));
        let parts = parts.collect::<Result<_>>()?;
        if !is_any {
            return Ok(Condition::All(parts));
        }
        self.scope()?.note_obstacle(start, "min or max on this side of a relation");
        Ok(Condition::Any(parts))
    }
}
