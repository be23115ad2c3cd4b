//! A problem's hull from those of its presolved blocks.
//!
//! The vertices of a product are all the choices of one from each factor, and its facets are theirs. Those may be
//! dear to find, so they wait until they are asked for, and are then found in each factor's own coordinates.

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, spread, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::presolve::Postsolve;
use crate::run::{self, cost};

/// A hull that is not empty, and the places of its coordinates.
pub(super) struct Factor {
    pub(super) hull: Polyhedron,
    pub(super) places: Vec<usize>,
}

/// The product of the factors, which has this `dimension`, in the variables from before presolve.
pub(super) fn mapped_back(
    mut factors: Vec<Factor>,
    dimension: usize,
    postsolve: Option<Postsolve>,
) -> Result<Polyhedron> {
    if let Some(only) = factors.pop_if(|last| last.places.len() == dimension && postsolve.is_none())
    {
        return Ok(only.hull);
    }
    let mut generators = product(&factors, dimension + 1)?;
    if let Some(postsolve) = &postsolve {
        run::ensure_fits(
            generators.points.len().saturating_mul(postsolve.dimension() * size_of::<Int>()),
        )?;
        generators = generators.map(postsolve.dimension() + 1, |row| postsolve.generator(row))?;
    }
    let constraints = move || {
        let mut all = Constraints::of_inequalities(Matrix::new(dimension + 1));
        for Factor { hull, places } in &factors {
            let own = hull.constraints()?;
            all.inequalities
                .extend(own.inequalities.rows().map(|row| spread(row, places, dimension + 1)));
            all.equations
                .extend(own.equations.rows().map(|row| spread(row, places, dimension + 1)));
        }
        if let Some(postsolve) = &postsolve {
            let original = |rows: &Matrix| {
                rows.mapped(postsolve.dimension() + 1, |row| postsolve.original_form(row))
            };
            all = Constraints {
                inequalities: original(&all.inequalities)?,
                equations: original(&all.equations)?,
            };
            all.equations.extend(postsolve.equations().rows());
        }
        all.canonical()
    };
    Ok(Polyhedron::with_deferred_constraints(generators.canonical()?, Box::new(constraints)))
}

fn product(factors: &[Factor], width: usize) -> Result<Generators> {
    let last = width - 1;
    let mut whole = Generators::of_points(Matrix::from_entries(width, vector::unit(width, last)));
    for Factor { hull, places } in factors {
        let own = hull.generators()?;
        whole.rays.extend(own.rays.rows().map(|row| spread(row, places, width)));
        whole.lines.extend(own.lines.rows().map(|row| spread(row, places, width)));
        let count = whole.points.len().saturating_mul(own.points.len());
        run::ensure_fits(count.saturating_mul(width * size_of::<Int>()))?;
        let mut points = Matrix::with_capacity(width, count);
        for earlier in whole.points.rows() {
            for point in own.points.rows() {
                run::spend(cost::row(2 * width))?;
                let row = points.push_zeros();
                vector::add_multiple(row, &point[places.len()], earlier);
                places.iter().zip(point).for_each(|(&place, x)| row[place] = x * &earlier[last]);
            }
        }
        whole.points = points;
    }
    Ok(whole)
}
