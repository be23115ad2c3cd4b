//! A set's facets by their classes.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::PolyhedralSet;
use crate::conversion::{Class, ClassFinder, Executor};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Int, vector};
use crate::run;
use crate::symmetry::Group;

/// An orbit of facets: see [`PolyhedralSet::facet_classes`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FacetClass {
    /// Its first facet `a . x <= b`, as the entries of `a` and then `b`.
    pub inequality: Vec<Int>,
    /// The number of its facets.
    pub size: usize,
}

/// The options of [`PolyhedralSet::facet_classes_by`].
#[derive(Clone, Default)]
#[must_use]
pub struct ClassSearch {
    group: Group,
    checkpoint: Option<PathBuf>,
    pub(crate) executor: Option<Arc<Executor>>,
}

impl ClassSearch {
    /// The default options: the affine group, in this process, with no checkpoint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the maps under which two facets are of one class.
    pub fn group(self, group: Group) -> Self {
        Self { group, ..self }
    }

    /// Keeps the state in a file, so that a run that was stopped in any way can go on from there. A
    /// file that is damaged, or belongs to another set or group, is refused.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Has the orbits examined elsewhere. `run_all` gets a batch of tasks, passes each to
    /// [`run_orbit_task`](crate::run_orbit_task), and returns their results in the same order.
    pub fn executor<E: fmt::Display>(
        self,
        run_all: impl Fn(Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, E> + Send + Sync + 'static,
    ) -> Self {
        let failed =
            |error| Error::new(ErrorKind::Cancelled, format!("the executor failed: {error}"));
        Self { executor: Some(Arc::new(move |tasks| run_all(tasks).map_err(failed))), ..self }
    }
}

impl fmt::Debug for ClassSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClassSearch")
            .field("group", &self.group)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}

impl PolyhedralSet {
    /// The orbits of the facets under all the affine maps that carry the set onto itself, in the
    /// order of [`Self::inequalities`]. Where the symmetries are many, the facets are not listed.
    /// Fails with [`Unbounded`](ErrorKind::Unbounded) on a set with lines.
    ///
    /// ```
    /// use inthull::{Int, PolyhedralSet};
    ///
    /// let house = PolyhedralSet::from_vertices(2, &[[0, 0], [2, 0], [2, 2], [1, 3], [0, 2]])?;
    /// let classes = house.facet_classes()?;
    /// assert_eq!(classes.iter().map(|class| class.size).collect::<Vec<_>>(), [2, 2, 1]);
    /// assert_eq!(classes[2].inequality, [0, -1, 0].map(Int::from));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn facet_classes(&self) -> Result<Vec<FacetClass>> {
        self.facet_classes_by(&ClassSearch::new())
    }

    /// The same under another group, with a checkpoint, or on other processes. Progress counts the
    /// classes of the affine group that are found, and those that are open.
    ///
    /// ```
    /// use inthull::{ClassSearch, Group, PolyhedralSet, run_orbit_task};
    ///
    /// let cube: PolyhedralSet = "x, y, z >= 0, x, y, z <= 1".parse()?;
    /// let search = ClassSearch::new()
    ///     .group(Group::Permutations)
    ///     .executor(|tasks| tasks.iter().map(|task| run_orbit_task(task)).collect());
    /// assert_eq!(cube.facet_classes_by(&search)?.len(), 2);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn facet_classes_by(&self, search: &ClassSearch) -> Result<Vec<FacetClass>> {
        let class = |(inequality, size): Class| {
            let size = usize::try_from(size);
            let too_many = |_| Error::limit("a class has more facets than a usize holds");
            Ok(FacetClass { inequality, size: size.map_err(too_many)? })
        };
        self.classes(search)?.into_iter().map(class).collect()
    }

    /// The result is `None` if the set is empty.
    fn finder(&self, group: &Group) -> Result<Option<ClassFinder>> {
        group.check(self.ambient_dimension())?;
        crate::limits::check_conversion(self.ambient_dimension())?;
        let generators = self.polyhedron.generators()?;
        if !generators.lines.is_empty() {
            let message = "the set has lines, so its facets have no classes; project it along them";
            return Err(Error::new(ErrorKind::Unbounded, message));
        }
        let finder = || ClassFinder::new(&generators.points, &generators.rays, group);
        (!generators.points.is_empty()).then(finder).transpose()
    }

    /// As [`Self::facet_classes_by`], but the size of a class may have any number of digits.
    pub(crate) fn classes(&self, search: &ClassSearch) -> Result<Vec<Class>> {
        let polyhedron = &self.polyhedron;
        let mut classes = run::with_exclusive_reports(|| {
            let Some(finder) = self.finder(&search.group)? else {
                return Ok(Vec::new());
            };
            run::report_exclusively(polyhedron.generators()?.points.len(), 0, 0);
            match (search.checkpoint.as_deref(), search.executor.as_deref()) {
                (None, None) => finder.classes(polyhedron.has_constraints_at_hand(), || {
                    Ok(&polyhedron.constraints()?.inequalities)
                }),
                (checkpoint, executor) => finder.classes_in_steps(checkpoint, executor),
            }
        })?;
        classes
            .iter_mut()
            .for_each(|(row, _)| vector::negate(&mut row[..self.ambient_dimension()]));
        Ok(classes)
    }

    /// For each facet, the index of the first facet of its class.
    pub(crate) fn class_representatives(&self, group: &Group) -> Result<Vec<usize>> {
        let inequalities = &self.polyhedron.constraints()?.inequalities;
        self.finder(group)?.map_or(Ok(vec![0]), |finder| finder.orbit_representatives(inequalities))
    }
}
