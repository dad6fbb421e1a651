//! Splits a text into tokens. It refuses nothing: what it cannot read becomes a stray token, which
//! may yet turn out to be part of an equation number.

use super::names::Names;
use super::source::{SEPARATOR, Source, opens_comment};
use super::token::{Gap, Kind, Token, Word};
use super::tree::Relation;
use crate::interval::Numeral;

const AT_MOST: Kind = Kind::Relation(Relation::AtMost);
const AT_LEAST: Kind = Kind::Relation(Relation::AtLeast);
const EQUAL: Kind = Kind::Relation(Relation::Equal);

/// Spellings of more than one character. Longer ones come first.
const SIGNS: [(&str, Kind); 15] = [
    ("<=", AT_MOST),
    (">=", AT_LEAST),
    ("=<", AT_MOST),
    ("=>", AT_LEAST),
    ("==", EQUAL),
    (":=", EQUAL),
    ("_|_", Kind::Perp),
    ("...", Kind::Sign('…')),
    ("..", Kind::Sign('…')),
    ("!=", Kind::Sign('≠')),
    ("<>", Kind::Sign('≠')),
    ("~=", Kind::Sign('≠')),
    (".^", Kind::Dotted('^')),
    (".*", Kind::Dotted('*')),
    ("./", Kind::Sign('/')),
];

const PHRASES: [(&str, Kind); 10] = [
    ("subject to", Kind::SubjectTo),
    ("subjected to", Kind::SubjectTo),
    ("subj. to", Kind::SubjectTo),
    ("such that", Kind::SubjectTo),
    ("s.t.", Kind::SubjectTo),
    ("s. t.", Kind::SubjectTo),
    ("s.t", Kind::SubjectTo),
    ("st.", Kind::SubjectTo),
    ("complements", Kind::Perp),
    ("perp", Kind::Perp),
];

const NUMBERS: [(char, Numeral); 6] = [
    ('∞', Numeral::INFINITY),
    ('½', Numeral::ratio(1, 2)),
    ('⅓', Numeral::ratio(1, 3)),
    ('⅔', Numeral::ratio(2, 3)),
    ('¼', Numeral::ratio(1, 4)),
    ('¾', Numeral::ratio(3, 4)),
];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub numerals: Vec<Numeral>,
}

impl Lexed {
    /// Adds the tokens of a text that stands at `offset` in this one, and gives their places.
    pub fn append(&mut self, other: Self, offset: usize) -> std::ops::Range<usize> {
        let first = self.tokens.len();
        for mut token in other.tokens {
            token.place = token.place.map(|at| at + offset as u32);
            if let Kind::Number(place) = &mut token.kind {
                *place += self.numerals.len() as u32;
            }
            self.tokens.push(token);
        }
        self.numerals.extend(other.numerals);
        first..self.tokens.len()
    }
}

/// The signs that a method reads otherwise than a problem does. Longer ones come first.
const METHOD_SIGNS: [(&str, Kind); 9] = [
    ("./", Kind::Dotted('/')),
    ("&&", Kind::Sign('&')),
    ("&", Kind::Sign('&')),
    ("\\", Kind::Sign('\\')),
    ("~=", Kind::Sign('≠')),
    ("!=", Kind::Sign('≠')),
    ("~", Kind::Sign('~')),
    ("!", Kind::Sign('~')),
    ("←", EQUAL),
];

pub fn tokenize(text: &str, names: &mut Names) -> Lexed {
    tokenize_as(text, names, false)
}

/// A method has no TeX and no phrases, and has MATLAB's comments and signs.
pub fn tokenize_as(text: &str, names: &mut Names, is_method: bool) -> Lexed {
    let source = Source::of(text, !is_method);
    let mut lexer = Lexer {
        source: &source,
        rest: &source.plain,
        names,
        is_method,
        gap: Gap::Line,
        lexed: Lexed::default(),
    };
    lexer.lexed.tokens.reserve(text.len() / 3);
    while let Some(c) = lexer.rest.chars().next() {
        if !(is_method && lexer.step_in_method(c)) {
            lexer.step(c);
        }
    }
    lexer.lexed
}

struct Lexer<'a> {
    source: &'a Source<'a>,
    rest: &'a str,
    names: &'a mut Names,
    is_method: bool,
    gap: Gap,
    lexed: Lexed,
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || (!c.is_ascii() && c.is_alphabetic() && c != 'ᵀ')
}

/// The digits of a subscript that `text` begins with, and how many bytes it takes.
fn numbered_subscript(text: &str) -> Option<(String, usize)> {
    if let Some(braced) = text.strip_prefix("_{") {
        let (number, rest) = braced.split_at(digits(braced));
        return (!number.is_empty() && rest.starts_with('}'))
            .then(|| (number.into(), number.len() + "_{}".len()));
    }
    let digit = |c: char| char::from_digit(SUBSCRIPTS.chars().position(|own| own == c)? as u32, 10);
    let number: String = text.chars().map_while(digit).collect();
    let length = number.len() * '₀'.len_utf8();
    (length > 0).then_some((number, length))
}

impl Lexer<'_> {
    #[inline(always)]
    fn skip(&mut self, length: usize) {
        self.rest = &self.rest[length..];
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, length: usize) {
        let start = self.source.plain.len() - self.rest.len();
        let word = match kind {
            Kind::Name(name) => self.names.word(name),
            _ => Word::None,
        };
        self.lexed.tokens.push(Token {
            kind,
            word,
            gap: std::mem::replace(&mut self.gap, Gap::None),
            reach: 0,
            place: self.source.typed(start..start + length),
        });
        self.skip(length);
    }

    fn push_number(&mut self, numeral: Numeral, length: usize) {
        self.push(Kind::Number(self.lexed.numerals.len() as u32), length);
        self.lexed.numerals.push(numeral);
    }

    fn push_name(&mut self, spelling: &str, length: usize) {
        let name = self.names.intern(spelling);
        self.push(Kind::Name(name), length);
    }

    /// Says whether it has read anything.
    fn step_in_method(&mut self, c: char) -> bool {
        let rest = self.rest;
        let line = || rest.split(['\n', '\r']).next().unwrap_or_default();
        let is_remark = |tail: &str| tail.is_empty() || tail.starts_with(['%', '#']);
        let is_at_argument = || {
            let last = self.lexed.tokens.last();
            last.is_some_and(|last| last.kind == Kind::Open('(') || last.is(','))
        };
        match c {
            '%' => self.skip(line().len()),
            // It will be refused, but a % in it must not hide the bracket after it.
            '\'' | '"' if is_at_argument() => {
                let length = line()[1..].find(c).map_or(1, |end| end + 2);
                self.push(Kind::Stray('"'), length);
            }
            // The line goes on in the next.
            '.' if line()
                .strip_prefix("...")
                .is_some_and(|tail| is_remark(tail.trim())) =>
            {
                self.rest = rest[line().len()..].trim_start();
                self.gap = self.gap.max(Gap::Space);
            }
            // Julia's `.+` and `sqrt.(x)` say what is so anyway.
            '.' if rest[1..].starts_with(['+', '-', '<', '>', '=', '!', '(', '\'', '&', '|']) => {
                self.skip(1)
            }
            _ => match METHOD_SIGNS.iter().find(|sign| rest.starts_with(sign.0)) {
                Some(&(sign, kind)) => self.push(kind, sign.len()),
                None => return false,
            },
        }
        true
    }

    fn step(&mut self, c: char) {
        let gap = match c {
            ' ' if self.gap == Gap::None => Gap::Space,
            ' ' | '\t' => Gap::Wide,
            '&' => Gap::Column,
            '\n' | '\r' | '\u{b}' | '\u{c}' => Gap::Line,
            SEPARATOR => Gap::None,
            '#' | '%' | '/' if self.is_at_comment(c) => return self.comment(),
            '0'..='9' => return self.number(),
            '.' if digits(&self.rest[1..]) > 0 => return self.number(),
            _ if is_in_name(c) => return self.name(c),
            _ => return self.sign(c),
        };
        self.gap = self.gap.max(gap);
        self.skip(c.len_utf8());
    }

    fn is_at_comment(&self, c: char) -> bool {
        let before = &self.source.plain[..self.source.plain.len() - self.rest.len()];
        opens_comment(before.chars().next_back(), c, self.rest.chars().nth(1))
    }

    /// A `%` with nothing after it remarks nothing, so after a number it is a percentage.
    fn comment(&mut self) {
        let end = self.rest.find(['\n', '\r', '\u{b}', '\u{c}']);
        let comment = &self.rest[..end.unwrap_or(self.rest.len())];
        let follows_number = self.lexed.tokens.last().is_some_and(Token::is_number);
        match comment.trim_end() == "%" && follows_number && self.gap == Gap::Space {
            true => self.push(Kind::Stray('%'), 1),
            false => self.skip(comment.len()),
        }
    }

    fn sign(&mut self, c: char) {
        let may_be_longer = matches!(c, '<' | '>' | '=' | ':' | '_' | '.' | '!' | '~');
        let longer = if may_be_longer { &SIGNS[..] } else { &[] };
        if let Some(&(sign, kind)) = longer.iter().find(|sign| self.rest.starts_with(sign.0)) {
            return self.push(kind, sign.len());
        }
        let kind = match c {
            '*' if self.rest.starts_with("**") => return self.push(Kind::Sign('^'), 2),
            '+' | '-' | '*' | '/' | '^' | '√' | '|' | '‖' | ',' | ':' | ';' => Kind::Sign(c),
            '<' | '>' | '≠' | '\'' | '…' | '∈' | '_' | '⊤' => Kind::Sign(c),
            '[' if self.gap == Gap::None => {
                self.lexed
                    .tokens
                    .last_mut()
                    .into_iter()
                    .for_each(|stem| stem.word = stem.word.before_index());
                Kind::Open(c)
            }
            '(' | '[' | '{' => Kind::Open(c),
            ')' | ']' | '}' => Kind::Close(c),
            '=' => EQUAL,
            '≤' => AT_MOST,
            '≥' => AT_LEAST,
            '⊥' => Kind::Perp,
            '∥' => Kind::Sign('‖'),
            '’' | '′' | 'ᵀ' => Kind::Sign('\''),
            '∀' => return self.push_name("for", c.len_utf8()),
            '∧' => return self.push_name("and", c.len_utf8()),
            _ => return self.rare_sign(c),
        };
        self.push(kind, c.len_utf8());
    }

    fn rare_sign(&mut self, c: char) {
        if let Some(&(_, number)) = NUMBERS.iter().find(|number| number.0 == c) {
            return self.push_number(number, c.len_utf8());
        }
        // The ₂ of ‖x‖₂.
        let lowered = numbered_subscript(self.rest);
        match lowered.and_then(|(digits, length)| Some((Numeral::written(&digits)?, length))) {
            Some((number, length)) => {
                let rest = self.rest;
                self.push(Kind::Sign('_'), length);
                self.rest = rest;
                self.push_number(number, length);
            }
            None => self.push(Kind::Stray(c), c.len_utf8()),
        }
    }

    fn number(&mut self) {
        let (bytes, mut end) = (self.rest.as_bytes(), 0);
        let is_point = |at: usize| bytes[at] == b'.' && bytes.get(at + 1) != Some(&b'.');
        while end < bytes.len() && (bytes[end].is_ascii_digit() || is_point(end)) {
            end += 1;
        }
        // The second point of `0.5.^k` belongs to the operator.
        let is_dotted = self.is_method && self.rest[end..].starts_with(['^', '*', '/']);
        // A sentence may end in a number.
        let is_last = || {
            self.rest[end..]
                .chars()
                .next()
                .is_none_or(char::is_whitespace)
        };
        if bytes[end - 1] == b'.' && bytes[..end - 1].contains(&b'.') && (is_dotted || is_last()) {
            end -= 1;
        }
        // `2d-3` is 2·d − 3, but no one means a product by `2e-3`.
        if matches!(bytes.get(end), Some(b'e' | b'E')) {
            let first = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            let exponent = digits(&self.rest[first..]);
            end = if exponent > 0 { first + exponent } else { end };
        }
        match Numeral::written(&self.rest[..end]).filter(|number| number.is_finite()) {
            Some(number) => self.push_number(number, end),
            None => self.push(Kind::Stray('0'), end),
        }
    }

    fn phrase(&self) -> Option<(&'static str, Kind)> {
        PHRASES.into_iter().find(|(phrase, _)| {
            self.rest
                .split_at_checked(phrase.len())
                .filter(|(head, _)| head.eq_ignore_ascii_case(phrase))
                .is_some_and(|(_, tail)| match *phrase {
                    "st." => tail.chars().next().is_none_or(char::is_whitespace),
                    _ if phrase.ends_with('.') => true,
                    _ => !tail.starts_with(|c: char| c.is_alphanumeric() || c == '_'),
                })
        })
    }

    fn name(&mut self, first: char) {
        let may_be_phrase =
            !self.is_method && matches!(first.to_ascii_lowercase(), 's' | 'c' | 'p');
        if let Some((phrase, kind)) = may_be_phrase.then(|| self.phrase()).flatten() {
            return self.push(kind, phrase.len());
        }
        let rest = self.rest;
        let goes_on = |&(at, c): &(usize, char)| match c {
            '_' => !(rest[at..].starts_with("_|_") || rest[at..].starts_with("_{")),
            _ => is_in_name(c),
        };
        let end = rest.char_indices().find(|c| !goes_on(c));
        let (written, tail) = rest.split_at(end.map_or(rest.len(), |end| end.0));
        let subscript = tail
            .starts_with(|c: char| c == '_' || !c.is_ascii())
            .then(|| numbered_subscript(tail))
            .flatten();
        if subscript.is_none() && !written.contains('_') {
            return match ["inf", "infinity"].map(|word| word.eq_ignore_ascii_case(written)) {
                [false, false] => self.push_name(written, written.len()),
                _ => self.push_number(Numeral::INFINITY, written.len()),
            };
        }
        let (number, length) = subscript.unwrap_or_default();
        let mark = if tail.starts_with("_{") && length > 0 {
            "_"
        } else {
            ""
        };
        let spelling = without_index_marks(&format!("{written}{mark}{number}"));
        self.push_name(&spelling, written.len() + length);
    }
}

/// `x_1` as `x1`. The mark of `x1_2` stays, since `x12` is another name.
fn without_index_marks(written: &str) -> String {
    let mut spelling = String::new();
    for (at, c) in written.char_indices() {
        let is_mark = c == '_' && digits(&written[at + 1..]) > 0;
        if !is_mark || spelling.ends_with(|c: char| c.is_ascii_digit()) {
            spelling.push(c);
        }
    }
    spelling
}
