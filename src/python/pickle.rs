//! The bytes inside a pickle, the same in format versions 1 and 2. `docs/files.md` describes them.

use crate::lattice::Matrix;
use crate::polyhedron::{Constraints, Description, Generators, Polyhedron};
use crate::{Error, Int, PolyhedralSet, Result, limits, run};

/// The first number of a set that was given by generators.
const GENERATORS: usize = 0;
/// That of one that was given by constraints.
const CONSTRAINTS: usize = 1;

fn put(bytes: &mut Vec<u8>, mut value: u128) {
    while value >= 0x80 {
        bytes.push((value & 0x7F) as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

pub(super) fn encode(set: &PolyhedralSet) -> Result<Vec<u8>> {
    let (kind, matrices) = match set.polyhedron.given()? {
        Description::Generators(g) => (GENERATORS, vec![&g.points, &g.rays, &g.lines]),
        Description::Constraints(c) => (CONSTRAINTS, vec![&c.inequalities, &c.equations]),
    };
    let mut bytes = Vec::new();
    put(&mut bytes, kind as u128);
    put(&mut bytes, set.ambient_dimension() as u128);
    for matrix in matrices {
        put(&mut bytes, matrix.len() as u128);
        for entry in matrix.entries() {
            run::checkpoint()?;
            if let Some(word) = entry.small() {
                put(&mut bytes, u128::from(word.unsigned_abs()) << 2 | u128::from(word < 0) << 1);
            } else {
                let big = entry.to_le_bytes();
                put(&mut bytes, (big.len() as u128) << 1 | 1);
                bytes.extend_from_slice(&big);
            }
        }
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
}

/// With `is_minimal`, generators are trusted to be the canonical ones.
pub(super) fn decode(bytes: &[u8], is_minimal: bool) -> Result<PolyhedralSet> {
    let mut reader = Reader(bytes);
    let kind = reader.size()?;
    let dimension = reader.size()?;
    limits::check_dimension(dimension)?;
    let first = reader.matrix(dimension + 1)?;
    let second = reader.matrix(dimension + 1)?;
    let set = match kind {
        CONSTRAINTS => PolyhedralSet::new(Constraints { inequalities: first, equations: second }),
        GENERATORS if first.rows().all(|point| point[dimension].is_positive()) => {
            let lines = reader.matrix(dimension + 1)?;
            match first.is_empty() {
                _ if is_minimal => {
                    let generators = Generators { points: first, rays: second, lines };
                    PolyhedralSet::new(Polyhedron::canonical(generators, None))
                }
                true => PolyhedralSet::new(Generators::of_points(first)),
                false => PolyhedralSet::generated(first, second, lines)?,
            }
        }
        _ => return Err(damaged()),
    };
    if reader.0.is_empty() { Ok(set) } else { Err(damaged()) }
}
