//! Optimising a user's objective, and reporting the best point and the bound when the time runs
//! out.

use crate::error::{Error, ErrorKind, Result};
use crate::lp::value_at;
use crate::number::{Int, Rational, spread, vector};
use crate::optimise::{Incumbent, PresolvedOptimiser, TieBreak};
use crate::problem::Problem;

/// The best value of an objective over the points of a [`Model`](crate::Model).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The objective's value.
    pub value: Rational,
    /// A point with that value, chosen as for [`Optimum`](crate::Optimum) unless the caller asked
    /// for [some optimum](crate::Model::some_optimum).
    pub point: Vec<Rational>,
}

struct Unfinished {
    best: Option<Solution>,
    bound: Option<Rational>,
}

impl Error {
    /// The best point that an optimisation had found when its time ran out. It need not be the
    /// smallest point of its value.
    pub fn best(&self) -> Option<&Solution> {
        self.partial::<Unfinished>()?.best.as_ref()
    }

    /// A proved bound on the optimum, from an optimisation whose time ran out. No point has a
    /// better value.
    pub fn bound(&self) -> Option<&Rational> {
        self.partial::<Unfinished>()?.bound.as_ref()
    }
}

/// The best value of an affine `form` in the problem's first coordinates, and a point in those
/// coordinates that attains it.
pub(crate) fn optimum(
    problem: &Problem,
    form: &[Rational],
    is_minimum: bool,
    ties: TieBreak,
) -> Result<Solution> {
    let own = form.len() - 1;
    let last = problem.dimension();
    let mut scaled = Rational::homogeneous(form)?;
    let denominator = scaled.pop().unwrap_or(Int::ONE);
    // The form is its constant plus `unit` times a primitive direction, which is to be maximised.
    let mut direction = spread(&scaled, &Vec::from_iter(0..own), last + 1);
    direction[last] = Int::ZERO;
    let content = vector::content(&direction).max(Int::ONE);
    let divisor = if is_minimum { -content } else { content };
    direction.iter_mut().for_each(|x| *x = x.div_exact(&divisor));
    let unit = Rational::ratio(&divisor, &denominator);
    let value = |height: Rational| height * &unit + &form[own];
    let solution = |point: Vec<Int>| {
        let mut coordinates = Rational::from_homogeneous(&point);
        coordinates.truncate(own);
        Solution { value: value(value_at(&direction, &point)), point: coordinates }
    };
    let mut incumbent = Incumbent::default();
    match PresolvedOptimiser::new(problem)?.optimum(&direction, ties, &mut incumbent) {
        Err(error) if error.kind() == ErrorKind::TimeLimit => {
            let best = incumbent.point.map(solution);
            Err(error.with_partial(Unfinished { best, bound: incumbent.bound.map(value) }))
        }
        point => point.map(solution),
    }
}
