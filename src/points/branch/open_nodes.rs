//! The nodes that wait. The search dives into one branch, and then takes the best open node.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::pseudocosts::Branch;
use crate::lp::Bounds;

/// Past this many open nodes it goes on depth first, so that they take some tens of megabytes at most.
pub(super) const MOST_NODES: usize = 20_000;

pub(super) struct Node {
    pub(super) bounds: Bounds<i64>,
    /// The value of its parent in floats, and the branch that made it.
    pub(super) estimate: f64,
    pub(super) branch: Option<Branch>,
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
}

impl OpenNodes {
    pub(super) fn new(roots: &[Bounds<i64>]) -> Self {
        let root = |bounds: &Bounds<i64>| Node {
            bounds: bounds.clone(),
            estimate: f64::INFINITY,
            branch: None,
        };
        Self { dive: roots.iter().map(root).collect(), best_first: BinaryHeap::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.dive.len() + self.best_first.len()
    }

    pub(super) fn pop(&mut self) -> Option<Node> {
        self.dive.pop().or_else(|| self.best_first.pop())
    }

    pub(super) fn push_children(&mut self, first: Node, second: Node) {
        if self.best_first.len() < MOST_NODES {
            self.best_first.push(second);
        } else {
            self.dive.push(second);
        }
        self.dive.push(first);
    }
}
