//! The one error type.

use std::fmt;

/// The result of every fallible operation in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bad shape, number, relation or option.
    Input,
    /// The question has no answer, because the set has no (integer) point.
    Empty,
    /// The question has no answer, because the set is unbounded.
    Unbounded,
    /// The input or the answer is past a documented limit.
    Limit,
    /// The time given by [`Options::timeout`](crate::Options::timeout) ran out.
    TimeLimit,
    /// A [`CancelToken`](crate::CancelToken) or a progress observer stopped the work.
    Cancelled,
    /// A fault in this crate: an invariant is broken, or an audit found two methods to disagree.
    Internal,
}

/// A failure, with a message that says which value was wrong and what to do instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new((kind, message.into())))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// The error for a `fault` that no input should be able to cause.
    pub(crate) fn internal(fault: impl fmt::Display) -> Self {
        let request = "this is a fault in inthull, so please report it with the input";
        Self::new(ErrorKind::Internal, format!("{fault}; {request}"))
    }

    /// The same error, with the place where it arose put in front.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind(), format!("{place}: {self}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

impl std::error::Error for Error {}

/// For a value that an invariant promises.
pub(crate) trait Promised<T> {
    /// The value, or an internal error that names the `fault`.
    fn or_internal(self, fault: &str) -> Result<T>;
}

impl<T> Promised<T> for Option<T> {
    #[inline]
    fn or_internal(self, fault: &str) -> Result<T> {
        self.ok_or_else(|| Error::internal(fault))
    }
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
