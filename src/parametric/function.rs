//! A piecewise step polynomial on a lattice of parameter values. It is 0 outside the lattice.

use super::piece::Piece;
use super::pieces;
use super::polynomial::{Atoms, Polynomial};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Rational};

pub(super) struct Function {
    pub(super) pieces: Vec<Piece>,
    /// A row `a..., c, m` says that `m` divides `a . p + c`.
    pub(super) congruences: Matrix,
}

/// The polynomial that is 1 where a congruence holds, and 0 elsewhere. It is
/// `floor(x / m) - floor((x - 1) / m)`.
fn indicator(congruence: &[Int], atoms: &mut Atoms) -> Result<Polynomial> {
    let mut form = congruence[..=atoms.parameters].to_vec();
    let modulus = &congruence[atoms.parameters + 1];
    let mut step = Polynomial::constant(1);
    step.add_multiple(&(-1).into(), &atoms.remainder(&form, modulus))?;
    form[atoms.parameters] -= Int::ONE;
    step.add_multiple(&1.into(), &atoms.remainder(&form, modulus))?;
    step.scaled(&Rational::ratio(&Int::ONE, modulus))
}

impl Function {
    /// The function of some pieces, with no congruence.
    pub(super) fn of(pieces: Vec<Piece>, atoms: &Atoms) -> Self {
        Self { pieces, congruences: Matrix::new(atoms.parameters + 2) }
    }

    /// The pieces, with their polynomials multiplied by the indicator of each congruence that is
    /// not in `kept`.
    fn pieces_under(mut self, kept: &Matrix, atoms: &mut Atoms) -> Result<Vec<Piece>> {
        for row in self.congruences.rows().filter(|row| kept.rows().all(|other| other != *row)) {
            let factor = indicator(row, atoms)?;
            for piece in &mut self.pieces {
                piece.polynomial = piece.polynomial.times(&factor)?;
            }
        }
        Ok(self.pieces)
    }

    /// The sum of any number of functions. It keeps the congruences that all of them have.
    pub(super) fn sum(mut functions: Vec<Self>, atoms: &mut Atoms) -> Result<Self> {
        functions.retain(|function| !function.pieces.is_empty());
        let Some(mut congruences) = functions.first().map(|first| first.congruences.clone()) else {
            return Ok(Self::of(Vec::new(), atoms));
        };
        congruences.retain(|row| {
            functions.iter().all(|other| other.congruences.rows().any(|own| own == row))
        })?;
        let terms =
            functions.into_iter().map(|function| function.pieces_under(&congruences, atoms));
        let terms = terms.collect::<Result<_>>()?;
        Ok(Self { pieces: pieces::sum_of_all(terms, atoms)?, congruences })
    }

    pub(super) fn times(mut self, other: &Self) -> Result<Self> {
        self.congruences.extend(other.congruences.rows());
        let pieces = pieces::product(&self.pieces, &other.pieces)?;
        Ok(Self { pieces, congruences: self.congruences.sorted_by(Ord::cmp)? })
    }
}
