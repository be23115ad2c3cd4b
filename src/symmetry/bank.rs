//! The faces that were dear to solve, as the same one is met again by other ways down.
//!
//! A face is found by a hash of its colours, and then by a linear map from the stored one.

use std::sync::{Arc, Mutex};

use super::frame::Frame;
use super::group::{Path, Symmetry};
use crate::error::Result;
use crate::lattice::{Compact, Matrix};
use crate::run::{self, cost};

/// The bank takes no more beyond this size. Only time is lost by that.
const MOST_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(super) struct Bank(Mutex<Vec<Arc<Deposit>>>);

struct Deposit {
    hash: u64,
    rows: Matrix,
    frame: Frame,
    path: Path,
    /// A facet of each orbit.
    normals: Compact,
}

impl Deposit {
    fn bytes(&self) -> usize {
        // The path takes no more than the rows do.
        2 * self.rows.bytes() + self.normals.len() * self.normals.row_bytes()
    }
}

impl Bank {
    /// The `normals` are a facet of each orbit.
    pub(super) fn deposit(&self, symmetry: &Symmetry<'_>, normals: Compact) {
        let Symmetry { configuration, frame, path, .. } = symmetry;
        let rows = configuration.rows;
        let new = Deposit {
            hash: configuration.hash(),
            rows: rows.clone(),
            frame: frame.clone(),
            path: path.clone(),
            normals,
        };
        let mut all = run::lock(&self.0);
        if new.bytes() + all.iter().map(|old| old.bytes()).sum::<usize>() <= MOST_BYTES {
            all.push(Arc::new(new));
        }
    }

    /// A facet of each orbit of a cone, if one that is linearly equivalent was deposited. Two searches for the
    /// group may have been cut short at different places, so only a whole group is trusted with that.
    pub(super) fn withdraw(&self, symmetry: &Symmetry<'_>) -> Result<Option<Compact>> {
        let Symmetry { configuration, frame, group, .. } = symmetry;
        let rows = configuration.rows;
        let hash = configuration.hash();
        let is_alike = |old: &&Arc<Deposit>| {
            (old.hash, old.rows.len(), old.rows.width()) == (hash, rows.len(), rows.width())
        };
        let all = run::lock(&self.0);
        let alike: Vec<_> =
            all.iter().filter(is_alike).filter(|_| group.is_whole).cloned().collect();
        drop(all);
        for old in alike {
            let Some(images) = configuration.image_of((&old.rows, &old.frame), &old.path)? else {
                continue;
            };
            let source = |&row: &usize| images.iter().position(|&image| image as usize == row);
            let sources: Vec<_> = frame.basis.iter().filter_map(source).collect();
            let mut normals = Compact::new(rows.width());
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
