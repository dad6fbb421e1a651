//! The names of a text. Each is kept once, so that later steps compare numbers and not letters.

use foldhash::HashMap;

use super::word::Word;
use crate::words::split_index;

/// A name, by its place among those of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    pub fn place(self) -> usize {
        self.0 as usize
    }
}

/// Σ and Π are left out, since they are the signs of a sum and a product.
const GREEK: [(&str, char); 35] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
    ("ϵ", 'ε'),
    ("ϕ", 'φ'),
    ("ϑ", 'θ'),
    ("ϱ", 'ρ'),
];

const LOWERED: [(char, char); 8] = [
    ('ᵢ', 'i'),
    ('ⱼ', 'j'),
    ('ₖ', 'k'),
    ('ₜ', 't'),
    ('ₛ', 's'),
    ('ᵣ', 'r'),
    ('ₘ', 'm'),
    ('ₙ', 'n'),
];

pub fn greek_letter(word: &str) -> Option<char> {
    let found = GREEK.iter().find(|letter| letter.0 == word);
    found.map(|letter| letter.1)
}

/// `alpha_max` as `α_max`, or `None` if the name does not begin with a Greek letter in words.
pub fn with_greek_letter(name: &str) -> Option<String> {
    // Most names begin with one letter and a digit.
    name.as_bytes()
        .get(1)
        .filter(|second| !second.is_ascii_digit())?;
    let end = name.find(|c: char| c == '_' || c.is_ascii_digit());
    let (word, rest) = name.split_at(end.unwrap_or(name.len()));
    Some(format!("{}{rest}", greek_letter(word)?))
}

/// `x_i` and `xᵢ` as `x` and `i`.
pub fn split_subscript(name: &str) -> Option<(&str, String)> {
    let lowered = |c: char| Some(LOWERED.iter().find(|letter| letter.0 == c)?.1);
    let stem = name.trim_end_matches(|c: char| !c.is_ascii() && lowered(c).is_some());
    let parts = if stem.len() < name.len() {
        (
            stem,
            name[stem.len()..].chars().filter_map(lowered).collect(),
        )
    } else {
        let (stem, index) = name.rsplit_once('_')?;
        (stem, index.into())
    };
    (!parts.0.is_empty()).then_some(parts)
}

struct Name {
    spelling: Box<str>,
    word: Word,
    numbered: Option<(Symbol, i64)>,
    every_entry_of: Option<Symbol>,
}

#[derive(Default)]
pub struct Names {
    all: Vec<Name>,
    symbols: HashMap<Box<str>, Symbol>,
    /// Whether `alpha` and `α` are two names, as they are in a text that declares both.
    keeps_greek_apart: bool,
}

impl Names {
    pub(super) fn with_greek_apart() -> Self {
        Self {
            keeps_greek_apart: true,
            ..Self::default()
        }
    }

    fn key(&self, spelling: &str) -> Option<String> {
        with_greek_letter(spelling).filter(|_| !self.keeps_greek_apart)
    }

    pub fn find(&self, spelling: &str) -> Option<Symbol> {
        let found = self.symbols.get(spelling);
        found
            .or_else(|| self.symbols.get(&self.key(spelling)?[..]))
            .copied()
    }

    pub(super) fn intern(&mut self, spelling: &str) -> Symbol {
        if let Some(symbol) = self.find(spelling) {
            return symbol;
        }
        let (stem, digits) = split_index(spelling);
        let is_plain = digits == "0" || !digits.starts_with('0');
        let index = digits.parse().ok().filter(|_| is_plain);
        let numbered = index.map(|index| (self.intern(stem), index));
        let every_entry_of = split_subscript(spelling)
            .filter(|(_, index)| matches!(&index[..], "i" | "j" | "k" | "t" | "ij"))
            .map(|(stem, _)| self.intern(stem));
        let symbol = Symbol(self.all.len() as u32);
        self.all.push(Name {
            spelling: spelling.into(),
            word: Word::of(spelling),
            numbered,
            every_entry_of,
        });
        let key = self.key(spelling).unwrap_or_else(|| spelling.into());
        self.symbols.insert(key.into(), symbol);
        symbol
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.all.len() as u32).map(Symbol)
    }

    /// As it was first typed.
    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.all[symbol.place()].spelling
    }

    pub(super) fn word(&self, symbol: Symbol) -> Word {
        self.all[symbol.place()].word
    }

    /// `x12` as `x` and 12.
    pub fn numbered(&self, symbol: Symbol) -> Option<(Symbol, i64)> {
        self.all[symbol.place()].numbered
    }

    /// The `x` of `x_i`, which with no range for i may stand for all of x.
    pub fn every_entry_of(&self, symbol: Symbol) -> Option<Symbol> {
        self.all[symbol.place()].every_entry_of
    }
}
