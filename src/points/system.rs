//! A set's integer points, in coordinates where there are no equations and no lines.
//!
//! The change of coordinates is a bijection of lattices, up to steps along the lines. So a flat set
//! costs what its own dimension costs. Finding it takes a Hermite form, and a linear program for each
//! row that may hide an equation.

use super::flatness;
use crate::error::Result;
use crate::lattice::{Chart, Echelon, Matrix, Split, inverse, reduce};
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};

#[derive(Clone)]
pub(crate) struct System {
    /// Inequalities with coprime coefficients, in the system's own coordinates.
    pub(crate) rows: Matrix,
    /// The way back to the set's coordinates, unless they are the same.
    chart: Option<Chart>,
    /// The set's lines, as homogeneous directions in its own coordinates.
    pub(crate) lines: Matrix,
    /// Whether the rows are bounded.
    pub(crate) is_bounded: bool,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Any,
    /// The chart must preserve lexicographic order.
    InOrder,
    /// As that, and the lines stay, as parameters may change along them.
    Parametric,
    /// The rows must keep their rational points, and are not rounded.
    Rational,
}

/// Normals of fewer bits than this on average hide no shear that would cost much.
const LONG_BITS: usize = 6;
/// A normal counts as dependent on earlier ones if its squared sine to their span is under this:
/// an angle of a fifth of a degree.
const DEPENDENT: f64 = 1e-5;
/// The bits that a new basis must save in the average row, to pay for mapping the results back.
const SAVED_BITS: usize = 4;
/// Normals are scaled down to this many bits, so that their squares are finite floats.
const FLOAT_BITS: usize = 100;

/// Whether the rows' normals all lie close to one hyperplane. Only speed depends on it.
fn are_nearly_dependent(rows: &Matrix) -> bool {
    let dimension = rows.width() - 1;
    let mut found: Vec<f64> = Vec::with_capacity((dimension + 1) * dimension);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    for row in rows.rows() {
        let (start, shift) = (
            found.len(),
            row[..dimension].iter().map(Int::bits).max().unwrap_or(0).saturating_sub(FLOAT_BITS),
        );
        found.extend(row[..dimension].iter().map(|x| x.approximate(shift)));
        let (units, normal) = found.split_at_mut(start);
        let length = dot(normal, normal);
        for unit in units.chunks_exact(dimension) {
            let along = dot(unit, normal);
            normal.iter_mut().zip(unit).for_each(|(x, y)| *x -= along * y);
        }
        let rest = dot(normal, normal);
        normal.iter_mut().for_each(|x| *x /= rest.sqrt());
        if rest < DEPENDENT * length {
            found.truncate(start);
        } else if found.len() == dimension * dimension {
            return false;
        }
    }
    true
}

impl System {
    /// The system of a polyhedron, or `None` if it plainly has no integer point.
    pub(crate) fn of(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, Purpose::Any)?.map(Self::straightened).transpose()
    }

    /// As [`Self::of`], with coordinates that keep the lexicographic order of a bounded set.
    pub(crate) fn in_order(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, Purpose::InOrder)
    }

    /// As [`Self::of`], but the rows are not rounded, so they hold the same rational points too.
    pub(crate) fn unrounded(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, Purpose::Rational)
    }

    /// As [`Self::in_order`], for a set that keeps its lines.
    pub(crate) fn with_lines(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, Purpose::Parametric)
    }

    /// The number of variables on which the set's first `kept` coordinates depend. In order, they come first.
    pub(crate) fn visible(&self, kept: usize) -> usize {
        let step = |variable: usize| self.image(&vector::unit(self.dimension() + 1, variable));
        (0..self.dimension())
            .take_while(|&variable| !vector::is_zero(&step(variable)[..kept]))
            .count()
    }

    fn new(polyhedron: &Polyhedron, purpose: Purpose) -> Result<Option<Self>> {
        let Constraints { inequalities, equations } = polyhedron.any_constraints()?;
        let (rows, lines) = (inequalities.clone(), Matrix::new(inequalities.width()));
        let mut system = Self { rows, chart: None, lines, is_bounded: true, purpose };
        // Constraints that came from generators hide no equation, so asking for those is free. But
        // rounding may then leave the rows flat, which chambers cannot take.
        if polyhedron.known_generators().is_some()
            && equations.is_empty()
            && purpose != Purpose::Parametric
        {
            match polyhedron.implicit_equations()? {
                None => return Ok(None),
                Some(implicit) if implicit.is_bounded && implicit.equations.is_empty() => {
                    return Ok(system.tighten()?.then_some(system));
                }
                Some(_) => {}
            }
        }
        system.restricted(equations)
    }

    /// The system of the points that also satisfy `equations`, in fewer coordinates. It may still
    /// be flat. That only makes a search slower, as does its being taken for unbounded.
    pub(crate) fn sliced(mut self, equations: &Matrix) -> Result<Option<Self>> {
        if self.dimension() == 0 && !vector::is_zero(equations.entries()) {
            return Ok(None);
        }
        if self.dimension() > 0 && !equations.is_empty() {
            let solve = if matches!(self.purpose, Purpose::InOrder | Purpose::Parametric) {
                Chart::of_solutions_in_order
            } else {
                Chart::of_solutions
            };
            let Some(chart) = solve(equations)? else {
                return Ok(None);
            };
            self.change(chart)?;
        }
        Ok(self.tighten()?.then_some(self))
    }

    /// As [`Self::sliced`], but the result is full-dimensional.
    pub(crate) fn restricted(mut self, equations: &Matrix) -> Result<Option<Self>> {
        let mut equations = equations.clone();
        loop {
            let Some(slice) = self.sliced(&equations)? else {
                return Ok(None);
            };
            self = slice;
            let polyhedron = self.polyhedron();
            let Some(implicit) = polyhedron.implicit_equations()? else {
                return Ok(None);
            };
            self.is_bounded = implicit.is_bounded;
            equations = implicit.equations.clone();
            if equations.is_empty() {
                if !implicit.has_lines || self.purpose == Purpose::Parametric {
                    return Ok(Some(self));
                }
                self.split_off_lines()?;
            }
        }
    }

    /// The system without one variable, which is then taken as zero. Its integer points are the images
    /// of the old ones if all the variable's lower bounds, or all its upper ones, have the coefficient 1.
    pub(super) fn without(mut self, variable: usize) -> Result<Option<Self>> {
        let (dimension, rows) = (self.dimension(), Constraints::of_inequalities(self.rows.clone()));
        self.rows = rows.eliminating(&[variable])?.one_sided();
        let others: Vec<_> = (0..dimension).filter(|&other| other != variable).collect();
        self.change(Chart::new(
            &Matrix::identity(dimension).pick(&others),
            vec![Int::ZERO; dimension],
        ))?;
        Ok(self.tighten()?.then_some(self))
    }

    fn tighten(&mut self) -> Result<bool> {
        let mut holds = true;
        let last = self.dimension();
        let rounds =
            |row: &[Int]| self.purpose != Purpose::Rational || vector::is_zero(&row[..last]);
        self.rows.retain(|row| {
            !rounds(row) || vector::tighten(row).inspect(|always| holds &= always).is_none()
        })?;
        Ok(holds)
    }

    fn change(&mut self, chart: Chart) -> Result<()> {
        self.rows = chart.forms(&self.rows)?;
        self.chart = Some(match &self.chart {
            Some(outer) => outer.after(&chart)?,
            None => chart,
        });
        Ok(())
    }

    fn split_off_lines(&mut self) -> Result<()> {
        let dimension = self.dimension();
        let normals = Echelon::of(dimension, self.rows.rows().map(|row| &row[..dimension]))?;
        let Split { across, kernel } = Split::by(&normals.basis()?, dimension)?;
        for line in kernel.rows() {
            let line = self.image(&[line, &[Int::ZERO]].concat());
            self.lines.push(line);
        }
        self.change(Chart::new(&across, vec![Int::ZERO; dimension]))
    }

    /// Changes to a basis in which the rows are much shorter, if there is one. A set that was only
    /// sheared then costs what the upright one does.
    fn straightened(self) -> Result<Self> {
        let (dimension, count) = (self.dimension(), self.rows.len());
        let size = |row: &[Int]| row[..dimension].iter().map(Int::bits).max().unwrap_or(0);
        let before: usize = self.rows.rows().map(size).sum();
        // In a sheared set the normals are long, and all nearly orthogonal to one long vector.
        if dimension < 3 || before < LONG_BITS * count || !are_nearly_dependent(&self.rows) {
            return Ok(self);
        }
        let changed = self.clone().reduced()?;
        let after: usize = changed.rows.rows().map(size).sum();
        Ok(if after + SAVED_BITS * count < before { changed } else { self })
    }

    pub(super) fn reduced(mut self) -> Result<Self> {
        self.change(self.reduced_chart()?)?;
        Ok(self)
    }

    /// Coordinates in which a bounded system is round and near the origin, the thinnest one first.
    /// It is reduced against the set's own form, as the rows' lengths say little of their widths.
    /// An unbounded system has no such form, and just gets short rows.
    fn reduced_chart(&self) -> Result<Chart> {
        let dimension = self.dimension();
        if self.is_bounded
            && let Some(region) = Tableau::new(&self.rows)?
        {
            let mut corner = region.vertex();
            let forms = flatness::reduced_basis(region)?;
            let steps = inverse(&forms)?.0.transposed();
            let denominator = corner.pop().unwrap_or(Int::ONE);
            let mut place = forms.apply(&corner);
            vector::divide(&mut place, &denominator);
            return Ok(Chart::new(&steps, steps.combination(&place)));
        }
        let mut columns = self.rows.transposed();
        columns.truncate(dimension);
        Ok(Chart::new(&reduce(&columns)?, vec![Int::ZERO; dimension]))
    }

    pub(crate) fn dimension(&self) -> usize {
        self.rows.width() - 1
    }

    /// The rational set of the rows.
    pub(crate) fn polyhedron(&self) -> Polyhedron {
        Constraints::of_inequalities(self.rows.clone()).into()
    }

    /// Whether the system's coordinates are the set's.
    pub(crate) fn is_direct(&self) -> bool {
        self.chart.is_none()
    }

    /// A homogeneous point or direction, in the set's coordinates.
    pub(crate) fn image(&self, row: &[Int]) -> Vec<Int> {
        self.chart.as_ref().map_or_else(|| row.to_vec(), |chart| chart.image(row))
    }

    /// Points and rays in the set's coordinates, with its lines.
    pub(crate) fn images(&self, points: Matrix, rays: Matrix) -> Result<Generators> {
        let map = |rows: Matrix| match &self.chart {
            Some(chart) => chart.images(&rows),
            None => Ok(rows),
        };
        Ok(Generators { points: map(points)?, rays: map(rays)?, lines: self.lines.clone() })
    }

    /// An affine form of the set's coordinates, in the system's.
    pub(crate) fn form(&self, form: &[Int]) -> Vec<Int> {
        self.chart.as_ref().map_or_else(|| form.to_vec(), |chart| chart.form(form))
    }
}
