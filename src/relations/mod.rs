//! Linear relations as text: reading and printing. Text is parsed, never evaluated.

mod names;
mod parser;
mod print;
mod tokens;

use std::collections::HashMap;

pub(crate) use names::{check_names, default_names};
pub(crate) use print::print;

use crate::convex::Constraints;
use crate::error::{Error, Result};
use crate::lattice::Matrix;
use crate::number::{Int, Rational, vector};
use crate::run;
use names::Variables;
use parser::{Parser, Sense};

/// The constraints of some texts, each with any number of relations, and their coordinates.
pub(crate) fn parse(
    texts: &[&str],
    coords: Option<&[String]>,
) -> Result<(Constraints, Vec<String>)> {
    let mut variables = Variables::new(coords);
    let mut relations = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let parsed =
            Parser::new(text, &mut variables).and_then(|parser| parser.relations(&mut relations));
        parsed.map_err(|error| match texts.len() {
            1 => error,
            _ => error.at(format_args!("relations[{index}]")),
        })?;
    }
    let mut names = variables.names.clone();
    if names.is_empty() {
        return Err(Error::input("the relations name no variable; give the coordinates in coords"));
    }
    if coords.is_none() {
        names.sort_by(|a, b| names::natural_order(a, b));
    }
    let places: HashMap<_, _> = names.iter().zip(0..).collect();
    let columns: Vec<usize> = variables.names.iter().map(|name| places[name]).collect();
    let mut constraints = Constraints::of_inequalities(Matrix::new(names.len() + 1));
    let meter = run::Meter::default();
    for (form, sense) in relations {
        let mut row = Rational::homogeneous(&form.dense(&columns))?;
        row.pop();
        meter.add(vector::bytes(&row))?;
        match sense {
            Sense::Zero => constraints.equations.push(row),
            Sense::NotNegative => constraints.inequalities.push(row),
            Sense::Positive => constraints.inequalities.push(closed(row)),
        }
    }
    Ok((constraints, names))
}

/// The tightest closed inequality with the integer points of `row > 0`.
fn closed(mut row: Vec<Int>) -> Vec<Int> {
    let last = row.len() - 1;
    row[last] -= Int::ONE;
    let common = vector::content(&row[..last]);
    if !common.is_zero() {
        vector::divide(&mut row, &common);
    }
    row
}

/// The coefficient of each of `coords` in an affine expression, and then its constant.
pub(crate) fn parse_expression(text: &str, coords: &[String]) -> Result<Vec<Rational>> {
    let mut variables = Variables::new(Some(coords));
    let form = Parser::new(text, &mut variables)?.expression()?;
    Ok(form.dense(&(0..coords.len()).collect::<Vec<_>>()))
}
