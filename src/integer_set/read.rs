//! A set or a map from isl's text. Its conditions become a union of conjunctions.
//!
//! Negations are pushed down to the relations. While a statement is read, each of its variables is
//! visible, so a floor of them is known and can be negated. Only `not exists` takes a difference.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::{IntegerMap, IntegerSet};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::linalg::SparseRow;
use crate::relations::{self, Condition, Definition, IslText, Sense, Statement};
use crate::run;
use crate::set::PolyhedralSet;
use crate::union::{self, Conjunction};

/// Adds floors to a piece as they are needed. `known` has the form, in the piece's columns, of each
/// variable so far.
pub(super) struct Floors<'a> {
    pub(super) piece: &'a mut Conjunction,
    pub(super) definitions: &'a [Definition],
    pub(super) known: BTreeMap<usize, SparseRow>,
}

impl Floors<'_> {
    /// Rewrites a form in free variables and floors in the piece's columns. A free variable that is
    /// not in `known` is the column with the same index.
    pub(super) fn form(&mut self, row: &SparseRow) -> Result<SparseRow> {
        let mut terms = Vec::with_capacity(row.terms.len());
        let mut constant = row.constant.clone();
        for (variable, x) in row.terms() {
            if let (Definition::Floor(argument), false) =
                (&self.definitions[variable], self.known.contains_key(&variable))
            {
                let (above, below) = argument.over_denominator()?;
                let above = self.form(&above)?;
                self.known.insert(variable, self.piece.floor(&above, &below));
            }
            match self.known.get(&variable) {
                None => terms.push((variable, x.clone())),
                Some(form) => {
                    terms.extend(form.terms().map(|(column, y)| (column, x * y)));
                    constant.add_product(x, &form.constant);
                }
            }
        }
        run::spend(run::cost::row(8 * terms.len()))?;
        Ok(SparseRow::of_terms(terms, constant))
    }
}

struct Reader<'a> {
    definitions: &'a [Definition],
}

impl Reader<'_> {
    /// The points of some `pieces` at which a `condition` has this truth value.
    fn satisfying(
        &self,
        mut pieces: Vec<Conjunction>,
        condition: &Condition,
        holds: bool,
    ) -> Result<Vec<Conjunction>> {
        match (condition, holds) {
            (Condition::Relation(form, sense), _) => {
                let row = form.relation(*sense, |variable| variable).row()?;
                if *sense == Sense::Zero && !holds {
                    let sides = [row.complement(), row.negated().complement()];
                    return self
                        .any(&pieces, &sides, |pieces, row| self.constrained(pieces, row, false));
                }
                self.constrained(
                    pieces,
                    &if holds { row } else { row.complement() },
                    *sense == Sense::Zero,
                )
            }
            (Condition::Not(opposite), _) => self.satisfying(pieces, opposite, !holds),
            (Condition::All(parts), true) | (Condition::Any(parts), false) => {
                // The convex conditions go first, because they rule out many cases of the others.
                let (convex, others): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|part| is_convex(part));
                for part in convex.into_iter().chain(others) {
                    pieces = self.satisfying(pieces, part, holds)?;
                }
                Ok(pieces)
            }
            (Condition::All(parts) | Condition::Any(parts), _) => {
                self.any(&pieces, parts, |pieces, part| self.satisfying(pieces, part, holds))
            }
            (Condition::Exists(_, inner), true) => self.satisfying(pieces, inner, true),
            (Condition::Exists(hidden, inner), false) => {
                let visible = self.definitions.len();
                let excluded =
                    self.satisfying(vec![Conjunction::universe(visible)], inner, true)?;
                let place = |column: usize| (!hidden.contains(&column)).then_some(column);
                union::difference(
                    &pieces,
                    &Vec::from_iter(excluded.iter().map(|piece| piece.rearranged(visible, place))),
                )
            }
        }
    }

    fn constrained(
        &self,
        mut pieces: Vec<Conjunction>,
        row: &SparseRow,
        is_equation: bool,
    ) -> Result<Vec<Conjunction>> {
        for piece in &mut pieces {
            let row = Floors { piece, definitions: self.definitions, known: BTreeMap::new() }
                .form(row)?;
            piece.add(row, is_equation);
        }
        Ok(pieces)
    }

    /// The union, over the `cases`, of the `pieces` restricted to each case.
    fn any<T>(
        &self,
        pieces: &[Conjunction],
        cases: &[T],
        narrow: impl Fn(Vec<Conjunction>, &T) -> Result<Vec<Conjunction>>,
    ) -> Result<Vec<Conjunction>> {
        let mut all = Vec::new();
        let meter = run::Meter::default();
        for case in cases {
            let found = union::without_empty(narrow(pieces.to_vec(), case)?)?;
            meter.add(found.iter().map(Conjunction::bytes).sum())?;
            all.extend(found);
            limits::check_pieces(all.len())?;
        }
        Ok(all)
    }
}

fn is_convex(condition: &Condition) -> bool {
    match condition {
        Condition::Relation(..) => true,
        Condition::All(parts) => parts.iter().all(is_convex),
        _ => false,
    }
}

/// The pieces of some `statements` of one shape. `visible` gives the variables of each that are
/// kept.
fn pieces_of(
    statements: &[&Statement],
    visible: impl Fn(&Statement) -> Vec<usize>,
) -> Result<Vec<Conjunction>> {
    let mut pieces = Vec::new();
    for statement in statements {
        let Statement { condition, definitions, .. } = statement;
        let all = vec![Conjunction::universe(definitions.len())];
        let visible = visible(statement);
        for piece in (Reader { definitions }).satisfying(all, condition, true)? {
            pieces.extend(piece.onto(&visible).normalised()?);
        }
        limits::check_pieces(pieces.len())?;
    }
    Ok(pieces)
}

/// The union of some `statements` of one shape.
fn of_statements(statements: &[&Statement], parameters: &[String]) -> Result<IntegerSet> {
    let pieces = pieces_of(statements, |statement| statement.visible(parameters.len()))?;
    let output = statements.first().map(|statement| &statement.output);
    let names = if statements.is_empty() {
        parameters.to_vec()
    } else {
        Statement::names(statements, parameters)
    };
    Ok(IntegerSet {
        name: output.and_then(|tuple| tuple.shape.name.clone()),
        input: statements.first().and_then(|statement| statement.input_text(&names)),
        names: names.into(),
        dimension: output.map_or(0, |tuple| tuple.places.len()),
        pieces: pieces.into(),
    })
}

/// The statements of each shape, in the order in which those first come.
fn by_shape(text: &IslText) -> Vec<(String, Vec<&Statement>)> {
    let mut groups: Vec<(String, Vec<_>)> = Vec::new();
    for statement in &text.statements {
        let shape = statement.shape();
        match groups.iter_mut().find(|group| group.0 == shape) {
            Some(group) => group.1.push(statement),
            None => groups.push((shape, vec![statement])),
        }
    }
    groups
}

fn several_shapes(first: &str, second: &str, remedy: &str) -> Error {
    let (first, second) = (excerpt(first), excerpt(second));
    Error::input(format!(
        "the text has tuples of different names or lengths, {first} and {second}; {remedy} for each"
    ))
}

impl FromStr for IntegerSet {
    type Err = Error;

    /// A set or a map in isl's notation, or else any text that [`PolyhedralSet`] reads.
    fn from_str(text: &str) -> Result<Self> {
        let Some(text) = relations::parse_isl(text)? else {
            return Self::from_set(&text.parse::<PolyhedralSet>()?);
        };
        match &by_shape(&text)[..] {
            [] => of_statements(&[], &text.parameters),
            [(_, statements)] => of_statements(statements, &text.parameters),
            [(first, _), (second, _), ..] => {
                Err(several_shapes(first, second, "IntegerSet.by_name gives a set"))
            }
        }
    }
}

impl IntegerSet {
    /// A set for each kind of tuple in isl's text, after its name. Where two would have one name,
    /// each has its shape instead, such as `A[2]` or `S[3] -> A[2]`.
    pub fn by_name(text: &str) -> Result<Vec<(String, Self)>> {
        let Some(text) = relations::parse_isl(text)? else {
            return Ok(vec![(String::new(), text.parse()?)]);
        };
        let groups = by_shape(&text);
        let named = |(shape, statements): &(String, Vec<&Statement>)| {
            let name = &statements[0].output.shape.name;
            let is_alone =
                groups.iter().filter(|other| other.1[0].output.shape.name == *name).count() == 1;
            let key = if is_alone { name.clone().unwrap_or_default() } else { shape.clone() };
            Ok((key, of_statements(statements, &text.parameters)?))
        };
        groups.iter().map(named).collect()
    }
}

fn not_a_map() -> Error {
    Error::input("expected a map in isl's notation, such as { S[i] -> A[i + 1] : 0 <= i < 10 }")
}

/// The union of one or more `statements` of one shape.
fn map_of_statements(statements: &[&Statement], parameters: &[String]) -> Result<IntegerMap> {
    let input = statements[0].input.as_ref().ok_or_else(not_a_map)?.shape.clone();
    let output = statements[0].output.shape.clone();

    // A statement lists its inputs last, and a map has them first.
    let pieces = pieces_of(statements, |statement| {
        let mut visible = statement.visible(parameters.len());
        visible.rotate_right(input.length);
        visible
    })?;
    let mut names = Statement::names(statements, parameters);
    names.rotate_right(input.length);
    let dimension = input.length + output.length;
    let pairs = IntegerSet {
        name: None,
        names: names.into(),
        dimension,
        input: None,
        pieces: pieces.into(),
    };
    Ok(IntegerMap { input, output, pairs })
}

impl FromStr for IntegerMap {
    type Err = Error;

    /// A map in isl's notation.
    fn from_str(text: &str) -> Result<Self> {
        let text = relations::parse_isl(text)?.ok_or_else(not_a_map)?;
        match &by_shape(&text)[..] {
            [] => Err(not_a_map()),
            [(_, statements)] => map_of_statements(statements, &text.parameters),
            [(first, _), (second, _), ..] => {
                Err(several_shapes(first, second, "IntegerMap.by_name gives a map"))
            }
        }
    }
}

impl IntegerMap {
    /// A map for each pair of tuples in isl's text, after their two names. Where two maps would
    /// have the same names, each has its tuples' shapes instead, such as `S[3]` and `A[2]`.
    pub fn by_name(text: &str) -> Result<Vec<([String; 2], Self)>> {
        let text = relations::parse_isl(text)?.ok_or_else(not_a_map)?;
        let maps =
            by_shape(&text).into_iter().map(|(_, own)| map_of_statements(&own, &text.parameters));
        let maps = maps.collect::<Result<Vec<_>>>()?;
        let named = |map: &Self| {
            let namesakes = maps.iter().filter(|other| other.tuple_names() == map.tuple_names());
            let is_alone = namesakes.count() == 1;
            let key = [&map.input, &map.output].map(|shape| match is_alone {
                true => shape.name.clone().unwrap_or_default(),
                false => shape.to_string(),
            });
            (key, map.clone())
        };
        Ok(maps.iter().map(named).collect())
    }
}
