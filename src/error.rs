//! Bad input. A run that goes badly is not an error; it has a [`Verdict`](crate::Verdict).

use std::fmt;
use std::ops::Range;

/// Input that cannot be used, with a message that names the cause.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    field: &'static str,
    message: String,
    span: Option<Range<usize>>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(field: &'static str, message: impl Into<String>) -> Self {
        Self {
            field,
            message: message.into(),
            span: None,
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn problem(message: impl Into<String>) -> Self {
        Self::new("problem", message)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            span: Some(span),
            ..Self::problem(message)
        }
    }

    /// Puts the place (a line, a row, a file) in front of the message.
    #[cold]
    #[inline(never)]
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }

    pub(crate) fn blaming(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    /// The input at fault, by its name in the JavaScript interface: `"alpha"`, `"start"`,
    /// `"problem"`, …
    pub fn field(&self) -> &str {
        self.field
    }

    /// The bytes at fault, for an error in a formula.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
