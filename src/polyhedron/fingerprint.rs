//! A hash that equal polyhedra share, whatever their description and the order of their
//! coordinates.
//!
//! A polyhedron is its lineality space plus its section orthogonal to that space, and neither
//! depends on a choice of basis. A section of low dimension is hashed by its generators. One of
//! higher dimension may have too many, so it is hashed by its extents in a set of directions that
//! is invariant under permutations of the coordinates. That takes six linear programs for each
//! coordinate.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use super::images::projection_along;
use super::{Constraints, Description, Generators, Polyhedron};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix};
use crate::lp::Tableau;
use crate::number::{Int, Rational, scramble, vector};
use crate::run;

/// Up to this dimension, the number of generators is at most quadratic in the number of
/// constraints.
const LOW_DIMENSION: usize = 5;
/// Each `[a, b]` stands for the forms `a * sum(x) + b * x[i]`. The first two give the bounding box,
/// which alone would be the same for most 0/1 polytopes.
const DIRECTIONS: [[i64; 2]; 6] = [[0, 1], [0, -1], [1, 1], [-1, -1], [1, -2], [-1, 2]];

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// A hash of some items that does not depend on their order.
fn unordered<T: Hash>(items: impl IntoIterator<Item = T>) -> u64 {
    hash(items.into_iter().map(hash).fold(0, u64::wrapping_add))
}

/// A hash of some homogeneous rows that depends neither on their order nor on that of the
/// coordinates.
fn of_rows(rows: &Matrix) -> Result<u64> {
    let of_entry = |x: &Int| x.small().map_or_else(|| hash(x), |x| scramble(x as u64));
    let of_row = |row: &[Int]| {
        let sum = row.iter().map(of_entry).fold(0, u64::wrapping_add);
        scramble(sum ^ of_entry(&row[row.len() - 1]).rotate_left(1))
    };
    Ok(rows.map_rows(of_row)?.into_iter().fold(0, u64::wrapping_add))
}

impl Polyhedron {
    pub(crate) fn fingerprint(&self) -> Result<u64> {
        // With this many coordinates, the linear programs would take far longer than a comparison.
        if self.ambient() > crate::limits::CONVERSION_DIMENSION {
            return Ok(hash(self.ambient()));
        }
        let Some(dimension) = self.dimension()? else {
            return Ok(hash(self.ambient()));
        };

        // Split off the lines.
        let lines = self.lineality()?;
        let (projection, section);
        let mut across = 0;
        let mut pointed = self;
        if !lines.is_empty() {
            projection = projection_along(&lines)?;
            across = unordered(projection.map_rows(|row| unordered(row))?);
            section = match self.given()? {
                Description::Generators(_) => self.transform(&projection)?,
                Description::Constraints(_) => {
                    let inequalities = Matrix::new(lines.width());
                    self.intersection(
                        &Constraints { inequalities, equations: lines.clone() }.into(),
                    )?
                }
            };
            pointed = &section;
        }

        // Hash the section.
        let outline = match dimension - lines.len() {
            ..=LOW_DIMENSION => {
                let Generators { points, rays, .. } = pointed.generators()?;
                hash([of_rows(points)?, of_rows(rays)?])
            }
            _ => pointed.extents()?,
        };
        Ok(hash((self.ambient(), dimension, across, outline)))
    }

    /// A basis of the lines of a nonempty polyhedron, as homogeneous directions.
    fn lineality(&self) -> Result<Matrix> {
        let width = self.ambient() + 1;
        match self.given()? {
            _ if self.implicit_equations()?.is_none_or(|implicit| !implicit.has_lines) => {
                Ok(Matrix::new(width))
            }
            Description::Generators(given) if given.rays.is_empty() => {
                Echelon::of(width, given.lines.rows())?.basis()
            }
            Description::Generators(_) => Ok(self.generators()?.lines.clone()),
            Description::Constraints(given) => given.lines(),
        }
    }

    /// A hash of the largest values of [`DIRECTIONS`], on a polyhedron with a vertex.
    fn extents(&self) -> Result<u64> {
        let last = self.ambient();
        let mut tableau = match self.given()? {
            Description::Constraints(given) => Tableau::new(&given.one_sided())?,
            Description::Generators(_) => None,
        };
        let mut extents = vec![Vec::new(); last];
        for [a, b] in DIRECTIONS {
            for (axis, found) in extents.iter_mut().enumerate() {
                let mut form = vec![Int::from(a); last + 1];
                (form[axis], form[last]) = ((a + b).into(), Int::ZERO);
                found.push(match &mut tableau {
                    Some(tableau) => tableau.maximum(&form)?,
                    None => maximum(self.any_generators()?, &form)?,
                });
            }
        }
        Ok(unordered(extents))
    }
}

/// The largest value of a linear form on points and rays, if it has one.
fn maximum(Generators { points, rays, .. }: &Generators, form: &[Int]) -> Result<Option<Rational>> {
    run::spend(run::cost::scan(rays.len()))?;
    if rays.apply(form).iter().any(Int::is_positive) {
        return Ok(None);
    }
    let value = |point: &[Int]| Rational::ratio(&vector::dot(form, point), &point[form.len() - 1]);
    Ok(points.map_rows(value)?.into_iter().max())
}
