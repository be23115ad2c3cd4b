//! The double description method on bit sets (Motzkin et al. 1953; Fukuda and Prodon 1996).
//!
//! Invariant: the slots hold the primitive inner normal of each facet of the cone of the generators
//! so far, and the set of generators that lie on it. A new generator removes the facets that it is
//! beyond, and each of those is combined with each of its neighbours that stays. No graph of the
//! facets is kept. That makes this quicker than beneath-beyond on degenerate input, where the graph
//! is dense.
//!
//! The cone starts as the origin, on which every linear form vanishes. A generator that violates
//! one of the equations turns that equation into a facet, and the other forms are adjusted to
//! vanish on the generator. In the dual reading, the generators are inequalities, the normals are
//! the extreme rays of their solutions, and the equations are the lines.
//!
//! An insertion takes `F d / 8` operations for F facets, and then [`Incidence::neighbours`] for
//! each facet that it removes. Those calls are independent, and are shared among the threads.
//!
//! [`DoubleDescription`] is the data structure, which several methods use.
//! [`DoubleDescriptionMethod`] inserts a whole list of generators into it.

mod counters;
mod incidence;
mod method;
mod order;

pub(super) use method::DoubleDescriptionMethod;
pub(super) use order::order_by_faces;

use incidence::{Incidence, Scratch};

use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

#[derive(Clone)]
pub(crate) struct DoubleDescription {
    normals: Rows32,
    incidence: Incidence,
    width: usize,
    /// The slots of a basis of the forms that vanish on every generator.
    equations: Vec<usize>,
    /// The numbers of the generators so far. They are needed only while there are equations.
    names: Vec<usize>,
    /// The slots of the facets, as a set, and a list of the unused slots.
    alive: Vec<u64>,
    free: Vec<usize>,
    /// The slots of the facets that the caller has not yet [marked as checked](Self::mark_checked).
    open: Vec<u64>,
    /// The work so far, and the last insertion's work for each facet that it started a search from.
    work: usize,
    work_each: usize,
}

impl DoubleDescription {
    /// The cone of no generators.
    pub(crate) fn new(width: usize) -> Self {
        let mut incidence = Incidence::default();
        incidence.reserve_generators(width);
        incidence.reserve_slots(width);
        Self {
            normals: Rows32::of(&Matrix::identity(width)),
            width,
            equations: (0..width).collect(),
            names: Vec::new(),
            alive: vec![0; incidence.slot_words()],
            free: Vec::new(),
            open: vec![0; incidence.slot_words()],
            incidence,
            work: 0,
            work_each: 0,
        }
    }

    fn take_slot(&mut self) -> usize {
        let slot = self.free.pop().unwrap_or(self.normals.len());
        self.incidence.reserve_slots(slot + 1);
        for set in [&mut self.alive, &mut self.open] {
            set.resize(self.incidence.slot_words(), 0);
            bits::insert(set, slot);
        }
        slot
    }

    pub(crate) fn len(&self) -> usize {
        self.normals.len() - self.free.len() - self.equations.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The slots of a basis of the cone's equations.
    pub(crate) fn equations(&self) -> &[usize] {
        &self.equations
    }

    /// The work of the insertions so far.
    pub(crate) fn work(&self) -> usize {
        self.work
    }

    /// The slots of the facets.
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        bits::members(&self.alive)
    }

    /// The slots of the facets that have not been marked as checked. Every new facet is among them.
    pub(crate) fn unchecked_slots(&self) -> impl Iterator<Item = usize> {
        bits::members(&self.open)
    }

    pub(crate) fn mark_checked(&mut self, slot: usize) {
        bits::remove(&mut self.open, slot);
    }

    /// The normals, by their slots.
    pub(crate) fn normals(&self) -> &Rows32 {
        &self.normals
    }

    /// The numbers of the generators on a facet, as a set.
    pub(crate) fn members(&self, slot: usize) -> &[u64] {
        self.incidence.members(slot)
    }

    /// Adds a generator under an unused number, its `name`, and says whether the cone grew. A
    /// generator inside the cone is recorded in the incidences only if `keep` is set.
    pub(crate) fn insert(&mut self, generator: &[Int], name: usize, keep: bool) -> Result<bool> {
        run::checkpoint()?;

        // 1. Sort the facets into those that the generator is beyond, on and beneath.
        let [mut beyond, mut on] = self.normals.signs(generator, self.alive.len());
        if self.equations.iter().any(|&slot| !bits::has(&on, slot)) {
            return self.raise_dimension(generator, name, &on).map(|()| true);
        }
        let mut beneath = self.alive.clone();
        for ((beyond, on), beneath) in beyond.iter_mut().zip(&mut on).zip(&mut beneath) {
            (*beyond, *on) = (*beyond & *beneath, *on & *beneath);
            *beneath &= !(*beyond | *on);
        }
        self.work += cost::evaluation(self.normals.len(), self.normals.row_bytes());
        let gone: Vec<_> = bits::members(&beyond).collect();
        if gone.is_empty() && !keep {
            return Ok(false);
        }
        self.record(name);

        // 2. Make a new facet from each adjacent pair of which one is beyond and one beneath.
        let mut last = (usize::MAX, Int::ZERO);
        for [near, far] in self.ridges(&beyond, &beneath)? {
            run::spend(cost::new_facet(self.slot_bytes()))?;
            let [near, far] = [near as usize, far as usize];
            if last.0 != near {
                last = (near, self.normals.value(near, generator));
                run::ensure_fits(self.normals.len().saturating_mul(self.slot_bytes()))?;
            }
            let slot = self.take_slot();
            let height = self.normals.value(far, generator);
            self.normals.set_combination(slot, [&height, &last.1], [near, far]);
            self.incidence.set_meet(slot, near, far, name);
        }
        bits::members(&on).for_each(|slot| self.incidence.add(slot, name));
        // 3. Remove the facets that the generator is beyond. The lowest slots will be reused first,
        //    which keeps the later blocks empty.
        for &slot in gone.iter().rev() {
            bits::remove(&mut self.alive, slot);
            self.mark_checked(slot);
            self.incidence.clear(slot);
            self.free.push(slot);
        }
        if self.free.len() > self.len().max(Incidence::BLOCK) {
            self.pack()?;
        }
        Ok(!gone.is_empty())
    }

    fn record(&mut self, name: usize) {
        self.incidence.reserve_generators(name + 1);
        self.names.extend((!self.equations.is_empty()).then_some(name));
    }

    /// Adds a generator outside the cone's linear span, so that the old cone becomes a facet. `on`
    /// is the set of slots whose forms vanish on the generator.
    fn raise_dimension(&mut self, generator: &[Int], name: usize, on: &[u64]) -> Result<()> {
        let is_off = |slot: &usize| !bits::has(on, *slot);
        let value = |slot: usize| (slot, self.normals.value(slot, generator));
        let broken = self.equations.iter().copied().filter(is_off).map(value);
        let Some((base, mut height)) = broken.min_by_key(|(_, value)| value.bits()) else {
            return Ok(());
        };

        // The violated equation with the shortest value becomes the new facet's normal.
        if height.is_negative() {
            self.normals.set(base, &vector::negated(&self.normals.row(base)));
            height.negate();
        }
        self.equations.retain(|&slot| slot != base);
        self.incidence.reserve_generators(name + 1);

        // Subtract multiples of it from all the other forms, so that they vanish on the generator.
        let work_each = cost::new_facet(self.normals.row_bytes());
        for slot in bits::members(&self.alive).chain(self.equations.iter().copied()).filter(is_off)
        {
            run::spend(work_each)?;
            self.work += work_each;
            let value = self.normals.value(slot, generator);
            self.normals.set_combination(slot, [&height, &value], [slot, base]);
        }
        bits::members(&self.alive).for_each(|slot| self.incidence.add(slot, name));
        self.names.iter().for_each(|&earlier| self.incidence.add(base, earlier));
        bits::insert(&mut self.alive, base);
        self.open.clone_from(&self.alive);
        self.record(name);
        Ok(())
    }

    fn slot_bytes(&self) -> usize {
        self.normals.row_bytes() + self.incidence.slot_bytes()
    }

    /// The pairs of neighbours of which the new generator is `beyond` the first and `beneath` the
    /// second. The search starts from the smaller of the two sets.
    fn ridges(&mut self, beyond: &[u64], beneath: &[u64]) -> Result<Vec<[u32; 2]>> {
        let is_from_beyond = bits::count(beyond) <= bits::count(beneath);
        let [fewer, more] = if is_from_beyond { [beyond, beneath] } else { [beneath, beyond] };
        let starts: Vec<_> = bits::members(fewer).collect();
        let (mut pairs, searching) = self.neighbours(&starts, more)?;
        if !is_from_beyond {
            pairs.iter_mut().for_each(|pair| pair.reverse());
        }
        self.work += searching + pairs.len() * cost::new_facet(self.slot_bytes());
        self.work_each = searching.checked_div(starts.len()).unwrap_or(self.work_each);
        Ok(pairs)
    }

    /// The least number of generators that two adjacent facets share.
    fn ridge(&self) -> usize {
        (self.width - self.equations.len()).saturating_sub(2)
    }

    /// Each of the `starts` paired with each of its `wanted` neighbours, and the work that this
    /// took.
    fn neighbours(&self, starts: &[usize], wanted: &[u64]) -> Result<(Vec<[u32; 2]>, usize)> {
        let sets = [&self.alive[..], wanted];
        let meter = run::Meter::default();
        let slowdown = cost::cache_slowdown(self.normals.len() * self.incidence.slot_bytes());
        let in_range = |range: std::ops::Range<usize>| {
            let mut pairs = Vec::new();
            let mut scratch = Scratch::default();
            for &start in &starts[range] {
                let before = pairs.len();
                let worked = scratch.work;
                let found = |other: u32| pairs.push([start as u32, other]);
                self.incidence.neighbours(start, self.ridge(), sets, &mut scratch, found)?;
                run::spend(slowdown * (scratch.work - worked))?;
                meter.add((pairs.len() - before) * self.slot_bytes())?;
            }
            Ok((pairs, slowdown * scratch.work))
        };
        let parts = run::map_ranges(starts.len(), self.work_each.max(1), in_range)?;
        let (parts, works): (Vec<_>, Vec<usize>) = parts.into_iter().unzip();
        Ok((run::concatenate(parts), works.iter().sum()))
    }

    /// Each of the facets in `slots` paired with each of its neighbours.
    pub(crate) fn neighbours_of(&self, slots: &[usize]) -> Result<Vec<[u32; 2]>> {
        Ok(self.neighbours(slots, &self.alive)?.0)
    }

    /// Moves the facets to the first slots, so that searches do not pass over mostly empty blocks.
    fn pack(&mut self) -> Result<()> {
        let slots: Vec<_> = self.slots().collect();
        let fresh = Rows32::new(self.width);
        let normals = std::mem::replace(&mut self.normals, fresh);
        let incidence = std::mem::take(&mut self.incidence);
        self.incidence.reserve_generators(incidence.generator_capacity());
        let open = std::mem::take(&mut self.open);
        self.free.clear();
        for (slot, old) in self.equations.iter_mut().enumerate() {
            self.normals.set(slot, &normals.row(std::mem::replace(old, slot)));
        }
        self.incidence.reserve_slots(self.equations.len().max(1));
        self.alive = vec![0; self.incidence.slot_words()];
        self.open = self.alive.clone();
        for old in slots {
            run::checkpoint()?;
            let slot = self.take_slot();
            if !bits::has(&open, old) {
                self.mark_checked(slot);
            }
            self.normals.set(slot, &normals.row(old));
            bits::members(incidence.members(old)).for_each(|name| self.incidence.add(slot, name));
        }
        Ok(())
    }
}
