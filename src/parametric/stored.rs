//! The form in which a formula stores a function of the parameters, with floors instead of
//! remainders, and arithmetic on that form.

use super::function::Function;
use super::piece::Piece;
use super::pieces;
use super::polynomial::{Atoms, Monomial, Polynomial};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, Rational, spread};
use crate::polyhedron::Constraints;

/// A stored function. The atoms of its monomials are the parameters, and then the floors.
pub(crate) struct Count {
    /// The row `a..., c, m` of each `floor((a . p + c) / m)`.
    pub(crate) floors: Matrix,
    pub(crate) pieces: Vec<Case>,
    /// The row `a..., c, m` of each condition that `m` divides `a . p + c`. The value is 0 where a
    /// condition fails.
    pub(crate) congruences: Matrix,
    /// Whether its origin shows that every value is an integer, as for a count. Proving that from
    /// the terms can take long.
    pub(crate) is_known_integral: bool,
}

/// The function on one domain. It is the sum of the terms, divided by the denominator.
pub(crate) struct Case {
    /// The domain, in canonical form.
    pub(crate) domain: Constraints,
    pub(crate) terms: Vec<(Monomial, Int)>,
    pub(crate) denominator: Int,
}

impl Case {
    /// The polynomial in the parameters and the floors.
    pub(super) fn polynomial(&self) -> Result<Polynomial> {
        let mut polynomial = Polynomial::default();
        for (monomial, x) in &self.terms {
            crate::run::checkpoint()?;
            polynomial.add_term(monomial.clone(), Rational::ratio(x, &self.denominator));
        }
        Ok(polynomial)
    }
}

/// The stored form of a function. Its pieces are merged and shortened, and each `x mod m` is
/// written as `x - m floor(x / m)`.
pub(super) fn in_floors(
    Function { pieces: found, mut congruences }: Function,
    atoms: &Atoms,
) -> Result<Count> {
    let found = pieces::finished(found, atoms)?;
    if found.is_empty() {
        congruences.truncate(0);
    }
    let mut used: Vec<_> = found
        .iter()
        .flat_map(|piece| piece.polynomial.atoms())
        .filter_map(|atom| atoms.remainder_of(atom))
        .collect();
    let order = |a: &(&[Int], &Int), b: &(&[Int], &Int)| a.1.cmp(b.1).then(b.0.cmp(a.0));
    used.sort_unstable_by(order);
    used.dedup();
    let renumbered = |atom: u32| {
        let place = |own| used.partition_point(|other| order(other, &own).is_lt());
        Ok(atoms
            .remainder_of(atom)
            .map(|own| Polynomial::atom((atoms.parameters + place(own)) as u32)))
    };
    let mut pieces = Vec::new();
    for mut piece in found {
        let polynomial = match used.is_empty() {
            true => std::mem::take(&mut piece.polynomial),
            false => atoms.in_floors(&piece.polynomial)?.substituted(renumbered)?,
        };
        let denominator = polynomial.denominator()?;
        let terms = polynomial.over(&denominator).map(|term| term.map(|(a, x)| (a.clone(), x)));
        let mut terms = terms.collect::<Result<Vec<_>>>()?;
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.len()));
        pieces.push(Case { domain: piece.canonical_domain()?, terms, denominator });
    }
    let floors = used.iter().map(|&(form, modulus)| [form, std::slice::from_ref(modulus)].concat());
    let floors = Matrix::from_rows(atoms.parameters + 2, floors);
    Ok(Count { floors, pieces, congruences, is_known_integral: false })
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Sum,
    Difference,
    Product,
}

impl Count {
    /// The constant function of this many `parameters`.
    pub(crate) fn constant(parameters: usize, value: Rational) -> Result<Self> {
        let is_known_integral = value.denominator().is_one();
        let piece = Piece::new(Matrix::new(parameters + 1), Polynomial::constant(value))?;
        let atoms = Atoms::new(parameters);
        let function = Function::of(Vec::from_iter(piece), &atoms);
        Ok(Self { is_known_integral, ..in_floors(function, &atoms)? })
    }

    /// The function with remainders instead of floors. `places` gives each parameter's index among
    /// the parameters of `atoms`.
    fn in_remainders(&self, places: &[usize], atoms: &mut Atoms) -> Result<Function> {
        let width = atoms.parameters + 1;
        let mut images = Vec::from_iter(places.iter().map(|&place| Polynomial::atom(place as u32)));
        for row in self.floors.rows() {
            let (form, modulus) = row.split_at(places.len() + 1);
            let form = spread(form, places, width);
            let mut multiple = Polynomial::affine(&form);
            multiple.add_multiple(&(-1).into(), &atoms.remainder(&form, &modulus[0]))?;
            images.push(multiple.scaled(&Rational::ratio(&Int::ONE, &modulus[0]))?);
        }
        let mut found = Vec::new();
        for case in &self.pieces {
            let polynomial =
                case.polynomial()?.substituted(|atom| Ok(Some(images[atom as usize].clone())))?;
            let rows = case.domain.one_sided().mapped(width, |row| spread(row, places, width))?;
            found.extend(Piece::new(rows, polynomial)?);
        }
        let moved = |row: &[Int]| {
            let (form, modulus) = row.split_at(places.len() + 1);
            [&spread(form, places, width), modulus].concat()
        };
        Ok(Function { pieces: found, congruences: self.congruences.mapped(width + 1, moved)? })
    }

    /// Applies an operation to two functions. Each comes with the indices of its own parameters
    /// among all the `parameters`.
    pub(crate) fn combined(
        operation: Operation,
        [left, right]: [(&Self, &[usize]); 2],
        parameters: usize,
    ) -> Result<Self> {
        let mut atoms = Atoms::new(parameters);
        let is_known_integral = left.0.is_known_integral && right.0.is_known_integral;
        let left = left.0.in_remainders(left.1, &mut atoms)?;
        let mut right = right.0.in_remainders(right.1, &mut atoms)?;
        if matches!(operation, Operation::Difference) {
            for piece in &mut right.pieces {
                piece.polynomial = piece.polynomial.scaled(&(-1).into())?;
            }
        }
        let found = match operation {
            Operation::Product => left.times(&right)?,
            Operation::Sum | Operation::Difference => Function::sum(vec![left, right], &mut atoms)?,
        };
        Ok(Self { is_known_integral, ..in_floors(found, &atoms)? })
    }
}
