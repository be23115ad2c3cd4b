//! From one facet to its neighbours: take one ridge from each orbit of the facet's stabiliser, and
//! rotate about it.

use super::context::Context;
use super::facet::FacetCone;
use super::start::Subproblem;
use crate::conversion::race::facets_of_face;
use crate::error::Result;
use crate::number::Int;
use crate::run::{self, cost};
use crate::symmetry::permutation::Permutation;
use crate::symmetry::{Representatives, Symmetry};

/// Neighbours of the facet with this `normal`. They include one from each neighbouring orbit that
/// is not `known`, and none from a known orbit.
pub(crate) fn new_neighbours(
    symmetry: &Symmetry<'_>,
    known: &Representatives<'_>,
    normal: &[Int],
    context: &Context<'_>,
) -> Result<Vec<Vec<Int>>> {
    let rows = symmetry.configuration.rows;
    if rows.width() == 1 {
        return Ok(Vec::new());
    }

    // 1. Find the facet's stabiliser, as permutations of the facet's own generators.
    let action = known.action;
    let facet = FacetCone::new(&symmetry.rows, normal);
    let stabiliser = action.stabiliser(&symmetry.members(normal))?;
    let place = |row: u32| facet.members.partition_point(|&member| member < row as usize) as u32;
    let restricted =
        |images: &Permutation| facet.members.iter().map(|&row| place(images[row])).collect();
    let generators: Vec<_> = stabiliser.generators.iter().map(restricted).collect();

    // 2. Find one ridge from each orbit of the stabiliser.
    let face = facet.generators(rows);
    let ridges = facets_of_face(
        &Subproblem {
            rows: &face,
            generators: &generators,
            most: &stabiliser.order,
            members: &facet.members,
            known,
        },
        context,
    )?;

    // 3. Rotate about each ridge, and keep the neighbours whose orbits are new.
    let turn = cost::rotation(rows.len(), rows.width());
    let work_each = turn + 2 * cost::refinement(rows.len(), rows.width());
    let parts = run::map_ranges(ridges.len(), work_each, |range| {
        let mut fresh = Representatives::new(action);
        let mut found = Vec::new();
        for neighbour in range.filter_map(|ridge| facet.rotated(ridges.row(ridge))) {
            run::spend(turn)?;
            let set = symmetry.members(&neighbour);
            let colouring = action.colouring_of(&set);
            if known.find(&colouring)?.is_none() && fresh.insert_coloured(&set, &colouring)? {
                found.push(neighbour);
            }
        }
        Ok(found)
    })?;
    Ok(run::concatenate(parts))
}
