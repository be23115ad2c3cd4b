//! Linear symmetries of a cone, as the methods from outside use them.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::lattice::SparseRow;
use crate::number::{Int, vector};
use crate::run::{self, cost};

/// With an orbit of this many facets for each generator, the facets are better found orbit by orbit.
const LONGEST_ORBIT: usize = 8;

pub(crate) struct Symmetries {
    /// For each generator, the first of its orbit.
    pub(crate) firsts: Vec<usize>,
    /// Maps that generate the group, each by a positive multiple of the image of each unit vector.
    pub(crate) maps: Vec<Vec<SparseRow>>,
}

impl Symmetries {
    /// The images of a primitive form.
    pub(super) fn orbit(&self, form: Vec<Int>) -> Result<Vec<Vec<Int>>> {
        let mut seen = HashSet::from([form.clone()]);
        let mut orbit = vec![form];
        let mut done = 0;
        while done < orbit.len() {
            if orbit.len() > LONGEST_ORBIT * self.firsts.len() {
                return Err(Error::limit("there are too many facets to keep them all at hand"));
            }
            for map in &self.maps {
                run::spend(cost::row(12 * map.len()))?;
                let mut image: Vec<_> = map.iter().map(|terms| terms.dot(&orbit[done])).collect();
                vector::make_primitive(&mut image);
                if !seen.contains(&image) {
                    seen.insert(image.clone());
                    orbit.push(image);
                }
            }
            done += 1;
        }
        Ok(orbit)
    }
}
