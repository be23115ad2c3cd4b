//! The facet that a decomposition starts from, and what a face can reuse from its parent cone.
//!
//! The first facet should have few generators. A large one is expensive, gives no neighbour until
//! it is finished, and might have been skipped. But a linear program mostly ends in one of the
//! largest.

use super::facet::FacetCone;
use crate::conversion::DoubleDescription;
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, Rows32};
use crate::lp::ExactShooter;
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};
use crate::symmetry::permutation::{Permutation, permute};
use crate::symmetry::{Representatives, Sets};

/// A facet with at most this many generators beyond a simplex's is small.
const SMALL_EXCESS: usize = 8;
/// The search for a small facet carries this many from one dimension to the next.
const BEAM_WIDTH: usize = 8;
/// This many of a cone's largest facets are used to order the generators of its faces.
const MAX_LARGE_FACES: usize = 96;

/// A facet of a parent cone, whose own facets are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Subproblem<'a> {
    pub(crate) rows: &'a Matrix,
    /// Generators of its stabiliser, and an upper bound on the order of the group that they
    /// generate on it.
    pub(crate) generators: &'a [Permutation],
    pub(crate) most: &'a Int,
    /// The indices of its generators in the parent, and the orbits that are known there.
    pub(crate) members: &'a [usize],
    pub(crate) known: &'a Representatives<'a>,
}

impl Subproblem<'_> {
    /// Its generators that are in a `set` of the parent's generators.
    fn shared<'b>(&'b self, set: &'b [u64]) -> impl Iterator<Item = usize> + 'b {
        (0..self.members.len()).filter(|&row| bits::has(set, self.members[row]))
    }

    /// The smallest ridge that it shares with one of the parent's known facets. There is one unless
    /// it was the parent's first facet.
    pub(crate) fn known_facet(&self) -> Result<Option<Vec<Int>>> {
        let Self { rows, known, .. } = self;
        run::spend(known.len() * cost::row(rows.len()))?;
        let shares = (0..known.len()).map(|other| Vec::from_iter(self.shared(known.get(other))));
        let mut candidates: Vec<_> =
            shares.filter(|share| share.len() + 1 >= rows.width()).collect();
        candidates.sort_by_key(Vec::len);
        for share in candidates {
            if let Some(normal) = facet_through(rows, share.into_iter())? {
                return Ok(Some(normal));
            }
        }
        Ok(None)
    }

    /// Some of its large faces, as sets: its intersections with the parent's largest known facets
    /// and with their images.
    pub(crate) fn large_faces(&self) -> Result<Vec<Vec<u64>>> {
        let mut classes: Vec<_> =
            (0..self.known.len()).map(|class| self.known.get(class)).collect();
        run::spend(cost::sort(classes.len()))?;
        classes.sort_by_cached_key(|set| std::cmp::Reverse(bits::count(set)));
        let mut images = Sets::new(self.known.action.chain.count);
        let mut image = vec![0; images.words()];
        let mut next = 0;
        for set in classes.into_iter().take(MAX_LARGE_FACES) {
            images.push(set);
            while next < images.len() && images.len() < MAX_LARGE_FACES {
                for generator in self.known.action.chain.generators() {
                    run::spend(cost::permutation(&image))?;
                    permute(images.get(next), generator, &mut image);
                    if images.find(&image).is_none() {
                        images.push(&image);
                    }
                }
                next += 1;
            }
            if images.len() >= MAX_LARGE_FACES {
                break;
            }
        }
        run::spend(images.len() * cost::row(self.rows.len()))?;
        let restricted = |number: usize| {
            let mut set = vec![0; bits::words(self.rows.len())];
            self.shared(images.get(number)).for_each(|row| bits::insert(&mut set, row));
            set
        };
        Ok((0..images.len()).map(restricted).collect())
    }
}

/// The primitive inner normal of the face that has these `members` among the `rows`, if that face
/// is a facet.
pub(crate) fn facet_through(
    rows: &Matrix,
    members: impl Iterator<Item = usize>,
) -> Result<Option<Vec<Int>>> {
    let kernel = Echelon::of(rows.width(), members.map(|row| &rows[row]))?.kernel();
    Ok((kernel.len() == 1).then(|| {
        let is_inner = !rows.apply(&kernel[0]).iter().any(Int::is_negative);
        let mut normal = if is_inner { kernel[0].to_vec() } else { vector::negated(&kernel[0]) };
        vector::make_primitive(&mut normal);
        normal
    }))
}

/// Any facet of a cone whose `rows` span its space, if it has one.
pub(crate) fn any_facet(rows: &Matrix, cone: &Rows32) -> Result<Option<Vec<Int>>> {
    shooter_in(rows)?.any_facet(|form| Ok(cone.violator(form)))
}

/// A ray shooter that starts from the first basis among `rows` that span their space.
pub(crate) fn shooter_in(rows: &Matrix) -> Result<ExactShooter> {
    let basis = Echelon::new(rows.width()).extend(rows, 0..rows.len())?;
    ExactShooter::new(rows.pick(&basis))
}

/// A few facets of a cone whose `rows` span its space, with the fewest generators first.
///
/// The recursion descends through large facets until it meets a small one. On the way back, it
/// rotates each face about its small facets, and looks for smaller facets among the neighbours of
/// the smallest.
pub(crate) fn small_facets(rows: &Matrix) -> Result<Vec<Vec<Int>>> {
    let cone = Rows32::of(rows);
    let Some(normal) = any_facet(rows, &cone)? else {
        return Ok(Vec::new());
    };
    let excess = |normal: &Vec<Int>| {
        let [_, members] = cone.signs(normal, bits::words(rows.len()));
        (bits::count(&members) + 1).saturating_sub(rows.width())
    };
    let mut found = vec![normal.clone()];
    if rows.width() == 1 {
        return Ok(found);
    }
    if excess(&normal) > SMALL_EXCESS {
        let facet = FacetCone::new(&cone, &normal);
        found.extend(
            small_facets(&facet.generators(rows))?.into_iter().filter_map(|x| facet.rotated(x)),
        );
        found.sort_by_cached_key(excess);
    }
    if (1..=SMALL_EXCESS).contains(&excess(&found[0])) {
        let neighbours = some_neighbours(rows, &FacetCone::new(&cone, &found[0]))?;
        found.extend(neighbours);
        found.sort_by_cached_key(excess);
    }
    found.truncate(BEAM_WIDTH);
    Ok(found)
}

/// A sample of the neighbours of a small facet.
fn some_neighbours(rows: &Matrix, facet: &FacetCone<'_>) -> Result<Vec<Vec<Int>>> {
    let mut ridges = DoubleDescription::new(rows.width() - 1);
    for (row, name) in facet.generators(rows).rows().zip(0..) {
        ridges.insert(row, name, true)?;
    }
    let mut found = Vec::new();
    for slot in ridges.slots().step_by(ridges.len() / (BEAM_WIDTH * BEAM_WIDTH) + 1) {
        run::spend(cost::rotation(rows.len(), rows.width()))?;
        found.extend(facet.rotated(ridges.normals().row(slot)));
    }
    Ok(found)
}
