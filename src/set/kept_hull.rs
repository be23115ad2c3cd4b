//! The place where a set keeps the [`ImplicitHull`] of its latest questions. Clones of the set
//! share it.

use std::sync::{Arc, Mutex};

use super::PolyhedralSet;
use crate::error::Result;
use crate::hull::ImplicitHull;
use crate::linalg::Matrix;
use crate::polyhedron::Polyhedron;
use crate::problem::Problem;
use crate::run::lock;

/// A hull with all that defines it, so that it can never be taken for another model's.
struct Entry {
    polyhedron: Arc<Polyhedron>,
    continuous: Vec<usize>,
    congruences: Matrix,
    hull: Arc<ImplicitHull>,
}

#[derive(Clone, Default)]
pub(crate) struct KeptHull(Arc<Mutex<Option<Box<Entry>>>>);

impl PolyhedralSet {
    /// The implicit hull of the `problem` that some declarations make of this set.
    pub(crate) fn implicit_hull(
        &self,
        (continuous, congruences): (&[usize], &Matrix),
        problem: impl FnOnce() -> Result<Problem>,
    ) -> Result<Arc<ImplicitHull>> {
        if let Some(entry) = &*lock(&self.kept_hull.0)
            && Arc::ptr_eq(&entry.polyhedron, &self.polyhedron)
            && (&entry.continuous[..], &entry.congruences) == (continuous, congruences)
        {
            return Ok(Arc::clone(&entry.hull));
        }
        let hull = Arc::new(ImplicitHull::new(problem()?));
        *lock(&self.kept_hull.0) = Some(Box::new(Entry {
            polyhedron: Arc::clone(&self.polyhedron),
            continuous: continuous.to_vec(),
            congruences: congruences.clone(),
            hull: Arc::clone(&hull),
        }));
        Ok(hull)
    }
}
