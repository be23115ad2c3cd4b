//! The sum over a group of variables, one variable at a time, from the innermost loop outwards
//! (Pugh 1994).
//!
//! A variable can be summed over if each of its bounds is an integer form in the other variables
//! plus a floor of the parameters. There is one case for each choice of its tightest lower and
//! upper bound, and in each case the Bernoulli polynomials give the sum. The method needs no cones,
//! and introduces no floor that the bounds do not have. But the numbers of cases multiply, so it
//! gives up after a few.

use super::piece::Piece;
use super::polynomial::{Atoms, Polynomial, distinct_remainders};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::Tableau;
use crate::number::{Bernoulli, Int, Rational, vector};
use crate::optimise::small;

/// The number of extra cases that may be tried. A group with a single variable is not limited.
/// Adding up more cases takes longer than Barvinok's method.
const MAX_CASES: usize = 24;

/// A variable's column, with its lower and its upper bound.
#[derive(Clone)]
struct SummedVariable {
    column: usize,
    lower: Vec<Int>,
    upper: Vec<Int>,
}

/// A nest of loops, with the innermost first, and the inequalities on the parameters under which it
/// applies.
pub(super) struct SummationOrder {
    loops: Vec<SummedVariable>,
    domain: Matrix,
}

struct Planner {
    /// The number of columns before the variables.
    free: usize,
    cases_left: usize,
    nests: Vec<SummationOrder>,
}

fn bounds(rows: &Matrix, column: usize) -> [Vec<&[Int]>; 2] {
    [Int::is_positive, Int::is_negative]
        .map(|has_sign| rows.rows().filter(|row| has_sign(&row[column])).collect())
}

/// Eliminates `column` between two of its bounds. If they are on the same side, the result says
/// that `bound` is at least as tight as `other`. Otherwise it says that the lower bound is at most
/// the upper one.
fn compared(bound: &[Int], other: &[Int], column: usize) -> Vec<Int> {
    let theirs = if bound[column].is_positive() { other[column].clone() } else { -&other[column] };
    other.iter().zip(bound).map(|(x, y)| Int::cross(x, &bound[column].abs(), y, &theirs)).collect()
}

impl Planner {
    /// Chooses the next variable to sum over. Among the `columns` that can be summed over, it takes
    /// the one with the fewest cases, then one that needs no floor, and then the last.
    fn innermost(&self, rows: &Matrix, columns: &[usize]) -> Option<usize> {
        let can_be_summed = |&&column: &&usize| {
            let divides = |row: &[Int]| {
                columns.iter().all(|&j| row[j].div_rem(&row[column].abs()).1.is_zero())
            };
            rows.rows().all(|row| row[column].bits() <= 1 || divides(row))
        };
        columns.iter().rev().filter(can_be_summed).copied().min_by_key(|&column| {
            let [lower, upper] = bounds(rows, column);
            (lower.len() * upper.len(), rows.rows().any(|row| row[column].bits() > 1))
        })
    }

    /// Adds the nests in which the remaining `columns` enclose the given `loops`. It returns false
    /// if it gives up.
    fn plan(
        &mut self,
        rows: Matrix,
        columns: &[usize],
        loops: &mut Vec<SummedVariable>,
    ) -> Result<bool> {
        if columns.is_empty() {
            let domain = rows.columns(&Vec::from_iter((0..self.free).chain([rows.width() - 1])));
            self.nests.push(SummationOrder { loops: loops.clone(), domain });
            return Ok(true);
        }
        let Some(column) = self.innermost(&rows, columns) else {
            return Ok(false);
        };
        let outer = Vec::from_iter(columns.iter().copied().filter(|&other| other != column));
        let [lower, upper] = bounds(&rows, column);
        let cases = lower.len() * upper.len();
        let more = if loops.is_empty() && outer.is_empty() { 0 } else { cases.saturating_sub(1) };
        let Some(left) = self.cases_left.checked_sub(more).filter(|_| cases > 0) else {
            return Ok(false);
        };
        self.cases_left = left;
        for (low, high) in
            (0..lower.len()).flat_map(|low| (0..upper.len()).map(move |high| (low, high)))
        {
            let case = where_tightest(&rows, column, [(&lower, low), (&upper, high)]);
            let Some(mut case) = small::tightened(case)? else {
                continue;
            };
            if cases > 1 && Tableau::new(&case)?.is_none() {
                continue;
            }
            if !outer.is_empty() {
                let Some(needed) = small::without_implied(case)? else {
                    continue;
                };
                case = needed;
            }
            loops.push(SummedVariable {
                column,
                lower: lower[low].to_vec(),
                upper: upper[high].to_vec(),
            });
            if !self.plan(case, &outer, loops)? {
                return Ok(false);
            }
            loops.pop();
        }
        Ok(true)
    }
}

/// The rows without `column` that describe one case: its loop is not empty, and the chosen lower
/// and upper bounds are the tightest.
fn where_tightest(rows: &Matrix, column: usize, sides: [(&[&[Int]], usize); 2]) -> Matrix {
    let mut case = Matrix::from_rows(rows.width(), rows.rows().filter(|row| row[column].is_zero()));
    let [low, high] = sides.map(|(side, tightest)| side[tightest]);
    case.push(compared(low, high, column));
    for (side, tightest) in sides {
        for other in (0..side.len()).filter(|&other| other != tightest) {
            // A tie goes to the earlier bound.
            let mut is_tighter = compared(side[tightest], side[other], column);
            is_tighter[rows.width() - 1] -= Int::from(usize::from(other < tightest));
            case.push(is_tighter);
        }
    }
    case
}

/// Nests that together visit each integer point of some `rows` once. The variables start at column
/// `free`. The result is `None` if there would be many nests, or if a variable is unbounded.
pub(super) fn nests(rows: Matrix, free: usize) -> Result<Option<Vec<SummationOrder>>> {
    let columns = Vec::from_iter(free..rows.width() - 1);
    let mut planner = Planner { free, cases_left: MAX_CASES, nests: Vec::new() };
    Ok(planner.plan(rows, &columns, &mut Vec::new())?.then_some(planner.nests))
}

/// The number of different floors of the parameters in some bounds, whose variables start at column
/// `free`.
fn floors_of<'a>(bounds: impl Iterator<Item = &'a [Int]>, free: usize) -> usize {
    distinct_remainders(bounds.filter_map(|bound| {
        let last = bound.len() - 1;
        let modulus = vector::content(&bound[free..last]);
        (!modulus.is_zero()).then(|| ([&bound[..free], &bound[last..]].concat(), modulus))
    }))
}

/// Whether the cases of some `nests` have more floors than the `rows` that they came from. If so,
/// it gives their number.
pub(super) fn grown_floor_count(
    nests: &[SummationOrder],
    rows: &Matrix,
    free: usize,
) -> Option<usize> {
    let loops = nests.iter().flat_map(|nest| &nest.loops);
    let count = floors_of(loops.flat_map(|own| [&own.lower[..], &own.upper]), free);
    (count > floors_of(rows.rows(), free)).then_some(count)
}

/// The sum of a polynomial over the values of `atom` from `first` to `end - 1`.
fn sum_over(
    weight: &Polynomial,
    atom: u32,
    first: &Polynomial,
    end: &Polynomial,
) -> Result<Polynomial> {
    let coefficients = weight.by_powers(atom)?;
    if let [constant] = &coefficients[..] {
        let mut length = end.clone();
        length.add_multiple(&(-1).into(), first)?;
        return length.times(constant);
    }
    let bernoulli = Bernoulli::up_to(coefficients.len())?;
    let mut antidifference = vec![Polynomial::default(); coefficients.len() + 1];
    for (power, coefficient) in coefficients.iter().enumerate() {
        for (higher, factor) in bernoulli.antidifference(power + 1).skip_while(|term| term.0 == 0) {
            antidifference[higher].add_multiple(&factor, coefficient)?;
        }
    }
    let mut sum = end.put_into(&antidifference)?;
    sum.add_multiple(&(-1).into(), &first.put_into(&antidifference)?).map(|()| sum)
}

impl SummationOrder {
    /// The sum of a `weight` in the `variables` over this nest. The result is `None` if the nest's
    /// domain has no integer point.
    pub(super) fn sum(
        &self,
        variables: &[u32],
        weight: &Polynomial,
        atoms: &mut Atoms,
    ) -> Result<Option<Piece>> {
        let free = atoms.parameters;
        let Some(mut piece) = Piece::new(self.domain.clone(), weight.clone())? else {
            return Ok(None);
        };
        for SummedVariable { column, lower, upper } in &self.loops {
            // For a lower bound, this is the least value that it allows. For an upper bound, it is
            // minus the greatest.
            let mut limit = |bound: &[Int]| -> Result<Polynomial> {
                let size = bound[*column].abs();
                let constant =
                    vector::negated(&[&bound[..free], &bound[bound.len() - 1..]].concat());
                let mut limit = atoms.ceiling(&constant, &size)?;
                for (j, &atom) in (free..).zip(variables).filter(|(j, _)| j != column) {
                    limit.add_term([atom][..].into(), Rational::ratio(&-&bound[j], &size));
                }
                Ok(limit)
            };
            let mut end = Polynomial::constant(1);
            end.add_multiple(&(-1).into(), &limit(upper)?)?;
            piece.polynomial =
                sum_over(&piece.polynomial, variables[column - free], &limit(lower)?, &end)?;
        }
        Ok(Some(piece))
    }
}
