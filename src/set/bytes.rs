//! A set as bytes, which is how a pickle stores it. `docs/storage.md` describes them.

use super::PolyhedralSet;
use crate::error::Result;
use crate::limits;
use crate::linalg::{ByteReader, ByteWriter, SparseRow};
use crate::number::Int;
use crate::polyhedron::{Constraints, Description, Generators, Polyhedron, SparseConstraints};
use crate::run;

/// The first number of a set that was given by generators.
const GENERATORS: usize = 0;
/// The first number of a set that was given by constraints.
const CONSTRAINTS: usize = 1;
/// The first number of a set whose constraints are stored as sparse rows.
const TERMS: usize = 2;

fn head(kind: usize, set: &PolyhedralSet) -> ByteWriter {
    let mut writer = ByteWriter::default();
    writer.size(kind);
    writer.size(set.ambient_dimension());
    writer
}

fn encode_terms(mut writer: ByteWriter, constraints: &SparseConstraints) -> Result<Vec<u8>> {
    for rows in [&constraints.inequalities, &constraints.equations] {
        writer.size(rows.len());
        for row in rows {
            run::checkpoint()?;
            writer.size(row.terms.len());
            for (column, coefficient) in row.terms() {
                writer.size(column);
                writer.entry(coefficient);
            }
            writer.entry(&row.constant);
        }
    }
    Ok(writer.0)
}

impl PolyhedralSet {
    /// Whether the bytes hold sparse rows. That is so only for a set with so many coordinates that
    /// the readers of format versions 1 and 2 would refuse it anyway.
    pub(crate) fn is_stored_by_terms(&self) -> bool {
        self.polyhedron.wide_rows().is_some()
    }

    /// The description that the set was made from, without the names of its coordinates.
    pub(crate) fn to_bytes(&self) -> Result<Vec<u8>> {
        if let Some(constraints) = self.polyhedron.wide_rows() {
            return encode_terms(head(TERMS, self), constraints);
        }
        let (kind, matrices) = match self.polyhedron.given()? {
            Description::Generators(g) => (GENERATORS, vec![&g.points, &g.rays, &g.lines]),
            Description::Constraints(c) => (CONSTRAINTS, vec![&c.inequalities, &c.equations]),
        };
        let mut writer = head(kind, self);
        matrices.into_iter().try_for_each(|matrix| writer.matrix(matrix))?;
        Ok(writer.0)
    }

    /// The inverse of [`Self::to_bytes`]. If `is_minimal` is set, generators are trusted to be the
    /// canonical ones.
    pub(crate) fn from_bytes(bytes: &[u8], is_minimal: bool) -> Result<Self> {
        decode(bytes, is_minimal)
    }
}

impl ByteReader<'_> {
    fn sparse_row(&mut self, dimension: usize) -> Result<SparseRow> {
        let mut terms: Vec<(usize, Int)> = Vec::new();
        for _ in 0..self.size()? {
            let column = self.size()?;
            let coefficient = self.entry()?;
            let next = terms.last().map_or(0, |(earlier, _)| earlier + 1);
            self.require(!coefficient.is_zero() && (next..dimension).contains(&column))?;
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
            Err(self.damaged())
        } else if is_minimal {
            Ok(PolyhedralSet::new(Polyhedron::canonical(Generators { points, rays, lines })))
        } else if points.is_empty() {
            Ok(PolyhedralSet::new(Generators::of_points(points)))
        } else {
            PolyhedralSet::generated(points, rays, lines)
        }
    }
}

fn decode(bytes: &[u8], is_minimal: bool) -> Result<PolyhedralSet> {
    let mut reader = ByteReader::new(bytes, "the pickled set");
    let kind = reader.size()?;
    let dimension = reader.size()?;
    if kind == TERMS {
        limits::check_dimension(dimension)
    } else {
        limits::check_dense_dimension(dimension)
    }?;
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
        _ => return Err(reader.damaged()),
    };
    reader.finish().map(|()| set)
}
