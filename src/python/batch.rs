//! Many hulls in one call.
//!
//! Making the Python objects takes a third as long as a small polygon's hull, and needs the GIL. So
//! the calling thread makes them for one block while the other threads start on the next.

use std::sync::Mutex;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyType};

use super::control::run_reporting;
use super::set::Set;
use crate::set::hulls_alongside;
use crate::{PolyhedralSet, Result};

/// The number of sets in a block. With this many, the wait for the GIL between blocks is
/// negligible.
const BLOCK: usize = 1 << 13;

/// The hulls of `sets`, as instances of `wrapper` that hold their core in `_set`.
#[pyfunction]
pub(super) fn integer_hulls<'py>(
    sets: Vec<Bound<'py, Set>>,
    algorithm: &Bound<'py, PyString>,
    progress: Option<Py<PyAny>>,
    wrapper: Bound<'py, PyType>,
) -> PyResult<Bound<'py, PyList>> {
    let py = wrapper.py();
    let algorithm = algorithm.to_string_lossy().parse()?;
    let sets: Vec<&PolyhedralSet> = sets.iter().map(|set| &set.get().0).collect();
    let new = py.get_type::<PyAny>().getattr(intern!(py, "__new__"))?.unbind();
    let list = PyList::empty(py).unbind();
    let wrapper = wrapper.unbind();
    let failure = Mutex::new(None);
    let wrap = |hulls: Vec<PolyhedralSet>| {
        let outcome = Python::attach(|py| {
            hulls.into_iter().try_for_each(|hull| {
                let object = new.bind(py).call1((&wrapper,))?;
                object.setattr(intern!(py, "_set"), Set(hull))?;
                list.bind(py).append(object)
            })
        });
        if let (Err(error), Ok(mut failure)) = (outcome, failure.lock()) {
            *failure = Some(error);
        }
    };
    let last = run_reporting(py, progress, || -> Result<_> {
        let mut blocks = sets.chunks(BLOCK).zip((0..).step_by(BLOCK));
        blocks.try_fold(Vec::new(), |mut earlier, (block, first)| {
            hulls_alongside(block, first, algorithm, &mut || {
                if !earlier.is_empty() {
                    wrap(std::mem::take(&mut earlier))
                }
            })
        })
    })?;
    wrap(last);
    failure.into_inner().ok().flatten().map_or(Ok(list.into_bound(py)), Err)
}
