//! The face lattice. Each face's boundary is found once, from the boundary of one face above it.

use std::collections::BTreeMap;

use super::Polyhedron;
use super::boundary::{self, Boundary};
use super::faces::Face;
use crate::error::Result;
use crate::run;

/// One dimension of a face lattice: for each face, the indices of its facets in the next dimension
/// down.
type FaceLevel = Vec<Vec<usize>>;

impl Polyhedron {
    /// The nonempty faces, from the set itself down. Each dimension is in the order of
    /// [`Self::faces`].
    pub(crate) fn face_lattice(&self) -> Result<Vec<FaceLevel>> {
        let points = self.generators()?.points.len();
        let mut levels = Vec::new();
        let rank = self.rank()?;
        if rank < 2 {
            return Ok(vec![vec![Vec::new()]; rank]);
        }
        let meter = run::Meter::default();
        let mut boundaries = vec![self.boundary()?.0];
        for rank in (1..rank).rev() {
            // Each facet that is not at infinity, with its index in the first face above it, and
            // all the faces above it.
            let mut below = BTreeMap::<Face, (usize, Vec<usize>)>::new();
            for (above, boundary) in boundaries.iter().enumerate() {
                for index in 0..boundary.len() {
                    let facet = Vec::from_iter(boundary::generators(boundary.facet(index)));
                    meter.add(64 + size_of_val(&facet[..]))?;
                    if facet[0] < points {
                        below.entry(facet).or_insert((index, Vec::new())).1.push(above);
                    }
                }
            }
            let mut level = vec![Vec::new(); boundaries.len()];
            let mut next = Vec::new();
            for (place, (index, above)) in below.values().enumerate() {
                above.iter().for_each(|&face| level[face].push(place));
                next.push(match rank {
                    1 => Boundary::default(),
                    _ => boundaries[above[0]].of_facet(*index, rank)?,
                });
            }
            levels.push(level);
            boundaries = next;
        }
        levels.push(vec![Vec::new(); points]);
        Ok(levels)
    }
}
