//! The faces of a polyhedron and its triangulation, from which generators lie on which facets.
//!
//! A face is the increasing list of its generators. Its own facets are the maximal ones among its
//! intersections with the facets of the whole (Kaibel and Pfetsch 2002). No arithmetic is needed,
//! and the facets of a face cost about its incidences times the facets at one generator.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{ConicHull, Generators, Kind, Shape};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::run;

pub(crate) type Face = Vec<usize>;

/// The incidences of a pointed cone.
pub(crate) struct Faces {
    /// For each generator, the facets that hold it.
    facets_at: Vec<Vec<usize>>,
}

impl Faces {
    /// The incidences of the cone of `rows`, which are all extreme, and the facets' normals.
    pub(crate) fn of_cone(rows: &Matrix, lines: usize) -> Result<(Self, Matrix)> {
        let hull = ConicHull::of(rows, lines, Kind::Generators)?;
        let mut facets_at = vec![Vec::new(); rows.len() - lines];
        for facet in 0..hull.members.len() {
            let members = hull.members.get(facet).iter();
            members.for_each(|&row| facets_at[row as usize - lines].push(facet));
        }
        Ok((Self { facets_at }, hull.normals))
    }

    pub(crate) fn whole(&self) -> Face {
        (0..self.facets_at.len()).collect()
    }

    /// The facets of `face`, each with a facet of the whole that cuts it out.
    pub(crate) fn facets_of(&self, face: &[usize]) -> Result<Vec<(usize, Face)>> {
        let mut cuts = BTreeMap::<usize, Face>::new();
        for &generator in face {
            run::checkpoint()?;
            for &facet in &self.facets_at[generator] {
                cuts.entry(facet).or_default().push(generator);
            }
        }
        let mut cuts: Vec<_> = cuts.into_iter().filter(|(_, cut)| cut.len() < face.len()).collect();
        cuts.sort_by_key(|(_, cut)| Reverse(cut.len()));
        let (mut accepted, mut maximal) = (BTreeSet::new(), Vec::new());
        for (facet, cut) in cuts {
            run::checkpoint()?;
            let holds = |other: &usize| {
                accepted.contains(other)
                    && cut.iter().all(|&g| self.facets_at[g].binary_search(other).is_ok())
            };
            let rarest = cut.iter().map(|&g| &self.facets_at[g]).min_by_key(|facets| facets.len());
            if !rarest.is_some_and(|facets| facets.iter().any(holds)) {
                accepted.insert(facet);
                maximal.push((facet, cut));
            }
        }
        Ok(maximal)
    }
}

/// Simplicial cones that tile the pointed cone of the extreme `rows`, which has dimension `rank`.
///
/// This is the pulling triangulation: a face's first generator is joined to its facets that do not
/// hold it. The rule is the same in every face, so the pieces meet face to face.
pub(crate) fn triangulate(rows: &Matrix, rank: usize) -> Result<Vec<Face>> {
    if rows.len() == rank {
        return Ok(vec![(0..rank).collect()]);
    }
    let (faces, _) = Faces::of_cone(rows, 0)?;
    let (mut open, mut simplices) = (vec![(Face::new(), faces.whole())], Vec::new());
    while let Some((mut apexes, face)) = open.pop() {
        if apexes.len() + face.len() == rank {
            apexes.extend(face);
            simplices.push(apexes);
            run::ensure_fits(simplices.len() * (rank * 16 + 48))?;
            continue;
        }
        apexes.push(face[0]);
        let away = faces.facets_of(&face)?.into_iter().filter(|(_, facet)| facet[0] != face[0]);
        open.extend(away.map(|(_, facet)| (apexes.clone(), facet)));
    }
    simplices.sort_unstable();
    Ok(simplices)
}

impl Shape {
    /// The faces of one dimension, in the order of their generators.
    pub(crate) fn faces(&self, dimension: usize) -> Result<Vec<Self>> {
        let Generators { points, rays, lines } = self.generators()?;
        let Some(top) = self.dimension()?.filter(|&top| (lines.len()..=top).contains(&dimension))
        else {
            return Ok(Vec::new());
        };
        let mut level = BTreeSet::new();
        if dimension == lines.len() {
            level.extend((0..points.len()).map(|point| vec![point]));
        } else {
            let rows = lines.rows().chain(points.rows()).chain(rays.rows());
            let (faces, _) = Faces::of_cone(&Matrix::from_rows(points.width(), rows), lines.len())?;
            level.insert(faces.whole());
            for _ in dimension..top {
                let meter = run::Meter::default();
                for face in std::mem::take(&mut level) {
                    // A face with no point lies at infinity.
                    for (_, facet) in faces.facets_of(&face)? {
                        let bytes = 64 + size_of_val(&facet[..]);
                        if facet[0] < points.len() && level.insert(facet) {
                            meter.add(bytes)?;
                        }
                    }
                }
            }
        }
        self.subshapes(level)
    }

    /// Simplices that tile a bounded shape.
    pub(crate) fn simplices(&self) -> Result<Vec<Self>> {
        match self.dimension()? {
            Some(dimension) => {
                self.subshapes(triangulate(&self.generators()?.points, dimension + 1)?)
            }
            None => Ok(Vec::new()),
        }
    }

    /// A shape for each list of indices into the points and then the rays. Each has all the lines.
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
            Ok(Self::canonical(part.canonical()?, None))
        };
        lists.into_iter().map(subshape).collect()
    }
}
