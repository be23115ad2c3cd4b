//! The Ehrhart series from a decomposition of the cone over a polytope into half-open pieces.
//!
//! A face is covered by the pyramids whose apex is one generator and whose bases are the facets
//! that do not contain it. Each piece leaves out those of its facets that separate it from one
//! generic point. Then no two pieces overlap (Köppe and Verdoolaege 2008).
//!
//! 1. A pyramid of lattice height 1 has the series of its base, divided by `1 - z^e` for an apex of
//!    degree `e`. The base's series depends only on the base and on which of its facets are left
//!    out, so it is cached.
//! 2. Any other pyramid is triangulated. The points of each simplex's fundamental parallelepiped
//!    are counted by their degree, as in Normaliz (Bruns, Ichim and Söger 2016).
//!
//! The cost is at most about the normalised volume times the vertices' denominators. Where all
//! heights are 1, it follows the number of faces instead.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::full_dimensional::{FullDimensional, LatticeFace};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::{Matrix, QuotientGroup, inverse};
use crate::number::{Int, Integers, Random, power_series, vector, word_gcd};
use crate::polyhedron::boundary::{self, Word};
use crate::portfolio::Pause;
use crate::run::{self, WorkCounter, cost};

/// The generic point is a combination of the vertices with random weights of this many bits. It
/// then lies on a given hyperplane with a chance of about 10^-12, and most numbers still fit in a
/// machine word. Each further try adds this many bits.
const POINT_BITS: usize = 40;
/// The number of simplices that are shared among the threads at a time.
const SIMPLICES_PER_BATCH: usize = 1 << 10;

/// The degrees of a simplex's generators, in rising order.
type Degrees = SmallVec<[usize; 16]>;

/// A sum of fractions. Each has a polynomial numerator, and its denominator is the product of
/// `1 - z^e` for some degrees `e`.
#[derive(Default)]
struct RationalFunction(BTreeMap<Degrees, Vec<Int>>);

impl RationalFunction {
    /// Adds the fraction `z^shift * numerator` over the denominator of these `degrees`.
    fn add(&mut self, degrees: Degrees, shift: usize, numerator: &[Int]) {
        run::charge(cost::row(degrees.len() + numerator.len()));
        let sum = self.0.entry(degrees).or_default();
        sum.resize(sum.len().max(shift + numerator.len()), Int::ZERO);
        sum[shift..].iter_mut().zip(numerator).for_each(|(x, y)| *x += y);
    }

    fn bytes(&self) -> usize {
        self.0.values().map(|numerator| size_of::<Degrees>() + vector::bytes(numerator)).sum()
    }

    /// The coefficients of the power series, for `order` periods. Fractions with the same shorter
    /// period are added first and then extended together.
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

/// A half-open simplicial cone.
struct Simplex {
    degrees: Degrees,
    /// Whether the facet opposite each generator is left out.
    is_open: SmallVec<[bool; 16]>,
    index: i64,
    residues: QuotientGroup,
}

impl Simplex {
    /// Adds the simplex's fraction to `sum`. Its numerator counts the points of the half-open
    /// fundamental parallelepiped by degree.
    fn add_to(&self, sum: &mut RationalFunction) -> Result<()> {
        let start: SmallVec<[Int; 16]> =
            self.is_open.iter().map(|&x| (-i64::from(x)).into()).collect();
        let open = self.degrees.iter().zip(&self.is_open).filter(|pair| *pair.1);
        let offset: usize = open.map(|pair| pair.0).sum();
        let degrees = &self.degrees[..];
        let total: usize = degrees.iter().sum();
        let mut counts: SmallVec<[u32; 32]> = smallvec![0; total + 1];
        let histogram = &mut counts[..];
        let index = self.index as usize;
        // A weight has at most 30 bits and the weights are few, so their plain sum cannot overflow.
        let degree = |weights: &[i32]| match total == degrees.len() {
            true => weights.iter().fold(offset, |sum, &x| sum.wrapping_add(x as u32 as usize)),
            false => weights.iter().zip(degrees).fold(offset, |sum, (&x, e)| sum + x as usize * e),
        };
        self.residues.for_each(
            &start,
            #[inline(always)]
            |weights| {
                histogram[degree(weights) / index] += 1;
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
    /// The series of each face that has been seen, by its generators and by which of its facets are
    /// left out.
    cache: HashMap<(Vec<Word>, Vec<bool>), Arc<RationalFunction>>,
    /// This becomes false when the point turns out to lie on a facet's hyperplane. The descent is
    /// then repeated with another point.
    is_generic: bool,
    meter: run::Meter,
    work: WorkCounter,
    pause: Pause<'b>,
}

/// The counts of the multiples from 0 on, for `dimension + 1` periods.
pub(super) fn counts(
    polytope: &FullDimensional,
    period: usize,
    pause: Pause<'_>,
) -> Result<Vec<Int>> {
    let vertices = &polytope.vertices;
    let order = vertices.width();
    let degree = |vertex: &[Int]| vertex[order - 1].small().and_then(|x| usize::try_from(x).ok());
    let degrees = vertices.rows().map(degree).collect::<Option<_>>();
    let mut descent = PyramidDescent {
        vertices,
        degrees: degrees.or_internal("a denominator is above the period")?,
        cache: HashMap::new(),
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
        let all = boundary::face(0..vertices.len());
        let series = descent.series(&polytope.whole(&all), &vertices.combination(&weights));
        let faces = descent.cache.len();
        run::discard(std::mem::take(&mut descent.cache), faces);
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

    /// The series of a face, without the facets whose inequalities the generic `point` violates.
    /// That point has been projected into the face's span, along the apexes of the enclosing
    /// pyramids.
    fn series(&mut self, face: &LatticeFace<'_>, point: &[Int]) -> Result<RationalFunction> {
        let LatticeFace { boundary, columns, normals, .. } = face;
        let rank = columns.len();
        let apex = boundary.most_shared_generator(face.generators);
        let top = face.coordinates(&self.vertices[apex]);
        let mut sum = RationalFunction::default();
        let mut batch = Vec::new();
        for base in boundary.bases(apex) {
            // Case 1: a pyramid of height 1, whose base has a coordinate that can be dropped.
            if let Some(column) = face.column_under_unit_pyramid(base, &top) {
                let slack = vector::dot(&normals[base], point);
                let degree = self.degrees[apex];
                let shift = if self.is_beyond(&slack) { degree } else { 0 };
                let mut point = point.to_vec();
                vector::add_multiple(&mut point, &-slack, &top);
                for (degrees, numerator) in &self.of_base(face, base, column, point)?.0 {
                    let mut degrees = degrees.clone();
                    degrees.insert(degrees.partition_point(|&other| other < degree), degree);
                    sum.add(degrees, shift, numerator);
                }
                continue;
            }
            // Case 2: a pulling triangulation of the pyramid.
            boundary.pull::<Error>(base, rank - 1, &mut vec![apex], &mut |corners| {
                run::charge(cost::ridges(rank, 0));
                batch.extend_from_slice(corners);
                if batch.len() == SIMPLICES_PER_BATCH * rank {
                    self.add_simplices(face, point, &std::mem::take(&mut batch), &mut sum)?;
                }
                Ok(())
            })?;
        }
        self.add_simplices(face, point, &batch, &mut sum)?;
        Ok(sum)
    }

    /// The series of the facet `base` of a face. The facet's normal is 1 or -1 in `column`, and
    /// `point` lies in its span.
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
        if let Some(cache) = self.cache.get(&key) {
            return Ok(cache.clone());
        }
        point.remove(column);
        let series = Arc::new(self.series(&face.facet(base, column, &boundary)?, &point)?);
        self.meter.add(256 + size_of_val(generators) + series.bytes())?;
        self.cache.insert(key, series.clone());
        (self.pause)()?;
        Ok(series)
    }

    /// Adds the fractions of some simplices of a face. `corners` lists their generators, one
    /// simplex after another.
    fn add_simplices(
        &mut self,
        face: &LatticeFace<'_>,
        point: &[Int],
        corners: &[usize],
        sum: &mut RationalFunction,
    ) -> Result<()> {
        let rank = face.columns.len();
        let vertices = self.vertices;
        let degrees = &self.degrees;
        let simplices =
            run::map_each(corners.len() / rank, cost::simplex(rank) as usize, |place| {
                simplex(vertices, degrees, face, point, &corners[place * rank..][..rank])
            })?;
        let Some(simplices) = simplices.into_iter().collect::<Option<Vec<_>>>() else {
            self.is_generic = false;
            return Ok(());
        };
        let points: usize = simplices.iter().map(|simplex| simplex.index as usize).sum();
        let work = points * cost::parallelepiped_point(rank);
        self.charge_in_advance(work)?;
        let parts = run::map_ranges(simplices.len(), 1 + work / simplices.len().max(1), |range| {
            let mut part = RationalFunction::default();
            simplices[range].iter().try_for_each(|simplex| simplex.add_to(&mut part)).map(|()| part)
        })?;
        for (degrees, numerator) in parts.into_iter().flat_map(|part| part.0) {
            sum.add(degrees, 0, &numerator);
        }
        run::ensure_fits(sum.bytes())
    }

    /// Charges some `work` before it is done, in growing parts. The other methods of the contest
    /// then get their turns before a long parallel step, instead of after it.
    fn charge_in_advance(&mut self, mut work: usize) -> Result<()> {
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

/// The simplex on some `corners` of a face. The result is `None` if the generic point lies on the
/// hyperplane of one of its facets.
fn simplex(
    vertices: &Matrix,
    degrees: &[usize],
    face: &LatticeFace<'_>,
    point: &[Int],
    corners: &[usize],
) -> Result<Option<Simplex>> {
    let mut rows = Matrix::with_capacity(corners.len(), corners.len());
    for vertex in corners.iter().map(|&corner| &vertices[corner]) {
        rows.push(face.columns.iter().map(|&column| vertex[column].clone()));
    }
    let (lattice, index) = inverse(&rows)?;
    let weights = lattice.combination(point);
    let too_large = || Error::limit("a simplex has too many points to list them");
    let simplex = Simplex {
        degrees: corners.iter().map(|&corner| degrees[corner]).collect(),
        is_open: weights.iter().map(Int::is_negative).collect(),
        residues: QuotientGroup::new(&lattice, &index).ok_or_else(too_large)?,
        index: index.small().ok_or_else(too_large)?,
    };
    Ok((!weights.iter().any(Int::is_zero)).then_some(simplex))
}
