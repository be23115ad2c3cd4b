//! A model as LP and MPS have it: named columns with bounds, and sparse rows with two sides.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Labels, Model};
use crate::number::{Int, Rational};
use crate::relations::{self, Given, Relation, Side};
use crate::set::PolyhedralSet;

/// GLPK refuses an objective's constant in LP, and in MPS gives it the opposite sign to HiGHS. So
/// the constant is written as the cost of this column, which is fixed at 1. The readers take it out
/// again.
pub(super) const CONSTANT: &str = "inthull_constant";
/// From this magnitude on, CPLEX and HiGHS take a bound for infinite. Writers spell it 1e30 or the
/// like.
const INFINITE: i128 = 10_i128.pow(20);

pub(super) fn is_infinity(word: &str) -> bool {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    unsigned.eq_ignore_ascii_case("inf") || unsigned.eq_ignore_ascii_case("infinity")
}

/// A bound or a right-hand side. One that is written out in digits is never infinite.
pub(super) fn side_of(word: &str) -> Result<Side> {
    if !is_infinity(word) {
        let value: Rational = word.parse()?;
        if !word.contains(['e', 'E']) || value.abs() < Int::from(INFINITE).into() {
            return Ok(Side::Finite(value));
        }
    }
    Ok(if word.starts_with(['-', '\u{2212}']) { Side::MinusInfinity } else { Side::PlusInfinity })
}

pub(super) struct Column {
    pub(super) name: String,
    pub(super) lower: Side,
    pub(super) upper: Side,
    pub(super) is_integer: bool,
}

impl Column {
    pub(super) fn has_bounds(&self, lower: i64, upper: i64) -> bool {
        self.lower == lower.into() && self.upper == upper.into()
    }
}

/// `lower <= terms + constant <= upper`.
pub(super) struct Row {
    pub(super) name: Option<String>,
    /// Distinct columns, each with a coefficient that may be zero.
    pub(super) terms: Vec<(usize, Rational)>,
    pub(super) constant: Rational,
    pub(super) lower: Side,
    pub(super) upper: Side,
}

impl Row {
    /// A row with no terms and no sides.
    pub(super) fn named(name: Option<&str>) -> Self {
        Self {
            name: name.map(str::to_owned),
            terms: Vec::new(),
            constant: Rational::default(),
            lower: Side::MinusInfinity,
            upper: Side::PlusInfinity,
        }
    }
}

pub(super) struct Program {
    pub(super) name: Option<String>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    pub(super) objective: Row,
    pub(super) is_minimum: bool,
}

/// A program that is being read, with the index of each of its columns' names.
pub(super) struct Draft<'a> {
    pub(super) program: Program,
    places: HashMap<&'a str, usize>,
}

impl<'a> Draft<'a> {
    pub(super) fn new() -> Self {
        Self { program: Program::new(), places: HashMap::new() }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    /// The column of this name. If it is new, it is added as continuous and not negative.
    pub(super) fn column(&mut self, name: &'a str) -> Result<usize> {
        if let Some(known) = self.find(name) {
            return Ok(known);
        }
        let index = self.places.len();
        let most = limits::DIMENSION;
        if index >= most && name != CONSTANT && index - usize::from(self.has(CONSTANT)) >= most {
            let message = format!(
                "a set in this format may have at most {most} coordinates, not {}",
                most + 1
            );
            return Err(Error::limit(message));
        }
        self.places.insert(name, index);
        let (name, lower, upper) = (name.to_owned(), 0.into(), Side::PlusInfinity);
        self.program.columns.push(Column { name, lower, upper, is_integer: false });
        Ok(index)
    }
}

impl Program {
    pub(super) fn new() -> Self {
        let objective = Row::named(None);
        Self { name: None, columns: Vec::new(), rows: Vec::new(), objective, is_minimum: true }
    }

    /// Turns the cost of the column [`CONSTANT`] into the objective's constant, if that is all the
    /// column is used for.
    fn take_out_constant(&mut self) {
        let is_ours = |column: &Column| column.name == CONSTANT && column.has_bounds(1, 1);
        let Some(index) = self.columns.iter().position(is_ours) else { return };
        let uses_it = |row: &Row| row.terms.iter().any(|(column, _)| *column == index);
        if self.columns.len() == 1 || self.rows.iter().any(uses_it) {
            return;
        }
        self.columns.remove(index);
        let Row { terms, constant, .. } = &mut self.objective;
        terms
            .extract_if(.., |(column, _)| *column == index)
            .for_each(|(_, cost)| *constant += cost);
        for row in self.rows.iter_mut().chain([&mut self.objective]) {
            row.terms.iter_mut().for_each(|(column, _)| *column -= usize::from(*column > index));
        }
    }

    /// The model has the rows' constraints, and then those of the bounds.
    pub(super) fn into_model(mut self) -> Result<Model> {
        self.take_out_constant();
        let Self { name, columns, rows, objective, is_minimum } = self;
        if columns.is_empty() {
            return Err(Error::input("the model has no variable"));
        }
        let mut costs = vec![Rational::default(); columns.len()];
        objective.terms.into_iter().for_each(|(column, cost)| costs[column] = cost);
        costs.push(objective.constant);
        Rational::homogeneous(&costs).map_err(|error| error.at("the objective"))?;

        let mut given = Given::new(columns.len());
        let mut labels = Labels { model: name, objective: objective.name, ..Labels::default() };
        for (index, Row { name, mut terms, constant, lower, upper }) in rows.into_iter().enumerate()
        {
            terms.retain(|(_, x)| !x.is_zero());
            let sides = [lower.minus(&constant), upper.minus(&constant)];
            for relation in Relation::of_range(terms, sides).into_iter().flatten() {
                labels.list(relation.is_equation()).push(name.clone());
                add(&mut given, relation)
                    .map_err(|e| e.at(format_args!("the constraints, row {index}")))?;
            }
        }
        let (mut names, mut continuous) = (Vec::new(), Vec::new());
        for (index, Column { name, lower, upper, is_integer }) in columns.into_iter().enumerate() {
            for relation in
                Relation::of_range(vec![(index, 1.into())], [lower, upper]).into_iter().flatten()
            {
                add(&mut given, relation)
                    .map_err(|e| e.at(format_args!("the bounds, row {index}")))?;
            }
            names.push(name);
            continuous.extend((!is_integer).then_some(index));
        }
        relations::check_names(&names)?;
        let relaxation =
            PolyhedralSet { names: Some(names.into()), ..PolyhedralSet::from_given(given) };
        let objective = Some((is_minimum, costs));
        Ok(Model { continuous, objective, labels: labels.into(), ..Model::new(relaxation) })
    }
}

fn add(given: &mut Given, relation: Relation) -> Result<()> {
    let has_long_number = relation.numbers().any(Rational::is_long_decimal);
    given.push(relation, has_long_number)
}
