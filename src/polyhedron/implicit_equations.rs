//! The equations that some inequalities imply, and whether a set is bounded, without listing the
//! vertices.
//!
//! An inequality is an implicit equation if its slack is zero on the whole set. Testing that takes
//! up to one linear program for each row, but each vertex that is met rules out all the rows that
//! are not tight there.

use super::{Constraints, Description, Generators, Polyhedron, SparseConstraints};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, SparseRow};
use crate::lp::Tableau;
use crate::portfolio::{Contest, Schedule};
use crate::run::cost;

/// Up to this dimension the exact tableau is quicker than floats and a proof. Above it, the
/// tableau's entries grow too long.
pub(super) const TABLEAU_DIMENSION: usize = 12;
/// From this many rows on, the simplex method may pass many vertices, or stall at a degenerate one.
/// A conversion then competes with it, and up to dimension 3 is always quicker.
const MANY_ROWS: usize = 32;
/// The linear programs mostly end within this many pivots for each coordinate.
const PIVOTS_PER_COORDINATE: usize = 3;

/// The affine hull of a nonempty set, and what the same linear programs show about its recession
/// cone.
#[derive(Clone, PartialEq)]
pub(crate) struct ImplicitEquations<Rows = Matrix> {
    /// Independent equations of the affine hull.
    pub(crate) equations: Rows,
    pub(crate) has_lines: bool,
    pub(crate) is_bounded: bool,
}

/// The form in which two methods must agree. Their own bases of the equations may differ.
fn in_canonical_basis(found: &Option<ImplicitEquations>) -> Result<Option<ImplicitEquations>> {
    let canonical = |found: &ImplicitEquations| {
        let equations = Echelon::of(found.equations.width(), found.equations.rows())?.basis()?;
        Ok(ImplicitEquations { equations, ..*found })
    };
    found.as_ref().map(canonical).transpose()
}

impl Polyhedron {
    /// Whether the polyhedron was given by constraints, in so many coordinates that sparse linear
    /// programs suit it.
    fn is_sparse_model(&self) -> bool {
        self.ambient() > TABLEAU_DIMENSION && self.was_given_by_constraints()
    }

    /// As [`Self::implicit_equations`], for a sparse model.
    fn sparse_implicit(&self) -> Result<Option<&ImplicitEquations<Vec<SparseRow>>>> {
        let find = || Ok(self.sparse_constraints()?.implicit_equations()?.map(Box::new));
        Ok(self.sparse_implicit.get_or_try(find)?.as_deref())
    }

    /// The set's equations, and whether it is bounded or has lines. The result is `None` if the set
    /// is empty.
    pub(crate) fn implicit_equations(&self) -> Result<Option<&ImplicitEquations>> {
        if let Some(known) = self.implicit.get() {
            return Ok(known.as_ref());
        }
        if self.is_sparse_model() {
            let found = self.sparse_implicit()?.map(|sparse| sparse.dense(self.ambient()));
            return Ok(self.implicit.fill(found.transpose()?).as_ref());
        }
        let by_generators = || self.generators()?.implicit_equations(self.known_constraints());
        let found = match self.given()? {
            Description::Generators(given) if given.rays.is_empty() => {
                given.implicit_equations(self.known_constraints())?
            }
            Description::Generators(_) => by_generators()?,
            Description::Constraints(_) if self.known_generators().is_some() => by_generators()?,
            Description::Constraints(given) if given.inequalities.len() < MANY_ROWS => {
                given.implicit_equations()?
            }
            Description::Constraints(_) if self.ambient() <= 3 => by_generators()?,
            Description::Constraints(given) => {
                let rows = &given.inequalities;
                let pivot = cost::slicing(rows.entries().len(), rows.width() * rows.bits());
                let programs =
                    Schedule::Preferred((PIVOTS_PER_COORDINATE * rows.width() * pivot) as f64);
                let mut contest = Contest::new("implicit equations");
                contest.enter("linear programs", programs, || given.implicit_equations());
                contest.enter("conversion", Schedule::NoEstimate, by_generators);
                contest.hold(|a, b| Ok(in_canonical_basis(a)? == in_canonical_basis(b)?))?
            }
        };
        Ok(self.implicit.fill(found).as_ref())
    }

    pub(crate) fn is_empty(&self) -> Result<bool> {
        Ok(match self.given_generators() {
            Some(given) => given.points.is_empty(),
            None if self.is_sparse_model() => match self.sparse_implicit.get() {
                Some(known) => known.is_none(),
                None => !self.sparse_constraints()?.have_solution()?,
            },
            None => self.implicit_equations()?.is_none(),
        })
    }

    pub(crate) fn is_bounded(&self) -> Result<bool> {
        Ok(match self.given_generators() {
            Some(given) => given.points.is_empty() || given.is_bounded(),
            None if self.is_sparse_model() => {
                self.sparse_implicit()?.is_none_or(|implicit| implicit.is_bounded)
            }
            None => self.implicit_equations()?.is_none_or(|implicit| implicit.is_bounded),
        })
    }

    /// The dimension of the affine hull, or `None` for the empty set.
    pub(crate) fn dimension(&self) -> Result<Option<usize>> {
        let equations = match self.is_sparse_model() {
            true => self.sparse_implicit()?.map(|implicit| implicit.equations.len()),
            false => self.implicit_equations()?.map(|implicit| implicit.equations.len()),
        };
        Ok(equations.map(|count| self.ambient() - count))
    }
}

impl Generators {
    /// The result is `None` if the set is empty. The rays must not generate a line. The `canonical`
    /// constraints save an elimination if they are known.
    pub(super) fn implicit_equations(
        &self,
        canonical: Option<&Constraints>,
    ) -> Result<Option<ImplicitEquations>> {
        if self.points.is_empty() {
            return Ok(None);
        }
        let all = self.points.rows().chain(self.rays.rows()).chain(self.lines.rows());
        let equations = match canonical {
            Some(constraints) => constraints.equations.clone(),
            None => Echelon::of(self.points.width(), all)?.kernel(),
        };
        Ok(Some(ImplicitEquations {
            equations,
            has_lines: !self.lines.is_empty(),
            is_bounded: self.is_bounded(),
        }))
    }
}

impl ImplicitEquations<Vec<SparseRow>> {
    /// The same with the canonical dense basis.
    pub(super) fn dense(&self, dimension: usize) -> Result<ImplicitEquations> {
        let equations = self.equations.clone();
        let rows = SparseConstraints { equations, ..SparseConstraints::new(dimension) }.dense()?;
        Ok(ImplicitEquations {
            equations: Echelon::of(dimension + 1, rows.equations.rows())?.basis()?,
            has_lines: self.has_lines,
            is_bounded: self.is_bounded,
        })
    }
}

/// Whether each variable in turn can be moved so far that it satisfies all the remaining `rows`
/// that have it, until no row remains. The set then has an interior and rays, but no line. That is
/// so for most loop nests with their parameters, and costs far less than a tableau.
fn is_solved_in_turn(rows: &Matrix) -> bool {
    let mut open = Vec::from_iter(rows.rows());
    let mut columns = Vec::from_iter(0..rows.width() - 1);
    while !open.is_empty() {
        let is_one_sided = |&j: &usize| {
            open.iter().any(|row| row[j].is_positive())
                != open.iter().any(|row| row[j].is_negative())
        };
        let Some(place) = columns.iter().position(is_one_sided) else {
            return false;
        };
        let column = columns.swap_remove(place);
        open.retain(|row| row[column].is_zero());
    }
    columns.is_empty() && !rows.is_empty()
}

impl Constraints {
    /// The implicit equations, by the exact tableau. The result is `None` if the set is empty.
    pub(super) fn implicit_equations(&self) -> Result<Option<ImplicitEquations>> {
        let is_small = self.equations.is_empty() && self.inequalities.len() < MANY_ROWS;
        if is_small && is_solved_in_turn(&self.inequalities) {
            let equations = self.equations.clone();
            return Ok(Some(ImplicitEquations { equations, has_lines: false, is_bounded: false }));
        }
        let rows = self.one_sided();
        let Some(mut tableau) = Tableau::new(&rows)? else {
            return Ok(None);
        };
        let has_lines = tableau.columns() + 1 < rows.width();
        let mut has_slack = vec![false; rows.len()];
        note_slacks(&tableau, &mut has_slack);

        // With no lines, the set is bounded just if the sum of the slacks that are zero at one
        // vertex is bounded.
        tableau.set_objective_to_column_sum(1);
        let is_bounded = tableau.primal_simplex()? && !has_lines;
        note_slacks(&tableau, &mut has_slack);

        let mut equations = Echelon::of(rows.width(), self.equations.rows())?;
        for (index, row) in self.inequalities.rows().enumerate() {
            if has_slack[index] {
                continue;
            }
            if tableau.maximum(row)?.is_some_and(|slack| slack.is_zero()) {
                equations.insert(row)?;
            }
            note_slacks(&tableau, &mut has_slack);
        }
        Ok(Some(ImplicitEquations { equations: equations.basis()?, has_lines, is_bounded }))
    }
}

/// Marks the rows whose slack is positive at the tableau's vertex.
fn note_slacks(tableau: &Tableau, has_slack: &mut [bool]) {
    tableau.slack_constraints().for_each(|row| has_slack[row] = true);
}
