//! The exact volume of a polytope, by pyramids over its facets (Lasserre 1983).
//!
//! A face is measured in its projection along the pivot columns of its equations, which avoids
//! square roots and does not depend on how the face was reached. So each face is measured once, and
//! the cost follows the number of faces, not the much larger number of simplices.

use std::collections::HashMap;

use super::faces::Face;
use super::{Faces, Shape, polygon};
use crate::error::Result;
use crate::lattice::{Echelon, Matrix};
use crate::number::{Int, Rational, vector};
use crate::run;

/// The area inside a counter-clockwise ring.
pub(crate) fn area(ring: &[polygon::Point]) -> Result<Rational> {
    let mut twice = Rational::from(0);
    for (p, q) in polygon::edges(ring) {
        run::checkpoint()?;
        twice += Rational::ratio(&Int::cross(&p[0], &q[1], &p[1], &q[0]), &(&p[2] * &q[2]));
    }
    Ok(twice / Rational::from(2))
}

impl Shape {
    /// The volume of a shape that is bounded and full-dimensional.
    pub(crate) fn volume(&self) -> Result<Rational> {
        let points = &self.generators()?.points;
        if self.ambient() == 2 {
            return area(polygon::points(points));
        }
        let (faces, normals) = Faces::of_cone(points, 0)?;
        let whole = faces.whole();
        let mut pyramids = Pyramids { points, faces, normals, known: HashMap::new(), bytes: 0 };
        pyramids.measure(&whole, &Echelon::new(points.width()))
    }
}

struct Pyramids<'a> {
    points: &'a Matrix,
    faces: Faces,
    normals: Matrix,
    known: HashMap<Face, Rational>,
    bytes: usize,
}

impl Pyramids<'_> {
    fn measure(&mut self, face: &[usize], equations: &Echelon) -> Result<Rational> {
        let last = self.points.width() - 1;
        let dimension = Int::from(last - equations.rank());
        let apex = &self.points[face[0]];
        let mut sum = Rational::from(i64::from(face.len() == 1));
        for (facet, base) in self.faces.facets_of(face)? {
            if base[0] == face[0] {
                continue;
            }
            let normal = equations.remainder(&self.normals[facet]);
            let pivot = normal[vector::leading(&normal).unwrap_or(last)].abs();
            let share =
                Rational::ratio(&vector::dot(&normal, apex), &(pivot * &apex[last] * &dimension));
            if !self.known.contains_key(&base) {
                let mut narrower = equations.clone();
                narrower.insert(&self.normals[facet])?;
                let measure = self.measure(&base, &narrower)?;
                self.bytes += 128 + size_of_val(&base[..]) + measure.numerator().bytes();
                run::ensure_fits(self.bytes)?;
                self.known.insert(base.clone(), measure);
            }
            sum += share * &self.known[&base];
        }
        Ok(sum)
    }
}
