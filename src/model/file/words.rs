//! Small tests and transformations of text, which the readers and the writers share.

use std::fmt::Write;

use crate::error::excerpt;

/// Whether a character shows as itself. Controls, separators and unassigned characters do not.
pub(super) fn is_printable(c: char) -> bool {
    // The standard library escapes just those, unless the character is the first of a text.
    matches!(c, ' '..='~') || String::from_iter(['a', c]).escape_debug().count() == 2
}

/// The start of a user's word in quotation marks, short enough for a message.
pub(super) fn quoted(word: &str) -> String {
    let word = excerpt(word);
    let mark = if word.contains('\'') && !word.contains('"') { '"' } else { '\'' };
    let mut text = String::from(mark);
    for c in word.chars() {
        match c == mark || c == '\\' || !is_printable(c) {
            true => text.extend(c.escape_default()),
            false => text.push(c),
        }
    }
    text.push(mark);
    text
}

/// A text as a JSON string in ASCII, which no reader can take for anything but part of a comment.
pub(super) fn as_json(text: &str) -> String {
    let mut json = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ (b'"' | b'\\')) => json.extend(['\\', byte.into()]),
            Ok(byte @ b' '..=b'~') => json.push(byte.into()),
            _ => drop(write!(json, "\\u{unit:04x}")),
        }
    }
    json + "\""
}

/// The first `count` characters of a text, or all of it.
pub(super) fn first_chars(text: &str, count: usize) -> &str {
    &text[..text.char_indices().nth(count).map_or(text.len(), |(end, _)| end)]
}

/// The rest of a text that starts with an ASCII `prefix`, in any case.
pub(super) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len())
        .and_then(|(start, rest)| start.eq_ignore_ascii_case(prefix).then_some(rest))
}

/// The text without the spaces and tabs at its start.
pub(super) fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches([' ', '\t'])
}

pub(super) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a word is one of the ASCII `words`, in any case.
pub(super) fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| other.eq_ignore_ascii_case(word))
}
