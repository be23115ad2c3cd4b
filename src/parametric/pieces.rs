//! Piecewise step polynomials. A list of pieces stands for the function that equals each piece's
//! polynomial on its domain, and is 0 elsewhere.
//!
//! Invariant: no two pieces share an integer point. Merging tries every pair of pieces, but most
//! pairs are told apart by their values at one point.

use super::identities;
use super::piece::Piece;
use super::polynomial::{Atoms, Polynomial};
use crate::error::Result;
use crate::number::Rational;
use crate::run;

/// The same function, with pairs of pieces merged for as long as that is possible. Pieces whose
/// polynomials still have summation variables are returned as they are.
pub(super) fn merged(given: Vec<Piece>, atoms: &Atoms) -> Result<Vec<Piece>> {
    if given.iter().any(|piece| piece.polynomial.has_variables()) {
        return Ok(given);
    }
    let is_alone = given.len() == 1;
    // The pieces so far, each with its value at its point.
    let mut pieces: Vec<(Piece, Rational)> = Vec::new();
    for mut piece in given {
        let mut value = match is_alone {
            true => piece.value_at_point(atoms)?,
            false => piece.value_inside(atoms)?,
        };
        if piece.agrees_with(&Polynomial::default(), &value, atoms)? {
            continue;
        }

        // Merge it with an earlier piece if one polynomial serves for both and their union is
        // convex. After a merge, the earlier pieces are tried again.
        let mut index = 0;
        while let Some((other, theirs)) = pieces.get(index) {
            index += 1;
            let polynomial = if piece.agrees_with(&other.polynomial, &value, atoms)? {
                &other.polynomial
            } else if other.agrees_with(&piece.polynomial, theirs, atoms)? {
                &piece.polynomial
            } else {
                continue;
            };
            let union = piece.union(other)?.map(|rows| Piece::new(rows, polynomial.clone()));
            if let Some(union) = union.transpose()?.flatten() {
                pieces.remove(index - 1);
                piece = union;
                value = piece.value_inside(atoms)?;
                index = 0;
            }
        }
        pieces.push((piece, value));
    }
    Ok(pieces.into_iter().map(|(piece, _)| piece).collect())
}

/// The same pieces, with each polynomial shortened by the identities that hold everywhere.
pub(super) fn shortened(mut pieces: Vec<Piece>, atoms: &Atoms) -> Result<Vec<Piece>> {
    for piece in pieces.iter_mut().filter(|piece| !piece.polynomial.has_variables()) {
        piece.polynomial = identities::shortened(std::mem::take(&mut piece.polynomial), atoms)?;
    }
    Ok(pieces)
}

/// The same function, merged, with each polynomial as short as its domain allows.
pub(super) fn shortest(pieces: Vec<Piece>, atoms: &Atoms) -> Result<Vec<Piece>> {
    let mut pieces = merged(pieces, atoms)?;
    pieces.iter_mut().try_for_each(|piece| piece.shorten(atoms)).map(|()| pieces)
}

/// The result of [`shortest`], sorted by the least values of the parameters on each piece.
pub(super) fn finished(pieces: Vec<Piece>, atoms: &Atoms) -> Result<Vec<Piece>> {
    let pieces = shortest(pieces, atoms)?;
    if pieces.len() < 2 {
        return Ok(pieces);
    }
    let cornered = pieces.into_iter().map(|piece| Ok((piece.corner()?, piece)));
    let mut cornered = cornered.collect::<Result<Vec<_>>>()?;
    cornered.sort_by(|(a, p), (b, q)| (a, p.rows().entries()).cmp(&(b, q.rows().entries())));
    Ok(cornered.into_iter().map(|(_, piece)| piece).collect())
}

/// Each piece, minus the domains of the pieces before it.
pub(super) fn disjoint(given: Vec<Piece>) -> Result<Vec<Piece>> {
    let parts = given.iter().enumerate().map(|(index, piece)| piece.outside(&given[..index]));
    Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// The product of two functions.
pub(super) fn product(left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        if let Some(mut piece) = a.meeting(b)? {
            piece.polynomial = a.polynomial.times(&b.polynomial)?;
            pieces.push(piece);
            run::ensure_fits(pieces.len() * (size_of::<Piece>() + a.rows().bytes()))?;
        }
    }
    Ok(pieces)
}

/// The sum of two functions.
fn sum(left: Vec<Piece>, right: Vec<Piece>) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    // For each piece of either function, this lists the pieces of the other function that it meets.
    let mut met = [vec![Vec::new(); left.len()], vec![Vec::new(); right.len()]];
    for (i, j) in (0..left.len()).flat_map(|i| (0..right.len()).map(move |j| (i, j))) {
        if let Some(mut piece) = left[i].meeting(&right[j])? {
            piece.polynomial = left[i].polynomial.clone();
            piece.polynomial.add_multiple(&1.into(), &right[j].polynomial)?;
            run::ensure_fits(pieces.len() * (size_of::<Piece>() + piece.rows().bytes()))?;
            pieces.push(piece);
            met[0][i].push(&right[j]);
            met[1][j].push(&left[i]);
        }
    }
    for (piece, others) in left.iter().chain(&right).zip(met.iter().flatten()) {
        pieces.extend(piece.outside(others.iter().copied())?);
    }
    Ok(pieces)
}

/// The sum of any number of functions. They are added in a balanced tree and merged at each step,
/// so that the pieces stay few.
pub(super) fn sum_of_all(mut functions: Vec<Vec<Piece>>, atoms: &Atoms) -> Result<Vec<Piece>> {
    if functions.len() < 2 {
        return Ok(functions.pop().unwrap_or_default());
    }
    let second = sum_of_all(functions.split_off(functions.len() / 2), atoms)?;
    merged(sum(sum_of_all(functions, atoms)?, second)?, atoms)
}
