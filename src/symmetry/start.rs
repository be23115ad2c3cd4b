//! The facet that a decomposition starts from. It should be small: a large one is dear, shows nothing until it is done,
//! and might have been spared. But a linear program mostly ends in one of the largest.

use super::classes::Classes;
use super::facet::FacetCone;
use super::orbits::Sets;
use super::permutation::{Permutation, permute};
use crate::cone::DoubleDescription;
use crate::error::Result;
use crate::lattice::{Compact, Echelon, Matrix};
use crate::lp::ExactShooter;
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

/// A facet with at most this many generators beyond a simplex's is small.
const SMALL_EXCESS: usize = 8;
/// So many small facets are carried from one dimension to the next.
const BEAM: usize = 8;
/// So many of a cone's largest facets serve to order the generators of its faces.
const MOST_LARGE_FACES: usize = 96;

/// A facet of a larger cone, whose own facets are wanted.
#[derive(Clone, Copy)]
pub(super) struct Subproblem<'a> {
    pub(super) rows: &'a Matrix,
    /// Its stabiliser, which has at most `most` members on it.
    pub(super) generators: &'a [Permutation],
    pub(super) most: &'a Int,
    /// The numbers of its generators in that cone, and the orbits that are known there.
    pub(super) members: &'a [usize],
    pub(super) known: &'a Classes<'a>,
}

impl Subproblem<'_> {
    /// Its generators that are in a `set` of the larger cone's.
    fn shared<'b>(&'b self, set: &'b [u64]) -> impl Iterator<Item = usize> + 'b {
        (0..self.members.len()).filter(|&row| bits::has(set, self.members[row]))
    }

    /// The smallest facet that it shares with one of the known facets. It was found from one of those, unless it was the first.
    pub(super) fn known_facet(&self) -> Result<Option<Vec<Int>>> {
        let Self { rows, known, .. } = self;
        run::spend(known.len() * cost::row(rows.len()))?;
        let shares = (0..known.len()).map(|other| Vec::from_iter(self.shared(known.get(other))));
        let mut candidates: Vec<_> =
            shares.filter(|share| share.len() + 1 >= rows.width()).collect();
        candidates.sort_by_key(Vec::len);
        for share in candidates {
            let kernel = Echelon::of(rows.width(), share.iter().map(|&row| &rows[row]))?.kernel();
            if kernel.len() == 1 {
                let is_inner = !rows.apply(&kernel[0]).iter().any(Int::is_negative);
                return Ok(Some(if is_inner {
                    kernel[0].to_vec()
                } else {
                    vector::negated(&kernel[0])
                }));
            }
        }
        Ok(None)
    }

    /// Some of its large faces, as sets: what the largest known facets and their images cut out of it.
    pub(super) fn large_faces(&self) -> Result<Vec<Vec<u64>>> {
        let mut classes: Vec<_> =
            (0..self.known.len()).map(|class| self.known.get(class)).collect();
        run::spend(cost::sort(classes.len()))?;
        classes.sort_by_cached_key(|set| std::cmp::Reverse(bits::count(set)));
        let mut images = Sets::new(self.known.action.chain.count);
        let mut image = vec![0; images.words()];
        let mut next = 0;
        for set in classes.into_iter().take(MOST_LARGE_FACES) {
            images.push(set);
            while next < images.len() && images.len() < MOST_LARGE_FACES {
                for generator in self.known.action.chain.generators() {
                    run::spend(cost::permutation(&image))?;
                    permute(images.get(next), generator, &mut image);
                    if images.find(&image).is_none() {
                        images.push(&image);
                    }
                }
                next += 1;
            }
            if images.len() >= MOST_LARGE_FACES {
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

/// Any facet of a cone whose `rows` span its space, if it has one.
pub(super) fn any_facet(rows: &Matrix, cone: &Compact) -> Result<Option<Vec<Int>>> {
    let basis = Echelon::new(rows.width()).extend(rows, 0..rows.len())?;
    let price = |form: &[Int]| Ok(cone.most_negative(form).map(|row| rows[row].to_vec()));
    ExactShooter::new(rows.pick(&basis))?.any_facet(price)
}

/// Some facets of such a cone, the smallest first.
///
/// It goes down through large facets until one is small. On the way back it turns the small facets of each face about
/// their place in the next, and looks among the neighbours of the smallest for smaller ones.
pub(super) fn small_facets(rows: &Matrix) -> Result<Vec<Vec<Int>>> {
    let cone = Compact::of(rows);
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
            small_facets(&facet.generators(rows))?.into_iter().filter_map(|x| facet.turned(x)),
        );
        found.sort_by_cached_key(excess);
    }
    if (1..=SMALL_EXCESS).contains(&excess(&found[0])) {
        let neighbours = some_neighbours(rows, &FacetCone::new(&cone, &found[0]))?;
        found.extend(neighbours);
        found.sort_by_cached_key(excess);
    }
    found.truncate(BEAM);
    Ok(found)
}

fn some_neighbours(rows: &Matrix, facet: &FacetCone<'_>) -> Result<Vec<Vec<Int>>> {
    let mut ridges = DoubleDescription::new(rows.width() - 1);
    for (row, name) in facet.generators(rows).rows().zip(0..) {
        ridges.insert(row, name, true)?;
    }
    let mut found = Vec::new();
    for slot in ridges.slots().step_by(ridges.len() / (BEAM * BEAM) + 1) {
        run::spend(cost::rotation(rows.len(), rows.width()))?;
        found.extend(facet.turned(ridges.normals().row(slot)));
    }
    Ok(found)
}
