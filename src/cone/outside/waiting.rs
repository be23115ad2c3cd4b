//! The rows that wait to be inserted into a cone, and which goes next.
//!
//! That is the one with the fewest rays strictly inside it, as only those make new ones. It is judged on a sample of
//! the rays, which is renewed as often as costs a fraction of the insertions.

use super::known::Known;
use crate::cone::DoubleDescription;
use crate::lattice::Compact;
use crate::number::{Int, bits};
use crate::run::cost;

/// So many rays tell a good row from a poor one.
const SAMPLE: usize = 512;
/// The insertions do this many times the work of judging the rows.
const THRIFT: usize = 2;

pub(super) struct Waiting {
    /// Each known row, after the number of sampled rays that are not strictly inside it.
    rows: Vec<(usize, usize)>,
    /// Their normals, and some that have gone since the sample was taken.
    normals: Compact,
    sample: Compact,
    /// The cone's work at which the sample is renewed.
    expiry: usize,
}

impl Waiting {
    pub(super) fn new(width: usize) -> Self {
        Self {
            rows: Vec::new(),
            normals: Compact::new(width),
            sample: Compact::new(width),
            expiry: 0,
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

    pub(super) fn push(&mut self, row: usize, known: &Known) {
        self.rows.push((self.score(&known.normals[row]), row));
        self.normals.set(self.normals.len(), &known.normals[row]);
    }

    /// Whether one of the rows cuts off a ray of the cone.
    pub(super) fn cuts(&self, cone: &DoubleDescription, slot: usize) -> bool {
        !self.rows.is_empty() && self.normals.most_negative(&cone.normals().row(slot)).is_some()
    }

    pub(super) fn pop(&mut self, cone: &DoubleDescription, known: &Known) -> Option<usize> {
        if self.rows.len() > 1 && cone.work() >= self.expiry {
            self.sample = cone.normals().pick(cone.slots().step_by(cone.len() / SAMPLE + 1));
            self.normals = known.compact.pick(self.rows.iter().map(|&(_, row)| row));
            for place in 0..self.rows.len() {
                self.rows[place].0 = self.score(&known.normals[self.rows[place].1]);
            }
            let work = (self.rows.len() + 16)
                * cost::evaluation(self.sample.len(), self.sample.row_bytes());
            self.expiry = cone.work() + THRIFT * work;
        }
        let best = (0..self.rows.len())
            .max_by_key(|&place| (self.rows[place].0, known.sizes[self.rows[place].1]))?;
        Some(self.rows.swap_remove(best).1)
    }
}
