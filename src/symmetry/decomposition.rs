//! The facets of a symmetric cone, orbit by orbit: the adjacency decomposition method (Christof and
//! Reinelt 2001; Bremner, Dutour Sikirić and Schürmann 2009).
//!
//! Take one facet of an orbit, find its ridges, and turn it about each to get its neighbours. The
//! facets' graph is connected, so this reaches every orbit, and any subgroup gives the same facets.
//! Invariant: every neighbour of a facet in an orbit that is done lies in a known orbit.
//!
//! The ridges are the facets of a smaller cone, found in the same way: by double description if that is
//! quick or there is little symmetry, and otherwise by recursion. Facets with few generators go first,
//! and the dearest are often [never needed](super::balinski). Only one facet of each orbit is kept, so
//! memory follows the number of orbits, and time that of the ridges' orbits at all the levels.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::balinski;
use super::classes::Classes;
use super::group::Symmetry;
use super::journal::{self, Digest, Journal, JournalRecord};
use super::neighbours::new_neighbours;
use super::start::{Subproblem, any_facet, small_facets};
use super::wire::{read_normals, write_tasks};
use super::workshop::{Executor, Purpose, Workshop};
use crate::error::{Error, Result};
use crate::lattice::{Compact, Echelon, Matrix};
use crate::number::{Int, bits};
use crate::run::{self, cost};

/// Orbits whose facets have up to one part in this many more generators than the smallest are taken together.
const BATCH_SPREAD: usize = 3;
/// A batch has at most this many orbits. Its threads or tasks do not see each other's finds.
const LONGEST_BATCH: usize = 256;
/// A batch is dealt into at most this many tasks, as each carries the cone and the known orbits.
const MOST_TASKS: usize = 16;
/// A facet with fewer generators than this beyond a simplex's costs less than asking whether it is needed.
const CHEAP_EXCESS: usize = 4;
/// With this many, a facet is likely to be decomposed in its turn.
const LARGE_EXCESS: usize = 24;
/// So few large facets are taken one after another, and the threads or the tasks go to their ridges. That keeps all busy,
/// and lets each find the others' faces in the bank.
const FEW_ORBITS: usize = 3;

pub(super) struct Decomposition<'a> {
    symmetry: &'a Symmetry<'a>,
    workshop: Workshop<'a>,
    purpose: Purpose,
    face: Option<Subproblem<'a>>,
    /// The generators and the normal of one facet from each known orbit, and its size if all are to be listed.
    classes: Classes<'a>,
    normals: Compact,
    sizes: Vec<usize>,
    /// The orbits that are not done.
    open: Vec<usize>,
}

impl<'a> Decomposition<'a> {
    pub(super) fn new(
        symmetry: &'a Symmetry<'a>,
        workshop: Workshop<'a>,
        purpose: Purpose,
    ) -> Result<Self> {
        Ok(Self {
            classes: Classes::new(symmetry.action()?),
            normals: Compact::new(symmetry.configuration.rows.width()),
            sizes: Vec::new(),
            open: Vec::new(),
            symmetry,
            workshop,
            purpose,
            face: None,
        })
    }

    /// The same for a cone that is a `face` of another, if it is.
    pub(super) fn within(self, face: Option<Subproblem<'a>>) -> Self {
        Self { face, ..self }
    }

    fn is_outermost(&self) -> bool {
        self.purpose != Purpose::Subproblem
    }

    fn rows(&self) -> &'a Matrix {
        self.symmetry.configuration.rows
    }

    /// The generators of an orbit's facet beyond those of a simplex.
    fn excess(&self, orbit: usize) -> usize {
        (bits::count(self.classes.get(orbit)) + 1).saturating_sub(self.rows().width())
    }

    /// Says whether the facet's orbit is new.
    fn add(&mut self, normal: &[Int]) -> Result<bool> {
        let members = self.symmetry.members(normal);
        let is_new = self.classes.insert(&members)?;
        if is_new {
            self.open.push(self.normals.len());
            self.normals.set(self.normals.len(), normal);
        }
        Ok(is_new)
    }

    /// A facet of each orbit. After an error, the next call goes on from what was finished.
    pub(super) fn run(&mut self) -> Result<Compact> {
        // Under a part of the group, a record would mean something else to the next run.
        let Some(journal) = self.workshop.journal.filter(|_| self.symmetry.group.is_whole) else {
            return self.work(|_| Ok(())).map(|()| self.normals.clone());
        };
        let key = journal::digest_of(self.rows())?;
        journal.record(&key).map_or(Ok(()), |record| self.resume(&record, journal))?;
        let mut noted = Instant::now();
        let mut is_long = false;
        let outcome = self.work(|this| {
            let is_outermost = this.is_outermost();
            if !is_outermost && noted.elapsed() < journal::INTERVAL {
                return Ok(());
            }
            this.note(journal, key);
            if is_outermost {
                journal.keep_only(&key);
            }
            is_long = true;
            noted = Instant::now();
            journal.save_if_due()
        });
        if is_long || outcome.is_err() {
            self.note(journal, key);
        }
        outcome.map(|()| self.normals.clone())
    }

    fn note(&self, journal: &Journal, key: Digest) {
        let normals = (0..self.normals.len()).map(|orbit| self.normals.row(orbit));
        let normals = Matrix::from_rows(self.rows().width(), normals);
        journal.note(key, JournalRecord { normals, open: self.open.clone() });
    }

    /// Takes up a record, each of whose rows must be a facet of an orbit of its own.
    fn resume(&mut self, record: &JournalRecord, journal: &Journal) -> Result<()> {
        let rows = self.rows();
        let rank = |normal: &[Int]| {
            let members = self.symmetry.members(normal);
            Ok::<_, Error>(Echelon::new(rows.width()).extend(rows, bits::members(&members))?.len())
        };
        for normal in record.normals.rows() {
            let is_valid =
                normal.len() == rows.width() && self.symmetry.rows.most_negative(normal).is_none();
            if !is_valid || rank(normal)? + 1 != rows.width() {
                return Err(journal.damaged());
            }
        }
        for normal in record.normals.rows() {
            self.add(normal)?.then_some(()).ok_or_else(|| journal.damaged())?;
        }
        self.open.clone_from(&record.open);
        Ok(())
    }

    fn first_facet(&self) -> Result<Option<Vec<Int>>> {
        let Some(face) = self.face else {
            return Ok(small_facets(self.rows())?.into_iter().next());
        };
        face.known_facet()?
            .map_or_else(|| any_facet(self.rows(), &self.symmetry.rows), |x| Ok(Some(x)))
    }

    /// Does batches until none is needed, and calls `after_each`.
    fn work(&mut self, mut after_each: impl FnMut(&Self) -> Result<()>) -> Result<()> {
        if self.normals.len() == 0 {
            self.first_facet()?.map(|normal| self.add(&normal)).transpose()?;
        }
        loop {
            self.report()?;
            let batch = self.next_batch()?;
            let Some(&smallest) = batch.first() else {
                return Ok(());
            };
            // The caller's own part of taking a facet apart leaves workers idle, so they get any two.
            let few = if self.workshop.executor.is_some() { 1 } else { FEW_ORBITS };
            match self.workshop.executor {
                _ if batch.len() <= few && self.excess(smallest) >= LARGE_EXCESS => {
                    self.do_here(&[smallest])?;
                }
                Some((executor, run)) => self.hand_out(&batch, executor, run)?,
                None => self.do_here(&batch)?,
            }
            after_each(self)?;
        }
    }

    /// Where all the facets are to be listed, it fails as soon as the known ones are too many.
    fn report(&mut self) -> Result<()> {
        if self.purpose == Purpose::Classes {
            run::report_exclusively(0, self.classes.len(), self.open.len());
        }
        if matches!(self.purpose, Purpose::Hull | Purpose::Other) {
            for orbit in self.sizes.len()..self.classes.len() {
                let size = self.classes.action.orbit_size(self.classes.get(orbit))?;
                self.sizes.push(usize::try_from(size).unwrap_or(usize::MAX));
            }
            let open = self.open.iter().map(|&x| self.sizes[x]).fold(0, usize::saturating_add);
            run::report(0, if self.purpose == Purpose::Hull { self.facets() } else { 0 }, open);
            run::ensure_fits(self.listing_bytes())?;
        }
        Ok(())
    }

    fn facets(&self) -> usize {
        self.sizes.iter().copied().fold(0, usize::saturating_add)
    }

    /// What the known facets would take, if they are to be listed.
    pub(super) fn listing_bytes(&self) -> usize {
        self.facets().saturating_mul(self.rows().width() * size_of::<Int>())
    }

    /// The open orbits to do next, the smallest facets first. There are none once the rest may be left.
    fn next_batch(&mut self) -> Result<Vec<usize>> {
        run::spend(cost::scan(8 * self.open.len()))?;
        let mut open = self.open.clone();
        open.sort_by_key(|&orbit| std::cmp::Reverse(self.excess(orbit)));
        let is_dear = open.last().is_some_and(|&orbit| self.excess(orbit) >= CHEAP_EXCESS);
        if is_dear && open.len() < self.classes.len() {
            let spared = balinski::spared(self.symmetry, &self.classes, &self.normals, &open)?;
            open.retain(|orbit| !spared.contains(orbit));
        }
        let least = open.last().map_or(0, |&orbit| self.excess(orbit));
        let most = least + (least + self.rows().width()) / BATCH_SPREAD;
        let alike = open.into_iter().rev().take_while(|&orbit| self.excess(orbit) <= most);
        let mut batch: Vec<_> = alike.take(LONGEST_BATCH).collect();
        // A large facet with most of the generators would keep all the others' threads waiting.
        let is_modest = |&orbit: &usize| {
            self.excess(orbit) < 2 * LARGE_EXCESS
                || 2 * bits::count(self.classes.get(orbit)) < self.rows().len()
        };
        batch.truncate(batch.partition_point(is_modest).max(1));
        Ok(batch)
    }

    /// The orbits that were finished before an error stay done.
    fn do_here(&mut self, batch: &[usize]) -> Result<()> {
        let rows = self.rows();
        let finished = Mutex::new(Vec::new());
        let work = batch.len() * rows.width() * 4 * cost::rotation(rows.len(), rows.width());
        // The largest go first, so that the threads end together.
        let outcome = run::map(batch.len(), work, |index| {
            let orbit = batch[batch.len() - 1 - index];
            let normal = self.normals.row(orbit);
            let found = new_neighbours(self.symmetry, &self.classes, &normal, &self.workshop)?;
            run::lock(&finished).push((orbit, found));
            Ok(())
        });
        let mut finished = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
        finished.sort_unstable_by_key(|(orbit, _)| *orbit);
        let is_kept = self.workshop.journal.is_some() || self.is_outermost();
        let mut take_in =
            || finished.iter().try_for_each(|(orbit, found)| self.close(&[*orbit], found.iter()));
        match outcome {
            Ok(_) => take_in(),
            Err(error) if is_kept => {
                drop(run::in_overtime(cost::OVERTIME, take_in));
                Err(error)
            }
            Err(error) => Err(error),
        }
    }

    fn hand_out(&mut self, batch: &[usize], executor: &Executor, run: u64) -> Result<()> {
        let width = self.rows().width();
        let count = batch.len().min(MOST_TASKS);
        let part = |first: usize| {
            let orbits = batch.iter().rev().skip(first).step_by(count);
            Matrix::from_rows(width, orbits.map(|&orbit| self.normals.row(orbit)))
        };
        let parts: Vec<_> = (0..count).map(part).collect();
        let results = executor(write_tasks(run, self.symmetry, &self.classes, &parts)?)?;
        if results.len() != count {
            return Err(Error::input("the executor must give one result for each task"));
        }
        let found = results.iter().map(|x| read_normals(x, width)).collect::<Result<Vec<_>>>()?;
        self.close(batch, found.iter().flat_map(Matrix::rows))
    }

    /// Takes in the new `neighbours` of some `orbits`, which are then done.
    fn close(
        &mut self,
        orbits: &[usize],
        neighbours: impl Iterator<Item: AsRef<[Int]>>,
    ) -> Result<()> {
        for normal in neighbours {
            self.add(normal.as_ref())?;
        }
        self.open.retain(|orbit| !orbits.contains(orbit));
        Ok(())
    }
}
