//! From the bytes of a file to its text, however an editor has saved it.

use crate::error::{Error, Result};

/// This many bytes show whether a file without a byte-order mark is UTF-16.
const SAMPLE: usize = 4096;
/// The characters that Windows-1252 has from 0x80 on, where it differs from Latin-1.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

fn invalid(position: usize, encoding: &str) -> Error {
    Error::input(format!("byte {position} is not valid {encoding}; save the file again as UTF-8"))
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let mut text = String::with_capacity(units.len());
    let mut position = 0;
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        let c = c.map_err(|_| invalid(position, "utf-16"))?;
        position += 2 * c.len_utf16();
        text.push(c);
    }
    if rest.is_empty() { Ok(text) } else { Err(invalid(position, "utf-16")) }
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let decode = |(index, chunk): (usize, &[u8])| {
        let c = chunk.try_into().ok().map(unit).and_then(char::from_u32);
        c.ok_or_else(|| invalid(4 * index, "utf-32"))
    };
    bytes.chunks(4).enumerate().map(decode).collect()
}

/// Numbers are the same in every code page, so a wrong guess can only misspell a name.
fn from_windows_1252(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())).collect()
}

fn characters(bytes: &[u8]) -> Result<String> {
    // Without a mark, UTF-16 shows by the zero bytes of its digits and separators.
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let [even, odd] =
        [0, 1].map(|start| sample.iter().skip(start).step_by(2).filter(|&&x| x == 0).count());
    let is_wide = 4 * even.max(odd) > sample.len();
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Error::input(
            "this is a workbook or an archive, not text; save or unpack it as CSV",
        )),
        [0xff, 0xfe, 0, 0, ..] => from_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => from_utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ if is_wide && even > odd => from_utf16(bytes, u16::from_be_bytes),
        _ if is_wide => from_utf16(bytes, u16::from_le_bytes),
        _ => Ok(str::from_utf8(bytes).map_or_else(|_| from_windows_1252(bytes), str::to_owned)),
    }
}

/// The text of a file, with plain line ends and no byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let mut text = characters(bytes)?;
    for (old, new) in [("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\u{feff}", "")] {
        if text.contains(old) {
            text = text.replace(old, new);
        }
    }
    // DOS ends a file with Ctrl-Z, and some programs pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.matches('\n').count() + 1;
        return Err(Error::input(format!(
            "line {line}: a zero byte shows that this is not a text file"
        )));
    }
    if text.trim_start().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    Ok(text)
}
