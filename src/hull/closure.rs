//! The first Chvátal-Gomory closure: the intersection of all valid inequalities with integer
//! normals, each rounded.
//!
//! A normal `u` that is least at the vertex `v` gives the cut `u . x >= ceil(u . v)`. The cone of
//! those normals is triangulated. In one simplex, any `u` is a nonnegative integer combination of
//! the simplex's normals plus a lattice point of their parallelepiped, and its cut follows from
//! theirs (Schrijver 1980).
//!
//! There are as many of those lattice points as the determinant. If that is large, the cuts are
//! taken instead from the vertices of an integer hull in one more dimension, which is polynomial in
//! the digits when the dimension is fixed (Bockmayr and Eisenbrand 2001).

use super::{Algorithm, integer_hull};
use crate::error::{Error, Result};
use crate::linalg::{Matrix, QuotientGroup, inverse};
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron, VertexCones, triangulate};
use crate::portfolio::{Contest, Schedule};
use crate::problem::{Problem, System};
use crate::run::{self, cost};

pub(crate) fn chvatal_closure(polyhedron: &Polyhedron) -> Result<Polyhedron> {
    let Some(system) = System::unrounded(polyhedron)? else {
        return Ok(Polyhedron::empty(polyhedron.ambient()));
    };
    let mut rows = system.rows.clone();
    let dimension = system.dimension();
    if dimension == 0 {
        return Ok(system.images(Matrix::identity(1), Matrix::new(1))?.into());
    }

    // Find the cuts at each fractional vertex.
    let cones = VertexCones::of(&rows)?;
    let meter = run::Meter::default();
    let vertices = cones.generators();
    let at_vertex = |index: usize| {
        let vertex = &vertices[index];
        let mut normals = cones.normals(index);
        let mut cuts = Vec::new();
        if vertex[dimension] > Int::ONE {
            normals.rows_mut().for_each(vector::make_primitive);
            for corners in triangulate(&normals, dimension)? {
                let found = NormalCone::new(vertex, normals.pick(&corners))?.cuts()?;
                meter.add(found.bytes())?;
                cuts.push(found);
            }
        }
        Ok(cuts)
    };
    let cuts = run::map_each(vertices.len(), cost::program(dimension, dimension), at_vertex)?;
    rows.extend(cuts.iter().flatten().flat_map(Matrix::rows));

    // Add them to the rows, and map the result back to the set's coordinates.
    let closure = Polyhedron::from(Constraints::of_inequalities(rows.sorted_by(Ord::cmp)?));
    if system.is_direct() {
        return Ok(closure.constraints()?.clone().into());
    }
    let Generators { points, rays, .. } = closure.generators()?.clone();
    Ok(if points.is_empty() {
        Polyhedron::empty(polyhedron.ambient())
    } else {
        system.images(points, rays)?.into()
    })
}

/// A simplicial cone of normals at a vertex.
struct NormalCone<'a> {
    vertex: &'a [Int],
    normals: Matrix,
    /// For each unit vector, its weights on the normals, times the `index`.
    weights: Matrix,
    index: Int,
}

impl<'a> NormalCone<'a> {
    fn new(vertex: &'a [Int], normals: Matrix) -> Result<Self> {
        let (weights, index) = inverse(&normals)?;
        Ok(Self { vertex, normals, weights, index })
    }

    fn cuts(&self) -> Result<Matrix> {
        let estimate = self.index.approximate(0) * cost::cut(self.normals.len());
        let mut contest = Contest::new("cuts at a vertex");
        contest.enter("parallelepiped", Schedule::Estimated(estimate), || self.by_listing());
        contest.enter("integer hull", Schedule::NoEstimate, || self.by_hull());
        contest.hold(|a, b| self.cut_by(a).equals(&self.cut_by(b)))
    }

    /// What the `cuts` leave of the cone at the vertex.
    fn cut_by(&self, cuts: &Matrix) -> Polyhedron {
        let mut rows = cuts.clone();
        let denominator = &self.vertex[self.normals.len()];
        for normal in self.normals.rows() {
            let scaled = normal.iter().map(|x| x * denominator);
            rows.push(scaled.chain([-vector::dot(normal, self.vertex)]));
        }
        Constraints::of_inequalities(rows).into()
    }

    /// The cuts from all the lattice points of the parallelepiped. In terms of the slacks, a cut
    /// says that their weighted sum is at least some *gap*. So a cut is dropped if another has no
    /// larger weights for each unit of gap.
    fn by_listing(&self) -> Result<Matrix> {
        let dimension = self.normals.len();
        let index = &self.index;
        let heights = self.normals.apply(self.vertex);
        let denominator = &self.vertex[dimension];
        let mut kept: Vec<(Vec<Int>, Int)> = Vec::new();
        let mut offer = |weights: Vec<Int>| {
            let gap = (-vector::dot(&weights, &heights).div_exact(index)).div_rem(denominator).1;
            let implies = |(a, p): &(Vec<Int>, Int), (b, q): &(Vec<Int>, Int)| {
                a.iter().zip(b).all(|(x, y)| Int::cross_sign(x, q, y, p).is_le())
            };
            let cut = (weights, gap);
            if !cut.1.is_zero() && !kept.iter().any(|other| implies(other, &cut)) {
                kept.retain(|other| !implies(&cut, other));
                kept.push(cut);
            }
            run::spend(run::cost::scan(kept.len()))
        };
        for axis in Matrix::identity(dimension).rows() {
            offer(axis.iter().map(|x| x * index).collect())?;
        }
        let too_many = || Error::limit("a cone has too many cuts to list");
        let residues = QuotientGroup::new(&self.weights, index).ok_or_else(too_many)?;
        let origin = vec![Int::ZERO; dimension];
        residues.for_each(&origin, |weights| offer(weights.iter().map(|&x| x.into()).collect()))?;
        let cut = |(weights, _): (Vec<Int>, Int)| {
            let mut row = self.normals.combination(&weights);
            vector::divide_exactly(&mut row, index);
            row.push((-vector::dot(&row, self.vertex)).div_floor(denominator));
            row
        };
        Ok(Matrix::from_rows(dimension + 1, kept.into_iter().map(cut)))
    }

    /// The cuts `u . x + c >= 0` are the integer points with `u` in the parallelepiped and
    /// `-1 < u . v + c <= 0`. A convex combination of cuts follows from them, so the vertices of
    /// their hull are enough.
    fn by_hull(&self) -> Result<Matrix> {
        let dimension = self.normals.len();
        let mut rows = Matrix::new(dimension + 2);
        let mut between_zero_and = |most: Int, form: Vec<Int>| {
            rows.push(form.iter().map(|x| -x).chain([most]));
            rows.push(form.into_iter().chain([Int::ZERO]));
        };
        for weight in self.weights.transposed().rows() {
            between_zero_and(self.index.clone(), [weight, &[Int::ZERO]].concat());
        }
        between_zero_and(&self.vertex[dimension] - Int::ONE, vector::negated(self.vertex));
        let hull = integer_hull(&Problem::of(Constraints::of_inequalities(rows)), Algorithm::Auto)?;
        let cuts = hull.generators()?.points.rows().map(|point| &point[..=dimension]);
        Ok(Matrix::from_rows(dimension + 1, cuts.filter(|cut| !vector::is_zero(cut))))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing;

    proptest! {
        #![proptest_config(testing::config(200))]

        #[test]
        fn listing_and_the_hull_cut_a_cone_alike(
            entries in prop::collection::vec(-6..7_i64, 9),
            place in prop::collection::vec(-9..9_i64, 3),
            (dimension, denominator) in (1..=3_usize, 2..9_i64),
        ) {
            let numbers = |row: &[i64]| Vec::from_iter(row.iter().map(|&x| Int::from(x)));
            let normals = Matrix::from_entries(dimension, numbers(&entries[..dimension * dimension]));
            prop_assume!(!crate::linalg::absolute_determinant(normals.clone())?.is_zero());
            let vertex = numbers(&[&place[..dimension], &[denominator]].concat());
            let simplex = NormalCone::new(&vertex, normals.clone())?;
            let [listed, by_hull] = [simplex.by_listing()?, simplex.by_hull()?].map(|cuts| simplex.cut_by(&cuts));
            prop_assert!(listed.equals(&by_hull)?);
        }
    }
}
