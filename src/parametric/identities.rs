//! Shortening a step polynomial by using the linear identities among its products of remainders.
//!
//! A product of remainders is a periodic function, so it is a column in the table of values over
//! one period. Gaussian elimination expresses every column by the simplest independent ones. That
//! removes each floor that is not needed, and gives the zero polynomial exactly for the zero
//! function. It takes O(T n^2) operations for n products with period T. If that is too much, the
//! step is skipped, which leaves a longer polynomial with the same values.
//!
//! On a domain with few points, the table has a row for each point and a column for each whole
//! monomial.

use std::collections::{BTreeMap, BTreeSet};

use super::polynomial::{Atoms, Monomial, Polynomial};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::run::{self, cost};

/// The number of operations that may be spent on one polynomial. They take a few milliseconds.
const MAX_WORK: usize = 4_000_000;
/// A polynomial with more products than this is left as it is. It would stay unreadable anyway, and
/// its coefficients would grow long.
const MAX_PRODUCTS: usize = 200;

/// The linear identities among some products of atoms that hold at all the points seen so far.
struct Identities<'a> {
    /// The products, with the simplest first.
    products: Vec<&'a [u32]>,
    /// Each identity, with the index of the product that it eliminates. It expresses that product
    /// by earlier products that no identity eliminates.
    rows: Vec<(usize, Vec<Int>)>,
}

impl<'a> Identities<'a> {
    fn among(products: BTreeSet<&'a [u32]>, atoms: &Atoms) -> Self {
        // A product is simpler if its largest modulus is smaller, and then if its degree is lower.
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

    /// Keeps the identities that hold at all the homogeneous `points`. Each point that violates
    /// some identities removes the first of them, and corrects the others by it.
    fn holding_at(mut self, points: impl Iterator<Item = Vec<Int>>, atoms: &Atoms) -> Result<Self> {
        let used =
            Vec::from_iter(BTreeSet::from_iter(self.products.iter().copied().flatten().copied()));
        // For each product, the places of its atoms among the used ones.
        let place = |atom: &u32| used.partition_point(|other| other < atom);
        let factors =
            Vec::from_iter(self.products.iter().map(|x| Vec::from_iter(x.iter().map(place))));
        for point in points {
            if self.rows.is_empty() {
                break;
            }
            run::spend(cost::row(self.products.len() * (3 + self.rows.len())))?;
            let known = Vec::from_iter(used.iter().map(|&atom| atoms.value(atom, &point)));
            let value = |places: &Vec<usize>| places.iter().map(|&place| &known[place]).product();
            let values: Vec<Int> = factors.iter().map(value).collect();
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

    /// Rewrites a polynomial in the simplest independent products. `parts` splits a monomial into a
    /// factor that stays and the product that may be replaced.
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

/// The points of one period of some remainders, on the hyperplanes of some equations.
struct Period {
    /// The parameters that the equations give as integer forms in the others. Each comes with its
    /// equation, in which it has the coefficient 1 and no other of them appears.
    solved: Vec<(usize, Vec<Int>)>,
    /// The period in each parameter.
    lengths: Vec<usize>,
}

impl Period {
    /// The result is `None` if a table with this many `columns` would take too much work.
    fn of(
        polynomial: &Polynomial,
        equations: &Matrix,
        atoms: &Atoms,
        columns: usize,
    ) -> Option<Self> {
        let mut period = Self { solved: Vec::new(), lengths: Vec::new() };
        equations.rows().for_each(|row| period.solve(row));
        let mut lengths = vec![Int::ONE; atoms.parameters];
        for (form, modulus) in
            polynomial.atoms().into_iter().filter_map(|atom| atoms.remainder_of(atom))
        {
            for (length, x) in lengths.iter_mut().zip(&period.reduced(form)) {
                *length = length.lcm(&modulus.div_exact(&x.gcd(modulus)));
                usize::try_from(length.small()?).ok().filter(|&length| length <= MAX_WORK)?;
            }
        }
        period.lengths =
            lengths.iter().map(|x| x.small()?.try_into().ok()).collect::<Option<_>>()?;
        let rows = period.lengths.iter().try_fold(1_usize, |product, &x| product.checked_mul(x))?;
        // Each row of the table evaluates the products and tests a few identities, at about 20
        // operations for each column.
        let work =
            rows.checked_mul(20 * columns)?.checked_add(columns.min(rows) * columns * columns)?;
        (work <= MAX_WORK).then_some(period)
    }

    /// A form without the solved parameters.
    fn reduced(&self, form: &[Int]) -> Vec<Int> {
        let mut form = form.to_vec();
        for (column, row) in &self.solved {
            let factor = -&form[*column];
            vector::add_multiple(&mut form, &factor, row);
        }
        form
    }

    /// Solves an equation for a parameter with the coefficient 1 or -1. Without one it is left out,
    /// which only adds points.
    fn solve(&mut self, equation: &[Int]) {
        let mut row = self.reduced(equation);
        let Some(column) = row[..row.len() - 1].iter().position(|x| x.bits() == 1) else {
            return;
        };
        if row[column].is_negative() {
            vector::negate(&mut row);
        }
        for (_, earlier) in &mut self.solved {
            let factor = -&earlier[column];
            vector::add_multiple(earlier, &factor, &row);
        }
        self.solved.push((column, row));
    }

    /// The homogeneous points. Neighbouring points have nearly the same floors, so they come in
    /// long strides, which refute the false identities sooner.
    fn points(&self) -> impl Iterator<Item = Vec<Int>> {
        let count: usize = self.lengths.iter().product();
        let is_coprime = |&stride: &usize| Int::from(stride).gcd(&count.into()).is_one();
        let stride = (count * 5 / 8..).find(is_coprime).unwrap_or(1);
        (0..count).map(move |index| {
            let mut residue = index * stride % count;
            let digits = self.lengths.iter().map(|length| {
                let digit = residue % length;
                residue /= length;
                digit
            });
            let mut point = Vec::from_iter(digits.map(Int::from).chain([Int::ONE]));
            self.solved.iter().for_each(|(column, row)| point[*column] = -vector::dot(row, &point));
            point
        })
    }
}

/// The factors of a monomial that are parameters, and those that are remainders.
fn parts(monomial: &Monomial, parameters: usize) -> (&[u32], &[u32]) {
    monomial.split_at(monomial.partition_point(|&atom| (atom as usize) < parameters))
}

/// Whether a polynomial can be shown to be zero wherever some `equations` hold. Each coefficient of
/// a monomial in the parameters is tried on one period.
pub(super) fn is_zero_on(
    polynomial: &Polynomial,
    equations: &Matrix,
    atoms: &Atoms,
) -> Result<bool> {
    let Some(period) = Period::of(polynomial, equations, atoms, polynomial.terms().count() / 4)
    else {
        return Ok(false);
    };
    let used = polynomial.atoms();
    let place = |atom: &u32| used.partition_point(|other| other < atom);
    let mut coefficients = BTreeMap::<_, Vec<_>>::new();
    let denominator = polynomial.denominator()?;
    for term in polynomial.over(&denominator) {
        let (monomial, x) = term?;
        let (factor, product) = parts(monomial, atoms.parameters);
        coefficients
            .entry(factor)
            .or_default()
            .push((x, Vec::from_iter(product.iter().map(place))));
    }
    for point in period.points() {
        run::spend(cost::row(4 * polynomial.terms().count()))?;
        let known = Vec::from_iter(used.iter().map(|&atom| atoms.value(atom, &point)));
        let value = |(x, places): &(Int, Vec<usize>)| {
            x * places.iter().map(|&k| &known[k]).product::<Int>()
        };
        if coefficients.values().any(|terms| !terms.iter().map(value).sum::<Int>().is_zero()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A polynomial with the same values everywhere, in as few products of remainders as is affordable.
pub(super) fn shortened(polynomial: Polynomial, atoms: &Atoms) -> Result<Polynomial> {
    shortened_on(polynomial, &Matrix::new(atoms.parameters + 1), atoms)
}

/// As [`shortened`], with the same values wherever some `equations` hold.
pub(super) fn shortened_on(
    polynomial: Polynomial,
    equations: &Matrix,
    atoms: &Atoms,
) -> Result<Polynomial> {
    let mut products = BTreeSet::from([&[][..]]);
    for (monomial, _) in polynomial.terms() {
        run::checkpoint()?;
        products.insert(parts(monomial, atoms.parameters).1);
    }
    // One remainder and the constant 1 are always independent, so two products have no identity.
    if !(3..=MAX_PRODUCTS).contains(&products.len()) {
        return Ok(polynomial);
    }
    let Some(period) = Period::of(&polynomial, equations, atoms, products.len()) else {
        return Ok(polynomial);
    };
    let identities = Identities::among(products, atoms).holding_at(period.points(), atoms)?;
    let short = identities.rewritten(&polynomial, |monomial| parts(monomial, atoms.parameters))?;

    // A formula is written in floors, and there an identity of remainders may add terms.
    let length = |polynomial| Ok::<_, Error>(atoms.in_floors(polynomial)?.terms().count());
    let is_halved = 2 * short.terms().count() <= polynomial.terms().count();
    let is_better = is_halved || short != polynomial && length(&short)? <= length(&polynomial)?;
    Ok(if is_better { short } else { polynomial })
}

/// A polynomial with the same values at some homogeneous `points`, and no more terms.
pub(super) fn shortened_at(
    polynomial: Polynomial,
    points: &Matrix,
    atoms: &Atoms,
) -> Result<Polynomial> {
    let polynomial = shortened(polynomial, atoms)?;
    // A monomial may also be replaced by its divisors. Only those that are a contiguous run of its
    // atoms are tried.
    let mut products = BTreeSet::from([&[][..]]);
    for (monomial, _) in polynomial.terms().take(MAX_PRODUCTS) {
        products.extend((1..=monomial.len()).flat_map(|length| monomial.windows(length)));
    }
    if products.len() > MAX_PRODUCTS {
        return Ok(polynomial);
    }
    let identities =
        Identities::among(products, atoms).holding_at(points.rows().map(<[_]>::to_vec), atoms)?;
    let short = identities.rewritten(&polynomial, |monomial| (&[], monomial))?;
    Ok(if short.terms().count() < polynomial.terms().count() { short } else { polynomial })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hermite's identity says that the sum of `floor((n + k) / m)` over `0 <= k < m` is `n`. So
    /// the remainders add up to a constant.
    #[test]
    fn hermites_identity_is_found() -> Result<()> {
        for modulus in 3..12_i64 {
            let mut atoms = Atoms::new(1);
            let mut sum = Polynomial::default();
            for k in 0..modulus {
                sum.add_multiple(
                    &1.into(),
                    &atoms.remainder(&[Int::ONE, k.into()], &modulus.into()),
                )?;
            }
            assert!(shortened(sum, &atoms)? == Polynomial::constant(modulus * (modulus - 1) / 2));
        }
        Ok(())
    }

    #[test]
    fn a_power_of_a_parity_is_that_parity() -> Result<()> {
        let mut atoms = Atoms::new(2);
        let parity = atoms.remainder(&[1, 1, 0].map(Int::from), &2.into());
        let mut sum = parity.times(&parity)?.times(&parity)?;
        sum.add_multiple(&1.into(), &parity)?;
        assert!(shortened(sum, &atoms)? == parity.scaled(&2.into())?);
        Ok(())
    }
}
