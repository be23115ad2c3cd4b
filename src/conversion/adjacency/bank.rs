//! The bank of solved faces (Bremner, Dutour Sikirić and Schürmann 2009). The recursion meets the
//! same face from several facets.
//!
//! A face is looked up by a hash of its colours, and then confirmed by finding a linear map from
//! the stored face.

use std::sync::{Arc, Mutex};

use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::run::{self, cost};
use crate::symmetry::{Frame, Path, Symmetry};

/// The bank stores nothing more once it has this size. A face that is missing only has to be solved
/// again.
const MAX_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(crate) struct Bank(Mutex<Vec<Arc<SolvedFace>>>);

struct SolvedFace {
    hash: u64,
    rows: Matrix,
    frame: Frame,
    path: Path,
    /// One facet of each orbit.
    normals: Rows32,
}

impl SolvedFace {
    fn bytes(&self) -> usize {
        // The path takes no more memory than the rows do.
        2 * self.rows.bytes() + self.normals.len() * self.normals.row_bytes()
    }
}

impl Bank {
    /// Stores a solved face. The `normals` are one facet of each orbit.
    pub(crate) fn deposit(&self, symmetry: &Symmetry<'_>, normals: Rows32) {
        let Symmetry { configuration, frame, path, .. } = symmetry;
        let rows = configuration.rows;
        let new = SolvedFace {
            hash: configuration.hash(),
            rows: rows.clone(),
            frame: frame.clone(),
            path: path.clone(),
            normals,
        };
        let mut all = run::lock(&self.0);
        if new.bytes() + all.iter().map(|old| old.bytes()).sum::<usize>() <= MAX_BYTES {
            all.push(Arc::new(new));
        }
    }

    /// One facet of each orbit of a cone, if a linearly equivalent cone is stored. The cone's whole
    /// group must be known: two searches for a subgroup may have stopped at different places.
    pub(crate) fn withdraw(&self, symmetry: &Symmetry<'_>) -> Result<Option<Rows32>> {
        let Symmetry { configuration, frame, group, .. } = symmetry;
        let rows = configuration.rows;
        let hash = configuration.hash();
        let is_alike = |old: &&Arc<SolvedFace>| {
            (old.hash, old.rows.len(), old.rows.width()) == (hash, rows.len(), rows.width())
        };
        let all = run::lock(&self.0);
        let alike: Vec<_> =
            all.iter().filter(is_alike).filter(|_| group.is_complete).cloned().collect();
        drop(all);
        for old in alike {
            let Some(images) = configuration.image_of((&old.rows, &old.frame), &old.path)? else {
                continue;
            };
            // Map the stored facets over: each takes the same values on corresponding generators.
            let source = |&row: &usize| images.iter().position(|&image| image as usize == row);
            let sources: Vec<_> = frame.basis.iter().filter_map(source).collect();
            let mut normals = Rows32::new(rows.width());
            for index in 0..old.normals.len() {
                let value = |&row: &usize| old.normals.value(index, &old.rows[row]);
                run::spend(cost::rotation(0, rows.width()))?;
                normals.set(index, &frame.form(Vec::from_iter(sources.iter().map(value)).iter()));
            }
            return Ok(Some(normals));
        }
        Ok(None)
    }
}
