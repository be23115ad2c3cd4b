//! The facets of a full-dimensional cone, by the double description method on bit sets (Motzkin et
//! al. 1953; Fukuda and Prodon 1996).
//!
//! Invariant: the slots hold the primitive inner normal of each facet of the generators so far, and
//! just which generators lie on it. A new generator removes the facets that it is beyond, and each of
//! those is combined with its neighbours that stay. No graph is kept, which is what makes this the
//! quicker kernel for degenerate input, where the graph is dense.
//!
//! An insertion takes `F d / 8` operations for F facets, and then [`Incidence::neighbours`] for each
//! facet that goes. Those are independent, and are shared among the threads.

mod incidence;
mod order;
mod tally;

pub(crate) use order::insertion_order;
pub(super) use order::{BoxSide, fullest_sides};

use incidence::{Incidence, Scratch};

use crate::error::Result;
use crate::lattice::{Compact, Matrix, inverse};
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

pub(crate) struct DoubleDescription {
    normals: Compact,
    incidence: Incidence,
    /// The generators that two facets share at least if they are neighbours.
    ridge: usize,
    /// The slots that are in use, as a set, and the others.
    alive: Vec<u64>,
    free: Vec<usize>,
    /// The slots of the facets that the caller has not yet settled.
    open: Vec<u64>,
    /// The work so far, and that on each facet that the last insertion removed.
    work: usize,
    work_each: usize,
}

impl DoubleDescription {
    /// The cone of a basis of the space, whose vectors get the numbers `names`.
    pub(crate) fn simplicial(basis: &Matrix, names: &[usize]) -> Result<Self> {
        let width = basis.width();
        let mut cone = Self {
            normals: Compact::new(width),
            incidence: Incidence::default(),
            ridge: width.saturating_sub(2),
            alive: Vec::new(),
            free: Vec::new(),
            open: Vec::new(),
            work: 0,
            work_each: 0,
        };
        cone.incidence.reserve_generators(names.iter().max().map_or(0, |last| last + 1));
        let mut dual = inverse(basis)?.0.transposed();
        for (omitted, normal) in dual.rows_mut().enumerate() {
            let slot = cone.take_slot();
            vector::make_primitive(normal);
            cone.normals.set(slot, normal);
            for generator in (0..width).filter(|&generator| generator != omitted) {
                cone.incidence.add(slot, names[generator]);
            }
        }
        Ok(cone)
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
        self.normals.len() - self.free.len()
    }

    /// The work of the insertions so far.
    pub(crate) fn work(&self) -> usize {
        self.work
    }

    /// The slots of the facets.
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        bits::members(&self.alive)
    }

    /// The slots of the facets that have not been settled.
    pub(crate) fn open_slots(&self) -> impl Iterator<Item = usize> {
        bits::members(&self.open)
    }

    pub(crate) fn settle(&mut self, slot: usize) {
        bits::remove(&mut self.open, slot);
    }

    /// The normals, by their slots.
    pub(crate) fn normals(&self) -> &Compact {
        &self.normals
    }

    /// The numbers of the generators on a facet, as a set.
    pub(crate) fn members(&self, slot: usize) -> &[u64] {
        self.incidence.members(slot)
    }

    /// Adds a generator under a number that is not in use, and says whether the cone grew. If it did
    /// not, the generator is recorded only with `keep`.
    pub(crate) fn insert(&mut self, generator: &[Int], name: usize, keep: bool) -> Result<bool> {
        run::checkpoint()?;
        let [mut beyond, mut on] = self.normals.signs(generator, self.alive.len());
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
        self.incidence.reserve_generators(name + 1);
        let mut last = (usize::MAX, Int::ZERO);
        for [near, far] in self.ridges(&gone, &beneath)? {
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
        // The lowest slots are used again first, which keeps the later blocks empty.
        for &slot in gone.iter().rev() {
            bits::remove(&mut self.alive, slot);
            self.settle(slot);
            self.incidence.clear(slot);
            self.free.push(slot);
        }
        if self.free.len() > self.len().max(Incidence::BLOCK) {
            self.pack()?;
        }
        Ok(!gone.is_empty())
    }

    fn slot_bytes(&self) -> usize {
        self.normals.row_bytes() + self.incidence.slot_bytes()
    }

    /// Each facet that is `gone`, with each of its neighbours that is `beneath` the new generator.
    fn ridges(&mut self, gone: &[usize], beneath: &[u64]) -> Result<Vec<[u32; 2]>> {
        let meter = run::Meter::default();
        let in_range = |range: std::ops::Range<usize>| {
            let mut pairs = Vec::new();
            let mut scratch = Scratch::default();
            for &near in &gone[range] {
                let before = pairs.len();
                let worked = scratch.work;
                let found = |far: u32| pairs.push([near as u32, far]);
                self.incidence.neighbours(
                    near,
                    self.ridge,
                    [&self.alive, beneath],
                    &mut scratch,
                    found,
                )?;
                run::spend(scratch.work - worked)?;
                meter.add((pairs.len() - before) * self.slot_bytes())?;
            }
            Ok((pairs, scratch.work))
        };
        let parts = run::map_ranges(gone.len(), self.work_each.max(1), in_range)?;
        let (parts, works): (Vec<_>, Vec<usize>) = parts.into_iter().unzip();
        let pairs = run::concatenate(parts);
        let work = works.iter().sum::<usize>();
        self.work += work + pairs.len() * cost::new_facet(self.slot_bytes());
        self.work_each = work.checked_div(gone.len()).unwrap_or(self.work_each);
        Ok(pairs)
    }

    /// Moves the facets to the first slots, once most are free.
    fn pack(&mut self) -> Result<()> {
        let slots: Vec<_> = self.slots().collect();
        let fresh = Compact::new(self.normals.row(0).len());
        let normals = std::mem::replace(&mut self.normals, fresh);
        let incidence = std::mem::take(&mut self.incidence);
        self.incidence.reserve_generators(incidence.generator_capacity());
        let open = std::mem::take(&mut self.open);
        (self.alive, self.free) = (Vec::new(), Vec::new());
        for old in slots {
            run::checkpoint()?;
            let slot = self.take_slot();
            if !bits::has(&open, old) {
                self.settle(slot);
            }
            self.normals.set(slot, &normals.row(old));
            bits::members(incidence.members(old)).for_each(|name| self.incidence.add(slot, name));
        }
        Ok(())
    }
}
