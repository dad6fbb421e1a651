//! What the text of a method says. Its expressions are those of a problem.

use super::names::{Names, Symbol};
use super::tree::{Expr, Span};

pub const KEYWORDS: [&str; 15] = [
    "repeat", "until", "if", "elseif", "else", "while", "for", "in", "end", "break", "continue",
    "stop", "param", "and", "or",
];

/// A method that has been parsed.
pub struct Script {
    pub names: Names,
    /// What runs once.
    pub prelude: Vec<Command>,
    /// Where `repeat` stands, and what one iteration does.
    pub repeat: Span,
    pub body: Vec<Command>,
}

pub struct Command {
    pub action: Action,
    /// Of a block, the heading alone.
    pub span: Span,
}

pub enum Action {
    /// A target is absent where `~` stands for it. Several have a list or one call as their value.
    Assign(Vec<Option<Expr>>, Expr),
    /// `param β = 0.5 in [0.1, 0.9]`
    Parameter {
        name: Symbol,
        value: Expr,
        range: Option<Box<[Expr; 2]>>,
    },
    If(Vec<Branch>),
    While(Expr, Vec<Command>),
    For(Symbol, Expr, Vec<Command>),
    Break,
    Continue,
    Stop,
}

pub struct Branch {
    /// Absent from `else`.
    pub condition: Option<Expr>,
    pub body: Vec<Command>,
}

/// Whether `word` belongs to the grammar, in our spelling or in another language's.
pub fn is_keyword(word: &str) -> bool {
    const OTHERS: [&str; 7] = ["endif", "endfor", "endwhile", "then", "do", "return", "not"];
    KEYWORDS.contains(&word) || OTHERS.contains(&word)
}
