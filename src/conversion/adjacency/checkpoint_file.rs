//! The checkpoint file. For each decomposition that is under way, it has one facet of each known
//! orbit, and which orbits are open.
//!
//! A decomposition is identified by a digest of its cone, and is recorded only if it uses that
//! cone's whole group. So a record means the same to any release. The file is replaced by renaming,
//! and ends in a digest of all the rest. `docs/storage.md` has its layout.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::linalg::{ByteReader, ByteWriter, Matrix};
use crate::number::scramble;
use crate::run;

const MAGIC: &[u8] = b"inthull classes\n";
const VERSION: usize = 1;
/// A face's progress is recorded at most this often. Killing the process loses at most this much
/// time, and the current batch.
pub(crate) const INTERVAL: Duration = Duration::from_millis(500);
/// The file is not written again until this many times as long has passed as writing it took.
const PAUSE_PER_WRITE: u32 = 20;

pub(crate) type Digest = [u64; 2];

/// A checksum. Any change of the bytes changes it, except with a chance of about one in 2^128. It
/// is not cryptographic.
pub(crate) fn digest(bytes: &[u8]) -> Digest {
    let step = |[a, b]: Digest, chunk: &[u8]| {
        let word = chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let first = scramble(a ^ word);
        [first ^ b, scramble(b.wrapping_add(first))]
    };
    bytes.chunks(8).fold([bytes.len() as u64, 0], step)
}

pub(crate) fn digest_of(rows: &Matrix) -> Result<Digest> {
    let mut writer = ByteWriter::default();
    writer.size(rows.width());
    writer.matrix(rows)?;
    Ok(digest(&writer.0))
}

/// How far one decomposition has come.
#[derive(Clone)]
pub(crate) struct CheckpointRecord {
    pub(crate) normals: Matrix,
    pub(crate) open: Vec<usize>,
}

pub(crate) struct CheckpointFile {
    path: PathBuf,
    /// A digest of the set and the group that the run is for.
    subject: Digest,
    state: Mutex<CheckpointState>,
}

struct CheckpointState {
    records: BTreeMap<Digest, CheckpointRecord>,
    /// When the file may be written again.
    due: Instant,
}

impl CheckpointFile {
    /// Reads the file, or starts one if there is none.
    pub(crate) fn open(path: &Path, subject: Digest) -> Result<Self> {
        let state = CheckpointState { records: BTreeMap::new(), due: Instant::now() };
        let checkpoint = Self { path: path.to_owned(), subject, state: Mutex::new(state) };
        match fs::read(path) {
            // An empty file is treated as a missing one, since a new temporary file is empty.
            Ok(bytes) if !bytes.is_empty() => {
                checkpoint.lock().records = checkpoint.parse(&bytes)?
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(checkpoint.refusal(format_args!("cannot be read: {error}")));
            }
            _ => checkpoint.save()?,
        }
        Ok(checkpoint)
    }

    fn lock(&self) -> MutexGuard<'_, CheckpointState> {
        run::lock(&self.state)
    }

    fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(format!("the checkpoint {} {cause}", self.path.display()))
    }

    pub(crate) fn damaged(&self) -> Error {
        self.refusal("is damaged; delete it to start again")
    }

    fn parse(&self, bytes: &[u8]) -> Result<BTreeMap<Digest, CheckpointRecord>> {
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            return Err(self.refusal("is damaged, or is some other file; give another name"));
        };
        let (body, stated) = rest.split_last_chunk::<16>().ok_or_else(|| self.damaged())?;
        if digest(body).map(u64::to_le_bytes).as_flattened() != stated {
            return Err(self.damaged());
        }
        let mut reader = ByteReader::new(body, "the checkpoint");
        if reader.size()? != VERSION {
            return Err(self.refusal("is from a later release of inthull; go on with that one"));
        }
        if [reader.varint::<u64>()?, reader.varint()?] != self.subject {
            return Err(self.refusal("is for another set or another group; give another name"));
        }
        let mut records = BTreeMap::new();
        for _ in 0..reader.size()? {
            let key = [reader.varint()?, reader.varint()?];
            let width = reader.size()?;
            let record = CheckpointRecord { normals: reader.matrix(width)?, open: reader.words()? };
            reader.require(record.open.iter().all(|&orbit| orbit < record.normals.len()))?;
            records.insert(key, record);
        }
        reader.finish().map(|()| records)
    }

    pub(crate) fn record(&self, key: &Digest) -> Option<CheckpointRecord> {
        self.lock().records.get(key).cloned()
    }

    /// Keeps a record, to be written with the next save.
    pub(crate) fn note(&self, key: Digest, record: CheckpointRecord) {
        self.lock().records.insert(key, record);
    }

    /// Drops all records but one.
    pub(crate) fn keep_only(&self, key: &Digest) {
        self.lock().records.retain(|other, _| other == key);
    }

    pub(crate) fn save_if_due(&self) -> Result<()> {
        let is_due = self.lock().due <= Instant::now();
        if is_due { self.save() } else { Ok(()) }
    }

    /// Writes the file. It has no checkpoints, as it must still work after the timeout has run out.
    pub(crate) fn save(&self) -> Result<()> {
        let state = &mut *self.lock();
        let started = Instant::now();
        let mut body = ByteWriter::default();
        body.size(VERSION);
        self.subject.iter().for_each(|&word| body.varint(word.into()));
        body.size(state.records.len());
        for (key, CheckpointRecord { normals, open }) in &state.records {
            key.iter().for_each(|&word| body.varint(word.into()));
            body.size(normals.width());
            body.size(normals.len());
            normals.entries().iter().for_each(|entry| body.entry(entry));
            body.words(open.iter().map(|&orbit| orbit as u64));
        }
        let end = digest(&body.0).map(u64::to_le_bytes);
        run::replace_file(&self.path, |file| {
            file.write_all(&[MAGIC, &body.0, end.as_flattened()].concat())
        })
        .map_err(|error| self.refusal(format_args!("cannot be written: {error}")))?;
        state.due = Instant::now() + PAUSE_PER_WRITE * started.elapsed();
        Ok(())
    }
}
