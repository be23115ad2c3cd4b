//! The lattice of parameter values at which a set's equations have an integer solution. A sum is
//! computed in the lattice's own coordinates, and its result is then rewritten in the parameters.

use super::function::Function;
use super::piece::Piece;
use super::pieces;
use super::polynomial::{Atoms, Polynomial};
use crate::error::Result;
use crate::linalg::{Matrix, congruences_of, inverse};
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Constraints;
use crate::problem::System;

pub(super) struct ParameterLattice {
    /// The lattice's coordinates, and then the constant 1, as affine forms in the parameters. All
    /// are multiplied by `scale`.
    forms: Matrix,
    scale: Int,
    equations: Matrix,
    congruences: Matrix,
}

impl ParameterLattice {
    /// The result is `None` if the system's first coordinates are the parameters themselves.
    pub(super) fn of(system: &System, parameters: usize) -> Result<Option<Self>> {
        if system.is_direct() {
            return Ok(None);
        }
        let image = |axis: usize| {
            system.image(&vector::unit(system.dimension() + 1, axis))[..parameters].to_vec()
        };
        let steps = Matrix::from_rows(parameters, (0..system.visible(parameters)).map(image));
        let origin = [image(system.dimension()), vec![Int::ONE]].concat();
        if steps == Matrix::identity(parameters) && vector::is_zero(&origin[..parameters]) {
            return Ok(None);
        }
        let mut pivots: Vec<_> = steps.rows().filter_map(vector::leading).collect();
        pivots.push(parameters);
        let mut chart = Matrix::from_rows(
            parameters + 1,
            steps.rows().map(|step| [step, &[Int::ZERO]].concat()),
        );
        chart.extend([&origin]);
        let (weights, scale) = inverse(&chart.columns(&pivots))?;
        let forms = weights.transposed().times(&Matrix::identity(parameters + 1).pick(&pivots))?;
        let (equations, congruences) = congruences_of(steps, &origin)?;
        Ok(Some(Self { forms, scale, equations, congruences: congruences.sorted_by(Ord::cmp)? }))
    }

    pub(super) fn dimension(&self) -> usize {
        self.forms.len() - 1
    }

    /// Rewrites some pieces in the parameters. They are given in the lattice's coordinates, with
    /// their `own` atoms. The result is 0 outside the lattice.
    pub(super) fn in_parameters(
        self,
        found: Vec<Piece>,
        own: &Atoms,
        atoms: &mut Atoms,
    ) -> Result<Function> {
        let over_scale = Rational::ratio(&Int::ONE, &self.scale);
        let mut mapped = Vec::new();
        for piece in found {
            let polynomial = piece.polynomial.substituted(|atom| {
                let image = match own.remainder_of(atom) {
                    None => Polynomial::affine(&self.forms[atom as usize]),
                    Some((form, modulus)) => {
                        atoms.remainder(&self.forms.combination(form), &(modulus * &self.scale))
                    }
                };
                image.scaled(&over_scale).map(Some)
            })?;
            let inequalities = piece.rows().times(&self.forms)?;
            let domain = Constraints { inequalities, equations: self.equations.clone() };
            mapped.extend(Piece::new(domain.one_sided(), polynomial)?);
        }
        // Domains that share no point of the lattice may still share other integer points.
        let pieces = if self.congruences.is_empty() { mapped } else { pieces::disjoint(mapped)? };
        Ok(Function { pieces, congruences: self.congruences })
    }
}
