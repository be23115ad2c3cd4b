//! Quickhull on a triangulated boundary, for points with long coordinates such as floats.
//!
//! A simplex is stored as its corners, with a hyperplane in floats. Its exact normal is computed
//! only if [floats cannot decide](super::orientation) a side, or if it is in the answer. Most
//! simplices are removed again before that.
//!
//! Invariant: the simplices triangulate the boundary of the hull so far, the order of each one's
//! corners makes the inside positive, and neighbour `i` is across from corner `i`. A point on a
//! simplex's hyperplane does not see it, so no simplex is ever flat. At the end, the neighbours in
//! one hyperplane are merged into a facet.
//!
//! The cost is that of the simplices that are made, each under `d 2^d` operations on floats.

use std::cmp::Ordering;

use super::facet::FacetId;
use super::orientation::{FloatPoints, Scratch};
use super::outside_sets::OutsideSets;
use crate::conversion::Members;
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::run::{self, cost};

/// A neighbour that is not known yet.
const UNLINKED: u32 = u32::MAX;

#[derive(Clone, Default)]
struct State {
    /// The insertion that made the simplex, or 0 once it has been removed.
    born: u32,
    /// The last insertion that looked at the simplex, and whether its point saw it.
    seen: u32,
    is_visible: bool,
    exact_normal: Option<Box<[Int]>>,
}

/// A new simplex. It is a `visible` one, with the new point in the place of the corner `replaced`.
#[derive(Clone, Copy)]
struct NewSimplex {
    slot: u32,
    visible: u32,
    replaced: usize,
}

struct Boundary<'a> {
    points: &'a FloatPoints<'a>,
    /// For each slot, `d` corners, `d` neighbours, and the `d + 2` numbers of a plane.
    corners: Vec<u32>,
    neighbours: Vec<u32>,
    planes: Vec<f64>,
    states: Vec<State>,
    free: Vec<u32>,
    /// The number of the current insertion, the simplices that it has removed, and those that it
    /// has made.
    now: u32,
    removed: Vec<u32>,
    made: Vec<NewSimplex>,
    /// The number of *ties*: the simplices whose exact normal was needed to decide a side.
    ties: usize,
    scratch: Scratch<f64>,
    plane_work: usize,
}

/// The inner normal and some members of each facet of the hull of homogeneous points. `basis` has
/// the indices of a simplex. The result is `None` if floats cannot tell the points apart, or once
/// the numbers of ties and of simplices so far make `to_give_up` return true.
pub(crate) fn facets_of_cloud(
    rows: &Matrix,
    basis: &[usize],
    to_give_up: fn(usize, usize) -> bool,
) -> Result<Option<(Matrix, Members)>> {
    let Some(points) = FloatPoints::new(rows) else {
        return Ok(None);
    };
    let mut boundary = Boundary::of_simplex(&points, basis);
    let mut outside = OutsideSets::new(rows.len(), points.dimension);
    let mut around = boundary.new_simplices();
    for point in (0..rows.len()).filter(|point| !basis.contains(point)) {
        outside.assign(point, &mut around, |slot, point| boundary.depth(slot, point))?;
    }
    let mut simplices = 0;
    while let Some(seen) = outside.pending.pop_front() {
        if boundary.states[seen.slot as usize].born != seen.born {
            continue;
        }
        let point = outside.chosen(seen);
        boundary.insert(point, seen.slot)?;
        simplices += boundary.made.len();
        if to_give_up(boundary.ties, simplices) {
            return Ok(None);
        }
        around = boundary.new_simplices();
        for index in 0..boundary.removed.len() {
            let slot = boundary.removed[index];
            outside
                .reassign(slot, point, &mut around, |slot, point| boundary.depth(slot, point))?;
        }
        run::report(0, 0, outside.pending.len());
    }
    boundary.facets().map(Some)
}

impl<'a> Boundary<'a> {
    fn of_simplex(points: &'a FloatPoints<'a>, basis: &[usize]) -> Self {
        let mut boundary = Self {
            points,
            corners: Vec::new(),
            neighbours: Vec::new(),
            planes: Vec::new(),
            states: Vec::new(),
            free: Vec::new(),
            now: 1,
            removed: Vec::new(),
            made: Vec::new(),
            ties: 0,
            scratch: Scratch::default(),
            plane_work: points.plane_work(),
        };
        // Simplex `i` omits point `i` of the basis, so its neighbours are numbered as its corners
        // are.
        for (omitted, &inside) in basis.iter().enumerate() {
            let slot = boundary.take_slot();
            let mut places: Vec<_> = (0..basis.len()).filter(|&place| place != omitted).collect();
            boundary.set_corners(slot, basis, &places);
            if boundary.side(slot, inside).1.is_lt() {
                places.swap(0, 1);
                boundary.set_corners(slot, basis, &places);
            }
            boundary.made.push(NewSimplex { slot, visible: slot, replaced: 0 });
        }
        boundary
    }

    /// Makes a slot the facet of the first simplex whose corners are at some `places` of the
    /// `basis`.
    fn set_corners(&mut self, slot: u32, basis: &[usize], places: &[usize]) {
        for (entry, &place) in self.entries(slot).zip(places) {
            self.corners[entry] = basis[place] as u32;
            self.neighbours[entry] = place as u32;
        }
        self.set_plane(slot);
    }

    /// The indices of a slot's corners and neighbours.
    #[inline(always)]
    fn entries(&self, slot: u32) -> std::ops::Range<usize> {
        slot as usize * self.points.dimension..(slot as usize + 1) * self.points.dimension
    }

    #[inline(always)]
    fn plane_entries(&self, slot: u32) -> std::ops::Range<usize> {
        let length = self.points.dimension + 2;
        slot as usize * length..(slot as usize + 1) * length
    }

    /// The index of `value` among a slot's entries in `table`, which is the corners or the
    /// neighbours.
    #[inline(always)]
    fn find(&self, table: &[u32], slot: u32, value: u32) -> Result<usize> {
        let entries = self.entries(slot);
        let place = table[entries.clone()].iter().position(|&entry| entry == value);
        Ok(entries.start + place.or_internal("neighbouring simplices do not share a ridge")?)
    }

    fn take_slot(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            let slot = self.states.len() as u32;
            self.states.push(State::default());
            self.corners.resize(self.entries(slot).end, 0);
            self.neighbours.resize(self.entries(slot).end, UNLINKED);
            self.planes.resize(self.plane_entries(slot).end, 0.0);
            slot
        })
    }

    fn set_plane(&mut self, slot: u32) {
        let (corners, plane) = (self.entries(slot), self.plane_entries(slot));
        self.points.plane(&self.corners[corners], &mut self.scratch, &mut self.planes[plane]);
        self.states[slot as usize] = State { born: self.now, seen: self.now, ..State::default() };
    }

    fn new_simplices(&self) -> Vec<FacetId> {
        self.made.iter().map(|new| FacetId { slot: new.slot, born: self.now }).collect()
    }

    /// A point's approximate height over a simplex, and the exact sign of that height.
    #[inline(always)]
    fn side(&mut self, slot: u32, point: usize) -> (f64, Ordering) {
        let (height, sign) = self.points.height(&self.planes[self.plane_entries(slot)], point);
        (height, sign.unwrap_or_else(|| self.exact_side(slot, point)))
    }

    #[cold]
    fn exact_side(&mut self, slot: u32, point: usize) -> Ordering {
        let points = self.points;
        let corners = &self.corners[self.entries(slot)];
        let normal = self.states[slot as usize].exact_normal.get_or_insert_with(|| {
            self.ties += 1;
            run::charge(points.exact_normal_work());
            points.exact_normal(corners, &mut Scratch::default()).into()
        });
        run::charge(normal.len() * cost::product(normal[0].bits()));
        vector::dot(normal, &points.exact[point]).sign()
    }

    /// About how far a point is beyond a simplex, if it sees that simplex.
    #[inline(always)]
    fn depth(&mut self, slot: u32, point: usize) -> Option<f64> {
        let (height, sign) = self.side(slot, point);
        sign.is_lt().then_some(-height)
    }

    /// Adds a point that sees the simplex `first`.
    fn insert(&mut self, point: usize, first: u32) -> Result<()> {
        self.now += 1;
        self.free.append(&mut self.removed);
        self.made.clear();
        self.remove(first);

        // 1. Search the visible simplices, and make a new one at each ridge of the horizon.
        let mut next = 0;
        while let Some(&slot) = self.removed.get(next) {
            next += 1;
            let before = self.made.len();
            for (place, entry) in self.entries(slot).enumerate() {
                let other = self.neighbours[entry];
                if self.states[other as usize].seen != self.now {
                    self.states[other as usize].seen = self.now;
                    if self.side(other, point).1.is_lt() {
                        self.remove(other);
                    }
                }
                if !self.states[other as usize].is_visible {
                    self.replace_corner(slot, place, point as u32)?;
                }
            }
            let linking = cost::row(8 * self.points.dimension);
            run::spend(linking + (self.made.len() - before) * (self.plane_work + linking))?;
        }
        run::ensure_fits(3 * size_of_val(&self.planes[..]))?;

        // 2. Connect the new simplices with each other.
        (0..self.made.len()).try_for_each(|index| self.link(self.made[index]))
    }

    fn remove(&mut self, slot: u32) {
        self.states[slot as usize] = State { seen: self.now, is_visible: true, ..State::default() };
        self.removed.push(slot);
    }

    /// Makes the simplex that has the `point` in one `place` of a visible one. That keeps the
    /// orientation. On both sides of the ridge, the new simplex becomes the neighbour.
    fn replace_corner(&mut self, visible: u32, place: usize, point: u32) -> Result<()> {
        let slot = self.take_slot();
        let (old, new) = (self.entries(visible), self.entries(slot));
        let kept = std::mem::replace(&mut self.neighbours[old.start + place], slot);
        let back = self.find(&self.neighbours, kept, visible)?;
        self.neighbours[back] = slot;
        self.corners.copy_within(old, new.start);
        self.corners[new.start + place] = point;
        self.neighbours[new.clone()].fill(UNLINKED);
        self.neighbours[new.start + place] = kept;
        self.set_plane(slot);
        self.made.push(NewSimplex { slot, visible, replaced: place });
        Ok(())
    }

    /// Finds the new neighbours of a new simplex. Each shares a face of the horizon with it, and is
    /// reached by going round that face through the visible simplices.
    fn link(&mut self, NewSimplex { slot, visible, replaced }: NewSimplex) -> Result<()> {
        let start = self.entries(visible).start;
        for (place, entry) in self.entries(slot).enumerate() {
            if self.neighbours[entry] != UNLINKED {
                continue;
            }
            // The ridge that is being crossed is the face and this one more corner.
            let mut corner = self.corners[start + replaced];
            let (mut current, mut next) = (visible, self.neighbours[start + place]);
            while self.states[next as usize].is_visible {
                let ahead = self.neighbours[self.find(&self.corners, next, corner)?];
                corner = self.corners[self.find(&self.neighbours, next, current)?];
                (current, next) = (next, ahead);
            }
            self.neighbours[entry] = next;
            let back = self.find(&self.corners, next, corner)?;
            self.neighbours[back] = slot;
        }
        Ok(())
    }

    /// The simplices in the hyperplane of `first`. They are marked as removed.
    fn take_coplanar(&mut self, first: u32) -> Result<()> {
        self.removed.clear();
        self.removed.push(first);
        self.states[first as usize].born = 0;
        let mut next = 0;
        while let Some(&slot) = self.removed.get(next) {
            next += 1;
            run::spend(cost::row(8 * self.points.dimension))?;
            for entry in self.entries(slot) {
                let other = self.neighbours[entry];
                if self.states[other as usize].born > 0
                    && let corner = self.corners[self.find(&self.neighbours, other, slot)?]
                    && self.side(first, corner as usize).1.is_eq()
                {
                    self.states[other as usize].born = 0;
                    self.removed.push(other);
                }
            }
        }
        Ok(())
    }

    fn facets(mut self) -> Result<(Matrix, Members)> {
        // 1. Merge the simplices into facets.
        let mut firsts = Vec::new();
        let mut members = Members::empty();
        let mut corners = Vec::new();
        for slot in 0..self.states.len() as u32 {
            if self.states[slot as usize].born > 0 {
                self.take_coplanar(slot)?;
                corners.clear();
                self.removed
                    .iter()
                    .for_each(|&part| corners.extend(&self.corners[self.entries(part)]));
                corners.sort_unstable();
                corners.dedup();
                members.push(corners.iter().map(|&corner: &u32| corner as usize))?;
                firsts.push(slot);
            }
        }

        // 2. Find the exact normal of one simplex in each.
        let work = self.points.exact_normal_work();
        let meter = run::Meter::default();
        let normals = run::map_ranges(firsts.len(), work, |range| {
            let mut scratch = Scratch::default();
            let mut entries = Vec::with_capacity(range.len() * (self.points.dimension + 1));
            for &slot in &firsts[range] {
                run::spend(work)?;
                entries.extend(
                    self.points.exact_normal(&self.corners[self.entries(slot)], &mut scratch),
                );
            }
            meter.add(vector::bytes(&entries)).map(|()| entries)
        })?;
        Ok((Matrix::from_entries(self.points.dimension + 1, run::concatenate(normals)), members))
    }
}
