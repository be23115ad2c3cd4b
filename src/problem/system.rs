//! A set's integer points, in coordinates in which there are no equations and no lines.
//!
//! The change of coordinates is a bijection of lattices, up to steps along the lines. So a flat set
//! is solved as quickly as a full-dimensional set of its dimension. Finding the coordinates takes a
//! Hermite form, and a linear program for each row that may be an implicit equation.

use super::{flatness, shear};
use crate::error::Result;
use crate::linalg::{Chart, Echelon, KernelSplit, Matrix, inverse, reduce};
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::run;

/// Constants of up to this many bits are not worth moving the origin for.
const FAR_BITS: usize = 16;

#[derive(Clone)]
pub(crate) struct System {
    /// Inequalities with coprime coefficients, in the system's own coordinates.
    pub(crate) rows: Matrix,
    /// The map back to the set's coordinates, or `None` if they are the same.
    chart: Option<Chart>,
    /// The set's lines, as homogeneous directions in the set's coordinates.
    pub(crate) lines: Matrix,
    /// Whether the rows are bounded.
    pub(crate) is_bounded: bool,
    purpose: ChartUse,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChartUse {
    Any,
    /// The chart must preserve lexicographic order.
    InOrder,
    /// As `InOrder`, and the lines are kept, since parameters may change along them.
    Parametric,
    /// The rows must keep their rational points, and are not rounded.
    Rational,
}

impl System {
    /// The system of a polyhedron, or `None` if it is seen to have no integer point.
    pub(crate) fn of(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, ChartUse::Any)?.map(|x| x.straightened()?.near_origin()).transpose()
    }

    /// As [`Self::of`], with coordinates that keep the lexicographic order of a bounded set.
    pub(crate) fn in_order(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, ChartUse::InOrder)
    }

    /// As [`Self::of`], but the rows are not rounded, so they have the same rational points too.
    pub(crate) fn unrounded(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, ChartUse::Rational)
    }

    /// As [`Self::in_order`], for a set that keeps its lines.
    pub(crate) fn with_lines(polyhedron: &Polyhedron) -> Result<Option<Self>> {
        Self::new(polyhedron, ChartUse::Parametric)
    }

    /// The number of variables on which the set's first `kept` coordinates depend. In a system that
    /// keeps the order, they are the first variables.
    pub(crate) fn visible(&self, kept: usize) -> usize {
        let step = |variable: usize| self.image(&vector::unit(self.dimension() + 1, variable));
        (0..self.dimension())
            .take_while(|&variable| !vector::is_zero(&step(variable)[..kept]))
            .count()
    }

    fn new(polyhedron: &Polyhedron, purpose: ChartUse) -> Result<Option<Self>> {
        // A chart and a tableau are dense, however few the rows are.
        run::ensure_fits(
            polyhedron.ambient().saturating_pow(2).saturating_mul(2 * size_of::<Int>()),
        )?;
        let Constraints { inequalities, equations } = polyhedron.any_constraints()?;
        let lines = Matrix::new(inequalities.width());
        let mut system =
            Self { rows: inequalities.clone(), chart: None, lines, is_bounded: true, purpose };
        // Known generators show at no cost that a set is a full-dimensional polytope. Rounding may
        // still make the rows flat, which is harmless except to the chambers of a parametric count.
        if polyhedron.known_generators().is_some()
            && equations.is_empty()
            && purpose != ChartUse::Parametric
        {
            let Some(implicit) = polyhedron.implicit_equations()? else {
                return Ok(None);
            };
            if implicit.is_bounded && implicit.equations.is_empty() {
                return Ok(system.round_rows()?.then_some(system));
            }
        }
        system.restricted(equations)
    }

    /// The system of the points that also satisfy `equations`, in fewer coordinates. It may still
    /// be flat, or be marked as unbounded when it is not. Either only makes a search slower.
    pub(crate) fn sliced(mut self, equations: &Matrix) -> Result<Option<Self>> {
        if self.dimension() == 0 && !vector::is_zero(equations.entries()) {
            return Ok(None);
        }
        if self.dimension() > 0 && !equations.is_empty() {
            let solutions = match self.purpose {
                ChartUse::InOrder | ChartUse::Parametric => {
                    Chart::of_solutions_in_order(equations)?
                }
                ChartUse::Any | ChartUse::Rational => Chart::of_solutions(equations)?,
            };
            let Some(chart) = solutions else {
                return Ok(None);
            };
            self.change_coordinates(chart)?;
        }
        Ok(self.round_rows()?.then_some(self))
    }

    /// As [`Self::sliced`], but the result is full-dimensional.
    ///
    /// Rounding the rows of a slice may make them flat again, so it goes on until nothing changes.
    pub(crate) fn restricted(mut self, equations: &Matrix) -> Result<Option<Self>> {
        let mut equations = equations.clone();
        loop {
            let Some(slice) = self.sliced(&equations)? else {
                return Ok(None);
            };
            self = slice;
            let Some(implicit) = self.polyhedron().implicit_equations()?.cloned() else {
                return Ok(None);
            };
            self.is_bounded = implicit.is_bounded;
            equations = implicit.equations;
            if !equations.is_empty() {
                continue;
            }
            if !implicit.has_lines || self.purpose == ChartUse::Parametric {
                return Ok(Some(self));
            }
            self.split_off_lines()?;
        }
    }

    /// The system with one variable eliminated, which is then taken as zero. If the variable has an
    /// exact shadow, the integer points are just the projections of the old ones.
    pub(crate) fn without(mut self, variable: usize) -> Result<Option<Self>> {
        let dimension = self.dimension();
        let rows = Constraints::of_inequalities(self.rows.clone());
        self.rows = rows.eliminating(&[variable])?.one_sided();
        let others: Vec<_> = (0..dimension).filter(|&other| other != variable).collect();
        let steps = Matrix::identity(dimension).pick(&others);
        self.change_coordinates(Chart::new(&steps, vec![Int::ZERO; dimension]))?;
        Ok(self.round_rows()?.then_some(self))
    }

    /// Moves each row inwards to the next lattice hyperplane, and drops the rows with no variable.
    /// It returns false if one of those does not hold.
    fn round_rows(&mut self) -> Result<bool> {
        let last = self.dimension();
        let keeps_rational_points = self.purpose == ChartUse::Rational;
        let mut all_hold = true;
        self.rows.retain(|row| {
            if keeps_rational_points && !vector::is_zero(&row[..last]) {
                return true;
            }
            let constant_holds = vector::tighten(row);
            all_hold &= constant_holds != Some(false);
            constant_holds.is_none()
        })?;
        Ok(all_hold)
    }

    fn change_coordinates(&mut self, chart: Chart) -> Result<()> {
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
        let KernelSplit { across, kernel } = KernelSplit::by(&normals.basis()?, dimension)?;
        for line in kernel.rows() {
            let line = self.image(&[line, &[Int::ZERO]].concat());
            self.lines.push(line);
        }
        self.change_coordinates(Chart::new(&across, vec![Int::ZERO; dimension]))
    }

    /// Changes to a basis in which the rows are much shorter, if there is one. A sheared set is
    /// then solved as quickly as the upright one.
    fn straightened(self) -> Result<Self> {
        if !shear::looks_sheared(&self.rows) {
            return Ok(self);
        }
        let reduced = self.clone().reduced()?;
        Ok(if shear::are_much_shorter(&reduced.rows, &self.rows) { reduced } else { self })
    }

    /// Moves the origin of an unbounded system to a vertex, if that halves the digits of its
    /// longest constant. The lattice search bounds such a system at a distance that grows with the
    /// constants, and is far slower in a needlessly large region.
    fn near_origin(mut self) -> Result<Self> {
        let dimension = self.dimension();
        let longest = self.rows.rows().map(|row| row[dimension].bits()).max().unwrap_or(0);
        if self.is_bounded || longest <= FAR_BITS {
            return Ok(self);
        }
        let Some(mut origin) = Tableau::new(&self.rows)?.map(|region| region.vertex()) else {
            return Ok(self);
        };
        let denominator = origin[dimension].clone();
        vector::divide(&mut origin, &denominator);
        if self.rows.apply(&origin).iter().all(|constant| 2 * constant.bits() <= longest) {
            origin.pop();
            self.change_coordinates(Chart::new(&Matrix::identity(dimension), origin))?;
        }
        Ok(self)
    }

    pub(crate) fn reduced(mut self) -> Result<Self> {
        self.change_coordinates(self.reduced_chart()?)?;
        Ok(self)
    }

    /// Coordinates in which a bounded system is round and near the origin, with the thinnest
    /// direction first. The basis is reduced against the set's own shape, as the rows' lengths say
    /// little about its widths. An unbounded system has no such shape, and just gets short rows.
    fn reduced_chart(&self) -> Result<Chart> {
        let dimension = self.dimension();
        if self.is_bounded
            && let Some(region) = Tableau::new(&self.rows)?
        {
            let mut corner = region.vertex();
            let denominator = corner.pop().unwrap_or(Int::ONE);
            let forms = flatness::reduced_basis(region)?;
            let steps = inverse(&forms)?.0.transposed();
            // The new origin is that corner, rounded in the new coordinates.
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
