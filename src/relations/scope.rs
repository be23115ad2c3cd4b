//! The variables of one statement in isl's notation: the named ones, and those that stand for a
//! function's value.
//!
//! With a variable for each floor, extreme and product, every expression is an affine form. A
//! definition uses only earlier variables, and a floor's uses no extreme or product.

use std::collections::HashMap;

use super::affine::Affine;
use super::isl::Condition;
use super::names::{check_names, unknown_coordinate};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Int, Rational};

#[derive(Clone)]
pub(crate) enum Definition {
    /// A parameter, a place of a tuple, or an existential variable.
    Free,
    Floor(Affine),
    /// The maximum of some forms. A minimum is stored as minus the maximum of their negatives.
    Maximum(Vec<Affine>),
    Product(Affine, Affine),
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) definitions: Vec<Definition>,
    bindings: HashMap<String, usize>,
    /// While a tuple is read, this lists the names that have been used but not yet declared, each
    /// with the offset of its first use. A later place must declare them.
    pub(super) awaited: Option<Vec<(String, usize)>>,
    /// The conditions under which the expressions that were read since this list was last emptied
    /// are defined.
    pub(super) domain: Vec<Condition>,
    /// The variable of the place whose value is being read, which may be given by cases.
    pub(super) place: Option<usize>,
    /// The [`Self::denominator`] of each maximum.
    denominators: HashMap<usize, Int>,
    pub(super) takes_products: bool,
    /// The offset and the name of the first construct that keeps the text from being one
    /// polyhedron.
    pub(super) first_obstacle: Option<(usize, String)>,
}

impl Scope {
    pub(super) fn define(&mut self, definition: Definition) -> Result<usize> {
        limits::check_dense_dimension(self.definitions.len() + 1)?;
        self.definitions.push(definition);
        Ok(self.definitions.len() - 1)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.bindings.contains_key(name)
    }

    /// Whether the name has been declared, and not only used.
    pub(super) fn has_declared(&self, name: &str) -> bool {
        self.has(name) && !self.awaited.iter().flatten().any(|(other, _)| other == name)
    }

    pub(super) fn declare(&mut self, name: &str) -> Result<usize> {
        self.awaited.iter_mut().for_each(|names| names.retain(|(other, _)| other != name));
        if let Some(&variable) = self.bindings.get(name) {
            return Ok(variable);
        }
        check_names(&[name])?;
        let variable = self.define(Definition::Free)?;
        self.bindings.insert(name.to_owned(), variable);
        Ok(variable)
    }

    pub(super) fn forget(&mut self, name: &str) {
        self.bindings.remove(name);
    }

    /// The variable of a name that is used at `offset`.
    pub(super) fn variable(&mut self, name: &str, offset: usize) -> Result<usize> {
        if let Some(&variable) = self.bindings.get(name) {
            return Ok(variable);
        }
        if self.awaited.is_none() {
            return Err(self.unknown(name));
        }
        let variable = self.declare(name)?;
        self.awaited.iter_mut().for_each(|names| names.push((name.to_owned(), offset)));
        Ok(variable)
    }

    pub(super) fn unknown(&self, name: &str) -> Error {
        let mut known = Vec::from_iter(self.bindings.iter().filter(|(other, _)| *other != name));
        known.sort_by_key(|(_, variable)| **variable);
        if known.is_empty() {
            let name = crate::error::excerpt(name);
            return Error::input(format!(
                "{name} is not declared; a parameter goes first, as in [n] -> {{ [i] : i < n }}"
            ));
        }
        unknown_coordinate(name, &Vec::from_iter(known.into_iter().map(|(name, _)| name.clone())))
    }

    pub(super) fn note_obstacle(&mut self, offset: usize, what: &str) {
        self.first_obstacle.get_or_insert_with(|| (offset, what.to_owned()));
    }

    /// If a form contains a maximum, this returns the forms with each of its arguments in its
    /// place. The flag says whether the form is the maximum of those forms, or else their minimum.
    pub(super) fn cases(&self, form: &Affine) -> Result<Option<(Vec<Affine>, bool)>> {
        for (&variable, factor) in form.terms.iter().rev() {
            if let Definition::Maximum(arguments) = &self.definitions[variable] {
                let mut rest = form.clone();
                rest.terms.remove(&variable);
                let case = |argument: &Affine| rest.clone().plus(argument.clone().scale(factor)?);
                let cases = arguments.iter().map(case).collect::<Result<_>>()?;
                return Ok(Some((cases, factor.numerator().is_positive())));
            }
        }
        Ok(None)
    }

    pub(super) fn extreme(&mut self, forms: Vec<Affine>, is_largest: bool) -> Result<Affine> {
        let signed = |form: Affine| if is_largest { Ok(form) } else { form.negated() };
        let forms: Vec<_> = forms.into_iter().map(signed).collect::<Result<_>>()?;
        let below = forms.iter().fold(Int::ONE, |below, form| below.lcm(&self.denominator(form)));
        let variable = self.define(Definition::Maximum(forms))?;
        self.denominators.insert(variable, below);
        signed(Affine::variable(variable))
    }

    /// A positive integer whose product with the form is an integer at each integer point.
    pub(super) fn denominator(&self, form: &Affine) -> Int {
        form.terms.iter().fold(form.constant.denominator().clone(), |below, (variable, x)| {
            below.lcm(&(x.denominator() * self.denominators.get(variable).unwrap_or(&Int::ONE)))
        })
    }

    /// The floor of a form. The floor of a maximum is the maximum of the floors. `depth` counts the
    /// maxima that have been expanded.
    pub(super) fn floor(&mut self, form: Affine, depth: usize) -> Result<Affine> {
        if form.terms.is_empty() {
            return Ok(Affine::constant(form.constant.floor().into()));
        }
        if form
            .terms
            .keys()
            .any(|&variable| matches!(self.definitions[variable], Definition::Product(..)))
        {
            return Err(Error::input("a floor or a remainder of a product is not supported"));
        }
        let Some((cases, is_largest)) = self.cases(&form)? else {
            return self.define(Definition::Floor(form)).map(Affine::variable);
        };
        check_extremes(depth)?;
        let floors = cases.into_iter().map(|case| self.floor(case, depth + 1));
        let floors = floors.collect::<Result<_>>()?;
        self.extreme(floors, is_largest)
    }

    pub(super) fn product(&mut self, left: Affine, right: Affine) -> Result<Affine> {
        self.define(Definition::Product(left, right)).map(Affine::variable)
    }

    pub(super) fn power(&mut self, base: Affine, exponent: &Affine) -> Result<Affine> {
        let is_it = |&times: &usize| {
            exponent.terms.is_empty() && exponent.constant == Rational::from(times)
        };
        let fault = || {
            Error::input(format!(
                "a variable's exponent must be a whole number from 0 to {}",
                limits::DEGREE
            ))
        };
        match (0..=limits::DEGREE).find(is_it).ok_or_else(fault)? {
            0 => Ok(Affine::constant(1.into())),
            times => {
                (1..times).try_fold(base.clone(), |power, _| self.product(power, base.clone()))
            }
        }
    }
}

/// Limits the number of `min` and `max` in one expression, because each takes one level of
/// recursion.
pub(super) fn check_extremes(depth: usize) -> Result<()> {
    match depth < limits::NESTING {
        true => Ok(()),
        false => Err(Error::limit(format!(
            "an expression may hold at most {} of min and max",
            limits::NESTING
        ))),
    }
}
