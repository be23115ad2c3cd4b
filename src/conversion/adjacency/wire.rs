//! The bytes of a [task](super::tasks) and of its result. They last for only one run, so the format
//! has no version of its own. Each ends in a checksum, which also covers the crate's version.

use super::checkpoint_file::digest;
use crate::error::{Error, Result};
use crate::linalg::{ByteReader, ByteWriter, Matrix};
use crate::number::Int;
use crate::symmetry::{Automorphisms, Representatives, Symmetry};

/// A cone with its symmetries, and the facets whose new neighbours are wanted. In the bytes, the
/// known orbits follow it.
pub(crate) struct Task {
    pub(crate) run: u64,
    pub(crate) rows: Matrix,
    pub(crate) kinds: Vec<u8>,
    pub(crate) group: Automorphisms,
    pub(crate) normals: Matrix,
}

fn seal(body: &[u8]) -> [u8; 8] {
    (digest(body)[1] ^ digest(env!("CARGO_PKG_VERSION").as_bytes())[1]).to_le_bytes()
}

fn sealed(ByteWriter(mut body): ByteWriter) -> Vec<u8> {
    body.extend(seal(&body));
    body
}

fn unsealed<'a>(bytes: &'a [u8], name: &'a str) -> Result<ByteReader<'a>> {
    match bytes.split_last_chunk() {
        Some((body, stated)) if seal(body) == *stated => Ok(ByteReader::new(body, name)),
        _ => Err(Error::input(format!(
            "{name} is damaged, or is from another release of inthull; install the same on every worker"
        ))),
    }
}

/// One task for each of the `parts`, which are lists of normals.
pub(crate) fn write_tasks(
    run: u64,
    symmetry: &Symmetry<'_>,
    classes: &Representatives<'_>,
    parts: &[Matrix],
) -> Result<Vec<Vec<u8>>> {
    let Automorphisms { generators, order, is_complete } = &symmetry.group;
    let rows = symmetry.configuration.rows;
    let mut head = ByteWriter::default();
    head.varint(run.into());
    head.size(rows.width());
    head.matrix(rows)?;
    head.words(symmetry.configuration.kinds.iter().copied());
    head.size(generators.len());
    generators.iter().for_each(|images| head.words(images.iter().copied()));
    head.entry(order);
    head.size(usize::from(*is_complete));
    let mut tail = ByteWriter::default();
    classes.write(&mut tail);
    let task = |normals: &Matrix| {
        let mut writer = ByteWriter(head.0.clone());
        writer.matrix(normals)?;
        writer.0.extend_from_slice(&tail.0);
        Ok(sealed(writer))
    };
    parts.iter().map(task).collect()
}

pub(crate) fn read_task(bytes: &[u8]) -> Result<(Task, ByteReader<'_>)> {
    let mut reader = unsealed(bytes, "a task")?;
    let run = reader.varint()?;
    let width = reader.size()?;
    let rows = reader.matrix(width)?;
    let kinds = reader.words()?;
    let generators = (0..reader.size()?).map(|_| reader.words()).collect::<Result<_>>()?;
    let group =
        Automorphisms { generators, order: reader.entry()?, is_complete: reader.size()? == 1 };
    Ok((Task { run, rows, kinds, group, normals: reader.matrix(width)? }, reader))
}

pub(crate) fn write_normals(width: usize, normals: &[Vec<Int>]) -> Result<Vec<u8>> {
    let mut writer = ByteWriter::default();
    writer.size(width);
    writer.matrix(&Matrix::from_rows(width, normals))?;
    Ok(sealed(writer))
}

pub(crate) fn read_normals(bytes: &[u8], width: usize) -> Result<Matrix> {
    let mut reader = unsealed(bytes, "a task's result")?;
    let stated = reader.size()?;
    reader.require(stated == width)?;
    reader.matrix(width)
}
