//! Rounds of cutting planes at the root node.
//!
//! Each cut is the mixed-integer rounding of a combination of rows. Floats choose the combination,
//! from a row of the tableau (Gomory 1960) or by aggregation (Marchand and Wolsey 2001). The cut
//! itself is computed in integers, so it is valid for every point of the problem in the box,
//! whatever the floats chose.

mod combinations;
mod rounding;
mod split;

use combinations::Combinations;
pub(crate) use rounding::Cut;
use rounding::FractionalPoint;
pub(crate) use split::SplitProof;

use super::relaxation::Relaxation;
use crate::error::Result;
use crate::lp::{Bounds, Constraint, Side, Status};
use crate::number::Int;
use crate::run;

/// Rounds after this many add little but denser rows.
const MAX_ROUNDS: usize = 30;
/// A round has stalled if it lowers the bound by less than this part of what all the rounds have.
const MIN_RELATIVE_GAIN: f64 = 0.01;
/// The rounds stop after this many in a row have stalled.
const MAX_STALLS: usize = 3;
/// More cuts in a round would slow the solves by more than they gain.
const CUTS_PER_ROUND: usize = 100;
/// A cut must be at least this far from the vertex, or its violation is within the errors of
/// floats.
const MIN_DEPTH: f64 = 1e-4;
/// If the cosine between two cuts' normals is above this, the one with the lower score adds little.
const MAX_COSINE: f64 = 0.9;

struct ScoredCut {
    cut: Cut,
    /// Its normal in floats, scaled to length 1, and its distance from the vertex.
    normal: Vec<(usize, f64)>,
    depth: f64,
}

impl ScoredCut {
    fn new(cut: Cut, point: &[f64]) -> Self {
        let row = &cut.row;
        let length = row.norm();
        let normal = row.terms().map(|(column, x)| (column, x.approximate(0) / length)).collect();
        let depth = -row.approximate(point) / length;
        Self { cut, normal, depth }
    }
}

/// Adds cuts that are valid within `bounds`, and keeps those that are tight at the optimum of
/// `objective`. Each cut is shown to `note` first, with the rows from which it was made.
pub(crate) fn add_cuts(
    relaxation: &mut Relaxation,
    bounds: &Bounds<i64>,
    objective: &[Int],
    mut note: impl FnMut(&Cut, &[Constraint]) -> Result<()>,
) -> Result<()> {
    let first_cut = relaxation.rows.len();
    let mut values = Vec::new();
    let mut stalls = 0;
    while matches!(relaxation.simplex.solve(bounds, f64::NEG_INFINITY)?, Status::Optimal) {
        let value = relaxation.simplex.value() / relaxation.simplex.unit();
        if let (Some(first), Some(last)) = (values.first(), values.last()) {
            stalls =
                if last - value > MIN_RELATIVE_GAIN * (first - value) { 0 } else { stalls + 1 };
            relaxation.drop_slack_rows_from(first_cut);
            relaxation.simplex.set_objective(objective, bounds);
            relaxation.simplex.solve(bounds, f64::NEG_INFINITY)?;
        }
        values.push(value);
        if stalls == MAX_STALLS || values.len() > MAX_ROUNDS {
            break;
        }
        let cuts = best_of(separate(relaxation, bounds)?, relaxation.columns());
        if cuts.is_empty() {
            break;
        }
        cuts.iter().try_for_each(|cut| note(cut, &relaxation.rows))?;
        relaxation.add_inequalities(&Vec::from_iter(cuts.into_iter().map(|cut| cut.row)));
    }
    Ok(())
}

/// Cuts that the simplex method's vertex violates.
fn separate(relaxation: &mut Relaxation, bounds: &Bounds<i64>) -> Result<Vec<ScoredCut>> {
    let fractional: Vec<_> = relaxation.fractional().take(2 * CUTS_PER_ROUND).collect();
    let tableau_row =
        |&(column, _): &(usize, f64)| (column, relaxation.simplex.tableau_row(column, Side::Lower));
    let tableau_rows: Vec<_> = fractional.iter().map(tableau_row).collect();
    let vertex = FractionalPoint::new(relaxation, bounds);
    let combinations = Combinations::new(&vertex);
    let mut cuts = Vec::new();
    for (column, weights) in tableau_rows {
        cuts.extend(combinations.cut_from_tableau(column, &weights)?);
    }
    if !fractional.is_empty() {
        for row in 0..relaxation.given_rows {
            cuts.extend(combinations.cut_by_aggregation(row)?);
        }
    }
    Ok(cuts.into_iter().map(|cut| ScoredCut::new(cut, &vertex.values)).collect())
}

/// The deepest cuts for their number of terms, without those that are nearly parallel to a better
/// one.
fn best_of(mut cuts: Vec<ScoredCut>, columns: usize) -> Vec<Cut> {
    cuts.retain(|cut| cut.depth > MIN_DEPTH);
    let score = |cut: &ScoredCut| cut.depth / (cut.normal.len() as f64).sqrt();
    cuts.sort_by(|a, b| score(a).total_cmp(&score(b)));
    let mut chosen = Vec::new();
    while let Some(best) = cuts.pop().filter(|_| chosen.len() < CUTS_PER_ROUND) {
        let mut normal = vec![0.0; columns];
        best.normal.iter().for_each(|&(column, x)| normal[column] = x);
        run::charge(cuts.iter().map(|cut| cut.normal.len()).sum());
        cuts.retain(|cut| {
            cut.normal.iter().map(|&(column, x)| x * normal[column]).sum::<f64>() < MAX_COSINE
        });
        chosen.push(best.cut);
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;
    use crate::optimise::branch_and_bound::dive::dive;
    use crate::polyhedron::SparseConstraints;
    use crate::problem::Problem;
    use crate::testing::Sample;

    /// Knapsacks and covers in three integer variables and up to two continuous ones.
    fn sample(random: &mut Random, continuous: usize) -> Sample {
        let dimension = 3 + continuous;
        let mut between =
            |low: i128, high: i128| low + i128::from(random.word()) % (high - low + 1);
        let mut inequalities = Vec::new();
        for (column, sign) in (0..dimension).flat_map(|column| [(column, -1), (column, 1)]) {
            let mut side = vec![0; dimension + 1];
            (side[column], side[dimension]) = (sign, if sign < 0 { 1 } else { 2 });
            inequalities.push(side);
        }
        for length in [2, dimension, dimension] {
            let mut row = vec![0; dimension + 1];
            row[dimension - 1 - usize::from(continuous > 1 && length == 2)] = between(1, 3);
            row[..length - 1].iter_mut().for_each(|x| *x = between(-9, 9));
            row[dimension] = between(0, 12);
            inequalities.push(row);
        }
        let point = |index: i128| {
            Vec::from_iter(
                [index % 4 - 1, index / 4 % 4 - 1, index / 16 - 1, 0, 0][..dimension].to_vec(),
            )
        };
        let grid = (0..64).map(point).collect();
        Sample {
            dimension,
            inequalities,
            equations: Vec::new(),
            continuous: (3..dimension).collect(),
            ray: None,
            line: None,
            grid,
        }
    }

    #[test]
    fn cuts_keep_every_point_and_a_dive_finds_only_those() -> Result<()> {
        let mut random = Random::default();
        let mut cuts = 0;
        let mut dives = 0;
        for round in 0..150 {
            let sample = sample(&mut random, round % 3);
            let problem = Problem::of(SparseConstraints::of(&sample.constraints()))
                .with_continuous(sample.continuous.clone());
            let objective: Vec<_> =
                (0..=sample.dimension).map(|_| random.below(&19.into()) - Int::from(9)).collect();
            let mut relaxation = Relaxation::new(&problem)?;
            let bounds = relaxation.bounds.clone();
            relaxation.simplex.set_objective(&objective, &bounds);
            relaxation.simplex.solve(&bounds, f64::NEG_INFINITY)?;
            let found = separate(&mut relaxation, &bounds)?;
            add_cuts(&mut relaxation, &bounds, &objective, |_, _| Ok(()))?;
            for point in sample.generators()?.points.rows() {
                assert!(found.iter().all(|x| !x.cut.row.dot(point).is_negative()), "round {round}");
                assert!(relaxation.rows.iter().all(|row| row.admits(point)), "round {round}");
            }
            cuts += found.len();
            if let Some(point) = dive(&mut relaxation, bounds, &objective, f64::NEG_INFINITY)? {
                assert!(problem.admits(&point)?, "round {round}");
                dives += 1;
            }
        }
        assert!(cuts > 150 && dives > 100, "{cuts} cuts, {dives} dives");
        Ok(())
    }
}
