//! Writing a certificate in the format VIPR 1.0 (Cheung, Gleixner and Steffy 2017), line by line.
//!
//! The file lists the model's rows and then the derived rows, and numbers them all from zero. Each
//! derived row has one of four reasons:
//!
//! | reason | the row |
//! | --- | --- |
//! | `asm` | is assumed |
//! | `lin` | follows from a weighted sum of earlier rows |
//! | `rnd` | does so once the sum's right-hand side is rounded |
//! | `uns` | follows in both cases of an integer split, and no longer rests on their assumptions |
//!
//! Callers speak of a row as `form >= 0`. The file has that form over a *factor*, whose sign makes
//! the first coefficient positive, as people write rows.

use std::collections::HashMap;
use std::fmt::{self, Write as _};
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use super::{Claim, Statement};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::SparseRow;
use crate::number::{Int, Rational};
use crate::run::{self, cost};

/// The number of derived rows stands before them, and is filled in last. This is room for any
/// `u64`.
const COUNT_WIDTH: usize = 20;
/// Text is passed to the file in pieces of about this many bytes, so that system calls cost little.
const BUFFER_BYTES: usize = 1 << 16;
/// The work of formatting and writing one byte.
const WORK_PER_BYTE: usize = 10;

/// A row that is in the file.
#[derive(Clone)]
pub(super) struct Line {
    number: usize,
    factor: Int,
    is_equation: bool,
    /// The numbers of the assumptions on which it rests, in rising order.
    assumptions: Vec<usize>,
    /// Whether it has no variable, and does not hold.
    pub(super) is_contradiction: bool,
}

impl Line {
    pub(super) fn rests_on(&self, assumption: &Self) -> bool {
        self.assumptions.binary_search(&assumption.number).is_ok()
    }

    pub(super) fn is_unconditional(&self) -> bool {
        self.assumptions.is_empty()
    }

    pub(super) fn is_equation(&self) -> bool {
        self.is_equation
    }
}

/// One case of a split: what is assumed, and what has been derived under that assumption.
pub(super) struct Case {
    pub(super) assumption: Line,
    pub(super) conclusion: Line,
}

/// A place in the file, to which the writer can go back.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    bytes: u64,
    lines: usize,
}

pub(super) struct Writer<'a> {
    file: &'a mut File,
    buffer: String,
    /// The bytes that have left the buffer, and the rows so far.
    bytes: u64,
    lines: usize,
    statement: &'a Statement,
    given: HashMap<(SparseRow, bool), Line>,
    /// The place that is kept for the number of derived rows.
    count_at: Mark,
    /// The file's column for each column of the callers' forms.
    columns: Vec<usize>,
    /// The claim as a row, and the factor that turns its terms into the file's objective.
    claim: (SparseRow, Int),
    /// Whether a row that equals the claim is written with the word `OBJ` for its terms. That is
    /// never so if it might be assumed, as the two cases of a split must have the same terms.
    abbreviates_claim: bool,
}

/// The row `0 >= 1`.
pub(super) fn contradiction() -> SparseRow {
    SparseRow::constant(-Int::ONE)
}

fn failed(error: io::Error) -> Error {
    Error::input(error.to_string())
}

/// The factor that makes the first coefficient of a form positive.
fn leading_sign(form: &SparseRow) -> Int {
    Int::from(if form.terms.first().is_some_and(|(_, x)| x.is_negative()) { -1 } else { 1 })
}

/// A fraction in lowest terms.
struct Ratio<'a>(&'a Int, &'a Int);

impl fmt::Display for Ratio<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1.small() {
            Some(1) => self.0.fmt(f),
            Some(-1) => (-self.0).fmt(f),
            _ => Rational::ratio(self.0, self.1).fmt(f),
        }
    }
}

impl<'a> Writer<'a> {
    /// Writes everything that comes before the derived rows.
    pub(super) fn new(file: &'a mut File, statement: &'a Statement) -> Result<Self> {
        let claim = statement.claim_as_row()?;
        let abbreviates_claim = claim.0.columns().any(|x| !statement.problem.is_integer(x));
        let mut writer = Self {
            file,
            buffer: String::new(),
            bytes: 0,
            lines: 0,
            statement,
            given: HashMap::new(),
            count_at: Mark { bytes: 0, lines: 0 },
            columns: (0..statement.problem.dimension()).collect(),
            claim,
            abbreviates_claim,
        };
        writer.write_variables();
        writer.write_given_rows()?;
        writer.write_claim();
        writer.put(format_args!("DER "));
        writer.count_at = writer.mark();
        writer.put(format_args!("{:COUNT_WIDTH$}\n", ""));
        Ok(writer)
    }

    fn put(&mut self, text: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = self.buffer.write_fmt(text);
    }

    /// The nonzero `entries`, after their number.
    fn put_vector(&mut self, entries: &[Rational]) {
        let nonzero = || entries.iter().enumerate().filter(|(_, x)| !x.is_zero());
        self.put(format_args!("{}", nonzero().count()));
        nonzero().for_each(|(index, x)| self.put(format_args!(" {index} {x}")));
    }

    fn write_variables(&mut self) {
        let Statement { comments, variables, problem, objective, is_minimum, .. } = self.statement;
        comments.iter().for_each(|comment| self.put(format_args!("% {comment}\n")));
        self.put(format_args!("VER 1.0\nVAR {}\n", variables.len()));
        variables.iter().for_each(|name| self.put(format_args!("{name}\n")));
        self.put(format_args!("INT {}\n", problem.integers().count()));
        problem.integers().for_each(|column| self.put(format_args!("{column}\n")));
        self.put(format_args!("OBJ {}\n", if *is_minimum { "min" } else { "max" }));
        self.put_vector(objective);
    }

    /// The format wants the bounds on single variables first. Each gets the coefficient 1.
    fn write_given_rows(&mut self) -> Result<()> {
        let Statement { problem, row_names, .. } = self.statement;
        let (bounds, others): (Vec<_>, Vec<_>) =
            problem.rows()?.all().zip(row_names).partition(|((form, _), _)| form.terms.len() == 1);
        self.put(format_args!("\nCON {} {}\n", row_names.len(), bounds.len()));
        for ((form, is_equation), name) in bounds.into_iter().chain(others) {
            let factor =
                if let [(_, x)] = &form.terms[..] { x.clone() } else { leading_sign(form) };
            self.put(format_args!("{name}"));
            self.put_row(form, is_equation, &factor, false);
            let line = Line { is_equation, ..self.end_line(form, factor, Vec::new(), "")? };
            self.given.insert((form.clone(), is_equation), line);
        }
        Ok(())
    }

    fn write_claim(&mut self) {
        match &self.statement.claim {
            Claim::Empty => self.put(format_args!("RTP infeas\nSOL 0\n")),
            Claim::AtMost(bound) => self.put(format_args!("RTP range -inf {bound}\nSOL 0\n")),
            Claim::Optimum { value, point } => {
                self.put(format_args!("RTP range {value} {value}\nSOL 1\noptimum "));
                self.put_vector(point);
                self.put(format_args!("\n"));
            }
        }
    }

    /// A row's sense, right-hand side and terms.
    fn put_row(&mut self, form: &SparseRow, is_equation: bool, factor: &Int, is_claim: bool) {
        let sense = match (is_equation, factor.is_negative()) {
            (true, _) => 'E',
            (false, true) => 'L',
            (false, false) => 'G',
        };
        self.put(format_args!(" {sense} {}", Ratio(&-&form.constant, factor)));
        if is_claim {
            return self.put(format_args!(" OBJ"));
        }
        self.put(format_args!(" {}", form.terms.len()));
        for (column, x) in form.terms() {
            let column = self.columns[column];
            self.put(format_args!(" {column} {}", Ratio(x, factor)));
        }
    }

    /// Starts a derived row, and returns its factor.
    fn start_line(&mut self, form: &SparseRow, factor: Int) -> Int {
        let (claim, claim_factor) = &self.claim;
        let in_file = form.terms().map(|(column, x)| (self.columns[column], x));
        let is_claim =
            self.abbreviates_claim && form.constant == claim.constant && in_file.eq(claim.terms());
        let factor = if is_claim { claim_factor.clone() } else { factor };
        let number = self.lines;
        self.put(format_args!("d{number}"));
        self.put_row(form, false, &factor, is_claim);
        factor
    }

    fn end_line(
        &mut self,
        form: &SparseRow,
        factor: Int,
        mut assumptions: Vec<usize>,
        ending: &str,
    ) -> Result<Line> {
        self.put(format_args!("{ending}\n"));
        if self.buffer.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        run::spend(cost::row(assumptions.len()))?;
        assumptions.sort_unstable();
        assumptions.dedup();
        let is_contradiction = form.terms.is_empty() && form.constant.is_negative();
        self.lines += 1;
        Ok(Line {
            number: self.lines - 1,
            factor,
            is_equation: false,
            assumptions,
            is_contradiction,
        })
    }

    /// The `-1` tells a checker to keep the row to the end.
    fn end_derivation(
        &mut self,
        form: &SparseRow,
        factor: Int,
        assumptions: Vec<usize>,
    ) -> Result<Line> {
        self.end_line(form, factor, assumptions, " } -1")
    }

    fn flush(&mut self) -> Result<()> {
        self.file.write_all(self.buffer.as_bytes()).map_err(failed)?;
        self.bytes += self.buffer.len() as u64;
        run::charge(WORK_PER_BYTE * self.buffer.len());
        self.buffer.clear();
        Ok(())
    }

    /// From now on, column `j` of a form stands for the problem's column `columns[j]`. They must
    /// rise.
    pub(super) fn use_columns(&mut self, columns: Vec<usize>) {
        self.columns = columns;
    }

    /// The line of one of the problem's own rows.
    pub(super) fn given(&self, form: &SparseRow, is_equation: bool) -> Result<Line> {
        let key = (form.renumbered(|column| self.columns[column]), is_equation);
        self.given.get(&key).cloned().or_internal("a proof uses a row that the model lacks")
    }

    /// Assumes an inequality on integer variables.
    pub(super) fn assume(&mut self, form: &SparseRow) -> Result<Line> {
        // A form and its complement must get opposite factors, even if they have no variable.
        let is_contradiction = form.terms.is_empty() && form.constant.is_negative();
        let factor =
            self.start_line(form, if is_contradiction { -Int::ONE } else { leading_sign(form) });
        self.put(format_args!(" {{ asm"));
        self.end_derivation(form, factor, vec![self.lines])
    }

    /// Derives a row from the weighted sum of some `premises`, over a positive `divisor`.
    pub(super) fn combine(
        &mut self,
        form: &SparseRow,
        mut premises: Vec<(&Line, Int)>,
        divisor: &Int,
        is_rounded: bool,
    ) -> Result<Line> {
        // A row may be named only once.
        premises.sort_unstable_by_key(|(line, _)| line.number);
        premises.dedup_by(|later, kept| {
            let is_same = later.0.number == kept.0.number;
            if is_same {
                kept.1 += &later.1;
            }
            is_same
        });
        let factor = self.start_line(form, leading_sign(form));
        let denominator = divisor * &factor;
        self.put(format_args!(" {{ {} {}", if is_rounded { "rnd" } else { "lin" }, premises.len()));
        let mut assumptions = Vec::new();
        for (line, weight) in premises {
            run::checkpoint()?;
            self.put(format_args!(
                " {} {}",
                line.number,
                Ratio(&(weight * &line.factor), &denominator)
            ));
            assumptions.extend(&line.assumptions);
        }
        self.end_derivation(form, factor, assumptions)
    }

    /// Derives a row from the two cases of a split. Each conclusion is that row, or a
    /// contradiction.
    pub(super) fn join(&mut self, form: &SparseRow, cases: [&Case; 2]) -> Result<Line> {
        let factor = self.start_line(form, leading_sign(form));
        self.put(format_args!(" {{ uns"));
        let mut assumptions = Vec::new();
        for Case { assumption, conclusion } in cases {
            self.put(format_args!(" {} {}", conclusion.number, assumption.number));
            assumptions.extend(conclusion.assumptions.iter().filter(|&&x| x != assumption.number));
        }
        self.end_derivation(form, factor, assumptions)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { bytes: self.bytes + self.buffer.len() as u64, lines: self.lines }
    }

    /// Deletes all that was written after a `mark`.
    pub(super) fn go_back(&mut self, mark: Mark) -> Result<()> {
        if mark.bytes < self.bytes {
            self.file.set_len(mark.bytes).map_err(failed)?;
            self.bytes = self.file.seek(SeekFrom::Start(mark.bytes)).map_err(failed)?;
        }
        self.buffer.truncate((mark.bytes - self.bytes) as usize);
        self.lines = mark.lines;
        Ok(())
    }

    /// Derives the claim as the last row, and completes the file.
    pub(super) fn finish(mut self, premises: Vec<(&Line, Int)>, divisor: &Int) -> Result<()> {
        self.use_columns((0..self.statement.problem.dimension()).collect());
        self.abbreviates_claim = !matches!(self.statement.claim, Claim::Empty);
        let claim = self.claim.0.clone();
        if !self.combine(&claim, premises, divisor, false)?.is_unconditional() {
            return Err(Error::internal("a proof ends under an assumption"));
        }
        self.flush()?;
        self.file.seek(SeekFrom::Start(self.count_at.bytes)).map_err(failed)?;
        write!(self.file, "{}", self.lines - self.count_at.lines).map_err(failed)
    }
}
