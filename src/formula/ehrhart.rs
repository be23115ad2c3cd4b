//! The numbers of integer points of a polytope's multiples: as a formula, and as a series.

use super::Formula;
use crate::ehrhart::Multiples;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;
use crate::parametric::{self, Count};
use crate::polyhedron::Constraints;
use crate::set::PolyhedralSet;

/// The sum of `numerator[k] z^k`, over the product of `1 - z^e` for the `exponents`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EhrhartSeries {
    /// It has no trailing zero. For a lattice polytope it is the h*-vector.
    pub numerator: Vec<Int>,
    /// One more than the dimension. Each is the vertices' common denominator.
    pub exponents: Vec<Int>,
}

impl PolyhedralSet {
    fn count_of_multiples(&self) -> Result<Count> {
        self.require_bounded("it has no Ehrhart polynomial")?;
        parametric::ehrhart(&self.polyhedron)
    }

    /// Ehrhart's quasi-polynomial: the number of integer points of `t` times the set, for `t >= 1`.
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) on an unbounded set.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let interval: PolyhedralSet = "0 <= 2x <= 1".parse()?;
    /// assert_eq!(interval.ehrhart()?.pieces()?[0].1, "floor(t/2) + 1");
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn ehrhart(&self) -> Result<Formula> {
        Ok(Formula::new(vec!["t".to_owned()], self.count_of_multiples()?))
    }

    /// [`Self::ehrhart`] continued to every integer. At `-t` it is the number of integer points in
    /// the relative interior of `t` times the set, with a minus sign in an odd dimension.
    pub fn ehrhart_polynomial(&self) -> Result<Formula> {
        let mut count = self.count_of_multiples()?;
        for piece in &mut count.pieces {
            piece.domain = Constraints::of_inequalities(Matrix::new(2));
        }
        Ok(Formula::new(vec!["t".to_owned()], count))
    }

    /// The Ehrhart series: 1, plus `z^t` times the number of integer points of `t` times the set
    /// for each `t >= 1`.
    ///
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) on an unbounded set, and with
    /// [`Limit`](crate::ErrorKind::Limit) if the denominators make it too long to hold.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let triangle = PolyhedralSet::from_vertices(2, &[[-1, -1], [2, -1], [-1, 2]])?;
    /// assert_eq!(triangle.ehrhart_series()?.numerator, [1.into(), 7.into(), 1.into()]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn ehrhart_series(&self) -> Result<EhrhartSeries> {
        self.require_bounded("it has no Ehrhart series")?;
        Ok(match Multiples::of(&self.polyhedron)? {
            None => EhrhartSeries { numerator: vec![Int::ONE], exponents: Vec::new() },
            Some(multiples) => EhrhartSeries {
                numerator: multiples.numerator()?,
                exponents: vec![multiples.period(); multiples.order],
            },
        })
    }
}
