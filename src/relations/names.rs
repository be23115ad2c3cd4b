//! The names of coordinates.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap, HashSet};

use crate::error::{Error, Result, excerpt};
use crate::limits;

/// `x1`, `x2`, and so on.
pub(crate) fn default_names(dimension: usize) -> Vec<String> {
    (1..=dimension).map(|i| format!("x{i}")).collect()
}

/// Names may be any printable text, so long as they differ. There must be at least one.
pub(crate) fn check_names(names: &[impl AsRef<str>]) -> Result<()> {
    limits::check_dimension(names.len())?;
    check_any_names(names)
}

/// As [`check_names`], for any number of them.
pub(crate) fn check_any_names(names: &[impl AsRef<str>]) -> Result<()> {
    let mut seen = HashSet::new();
    for name in names.iter().map(AsRef::as_ref) {
        let fault = match name {
            "" => "is empty",
            _ if name.trim() != name => "starts or ends with a space",
            _ if name.contains(|c: char| c.is_control() || "\u{2028}\u{2029}".contains(c)) => {
                "holds a control character"
            }
            _ if !seen.insert(name) => "is given twice",
            _ => continue,
        };
        return Err(Error::input(format!("the coordinate name {:?} {fault}", excerpt(name))));
    }
    Ok(())
}

pub(super) fn unknown_coordinate(name: &str, coords: &[String]) -> Error {
    let name = excerpt(name);
    let known = excerpt(&coords.join(", "));
    Error::input(format!("{name} is not one of the coordinates {known}"))
}

/// The place of each of `names` among the coordinates.
pub(crate) fn columns_of(names: &[impl AsRef<str>], coords: &[String]) -> Result<Vec<usize>> {
    let places: HashMap<&str, usize> = coords.iter().map(String::as_str).zip(0..).collect();
    let column =
        |name: &str| places.get(name).copied().ok_or_else(|| unknown_coordinate(name, coords));
    names.iter().map(|name| column(name.as_ref())).collect()
}

/// The union of two lists of names, with the `first` list in front, and the index in it of each of
/// the `second` names.
pub(crate) fn joined_names(first: &[String], second: &[String]) -> (Vec<String>, Vec<usize>) {
    let mut names = first.to_vec();
    let known: HashMap<&String, usize> = first.iter().zip(0..).collect();
    let place = |name: &String| {
        known.get(name).copied().unwrap_or_else(|| {
            names.push(name.clone());
            names.len() - 1
        })
    };
    let places = second.iter().map(place).collect();
    (names, places)
}

/// The order in which runs of digits compare as numbers, so that `x2` comes before `x10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let is_text = !run[0].is_ascii_digit();
            let significant = &run[run.iter().take_while(|&&c| c == b'0').count()..];
            (is_text, if is_text { 0 } else { significant.len() }, significant)
        })
    }
    runs(a).cmp(runs(b)).then(a.cmp(b))
}

fn length_if_bracketed(name: &str) -> Option<usize> {
    name.ends_with([')', ']']).then_some(name.len())
}

/// The variables met while parsing, in order of appearance, or the fixed ones that are allowed.
pub(super) struct Variables {
    pub(super) names: Vec<String>,
    indices: HashMap<String, usize>,
    /// The lengths of the names that end in a bracket.
    bracketed: BTreeSet<usize>,
    is_fixed: bool,
}

impl Variables {
    pub(super) fn new(coords: Option<&[String]>) -> Self {
        let names = coords.unwrap_or_default().to_vec();
        Self {
            indices: names.iter().cloned().zip(0..).collect(),
            bracketed: names.iter().filter_map(|name| length_if_bracketed(name)).collect(),
            names,
            is_fixed: coords.is_some(),
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// The length of the longest known name that starts `text` and ends in a bracket.
    pub(super) fn longest_at(&self, text: &str) -> Option<usize> {
        let is_name = |start: &str| length_if_bracketed(start).is_some() && self.has(start);
        self.bracketed.iter().rev().copied().find(|&length| text.get(..length).is_some_and(is_name))
    }

    pub(super) fn index(&mut self, name: &str) -> Result<usize> {
        if let Some(&index) = self.indices.get(name) {
            return Ok(index);
        }
        if self.is_fixed {
            return Err(unknown_coordinate(name, &self.names));
        }
        limits::check_dimension(self.names.len() + 1)?;
        check_names(&[name])?;
        self.indices.insert(name.to_owned(), self.names.len());
        self.bracketed.extend(length_if_bracketed(name));
        self.names.push(name.to_owned());
        Ok(self.names.len() - 1)
    }
}
