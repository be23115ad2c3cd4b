//! The integer hull by brute force: Fourier-Motzkin enumeration, then quickhull.
//!
//! Assumes a bounded system. Of each lattice line only the two ends can be vertices, and of each
//! lattice plane only the corners of its polygon. The time follows the number of lines, so this is
//! for sets with few points in many variables, and it is the plain oracle for the others.

use std::cmp::Ordering;

use super::Algorithm;
use super::outcome::Inner;
use super::prepare::Prepared;
use crate::conversion::{ConicHull, RowKind};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::points::{Step, Walk};
use crate::polygon::{self, Point, extend_chain, quickhull};
use crate::run::{self, cost};

/// The most lattice lines that an algorithm asked for by name will search: about ten seconds' worth.
const MOST_LINES: f64 = 1e8;
/// An estimate is only a sample, so a walk may take this many times the limit before it is stopped.
const SLACK: f64 = 4.0;
/// The candidates are cut down to their hull's vertices each time they pass this many, some 16 MB.
const BATCH: usize = 1 << 18;
/// Up to this many candidates for each coordinate, most are vertices.
const FEW_POINTS: usize = 64;
/// Under this dimension a box has so few corners that their facets cost nothing.
const CORNER_DIMENSION: usize = 5;
/// Looking for midpoints pays from this dimension on, where each point makes the hull dear.
const MIDPOINT_DIMENSION: usize = 6;
/// It takes `d^2` passes over the rows, so there may be at most this many of those for each dimension.
const MIDPOINT_ROWS: usize = 8;

/// The hull of the bounded rows, which `walk` runs through, unless that would never end.
pub(super) fn by_name(prepared: &Prepared<'_>, walk: &mut Walk) -> Result<Inner> {
    let algorithm = Algorithm::Enumerate;
    afford(lines_of(walk)?, algorithm)?;
    let points = candidates(&prepared.bounded, walk, Some(algorithm))?;
    if are_corners(prepared, &points)? { Ok(points.into()) } else { hull(points, RowKind::Hull) }
}

/// Whether the points take at most two values in each of the set's own coordinates. They are then all
/// vertices, and the facets, which may be very many, can wait.
pub(super) fn are_corners(prepared: &Prepared<'_>, points: &Matrix) -> Result<bool> {
    if points.width() <= CORNER_DIMENSION {
        return Ok(false);
    }
    Ok(prepared.system.images(points.clone(), Matrix::new(points.width()))?.are_corners_of_a_box())
}

/// Whether the points are so few that most will be vertices.
pub(super) fn are_few(points: &Matrix) -> bool {
    points.len() <= FEW_POINTS * points.width()
}

/// About the lattice lines of a walk. One that many rows or long numbers make dear counts as several.
pub(super) fn lines_of(walk: &mut Walk) -> Result<f64> {
    Ok(walk.sample()?.nodes * (walk.step_cost() / cost::PLAIN_LINE).max(1.0))
}

/// As [`afford`], for a number of lines that may be off by a small factor.
pub(super) fn ensure_budget_for(lines: f64, algorithm: Algorithm) -> Result<()> {
    afford(lines / SLACK, algorithm)
}

/// Refuses a search of so many lines that it would not end in reasonable time.
pub(super) fn afford(lines: f64, algorithm: Algorithm) -> Result<()> {
    if lines <= MOST_LINES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "\"{algorithm}\" would need more work on this set than searching {MOST_LINES:e} lattice \
         lines by brute force; use \"auto\", whose cost does not follow the volume"
    )))
}

/// The corners of the lattice points in one plane of the walk, as two chains.
#[derive(Default)]
struct Plane {
    prefix: Vec<Int>,
    lower: Vec<Point>,
    upper: Vec<Point>,
    slacks: Vec<Int>,
}

impl Plane {
    /// Moves the corners that may be vertices to `points`, in lexicographic order.
    /// Midpoints of the system of `rows` are left out, if it is given.
    fn flush(&mut self, rows: Option<&Matrix>, points: &mut Matrix) {
        self.lower.append(&mut self.upper);
        self.lower.sort();
        self.lower.dedup();
        for corner in self.lower.drain(..) {
            points.push(self.prefix.iter().cloned().chain(corner));
            if rows
                .is_some_and(|rows| is_midpoint(rows, &points[points.len() - 1], &mut self.slacks))
            {
                points.truncate(points.len() - 1);
            }
        }
    }
}

/// Whether `point` is half-way between two others, a step away along an axis or a diagonal.
fn is_midpoint(rows: &Matrix, point: &[Int], slacks: &mut Vec<Int>) -> bool {
    slacks.splice(.., rows.rows().map(|row| vector::dot(row, point)));
    let fits = |step: &dyn Fn(&[Int]) -> Int| {
        rows.rows().zip(&*slacks).all(|(row, slack)| step(row).abs() <= *slack)
    };
    let last = point.len() - 1;
    // The plane's own directions were tried when its corners were found.
    (0..last - 2).any(|i| {
        fits(&|row| row[i].clone())
            || (i + 1..last)
                .any(|j| fits(&|row| &row[i] - &row[j]) || fits(&|row| &row[i] + &row[j]))
    })
}

/// Integer points of `rows`, which `walk` runs through, among which are all the vertices.
/// A `named` algorithm gives up on too many lines.
pub(super) fn candidates(
    rows: &Matrix,
    walk: &mut Walk,
    named: Option<Algorithm>,
) -> Result<Matrix> {
    walk.restart();
    let width = walk.position().len() + 1;
    let may_pay = width > MIDPOINT_DIMENSION && rows.len() < MIDPOINT_ROWS * width;
    let rows = (may_pay && !walk.is_binary()).then_some(rows);
    let mut points = Matrix::with_capacity(width, 32);
    let mut plane = Plane::default();
    let mut batch = BATCH;
    let mut steps = 0_u64;
    loop {
        steps += 1;
        if steps.is_multiple_of(1 << 10) {
            named.map_or(Ok(()), |algorithm| ensure_budget_for(steps as f64, algorithm))?;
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
        // A line's two ends join the chains of its lattice plane. In dimension 2 there is only one plane.
        let (prefix, [x, first]) =
            walk.position().split_last_chunk().or_internal("a walk has under two loops")?;
        run::charge(cost::LINE_ENDS);
        let ends = [[x.clone(), first.clone(), Int::ONE], [x.clone(), last, Int::ONE]];
        if prefix.is_empty() {
            points.extend(&ends);
        } else {
            if plane.prefix != prefix {
                plane.flush(rows, &mut points);
                plane.prefix.splice(.., prefix.iter().cloned());
            }
            let [low, high] = ends;
            extend_chain::<Int, _>(&mut plane.lower, low, Ordering::Greater);
            extend_chain::<Int, _>(&mut plane.upper, high, Ordering::Less);
        }
        // Memory stays bounded, as the points so far give way to their vertices.
        if points.len() > batch {
            points = hull(points, RowKind::Generators)?.points.sorted_by(Ord::cmp)?;
            batch = batch.max(4 * points.len());
        }
    }
    plane.flush(rows, &mut points);
    Ok(points)
}

/// The convex hull of integer points in lexicographic order.
pub(super) fn hull(points: Matrix, kind: RowKind) -> Result<Inner> {
    if points.len() < 2 {
        return Ok(points.into());
    }
    if points.width() == 3 {
        let ring = quickhull(polygon::points(&points))?;
        return Ok(Matrix::from_entries(3, ring.into_flattened()).into());
    }
    convex_hull(&points, kind)
}

/// The same for any points, of which there are some, and rays.
pub(super) fn convex_hull(generators: &Matrix, kind: RowKind) -> Result<Inner> {
    let hull = ConicHull::of(generators, 0, kind)?;
    let mut points = generators.pick(&hull.extreme_and_lineal()?[0]);
    points.retain(|row| !row[row.len() - 1].is_zero())?;
    Ok(Inner { points, facets: hull.is_full_dimensional().then_some(hull.normals) })
}
