//! Deciding whether all the values of a formula are zero, or whether all are integers.
//!
//! With each floor as one more variable, a piece is an ordinary polynomial on the integer points of
//! a polyhedron.
//!
//! 1. If the polynomial has the property on the whole lattice, then it has it on the polyhedron.
//! 2. If no row is bounded on the polyhedron, then that contains any large box, so the converse
//!    holds too.
//! 3. Otherwise each lattice hyperplane across its thinnest direction is decided in turn.
//!
//! A polynomial of degree `d` that has the property on `d + 1` neighbouring hyperplanes has it
//! everywhere. So a wide polyhedron soon gives a counterexample, and a thin one has few
//! hyperplanes. In a fixed dimension and degree, the cost is polynomial in the digits.

use super::polynomial::{Atoms, Polynomial};
use super::stored::{Case, Count};
use crate::error::{OrInternal, Result};
use crate::linalg::{Echelon, KernelSplit, Matrix};
use crate::lp::Tableau;
use crate::number::{Int, Rational, spread, vector};
use crate::optimise::small;
use crate::polyhedron::Constraints;
use crate::problem::{System, flatness};

#[derive(Clone, Copy)]
pub(crate) enum Values {
    Zero,
    Integers,
}

impl Values {
    /// Whether a polynomial has such values at all integer points.
    pub(super) fn are_all_of(self, polynomial: &Polynomial) -> Result<bool> {
        if matches!(self, Self::Zero) {
            return Ok(polynomial.is_zero());
        }
        // Terms with integer coefficients do not matter.
        let mut fractional = Polynomial::default();
        for (monomial, x) in polynomial.terms() {
            fractional.add_term(monomial.clone(), x - Rational::from(x.floor()));
        }
        let Some(&atom) = fractional.atoms().last() else {
            return Ok(fractional.is_zero());
        };
        // A polynomial of degree `d` in an atom is determined by `d + 1` successive values of it.
        let coefficients = fractional.by_powers(atom)?;
        for value in 0..coefficients.len() {
            if !self.are_all_of(&Polynomial::constant(value).put_into(&coefficients)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a polynomial has such values at the integer points of some constraints.
    fn are_on(self, constraints: Constraints, polynomial: &Polynomial) -> Result<bool> {
        let width = constraints.inequalities.width();
        let Some(system) = System::with_lines(&constraints.into())? else {
            return Ok(true);
        };
        let last = system.dimension();
        let polynomial = polynomial.substituted(|atom| {
            Ok(Some(Polynomial::affine(&system.form(&vector::unit(width, atom as usize)))))
        })?;
        if self.are_all_of(&polynomial)? {
            return Ok(true);
        }
        let Some(point) = small::point_of(&system.rows)? else {
            return Ok(true);
        };
        let value = Polynomial::constant(Atoms::new(last).evaluate(&polynomial, &point)?);
        let bounded = small::bounded_rows(&system.rows)?;
        if bounded.is_empty() || !self.are_all_of(&value)? {
            return Ok(false);
        }
        let (mut hyperplane, mut count) = thinnest(&bounded)?;
        while count.is_positive() {
            let equations = Matrix::from_rows(last + 1, [&hyperplane]);
            let slice = Constraints { inequalities: system.rows.clone(), equations };
            if !self.are_on(slice, &polynomial)? {
                return Ok(false);
            }
            hyperplane[last] -= Int::ONE;
            count -= Int::ONE;
        }
        Ok(true)
    }
}

/// The lowest lattice hyperplane across a thin direction of a polytope plus lines, and the number
/// of those that meet it.
fn thinnest(rows: &Matrix) -> Result<(Vec<Int>, Int)> {
    let last = rows.width() - 1;
    let lines = Echelon::of(last, rows.rows().map(|row| &row[..last]))?.kernel();
    let forms = KernelSplit::by(&lines, last)?.kernel;
    let forms = forms.mapped(last + 1, |form| [form, &[Int::ZERO]].concat())?;
    let mut region = Tableau::new(rows)?.or_internal("a polytope with a point is empty")?;
    let mut in_forms = region.clone();
    let coordinates = forms.rows().map(|form| region.express(form));
    in_forms.set_coordinates(&Matrix::from_rows(region.columns() + 1, coordinates));
    let mut hyperplane = forms.combination(&flatness::reduced_basis(in_forms)?[0]);
    let mut highest = |form: &[Int]| region.maximum(form)?.or_internal("a polytope has a ray");
    hyperplane[last] = highest(&vector::negated(&hyperplane))?.floor();
    let count = highest(&hyperplane)?.floor() + Int::ONE;
    Ok((hyperplane, count))
}

impl Count {
    /// A piece as a polyhedron and a polynomial. Their variables are the parameters, the floors
    /// that the piece uses, and a quotient for each congruence.
    fn lifted(&self, case: &Case) -> Result<(Constraints, Polynomial)> {
        let parameters = self.floors.width() - 2;
        let polynomial = case.polynomial()?;
        let mut floors = polynomial.atoms();
        floors.retain(|&atom| atom as usize >= parameters);
        let width = parameters + floors.len() + self.congruences.len() + 1;
        let widened = |row: &[Int]| spread(row, &Vec::from_iter(0..parameters), width);
        let remainder = |row: &[Int], quotient: usize| {
            let mut remainder = widened(&row[..=parameters]);
            remainder[quotient] = -&row[parameters + 1];
            remainder
        };
        let mut inequalities = case.domain.inequalities.mapped(width, widened)?;
        let mut equations = case.domain.equations.mapped(width, widened)?;
        for (&atom, quotient) in floors.iter().zip(parameters..) {
            let floor = &self.floors[atom as usize - parameters];
            let mut room = small::complement(&remainder(floor, quotient));
            room[width - 1] += &floor[parameters + 1];
            inequalities.extend([remainder(floor, quotient), room]);
        }
        let quotients = parameters + floors.len()..;
        equations.extend(self.congruences.rows().zip(quotients).map(|(row, j)| remainder(row, j)));
        let renumbered = polynomial.substituted(|atom| {
            let place = floors.binary_search(&atom).ok();
            Ok(place.map(|place| Polynomial::atom((parameters + place) as u32)))
        })?;
        Ok((Constraints { inequalities, equations }, renumbered))
    }

    /// Whether the function has only such `values`.
    pub(crate) fn has_only(&self, values: Values) -> Result<bool> {
        if self.is_known_integral && matches!(values, Values::Integers) {
            return Ok(true);
        }
        for case in &self.pieces {
            let (constraints, polynomial) = self.lifted(case)?;
            if !values.are_on(constraints, &polynomial)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
