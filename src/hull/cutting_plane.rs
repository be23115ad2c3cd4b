//! The integer hull by outer approximation, with cutting planes (Gomory 1958) each of which is a
//! facet.
//!
//! Invariant: an outer polyhedron, which starts as the oracle's enclosure, contains the hull. If it
//! has a vertex that is not in the hull, the ray from an interior point to that vertex leaves the
//! hull through a facet, which cuts the vertex off. When no such vertex is left, the two are equal.
//!
//! There is one linear program over the oracle's points for each facet of the answer, and one for
//! each vertex that is not plainly in the hull. The rest is the double description of the outer
//! polyhedra, which may have more vertices than the answer.

use super::oracle::{Enclosure, HullCone, Oracle};
use crate::conversion::OuterPolyhedron;
use crate::error::Result;
use crate::linalg::{Echelon, FreeColumns, Matrix};
use crate::polyhedron::Constraints;

pub(super) fn from_outside(oracle: &impl Oracle) -> Result<HullCone> {
    let width = oracle.basis().width();
    let Enclosure { inequalities, lines } = oracle.enclosure()?;
    // The hull has the enclosure's lines, so only a section across them is cut.
    let section = FreeColumns::of(Echelon::of(width, lines.rows())?);
    if section.columns.len() == 1 {
        let origin = section.all_padded(&Matrix::identity(1))?;
        return Ok(HullCone { extreme: origin, lines, facets: Matrix::new(width) });
    }
    let rows = Constraints::of_inequalities(inequalities).cone_rows();
    let mut outer = OuterPolyhedron::new(rows.columns(&section.columns))?;
    let mut shooter = super::oracle::shooter(oracle)?;
    outer.cut_by(|generator| {
        let generator = section.padded(generator);
        if oracle.plainly_holds(&generator) {
            return Ok(None);
        }
        let cut = shooter.cut(&generator)?;
        Ok(cut.map(|row| section.restricted(&row)))
    })?;
    let (extreme, facets) = outer.finish()?;
    Ok(HullCone {
        extreme: section.all_padded(&extreme)?,
        lines,
        facets: section.all_completed(&facets)?,
    })
}
