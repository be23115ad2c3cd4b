//! Shortening a step polynomial by the linear identities among its products of remainders.
//!
//! Each product is a periodic function, and so a column in the table of one period. Elimination writes every
//! column by the simplest independent ones. That removes each floor that is not needed, and gives zero just
//! for the zero function. It takes O(T n^2) operations for n products with period T, and is left out if that
//! is too much, which leaves a longer polynomial with the same values.

use std::collections::{BTreeMap, BTreeSet};

use super::polynomial::{Atoms, Monomial, Polynomial};
use crate::error::{Promised, Result};
use crate::lattice::Echelon;
use crate::number::{Int, Rational, vector};
use crate::run;

/// The operations that may be spent, which take about ten milliseconds.
const MOST_WORK: usize = 4_000_000;

/// A monomial's parameters, and its remainders.
fn parts<'a>(monomial: &'a Monomial, atoms: &Atoms) -> (&'a [u32], &'a [u32]) {
    monomial.split_at(monomial.partition_point(|&atom| (atom as usize) < atoms.parameters))
}

/// The period in each parameter, if the table of that many `columns` is small enough.
fn periods(polynomial: &Polynomial, atoms: &Atoms, columns: usize) -> Option<Vec<usize>> {
    let mut periods = vec![Int::ONE; atoms.parameters];
    for (form, modulus) in
        polynomial.atoms().into_iter().filter_map(|atom| atoms.remainder_of(atom))
    {
        for (period, x) in periods.iter_mut().zip(form) {
            *period = period.lcm(&modulus.div_exact(&x.gcd(modulus)));
            usize::try_from(period.small()?).ok().filter(|&period| period <= MOST_WORK)?;
        }
    }
    let periods: Vec<usize> =
        periods.iter().map(|x| x.small()?.try_into().ok()).collect::<Option<_>>()?;
    let rows = periods.iter().try_fold(1_usize, |product, &x| product.checked_mul(x))?;
    (rows.checked_mul(columns)?.checked_mul(columns.min(rows))? <= MOST_WORK).then_some(periods)
}

pub(super) fn shortened(polynomial: Polynomial, atoms: &Atoms) -> Result<Polynomial> {
    let mut products = BTreeSet::from([&[][..]]);
    for (monomial, _) in polynomial.terms() {
        run::checkpoint()?;
        products.insert(parts(monomial, atoms).1);
    }
    let Some(periods) = periods(&polynomial, atoms, products.len()).filter(|_| products.len() > 1)
    else {
        return Ok(polynomial);
    };
    // The simplest have the fewest different atoms, and then the smallest moduli.
    let spelling = |atom: &u32| atoms.remainder_of(*atom).map(|(form, modulus)| (modulus, form));
    let mut products = Vec::from_iter(products);
    products.sort_by_cached_key(|product| {
        let mut spellings: Vec<_> = product.iter().map(spelling).collect();
        spellings.sort_unstable_by(|a, b| b.cmp(a));
        (spellings.first().copied(), product.len(), spellings)
    });
    // The products' values over one period show the linear relations among them.
    let mut span = Echelon::new(products.len());
    let used = polynomial.atoms();
    for mut residue in 0..periods.iter().product() {
        let digits = periods.iter().map(|period| {
            let digit = residue % period;
            residue /= period;
            digit
        });
        let point: Vec<Int> = digits.map(Int::from).chain([Int::ONE]).collect();
        let values: BTreeMap<_, _> =
            used.iter().map(|&atom| (atom, atoms.value(atom, &point))).collect();
        span.insert(&Vec::from_iter(
            products.iter().map(|x| x.iter().map(|atom| &values[atom]).product()),
        ))?;
        if span.rank() == products.len() {
            return Ok(polynomial);
        }
    }
    // Each product is replaced by its combination of the simplest independent ones.
    let basis = span.basis()?;
    let mut short = Polynomial::default();
    let places: BTreeMap<_, _> = products.iter().zip(0..).collect();
    for (monomial, factor) in polynomial.terms() {
        let (parameters, product) = parts(monomial, atoms);
        let column: usize = places[&product];
        for row in basis.rows().filter(|row| !row[column].is_zero()) {
            run::checkpoint()?;
            let pivot = vector::leading(row).or_internal("a basis has a zero row")?;
            let monomial = parameters.iter().chain(products[pivot]).copied().collect();
            short.add_term(monomial, factor * Rational::ratio(&row[column], &row[pivot]));
        }
    }
    Ok(short)
}
