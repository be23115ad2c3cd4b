//! Splitting a piece so that each part has one existential variable fewer (Kannan 1992; Eisenbrand and Shmonin 2008).
//!
//! A point's witnesses are the integer points of a polytope, its *fibre*. By the flatness theorem, a fibre with none
//! has a small width in some integer direction.
//!
//! 1. The lattice width is concave in the point. So if the fibres at all the vertices are wide, every fibre has a
//!    witness, and the rational shadow is exact.
//! 2. Otherwise, take the narrowest direction at a vertex. Where the fibres are thin in it, they meet a few lattice
//!    hyperplanes, and a floor says which. Each of those is a part.
//! 3. The points that are left make a polyhedron again, as that width is concave too.
//!
//! No direction comes twice, and each is a vertex of the integer hull of some cone. So in a fixed dimension the
//! parts are polynomial in the digits. They may overlap.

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

/// The integer direction in which the hull of some homogeneous `vertices` is narrowest, if its width is at most `most`.
fn narrowest(vertices: &Matrix, most: &Rational) -> Result<Option<Vec<Int>>> {
    let last = vertices.width() - 1;
    let scale = vertices.rows().fold(most.denominator().clone(), |common, v| common.lcm(&v[last]));
    let mut bound = (most * Rational::from(&scale)).floor();
    let mut best = None;
    // The variables are the direction, and its least and its greatest value times the scale.
    let mut rows = Matrix::new(last + 3);
    for vertex in vertices.rows() {
        let point =
            Vec::from_iter(vertex[..last].iter().map(|x| x * scale.div_exact(&vertex[last])));
        rows.push([&point[..], &[-1, 0, 0].map(Int::from)].concat());
        rows.push([&vector::negated(&point)[..], &[0, 1, 0].map(Int::from)].concat());
    }
    let mut narrowness = vec![Int::ZERO; last + 3];
    narrowness[last..last + 2].clone_from_slice(&[1, -1].map(Int::from));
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

/// A direction in which the fibre of a `group` at some vertex has a width of at most `most`.
fn thin_direction(
    piece: &Conjunction,
    group: &[usize],
    most: &Rational,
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
        if let Some(direction) = narrowest(&fibre.generators()?.points, most)? {
            return Ok(Some(direction));
        }
    }
    Ok(None)
}

/// The rational shadow of a piece's inequalities on a `group`, along some of its `columns`. Nothing is rounded.
fn shadow(piece: &Conjunction, group: &[usize], columns: &[usize]) -> Result<Vec<SparseRow>> {
    let width = piece.columns() + 1;
    let rows = Matrix::from_rows(width, piece.normals(group).1.iter().map(|row| row.dense(width)));
    let shadow = Constraints::of_inequalities(rows).eliminating(columns)?;
    shadow.one_sided().map_rows(SparseRow::of)
}

/// Parts whose union is the piece. Its existential `group` has two variables or more, and bounded fibres.
pub(super) fn split(mut rest: Conjunction, group: &[usize], parts: &mut Pieces) -> Result<()> {
    let most = flatness_constant(group.len());
    let level = group[0];
    while rest.has_point()? {
        let Some(direction) = thin_direction(&rest, group, &most)? else {
            let shadow = shadow(&rest, group, group)?;
            rest.inequalities
                .retain(|row| group.iter().all(|&column| row.coefficient(column).is_none()));
            rest.inequalities.extend(shadow);
            return parts.push_unless_empty(rest).map(drop);
        };
        // The direction becomes the group's first variable.
        let KernelSplit { mut across, kernel } =
            KernelSplit::by(&Matrix::from_entries(group.len(), direction), group.len())?;
        across.extend(kernel.rows());
        rest.change_basis(group, &across);
        let range =
            Conjunction { inequalities: shadow(&rest, group, &group[1..])?, ..rest.clone() };
        for ((low, a), gap, b) in range.bounds(level).gaps() {
            let room = SparseRow::constant(a * b * most.numerator());
            let is_thin = room.combined(&Int::ONE, &gap, &-most.denominator());
            let mut cell = rest.with(is_thin.clone());
            if crate::lp::Tableau::new(&cell.dense()?.0)?.is_none() {
                continue;
            }
            let mut value = cell.first_value(level, low)?;
            for _ in 0..=most.floor().small().or_internal("a flatness constant is long")? {
                run::checkpoint()?;
                let mut slice = cell.clone();
                slice.substitute(level, &value);
                parts.push_unless_empty(slice)?;
                value.constant += Int::ONE;
            }
            rest.inequalities.push(is_thin.complement());
        }
    }
    Ok(())
}
