//! The lattice search on a problem as the user gave it, with its equations and lines.

use super::mixed::Mixed;
use super::solver::Solver;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::{Maximum, above, value_at};
use crate::number::{Int, Rational, vector};
use crate::optimise::ties::Candidates;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::{Problem, System};

impl System {
    /// Maximises an affine form over the points where it is above `cutoff`. The form and the point
    /// are in the set's coordinates.
    fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        match Solver::new(&self.rows, self.is_bounded)? {
            Some(solver) => self.maximise_by(&solver, objective, cutoff),
            None => Ok(Maximum::Infeasible),
        }
    }

    fn maximise_by(
        &self,
        solver: &Solver,
        objective: &[Int],
        cutoff: Option<&Rational>,
    ) -> Result<Maximum> {
        if !vector::is_zero(&self.lines.apply(objective)) {
            return Ok(Maximum::Unbounded);
        }
        let least = cutoff.map(|cutoff| cutoff.floor() + Int::ONE);
        Ok(match solver.maximise_any(&self.form(objective), least.as_ref())? {
            Maximum::At(point) => Maximum::At(self.image(&point)),
            other => other,
        })
    }

    /// Some homogeneous integer point, in the set's coordinates.
    pub(crate) fn any_point(&self) -> Result<Option<Vec<Int>>> {
        let zero = vec![Int::ZERO; self.lines.width()];
        Ok(self.maximise(&zero, Some(&(-1).into()))?.into_point())
    }
}

/// A problem, prepared for any number of objectives.
pub(crate) enum LatticeSearch {
    Empty,
    Pure(Box<(System, Solver)>),
    Mixed(Box<Mixed>),
}

impl LatticeSearch {
    pub(crate) fn new(problem: &Problem) -> Result<Self> {
        if !problem.is_pure() {
            return Ok(Mixed::new(problem)?.map_or(Self::Empty, |x| Self::Mixed(Box::new(x))));
        }
        let Some(system) = System::of(&problem.relaxation)? else {
            return Ok(Self::Empty);
        };
        let solver = Solver::new(&system.rows, system.is_bounded)?;
        Ok(solver.map_or(Self::Empty, |solver| Self::Pure(Box::new((system, solver)))))
    }

    /// The best point for an affine `objective`, among those where it is above `cutoff`.
    pub(crate) fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        match self {
            Self::Empty => Ok(Maximum::Infeasible),
            Self::Pure(both) => both.0.maximise_by(&both.1, objective, cutoff),
            Self::Mixed(mixed) => mixed.maximise(objective, cutoff),
        }
    }
}

/// A problem, and the rows that breaking ties has added to it.
pub(crate) struct LatticeCandidates<'a> {
    problem: &'a Problem,
    added: Constraints,
    /// What is left of a pure problem. It is `None` if that is seen to be empty.
    system: Option<System>,
}

impl<'a> LatticeCandidates<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Result<Self> {
        let added = Constraints::of_inequalities(Matrix::new(problem.dimension() + 1));
        let system = if problem.is_pure() { System::of(&problem.relaxation)? } else { None };
        Ok(Self { problem, added, system })
    }

    fn polyhedron(&self) -> Result<Polyhedron> {
        self.problem.relaxation.intersection(&self.added.clone().into())
    }
}

impl Candidates for LatticeCandidates<'_> {
    fn narrow(&mut self, form: &[Int], known: Option<&[Int]>) -> Result<Maximum> {
        let cutoff = known.map(|point| value_at(form, point));
        let found = match &self.system {
            Some(system) => system.maximise(form, cutoff.as_ref())?,
            None if self.problem.is_pure() => Maximum::Infeasible,
            None => LatticeSearch::new(&self.problem.over(self.polyhedron()?))?
                .maximise(form, cutoff.as_ref())?,
        };
        let point = match (found, known) {
            (Maximum::At(point), _) => point,
            (Maximum::Infeasible, Some(known)) => known.to_vec(),
            (other, _) => return Ok(other),
        };
        let level = above(form, &value_at(form, &point));
        if let Some(system) = self.system.take() {
            let equation = system.form(&level);
            self.system = system.sliced(&Matrix::from_entries(equation.len(), equation))?;
        }
        self.added.equations.push(level);
        Ok(Maximum::At(point))
    }

    fn restrict(&mut self, form: &[Int]) -> Result<()> {
        self.added.inequalities.extend([form]);
        if self.problem.is_pure() {
            self.system = System::of(&self.polyhedron()?)?;
        }
        Ok(())
    }

    fn is_single(&self) -> Result<bool> {
        let Some(system) = self.system.as_ref().filter(|system| system.lines.is_empty()) else {
            return Ok(false);
        };
        match system.polyhedron().envelope()? {
            Some(envelope) => Ok(envelope.count()?.is_one()),
            None => Ok(system.dimension() == 0),
        }
    }
}
