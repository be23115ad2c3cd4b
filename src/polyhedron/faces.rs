//! The faces of a polyhedron and its triangulation, found by going down from one [`Boundary`] to
//! the next.

use std::collections::{BTreeSet, HashSet};

use super::boundary::{self, Boundary, Word};
use super::{Generators, Polyhedron};
use crate::conversion::{ConicHull, RowKind};
use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::bits;
use crate::run;

/// The generators of a face, in increasing order.
pub(crate) type Face = Vec<usize>;

/// With up to this many vertices or this many facets, evaluating every facet on every vertex costs
/// less than a conversion.
const MAX_FOR_DIRECT_INCIDENCE: usize = 1024;

/// The boundary of the cone of `rows`, and the normals of its facets. The first `lines` rows are
/// lines, and all the others are extreme.
fn boundary_of(rows: &Matrix, lines: usize) -> Result<(Boundary, Matrix)> {
    let hull = ConicHull::of(rows, lines, RowKind::Generators)?;
    let facet = |facet: usize| {
        let mut members = hull.members.get(facet).to_vec();
        members.sort_unstable();
        boundary::face(members.into_iter().map(|row| row as usize - lines))
    };
    Ok((Boundary::new((0..hull.members.len()).map(facet))?, hull.normals))
}

/// Lists the faces a given number of dimensions below a cone, apart from those at infinity.
struct FaceDescent {
    /// The number of generators that are points. The rays come after them.
    points: usize,
    met: HashSet<Vec<Word>>,
    found: BTreeSet<Face>,
    meter: run::Meter,
}

impl FaceDescent {
    fn below(&mut self, boundary: &Boundary, rank: usize, steps: usize) -> Result<()> {
        for index in 0..boundary.len() {
            let facet = boundary.facet(index);
            let is_finite =
                boundary::generators(facet).next().is_some_and(|first| first < self.points);
            if is_finite && !self.met.contains(facet) {
                self.meter.add(64 + 3 * size_of_val(facet))?;
                self.met.insert(facet.to_vec());
                match steps {
                    1 => drop(self.found.insert(boundary::generators(facet).collect())),
                    _ => self.below(&boundary.of_facet(index, rank - 1)?, rank - 1, steps - 1)?,
                }
            }
        }
        Ok(())
    }
}

/// Simplicial cones that tile the pointed cone of the extreme `rows`, which has dimension `rank`.
/// They meet face to face.
pub(crate) fn triangulate(rows: &Matrix, rank: usize) -> Result<Vec<Face>> {
    if rows.len() == rank {
        return Ok(vec![(0..rank).collect()]);
    }
    let boundary = boundary_of(rows, 0)?.0;
    let mut simplices = Vec::new();
    for base in boundary.bases(0) {
        boundary.pull(base, rank - 1, &mut vec![0], &mut |corners| {
            simplices.push(corners.to_vec());
            run::ensure_fits(simplices.len() * (rank * 16 + 48))
        })?;
    }
    simplices.sort_unstable();
    Ok(simplices)
}

impl Polyhedron {
    /// The faces of one dimension, in the order of their generators.
    pub(crate) fn faces(&self, dimension: usize) -> Result<Vec<Self>> {
        let Generators { points, rays, lines } = self.generators()?;
        let Some(top) = self.dimension()?.filter(|&top| (lines.len()..=top).contains(&dimension))
        else {
            return Ok(Vec::new());
        };
        if dimension == lines.len() {
            return self.subshapes((0..points.len()).map(|point| vec![point]));
        }
        if dimension == top {
            return self.subshapes([(0..points.len() + rays.len()).collect()]);
        }
        let met = HashSet::new();
        let meter = run::Meter::default();
        let mut descent = FaceDescent { points: points.len(), met, found: BTreeSet::new(), meter };
        descent.below(&self.boundary()?.0, top + 1 - lines.len(), top - dimension)?;
        self.subshapes(descent.found)
    }

    /// The boundary of the cone of the points and then the rays, and its facets' normals.
    pub(crate) fn boundary(&self) -> Result<(Boundary, Matrix)> {
        let generators @ Generators { points, rays, lines } = self.generators()?;
        if let Some(known) = self.known_constraints().filter(|_| generators.is_bounded())
            && points.len().min(known.inequalities.len()) <= MAX_FOR_DIRECT_INCIDENCE
        {
            let normals = &known.inequalities;
            let all = Rows32::of(points);
            let words = bits::words(points.len());
            let facet = |normal| boundary::face(bits::members(&all.signs(normal, words)[1]));
            return Ok((Boundary::new(normals.rows().map(facet))?, normals.clone()));
        }
        let rows = lines.rows().chain(points.rows()).chain(rays.rows());
        boundary_of(&Matrix::from_rows(points.width(), rows), lines.len())
    }

    /// Simplices that tile a bounded polyhedron.
    pub(crate) fn simplices(&self) -> Result<Vec<Self>> {
        match self.dimension()? {
            Some(dimension) => {
                self.subshapes(triangulate(&self.generators()?.points, dimension + 1)?)
            }
            None => Ok(Vec::new()),
        }
    }

    /// A polyhedron for each list of indices into the points and then the rays. Each has all the
    /// lines.
    fn subshapes(&self, lists: impl IntoIterator<Item = Face>) -> Result<Vec<Self>> {
        let Generators { points, rays, lines } = self.generators()?;
        let meter = run::Meter::default();
        let subshape = |list: Face| {
            let (finite, infinite) = list.split_at(list.partition_point(|&g| g < points.len()));
            let part = Generators {
                points: Matrix::from_rows(points.width(), finite.iter().map(|&g| &points[g])),
                rays: Matrix::from_rows(
                    rays.width(),
                    infinite.iter().map(|&g| &rays[g - points.len()]),
                ),
                lines: lines.clone(),
            };
            meter
                .add(size_of::<Self>() + part.points.bytes() + part.rays.bytes() + lines.bytes())?;
            Ok(Self::canonical(part.canonical()?))
        };
        lists.into_iter().map(subshape).collect()
    }
}
