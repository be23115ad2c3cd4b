//! The relaxation of branch and cut, with a reason for all that it knows.
//!
//! Invariant: each row of the relaxation and each side of the box is a step of the trail.

use std::collections::HashMap;

use super::goal::Goal;
use super::trail::{StepId, Trail};
use super::vipr::contradiction;
use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::{Constraint, RowSide, Side};
use crate::number::Int;
use crate::optimise::branch_and_bound::{Relaxation, SplitProof, add_cuts, simplest_form};
use crate::problem::Problem;
use crate::run::{self, cost};

/// Either what was asked for, or the step of a contradiction.
pub(super) type OrConflict<T> = Result<T, StepId>;

pub(super) struct ProvedRelaxation {
    pub(super) relaxation: Relaxation,
    /// The step of each row.
    pub(super) steps: Vec<StepId>,
}

/// Adds the [simplest form](simplest_form) of `sign` times a step's row, taken as an inequality.
fn simplify(trail: &mut Trail<'_, '_>, step: StepId, sign: Int, is_integer: &[bool]) -> StepId {
    let form = trail.form(step).combined(&sign, &SparseRow::default(), &Int::ZERO);
    let simplest = simplest_form(&form, false, is_integer);
    let leading = form.terms.first().zip(simplest.terms.first());
    let divisor = leading.map_or(Int::ONE, |((_, old), (_, new))| old.div_exact(new));
    trail.derive(simplest, vec![(step, sign)], divisor)
}

/// Adds one of the problem's rows. An inequality is simplified, and an equation is tested for
/// having integer solutions.
fn add_given(
    trail: &mut Trail<'_, '_>,
    (form, is_equation): (&SparseRow, bool),
    is_integer: &[bool],
) -> Result<OrConflict<StepId>> {
    run::spend(cost::row(16 * form.terms.len()))?;
    let given = trail.given(form, is_equation)?;
    let at_least = simplify(trail, given, Int::ONE, is_integer);
    if !is_equation {
        return Ok(Ok(at_least));
    }
    let at_most = simplify(trail, given, -Int::ONE, is_integer);
    if trail.form(at_least).complement() != *trail.form(at_most) {
        return Ok(Ok(given));
    }
    Ok(Err(trail.derive(
        contradiction(),
        vec![(at_least, Int::ONE), (at_most, Int::ONE)],
        Int::ONE,
    )))
}

/// Adds a cut, as the conclusion of both cases of its split.
fn add_cut(
    trail: &mut Trail<'_, '_>,
    cut: &SparseRow,
    SplitProof { split, cases, scale }: SplitProof,
    step_of: impl Fn(usize) -> Result<StepId>,
) -> Result<StepId> {
    let mut steps = [[0; 2]; 2];
    let assumptions = [split.clone(), split.complement()];
    for ((form, case), steps) in assumptions.into_iter().zip(cases).zip(&mut steps) {
        let assumption = trail.assume(form);
        let mut premises = vec![(assumption, case.own)];
        for (row, weight) in case.rows {
            premises.push((step_of(row)?, weight));
        }
        *steps = [assumption, trail.derive(cut.clone(), premises, scale.clone())];
    }
    Ok(trail.join(steps))
}

impl ProvedRelaxation {
    /// Reads the box from a problem's rows, and keeps those that it does not imply.
    pub(super) fn new(
        problem: &Problem,
        goal: &Goal,
        trail: &mut Trail<'_, '_>,
    ) -> Result<OrConflict<Self>> {
        let mut rows = Vec::new();
        for row in problem.rows()?.all() {
            match add_given(trail, row, &goal.is_integer)? {
                Ok(step) => rows.push((Constraint::new(trail.form(step).clone(), row.1), step)),
                Err(conflict) => return Ok(Err(conflict)),
            }
        }
        let mut all = Self::of_rows(rows.clone(), goal, trail);
        (0..problem.dimension()).for_each(|column| all.relaxation.propagator.touch(column));
        if let Err(conflict) = all.propagate(trail)? {
            return Ok(Err(conflict));
        }
        rows.retain(|(row, _)| !trail.bounds.imply(&row.form, row.is_equation));
        Ok(Ok(Self::of_rows(rows, goal, trail)))
    }

    fn of_rows(rows: Vec<(Constraint, StepId)>, goal: &Goal, trail: &Trail<'_, '_>) -> Self {
        let (rows, steps) = rows.into_iter().unzip();
        let mut relaxation =
            Relaxation::of_rows(rows, trail.bounds.clone(), goal.is_integer.clone());
        relaxation.simplex.set_objective(&goal.violation, &trail.bounds);
        Self { relaxation, steps }
    }

    /// Tightens the box by the rows of the columns that have been touched.
    pub(super) fn propagate(&mut self, trail: &mut Trail<'_, '_>) -> Result<OrConflict<()>> {
        let Relaxation { rows, propagator, is_integer, .. } = &mut self.relaxation;
        let mut moves = Vec::new();
        let note = |bound, reason| moves.push((bound, reason));
        let conflict = propagator.run_with_reasons(&mut trail.bounds, rows, is_integer, note)?;
        let premise = |(row, side): RowSide| {
            vec![(self.steps[row], if side == Side::Lower { Int::ONE } else { -Int::ONE })]
        };
        for (bound, reason) in moves {
            let coefficient = rows[reason.0].form.coefficient(bound.column);
            let divisor = coefficient.or_internal("a row bounds a column that it lacks")?.abs();
            trail.derive(bound.row(), premise(reason), divisor);
            trail.use_as_bound(&bound);
        }
        Ok(conflict
            .map_or(Ok(()), |reason| Err(trail.derive(contradiction(), premise(reason), Int::ONE))))
    }

    /// Adds cuts that are valid in the current box.
    pub(super) fn add_cuts(&mut self, goal: &Goal, trail: &mut Trail<'_, '_>) -> Result<()> {
        // The given rows keep their places. The cuts come and go, so they are found by their forms.
        let mut cuts = HashMap::new();
        let step_of = |cuts: &HashMap<SparseRow, StepId>, rows: &[Constraint], row: usize| {
            let step = self.steps.get(row).or_else(|| cuts.get(&rows[row].form));
            step.copied().or_internal("a cut has no proof")
        };
        let bounds = trail.bounds.clone();
        add_cuts(&mut self.relaxation, &bounds, &goal.violation, |cut, rows| {
            let proof = cut.split_proof(rows, &bounds)?;
            let step = add_cut(trail, &cut.row, proof, |row| step_of(&cuts, rows, row))?;
            let step = simplify(trail, step, Int::ONE, &goal.is_integer);
            cuts.insert(trail.form(step).clone(), step);
            Ok(())
        })?;
        let rows = &self.relaxation.rows;
        self.steps = (0..rows.len()).map(|row| step_of(&cuts, rows, row)).collect::<Result<_>>()?;
        Ok(())
    }
}
