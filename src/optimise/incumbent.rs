//! What a search for a maximum had found when it was stopped.

use std::cell::{Cell, RefCell};

use crate::lp::value_at;
use crate::number::{Int, Rational};

/// The best homogeneous point that was found, and a proved bound on the value of every point.
#[derive(Default)]
pub(crate) struct Incumbent {
    pub(crate) point: Option<Vec<Int>>,
    pub(crate) bound: Option<Rational>,
}

/// Where the methods record the incumbent. Once the maximum is known, the searches that break ties
/// do not change it.
#[derive(Default)]
pub(super) struct IncumbentRecord {
    incumbent: RefCell<Incumbent>,
    is_final: Cell<bool>,
}

impl IncumbentRecord {
    pub(super) fn is_final(&self) -> bool {
        self.is_final.get()
    }

    pub(super) fn record(&self, incumbent: Incumbent) {
        if !self.is_final() {
            self.incumbent.replace(incumbent);
        }
    }

    /// Records a `point` at which the `objective` is proved to be largest.
    pub(super) fn record_optimum(&self, objective: &[Int], point: &[Int]) {
        let bound = Some(value_at(objective, point));
        self.record(Incumbent { point: Some(point.to_vec()), bound });
        self.is_final.set(true);
    }

    pub(super) fn into_incumbent(self) -> Incumbent {
        self.incumbent.into_inner()
    }
}
