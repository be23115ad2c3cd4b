//! The number of a union's points, or of a problem's images. This file chooses the method.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | counting the polyhedra of `witnesses` | always |
//! | listing the points | as the leader, if pieces may overlap or existential variables are left |

use super::conjunction::Conjunction;
use super::witnesses::witnesses;
use crate::count;
use crate::enumerate::{ImageSystem, Lister};
use crate::error::Result;
use crate::number::Int;
use crate::optimise::Optimiser;
use crate::polyhedron::Constraints;
use crate::portfolio::{Contest, Pause, Schedule};
use crate::problem::Problem;
use crate::run::{self, cost};

/// Up to this many existential variables in a piece, the witnesses are likely to end.
const FEW_EXISTENTIALS: usize = 4;
/// Then they go first, for as long as most compilers' sets take.
const LIKELY: Schedule = Schedule::BesideLeader { share: 4.0, head_start: 2e7 };
/// With more, a long list takes an eighth longer.
const UNLIKELY: Schedule = Schedule::BesideLeader { share: 0.125, head_start: 0.0 };

/// The points of some pieces with so many `visible` variables, in lexicographic order.
pub(crate) fn lister(pieces: &[Conjunction], visible: usize) -> Result<Lister> {
    let parts = pieces.iter().map(|piece| Lister::of(&piece.problem()));
    Ok(Lister::of_union(visible, parts.collect::<Result<_>>()?))
}

fn by_listing(pieces: &[Conjunction], pause: Pause<'_>) -> Result<Int> {
    pause()?;
    let mut lister = lister(pieces, pieces[0].visible)?;
    let mut total = Int::ZERO;
    while lister.refill()? {
        total += std::mem::take(&mut lister.line.count);
        run::spend(cost::PLAIN_LINE as usize)?;
        pause()?;
    }
    Ok(total)
}

/// The sum of the counts of pieces that have one witness for each point.
fn total(pieces: &[Conjunction]) -> Result<Int> {
    pieces.iter().map(|piece| count::count(&Problem::of(piece.lifted()))).sum()
}

pub(crate) fn count(pieces: &[Conjunction]) -> Result<Int> {
    let simplified = pieces.iter().filter_map(|piece| piece.clone().simplified().transpose());
    let pieces = simplified.collect::<Result<Vec<_>>>()?;
    if pieces.iter().all(|piece| piece.visible == 0) {
        return Ok(super::without_empty(pieces)?.len().min(1).into());
    }
    let existentials = pieces.iter().map(|piece| piece.existentials().len()).max().unwrap_or(0);
    if pieces.len() == 1 && existentials == 0 {
        return total(&pieces);
    }
    let schedule = if existentials <= FEW_EXISTENTIALS { LIKELY } else { UNLIKELY };
    let mut contest = Contest::new("count of images");
    contest.lead("listing", |pause| by_listing(&pieces, pause));
    contest.enter("witnesses", schedule, || total(&witnesses(&pieces)?));
    contest.hold(|a, b| Ok(a == b))
}

/// The number of distinct images of a problem's points on its kept coordinates, which are integer ones.
pub(crate) fn count_images(problem: &Problem) -> Result<Int> {
    count::count_by_blocks(problem, |block| {
        if block.hidden().is_empty() {
            return count::count_all(block);
        }
        if block.kept().is_empty() {
            return Ok(usize::from(Optimiser::new(block)?.has_point()?).into());
        }
        let Some(ImageSystem { system, visible }) = ImageSystem::new(block)? else {
            return Ok(Int::ZERO);
        };
        let images =
            Problem::of(Constraints::of_inequalities(system.rows)).keeping((0..visible).collect());
        count(&[Conjunction::of(&images)?])
    })
}
