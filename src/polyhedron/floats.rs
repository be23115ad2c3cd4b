//! A polyhedron's constraints in floats, such that every point of it satisfies them exactly.
//!
//! Each row is scaled by a power of two, so that its largest coefficient has a magnitude from 1
//! to 2. If floats cannot hold the coefficients, they are rounded, and the right-hand side is
//! raised by each rounding error times the largest magnitude of its variable (Neumaier and
//! Shcherbina 2004). That takes O(d) operations on floats for a row.
//!
//! If one of those variables is unbounded, the right-hand side becomes the exact maximum of the
//! rounded form, rounded up. That takes one linear program, or one pass over the vertices. The
//! maximum is finite only if the form falls along each ray and is constant along each line. So the
//! roundings are tried in this order:
//!
//! 1. each coefficient to the nearest float;
//! 2. each in the direction in which its variable is bounded, which keeps the zeros;
//! 3. the whole form, tilted into the polar of the recession cone, to a lattice that is orthogonal
//!    to the lines.

use super::{Constraints, Generators, Polyhedron};
use crate::error::{Error, ErrorKind, Result};
use crate::linalg::{Echelon, FreeColumns};
use crate::lp::{Bounds, ExactSimplex, Maximum, value_at};
use crate::number::{Int, QUOTIENT_ERROR, Rational, float_quotient, vector};
use crate::run::{self, Memo};

/// A float holds exactly any multiple of `2^-GRID_BITS` that is below 4 in magnitude.
const GRID_BITS: usize = 51;
/// Each tilt that is tried is this many bits larger than the last.
const TILT_STEP: usize = 2;
/// A tilt of more than this many bits on the grid would keep less than half of a float's digits.
const MAX_TILT_BITS: usize = 25;

/// Within this many powers of two from 1, no conversion to a float overflows or underflows.
const MAX_EXPONENT: usize = 700;

fn exact(floats: &[f64]) -> Result<Vec<Rational>> {
    floats.iter().map(|&x| Rational::from_binary(x)).collect()
}

/// A row divided by the power of two that brings the largest of its first `count` entries between 1
/// and 2.
fn normalised(row: &[Int], count: usize) -> Vec<Rational> {
    let bits = row[..count].iter().map(|x| x.abs().bits()).max().unwrap_or(0);
    let scale = Int::ONE.shifted(bits.saturating_sub(1));
    row.iter().map(|x| Rational::ratio(x, &scale)).collect()
}

/// An inequality `h . x + c >= 0` as the floats `a..., b`, given a bound on the `magnitude` of each
/// variable. The result is `None` if no coefficient needs rounding, if a bound that it needs is
/// infinite, or if the numbers come near the ends of the range of floats.
fn rounded_within_box(
    row: &[Int],
    magnitude: impl Fn(usize) -> Result<f64>,
) -> Result<Option<Vec<f64>>> {
    let last = row.len() - 1;
    let shift = row[..last].iter().map(Int::bits).max().unwrap_or(0).saturating_sub(1);
    let is_in_range = |x: &Int| x.is_zero() || x.bits().abs_diff(shift) < MAX_EXPONENT;
    let is_rounded =
        |x: &Int| x.twos().is_some_and(|twos| x.bits() - twos > f64::MANTISSA_DIGITS as usize);
    if !row.iter().all(is_in_range) || !row[..last].iter().any(is_rounded) {
        return Ok(None);
    }
    // Subtracting from zero gives no negative zero.
    let mut floats: Vec<_> = row.iter().map(|x| 0.0 - x.approximate(shift)).collect();
    let bound = 0.0 - floats[last];
    let mut size = bound.abs().max(2_f64.powi(-(MAX_EXPONENT as i32)));
    for column in (0..last).filter(|&column| is_rounded(&row[column])) {
        size += floats[column].abs() * magnitude(column)?;
    }
    // Each number is off by three roundings at most, and the fourth covers those in `size`.
    floats[last] = (bound + 2.0 * f64::EPSILON * size).next_up();
    Ok(floats[last].is_finite().then_some(floats))
}

impl Polyhedron {
    /// Rows `a..., b` for `a . x <= b`: one for each canonical inequality, and then two for each
    /// equation.
    pub(crate) fn float_inequalities(&self) -> Result<Vec<Vec<f64>>> {
        let last = self.ambient();
        let Constraints { inequalities, equations } = self.constraints()?;
        let both_sides = equations.rows().flat_map(|row| [vector::negated(row), row.to_vec()]);
        let magnitudes: Vec<_> = (0..last).map(|_| Memo::new()).collect();
        let magnitude =
            |column: usize| magnitudes[column].get_or_try(|| self.magnitude(column)).copied();
        let float_row = |row: &[Int]| {
            run::spend(run::cost::row(10 * row.len()))?;
            if let Some(floats) = rounded_within_box(row, magnitude)? {
                return Ok(floats);
            }
            run::spend(run::cost::row(100 * row.len()))?;
            let mut row = row.to_vec();
            vector::negate(&mut row[..last]);
            self.float_row(&normalised(&row, last))
        };
        inequalities.rows().map(float_row).chain(both_sides.map(|row| float_row(&row))).collect()
    }

    /// An upper bound on the magnitude of one coordinate. It may be infinite.
    fn magnitude(&self, column: usize) -> Result<f64> {
        let last = self.ambient();
        if self.was_given_by_constraints() {
            let axis = vector::unit(last + 1, column);
            let ends = self.maximum(&axis)?.zip(self.maximum(&vector::negated(&axis))?);
            return Ok(ends.map_or(f64::INFINITY, |(above, below)| above.max(below).float_above()));
        }
        let Generators { points, rays, lines } = self.generators()?;
        if rays.rows().chain(lines.rows()).any(|direction| !direction[column].is_zero()) {
            return Ok(f64::INFINITY);
        }
        let values = points.map_rows(|point| float_quotient(&point[column], &point[last]).abs())?;
        Ok(values.into_iter().fold(0.0, f64::max) * (1.0 + 2.0 * QUOTIENT_ERROR))
    }

    fn float_row(&self, row: &[Rational]) -> Result<Vec<f64>> {
        let (form, bound) = row.split_at(self.ambient());
        let nearest: Vec<_> = form.iter().map(Rational::to_f64).collect();
        if exact(&nearest)? == form {
            return Ok([nearest, vec![bound[0].float_above()]].concat());
        }
        if let Some(row) = self.with_bound(nearest)? {
            return Ok(row);
        }
        if let Some(row) = self.with_bound(self.rounded_towards_bounds(form)?)? {
            return Ok(row);
        }
        for bits in (0..=MAX_TILT_BITS).step_by(TILT_STEP) {
            if let Some(tilted) = self.tilted(form, bits)?
                && let Some(row) = self.with_bound(tilted)?
            {
                return Ok(row);
            }
        }
        Err(Error::new(
            ErrorKind::Unbounded,
            "the set is unbounded, and any rounding of one of its rows to floats would cut points \
             off; intersect it with a box",
        ))
    }

    /// The form, followed by the least float that it does not exceed on the set. The result is
    /// `None` if the form is unbounded.
    fn with_bound(&self, mut form: Vec<f64>) -> Result<Option<Vec<f64>>> {
        let mut objective = Rational::homogeneous(&exact(&form)?)?;
        let denominator = std::mem::take(&mut objective[self.ambient()]);
        Ok(self.maximum(&objective)?.map(|maximum| {
            form.push((maximum / Rational::from(denominator)).float_above());
            form
        }))
    }

    /// The maximum of an affine form on a nonempty set, if it has one.
    fn maximum(&self, form: &[Int]) -> Result<Option<Rational>> {
        let Some(generators) = self.known_generators().or(self.given_generators()) else {
            let rows = self.sparse_constraints()?.listed();
            let bounds = Bounds::infinite(self.ambient());
            return Ok(
                match ExactSimplex::after_floats(&rows, &bounds, form)?.maximise(form, None)? {
                    Maximum::At(point) => Some(value_at(form, &point)),
                    _ => None,
                },
            );
        };
        let rises = generators.rays.apply(form).iter().any(Int::is_positive)
            || !vector::is_zero(&generators.lines.apply(form));
        let values = generators.points.map_rows(|point| value_at(form, point))?;
        Ok(values.into_iter().max().filter(|_| !rises))
    }

    fn rounded_towards_bounds(&self, form: &[Rational]) -> Result<Vec<f64>> {
        let round = |(column, x): (usize, &Rational)| {
            let [below, above] = [-(-x).float_above(), x.float_above()];
            let is_bounded_above = || self.maximum(&vector::unit(form.len() + 1, column));
            // Adding zero turns a negative zero into a plain one.
            Ok(if below == above || is_bounded_above()?.is_some() { above } else { below } + 0.0)
        };
        form.iter().enumerate().map(round).collect()
    }

    /// The form, tilted by `2^bits` steps of the grid towards the mean of the facets' outer
    /// normals, which falls along each ray. The result is `None` if the lattice orthogonal to the
    /// lines is too coarse.
    fn tilted(&self, form: &[Rational], bits: usize) -> Result<Option<Vec<f64>>> {
        let last = form.len();
        let constraints = self.constraints()?;
        let mut target: Vec<_> =
            form.iter().map(|x| x * Rational::from(Int::ONE.shifted(GRID_BITS))).collect();
        let weight =
            Rational::ratio(&Int::ONE.shifted(bits), &constraints.inequalities.len().max(1).into());
        for row in constraints.inequalities.rows() {
            run::spend(run::cost::row(100 * last))?;
            target.iter_mut().zip(normalised(row, last)).for_each(|(x, y)| *x = &*x - y * &weight);
        }

        // Round the free entries to multiples of a step that makes the other entries integers.
        let normals = constraints.inequalities.rows().chain(constraints.equations.rows());
        let lines = Echelon::of(last, normals.map(|row| &row[..last]))?.kernel();
        let free = FreeColumns::of(Echelon::of(last, lines.rows())?);
        let basis = free.span.basis()?;
        let step = Int::lcm_of(basis.pivoted_rows().map(|(pivot, line)| &line[pivot]));
        let rounded = |&column: &usize| {
            let x = &target[column];
            x.numerator().div_round(&(x.denominator() * &step)) * &step
        };
        let mut on_grid = free.padded(&Vec::from_iter(free.columns.iter().map(rounded)));
        for (pivot, line) in basis.pivoted_rows() {
            on_grid[pivot] = -vector::dot(line, &on_grid).div_exact(&line[pivot]);
        }
        let is_near = |(x, y): (&Int, &Rational)| {
            (Rational::from(x) - y).floor().abs().bits() <= MAX_TILT_BITS + 1
        };
        let floats = || normalised(&on_grid, last).iter().map(Rational::to_f64).collect();
        Ok(on_grid.iter().zip(&target).all(is_near).then(floats))
    }
}
