//! Quick questions about the integer points of a few short inequalities, such as a piece of a union
//! or of a formula.
//!
//! Such questions come by the hundred, and one exact tableau answers most of them in a few
//! microseconds.

use super::{Optimiser, PresolvedOptimiser};
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::{Problem, System};
use crate::run::{self, cost};

/// Up to this many variables, a search costs less than presolve would.
const FEW_VARIABLES: usize = 4;
/// Above this many variables, the exact tableau's entries grow too long for it to be tried first.
pub(crate) const MANY_VARIABLES: usize = 40;
/// The nodes that [`by_branching`] may visit for each variable. On the questions of dataflow
/// analysis, a third of this sends many more of them to a search, and twice this gains nothing.
const MAX_NODES_PER_VARIABLE: usize = 3;

/// What a quick attempt shows about the integer points.
pub(crate) enum Attempt {
    Point(Vec<Int>),
    Infeasible,
    Undecided,
}

/// A few nodes of depth-first branching, from a dual feasible tableau. It branches on the last
/// variable that is a fraction. In a piece that is a floor, and the other variables are often
/// integers once the floors are.
pub(crate) fn by_branching(root: Tableau) -> Result<Attempt> {
    let variables = root.coordinates().count();
    // A tableau holds a coordinate along each line at zero, which may lose every integer point.
    let has_lines = root.columns() < variables;
    let mut open = vec![root];
    for _ in 0..MAX_NODES_PER_VARIABLE * (variables + 1) {
        let Some(mut node) = open.pop() else {
            return Ok(if has_lines { Attempt::Undecided } else { Attempt::Infeasible });
        };
        if !node.dual_simplex(None)? {
            continue;
        }
        let (mut vertex, scale) = (node.vertex(), node.scale());
        let Some(column) = vertex.iter().rposition(|x| !x.div_rem(scale).1.is_zero()) else {
            vector::divide_exactly(&mut vertex, scale);
            return Ok(Attempt::Point(vertex));
        };
        let ceiling = vertex[column].div_ceil(scale);
        let mut above = vector::unit(variables + 1, column);
        above[variables] = -&ceiling;
        let mut sides = [complement(&above), above];
        // The nearer side is taken first.
        if vertex[column].div_round(scale) != ceiling {
            sides.reverse();
        }
        for (mut child, side) in [node.clone(), node].into_iter().zip(sides) {
            child.add_inequality(&side);
            open.push(child);
        }
    }
    Ok(Attempt::Undecided)
}

/// Rounds one vertex of the relaxation in three ways, and then branches a little.
fn from_a_vertex(rows: &Matrix) -> Result<Attempt> {
    let last = rows.width() - 1;
    if last > MANY_VARIABLES {
        return Ok(Attempt::Undecided);
    }
    let Some(tableau) = Tableau::new(rows)? else {
        return Ok(Attempt::Infeasible);
    };
    let vertex = tableau.vertex();
    let mut rounded = [Int::div_round, Int::div_ceil, Int::div_floor]
        .into_iter()
        .map(|round| Vec::from_iter(vertex.iter().map(|x| round(x, &vertex[last]))));
    match rounded.find(|point| rows.rows().all(|row| !vector::dot(row, point).is_negative())) {
        Some(point) => Ok(Attempt::Point(point)),
        None => by_branching(tableau),
    }
}

fn by_search(rows: &Matrix) -> Result<Option<Vec<Int>>> {
    let problem = Problem::of(Constraints::of_inequalities(rows.clone()));
    match rows.width() - 1 <= FEW_VARIABLES {
        true => Optimiser::new(&problem)?.some_point(),
        false => PresolvedOptimiser::new(&problem)?.some_point(),
    }
}

/// The rows that are constant on the recession cone.
pub(crate) fn bounded_rows(rows: &Matrix) -> Result<Matrix> {
    let last = rows.width() - 1;
    let mut normals = rows.clone();
    normals.rows_mut().for_each(|row| row[last] = Int::ZERO);
    let mut cone = Tableau::new(&normals)?.or_internal("a cone lacks the origin")?;
    let mut bounded = Matrix::new(rows.width());
    for (row, normal) in rows.rows().zip(normals.rows()) {
        if cone.maximum(normal)?.is_some() {
            bounded.extend([row]);
        }
    }
    Ok(bounded)
}

/// Whether the inequalities of an unbounded set have an integer point. The result is `None` if that
/// is left to a search.
///
/// Branching need never end on an unbounded set that has no integer point. But a long integer step
/// along a ray inside the recession cone satisfies all the rows except the [`bounded_rows`], and
/// does not change those. So those rows alone decide, in fewer variables.
fn by_bounded_rows(rows: &Matrix) -> Result<Option<bool>> {
    if !(FEW_VARIABLES + 1..=MANY_VARIABLES).contains(&(rows.width() - 1)) {
        return Ok(None);
    }
    let bounded = bounded_rows(rows)?;
    if bounded.len() == rows.len() {
        return Ok(None);
    }
    match System::of(&Polyhedron::from(Constraints::of_inequalities(bounded)))? {
        Some(system) => Ok(Some(system.dimension() == 0 || has_point(&system.rows)?)),
        None => Ok(Some(false)),
    }
}

/// Some homogeneous integer point of some inequalities. Which one may depend on the method that
/// wins.
pub(crate) fn point_of(rows: &Matrix) -> Result<Option<Vec<Int>>> {
    match from_a_vertex(rows)? {
        Attempt::Point(point) => Ok(Some(point)),
        Attempt::Infeasible => Ok(None),
        Attempt::Undecided if by_bounded_rows(rows)? == Some(false) => Ok(None),
        Attempt::Undecided => by_search(rows),
    }
}

/// Whether some inequalities have an integer point.
pub(crate) fn has_point(rows: &Matrix) -> Result<bool> {
    match from_a_vertex(rows)? {
        Attempt::Point(_) => Ok(true),
        Attempt::Infeasible => Ok(false),
        Attempt::Undecided => match by_bounded_rows(rows)? {
            Some(answer) => Ok(answer),
            None => Ok(by_search(rows)?.is_some()),
        },
    }
}

/// The column among `columns` whose rational range contains the fewest integers, and those
/// integers, if they are at `most` this many.
pub(crate) fn fewest_values(
    rows: &Matrix,
    columns: &[usize],
    most: usize,
) -> Result<Option<(usize, Vec<Int>)>> {
    let Some(mut tableau) =
        (!columns.is_empty()).then(|| Tableau::new(rows)).transpose()?.flatten()
    else {
        return Ok(None);
    };
    let lines = Constraints::of_inequalities(rows.clone()).lines()?;
    let mut fewest: Option<(usize, Vec<Int>)> = None;
    for &column in columns {
        let axis = vector::unit(rows.width(), column);
        if !vector::is_zero(&lines.apply(&axis)) {
            continue;
        }
        let Some((high, low)) =
            tableau.maximum(&axis)?.zip(tableau.maximum(&vector::negated(&axis))?)
        else {
            continue;
        };
        let first = -low.floor();
        let count = high.floor() - &first + Int::ONE;
        let bound = fewest.as_ref().map_or(most + 1, |(_, values)| values.len());
        if let Some(count) = (0..bound).find(|&small| count == small.into()) {
            fewest = Some((column, (0..count).map(|step| &first + Int::from(step)).collect()));
        }
    }
    Ok(fewest)
}

/// The indices of each two inequalities with opposite normals, which bound a slab.
pub(crate) fn slabs(rows: &Matrix) -> impl Iterator<Item = (usize, usize)> {
    let last = rows.width() - 1;
    let pairs = (0..rows.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.filter(move |&(i, j)| (0..last).all(|k| rows[i][k] == -&rows[j][k]))
}

/// The inequality that holds at just the integer points where this one does not.
pub(crate) fn complement(row: &[Int]) -> Vec<Int> {
    let mut opposite = vector::negated(row);
    opposite[row.len() - 1] -= Int::ONE;
    opposite
}

/// Rounded inequalities with the same integer points, in falling order and with no two normals the
/// same. The result is `None` if one of them has no variable and does not hold.
pub(crate) fn tightened(mut rows: Matrix) -> Result<Option<Matrix>> {
    let last = rows.width() - 1;
    let mut all_hold = true;
    rows.retain(|row| vector::tighten(row).inspect(|holds| all_hold &= holds).is_none())?;
    let mut rows = rows.sorted_by(|a, b| b[..last].cmp(&a[..last]).then(a[last].cmp(&b[last])))?;
    let needed = (0..rows.len()).map(|i| i == 0 || rows[i][..last] != rows[i - 1][..last]);
    let mut needed = Vec::from_iter(needed).into_iter();
    rows.retain(|_| needed.next() == Some(true))?;
    Ok(all_hold.then_some(rows))
}

/// For each inequality, whether it is needed. Each from `first` on is dropped if the remaining ones
/// keep it above -1, which does not change the integer points. The result may be `None` if they
/// have no rational solution.
pub(crate) fn needed_rows(rows: &Matrix, first: usize) -> Result<Option<Vec<bool>>> {
    let last = rows.width() - 1;
    let mut is_kept = vec![true; rows.len()];
    let mut tableau = None;
    for index in (first..rows.len()).rev() {
        run::spend(cost::scan(rows.len()))?;
        // The only bound on one side of a variable is needed.
        let own = &rows[index];
        let others = || (0..rows.len()).filter(|&other| other != index && is_kept[other]);
        let is_alone =
            |j: usize| !own[j].is_zero() && others().all(|i| rows[i][j].sign() != own[j].sign());
        if (0..last).any(is_alone) {
            continue;
        }
        if tableau.is_none() {
            tableau = Tableau::new(rows)?;
        }
        let Some(tableau) = &mut tableau else {
            return Ok(None);
        };
        if let Some(without) = tableau.without_if_implied(index as u32)? {
            (*tableau, is_kept[index]) = (without, false);
        }
    }
    Ok(Some(is_kept))
}

/// Drops the rows that the others imply from [`tightened`] inequalities. The result may be `None`
/// if they have no rational solution, as rounding can remove the last one.
pub(crate) fn without_implied(mut rows: Matrix) -> Result<Option<Matrix>> {
    let Some(mut is_kept) = needed_rows(&rows, 0)?.map(Vec::into_iter) else {
        return Ok(None);
    };
    rows.retain(|_| is_kept.next() == Some(true))?;
    Ok(Some(rows))
}
