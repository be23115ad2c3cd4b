//! Splitting a piece so that each part has one existential variable fewer (Kannan 1992; Eisenbrand
//! and Shmonin 2008).
//!
//! A *witness* of a point is a value of the existential variables that satisfies the constraints.
//! The witnesses are the integer points of a polytope, the point's *fibre*. By the flatness
//! theorem, a fibre without integer points has a small width in some integer direction.
//!
//! 1. The lattice width of the fibre is a concave function of the point. So if the fibres at all
//!    the vertices are wide, then every fibre has a witness, and the rational projection is exact.
//! 2. Otherwise, take the narrowest direction at a vertex. Where the fibres are thin in that
//!    direction, they meet only a few lattice hyperplanes, which are given by a floor. Each
//!    hyperplane makes one part.
//! 3. The remaining points form a polyhedron again, because the width in one direction is concave
//!    too. Repeat with those.
//!
//! No direction comes twice, and each is a vertex of the integer hull of some cone. So in a fixed
//! dimension the number of parts is polynomial in the digits. The parts may overlap.

use super::conjunction::Conjunction;
use super::pieces::Pieces;
use crate::error::{OrInternal, Result};
use crate::linalg::{KernelSplit, Matrix, SparseRow};
use crate::number::{Int, Rational, vector};
use crate::optimise::Optimiser;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::Problem;
use crate::run;

/// A width above which a convex body of this dimension has an integer point.
fn flatness_constant(dimension: usize) -> Rational {
    let hundredths = |count: i64| Rational::ratio(&count.into(), &100.into());
    match dimension {
        // It is `1 + 2 / sqrt(3)` (Hurkens 1990).
        2 => hundredths(216),
        // It is at most 3.972 (Averkov, Codenotti, Macchia and Santos 2021).
        3 => hundredths(398),
        // It is at most `d^(5/2)` (Barvinok, *A Course in Convexity*).
        _ => (dimension * dimension * (dimension.isqrt() + 1)).into(),
    }
}

/// The integer direction in which the convex hull of some homogeneous `vertices` is narrowest. The
/// result is `None` if every width is above `max_width`.
fn narrowest(vertices: &Matrix, max_width: &Rational) -> Result<Option<Vec<Int>>> {
    let last = vertices.width() - 1;
    let scale =
        vertices.rows().fold(max_width.denominator().clone(), |common, v| common.lcm(&v[last]));
    let mut bound = (max_width * Rational::from(&scale)).floor();
    let mut best = None;
    // The variables are the direction, and then its least and its greatest value on the scaled
    // vertices.
    let mut rows = Matrix::new(last + 3);
    for vertex in vertices.rows() {
        let point =
            Vec::from_iter(vertex[..last].iter().map(|x| x * scale.div_exact(&vertex[last])));
        rows.push([&point[..], &[-1, 0, 0].map(Int::from)].concat());
        rows.push([&vector::negated(&point)[..], &[0, 1, 0].map(Int::from)].concat());
    }
    let mut narrowness = vec![Int::ZERO; last + 3];
    narrowness[last..last + 2].clone_from_slice(&[1, -1].map(Int::from));

    // The direction must not be zero. So one integer program is solved for each choice of its first
    // nonzero entry, which is taken to be positive.
    for leading in 0..last {
        let mut inequalities = rows.clone();
        inequalities.push(vector::unit(last + 3, leading));
        inequalities[rows.len()][last + 2] = -Int::ONE;
        inequalities.push([&narrowness[..last + 2], std::slice::from_ref(&bound)].concat());
        let equations = Matrix::identity(last + 3).pick(&Vec::from_iter(0..leading));
        let problem = Problem::of(Constraints { inequalities, equations });
        if let Some(point) =
            Optimiser::new(&problem)?.optimum_first_in(&narrowness, 0..last)?.into_point()
        {
            bound = &point[last + 1] - &point[last] - Int::ONE;
            let mut direction = point[..last].to_vec();
            vector::make_primitive(&mut direction);
            best = Some(direction);
        }
    }
    Ok(best)
}

/// A direction in which the fibre of a `group` at some vertex has a width of at most `max_width`.
fn thin_direction(
    piece: &Conjunction,
    group: &[usize],
    max_width: &Rational,
) -> Result<Option<Vec<Int>>> {
    let (rows, used) = piece.dense()?;
    let lifted = Polyhedron::from(Constraints::of_inequalities(rows));
    let (normals, rows) = piece.normals(group);
    for vertex in lifted.generators()?.points.rows() {
        let mut point = crate::number::spread(vertex, &used, piece.columns() + 1);
        group.iter().for_each(|&column| point[column] = Int::ZERO);
        let mut fibre = Matrix::new(group.len() + 1);
        for (normal, row) in normals.rows().zip(&rows) {
            fibre.push(normal.iter().map(|x| x * &vertex[used.len()]).chain([row.dot(&point)]));
        }
        let fibre = Polyhedron::from(Constraints::of_inequalities(fibre));
        if let Some(direction) = narrowest(&fibre.generators()?.points, max_width)? {
            return Ok(Some(direction));
        }
    }
    Ok(None)
}

/// The rational projection, along some `columns`, of the inequalities that involve a `group`.
/// Nothing is rounded.
fn shadow(piece: &Conjunction, group: &[usize], columns: &[usize]) -> Result<Vec<SparseRow>> {
    let width = piece.columns() + 1;
    let rows = Matrix::from_rows(width, piece.normals(group).1.iter().map(|row| row.dense(width)));
    let shadow = Constraints::of_inequalities(rows).eliminating(columns)?;
    shadow.one_sided().map_rows(SparseRow::of)
}

/// Adds parts whose union is the piece. The existential `group` must have at least two variables,
/// and bounded fibres.
pub(super) fn split(mut rest: Conjunction, group: &[usize], parts: &mut Pieces) -> Result<()> {
    let max_width = flatness_constant(group.len());
    let level = group[0];
    while rest.has_point()? {
        let Some(direction) = thin_direction(&rest, group, &max_width)? else {
            // Step 1: every fibre is wide.
            let shadow = shadow(&rest, group, group)?;
            rest.inequalities
                .retain(|row| group.iter().all(|&column| row.coefficient(column).is_none()));
            rest.inequalities.extend(shadow);
            return parts.push_unless_empty(rest).map(drop);
        };
        // Step 2: change the basis so that the thin direction is the group's first variable.
        let KernelSplit { mut across, kernel } =
            KernelSplit::by(&Matrix::from_entries(group.len(), direction), group.len())?;
        across.extend(kernel.rows());
        rest.change_basis(group, &across);
        let range =
            Conjunction { inequalities: shadow(&rest, group, &group[1..])?, ..rest.clone() };
        for ((low, a), gap, b) in range.bounds(level).gaps() {
            let room = SparseRow::constant(a * b * max_width.numerator());
            let is_thin = room.combined(&Int::ONE, &gap, &-max_width.denominator());
            let mut cell = rest.with(is_thin.clone());
            if crate::lp::Tableau::new(&cell.dense()?.0)?.is_none() {
                continue;
            }
            let mut value = cell.first_value(level, low)?;
            for _ in 0..=max_width.floor().small().or_internal("a flatness constant is long")? {
                run::checkpoint()?;
                let mut slice = cell.clone();
                slice.substitute(level, &value);
                parts.push_unless_empty(slice)?;
                value.constant += Int::ONE;
            }
            // Step 3: go on with the points whose fibres are wide in this direction.
            rest.inequalities.push(is_thin.complement());
        }
    }
    Ok(())
}
