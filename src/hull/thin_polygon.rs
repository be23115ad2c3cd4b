//! Reducing the lattice basis of a long, thin polygon before its hull is found.
//!
//! All its edges have nearly the same slope, so the searches for its outer columns and the walks
//! under its edges would each repeat the same steps of Euclid's algorithm. Basis reduction takes
//! those steps once, and mostly in floats. The hull is found in the new basis and mapped back, so
//! the cost is one reduction of two rows and that of [`continued_fraction`].

use super::continued_fraction;
use crate::error::Result;
use crate::linalg::{Matrix, reduce_in_floats};
use crate::number::{Int, lexicographic};
use crate::polygon::{Envelope, Point};

/// With more vertices than this, mapping them costs more than the repeated steps.
const MAX_VERTICES: usize = 8;
/// If the ratio of width to length is under this, the edges share several steps of Euclid's
/// algorithm.
const THINNESS: f64 = 1e-4;

/// Whether the vertices all lie in nearly one direction from the first. Only speed depends on it.
pub(super) fn is_thin(ring: &[&Point]) -> bool {
    let position = |p: &Point| {
        let shift = p[2].bits().saturating_sub(64);
        [0, 1].map(|axis| p[axis].approximate(shift) / p[2].approximate(shift))
    };
    let [x, y] = position(ring[0]);
    let offsets = || ring[1..].iter().map(|p| position(p)).map(|[u, v]| (u - x, v - y));
    ring.len() <= MAX_VERTICES && {
        let (dx, dy) =
            offsets().fold((0.0, 0.0), |far, next| if next.0 > far.0 { next } else { far });
        offsets().all(|(u, v)| (u * dy - v * dx).abs() < THINNESS * dx * dx)
    }
}

/// The rows `a, b` and `c, d` of a matrix with determinant 1 that makes the polygon about as wide
/// as it is long.
fn reduced_basis(ring: &[&Point]) -> Result<[Int; 4]> {
    // Row `i` has coordinate `i` of each offset from the first vertex, in fixed point. A width
    // under one over the length is as good as none, so that is enough precision.
    let length = ring.iter().map(|[x, y, w]| x.bits().max(y.bits()).saturating_sub(w.bits())).max();
    let unit = Int::ONE.shifted(length.unwrap_or(0) + 6);
    let mut offsets = Matrix::with_capacity(ring.len() - 1, 2);
    for axis in 0..2 {
        let fixed = |p: &Point| Int::cross_div(&p[axis], &unit, &Int::ZERO, &Int::ZERO, &p[2]);
        let origin = fixed(ring[0]);
        offsets.push(ring[1..].iter().map(|p| fixed(p) - &origin));
    }
    let basis = reduce_in_floats(&mut offsets, None)?.unwrap_or_else(|| Matrix::identity(2));
    let [a, b, mut c, mut d] = [0, 1, 2, 3].map(|i| basis.entries()[i].clone());
    if Int::cross_sign(&a, &d, &b, &c).is_lt() {
        (c, d) = (-c, -d);
    }
    Ok([a, b, c, d])
}

/// Moves the vertices near the origin and to one denominator, where their numbers mostly fit
/// machine words. It returns the integer point that became the origin.
fn recentre(ring: &mut [Point]) -> [Int; 2] {
    let centre = [0, 1].map(|axis| ring[0][axis].div_floor(&ring[0][2]));
    let common = ring.iter().map(|p| &p[2]).max().cloned().unwrap_or_default();
    for [x, y, w] in ring {
        let (factor, rest) = common.div_rem(w);
        let (factor, denominator) =
            if rest.is_zero() { (factor, common.clone()) } else { (Int::ONE, w.clone()) };
        [*x, *y] = [(&*x, &centre[0]), (&*y, &centre[1])]
            .map(|(x, c)| Int::cross(x, &Int::ONE, c, w) * &factor);
        *w = denominator;
    }
    centre
}

pub(super) fn hull(ring: &[&Point]) -> Result<Vec<Point>> {
    let [a, b, c, d] = reduced_basis(ring)?;
    let minus_b = -&b;
    let minus_d = -&d;
    let forwards = |[x, y, w]: &Point| {
        [Int::cross(&a, x, &minus_b, y), Int::cross(&c, x, &minus_d, y), w.clone()]
    };
    let mut reduced: Vec<_> = ring.iter().map(|p| forwards(p)).collect();
    let centre = recentre(&mut reduced);
    start_at_smallest(&mut reduced);
    let mut vertices = continued_fraction::hull(&Envelope::of_ring(&Vec::from_iter(&reduced))?)?;
    for [x, y, _] in &mut vertices {
        let u = &*x + &centre[0];
        let v = &*y + &centre[1];
        (*x, *y) = (Int::cross(&d, &u, &b, &v), Int::cross(&a, &v, &c, &u));
    }
    start_at_smallest(&mut vertices);
    Ok(vertices)
}

fn start_at_smallest(ring: &mut [Point]) {
    let smallest = (0..ring.len()).min_by(|&i, &j| lexicographic(&ring[i], &ring[j]));
    ring.rotate_left(smallest.unwrap_or(0));
}
