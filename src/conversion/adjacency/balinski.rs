//! The orbits of facets that need not be examined, because the graph of the facets stays connected
//! without them.
//!
//! Every other orbit is then still reached. There are two criteria (Deza and Dutour Sikirić 2016).
//! The skipped facets may all contain one generator that some other facet does not. Or their
//! normals may span at least two dimensions fewer than the normals of all the known facets, as in
//! the proof of Balinski's theorem (1961).

use crate::error::Result;
use crate::linalg::{Echelon, Rows32};
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};
use crate::symmetry::{Map, Representatives, Symmetry};

/// The choice by rank ends after this many orbits have been found not to fit. Later orbits have
/// smaller facets, and would save little.
const MAX_MISFITS: usize = 12;

/// Adds the orbit of a form to the `span`. It returns false as soon as the rank is above `most`.
fn widen(span: &mut Echelon, maps: &[Map], form: Vec<Int>, most: usize) -> Result<bool> {
    let mut open = vec![form];
    while let Some(mut form) = open.pop() {
        vector::make_primitive(&mut form);
        if span.insert(&form)? {
            if span.rank() > most {
                return Ok(false);
            }
            open.extend(maps.iter().map(|map| map.pull_back(&form)));
        }
    }
    Ok(true)
}

/// Some of the `open` orbits that may all be skipped. In `open` and in the result, the largest
/// facets come first. `classes` and `normals` have a facet of each known orbit.
pub(crate) fn skippable(
    symmetry: &Symmetry<'_>,
    classes: &Representatives<'_>,
    normals: &Rows32,
    open: &[usize],
) -> Result<Vec<usize>> {
    let by_rank = of_low_rank(symmetry, normals, open)?;
    let by_generator = with_a_common_generator(classes, open);
    let sizes =
        |orbits: &[usize]| Vec::from_iter(orbits.iter().map(|&x| bits::count(classes.get(x))));
    Ok(if sizes(&by_generator) > sizes(&by_rank) { by_generator } else { by_rank })
}

/// Orbits, taken greedily, whose normals together leave two dimensions free.
fn of_low_rank(symmetry: &Symmetry<'_>, normals: &Rows32, open: &[usize]) -> Result<Vec<usize>> {
    let maps = symmetry.maps()?;
    let width = symmetry.configuration.rows.width();
    let mut all = Echelon::new(width);
    for orbit in 0..normals.len() {
        if !widen(&mut all, maps, normals.row(orbit), width - 1)? {
            break;
        }
    }
    let mut best = Vec::new();
    let mut span = Echelon::new(width);
    let mut misfits = 0;
    for &orbit in open {
        let mut wider = span.clone();
        if widen(&mut wider, maps, normals.row(orbit), all.rank().saturating_sub(2))? {
            span = wider;
            best.push(orbit);
        } else {
            misfits += 1;
            if misfits == MAX_MISFITS {
                break;
            }
        }
    }
    Ok(best)
}

/// Orbits, taken greedily, whose facets all contain one generator. A generator lies on all the
/// facets of an orbit just if its own orbit lies on one of them.
fn with_a_common_generator(classes: &Representatives<'_>, open: &[usize]) -> Vec<usize> {
    let orbit_representatives = &classes.action.orbit_representatives;
    run::charge(cost::scan(open.len() * orbit_representatives.len()));
    let held_by = |orbit: usize| {
        let mut is_held = vec![true; orbit_representatives.len()];
        let off =
            (0..orbit_representatives.len()).filter(|&row| !bits::has(classes.get(orbit), row));
        off.for_each(|row| is_held[orbit_representatives[row]] = false);
        is_held
    };
    let mut common: Vec<_> =
        (0..orbit_representatives.len()).filter(|&row| orbit_representatives[row] == row).collect();
    let mut holding = Vec::new();
    for &orbit in open {
        let is_held = held_by(orbit);
        if common.iter().any(|&row| is_held[row]) {
            common.retain(|&row| is_held[row]);
            holding.push(orbit);
        }
    }
    let is_missed = |orbit: usize| {
        let is_held = held_by(orbit);
        common.iter().any(|&row| !is_held[row])
    };
    if (0..classes.len()).any(is_missed) { holding } else { Vec::new() }
}
