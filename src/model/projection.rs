//! The distinct images of a model's points on some of its coordinates.

use std::sync::Arc;

use super::Model;
use crate::error::{Error, Result, excerpt};
use crate::hull::{self, Algorithm};
use crate::number::Int;
use crate::points::{self, Lister, Program};
use crate::relations;
use crate::set::{IntegerPoints, PolyhedralSet};

/// The distinct images of the points that count, on some coordinates. See [`PolyhedralSet::onto`].
#[derive(Clone, Debug)]
pub struct Projection {
    pub(super) model: Model,
    pub(super) columns: Vec<usize>,
    names: Option<Arc<[String]>>,
}

impl Model {
    /// As [`PolyhedralSet::onto`], for the points that count.
    pub fn onto(&self, coords: &[impl AsRef<str>]) -> Result<Projection> {
        let at = |error: Error| error.at("onto");
        relations::check_names(coords).map_err(at)?;
        let columns = relations::columns_of(coords, &self.relaxation.coords()).map_err(at)?;
        let names = coords.iter().map(|name| name.as_ref().to_owned()).collect();
        Ok(Projection { model: self.clone(), columns, names: Some(names) })
    }

    /// The projection that keeps every coordinate.
    pub(crate) fn whole(&self) -> Projection {
        Projection {
            model: self.clone(),
            columns: self.columns(),
            names: self.relaxation.names.clone(),
        }
    }
}

impl PolyhedralSet {
    /// The images of the integer points on the named coordinates, in that order. They may be fewer than
    /// the integer points of the [shadow](Self::project).
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let accesses: PolyhedralSet = "0 <= i < 10, 0 <= j < 10, cell = 4i + 6j".parse()?;
    /// assert_eq!(accesses.onto(&["cell"])?.count_integer_points()?, 44.into());
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn onto(&self, coords: &[impl AsRef<str>]) -> Result<Projection> {
        Model::new(self.clone()).onto(coords)
    }
}

impl Projection {
    /// The convex hull of the images. The hull in all the coordinates is not built.
    pub fn integer_hull(&self) -> Result<PolyhedralSet> {
        self.integer_hull_by(Algorithm::Auto)
    }

    /// The hull by a chosen algorithm. Only opposite-vertex and cutting planes take coordinates that are
    /// continuous or hidden.
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<PolyhedralSet> {
        let hull = self
            .model
            .as_program(|program| hull::hull_of_images(program, &self.columns, algorithm))?;
        Ok(PolyhedralSet { shape: Arc::new(hull), names: self.names.clone() })
    }

    /// The number of images. With one integer coordinate hidden, that is free of the volume. With more,
    /// the images may have to be listed.
    pub fn count_integer_points(&self) -> Result<Int> {
        self.discrete(|program| match self.keeps_all(program) {
            true => points::count(program.shape),
            false => points::count_images(program, &self.columns),
        })
    }

    /// A stream of the images, in lexicographic order and in bounded memory.
    pub fn integer_points(&self) -> Result<IntegerPoints> {
        let lister =
            self.discrete(|program| match self.keeps_all(program) && self.columns.is_sorted() {
                true => Lister::new(program.shape),
                false => Lister::of_images(program, &self.columns),
            });
        lister.map(IntegerPoints)
    }

    #[cfg(feature = "python")]
    pub(crate) fn dimension(&self) -> usize {
        self.columns.len()
    }

    fn keeps_all(&self, program: Program<'_>) -> bool {
        self.columns.len() == program.shape.ambient()
    }

    fn discrete<T>(&self, work: impl FnOnce(Program<'_>) -> Result<T>) -> Result<T> {
        match self.columns.iter().find(|column| self.model.continuous.contains(column)) {
            None => self.model.as_program(work),
            Some(&column) => Err(Error::input(format!(
                "{} is continuous, so the points cannot be counted or listed; name only integer coordinates in onto",
                excerpt(&self.model.relaxation.coords()[column])
            ))),
        }
    }
}
