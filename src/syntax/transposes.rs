//! As in TeX, `c^Tx` is cᵀ and x, unless the text has a name `Tx` elsewhere than in an exponent.

use foldhash::HashSet;

use super::names::{Names, Symbol};
use super::token::{Gap, Kind, Token};
use crate::words::split_index;

/// The `Qx` of `x^TQx`. More letters make a word.
const MOST_LETTERS: usize = 2;

pub fn part(source: &str, tokens: &mut Vec<Token>, names: &mut Names) {
    let mut glued: HashSet<Symbol> = HashSet::default();
    for pair in tokens.windows(2).filter(|pair| pair[0].is('^')) {
        let is_glued = |name: &Symbol| {
            let rest = names.spelling(*name).strip_prefix('T').unwrap_or("");
            let letters = split_index(rest).0.chars().count();
            rest.starts_with(char::is_alphabetic) && letters <= MOST_LETTERS
        };
        glued.extend(pair[1].name().filter(is_glued));
    }
    if glued.is_empty() {
        return;
    }
    for (place, token) in tokens.iter().enumerate() {
        let is_base = |base: &Token| !base.is_number() || &source[base.span()] == "1";
        let is_raised = matches!(&tokens[..place], [.., base, sign] if sign.is('^') && is_base(base))
            && source[token.span()].starts_with('T');
        if let Some(name) = token.name().filter(|_| !is_raised) {
            glued.remove(&name);
        }
    }
    for token in std::mem::take(tokens) {
        let Some(name) = token.name().filter(|name| glued.contains(name)) else {
            tokens.push(token);
            continue;
        };
        let ([start, end], rest) = (token.place, names.spelling(name)[1..].to_string());
        tokens.push(Token {
            kind: Kind::Name(names.intern("T")),
            place: [start, start + 1],
            ..token
        });
        tokens.push(Token {
            kind: Kind::Name(names.intern(&rest)),
            gap: Gap::None,
            place: [start + 1, end],
            ..token
        });
    }
}
