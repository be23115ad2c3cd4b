//! The public model type: a set, and which of its points count.

mod determined;
mod facets;
mod file;
mod ideal;
mod missing;
mod projection;
mod questions;
mod readable;
#[cfg(feature = "serde")]
mod serial;
mod sparsify;
mod tolerance;
mod verdict;

pub use facets::Facets;
pub(crate) use file::{ModelFormat, decode};
pub use projection::Projection;
pub use readable::{MissingClass, Relations};
pub use verdict::{Inequality, Verdict};

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result, excerpt};
use crate::hull::ImplicitHull;
use crate::linalg::{Matrix, SparseRow, congruences_of};
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Constraints;
use crate::problem::Problem;
use crate::relations;
use crate::set::{KeptHull, Objective, PolyhedralSet, homogeneous};

/// A [`PolyhedralSet`], and which of its points count: those that are whole in all but the
/// continuous coordinates, and that satisfy the congruences. It may have an objective too.
///
/// ```
/// use inthull::{Model, Rational};
///
/// let model = Model::new("0 <= y <= 5x/2, y <= 6, x <= 3".parse()?)
///     .with_continuous(&["y"])?
///     .maximize("y - x")?;
/// assert_eq!(model.integer_hull()?.relations()?[0], "5*x - 2*y >= 0");
/// assert_eq!(model.optimum()?.value, Rational::from(3));
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    relaxation: PolyhedralSet,
    /// The columns of the continuous coordinates, in rising order.
    pub(crate) continuous: Vec<usize>,
    /// A row `h..., c, m` says that `m` divides `h . x + c`.
    pub(crate) congruences: Matrix,
    /// Whether the objective is minimised, and its coefficients followed by its constant.
    pub(crate) objective: Option<(bool, Vec<Rational>)>,
    pub(crate) labels: Arc<Labels>,
}

/// The names that a file gave to the model, to its objective and to the rows of its relaxation.
#[derive(Clone, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub(crate) struct Labels {
    pub(crate) model: Option<String>,
    pub(crate) objective: Option<String>,
    pub(crate) inequalities: Vec<Option<String>>,
    pub(crate) equations: Vec<Option<String>>,
}

impl Labels {
    /// The labels of the equations, or those of the inequalities. They may end before the rows do.
    fn list(&mut self, is_equation: bool) -> &mut Vec<Option<String>> {
        if is_equation { &mut self.equations } else { &mut self.inequalities }
    }
}

/// The error for a continuous variable in a strict relation. Such a relation is rounded, which is
/// right only for integer variables.
fn continuous_in_strict_relation(name: &str) -> Error {
    let name = excerpt(name);
    Error::input(format!(
        "{name} is continuous, so it cannot be in a strict relation; write <= or >="
    ))
}

impl Model {
    /// The integer points of a set, with no objective.
    pub fn new(relaxation: PolyhedralSet) -> Self {
        let congruences = Matrix::new(relaxation.ambient_dimension() + 2);
        Self {
            relaxation,
            continuous: Vec::new(),
            congruences,
            objective: None,
            labels: Arc::default(),
        }
    }

    /// Lets these coordinates be fractional too. None may be in a strict relation of the set's
    /// text, which was rounded as for integer points.
    pub fn with_continuous(mut self, coords: &[impl AsRef<str>]) -> Result<Self> {
        let columns = relations::columns_of(coords, &self.relaxation.coords());
        self.continuous.extend(columns.map_err(|error| error.at("continuous"))?);
        self.continuous.sort_unstable();
        self.continuous.dedup();
        let mut strict = self.relaxation.provenance.iter().flat_map(|known| &known.strict);
        if let Some(&column) = strict.find(|&&column| self.is_continuous(column)) {
            return Err(continuous_in_strict_relation(&self.relaxation.coords()[column]));
        }
        self.checked()
    }

    /// Adds congruences on the integer coordinates, such as `x + 2y = 1 mod 3`.
    pub fn with_congruences(self, congruences: &[impl AsRef<str>]) -> Result<Self> {
        let coords = self.relaxation.coords();
        let mut rows = Matrix::new(self.congruences.width());
        for (index, text) in congruences.iter().enumerate() {
            let row = relations::parse_congruence(text.as_ref(), &coords);
            rows.push(row.map_err(|error| error.at(format_args!("congruences[{index}]")))?);
        }
        self.with_congruence_rows(&rows)
    }

    pub(crate) fn with_congruence_rows(mut self, rows: &Matrix) -> Result<Self> {
        for row in rows.rows() {
            let mut row = row.to_vec();
            let last = self.relaxation.ambient_dimension();
            if !row[last + 1].is_positive() {
                return Err(Error::input("the modulus of a congruence must be positive"));
            }
            // A congruence is stored as it is printed, with a positive first coefficient and the
            // least remainder.
            if vector::leading(&row[..last]).is_some_and(|column| row[column].is_negative()) {
                vector::negate(&mut row[..=last]);
            }
            row[last] = -(-&row[last]).div_rem(&row[last + 1]).1;
            self.congruences.push(row);
        }
        self.checked()
    }

    /// Keeps the points that are `origin` plus whole multiples of the `generators`. If those do not
    /// span the whole space, the relaxation gets their equations.
    pub fn on_lattice<T: Clone + Into<Int>>(
        mut self,
        generators: &[impl AsRef<[T]>],
        origin: &[T],
    ) -> Result<Self> {
        let last = self.relaxation.ambient_dimension();
        let whole = |row: &[T]| {
            homogeneous(&Vec::from_iter(row.iter().cloned().map(Into::<Int>::into)), last)
        };
        let mut steps = Matrix::new(last);
        for (index, row) in generators.iter().enumerate() {
            let row = whole(row.as_ref()).map_err(|e| e.at(format_args!("generators[{index}]")))?;
            steps.extend([&row[..last]]);
        }
        let (equations, congruences) =
            congruences_of(steps, &whole(origin).map_err(|e| e.at("the origin"))?)?;
        if !equations.is_empty() {
            let span = Constraints { inequalities: Matrix::new(last + 1), equations };
            self.relaxation =
                self.relaxation.derive(self.relaxation.polyhedron.intersection(&span.into())?);
        }
        self.with_congruence_rows(&congruences)
    }

    /// Ends a change of the declarations.
    fn checked(mut self) -> Result<Self> {
        // Two models of one set would otherwise push each other's hull out of its place.
        self.relaxation.kept_hull = KeptHull::default();
        let is_used = |&&column: &&usize| self.congruences.rows().any(|row| !row[column].is_zero());
        match self.continuous.iter().find(is_used) {
            None => Ok(self),
            Some(&column) => Err(Error::input(format!(
                "{} is continuous, so it cannot be in a congruence",
                excerpt(&self.relaxation.coords()[column])
            ))),
        }
    }

    /// Sets the objective of [`Self::optimum`], to be made as large as can be.
    pub fn maximize(self, objective: impl Into<Objective>) -> Result<Self> {
        Ok(Self { objective: Some((false, objective.into().form(&self.relaxation)?)), ..self })
    }

    /// Sets the objective of [`Self::optimum`], to be made as small as can be.
    pub fn minimize(self, objective: impl Into<Objective>) -> Result<Self> {
        Ok(Self { objective: Some((true, objective.into().form(&self.relaxation)?)), ..self })
    }

    /// The model whose points are those in the relative interior of this one's relaxation. No
    /// coordinate may be continuous.
    pub fn interior(&self) -> Result<Self> {
        if let Some(name) = self.continuous().first() {
            return Err(Error::input(format!(
                "{} is continuous, and only integer points can be asked to be interior",
                excerpt(name)
            )));
        }
        Ok(Self { relaxation: self.relaxation.around_interior_points()?, ..self.clone() })
    }

    /// The set, with all its rational points.
    pub fn relaxation(&self) -> &PolyhedralSet {
        &self.relaxation
    }

    /// The coordinates that may be fractional, in the set's order.
    pub fn continuous(&self) -> Vec<String> {
        let coords = self.relaxation.coords();
        self.continuous.iter().map(|&column| coords[column].clone()).collect()
    }

    /// The congruences, as text that [`Self::with_congruences`] reads.
    pub fn congruences(&self) -> Vec<String> {
        let coords = self.relaxation.coords();
        self.congruences.rows().map(|row| relations::printed_congruence(row, &coords)).collect()
    }

    /// `"maximize"` or `"minimize"`, and the objective as text, if the model has one.
    pub fn objective(&self) -> Option<(&'static str, String)> {
        let (is_minimum, form) = self.objective.as_ref()?;
        let text = relations::expression(form, &self.relaxation.coords());
        Some((if *is_minimum { "minimize" } else { "maximize" }, text))
    }

    /// The problem of the feasible points. Each congruence adds one hidden coordinate for its
    /// quotient.
    fn problem(&self) -> Result<Problem> {
        if self.congruences.is_empty() {
            return Ok(self.relaxation.problem().with_continuous(self.continuous.clone()));
        }
        let mut rows = self.relaxation.polyhedron.sparse_constraints()?.clone();
        rows.equations.extend(self.congruence_equations());
        rows.dimension += self.congruences.len();
        Ok(Problem::of(rows).with_continuous(self.continuous.clone()).keeping(self.columns()))
    }

    /// The hull of the feasible points, with what earlier questions have proved about it.
    fn implicit_hull(&self) -> Result<Arc<ImplicitHull>> {
        self.relaxation.implicit_hull((&self.continuous, &self.congruences), || self.problem())
    }

    /// Each congruence as an equation, with its quotient in a new column after the model's own.
    fn congruence_equations(&self) -> impl Iterator<Item = SparseRow> {
        let last = self.relaxation.ambient_dimension();
        self.congruences.rows().zip(last..).map(move |(row, quotient)| {
            let mut equation = SparseRow::of(&row[..=last]);
            equation.terms.push((quotient, -&row[last + 1]));
            equation
        })
    }

    /// The relaxation's rows as they were given, each with whether it is an equation, and its
    /// label.
    fn labelled_rows(&self) -> Result<impl Iterator<Item = (&SparseRow, bool, Option<&str>)>> {
        let rows = self.relaxation.polyhedron.sparse_constraints()?;
        let lists = [
            (&rows.inequalities, false, &self.labels.inequalities),
            (&rows.equations, true, &self.labels.equations),
        ];
        Ok(lists.into_iter().flat_map(|(rows, is_equation, labels)| {
            rows.iter().enumerate().map(move |(index, row)| {
                let label = labels.get(index).and_then(Option::as_deref);
                (row, is_equation, label.filter(|label| !label.is_empty()))
            })
        }))
    }

    fn is_continuous(&self, column: usize) -> bool {
        self.continuous.binary_search(&column).is_ok()
    }

    /// The columns of the relaxation.
    fn columns(&self) -> Vec<usize> {
        (0..self.relaxation.ambient_dimension()).collect()
    }
}

impl From<PolyhedralSet> for Model {
    fn from(relaxation: PolyhedralSet) -> Self {
        Self::new(relaxation)
    }
}

impl fmt::Debug for Model {
    /// A short summary. It converts nothing.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = format!("{:?}", self.relaxation);
        write!(f, "<Model{}", set.trim_start_matches("<PolyhedralSet").trim_end_matches('>'))?;
        match self.continuous.len() {
            0 => {}
            count => write!(f, ", {count} continuous")?,
        }
        match self.congruences.len() {
            0 => {}
            1 => f.write_str(", 1 congruence")?,
            count => write!(f, ", {count} congruences")?,
        }
        self.objective()
            .map_or(Ok(()), |(sense, text)| write!(f, "; {sense} {}", excerpt(&text)))?;
        f.write_str(">")
    }
}
