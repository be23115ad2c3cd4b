//! From one facet to its neighbours: one ridge from each orbit of its stabiliser, and the turn about that.

use super::classes::Classes;
use super::facet::FacetCone;
use super::facets_of_face;
use super::group::Symmetry;
use super::permutation::Permutation;
use super::start::Subproblem;
use super::workshop::Workshop;
use crate::error::Result;
use crate::number::Int;
use crate::run::{self, cost};

/// Neighbours of a facet, among them one from each orbit that is not `known`, and from no other.
pub(super) fn new_neighbours(
    symmetry: &Symmetry<'_>,
    known: &Classes<'_>,
    normal: &[Int],
    workshop: &Workshop<'_>,
) -> Result<Vec<Vec<Int>>> {
    let rows = symmetry.configuration.rows;
    if rows.width() == 1 {
        return Ok(Vec::new());
    }
    let action = known.action;
    let facet = FacetCone::new(&symmetry.rows, normal);
    let stabiliser = action.stabiliser(&symmetry.members(normal))?;
    let place = |row: u32| facet.members.partition_point(|&member| member < row as usize) as u32;
    let restricted =
        |images: &Permutation| facet.members.iter().map(|&row| place(images[row])).collect();
    let generators: Vec<_> = stabiliser.generators.iter().map(restricted).collect();
    let face = facet.generators(rows);
    let ridges = facets_of_face(
        &Subproblem {
            rows: &face,
            generators: &generators,
            most: &stabiliser.order,
            members: &facet.members,
            known,
        },
        workshop,
    )?;

    let turn = cost::rotation(rows.len(), rows.width());
    let work_each = turn + 2 * cost::refinement(rows.len(), rows.width());
    let parts = run::map_ranges(ridges.len(), work_each, |range| {
        let mut fresh = Classes::new(action);
        let mut found = Vec::new();
        for neighbour in range.filter_map(|ridge| facet.turned(ridges.row(ridge))) {
            run::spend(turn)?;
            let set = symmetry.members(&neighbour);
            let painting = action.paint(&set);
            if known.find(&painting)?.is_none() && fresh.insert_painted(&set, &painting)? {
                found.push(neighbour);
            }
        }
        Ok(found)
    })?;
    Ok(run::concatenate(parts))
}
