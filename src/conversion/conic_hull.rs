//! The facets and the extreme generators of the cone of any list of vectors.
//!
//! First the vectors are projected onto coordinates in which they span the space and have none of
//! the given lines. That takes one elimination. Then [`choose`] picks the method.

use super::beneath_beyond::{BeneathBeyond, Priority, facets_of_cloud};
use super::choose::{self, Method, Purpose, RowKind};
use super::cone_facets::ConeFacets;
use super::members::Members;
use super::outer::{OuterApproximation, Proof};
use super::race;
use super::small::{SmallHull, small_rows};
use crate::error::Result;
use crate::linalg::{Echelon, FreeColumns, Matrix};
use crate::number::{Int, bits, lexicographic, vector};
use crate::run::{self, cost};

/// Up to this many rows, the method for small cones is tried first. Little is lost if it gives up.
const MAX_SMALL_ROWS: usize = 40;

/// A cone with its facets, whose members are given as indices of the input rows.
pub(crate) struct ConicHull {
    /// The inner normals of the facets. They vanish on the lines, and are primitive if the cone is
    /// full-dimensional and no lines were given.
    pub(crate) normals: Matrix,
    /// The rows on each facet, apart from the lines. Rows that are not extreme may be missing.
    pub(crate) members: Members,
    /// The extreme rows, if the method has found them and that the cone is pointed.
    extreme: Option<Vec<usize>>,
    /// The linear span of the rows, unless it is the whole space, and the numbers of rows and of
    /// lines.
    span: Option<Echelon>,
    count: usize,
    lines: usize,
    /// The dimension of the cone, modulo those lines.
    dimension: usize,
}

impl ConicHull {
    /// The cone of `rows`, which are not all zero. The first `lines` rows generate in both
    /// directions.
    pub(crate) fn of(rows: &Matrix, lines: usize, kind: RowKind) -> Result<Self> {
        let count = rows.len();
        let width = rows.width();
        crate::limits::check_conversion(width - 1)?;
        let is_small = lines == 0 && width > 1 && count <= MAX_SMALL_ROWS;
        if let Some(words) = is_small.then(|| small_rows(rows)).flatten()
            && let Some(hull) = SmallHull::of(&words, width)
            && let extreme @ Some(_) = hull.extreme_rows()
        {
            let (normals, members) = (hull.normals(), Members::new(hull.members())?);
            return Ok(Self {
                normals,
                members,
                extreme,
                span: None,
                count,
                lines,
                dimension: width,
            });
        }
        let mut span = Echelon::new(width);
        span.extend(rows, 0..lines)?;
        let lineality = span.clone();
        let basis = span.extend(rows, lines..count)?;
        let dimension = basis.len();
        let (normals, members) = if dimension == 0 {
            (Matrix::new(width), Members::empty())
        } else if dimension == width {
            in_full_dimension(rows, basis, kind)?
        } else {
            let mut columns = span.pivots()[lineality.rank()..].to_vec();
            columns.sort_unstable();
            let free = FreeColumns { columns, span: lineality };
            let projected = match free.span.rank() {
                0 => rows.columns(&free.columns),
                _ => free.span.remainders(rows)?.columns(&free.columns),
            };
            let (normals, members) = in_full_dimension(&projected, basis, kind)?;
            (free.all_completed(&normals)?, members)
        };
        let span = Some(span).filter(|span| span.rank() < width);
        Ok(Self { normals, members, extreme: None, span, count, lines, dimension })
    }

    /// Rows that span the vectors orthogonal to the whole cone.
    pub(crate) fn kernel(&self) -> Matrix {
        self.span.as_ref().map_or_else(|| Matrix::new(self.normals.width()), Echelon::kernel)
    }

    pub(crate) fn is_full_dimensional(&self) -> bool {
        self.span.is_none()
    }

    /// The input rows that are extreme, and input rows that span the cone's lines.
    pub(crate) fn extreme_and_lineal(&self) -> Result<[Vec<usize>; 2]> {
        if let Some(extreme) = &self.extreme {
            return Ok([extreme.clone(), Vec::new()]);
        }
        let [mut extreme, mut lineal] =
            self.members.extreme_and_lineal(self.count, self.dimension)?;
        extreme.retain(|&row| row >= self.lines);
        lineal.retain(|&row| row >= self.lines);
        lineal.extend(0..self.lines);
        Ok([extreme, lineal])
    }
}

/// The normals and the members of the facets, for rows that span their space. `basis` has the
/// indices of a basis.
fn in_full_dimension(rows: &Matrix, basis: Vec<usize>, kind: RowKind) -> Result<(Matrix, Members)> {
    let width = rows.width();
    let is_hull = matches!(kind, RowKind::Hull | RowKind::HullByCuts);
    let purpose = if is_hull { Purpose::Hull } else { Purpose::Other };
    let method = choose::method(rows, kind);
    if method == Method::BeneathBeyond {
        return incrementally(rows, basis, kind);
    }
    let (distinct, sources) = distinct(rows, kind)?;
    let facets = match method {
        Method::CuttingPlanes => Some(by_one_proof(&distinct, Proof::CuttingPlanes, purpose)?),
        Method::RaceIfDegenerate => race::facets_if_degenerate(&distinct, purpose)?,
        _ => Some(race::facets(&distinct, purpose)?),
    };
    match facets {
        Some(facets) => listed(&facets, &sources, width),
        None => incrementally(rows, basis, kind),
    }
}

/// The facets by quickhull in floats if that suits the rows, and otherwise by beneath-beyond.
fn incrementally(rows: &Matrix, basis: Vec<usize>, kind: RowKind) -> Result<(Matrix, Members)> {
    if choose::is_cloud(rows, kind)
        && let Some(facets) = facets_of_cloud(rows, &basis, choose::has_many_ties)?
    {
        return Ok(facets);
    }
    by_beneath_beyond(rows, basis, kind)
}

/// The facets by outer approximation alone, with one of its two proofs.
fn by_one_proof(rows: &Matrix, proof: Proof, purpose: Purpose) -> Result<ConeFacets> {
    let mut outer = OuterApproximation::new(rows, purpose == Purpose::Hull)?;
    outer.advance(proof, f64::INFINITY)?;
    ConeFacets::listing(outer.facets(), rows.len(), rows.width())
}

fn by_beneath_beyond(rows: &Matrix, basis: Vec<usize>, kind: RowKind) -> Result<(Matrix, Members)> {
    let mut cone = BeneathBeyond::simplicial(rows.pick(&basis))?;
    let mut sources = basis;
    let priority = if kind == RowKind::Constraints { Priority::Random } else { Priority::Farthest };
    cone.insert_all(rows, &mut sources, priority)?;
    let members = Members::new(cone.members().map(|facet| facet.map(|g| sources[g])))?;
    Ok((cone.into_normals()?.into_primitive()?, members))
}

/// The distinct rows, made primitive and sorted, and the index that each had in `rows`.
fn distinct(rows: &Matrix, kind: RowKind) -> Result<(Matrix, Vec<usize>)> {
    let width = rows.width();
    let rows = rows.clone().into_primitive()?;
    let mut sources: Vec<_> = (0..rows.len()).filter(|&row| !vector::is_zero(&rows[row])).collect();
    let is_affine = kind != RowKind::Constraints
        && sources.iter().all(|&row| rows[row][width - 1].is_positive());
    let order = if is_affine { lexicographic } else { <[Int]>::cmp };
    run::sort_by(&mut sources, &|&i, &j| order(&rows[i], &rows[j]))?;
    sources.dedup_by(|i, j| rows[*i] == rows[*j]);
    Ok((rows.pick(&sources), sources))
}

fn listed(facets: &ConeFacets, sources: &[usize], width: usize) -> Result<(Matrix, Members)> {
    run::ensure_fits(facets.len().saturating_mul(width * size_of::<Int>()))?;
    let normals = run::map_ranges(facets.len(), cost::rotation(0, width), |range| {
        run::spend(range.len() * cost::row(4 * width))?;
        Ok(range.flat_map(|facet| facets.normal(facet)).collect())
    })?;
    let on = |facet| bits::members(facets.members(facet)).map(|row| sources[row]);
    Ok((
        Matrix::from_entries(width, run::concatenate(normals)),
        Members::new((0..facets.len()).map(on))?,
    ))
}

#[cfg(test)]
pub(super) mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::number::Random;

    /// Some small rows, with all their images under shifts and a sign change of the coordinates.
    fn symmetric_rows(random: &mut Random, width: usize, seeds: usize, is_affine: bool) -> Matrix {
        let mut rows = Matrix::new(width);
        for _ in 0..seeds {
            let mut row: Vec<_> = (0..width).map(|_| random.below(&3.into()) - Int::ONE).collect();
            if is_affine {
                row[width - 1] = Int::ONE;
            }
            for _ in 0..2 * (width - 1) {
                row[..width - 1].rotate_left(1);
                row[0].negate();
                rows.extend([&row]);
            }
        }
        rows
    }

    /// The normal of each hyperplane that rows span and that has them all on one side.
    fn brute_force(
        rows: &Matrix,
        span: &Echelon,
        first: usize,
        found: &mut BTreeSet<Vec<Int>>,
    ) -> Result<()> {
        if span.rank() + 1 == rows.width() {
            let normal = span.kernel()[0].to_vec();
            let sides = [vector::negated(&normal), normal];
            found.extend(
                sides.into_iter().filter(|side| !rows.apply(side).iter().any(Int::is_negative)),
            );
            return Ok(());
        }
        for next in first..rows.len() {
            let mut wider = span.clone();
            if wider.insert(&rows[next])? {
                brute_force(rows, &wider, next + 1, found)?;
            }
        }
        Ok(())
    }

    /// A cone with many rows inside it and on its faces. Every third one has a line.
    pub(in crate::conversion) fn random_cone(random: &mut Random, round: usize) -> Result<Matrix> {
        let width = 3 + round % 5;
        let mut rows = Matrix::new(width);
        for _ in 0..[12, 30, 70][round / 5 % 3] {
            let values = Int::from(2 + round % 2);
            let mut row: Vec<_> = (0..width).map(|_| random.below(&values)).collect();
            row[width - 1] = random.below(&[1, 2, 3][round / 2 % 3].into())
                + Int::from(usize::from(round % 4 < 3));
            rows.push(row);
        }
        if round.is_multiple_of(3) {
            rows.extend([vector::unit(width, 0), vector::negated(&vector::unit(width, 0))]);
        }
        Ok(distinct(&rows, RowKind::Generators)?.0)
    }

    /// The sorted normals by beneath-beyond, if the rows span their space.
    pub(in crate::conversion) fn expected_facets(rows: &Matrix) -> Result<Option<Matrix>> {
        let basis = Echelon::new(rows.width()).extend(rows, 0..rows.len())?;
        let is_full = basis.len() == rows.width();
        is_full
            .then(|| by_beneath_beyond(rows, basis, RowKind::Generators)?.0.sorted_by(Ord::cmp))
            .transpose()
    }

    #[test]
    fn the_proofs_from_outside_agree_with_beneath_beyond() -> Result<()> {
        let mut random = Random::default();
        for round in 0..60 {
            let rows = random_cone(&mut random, round)?;
            let Some(expected) = expected_facets(&rows)? else { continue };
            for proof in [Proof::CuttingPlanes, Proof::VertexByVertex] {
                let facets = by_one_proof(&rows, proof, Purpose::Other)?;
                assert!(facets.sorted_normals(rows.width())? == expected, "round {round}");
            }
        }
        Ok(())
    }

    /// Points in general position, on a grid, and off a grid by less than floats can see. Some
    /// clouds are far from the origin, and some have many denominators.
    #[test]
    fn quickhull_in_floats_agrees_with_beneath_beyond() -> Result<()> {
        let mut random = Random::default();
        for round in 0..72 {
            let width = 4 + round % 4;
            let mut rows = Matrix::new(width);
            for _ in 0..[40, 30, 18, 14][round % 4] {
                let noise = [70, 0, 2][round / 4 % 3];
                let offset = Int::from(round / 12 % 2).shifted(90);
                let mut entry =
                    || random.below(&3.into()).shifted(70) + random.bits(noise) + &offset;
                let point: Vec<_> =
                    (1..width).map(|_| entry()).chain([Int::ONE.shifted(65)]).collect();
                let factor = random.below(&[1, 1000, 3][round / 24].into()) + Int::ONE;
                rows.push(point.iter().map(|x| x * &factor));
                let index = rows.len() - 1;
                rows[index][width - 1] += Int::from(round / 48).shifted(64);
            }
            let basis = Echelon::new(width).extend(&rows, 0..rows.len())?;
            let (expected, members) = by_beneath_beyond(&rows, basis.clone(), RowKind::Generators)?;
            let found =
                facets_of_cloud(&rows, &basis, |_, _| false)?.expect("floats suit these points");
            assert_eq!(found.0.len(), expected.len(), "round {round}");
            assert!(found.0.sorted_by(Ord::cmp)? == expected.sorted_by(Ord::cmp)?, "round {round}");
            let vertices = |members: &Members| {
                let [extreme, _] = members.extreme_and_lineal(rows.len(), width)?;
                Ok::<_, crate::error::Error>(distinct(&rows.pick(&extreme), RowKind::Generators)?.0)
            };
            assert!(vertices(&found.1)? == vertices(&members)?, "round {round}");
        }
        Ok(())
    }

    #[test]
    fn each_method_finds_the_facets_of_brute_force() -> Result<()> {
        let mut random = Random::default();
        let mut symmetric = 0;
        for round in 0..120 {
            let width = 3 + round % 4;
            let kind = RowKind::Generators;
            // Brute force tries every set of `width - 1` rows, so wide cones have fewer rows.
            let seeds = (1 + round % 5 / 2).min(8 - width);
            let rows = symmetric_rows(&mut random, width, seeds, round % 3 > 0);
            let rows = distinct(&rows, kind)?.0;
            let basis = Echelon::new(width).extend(&rows, 0..rows.len())?;
            if basis.len() < width {
                continue;
            }
            let mut expected = BTreeSet::new();
            brute_force(&rows, &Echelon::new(width), 0, &mut expected)?;
            let mut found = vec![by_beneath_beyond(&rows, basis, kind)?];
            let sources = Vec::from_iter(0..rows.len());
            found.push(listed(&race::facets(&rows, Purpose::Other)?, &sources, width)?);
            for proof in [Proof::CuttingPlanes, Proof::VertexByVertex] {
                found.push(listed(&by_one_proof(&rows, proof, Purpose::Other)?, &sources, width)?);
            }
            if let Some(facets) = race::by_decomposition_alone(&rows)? {
                found.push(listed(&facets, &sources, width)?);
                symmetric += 1;
            }
            for (normals, _) in found {
                assert!(normals.sorted_by(Ord::cmp)?.rows().eq(&expected), "round {round}");
            }
        }
        assert!(symmetric > 20);
        Ok(())
    }
}

#[cfg(test)]
mod small_tests {
    use super::*;
    use crate::number::Random;

    #[test]
    fn the_method_for_small_cones_agrees_with_beneath_beyond() -> Result<()> {
        let mut random = Random::default();
        let mut answered = 0;
        for round in 0..600 {
            // Short entries give many ties and repeats, and long ones reach the limit of the words.
            let (width, bits) = (2 + round % 6, [1, 2, 4, 9][round / 6 % 4]);
            let mut entry = |k: usize| {
                random.bits(bits) + Int::from(usize::from(k.is_multiple_of(width)) << bits)
            };
            let entries = Vec::from_iter((0..width * (width + round % 11)).map(&mut entry));
            let rows = Matrix::from_entries(width, entries).into_primitive()?;
            let Some(hull) = small_rows(&rows).and_then(|words| SmallHull::of(&words, width))
            else {
                continue;
            };
            answered += 1;
            let basis = Echelon::new(width).extend(&rows, 0..rows.len())?;
            let (normals, members) = by_beneath_beyond(&rows, basis, RowKind::Generators)?;
            assert!(
                hull.normals().sorted_by(Ord::cmp)? == normals.sorted_by(Ord::cmp)?,
                "round {round}"
            );
            let [extreme, lineal] = members.extreme_and_lineal(rows.len(), width)?;
            let sorted = |chosen: Vec<usize>| rows.pick(&chosen).sorted_by(Ord::cmp);
            let expected = lineal.is_empty().then(|| sorted(extreme)).transpose()?;
            assert!(hull.extreme_rows().map(sorted).transpose()? == expected, "round {round}");
        }
        assert!(answered > 300, "{answered}");
        Ok(())
    }
}
