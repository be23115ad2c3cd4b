//! Proofs that a small independent program can check: of an optimum, of a valid inequality, and
//! that there is no point.
//!
//! The answer is found first, by the usual methods. A second search then proves it on the rows as
//! they were given, with no presolve, and writes each step as it goes.
//!
//! - This file splits a claim into a [`goal`] for each block, and chooses the search for it.
//! - The searches are [`branching`] on the variables of a [`relaxation`], and branching on
//!   [`hyperplanes`]. They compete as the two optimisers do that they resemble.
//! - Both keep their rows on a [`trail`], which passes those that are needed to the [`vipr`] file.

mod branching;
mod goal;
mod hyperplanes;
mod relaxation;
mod trail;
mod vipr;

use std::fs::File;

use goal::Goal;
use hyperplanes::SliceTree;
use vipr::{Line, Writer, contradiction};

use crate::error::{OrInternal, Result};
use crate::linalg::SparseRow;
use crate::lp::{above, value_at};
use crate::number::{Int, Rational, select, vector};
use crate::optimise::branch_and_bound::Relaxation;
use crate::optimise::{PresolvedOptimiser, lattice_schedule, suits_lattice_alone};
use crate::portfolio::{Contest, Pause, Schedule};
use crate::presolve::{self, Block};
use crate::problem::Problem;

const BRANCHING: &str = "branch and cut";
const HYPERPLANES: &str = "hyperplanes";

/// What is known to be true, and is to be proved.
pub(crate) enum Claim {
    Empty,
    /// There are points, and the objective is at most this at each of them.
    AtMost(Rational),
    Optimum {
        value: Rational,
        point: Vec<Rational>,
    },
}

/// A claim about a problem, with the names that the file gives to its parts.
pub(crate) struct Statement {
    /// All its columns are kept.
    pub(crate) problem: Problem,
    /// A coefficient for each column.
    pub(crate) objective: Vec<Rational>,
    pub(crate) is_minimum: bool,
    pub(crate) claim: Claim,
    /// A word for each column, and one for each row in the order of the problem.
    pub(crate) variables: Vec<String>,
    pub(crate) row_names: Vec<String>,
    pub(crate) comments: Vec<String>,
}

impl Statement {
    /// The claim as a row that is not negative, and the factor by which its terms exceed the
    /// objective's.
    fn claim_as_row(&self) -> Result<(SparseRow, Int)> {
        let (Claim::AtMost(bound) | Claim::Optimum { value: bound, .. }) = &self.claim else {
            return Ok((contradiction(), Int::ONE));
        };
        let terms = self.objective.iter().enumerate().filter(|(_, x)| !x.is_zero());
        let (row, factor) = SparseRow::over_denominator(terms, &-bound)?;
        Ok(if self.is_minimum { (row, factor) } else { (row.negated(), -factor) })
    }

    /// Writes the statement and its proof to an empty file.
    pub(crate) fn write_proof(&self, file: &mut File) -> Result<()> {
        let mut writer = Writer::new(file, self)?;
        match self.claim {
            Claim::Empty => {
                let (line, weight) = refute(&self.problem, &mut writer)?;
                writer.finish(vec![(&line, weight)], &Int::ONE)
            }
            _ => prove_by_blocks(&self.problem, &self.claim_as_row()?.0, writer),
        }
    }
}

/// For a problem with no point, a line and a weight whose product is a contradiction.
fn refute(problem: &Problem, writer: &mut Writer<'_>) -> Result<(Line, Int)> {
    for (row, is_equation) in problem.rows()?.all().filter(|(row, _)| row.terms.is_empty()) {
        if row.constant.is_negative() || is_equation && row.constant.is_positive() {
            return Ok((writer.given(row, is_equation)?, -row.constant.clone()));
        }
    }
    let mut blocks = presolve::blocks(problem, &[])?;
    blocks.sort_by_key(|block| block.places.len());
    let mut empty = blocks.pop().or_internal("a problem with no block has no point")?;
    for block in blocks {
        if !PresolvedOptimiser::new(&block.problem)?.has_point()? {
            empty = block;
            break;
        }
    }
    let goal = Goal::new(contradiction(), &empty.problem);
    Ok((prove(&empty, &goal, writer)?, Int::ONE))
}

/// Proves that a `row` holds at every point of a problem that has points. One tree for several
/// blocks would be the product of their trees, so each block's part of the row gets a bound of its
/// own.
fn prove_by_blocks(problem: &Problem, row: &SparseRow, mut writer: Writer<'_>) -> Result<()> {
    let terms = SparseRow { constant: Int::ZERO, ..row.clone() }.dense(problem.dimension() + 1);
    let part = |block: &Block| select(&terms, &block.places);
    let mut blocks = presolve::blocks(problem, &[])?;
    blocks.retain(|block| !vector::is_zero(&part(block)));
    blocks.sort_by_key(|block| block.places.len());

    // Each part is bounded by its least value. The last block has all the room that those leave.
    let mut room = Rational::from(&row.constant);
    let mut lines = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let part = part(block);
        let least =
            if index + 1 == blocks.len() { -&room } else { least_value(&block.problem, &part)? };
        room += &least;
        let goal = Goal::new(SparseRow::of(&above(&part, &least)), &block.problem);
        let (column, coefficient) = &goal.row.terms[0];
        lines.push((
            prove(block, &goal, &mut writer)?,
            Rational::ratio(&part[*column], coefficient),
        ));
    }
    let divisor = Int::lcm_of(lines.iter().map(|(_, weight)| weight.denominator()));
    let premises =
        lines.iter().map(|(line, weight)| (line, (weight * Rational::from(&divisor)).floor()));
    writer.finish(premises.collect(), &divisor)
}

fn least_value(problem: &Problem, form: &[Int]) -> Result<Rational> {
    let best = PresolvedOptimiser::new(problem)?.maximise(&vector::negated(form), None)?;
    Ok(value_at(
        form,
        &best.into_point().or_internal("a block of a bounded problem has no optimum")?,
    ))
}

/// What the winner of the contest leaves: a proof in the file, or a tree that is still to be
/// written.
enum Found {
    Written(Line),
    Tree(SliceTree),
}

fn write_by_branching(
    problem: &Problem,
    goal: &Goal,
    writer: &mut Writer<'_>,
    pause: Pause<'_>,
) -> Result<Line> {
    goal.prove_by(writer, |trail| branching::prove(problem, goal, trail, pause))
}

fn write_tree(
    tree: &SliceTree,
    problem: &Problem,
    goal: &Goal,
    writer: &mut Writer<'_>,
) -> Result<Line> {
    goal.prove_by(writer, |trail| tree.write(problem, goal, trail))
}

/// Proves the `goal` for one block, and returns the line of its conclusion.
fn prove(Block { problem, places }: &Block, goal: &Goal, writer: &mut Writer<'_>) -> Result<Line> {
    writer.use_columns(places.clone());
    let start = writer.mark();
    let mut by_branching =
        |pause: Pause<'_>| write_by_branching(problem, goal, writer, pause).map(Found::Written);
    let by_hyperplanes = || SliceTree::find(problem, goal).map(Found::Tree);
    let mut contest = Contest::new("proof");
    if suits_lattice_alone(problem) {
        contest.enter(HYPERPLANES, Schedule::NoEstimate, by_hyperplanes);
        contest.enter(BRANCHING, Schedule::AuditOnly, || by_branching(&mut || Ok(())));
    } else {
        contest.lead(BRANCHING, by_branching);
        contest.enter(
            HYPERPLANES,
            lattice_schedule(problem, &Relaxation::new(problem)?)?,
            by_hyperplanes,
        );
    }
    // Either method fails if the goal is false, so any two that finish agree.
    match contest.hold(|_, _| Ok(true))? {
        Found::Written(line) => Ok(line),
        Found::Tree(tree) => {
            writer.go_back(start)?;
            write_tree(&tree, problem, goal, writer)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::run;
    use crate::testing::{Kind, Sample, config, numbers, programs};

    /// Branching on variables need not end in an unbounded set.
    const BRANCHING_BUDGET: f64 = 2e7;

    /// The least value of a form on a sample's points, or a contradiction if it has none. Each axis
    /// along which the sample is unbounded is left out of the form.
    fn true_row(sample: &Sample, mut form: Vec<Int>) -> Result<SparseRow> {
        sample.ray.iter().chain(&sample.line).for_each(|&axis| form[axis] = Int::ZERO);
        let generators = sample.generators()?;
        let least = generators.points.rows().map(|point| value_at(&form, point)).min();
        Ok(least.map_or_else(contradiction, |least| SparseRow::of(&above(&form, &least))))
    }

    /// The trail checks each sum in integers, so a conclusion with no assumption is a proof.
    fn each_method_proves(sample: &Sample, costs: &[i128]) -> Result<()> {
        let problem = sample.problem();
        let row = true_row(sample, numbers(&costs[..=sample.dimension]))?;
        if row.terms.is_empty() && row.constant.is_zero() {
            return Ok(());
        }
        let goal = Goal::new(row, &problem);
        let statement = Statement {
            objective: Vec::new(),
            is_minimum: true,
            claim: Claim::Empty,
            variables: vec![String::new(); sample.dimension],
            row_names: vec![String::new(); problem.rows()?.all().count()],
            comments: Vec::new(),
            problem: problem.clone(),
        };
        let path = std::env::temp_dir().join(format!("inthull-proof-{}", std::process::id()));
        let mut file = File::create(&path).unwrap();
        let mut writer = Writer::new(&mut file, &statement)?;
        let by_branching = || write_by_branching(&problem, &goal, &mut writer, &mut || Ok(()));
        let mut lines = Vec::from_iter(run::attempt(BRANCHING_BUDGET, by_branching)?);
        assert!(
            !lines.is_empty()
                || sample.ray.or(sample.line).is_some()
                || sample.problem().rows()?.all().any(|(row, _)| row.bits() > 32)
        );
        lines.push(write_tree(&SliceTree::find(&problem, &goal)?, &problem, &goal, &mut writer)?);
        assert!(lines.iter().all(Line::is_unconditional));
        std::fs::remove_file(path).unwrap();
        Ok(())
    }

    proptest! {
        #![proptest_config(config(150))]

        #[test]
        fn each_method_proves_the_bound_that_brute_force_finds(
            sample in programs(Kind::MIXED),
            costs in prop::collection::vec(-9_i128..=9, 13),
        ) {
            each_method_proves(&sample, &costs)?;
        }
    }
}
