//! Step polynomials (Verdoolaege and others 2007): polynomials in the parameters and in remainders
//! of affine forms.
//!
//! The indeterminates are called *atoms*, and are numbered. The parameters come first, then the
//! remainders `(a . p + c) mod m`, and last the variables of a sum that is under way. A remainder
//! is one atom however large `m` is, so a polynomial's size does not grow with its period.

use std::collections::{BTreeMap, HashMap, HashSet};

use smallvec::SmallVec;

use crate::error::Result;
use crate::linalg::Remainder;
use crate::number::{Int, Rational, vector};
use crate::run;

/// The atoms of a product in rising order, each repeated as often as its exponent says.
pub(crate) type Monomial = SmallVec<[u32; 8]>;

/// The approximate size of one term of a polynomial, apart from the digits of its coefficient.
const TERM_BYTES: usize = 128;

/// The atom of the first summation variable. No list of remainders that fits in memory reaches this
/// number.
pub(crate) const VARIABLES: u32 = 1 << 31;

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Rational>);

impl Drop for Polynomial {
    fn drop(&mut self) {
        let terms = self.0.len();
        run::discard(std::mem::take(&mut self.0), terms);
    }
}

impl Polynomial {
    pub(crate) fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::new(), value.into())
    }

    pub(super) fn term(monomial: Monomial, factor: Rational) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, factor);
        polynomial
    }

    pub(crate) fn atom(atom: u32) -> Self {
        Self::term([atom][..].into(), 1.into())
    }

    /// An affine form in the parameters.
    pub(crate) fn affine(form: &[Int]) -> Self {
        let mut polynomial = Self::constant(&form[form.len() - 1]);
        for (x, atom) in form[..form.len() - 1].iter().zip(0..) {
            polynomial.add_term([atom][..].into(), x.into());
        }
        polynomial
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The atom with the highest number.
    pub(super) fn last_atom(&self) -> Option<u32> {
        self.0.keys().filter_map(|monomial| monomial.last().copied()).max()
    }

    pub(super) fn has_variables(&self) -> bool {
        self.last_atom() >= Some(VARIABLES)
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.keys().map(Monomial::len).max().unwrap_or(0)
    }

    /// The coefficient of each power of an atom, from the constant up to the highest.
    pub(super) fn by_powers(&self, atom: u32) -> Result<Vec<Self>> {
        let mut coefficients = Vec::new();
        for (monomial, x) in self.terms() {
            run::checkpoint()?;
            let others: Monomial =
                monomial.iter().copied().filter(|&other| other != atom).collect();
            let power = monomial.len() - others.len();
            coefficients.resize(coefficients.len().max(power + 1), Self::default());
            coefficients[power].add_term(others, x.clone());
        }
        Ok(coefficients)
    }

    /// Evaluates the polynomial with these `coefficients`, from the constant up, at `self`.
    pub(super) fn put_into(&self, coefficients: &[Self]) -> Result<Self> {
        coefficients.iter().rev().try_fold(Self::default(), |sum, coefficient| {
            let mut sum = sum.times(self)?;
            sum.add_multiple(&1.into(), coefficient).map(|()| sum)
        })
    }

    /// Its atoms, in rising order.
    pub(super) fn atoms(&self) -> Vec<u32> {
        let mut atoms: Vec<_> = self.0.keys().flatten().copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// The least common denominator of the coefficients. It fails as soon as the scaled terms would
    /// exceed the memory limit.
    pub(super) fn denominator(&self) -> Result<Int> {
        self.0.values().try_fold(Int::ONE, |common, x| {
            run::checkpoint()?;
            run::ensure_fits(self.0.len().saturating_mul(common.bytes()))?;
            Ok(common.lcm(x.denominator()))
        })
    }

    /// The terms, multiplied by a common `denominator`.
    pub(super) fn over(&self, denominator: &Int) -> impl Iterator<Item = Result<(&Monomial, Int)>> {
        self.terms().map(move |(monomial, x)| {
            run::checkpoint()?;
            Ok((monomial, x.numerator() * denominator.div_exact(x.denominator())))
        })
    }

    pub(super) fn add_term(&mut self, monomial: Monomial, factor: Rational) {
        use std::collections::btree_map::Entry;
        match self.0.entry(monomial) {
            _ if factor.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(factor)),
            Entry::Occupied(mut place) => {
                *place.get_mut() += factor;
                if place.get().is_zero() {
                    place.remove();
                }
            }
        }
    }

    /// `self += factor * other`.
    pub(crate) fn add_multiple(&mut self, factor: &Rational, other: &Self) -> Result<()> {
        for (monomial, x) in other.terms() {
            run::checkpoint()?;
            self.add_term(monomial.clone(), x * factor);
        }
        run::ensure_fits(self.0.len() * TERM_BYTES)
    }

    pub(super) fn scaled(&self, factor: &Rational) -> Result<Self> {
        let mut scaled = Self::default();
        scaled.add_multiple(factor, self).map(|()| scaled)
    }

    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::default();
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                run::checkpoint()?;
                let mut monomial: Monomial = a.iter().chain(b).copied().collect();
                monomial.sort_unstable();
                product.add_term(monomial, x * y);
            }
            run::ensure_fits(product.0.len() * TERM_BYTES)?;
        }
        Ok(product)
    }

    /// Replaces each atom for which `image` gives a polynomial.
    pub(crate) fn substituted(
        &self,
        mut image: impl FnMut(u32) -> Result<Option<Self>>,
    ) -> Result<Self> {
        let mut images = HashMap::new();
        for atom in self.atoms() {
            images.extend(image(atom)?.map(|polynomial| (atom, polynomial)));
        }
        if images.is_empty() {
            return Ok(self.clone());
        }
        let mut result = Self::default();
        for (monomial, factor) in self.terms() {
            let kept = monomial.iter().copied().filter(|atom| !images.contains_key(atom));
            let mut replaced = monomial.iter().filter_map(|atom| images.get(atom));
            let mut product =
                replaced.try_fold(Self::term(kept.collect(), factor.clone()), |x, y| x.times(y))?;
            for (monomial, x) in std::mem::take(&mut product.0) {
                result.add_term(monomial, x);
            }
            run::ensure_fits(result.0.len() * TERM_BYTES)?;
        }
        Ok(result)
    }
}

/// The number of atoms that some remainders `form mod modulus` would need.
pub(super) fn distinct_remainders(remainders: impl Iterator<Item = (Vec<Int>, Int)>) -> usize {
    let rows = remainders.filter_map(|(form, modulus)| Remainder::of(&form, &modulus).row);
    HashSet::<Vec<Int>>::from_iter(rows).len()
}

/// The table of remainders that some polynomials share.
pub(super) struct Atoms {
    pub(super) parameters: usize,
    /// The row `a..., c, m` of each remainder `(a . p + c) mod m`. The entries of `a` have no
    /// common factor with `m`.
    rows: Vec<Vec<Int>>,
    places: HashMap<Vec<Int>, u32>,
}

impl Atoms {
    pub(super) fn new(parameters: usize) -> Self {
        Self { parameters, rows: Vec::new(), places: HashMap::new() }
    }

    /// The affine form and the modulus of an atom that is a remainder.
    pub(super) fn remainder_of(&self, atom: u32) -> Option<(&[Int], &Int)> {
        let row = self.rows.get((atom as usize).checked_sub(self.parameters)?)?;
        row.split_last().map(|(modulus, form)| (form, modulus))
    }

    /// The polynomial of `form mod modulus`. Remainders that differ only in how they are written
    /// share one atom.
    pub(super) fn remainder(&mut self, form: &[Int], modulus: &Int) -> Polynomial {
        let last = self.parameters;
        let Remainder { offset, factor, row } = Remainder::of(form, modulus);
        let Some(row) = row else {
            return Polynomial::constant(offset);
        };
        let atom = *self.places.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            (last + self.rows.len() - 1) as u32
        });
        let mut polynomial = Polynomial::constant(offset);
        polynomial.add_term([atom][..].into(), factor.into());
        polynomial
    }

    /// The polynomial of `denominator * ceil(form / denominator)`.
    pub(super) fn scaled_ceiling(&mut self, form: &[Int], denominator: &Int) -> Result<Polynomial> {
        let mut sum = Polynomial::affine(form);
        if !denominator.is_one() {
            sum.add_multiple(&1.into(), &self.remainder(&vector::negated(form), denominator))?;
        }
        Ok(sum)
    }

    /// The polynomial of `ceil(form / denominator)`.
    pub(super) fn ceiling(&mut self, form: &[Int], denominator: &Int) -> Result<Polynomial> {
        let scaled = self.scaled_ceiling(form, denominator)?;
        if denominator.is_one() {
            Ok(scaled)
        } else {
            scaled.scaled(&Rational::ratio(&Int::ONE, denominator))
        }
    }

    /// The polynomial with each remainder `x mod m` written as `x - m floor(x / m)`. The floor
    /// takes the number of the remainder.
    pub(super) fn in_floors(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        polynomial.substituted(|atom| {
            Ok(self.remainder_of(atom).map(|(form, modulus)| {
                let mut remainder = Polynomial::affine(form);
                remainder.add_term([atom][..].into(), (-modulus).into());
                remainder
            }))
        })
    }

    /// The value of an atom at a homogeneous integer point.
    pub(super) fn value(&self, atom: u32, point: &[Int]) -> Int {
        match self.remainder_of(atom) {
            Some((form, modulus)) => vector::dot(form, point).div_rem(modulus).1,
            None => point[atom as usize].clone(),
        }
    }

    /// The value of a polynomial at a homogeneous integer point. The terms are added over their
    /// common denominator, because reducing each partial sum would take time quadratic in its
    /// digits.
    pub(super) fn evaluate(&self, polynomial: &Polynomial, point: &[Int]) -> Result<Rational> {
        let denominator = polynomial.denominator()?;
        let mut sum = Int::ZERO;
        for term in polynomial.over(&denominator) {
            let (monomial, factor) = term?;
            let product = monomial.iter().map(|&atom| self.value(atom, point)).product();
            sum.add_product(&factor, &product);
        }
        Ok(Rational::ratio(&sum, &denominator))
    }
}
