//! The generators on each facet of a cone, and the extreme generators that follow from those
//! incidences.

use crate::error::Result;
use crate::run;

/// Lists of indices, end to end.
pub(crate) struct Members {
    entries: Vec<u32>,
    /// Where each list starts, and then where the last one ends.
    starts: Vec<usize>,
}

impl Members {
    pub(crate) fn empty() -> Self {
        let mut starts = Vec::with_capacity(32);
        starts.push(0);
        Self { entries: Vec::with_capacity(64), starts }
    }

    pub(crate) fn new(
        mut lists: impl Iterator<Item = impl Iterator<Item = usize>>,
    ) -> Result<Self> {
        let mut all = Self::empty();
        lists.try_for_each(|list| all.push(list))?;
        Ok(all)
    }

    pub(crate) fn push(&mut self, list: impl Iterator<Item = usize>) -> Result<()> {
        list.for_each(|entry| self.entries.push(entry as u32));
        self.starts.push(self.entries.len());
        run::ensure_fits(size_of_val(&self.entries[..]))
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, list: usize) -> &[u32] {
        &self.entries[self.starts[list]..self.starts[list + 1]]
    }

    /// For each index below `count`, the lists that hold it, in increasing order.
    pub(crate) fn transposed(&self, count: usize) -> Result<Self> {
        let mut starts = vec![0; count + 1];
        self.entries.iter().for_each(|&entry| starts[entry as usize + 1] += 1);
        (0..count).for_each(|entry| starts[entry + 1] += starts[entry]);
        let mut filled = starts.clone();
        let mut entries = vec![0; self.entries.len()];
        for list in 0..self.len() {
            run::checkpoint()?;
            for &entry in self.get(list) {
                entries[filled[entry as usize]] = list as u32;
                filled[entry as usize] += 1;
            }
        }
        Ok(Self { entries, starts })
    }

    /// Given these facets of a cone of dimension `width` with `count` generators: the generators
    /// that are extreme modulo the cone's lines, and the generators that lie on every facet.
    ///
    /// A generator is extreme unless another lies on all of its facets and on more. Only the
    /// members of its smallest facet need to be tried.
    pub(crate) fn extreme_and_lineal(&self, count: usize, width: usize) -> Result<[Vec<usize>; 2]> {
        let facets = self.len();
        let holders = self.transposed(count)?;
        let mut extreme = Vec::with_capacity(count);
        let mut lineal = Vec::new();
        let most = (0..count).map(|generator| holders.get(generator).len()).max().unwrap_or(0);
        let is_pointed = most < facets;
        for generator in 0..count {
            let own = holders.get(generator);
            run::spend(run::cost::scan(own.len()))?;
            let dominates = |&other: &u32| {
                let theirs = holders.get(other as usize);
                (own.len() + 1..facets).contains(&theirs.len())
                    && own.iter().all(|facet| theirs.binary_search(facet).is_ok())
            };
            let lists = own.iter().map(|&facet| self.get(facet as usize));
            // A generator on the most facets is extreme, and so is each corner of a simplex.
            let is_extreme = match lists.min_by_key(|members| members.len()) {
                None => facets == 1,
                Some(_) if own.len() == most => true,
                Some(simplex) if is_pointed && simplex.len() + 1 == width => true,
                Some(smallest) => !smallest.iter().any(dominates),
            };
            if own.len() == facets {
                lineal.push(generator);
            } else if is_extreme {
                extreme.push(generator);
            }
        }
        Ok([extreme, lineal])
    }
}
