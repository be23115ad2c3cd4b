//! A formula as plain data, and the way back.

use super::Formula;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::parametric::{Case, Count};
use crate::polyhedron::Constraints;
use crate::{relations, run};

/// A [`Formula`] as plain data, for a program that prints, compiles or stores it.
///
/// Below, `p` is the vector of the parameters, and a row `a..., c` is the affine form `a . p + c`.
///
/// ```
/// use inthull::{Int, PolyhedralSet};
///
/// let set: PolyhedralSet = "0 <= 2i <= n".parse()?;
/// let parts = set.parametric_count(&["n"])?.to_parts()?;
/// // The count is floor(n/2) + 1 where n >= 0.
/// assert_eq!(parts.floors, [[1, 0, 2].map(Int::from)]);
/// assert_eq!(parts.pieces[0].inequalities, [[1, 0].map(Int::from)]);
/// assert_eq!(parts.pieces[0].terms, [(vec![1], 1.into()), (vec![], 1.into())]);
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct FormulaParts {
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// A row `a..., c, m` for each `floor((a . p + c) / m)` that the pieces use.
    pub floors: Vec<Vec<Int>>,
    /// A row `a..., c, m` for each condition that `m` divides `a . p + c`. The value is 0 wherever
    /// one of these fails.
    pub congruences: Vec<Vec<Int>>,
    /// No two pieces have an integer point in common. The value is 0 outside all of them.
    pub pieces: Vec<FormulaPiece>,
}

/// The polynomial that a formula equals on one polyhedron. See [`FormulaParts`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct FormulaPiece {
    /// The affine forms that are at least 0 on the polyhedron.
    pub inequalities: Vec<Vec<Int>>,
    /// The affine forms that are 0 on the polyhedron.
    pub equations: Vec<Vec<Int>>,
    /// The factors and the coefficient of each term. A factor is an index into the parameters
    /// followed by the floors, and is repeated for a power.
    pub terms: Vec<(Vec<u32>, Int)>,
    /// The positive number by which the sum of the terms is divided.
    pub denominator: Int,
}

fn damaged() -> Error {
    Error::input("the stored formula is damaged")
}

fn rows_of(matrix: &Matrix) -> Result<Vec<Vec<Int>>> {
    matrix.map_rows(<[_]>::to_vec)
}

/// The matrix of some rows, each of which must have this `width` and be `valid`.
fn checked(rows: Vec<Vec<Int>>, width: usize, valid: impl Fn(&[Int]) -> bool) -> Result<Matrix> {
    match rows.iter().all(|row| row.len() == width && valid(row)) {
        true => Ok(Matrix::from_rows(width, rows)),
        false => Err(damaged()),
    }
}

impl FormulaPiece {
    fn of(Case { domain, terms, denominator }: &Case) -> Result<Self> {
        let terms = terms.iter().map(|(x, y)| run::checkpoint().map(|()| (x.to_vec(), y.clone())));
        Ok(Self {
            inequalities: rows_of(&domain.inequalities)?,
            equations: rows_of(&domain.equations)?,
            terms: terms.collect::<Result<_>>()?,
            denominator: denominator.clone(),
        })
    }

    fn into_case(self, parameters: usize, floors: usize) -> Result<Case> {
        let mut factors = self.terms.iter().flat_map(|(factors, _)| factors);
        if !self.denominator.is_positive() || factors.any(|&x| x as usize >= parameters + floors) {
            return Err(damaged());
        }
        let forms = |rows| checked(rows, parameters + 1, |row| !vector::is_zero(row));
        let sorted = |(mut factors, x): (Vec<u32>, Int)| {
            factors.sort_unstable();
            (factors.into(), x)
        };
        Ok(Case {
            domain: Constraints {
                inequalities: forms(self.inequalities)?,
                equations: forms(self.equations)?,
            },
            terms: self.terms.into_iter().map(sorted).collect(),
            denominator: self.denominator,
        })
    }
}

impl Formula {
    /// The floors, the domains and the terms of the formula as plain data.
    pub fn to_parts(&self) -> Result<FormulaParts> {
        let Count { floors, pieces, congruences, .. } = &self.0.count;
        Ok(FormulaParts {
            parameters: self.parameters().to_vec(),
            floors: rows_of(floors)?,
            congruences: rows_of(congruences)?,
            pieces: pieces.iter().map(FormulaPiece::of).collect::<Result<_>>()?,
        })
    }

    /// The inverse of [`Self::to_parts`]. It checks the lengths, the indices and the signs, but
    /// takes on trust that the pieces are disjoint.
    pub fn from_parts(parts: FormulaParts) -> Result<Self> {
        relations::check_names(&parts.parameters)?;
        let last = parts.parameters.len();
        let with_modulus = |rows| checked(rows, last + 2, |row| row[last + 1].is_positive());
        let floors = with_modulus(parts.floors)?;
        let congruences = with_modulus(parts.congruences)?;
        let pieces = parts.pieces.into_iter().map(|piece| piece.into_case(last, floors.len()));
        let pieces = pieces.collect::<Result<_>>()?;
        Ok(Self::new(
            parts.parameters,
            Count { floors, pieces, congruences, is_known_integral: false },
        ))
    }
}
