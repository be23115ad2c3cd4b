//! A problem's hull, from the hulls of its presolved blocks.
//!
//! The vertices of a product are all the choices of one vertex from each factor, and its facets are
//! the factors' facets. The facets may be costly to find, and the vertices too many to store, so
//! each is computed only when it is asked for.

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, spread, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron, Product};
use crate::presolve::Postsolve;
use crate::run::{self, cost};

/// A nonempty hull, and the indices of its coordinates in the product.
pub(super) struct Factor {
    pub(super) hull: Polyhedron,
    pub(super) places: Vec<usize>,
}

/// A product of at most this many vertices is listed at once. That takes about a millisecond.
const FEW_VERTICES: usize = 4096;
/// A product with at most this many times as many vertices as its factors is listed at once too.
/// Finding those took longer than listing it does.
const MAX_GROWTH: usize = 16;

struct Factors {
    factors: Vec<Factor>,
    /// The number of the factors' coordinates, plus one.
    width: usize,
    postsolve: Option<Postsolve>,
    counts: [Int; 3],
}

/// The product of the factors, in the variables from before presolve.
pub(super) fn mapped_back(
    mut factors: Vec<Factor>,
    postsolve: Option<Postsolve>,
) -> Result<Polyhedron> {
    let dimension = factors.iter().map(|factor| factor.places.len()).sum();
    if let Some(only) = factors.pop_if(|last| last.places.len() == dimension && postsolve.is_none())
    {
        return Ok(only.hull);
    }
    let mut counts = [Int::ONE, Int::ZERO, Int::ZERO];
    let mut own_vertices = 0;
    for factor in &factors {
        let Generators { points, rays, lines } = factor.hull.generators()?;
        counts[0] *= &Int::from(points.len());
        counts[1] += &Int::from(rays.len());
        counts[2] += &Int::from(lines.len());
        own_vertices += points.len();
    }
    let is_small = counts[0] <= Int::from(FEW_VERTICES.max(MAX_GROWTH * own_vertices));
    let original = postsolve.as_ref().map_or(dimension, Postsolve::dimension);
    let product = Box::new(Factors { factors, width: dimension + 1, postsolve, counts });
    match is_small {
        true => Polyhedron::listed_product(product),
        false => Ok(Polyhedron::unlisted_product(original, product)),
    }
}

impl Product for Factors {
    fn counts(&self) -> &[Int; 3] {
        &self.counts
    }

    fn generators(&self) -> Result<Generators> {
        let width = self.postsolve.as_ref().map_or(self.width, |x| x.dimension() + 1);
        let count = usize::try_from(self.counts[0].clone()).unwrap_or(usize::MAX);
        run::ensure_fits(count.saturating_mul(width * size_of::<Int>()))?;
        let mut generators = product(&self.factors, self.width)?;
        if let Some(postsolve) = &self.postsolve {
            generators = generators.map(width, |row| postsolve.generator(row))?;
        }
        generators.canonical()
    }

    fn constraints(&self) -> Result<Constraints> {
        let mut all = Constraints::of_inequalities(Matrix::new(self.width));
        for Factor { hull, places } in &self.factors {
            let own = hull.constraints()?;
            let spread_out = |row| spread(row, places, self.width);
            all.inequalities.extend(own.inequalities.rows().map(spread_out));
            all.equations.extend(own.equations.rows().map(spread_out));
        }
        if let Some(postsolve) = &self.postsolve {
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
    }
}

fn product(factors: &[Factor], width: usize) -> Result<Generators> {
    let last = width - 1;
    let mut all = Generators::of_points(Matrix::from_entries(width, vector::unit(width, last)));
    for Factor { hull, places } in factors {
        let own = hull.generators()?;
        all.rays.extend(own.rays.rows().map(|row| spread(row, places, width)));
        all.lines.extend(own.lines.rows().map(|row| spread(row, places, width)));
        let mut points = Matrix::with_capacity(width, all.points.len() * own.points.len());
        for earlier in all.points.rows() {
            for point in own.points.rows() {
                run::spend(cost::row(2 * width))?;
                let row = points.push_zeros();
                vector::add_multiple(row, &point[places.len()], earlier);
                places.iter().zip(point).for_each(|(&place, x)| row[place] = x * &earlier[last]);
            }
        }
        all.points = points;
    }
    Ok(all)
}
