//! The distinct images of a model's points on some of its coordinates.

use std::sync::Arc;

use super::{Model, determined};
use crate::enumerate::Lister;
use crate::error::{Error, Result, excerpt};
use crate::hull::{self, Algorithm};
use crate::linalg::Matrix;
use crate::number::Int;
use crate::problem::Problem;
use crate::relations;
use crate::run::Memo;
use crate::set::{IntegerPoints, PolyhedralSet, flipped};
use crate::union::{self, Conjunction};

/// The distinct images of the feasible points, on some coordinates. See [`PolyhedralSet::onto`].
#[derive(Clone)]
pub struct Projection {
    pub(super) model: Model,
    pub(super) columns: Vec<usize>,
    pub(super) names: Option<Arc<[String]>>,
    /// The hull, once it has been found. The questions about what the model lacks start from it.
    hull: Memo<PolyhedralSet>,
}

impl std::fmt::Debug for Projection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Projection")
            .field("model", &self.model)
            .field("coords", &self.coords())
            .finish()
    }
}

impl Model {
    /// As [`PolyhedralSet::onto`], for the feasible points.
    pub fn onto(&self, coords: &[impl AsRef<str>]) -> Result<Projection> {
        let at = |error: Error| error.at("onto");
        relations::check_names(coords).map_err(at)?;
        let columns = relations::columns_of(coords, &self.relaxation.coords()).map_err(at)?;
        let names = coords.iter().map(|name| name.as_ref().to_owned()).collect();
        Ok(Projection { model: self.clone(), columns, names: Some(names), hull: Memo::new() })
    }

    /// The projection that keeps every coordinate, for the questions that only a [`Projection`]
    /// has.
    pub fn onto_all(&self) -> Projection {
        Projection {
            model: self.clone(),
            columns: self.columns(),
            names: self.relaxation.names.clone(),
            hull: Memo::new(),
        }
    }
}

impl PolyhedralSet {
    /// The images of the integer points on the named coordinates, in that order. They may be fewer
    /// than the integer points of the [shadow](Self::project).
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

    /// The hull by a chosen algorithm. Only opposite-vertex and cutting planes take coordinates
    /// that are continuous or hidden.
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<PolyhedralSet> {
        let hull = hull::integer_hull(&self.problem()?, algorithm)?;
        Ok(self.hull.fill(PolyhedralSet::named(hull, self.names.clone())).clone())
    }

    /// The hull, which is found only if no earlier call has found it.
    pub(super) fn known_hull(&self) -> Result<&PolyhedralSet> {
        self.hull.get_or_try(|| self.integer_hull())
    }

    /// Rows `a..., b` for `a . x <= b`: as few of the hull's
    /// [inequalities](PolyhedralSet::inequalities) as any that, with its equations, exclude every
    /// integer point of its bounding box that is outside it.
    ///
    /// Their number is canonical, and the choice is not. The coordinates must be integer and
    /// bounded.
    ///
    /// ```
    /// use inthull::{Model, PolyhedralSet};
    ///
    /// let transitions = PolyhedralSet::from_vertices(2, &[[0, 0], [0, 1], [1, 0]])?;
    /// let rows = Model::new(transitions).onto_all().fewest_inequalities()?;
    /// assert_eq!(rows, [[1.into(), 1.into(), 1.into()]]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn fewest_inequalities(&self) -> Result<Vec<Vec<Int>>> {
        self.fewest_facets()?.map_rows(flipped)
    }

    /// The same rows, as forms that are not negative on the hull.
    pub(crate) fn fewest_facets(&self) -> Result<Matrix> {
        let hull = &self.known_hull_of_integers()?.polyhedron;
        Ok(hull.constraints()?.inequalities.pick(&hull::fewest_inequalities(hull)?))
    }

    fn known_hull_of_integers(&self) -> Result<&PolyhedralSet> {
        match self.columns.iter().find(|&&column| self.model.is_continuous(column)) {
            None => self.known_hull(),
            Some(&column) => Err(Error::input(format!(
                "{} is continuous, so no facet can be left out; name only integer coordinates in onto",
                excerpt(&self.model.relaxation.coords()[column])
            ))),
        }
    }

    /// The number of images. In a fixed dimension its cost is polynomial in the digits.
    pub fn count_integer_points(&self) -> Result<Int> {
        union::count_images(&self.discrete()?.0)
    }

    /// A stream of the images, in lexicographic order and in bounded memory.
    pub fn integer_points(&self) -> Result<IntegerPoints> {
        let (problem, scales) = self.discrete()?;
        Ok(IntegerPoints::new(Lister::of(&problem)?, scales))
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    /// The names of the kept coordinates.
    pub fn coords(&self) -> Vec<String> {
        let all = self.model.relaxation.coords();
        self.columns.iter().map(|&column| all[column].clone()).collect()
    }

    pub(super) fn problem(&self) -> Result<Problem> {
        Ok(self.model.problem()?.keeping(self.columns.clone()))
    }

    /// The images, as a piece of a union. The continuous coordinates must all be hidden, and are
    /// eliminated.
    pub(crate) fn piece(&self) -> Result<Conjunction> {
        let problem = self.problem()?;
        if let Some(&column) = self.columns.iter().find(|&&column| !problem.is_integer(column)) {
            return Err(self.not_discrete(column));
        }
        if problem.is_pure() {
            return Conjunction::of(&problem);
        }
        let shadow =
            problem.relaxation.any_constraints()?.clone().eliminating(problem.continuous())?;
        Conjunction::of(&Problem::of(shadow).keeping(problem.kept()))
    }

    /// A problem whose kept coordinates are all integer, and the scale by which each was multiplied
    /// to make it so. The list of scales is empty if no kept coordinate is continuous.
    fn discrete(&self) -> Result<(Problem, Vec<Int>)> {
        let problem = self.problem()?;
        if self.columns.iter().all(|&column| problem.is_integer(column)) {
            return Ok((problem, Vec::new()));
        }
        let found = determined::scales(&problem, &self.columns)?.into_iter().zip(&self.columns);
        let scales = found.map(|(scale, &column)| scale.ok_or_else(|| self.not_discrete(column)));
        let scales = scales.collect::<Result<Vec<_>>>()?;
        let rows = determined::scaled(&problem, &self.columns, &scales)?;
        let still_continuous =
            problem.hidden().into_iter().filter(|&column| !problem.is_integer(column));
        Ok((problem.over(rows).with_continuous(still_continuous.collect()), scales))
    }

    fn not_discrete(&self, column: usize) -> Error {
        Error::input(format!(
            "{} is continuous, so the points cannot be counted or listed; name only integer \
             coordinates in onto",
            excerpt(&self.model.relaxation.coords()[column])
        ))
    }
}
