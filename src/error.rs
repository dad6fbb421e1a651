//! Bad input. A run that goes badly is not an error; it has a [`Verdict`](crate::Verdict).

use std::fmt;
use std::ops::Range;

/// Input that cannot be used, with a message that names the cause.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    field: &'static str,
    message: String,
    span: Option<Range<usize>>,
}

/// What is wrong with the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text in the formula language cannot be read as a problem, or as a φ.
    InvalidText,
    /// The numbers, bounds or built-in id do not make a problem.
    InvalidProblem,
    /// An option, a start or a parameter cannot be used.
    InvalidOption,
    /// The input is beyond a limit of size or depth.
    TooLarge,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// About the option `field`, unless that is the problem itself.
    #[cold]
    #[inline(never)]
    pub(crate) fn new(field: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind: match field {
                "problem" => ErrorKind::InvalidProblem,
                _ => ErrorKind::InvalidOption,
            },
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

    /// About a text as a whole.
    pub(crate) fn text(message: impl Into<String>) -> Self {
        Self::problem(message).of_kind(ErrorKind::InvalidText)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            span: Some(span),
            ..Self::text(message)
        }
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::problem(message).of_kind(ErrorKind::TooLarge)
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Puts the place (a line, a row, a file) in front of the message.
    #[cold]
    #[inline(never)]
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }

    /// With its place counted from `offset`, where the part of the text that it is about begins.
    pub(crate) fn moved_back(self, offset: usize) -> Self {
        let moved =
            |span: Range<usize>| span.start.saturating_sub(offset)..span.end.saturating_sub(offset);
        Self {
            span: self.span.clone().map(moved),
            ..self
        }
    }

    pub(crate) fn blaming(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    /// What is wrong, for a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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
