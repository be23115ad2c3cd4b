//! Models in the files of solvers: [`lp`] and [`mps`].
//!
//! Both readers give a [`program`], and both writers take one that has been [arranged](arrange). A
//! reader understands every word of a file, or refuses it with the line and the cause. A [`proof`]
//! is only written.

mod arrange;
mod encoding;
mod lp;
mod mps;
mod names;
mod program;
mod proof;
mod words;

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

pub(crate) use encoding::decode;
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::Model;
use crate::error::{Error, Result};
use crate::run;

/// The bytes that are unpacked between two looks at the limits.
const STRETCH: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) enum ModelFormat {
    Lp,
    Mps,
}

impl ModelFormat {
    /// Whether a text can only be in this format, whatever its file is called.
    pub(crate) fn recognises(self, text: &str) -> bool {
        match self {
            Self::Lp => lp::is_recognised(text),
            Self::Mps => mps::is_recognised(text),
        }
    }

    pub(crate) fn parse(self, text: &str) -> Result<Model> {
        match self {
            Self::Lp => lp::read(text)?.into_model(),
            Self::Mps => mps::read(text)?.into_model(),
        }
    }

    pub(crate) fn render(self, model: &Model) -> Result<String> {
        match self {
            Self::Lp => lp::written(model),
            Self::Mps => mps::written(model),
        }
    }

    /// The format that a file's name says, and whether it says that the file is compressed.
    fn of_name(path: &Path) -> Result<(Self, bool)> {
        let name = path.to_string_lossy().to_lowercase();
        let unpacked = name.strip_suffix(".gz");
        match unpacked.unwrap_or(&name).rsplit_once('.') {
            Some((_, "lp")) => Ok((Self::Lp, unpacked.is_some())),
            Some((_, "mps")) => Ok((Self::Mps, unpacked.is_some())),
            _ => Err(Error::input("the name does not tell the format; end it in .lp or .mps")),
        }
    }
}

/// A small file can hold a huge one, so the memory limit is checked while it is unpacked.
fn unpacked(bytes: Vec<u8>) -> Result<Vec<u8>> {
    if bytes.starts_with(b"BZh") || bytes.starts_with(b"\xfd7zXZ") {
        return Err(Error::input("the file is compressed by bzip2 or xz; unpack it, or use gzip"));
    }
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    let damaged = |error| Error::input(format!("the compressed file is damaged: {error}"));
    let mut decoder = MultiGzDecoder::new(&bytes[..]);
    let mut plain = Vec::new();
    while (&mut decoder).take(STRETCH).read_to_end(&mut plain).map_err(damaged)? > 0 {
        run::ensure_fits(plain.len())?;
    }
    Ok(plain)
}

impl Model {
    /// Reads an LP or MPS file, which may be compressed by gzip. Its content tells the format, or
    /// else its name does.
    ///
    /// Every number is exact as it is written. If floats have rounded some, go on with
    /// [`Self::with_tolerance`]. A file that cannot be opened is an
    /// [`Input`](crate::ErrorKind::Input) error.
    ///
    /// ```
    /// use inthull::Model;
    ///
    /// let path = std::env::temp_dir().join("inthull-knapsack.lp");
    /// Model::new("x, y >= 0, 7x + 5y <= 33".parse()?).maximize("3x + 2y")?.write(&path)?;
    /// assert_eq!(Model::read(&path)?.optimum()?.value, 14.into());
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let read = || {
            let bytes = fs::read(path).map_err(|error| Error::input(error.to_string()))?;
            let text = decode(&unpacked(bytes)?)?;
            match [ModelFormat::Lp, ModelFormat::Mps].iter().find(|x| x.recognises(&text)) {
                Some(format) => format.parse(&text),
                None => ModelFormat::of_name(path)?.0.parse(&text),
            }
        };
        read().map_err(|error| error.at(path.display()))
    }

    /// Writes the model to a file whose name ends in `.lp` or `.mps`, and then perhaps in `.gz`. An
    /// old file is replaced only once the new one is whole.
    ///
    /// A name that the format cannot hold is changed, and a comment says so. Each congruence
    /// becomes an equation with one more integer variable.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let write = || {
            let (format, is_compressed) = ModelFormat::of_name(path)?;
            let text = format.render(self)?;
            let written: io::Result<()> = run::replace_file(path, |file| {
                if !is_compressed {
                    return file.write_all(text.as_bytes());
                }
                let mut encoder = GzEncoder::new(file, Compression::default());
                encoder.write_all(text.as_bytes()).and_then(|()| encoder.try_finish())
            });
            written.map_err(|error| Error::input(error.to_string()))
        };
        write().map_err(|error: Error| error.at(path.display()))
    }
}
