//! Exact solves with a basis that floats have found.

use crate::error::Result;
use crate::linalg::{Matrix, SparseMatrix, SquareSystem};
use crate::number::{Int, Modulus, vector};
use crate::run::{self, cost};

pub(super) struct Certificate<'a> {
    members: SquareSystem<'a>,
    width: usize,
}

impl<'a> Certificate<'a> {
    /// The result is `None` if the members are dependent, or are dependent modulo the prime.
    pub(super) fn new(members: &'a Matrix) -> Result<Option<Self>> {
        let width = members.width();
        let mut rows = SparseMatrix::default();
        for member in members.rows() {
            rows.push((0..).zip(member).filter(|(_, x)| !x.is_zero()));
        }
        run::spend(cost::scan(10 * rows.entries()))?;
        let system = SquareSystem::new(rows, Modulus::covering(0)?[0]);
        Ok(system.ok().map(|members| Self { members, width }))
    }

    /// The primitive form that is positive on one member, and zero on the others.
    pub(super) fn form(&mut self, member: usize) -> Result<Vec<Int>> {
        self.form_with(&vector::unit(self.width, member))
    }

    /// The primitive form whose values on the members are a positive multiple of these.
    pub(super) fn form_with(&mut self, values: &[Int]) -> Result<Vec<Int>> {
        let mut form = self.members.solve(values, false)?.numerators;
        vector::make_primitive(&mut form);
        Ok(form)
    }

    /// A positive multiple of a vector's weights on the members.
    pub(super) fn weights(&mut self, vector: &[Int]) -> Result<Vec<Int>> {
        Ok(self.members.solve(vector, true)?.numerators)
    }

    /// Whether the basis is lexicographically feasible: in the sum of ever smaller multiples of the
    /// `vectors`, no member but the `free` one has a negative weight.
    pub(super) fn is_feasible(
        &mut self,
        free: usize,
        vectors: impl Iterator<Item = Vec<Int>>,
    ) -> Result<bool> {
        let mut undecided: Vec<_> = (0..self.width).filter(|&member| member != free).collect();
        for vector in vectors {
            let weights = self.weights(&vector)?;
            if undecided.iter().any(|&member| weights[member].is_negative()) {
                return Ok(false);
            }
            undecided.retain(|&member| weights[member].is_zero());
            if undecided.is_empty() {
                break;
            }
        }
        Ok(true)
    }
}
