//! The smallest parts of a text, each with the space before it.

use super::names::Symbol;
use super::tree::{Comparator, Relation, Span};
pub use super::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// By its place among the text's numerals.
    Number(u32),
    /// With a number as its index written plainly: `x₁`, `x_1` and `x_{1}` are all `x1`.
    Name(Symbol),
    /// One of `+ - * / ^ √ | ‖ , : ; ∈ < > ≠ ' … _ ⊤`, and in a method `\ & ~`.
    Sign(char),
    /// `.*` or `.^`, and in a method `./`
    Dotted(char),
    Open(char),
    Close(char),
    Relation(Relation),
    Perp,
    SubjectTo,
    /// A character that has no meaning, or for `0` digits that are no number.
    Stray(char),
    /// Beyond the last token of a statement.
    End,
}

/// What stands between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// A tab, or several spaces.
    Wide,
    /// `&` or `\quad`
    Column,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub word: Word,
    pub gap: Gap,
    /// For a bracket that opens: how many tokens on it is closed. Otherwise 0.
    pub reach: u32,
    pub place: [u32; 2],
}

impl Token {
    pub const END: Self = Self {
        kind: Kind::End,
        word: Word::None,
        gap: Gap::Line,
        reach: 0,
        place: [0, 0],
    };

    pub fn span(&self) -> Span {
        self.place[0] as usize..self.place[1] as usize
    }

    pub fn name(&self) -> Option<Symbol> {
        match self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    pub fn is_open(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    pub fn is(&self, sign: char) -> bool {
        matches!(self.kind, Kind::Sign(own) if own == sign)
    }

    pub fn touches(&self) -> bool {
        matches!(self.gap, Gap::None)
    }

    pub fn is_plus_or_minus(&self) -> bool {
        matches!(self.kind, Kind::Sign('+' | '-'))
    }

    pub fn is_operator(&self) -> bool {
        matches!(
            self.kind,
            Kind::Sign('+' | '-' | '*' | '/' | '^') | Kind::Dotted(_)
        )
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, Kind::Relation(_))
    }

    pub fn is_equals(&self) -> bool {
        matches!(self.kind, Kind::Relation(Relation::Equal))
    }

    pub fn is_membership(&self) -> bool {
        self.is('∈') || self.word == Word::In
    }

    pub fn is_objective_word(&self) -> bool {
        matches!(self.word, Word::Minimize | Word::Maximize)
    }

    /// Whether it makes a statement of the line that it is in.
    pub fn is_claim(&self) -> bool {
        matches!(self.kind, Kind::Relation(_) | Kind::Perp | Kind::Sign('∈'))
            || matches!(self.word, Word::In | Word::Free | Word::Unrestricted)
    }

    pub fn compares(&self) -> bool {
        self.comparator().is_some()
    }

    pub fn comparator(&self) -> Option<Comparator> {
        match self.kind {
            Kind::Relation(relation) => Some(Comparator::Weak(relation)),
            Kind::Sign('<') => Some(Comparator::Below),
            Kind::Sign('>') => Some(Comparator::Above),
            Kind::Sign('≠') => Some(Comparator::Unequal),
            _ => None,
        }
    }

    pub fn begins_term(&self) -> bool {
        matches!(
            self.kind,
            Kind::Number(_) | Kind::Name(_) | Kind::Open(_) | Kind::Sign('√')
        )
    }

    pub fn ends_term(&self) -> bool {
        matches!(
            self.kind,
            Kind::Number(_) | Kind::Name(_) | Kind::Close(_) | Kind::Sign('\'')
        )
    }
}

/// The token at `place`, or [`Token::END`].
pub fn at(tokens: &[Token], place: usize) -> &Token {
    tokens.get(place).unwrap_or(&Token::END)
}

/// The place after the token at `place`, or after its bracket.
pub fn after(tokens: &[Token], place: usize) -> usize {
    place + 1 + at(tokens, place).reach as usize
}

/// What the bracket at `place` holds.
pub fn inside(tokens: &[Token], place: usize) -> &[Token] {
    let inside = tokens.get(place + 1..after(tokens, place) - 1);
    inside.unwrap_or_default()
}

/// The tokens outside every bracket, with their places. A bracket is seen by its opening.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> + Clone {
    let places = std::iter::successors(Some(0), |&place| Some(after(tokens, place)));
    places.map_while(|place| Some((place, tokens.get(place)?)))
}

/// The text that `tokens` cover. Those of one LaTeX command can be in another order than the text.
pub fn span_of(tokens: &[Token]) -> Span {
    match tokens {
        [] => 0..0,
        [only] => only.span(),
        [first, .., last] => {
            first.span().start.min(last.span().start)..first.span().end.max(last.span().end)
        }
    }
}

/// Whether `tokens` begin with `i in`, `i =` or `i, j in`.
pub fn binds(tokens: &[Token]) -> bool {
    const MOST_NAMES: usize = 6;
    let pairs = tokens.chunks_exact(2).take(MOST_NAMES);
    let mut pairs = pairs.take_while(|pair| pair[0].is_name());
    pairs
        .find(|pair| !pair[1].is(','))
        .is_some_and(|pair| pair[1].is_membership() || pair[1].is_equals())
}

/// How many words open a clause here: `for`, `forall` or `for all`.
pub fn clause_heading(tokens: &[Token]) -> Option<usize> {
    tokens.first().filter(|first| first.word == Word::For)?;
    let has_second = matches!(at(tokens, 1).word, Word::All | Word::Each) && !binds(&tokens[1..]);
    let words = 1 + usize::from(has_second);
    let is_tuple = at(tokens, words).kind == Kind::Open('(') && at(tokens, words + 2).is(',');
    (binds(&tokens[words..]) || is_tuple).then_some(words)
}
