//! The adjacency decomposition method: the facets of a symmetric cone, one orbit at a time
//! (Christof and Reinelt 2001; Bremner, Dutour Sikirić and Schürmann 2009).
//!
//! Take one facet of an orbit, find its ridges, and rotate it about each ridge to get its
//! neighbours. The graph of the facets is connected, so this reaches every orbit, and any subgroup
//! gives the same facets. Invariant: every neighbour of a facet in a finished orbit lies in a known
//! orbit.
//!
//! The ridges are the facets of a smaller cone. They are found by the same [race](super::race) as
//! the cone's own facets: by double description if that is quick or there is little symmetry, and
//! otherwise by recursion. Facets with few generators go first, and the largest are often [never
//! needed](balinski). Only one facet of each orbit is kept. So the memory follows the number of
//! orbits, and the time follows the number of orbits of ridges at all the levels.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::balinski;
use super::checkpoint_file::{self, CheckpointFile, CheckpointRecord, Digest};
use super::context::{Context, Executor};
use super::neighbours::new_neighbours;
use super::start::{Subproblem, any_facet, small_facets};
use super::wire::{read_normals, write_tasks};
use crate::conversion::choose::Purpose;
use crate::error::{Error, Result};
use crate::linalg::{Echelon, Matrix, Rows32};
use crate::number::{Int, bits};
use crate::run::{self, cost};
use crate::symmetry::{Representatives, Symmetry};

/// A batch takes the orbits whose facets have up to a third more generators than the smallest has:
/// this is that divisor.
const BATCH_SPREAD_DIVISOR: usize = 3;
/// A batch has at most this many orbits, since its threads or tasks do not see the orbits that the
/// others find.
const MAX_BATCH: usize = 256;
/// A batch is split into at most this many tasks, as each task carries a copy of the cone and the
/// known orbits.
const MAX_TASKS: usize = 16;
/// If a facet has fewer generators than this beyond a simplex's, examining it costs less than
/// testing whether it can be skipped.
const CHEAP_EXCESS: usize = 4;
/// A facet with this many generators beyond a simplex's is large: it is likely to be decomposed
/// recursively.
const LARGE_EXCESS: usize = 24;
/// Up to this many large facets are examined one after another, with the threads or tasks spent on
/// their ridges. That keeps all of them busy, and lets each facet find the others' faces in the
/// bank.
const MAX_SERIAL_ORBITS: usize = 3;

pub(crate) struct Decomposition<'a> {
    symmetry: &'a Symmetry<'a>,
    context: Context<'a>,
    purpose: Purpose,
    face: Option<Subproblem<'a>>,
    /// One facet from each known orbit, as its set of generators and as its normal. If all the
    /// facets are to be listed, `sizes` has the size of each orbit.
    classes: Representatives<'a>,
    normals: Rows32,
    sizes: Vec<usize>,
    /// The orbits that are not finished.
    open: Vec<usize>,
}

impl<'a> Decomposition<'a> {
    pub(crate) fn new(
        symmetry: &'a Symmetry<'a>,
        context: Context<'a>,
        purpose: Purpose,
    ) -> Result<Self> {
        Ok(Self {
            classes: Representatives::new(symmetry.action()?),
            normals: Rows32::new(symmetry.configuration.rows.width()),
            sizes: Vec::new(),
            open: Vec::new(),
            symmetry,
            context,
            purpose,
            face: None,
        })
    }

    /// Says that the cone is a `face` of a larger one, whose known facets give a first facet
    /// cheaply.
    pub(crate) fn within(self, face: Option<Subproblem<'a>>) -> Self {
        Self { face, ..self }
    }

    fn is_outermost(&self) -> bool {
        self.purpose != Purpose::Subproblem
    }

    fn rows(&self) -> &'a Matrix {
        self.symmetry.configuration.rows
    }

    /// How many generators an orbit's facet has beyond those of a simplex.
    fn excess(&self, orbit: usize) -> usize {
        (bits::count(self.classes.get(orbit)) + 1).saturating_sub(self.rows().width())
    }

    /// Records a facet, and says whether its orbit is new.
    fn add(&mut self, normal: &[Int]) -> Result<bool> {
        let members = self.symmetry.members(normal);
        let is_new = self.classes.insert(&members)?;
        if is_new {
            self.open.push(self.normals.len());
            self.normals.set(self.normals.len(), normal);
        }
        Ok(is_new)
    }

    /// One facet of each orbit. After an error, the next call goes on from the orbits that were
    /// finished.
    pub(crate) fn run(&mut self) -> Result<Rows32> {
        // A record of the orbits of a subgroup would be wrong for a later run, which may find
        // another subgroup.
        let Some(checkpoint) = self.context.checkpoint.filter(|_| self.symmetry.group.is_complete)
        else {
            return self.work(|_| Ok(())).map(|()| self.normals.clone());
        };
        let key = checkpoint_file::digest_of(self.rows())?;
        checkpoint.record(&key).map_or(Ok(()), |record| self.resume(&record, checkpoint))?;

        // The outermost cone is recorded after each batch, and a face only once it has taken some
        // time.
        let mut noted = Instant::now();
        let mut is_long = false;
        let outcome = self.work(|this| {
            let is_outermost = this.is_outermost();
            if !is_outermost && noted.elapsed() < checkpoint_file::INTERVAL {
                return Ok(());
            }
            this.note(checkpoint, key);
            if is_outermost {
                checkpoint.keep_only(&key);
            }
            is_long = true;
            noted = Instant::now();
            checkpoint.save_if_due()
        });
        if is_long || outcome.is_err() {
            self.note(checkpoint, key);
        }
        outcome.map(|()| self.normals.clone())
    }

    fn note(&self, checkpoint: &CheckpointFile, key: Digest) {
        let normals = (0..self.normals.len()).map(|orbit| self.normals.row(orbit));
        let normals = Matrix::from_rows(self.rows().width(), normals);
        checkpoint.note(key, CheckpointRecord { normals, open: self.open.clone() });
    }

    /// Resumes from a checkpoint's record. It checks that each row is a facet, and that no two are
    /// in one orbit.
    fn resume(&mut self, record: &CheckpointRecord, checkpoint: &CheckpointFile) -> Result<()> {
        let rows = self.rows();
        let rank = |normal: &[Int]| {
            let members = self.symmetry.members(normal);
            Ok::<_, Error>(Echelon::new(rows.width()).extend(rows, bits::members(&members))?.len())
        };
        for normal in record.normals.rows() {
            let is_valid =
                normal.len() == rows.width() && self.symmetry.rows.most_negative(normal).is_none();
            if !is_valid || rank(normal)? + 1 != rows.width() {
                return Err(checkpoint.damaged());
            }
        }
        for normal in record.normals.rows() {
            self.add(normal)?.then_some(()).ok_or_else(|| checkpoint.damaged())?;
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

    /// Examines batches of orbits until the rest can be skipped, and calls `after_each` batch.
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
            // Examining a facet here leaves an executor's workers idle at times, so two large
            // facets already go to them as tasks.
            let few = if self.context.executor.is_some() { 1 } else { MAX_SERIAL_ORBITS };
            match self.context.executor {
                _ if batch.len() <= few && self.excess(smallest) >= LARGE_EXCESS => {
                    self.do_here(&[smallest])?;
                }
                Some((executor, run)) => self.hand_out(&batch, executor, run)?,
                None => self.do_here(&batch)?,
            }
            after_each(self)?;
        }
    }

    /// Reports the progress. If all the facets are to be listed, it fails as soon as the known ones
    /// exceed the memory limit.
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

    /// The memory that a list of the known facets would take, if they are to be listed.
    pub(crate) fn listing_bytes(&self) -> usize {
        self.facets().saturating_mul(self.rows().width() * size_of::<Int>())
    }

    /// The open orbits to examine next, with the smallest facets first. The batch is empty once all
    /// the open orbits can be skipped.
    fn next_batch(&mut self) -> Result<Vec<usize>> {
        run::spend(cost::scan(8 * self.open.len()))?;
        let mut open = self.open.clone();
        open.sort_by_key(|&orbit| std::cmp::Reverse(self.excess(orbit)));
        let is_worth_testing = open.last().is_some_and(|&orbit| self.excess(orbit) >= CHEAP_EXCESS);
        if is_worth_testing && open.len() < self.classes.len() {
            let skippable =
                balinski::skippable(self.symmetry, &self.classes, &self.normals, &open)?;
            open.retain(|orbit| !skippable.contains(orbit));
        }
        let least = open.last().map_or(0, |&orbit| self.excess(orbit));
        let most = least + (least + self.rows().width()) / BATCH_SPREAD_DIVISOR;
        let alike = open.into_iter().rev().take_while(|&orbit| self.excess(orbit) <= most);
        let mut batch: Vec<_> = alike.take(MAX_BATCH).collect();
        // A large facet with most of the generators goes alone, as it would keep the other threads
        // of its batch waiting.
        let is_modest = |&orbit: &usize| {
            self.excess(orbit) < 2 * LARGE_EXCESS
                || 2 * bits::count(self.classes.get(orbit)) < self.rows().len()
        };
        batch.truncate(batch.partition_point(is_modest).max(1));
        Ok(batch)
    }

    /// Examines a batch on this process's threads. The orbits that were finished before an error
    /// stay finished.
    fn do_here(&mut self, batch: &[usize]) -> Result<()> {
        let rows = self.rows();
        let finished = Mutex::new(Vec::new());
        let work = batch.len() * rows.width() * 4 * cost::rotation(rows.len(), rows.width());
        // The largest go first, so that the threads end together.
        let outcome = run::map(batch.len(), work, |index| {
            let orbit = batch[batch.len() - 1 - index];
            let normal = self.normals.row(orbit);
            let found = new_neighbours(self.symmetry, &self.classes, &normal, &self.context)?;
            run::lock(&finished).push((orbit, found));
            Ok(())
        });
        let mut finished = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
        finished.sort_unstable_by_key(|(orbit, _)| *orbit);
        let is_kept = self.context.checkpoint.is_some() || self.is_outermost();
        let mut take_in =
            || finished.iter().try_for_each(|(orbit, found)| self.close(&[*orbit], found.iter()));
        match outcome {
            Ok(_) => take_in(),
            Err(error) if is_kept => {
                run::in_overtime(cost::OVERTIME, take_in);
                Err(error)
            }
            Err(error) => Err(error),
        }
    }

    /// Examines a batch as tasks for the `executor`.
    fn hand_out(&mut self, batch: &[usize], executor: &Executor, run: u64) -> Result<()> {
        let width = self.rows().width();
        let count = batch.len().min(MAX_TASKS);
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

    /// Records the new `neighbours` of some `orbits`, which are then finished.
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
