//! Whether an inequality is valid for the hull, and a facet of it.

use super::{Model, continuous_in_strict_relation};
use crate::error::Result;
use crate::hull::Finding;
use crate::number::{Int, Rational};
use crate::relations::{self, Sense};
use crate::set::{Objective, PolyhedralSet};

/// One inequality: text such as `"x + y <= 1"`, or the pair `(a, b)` for `a . x <= b`.
#[derive(Clone, Debug)]
pub struct Inequality(Notation);

#[derive(Clone, Debug)]
enum Notation {
    Text(String),
    AtMost(Objective, Rational),
}

impl From<&str> for Inequality {
    fn from(text: &str) -> Self {
        Self(Notation::Text(text.to_owned()))
    }
}

impl From<String> for Inequality {
    fn from(text: String) -> Self {
        Self(Notation::Text(text))
    }
}

impl<A: Into<Objective>, B: Into<Rational>> From<(A, B)> for Inequality {
    fn from((a, b): (A, B)) -> Self {
        Self(Notation::AtMost(a.into(), b.into()))
    }
}

impl Inequality {
    /// The coefficients and the constant of `b - a . x`. A strict relation is rounded first.
    pub(super) fn slack(self, model: &Model) -> Result<Vec<Rational>> {
        let coords = model.relaxation.coords();
        let relation = match self.0 {
            Notation::Text(text) => relations::parse_inequality(&text, &coords)?,
            Notation::AtMost(a, b) => {
                let mut slack: Vec<_> = a.form(&model.relaxation)?.iter().map(|x| -x).collect();
                slack[coords.len()] += b;
                return Ok(slack);
            }
        };
        if relation.sense == Sense::NotNegative {
            let mut slack = vec![Rational::default(); coords.len()];
            relation.terms.into_iter().for_each(|(column, x)| slack[column] = x);
            return Ok([slack, vec![relation.constant]].concat());
        }
        match relation.terms.iter().find(|(column, _)| model.is_continuous(*column)) {
            Some(&(column, _)) => Err(continuous_in_strict_relation(&coords[column])),
            None => {
                Ok(relation.row()?.dense(coords.len() + 1).into_iter().map(Into::into).collect())
            }
        }
    }
}

/// What [`Model::check_inequality`] finds of `a . x <= b`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether every feasible point satisfies it.
    pub is_valid: bool,
    /// The least of `b - a . x` on the hull, or `None` if the hull is empty or there is no least.
    pub slack: Option<Rational>,
    /// The dimension of the hull's face on it, which is -1 if it touches nothing. `None` if it is
    /// not valid.
    pub dimension: Option<isize>,
    /// Whether that face is not empty, and has one dimension less than the hull.
    pub is_facet: bool,
    /// The proof: `dimension + 1` affinely independent feasible points on it, or one that violates
    /// it. They are not canonical.
    pub points: Vec<Vec<Rational>>,
}

impl Model {
    /// Whether an inequality is valid for the integer hull, and a facet of it. The hull is not
    /// built: it takes up to about `2 d` integer searches, and far fewer after earlier checks of
    /// the same model.
    ///
    /// ```
    /// use inthull::Model;
    ///
    /// let triangle = Model::new("a, b, c >= 0, a + b <= 1, b + c <= 1, a + c <= 1".parse()?);
    /// assert!(triangle.check_inequality("a + b + c <= 1")?.is_facet);
    /// assert_eq!(triangle.check_inequality(([1, 1, 0], 1))?.dimension, Some(1));
    /// assert!(!triangle.check_inequality("a + b + c >= 1")?.is_valid);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn check_inequality(&self, inequality: impl Into<Inequality>) -> Result<Verdict> {
        let mut form = Rational::homogeneous(&inequality.into().slack(self)?)?;
        let denominator = Rational::from(form.pop().unwrap_or(Int::ONE));
        let untouched = |slack| Verdict {
            is_valid: true,
            slack,
            dimension: Some(-1),
            is_facet: false,
            points: Vec::new(),
        };
        Ok(match self.implicit_hull()?.check(&form)? {
            Finding::Infeasible => untouched(None),
            Finding::StrictlyValid(slack) => untouched(Some(slack / denominator)),
            Finding::Violated { point, slack } => Verdict {
                is_valid: false,
                slack: slack.map(|slack| slack / denominator),
                dimension: None,
                is_facet: false,
                points: vec![Rational::from_homogeneous(&point)],
            },
            Finding::Tight { points, is_facet } => Verdict {
                is_valid: true,
                slack: Some(0.into()),
                dimension: Some(points.len() as isize - 1),
                is_facet,
                points: points.map_rows(Rational::from_homogeneous)?,
            },
        })
    }
}

impl PolyhedralSet {
    /// As [`Model::check_inequality`], for the set's integer points.
    pub fn check_inequality(&self, inequality: impl Into<Inequality>) -> Result<Verdict> {
        Model::new(self.clone()).check_inequality(inequality)
    }
}
