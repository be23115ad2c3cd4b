//! One facet of a cone: as a cone of its own, and rotated about a ridge to give a neighbour.

use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, vector};

pub(crate) struct FacetCone<'a> {
    cone: &'a Rows32,
    normal: &'a [Int],
    /// The normal's value on each of the cone's generators, and the generators on which it is zero.
    heights: Vec<Int>,
    pub(crate) members: Vec<usize>,
    /// On the facet, this coordinate follows from the others. It is the denominator only if no
    /// other coordinate will do.
    dropped: usize,
}

impl<'a> FacetCone<'a> {
    pub(crate) fn new(cone: &'a Rows32, normal: &'a [Int]) -> Self {
        let heights = cone.values(normal);
        let members = (0..heights.len()).filter(|&row| heights[row].is_zero()).collect();
        let last = normal.len() - 1;
        let dropped = normal[..last].iter().rposition(|x| !x.is_zero()).unwrap_or(last);
        Self { cone, normal, heights, members, dropped }
    }

    /// The facet's generators among the cone's `rows`, without the dropped coordinate. The cone's
    /// width must be at least 2.
    pub(crate) fn generators(&self, rows: &Matrix) -> Matrix {
        let kept: Vec<_> = (0..rows.width()).filter(|&column| column != self.dropped).collect();
        rows.pick(&self.members).columns(&kept)
    }

    /// The other facet that contains a `ridge`, by the gift-wrapping step: the ridge's form moves
    /// along this facet's normal until it is valid for all the generators.
    pub(crate) fn rotated(&self, mut ridge: Vec<Int>) -> Option<Vec<Int>> {
        ridge.insert(self.dropped, Int::ZERO);
        let values = self.cone.values(&ridge);
        let off = values.iter().zip(&self.heights).filter(|(_, height)| height.is_positive());
        let (value, height) = off.min_by(|a, b| Int::cross_sign(a.0, b.1, b.0, a.1))?;
        let mut neighbour = vec![Int::ZERO; ridge.len()];
        vector::combine(&mut neighbour, height, &ridge, value, self.normal);
        Some(neighbour)
    }
}
