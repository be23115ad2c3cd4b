//! The best integer point of a bounded region, by basis reduction and branching on hyperplanes
//! (Lenstra 1983).
//!
//! The region is an optimal tableau, cut off where the objective falls under a cutoff. It is sliced
//! along a lattice direction in which it is thin, outwards from the rational optimum, and each
//! slice is searched in the same way. Every point that is found raises the cutoff.
//!
//! A region with no integer point is thin in some lattice direction (Khinchine's flatness theorem).
//! A region that is wide in every direction is *fat*, and then a *cap* of it, the part near the
//! optimum, is searched first. Floats choose the direction and the cap. If that takes too many
//! slices, exact reduction and bisection take over, which bound the slices by a function of the
//! dimension. So in a fixed dimension the cost is polynomial in the digits. Every slice is bounded
//! or discarded exactly.
//!
//! A region may have fewer coordinates than columns. The search is then in its projection onto
//! those coordinates, and a point's value is the best value in its fibre, rounded down.

use super::extents::Extents;
use crate::error::Result;
use crate::linalg::{Matrix, inverse, reduce_in_floats};
use crate::lp::Tableau;
use crate::number::{Int, ScaledFloat};
use crate::problem::flatness;
use crate::run;

/// Up to this width, slicing costs less than looking for a thinner direction.
const MAX_NARROW_WIDTH: ScaledFloat = ScaledFloat::new(2.0);
/// Any region gets this many slices, which allows for a basis that floats have reduced only
/// roughly.
const BASE_SLICES: usize = 8;
/// It gets this many more slices for each coordinate, as the width of a region with no integer
/// point is mostly linear in its dimension.
const SLICES_PER_DIMENSION: usize = 4;

pub(super) struct Found {
    pub(super) value: Int,
    pub(super) point: Vec<Int>,
}

/// The best point of `region` where the objective reaches `cutoff`, as it must at the vertex.
/// `held` is the bytes of the regions that this one is a slice of.
pub(super) fn best(region: &Tableau, cutoff: &Int, held: usize) -> Result<Option<Found>> {
    let held = held.saturating_add(region.bytes());
    run::ensure_fits(held)?;
    run::charge(run::cost::region(region.bytes()));

    // If the vertex is an integer point, it is the best.
    let top = region.value();
    let columns = region.columns();
    let as_integer =
        |row: &[Int]| Some(row[columns].div_rem(region.scale())).filter(|x| x.1.is_zero());
    if region.coordinates().all(|row| as_integer(row).is_some()) {
        let point = region.coordinates().filter_map(as_integer).map(|x| x.0).collect();
        return Ok(Some(Found { value: top, point }));
    }

    // A line or a narrow region is sliced at once. Any other is searched cap by cap.
    let mut search = RegionSearch { region, held, top, cutoff: cutoff.clone(), found: None };
    if region.coordinates().count() == 1 {
        search.slice(region, None, 0, cutoff.clone(), usize::MAX)?;
        return Ok(search.found);
    }
    let extents = Extents::new(region);
    let (index, width) = extents.thinnest(region, &extents.reach(&search.depth()));
    if width <= MAX_NARROW_WIDTH
        && search.slice(region, None, index, cutoff.clone(), search.budget())?
    {
        return Ok(search.found);
    }
    search.deepen(extents)?;
    Ok(search.found)
}

struct RegionSearch<'a> {
    region: &'a Tableau,
    /// The bytes of this region and of those that it is a slice of.
    held: usize,
    /// No integer point has a higher value.
    top: Int,
    /// Only points with this value or more are of interest. It is above the value of `found`.
    cutoff: Int,
    found: Option<Found>,
}

impl RegionSearch<'_> {
    /// How far the cutoff is under the top. It is negative when no better point can be found.
    fn depth(&self) -> Int {
        &self.top - &self.cutoff
    }

    /// The number of slices after which a direction counts as wide.
    fn budget(&self) -> usize {
        BASE_SLICES + SLICES_PER_DIMENSION * self.region.coordinates().count()
    }

    /// Searches the slices along coordinate `index` of `region`, down to the value `target`.
    /// The region's coordinates are `basis` times the original ones.
    /// Returns whether `budget` slices were enough.
    fn slice(
        &mut self,
        region: &Tableau,
        basis: Option<&Matrix>,
        index: usize,
        mut target: Int,
        budget: usize,
    ) -> Result<bool> {
        let (below, rest) = region.coordinate(index)[region.columns()].div_rem(region.scale());
        let mut side = usize::from(&rest + &rest > *region.scale());
        let mut next = [Some(below.clone()), Some(below + Int::ONE)];
        for _ in 0..budget {
            side ^= usize::from(next[side].is_none());
            let Some(level) = next[side].take().filter(|_| target <= self.top) else {
                return Ok(true);
            };
            // The rational optimum is concave in the level, so each side ends at its first slice
            // that misses the target.
            if let Some(slice) = region.slice(index, &level, &target)? {
                next[side] = Some(&level + Int::from(2 * side as i64 - 1));
                if let Some(mut found) = best(&slice, &target, self.held)? {
                    found.point.insert(index, level);
                    if let Some(basis) = basis {
                        found.point = inverse(basis)?.0.apply(&found.point);
                    }
                    target = self.record(found);
                }
            }
            side ^= 1;
        }
        Ok(false)
    }

    /// Keeps a better point, and returns the new cutoff.
    fn record(&mut self, found: Found) -> Int {
        self.cutoff = &found.value + Int::ONE;
        self.found = Some(found);
        self.cutoff.clone()
    }

    /// Searches caps of the region: a deeper cap after an empty one, and a shallower cap after a
    /// wide one.
    ///
    /// A cap is the part whose objective is within `depth` of the top. There are two invariants.
    /// The cap of depth `empty` has been searched to the end, so it has no point better than the
    /// one recorded. And `wide`, if it is set, is a depth at which even an exactly reduced basis
    /// needed too many slices. The search ends when `empty` reaches the cutoff, which each point
    /// found has raised.
    ///
    /// Until a cap is wide, the bits of the depth grow geometrically. Then they are bisected
    /// between `empty` and `wide`. A cap within a factor 8 of `empty` is thin, and gets all the
    /// slices that it needs. So `empty` keeps rising, by that factor in every O(log b) caps, where
    /// the depth has b bits.
    fn deepen(&mut self, mut extents: Extents) -> Result<()> {
        if self.depth().is_negative() {
            return Ok(());
        }
        extents.sharpen(self.region, &self.cutoff, &self.depth())?;
        let mut depth = extents.promising_depth(&self.depth());
        let mut empty = Int::from(-1);
        let mut wide = None;
        let mut exact = false;
        let mut growth = 1;
        while empty < self.depth() {
            depth = depth.min(self.depth());
            // A cap is at most 8 times as wide as the cap an eighth as deep, which is thin because
            // it is empty.
            let is_thin = exact && depth <= (&empty + Int::from(2)).shifted(3);
            let budget = if is_thin { usize::MAX } else { self.budget() };
            if self.search_cap(&extents, &depth, exact, budget)? {
                empty = depth.clone();
            } else if std::mem::replace(&mut exact, true) {
                wide = Some(depth.clone());
            } else {
                continue;
            }
            let step = match wide.as_ref().filter(|wide| **wide > empty) {
                Some(wide) => (wide.bits().saturating_sub(empty.bits()) / 2).max(1),
                None => growth,
            };
            depth = (&empty + Int::from(2)).shifted(step.saturating_sub(1)) + &empty + Int::ONE;
            growth += growth.div_ceil(2);
        }
        Ok(())
    }

    /// Searches down to `depth` under the top, along a reduced basis. It returns false if the cap
    /// was too wide.
    fn search_cap(
        &mut self,
        extents: &Extents,
        depth: &Int,
        exact: bool,
        budget: usize,
    ) -> Result<bool> {
        let target = &self.top - depth;
        let reach = extents.reach(depth);
        let mut coordinates = Matrix::from_rows(reach.len() + 1, self.region.coordinates());
        let basis = if exact {
            let mut cap = self.region.clone();
            cap.add_cutoff(&target);
            let basis = flatness::reduced_basis(cap)?;
            coordinates = basis.times(&coordinates)?;
            Some(basis)
        } else {
            reduce_in_floats(&mut coordinates, Some(&reach))?
        };
        let mut region = self.region.clone();
        region.set_coordinates(&coordinates);
        let index = if exact { 0 } else { extents.thinnest(&region, &reach).0 };
        self.slice(&region, basis.as_ref(), index, target, budget)
    }
}
