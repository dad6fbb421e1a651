//! The values of indices: sets, the names of entries, and the repetition of a statement over a
//! clause.

use std::fmt;
use std::rc::Rc;

use super::clause::Clause;
use super::forms::{Form, outermost, split_outside, unbracketed};
use super::lexer::{Kind, Token, span_of};
use super::parser;
use super::scope::{Binding, Scope};
use crate::error::{Error, ErrorKind, Result};
use crate::interval::Numeral;
use crate::problem::limits::{EXPANDED_TOKENS, SPARSE_VARIABLES};
use crate::words::{grouped, listed, number, suggestion};

/// An index is computed in floating point, so it may miss a whole number by this much.
const ROUNDING: f64 = 1e-9;
const LARGEST_INDEX: f64 = 1e15;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    Whole(i64),
    Label(Rc<str>),
}

impl Index {
    /// The formatter would take a tenth of the time of reading a grid.
    fn append_to(&self, name: &mut String) {
        match *self {
            Self::Label(ref label) => name.push_str(label),
            Self::Whole(negative @ ..0) => name.push_str(&negative.to_string()),
            Self::Whole(value) => {
                if value >= 10 {
                    Self::Whole(value / 10).append_to(name);
                }
                name.push(char::from(b'0' + (value % 10) as u8));
            }
        }
    }
}

impl fmt::Display for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(value) => value.fmt(formatter),
            Self::Label(label) => formatter.write_str(label),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    /// From the first to the last. It is empty if that is lower.
    Range(i64, i64),
    Listed(Rc<[Index]>),
}

impl Set {
    pub fn first(count: usize) -> Self {
        Self::Range(1, count as i64)
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Range(first, last) => {
                (last - first + 1)
                    .try_into()
                    .unwrap_or(if last < first { 0 } else { usize::MAX })
            }
            Self::Listed(members) => members.len(),
        }
    }

    pub fn get(&self, place: usize) -> Index {
        match self {
            Self::Range(first, _) => Index::Whole(first + place as i64),
            Self::Listed(members) => members[place].clone(),
        }
    }

    pub fn contains(&self, index: &Index) -> bool {
        match (self, index) {
            (Self::Range(first, last), Index::Whole(value)) => (first..=last).contains(&value),
            (Self::Range(..), _) => false,
            (Self::Listed(members), _) => members.contains(index),
        }
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::Range(first, last) => format!("{first} to {last}"),
            Self::Listed(members) => listed(members.iter().map(Index::to_string)),
        }
    }
}

/// `x3` for one whole index, as the name would be typed, and otherwise `x[a,3]`.
pub fn entry_name(stem: &str, indices: &[Index]) -> String {
    let mut name = String::with_capacity(stem.len() + 10);
    name.push_str(stem);
    match indices {
        [index @ Index::Whole(0..)] if !stem.ends_with(|c: char| c.is_ascii_digit()) => {
            index.append_to(&mut name)
        }
        _ => {
            for (place, index) in indices.iter().enumerate() {
                name.push(if place == 0 { '[' } else { ',' });
                index.append_to(&mut name);
            }
            name.push(']');
        }
    }
    name
}

/// The label that `tokens` stand for, if they are one.
pub fn label(scope: &Scope, tokens: &[Token]) -> Option<Rc<str>> {
    let [
        Token {
            kind: Kind::Name(name),
            ..
        },
    ] = tokens
    else {
        return None;
    };
    match scope.binding(name) {
        Some(Binding::Index(Index::Label(label))) => Some(Rc::clone(label)),
        Some(_) => None,
        None => scope.labels.get(&name[..]).cloned(),
    }
}

/// `before` is the token to blame if there are none.
pub fn index(scope: &mut Scope, tokens: &[Token], before: &Token) -> Result<Index> {
    if let Some(value) = shifted_index(scope, tokens) {
        return Ok(Index::Whole(value));
    }
    label(scope, tokens).map_or_else(
        || whole(scope, tokens, before).map(Index::Whole),
        |label| Ok(Index::Label(label)),
    )
}

/// `i`, `i + 1` and `i - 1` are most of the indices of a large model, and need no parser.
fn shifted_index(scope: &Scope, tokens: &[Token]) -> Option<i64> {
    let &Binding::Index(Index::Whole(value)) = scope.binding(tokens.first()?.name()?)? else {
        return None;
    };
    match &tokens[1..] {
        [] => Some(value),
        [
            Token {
                kind: Kind::Symbol(sign @ ('+' | '-')),
                ..
            },
            Token {
                kind: Kind::Number(Numeral { value: shift, .. }),
                ..
            },
        ] => {
            let shift =
                (shift.fract() == 0.0 && *shift < LARGEST_INDEX).then_some(*shift as i64)?;
            Some(if *sign == '+' {
                value + shift
            } else {
                value - shift
            })
        }
        _ => None,
    }
}

fn whole(scope: &mut Scope, tokens: &[Token], before: &Token) -> Result<i64> {
    let known = scope.variables.len();
    let node = parser::expression(scope, tokens, &before.span)?;
    let fault = match (scope.graph.as_constant(node), scope.variables.get(known)) {
        (Some(value), _)
            if (value - value.round()).abs() <= ROUNDING && value.abs() < LARGEST_INDEX =>
        {
            for name in tokens.iter().filter_map(Token::name) {
                scope.note_as_whole(name);
            }
            return Ok(value.round() as i64);
        }
        (Some(value), _) => format!(
            "An index is a whole number or a label, but this is {}.",
            number(value)
        ),
        (None, Some(unknown)) => {
            let (name, labels) = (&unknown.name, scope.labels.iter().map(|label| &**label));
            let meant = if name.chars().count() > 2 {
                suggestion(name, labels)
            } else {
                String::new()
            };
            format!(
                "{name} has no value here.{meant} Define it above, or add “for {name} in …” if it is an index."
            )
        }
        (None, None) => {
            "An index cannot depend on a variable. For a product write * before the bracket.".into()
        }
    };
    Err(Error::at(span_of(tokens), fault))
}

/// `1..n`, `1:n`, `{a, b}` or the name of a set.
pub fn set(scope: &mut Scope, tokens: &[Token]) -> Result<Set> {
    let fault = |message: String| Error::at(span_of(tokens), message);
    if let [
        Token {
            kind: Kind::Name(name),
            ..
        },
    ] = tokens
    {
        return scope.sets.get(&**name).cloned().ok_or_else(|| {
            let meant = suggestion(name, scope.sets.keys().map(String::as_str));
            fault(format!(
                "{name} is not a set.{meant} Define it above (set {name} = {{a, b}}), or write a range such as 1..n."
            ))
        });
    }
    let inside = unbracketed(tokens);
    let is_dots = |token: &Token| token.is('…') || token.is(':');
    let written = inside
        .filter(|inside| outermost(inside).any(|(_, token)| is_dots(token)))
        .unwrap_or(tokens);
    match (&split_outside(written, is_dots)[..], inside) {
        (&[first, last], _) => range(scope, first, last, &tokens[0]),
        ([_], Some(members)) if tokens[0].kind == Kind::Open('{') => {
            members_of(scope, members, &tokens[0])
        }
        ([_], _) => Err(fault("A set is written 1..n or {a, b, c}.".into())),
        _ => Err(fault(
            "A range has steps of 1. Pick others with a condition, as in “if mod(i, 2) = 0”."
                .into(),
        )),
    }
}

fn range(scope: &mut Scope, first: &[Token], last: &[Token], before: &Token) -> Result<Set> {
    let mut ends = Vec::new();
    for part in [first, last]
        .into_iter()
        .flat_map(|side| split_outside(side, |token| token.is(',')))
    {
        if !part.is_empty() {
            ends.push(whole(scope, part, before)?);
        }
    }
    match ends[..] {
        [first, last] => Ok(Set::Range(first, last)),
        [first, second, last] if second == first + 1 => Ok(Set::Range(first, last)),
        _ => Err(Error::at(
            before.span.clone(),
            "A range is written first..last, and has steps of 1.",
        )),
    }
}

fn members_of(scope: &mut Scope, tokens: &[Token], before: &Token) -> Result<Set> {
    let written = split_outside(tokens, |token| token.is(','));
    let is_named = |member: &&[Token]| matches!(member, [name] if name.name().is_some_and(|name| scope.binding(name).is_none()));
    // Beside a number, a name such as n is one too.
    let are_labels = written.iter().all(is_named);
    let (mut members, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for member in written.into_iter().filter(|member| !member.is_empty()) {
        let member = match member {
            [
                Token {
                    kind: Kind::Name(name),
                    ..
                },
            ] if are_labels => Index::Label(scope.add_label(name)),
            _ => index(scope, member, before)?,
        };
        if !seen.insert(member.clone()) {
            return Err(Error::at(
                span_of(tokens),
                format!("{member} is in this set twice."),
            ));
        }
        members.push(member);
    }
    Ok(Set::Listed(members.into()))
}

/// The tokens that one reading of `tokens` takes, apart from the repetitions of its sums.
fn weight(tokens: &[Token]) -> usize {
    let of = |token: &Token| match &token.kind {
        Kind::Form(form) if !matches!(**form, Form::Series { .. }) => {
            1 + form
                .parts()
                .into_iter()
                .map(|part| weight(part))
                .sum::<usize>()
        }
        _ => 1,
    };
    tokens.iter().map(of).sum()
}

pub type Body<'a> = &'a mut dyn FnMut(&mut Scope) -> Result<()>;

/// Calls `body` for each choice of the indices, or once if there is no clause. It will read
/// `tokens` each time.
pub fn each(
    scope: &mut Scope,
    clause: Option<&Clause>,
    tokens: &[Token],
    body: Body,
) -> Result<()> {
    let Some(clause) = clause else {
        return body(scope);
    };
    let (outer, repeats) = (scope.bindings.len(), scope.repeats);
    let cost = 1 + weight(tokens) + weight(&clause.condition);
    let outcome = repeat(scope, clause, 0, cost, body);
    if outcome.is_err() && scope.failed_at.is_none() {
        scope.failed_at = scope.indices_in_words();
    }
    scope.bindings.truncate(outer);
    scope.repeats = repeats;
    outcome
}

fn repeat(scope: &mut Scope, clause: &Clause, depth: usize, cost: usize, body: Body) -> Result<()> {
    let Some((name, written)) = clause.loops.get(depth) else {
        scope.spend(cost, &clause.span)?;
        let holds = clause.condition.is_empty() || parser::decided(scope, &clause.condition)?;
        return if holds { body(scope) } else { Ok(()) };
    };
    let (members, outer) = (set(scope, written)?, scope.repeats);
    scope.spend(written.len(), &clause.span)?;
    let repeats = outer * members.count() as f64;
    if members.count() > SPARSE_VARIABLES || repeats * cost as f64 > EXPANDED_TOKENS as f64 {
        scope.bindings.clear();
        let message = format!(
            "This would be written out about {} times, which is too many. The limits are {} values of an index and {} symbols in all.",
            number(repeats),
            grouped(SPARSE_VARIABLES),
            grouped(EXPANDED_TOKENS)
        );
        return Err(Error::at(clause.span.clone(), message).of_kind(ErrorKind::TooLarge));
    }
    for place in 0..members.count() {
        scope.repeats = repeats;
        scope
            .bindings
            .push((Rc::clone(name), Binding::Index(members.get(place))));
        repeat(scope, clause, depth + 1, cost, body)?;
        scope.bindings.pop();
    }
    scope.repeats = outer;
    Ok(())
}
