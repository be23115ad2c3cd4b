//! The open nodes. The search plunges into one branch, and then takes the open node with the best
//! estimate.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::pseudocosts::Branch;
use crate::lp::{Bounds, Interval};
use crate::number::Rational;

/// Once the open nodes take this many bytes, the search goes on depth first, which takes hardly any
/// more memory.
pub(super) const MAX_OPEN_BYTES: usize = 1 << 26;

/// A box, stored as the columns in which it differs from a larger box.
#[derive(Clone, Default)]
pub(super) struct Patch(Vec<(usize, Interval<i64>)>);

impl Patch {
    pub(super) fn between(outer: &Bounds<i64>, inner: &Bounds<i64>) -> Self {
        Self(
            inner
                .iter()
                .copied()
                .enumerate()
                .filter(|&(column, interval)| interval != outer[column])
                .collect(),
        )
    }

    /// The box, intersected with an `outer` one that may have shrunk since.
    pub(super) fn applied_to(&self, outer: &Bounds<i64>) -> Bounds<i64> {
        let mut bounds = outer.clone();
        self.0.iter().for_each(|(column, interval)| bounds[*column].intersect(interval));
        bounds
    }

    pub(super) fn push(&mut self, column: usize, interval: Interval<i64>) {
        self.0.push((column, interval));
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Node>() + size_of_val(&self.0[..])
    }
}

pub(super) struct Node {
    pub(super) patch: Patch,
    /// Its parent's value in floats, and the branch that made it.
    pub(super) estimate: f64,
    pub(super) branch: Option<Branch>,
    /// A proved bound on the objective in its box, if one is known.
    pub(super) bound: Option<Rational>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.estimate.total_cmp(&other.estimate)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

pub(super) struct OpenNodes {
    dive: Vec<Node>,
    best_first: BinaryHeap<Node>,
    pub(super) bytes: usize,
}

impl OpenNodes {
    pub(super) fn new(roots: &[Patch], bound: Option<Rational>) -> Self {
        let root = |patch: &Patch| Node {
            patch: patch.clone(),
            estimate: f64::INFINITY,
            branch: None,
            bound: bound.clone(),
        };
        let bytes = roots.iter().map(Patch::bytes).sum();
        Self { dive: roots.iter().map(root).collect(), best_first: BinaryHeap::new(), bytes }
    }

    pub(super) fn pop(&mut self) -> Option<Node> {
        self.dive
            .pop()
            .or_else(|| self.best_first.pop())
            .inspect(|node| self.bytes -= node.patch.bytes())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Node> {
        self.dive.iter().chain(&self.best_first)
    }

    pub(super) fn push_children(&mut self, first: Node, second: Node) {
        self.bytes += first.patch.bytes() + second.patch.bytes();
        if self.bytes < MAX_OPEN_BYTES {
            self.best_first.push(second);
        } else {
            self.dive.push(second);
        }
        self.dive.push(first);
    }
}
