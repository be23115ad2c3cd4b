//! The facets of a cone by double description, or orbit by orbit once that looks quicker.
//!
//! The double description always starts, and symmetries are looked for only when it has cost more than
//! looking does. The larger the orbits, the sooner it is then given up.

use super::bank::Bank;
use super::decomposition::decompose;
use super::group::Symmetry;
use super::orbits::{Orbits, Sets};
use crate::cone::{DoubleDescription, insertion_order};
use crate::error::Result;
use crate::lattice::{Compact, Echelon, Matrix};
use crate::number::Int;
use crate::run::{self, cost};

/// The double description runs for this many times the cost of finding no symmetry, before any is looked for.
const HEAD_START: usize = 4;
/// A face gets this longer start, as it is one of many.
const FACE_HEAD_START: usize = 8;
/// While it has at most this many facets for each dimension, it is likely to end before a large group is found.
const FEW_FACETS: usize = 4;
/// Finding a large group takes about this many times the cost of finding none.
const LONG_HEAD_START: usize = 64;
/// With orbits of one facet, it would be given up after this many times that cost.
const PATIENCE: f64 = 3000.0;
/// With shorter orbits than this it never is: each ridge is found twice, and in a cone of its own.
const LEAST_GAIN: f64 = 8.0;

/// The facets of a full-dimensional cone.
pub(crate) enum Facets {
    Plain(Sets, Compact),
    Symmetric(Box<Orbits>),
}

impl Facets {
    /// The facets of the cone of `rows`, which are all different and span their space.
    pub(crate) fn of(rows: &Matrix) -> Result<Self> {
        Self::with_bank(rows, &Bank::default(), true)
    }

    /// As [`Self::of`], if the rows themselves have large orbits.
    pub(crate) fn if_symmetric(rows: &Matrix) -> Result<Option<Self>> {
        let found = Symmetry::of(rows)?.filter(|found| found.orbit_size() >= LEAST_GAIN);
        found.map(|symmetry| decompose(&symmetry, &Bank::default(), true)).transpose()
    }

    /// The cone that was asked for `is_whole`. Any other is a face of that.
    pub(super) fn with_bank(rows: &Matrix, bank: &Bank, is_whole: bool) -> Result<Self> {
        let mut sweep = Sweep::new(rows, is_whole)?;
        let test = cost::symmetry_test(rows.len(), rows.width());
        let mut budget = test * if is_whole { HEAD_START } else { FACE_HEAD_START };
        if sweep.advance(budget)? {
            return sweep.finish();
        }
        while sweep.cone.len() <= FEW_FACETS * rows.width() && budget < LONG_HEAD_START * test {
            budget += test;
            if sweep.advance(budget)? {
                return sweep.finish();
            }
        }
        let Some(symmetry) = Symmetry::of(rows)? else {
            return sweep.finish();
        };
        if let Some(orbits) = bank.withdraw(&symmetry)? {
            return Ok(Self::Symmetric(Box::new(orbits)));
        }
        let facets = loop {
            // Where facets outnumber rows, their orbits are longer than those of the rows.
            let excess = (sweep.cone.len() as f64 / rows.len() as f64).max(1.0);
            let gain = symmetry.group.order.min(symmetry.orbit_size() * excess);
            if gain >= LEAST_GAIN && gain * budget as f64 >= PATIENCE * test as f64 {
                drop(sweep);
                break decompose(&symmetry, bank, is_whole)?;
            }
            budget = budget.saturating_add(budget / 2);
            if sweep.advance(budget)? {
                break sweep.finish()?;
            }
        };
        if !is_whole {
            bank.deposit(symmetry, &facets)?;
        }
        Ok(facets)
    }

    pub(super) fn sets(&self) -> &Sets {
        match self {
            Self::Plain(sets, _) => sets,
            Self::Symmetric(orbits) => &orbits.sets,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.sets().len()
    }

    /// All the rows that lie on a facet, as a set.
    pub(crate) fn members(&self, facet: usize) -> &[u64] {
        self.sets().get(facet)
    }

    /// A facet's primitive inner normal.
    pub(crate) fn normal(&self, facet: usize) -> Vec<Int> {
        match self {
            Self::Plain(_, normals) => normals.row(facet),
            Self::Symmetric(orbits) => orbits.normal(facet),
        }
    }
}

/// A double description that can be paused.
struct Sweep<'a> {
    rows: &'a Matrix,
    cone: DoubleDescription,
    /// The rows that are still to come, the next one last.
    waiting: Vec<usize>,
    is_reported: bool,
}

impl<'a> Sweep<'a> {
    fn new(rows: &'a Matrix, is_reported: bool) -> Result<Self> {
        let order = insertion_order(rows)?;
        let basis = Echelon::new(rows.width()).extend(rows, order.iter().copied())?;
        let cone = DoubleDescription::simplicial(&rows.pick(&basis), &basis)?;
        let waiting = order.into_iter().rev().filter(|row| !basis.contains(row)).collect();
        Ok(Self { rows, cone, waiting, is_reported })
    }

    /// Goes on until about `budget` work has been done in all. Says whether it is finished.
    fn advance(&mut self, budget: usize) -> Result<bool> {
        while self.cone.work() < budget
            && let Some(row) = self.waiting.pop()
        {
            self.cone.insert(&self.rows[row], row, true)?;
            if self.is_reported {
                run::report(self.rows.len() - self.waiting.len(), 0, self.cone.len());
            }
        }
        Ok(self.waiting.is_empty())
    }

    fn finish(mut self) -> Result<Facets> {
        self.advance(usize::MAX)?;
        let mut sets = Sets::new(self.rows.len());
        let mut normals = Compact::new(self.rows.width());
        for slot in self.cone.slots() {
            run::checkpoint()?;
            sets.push(&self.cone.members(slot)[..sets.words()]);
            normals.set(normals.len(), &self.cone.normals().row(slot));
        }
        Ok(Facets::Plain(sets, normals))
    }
}
