//! The Hilbert basis of a pointed cone, and the integer decomposition property of a lattice
//! polytope. This file chooses the method. Each module uses only those listed before it.
//!
//! - `reducers`: finding a point that can be subtracted from another within the cone
//! - `simplex`, `primal`: the basis from a triangulation, whose cost follows the digits of the rays
//! - `completion`: the basis from the inequalities, which suits a few equations in many variables
//!
//! Completion leads if the cone is given by few small constraints, and the triangulation otherwise.
//! For the decomposition property the triangulation always leads, because it can stop at the first
//! witness.

mod completion;
mod primal;
mod reducers;
mod simplex;

use crate::ehrhart::FullDimensional;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::portfolio::{Contest, Pause, Schedule};

/// The share of the leader's work that the other method gets.
const SHARE: f64 = 0.25;
/// Completion leads with up to this many inequalities for each dimension, and withdraws with twice
/// as many. Each inequality beyond the dimension makes its intermediate cones larger.
const MAX_INEQUALITIES_PER_DIMENSION: usize = 2;
/// Under this dimension a triangulation is quick whatever the numbers.
const MIN_COMPLETION_DIMENSION: usize = 6;
/// Completion does not lead if a coefficient has more bits than this, as its cost grows with their
/// size.
const MAX_COMPLETION_BITS: usize = 8;

/// The number of coordinates, less the number of equations.
fn dimension_of(constraints: &Constraints) -> usize {
    (constraints.equations.width() - 1).saturating_sub(constraints.equations.len())
}

fn suits_completion(constraints: &Constraints) -> bool {
    let Constraints { inequalities, equations } = constraints;
    let dimension = dimension_of(constraints);
    dimension >= MIN_COMPLETION_DIMENSION
        && inequalities.len() <= MAX_INEQUALITIES_PER_DIMENSION * dimension
        && inequalities.bits().max(equations.bits()) <= MAX_COMPLETION_BITS
}

fn check_few_inequalities(constraints: &Constraints) -> Result<()> {
    let most = 2 * MAX_INEQUALITIES_PER_DIMENSION * (dimension_of(constraints) + 1);
    if constraints.inequalities.len() > most {
        return Err(Error::limit("the cone has too many facets for completion"));
    }
    Ok(())
}

/// Holds the contest between the two methods.
fn compete<T: PartialEq>(
    question: &'static str,
    does_completion_lead: bool,
    mut by_triangulation: impl FnMut(Pause<'_>) -> Result<T>,
    mut by_completion: impl FnMut(Pause<'_>) -> Result<T>,
) -> Result<T> {
    let beside = Schedule::BesideLeader { share: SHARE, head_start: 0.0 };
    let mut contest = Contest::new(question);
    if does_completion_lead {
        contest.lead("completion", &mut by_completion);
        contest.enter("triangulation", beside, || by_triangulation(&mut || Ok(())));
    } else {
        contest.lead("triangulation", &mut by_triangulation);
        contest.enter("completion", beside, || by_completion(&mut || Ok(())));
    }
    contest.hold(|a, b| Ok(a == b))
}

/// The constraints that a polyhedron was given by, if none has a constant. It is then a cone.
pub(crate) fn given_as_cone(polyhedron: &Polyhedron) -> Result<Option<&Constraints>> {
    let given = polyhedron.was_given_by_constraints().then(|| polyhedron.given_constraints());
    Ok(given.transpose()?.filter(|given| {
        given
            .inequalities
            .rows()
            .chain(given.equations.rows())
            .all(|row| row[row.len() - 1].is_zero())
    }))
}

/// The rows without their last entries.
fn linear_parts(rows: &Matrix) -> Matrix {
    rows.columns(&Vec::from_iter(0..rows.width() - 1))
}

fn basis_by_triangulation(cone: &Polyhedron, pause: Pause<'_>) -> Result<Matrix> {
    if cone.generators()?.rays.is_empty() {
        return Ok(Matrix::new(cone.ambient()));
    }
    // The homogeneous cone has one more irreducible point, which is the apex.
    let full = FullDimensional::of(cone)?;
    let mut basis = primal::hilbert_basis(&full, pause)?;
    basis.retain(|point| point[point.len() - 1].is_zero())?;
    if let Some(chart) = &full.chart {
        basis = chart.images(&basis)?;
    }
    linear_parts(&basis).sorted_by(Ord::cmp)
}

fn basis_by_completion(cone: &Polyhedron, pause: Pause<'_>) -> Result<Matrix> {
    let constraints = given_as_cone(cone)?.map_or_else(|| cone.constraints(), Ok)?;
    check_few_inequalities(constraints)?;
    let [inequalities, equations] =
        [&constraints.inequalities, &constraints.equations].map(linear_parts);
    completion::hilbert_basis(&inequalities, &equations, pause)?.sorted_by(Ord::cmp)
}

/// The Hilbert basis of a pointed cone with its apex at the origin, in lexicographic order.
pub(crate) fn hilbert_basis(cone: &Polyhedron) -> Result<Matrix> {
    compete(
        "Hilbert basis",
        given_as_cone(cone)?.is_some_and(suits_completion),
        |pause| basis_by_triangulation(cone, pause),
        |pause| basis_by_completion(cone, pause),
    )
}

fn idp_by_completion(polytope: &Polyhedron, pause: Pause<'_>) -> Result<bool> {
    let constraints @ Constraints { inequalities, equations } = polytope.constraints()?;
    check_few_inequalities(constraints)?;
    let basis = completion::hilbert_basis(inequalities, equations, pause)?;
    Ok(basis.rows().all(|point| point[point.len() - 1].is_one()))
}

/// Whether each integer point of each multiple `k` of a lattice polytope is a sum of `k` of its
/// own.
pub(crate) fn has_idp(polytope: &Polyhedron) -> Result<bool> {
    // A `k`-fold multiple of a lattice polytope has the property if `k` is at least the dimension
    // less 1 (Bruns, Gubeladze and Trung 1997).
    let vertices = &polytope.generators()?.points;
    let differences =
        vertices.rows().flat_map(|vertex| vertex.iter().zip(&vertices[0]).map(|(x, y)| x - y));
    let multiple = vector::content(&Vec::from_iter(differences));
    if multiple + Int::ONE >= polytope.dimension()?.unwrap_or(0).into() {
        return Ok(true);
    }
    compete(
        "integer decomposition",
        false,
        |pause| primal::has_idp(&FullDimensional::of(polytope)?, pause),
        |pause| idp_by_completion(polytope, pause),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::enumerate::Lister;
    use crate::number::Random;
    use crate::polyhedron::Generators;
    use crate::problem::Problem;

    /// A cone in the positive orthant: by rays, by inequalities, or by an equation.
    fn random_cone(random: &mut Random, round: usize) -> Polyhedron {
        let dimension = 2 + round % 3;
        let mut row = |low: i64| {
            let entries = (0..dimension).map(|_| Int::from(low) + random.below(&(4 - low).into()));
            Vec::from_iter(entries.chain([Int::ZERO]))
        };
        let axes = (0..dimension).map(|j| vector::unit(dimension + 1, j));
        let mut orthant = Constraints::of_inequalities(Matrix::from_rows(dimension + 1, axes));
        match round / 3 % 3 {
            0 => orthant.equations.push(row(-3)),
            1 => orthant.inequalities.extend([row(-3), row(-2)]),
            _ => {
                let mut rays = Matrix::from_rows(dimension + 1, (0..1 + round % 5).map(|_| row(0)));
                drop(rays.retain(|ray| !vector::is_zero(ray)));
                let apex =
                    Matrix::from_rows(dimension + 1, [vector::unit(dimension + 1, dimension)]);
                return Generators { rays, ..Generators::of_points(apex) }.into();
            }
        }
        orthant.into()
    }

    /// The irreducible points, among those under the sum of the rays.
    fn by_brute_force(cone: &Polyhedron) -> Result<Vec<Vec<Int>>> {
        let (rays, last) = (&cone.generators()?.rays, cone.ambient());
        let mut rows = cone.constraints()?.clone();
        for (j, most) in rays.combination(&vec![Int::ONE; rays.len()])[..last].iter().enumerate() {
            let side = rows.inequalities.push_zeros();
            (side[j], side[last]) = (-Int::ONE, most.clone());
        }
        let mut basis: Vec<Vec<Int>> = Vec::new();
        // In lexicographic order, a point comes after its parts. The first is the origin.
        for point in Lister::of(&Problem::of(rows.clone()))?.drain()?.iter().skip(1) {
            let rest = |part: &Vec<Int>| {
                Vec::from_iter(point.iter().zip(part).map(|(x, y)| x - y).chain([Int::ONE]))
            };
            if !basis.iter().any(|part| rows.admit(&rest(part)).is_ok_and(|is_inside| is_inside)) {
                basis.push(point[..last].to_vec());
            }
        }
        Ok(basis)
    }

    #[test]
    fn each_method_finds_the_irreducible_points() -> Result<()> {
        let mut random = Random::default();
        for round in 0..45 {
            let cone = random_cone(&mut random, round);
            let expected = by_brute_force(&cone)?;
            for method in [basis_by_triangulation, basis_by_completion] {
                assert_eq!(
                    method(&cone, &mut || Ok(()))?.map_rows(<[Int]>::to_vec)?,
                    expected,
                    "round {round}"
                );
            }
        }
        Ok(())
    }

    #[test]
    fn both_methods_agree_on_the_decomposition_property() -> Result<()> {
        let mut random = Random::default();
        let mut answers = [0; 2];
        for round in 0..60 {
            let dimension = 3 + round % 2;
            let entry = |k: usize| {
                if k % (dimension + 1) == dimension { Int::ONE } else { random.below(&3.into()) }
            };
            let entries = (0..(dimension + 1) * (4 + round % 3)).map(entry).collect();
            let polytope = Polyhedron::from(Generators::of_points(Matrix::from_entries(
                dimension + 1,
                entries,
            )));
            let answer = primal::has_idp(&FullDimensional::of(&polytope)?, &mut || Ok(()))?;
            assert_eq!(answer, idp_by_completion(&polytope, &mut || Ok(()))?, "round {round}");
            answers[usize::from(answer)] += 1;
        }
        assert!(answers.iter().all(|&count| count > 5), "{answers:?}");
        Ok(())
    }
}
