//! The orbits of a subgroup within one orbit of facets.
//!
//! A short orbit is listed. From a long one, random facets are drawn until the sizes of their
//! orbits under the subgroup add up to the size of the whole orbit. For a subgroup of index k, each
//! part has at least 1/k of the facets, so that takes about `k log k` draws.

use super::action::Action;
use super::group::Symmetry;
use super::orbits::Orbits;
use super::permutation::permute;
use super::representatives::Representatives;
use crate::error::Result;
use crate::number::{Int, Random, bits};
use crate::run;

/// Listing this many facets costs about as much as the draws for one coset do.
const FACETS_PER_COSET: usize = 200;

/// One facet from each of the `subgroup`'s orbits within the orbit of a `normal`.
pub(crate) fn split(
    symmetry: &Symmetry<'_>,
    subgroup: &Action,
    normal: Vec<Int>,
) -> Result<Vec<Vec<Int>>> {
    let action = symmetry.action()?;
    let index = action.chain.order().div_exact(&subgroup.chain.order());
    if index.is_one() {
        return Ok(vec![normal]);
    }
    let set = symmetry.members(&normal);
    let mut left = action.orbit_size(&set)?;
    if left <= index * Int::from(FACETS_PER_COSET) {
        run::ensure_fits(
            left.small()
                .map_or(usize::MAX, |size| size_of_val(&set[..]).saturating_mul(size as usize)),
        )?;
        let mut orbit = Orbits::new(symmetry, &symmetry.group.generators);
        orbit.add(&normal)?;
        let firsts = orbit.sets.representatives(subgroup.chain.generators())?;
        return run::map_each(firsts.len(), 1, |place| Ok(orbit.normal(firsts[place])));
    }
    let values = symmetry.rows.values(&normal);
    let mut random = Random::default();
    let mut classes = Representatives::new(subgroup);
    let mut found = Vec::new();
    let mut image = vec![0; bits::words(values.len())];
    while left.is_positive() {
        run::checkpoint()?;
        let member = action.chain.random_element(&mut random);
        permute(&set, &member, &mut image);
        if classes.insert(&image)? {
            left -= subgroup.orbit_size(&image)?;
            found.push(symmetry.frame.carried(&values, &member));
        }
    }
    Ok(found)
}
