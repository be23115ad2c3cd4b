//! Integer optimisation over one system, for any number of objectives.
//!
//! It prepares a bounded region for [`lenstra`]. An unbounded system is capped beyond the distance
//! within which an optimum must lie (Cook, Gerards, Schrijver and Tardos 1986): the search pays for
//! the cap's digits, not its length. A system with many rows starts from a few, and takes in the
//! others only when a solution breaks them, so that a query works on the rows near its region.

use super::lenstra::{self, Found};
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::lp::{LazyRows, Maximum, Tableau};
use crate::number::{Int, vector};
use crate::run;

/// Rows for each dimension from which they are taken in on demand. Each search starts with up to
/// three for each dimension, so with fewer than twice that it would gain little.
const MANY_ROWS: usize = 6;

pub(crate) struct Solver {
    root: Tableau,
    /// The label of the artificial constraint that bounds the root.
    cap: Option<u32>,
    lazy: Option<LazyRows>,
    /// The coordinates that must be whole, in rising order, unless all must.
    integers: Option<Vec<usize>>,
}

/// A bound on the sum of `d` slacks, at every vertex and at some integer optimum next to it.
/// Hadamard's inequality bounds each minor by the product of the largest rows' norms.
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
        let mut cap = None;
        let mut lazy = None;
        if rows.len() > MANY_ROWS * rows.width() {
            root.forget_constraints_from(0);
            lazy = Some(LazyRows::new(rows));
        }
        if lazy.is_some() || !is_bounded {
            let mut row = vec![-root.scale(); root.columns()];
            row.push(proximity_bound(rows) * root.scale());
            cap = Some(root.add_constraint(row));
        }
        run::ensure_fits(root.bytes())?;
        Ok(Some(Self { root, cap, lazy, integers: None }))
    }

    /// Lets all coordinates but these be continuous. A point's value is then rounded down.
    pub(super) fn whole_in(self, integers: impl Iterator<Item = usize>) -> Self {
        Self { integers: Some(integers.collect()), ..self }
    }

    /// The tableau of the rational optimum of an affine `objective`, if that reaches `floor`.
    pub(crate) fn relaxation(
        &self,
        objective: &[Int],
        floor: Option<&Int>,
    ) -> Result<Option<Tableau>> {
        run::spend(run::cost::region(self.root.bytes()))?;
        let mut region = self.root.clone();
        region.set_objective(region.express(objective));
        region.primal_simplex_bounded()?;
        let is_high = floor.is_none_or(|floor| region.value() >= *floor);
        Ok((is_high && self.take_in_rows(&mut region, floor)?).then_some(region))
    }

    /// The best integer point for an affine `objective`, among those where it reaches `floor`. With a
    /// floor, the objective must have a bound.
    pub(crate) fn maximise(&self, objective: &[Int], floor: Option<&Int>) -> Result<Maximum> {
        let Some(mut region) = self.relaxation(objective, floor)? else {
            return Ok(Maximum::Infeasible);
        };
        if self.cap.is_some_and(|cap| region.is_binding(cap)) {
            return Ok(Maximum::Unbounded);
        }
        let floor = floor.map_or_else(|| least_value(&region), |floor| Ok(floor.clone()))?;
        while let Some(point) = self.search(&region, &floor)? {
            let broken = self.lazy.as_ref().map(|rows| rows.most_broken(&point)).transpose()?;
            let Some(row) = broken.flatten() else {
                return Ok(Maximum::At(point));
            };
            region.add_inequality(row);
        }
        Ok(Maximum::Infeasible)
    }

    /// As [`Self::maximise`], for an objective that may have no bound. The cap can hold that under any
    /// floor, so finding nothing is not yet the answer.
    pub(super) fn maximise_any(&self, objective: &[Int], floor: Option<&Int>) -> Result<Maximum> {
        let maximum = self.maximise(objective, floor)?;
        if let (Maximum::Infeasible, Some(cap), Some(_)) = (&maximum, self.cap, floor)
            && self.relaxation(objective, None)?.is_some_and(|region| region.is_binding(cap))
        {
            return Ok(Maximum::Unbounded);
        }
        Ok(maximum)
    }

    /// The best homogeneous point of an optimal tableau.
    fn search(&self, region: &Tableau, floor: &Int) -> Result<Option<Vec<Int>>> {
        let Some(integers) = &self.integers else {
            let found = lenstra::best(region, floor, 0)?;
            return Ok(found.map(|found| found.point.into_iter().chain([Int::ONE]).collect()));
        };
        let mut shadow = region.clone();
        let mut fibre = region.clone();
        let whole = integers.iter().map(|&column| region.coordinate(column));
        shadow.set_coordinates(&Matrix::from_rows(region.columns() + 1, whole));
        let Some(Found { value, point: levels }) = lenstra::best(&shadow, floor, 0)? else {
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

    /// Moves an optimal vertex until it satisfies all the lazy rows, and adds those near it.
    /// False if the objective falls under `floor` on the way.
    fn take_in_rows(&self, region: &mut Tableau, floor: Option<&Int>) -> Result<bool> {
        let Some(lazy) = &self.lazy else {
            return Ok(true);
        };
        // The root's own rows stay, as they bound the region.
        let forgettable = self.cap.map(|cap| cap + 1);
        let most_broken = |vertex: &[Int]| Ok(Vec::from_iter(lazy.most_broken(vertex)?));
        if !region.take_in_rows(floor, forgettable, most_broken)? {
            return Ok(false);
        }
        for row in lazy.nearest(&region.vertex(), 2 * region.columns()) {
            region.add_inequality(row);
        }
        Ok(true)
    }
}

/// An integer that the objective reaches everywhere on a bounded region. It is rounded down, as the
/// value of a point with continuous coordinates is.
fn least_value(region: &Tableau) -> Result<Int> {
    let mut reversed = region.clone();
    reversed.set_objective(vector::negated(region.objective()));
    reversed.primal_simplex_bounded()?;
    Ok((-&reversed.objective()[reversed.columns()]).div_floor(reversed.scale()))
}
