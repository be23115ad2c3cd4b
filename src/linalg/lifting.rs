//! The exact solution of a sparse square system, by lifting modulo a prime (Dixon 1982).
//!
//! One factorisation modulo the prime gives the solution's digits in that base, each for one solve
//! and one product with the matrix. The fractions are reconstructed from the digits so far (Wang
//! 1981), and checked against the system. So the time follows the length of the answer, not a bound
//! on it.

use super::lu::Lu;
use super::sparse_matrix::SparseMatrix;
use crate::error::Result;
use crate::number::{Int, Modulus, Ring};
use crate::run::{self, cost};

/// Numerators over one positive denominator.
pub(crate) struct Fractions {
    pub(crate) numerators: Vec<Int>,
    pub(crate) denominator: Int,
}

pub(crate) struct SquareSystem<'a> {
    rows: SparseMatrix<&'a Int>,
    columns: SparseMatrix<&'a Int>,
    prime: Modulus,
    factors: Lu<Modulus>,
}

impl<'a> SquareSystem<'a> {
    /// If the matrix is singular modulo the prime, the error lists pairs of a column and a row
    /// whose removal makes it nonsingular.
    pub(crate) fn new(
        rows: SparseMatrix<&'a Int>,
        prime: Modulus,
    ) -> Result<Self, Vec<(usize, usize)>> {
        let columns = rows.transposed(rows.len());
        let mut residues = SparseMatrix::default();
        for column in columns.iter() {
            residues.push(column.iter().map(|&(row, x)| (row, prime.of(x))));
        }
        let mut factors = Lu::new(prime);
        let dependent = factors.factor(&residues);
        if dependent.is_empty() {
            Ok(Self { rows, columns, prime, factors })
        } else {
            Err(dependent)
        }
    }

    /// The weights with which the columns add up to the `target`. With `of_rows`, the weights of
    /// the rows.
    pub(crate) fn solve(&mut self, target: &[Int], of_rows: bool) -> Result<Fractions> {
        let equations = if of_rows { &self.columns } else { &self.rows };
        let base = self.prime.value();
        // Invariant: the matrix times `sum`, plus `power` times the residual, is the target.
        let mut residual = target.to_vec();
        let mut sum = vec![Int::ZERO; target.len()];
        let mut power = Int::ONE;
        let mut next_try = 0;
        while !residual.iter().all(Int::is_zero) {
            run::spend(cost::lifting(
                equations.entries() + self.factors.entries(),
                target.len(),
                power.bits(),
            ))?;
            if power.bits() > next_try {
                let found = if power.is_one() { None } else { reconstructed(&sum, &power)? };
                if let Some(found) = found.filter(|found| satisfies(equations, found, target)) {
                    return Ok(found);
                }
                // The tries are spaced geometrically, so those that fail cost a fraction of the
                // last.
                next_try = power.bits() + power.bits() / 3;
            }
            // Find the next digit of each unknown, and carry the residual over.
            let mut residues: Vec<_> = residual.iter().map(|x| self.prime.of(x)).collect();
            if of_rows {
                self.factors.solve_transposed(&mut residues)
            } else {
                self.factors.solve(&mut residues)
            }
            let digits: Vec<_> =
                residues.into_iter().map(|x| self.prime.least_residue(x)).collect();
            for (rest, equation) in residual.iter_mut().zip(equations.iter()) {
                *rest = carried(rest, equation, &digits, base);
            }
            for (x, &digit) in sum.iter_mut().zip(&digits).filter(|(_, digit)| **digit != 0) {
                x.add_product(&power, &digit.into());
            }
            power *= Int::from(base);
        }
        Ok(Fractions { numerators: sum, denominator: Int::ONE })
    }
}

/// One equation's next residual: the old one less the contribution of the `digits`, divided by the
/// base.
fn carried(residual: &Int, equation: &[(u32, &Int)], digits: &[i64], base: i64) -> Int {
    let in_two_words = || {
        let less_term = |rest: i128, &(index, x): &(u32, &Int)| {
            rest.checked_sub(i128::from(x.small()?) * i128::from(digits[index as usize]))
        };
        equation.iter().try_fold(i128::from(residual.small()?), less_term)
    };
    if let Some(rest) = in_two_words() {
        return if rest == 0 { Int::ZERO } else { (rest / i128::from(base)).into() };
    }
    let mut rest = residual.clone();
    equation.iter().for_each(|&(index, x)| rest.add_product(x, &(-digits[index as usize]).into()));
    rest.div_exact(&base.into())
}

fn satisfies(equations: &SparseMatrix<&Int>, found: &Fractions, target: &[Int]) -> bool {
    equations.iter().zip(target).all(|(equation, wanted)| {
        let mut sum = Int::ZERO;
        equation
            .iter()
            .for_each(|&(index, x)| sum.add_product(x, &found.numerators[index as usize]));
        sum == wanted * &found.denominator
    })
}

/// Fractions with these `residues`, if there are any whose numerators and denominator have under
/// half the digits of the modulus.
///
/// The denominator so far mostly serves the next fraction too, so few need Euclid's algorithm.
fn reconstructed(residues: &[Int], modulus: &Int) -> Result<Option<Fractions>> {
    let most_bits = modulus.bits() / 2 - 1;
    let mut found =
        Fractions { numerators: Vec::with_capacity(residues.len()), denominator: Int::ONE };
    for residue in residues {
        run::spend(cost::elimination(residue.bits()))?;
        let mut numerator = residue * &found.denominator;
        if numerator.bits() > most_bits {
            let factor;
            (numerator, factor) = short_multiple(numerator.div_rem(modulus).1, modulus, most_bits)?;
            if !factor.is_one() {
                found.denominator *= &factor;
                if found.denominator.bits() > most_bits {
                    return Ok(None);
                }
                found.numerators.iter_mut().for_each(|x| *x *= &factor);
            }
        }
        found.numerators.push(numerator);
    }
    Ok(Some(found))
}

/// The first multiple of a residue with at most `most_bits` bits that Euclid's algorithm finds, and
/// its positive factor.
fn short_multiple(residue: Int, modulus: &Int, most_bits: usize) -> Result<(Int, Int)> {
    let mut earlier = (modulus.clone(), Int::ZERO);
    let mut current = (residue, Int::ONE);
    while current.0.bits() > most_bits {
        run::spend(cost::euclid_step(current.0.bits()))?;
        let (quotient, rest) = earlier.0.div_rem(&current.0);
        let factor = earlier.1 - quotient * &current.1;
        earlier = std::mem::replace(&mut current, (rest, factor));
    }
    let (multiple, factor) = current;
    Ok(if factor.is_negative() { (-multiple, -factor) } else { (multiple, factor) })
}
