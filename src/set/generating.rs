//! The public type for the generating function of a set's integer points.

use std::fmt;
use std::sync::Arc;

use super::PolyhedralSet;
use crate::count::generating::{self, Term};
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::optimise::small;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::System;

/// The sum of `x^p` over the integer points `p` of a set, as a short sum of fractions.
/// See [`PolyhedralSet::generating_function`].
#[derive(Clone)]
pub struct GeneratingFunction {
    set: PolyhedralSet,
    terms: Arc<[Term]>,
}

/// The fraction `coefficient * x^point / prod(1 - x^ray)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneratingTerm {
    /// The factor, which is 1 or -1.
    pub coefficient: Int,
    /// The exponents of the numerator.
    pub point: Vec<Int>,
    /// The exponents of each factor of the denominator.
    pub rays: Vec<Vec<Int>>,
}

fn terms_of(polyhedron: &Polyhedron) -> Result<Vec<Term>> {
    let Some(system) = System::of(polyhedron)? else {
        return Ok(Vec::new());
    };
    // Rounding may have made the rows flat, but the vertex cones must be full-dimensional.
    let no_equations = Matrix::new(system.rows.width());
    system.restricted(&no_equations)?.map_or(Ok(Vec::new()), |system| generating::terms(&system))
}

impl PolyhedralSet {
    /// The sum of `x^p` over the integer points `p`, as a rational function. In a fixed dimension,
    /// its size is polynomial in the digits. Fails with [`Unbounded`](ErrorKind::Unbounded) on a
    /// set with lines.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let f = "0 <= x <= 9".parse::<PolyhedralSet>()?.generating_function()?;
    /// assert_eq!((f.evaluate(&[2])?, f.evaluate(&[1])?), (1023.into(), 10.into()));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn generating_function(&self) -> Result<GeneratingFunction> {
        crate::limits::check_conversion(self.ambient_dimension())?;
        if self.polyhedron.implicit_equations()?.is_some_and(|implicit| implicit.has_lines) {
            let message = "the set has a line, so the sum over its points converges nowhere";
            return Err(Error::new(ErrorKind::Unbounded, message));
        }
        Ok(GeneratingFunction { set: self.clone(), terms: terms_of(&self.polyhedron)?.into() })
    }
}

impl GeneratingFunction {
    /// The set whose points it adds up. Its coordinates are the variables.
    pub fn set(&self) -> &PolyhedralSet {
        &self.set
    }

    /// The fractions whose sum it is. They are not canonical.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = GeneratingTerm> {
        self.terms.iter().map(|Term { is_negative, point, rays }| GeneratingTerm {
            coefficient: if *is_negative { -Int::ONE } else { Int::ONE },
            point: point.clone(),
            rays: rays.rows().map(<[Int]>::to_vec).collect(),
        })
    }

    /// The part of the set that adds something at a `point`: where a variable is 0, so is its
    /// exponent.
    fn face_under_zeros(&self, point: &[Rational]) -> Result<Polyhedron> {
        let constraints = self.set.polyhedron.any_constraints()?;
        let mut face: Constraints = constraints.clone();
        for column in (0..point.len()).filter(|&column| point[column].is_zero()) {
            let axis = vector::unit(point.len() + 1, column);
            let mut below = constraints.one_sided();
            below.push(small::complement(&axis));
            if small::has_point(&below)? {
                let name = excerpt(&self.set.coords()[column]);
                return Err(Error::input(format!("{name} is 0, but has a negative exponent")));
            }
            face.equations.push(axis);
        }
        Ok(face.into())
    }

    /// The exact value at a point. At all ones, that of a bounded set is its number of points.
    /// Fails with [`Input`](ErrorKind::Input) at a pole.
    pub fn evaluate<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<Rational> {
        let point = Rational::from_homogeneous(&self.set.point(point)?);
        let has_zero = point.iter().any(Rational::is_zero);
        let face = has_zero.then(|| self.face_under_zeros(&point)).transpose()?;
        let own_terms = face.as_ref().map(terms_of).transpose()?;
        let (polyhedron, terms) = (
            face.as_ref().unwrap_or(&self.set.polyhedron),
            own_terms.as_deref().unwrap_or(&self.terms),
        );

        // The denominator of the whole function is the product of `1 - x^ray` over the set's own
        // rays.
        if !polyhedron.is_bounded()? {
            for ray in polyhedron.generators()?.rays.rows() {
                if generating::monomial(&point, ray)? == 1.into()
                    && small::has_point(&polyhedron.any_constraints()?.one_sided())?
                {
                    return Err(Error::input("the generating function has a pole at that point"));
                }
            }
        }
        generating::value_at(terms, &point)
    }
}

impl fmt::Debug for GeneratingFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, count) = (excerpt(&self.set.coords().join(", ")), self.terms.len());
        write!(
            f,
            "<GeneratingFunction in ({names}): {count} term{}>",
            if count == 1 { "" } else { "s" }
        )
    }
}
