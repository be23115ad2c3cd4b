//! Settling one generator: the proof that every edge of the known rows leads from it to another.

use super::tangent::Tangent;
use super::worker::Worker;
use crate::error::{OrInternal, Result};
use crate::number::{Int, bits, vector};

/// Whether another generator lies on all the known rows that this one does, and on more, but not on all.
pub(super) fn is_inside_a_face(worker: &Worker<'_>, generator: usize) -> bool {
    let known = &worker.known;
    let own: Vec<_> = bits::members(&known.rows_on(&[generator])).collect();
    let more = own.len() + 1..known.len();
    known
        .find_on_all(&own, generator, |other| more.contains(&(known.degrees[other] as usize)))
        .is_some()
}

/// The work on one generator.
pub(super) struct Visit {
    pub(super) vertex: usize,
    tangent: Tangent,
}

impl Visit {
    pub(super) fn new(vertex: usize, worker: &Worker<'_>) -> Result<Self> {
        Ok(Self { vertex, tangent: Tangent::new(vec![vertex], &worker.known)? })
    }

    /// Takes one step. In the end it says whether the generator is settled, or else is proved not to be extreme.
    pub(super) fn step(&mut self, worker: &mut Worker<'_>) -> Result<Option<bool>> {
        let Self { vertex, tangent } = self;
        if tangent.step(worker)? {
            return Ok(None);
        }
        if tangent.flag.len() > 1 {
            tangent.descend();
            return Ok(None);
        }
        if tangent.cone.equations().len() > worker.lineality + 1 {
            return Ok((!cut_a_line(worker, tangent, *vertex)?).then_some(false));
        }
        let Some(edge) =
            tangent.cone.slots().find(|&slot| !has_end(worker, tangent, slot, *vertex))
        else {
            return Ok(Some(true));
        };
        let end = far_end(worker, *vertex, &tangent.cone.normals().row(edge));
        let is_cut = end.map(|end| worker.cut(&end)).transpose()?;
        (is_cut == Some(true)).then_some(None).or_internal("an edge has no end")
    }
}

fn far_end(worker: &Worker<'_>, vertex: usize, direction: &[Int]) -> Option<Vec<Int>> {
    worker.known.far_end(&worker.shared.generators[vertex], direction)
}

/// Cuts off an end of a line through a generator, unless both are in the cone and so it is not extreme.
fn cut_a_line(worker: &mut Worker<'_>, tangent: &Tangent, vertex: usize) -> Result<bool> {
    for &slot in tangent.cone.equations() {
        let line = tangent.cone.normals().row(slot);
        let ends =
            far_end(worker, vertex, &line).zip(far_end(worker, vertex, &vector::negated(&line)));
        if let Some((one, other)) = ends {
            return Ok(worker.cut(&one)? || worker.cut(&other)?);
        }
    }
    Ok(false)
}

/// Whether an edge ends in a generator: one that leaves a row of the vertex, and is on all the edge's and one more.
fn has_end(worker: &Worker<'_>, tangent: &Tangent, edge: usize, vertex: usize) -> bool {
    let rows = tangent.rows_on(edge).count();
    let is_end = |other: usize| other != vertex && worker.known.degrees[other] as usize > rows;
    tangent.generator_along(edge, &worker.known, vertex, is_end).is_some()
}
