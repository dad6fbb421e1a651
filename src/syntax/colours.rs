//! What each part of a text is, for an editor to colour and to complete. The text may be wrong.

use foldhash::HashSet;
use serde::Serialize;

use super::layout::{self, Line};
use super::lexer;
use super::names::Names;
use super::script::is_keyword;
use super::source::opens_comment;
use super::token::{Gap, Kind, Token, Word, at};
use super::tree::Span;
use super::vocabulary::{Builtins, Vocabulary};

/// One spelling of each word that is worth completing.
pub const KEYWORDS: [&str; 15] = [
    "minimize",
    "maximize",
    "subject to",
    "perp",
    "complements",
    "param",
    "let",
    "set",
    "start",
    "free",
    "bounds",
    "for",
    "over",
    "where",
    "and",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Colour {
    Comment,
    Keyword,
    Function,
    Number,
    /// A name that the text defines.
    Defined,
    /// Any other name.
    Name,
    Relation,
}

/// The coloured parts of `text`, in order and apart.
pub fn colours(text: &str, builtins: &Builtins) -> Vec<(Span, Colour)> {
    let mut names = Names::default();
    let mut tokens = lexer::tokenize(text, &mut names).tokens;
    _ = layout::pair_brackets(&mut tokens);
    let mut vocabulary = Vocabulary::of_names(&names, builtins);
    vocabulary.exploration(&tokens, &typed_lines(&tokens), &names);
    in_order(text, &tokens, false, &|token, next| {
        colour(token, next, &vocabulary)
    })
}

/// `colour` is given a token and the next.
fn in_order(
    text: &str,
    tokens: &[Token],
    is_method: bool,
    colour: &dyn Fn(&Token, &Token) -> Option<Colour>,
) -> Vec<(Span, Colour)> {
    let (mut parts, mut end) = (Vec::new(), 0);
    for (place, token) in tokens.iter().enumerate() {
        let span = token.span();
        // Several tokens may stand for one piece of LaTeX.
        if span.start < end {
            continue;
        }
        parts.extend(comments(text, end..span.start, is_method));
        end = span.end;
        let colour = colour(token, at(tokens, place + 1));
        parts.extend(colour.map(|colour| (span, colour)));
    }
    parts.extend(comments(text, end..text.len(), is_method));
    parts
}

/// The same for the text of a method, which has these `functions`.
pub fn method_colours(text: &str, functions: &[&str]) -> Vec<(Span, Colour)> {
    let mut names = Names::default();
    let tokens = lexer::tokenize_as(text, &mut names, true).tokens;
    in_order(text, &tokens, true, &|token, next| {
        let word = token.name().map(|name| names.spelling(name));
        Some(match word {
            Some(word) if is_keyword(word) => Colour::Keyword,
            Some(word) if next.kind == Kind::Open('(') && functions.contains(&word) => {
                Colour::Function
            }
            Some(_) => Colour::Name,
            None => token.is_number().then_some(Colour::Number)?,
        })
    })
}

/// The text's own names as they were typed, each once.
pub fn names<'a>(text: &'a str, parts: &[(Span, Colour)]) -> Vec<(&'a str, Colour)> {
    let mut seen = HashSet::default();
    let is_name = |colour| matches!(colour, Colour::Defined | Colour::Name | Colour::Function);
    parts
        .iter()
        .map(|(span, colour)| (&text[span.clone()], *colour))
        .filter(|&(name, colour)| is_name(colour) && seen.insert(name))
        .collect()
}

/// The parser's lines are not to be had of a text with an error.
fn typed_lines(tokens: &[Token]) -> Vec<Line> {
    let mut end = 0;
    let line = |line: &[Token]| {
        end += line.len();
        end - line.len()..end
    };
    tokens
        .chunk_by(|last, next| next.gap != Gap::Line && !last.is(';'))
        .map(line)
        .collect()
}

fn colour(token: &Token, next: &Token, vocabulary: &Vocabulary) -> Option<Colour> {
    let role = match token.kind {
        Kind::Name(name) => vocabulary.role(name),
        Kind::Number(_) => return Some(Colour::Number),
        Kind::Perp | Kind::SubjectTo => return Some(Colour::Keyword),
        _ => return (token.compares() || token.is('∈')).then_some(Colour::Relation),
    };
    let is_call = next.is_open() && next.touches();
    let is_word = token.word != Word::None && !(role.is_assigned || role.is_subject);
    Some(match vocabulary.is_function(token) {
        true if is_call || !is_word => Colour::Function,
        _ if is_word => Colour::Keyword,
        _ if role.is_assigned => Colour::Defined,
        _ => Colour::Name,
    })
}

/// Those in a stretch of `text` that has no token.
fn comments(text: &str, gap: Span, is_method: bool) -> impl Iterator<Item = (Span, Colour)> {
    let mut end = gap.start;
    let lines = text[gap].split_inclusive(['\n', '\r']);
    lines.filter_map(move |line| {
        let start = end;
        end += line.len();
        let opens = |&(at, c): &(usize, char)| {
            let (before, rest) = text.split_at(start + at);
            (is_method && c == '%')
                || opens_comment(before.chars().next_back(), c, rest.chars().nth(1))
        };
        let (at, _) = line.char_indices().find(opens)?;
        Some((start + at..start + line.trim_end().len(), Colour::Comment))
    })
}

#[cfg(test)]
mod tests {
    use super::Colour::*;
    use super::*;
    use crate::input::formula::builtins;

    fn coloured(text: &str) -> Vec<(&str, Colour)> {
        let parts = colours(text, &builtins()).into_iter();
        parts.map(|(span, colour)| (&text[span], colour)).collect()
    }

    #[test]
    fn a_text_with_an_error_has_its_colours() {
        assert_eq!(
            coloured("a = 2 # λ\nmin max(x₁, a\ns.t. x₁ ≤ % why"),
            [
                ("a", Defined),
                ("=", Relation),
                ("2", Number),
                ("# λ", Comment),
                ("min", Keyword),
                ("max", Function),
                ("x₁", Name),
                ("a", Defined),
                ("s.t.", Keyword),
                ("x₁", Name),
                ("≤", Relation),
                ("% why", Comment),
            ]
        );
    }

    #[test]
    fn a_keyword_that_is_given_a_value_is_a_name() {
        assert_eq!(coloured("free = 3")[0], ("free", Defined));
        for keyword in KEYWORDS {
            assert_eq!(coloured(keyword), [(keyword, Keyword)]);
        }
    }

    #[test]
    fn the_parts_of_a_text_cut_anywhere_are_in_order() {
        let manual = include_str!("../../docs/formulas.md");
        for example in manual.split('`').filter(|piece| piece.len() < 400) {
            for (cut, _) in example.char_indices() {
                for text in [&example[..cut], &example[cut..]] {
                    let parts = colours(text, &builtins());
                    let ends = parts.iter().flat_map(|(span, _)| [span.start, span.end]);
                    assert!(ends.clone().is_sorted(), "{text}");
                    assert!(ends.clone().all(|at| text.is_char_boundary(at)), "{text}");
                }
            }
        }
    }
}
