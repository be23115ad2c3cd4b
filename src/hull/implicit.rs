//! A hull that is never built, for a series of questions about it. It keeps what each of them has
//! proved.
//!
//! What it keeps only saves work: every answer that is canonical is the same in any order of the
//! questions. Threads share it. A question works on a copy of what is known, and hands back what it
//! has added, so no thread waits while another searches.

use super::check::{Checker, Finding};
use super::separate::{Cut, Separator};
use crate::error::Result;
use crate::number::{Int, Rational};
use crate::problem::Problem;
use crate::run::Memo;

pub(crate) struct ImplicitHull {
    problem: Problem,
    checker: Memo<Checker>,
    separator: Separator,
}

impl ImplicitHull {
    pub(crate) fn new(problem: Problem) -> Self {
        Self { separator: Separator::new(&problem), checker: Memo::new(), problem }
    }

    /// See [`Checker::check`].
    pub(crate) fn check(&self, form: &[Int]) -> Result<Finding> {
        self.checker.get_or_try(|| Checker::new(&self.problem))?.check(form)
    }

    /// See [`Separator::cut`].
    pub(crate) fn cut(&self, point: &[Int], min_violation: &Rational) -> Result<Option<Cut>> {
        self.separator.cut(point, min_violation)
    }
}
