//! Counting, listing and optimising over a set's integer points.

use std::fmt;

use super::PolyhedralSet;
use super::optimum::optimum;
use crate::enumerate::Lister;
use crate::error::{Error, Result};
use crate::number::{Int, Rational};
use crate::relations;
use crate::{count, optimise};

/// What to optimise: a slice, an array or a `Vec` of coefficients, or an expression such as
/// `"3x + y"`.
#[derive(Clone, Debug)]
pub struct Objective(Goal);

#[derive(Clone, Debug)]
enum Goal {
    Coefficients(Vec<Rational>),
    Expression(String),
}

impl Objective {
    /// The coefficient of each of the set's coordinates, and then the constant.
    pub(crate) fn form(self, set: &PolyhedralSet) -> Result<Vec<Rational>> {
        self.form_in(set.ambient_dimension(), || set.coords())
    }

    /// As [`Self::form`], for `last` coordinates with these names.
    pub(crate) fn form_in(
        self,
        last: usize,
        coords: impl FnOnce() -> Vec<String>,
    ) -> Result<Vec<Rational>> {
        match self.0 {
            Goal::Expression(text) => relations::parse_expression(&text, &coords()),
            Goal::Coefficients(row) if row.len() == last => Ok([row, vec![0.into()]].concat()),
            Goal::Coefficients(row) => Err(Error::input(format!(
                "the objective has {} coefficients, but the set has {last} coordinates",
                row.len()
            ))),
        }
    }
}

impl From<&str> for Objective {
    fn from(expression: &str) -> Self {
        Self(Goal::Expression(expression.to_owned()))
    }
}

impl From<String> for Objective {
    fn from(expression: String) -> Self {
        Self(Goal::Expression(expression))
    }
}

impl<T: Clone + Into<Rational>> From<&[T]> for Objective {
    fn from(coefficients: &[T]) -> Self {
        Self(Goal::Coefficients(coefficients.iter().cloned().map(Into::into).collect()))
    }
}

impl<T: Into<Rational>, const N: usize> From<[T; N]> for Objective {
    fn from(coefficients: [T; N]) -> Self {
        Self(Goal::Coefficients(coefficients.map(Into::into).into()))
    }
}

impl<T: Clone + Into<Rational>, const N: usize> From<&[T; N]> for Objective {
    fn from(coefficients: &[T; N]) -> Self {
        coefficients[..].into()
    }
}

impl<T: Into<Rational>> From<Vec<T>> for Objective {
    fn from(coefficients: Vec<T>) -> Self {
        Self(Goal::Coefficients(coefficients.into_iter().map(Into::into).collect()))
    }
}

impl<T: Clone + Into<Rational>> From<&Vec<T>> for Objective {
    fn from(coefficients: &Vec<T>) -> Self {
        coefficients[..].into()
    }
}

/// The best value of an objective over the integer points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The objective's value.
    pub value: Rational,
    /// The lexicographically smallest integer point with that value. If a coordinate can fall
    /// without limit among the optimal points, it takes its largest value that is at most 0.
    pub point: Vec<Int>,
}

/// The integer points of a set, in lexicographic order. See [`PolyhedralSet::integer_points`].
pub struct IntegerPoints {
    pub(super) lister: Lister,
    /// The lister gives each coordinate multiplied by its scale. This list is empty if all the
    /// scales are 1.
    pub(super) scales: Vec<Int>,
}

impl IntegerPoints {
    pub(crate) fn new(lister: Lister, mut scales: Vec<Int>) -> Self {
        if scales.iter().all(Int::is_one) {
            scales.clear();
        }
        Self { lister, scales }
    }

    /// The points as fractions, for a model whose equations make a continuous coordinate
    /// fractional.
    pub fn rational(mut self) -> impl Iterator<Item = Result<Vec<Rational>>> {
        std::iter::from_fn(move || {
            let point = self.next_scaled().transpose()?;
            Some(point.map(|point| self.unscaled(&point)))
        })
    }

    fn next_scaled(&mut self) -> Result<Option<Vec<Int>>> {
        crate::run::checkpoint()?;
        if !self.lister.refill()? {
            return Ok(None);
        }
        let point = self.lister.line.first.clone();
        self.lister.line.skip(&Int::ONE);
        Ok(Some(point))
    }

    fn unscaled(&self, point: &[Int]) -> Vec<Rational> {
        let scales = self.scales.iter().chain(std::iter::repeat(&Int::ONE));
        point.iter().zip(scales).map(|(x, scale)| Rational::ratio(x, scale)).collect()
    }
}

impl Iterator for IntegerPoints {
    /// After an error that stopped the run, the next call goes on from the same place. A point with
    /// a fraction in it is an error too: see [`IntegerPoints::rational`].
    type Item = Result<Vec<Int>>;

    fn next(&mut self) -> Option<Self::Item> {
        let point = self.next_scaled().transpose()?;
        if self.scales.is_empty() {
            return Some(point);
        }
        let whole =
            |point: Vec<Int>| self.unscaled(&point).into_iter().map(Int::try_from).collect();
        Some(point.and_then(whole))
    }
}

impl fmt::Debug for IntegerPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntegerPoints").finish_non_exhaustive()
    }
}

impl PolyhedralSet {
    /// The number of integer points, found without listing them.
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) if there are infinitely many.
    pub fn count_integer_points(&self) -> Result<Int> {
        count::count(&self.problem())
    }

    /// A stream of all the integer points, in lexicographic order and in bounded memory.
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) if there are infinitely many.
    pub fn integer_points(&self) -> Result<IntegerPoints> {
        Ok(IntegerPoints::new(Lister::of(&self.problem())?, Vec::new()))
    }

    /// A set whose integer points are those of this one's relative interior.
    pub(crate) fn around_interior_points(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.around_interior_points()?))
    }

    /// As [`Self::count_integer_points`], for the relative interior.
    pub fn count_interior_points(&self) -> Result<Int> {
        self.around_interior_points()?.count_integer_points()
    }

    /// As [`Self::integer_points`], for the relative interior.
    pub fn interior_points(&self) -> Result<IntegerPoints> {
        self.around_interior_points()?.integer_points()
    }

    /// One integer point, if there is any.
    pub fn integer_point(&self) -> Result<Option<Vec<Int>>> {
        let point = optimise::any_point(&self.problem())?;
        Ok(point.map(|point| point[..self.ambient_dimension()].to_vec()))
    }

    /// The largest value of `objective` at an integer point.
    ///
    /// Fails with [`Empty`](crate::ErrorKind::Empty) if there is no integer point, and with
    /// [`Unbounded`](crate::ErrorKind::Unbounded) if there is no largest value.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let knapsack: PolyhedralSet = "x >= 0, y >= 0, 7x + 5y <= 33".parse()?;
    /// let best = knapsack.integer_maximum("3x + 2y")?;
    /// assert_eq!((best.value, best.point), (14.into(), vec![4.into(), 1.into()]));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn integer_maximum(&self, objective: impl Into<Objective>) -> Result<Optimum> {
        self.optimum(objective.into(), false)
    }

    /// The smallest value of `objective` at an integer point. See [`Self::integer_maximum`].
    pub fn integer_minimum(&self, objective: impl Into<Objective>) -> Result<Optimum> {
        self.optimum(objective.into(), true)
    }

    fn optimum(&self, objective: Objective, is_minimum: bool) -> Result<Optimum> {
        let form = objective.form(self)?;
        let best = optimum(&self.problem(), &form, is_minimum, optimise::TieBreak::Canonical)?;
        let point = best.point.into_iter().map(Int::try_from).collect::<Result<_>>()?;
        Ok(Optimum { value: best.value, point })
    }
}
