//! Which side of a simplex's hyperplane a point is on. Floats decide that where a proved bound on
//! their error allows, and integers decide the rest (Shewchuk 1997).
//!
//! The points are moved and scaled into the cube `[-1, 1]^d`, where each coordinate is off by at
//! most some `e`. The side is the sign of the determinant of `d` differences of points. Let `n_i`
//! be the 1-norm of difference `i`, plus its own error `h = 2 d (e + u)`, where `u` is the unit
//! roundoff. A determinant is at most the product `P` of those norms, and is linear in each row. So
//! the rows' errors change it by at most `P` times the sum of `h / n_i`. Each of its products goes
//! through fewer than `(d + 1)^2` roundings, which change it by at most `(d + 1)^2 u P` more.

use std::cmp::Ordering;

use crate::linalg::{Cofactors, Matrix, Term};
use crate::number::{Int, QUOTIENT_ERROR, Rational, float_quotient, vector};
use crate::run::{self, cost};

/// The coordinates must be known to this part of the points' extent, or floats would decide little.
const MAX_COORDINATE_ERROR: f64 = 1e-6;
/// An extent is at least this, so that a quotient that underflows is within its usual error.
const MIN_EXTENT: f64 = 1e-200;

pub(super) struct FloatPoints<'a> {
    /// The points, homogeneous with positive denominators.
    pub(super) exact: &'a Matrix,
    pub(super) dimension: usize,
    /// The points in the cube, end to end.
    coordinates: Vec<f64>,
    /// The bound `h` on the 1-norm of the error of a difference.
    difference_error: f64,
    cofactors: Cofactors,
}

/// Memory that is used again for each normal.
#[derive(Default)]
pub(super) struct Scratch<T> {
    differences: Vec<T>,
    minors: Vec<T>,
}

impl<'a> FloatPoints<'a> {
    /// The result is `None` if floats cannot tell the points apart.
    pub(super) fn new(exact: &'a Matrix) -> Option<Self> {
        let dimension = exact.width() - 1;
        run::charge(cost::scan(2 * exact.entries().len()));
        let mut coordinates = Vec::with_capacity(exact.len() * dimension);
        let mut ranges = vec![[f64::INFINITY, f64::NEG_INFINITY]; dimension];
        for point in exact.rows() {
            for (x, [low, high]) in point.iter().zip(&mut ranges) {
                let x = Some(float_quotient(x, &point[dimension])).filter(|x| x.is_finite())?;
                (*low, *high) = (x.min(*low), x.max(*high));
                coordinates.push(x);
            }
        }
        let mut error = 0.0_f64;
        for (column, [low, high]) in ranges.into_iter().enumerate() {
            let extent = Some(high - low).filter(|x| (MIN_EXTENT..1.0 / MIN_EXTENT).contains(x))?;
            // Half the extent is the radius, and a little more leaves room for the roundings.
            let (centre, scale) = (low + extent / 2.0, 1.9 / extent);
            coordinates[column..]
                .iter_mut()
                .step_by(dimension)
                .for_each(|x| *x = (*x - centre) * scale);
            error = error.max(QUOTIENT_ERROR * low.abs().max(high.abs()) * scale + f64::EPSILON);
        }
        let difference_error = 2.0 * dimension as f64 * (error + f64::EPSILON);
        let cofactors = Cofactors::new(dimension);
        (error < MAX_COORDINATE_ERROR).then_some(Self {
            exact,
            dimension,
            coordinates,
            difference_error,
            cofactors,
        })
    }

    #[inline(always)]
    fn point(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    /// The products that one normal takes.
    fn products(&self) -> usize {
        self.cofactors.products() + self.dimension.pow(2)
    }

    /// The work of [`Self::plane`].
    pub(super) fn plane_work(&self) -> usize {
        50 + 2 * self.products()
    }

    /// The work of [`Self::exact_normal`].
    pub(super) fn exact_normal_work(&self) -> usize {
        let bits = self.exact[0][0].bits().max(self.exact[0][self.dimension].bits());
        self.products() * cost::product(bits.max(64) * self.dimension / 2)
    }

    /// Writes the hyperplane through the `corners`: a normal, its value on them, and the bound on
    /// the error of [`Self::height`].
    pub(super) fn plane(&self, corners: &[u32], scratch: &mut Scratch<f64>, plane: &mut [f64]) {
        let Self { dimension, difference_error, .. } = *self;
        let Scratch { differences, minors } = scratch;
        let base = self.point(corners[0] as usize);
        // The last difference is to the point that is tested, which may be anywhere in the cube.
        let mut product = 2.0 * dimension as f64 + difference_error;
        let mut relative_error =
            (dimension + 1).pow(2) as f64 * f64::EPSILON + difference_error / product;
        differences.clear();
        for &corner in &corners[1..] {
            let start = differences.len();
            differences.extend(self.point(corner as usize).iter().zip(base).map(|(x, y)| x - y));
            let norm = differences[start..].iter().fold(difference_error, |sum, x| sum + x.abs());
            product *= norm;
            relative_error += difference_error / norm;
        }
        let normal = self.cofactors.of(differences, minors, |terms, row, minors| {
            let product = |&Term { column, is_negative, minor }| {
                [1.0, -1.0][usize::from(is_negative)]
                    * row[column as usize]
                    * minors[minor as usize]
            };
            terms.iter().map(product).sum()
        });
        plane[..dimension].copy_from_slice(normal);
        plane[dimension] = normal.iter().zip(base).map(|(x, y)| x * y).sum();
        // The factor covers the roundings in the bound itself.
        plane[dimension + 1] = 1.01 * product * relative_error;
    }

    /// About how far a point is on the positive side of a `plane`, and the side if that is proved.
    #[inline(always)]
    pub(super) fn height(&self, plane: &[f64], point: usize) -> (f64, Option<Ordering>) {
        let terms = plane.iter().zip(self.point(point));
        let height = terms.fold(-plane[self.dimension], |sum, (x, y)| sum + x * y);
        (height, (height.abs() > plane[self.dimension + 1]).then(|| height.total_cmp(&0.0)))
    }

    /// The primitive form that is zero on the `corners`, and has the sign of [`Self::height`].
    pub(super) fn exact_normal(&self, corners: &[u32], scratch: &mut Scratch<Int>) -> Vec<Int> {
        let Scratch { differences, minors } = scratch;
        let (base, denominator) = self.exact[corners[0] as usize].split_at(self.dimension);
        let denominator = &denominator[0];
        differences.clear();
        for &corner in &corners[1..] {
            let point = &self.exact[corner as usize];
            let common = denominator.gcd(&point[self.dimension]);
            let [own, other] = [denominator, &point[self.dimension]].map(|x| x.div_exact(&common));
            differences.extend(point.iter().zip(base).map(|(x, y)| Int::cross(x, &own, y, &other)));
        }
        let normal = self.cofactors.of(differences, minors, |terms, row, minors| {
            vector::signed_sum(terms.iter().map(|&Term { column, is_negative, minor }| {
                (&row[column as usize], &minors[minor as usize], is_negative)
            }))
        });
        // The common factor is taken out in two steps, so that the long gcd is on shorter numbers.
        vector::make_primitive(normal);
        let (constant, scale) =
            Rational::ratio(&-vector::dot(normal, base), denominator).into_parts();
        normal.iter().map(|x| x * &scale).chain([constant]).collect()
    }
}
