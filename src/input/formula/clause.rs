//! Reads `for i in 1..n, j in markets if j != i`, and the subscripts that it gives a meaning to.

use std::rc::Rc;

use super::forms::{Form, outermost, split_outside};
use super::lexer::{Kind, Span, Token, span_of};
use super::parser::is_function;
use crate::error::{Error, Result};

const SUBSCRIPT_LETTERS: [(char, char); 7] = [
    ('ᵢ', 'i'),
    ('ⱼ', 'j'),
    ('ₖ', 'k'),
    ('ₜ', 't'),
    ('ₛ', 's'),
    ('ᵣ', 'r'),
    ('ₘ', 'm'),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    /// Each index with its set, the outermost first.
    pub loops: Vec<(Rc<str>, Vec<Token>)>,
    /// Empty if there is none.
    pub condition: Vec<Token>,
    pub span: Span,
}

/// Whether `tokens` begin with `i in`, `i =` or `i, j in`.
pub fn binds(tokens: &[Token]) -> bool {
    const MOST_NAMES: usize = 6;
    let mut pairs = tokens
        .chunks_exact(2)
        .take(MOST_NAMES)
        .take_while(|pair| pair[0].name().is_some());
    pairs
        .find(|pair| !pair[1].is(','))
        .is_some_and(|pair| pair[1].is_membership() || pair[1].is_equals())
}

/// How many words open a clause here: `for`, `forall` or `for all`.
fn heading(tokens: &[Token]) -> Option<usize> {
    tokens
        .first()
        .filter(|first| first.is_word(&["for", "forall"]))?;
    let words =
        1 + usize::from(tokens.get(1)?.is_word(&["all", "each", "every"]) && !binds(&tokens[1..]));
    let is_tuple = || matches!(&tokens[words..], [open, _, comma, ..] if open.kind == Kind::Open('(') && comma.is(','));
    (binds(&tokens[words..]) || is_tuple()).then_some(words)
}

pub fn opens(tokens: &[Token]) -> bool {
    heading(tokens).is_some()
}

/// Removes the clause from the end of a statement or a sum. A book's `, i = 1, …, n` is one too.
pub fn take_from(tokens: &mut Vec<Token>) -> Result<Option<Clause>> {
    let last_range = tokens.iter().rposition(|token| token.is('…'));
    let is_bookish = |at: usize| {
        const NEAREST: usize = 8;
        tokens[at].is(',')
            && last_range.is_some_and(|range| (at..at + NEAREST).contains(&range))
            && {
                matches!(&tokens[at + 1..], [name, mark, ..] if name.name().is_some() && (mark.is_equals() || mark.is_membership()))
            }
    };
    let opening = |(at, _): (usize, &Token)| {
        Some((at, heading(&tokens[at..]).or(is_bookish(at).then_some(1))?))
    };
    let Some((at, words)) = outermost(tokens).find_map(opening) else {
        return Ok(None);
    };
    let clause = Clause::read(&tokens[at + words..])?;
    tokens.truncate(at);
    tokens.pop_if(|last| last.is(','));
    if tokens.is_empty() {
        return Err(Error::at(
            clause.span,
            "“for” comes after what it repeats, as in x[i] >= 0 for i in 1..n.",
        ));
    }
    Ok(Some(clause))
}

impl Clause {
    pub fn read(tokens: &[Token]) -> Result<Self> {
        let fault = |message: &str| Error::at(span_of(tokens), message);
        // In AMPL's {i in I: i > 1} a colon opens the condition, where in 1:n it makes a range.
        let is_compared = |rest: &[Token]| {
            let next_mark = rest.iter().find(|token| {
                token.is(':') || token.is(',') || token.is_word(&["if"]) || compares(token)
            });
            next_mark.is_some_and(compares)
        };
        let opens_condition = |&(at, token): &(usize, &Token)| {
            token.is_word(&["if", "where", "with"])
                || (token.is(':') && is_compared(&tokens[at + 1..]))
        };
        let end = outermost(tokens)
            .find(opens_condition)
            .map_or(tokens.len(), |(at, _)| at);
        let condition = tokens.get(end + 1..).unwrap_or_default().to_vec();
        if end < tokens.len() && condition.is_empty() {
            return Err(fault("A condition must follow, as in “if j != i”."));
        }
        let (mut loops, mut waiting) = (Vec::<(Rc<str>, Vec<Token>)>::new(), Vec::new());
        let parts = split_outside(&tokens[..end], |token| {
            token.is(',') || token.is(';') || token.is_word(&["for"])
        });
        for (place, &part) in parts
            .iter()
            .enumerate()
            .filter(|(_, part)| !part.is_empty())
        {
            let is_in_range = loops
                .last()
                .is_some_and(|last| last.1.last().is_some_and(|token| token.is('…')));
            match (part, part[0].name(), loops.last_mut()) {
                ([_, mark, set @ ..], Some(name), _)
                    if !set.is_empty() && binds(&part[..2]) && !mark.is(',') =>
                {
                    loops.extend(
                        waiting
                            .drain(..)
                            .chain([name])
                            .map(|name| (name.into(), set.to_vec())),
                    );
                }
                ([_], Some(name), _) if !is_in_range && place + 1 < parts.len() => {
                    waiting.push(name)
                }
                // The commas of 1, 2, …, n.
                (_, _, Some(last))
                    if is_in_range
                        || parts[place..]
                            .iter()
                            .take(2)
                            .any(|part| part.iter().any(|token| token.is('…'))) =>
                {
                    if !(is_in_range || part[0].is('…')) {
                        last.1.push(Token {
                            kind: Kind::Symbol(','),
                            span: part[0].span.clone(),
                        });
                    }
                    last.1.extend_from_slice(part);
                }
                (
                    [
                        Token {
                            kind: Kind::Open('('),
                            ..
                        },
                        ..,
                    ],
                    ..,
                ) => {
                    return Err(fault(
                        "Give each index its own set, and pick pairs with if: for i in I, j in J if link[i, j] = 1.",
                    ));
                }
                _ => {
                    return Err(fault(
                        "Write “for i in 1..n”. Further indices follow after commas, and a condition after “if”.",
                    ));
                }
            }
        }
        Ok(Self {
            loops,
            condition,
            span: span_of(tokens),
        })
    }
}

pub fn compares(token: &Token) -> bool {
    token.is_relation() || matches!(token.kind, Kind::Symbol('<' | '>' | '≠'))
}

/// Makes entries of `x_i`, `x_ij`, `xᵢ` and `x(i + 1)`, where those indices are `bound`.
pub fn mark_subscripts(
    tokens: &mut Vec<Token>,
    bound: &[Rc<str>],
    is_own_function: &dyn Fn(&str) -> bool,
) {
    let (mut marked, mut at) = (Vec::with_capacity(tokens.len()), 0);
    while at < tokens.len() {
        let may_be_indexed =
            !is_function(&tokens[at]) && !tokens[at].name().is_some_and(is_own_function);
        let found = subscripted(&tokens[at], bound)
            .or_else(|| may_be_indexed.then(|| in_parentheses(&tokens[at..], bound))?);
        let length = found.as_ref().map_or(1, |found| found.1);
        let mut token = found.map_or_else(
            || tokens[at].clone(),
            |(form, _)| form.into_token(&tokens[at..at + length]),
        );
        if let Kind::Form(form) = &mut token.kind {
            let (form, mut bound) = (Rc::make_mut(form), bound.to_vec());
            if let Form::Series { clause, .. } = form {
                bound.extend(clause.loops.iter().map(|each| Rc::clone(&each.0)));
            }
            // x_{ij}
            if let Form::Entry { indices, .. } = form
                && let [index] = &indices.concat()[..]
                && let Some(letters) = index
                    .name()
                    .and_then(|name| as_indices(name, &index.span, &bound))
            {
                *indices = letters;
            }
            form.parts_mut()
                .into_iter()
                .for_each(|part| mark_subscripts(part, &bound, is_own_function));
        }
        marked.push(token);
        at += length;
    }
    *tokens = marked;
}

/// A bound name, or bound letters that are written together.
fn as_indices(written: &str, span: &Span, bound: &[Rc<str>]) -> Option<Vec<Vec<Token>>> {
    let index = |name: String| {
        bound.iter().any(|known| **known == name).then(|| {
            vec![Token {
                kind: Kind::Name(name.into()),
                span: span.clone(),
            }]
        })
    };
    let letters = || written.chars().map(String::from).map(index).collect();
    index(written.into())
        .map(|whole| vec![whole])
        .or_else(letters)
        .filter(|indices: &Vec<_>| !indices.is_empty())
}

/// `x_i` as `x` and `i`.
pub fn split_subscript(name: &str) -> Option<(&str, String)> {
    let lowered = |c: char| {
        SUBSCRIPT_LETTERS
            .iter()
            .find(|letter| letter.0 == c)
            .map(|letter| letter.1)
    };
    let stem = name.trim_end_matches(|c| lowered(c).is_some());
    let raised = (stem.len() < name.len()).then(|| {
        (
            stem,
            name[stem.len()..].chars().filter_map(lowered).collect(),
        )
    });
    raised
        .or_else(|| {
            name.rsplit_once('_')
                .map(|(stem, index)| (stem, index.into()))
        })
        .filter(|parts| !parts.0.is_empty())
}

fn subscripted(token: &Token, bound: &[Rc<str>]) -> Option<(Form, usize)> {
    let (stem, written) = split_subscript(token.name()?)?;
    Some((
        Form::Entry {
            stem: stem.into(),
            indices: as_indices(&written, &token.span, bound)?,
        },
        1,
    ))
}

fn in_parentheses(tokens: &[Token], bound: &[Rc<str>]) -> Option<(Form, usize)> {
    let is_bound = |token: &Token| {
        token
            .name()
            .is_some_and(|name| bound.iter().any(|known| &**known == name))
    };
    let [
        name,
        open @ Token {
            kind: Kind::Open('('),
            ..
        },
        rest @ ..,
    ] = tokens
    else {
        return None;
    };
    let is_plain = |token: &&Token| {
        is_bound(token) || matches!(token.kind, Kind::Number(_) | Kind::Symbol('+' | '-' | ','))
    };
    let inside = &rest[..rest.iter().take_while(is_plain).count()];
    let is_entry = name.touches(open) && !is_bound(name) && inside.first().is_some_and(is_bound);
    let is_closed = rest.get(inside.len())?.kind == Kind::Close(')');
    let indices = inside
        .split(|token| token.is(','))
        .map(<[Token]>::to_vec)
        .collect();
    let stem = name
        .name()
        .filter(|name| is_entry && is_closed && !["mod", "diff", "if"].contains(name))?;
    Some((
        Form::Entry {
            stem: stem.into(),
            indices,
        },
        inside.len() + 3,
    ))
}
