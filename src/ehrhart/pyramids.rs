//! The Ehrhart series from a decomposition of the cone over a polytope into half-open pieces.
//!
//! A face is tiled by the pyramids from one generator over the facets that miss it. Each piece leaves out the
//! facets that one generic point lies beyond, and then no two overlap (Köppe and Verdoolaege 2008).
//!
//! 1. A pyramid of lattice height 1 has the series of its base, over `1 - z^e` for an apex of degree `e`. That
//!    depends only on the base and on which of its facets are left out, so it is found once and kept.
//! 2. Any other is triangulated. The points of each simplex's parallelepiped are counted by their degree, as
//!    in Normaliz (Bruns, Ichim and Söger 2016).
//!
//! The cost is at most about the normalised volume, times the vertices' denominators. With heights of 1 it
//! follows the number of faces instead.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::solid::Solid;
use crate::error::{Error, OrInternal, Result};
use crate::linalg::{Matrix, QuotientGroup, inverse};
use crate::number::{Int, Integers, Random, power_series, vector, word_gcd};
use crate::polyhedron::boundary::{self, Boundary, Word};
use crate::portfolio::Pause;
use crate::run::{self, WorkCounter, cost};

/// The bits of the generic point's weights on the vertices. It then lies on about one wall in 10^12, and its
/// own weights mostly stay in words. Each further try has as many more.
const POINT_BITS: usize = 40;
/// So many simplices are shared among the threads at a time.
const BATCH: usize = 1 << 10;

/// The degrees of a simplex's generators, in rising order.
type Degrees = SmallVec<[usize; 16]>;

/// A sum of polynomials, each over the product of `1 - z^e` for some degrees.
#[derive(Default)]
struct RationalFunction(BTreeMap<Degrees, Vec<Int>>);

impl RationalFunction {
    /// Adds `z^shift` times a numerator.
    fn add(&mut self, degrees: Degrees, shift: usize, numerator: &[Int]) {
        run::charge(cost::row(degrees.len() + numerator.len()));
        let sum = self.0.entry(degrees).or_default();
        sum.resize(sum.len().max(shift + numerator.len()), Int::ZERO);
        sum[shift..].iter_mut().zip(numerator).for_each(|(x, y)| *x += y);
    }

    fn bytes(&self) -> usize {
        self.0.values().map(|numerator| size_of::<Degrees>() + vector::bytes(numerator)).sum()
    }

    /// The first `order` periods of the series. Terms with the same shorter period are continued together.
    fn expanded(self, period: usize, order: usize) -> Result<Vec<Int>> {
        let mut by_period = BTreeMap::new();
        for (degrees, mut series) in self.0 {
            let own = degrees.iter().fold(1, |x, &y| x / word_gcd(x as u64, y as u64) as usize * y);
            series.resize(own * order, Int::ZERO);
            degrees.iter().try_for_each(|&e| power_series::divide(&Integers, &mut series, e))?;
            let sum = by_period.entry(own).or_insert_with(|| vec![Int::ZERO; own * order]);
            vector::add_multiple(sum, &Int::ONE, &series);
        }
        let mut total = vec![Int::ZERO; period * order];
        for (own, mut series) in by_period {
            power_series::extend(&Integers, &mut series, own, order, total.len())?;
            vector::add_multiple(&mut total, &Int::ONE, &series);
        }
        Ok(total)
    }
}

/// A face, in those of the solid's coordinates that map its lattice onto all the integer vectors.
struct LatticeFace<'a> {
    generators: &'a [Word],
    boundary: &'a Boundary,
    columns: Vec<usize>,
    /// Primitive, in the order of the boundary.
    normals: Matrix,
    /// The generic point, moved into the face's span along the apexes above it.
    point: Vec<Int>,
}

/// A half-open simplicial cone.
struct Simplex {
    degrees: Degrees,
    /// Whether the facet opposite each generator is left out.
    is_open: SmallVec<[bool; 16]>,
    index: i64,
    residues: QuotientGroup,
}

impl Simplex {
    /// Adds the points of its parallelepiped, which holds the far side of each facet that is left out.
    fn add_to(&self, sum: &mut RationalFunction) -> Result<()> {
        let start: SmallVec<[Int; 16]> =
            self.is_open.iter().map(|&x| (-i64::from(x)).into()).collect();
        let open = self.degrees.iter().zip(&self.is_open).filter(|pair| *pair.1);
        let offset: usize = open.map(|pair| pair.0).sum();
        let degrees = &self.degrees[..];
        let total: usize = degrees.iter().sum();
        let mut counts: SmallVec<[u32; 32]> = smallvec![0; total + 1];
        let tally = &mut counts[..];
        let index = self.index as usize;
        // A weight has at most 30 bits, so their plain sum needs no check.
        let degree = |weights: &[i32]| match total == degrees.len() {
            true => weights.iter().fold(offset, |sum, &x| sum.wrapping_add(x as u32 as usize)),
            false => weights.iter().zip(degrees).fold(offset, |sum, (&x, e)| sum + x as usize * e),
        };
        self.residues.for_each(
            &start,
            #[inline(always)]
            |weights| {
                tally[degree(weights) / index] += 1;
                Ok(())
            },
        )?;
        let mut degrees = self.degrees.clone();
        degrees.sort_unstable();
        sum.add(degrees, 0, &Vec::from_iter(counts.into_iter().map(Int::from)));
        Ok(())
    }
}

struct PyramidDescent<'a, 'b> {
    vertices: &'a Matrix,
    degrees: Vec<usize>,
    /// The series of each face, by its generators and the signs of the point on its facets.
    known: HashMap<(Vec<Word>, Vec<bool>), Arc<RationalFunction>>,
    /// Whether the point has been on no wall so far.
    is_generic: bool,
    meter: run::Meter,
    work: WorkCounter,
    pause: Pause<'b>,
}

/// The counts of the multiples from 0 on, for one `period` more than the dimension.
pub(super) fn counts(solid: &Solid, period: usize, pause: Pause<'_>) -> Result<Vec<Int>> {
    let Solid { vertices, facets, boundary } = solid;
    let order = vertices.width();
    let degree = |vertex: &[Int]| vertex[order - 1].small().and_then(|x| usize::try_from(x).ok());
    let degrees = vertices.rows().map(degree).collect::<Option<_>>();
    let mut descent = PyramidDescent {
        vertices,
        degrees: degrees.or_internal("a denominator is above the period")?,
        known: HashMap::new(),
        is_generic: false,
        meter: run::Meter::default(),
        work: WorkCounter::start(),
        pause,
    };
    let mut random = Random::default();
    let mut bits = 0;
    loop {
        bits += POINT_BITS;
        let weights = Vec::from_iter(vertices.rows().map(|_| random.bits(bits).abs() + Int::ONE));
        descent.is_generic = true;
        let series = descent.series(&LatticeFace {
            generators: &boundary::face(0..vertices.len()),
            boundary,
            columns: (0..order).collect(),
            normals: facets.clone(),
            point: vertices.combination(&weights),
        });
        let faces = descent.known.len();
        run::discard(std::mem::take(&mut descent.known), faces);
        if descent.is_generic || series.is_err() {
            return series?.expanded(period, order);
        }
    }
}

impl PyramidDescent<'_, '_> {
    fn is_beyond(&mut self, slack: &Int) -> bool {
        self.is_generic &= !slack.is_zero();
        slack.is_negative()
    }

    /// The series of a face, without the facets that the point is beyond.
    fn series(&mut self, face: &LatticeFace<'_>) -> Result<RationalFunction> {
        let LatticeFace { boundary, columns, normals, .. } = face;
        let rank = columns.len();
        let apex = boundary.most_shared_generator(face.generators);
        let top = Vec::from_iter(columns.iter().map(|&column| self.vertices[apex][column].clone()));
        let mut sum = RationalFunction::default();
        let mut batch = Vec::new();
        for base in boundary.bases(apex) {
            let normal = &normals[base];
            let has_height_one = boundary.size(base) >= rank && vector::dot(normal, &top).is_one();
            if has_height_one && let Some(column) = normal.iter().position(|x| x.bits() == 1) {
                let slack = vector::dot(normal, &face.point);
                let degree = self.degrees[apex];
                let shift = if self.is_beyond(&slack) { degree } else { 0 };
                let mut point = face.point.clone();
                vector::add_multiple(&mut point, &-slack, &top);
                for (degrees, numerator) in &self.of_base(face, base, column, point)?.0 {
                    let mut degrees = degrees.clone();
                    degrees.insert(degrees.partition_point(|&other| other < degree), degree);
                    sum.add(degrees, shift, numerator);
                }
                continue;
            }
            boundary.pull(base, rank - 1, &mut vec![apex], &mut |corners| {
                run::charge(cost::ridges(rank, 0));
                batch.extend_from_slice(corners);
                if batch.len() == BATCH * rank {
                    self.add_simplices(face, &std::mem::take(&mut batch), &mut sum)?;
                }
                Ok(())
            })?;
        }
        self.add_simplices(face, &batch, &mut sum)?;
        Ok(sum)
    }

    /// The series of a face's facet `base`, whose normal is 1 or -1 in `column`, and in whose span `point` is.
    fn of_base(
        &mut self,
        face: &LatticeFace<'_>,
        base: usize,
        column: usize,
        mut point: Vec<Int>,
    ) -> Result<Arc<RationalFunction>> {
        let rank = face.columns.len() - 1;
        let generators = face.boundary.facet(base);
        let boundary = face.boundary.of_facet(base, rank)?;
        let others =
            Vec::from_iter((0..boundary.len()).map(|ridge| &face.normals[boundary.other(ridge)]));
        run::spend(cost::ridges(face.boundary.len(), rank))?;
        let signs =
            others.iter().map(|other| self.is_beyond(&vector::dot(other, &point))).collect();
        let key = (generators.to_vec(), signs);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        // On the base, the others determine this coordinate, and it is whole if they are.
        let normal = &face.normals[base];
        let mut normals = Matrix::with_capacity(rank, others.len());
        for other in others {
            run::spend(cost::row(8 * rank))?;
            let factor = &other[column] * &normal[column];
            normals.push(
                (0..=rank).filter(|&j| j != column).map(|j| &other[j] - &factor * &normal[j]),
            );
        }
        normals.rows_mut().for_each(vector::make_primitive);
        let mut columns = face.columns.clone();
        columns.remove(column);
        point.remove(column);
        let series = Arc::new(self.series(&LatticeFace {
            generators,
            boundary: &boundary,
            columns,
            normals,
            point,
        })?);
        self.meter.add(256 + size_of_val(generators) + series.bytes())?;
        self.known.insert(key, series.clone());
        (self.pause)()?;
        Ok(series)
    }

    /// Adds the simplices of a face whose generators stand end to end in `corners`.
    fn add_simplices(
        &mut self,
        face: &LatticeFace<'_>,
        corners: &[usize],
        sum: &mut RationalFunction,
    ) -> Result<()> {
        let rank = face.columns.len();
        let vertices = self.vertices;
        let degrees = &self.degrees;
        let simplices =
            run::map_each(corners.len() / rank, cost::simplex(rank) as usize, |place| {
                simplex(vertices, degrees, face, &corners[place * rank..][..rank])
            })?;
        let Some(simplices) = simplices.into_iter().collect::<Option<Vec<_>>>() else {
            self.is_generic = false;
            return Ok(());
        };
        let points: usize = simplices.iter().map(|simplex| simplex.index as usize).sum();
        let work = points * cost::parallelepiped_point(rank);
        self.announce(work)?;
        let parts = run::map_ranges(simplices.len(), 1 + work / simplices.len().max(1), |range| {
            let mut part = RationalFunction::default();
            simplices[range].iter().try_for_each(|simplex| simplex.add_to(&mut part)).map(|()| part)
        })?;
        for (degrees, numerator) in parts.into_iter().flat_map(|part| part.0) {
            sum.add(degrees, 0, &numerator);
        }
        run::ensure_fits(sum.bytes())
    }

    /// Charges some `work` before it is done, so that the rivals have the turns that it would give them.
    fn announce(&mut self, mut work: usize) -> Result<()> {
        loop {
            let part = work.min(self.work.spent().max(cost::BRIEF as usize));
            run::spend(part)?;
            (self.pause)()?;
            work -= part;
            if work == 0 {
                return Ok(());
            }
        }
    }
}

/// The simplex on some `corners` of a face. `None` if the point lies on one of its walls.
fn simplex(
    vertices: &Matrix,
    degrees: &[usize],
    face: &LatticeFace<'_>,
    corners: &[usize],
) -> Result<Option<Simplex>> {
    let mut rows = Matrix::with_capacity(corners.len(), corners.len());
    for vertex in corners.iter().map(|&corner| &vertices[corner]) {
        rows.push(face.columns.iter().map(|&column| vertex[column].clone()));
    }
    let (lattice, index) = inverse(&rows)?;
    let weights = lattice.combination(&face.point);
    let too_large = || Error::limit("a simplex has too many points to list them");
    let simplex = Simplex {
        degrees: corners.iter().map(|&corner| degrees[corner]).collect(),
        is_open: weights.iter().map(Int::is_negative).collect(),
        residues: QuotientGroup::new(&lattice, &index).ok_or_else(too_large)?,
        index: index.small().ok_or_else(too_large)?,
    };
    Ok((!weights.iter().any(Int::is_zero)).then_some(simplex))
}
