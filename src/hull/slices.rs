//! The hull of a problem, from the vertices of its slices.
//!
//! A *slice* is what is left of the relaxation once every integer variable has a value. The values
//! are tried depth first, and bound propagation prunes them. Each slice is then converted in its
//! continuous variables. If no integer variable takes more than two values, the slices are faces of
//! the hull, and their vertices are just the hull's.
//!
//! The time follows the number of slices, so this is for models whose integer variables take few
//! values.

use super::prepare::reach;
use crate::conversion::{DoubleDescription, RowKind};
use crate::enumerate::{TreeSize, estimate_tree};
use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow};
use crate::lp::{Bounds, Constraint, Propagator, Side};
use crate::number::{Int, select, vector};
use crate::polyhedron::{Generators, Polyhedron};
use crate::portfolio::Schedule;
use crate::problem::Problem;
use crate::run::{self, cost};

/// An estimate is the mean of this many random descents.
const DESCENTS: usize = 12;
/// A search has few dead ends if it has at most this many nodes for each integer variable of each
/// slice.
const NODES_PER_ENTRY: f64 = 4.0;

/// A row that contains a continuous variable.
struct MixedRow {
    /// Its coefficients of the continuous variables, with a place for a constant.
    continuous: Vec<Int>,
    /// Its other terms, and its constant.
    fixed_part: SparseRow,
}

pub(super) struct SliceEnumeration<'a> {
    problem: &'a Problem,
    kept: Vec<usize>,
    rows: Vec<Constraint>,
    /// The mixed rows as inequalities, in the order of their insertion.
    mixed: Vec<MixedRow>,
    is_integer: Vec<bool>,
    /// The integer variables in the order of the search, and how many of them determine the image,
    /// if any do.
    order: Vec<usize>,
    deciding: Option<usize>,
    propagator: Propagator,
    /// A box around every vertex, which is finite in the integer variables. It is `None` if there
    /// is no point.
    root: Option<Bounds>,
    /// Whether the slices' vertices are just the hull's.
    are_vertices: bool,
    /// Rays and lines, which include all those along which an integer variable changes.
    recession: Generators,
}

impl<'a> SliceEnumeration<'a> {
    /// `is_one_to_one` says that no two points have the same image.
    pub(super) fn new(problem: &'a Problem, is_one_to_one: bool) -> Result<Self> {
        let dimension = problem.dimension();
        let rows = problem.rows()?.listed();
        let kept = problem.kept();
        let mut order: Vec<_> = problem.integers().collect();
        order.sort_by_key(|column| !kept.contains(column));
        let mut slices = Self {
            mixed: mixed_rows(problem)?,
            is_integer: (0..dimension).map(|column| problem.is_integer(column)).collect(),
            deciding: kept.iter().all(|&column| problem.is_integer(column)).then_some(kept.len()),
            propagator: Propagator::new(&rows, dimension),
            root: None,
            are_vertices: false,
            recession: Generators::of_points(Matrix::new(dimension + 1)),
            problem,
            kept,
            rows,
            order,
        };
        slices.root = slices.enclose()?;
        slices.are_vertices = is_one_to_one && slices.are_faces();
        Ok(slices)
    }

    /// The root's box. If propagation leaves it infinite, the relaxation's own vertices and rays
    /// give bounds.
    fn enclose(&mut self) -> Result<Option<Bounds>> {
        let dimension = self.problem.dimension();
        let mut bounds = self.problem.bounds()?.clone();
        (0..dimension).for_each(|column| self.propagator.touch(column));
        let is_refuted =
            self.rows.iter().any(|row| row.form.terms.is_empty() && !row.admits(&[Int::ONE]));
        if is_refuted
            || bounds.is_empty()
            || !self.propagator.run(&mut bounds, &self.rows, &self.is_integer)?
        {
            return Ok(None);
        }
        if self.order.iter().any(|&column| bounds[column].length().is_none()) {
            let generators = self.problem.relaxation.generators()?;
            if generators.points.is_empty() {
                return Ok(None);
            }
            for &column in &self.order {
                for side in Side::BOTH {
                    bounds[column].tighten(side, &reach(generators, column, side));
                }
            }
            self.recession.rays = generators.rays.clone();
            self.recession.lines = generators.lines.clone();
        }
        Ok(Some(bounds).filter(|bounds| !bounds.is_empty()))
    }

    /// Whether the slices are faces of the hull.
    fn are_faces(&self) -> bool {
        let is_binary = |bounds: &Bounds, column: usize| bounds[column].length() <= Some(Int::ONE);
        let moves =
            |direction: &[Int]| self.order.iter().any(|&column| !direction[column].is_zero());
        self.root.iter().all(|bounds| self.order.iter().all(|&column| is_binary(bounds, column)))
            && !self.recession.rays.rows().chain(self.recession.lines.rows()).any(moves)
    }

    fn range(bounds: &Bounds, column: usize) -> Result<(Int, Int)> {
        let [lower, upper] = Side::BOTH.map(|side| bounds[column].end(side));
        lower.zip(upper).or_internal("an integer variable has no bound")
    }

    /// The box in which a variable has one value, unless propagation shows that it has no point.
    fn fixed(&mut self, bounds: &Bounds, column: usize, value: &Int) -> Result<Option<Bounds>> {
        run::spend(cost::row(4 * bounds.len()))?;
        let mut narrower = bounds.clone();
        if Side::BOTH.map(|side| narrower[column].tighten(side, value)).contains(&true) {
            self.propagator.touch(column);
        }
        Ok(self.propagator.run(&mut narrower, &self.rows, &self.is_integer)?.then_some(narrower))
    }

    /// The schedule of [`Self::hull`] in a contest, from an estimate of its work. If the slices'
    /// vertices are the hull's, any method must find as many.
    pub(super) fn schedule(&mut self) -> Result<Schedule> {
        let work = run::WorkCounter::start();
        let mut steps = 0;
        let mut found = Generators::of_points(Matrix::new(self.kept.len() + 1));
        let mut leaves = 0;
        let TreeSize { nodes, leaves: slices } = estimate_tree(
            |count, _| count == DESCENTS,
            |descent| {
                let mut bounds = self.root.clone();
                for depth in 0..self.order.len() {
                    let Some(outer) = bounds else { break };
                    let (first, last) = Self::range(&outer, self.order[depth])?;
                    bounds =
                        self.fixed(&outer, self.order[depth], &descent.choose(first, &last))?;
                    steps += 1;
                }
                if let Some(bounds) = bounds {
                    descent.reach_leaf();
                    leaves += 1;
                    self.convert(&bounds, &mut found)?;
                }
                Ok(())
            },
        )?;
        let mean = work.spent() as f64 / f64::from(steps + leaves).max(1.0);
        let points = slices * found.points.len() as f64 / f64::from(leaves).max(1.0);
        let listing = mean * (nodes + slices);
        Ok(match self.are_vertices {
            true if nodes <= NODES_PER_ENTRY * slices * self.order.len() as f64 => {
                Schedule::Preferred(listing)
            }
            true => Schedule::Estimated(listing),
            false => Schedule::Estimated(listing + points * cost::hull_per_line(self.kept.len())),
        })
    }

    /// Images that generate the hull.
    fn images(&mut self) -> Result<Generators> {
        let mut found = self.recession.map(self.kept.len() + 1, |row| select(row, &self.kept))?;
        if let Some(root) = self.root.clone() {
            self.descend(&root, 0, &mut found)?;
        }
        Ok(found)
    }

    /// Adds the slices in a box whose first `depth` integer variables are fixed, and says whether
    /// there is one.
    fn descend(&mut self, bounds: &Bounds, depth: usize, found: &mut Generators) -> Result<bool> {
        let Some(&column) = self.order.get(depth) else {
            let has_point = self.convert(bounds, found)?;
            let vertices = if self.are_vertices { found.points.len() } else { 0 };
            run::report(vertices, 0, found.points.len() - vertices);
            return Ok(has_point);
        };
        let (mut value, last) = Self::range(bounds, column)?;
        let mut has_point = false;
        while value <= last && !(has_point && self.deciding.is_some_and(|count| depth >= count)) {
            if let Some(narrower) = self.fixed(bounds, column, &value)? {
                has_point |= self.descend(&narrower, depth + 1, found)?;
            }
            value += Int::ONE;
        }
        Ok(has_point)
    }

    /// Adds the vertices of the slice in a box that fixes every integer variable, and says whether
    /// it has any.
    fn convert(&self, bounds: &Bounds, found: &mut Generators) -> Result<bool> {
        let continuous = self.problem.continuous();
        let last = continuous.len();
        let values = bounds.iter().zip(&self.is_integer).map(|(range, &is_integer)| {
            range.end(Side::Lower).filter(|_| is_integer).unwrap_or_default()
        });
        let corner: Vec<_> = values.chain([Int::ONE]).collect();
        // Propagation may stop before it has read every row.
        let is_pure_row =
            |row: &&Constraint| row.form.columns().all(|column| self.is_integer[column]);
        if !self.rows.iter().filter(is_pure_row).all(|row| row.admits(&corner)) {
            return Ok(false);
        }

        // Convert the slice, in the continuous variables.
        let mut cone = DoubleDescription::new(last + 1);
        let mut form = vector::unit(last + 1, last);
        cone.insert(&form, 0, true)?;
        for (row, name) in self.mixed.iter().zip(1..) {
            form.clone_from(&row.continuous);
            form[last] = row.fixed_part.dot(&corner);
            cone.insert(&form, name, false)?;
        }
        let image = |slot: usize| {
            let own = cone.normals().row(slot);
            let mut fixed_part: Vec<_> = corner.iter().map(|x| x * &own[last]).collect();
            continuous.iter().zip(own).for_each(|(&column, x)| fixed_part[column] = x);
            select(&fixed_part, &self.kept)
        };
        run::spend(cone.len() * cost::row(4 * corner.len()))?;
        let (points, rays): (Vec<_>, Vec<_>) =
            cone.slots().map(image).partition(|row| !row[self.kept.len()].is_zero());
        // All the slices have the same rays and lines.
        if found.points.is_empty() && !points.is_empty() {
            let lines = cone.equations().iter().map(|&slot| image(slot));
            found.rays.extend(rays.iter().filter(|ray| !vector::is_zero(ray)));
            found.lines.extend(lines.filter(|line| !vector::is_zero(line)));
        }
        found.points.extend(&points);
        run::ensure_fits(
            found
                .points
                .len()
                .saturating_mul(points.first().map_or(0, |point| vector::bytes(point))),
        )?;
        Ok(!points.is_empty())
    }

    pub(super) fn hull(&mut self) -> Result<Polyhedron> {
        let images = self.images()?;
        if images.points.is_empty() {
            return Ok(Polyhedron::empty(self.kept.len()));
        }
        if self.are_vertices {
            return Ok(Polyhedron::hull(images.canonical()?, None));
        }
        let (vertices, facets) = images.convert(false, RowKind::Hull)?;
        Ok(Polyhedron::of_both(vertices.unwrap_or(images), facets))
    }
}

/// The rows that contain a continuous variable. Equations come first, and then short rows, which
/// keeps the intermediate polyhedra small.
fn mixed_rows(problem: &Problem) -> Result<Vec<MixedRow>> {
    let continuous = problem.continuous();
    let split = |row: &SparseRow| {
        let mut fixed_part = row.clone();
        fixed_part.terms.retain(|(column, _)| problem.is_integer(*column));
        let entries =
            continuous.iter().map(|&column| row.coefficient(column).cloned().unwrap_or_default());
        MixedRow { continuous: entries.chain([Int::ZERO]).collect(), fixed_part }
    };
    let rows = problem.rows()?;
    let length =
        |row: &SparseRow| row.columns().filter(|&column| !problem.is_integer(column)).count();
    let mut inequalities: Vec<_> = rows.inequalities.iter().collect();
    inequalities.sort_by_key(|row| length(row));
    let sides = rows.equations.iter().flat_map(|row| [row.clone(), row.negated()]);
    let all = sides.chain(inequalities.into_iter().cloned());
    Ok(all.filter(|row| length(row) > 0).map(|row| split(&row)).collect())
}
