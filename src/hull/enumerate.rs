//! The integer hull by brute force: Fourier-Motzkin enumeration, and then a convex hull.
//!
//! The system must be bounded. Of each lattice line only the two ends can be vertices, and of each
//! lattice plane only the corners of its polygon. The time follows the number of lines, so this is
//! for sets with few points in many variables. It is also the plain oracle for the other
//! algorithms.

use std::cmp::Ordering;

use super::Algorithm;
use super::outcome::InnerHull;
use super::prepare::Prepared;
use crate::conversion::{ConicHull, RowKind};
use crate::enumerate::{Step, Walk};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::polygon::{self, Point, extend_chain, quickhull};
use crate::run::{self, cost};

/// An algorithm that was asked for by name searches at most this many lattice lines, which takes
/// about ten seconds.
const MAX_LINES: f64 = 1e8;
/// An estimate is only from a sample, so a walk may take this many times the limit before it is
/// stopped.
const ESTIMATE_MARGIN: f64 = 4.0;
/// The candidates are reduced to their hull's vertices each time that there are more than this
/// many, which take some 16 MB.
const BATCH: usize = 1 << 18;
/// Under this dimension, a box has so few corners that finding their facets costs nothing.
const CORNER_DIMENSION: usize = 5;

/// The hull of the bounded rows that `walk` runs through. It refuses a walk that is too long.
pub(super) fn by_name(prepared: &Prepared<'_>, walk: &mut Walk) -> Result<InnerHull> {
    let algorithm = Algorithm::Enumerate;
    afford(lines_of(walk)?, algorithm)?;
    hull_of_walk(prepared, walk, Some(algorithm))
}

/// The hull of the points of a `walk`. A `named` algorithm gives up on too many lines.
pub(super) fn hull_of_walk(
    prepared: &Prepared<'_>,
    walk: &mut Walk,
    named: Option<Algorithm>,
) -> Result<InnerHull> {
    let points = candidates(walk, named)?;
    if are_corners(prepared, &points)? { Ok(points.into()) } else { hull(points, RowKind::Hull) }
}

/// Whether the points take at most two values in each of the set's own coordinates. They are then
/// all vertices, and the facets, which may be very many, need not be found until they are asked
/// for.
fn are_corners(prepared: &Prepared<'_>, points: &Matrix) -> Result<bool> {
    if points.width() <= CORNER_DIMENSION {
        return Ok(false);
    }
    Ok(prepared.system.images(points.clone(), Matrix::new(points.width()))?.are_corners_of_a_box())
}

/// An estimate of a walk's lattice lines. A line that is expensive, for its many rows or long
/// numbers, counts as several.
pub(super) fn lines_of(walk: &mut Walk) -> Result<f64> {
    Ok(walk.sample()?.nodes * (walk.step_cost() / cost::PLAIN_LINE).max(1.0))
}

/// As [`afford`], for a number of lines that may be too high by a small factor.
pub(super) fn afford_about(lines: f64, algorithm: Algorithm) -> Result<()> {
    afford(lines / ESTIMATE_MARGIN, algorithm)
}

/// Refuses a search of more than [`MAX_LINES`] lines.
pub(super) fn afford(lines: f64, algorithm: Algorithm) -> Result<()> {
    if lines <= MAX_LINES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "\"{algorithm}\" would need more work on this set than searching {MAX_LINES:e} lattice \
         lines by brute force; use \"auto\", whose cost does not follow the volume"
    )))
}

/// The corners of the lattice points in one plane of the walk, as two chains.
#[derive(Default)]
struct Plane {
    prefix: Vec<Int>,
    lower: Vec<Point>,
    upper: Vec<Point>,
}

impl Plane {
    /// Moves the corners to `points`, in lexicographic order.
    fn flush(&mut self, points: &mut Matrix) {
        self.lower.append(&mut self.upper);
        self.lower.sort();
        self.lower.dedup();
        for corner in self.lower.drain(..) {
            points.push(self.prefix.iter().cloned().chain(corner));
        }
    }
}

/// Integer points of a `walk`, among which are all the vertices of their hull. A `named` algorithm
/// gives up on too many lines.
pub(super) fn candidates(walk: &mut Walk, named: Option<Algorithm>) -> Result<Matrix> {
    walk.restart();
    let width = walk.position().len() + 1;
    let mut points = Matrix::with_capacity(width, 32);
    let mut plane = Plane::default();
    let mut batch = BATCH;
    let mut steps = 0_u64;
    loop {
        steps += 1;
        if steps.is_multiple_of(1 << 10) {
            named.map_or(Ok(()), |algorithm| afford_about(steps as f64, algorithm))?;
            let row_bytes = points.rows().next_back().map_or(0, vector::bytes);
            run::ensure_fits(points.len() * row_bytes)?;
            let vertices = if walk.is_binary() { points.len() } else { 0 };
            run::report(vertices, 0, points.len() - vertices);
        }
        let last = match walk.step()? {
            Step::Line(last) => last,
            Step::DeadEnd(_) => continue,
            Step::Done => break,
        };
        // A line's two ends join the chains of its lattice plane. In dimension 2 there is only one
        // plane.
        let (prefix, [x, first]) =
            walk.position().split_last_chunk().or_internal("a walk has under two loops")?;
        run::charge(cost::LINE_ENDS);
        let ends = [[x.clone(), first.clone(), Int::ONE], [x.clone(), last, Int::ONE]];
        if prefix.is_empty() {
            points.extend(&ends);
        } else {
            if plane.prefix != prefix {
                plane.flush(&mut points);
                plane.prefix.splice(.., prefix.iter().cloned());
            }
            let [low, high] = ends;
            extend_chain::<Int, _>(&mut plane.lower, low, Ordering::Greater);
            extend_chain::<Int, _>(&mut plane.upper, high, Ordering::Less);
        }
        // Replacing the points so far by their vertices keeps the memory bounded.
        if points.len() > batch {
            points = hull(points, RowKind::Generators)?.points.sorted_by(Ord::cmp)?;
            batch = batch.max(4 * points.len());
        }
    }
    plane.flush(&mut points);
    Ok(points)
}

/// The convex hull of integer points in lexicographic order.
pub(super) fn hull(points: Matrix, kind: RowKind) -> Result<InnerHull> {
    if points.len() < 2 {
        return Ok(points.into());
    }
    if points.width() == 3 {
        let ring = quickhull(polygon::points(&points))?;
        return Ok(Matrix::from_entries(3, ring.into_flattened()).into());
    }
    convex_hull(&points, kind)
}

/// The convex hull of points and rays in any order. There must be at least one point.
pub(super) fn convex_hull(generators: &Matrix, kind: RowKind) -> Result<InnerHull> {
    let hull = ConicHull::of(generators, 0, kind)?;
    let mut points = generators.pick(&hull.extreme_and_lineal()?[0]);
    points.retain(|row| !row[row.len() - 1].is_zero())?;
    Ok(InnerHull { points, facets: hull.is_full_dimensional().then_some(hull.normals) })
}
