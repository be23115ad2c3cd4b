//! Permutations of small indices, and their orbits.

use crate::number::bits;

/// The image of each index.
pub(crate) type Permutation = Vec<u32>;

pub(crate) fn identity(count: usize) -> Permutation {
    (0..count as u32).collect()
}

pub(crate) fn inverse(images: &[u32]) -> Permutation {
    let mut sources = vec![0; images.len()];
    images.iter().zip(0..).for_each(|(&image, source)| sources[image as usize] = source);
    sources
}

/// Replaces each of some `points` by its image.
#[inline]
pub(crate) fn apply(images: &[u32], points: &mut [u32]) {
    points.iter_mut().for_each(|point| *point = images[*point as usize]);
}

/// Writes the `image` of a set.
#[inline]
pub(crate) fn permute(set: &[u64], permutation: &[u32], image: &mut [u64]) {
    image.fill(0);
    for (&word, images) in set.iter().zip(permutation.chunks(64)) {
        bits::ones(word).for_each(|bit| bits::insert(image, images[bit] as usize));
    }
}

/// Marks the orbits of the indices in `open`, which are marked already, and returns all their
/// members.
pub(crate) fn mark_orbits(
    marks: &mut [bool],
    mut open: Vec<usize>,
    generators: &[Permutation],
) -> Vec<usize> {
    let mut next = 0;
    while let Some(&index) = open.get(next) {
        next += 1;
        for image in generators.iter().map(|generator| generator[index] as usize) {
            if !std::mem::replace(&mut marks[image], true) {
                open.push(image);
            }
        }
    }
    open
}

/// For each index, the least index in its orbit.
pub(crate) fn orbit_representatives(count: usize, generators: &[Permutation]) -> Vec<usize> {
    let mut orbit_representatives = Vec::from_iter(0..count);
    let mut is_met = vec![false; count];
    for first in 0..count {
        if !std::mem::replace(&mut is_met[first], true) {
            let orbit = mark_orbits(&mut is_met, vec![first], generators);
            orbit.into_iter().for_each(|member| orbit_representatives[member] = first);
        }
    }
    orbit_representatives
}

/// Extends the `generators` of the stabiliser of `point` to generators of a larger group, and
/// returns the size of the point's orbit under that group.
///
/// The orbit must lie among the `candidates`. `link` gives an element of the larger group that maps
/// the point to a candidate or the candidate to the point, if there is one. It is called for only
/// one candidate of each orbit that is known at the time.
pub(crate) fn extend_group<E>(
    generators: &mut Vec<Permutation>,
    count: usize,
    point: usize,
    candidates: impl Iterator<Item = usize>,
    mut link: impl FnMut(usize) -> Result<Option<Permutation>, E>,
) -> Result<usize, E> {
    let mut is_reached = vec![false; count];
    let mut is_ruled_out = vec![false; count];
    is_reached[point] = true;
    let mut orbit = vec![point];
    for candidate in candidates {
        if is_reached[candidate] || is_ruled_out[candidate] {
            continue;
        }
        if let Some(generator) = link(candidate)? {
            generators.push(generator);
            orbit = mark_orbits(&mut is_reached, orbit, generators);
        } else {
            is_ruled_out[candidate] = true;
            mark_orbits(&mut is_ruled_out, vec![candidate], generators);
        }
    }
    Ok(orbit.len())
}
