//! The proof by cutting planes: the cone of all the known rows is cut down until all its rays are
//! generators.
//!
//! The rows are inserted face by face, down a flag that ends in the generator on the most rows. So
//! the intermediate cones are tangent cones of the answer for as long as possible, and the last
//! stage has few rows left to insert.

use super::known_facets::KnownFacets;
use super::separator::Separator;
use super::tangent_cone::TangentCone;
use crate::error::Result;
use crate::run::WorkCounter;

/// The moving average of a step's work follows about this many of the latest steps.
const AVERAGED_STEPS: f64 = 4.0;

pub(super) struct CuttingPlanes {
    tangent: TangentCone,
    /// A moving average of the work of one step.
    step_work: f64,
}

impl CuttingPlanes {
    pub(super) fn new(known: &KnownFacets) -> Result<Self> {
        Ok(Self { tangent: TangentCone::new(Vec::new(), known)?, step_work: 0.0 })
    }

    /// The work that is left, if no more rows are found and steps go on costing what they do now.
    pub(super) fn forecast(&self, known: &KnownFacets) -> f64 {
        self.tangent.rows_left(known) as f64 * self.step_work
    }

    /// Takes one step, and says whether the known rows are now proved to include all the facets.
    pub(super) fn step(&mut self, separator: &mut Separator<'_>) -> Result<bool> {
        let work = WorkCounter::start();
        let has_inserted = self.tangent.step(separator)?;
        self.step_work += (work.spent() as f64 - self.step_work) / AVERAGED_STEPS;
        let is_done = !has_inserted && self.tangent.flag.is_empty();
        if !has_inserted && !is_done {
            self.tangent.descend();
        }
        Ok(is_done)
    }
}
