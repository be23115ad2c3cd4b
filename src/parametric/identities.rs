//! Shortening a step polynomial by the linear identities among its products.
//!
//! A product of remainders is a periodic function, and so a column in the table of one period. Elimination writes
//! every column by the simplest independent ones. That removes each floor that is not needed, and gives zero just
//! for the zero function. It takes O(T n^2) operations for n products with period T, and is left out if that
//! is too much, which leaves a longer polynomial with the same values.
//!
//! On a domain with few points, the table has a row for each of those, and a column for each whole monomial.

use std::collections::{BTreeMap, BTreeSet};

use super::polynomial::{Atoms, Monomial, Polynomial};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::run::{self, cost};

/// The operations that may be spent, which take a few milliseconds.
const MOST_WORK: usize = 4_000_000;
/// A polynomial of more products than this is no easier to read for having fewer, and the numbers grow long.
const MOST_PRODUCTS: usize = 200;

/// The linear identities among some products of atoms, at the points that it has seen.
struct Identities<'a> {
    /// The simplest first.
    products: Vec<&'a [u32]>,
    /// Each is zero at those points, and is its own product's multiple plus those of earlier ones that have none.
    rows: Vec<(usize, Vec<Int>)>,
}

impl<'a> Identities<'a> {
    fn among(products: BTreeSet<&'a [u32]>, atoms: &Atoms) -> Self {
        // The simplest have the smallest moduli, and then the lowest degree.
        let spelling =
            |atom: &u32| atoms.remainder_of(*atom).map(|(form, modulus)| (modulus, form));
        let mut products = Vec::from_iter(products);
        products.sort_by_cached_key(|product| {
            let mut spellings: Vec<_> = product.iter().map(spelling).collect();
            spellings.sort_unstable_by(|a, b| b.cmp(a));
            (spellings.first().copied().flatten(), product.len(), spellings)
        });
        let rows = (0..products.len()).map(|own| (own, vector::unit(own + 1, own))).collect();
        Self { products, rows }
    }

    /// Keeps those that hold at the homogeneous `points`.
    fn holding_at(mut self, points: impl Iterator<Item = Vec<Int>>, atoms: &Atoms) -> Result<Self> {
        let used =
            Vec::from_iter(BTreeSet::from_iter(self.products.iter().copied().flatten().copied()));
        for point in points {
            if self.rows.is_empty() {
                break;
            }
            run::spend(cost::row(self.products.len() * (3 + self.rows.len())))?;
            let known = Vec::from_iter(used.iter().map(|&atom| atoms.value(atom, &point)));
            let value = |atom: &u32| &known[used.partition_point(|other| other < atom)];
            let values: Vec<Int> =
                self.products.iter().map(|product| product.iter().map(value).product()).collect();
            let Some(first) =
                self.rows.iter().position(|(_, row)| !vector::dot(row, &values).is_zero())
            else {
                continue;
            };
            let (_, mut broken) = self.rows.remove(first);
            let excess = vector::dot(&broken, &values);
            for (_, row) in &mut self.rows[first..] {
                run::spend(row.len() * cost::elimination(excess.bits()))?;
                let own = vector::dot(row, &values);
                if !own.is_zero() {
                    broken.resize(row.len(), Int::ZERO);
                    let old = row.clone();
                    vector::combine(row, &excess, &old, &own, &broken);
                }
            }
        }
        Ok(self)
    }

    /// A polynomial in the simplest independent products. `parts` splits a monomial into a factor and its product.
    fn rewritten(
        &self,
        polynomial: &'a Polynomial,
        parts: impl Fn(&'a Monomial) -> (&'a [u32], &'a [u32]),
    ) -> Result<Polynomial> {
        let identities: BTreeMap<_, _> =
            self.rows.iter().map(|(own, row)| (self.products[*own], row)).collect();
        let mut short = Polynomial::default();
        for (monomial, x) in polynomial.terms() {
            run::checkpoint()?;
            let (factor, product) = parts(monomial);
            let Some((own, others)) = identities.get(product).and_then(|row| row.split_last())
            else {
                short.add_term(monomial.clone(), x.clone());
                continue;
            };
            for (y, other) in others.iter().zip(&self.products).filter(|(y, _)| !y.is_zero()) {
                short.add_term(
                    factor.iter().chain(*other).copied().collect(),
                    x * Rational::ratio(&-y, own),
                );
            }
        }
        Ok(short)
    }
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
    // Each row takes the values of the products, and tries a few identities.
    let work =
        rows.checked_mul(20 * columns)?.checked_add(columns.min(rows) * columns * columns)?;
    (work <= MOST_WORK).then_some(periods)
}

/// A polynomial with the same values everywhere.
pub(super) fn shortened(polynomial: Polynomial, atoms: &Atoms) -> Result<Polynomial> {
    fn parts(monomial: &Monomial, parameters: usize) -> (&[u32], &[u32]) {
        monomial.split_at(monomial.partition_point(|&atom| (atom as usize) < parameters))
    }
    let mut products = BTreeSet::from([&[][..]]);
    for (monomial, _) in polynomial.terms() {
        run::checkpoint()?;
        products.insert(parts(monomial, atoms.parameters).1);
    }
    // One remainder and 1 are independent.
    if !(3..=MOST_PRODUCTS).contains(&products.len()) {
        return Ok(polynomial);
    }
    let Some(periods) = periods(&polynomial, atoms, products.len()) else {
        return Ok(polynomial);
    };
    let count: usize = periods.iter().product();
    // Neighbours have much the same floors, so the table is crossed in long strides, which end it early.
    let stride = (count * 5 / 8..)
        .find(|&stride| Int::from(stride).gcd(&count.into()).is_one())
        .unwrap_or(1);
    let point = |index: usize| {
        let mut residue = index * stride % count;
        let digits = periods.iter().map(|period| {
            let digit = residue % period;
            residue /= period;
            digit
        });
        digits.map(Int::from).chain([Int::ONE]).collect()
    };
    let identities = Identities::among(products, atoms).holding_at((0..count).map(point), atoms)?;
    identities.rewritten(&polynomial, |monomial| parts(monomial, atoms.parameters))
}

/// A polynomial with the same values at some homogeneous `points`, and no more terms.
pub(super) fn shortened_at(
    polynomial: Polynomial,
    points: &Matrix,
    atoms: &Atoms,
) -> Result<Polynomial> {
    let polynomial = shortened(polynomial, atoms)?;
    // Each monomial's divisors may stand in for it too, if they are a run of its atoms.
    let mut products = BTreeSet::from([&[][..]]);
    for (monomial, _) in polynomial.terms().take(MOST_PRODUCTS) {
        products.extend((1..=monomial.len()).flat_map(|length| monomial.windows(length)));
    }
    if products.len() > MOST_PRODUCTS {
        return Ok(polynomial);
    }
    let identities =
        Identities::among(products, atoms).holding_at(points.rows().map(<[_]>::to_vec), atoms)?;
    let short = identities.rewritten(&polynomial, |monomial| (&[], monomial))?;
    Ok(if short.terms().count() < polynomial.terms().count() { short } else { polynomial })
}
