//! The facets of a symmetric cone, orbit by orbit: the adjacency decomposition method (Christof and
//! Reinelt 2001; Bremner, Dutour Sikirić and Schürmann 2009).
//!
//! Take one facet of an orbit, find its ridges, and turn it about each to get its neighbours. The
//! facets' graph is connected, so this reaches every orbit, and any subgroup gives the same facets.
//! Invariant: every neighbour of a facet in an orbit that is done lies in a known orbit.
//!
//! The ridges are the facets of a smaller cone, found in the same way: by double description if that is
//! quick or there is little symmetry, and otherwise by recursion. Facets with few generators go first,
//! and the dearest are often never needed. The cost is that of the cones of the orbits' first facets,
//! and a few operations for each facet of the answer.

use super::bank::Bank;
use super::group::Symmetry;
use super::orbits::Orbits;
use super::{Facets, Purpose};
use crate::error::Result;
use crate::lattice::Echelon;
use crate::lp::ExactShooter;
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

/// Orbits whose facets have up to one part in this many more generators than the smallest are taken
/// together, by different threads.
const BATCH_SPREAD: usize = 8;

pub(super) fn decompose(symmetry: &Symmetry<'_>, bank: &Bank, is_reported: bool) -> Result<Facets> {
    let mut walk = Decomposition { symmetry, orbits: Orbits::new(symmetry), bank };
    walk.run(is_reported)?;
    Ok(Facets::Symmetric(Box::new(walk.orbits)))
}

struct Decomposition<'a> {
    symmetry: &'a Symmetry<'a>,
    orbits: Orbits,
    bank: &'a Bank,
}

impl Decomposition<'_> {
    fn run(&mut self, is_reported: bool) -> Result<()> {
        let rows = self.symmetry.configuration.rows;
        let compact = &self.orbits.rows;
        let price = |form: &[Int]| Ok(compact.most_negative(form).map(|row| rows[row].to_vec()));
        let first = ExactShooter::new(rows.pick(&self.symmetry.frame.basis))?.any_facet(price)?;
        let mut open = Vec::new();
        if let Some(normal) = first {
            open.extend(self.orbits.add(normal)?);
        }
        while !open.is_empty() && !self.may_be_left(&open)? {
            let Orbits { sets, orbits, .. } = &self.orbits;
            let size = |&orbit: &usize| bits::count(sets.get(orbits[orbit].facets.start));
            open.sort_by_key(|orbit| std::cmp::Reverse(size(orbit)));
            let least = size(&open[open.len() - 1]);
            let is_later = |orbit: &usize| size(orbit) > least + least / BATCH_SPREAD;
            let batch = open.split_off(open.partition_point(is_later));
            // Facets with most of the rows have many faces in common, which the bank saves only in turn.
            let sharing = usize::from(2 * least <= rows.len());
            let work = sharing * batch.len() * least * cost::rotation(rows.len(), rows.width());
            let found = run::map(batch.len(), work, |index| self.neighbours(batch[index]))?;
            for normal in run::concatenate(found) {
                open.extend(self.orbits.add(normal)?);
            }
            if is_reported {
                let left = open.iter().map(|&orbit| self.orbits.orbits[orbit].facets.len()).sum();
                run::report(0, self.orbits.sets.len(), left);
            }
        }
        Ok(())
    }

    /// Whether the facets' graph stays connected without the `open` orbits, and some other is done.
    /// Then no unknown facet can hide behind them.
    ///
    /// That is so if they all hold one generator that another facet does not. It is also so if their
    /// normals leave two of the known ones' dimensions free, by the proof of Balinski's theorem (1961).
    fn may_be_left(&self, open: &[usize]) -> Result<bool> {
        let Orbits { sets, orbits, .. } = &self.orbits;
        let width = self.symmetry.configuration.rows.width();
        let left = || open.iter().flat_map(|&orbit| orbits[orbit].facets.clone());
        if open.len() == orbits.len() {
            return Ok(false);
        }
        let common = |facets: &mut dyn Iterator<Item = usize>| {
            let mut shared = vec![u64::MAX; sets.words()];
            for facet in facets {
                shared.iter_mut().zip(sets.get(facet)).for_each(|(all, word)| *all &= word);
                if bits::count(&shared) == 0 {
                    break;
                }
            }
            shared
        };
        if common(&mut left()) != common(&mut (0..sets.len())) {
            return Ok(true);
        }
        let mut span = Echelon::new(width);
        for facet in left() {
            if span.insert(&self.orbits.normal(facet))? && span.rank() + 2 > width {
                return Ok(false);
            }
        }
        let needed = span.rank() + 2;
        for facet in 0..sets.len() {
            if span.insert(&self.orbits.normal(facet))? && span.rank() == needed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Neighbours of an orbit's first facet, among them one from each orbit that is not known yet.
    fn neighbours(&self, orbit: usize) -> Result<Vec<Vec<Int>>> {
        let rows = self.symmetry.configuration.rows;
        let orbit = &self.orbits.orbits[orbit];
        let members: Vec<_> = bits::members(self.orbits.sets.get(orbit.facets.start)).collect();
        // On the facet, one coordinate follows from the others. Points keep their denominator.
        let last = rows.width() - 1;
        let dropped = orbit.normal[..last].iter().rposition(|x| !x.is_zero()).unwrap_or(last);
        let kept: Vec<_> = (0..rows.width()).filter(|&column| column != dropped).collect();
        if kept.is_empty() {
            return Ok(Vec::new());
        }
        let ridges =
            Facets::with_bank(&rows.pick(&members).columns(&kept), self.bank, Purpose::Face)?;
        let test = cost::symmetry_test(rows.len(), rows.width());
        let turn = cost::rotation(rows.len(), rows.width());
        let mut generators = Vec::new();
        if self.symmetry.group.order > orbit.facets.len() as f64 && ridges.len() * turn > test {
            let stabiliser = self.symmetry.stabiliser(&members)?;
            let place = |row: u32| members.partition_point(|&member| member < row as usize) as u32;
            let restricted =
                |images: &Vec<u32>| members.iter().map(|&row| place(images[row])).collect();
            generators = stabiliser.iter().map(restricted).collect();
        }
        let firsts = ridges.sets().representatives(&generators)?;
        let turned = run::map_each(firsts.len(), turn, |index| {
            run::spend(turn)?;
            let mut ridge = ridges.normal(firsts[index]);
            ridge.insert(dropped, Int::ZERO);
            let values = self.orbits.rows.values(&ridge);
            // The ridge's form moves along the facet's until the first generator off the facet stops it.
            let off = values.iter().zip(&orbit.values).filter(|(_, height)| height.is_positive());
            let stop = off.min_by(|a, b| Int::cross_sign(a.0, b.1, b.0, a.1));
            Ok(stop.and_then(|(value, height)| {
                let mut normal = vec![Int::ZERO; ridge.len()];
                vector::combine(&mut normal, height, &ridge, value, &orbit.normal);
                self.orbits.members_if_new(&normal).is_some().then_some(normal)
            }))
        })?;
        Ok(turned.into_iter().flatten().collect())
    }
}
