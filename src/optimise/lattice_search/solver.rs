//! Integer optimisation over one system, for any number of objectives.
//!
//! It prepares a bounded region for [`lenstra`]. An unbounded system gets an artificial bound,
//! beyond the distance within which an optimum must lie (Cook, Gerards, Schrijver and Tardos 1986).
//! The search pays for the digits of that distance, and not for its size. A system with many rows
//! starts from a few, and adds the others only when a solution violates them, so that a query works
//! on the rows near its region.

use super::lenstra::{self, Found};
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::lp::{LazyRows, Maximum, Tableau};
use crate::number::{Int, vector};
use crate::run;

/// With more than this many rows for each dimension, the rows are added lazily. Each search starts
/// with up to three for each dimension, so with fewer than twice that it would gain little.
const MIN_LAZY_ROWS_PER_DIMENSION: usize = 6;

pub(crate) struct Solver {
    root: Tableau,
    /// The label of the artificial constraint that bounds the root.
    artificial_bound: Option<u32>,
    lazy: Option<LazyRows>,
    /// The coordinates that must be integer, in rising order. It is `None` if all must be.
    integers: Option<Vec<usize>>,
}

/// A bound on the sum of `d` slacks, at every vertex and at some integer optimum near it.
/// Hadamard's inequality bounds each minor by the product of the norms of the largest rows.
fn proximity_bound(rows: &Matrix) -> Int {
    let mut sizes: Vec<_> =
        rows.rows().map(|row| row.iter().map(Int::bits).max().unwrap_or(0)).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let width = rows.width();
    let bits = sizes.iter().take(width - 1).chain(sizes.first()).sum();
    Int::from(width).pow(width + 2).shifted(bits)
}

impl Solver {
    /// A solver for inequalities with no lines, or `None` if even the rational set is empty.
    pub(crate) fn new(rows: &Matrix, is_bounded: bool) -> Result<Option<Self>> {
        let Some(mut root) = Tableau::new(rows)? else {
            return Ok(None);
        };
        let mut artificial_bound = None;
        let mut lazy = None;
        if rows.len() > MIN_LAZY_ROWS_PER_DIMENSION * rows.width() {
            root.forget_constraints_from(0);
            lazy = Some(LazyRows::new(rows));
        }
        if lazy.is_some() || !is_bounded {
            let mut row = vec![-root.scale(); root.columns()];
            row.push(proximity_bound(rows) * root.scale());
            artificial_bound = Some(root.add_constraint(row));
        }
        run::ensure_fits(root.bytes())?;
        Ok(Some(Self { root, artificial_bound, lazy, integers: None }))
    }

    /// Makes all the coordinates but these continuous. A point's value is then rounded down.
    pub(super) fn integer_in(self, integers: impl Iterator<Item = usize>) -> Self {
        Self { integers: Some(integers.collect()), ..self }
    }

    /// The tableau of the rational optimum of an affine `objective`, if that reaches `cutoff`.
    pub(crate) fn relaxation(
        &self,
        objective: &[Int],
        cutoff: Option<&Int>,
    ) -> Result<Option<Tableau>> {
        run::spend(run::cost::region(self.root.bytes()))?;
        let mut region = self.root.clone();
        region.set_objective(region.express(objective));
        region.primal_simplex_bounded()?;
        let is_high = cutoff.is_none_or(|cutoff| region.value() >= *cutoff);
        Ok((is_high && self.take_in_rows(&mut region, cutoff)?).then_some(region))
    }

    /// The best integer point for an affine `objective`, among those where it reaches `cutoff`. If
    /// there is a cutoff, the objective must be bounded.
    pub(crate) fn maximise(&self, objective: &[Int], cutoff: Option<&Int>) -> Result<Maximum> {
        let Some(mut region) = self.relaxation(objective, cutoff)? else {
            return Ok(Maximum::Infeasible);
        };
        if self.artificial_bound.is_some_and(|artificial_bound| region.is_binding(artificial_bound))
        {
            return Ok(Maximum::Unbounded);
        }
        let cutoff = cutoff.map_or_else(|| least_value(&region), |cutoff| Ok(cutoff.clone()))?;
        while let Some(point) = self.search(&region, &cutoff)? {
            let broken = self.lazy.as_ref().map(|rows| rows.most_broken(&point)).transpose()?;
            let Some(row) = broken.flatten() else {
                return Ok(Maximum::At(point));
            };
            region.add_inequality(row);
        }
        Ok(Maximum::Infeasible)
    }

    /// As [`Self::maximise`], for an objective that may be unbounded. The artificial bound can keep
    /// such an objective under any cutoff, so finding no point is not yet the answer.
    pub(super) fn maximise_any(&self, objective: &[Int], cutoff: Option<&Int>) -> Result<Maximum> {
        let maximum = self.maximise(objective, cutoff)?;
        if let (Maximum::Infeasible, Some(artificial_bound), Some(_)) =
            (&maximum, self.artificial_bound, cutoff)
            && self
                .relaxation(objective, None)?
                .is_some_and(|region| region.is_binding(artificial_bound))
        {
            return Ok(Maximum::Unbounded);
        }
        Ok(maximum)
    }

    /// The best homogeneous point of an optimal tableau.
    fn search(&self, region: &Tableau, cutoff: &Int) -> Result<Option<Vec<Int>>> {
        let Some(integers) = &self.integers else {
            let found = lenstra::best(region, cutoff, 0)?;
            return Ok(found.map(|found| found.point.into_iter().chain([Int::ONE]).collect()));
        };

        // Search the projection onto the integer coordinates, and then take the best point of the
        // fibre.
        let mut shadow = region.clone();
        let mut fibre = region.clone();
        let integer_forms = integers.iter().map(|&column| region.coordinate(column));
        shadow.set_coordinates(&Matrix::from_rows(region.columns() + 1, integer_forms));
        let Some(Found { value, point: levels }) = lenstra::best(&shadow, cutoff, 0)? else {
            return Ok(None);
        };
        for (&column, level) in integers.iter().zip(&levels).rev() {
            fibre =
                fibre.slice(column, level, &value)?.or_internal("a point has an empty fibre")?;
        }
        let mut point = fibre.vertex();
        for (&column, level) in integers.iter().zip(&levels) {
            point.insert(column, level * fibre.scale());
        }
        vector::make_primitive(&mut point);
        Ok(Some(point))
    }

    /// Adds lazy rows until the optimal vertex satisfies them all, and then adds those near it. It
    /// returns false if the objective falls under `cutoff` on the way.
    fn take_in_rows(&self, region: &mut Tableau, cutoff: Option<&Int>) -> Result<bool> {
        let Some(lazy) = &self.lazy else {
            return Ok(true);
        };
        // The root's own rows stay, as they bound the region.
        let forgettable = self.artificial_bound.map(|artificial_bound| artificial_bound + 1);
        let most_broken = |vertex: &[Int]| Ok(Vec::from_iter(lazy.most_broken(vertex)?));
        if !region.take_in_rows(cutoff, forgettable, most_broken)? {
            return Ok(false);
        }
        for row in lazy.nearest(&region.vertex(), 2 * region.columns()) {
            region.add_inequality(row);
        }
        Ok(true)
    }
}

/// An integer that the objective reaches everywhere in a bounded region. It is rounded down, as the
/// value of a point with continuous coordinates is.
fn least_value(region: &Tableau) -> Result<Int> {
    let mut reversed = region.clone();
    reversed.set_objective(vector::negated(region.objective()));
    reversed.primal_simplex_bounded()?;
    Ok((-&reversed.objective()[reversed.columns()]).div_floor(reversed.scale()))
}
