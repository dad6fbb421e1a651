//! What the text of a method adds to the grammar of expressions.

mod advice;
mod command;
mod expression;

use super::Parser;
use crate::syntax::script::is_keyword;
use crate::syntax::token::Token;

impl Parser<'_> {
    pub fn for_method(self) -> Self {
        Self {
            is_method: true,
            ..self
        }
    }

    /// Empty unless `token` is a name.
    fn spelling(&self, token: &Token) -> &str {
        token.name().map_or("", |name| self.names.spelling(name))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_found = self.spelling(self.peek()) == word;
        self.next += usize::from(is_found);
        is_found
    }

    /// Whether the name that follows a term is no factor: a keyword, or the target of an assignment
    /// on the same line.
    pub(super) fn is_at_command(&self) -> bool {
        is_keyword(self.spelling(self.peek())) || self.is_assigning(self.ahead(1))
    }

    /// `=`, and not `==`.
    fn is_assigning(&self, token: &Token) -> bool {
        token.is_equals() && self.written(&token.span()) != "=="
    }
}
