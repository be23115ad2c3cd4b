//! The facets of a full-dimensional cone from outside: valid rows are found until their solutions are the cone.
//!
//! Each row comes from a [shot](crate::lp::RayShooter) at a ray of the rows so far along which no generator lies, so
//! there is about one shot for each facet. The rest is the proof that no row is missing, by one of two methods:
//!
//! - [cutting planes](whole), whose polyhedra on the way mostly have a few times as many vertices as the answer;
//! - [vertex by vertex](tour), whose cost follows the answer's edges even where those polyhedra explode.
//!
//! Both begin with the second, until it stops finding rows. They win where facets are fewer than generators.

mod known;
mod symmetries;
mod tangent;
mod tour;
mod vertex;
mod waiting;
mod whole;
mod worker;

use crate::portfolio;
pub(crate) use symmetries::Symmetries;

use tour::Tour;
use whole::Whole;
use worker::Worker;

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::portfolio::Turn;
use crate::run::{self, WorkCounter, cost};

/// After this many visits in a row have found nothing, most rows are known.
const FRUITLESS: usize = 3;
/// The visits go on for at least one part in so many of the work so far, before their forecast is read again.
const STRIDE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proof {
    CuttingPlanes,
    VertexByVertex,
}

pub(crate) struct Outside<'a> {
    worker: Worker<'a>,
    tour: Tour<'a>,
    whole: Option<Whole>,
    /// The work that each proof has done or shared in.
    spent: [usize; 2],
    is_reported: bool,
}

impl<'a> Outside<'a> {
    /// For different, primitive `generators` that span their space.
    pub(crate) fn new(generators: &'a Matrix, is_reported: bool) -> Result<Self> {
        let work = WorkCounter::start();
        let worker = Worker::new(generators)?;
        Ok(Self {
            worker,
            tour: Tour::new(generators.len()),
            whole: None,
            spent: [work.spent(); 2],
            is_reported,
        })
    }

    pub(crate) fn learn(&mut self, symmetries: Symmetries) -> Result<()> {
        self.worker.learn(symmetries)?;
        self.tour.plan(&self.worker)
    }

    /// The generators on each row that has been found, as sets.
    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        (0..self.worker.known.len()).map(|row| self.worker.known.members(row))
    }

    /// Once a proof is done: each facet's primitive inner normal, and its generators as a set.
    pub(crate) fn facets(&self) -> impl Iterator<Item = (&[Int], &[u64])> {
        let known = &self.worker.known;
        (0..known.len())
            .filter(|&row| known.is_maximal(row))
            .map(|row| (&known.normals[row], known.members(row)))
    }

    fn is_scouting(&self) -> bool {
        self.whole.is_none() && self.tour.fruitless() < FRUITLESS
    }

    fn score(&self, proof: Proof) -> f64 {
        let known = &self.worker.known;
        let generators = self.worker.shared.generators;
        let usual =
            |count| cost::from_outside(count, known.len(), generators.len(), generators.width());
        let more = match (proof, &self.whole) {
            (Proof::CuttingPlanes, Some(whole)) => whole.forecast(known).max(usual(0)),
            (Proof::CuttingPlanes, None) => usual(generators.len()),
            (Proof::VertexByVertex, _) => self.tour.forecast(),
        };
        portfolio::score(self.spent[proof as usize], more)
    }

    /// Goes on with a proof until it is done, or its claim is above `max_score`.
    pub(crate) fn advance(&mut self, proof: Proof, max_score: f64) -> Result<Turn<()>> {
        loop {
            let score = self.score(proof);
            if score > max_score {
                return Ok(Turn::Paused(score));
            }
            let work = WorkCounter::start();
            let is_scouting = self.is_scouting();
            let is_done = match &mut self.whole {
                _ if proof == Proof::VertexByVertex || is_scouting => {
                    self.tour.advance(&mut self.worker, self.spent[proof as usize] / STRIDE)?
                }
                Some(whole) => whole.step(&mut self.worker)?,
                None => {
                    self.whole.insert(Whole::new(&self.worker.known)?).step(&mut self.worker)?
                }
            };
            for other in [Proof::CuttingPlanes, Proof::VertexByVertex] {
                self.spent[other as usize] +=
                    if other == proof || is_scouting { work.spent() } else { 0 };
            }
            if self.is_reported {
                run::report(0, self.worker.known.len(), 1);
            }
            if is_done {
                return Ok(Turn::Done(()));
            }
        }
    }
}
