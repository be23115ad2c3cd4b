//! Operations that make a new polyhedron from others: images, sums, intersections and the like.

use super::{Constraints, Description, Generators, Polyhedron};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, inverse};
use crate::number::{Int, Rational, select, vector};
use crate::run;

/// The polar of a polytope with up to this many vertices gets both descriptions at once, as that
/// costs little.
const MAX_VERTICES_CONVERTED: usize = 40;

fn stacked<'a>(width: usize, parts: impl IntoIterator<Item = &'a Matrix>) -> Matrix {
    Matrix::from_rows(width, parts.into_iter().flat_map(Matrix::rows))
}

fn mapped(rows: &Matrix, width: usize, map: impl Fn(&[Int]) -> Vec<Int>) -> Result<Matrix> {
    let mut images = Matrix::with_capacity(width, rows.len());
    for row in rows.rows() {
        run::checkpoint()?;
        let image = map(row);
        if !vector::is_zero(&image) {
            images.push(image);
        }
    }
    Ok(images)
}

impl Generators {
    /// The images under a linear map of homogeneous rows to rows of `width` entries.
    pub(crate) fn map(&self, width: usize, map: impl Fn(&[Int]) -> Vec<Int>) -> Result<Self> {
        let all = |rows| mapped(rows, width, &map);
        Ok(Self { points: all(&self.points)?, rays: all(&self.rays)?, lines: all(&self.lines)? })
    }
}

impl Constraints {
    pub(super) fn map(&self, map: impl Fn(&[Int]) -> Vec<Int>) -> Result<Self> {
        let all = |rows: &Matrix| mapped(rows, rows.width(), &map);
        Ok(Self { inequalities: all(&self.inequalities)?, equations: all(&self.equations)? })
    }
}

impl Polyhedron {
    fn width(&self) -> usize {
        self.ambient() + 1
    }

    /// The polyhedron of the generators' images. Minimal generators stay minimal under a map that
    /// `keeps_rank`.
    pub(super) fn image(
        &self,
        width: usize,
        keeps_rank: bool,
        map: impl Fn(&[Int]) -> Vec<Int>,
    ) -> Result<Self> {
        let images = self.any_generators()?.map(width, map)?;
        Ok(match keeps_rank && self.known_generators().is_some() {
            true => Self::canonical(images.canonical()?),
            false => images.into(),
        })
    }

    /// As [`Self::project`], for a polyhedron on which the other coordinates are functions of
    /// these.
    pub(crate) fn project_one_to_one(&self, columns: &[usize]) -> Result<Self> {
        self.image(columns.len() + 1, true, |row| select(row, columns))
    }

    /// The image under a matrix that acts on homogeneous columns.
    pub(crate) fn transform(&self, matrix: &Matrix) -> Result<Self> {
        let keeps_rank = self.known_generators().is_some()
            && Echelon::of(self.width(), matrix.rows())?.rank() == self.width();
        self.image(matrix.len(), keeps_rank, |row| matrix.apply(row))
    }

    /// The points that a matrix, which acts on homogeneous columns, takes into the polyhedron.
    pub(crate) fn preimage(&self, matrix: &Matrix) -> Result<Self> {
        let pull = |rows| mapped(rows, matrix.width(), |row| matrix.combination(row));
        let Constraints { inequalities, equations } = self.any_constraints()?;
        Ok(Constraints { inequalities: pull(inequalities)?, equations: pull(equations)? }.into())
    }

    /// The orthogonal projection onto the solutions of independent `equations`. The `point` must be
    /// one of those.
    pub(crate) fn project_orthogonally(&self, equations: &Matrix, point: &[Int]) -> Result<Self> {
        if equations.is_empty() {
            return self.translate(&vector::unit(self.width(), self.ambient()));
        }
        let mut normals = equations.clone();
        let mut back = point.to_vec();
        normals.rows_mut().for_each(|row| row[self.ambient()] = Int::ZERO);
        vector::negate(&mut back[..self.ambient()]);
        self.translate(&back)?.transform(&projection_along(&normals)?)?.translate(point)
    }

    /// The polyhedron moved by the homogeneous point `shift`.
    pub(crate) fn translate(&self, shift: &[Int]) -> Result<Self> {
        let last = self.ambient();
        let scaled = |row: &[Int]| -> Vec<Int> { row.iter().map(|x| x * &shift[last]).collect() };
        let generator = |row: &[Int]| {
            let mut moved = scaled(row);
            vector::add_multiple(&mut moved[..last], &row[last], shift);
            moved
        };
        let constraint = |row: &[Int]| {
            let mut moved = scaled(row);
            moved[last] -= vector::dot(&row[..last], shift);
            moved
        };
        Ok(match self.given()? {
            Description::Generators(_) => self.image(last + 1, true, generator)?,
            Description::Constraints(given) => given.map(constraint)?.into(),
        })
    }

    /// The polyhedron times a number.
    pub(crate) fn scaled(&self, factor: &Rational) -> Result<Self> {
        let last = self.ambient();
        let weighted = |row: &[Int], on_coordinates: &Int, on_last: &Int| -> Vec<Int> {
            row[..last].iter().map(|x| x * on_coordinates).chain([&row[last] * on_last]).collect()
        };
        let above = factor.numerator();
        let below = factor.denominator();
        if above.is_zero() {
            let origin = (!self.is_empty()?).then(|| vector::unit(last + 1, last));
            return Ok(Self::canonical(Generators::of_points(Matrix::from_rows(last + 1, origin))));
        }
        Ok(match self.given()? {
            Description::Generators(_) => {
                self.image(last + 1, true, |row| weighted(row, above, below))?
            }
            Description::Constraints(given) => {
                let below = if above.is_negative() { -below } else { below.clone() };
                given.map(|row| weighted(row, &below, &above.abs()))?.into()
            }
        })
    }

    /// The Minkowski sum, from the sum of each pair of vertices.
    pub(crate) fn minkowski_sum(&self, other: &Self) -> Result<Self> {
        let last = self.ambient();
        let a = self.generators()?;
        let b = other.generators()?;
        let pairs = a.points.len().saturating_mul(b.points.len());
        if pairs == 0 {
            return Ok(Self::empty(last));
        }
        run::ensure_fits(pairs.saturating_mul(vector::bytes(&a.points[0])))?;
        let mut points = Matrix::with_capacity(last + 1, pairs);
        for (p, q) in a.points.rows().flat_map(|p| b.points.rows().map(move |q| (p, q))) {
            run::spend(run::cost::row(2 * last))?;
            let sum = (0..last).map(|j| &p[j] * &q[last] + &q[j] * &p[last]);
            points.push(sum.chain([&p[last] * &q[last]]));
        }
        let rays = stacked(last + 1, [&a.rays, &b.rays]);
        Ok(Generators { points, rays, lines: stacked(last + 1, [&a.lines, &b.lines]) }.into())
    }

    /// A polyhedron whose integer points are those in the relative interior of this one.
    pub(crate) fn around_interior_points(&self) -> Result<Self> {
        let Some(implicit) = self.implicit_equations()? else {
            return Ok(Self::empty(self.ambient()));
        };
        let equations = Echelon::of(self.width(), implicit.equations.rows())?;
        let mut rows = self.sparse_constraints()?.clone();
        for row in &mut rows.inequalities {
            run::spend(run::cost::row(self.width()))?;
            if !vector::is_zero(&equations.remainder(&row.dense(self.width()))) {
                row.constant -= Int::ONE;
            }
        }
        Ok(rows.into())
    }

    pub(crate) fn intersection(&self, other: &Self) -> Result<Self> {
        if let Some((own, theirs)) = self.wide_rows().zip(other.wide_rows()) {
            let mut both = own.clone();
            both.inequalities.extend_from_slice(&theirs.inequalities);
            both.equations.extend_from_slice(&theirs.equations);
            return Ok(both.into());
        }
        let a = self.any_constraints()?;
        let b = other.any_constraints()?;
        let inequalities = stacked(self.width(), [&a.inequalities, &b.inequalities]);
        let equations = stacked(self.width(), [&a.equations, &b.equations]);
        Ok(Constraints { inequalities, equations }.into())
    }

    /// The closed convex hull of the union.
    pub(crate) fn join(&self, others: &[&Self]) -> Result<Self> {
        let all = std::iter::once(self).chain(others.iter().copied()).map(Self::any_generators);
        let mut all = all.collect::<Result<Vec<_>>>()?;
        all.retain(|generators| !generators.points.is_empty());
        let points = stacked(self.width(), all.iter().map(|g| &g.points));
        let rays = stacked(self.width(), all.iter().map(|g| &g.rays));
        let lines = stacked(self.width(), all.iter().map(|g| &g.lines));
        Ok(Generators { points, rays, lines }.into())
    }

    pub(crate) fn affine_hull(&self) -> Result<Self> {
        let inequalities = Matrix::new(self.width());
        Ok(match self.implicit_equations()? {
            Some(implicit) => {
                Constraints { inequalities, equations: implicit.equations.clone() }.into()
            }
            None => Self::empty(self.ambient()),
        })
    }

    /// The recession cone. With `lines_only`, the lineality space.
    pub(crate) fn recession_cone(&self, lines_only: bool) -> Result<Self> {
        let last = self.ambient();
        let width = self.width();
        if self.is_empty()? {
            return Ok(Self::empty(last));
        }
        if let Description::Constraints(given) = self.given()? {
            let mut cone = given.clone().recession()?;
            if lines_only {
                cone.equations.extend(cone.inequalities.rows());
                cone.inequalities.truncate(0);
            }
            return Ok(cone.into());
        }
        let Generators { rays, lines, .. } = self.generators()?;
        let points = Matrix::from_entries(width, vector::unit(width, last));
        let rays = if lines_only { Matrix::new(width) } else { rays.clone() };
        Ok(Generators { points, rays, lines: lines.clone() }.into())
    }

    /// The polar: the points `y` with `x . y <= 1` for every `x` of the set.
    pub(crate) fn polar(&self) -> Result<Self> {
        let generators = self.generators()?;
        let flip = |row: &[Int]| {
            let mut form = row.to_vec();
            vector::negate(&mut form[..self.ambient()]);
            form
        };
        let Generators { mut points, rays, lines } = generators.map(self.width(), flip)?;

        // With the origin inside a polytope, its vertices and its facets just trade places.
        let is_inside = |facet: &[Int]| facet[self.ambient()].is_positive();
        let is_small = self.has_constraints_at_hand() && points.len() <= MAX_VERTICES_CONVERTED;
        let facets = if is_small { Some(self.constraints()?) } else { self.known_constraints() };
        if let Some(Constraints { inequalities, equations }) = facets
            && generators.is_bounded()
            && equations.is_empty()
            && inequalities.rows().all(is_inside)
        {
            let vertices =
                Generators::of_points(inequalities.mapped(self.width(), flip)?).canonical()?;
            return Ok(Self::of_both(vertices, Constraints::of_primitive_facets(points)?));
        }
        points.extend(rays.rows());
        Ok(Constraints { inequalities: points, equations: lines }.into())
    }

    /// A homogeneous point of the relative interior, or `None` if the set is empty.
    ///
    /// It is the sum of the homogeneous generators, in which each has a positive weight.
    pub(crate) fn interior_point(&self) -> Result<Option<Vec<Int>>> {
        let Generators { points, rays, .. } = self.generators()?;
        let mut sum = vec![Int::ZERO; self.width()];
        for row in points.rows().chain(rays.rows()) {
            vector::add_multiple(&mut sum, &Int::ONE, row);
        }
        Ok((!points.is_empty()).then_some(sum))
    }
}

/// The orthogonal projection along independent homogeneous directions, as a primitive matrix.
pub(super) fn projection_along(lines: &Matrix) -> Result<Matrix> {
    // The smaller of the space and its complement has the smaller Gram matrix to invert.
    let is_complement = 2 * lines.len() > lines.width();
    let span = match is_complement {
        true => Echelon::of(lines.width(), lines.rows())?.kernel(),
        false => lines.clone(),
    };
    let columns = span.transposed();
    let (gram_inverse, scale) = inverse(&span.times(&columns)?)?;
    let mut projection = columns.times(&gram_inverse.times(&span)?)?;
    if !is_complement {
        for (index, row) in projection.rows_mut().enumerate() {
            vector::negate(row);
            row[index] += &scale;
        }
    }
    let common = vector::content(projection.entries());
    projection.rows_mut().for_each(|row| vector::divide_exactly(row, &common));
    Ok(projection)
}
