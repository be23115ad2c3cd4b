//! Presolve: a simpler problem with the same answers, and the record that maps those answers back.
//!
//! Each reduction has a file, which says what it preserves. The reductions take turns until none
//! finds more, and each turn is about linear in the number of coefficients. So a model comes out
//! much the same however it was written.

mod big_m;
mod blocks;
mod bounds;
mod draft;
mod hidden;
mod origin;
mod parallel;
mod postsolve;
mod redundant;
mod substitution;

pub(crate) use blocks::{Block, blocks};
pub(crate) use draft::Keep;
pub(crate) use postsolve::Postsolve;

use draft::Draft;

use crate::error::Result;
use crate::portfolio::Audit;
use crate::problem::Problem;

/// Later rounds seldom find anything, and each costs a pass over the rows.
const MAX_ROUNDS: usize = 12;

/// A reduction's name, and its function, which returns the number of changes that it made.
type Reduction = (&'static str, fn(&mut Draft) -> Result<usize>);

const EACH_ROUND: [Reduction; 5] = [
    ("bounds tightened", bounds::propagate),
    ("variables fixed", substitution::remove_fixed),
    ("variables substituted", substitution::substitute),
    ("hidden variables dropped", hidden::drop_unconstraining),
    ("parallel rows", parallel::merge),
];
/// This reduction can make a redundant row cut off fractional points, and so hide that it is
/// redundant. So it waits until those rows have been dropped.
const BIG_M: Reduction = ("big-M coefficients", big_m::tighten);
const SHIFT: Reduction = ("variables shifted", origin::shift);
/// This reduction solves linear programs, so it runs only after the others have done their part.
const REDUNDANT: Reduction = ("redundant rows", redundant::drop_redundant);

pub(crate) struct Presolved {
    pub(crate) problem: Problem,
    /// This is `None` if no reduction applied.
    pub(crate) postsolve: Option<Postsolve>,
}

/// The result is `None` if presolve finds that the problem has no point.
pub(crate) fn presolve(problem: &Problem, keep: Keep) -> Result<Option<Presolved>> {
    let unchanged = || Some(Presolved { problem: problem.clone(), postsolve: None });
    // A polygon is solved sooner than it could be presolved, and a set that is given by points has
    // no rows to simplify.
    if problem.is_polygon() || !problem.relaxation.was_given_by_constraints() {
        return Ok(unchanged());
    }
    let mut draft = Draft::new(problem, keep)?;
    let mut changes = Vec::new();
    apply(&mut draft, &[SHIFT], &mut changes)?;
    repeat_reductions(&mut draft, &EACH_ROUND, &mut changes)?;
    if apply(&mut draft, &[SHIFT, REDUNDANT, BIG_M], &mut changes)? {
        repeat_reductions(&mut draft, &[&EACH_ROUND[..], &[BIG_M]].concat(), &mut changes)?;
    }
    log_changes(&draft, &changes);
    Ok(match draft.is_infeasible {
        true => None,
        false if changes.is_empty() && draft.rows_dropped == 0 => unchanged(),
        false => {
            let (reduced, postsolve) = postsolve::finish(draft)?;
            Some(Presolved { problem: reduced, postsolve: Some(postsolve) })
        }
    })
}

fn repeat_reductions(
    draft: &mut Draft,
    reductions: &[Reduction],
    changes: &mut Vec<(&'static str, usize)>,
) -> Result<()> {
    for _ in 0..MAX_ROUNDS {
        if !apply(draft, reductions, changes)? {
            break;
        }
    }
    Ok(())
}

/// Gives each reduction a turn, adds up their `changes`, and says whether there were any.
fn apply(
    draft: &mut Draft,
    reductions: &[Reduction],
    changes: &mut Vec<(&'static str, usize)>,
) -> Result<bool> {
    let mut has_changed = false;
    for &(name, reduce) in reductions {
        let count = if draft.is_infeasible { 0 } else { reduce(draft)? };
        if count > 0 {
            has_changed = true;
            draft.clean_rows()?;
            match changes.iter_mut().find(|(known, _)| *known == name) {
                Some((_, total)) => *total += count,
                None => changes.push((name, count)),
            }
        }
    }
    Ok(has_changed)
}

fn log_changes(draft: &Draft, changes: &[(&str, usize)]) {
    if log::log_enabled!(target: "inthull", log::Level::Debug) {
        let dropped = [("rows implied by bounds", draft.rows_dropped)];
        let all = changes.iter().chain(&dropped).filter(|(_, count)| *count > 0);
        let mut parts: Vec<_> = all.map(|(name, count)| format!("{name}: {count}")).collect();
        parts.push(match draft.is_infeasible {
            true => "there is no point".to_owned(),
            false => format!(
                "variables left: {}; rows left: {}",
                draft.columns().count(),
                draft.rows.len()
            ),
        });
        log::debug!(target: "inthull", "presolve: {}", parts.join("; "));
    }
}

/// Answers a question block by block, after presolve.
///
/// `solve` answers it for one block, or returns `None` if the block has no point. `combine` makes
/// the problem's answer from those of all the blocks and the record of presolve, or from `None` if
/// there is no point.
pub(crate) fn by_blocks<Part, T>(
    question: &'static str,
    problem: &Problem,
    solve: impl Fn(Block) -> Result<Option<Part>>,
    combine: impl Fn(Option<(Vec<Part>, Option<Postsolve>)>) -> Result<T>,
    agree: impl Fn(&T, &T) -> Result<bool>,
) -> Result<T> {
    let answer = |blocks: Vec<Block>, postsolve| {
        let parts: Option<_> = blocks.into_iter().map(&solve).collect::<Result<_>>()?;
        combine(parts.map(|parts| (parts, postsolve)))
    };
    let with_presolve = || match presolve(problem, Keep::Points)? {
        Some(Presolved { problem, postsolve }) => answer(blocks(&problem, &[])?, postsolve),
        None => combine(None),
    };
    audited(question, with_presolve, || answer(vec![Block::of_all(problem)], None), agree)
}

/// The answer `with` presolve. The audit asks whether it `agree`s with the answer `without`.
pub(crate) fn audited<T>(
    question: &'static str,
    with: impl FnOnce() -> Result<T>,
    without: impl FnOnce() -> Result<T>,
    agree: impl Fn(&T, &T) -> Result<bool>,
) -> Result<T> {
    let audit = Audit::if_asked_for(question);
    let answer = with();
    if let Some(audit) = audit {
        audit.compare(("presolve", &answer), ("no presolve", without), agree)?;
    }
    answer
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::linalg::SparseRow;
    use crate::number::{Int, select};
    use crate::testing::{self, Kind, Sample};

    /// The sample with a slack variable, a twin, a repeated row and a sum of rows. Its own columns
    /// come first.
    fn disguised(sample: &Sample, choice: usize) -> Problem {
        let mut rows = crate::polyhedron::SparseConstraints::of(&sample.constraints());
        let count = rows.inequalities.len();
        let [first, second] = [choice, choice / 7].map(|x| rows.inequalities[x % count].clone());
        rows.inequalities.extend([first.combined(&Int::ONE, &second, &2.into()), second]);
        let [slack, twin] = [sample.dimension, sample.dimension + 1].map(SparseRow::unit);
        rows.equations.push(first.combined(&Int::ONE, &slack, &-Int::ONE));
        rows.equations.push(twin.combined(
            &Int::ONE,
            &SparseRow::unit(choice % sample.dimension),
            &Int::ONE,
        ));
        rows.inequalities[choice % count] = slack;
        rows.dimension += 2;
        Problem::of(rows)
    }

    /// The images that some reductions leave, mapped back, in the reduced problem's order.
    fn images_after(
        reductions: &[Reduction],
        problem: &Problem,
        keep: Keep,
    ) -> Result<Vec<Vec<Int>>> {
        let mut draft = Draft::new(problem, keep)?;
        apply(&mut draft, reductions, &mut Vec::new())?;
        if draft.is_infeasible {
            return Ok(Vec::new());
        }
        let (reduced, postsolve) = postsolve::finish(draft)?;
        let images = crate::enumerate::Lister::as_given(&reduced)?.drain()?;
        Ok(images
            .iter()
            .map(|image| postsolve.generator(&[image, &[Int::ONE][..]].concat()))
            .collect())
    }

    proptest! {
        #![proptest_config(testing::config(120))]

        #[test]
        fn each_reduction_keeps_the_images_of_brute_force(
            sample in testing::programs(Kind { box_size: 100, ..Kind::POLYTOPES }),
            choice in 0..9999_usize,
            mask in prop_oneof![Just(4095), 1..4096_usize],
        ) {
            let mut kept: Vec<_> = (0..sample.dimension).filter(|j| mask >> j & 1 == 1).collect();
            prop_assume!(!kept.is_empty());
            let turn = choice % kept.len();
            kept.rotate_left(turn);
            let image = |point: &Vec<i128>| select(&testing::numbers(&[&point[..], &[1]].concat()), &kept);
            let expected = Vec::from_iter(sample.points().iter().map(image).collect::<BTreeSet<_>>());
            let problem = disguised(&sample, choice).keeping(kept.clone());
            let all = [&[SHIFT][..], &EACH_ROUND, &[REDUNDANT, BIG_M], &EACH_ROUND].concat();
            let alone = EACH_ROUND.into_iter().chain([SHIFT, REDUNDANT, BIG_M]).map(|reduction| vec![reduction]);
            for reductions in alone.chain([all.clone()]) {
                prop_assert_eq!(&images_after(&reductions, &problem, Keep::Order)?, &expected, "{}", reductions[0].0);
            }
            let mut unordered = images_after(&all, &problem, Keep::Points)?;
            unordered.sort();
            prop_assert_eq!(unordered, expected);
        }
    }
}
