//! Numbers and matrices as bytes, for pickles, checkpoints and tasks. `docs/storage.md` describes
//! them.

use super::Matrix;
use crate::error::{Error, Result};
use crate::number::Int;
use crate::run;

#[derive(Default)]
pub(crate) struct ByteWriter(pub(crate) Vec<u8>);

impl ByteWriter {
    /// Writes a number in LEB128.
    pub(crate) fn varint(&mut self, mut value: u128) {
        while value >= 0x80 {
            self.0.push((value & 0x7F) as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub(crate) fn size(&mut self, size: usize) {
        self.varint(size as u128);
    }

    /// Writes the number of words, and then each word.
    pub(crate) fn words(&mut self, words: impl ExactSizeIterator<Item: Into<u128>>) {
        self.size(words.len());
        words.for_each(|word| self.varint(word.into()));
    }

    pub(crate) fn entry(&mut self, entry: &Int) {
        if let Some(word) = entry.small() {
            self.varint(u128::from(word.unsigned_abs()) << 2 | u128::from(word < 0) << 1);
        } else {
            let big = entry.to_le_bytes();
            self.varint((big.len() as u128) << 1 | 1);
            self.0.extend_from_slice(&big);
        }
    }

    /// Writes the number of rows, and then the entries.
    pub(crate) fn matrix(&mut self, matrix: &Matrix) -> Result<()> {
        self.size(matrix.len());
        for row in matrix.rows() {
            run::checkpoint()?;
            row.iter().for_each(|entry| self.entry(entry));
        }
        Ok(())
    }
}

pub(crate) struct ByteReader<'a> {
    rest: &'a [u8],
    /// What an error calls the bytes.
    name: &'a str,
}

impl<'a> ByteReader<'a> {
    pub(crate) fn new(bytes: &'a [u8], name: &'a str) -> Self {
        Self { rest: bytes, name }
    }

    pub(crate) fn damaged(&self) -> Error {
        Error::input(format!("{} is damaged", self.name))
    }

    /// Fails unless what was read is `sound`.
    pub(crate) fn require(&self, sound: bool) -> Result<()> {
        if sound { Ok(()) } else { Err(self.damaged()) }
    }

    pub(crate) fn finish(&self) -> Result<()> {
        self.require(self.rest.is_empty())
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(|| self.damaged())
    }

    pub(crate) fn varint<T: TryFrom<u128>>(&mut self) -> Result<T> {
        let last = self.rest.iter().take(10).position(|byte| byte & 0x80 == 0);
        let groups = self.take(last.map_or(usize::MAX, |last| last + 1))?;
        let value = groups.iter().rev().fold(0, |value, byte| value << 7 | u128::from(byte & 0x7F));
        value.try_into().map_err(|_| self.damaged())
    }

    pub(crate) fn size(&mut self) -> Result<usize> {
        self.varint()
    }

    pub(crate) fn words<T: TryFrom<u128>>(&mut self) -> Result<Vec<T>> {
        (0..self.size()?).map(|_| self.varint()).collect()
    }

    pub(crate) fn entry(&mut self) -> Result<Int> {
        run::spend(0)?;
        let head: u128 = self.varint()?;
        if head & 1 == 0 {
            let magnitude = Int::from(head >> 2);
            return Ok(if head & 2 == 0 { magnitude } else { -magnitude });
        }
        Ok(Int::from_le_bytes(self.take(usize::try_from(head >> 1).unwrap_or(usize::MAX))?))
    }

    pub(crate) fn matrix(&mut self, width: usize) -> Result<Matrix> {
        let count = self.size()?.saturating_mul(width);
        self.require(width > 0 && count <= self.rest.len())?;
        Ok(Matrix::from_entries(width, (0..count).map(|_| self.entry()).collect::<Result<_>>()?))
    }
}
