//! A function of the parameters as a step polynomial on each of some polyhedra, and zero elsewhere.
//!
//! Invariant: every piece has an integer point, and no two share one. Merging tries every pair of pieces,
//! and most pairs are told apart by their values at one point.

use std::cmp::Ordering;

use super::identities::shortened;
use super::polynomial::{Atoms, Polynomial};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::lp::Tableau;
use crate::number::{Int, Rational, vector};
use crate::points::{Lister, Optimiser};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::Problem;

/// On a piece with up to this many points, two polynomials are compared at each.
const FEW_POINTS: usize = 128;

pub(super) struct Piece {
    /// Its constraints are canonical.
    pub(super) domain: Polyhedron,
    /// Its smallest integer point.
    pub(super) first: Vec<Int>,
    pub(super) polynomial: Polynomial,
}

fn of_inequalities(rows: Matrix) -> Polyhedron {
    Constraints::of_inequalities(rows).into()
}

/// The floor of `form / modulus`, if it is the same at all the integer points of a set with these `lines`.
fn constant_floor(
    tableau: &mut Tableau,
    lines: &Matrix,
    form: &[Int],
    modulus: &Int,
) -> Result<Option<Int>> {
    let Some(most) = tableau.maximum(form)? else {
        return Ok(None);
    };
    let floor = most.floor().div_floor(modulus);
    let least = tableau.maximum(&vector::negated(form))?;
    let is_constant = least.is_some_and(|least| (-least).ceil().div_floor(modulus) == floor)
        && vector::is_zero(&lines.apply(form));
    Ok(is_constant.then_some(floor))
}

impl Piece {
    /// `None` if the inequalities have no integer point.
    pub(super) fn new(mut rows: Matrix, polynomial: Polynomial) -> Result<Option<Self>> {
        rows.retain(|row| vector::tighten(row) != Some(true))?;
        if rows.rows().all(|row| row[..row.len() - 1].iter().filter(|x| !x.is_zero()).count() == 1)
        {
            return Self::of_box(&rows, polynomial);
        }
        let problem = Problem::of(of_inequalities(rows));
        let Some(first) = Optimiser::new(&problem)?.smallest_point()? else {
            return Ok(None);
        };
        Ok(Some(Self {
            domain: problem.relaxation.constraints()?.clone().into(),
            first,
            polynomial,
        }))
    }

    /// The same for rows that each bound one parameter, as most do. That needs no search and no conversion.
    fn of_box(rows: &Matrix, polynomial: Polynomial) -> Result<Option<Self>> {
        let last = rows.width() - 1;
        let mut sides = Constraints::of_inequalities(Matrix::new(last + 1));
        let mut first = Vec::new();
        for axis in 0..last {
            let tightest = |has_sign: fn(&Int) -> bool| {
                rows.rows().filter(|row| has_sign(&row[axis])).min_by_key(|row| &row[last])
            };
            let low = tightest(Int::is_positive);
            let high = tightest(Int::is_negative);
            match low.zip(high).map(|(low, high)| (&low[last] + &high[last]).sign()) {
                Some(Ordering::Less) => return Ok(None),
                Some(Ordering::Equal) => sides.equations.extend(low),
                _ => sides.inequalities.extend(low.into_iter().chain(high)),
            }
            first.push(low.map_or_else(
                || high.map_or(Int::ZERO, |row| row[last].clone().min(Int::ZERO)),
                |row| -&row[last],
            ));
        }
        first.push(Int::ONE);
        Ok(Some(Self { domain: sides.canonical()?.into(), first, polynomial }))
    }

    pub(super) fn rows(&self) -> Result<Matrix> {
        Ok(self.domain.any_constraints()?.one_sided())
    }

    /// A polynomial with the same values on the domain, which has none of the parameters that its equations
    /// determine, and none of the floors that are constant there.
    fn localised(&self, polynomial: &Polynomial, atoms: &Atoms) -> Result<Polynomial> {
        let domain @ Constraints { equations, .. } = self.domain.any_constraints()?;
        let mut region = None;
        let whole = polynomial.substituted(|atom| {
            let Some((form, modulus)) = atoms.remainder_of(atom) else {
                return Ok(None);
            };
            if region.is_none() {
                region = Tableau::new(&domain.one_sided())?.zip(Some(domain.lines()?));
            }
            let Some((tableau, lines)) = &mut region else {
                return Ok(None);
            };
            Ok(constant_floor(tableau, lines, form, modulus)?.map(|floor| {
                let mut remainder = form.to_vec();
                remainder[atoms.parameters] -= floor * modulus;
                Polynomial::affine(&remainder)
            }))
        })?;
        whole.substituted(|atom| {
            let equation = equations.rows().find(|row| vector::leading(row) == Some(atom as usize));
            let solve = |row: &[Int]| {
                let mut rest = vector::negated(row);
                let factor = -std::mem::take(&mut rest[atom as usize]);
                Polynomial::affine(&rest).scaled(&Rational::ratio(&Int::ONE, &factor))
            };
            equation.map(solve).transpose()
        })
    }

    /// Whether `other` is shown to have the piece's values on all of it.
    fn agrees_with(&self, other: &Polynomial, atoms: &Atoms) -> Result<bool> {
        if atoms.evaluate(other, &self.first)? != atoms.evaluate(&self.polynomial, &self.first)? {
            return Ok(false);
        }
        let mut difference = other.clone();
        difference.add_multiple(&(-1).into(), &self.polynomial)?;
        if difference.is_zero() || shortened(self.localised(&difference, atoms)?, atoms)?.is_zero()
        {
            return Ok(true);
        }
        if !self.domain.is_bounded()? {
            return Ok(false);
        }
        let mut lister = Lister::of(&Problem::of(self.domain.any_constraints()?.clone()))?;
        for _ in 0..=FEW_POINTS {
            if !lister.refill()? {
                return Ok(true);
            }
            if !atoms
                .evaluate(&difference, &[&lister.line.first[..], &[Int::ONE]].concat())?
                .is_zero()
            {
                break;
            }
            lister.line.skip(&Int::ONE);
        }
        Ok(false)
    }

    /// Inequalities whose integer points are just those of the two pieces, if their own rows give such.
    fn union(&self, other: &Self) -> Result<Option<Matrix>> {
        let has_point = |rows: &Matrix, more: &[&[Int]]| {
            let mut rows = rows.clone();
            for row in more {
                rows.push(
                    row.iter()
                        .enumerate()
                        .map(|(j, x)| -x - Int::from(i64::from(j + 1 == row.len()))),
                );
            }
            Optimiser::new(&Problem::of(of_inequalities(rows)))?.has_point()
        };
        let both = [self.rows()?, other.rows()?];
        let mut shared = Matrix::new(both[0].width());
        let mut own = [Vec::new(), Vec::new()];
        for side in 0..2 {
            for row in both[side].rows() {
                if has_point(&both[1 - side], &[row])? {
                    own[side].push(row)
                } else {
                    shared.extend([row])
                }
            }
        }
        for (a, b) in own[0].iter().flat_map(|a| own[1].iter().map(move |b| (a, b))) {
            if has_point(&shared, &[a, b])? {
                return Ok(None);
            }
        }
        Ok(Some(shared))
    }
}

/// The same function in as few pieces as pairs show, in the order of their first points.
pub(super) fn merged(given: Vec<Piece>, atoms: &Atoms) -> Result<Vec<Piece>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for mut piece in given {
        if piece.agrees_with(&Polynomial::default(), atoms)? {
            continue;
        }
        let mut index = 0;
        while let Some(other) = pieces.get(index) {
            index += 1;
            let polynomial = if piece.agrees_with(&other.polynomial, atoms)? {
                &other.polynomial
            } else if other.agrees_with(&piece.polynomial, atoms)? {
                &piece.polynomial
            } else {
                continue;
            };
            let union = piece.union(other)?.map(|rows| Piece::new(rows, polynomial.clone()));
            if let Some(union) = union.transpose()?.flatten() {
                pieces.remove(index - 1);
                (piece, index) = (union, 0);
            }
        }
        pieces.push(piece);
    }
    pieces.sort_by(|a, b| a.first.cmp(&b.first));
    Ok(pieces)
}

/// Makes each polynomial as short as its own domain allows.
pub(super) fn localise(pieces: &mut [Piece], atoms: &Atoms) -> Result<()> {
    for piece in pieces {
        let local = piece.localised(&piece.polynomial, atoms)?;
        if local != piece.polynomial {
            piece.polynomial = shortened(local, atoms)?;
        }
    }
    Ok(())
}

/// The product of two functions.
pub(super) fn product(left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        let mut rows = a.rows()?;
        let both = if rows.is_empty() {
            let domain = b.domain.any_constraints()?.clone().into();
            Some(Piece { domain, first: b.first.clone(), polynomial: Polynomial::default() })
        } else {
            rows.extend(b.rows()?.rows());
            Piece::new(rows, Polynomial::default())?
        };
        if let Some(piece) = both {
            pieces.push(Piece { polynomial: a.polynomial.times(&b.polynomial)?, ..piece });
        }
    }
    Ok(pieces)
}
