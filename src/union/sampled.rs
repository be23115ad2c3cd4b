//! A piece together with some of its integer points and a tableau, for a run of questions that each
//! add a few inequalities to it. A known point often answers such a question. Most of the others
//! take a pivot or two from the tableau.

use super::conjunction::Conjunction;
use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::optimise::small::{self, Attempt};

/// A dual feasible tableau of a piece.
#[derive(Clone)]
struct Relaxation {
    tableau: Tableau,
    /// The piece's column for each of the tableau's coordinates.
    columns: Vec<usize>,
}

impl Relaxation {
    /// The result is `None` if the piece has no rational point.
    fn new(piece: &Conjunction) -> Result<Option<Self>> {
        let (rows, columns) = piece.dense()?;
        Ok(Tableau::new(&rows)?.map(|tableau| Self { tableau, columns }))
    }

    /// The relaxation with more inequalities. The result is `None` if the tableau cannot express
    /// them, as it lacks one of their variables or has lines.
    fn with(mut self, rows: &[SparseRow]) -> Option<Self> {
        let width = self.columns.len();
        if self.tableau.columns() < width {
            return None;
        }
        for row in rows {
            let mut dense = vec![Int::ZERO; width + 1];
            for (column, x) in row.terms() {
                dense[self.columns.binary_search(&column).ok()?] = x.clone();
            }
            dense[width] = row.constant.clone();
            self.tableau.add_inequality(&dense);
        }
        Some(self)
    }
}

/// Invariant: there is at least one sample, so the piece is not empty.
#[derive(Clone)]
pub(super) struct Sampled {
    piece: Conjunction,
    /// Homogeneous integer points of the piece, with a value for every local variable.
    samples: Vec<Vec<Int>>,
    /// It is made when a question needs it, and dropped when the piece gains a variable.
    relaxation: Option<Relaxation>,
}

fn holds_at(row: &SparseRow, point: &[Int]) -> bool {
    !row.dot(point).is_negative()
}

impl Sampled {
    /// The result is `None` if the piece has no integer point.
    pub(super) fn new(piece: Conjunction) -> Result<Option<Self>> {
        let mut sampled = Self { piece, samples: Vec::new(), relaxation: None };
        Ok(sampled.add_sample(&[])?.then_some(sampled))
    }

    pub(super) fn piece(&self) -> &Conjunction {
        &self.piece
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = &[Int]> {
        self.samples.iter().map(Vec::as_slice)
    }

    pub(super) fn into_piece(self) -> Conjunction {
        self.piece
    }

    /// Lets `change` add floors to the piece, and gives each sample their values.
    pub(super) fn with_floors<T>(&mut self, change: impl FnOnce(&mut Conjunction) -> T) -> T {
        let known = self.piece.locals.len();
        let result = change(&mut self.piece);
        for floor in self.piece.locals[known..].iter().flatten() {
            self.relaxation = None;
            self.samples.iter_mut().for_each(|sample| floor.extend(sample));
        }
        result
    }

    pub(super) fn without_unused_locals(mut self) -> Self {
        let is_used = self.piece.used_columns();
        if !is_used.contains(&false) {
            return self;
        }
        for sample in &mut self.samples {
            let mut is_used = is_used.iter();
            sample.retain(|_| is_used.next() != Some(&false));
        }
        Self { piece: self.piece.without_unused_locals(), relaxation: None, ..self }
    }

    /// Some `rows` of an explicit piece, in this piece's columns. It adds the floors that they
    /// need.
    pub(super) fn import_rows(
        &mut self,
        other: &Conjunction,
        rows: impl IntoIterator<Item = SparseRow>,
    ) -> Vec<SparseRow> {
        if other.locals.is_empty() {
            return Vec::from_iter(rows);
        }
        let images = self.with_floors(|piece| piece.import_locals(other, piece.identity()));
        rows.into_iter().map(|row| row.composed(&images)).collect()
    }

    /// What the tableau shows about the points that satisfy some more inequalities.
    fn attempt(&mut self, rows: &[SparseRow]) -> Result<Attempt> {
        if self.piece.columns() > small::MANY_VARIABLES {
            return Ok(Attempt::Undecided);
        }
        if self.relaxation.is_none() {
            self.relaxation = Relaxation::new(&self.piece)?;
        }
        let Some(relaxation) = &mut self.relaxation else {
            return Ok(Attempt::Infeasible);
        };
        // The rows that `restrict` has added may have left the vertex infeasible.
        relaxation.tableau.dual_simplex(None)?.then_some(()).or_internal("a piece is empty")?;
        let Some(Relaxation { tableau, columns }) = relaxation.clone().with(rows) else {
            return Ok(Attempt::Undecided);
        };
        Ok(match small::by_branching(tableau)? {
            Attempt::Point(point) => Attempt::Point(self.in_all_columns(&point, &columns)),
            other => other,
        })
    }

    fn in_all_columns(&self, point: &[Int], columns: &[usize]) -> Vec<Int> {
        vector::spread(point, columns, self.piece.columns() + 1)
    }

    /// Adds a sample that satisfies some inequalities. It returns false if there is none.
    fn add_sample(&mut self, rows: &[SparseRow]) -> Result<bool> {
        let found = match self.attempt(rows)? {
            Attempt::Point(point) => Some(point),
            Attempt::Infeasible => None,
            Attempt::Undecided => {
                let (dense, columns) = self.piece.dense_with(rows)?;
                small::point_of(&dense)?.map(|point| self.in_all_columns(&point, &columns))
            }
        };
        Ok(found.map(|sample| self.samples.push(sample)).is_some())
    }

    /// Whether some point of the piece satisfies all these inequalities.
    pub(super) fn can_satisfy_all(&mut self, rows: &[SparseRow]) -> Result<bool> {
        if self.samples().any(|sample| rows.iter().all(|row| holds_at(row, sample))) {
            return Ok(true);
        }
        let mut open = Vec::with_capacity(rows.len());
        for mut row in rows.iter().cloned() {
            match row.tighten() {
                Some(true) => {}
                Some(false) => return Ok(false),
                None if self.piece.inequalities.iter().any(|own| own.excludes(&row)) => {
                    return Ok(false);
                }
                None => open.push(row),
            }
        }
        self.add_sample(&open)
    }

    /// Whether some point of the piece satisfies an inequality.
    pub(super) fn can_satisfy(&mut self, row: &SparseRow) -> Result<bool> {
        self.can_satisfy_all(std::slice::from_ref(row))
    }

    /// Adds an inequality. If no point satisfies it, this returns false and changes nothing.
    pub(super) fn restrict(&mut self, mut row: SparseRow) -> Result<bool> {
        if !self.can_satisfy(&row)? {
            return Ok(false);
        }
        self.samples.retain(|sample| holds_at(&row, sample));
        if row.tighten().is_none() {
            let added = std::slice::from_ref(&row);
            self.relaxation = self.relaxation.take().and_then(|own| own.with(added));
            self.piece.inequalities.push(row);
        }
        Ok(true)
    }

    /// The part of the piece that satisfies an inequality, unless that is empty.
    pub(super) fn part(&mut self, row: SparseRow) -> Result<Option<Self>> {
        if !self.can_satisfy(&row)? {
            return Ok(None);
        }
        let mut part = self.clone();
        Ok(part.restrict(row)?.then_some(part))
    }
}
