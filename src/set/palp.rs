//! One entry of a list in PALP's format, as a lattice polytope (Kreuzer and Skarke 2004).
//!
//! A matrix has the header `rows columns`. Its points are the rows if those outnumber the columns,
//! and otherwise the columns. A line of weights has one or more systems `d w1 ... wn`, where `d` is
//! the sum, and then any quotients `/Zm: a1 ... an`. Words after a header or after the weights are
//! a note.

use super::PolyhedralSet;
use crate::enumerate::SmallNest;
use crate::error::{Error, Result, excerpt};
use crate::hull::{self, Algorithm};
use crate::limits;
use crate::linalg::{KernelSplit, Matrix};
use crate::number::{Int, Rational};
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::run;

fn integer(word: &str) -> Result<Int> {
    if let Ok(small) = word.parse::<i64>() {
        return Ok(small.into());
    }
    run::checkpoint()?;
    let fraction = |_| Error::input(format!("expected an integer, but found {}", excerpt(word)));
    Int::try_from(word.parse::<Rational>()?).map_err(fraction)
}

fn integers(text: &str) -> Result<Vec<Int>> {
    let mut numbers = Vec::with_capacity(16);
    text.split_whitespace().try_for_each(|word| integer(word).map(|x| numbers.push(x)))?;
    Ok(numbers)
}

/// A line up to its note, which starts with a letter at the start of a word.
fn without_note(line: &str) -> &str {
    let is_start = |&(place, c): &(usize, char)| {
        c.is_alphabetic() && line[..place].ends_with(char::is_whitespace)
    };
    line.char_indices().find(is_start).map_or(line, |(place, _)| &line[..place])
}

fn of_matrix<'a>(size: [&Int; 2], lines: impl Iterator<Item = &'a str>) -> Result<Polyhedron> {
    let [Some(count @ 1..), Some(width @ 1..)] = size.map(|x| usize::try_from(x.small()?).ok())
    else {
        return Err(Error::input("a matrix needs a positive number of rows and of columns"));
    };
    let dimension = count.min(width);
    limits::check_dense_dimension(dimension)?;
    let mut rows = Matrix::new(width);
    for (line, number) in lines.zip(1..) {
        let row = integers(line).map_err(|error| error.at(format_args!("row {number}")))?;
        if row.len() != width {
            return Err(Error::input(format!(
                "row {number} has {} numbers, and not {width}",
                row.len()
            )));
        }
        rows.push(row);
    }
    if rows.len() != count {
        return Err(Error::input(format!("the file ends after {} of {count} rows", rows.len())));
    }
    let mut points = Matrix::with_capacity(dimension + 1, count.max(width));
    for point in 0..count.max(width) {
        let entry =
            |j: usize| if count > width { rows[point][j].clone() } else { rows[j][point].clone() };
        points.push((0..dimension).map(entry).chain([Int::ONE]));
    }
    Ok(Generators::of_points(points).into())
}

/// The weights of each system on a line. Its degree comes first, or in PALP's older files last.
fn weight_systems(numbers: &[Int]) -> Result<Matrix> {
    if numbers.iter().any(Int::is_negative) {
        return Err(Error::input("a weight must not be negative"));
    }
    for length in (3..=numbers.len()).rev().filter(|&length| numbers.len().is_multiple_of(length)) {
        run::spend(run::cost::row(numbers.len()))?;
        for (degree, weights) in [(0, 1..length), (length - 1, 0..length - 1)] {
            let is_system = |block: &[Int]| {
                block[degree].is_positive()
                    && block[weights.clone()].iter().sum::<Int>() == block[degree]
            };
            if numbers.chunks(length).all(is_system) {
                let systems = numbers.chunks(length).map(|block| &block[weights.clone()]);
                return Ok(Matrix::from_rows(length - 1, systems));
            }
        }
    }
    Err(Error::input("in a weight system, the degree must be the sum of the weights"))
}

/// A basis of the lattice on which each system's weighted sum is 0, and each of the `quotients`
/// holds.
fn lattice_of(weights: Matrix, quotients: &[&str]) -> Result<Matrix> {
    let count = weights.width();
    limits::check_conversion(count + quotients.len())?;
    if quotients.is_empty() {
        return Ok(KernelSplit::by(&weights, count)?.kernel);
    }
    // Each quotient adds a variable, which is the multiple of its order.
    let mut equations = Matrix::new(count + quotients.len());
    weights.rows().for_each(|row| equations.push_zeros()[..count].clone_from_slice(row));
    for (text, multiple) in quotients.iter().zip(count..) {
        let (order, action) = text.split_once(':').unwrap_or((text, ""));
        let (order, action) = (integer(order)?, integers(action)?);
        if !order.is_positive() || action.len() != count {
            return Err(Error::input(format!(
                "a quotient needs a positive order and {count} numbers"
            )));
        }
        let equation = equations.push_zeros();
        equation[..count].clone_from_slice(&action);
        equation[multiple] = order;
    }
    Ok(KernelSplit::by(&equations, equations.width())?.kernel.columns(&Vec::from_iter(0..count)))
}

/// The Newton polytope: the convex hull of the points `y >= -1` of the lattice, in its basis. They
/// are the exponents of the monomials of the right degrees, less `(1, ..., 1)`.
fn newton_polytope(weights: Matrix, quotients: &[&str]) -> Result<PolyhedralSet> {
    let count = weights.width();
    if (0..count).any(|j| weights.rows().all(|system| system[j].is_zero())) {
        return Err(Error::input(
            "a coordinate has the weight 0 in every system, so it has no bound",
        ));
    }
    let basis = lattice_of(weights, quotients)?;
    let dimension = basis.len();
    if dimension == 0 {
        return Err(Error::input("the weight systems give a polytope of dimension 0"));
    }
    let mut rows = Matrix::with_capacity(dimension + 1, count);
    (0..count).for_each(|j| rows.push(basis.rows().map(|step| step[j].clone()).chain([Int::ONE])));
    let relaxation = PolyhedralSet::named(Constraints::of_inequalities(rows).into(), None);
    if relaxation.polyhedron.generators()?.points.rows().all(|vertex| vertex[dimension].is_one()) {
        return Ok(relaxation);
    }
    let hull = match SmallNest::hull_vertices(&relaxation.polyhedron)? {
        Some(vertices) => Polyhedron::canonical(Generators::of_points(vertices).canonical()?),
        None => hull::integer_hull(&relaxation.problem(), Algorithm::Auto)?,
    };
    Ok(PolyhedralSet::named(hull, None))
}

impl PolyhedralSet {
    /// The polytope of one entry, whose text has no comment and no empty line.
    pub(crate) fn from_palp_entry(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        let first = lines.next().unwrap_or_default();
        let mut parts = without_note(first).split("/Z");
        let numbers = integers(parts.next().unwrap_or_default())?;
        let quotients = Vec::from_iter(parts);
        match &numbers[..] {
            // PALP writes "Equations of P" above a matrix with one more column than its header
            // says.
            [_, _] if first.contains(" Equations of P") && !first.contains("Vertices") => Err(
                Error::input("this matrix holds equations; give the polytope's points or vertices"),
            ),
            [count, width] if quotients.is_empty() => {
                Ok(Self::named(of_matrix([count, width], lines)?, None))
            }
            [] | [_] => Err(Error::input("expected a matrix's size or a weight system")),
            _ => newton_polytope(weight_systems(&numbers)?, &quotients),
        }
    }
}
