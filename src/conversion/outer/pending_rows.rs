//! The rows that are waiting to be inserted into a tangent cone, and the choice of the next one.
//!
//! In a small cone it is the row with the fewest rays strictly inside it, as only those rays make
//! new ones. That number is estimated on a sample of the rays. In a large cone a better estimate
//! pays: a sample of the edges shows how many rays each row would leave.

use super::known_facets::KnownFacets;
use crate::conversion::DoubleDescription;
use crate::error::Result;
use crate::linalg::Rows32;
use crate::number::{Int, bits};
use crate::run::{WorkCounter, cost};

/// A sample of this many rays is enough to tell a good row from a poor one.
const SAMPLED_RAYS: usize = 512;
/// The sample of rays is renewed after the insertions have done this many times the work of
/// renewing it.
const INSERTION_WORK_PER_RAY_SAMPLE: usize = 2;
/// A cone with more rays than this chooses its rows by a sample of edges.
const MIN_RAYS_FOR_EDGE_SAMPLE: usize = 600;
/// The sample of edges is all the edges at this many rays.
const RAYS_IN_EDGE_SAMPLE: usize = 32;
/// Sampling edges may take this many times the work of the insertions, as one poor choice makes all
/// later insertions cost more.
const MAX_EDGE_SAMPLING_RATIO: usize = 2;

pub(super) struct PendingRows {
    /// For each pending row, the number of sampled rays that are not strictly inside it, and its
    /// index among the known rows.
    rows: Vec<(usize, usize)>,
    /// The normals of the pending rows, and of those that have been inserted since the sample was
    /// taken.
    normals: Rows32,
    sample: Rows32,
    /// The sample of rays is renewed when the cone's work reaches this.
    next_ray_sample: usize,
    /// Edges are not sampled again until the cone's work reaches this.
    next_edge_sample: usize,
}

impl PendingRows {
    pub(super) fn new(width: usize) -> Self {
        Self {
            rows: Vec::new(),
            normals: Rows32::new(width),
            sample: Rows32::new(width),
            next_ray_sample: 0,
            next_edge_sample: 0,
        }
    }

    fn score(&self, normal: &[Int]) -> usize {
        match self.sample.len() {
            0 => 0,
            _ => self
                .sample
                .signs(normal, bits::words(self.sample.len()))
                .iter()
                .map(|set| bits::count(set))
                .sum(),
        }
    }

    pub(super) fn push(&mut self, row: usize, known: &KnownFacets) {
        self.rows.push((self.score(&known.normals[row]), row));
        self.normals.set(self.normals.len(), &known.normals[row]);
    }

    /// Whether one of the rows cuts off a ray of the cone.
    pub(super) fn cuts(&self, cone: &DoubleDescription, slot: usize) -> bool {
        !self.rows.is_empty() && self.normals.most_negative(&cone.normals().row(slot)).is_some()
    }

    pub(super) fn pop(
        &mut self,
        cone: &DoubleDescription,
        known: &KnownFacets,
    ) -> Result<Option<usize>> {
        let best = match self.rows.len() > 1
            && cone.len() > MIN_RAYS_FOR_EDGE_SAMPLE
            && cone.work() >= self.next_edge_sample
        {
            true => self.leaving_fewest(cone, known)?,
            false => self.with_fewest_inside(cone, known),
        };
        Ok(best.map(|place| self.rows.swap_remove(place).1))
    }

    fn with_fewest_inside(
        &mut self,
        cone: &DoubleDescription,
        known: &KnownFacets,
    ) -> Option<usize> {
        if self.rows.len() > 1 && cone.work() >= self.next_ray_sample {
            self.sample = cone.normals().pick(cone.slots().step_by(cone.len() / SAMPLED_RAYS + 1));
            self.normals = known.normals32.pick(self.rows.iter().map(|&(_, row)| row));
            for place in 0..self.rows.len() {
                self.rows[place].0 = self.score(&known.normals[self.rows[place].1]);
            }
            let work = (self.rows.len() + 16)
                * cost::evaluation(self.sample.len(), self.sample.row_bytes());
            self.next_ray_sample = cone.work() + INSERTION_WORK_PER_RAY_SAMPLE * work;
        }
        (0..self.rows.len())
            .max_by_key(|&place| (self.rows[place].0, known.sizes[self.rows[place].1]))
    }

    /// The row that would leave the fewest rays. A row removes the rays that it cuts off, and makes
    /// one on each edge that it crosses.
    fn leaving_fewest(
        &mut self,
        cone: &DoubleDescription,
        known: &KnownFacets,
    ) -> Result<Option<usize>> {
        let work = WorkCounter::start();
        let slots: Vec<_> = cone.slots().step_by(cone.len() / RAYS_IN_EDGE_SAMPLE + 1).collect();
        let edges = cone.neighbours_of(&slots)?;
        let rays = cone.normals().pick(slots.into_iter());
        let ends = [0, 1].map(|end| cone.normals().pick(edges.iter().map(|x| x[end] as usize)));
        let words = bits::words(edges.len());
        // This is twice the growth in the number of rays, as each edge is counted from both of its
        // ends.
        let growth = |normal: &[Int]| {
            let [[out, on], [far_out, far_on]] = ends.each_ref().map(|x| x.signs(normal, words));
            let crossed = (0..words).map(|i| (out[i] ^ far_out[i]) & !(on[i] | far_on[i]));
            let [cut, _] = rays.signs(normal, bits::words(rays.len()));
            crossed.map(|word| i64::from(word.count_ones())).sum::<i64>()
                - 2 * bits::count(&cut) as i64
        };
        let best =
            (0..self.rows.len()).min_by_key(|&place| growth(&known.normals[self.rows[place].1]));
        self.next_edge_sample = cone.work() + work.spent() / MAX_EDGE_SAMPLING_RATIO;
        Ok(best)
    }
}
