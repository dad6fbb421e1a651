//! What to write in the place of what other languages have.

use crate::error::Error;
use crate::syntax::parser::Parser;
use crate::syntax::token::{Kind, Token};
use crate::words::quoted;

pub const NO_FUNCTIONS: &str = "A method defines no functions, and needs no heading. The problem is given as F(x), J(x), merit(x) and grad(x), and its start as x.";
pub const NO_OUTPUT: &str =
    "A method prints and draws nothing: the lab shows each line's value. Remove this line.";
pub const NEEDS_REPEAT: &str = "Put one iteration between a line “repeat” and a line “end”. The stopping rule is tested before each, and k counts them from 0.";

impl Parser<'_> {
    /// The error for a character or a sign that a method has no use for.
    #[cold]
    pub(in crate::syntax::parser) fn foreign(&self, token: &Token) -> Option<Error> {
        let message = match token.kind {
            Kind::Stray('@') => NO_FUNCTIONS.into(),
            Kind::Stray('∇') => {
                "Write grad(x) for the gradient, and J(x) for the Jacobian.".into()
            }
            Kind::Stray('"') | Kind::Sign('\'') => {
                "A method has no text in quotation marks. A ' after a name is its transpose.".into()
            }
            Kind::Stray('.') => {
                "This point belongs to no number. By entry, write .* or ./ or .^".into()
            }
            Kind::Stray('0') => return None,
            Kind::Stray(_) => format!(
                "{} cannot be used in a method. A comment starts with # or %.",
                quoted(self.written(&token.span()))
            ),
            Kind::Sign('\\') => {
                "A method has no TeX commands: write alpha or α. A\\b solves a system.".into()
            }
            Kind::Sign('<' | '>' | '≠' | '…') => "A value is missing before this sign.".into(),
            _ => return None,
        };
        Some(Error::at(token.span(), message))
    }
}
