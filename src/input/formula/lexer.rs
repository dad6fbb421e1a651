//! Splits formula text into tokens that remember where they came from.

use std::ops::Range;
use std::rc::Rc;

use super::forms::Form;
use super::latex;
use crate::error::{Error, Result};
use crate::input::characters::plain;
use crate::interval::Numeral;
use crate::words::quoted;

pub type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Numeral),
    /// With any index written plainly: `x₁`, `x_1`, `x_{1}` and `x[1]` are all `x1`.
    Name(Rc<str>),
    /// One of `+ - * / ^ √ | , : ; ∈ < > ≠ ' …` or a line break.
    Symbol(char),
    Open(char),
    Close(char),
    Relation(Relation),
    Perp,
    SubjectTo,
    /// Several tokens that have been gathered into one term.
    Form(Rc<Form>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The stem and the indices of `x[i, j]`.
    pub fn entry(&self) -> Option<(&str, &[Vec<Token>])> {
        let Kind::Form(form) = &self.kind else {
            return None;
        };
        if let Form::Entry { stem, indices } = &**form {
            Some((stem, indices))
        } else {
            None
        }
    }

    /// A name, or the stem of an entry.
    pub fn stem(&self) -> Option<&str> {
        self.name().or_else(|| Some(self.entry()?.0))
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }

    pub fn is_word(&self, words: &[&str]) -> bool {
        let Kind::Name(name) = &self.kind else {
            return false;
        };
        words.iter().any(|word| is_spelt(name, word))
    }

    pub fn is(&self, symbol: char) -> bool {
        matches!(self.kind, Kind::Symbol(own) if own == symbol)
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, Kind::Relation(_))
    }

    pub fn is_membership(&self) -> bool {
        self.is('∈') || self.is_word(&["in"])
    }

    /// Whether it makes a statement of the line that it is in.
    pub fn is_claim(&self) -> bool {
        self.is_relation() || self.is_membership() || self.is_word(&["free", "unrestricted"])
    }

    pub fn begins_term(&self) -> bool {
        matches!(
            self.kind,
            Kind::Number(_) | Kind::Name(_) | Kind::Open(_) | Kind::Form(_)
        )
    }

    pub fn ends_term(&self) -> bool {
        matches!(
            self.kind,
            Kind::Number(_) | Kind::Name(_) | Kind::Close(_) | Kind::Form(_)
        )
    }

    pub fn is_equals(&self) -> bool {
        self.kind == Kind::Relation(Relation::Equal)
    }
}

/// Most names differ from a word in length, which takes no call to see.
#[inline(always)]
pub fn is_spelt(name: &str, word: &str) -> bool {
    name.len() == word.len() && name.eq_ignore_ascii_case(word)
}

/// The text that `tokens` cover.
pub fn span_of(tokens: &[Token]) -> Span {
    // Rewritten statements can have their tokens in another order than the text.
    let spans = tokens.iter().map(|token| token.span.clone());
    spans
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .unwrap_or(0..0)
}

/// Spellings of more than one character, or with a meaning of their own. Longer ones come first.
const SPELLINGS: &[(&str, Kind)] = &[
    ("subject to", Kind::SubjectTo),
    ("such that", Kind::SubjectTo),
    ("s.t.", Kind::SubjectTo),
    ("s. t.", Kind::SubjectTo),
    ("s.t", Kind::SubjectTo),
    ("complements", Kind::Perp),
    ("perp", Kind::Perp),
    ("_|_", Kind::Perp),
    ("⊥", Kind::Perp),
    ("...", Kind::Symbol('…')),
    ("..", Kind::Symbol('…')),
    ("!=", Kind::Symbol('≠')),
    ("<>", Kind::Symbol('≠')),
    ("~=", Kind::Symbol('≠')),
    ("’", Kind::Symbol('\'')),
    ("′", Kind::Symbol('\'')),
    ("ᵀ", Kind::Symbol('\'')),
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    ("≤", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("≥", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    (":=", Kind::Relation(Relation::Equal)),
    ("=", Kind::Relation(Relation::Equal)),
    ("**", Kind::Symbol('^')),
    (".^", Kind::Symbol('^')),
    (".*", Kind::Symbol('*')),
    ("./", Kind::Symbol('/')),
    ("∈", Kind::Symbol('∈')),
    ("∞", Kind::Number(Numeral::INFINITY)),
    ("½", Kind::Number(Numeral::ratio(1, 2))),
    ("⅓", Kind::Number(Numeral::ratio(1, 3))),
    ("⅔", Kind::Number(Numeral::ratio(2, 3))),
    ("¼", Kind::Number(Numeral::ratio(1, 4))),
    ("¾", Kind::Number(Numeral::ratio(3, 4))),
];

/// By byte: whether a spelling begins with it.
const OPENS_SPELLING: [bool; 256] = {
    let (mut opens, mut at) = ([false; 256], 0);
    while at < SPELLINGS.len() {
        opens[SPELLINGS[at].0.as_bytes()[0] as usize] = true;
        at += 1;
    }
    opens
};

pub fn tokenize(text: &str) -> Result<Vec<Token>> {
    tokenize_as(text, true)
}

/// `joins_indices` makes one name of `x[1]`. A text with indices of its own needs the parts.
pub fn tokenize_as(text: &str, joins_indices: bool) -> Result<Vec<Token>> {
    let characters = text
        .char_indices()
        .filter_map(|(at, c)| Some((plain(c)?, at..at + c.len_utf8())))
        .collect();
    let characters = if text.contains('\\') {
        latex::translated(characters)?
    } else {
        characters
    };
    let mut lexer = Lexer {
        characters,
        next: 0,
        tokens: Vec::new(),
        joins_indices,
    };
    while let Some(c) = lexer.peek(0) {
        lexer.token(c)?;
    }
    Ok(lexer.tokens)
}

struct Lexer {
    characters: Vec<(char, Span)>,
    next: usize,
    tokens: Vec<Token>,
    joins_indices: bool,
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    char::from_digit(digits.chars().position(|digit| digit == c)? as u32, 10)
}

fn subscript(c: char) -> Option<char> {
    digit_in("₀₁₂₃₄₅₆₇₈₉", c)
}

fn superscript(c: char) -> Option<char> {
    match c {
        '⁻' => Some('-'),
        '⁺' => Some('+'),
        _ => digit_in("⁰¹²³⁴⁵⁶⁷⁸⁹", c),
    }
}

fn digit(c: char) -> Option<char> {
    c.is_ascii_digit().then_some(c)
}

impl Lexer {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.characters
            .get(self.next + ahead)
            .map(|character| character.0)
    }

    fn is_digit_at(&self, ahead: usize) -> bool {
        self.peek(ahead).and_then(digit).is_some()
    }

    fn looks_at(&self, word: &str) -> bool {
        let ends_inside_name = || {
            word.ends_with(char::is_alphabetic)
                && self
                    .peek(word.len())
                    .is_some_and(|c| c.is_alphanumeric() || c == '_')
        };
        word.chars().enumerate().all(|(i, c)| {
            self.peek(i)
                .is_some_and(|found| found.eq_ignore_ascii_case(&c))
        }) && !ends_inside_name()
    }

    /// The spelling that begins here, with `c`. Comparing the first bytes spares most tokens the
    /// rest.
    fn spelling(&self, c: char) -> Option<(&'static str, Kind)> {
        let first_byte = c.to_ascii_lowercase().encode_utf8(&mut [0; 4]).as_bytes()[0];
        let candidates = if OPENS_SPELLING[usize::from(first_byte)] {
            SPELLINGS
        } else {
            &[]
        };
        candidates
            .iter()
            .find(|(word, _)| word.as_bytes()[0] == first_byte && self.looks_at(word))
            .cloned()
    }

    fn take(&mut self, accept: impl Fn(char) -> Option<char>) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek(0).and_then(&accept) {
            taken.push(c);
            self.next += 1;
        }
        taken
    }

    fn span_from(&self, first: usize) -> Span {
        self.characters[first].1.start..self.characters[self.next - 1].1.end
    }

    fn token(&mut self, c: char) -> Result<()> {
        let first = self.next;
        let kind = if c == ' ' {
            self.next += 1;
            return Ok(());
        } else if self.is_at_comment() {
            self.take(|c| (c != '\n').then_some(c));
            return Ok(());
        } else if let Some((spelling, kind)) = self.spelling(c) {
            self.next += spelling.chars().count();
            kind
        } else if self.is_digit_at(0) || (c == '.' && self.is_digit_at(1)) {
            self.number()?
        } else if superscript(c).is_some() {
            let exponent = self.take(superscript);
            self.tokens.push(Token {
                kind: Kind::Symbol('^'),
                span: self.span_from(first),
            });
            Kind::Number(Numeral::written(&exponent).ok_or_else(|| {
                Error::at(
                    self.span_from(first),
                    "This raised exponent is not a whole number.",
                )
            })?)
        } else if c.is_alphabetic() {
            self.name()
        } else {
            self.next += 1;
            match c {
                '(' | '[' | '{' => Kind::Open(c),
                ')' | ']' | '}' => Kind::Close(c),
                '+' | '-' | '*' | '/' | '^' | '√' | '|' | ',' | ':' | ';' | '\n' => {
                    Kind::Symbol(c)
                }
                '<' | '>' | '≠' | '\'' | '…' => Kind::Symbol(c),
                '∀' => Kind::Name("for".into()),
                latex::FRACTION => Kind::Name(c.to_string().into()),
                _ => return Err(Error::at(self.span_from(first), stray(c))),
            }
        };
        self.tokens.push(Token {
            kind,
            span: self.span_from(first),
        });
        Ok(())
    }

    /// `%` and `//` right after a term would be a percentage or a division, which must not vanish silently.
    fn is_at_comment(&self) -> bool {
        let stands_apart =
            self.next == 0 || matches!(self.characters[self.next - 1].0, ' ' | '\n' | ';');
        self.peek(0) == Some('#')
            || (stands_apart && (self.peek(0) == Some('%') || self.looks_at("//")))
    }

    fn number(&mut self) -> Result<Kind> {
        let first = self.next;
        let mut text = String::new();
        while let Some(c) = self
            .peek(0)
            .filter(|&c| c.is_ascii_digit() || (c == '.' && !self.looks_at("..")))
        {
            text.push(c);
            self.next += 1;
        }
        let sign = usize::from(matches!(self.peek(1), Some('+' | '-')));
        // `2d-3` is 2·d − 3, but no one means a product by `2e-3`.
        if matches!(self.peek(0), Some('e' | 'E')) && self.is_digit_at(1 + sign) {
            text.extend((0..=sign).filter_map(|ahead| self.peek(ahead)));
            self.next += 1 + sign;
            text += &self.take(digit);
        }
        match Numeral::written(&text) {
            Some(number) if number.value.is_finite() => Ok(Kind::Number(number)),
            Some(_) => Err(Error::at(
                self.span_from(first),
                "This number is too large. The largest is about 1.8e308.",
            )),
            None => Err(Error::at(
                self.span_from(first),
                format!(
                    "{} is not a number: it has two decimal points.",
                    quoted(&text)
                ),
            )),
        }
    }

    fn name(&mut self) -> Kind {
        let mut name = String::new();
        while let Some(c) = self.peek(0) {
            let is_index_mark = c == '_' && (self.is_digit_at(1) || self.peek(1) == Some('{'));
            if !(c.is_alphabetic() || c.is_ascii_digit() || c == '_')
                || self.looks_at("_|_")
                || c == 'ᵀ'
            {
                break;
            }
            if !is_index_mark || name.ends_with(|c: char| c.is_ascii_digit()) {
                name.push(c);
            }
            self.next += 1;
        }
        name += &self.take(subscript);
        let closer = match self.peek(0) {
            Some('[') if self.joins_indices => Some(']'),
            Some('{') => Some('}'),
            _ => None,
        };
        let digits = (1..).take_while(|&ahead| self.is_digit_at(ahead)).count();
        if closer.is_some() && digits > 0 && self.peek(digits + 1) == closer {
            name.extend((1..=digits).filter_map(|ahead| self.peek(ahead)));
            self.next += digits + 2;
        }
        if ["inf", "infinity"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(&name))
        {
            Kind::Number(Numeral::INFINITY)
        } else {
            Kind::Name(name.into())
        }
    }
}

pub fn stray(c: char) -> String {
    match c {
        '<' | '>' => format!("Strict inequalities cannot be used. Did you mean {c}=?"),
        '%' => "Percentages cannot be used: write 0.05 for 5%. A comment starts with #.".into(),
        '≠' => "≠ can only choose indices, as in “for j in 1..3 if j != i”.".into(),
        '…' => {
            "A range belongs after “in”, as in “for i in 1..n”. For x1 + … + xn write sum(x[i] for i in 1..n).".into()
        }
        '\'' => {
            "A prime belongs to a function of your own, or to a matrix. For any other slope write diff(formula, x)."
                .into()
        }
        '_' | '₊' => "This subscript cannot be read.".into(),
        '.' => {
            "This point belongs to no number. For a product write *, and for a function its plain name, such as exp."
                .into()
        }
        _ => format!("{} cannot be used in a formula. A comment starts with #.", quoted(&c.to_string())),
    }
}
