//! Interpolating a quasi-polynomial in one parameter from its first values. The result is a step
//! polynomial in a canonical form.
//!
//! 1. Newton's forward differences give a polynomial for each residue class. So each coefficient is
//!    a periodic function.
//! 2. Each periodic function is split into parts whose periods divide its own, with as much as
//!    possible in the parts of smaller period.
//! 3. Each part is written as a sum of remainders.
//!
//! With period `q` and degree `d`, that takes O(q d^2) operations.

use std::collections::BTreeMap;

use super::polynomial::{Atoms, Polynomial};
use crate::error::Result;
use crate::number::{Int, Rational, vector};
use crate::run::{self, cost};

/// The quasi-polynomial with these `values` at 0, 1, 2 and so on. For the degree `d`, the values
/// cover `d + 1` periods.
pub(super) fn interpolated(values: &[Int], period: usize, atoms: &mut Atoms) -> Result<Polynomial> {
    let order = values.len() / period;
    let denominator = (1..order).map(|k| Int::from(k * period)).product::<Int>();
    let mut tables = vec![Vec::with_capacity(period); order];
    for residue in 0..period {
        run::spend(order * cost::row(order * cost::product(denominator.bits())))?;
        let class = values[residue..].iter().step_by(period).cloned().collect();
        let coefficients = through(class, residue, period);
        tables.iter_mut().zip(coefficients).for_each(|(table, x)| table.push(x));
    }
    let mut sum = Polynomial::default();
    let factor = Rational::ratio(&Int::ONE, &denominator);
    for (degree, table) in tables.into_iter().enumerate() {
        let power = Polynomial::term(vec![0; degree].into(), 1.into());
        for part in by_periods(table)? {
            sum.add_multiple(&factor, &in_remainders(&part, atoms)?.times(&power)?)?;
        }
    }
    Ok(sum)
}

/// The coefficients, from the constant up, of the polynomial with these `values` at `first`,
/// `first + step` and so on. They are multiplied by `d! step^d`, where `d` is the degree, so that
/// they are integers.
fn through(mut values: Vec<Int>, first: usize, step: usize) -> Vec<Int> {
    let order = values.len();
    for k in 1..order {
        (k..order).rev().for_each(|i| values[i] = &values[i] - &values[i - 1]);
    }
    let mut coefficients = vec![Int::ZERO; order];
    let mut weight = Int::ONE;
    for k in (0..order).rev() {
        // Horner's rule multiplies by `t - node`.
        let node = Int::from(first + k * step);
        for i in (1..order).rev() {
            coefficients[i] = &coefficients[i - 1] - &node * &coefficients[i];
        }
        coefficients[0] = &values[k] * &weight - &node * &coefficients[0];
        weight *= Int::from(k * step);
    }
    coefficients
}

/// Each prime factor of a number, with the largest power of it that divides the number.
fn prime_powers(mut number: usize) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    for prime in 2.. {
        if number == 1 {
            break;
        }
        let mut power = 1;
        while number.is_multiple_of(prime) {
            number /= prime;
            power *= prime;
        }
        found.extend((power > 1).then_some((prime, power)));
    }
    found
}

/// Splits the periodic function of `table` into a sum of periodic functions. Each is given by one
/// period of its values.
///
/// A part of period `e` is zero at every residue that, for some maximal prime power `p^a` in `e`,
/// is below `p^(a-1)` modulo `p^a`. Each class modulo `e / p` has exactly one such residue, so the
/// parts are unique.
fn by_periods(table: Vec<Int>) -> Result<Vec<Vec<Int>>> {
    let mut open = BTreeMap::from([(table.len(), table)]);
    let mut parts = Vec::new();
    while let Some((period, mut table)) = open.pop_last() {
        if vector::is_zero(&table) {
            continue;
        }
        for (prime, power) in prime_powers(period) {
            run::spend(cost::row(4 * period))?;
            let shorter = period / prime;
            let below = open.entry(shorter).or_insert_with(|| vec![Int::ZERO; shorter]);
            for place in (0..period).filter(|place| place % power < power / prime) {
                let value = table[place].clone();
                table[place % shorter..].iter_mut().step_by(shorter).for_each(|x| *x -= &value);
                below[place % shorter] += value;
            }
        }
        parts.push(table);
    }
    Ok(parts)
}

/// Writes the function with this `table` for one period `e` as a sum of remainders.
///
/// The remainder `(t - c) mod e` falls by `e - 1` at `t = c` and rises by 1 elsewhere. So the
/// function's jump at `c` determines the weight of that remainder, up to a common constant. The
/// constant is chosen so that the most frequent jump has the weight 0.
fn in_remainders(table: &[Int], atoms: &mut Atoms) -> Result<Polynomial> {
    let period = table.len();
    let jumps = Vec::from_iter((0..period).map(|c| &table[c] - &table[(c + period - 1) % period]));
    let mut times = BTreeMap::new();
    jumps.iter().for_each(|jump| *times.entry(jump).or_insert(0_usize) += 1);
    let usual = jumps.iter().max_by_key(|jump| times[jump]).cloned().unwrap_or_default();
    let modulus = Int::from(period);
    let mut sum = Polynomial::constant(&table[0]);
    for (c, jump) in jumps.iter().enumerate().filter(|&(_, jump)| *jump != usual) {
        let shift = Int::from((period - c) % period);
        let mut term = atoms.remainder(&[Int::ONE, shift.clone()], &modulus);
        term.add_multiple(&(-1).into(), &Polynomial::constant(shift))?;
        sum.add_multiple(&Rational::ratio(&(&usual - jump), &modulus), &term)?;
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;

    #[test]
    fn interpolation_continues_a_quasi_polynomial() -> Result<()> {
        let mut random = Random::default();
        for (period, degree) in [(1, 3), (2, 0), (7, 1), (12, 2), (30, 1)] {
            let coefficients: Vec<Vec<Int>> =
                (0..period).map(|_| (0..=degree).map(|_| random.bits(5)).collect()).collect();
            let value = |t: usize| {
                coefficients[t % period].iter().fold(Int::ZERO, |sum, x| sum * Int::from(t) + x)
            };
            let mut atoms = Atoms::new(1);
            let values = Vec::from_iter((0..period * (degree + 1)).map(value));
            let polynomial = interpolated(&values, period, &mut atoms)?;
            for t in 1000..1000 + period {
                assert_eq!(atoms.evaluate(&polynomial, &[t.into(), Int::ONE])?, value(t).into());
            }
        }
        Ok(())
    }
}
