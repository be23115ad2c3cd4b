//! The lexicographically first points of a union. Some visible variables are its *outputs*, and the
//! others its inputs. For each value of the inputs, the result has the first value of the outputs.
//!
//! 1. `pip` gives each piece's first output as a function of the inputs, by cases.
//! 2. Where two of those functions are both defined, their values are compared, and each loses the
//!    inputs at which the other comes first. The pieces that remain are coalesced.
//! 3. If `pip` gives up, the result is the union minus the points that come after one of its
//!    points. That is slower, but polynomial in the digits for a fixed number of variables.

use std::ops::Range;

use super::algebra::{difference, is_subset};
use super::coalesce::coalesced;
use super::conjunction::Conjunction;
use super::pieces::Pieces;
use super::pip::{Leaf, ParametricProgram};
use super::sampled::Sampled;
use crate::error::{Error, ErrorKind, Result};
use crate::linalg::SparseRow;
use crate::number::Int;

/// The order in which the outputs are compared.
#[derive(Clone)]
pub(crate) struct Order {
    pub(crate) outputs: Range<usize>,
    /// Whether the greatest output comes first.
    pub(crate) is_reversed: bool,
}

impl Order {
    /// The form that is less for an earlier value of an output.
    fn rank(&self, value: &SparseRow) -> SparseRow {
        if self.is_reversed { value.negated() } else { value.clone() }
    }

    /// The piece with existential variables in place of its outputs, and their ranks. The outputs
    /// stay visible, but are in no row.
    fn hiding_outputs(&self, piece: &Conjunction) -> (Conjunction, Vec<SparseRow>) {
        let place = |column: usize| (!self.outputs.contains(&column)).then_some(column);
        let hidden = (piece.visible..).take(self.outputs.len());
        let ranks = hidden.map(|column| self.rank(&SparseRow::unit(column)));
        (piece.rearranged(piece.visible, place), ranks.collect())
    }

    /// For each output, its own rank minus the given one.
    fn excess(&self, ranks: &[SparseRow]) -> impl Iterator<Item = SparseRow> {
        let own = self.outputs.clone().map(|column| self.rank(&SparseRow::unit(column)));
        own.zip(ranks).map(|(own, rank)| own.combined(&Int::ONE, rank, &-Int::ONE))
    }
}

/// The inputs at which each of two leaves comes after the other. In a tie, the second comes after,
/// unless the two always agree.
fn where_later(first: &Leaf, second: &Leaf) -> Result<[Vec<Conjunction>; 2]> {
    let mut later = [Vec::new(), Vec::new()];
    let mut common = first.domain.clone();
    let images = common.import_locals(&second.domain, common.identity());
    common.add_rows_of(&second.domain, &images);
    let Some(mut tied) = Sampled::new(common)? else {
        return Ok(later);
    };
    let mut is_tied = true;
    for (own, theirs) in first.values.iter().zip(&second.values) {
        let lead = theirs.composed(&images).combined(&Int::ONE, own, &-Int::ONE);
        for (side, at_least) in later.iter_mut().zip([lead.clone(), lead.negated()]) {
            if let Some(part) =
                is_tied.then(|| tied.part(at_least.complement())).transpose()?.flatten()
            {
                side.push(part.into_piece());
                is_tied = tied.restrict(at_least)?;
            }
        }
    }
    if later.iter().all(Vec::is_empty) {
        return Ok(later);
    }
    later[1].extend(is_tied.then(|| tied.into_piece()));

    // If one leaf always comes first, its whole domain is a simpler description.
    Ok(match later {
        [none, _] if none.is_empty() => [none, vec![first.domain.clone()]],
        [_, none] if none.is_empty() => [vec![second.domain.clone()], none],
        both => both,
    })
}

/// Step 2, for the leaves of each piece.
fn first_of_leaves(functions: Vec<Vec<Leaf>>, order: &Order) -> Result<Vec<Conjunction>> {
    let numbered = functions.into_iter().enumerate();
    let leaves = Vec::from_iter(numbered.flat_map(|(i, own)| own.into_iter().map(move |x| (i, x))));
    let mut lost = vec![Vec::new(); leaves.len()];
    for (i, j) in (0..leaves.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if leaves[i].0 != leaves[j].0 {
            let [first, second] = where_later(&leaves[i].1, &leaves[j].1)?;
            lost[i].extend(first);
            lost[j].extend(second);
        }
    }
    let mut pieces = Pieces::default();
    for ((_, Leaf { domain, values }), lost) in leaves.into_iter().zip(lost) {
        let graph = Conjunction {
            locals: domain.locals.clone(),
            equations: order.excess(&values).collect(),
            ..Conjunction::universe(domain.visible)
        };
        for part in difference(&[domain], &lost)? {
            let part = part.meeting(&graph, graph.identity()).normalised()?;
            part.into_iter().try_for_each(|part| pieces.push(part))?;
        }
    }
    Ok(pieces.found)
}

/// Step 3.
fn by_difference(pieces: &[Conjunction], order: &Order) -> Result<Vec<Conjunction>> {
    let mut later = Vec::new();
    for piece in pieces {
        let (mut tied, ranks) = order.hiding_outputs(piece);
        for excess in order.excess(&ranks) {
            later.extend(tied.with(excess.negated().complement()).simplified()?);
            tied.equations.push(excess);
        }
    }
    difference(pieces, &later)
}

/// Step 3, for a union in which some outputs may have no first value.
fn by_checked_difference(pieces: &[Conjunction], order: &Order) -> Result<Vec<Conjunction>> {
    let inputs = |pieces: &[Conjunction]| {
        Vec::from_iter(pieces.iter().map(|piece| order.hiding_outputs(piece).0))
    };
    let first = by_difference(pieces, order)?;
    if is_subset(&inputs(pieces), &inputs(&first))? {
        return Ok(first);
    }
    let [end, way] = if order.is_reversed { ["last", "rise"] } else { ["first", "fall"] };
    let message = format!("there is no {end} point, because a coordinate can {way} without limit");
    Err(Error::new(ErrorKind::Unbounded, message))
}

/// The points of a union that no other point with the same inputs comes before. It fails if some
/// inputs have outputs, but no first one.
pub(crate) fn first_points(pieces: &[Conjunction], order: &Order) -> Result<Vec<Conjunction>> {
    let mut programs = Vec::new();
    for piece in pieces {
        // After simplification, the existential variables are bounded at each point.
        if let Some(piece) = piece.clone().simplified()? {
            let (hidden, ranks) = order.hiding_outputs(&piece);
            match ParametricProgram::new(hidden, ranks)? {
                Some(program) => programs.push(program),
                None => return by_checked_difference(pieces, order),
            }
        }
    }
    match programs.into_iter().map(ParametricProgram::solve).collect::<Result<_>>()? {
        Some(functions) => coalesced(first_of_leaves(functions, order)?, &order.outputs),
        None => by_difference(pieces, order),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::number::Random;

    /// Each variable of a test runs from minus this to this.
    const REACH: i64 = 4;

    /// One input, two outputs and perhaps an existential variable, in a box with two random rows.
    fn random_piece(random: &mut Random, round: usize) -> Conjunction {
        let mut piece = Conjunction { locals: vec![None; round % 2], ..Conjunction::universe(3) };
        for (column, sign) in (0..piece.columns()).flat_map(|column| [(column, 1), (column, -1)]) {
            piece.inequalities.push(SparseRow::of_terms(vec![(column, sign.into())], REACH.into()));
        }
        for is_equation in [false, round.is_multiple_of(5)] {
            let terms = (0..piece.columns()).map(|column| (column, random.bits(2))).collect();
            piece.add(SparseRow::of_terms(terms, random.bits(2)), is_equation);
        }
        piece
    }

    fn points_of(pieces: &[Conjunction]) -> Result<Vec<[i64; 3]>> {
        let span = || -REACH..=REACH;
        let mut points = Vec::new();
        for point in span().flat_map(|i| span().flat_map(move |x| span().map(move |y| [i, x, y]))) {
            let has =
                |found, piece: &Conjunction| Ok(found || piece.contains(&point.map(Int::from))?);
            if pieces.iter().try_fold::<_, _, Result<_>>(false, has)? {
                points.push(point);
            }
        }
        Ok(points)
    }

    #[test]
    fn each_method_gives_the_first_outputs() -> Result<()> {
        let mut random = Random::default();
        for round in 0..12 {
            let pieces = [round, round / 2].map(|kind| random_piece(&mut random, kind));
            let order = Order { outputs: 1..3, is_reversed: round % 3 == 0 };
            let mut all = points_of(&pieces)?;
            if !order.is_reversed {
                all.reverse();
            }
            let by_input = BTreeMap::from_iter(all.into_iter().map(|point| (point[0], point)));
            let expected = Vec::from_iter(by_input.into_values());
            assert_eq!(points_of(&first_points(&pieces, &order)?)?, expected, "round {round}");
            assert_eq!(
                points_of(&by_checked_difference(&pieces, &order)?)?,
                expected,
                "round {round}"
            );
        }
        Ok(())
    }
}
