//! A loop nest in machine words, for a small polytope whose vertices are at hand.
//!
//! The bounds of each loop are the facets of the polytope's projection onto the coordinates so far,
//! so no loop is entered in vain over the rationals. Those facets come from the projected vertices.
//! The nest takes a few microseconds to set up, and gives up after a fixed number of steps.

use crate::conversion::{SMALL_WIDTH, SmallHull, SmallRow, small_rows};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::polyhedron::{Generators, Polyhedron};
use crate::run;

/// With more vertices than this, the projections' facets are seldom few.
const MAX_VERTICES: usize = 40;
/// After this many values of the outer loops, which take about 50 microseconds, the general
/// methods' set-up no longer matters.
const MAX_STEPS: usize = 2000;

/// The inequality `factor * x + normal . (1, earlier coordinates) >= 0` on one coordinate `x`.
struct Bound {
    factor: i64,
    normal: SmallRow,
}

pub(crate) struct SmallNest {
    /// The bounds of all the loops, from the outermost in, and where those of each loop end.
    bounds: Vec<Bound>,
    ends: [usize; SMALL_WIDTH],
    dimension: usize,
    /// The column of the denominator, and then that of each loop.
    order: [usize; SMALL_WIDTH],
}

impl SmallNest {
    /// The nest of a polytope in three or more dimensions, if that is small. If it need not be
    /// `in_order`, the loops run over the coordinates from the narrowest to the widest.
    fn new(polytope: &Polyhedron, in_order: bool) -> Result<Option<Self>> {
        let dimension = polytope.ambient();
        let at_hand = polytope.known_generators().or(polytope.given_generators());
        let is_small = |own: &&Generators| own.is_bounded() && own.points.len() <= MAX_VERTICES;
        let at_hand = at_hand.filter(|_| (3..SMALL_WIDTH).contains(&dimension)).filter(is_small);
        let Some(mut points) = at_hand.and_then(|own| small_rows(&own.points)) else {
            return Ok(None);
        };
        let mut order: [usize; SMALL_WIDTH] = std::array::from_fn(|j| j);
        if !in_order {
            let levels = |j: usize| {
                points.iter().map(move |point| point[j] as f32 / point[dimension] as f32)
            };
            let width =
                |j: usize| levels(j).fold(f32::MIN, f32::max) - levels(j).fold(f32::MAX, f32::min);
            let widths: [f32; SMALL_WIDTH] =
                std::array::from_fn(|j| if j < dimension { width(j) } else { 0.0 });
            order[..dimension].sort_by(|&i, &j| widths[i].total_cmp(&widths[j]));
        }

        // In a row here, the denominator or the constant comes first. So a projection cuts off its
        // end.
        order[..=dimension].rotate_right(1);
        let reordered = |row: &SmallRow| order.map(|j| row[j]);
        points.iter_mut().for_each(|point| *point = reordered(point));
        let known = polytope.known_constraints().filter(|known| known.equations.is_empty());
        let facets = known.and_then(|known| small_rows(&known.inequalities));
        let mut nest = Self {
            bounds: Vec::with_capacity(8 * dimension),
            order,
            ends: [0; SMALL_WIDTH],
            dimension,
        };
        let mut projected = vec![SmallRow::default(); points.len()];
        for level in 1..=dimension {
            projected
                .iter_mut()
                .zip(&points)
                .for_each(|(own, point)| own[..=level].copy_from_slice(&point[..=level]));
            if let Some(facets) = facets.as_ref().filter(|_| level == dimension) {
                nest.add_loop(level, facets.iter().map(reordered));
            } else if let Some(hull) = SmallHull::of(&projected, level + 1) {
                nest.add_loop(level, hull.facets.iter().map(|facet| facet.normal));
            } else {
                return Ok(None);
            }
        }
        run::checkpoint().map(|()| Some(nest))
    }

    fn add_loop(&mut self, level: usize, facets: impl Iterator<Item = SmallRow>) {
        for mut normal in facets.filter(|normal| normal[level] != 0) {
            self.bounds.push(Bound { factor: std::mem::take(&mut normal[level]), normal });
        }
        self.ends[level] = self.bounds.len();
    }

    /// The first and the last value of the coordinate at `level`, after the earlier ones of a
    /// `point`.
    fn range(&self, level: usize, point: &SmallRow) -> [i64; 2] {
        let [mut first, mut last] = [i64::MIN, i64::MAX];
        for Bound { factor, normal } in &self.bounds[self.ends[level - 1]..self.ends[level]] {
            // The point is in the polytope's projection, so it is as short as the vertices are.
            let rest: i64 = normal[..level].iter().zip(point).map(|(x, y)| x * y).sum();
            match *factor {
                1 => first = first.max(-rest),
                -1 => last = last.min(rest),
                2.. => first = first.max(-rest.div_euclid(*factor)),
                _ => last = last.min(rest.div_euclid(-factor)),
            }
        }
        [first, last]
    }

    fn visit_from(
        &self,
        level: usize,
        point: &mut SmallRow,
        steps_left: &mut usize,
        visit: &mut impl FnMut(&[i64], [i64; 2]),
    ) -> Option<()> {
        let [first, last] = self.range(level, point);
        if first > last {
            return Some(());
        }
        if level == self.dimension {
            visit(&point[1..level], [first, last]);
            return Some(());
        }
        *steps_left = steps_left.checked_sub((last - first + 1) as usize)?;
        for value in first..=last {
            point[level] = value;
            self.visit_from(level + 1, point, steps_left, visit)?;
        }
        Some(())
    }

    /// Visits each lattice line that has points, in order: its first coordinates, and the range of
    /// the last. The result is `None` if the nest gives up.
    fn visit_lines(&self, mut visit: impl FnMut(&[i64], [i64; 2])) -> Option<()> {
        let (mut point, mut steps_left) = (SmallRow::default(), MAX_STEPS);
        point[0] = 1;
        let outcome = self.visit_from(1, &mut point, &mut steps_left, &mut visit);
        run::charge((MAX_STEPS - steps_left) * run::cost::scan(self.bounds.len()));
        outcome
    }

    /// The number of a polytope's integer points, if it is small.
    pub(crate) fn count(polytope: &Polyhedron) -> Result<Option<Int>> {
        let mut count = 0;
        let add = |_: &[i64], [first, last]: [i64; 2]| {
            count += last - first + 1;
        };
        let is_done = Self::new(polytope, false)?.and_then(|nest| nest.visit_lines(add));
        Ok(is_done.map(|()| count.into()))
    }

    /// The lattice lines of a polytope in lexicographic order, if it is small. Each is its first
    /// point, and its number of points.
    pub(super) fn lines(polytope: &Polyhedron) -> Result<Option<Vec<(SmallRow, i64)>>> {
        let mut lines = Vec::new();
        let add = |prefix: &[i64], [first, last]: [i64; 2]| {
            let point = std::array::from_fn(|j| prefix.get(j).copied().unwrap_or(first));
            lines.push((point, last - first + 1));
        };
        let is_done = Self::new(polytope, true)?.and_then(|nest| nest.visit_lines(add));
        Ok(is_done.map(|()| lines))
    }

    /// The homogeneous vertices of a polytope's integer hull, if that is small and
    /// full-dimensional.
    pub(crate) fn hull_vertices(polytope: &Polyhedron) -> Result<Option<Matrix>> {
        let Some(nest) = Self::new(polytope, false)? else {
            return Ok(None);
        };
        let dimension = nest.dimension;
        let mut ends = Vec::new();
        let is_done = nest.visit_lines(|prefix, [first, last]| {
            let mut end = SmallRow::default();
            end[dimension] = 1;
            nest.order[1..].iter().zip(prefix).for_each(|(&column, &x)| end[column] = x);
            for &value in &[first, last][usize::from(first == last)..] {
                end[nest.order[dimension]] = value;
                ends.push(end);
            }
        });
        let extreme = is_done.and_then(|()| SmallHull::of(&ends, dimension + 1)?.extreme_rows());
        Ok(extreme.map(|extreme| {
            let entries = extreme.iter().flat_map(|&end| &ends[end][..=dimension]);
            Matrix::from_entries(dimension + 1, entries.map(|&x| Int::from(x)).collect())
        }))
    }
}
