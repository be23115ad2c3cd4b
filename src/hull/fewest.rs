//! The fewest facets of a hull that exclude the other integer points of its bounding box (Sasaki
//! and Todo 2017).
//!
//! This is a set cover, in which each point outside the hull needs one of the facets that it
//! violates. The crate's own optimiser solves it. If the box has few points, the cover has a row
//! for each. Otherwise rows are generated: each point that a cover lets through gives one more. So
//! the work does not follow the volume of the box. The problem is NP-hard.

use std::collections::BTreeSet;

use crate::count;
use crate::enumerate::Lister;
use crate::error::{Error, ErrorKind, OrInternal, Result};
use crate::linalg::{Matrix, Rows32, SparseRow};
use crate::number::{Int, bits, vector};
use crate::optimise::PresolvedOptimiser;
use crate::polyhedron::{Constraints, Polyhedron, SparseConstraints};
use crate::problem::Problem;
use crate::run::{self, cost};

/// A box with at most this many points is listed. That takes less time than a few dozen searches.
const MAX_LISTED: i64 = 1 << 16;

struct Cover<'a> {
    facets: &'a Matrix,
    facets32: Rows32,
    /// The bounding box, and the hull's equations.
    enclosure: Constraints,
    /// For each known point outside the hull, the set of facets that it violates.
    rows: BTreeSet<Vec<u64>>,
}

/// The indices of the facets, among the canonical ones of an integer `hull`.
pub(crate) fn fewest_inequalities(hull: &Polyhedron) -> Result<Vec<usize>> {
    fewest_listing_up_to(hull, MAX_LISTED)
}

fn fewest_listing_up_to(hull: &Polyhedron, max_listed: i64) -> Result<Vec<usize>> {
    let generators = hull.generators()?;
    if generators.points.is_empty() {
        // The empty set has one inequality, which no point satisfies.
        return Ok(vec![0]);
    }
    if !generators.is_bounded() {
        let message = "the hull is unbounded, so it has no bounding box; bound each variable";
        return Err(Error::new(ErrorKind::Unbounded, message));
    }
    let Constraints { inequalities: facets, equations } = hull.constraints()?;
    let enclosure = Constraints {
        inequalities: bounding_box(&generators.points),
        equations: equations.clone(),
    };
    let all = Problem::of(enclosure.clone());
    let mut cover =
        Cover { facets, facets32: Rows32::of(facets), enclosure, rows: BTreeSet::new() };
    if count::count(&all)? <= max_listed.into() {
        for mut point in Lister::of(&all)?.drain()? {
            point.push(Int::ONE);
            cover.add_row(cover.violated_by(&point))?;
        }
        return cover.smallest();
    }
    let mut chosen = Vec::new();
    while cover.add_points_admitted_by(&chosen)? {
        chosen = cover.smallest()?;
    }
    Ok(chosen)
}

/// The inequalities of the smallest box around some integer points.
fn bounding_box(points: &Matrix) -> Matrix {
    let last = points.width() - 1;
    let mut sides = Matrix::new(last + 1);
    for (column, sign) in (0..last).flat_map(|column| [(column, Int::ONE), (column, -Int::ONE)]) {
        let side = sides.push_zeros();
        side[last] = points.rows().map(|point| -(&point[column] * &sign)).max().unwrap_or_default();
        side[column] = sign;
    }
    sides
}

/// The rows that contain no other. A cover of those covers all.
fn minimal_sets(mut sets: Vec<&[u64]>) -> Result<Vec<&[u64]>> {
    sets.sort_by_cached_key(|set| bits::count(set));
    let mut minimal: Vec<&[u64]> = Vec::new();
    for set in sets {
        run::spend(cost::scan(minimal.len()))?;
        if !minimal.iter().any(|other| bits::is_subset(other, set)) {
            minimal.push(set);
        }
    }
    Ok(minimal)
}

impl Cover<'_> {
    fn violated_by(&self, point: &[Int]) -> Vec<u64> {
        let [violated, _] = self.facets32.signs(point, bits::words(self.facets.len()));
        violated
    }

    fn add_row(&mut self, violated: Vec<u64>) -> Result<()> {
        run::ensure_fits(self.rows.len().saturating_mul(size_of_val(&violated[..])))?;
        self.rows.extend((bits::count(&violated) > 0).then_some(violated));
        Ok(())
    }

    /// The facets that a point of the enclosure violates, if one violates the facet `broken` and
    /// satisfies the facets `kept`.
    fn search(&self, broken: usize, kept: impl Iterator<Item = usize>) -> Result<Option<Vec<u64>>> {
        let mut rows = SparseConstraints::of(&self.enclosure);
        rows.inequalities.extend(kept.map(|facet| SparseRow::of(&self.facets[facet])));
        rows.inequalities.push(SparseRow::of(&self.facets[broken]).complement());
        let point = PresolvedOptimiser::new(&Problem::of(rows))?.some_point()?;
        Ok(point.map(|point| self.violated_by(&point)))
    }

    /// Adds rows for some points outside the hull that satisfy the `chosen` facets, and says
    /// whether there were any. Each point is made to violate as few facets as possible, which makes
    /// its row strong.
    fn add_points_admitted_by(&mut self, chosen: &[usize]) -> Result<bool> {
        let all = 0..self.facets.len();
        let mut is_met = vec![false; all.len()];
        for facet in all.clone().filter(|facet| !chosen.contains(facet)) {
            let found =
                if is_met[facet] { None } else { self.search(facet, chosen.iter().copied())? };
            let Some(mut violated) = found else { continue };
            for other in all.clone().filter(|&other| other != facet) {
                if bits::has(&violated, other) {
                    let kept = all.clone().filter(|&x| x == other || !bits::has(&violated, x));
                    violated = self.search(facet, kept)?.unwrap_or(violated);
                }
            }
            bits::members(&violated).for_each(|facet| is_met[facet] = true);
            self.add_row(violated)?;
        }
        Ok(is_met.contains(&true))
    }

    /// The facets that are worth choosing for some `rows`: those whose rows no other facet has too.
    fn undominated(&self, rows: &[&[u64]]) -> Result<Vec<usize>> {
        // The sets of rows that the facets miss are then minimal.
        let mut missed = vec![vec![0; bits::words(rows.len())]; self.facets.len()];
        for (facet, set) in missed.iter_mut().enumerate() {
            run::spend(cost::scan(rows.len()))?;
            let others = (0..rows.len()).filter(|&row| !bits::has(rows[row], facet));
            others.for_each(|row| bits::insert(set, row));
        }
        let mut minimal =
            BTreeSet::from_iter(minimal_sets(missed.iter().map(Vec::as_slice).collect())?);
        Ok((0..missed.len()).filter(|&facet| minimal.remove(&missed[facet][..])).collect())
    }

    /// A smallest set of facets that meets each row.
    fn smallest(&self) -> Result<Vec<usize>> {
        let rows = minimal_sets(self.rows.iter().map(Vec::as_slice).collect())?;
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        let facets = self.undominated(&rows)?;
        let count = facets.len();
        let mut program = SparseConstraints::new(count);
        for column in 0..count {
            let at_most_one = SparseRow { constant: Int::ONE, ..SparseRow::unit(column).negated() };
            program.inequalities.extend([SparseRow::unit(column), at_most_one]);
        }
        for row in rows {
            run::spend(cost::scan(count))?;
            let columns = (0..count).filter(|&column| bits::has(row, facets[column]));
            let terms = columns.map(|column| (column, Int::ONE)).collect();
            program.inequalities.push(SparseRow { terms, constant: -Int::ONE });
        }
        let objective = vector::negated(&vec![Int::ONE; count + 1]);
        let best = PresolvedOptimiser::new(&Problem::of(program))?.maximise(&objective, None)?;
        let point = best.into_point().or_internal("the facets do not exclude a point")?;
        Ok(facets
            .into_iter()
            .zip(point)
            .filter(|(_, x)| !x.is_zero())
            .map(|(facet, _)| facet)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;
    use crate::polyhedron::Generators;

    #[test]
    fn generating_rows_needs_as_many_facets_as_listing_them() -> Result<()> {
        let mut random = Random::default();
        let mut spared = 0;
        for round in 0..24 {
            let width = 3 + round % 3;
            let mut point = |_| -> Vec<_> {
                (1..width)
                    .map(|_| random.index([7, 4, 2][round % 3]).into())
                    .chain([Int::ONE])
                    .collect()
            };
            let hull = Polyhedron::from(Generators::of_points(Matrix::from_rows(
                width,
                (0..8).map(&mut point),
            )));
            let listed = fewest_listing_up_to(&hull, MAX_LISTED)?;
            assert_eq!(fewest_listing_up_to(&hull, 0)?.len(), listed.len(), "round {round}");
            spared += hull.constraints()?.inequalities.len() - listed.len();
        }
        assert!(spared > 50);
        Ok(())
    }
}
