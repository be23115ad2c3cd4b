//! All integer points of a bounded set, in lexicographic order and in constant memory.
//!
//! A loop nest yields them a lattice line at a time. After a run of dead ends, as in a thin set, an
//! integer search finds the next point and the nest jumps to it. So the time between two points is
//! polynomial in the digits. A polygon is read from its envelope, whatever its number of edges.

mod bounds;
mod nest;
mod walk;

pub(crate) use walk::{Sample, Step, Walk};

use super::plane::Columns;
use super::{Envelope, Optimiser, Program, System};
use crate::convex::{Constraints, Shape};
use crate::error::{Error, ErrorKind, Result};
use crate::lattice::Matrix;
use crate::number::{Int, vector};

/// Dead ends in a row that cost about as much as one search.
const PATIENCE: usize = 500;

/// `count` points in arithmetic progression.
pub(crate) struct Run {
    pub(crate) first: Vec<Int>,
    pub(crate) stride: Vec<Int>,
    pub(crate) count: Int,
}

pub(crate) struct Lister {
    /// The points that have not been taken from the current line.
    pub(crate) run: Run,
    source: Option<Source>,
}

enum Source {
    Polygon(Columns),
    Nest(Box<(System, Walk)>),
}

/// The system of a shape with finitely many integer points, or `None` if it plainly has none.
pub(super) fn finite(system: Option<System>) -> Result<Option<System>> {
    match system {
        Some(system) if !system.is_bounded || !system.lines.is_empty() => {
            match system.any_point()? {
                None => Ok(None),
                Some(_) => Err(Error::new(
                    ErrorKind::Unbounded,
                    "the set has infinitely many integer points; intersect it with a bounded set",
                )),
            }
        }
        system => Ok(system),
    }
}

impl Lister {
    pub(crate) fn new(shape: &Shape) -> Result<Self> {
        let zeros = vec![Int::ZERO; shape.ambient()];
        let run = Run { first: zeros.clone(), stride: zeros, count: Int::ZERO };
        let mut lister = Self { run, source: None };
        if let Some(envelope) = Envelope::of_shape(shape)? {
            lister.run.stride[1] = Int::ONE;
            lister.source = Some(Source::Polygon(Columns::new(envelope)));
            return Ok(lister);
        }
        let Some(system) = finite(System::in_order(shape)?)? else {
            return Ok(lister);
        };
        let image = |axis: usize| {
            let mut row = system.image(&vector::unit(system.dimension() + 1, axis));
            row.pop();
            row
        };
        match system.dimension().checked_sub(1) {
            None => (lister.run.first, lister.run.count) = (image(0), Int::ONE),
            Some(last) => {
                lister.run.stride = image(last);
                lister.source =
                    Walk::new(&system.rows)?.map(|walk| Source::Nest(Box::new((system, walk))));
            }
        }
        Ok(lister)
    }

    /// Makes [`Self::run`] hold at least one point, unless none is left. An interrupted call can
    /// be repeated.
    #[inline]
    pub(crate) fn refill(&mut self) -> Result<bool> {
        let mut dead_ends = 0;
        while self.run.count.is_zero() {
            let (system, walk) = match &mut self.source {
                None => return Ok(false),
                Some(Source::Nest(nest)) => &mut **nest,
                Some(Source::Polygon(columns)) => {
                    let Some((lowest, top)) = columns.next()? else {
                        return Ok(false);
                    };
                    self.run.count = top - &lowest[1] + Int::ONE;
                    self.run.first.clone_from_slice(&lowest);
                    break;
                }
            };
            match walk.step()? {
                Step::Line(last) => {
                    let position = walk.position();
                    self.run.count = last - &position[position.len() - 1] + Int::ONE;
                    if system.is_direct() {
                        self.run.first.clone_from_slice(position);
                    } else {
                        self.run.first = system.image(&[position, &[Int::ONE]].concat());
                        self.run.first.pop();
                    }
                }
                Step::DeadEnd(_) if dead_ends < PATIENCE => dead_ends += 1,
                Step::DeadEnd(fixed) => match successor(&system.rows, &walk.position()[..fixed])? {
                    Some(point) => walk.jump_to(&point),
                    None => self.source = None,
                },
                Step::Done => self.source = None,
            }
        }
        Ok(true)
    }
}

impl Run {
    /// Drops the first `taken` points.
    #[inline]
    pub(crate) fn skip(&mut self, taken: &Int) {
        vector::add_multiple(&mut self.first, taken, &self.stride);
        self.count -= taken;
    }
}

/// The smallest integer point whose first coordinates come after `prefix`.
fn successor(rows: &Matrix, prefix: &[Int]) -> Result<Option<Vec<Int>>> {
    let width = rows.width();
    let offset = |axis: usize, value: Int| {
        let mut row = vector::unit(width, axis);
        row[width - 1] = -value;
        row
    };
    for axis in (0..prefix.len()).rev() {
        let mut inequalities = rows.clone();
        inequalities.push(offset(axis, &prefix[axis] + Int::ONE));
        let equations = Matrix::from_rows(width, (0..axis).map(|j| offset(j, prefix[j].clone())));
        let later = Constraints { inequalities, equations }.into();
        if let Some(point) = Optimiser::new(Program::pure(&later))?.smallest_point()? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}
