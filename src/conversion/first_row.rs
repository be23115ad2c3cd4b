//! The first facet of an orbit in the canonical order, which is the one with the lexicographically
//! greatest primitive normal.
//!
//! The entries of a normal's images are its values on the images of the unit vectors. So we build a
//! stabiliser chain with the unit vectors as its base, and at each level keep only the images whose
//! next entry is greatest (after Linton 2004). That needs all the maps to be integral, since making
//! an image primitive would change the order. Otherwise the orbit is listed.

use std::collections::{BTreeSet, HashMap};

use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, vector};
use crate::run::{self, cost};
use crate::symmetry::permutation::Permutation;
use crate::symmetry::{Chain, Map, Orbits, Symmetry};

/// The unit vectors may have at most this many images. A chain on more would take too much memory.
const MAX_VECTORS: usize = 1 << 18;
/// One image of a unit vector costs about as much as listing this many facets.
const FACETS_PER_VECTOR: usize = 4;

pub(crate) struct FirstRows<'a> {
    symmetry: &'a Symmetry<'a>,
    generators: &'a [Permutation],
    /// The images of the unit vectors, starting with the unit vectors themselves, and the group
    /// acting on those images. It is `None` if orbits are listed instead.
    axes: Option<(Rows32, Chain)>,
}

/// The images of the unit vectors, and how each map permutes them. The result is `None` if an image
/// is fractional, or if there are more than `most`.
fn images_of_axes(
    maps: &[Map],
    scale: &Int,
    width: usize,
    most: usize,
) -> Result<Option<(Rows32, Vec<Permutation>)>> {
    let mut numbers: HashMap<_, _> =
        (0..width).map(|j| (vector::unit(width, j), j as u32)).collect();
    let mut vectors = Rows32::of(&Matrix::identity(width));
    let mut permutations = vec![Permutation::new(); maps.len()];
    let mut next = 0;
    while next < vectors.len() {
        run::ensure_fits(vectors.len() * width * size_of::<Int>())?;
        for (map, permutation) in maps.iter().zip(&mut permutations) {
            run::spend(cost::row(8 * width))?;
            let Some(image) = map.integral_image(&vectors.row(next), scale) else {
                return Ok(None);
            };
            permutation.push(*numbers.entry(image).or_insert_with_key(|image| {
                vectors.set(vectors.len(), image);
                vectors.len() as u32 - 1
            }));
        }
        next += 1;
        if vectors.len() > most {
            return Ok(None);
        }
    }
    Ok(Some((vectors, permutations)))
}

impl<'a> FirstRows<'a> {
    /// For the group that the `generators` generate, which has this `order`. The orbits have this
    /// many `facets` in all.
    pub(crate) fn new(
        symmetry: &'a Symmetry<'a>,
        generators: &'a [Permutation],
        order: &Int,
        facets: &Int,
    ) -> Result<Self> {
        let rows = symmetry.configuration.rows;
        let maps = generators.iter().map(|images| symmetry.frame.map(rows, images));
        let maps = maps.collect::<Result<Vec<_>>>()?;
        let affordable =
            facets.small().map_or(usize::MAX, |count| count as usize / FACETS_PER_VECTOR);
        let images = images_of_axes(
            &maps,
            &symmetry.frame.scale,
            rows.width(),
            affordable.min(MAX_VECTORS),
        )?;
        let with_chain = |(vectors, permutations): (Rows32, Vec<Permutation>)| {
            let base = Vec::from_iter(0..rows.width());
            Chain::new(vectors.len(), &permutations, &base, Some(order))
                .map(|chain| (vectors, chain))
        };
        Ok(Self { symmetry, generators, axes: images.map(with_chain).transpose()? })
    }

    pub(crate) fn of(&self, normal: Vec<Int>) -> Result<Vec<Int>> {
        match &self.axes {
            Some((vectors, chain)) => by_chain(vectors, chain, normal),
            None => self.by_listing(normal),
        }
    }

    fn by_listing(&self, normal: Vec<Int>) -> Result<Vec<Int>> {
        let mut orbit = Orbits::new(self.symmetry, self.generators);
        orbit.add(&normal)?;
        let mut first = normal;
        for facet in 1..orbit.sets.len() {
            run::spend(cost::rotation(0, first.len()))?;
            first = first.max(orbit.normal(facet));
        }
        Ok(first)
    }
}

/// The greatest image of a `normal`. Invariant: it is the image of some candidate under the
/// stabiliser of the unit vectors so far.
fn by_chain(vectors: &Rows32, chain: &Chain, normal: Vec<Int>) -> Result<Vec<Int>> {
    let width = normal.len();
    let mut candidates = BTreeSet::from([normal]);
    for axis in 0..width {
        // If the stabiliser fixes this unit vector too, the entry cannot change.
        let Some(level) = chain.levels.iter().find(|level| level.point == axis) else {
            let most = candidates.iter().map(|row| row[axis].clone()).max();
            candidates.retain(|row| Some(&row[axis]) == most.as_ref());
            continue;
        };

        // Otherwise move each vector of its orbit on which a candidate is greatest to this unit
        // vector.
        let orbit = vectors.pick(level.orbit.iter().map(|&point| point as usize));
        let mut most = None;
        let mut best = BTreeSet::new();
        for candidate in &candidates {
            run::ensure_fits(best.len() * vector::bytes(candidate))?;
            let values = orbit.values(candidate);
            let own = values.iter().max().cloned();
            if own > most {
                most = own;
                best.clear();
            }
            for (&point, _) in
                level.orbit.iter().zip(&values).filter(|x| Some(x.1) == most.as_ref())
            {
                run::spend(cost::row(width * width))?;
                let mut axes = Vec::from_iter(0..width as u32);
                level.apply_inverse_transversal(point as usize, &mut axes);
                best.insert(axes.iter().map(|&x| vectors.value(x as usize, candidate)).collect());
            }
        }
        candidates = best;
    }
    Ok(candidates.pop_last().unwrap_or_default())
}
