//! Counting the points of a union, or the distinct images of a problem's points. This file chooses
//! the method.
//!
//! | method | when it takes part |
//! | --- | --- |
//! | counting polyhedra that have one witness for each point | always |
//! | listing the points | as the leader, if pieces may overlap or have existential variables |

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

/// With up to this many existential variables in each piece, the method of witnesses usually ends
/// soon. Its cost grows exponentially with their number.
const MAX_EASY_EXISTENTIALS: usize = 4;
/// In that case it runs first, for some tens of milliseconds, which is enough for most sets that
/// compilers bring.
const WITNESSES_FIRST: Schedule = Schedule::BesideLeader { share: 4.0, head_start: 2e7 };
/// With more existential variables it gets a small share, so that listing takes only an eighth
/// longer.
const LISTING_FIRST: Schedule = Schedule::BesideLeader { share: 0.125, head_start: 0.0 };

/// Lists the points of some pieces in lexicographic order. Each piece has `visible` variables.
pub(crate) fn lister(pieces: &[Conjunction], visible: usize) -> Result<Lister> {
    let parts = pieces.iter().map(|piece| Lister::of(&piece.problem()));
    Ok(Lister::of_union(visible, parts.collect::<Result<_>>()?))
}

fn by_listing(pieces: &[Conjunction], pause: Pause<'_>) -> Result<Int> {
    pause()?;
    let mut lister = lister(pieces, pieces[0].visible)?;
    let mut count_disjoint = Int::ZERO;
    while lister.refill()? {
        count_disjoint += std::mem::take(&mut lister.line.count);
        run::spend(cost::PLAIN_LINE as usize)?;
        pause()?;
    }
    Ok(count_disjoint)
}

/// The number of points of disjoint pieces that have one witness for each point.
fn count_disjoint(pieces: &[Conjunction]) -> Result<Int> {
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
        return count_disjoint(&pieces);
    }
    let schedule =
        if existentials <= MAX_EASY_EXISTENTIALS { WITNESSES_FIRST } else { LISTING_FIRST };
    let mut contest = Contest::new("count of images");
    contest.lead("listing", |pause| by_listing(&pieces, pause));
    contest.enter("witnesses", schedule, || count_disjoint(&witnesses(&pieces)?));
    contest.hold(|a, b| Ok(a == b))
}

/// The number of distinct images of a problem's points on its kept coordinates, which are integer
/// ones.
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
