//! The linear symmetries of a list of vectors, by individualisation and refinement (McKay 1981).
//!
//! One generator after another is individualised, which gives it a colour of its own, until all
//! have different colours. That is the *first path*. Any other path that ends in the same colours
//! gives a permutation, which is a symmetry if it comes from a linear map. Working up from the end
//! of the first path, each level gets one symmetry for each new orbit in its cell, and together
//! these generate the group.
//!
//! With no symmetry the first colours mostly differ already, and the cost is O(n d^2). Finding a
//! group takes about `b^2` refinements for a path of length b. The worst case is exponential, so a
//! caller for whom a subgroup is enough sets a budget.
//!
//! The crates for graph automorphisms (`graphica`, `canonical-form`, nauty's bindings) need all n^2
//! coloured edges to be stored. For the 5,040 linear orderings of 7 items, that alone would cost
//! more than this search.

use std::sync::Arc;

use super::action::Action;
use super::chain::Chain;
use super::colours::{Gram, ROUNDS};
use super::frame::{Frame, Map};
use super::permutation::{Permutation, extend_group, orbit_representatives};
use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, scramble};
use crate::run::{self, Memo, cost};

#[derive(Clone)]
pub(crate) struct Automorphisms {
    pub(crate) generators: Vec<Permutation>,
    /// The order, or a lower bound on it if the budget ran out.
    pub(crate) order: Int,
    pub(crate) is_complete: bool,
}

/// A search for a subgroup may take this many times the work of finding that there is no symmetry.
const BUDGET_FACTOR: usize = 200;

/// A configuration, with a group of its symmetries.
#[derive(Clone)]
pub(crate) struct Symmetry<'a> {
    pub(crate) configuration: Configuration<'a>,
    pub(crate) frame: Frame,
    pub(crate) path: Path,
    pub(crate) group: Automorphisms,
    pub(crate) rows: Rows32,
    action: Memo<Action>,
    maps: Memo<Vec<Map>>,
}

impl<'a> Symmetry<'a> {
    /// As much of the group as is found within the budget, including the `known` elements. The
    /// result is `None` if the first colours show that the group is trivial.
    pub(crate) fn of(rows: &'a Matrix, known: &[Permutation]) -> Result<Option<Self>> {
        let configuration = Configuration::new(rows, Vec::new())?;
        let path = configuration.path()?;
        if path.levels.is_empty() {
            return Ok(None);
        }
        let mut symmetry = Self::search(configuration, path, budget(rows))?;
        if !symmetry.group.is_complete {
            symmetry.group.generators.extend_from_slice(known);
        }
        Ok(Some(symmetry))
    }

    /// The whole group of the maps that preserve each row's kind. If `kinds` is empty, all rows are
    /// of one kind.
    pub(crate) fn whole(rows: &'a Matrix, kinds: Vec<u8>) -> Result<Self> {
        let configuration = Configuration::new(rows, kinds)?;
        let path = configuration.path()?;
        Self::search(configuration, path, usize::MAX)
    }

    /// With a group that has been found before.
    pub(crate) fn given(rows: &'a Matrix, kinds: Vec<u8>, group: Automorphisms) -> Result<Self> {
        let configuration = Configuration::new(rows, kinds)?;
        let path = configuration.path()?;
        Ok(Self::assembled(configuration, Frame::of(rows)?, path, group))
    }

    fn search(configuration: Configuration<'a>, path: Path, budget: usize) -> Result<Self> {
        let frame = Frame::of(configuration.rows)?;
        let group = configuration.group(&path, &frame, budget)?;
        Ok(Self::assembled(configuration, frame, path, group))
    }

    fn assembled(
        configuration: Configuration<'a>,
        frame: Frame,
        path: Path,
        group: Automorphisms,
    ) -> Self {
        let rows = Rows32::of(configuration.rows);
        Self { configuration, frame, path, group, rows, action: Memo::new(), maps: Memo::new() }
    }

    /// The rows on which a form is zero, as a set.
    pub(crate) fn members(&self, normal: &[Int]) -> Vec<u64> {
        let [_, members] = self.rows.signs(normal, bits::words(self.rows.len()));
        members
    }

    pub(crate) fn action(&self) -> Result<&Action> {
        let Automorphisms { generators, order, is_complete } = &self.group;
        self.action.get_or_try(|| self.action_of(generators, is_complete.then_some(order)))
    }

    /// The action of the subgroup that the `generators` generate. `most` is an upper bound on its
    /// order.
    pub(crate) fn action_of(
        &self,
        generators: &[Permutation],
        most: Option<&Int>,
    ) -> Result<Action> {
        let base: Vec<_> = self.path.levels.iter().map(|level| level.chosen).collect();
        let chain = Chain::new(self.rows.len(), generators, &base, most)?;
        Ok(Action::new(chain, Arc::clone(&self.configuration.gram)))
    }

    /// The group's generators as linear maps.
    pub(crate) fn maps(&self) -> Result<&[Map]> {
        let map = |images: &Permutation| self.frame.map(self.configuration.rows, images);
        Ok(self.maps.get_or_try(|| self.group.generators.iter().map(map).collect())?)
    }

    /// The mean size of the rows' orbits.
    pub(crate) fn orbit_size(&self) -> f64 {
        let count = self.configuration.rows.len();
        let orbit_representatives = orbit_representatives(count, &self.group.generators);
        count as f64 / (0..count).filter(|&row| orbit_representatives[row] == row).count() as f64
    }
}

fn budget(rows: &Matrix) -> usize {
    BUDGET_FACTOR.saturating_mul(cost::symmetry_test(rows.len(), rows.width()))
}

/// Distinct vectors that span their space, with their colours.
#[derive(Clone)]
pub(crate) struct Configuration<'a> {
    pub(crate) rows: &'a Matrix,
    /// A symmetry maps each row to one of the same kind. If this is empty, all rows are of one
    /// kind.
    pub(crate) kinds: Vec<u8>,
    gram: Arc<Gram>,
    colours: Vec<u64>,
}

/// One step of the first path.
#[derive(Clone)]
struct PathStep {
    /// The colours before the step, the generator that it individualises, and the hash of the
    /// colours after it.
    colours: Vec<u64>,
    chosen: usize,
    hash: u64,
}

#[derive(Clone)]
pub(crate) struct Path {
    levels: Vec<PathStep>,
    /// The final colours, each with its generator, sorted by colour.
    leaf: Vec<(u64, u32)>,
}

fn sorted(colours: &[u64]) -> Vec<(u64, u32)> {
    let mut pairs: Vec<_> = colours.iter().copied().zip(0..).collect();
    pairs.sort_unstable();
    pairs
}

/// The indices that have one colour.
fn cell(colours: &[u64], colour: u64) -> impl Iterator<Item = usize> {
    (0..colours.len()).filter(move |&index| colours[index] == colour)
}

/// A search in one configuration for a path that matches the first path of another configuration,
/// or of itself.
struct PathSearch<'a> {
    path: &'a Path,
    /// The rows that the path belongs to, with their frame.
    source: (&'a Matrix, &'a Frame),
    target: &'a Configuration<'a>,
    /// The work that may still be done.
    budget: usize,
}

impl PathSearch<'_> {
    /// A symmetry that individualising `index` leads to, given the colours before level `depth`.
    fn through(
        &mut self,
        colours: &[u64],
        depth: usize,
        index: usize,
    ) -> Result<Option<Permutation>> {
        let rows = self.target.rows;
        self.budget =
            self.budget.saturating_sub(ROUNDS * cost::refinement(rows.len(), rows.width()));
        let (colours, hash) = self.target.individualised(colours, index)?;
        if hash == self.path.levels[depth].hash { self.from(&colours, depth + 1) } else { Ok(None) }
    }

    /// A symmetry that some path from these colours at level `depth` leads to.
    fn from(&mut self, colours: &[u64], depth: usize) -> Result<Option<Permutation>> {
        let Some(level) = self.path.levels.get(depth) else {
            let mut permutation = vec![0; colours.len()];
            for (&(_, from), (_, to)) in self.path.leaf.iter().zip(sorted(colours)) {
                permutation[from as usize] = to;
            }
            let (rows, frame) = self.source;
            let kinds = &self.target.kinds;
            let keeps_kinds = kinds.iter().zip(&permutation).all(|(x, &y)| *x == kinds[y as usize]);
            let is_symmetry = keeps_kinds && frame.carries(rows, self.target.rows, &permutation)?;
            return Ok(is_symmetry.then_some(permutation));
        };
        for index in cell(colours, level.colours[level.chosen]) {
            if self.budget == 0 {
                break;
            }
            if let Some(found) = self.through(colours, depth, index)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

impl<'a> Configuration<'a> {
    fn new(rows: &'a Matrix, kinds: Vec<u8>) -> Result<Self> {
        let gram = Arc::new(Gram::new(rows)?);
        let mut colours = gram.norms()?;
        colours.iter_mut().zip(&kinds).for_each(|(x, &kind)| *x = scramble(*x ^ u64::from(kind)));
        gram.refine(&mut colours);
        Ok(Self { rows, kinds, gram, colours })
    }

    /// A hash that linearly equivalent configurations share.
    pub(crate) fn hash(&self) -> u64 {
        self.colours.iter().copied().fold(0, u64::wrapping_add)
    }

    fn individualised(&self, colours: &[u64], index: usize) -> Result<(Vec<u64>, u64)> {
        run::spend(ROUNDS * cost::refinement(self.rows.len(), self.rows.width()))?;
        let mut colours = colours.to_vec();
        colours[index] = scramble(colours[index]);
        let hash = self.gram.refine(&mut colours);
        Ok((colours, hash))
    }

    /// The first path. Always individualising in the largest cell keeps it short.
    fn path(&self) -> Result<Path> {
        let mut colours = self.colours.clone();
        let mut levels = Vec::new();
        loop {
            let leaf = sorted(&colours);
            let largest = leaf.chunk_by(|a, b| a.0 == b.0).max_by_key(|cell| cell.len());
            let Some(&[(_, chosen), _, ..]) = largest else {
                return Ok(Path { levels, leaf });
            };
            let (refined, hash) = self.individualised(&colours, chosen as usize)?;
            levels.push(PathStep { colours, chosen: chosen as usize, hash });
            run::ensure_fits(levels.len().saturating_mul(size_of_val(&refined[..])))?;
            colours = refined;
        }
    }

    /// A linear map from the `source` rows onto ours, as a permutation, if one is found within the
    /// budget.
    pub(crate) fn image_of(
        &self,
        source: (&Matrix, &Frame),
        path: &Path,
    ) -> Result<Option<Permutation>> {
        PathSearch { path, source, target: self, budget: budget(self.rows) }.from(&self.colours, 0)
    }

    /// The symmetries that preserve the colours at the start of `path`.
    fn group(&self, path: &Path, frame: &Frame, budget: usize) -> Result<Automorphisms> {
        let mut search = PathSearch { path, source: (self.rows, frame), target: self, budget };
        let mut group =
            Automorphisms { generators: Vec::new(), order: Int::ONE, is_complete: true };
        for (depth, PathStep { colours, chosen, .. }) in path.levels.iter().enumerate().rev() {
            let link = |index: usize| match search.budget {
                0 => Ok(None),
                _ => search.through(colours, depth, index),
            };
            let alike = cell(colours, colours[*chosen]);
            let size = extend_group(&mut group.generators, colours.len(), *chosen, alike, link)?;
            group.order *= Int::from(size);
        }
        Ok(Automorphisms { is_complete: search.budget > 0, ..group })
    }
}
