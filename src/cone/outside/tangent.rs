//! The cone of the known rows through a face, and how it is cut down to the true one.

use smallvec::SmallVec;

use super::known::Known;
use super::waiting::Waiting;
use super::worker::Worker;
use crate::cone::DoubleDescription;
use crate::error::Result;
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

/// A target is this many bits nearer to a face than to the end of the ray, so that its facet holds the face.
const NEARNESS: usize = 10;

/// The solutions of the known rows that hold some generators.
pub(super) struct Tangent {
    pub(super) cone: DoubleDescription,
    /// The known row that each of the cone's numbers stands for.
    rows: Vec<usize>,
    /// Those generators. The face shrinks as the last is dropped.
    pub(super) flag: Vec<usize>,
    /// The known rows that are in the cone or waiting, as a set, and how many have been looked at for this face.
    taken: Vec<u64>,
    seen: usize,
    waiting: Waiting,
}

impl Tangent {
    /// At the largest face of a flag that starts with some generators.
    pub(super) fn new(mut flag: Vec<usize>, known: &Known) -> Result<Self> {
        let width = known.normals.width();
        known.complete_flag(&mut flag)?;
        Ok(Self {
            cone: DoubleDescription::new(width),
            rows: Vec::new(),
            flag,
            taken: Vec::new(),
            seen: 0,
            waiting: Waiting::new(width),
        })
    }

    /// The known rows on a ray.
    pub(super) fn rows_on(&self, slot: usize) -> impl Iterator<Item = usize> {
        bits::members(self.cone.members(slot)).map(|number| self.rows[number])
    }

    /// Goes on to the next smaller face.
    pub(super) fn descend(&mut self) {
        self.flag.pop();
        self.seen = 0;
        self.waiting = Waiting::new(self.cone.width());
    }

    /// The number of known rows that are still to be inserted, for this face or a smaller one.
    pub(super) fn rows_left(&self, known: &Known) -> usize {
        known.len() - self.rows.len()
    }

    fn insert(&mut self, row: usize, worker: &Worker<'_>) -> Result<()> {
        self.cone.insert(&worker.known.normals[row], self.rows.len(), true)?;
        self.rows.push(row);
        Ok(())
    }

    /// Takes the known rows through the face that it lacks. One that ends a line goes in at once.
    fn gather(&mut self, worker: &Worker<'_>) -> Result<()> {
        let known = &worker.known;
        if self.seen == known.len() {
            return Ok(());
        }
        let through = known.rows_on(&self.flag);
        self.taken.resize(through.len(), 0);
        let mut fresh: Vec<_> =
            bits::members(&through).filter(|&row| !bits::has(&self.taken, row)).collect();
        fresh.sort_by_key(|&row| std::cmp::Reverse(known.sizes[row]));
        self.taken = through;
        self.seen = known.len();
        for row in fresh {
            let normals = self.cone.normals();
            match self
                .cone
                .equations()
                .iter()
                .all(|&line| normals.value(line, &known.normals[row]).is_zero())
            {
                true => self.waiting.push(row, known),
                false => self.insert(row, worker)?,
            }
        }
        Ok(())
    }

    /// A generator that `accept` takes, and that lies along a ray outside the cone's lines. It is likely to be `near` one.
    pub(super) fn generator_along(
        &self,
        slot: usize,
        known: &Known,
        near: usize,
        accept: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let members = self.cone.members(slot);
        let off = (0..self.rows.len()).find(|&number| !bits::has(members, number));
        let is_outside =
            |generator| off.is_some_and(|off| !bits::has(known.members(self.rows[off]), generator));
        // The latest rows hold the fewest generators.
        let mut rows: SmallVec<[_; 64]> = self.rows_on(slot).collect();
        rows.reverse();
        known.find_on_all(&rows, near, |generator| is_outside(generator) && accept(generator))
    }

    /// The new rays that no generator lies along, and that no waiting row cuts off. All new rays are then settled.
    fn strays(&mut self, known: &Known) -> Result<Vec<usize>> {
        let open: Vec<_> = self.cone.open_slots().collect();
        let work_each = cost::ray_lookup(known.degrees.len(), self.cone.width());
        let parts = run::map_ranges(open.len(), work_each, |range| {
            let mut near = self.flag.first().copied().unwrap_or(0);
            let mut strays = Vec::new();
            for &slot in &open[range] {
                run::checkpoint()?;
                if !self.waiting.cuts(&self.cone, slot) {
                    match self.generator_along(slot, known, near, |_| true) {
                        Some(generator) => near = generator,
                        None => strays.push(slot),
                    }
                }
            }
            Ok(strays)
        })?;
        open.into_iter().for_each(|slot| self.cone.settle(slot));
        Ok(run::concatenate(parts))
    }

    /// A point far along the face from the end of a ray.
    fn target(&self, mut ray: Vec<Int>, worker: &Worker<'_>) -> Vec<Int> {
        let bits = |row: &[Int]| row.iter().map(Int::bits).max().unwrap_or(0);
        let length = bits(&ray) + NEARNESS;
        for generator in self.flag.iter().map(|&generator| &worker.shared.generators[generator]) {
            vector::add_multiple(
                &mut ray,
                &Int::ONE.shifted(length.saturating_sub(bits(generator))),
                generator,
            );
        }
        ray
    }

    /// Shoots at each stray ray, and then inserts one row. False if none is left for this face.
    ///
    /// With a face, a shot may give a row that misses it, and the ray is then left. With none it cannot, so every ray
    /// that is left in the end is a generator.
    pub(super) fn step(&mut self, worker: &mut Worker<'_>) -> Result<bool> {
        self.gather(worker)?;
        let inserted = self.rows.len();
        for slot in self.strays(&worker.known)? {
            if !self.waiting.cuts(&self.cone, slot) {
                worker.cut(&self.target(self.cone.normals().row(slot), worker))?;
                self.gather(worker)?;
            }
            // A row has ended a line, which makes all the rays new.
            if self.rows.len() > inserted {
                return Ok(true);
            }
        }
        let next = self.waiting.pop(&self.cone, &worker.known)?;
        next.map(|row| self.insert(row, worker)).transpose().map(|done| done.is_some())
    }
}
