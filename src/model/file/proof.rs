//! A model and a claim about it, as the statement of a [proof](crate::proof).

use std::io;
use std::path::Path;

use super::names::{Names, stands_for};
use super::words::is_printable;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::hull::violating_point;
use crate::linalg::SparseRow;
use crate::model::{Inequality, Model};
use crate::number::{Int, Rational};
use crate::optimise::PresolvedOptimiser;
use crate::problem::Problem;
use crate::proof::{Claim, Statement};
use crate::set::{PolyhedralSet, Solution};
use crate::{lp, run};

/// A point in a message shows at most this many coordinates.
const SHOWN_COORDINATES: usize = 50;

/// Blanks separate the words of a VIPR file, and `%` starts a comment.
fn make_safe(name: &str) -> String {
    let is_safe = |index, c: char| is_printable(c) && !c.is_whitespace() && (index, c) != (0, '%');
    let word: String =
        name.char_indices().map(|(i, c)| if is_safe(i, c) { c } else { '_' }).collect();
    if word.is_empty() { "_".to_owned() } else { word }
}

/// An error of the file itself, or one of the search that fills it.
enum Failure {
    File(io::Error),
    Search(Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::File(error)
    }
}

/// The objective that a file states, and what it claims of it.
struct ObjectiveClaim {
    objective: Vec<Rational>,
    is_minimum: bool,
    claim: Claim,
}

impl Model {
    /// Writes a proof of the model's [optimum](Self::optimum), or that it has no feasible point, in
    /// the format VIPR 1.0. A small independent program can check it.
    ///
    /// The file states the model as it was given, but for the objective's constant. An old file is
    /// replaced only once the new one is whole. An objective with no bound is an
    /// [`Unbounded`](ErrorKind::Unbounded) error.
    ///
    /// ```
    /// use inthull::Model;
    ///
    /// let path = std::env::temp_dir().join("inthull-knapsack.vipr");
    /// Model::new("x, y >= 0, 7x + 5y <= 33".parse()?).maximize("3x + 2y")?.write_proof(&path)?;
    /// assert!(std::fs::read_to_string(&path)?.contains("RTP range 14 14"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_proof(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_claim(path.as_ref(), |problem| self.find_optimum(problem))
    }

    /// As [`Self::write_proof`], for the claim that every feasible point satisfies an `inequality`.
    /// If one does not, the [`Input`](ErrorKind::Input) error shows it.
    pub fn write_proof_of(
        &self,
        inequality: impl Into<Inequality>,
        path: impl AsRef<Path>,
    ) -> Result<()> {
        let slack = inequality.into().slack(self)?;
        self.write_claim(path.as_ref(), |problem| self.find_valid(problem, slack))
    }

    /// The file is opened first, so that a bad path does not cost a search.
    fn write_claim(
        &self,
        path: &Path,
        find: impl FnOnce(&Problem) -> Result<ObjectiveClaim>,
    ) -> Result<()> {
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        if ["gz", "bz2", "xz"].iter().any(|packed| suffix == *packed) {
            let advice = "a proof is written as plain text; end its name in .vipr, and compress it afterwards";
            return Err(Error::input(advice).at(path.display()));
        }
        let problem = self.problem()?;
        let problem = problem.clone().keeping((0..problem.dimension()).collect());
        let written = run::replace_file(path, |file| {
            let statement = find(&problem).and_then(|claim| self.statement(problem, claim));
            statement.and_then(|statement| statement.write_proof(file)).map_err(Failure::Search)
        });
        written.map_err(|failure| match failure {
            Failure::File(error) => Error::input(error.to_string()).at(path.display()),
            Failure::Search(error) => error,
        })
    }

    fn find_optimum(&self, problem: &Problem) -> Result<ObjectiveClaim> {
        let Some((is_minimum, form)) = &self.objective else {
            return match PresolvedOptimiser::new(problem)?.some_point()? {
                None => Ok(ObjectiveClaim {
                    objective: Vec::new(),
                    is_minimum: true,
                    claim: Claim::Empty,
                }),
                Some(point) => Err(Error::input(format!(
                    "there is no objective, and ({}) is feasible, so there is nothing to prove; \
                     give an objective or an inequality",
                    self.shown(&point)
                ))),
            };
        };
        let (objective, constant) = form.split_at(form.len() - 1);
        let claim = match self.some_optimum() {
            Ok(Solution { value, point }) => {
                Claim::Optimum { value: value - &constant[0], point: self.with_quotients(point)? }
            }
            Err(error) if error.kind() == ErrorKind::Empty => Claim::Empty,
            Err(error) => return Err(error),
        };
        Ok(ObjectiveClaim { objective: objective.to_vec(), is_minimum: *is_minimum, claim })
    }

    /// A feasible point, followed by the quotient of each congruence.
    fn with_quotients(&self, mut point: Vec<Rational>) -> Result<Vec<Rational>> {
        let last = point.len();
        let homogeneous = Rational::homogeneous(&point)?;
        let quotient = |row: &[Int]| {
            lp::value_at(&row[..=last], &homogeneous) / Rational::from(&row[last + 1])
        };
        point.extend(self.congruences.rows().map(quotient));
        Ok(point)
    }

    /// The `slack` has the coefficients and the constant of `b - a . x`.
    fn find_valid(&self, problem: &Problem, mut slack: Vec<Rational>) -> Result<ObjectiveClaim> {
        let bound = slack.pop().unwrap_or_default();
        let objective: Vec<_> = slack.iter().map(|x| -x).collect();
        let mut excess = objective.clone();
        excess.resize(problem.dimension(), Rational::default());
        excess.push(-&bound);
        let mut excess = Rational::homogeneous(&excess)?;
        excess.pop();
        if let Some(point) = violating_point(problem, &excess)? {
            let point = self.shown(&point);
            return Err(Error::input(format!(
                "the inequality is not valid, so it has no proof: the feasible point ({point}) violates it"
            )));
        }
        let has_point = PresolvedOptimiser::new(problem)?.has_point()?;
        let claim = if has_point { Claim::AtMost(bound) } else { Claim::Empty };
        Ok(ObjectiveClaim { objective, is_minimum: false, claim })
    }

    /// A homogeneous point as text. Of a long one, only the coordinates that are not zero are
    /// named.
    fn shown(&self, point: &[Int]) -> String {
        let coords = self.relaxation.coords();
        let is_short = coords.len() <= SHOWN_COORDINATES;
        let pairs = coords.iter().zip(Rational::from_homogeneous(point));
        let mut named: Vec<_> = pairs
            .filter(|(_, x)| is_short || !x.is_zero())
            .map(|(name, x)| format!("{} = {x}", excerpt(name)))
            .collect();
        if named.len() > SHOWN_COORDINATES {
            named.truncate(SHOWN_COORDINATES);
            named.push("...".to_owned());
        } else if !is_short {
            named.push("0 elsewhere".to_owned());
        }
        named.join(", ")
    }

    fn statement(
        &self,
        problem: Problem,
        ObjectiveClaim { objective, is_minimum, claim }: ObjectiveClaim,
    ) -> Result<Statement> {
        let mut comments = Vec::new();
        let coords = self.relaxation.coords();
        let mut names = Names::new(coords.iter(), make_safe);
        let mut variables = Vec::new();
        for coord in &coords {
            let name = names.give(coord, false)?;
            comments.extend((name != *coord).then(|| stands_for(&name, coord)));
            variables.push(name);
        }
        for _ in coords.len()..problem.dimension() {
            let name = names.give("quotient", true)?;
            comments.push(format!("{name} is the quotient of a congruence"));
            variables.push(name);
        }
        let row_names = self.row_names(&problem, &variables)?;
        Ok(Statement { problem, objective, is_minimum, claim, variables, row_names, comments })
    }

    /// A row has its label, or is called after the variable that it bounds, or after its number.
    fn row_names(&self, problem: &Problem, variables: &[String]) -> Result<Vec<String>> {
        let labels: Vec<_> =
            self.labelled_rows()?.map(|(.., label)| label.map(str::to_owned)).collect();
        let mut names = Names::new(labels.iter().flatten(), make_safe);
        let name = |(index, (row, is_equation)): (usize, (&SparseRow, bool))| match (
            labels.get(index).and_then(Option::as_ref),
            &row.terms[..],
        ) {
            (Some(label), _) => names.give(label, false),
            (None, [(column, x)]) if !is_equation => {
                let side = if x.is_positive() { "lower" } else { "upper" };
                names.give(&format!("{}_{side}", variables[*column]), true)
            }
            (None, _) => names.give(&format!("c{}", index + 1), true),
        };
        problem.rows()?.all().enumerate().map(name).collect()
    }
}

impl PolyhedralSet {
    /// As [`Model::write_proof`]. A set has no objective, so this proves that it has no integer
    /// point.
    pub fn write_proof(&self, path: impl AsRef<Path>) -> Result<()> {
        Model::new(self.clone()).write_proof(path)
    }

    /// As [`Model::write_proof_of`], for the set's integer points.
    pub fn write_proof_of(
        &self,
        inequality: impl Into<Inequality>,
        path: impl AsRef<Path>,
    ) -> Result<()> {
        Model::new(self.clone()).write_proof_of(inequality, path)
    }
}
