//! The hull of the feasible points, their number, the best one, and a facet that cuts a point off.

use super::Model;
use crate::error::{Error, Result};
use crate::hull::{self, Algorithm, Cut};
use crate::number::{Int, Rational, spread, vector};
use crate::optimise::TieBreak;
use crate::set::{self, IntegerPoints, Objective, PolyhedralSet, Solution};
use crate::union;

impl Model {
    /// The convex hull of the feasible points. Its vertices may be fractional in the continuous
    /// coordinates.
    pub fn integer_hull(&self) -> Result<PolyhedralSet> {
        self.integer_hull_by(Algorithm::Auto)
    }

    /// See [`Projection::integer_hull_by`](super::Projection::integer_hull_by).
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<PolyhedralSet> {
        self.onto_all().integer_hull_by(algorithm)
    }

    /// The number of feasible points. With a continuous coordinate that the equations do not
    /// determine, go through [`Self::onto`].
    pub fn count_integer_points(&self) -> Result<Int> {
        self.onto_all().count_integer_points()
    }

    /// The feasible points, in lexicographic order. See [`Self::count_integer_points`] and
    /// [`IntegerPoints::rational`] for continuous coordinates.
    pub fn integer_points(&self) -> Result<IntegerPoints> {
        self.onto_all().integer_points()
    }

    /// Whether `point` is feasible.
    pub fn contains<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<bool> {
        let point = self.relaxation.point(point)?;
        let last = self.relaxation.ambient_dimension();
        let is_multiple = |x: &Int, of: &Int| x.div_rem(&(of * &point[last])).1.is_zero();
        let is_whole = |j: usize| self.is_continuous(j) || is_multiple(&point[j], &Int::ONE);
        let holds = |row: &[Int]| is_multiple(&vector::dot(&row[..=last], &point), &row[last + 1]);
        Ok((0..last).all(is_whole)
            && self.congruences.rows().all(holds)
            && self.relaxation.polyhedron.contains(&point)?)
    }

    /// Whether each feasible point here is feasible in one of the `others`. No model may have a
    /// continuous coordinate.
    pub fn is_covered_by(&self, others: &[Self]) -> Result<bool> {
        let aligned = |other: &Self| {
            let columns = self.relaxation.columns_in(&other.relaxation)?;
            Ok(other.onto_all().piece()?.onto(&columns.unwrap_or_else(|| self.columns())))
        };
        let others = others.iter().map(aligned).collect::<Result<Vec<_>>>()?;
        union::is_subset(&[self.onto_all().piece()?], &others)
    }

    /// One feasible point, if there is any.
    pub fn integer_point(&self) -> Result<Option<Vec<Rational>>> {
        let point = crate::optimise::any_point(&self.problem()?)?;
        Ok(point.map(|point| self.own_coordinates(&point)))
    }

    /// As [`PolyhedralSet::integer_maximum`], over the feasible points.
    pub fn integer_maximum(&self, objective: impl Into<Objective>) -> Result<Solution> {
        self.best(&objective.into().form(&self.relaxation)?, false, TieBreak::Canonical)
    }

    /// As [`PolyhedralSet::integer_minimum`], over the feasible points.
    pub fn integer_minimum(&self, objective: impl Into<Objective>) -> Result<Solution> {
        self.best(&objective.into().form(&self.relaxation)?, true, TieBreak::Canonical)
    }

    /// The best value of the model's own objective, with its constant.
    pub fn optimum(&self) -> Result<Solution> {
        self.own_optimum(TieBreak::Canonical)
    }

    /// As [`Self::optimum`], but it returns as soon as the value is proved, with any point that has
    /// it.
    pub fn some_optimum(&self) -> Result<Solution> {
        self.own_optimum(TieBreak::Any)
    }

    fn own_optimum(&self, ties: TieBreak) -> Result<Solution> {
        let none =
            || Error::input("the model has no objective; give it one to maximize or minimize");
        let (is_minimum, form) = self.objective.as_ref().ok_or_else(none)?;
        self.best(form, *is_minimum, ties)
    }

    fn best(&self, form: &[Rational], is_minimum: bool, ties: TieBreak) -> Result<Solution> {
        set::optimum(&self.problem()?, form, is_minimum, ties)
    }

    /// A vertex of the relaxation that is not feasible, if there is any. It is not canonical. If
    /// the relaxation has lines, it is a point of a minimal face that has no feasible point.
    ///
    /// ```
    /// use inthull::{Model, Rational};
    ///
    /// let triangle = Model::new("a, b, c >= 0, a + b <= 1, b + c <= 1, a + c <= 1".parse()?);
    /// assert_eq!(triangle.fractional_vertex()?, Some(vec![Rational::new(1, 2)?; 3]));
    /// assert!(triangle.tightened()?.is_ideal()?);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn fractional_vertex(&self) -> Result<Option<Vec<Rational>>> {
        Ok(hull::fractional_vertex(&self.problem()?)?.map(|point| self.own_coordinates(&point)))
    }

    /// Whether the relaxation is the integer hull.
    pub fn is_ideal(&self) -> Result<bool> {
        Ok(self.fractional_vertex()?.is_none())
    }

    fn own_coordinates(&self, point: &[Int]) -> Vec<Rational> {
        let mut point = Rational::from_homogeneous(point);
        point.truncate(self.relaxation.ambient_dimension());
        point
    }

    /// As [`PolyhedralSet::separating_facet`], for the hull of the feasible points.
    pub fn separating_facet<T: Clone + Into<Rational>>(
        &self,
        point: &[T],
    ) -> Result<Option<Vec<Int>>> {
        self.violated_facet(point, 0)
    }

    /// As [`Self::separating_facet`], for a point that floats have rounded. A row is returned only
    /// if `a . point - b` is above `min_violation` times its largest coefficient.
    ///
    /// An equation or a facet that is violated by less does not hide another facet. The result is
    /// `None` if the hull's nearest point lies only on such rows.
    ///
    /// ```
    /// use inthull::{Model, Rational};
    ///
    /// let model = Model::new("x, y >= 0, 2x + 2y <= 3".parse()?);
    /// let point = [Rational::try_from(1.000_000_001)?, 0.into()];
    /// assert!(model.separating_facet(&point)?.is_some());
    /// assert!(model.violated_facet(&point, Rational::try_from(1e-6)?)?.is_none());
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn violated_facet<T: Clone + Into<Rational>>(
        &self,
        point: &[T],
        min_violation: impl Into<Rational>,
    ) -> Result<Option<Vec<Int>>> {
        let last = self.relaxation.ambient_dimension();
        let cut = self.cut(&self.relaxation.point(point)?, &min_violation.into())?;
        Ok(cut.map(|cut| set::flipped(&spread(&cut.row, &cut.places, last + 1))))
    }

    pub(super) fn cut(&self, point: &[Int], min_violation: &Rational) -> Result<Option<Cut>> {
        if min_violation.numerator().is_negative() {
            return Err(Error::input(format!(
                "min_violation must not be negative, but is {min_violation}"
            )));
        }
        self.implicit_hull()?.cut(point, min_violation)
    }
}

impl PolyhedralSet {
    /// A row `a..., b` with `a . point > b`, or `None` if the point is in the integer hull. It is
    /// one of the hull's [inequalities](Self::inequalities) or a side of one of its equations, and
    /// is found without the hull.
    ///
    /// ```
    /// use inthull::{Int, PolyhedralSet, Rational};
    ///
    /// let knapsack: PolyhedralSet = "x >= 0, y >= 0, 2x + 2y <= 3".parse()?;
    /// let point = [Rational::new(3, 2)?, 0.into()];
    /// assert_eq!(knapsack.separating_facet(&point)?, Some([1, 1, 1].map(Int::from).to_vec()));
    /// assert_eq!(knapsack.separating_facet(&[1, 0])?, None);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn separating_facet<T: Clone + Into<Rational>>(
        &self,
        point: &[T],
    ) -> Result<Option<Vec<Int>>> {
        Model::new(self.clone()).separating_facet(point)
    }
}
