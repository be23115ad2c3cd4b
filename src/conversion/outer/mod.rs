//! The facets of a full-dimensional cone by outer approximation: valid inequalities are added until
//! their solutions are the cone.
//!
//! The inequalities so far define an outer cone. If one of its extreme rays is not a generator,
//! [ray shooting](crate::lp::RayShooter) finds a facet that cuts the ray off. So there is about one
//! linear program for each facet. The rest of the work is the proof that no facet is missing, for
//! which there are two methods:
//!
//! - [Cutting planes](cutting_planes) keep the whole outer cone. It mostly has a few times as many
//!   rays as the answer.
//! - [Vertex by vertex](vertex_by_vertex) keeps only the tangent cone at one generator. Its cost
//!   follows the edges of the answer, even where the whole outer cone would be huge.
//!
//! Both methods start vertex by vertex, for as long as that finds new facets. They win where the
//! facets are fewer than the generators.

mod cutting_planes;
mod known_facets;
mod pending_rows;
mod separator;
mod symmetries;
mod tangent_cone;
mod vertex_by_vertex;
mod vertex_check;

use crate::portfolio;
pub(crate) use symmetries::Symmetries;

use cutting_planes::CuttingPlanes;
use separator::Separator;
use vertex_by_vertex::VertexByVertex;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::portfolio::Turn;
use crate::run::{self, WorkCounter, cost};

/// Cutting planes start once this many generators in a row have been checked with no new facet.
/// Most facets are known by then.
const MAX_CHECKS_WITHOUT_FACET: usize = 3;
/// Checking generators goes on for at least the work so far divided by this, before the forecast is
/// read again.
const STEPS_PER_DOUBLING: usize = 8;

/// How it is proved that no facet is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proof {
    CuttingPlanes,
    VertexByVertex,
}

pub(crate) struct OuterApproximation<'a> {
    separator: Separator<'a>,
    vertex_by_vertex: VertexByVertex<'a>,
    cutting_planes: Option<CuttingPlanes>,
    /// The work of each proof so far. The start that they share counts for both.
    spent: [usize; 2],
    is_reported: bool,
}

impl<'a> OuterApproximation<'a> {
    /// The `generators` must be distinct and primitive, and must span their space.
    pub(crate) fn new(generators: &'a Matrix, is_reported: bool) -> Result<Self> {
        let work = WorkCounter::start();
        let separator = Separator::new(generators)?;
        Ok(Self {
            separator,
            vertex_by_vertex: VertexByVertex::new(generators.len()),
            cutting_planes: None,
            spent: [work.spent(); 2],
            is_reported,
        })
    }

    pub(crate) fn has_symmetries(&self) -> bool {
        self.separator.shared.symmetries.get().is_some()
    }

    pub(crate) fn learn(&mut self, symmetries: Symmetries) -> Result<()> {
        self.separator.learn(symmetries)?;
        self.vertex_by_vertex.plan(&self.separator)
    }

    /// The generators on each row that has been found, as sets.
    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        (0..self.separator.known.len()).map(|row| self.separator.known.members(row))
    }

    /// Once a proof is done: each facet's primitive inner normal, and its generators as a set.
    pub(crate) fn facets(&self) -> impl Iterator<Item = (&[Int], &[u64])> {
        let known = &self.separator.known;
        (0..known.len())
            .filter(|&row| known.is_maximal(row))
            .map(|row| (&known.normals[row], known.members(row)))
    }

    /// Whether the start that both proofs share is still going on.
    fn is_starting(&self) -> bool {
        self.cutting_planes.is_none()
            && self.vertex_by_vertex.checks_without_facet() < MAX_CHECKS_WITHOUT_FACET
    }

    fn score(&self, proof: Proof) -> f64 {
        let known = &self.separator.known;
        let generators = self.separator.shared.generators;
        let usual = |count| {
            cost::outer_approximation(count, known.len(), generators.len(), generators.width())
        };
        let more = match (proof, &self.cutting_planes) {
            (Proof::CuttingPlanes, Some(cutting_planes)) => {
                cutting_planes.forecast(known).max(usual(0))
            }
            (Proof::CuttingPlanes, None) => usual(generators.len()),
            (Proof::VertexByVertex, _) => self.vertex_by_vertex.forecast(),
        };
        portfolio::score(self.spent[proof as usize], more)
    }

    /// Goes on with a proof until it is done, or until its score is above `max_score`.
    pub(crate) fn advance(&mut self, proof: Proof, max_score: f64) -> Result<Turn<()>> {
        loop {
            let score = self.score(proof);
            if score > max_score {
                return Ok(Turn::Paused(score));
            }
            let work = WorkCounter::start();
            let is_starting = self.is_starting();
            let is_done = match &mut self.cutting_planes {
                _ if proof == Proof::VertexByVertex || is_starting => {
                    self.vertex_by_vertex.advance(
                        &mut self.separator,
                        self.spent[proof as usize] / STEPS_PER_DOUBLING,
                    )?
                }
                Some(cutting_planes) => cutting_planes.step(&mut self.separator)?,
                None => self
                    .cutting_planes
                    .insert(CuttingPlanes::new(&self.separator.known)?)
                    .step(&mut self.separator)?,
            };
            for other in [Proof::CuttingPlanes, Proof::VertexByVertex] {
                self.spent[other as usize] +=
                    if other == proof || is_starting { work.spent() } else { 0 };
            }
            if self.is_reported {
                run::report(0, self.separator.known.len(), 1);
            }
            if is_done {
                return Ok(Turn::Done(()));
            }
        }
    }
}
