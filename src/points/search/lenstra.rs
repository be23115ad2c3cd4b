//! The best integer point of a bounded region, by basis reduction and branching (Lenstra 1983).
//!
//! The region is an optimal tableau, cut off where the objective falls under a floor. It is sliced
//! along a lattice direction in which it is thin, outwards from the rational optimum, and each
//! slice is searched in the same way, down to the planar solver. Every point found raises the floor.
//!
//! A region with no integer point is thin in some lattice direction (Khinchine's flatness theorem).
//! One that is wide in every direction is fat, and then a shallower cap of it is searched first.
//! Floats pick the direction and the cap. If that takes too many slices, exact reduction and
//! bisection take over, which bound the slices by a function of the dimension. So in fixed
//! dimension the cost is polynomial in the digits. Every slice is bounded or discarded exactly.
//!
//! A region may have fewer coordinates than columns. The search is then in its shadow on those, and a
//! point's value is the best one over it, rounded down.

use super::extents::Extents;
use crate::error::Result;
use crate::linalg::{Matrix, inverse, reduce_in_floats};
use crate::lp::Tableau;
use crate::number::{Int, ScaledFloat, vector};
use crate::points::flatness;
use crate::polygon::Envelope;
use crate::run;

/// Up to this width, slicing costs less than looking for a thinner direction.
const NARROW: ScaledFloat = ScaledFloat::new(2.0);
/// Any region gets this many slices, which leaves room for a basis that floats have reduced only roughly.
const BASE_SLICES: usize = 8;
/// It gets this many more for each coordinate, as an empty region's width is mostly linear in its dimension.
const SLICES_PER_DIMENSION: usize = 4;

pub(super) struct Found {
    pub(super) value: Int,
    pub(super) point: Vec<Int>,
}

/// The best point of `region` where the objective reaches `floor`, as it does at the vertex.
/// The regions that it is a slice of take `held` bytes.
pub(super) fn best(region: &Tableau, floor: &Int, held: usize) -> Result<Option<Found>> {
    let held = held.saturating_add(region.bytes());
    run::ensure_fits(held)?;
    run::charge(run::cost::region(region.bytes()));
    let top = region.value();
    let columns = region.columns();
    let whole = |row: &[Int]| Some(row[columns].div_rem(region.scale())).filter(|x| x.1.is_zero());
    if region.coordinates().all(|row| whole(row).is_some()) {
        let point = region.coordinates().filter_map(whole).map(|x| x.0).collect();
        return Ok(Some(Found { value: top, point }));
    }
    let mut search = RegionSearch { region, held, top, floor: floor.clone(), found: None };
    let whole_count = region.coordinates().count();
    if whole_count == 1 {
        search.slice(region, None, 0, floor.clone(), usize::MAX)?;
        return Ok(search.found);
    }
    let extents = Extents::new(region);
    let (index, width) = extents.thinnest(region, &extents.reach(&search.depth()));
    if width <= NARROW && search.slice(region, None, index, floor.clone(), search.budget())? {
        return Ok(search.found);
    }
    if columns > 2 || whole_count != 2 || !search.in_plane()? {
        search.deepen(extents)?;
    }
    Ok(search.found)
}

struct RegionSearch<'a> {
    region: &'a Tableau,
    /// The bytes of this region and of those that it is a slice of.
    held: usize,
    /// No integer point has a higher value.
    top: Int,
    /// Only points with this value or more are of interest. It is above the value of `found`.
    floor: Int,
    found: Option<Found>,
}

impl RegionSearch<'_> {
    /// How far the floor is under the top. It is negative when nothing better can be found.
    fn depth(&self) -> Int {
        &self.top - &self.floor
    }

    /// The slices after which a direction counts as wide.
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
            // The rational optimum is concave in the level, so a side ends at its first failure.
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

    /// Keeps a better point, and returns the new floor.
    fn record(&mut self, found: Found) -> Int {
        self.floor = &found.value + Int::ONE;
        self.found = Some(found);
        self.floor.clone()
    }

    /// Finishes a region of two coordinates with the planar solver, and says whether that applied.
    fn in_plane(&mut self) -> Result<bool> {
        let mut cut = self.region.clone();
        cut.add_cutoff(&self.floor);
        let forms = cut.into_forms()?;
        run::spend(forms.len() * run::cost::planar_edge(forms.bits()))?;
        let Some(envelope) = Envelope::of_inequalities(forms.rows().skip(1))? else {
            return Ok(false);
        };
        if let Some(point) = envelope.farthest(&[forms[0][0].clone(), forms[0][1].clone()], None)? {
            self.record(Found {
                value: vector::dot(&forms[0], &point),
                point: point[..2].to_vec(),
            });
        }
        Ok(true)
    }

    /// Searches caps of the region, deeper after an empty one and shallower after a wide one.
    ///
    /// A cap is the part whose objective is within `depth` of the top. Invariants: the cap that is
    /// `empty` deep has been searched to the end, so it holds no point better than the one recorded;
    /// and `wide`, if set, is a depth at which even an exact basis needed too many slices. The search
    /// ends when `empty` reaches the floor, which each point found has raised.
    ///
    /// Until a cap is wide, the bits of the depth grow geometrically. Then they are bisected between
    /// `empty` and `wide`. Within a factor 8 of `empty` a cap is thin, and gets all the slices that it
    /// needs. So `empty` keeps rising, in O(log b) caps for each factor, where the depth has b bits.
    fn deepen(&mut self, mut extents: Extents) -> Result<()> {
        if self.depth().is_negative() {
            return Ok(());
        }
        extents.sharpen(self.region, &self.floor, &self.depth())?;
        let mut depth = extents.promising_depth(&self.depth());
        let mut empty = Int::from(-1);
        let mut wide = None;
        let mut exact = false;
        let mut growth = 1;
        while empty < self.depth() {
            depth = depth.min(self.depth());
            // A cap is at most 8 times as wide as one that is an eighth as deep, and empty.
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

    /// Searches down to `depth` under the top along a reduced basis. False if it was too wide.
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
