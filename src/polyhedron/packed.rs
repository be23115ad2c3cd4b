//! Planar points in machine words, which is how most polygons are given and most planar hulls are
//! returned.
//!
//! A polygon that stays in this form from the input array to the output array is never converted to
//! [`Int`].

use super::Generators;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::polygon::Point;
use crate::run::Memo;

/// Numerators are smaller than this, so that a few of them can be added without overflow.
const MAX_NUMERATOR: u64 = 1 << 60;

/// Points over one common denominator.
pub(crate) struct Packed {
    pub(crate) points: Vec<Point<i64>>,
    unpacked: Memo<Generators>,
}

impl Packed {
    /// Packs points that share their denominator, if their numbers are small enough.
    pub(crate) fn new(points: Vec<Point<i64>>) -> Option<Self> {
        let all = points.as_flattened().iter().fold(0, |bits, x| bits | x.unsigned_abs());
        (all < MAX_NUMERATOR).then(|| Self::within(points))
    }

    /// Points that the caller knows to be inside the bounding box of packed ones.
    pub(crate) fn within(points: Vec<Point<i64>>) -> Self {
        Self { points, unpacked: Memo::new() }
    }

    /// Packs any points, if their numbers are small enough over a common denominator.
    pub(crate) fn of(points: &[Point]) -> Option<Self> {
        let mut common = Int::ONE;
        for [.., denominator] in points {
            denominator.small()?;
            if !common.div_rem(denominator).1.is_zero() {
                common = common.lcm(denominator);
                common.small()?;
            }
        }
        let common = common.small()?;
        let pack = |[x, y, w]: &Point| {
            let factor = common / w.small()?;
            Some([x.small()?.checked_mul(factor)?, y.small()?.checked_mul(factor)?, common])
        };
        Self::new(points.iter().map(pack).collect::<Option<_>>()?)
    }

    pub(super) fn unpacked(&self) -> &Generators {
        self.unpacked.get().unwrap_or_else(|| {
            let entries = self.points.as_flattened().iter().map(|&x| x.into());
            let generators = Generators::of_points(Matrix::from_entries(3, entries.collect()));
            self.unpacked.fill(generators)
        })
    }
}
