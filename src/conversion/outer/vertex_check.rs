//! Checking one generator: the proof that every edge of the known facets leads from it to another
//! generator.

use super::separator::Separator;
use super::tangent_cone::TangentCone;
use crate::error::{OrInternal, Result};
use crate::number::{Int, bits, vector};

/// Whether the generator is not a vertex of the known rows: another generator lies on all of its
/// rows and on more, though not on all the rows.
pub(super) fn is_inside_a_face(separator: &Separator<'_>, generator: usize) -> bool {
    let known = &separator.known;
    let own: Vec<_> = bits::members(&known.rows_on(&[generator])).collect();
    let more = own.len() + 1..known.len();
    known
        .find_on_all(&own, generator, |other| more.contains(&(known.degrees[other] as usize)))
        .is_some()
}

/// The check of one generator, which is done in steps.
pub(super) struct VertexCheck {
    pub(super) vertex: usize,
    tangent: TangentCone,
}

impl VertexCheck {
    pub(super) fn new(vertex: usize, separator: &Separator<'_>) -> Result<Self> {
        Ok(Self { vertex, tangent: TangentCone::new(vec![vertex], &separator.known)? })
    }

    /// Takes one step. The last step returns `Some(true)` if the generator is verified, and
    /// `Some(false)` if it is not extreme.
    pub(super) fn step(&mut self, separator: &mut Separator<'_>) -> Result<Option<bool>> {
        let Self { vertex, tangent } = self;

        // 1. Build the tangent cone, face by face down to the generator itself.
        if tangent.step(separator)? {
            return Ok(None);
        }
        if tangent.flag.len() > 1 {
            tangent.descend();
            return Ok(None);
        }

        // 2. At a vertex, the tangent cone has no lines but the vertex's own and the whole cone's.
        if tangent.cone.equations().len() > separator.lineality + 1 {
            return Ok((!cut_a_line(separator, tangent, *vertex)?).then_some(false));
        }

        // 3. Each edge must end in a generator. If one does not, cut its far end off.
        let Some(edge) =
            tangent.cone.slots().find(|&slot| !has_end(separator, tangent, slot, *vertex))
        else {
            return Ok(Some(true));
        };
        let end = far_end(separator, *vertex, &tangent.cone.normals().row(edge));
        let is_cut = end.map(|end| separator.cut(&end)).transpose()?;
        (is_cut == Some(true)).then_some(None).or_internal("an edge has no end")
    }
}

fn far_end(separator: &Separator<'_>, vertex: usize, direction: &[Int]) -> Option<Vec<Int>> {
    separator.known.far_end(&separator.shared.generators[vertex], direction)
}

/// Cuts off one end of a segment of the outer cone through the generator. It returns false if both
/// ends are in the true cone, which shows that the generator is not extreme.
fn cut_a_line(separator: &mut Separator<'_>, tangent: &TangentCone, vertex: usize) -> Result<bool> {
    for &slot in tangent.cone.equations() {
        let line = tangent.cone.normals().row(slot);
        let ends = far_end(separator, vertex, &line).zip(far_end(
            separator,
            vertex,
            &vector::negated(&line),
        ));
        if let Some((one, other)) = ends {
            return Ok(separator.cut(&one)? || separator.cut(&other)?);
        }
    }
    Ok(false)
}

/// Whether an edge ends in a generator. That generator is off some row of the vertex, and on all
/// the edge's rows and one more.
fn has_end(separator: &Separator<'_>, tangent: &TangentCone, edge: usize, vertex: usize) -> bool {
    let rows = tangent.rows_on(edge).count();
    let is_end = |other: usize| other != vertex && separator.known.degrees[other] as usize > rows;
    tangent.generator_along(edge, &separator.known, vertex, is_end).is_some()
}
