//! Knuth's (1975) estimate of the size of a search tree, by random descents. It decides no result.
//!
//! A descent takes one random child of each node that it meets. The product of the numbers of
//! children so far is an unbiased estimate of the number of nodes at that depth.

use crate::error::Result;
use crate::number::{Int, Random};

/// The mean estimates of some descents.
#[derive(Clone, Copy, Default)]
pub(crate) struct TreeSize {
    /// The nodes under the root.
    pub(crate) nodes: f64,
    /// Those of them that are leaves, and not dead ends.
    pub(crate) leaves: f64,
}

#[derive(Default)]
pub(crate) struct RandomDescent {
    random: Random,
    /// The number of nodes that the current one stands for.
    weight: f64,
    sum: TreeSize,
}

impl RandomDescent {
    /// Goes down to one of the children `first..=last`.
    pub(crate) fn choose(&mut self, first: Int, last: &Int) -> Int {
        let children = last - &first + Int::ONE;
        self.weight *= children.approximate(0);
        self.sum.nodes += self.weight;
        first + self.random.below(&children)
    }

    pub(crate) fn reach_leaf(&mut self) {
        self.sum.leaves += self.weight;
    }
}

/// Calls `descend` until the number of descents and their mean are `enough`.
pub(crate) fn estimate(
    enough: impl Fn(usize, TreeSize) -> bool,
    mut descend: impl FnMut(&mut RandomDescent) -> Result<()>,
) -> Result<TreeSize> {
    let mut descent = RandomDescent::default();
    let mut count = 0;
    loop {
        descent.weight = 1.0;
        descend(&mut descent)?;
        count += 1;
        let mean = TreeSize {
            nodes: descent.sum.nodes / count as f64,
            leaves: descent.sum.leaves / count as f64,
        };
        if enough(count, mean) {
            return Ok(mean);
        }
    }
}
