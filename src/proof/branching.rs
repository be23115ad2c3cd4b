//! A proof by branch and cut, on the rows as they were given.
//!
//! The bound to be proved is known from the start, so the order of the nodes does not matter, and
//! the search is depth first. Only the path to the current node is in memory. Floats choose the
//! cuts, the branches and most multipliers, as in
//! [`branch_and_bound`](crate::optimise::branch_and_bound).
//!
//! Invariant: each split on the path has the current node in one case, and its other case is still
//! open or has been proved. If a conclusion does not rest on its case's assumption, the other case
//! is skipped. The nodes may be exponentially many, and in an unbounded set the search may never
//! end.

use super::goal::Goal;
use super::relaxation::ProvedRelaxation;
use super::trail::{StepId, Trail};
use super::vipr::{Case, Line};
use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::{Bound, Maximum, Multipliers, SafeBound, Side, Status, Tightening, value_at};
use crate::number::{Int, Rational};
use crate::optimise::branch_and_bound::{Branch, Pseudocosts, Relaxation, TOLERANCE, too_long};
use crate::portfolio::Pause;
use crate::problem::Problem;
use crate::run::{self, cost};

/// Proves the `goal` for a problem, and returns the line of its conclusion.
pub(super) fn prove(
    problem: &Problem,
    goal: &Goal,
    trail: &mut Trail<'_, '_>,
    pause: Pause<'_>,
) -> Result<Line> {
    let mut rows = match ProvedRelaxation::new(problem, goal, trail)? {
        Ok(rows) => rows,
        Err(conflict) => return trail.write(conflict),
    };
    rows.add_cuts(goal, trail)?;
    let pseudocosts = Pseudocosts::new(problem.dimension());
    let mut search = Search { goal, trail, rows, pseudocosts, path: Vec::new(), last_branch: None };
    loop {
        pause()?;
        if let Some(conclusion) = search.examine()?
            && let Some(of_root) = search.backtrack(conclusion)?
        {
            return Ok(of_root);
        }
    }
}

/// A split on the path to the current node: the assumption of the current case, and the other case.
struct Split {
    assumption: StepId,
    other: OtherCase,
}

/// A branch that floats have chosen, and their value before it. The pseudocosts learn from these.
type Observation = Option<(Branch, f64)>;

enum OtherCase {
    /// It has this bound, and is still to be searched.
    Open(Tightening, Observation),
    /// The split is a reduced-cost fixing. These multipliers close the other case, with this weight
    /// on its assumption.
    ClosedBy(Multipliers, Int),
    Proved(Case),
}

struct Search<'s, 'a, 'b> {
    goal: &'s Goal,
    trail: &'s mut Trail<'a, 'b>,
    rows: ProvedRelaxation,
    pseudocosts: Pseudocosts,
    path: Vec<Split>,
    last_branch: Observation,
}

impl Search<'_, '_, '_> {
    /// Goes down to the case in which a `bound` holds.
    fn assume(&mut self, bound: &Tightening, other: OtherCase) {
        self.path.push(Split { assumption: self.trail.assume(bound.row()), other });
        self.use_as_bound(bound);
    }

    fn use_as_bound(&mut self, bound: &Tightening) {
        self.trail.use_as_bound(bound);
        self.rows.relaxation.propagator.touch(bound.column);
    }

    /// Goes up from a closed node to the next open one. If none is left, it returns the root's
    /// conclusion.
    fn backtrack(&mut self, mut conclusion: Line) -> Result<Option<Line>> {
        while let Some(Split { assumption, other }) = self.path.pop() {
            let opposite = self.trail.form(assumption).complement();
            let Some(assumption) = self.trail.retract(assumption, &conclusion) else {
                continue;
            };
            let case = Case { assumption, conclusion };
            conclusion = match other {
                OtherCase::Proved(first) => self.goal.join(self.trail, [&first, &case])?,
                OtherCase::ClosedBy(mut multipliers, weight) => {
                    let assumption = self.trail.assume(opposite);
                    self.path.push(Split { assumption, other: OtherCase::Proved(case) });
                    multipliers.rows.push((assumption, weight));
                    self.goal.close(self.trail, multipliers)?
                }
                OtherCase::Open(bound, observation) => {
                    self.assume(&bound, OtherCase::Proved(case));
                    self.last_branch = observation;
                    return Ok(None);
                }
            };
        }
        Ok(Some(conclusion))
    }

    fn close(&mut self, multipliers: Multipliers) -> Result<Line> {
        self.goal.close(self.trail, multipliers.renumbered(&self.rows.steps))
    }

    /// Zero in the simplex method's units, and the margin within which floats cannot tell a value
    /// from it.
    fn zero_in_floats(&self) -> (f64, f64) {
        let zero = self.rows.relaxation.simplex.scaled_value(&Rational::default());
        (zero, TOLERANCE * (1.0 + zero.abs()))
    }

    /// Closes the current node and returns its conclusion, or splits it and goes down to its first
    /// case.
    fn examine(&mut self) -> Result<Option<Line>> {
        run::ensure_fits(self.trail.bytes() + size_of_val(&self.path[..]))?;
        run::charge(cost::node(self.trail.bounds.len()));
        let observation = self.last_branch.take();
        if let Err(conflict) = self.rows.propagate(self.trail)? {
            return self.trail.write(conflict).map(Some);
        }

        // Solve in floats. If the solve stops under zero too early for a proof, it is finished.
        let (zero, tolerance) = self.zero_in_floats();
        let simplex = &mut self.rows.relaxation.simplex;
        let mut status = simplex.solve(&self.trail.bounds, zero - tolerance)?;
        if let (Some((branch, before)), Status::Optimal | Status::BelowCutoff) =
            (observation, status)
        {
            self.pseudocosts.record(branch, before - simplex.value());
        }
        let mut bound = self.safe_bound(status);
        if matches!(status, Status::BelowCutoff)
            && !bound.as_ref().is_some_and(|x| self.is_closed_by(x))
        {
            status = self.rows.relaxation.simplex.solve(&self.trail.bounds, f64::NEG_INFINITY)?;
            bound = self.safe_bound(status);
        }

        match (status, bound) {
            (_, Some(bound)) if self.is_closed_by(&bound) => {
                self.close(bound.multipliers).map(Some)
            }
            (Status::Optimal, bound) => {
                if let Some(bound) = bound.filter(|_| self.goal.is_integral()) {
                    self.fix_by_reduced_costs(bound);
                }
                if self.branch_as_floats_suggest()? { Ok(None) } else { self.solve_exactly(None) }
            }
            (Status::Infeasible { variable, .. }, _) => self.solve_exactly(Some(variable)),
            (Status::BelowCutoff | Status::Unsolved, _) => self.solve_exactly(None),
        }
    }

    /// The bound that the floats' multipliers prove, after a solve that ended with this `status`.
    fn safe_bound(&mut self, status: Status) -> Option<SafeBound> {
        let Relaxation { rows, simplex, .. } = &mut self.rows.relaxation;
        let (objective, multipliers) = match status {
            Status::Infeasible { variable, side } => (None, simplex.tableau_row(variable, side)),
            _ => (Some(&self.goal.violation[..]), simplex.multipliers()),
        };
        SafeBound::new(rows, &self.trail.bounds, objective, &multipliers)
    }

    fn is_closed_by(&self, bound: &SafeBound) -> bool {
        let excess = bound.excess_over(&Rational::default());
        let bounds_violation = !bound.multipliers.objective.is_zero();
        excess.is_negative() || bounds_violation && self.goal.is_met_by(&excess.into())
    }

    /// Fixes each variable whose first step from its bound would let the multipliers close the
    /// node. One split says that all those steps add up to zero, so the long list of multipliers is
    /// written once.
    ///
    /// That makes the proof for a knapsack of 200 items six times shorter. With continuous
    /// variables in the objective it lost as often as it gained, so it is used only for an integral
    /// goal.
    fn fix_by_reduced_costs(&mut self, bound: SafeBound) {
        let mut fixings = Vec::new();
        let mut bounds = self.trail.bounds.clone();
        bound.shrink(&mut bounds, &self.goal.is_integer, &Rational::default(), |x| fixings.push(x));
        fixings.retain(|fixing| bounds[fixing.column].is_fixed());
        let Some(least_loss) = fixings.iter().map(|fixing| bound.loss(fixing.column)).min() else {
            return;
        };
        let rows = || fixings.iter().map(Tightening::row);
        let constant = rows().map(|row| row.constant).sum();
        let sum = SparseRow::of_terms(rows().flat_map(|row| row.terms).collect(), constant);
        let assumption = self.trail.assume(sum);
        let multipliers = bound.multipliers.renumbered(&self.rows.steps);
        self.path.push(Split { assumption, other: OtherCase::ClosedBy(multipliers, least_loss) });
        for fixing in &fixings {
            self.trail.derive(fixing.row(), vec![(assumption, Int::ONE)], Int::ONE);
            self.use_as_bound(fixing);
        }
    }

    /// Splits the node at the floats' optimum. It returns false if that has no fractional variable,
    /// or does not seem to violate the goal.
    fn branch_as_floats_suggest(&mut self) -> Result<bool> {
        let (zero, tolerance) = self.zero_in_floats();
        let value = self.rows.relaxation.simplex.value();
        let may_violate =
            value - zero > if self.goal.is_integral() { -tolerance } else { tolerance };
        if !may_violate {
            return Ok(false);
        }
        let gap = (value - zero).max(0.0) + tolerance;
        let chosen = self.pseudocosts.choose(&mut self.rows.relaxation, gap, true)?;
        let Some((chosen, below)) =
            chosen.and_then(|x| Some((x, x.split_within(&self.trail.bounds)?)))
        else {
            return Ok(false);
        };
        // The case that is expected to close sooner goes first, as it may make the other needless.
        let is_up = !chosen.is_up_cheaper();
        let down = branch_down(chosen.column, below.into())?;
        let first = if is_up { down.complement() } else { down };
        self.assume(
            &first,
            OtherCase::Open(first.complement(), Some((chosen.branch(!is_up), value))),
        );
        self.last_branch = Some((chosen.branch(is_up), value));
        Ok(true)
    }

    /// Examines the node by the exact simplex method. The `suspect` is the variable that floats
    /// could not bring within its bounds.
    fn solve_exactly(&mut self, suspect: Option<usize>) -> Result<Option<Line>> {
        let mut simplex = self.rows.relaxation.exact(&self.trail.bounds)?;
        let maximum = simplex.maximise(&self.goal.violation, suspect)?;
        let multipliers = simplex.multipliers;
        let fractional = match maximum {
            Maximum::At(vertex)
                if !self.goal.is_met_by(&value_at(&self.goal.violation, &vertex)) =>
            {
                self.rows.relaxation.first_fractional(&vertex)
            }
            Maximum::Unbounded => None,
            _ => return self.close(multipliers).map(Some),
        };
        let (column, below) = fractional.or_internal("a point violates what was to be proved")?;
        let down = branch_down(column, below)?;
        self.assume(&down, OtherCase::Open(down.complement(), None));
        Ok(None)
    }
}

/// The bound `column <= below`, if the box can hold both it and its complement.
fn branch_down(column: usize, below: Int) -> Result<Tightening> {
    let bound = Tightening { column, side: Side::Upper, end: below };
    let fits = i64::of(&bound.end).and(i64::of(&bound.complement().end)).is_some();
    if fits { Ok(bound) } else { Err(too_long()) }
}
