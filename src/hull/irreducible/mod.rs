//! The vertices of an integer hull, from its irreducible points (Gomory 1969).
//!
//! An integer point is *irreducible* if it is not the midpoint of two others. Every vertex is.
//! Where a model is a few rows in many general integers, the irreducible points are very few of all
//! the points, and most of them are vertices.
//!
//! 1. [`standard_form`] writes the model as equations and congruences in nonnegative variables.
//! 2. [`search`] lists the irreducible points, and never extends a partial point that is a
//!    midpoint.
//! 3. [`extreme`] tests each by a linear program, over the points whose support is inside its own.
//!
//! The cost follows the number of irreducible partial points. That grows with the size of the
//! coefficients and not with their digits, so the method only ever competes with others.

mod extreme;
mod search;
mod standard_form;

use search::Search;
use standard_form::StandardForm;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::polyhedron::{Generators, Polyhedron};
use crate::problem::Problem;
use crate::run;

/// The nonzero variables of a point or a ray of the standard form, in rising order, with their
/// values.
type Terms = Vec<(usize, i64)>;

pub(super) struct IrreduciblePoints {
    form: StandardForm,
}

impl IrreduciblePoints {
    /// The method for a pure problem, if that has few enough rows and no lines.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        Ok(StandardForm::of(problem)?.map(|form| Self { form }))
    }

    /// An estimate of the work of [`Self::hull`], unless the numbers are too large for the method.
    pub(super) fn estimate(&self) -> Result<Option<f64>> {
        Search::estimate(&self.form)
    }

    pub(super) fn hull(&self) -> Result<Polyhedron> {
        let Self { form } = self;
        let width = form.rays.width();
        let points = search::irreducible_points(form)?;
        if points.is_empty() {
            return Ok(Polyhedron::empty(width - 1));
        }
        let vertices = extreme::vertices(points, form.rays_as_terms()?)?;
        run::ensure_fits(vertices.len().saturating_mul(width * size_of::<Int>()))?;
        let mut points = Matrix::with_capacity(width, vertices.len());
        for vertex in &vertices {
            run::spend(run::cost::row(width * vertex.len()))?;
            points.push(form.original_point(vertex));
        }
        let generators = Generators { rays: form.rays.clone(), ..Generators::of_points(points) };
        Ok(Polyhedron::hull(generators.canonical()?, None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::{Algorithm, integer_hull};
    use crate::number::{Random, vector};
    use crate::polyhedron::Constraints;

    /// One to three rows of either kind, over variables with two bounds, one bound or none.
    fn model(random: &mut Random, round: usize) -> Problem {
        let dimension = 3 + round % 3;
        let width = dimension + 1;
        let mut number = |low: i64, high: i64| Int::from(low) + random.below(&(high - low).into());
        let mut rows = Constraints::of_inequalities(Matrix::new(width));
        for row in 0..1 + round / 3 % 3 {
            let least = if (round / 9 + row).is_multiple_of(2) { 0 } else { -3 };
            let mut form: Vec<_> = (0..dimension).map(|_| number(least, 6)).collect();
            form.push(number(-14, 1));
            match number(0, 4).small() {
                Some(0) => rows.equations.push(form),
                Some(1) => rows.inequalities.push(form),
                _ => rows.inequalities.push(vector::negated(&form)),
            }
        }
        for column in 0..dimension {
            let kind = number(0, 10).small().unwrap_or(0);
            for (sign, is_there) in [(1, kind > 1), (-1, (1..5).contains(&kind))] {
                let mut side = vec![Int::ZERO; width];
                (side[column], side[dimension]) = (sign.into(), number(0, 3 - sign));
                rows.inequalities.extend(is_there.then_some(side));
            }
        }
        Problem::of(rows)
    }

    #[test]
    fn irreducible_points_give_the_hull_that_opposite_vertex_gives() -> Result<()> {
        let mut random = Random::default();
        let [mut bounded, mut unbounded] = [0; 2];
        for round in 0..400 {
            let problem = model(&mut random, round);
            let Some(method) = IrreduciblePoints::new(&problem)? else { continue };
            let Some(found) = run::attempt(2e6, || method.hull())? else { continue };
            let expected = integer_hull(&problem, Algorithm::OppositeVertex)?;
            let found = found.generators()?;
            assert!(found == expected.generators()?, "round {round}");
            if found.points.len() > 1 {
                *if found.is_bounded() { &mut bounded } else { &mut unbounded } += 1;
            }
        }
        assert!(bounded > 50 && unbounded > 50, "{bounded} and {unbounded}");
        Ok(())
    }
}
