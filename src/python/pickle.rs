//! The bytes inside a set's pickle. `docs/files.md` describes them.

use crate::lattice::{Matrix, SparseRow};
use crate::polyhedron::{Constraints, Description, Generators, Polyhedron, SparseConstraints};
use crate::{Error, Int, PolyhedralSet, Result, limits, run};

/// The first number of a set that was given by generators.
const GENERATORS: usize = 0;
/// That of one that was given by constraints.
const CONSTRAINTS: usize = 1;
/// That of one whose constraints are stored by their terms.
const TERMS: usize = 2;

fn put(bytes: &mut Vec<u8>, mut value: u128) {
    while value >= 0x80 {
        bytes.push((value & 0x7F) as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

fn put_entry(bytes: &mut Vec<u8>, entry: &Int) -> Result<()> {
    if let Some(word) = entry.small() {
        put(bytes, u128::from(word.unsigned_abs()) << 2 | u128::from(word < 0) << 1);
    } else {
        let big = entry.to_le_bytes();
        put(bytes, (big.len() as u128) << 1 | 1);
        bytes.extend_from_slice(&big);
    }
    run::checkpoint()
}

fn head(kind: usize, set: &PolyhedralSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    put(&mut bytes, kind as u128);
    put(&mut bytes, set.ambient_dimension() as u128);
    bytes
}

/// The constraints of a set that is stored by their terms. Readers of format versions 1 and 2 take no set of so
/// many coordinates anyway, and every other set stays open to them.
pub(super) fn stored_terms(set: &PolyhedralSet) -> Option<&SparseConstraints> {
    let is_wide = set.ambient_dimension() > limits::CONVERSION_DIMENSION;
    is_wide.then(|| set.polyhedron.given_sparse()).flatten()
}

fn encode_terms(mut bytes: Vec<u8>, constraints: &SparseConstraints) -> Result<Vec<u8>> {
    for rows in [&constraints.inequalities, &constraints.equations] {
        put(&mut bytes, rows.len() as u128);
        for row in rows {
            put(&mut bytes, row.terms.len() as u128);
            for (column, coefficient) in row.terms() {
                put(&mut bytes, column as u128);
                put_entry(&mut bytes, coefficient)?;
            }
            put_entry(&mut bytes, &row.constant)?;
        }
    }
    Ok(bytes)
}

pub(super) fn encode(set: &PolyhedralSet) -> Result<Vec<u8>> {
    if let Some(constraints) = stored_terms(set) {
        return encode_terms(head(TERMS, set), constraints);
    }
    let (kind, matrices) = match set.polyhedron.given()? {
        Description::Generators(g) => (GENERATORS, vec![&g.points, &g.rays, &g.lines]),
        Description::Constraints(c) => (CONSTRAINTS, vec![&c.inequalities, &c.equations]),
    };
    let mut bytes = head(kind, set);
    for matrix in matrices {
        put(&mut bytes, matrix.len() as u128);
        matrix.entries().iter().try_for_each(|entry| put_entry(&mut bytes, entry))?;
    }
    Ok(bytes)
}

struct Reader<'a>(&'a [u8]);

fn damaged() -> Error {
    Error::input("the pickled set is damaged")
}

impl Reader<'_> {
    fn varint(&mut self) -> Result<u128> {
        let length =
            self.0.iter().take(10).position(|byte| byte & 0x80 == 0).ok_or_else(damaged)?;
        let groups = self.0.split_off(..=length).ok_or_else(damaged)?;
        Ok(groups.iter().rev().fold(0, |value, byte| value << 7 | u128::from(byte & 0x7F)))
    }

    fn size(&mut self) -> Result<usize> {
        self.varint()?.try_into().map_err(|_| damaged())
    }

    fn entry(&mut self) -> Result<Int> {
        run::checkpoint()?;
        let head = self.varint()?;
        if head & 1 == 0 {
            let magnitude = Int::from(head >> 2);
            return Ok(if head & 2 == 0 { magnitude } else { -magnitude });
        }
        let length = usize::try_from(head >> 1).map_err(|_| damaged())?;
        Ok(Int::from_le_bytes(self.0.split_off(..length).ok_or_else(damaged)?))
    }

    fn matrix(&mut self, width: usize) -> Result<Matrix> {
        let count =
            self.size()?.checked_mul(width).filter(|&n| n <= self.0.len()).ok_or_else(damaged)?;
        Ok(Matrix::from_entries(width, (0..count).map(|_| self.entry()).collect::<Result<_>>()?))
    }

    fn sparse_row(&mut self, dimension: usize) -> Result<SparseRow> {
        let mut terms: Vec<(usize, Int)> = Vec::new();
        for _ in 0..self.size()? {
            let column = self.size()?;
            let coefficient = self.entry()?;
            let next = terms.last().map_or(0, |(earlier, _)| earlier + 1);
            if coefficient.is_zero() || !(next..dimension).contains(&column) {
                return Err(damaged());
            }
            terms.push((column, coefficient));
        }
        Ok(SparseRow { terms, constant: self.entry()? })
    }

    fn sparse_rows(&mut self, dimension: usize) -> Result<Vec<SparseRow>> {
        (0..self.size()?).map(|_| self.sparse_row(dimension)).collect()
    }

    fn generated(&mut self, dimension: usize, is_minimal: bool) -> Result<PolyhedralSet> {
        let points = self.matrix(dimension + 1)?;
        let rays = self.matrix(dimension + 1)?;
        let lines = self.matrix(dimension + 1)?;
        if !points.rows().all(|point| point[dimension].is_positive()) {
            Err(damaged())
        } else if is_minimal {
            Ok(PolyhedralSet::new(Polyhedron::canonical(Generators { points, rays, lines })))
        } else if points.is_empty() {
            Ok(PolyhedralSet::new(Generators::of_points(points)))
        } else {
            PolyhedralSet::generated(points, rays, lines)
        }
    }
}

/// With `is_minimal`, generators are trusted to be the canonical ones.
pub(super) fn decode(bytes: &[u8], is_minimal: bool) -> Result<PolyhedralSet> {
    let mut reader = Reader(bytes);
    let kind = reader.size()?;
    let dimension = reader.size()?;
    limits::check_dimension(dimension)?;
    let set = match kind {
        GENERATORS => reader.generated(dimension, is_minimal)?,
        CONSTRAINTS => PolyhedralSet::new(Constraints {
            inequalities: reader.matrix(dimension + 1)?,
            equations: reader.matrix(dimension + 1)?,
        }),
        TERMS => PolyhedralSet::new(SparseConstraints {
            dimension,
            inequalities: reader.sparse_rows(dimension)?,
            equations: reader.sparse_rows(dimension)?,
        }),
        _ => return Err(damaged()),
    };
    if reader.0.is_empty() { Ok(set) } else { Err(damaged()) }
}
