//! One facet of a cone: as a cone of its own, and rotated about a ridge to give a neighbour.

use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};

pub(crate) struct FacetCone<'a> {
    cone: &'a Rows32,
    normal: &'a [Int],
    /// The generators on which the normal is zero.
    pub(crate) members: Vec<usize>,
    /// On the facet, this coordinate follows from the others. It is the denominator only if no
    /// other coordinate will do.
    dropped: usize,
}

impl<'a> FacetCone<'a> {
    pub(crate) fn new(cone: &'a Rows32, normal: &'a [Int]) -> Self {
        let [_, set] = cone.signs(normal, bits::words(cone.len()));
        let members = bits::members(&set).collect();
        let last = normal.len() - 1;
        let dropped = normal[..last].iter().rposition(|x| !x.is_zero()).unwrap_or(last);
        Self { cone, normal, members, dropped }
    }

    /// The facet's generators among the cone's `rows`, without the dropped coordinate. The cone's
    /// width must be at least 2.
    pub(crate) fn generators(&self, rows: &Matrix) -> Matrix {
        let kept: Vec<_> = (0..rows.width()).filter(|&column| column != self.dropped).collect();
        rows.pick(&self.members).columns(&kept)
    }

    /// The other facet that contains a `ridge`, which is a facet of [`Self::generators`].
    pub(crate) fn rotated(&self, mut ridge: Vec<Int>) -> Option<Vec<Int>> {
        ridge.insert(self.dropped, Int::ZERO);
        rotated(self.cone, self.normal, ridge)
    }
}

/// The primitive normal of the other facet that contains a ridge of the facet with this `normal`.
/// The `form` is zero on the ridge and positive on the rest of that facet.
///
/// This is the gift-wrapping step: the form moves along the normal until it is valid. It is moved
/// to vanish on the generator that violates it most, again and again. That is Dinkelbach's method
/// (1967), and mostly takes three or four passes over the generators.
pub(crate) fn rotated(cone: &Rows32, normal: &[Int], mut form: Vec<Int>) -> Option<Vec<Int>> {
    let mut moved = form.clone();
    let mut next =
        Some(cone.most_negative(&form).or_else(|| cone.most_negative(&vector::negated(normal)))?);
    while let Some(row) = next {
        vector::combine(
            &mut moved,
            &cone.value(row, normal),
            &form,
            &cone.value(row, &form),
            normal,
        );
        std::mem::swap(&mut form, &mut moved);
        next = cone.most_negative(&form);
    }
    Some(form)
}
