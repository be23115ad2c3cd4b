//! Points that generate the integer points of a simplicial cone.
//!
//! The cone's generators and the points of their fundamental parallelepiped do that, and the number
//! of those is the determinant. So a cone with a large determinant is first subdivided at the point
//! whose weights on the generators have the least sum (Bruns, Sieg and Söger 2017). That multiplies
//! the total of the determinants by that sum, and ends when the cones lie on the boundary of the
//! integer hull.

use super::reducers::Reducers;
use crate::error::{Error, Result};
use crate::linalg::{Matrix, QuotientGroup, inverse};
use crate::number::{Int, vector};
use crate::optimise::Optimiser;
use crate::polyhedron::Constraints;
use crate::problem::Problem;
use crate::run::{self, cost};

/// A cone of rank `r` is subdivided if its determinant is above this times `r^2`. Listing and
/// reducing that many points costs about as much as the search for the subdividing point.
const POINTS_PER_SEARCH: usize = 100;
/// The work of listing one point of a parallelepiped and reducing it.
const WORK_PER_POINT: f64 = 100.0;

/// The weights of a nonzero integer point of a cone, with the least sum. `lattice` has the weights
/// of the unit vectors, and all weights are multiplied by the `index`, which is above 1.
fn lowest_point(lattice: &Matrix, index: &Int) -> Result<Option<Vec<Int>>> {
    let rank = lattice.width();
    let sum = lattice.apply(&vec![Int::ONE; rank]);
    let mut rows = Matrix::new(rank + 1);
    for weight in lattice.transposed().rows() {
        rows.push(weight.iter().cloned().chain([Int::ZERO]));
        rows.push(vector::negated(weight).into_iter().chain([index - Int::ONE]));
    }
    rows.push(sum.iter().cloned().chain([-Int::ONE]));
    let objective = [vector::negated(&sum), vec![Int::ZERO]].concat();
    let search = Optimiser::new(&Problem::of(Constraints::of_inequalities(rows)))?;
    let point = search.maximise(&objective, None)?.into_point();
    Ok(point.map(|point| lattice.combination(&point[..rank])))
}

/// The weights of the nonzero points of the parallelepiped that no other of them reduces, end to
/// end.
fn irreducible_weights(lattice: &Matrix, index: &Int) -> Result<Vec<i32>> {
    let rank = lattice.width();
    let too_many = || Error::limit("a simplicial cone has too many points to list them");
    let group = QuotientGroup::new(lattice, index).ok_or_else(too_many)?;
    let count = index.small().ok_or_else(too_many)? as usize;
    run::ensure_fits(count.saturating_mul(size_of::<(u64, u32)>() + rank * size_of::<i32>()))?;
    run::ensure_budget_for(count * WORK_PER_POINT as usize)?;

    // A point's degree is the sum of its weights. A reducible point has a reducer of at most half
    // its degree.
    let mut weights = Vec::with_capacity(count * rank);
    let mut by_degree = Vec::with_capacity(count);
    group.for_each(&vec![Int::ZERO; rank], |own| {
        by_degree.push((own.iter().map(|&x| x as u64).sum::<u64>(), by_degree.len() as u32));
        weights.extend_from_slice(own);
        Ok(())
    })?;
    run::sort_by(&mut by_degree, &|a, b| a.0.cmp(&b.0))?;
    let highest = by_degree[count - 1].0;
    let mut found = Vec::new();
    let mut reducers = Reducers::new(rank, count as i32);
    let (mut doubled_degrees, mut low) = (Vec::new(), 0);
    run::vectorised(
        #[inline(always)]
        || {
            for &(degree, place) in &by_degree[1..] {
                run::spend(WORK_PER_POINT as usize / 2 + reducers.query_work(low))?;
                low += doubled_degrees[low..].iter().take_while(|&&other| other <= degree).count();
                let own = &weights[place as usize * rank..][..rank];
                if low > 0 && reducers.find(own, low, |_| true).is_some() {
                    continue;
                }
                found.extend_from_slice(own);
                if 2 * degree <= highest {
                    reducers.push(own)?;
                    doubled_degrees.push(2 * degree);
                }
            }
            Ok::<_, Error>(())
        },
    )?;
    Ok(found)
}

/// Visits integer points that, with the `generators`, generate all the integer points of their
/// cone. The given `columns` are lattice coordinates of the cone's span.
///
/// A point whose weights add up to just 1 does not lower the total of the determinants. A caller
/// that may stop early still gains from splitting there, as the small parts then come first. It
/// sets `splits_at_sum_one`.
pub(super) fn visit_generating_points<E: From<Error>>(
    generators: Matrix,
    columns: &[usize],
    splits_at_sum_one: bool,
    mut visit: impl FnMut(Vec<Int>) -> Result<(), E>,
) -> Result<(), E> {
    let rank = columns.len();
    let mut open = vec![generators];
    while let Some(generators) = open.pop() {
        run::spend(cost::simplex(rank) as usize)?;
        let (lattice, index) = inverse(&generators.columns(columns))?;
        let point_at = |weights: &[Int]| {
            let mut point = generators.combination(weights);
            vector::divide_exactly(&mut point, &index);
            point
        };
        if index > (POINTS_PER_SEARCH * rank * rank).into() {
            let listing = index.approximate(0) * WORK_PER_POINT;
            if let Some(weights) =
                run::within(listing, || lowest_point(&lattice, &index))?.flatten()
            {
                let point = point_at(&weights);
                visit(point.clone())?;
                let sum: Int = weights.iter().sum();
                if sum < index || sum == index && splits_at_sum_one {
                    // A part's determinant is the weight of the generator that the point replaces.
                    let mut parts = Vec::from_iter((0..rank).filter(|&j| !weights[j].is_zero()));
                    parts.sort_by_key(|&j| std::cmp::Reverse(&weights[j]));
                    for replaced in parts {
                        let mut part = generators.clone();
                        part[replaced].clone_from_slice(&point);
                        open.push(part);
                    }
                    continue;
                }
            }
        }
        if !index.is_one() {
            for weights in irreducible_weights(&lattice, &index)?.chunks_exact(rank) {
                visit(point_at(&Vec::from_iter(weights.iter().map(|&x| Int::from(x)))))?;
            }
        }
    }
    Ok(())
}
