//! The opposite-vertex idea in any dimension: the hull by inner approximation (as in Hartmann
//! 1989).
//!
//! The inner hull starts from the points that the oracle knows. Beyond each of its facets lies a
//! residual region. If that region has no point, the facet is final. Otherwise the region's
//! farthest point joins the hull, and no later facet is violated by the face of the answer that
//! this point lies on. So there is one search for each facet of the answer, and at most one for
//! each other face. For a system, each search is polynomial in the digits when the dimension is
//! fixed.
//!
//! The regions are searched in parallel. Which points are found on the way depends on the threads,
//! but the final hull does not.

use super::frontier;
use crate::conversion::{BeneathBeyond, Members};
use crate::error::Result;
use crate::hull::oracle::{HullCone, Oracle};

pub(in crate::hull) fn from_inside(oracle: &impl Oracle) -> Result<HullCone> {
    let width = oracle.basis().width();
    let mut cone = BeneathBeyond::simplicial(oracle.basis().clone())?;
    if oracle.known().len() > width {
        for known in oracle.known().rows() {
            if let Some(seen) = cone.facet_seen_by(known)? {
                cone.insert(known, seen)?;
            }
        }
    }
    frontier::close(&mut cone, |normal| oracle.beyond(normal))?;
    let parts = Members::new(cone.members())?.extreme_and_lineal(cone.generator_count(), width)?;
    let [extreme, lines] = parts.map(|part| cone.generators().pick(&part));
    Ok(HullCone { extreme, lines, facets: cone.into_normals()? })
}
