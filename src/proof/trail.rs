//! The rows that are known at the current node of a search, each with its reason.
//!
//! A search learns far more than its proof needs. So a row is written only when a conclusion uses
//! it, after the rows that it uses in turn (Marques-Silva and Sakallah 1999 trace conflicts in the
//! same way).
//!
//! Invariant: a step's reason uses only earlier steps. Each sum is checked in integers before it is
//! written, so a fault in a search gives an internal error and never a wrong proof.

use super::vipr::{Case, Line, Writer};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::{Bound, Bounds, Side, Tightening};
use crate::number::Int;
use crate::run::{self, cost};

/// A step's index on the trail.
pub(super) type StepId = usize;

enum Reason {
    /// The row is in the file already.
    Written(Line),
    Assumed,
    /// The row times the `divisor` follows from the weighted sum of some steps, and from the bounds
    /// that were known before it. If its variables are integer, the sum may need rounding.
    Sum {
        premises: Vec<(StepId, Int)>,
        divisor: Int,
    },
    /// As `Sum`, with the bounds among the premises.
    FullSum {
        premises: Vec<(StepId, Int)>,
        divisor: Int,
        is_rounded: bool,
    },
    /// The row is the conclusion in both cases of a split. Each pair is an assumption and a
    /// conclusion.
    Split([[StepId; 2]; 2]),
}

struct Step {
    form: SparseRow,
    reason: Reason,
    /// The column and the side that it bounds in the box, if it does.
    bounds: Option<(usize, Side)>,
}

pub(super) struct Trail<'a, 'b> {
    pub(super) writer: &'a mut Writer<'b>,
    steps: Vec<Step>,
    /// The box of the current node. For each side of each column, the steps that have moved it.
    pub(super) bounds: Bounds<i64>,
    bounding_steps: Vec<[Vec<StepId>; 2]>,
    is_integer: &'a [bool],
    /// Room for adding up rows. It is zero between two uses.
    scratch: Vec<Int>,
}

impl<'a, 'b> Trail<'a, 'b> {
    pub(super) fn new(writer: &'a mut Writer<'b>, is_integer: &'a [bool]) -> Self {
        let columns = is_integer.len();
        Self {
            writer,
            steps: Vec::new(),
            bounds: Bounds::infinite(columns),
            bounding_steps: vec![Default::default(); columns],
            is_integer,
            scratch: vec![Int::ZERO; columns + 1],
        }
    }

    pub(super) fn form(&self, step: StepId) -> &SparseRow {
        &self.steps[step].form
    }

    /// About the memory that the steps take, as most of them are bounds.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.steps[..])
    }

    fn push(&mut self, form: SparseRow, reason: Reason) -> StepId {
        self.steps.push(Step { form, reason, bounds: None });
        self.steps.len() - 1
    }

    /// Adds one of the problem's own rows.
    pub(super) fn given(&mut self, form: &SparseRow, is_equation: bool) -> Result<StepId> {
        let line = self.writer.given(form, is_equation)?;
        Ok(self.push(form.clone(), Reason::Written(line)))
    }

    pub(super) fn assume(&mut self, form: SparseRow) -> StepId {
        self.push(form, Reason::Assumed)
    }

    /// Adds a row that, times the `divisor`, follows from the weighted `premises` and the box.
    pub(super) fn derive(
        &mut self,
        form: SparseRow,
        premises: Vec<(StepId, Int)>,
        divisor: Int,
    ) -> StepId {
        self.push(form, Reason::Sum { premises, divisor })
    }

    /// Adds the row that both `cases` of a split conclude. Each is an assumption and a conclusion.
    pub(super) fn join(&mut self, cases: [[StepId; 2]; 2]) -> StepId {
        self.push(self.form(cases[0][1]).clone(), Reason::Split(cases))
    }

    /// Makes the last step, whose row must be this `bound`, a side of the box.
    pub(super) fn use_as_bound(&mut self, bound: &Tightening) {
        let step = self.steps.len() - 1;
        self.steps[step].bounds = Some((bound.column, bound.side));
        self.bounding_steps[bound.column][bound.side as usize].push(step);
        self.bounds[bound.column].tighten(bound.side, &bound.end);
    }

    /// Takes back an assumption and all the later steps. If the `conclusion` rests on the
    /// assumption, the result is the assumption's line.
    pub(super) fn retract(&mut self, assumption: StepId, conclusion: &Line) -> Option<Line> {
        let line = self.line(assumption).filter(|line| conclusion.rests_on(line)).cloned();
        while self.steps.len() > assumption {
            if let Some((column, side)) = self.steps.pop().and_then(|step| step.bounds) {
                self.restore_bound(column, side);
            }
        }
        line
    }

    /// Moves one side of the box back to where it was before its last step.
    fn restore_bound(&mut self, column: usize, side: Side) {
        let steps = &mut self.bounding_steps[column][side as usize];
        steps.pop();
        let constant = steps.last().and_then(|&step| i64::of(&self.steps[step].form.constant));
        match side {
            Side::Lower => self.bounds[column].lower = constant.map_or(i64::infinite(side), |x| -x),
            Side::Upper => self.bounds[column].upper = constant.unwrap_or(i64::infinite(side)),
        }
    }

    fn line(&self, step: StepId) -> Option<&Line> {
        if let Reason::Written(line) = &self.steps[step].reason { Some(line) } else { None }
    }

    /// Writes a step, after all that it uses.
    pub(super) fn write(&mut self, target: StepId) -> Result<Line> {
        let mut pending = vec![target];
        while let Some(&step) = pending.last() {
            self.add_bounds_to_sum(step)?;
            let used = match &self.steps[step].reason {
                Reason::FullSum { premises, .. } => {
                    premises.iter().map(|(used, _)| *used).collect()
                }
                Reason::Split(cases) => cases.concat(),
                _ => Vec::new(),
            };
            let count = pending.len();
            pending.extend(used.into_iter().filter(|&used| self.line(used).is_none()));
            if pending.len() == count {
                self.steps[step].reason = Reason::Written(self.write_one(step)?);
                pending.pop();
            }
        }
        self.line(target).cloned().or_internal("a step of a proof was not written")
    }

    /// Turns a `Sum` into a `FullSum`. What the premises leave of each coefficient is taken from a
    /// bound.
    fn add_bounds_to_sum(&mut self, step: StepId) -> Result<()> {
        let Reason::Sum { premises, divisor } = &mut self.steps[step].reason else {
            return Ok(());
        };
        let (mut premises, divisor) = (std::mem::take(premises), divisor.clone());
        premises.retain(|(_, weight)| !weight.is_zero());
        let (steps, rest) = (&self.steps, &mut self.scratch);
        steps[step].form.add_to(rest, &divisor);
        for (used, weight) in &premises {
            run::spend(4 * steps[*used].form.terms.len() * cost::product(weight.bits()))?;
            steps[*used].form.add_to(rest, &-weight);
        }

        let mut excess = std::mem::take(&mut rest[self.is_integer.len()]);
        let mut bounds = Vec::new();
        let rows = premises.iter().map(|(used, _)| *used).chain([step]);
        for column in rows.flat_map(|row| steps[row].form.columns()) {
            let coefficient = std::mem::take(&mut rest[column]);
            if !coefficient.is_zero() {
                let side = Side::best_for(&coefficient).opposite();
                let earlier =
                    self.bounding_steps[column][side as usize].iter().rfind(|&&x| x < step);
                let bound =
                    *earlier.or_internal("a step of a proof needs a bound that is unknown")?;
                excess -= coefficient.abs() * &steps[bound].form.constant;
                bounds.push((bound, coefficient.abs()));
            }
        }
        premises.extend(bounds);

        // Rounding makes up for less than one unit of the row.
        let is_rounded = excess.is_negative();
        let is_integral = || steps[step].form.columns().all(|column| self.is_integer[column]);
        if is_rounded && (-excess >= divisor || !is_integral()) {
            return Err(Error::internal("a step of a proof does not follow from its premises"));
        }
        self.steps[step].reason = Reason::FullSum { premises, divisor, is_rounded };
        Ok(())
    }

    /// Writes a step whose premises are all written.
    fn write_one(&mut self, step: StepId) -> Result<Line> {
        let steps = &self.steps;
        let form = &steps[step].form;
        let line = |step: StepId| match &steps[step].reason {
            Reason::Written(line) => Ok(line),
            _ => Err(Error::internal("a premise of a proof was not written")),
        };
        match &steps[step].reason {
            Reason::Written(_) | Reason::Sum { .. } => line(step).cloned(),
            Reason::Assumed => self.writer.assume(form),
            Reason::Split(cases) => {
                let case = |[assumption, conclusion]: [StepId; 2]| {
                    Ok(Case {
                        assumption: line(assumption)?.clone(),
                        conclusion: line(conclusion)?.clone(),
                    })
                };
                self.writer.join(form, [&case(cases[0])?, &case(cases[1])?])
            }
            Reason::FullSum { premises, divisor, is_rounded } => {
                let lines =
                    premises.iter().map(|(used, weight)| Ok((line(*used)?, weight.clone())));
                let lines: Vec<_> = lines.collect::<Result<_>>()?;
                match &premises[..] {
                    // A row that only repeats an inequality needs no line of its own.
                    [(used, _)] if steps[*used].form == *form && !lines[0].0.is_equation() => {
                        Ok(lines[0].0.clone())
                    }
                    // The format rounds only inequalities, so a sum of equations is first weakened
                    // to one.
                    _ if *is_rounded && lines.iter().all(|(line, _)| line.is_equation()) => {
                        let add = |sum: SparseRow, (used, weight): &(StepId, Int)| {
                            sum.combined(&Int::ONE, &steps[*used].form, weight)
                        };
                        let sum = premises.iter().fold(SparseRow::default(), add);
                        let weakened = self.writer.combine(&sum, lines, &Int::ONE, false)?;
                        self.writer.combine(form, vec![(&weakened, Int::ONE)], divisor, true)
                    }
                    _ => self.writer.combine(form, lines, divisor, *is_rounded),
                }
            }
        }
    }
}
