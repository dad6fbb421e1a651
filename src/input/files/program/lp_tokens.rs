//! Splits a CPLEX LP file into tokens. A name there may hold nearly any sign.

use crate::error::{Error, Result};
use crate::input::numbers;
use crate::words::quoted;

/// Each of these ends a name.
const OPERATORS: [char; 9] = ['+', '-', '*', '^', ':', '<', '>', '=', ']'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number(f64),
    Name,
    /// A name and its colon. The token's text is the name.
    Label,
    Relation(Relation),
    /// One of `+ - * / ^ [ ] :`.
    Symbol(char),
    /// The `->` of an indicator constraint.
    Implies,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
    pub begins_line: bool,
}

/// Longer ones come first. A strict inequality means the same as a weak one.
const SPELLINGS: [(&str, Kind); 9] = [
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    ("->", Kind::Implies),
    ("<", Kind::Relation(Relation::AtMost)),
    (">", Kind::Relation(Relation::AtLeast)),
    ("=", Kind::Relation(Relation::Equal)),
];

pub fn in_line(line: usize, error: Error) -> Error {
    error.within(format_args!("Line {line} of the LP file"))
}

/// `most` bounds the number of tokens, and so the memory.
pub fn tokenize(text: &str, most: usize) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    for (whole, line) in text.lines().zip(1..) {
        let mut rest = whole.split('\\').next().unwrap_or(whole).trim();
        let mut begins_line = true;
        while !rest.is_empty() {
            let (kind, text, after) =
                next(rest, begins_line).map_err(|error| in_line(line, error))?;
            tokens.push(Token {
                kind,
                text,
                line,
                begins_line,
            });
            (rest, begins_line) = (after.trim_start(), false);
            if tokens.len() > most {
                return Err(super::text::too_long());
            }
        }
    }
    Ok(tokens)
}

/// The first token of `rest`, its text, and what follows it.
fn next(rest: &str, begins_line: bool) -> Result<(Kind, &str, &str)> {
    // A label that begins a line may be a number, or hold a hyphen.
    if begins_line
        && let Some((label, after)) = rest.split_once(':')
        && !(label.is_empty() || label.contains([' ', '\t', '<', '>', '=']))
    {
        return Ok((Kind::Label, label, after));
    }
    let first = rest.chars().next().unwrap_or_default();
    let spelling = SPELLINGS.iter().find(|each| rest.starts_with(each.0));
    let (kind, length) = match spelling {
        Some(&(text, kind)) => (kind, text.len()),
        None if OPERATORS.contains(&first) || "[/".contains(first) => (Kind::Symbol(first), 1),
        None if first.is_ascii_digit() || first == '.' => number(rest)?,
        None => (Kind::Name, name_length(rest)?),
    };
    let (text, after) = rest.split_at(length);
    Ok(match after.trim_start().strip_prefix(':') {
        Some(after) if kind == Kind::Name => (Kind::Label, text, after),
        _ => (kind, text, after),
    })
}

fn number(rest: &str) -> Result<(Kind, usize)> {
    let digits_from = |from: usize| {
        let is_other = |c: char| !(c.is_ascii_digit() || c == '.');
        rest[from..]
            .find(is_other)
            .map_or(rest.len(), |at| from + at)
    };
    let mantissa = digits_from(0);
    let length = match rest.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(mantissa + 2),
        _ => mantissa,
    };
    // By the format, 1,5 would be one of a variable named ",5".
    match numbers::parse(&rest[..length]).filter(|_| !rest[length..].starts_with(',')) {
        Some(value) => Ok((Kind::Number(value), length)),
        None => Err(Error::problem(format!(
            "{} is not a finite number with a decimal point.",
            quoted(rest.split_whitespace().next().unwrap_or(rest))
        ))),
    }
}

/// Gurobi's `x[1,-2]` is one name, but the bracket of `[ x ^2 + y * z]` is no part of z.
fn name_length(rest: &str) -> Result<usize> {
    let mut depth = 0;
    let ends_name = |c: char| {
        let is_end = c.is_whitespace() || depth == 0 && OPERATORS.contains(&c);
        depth += i32::from(c == '[') - i32::from(c == ']' && !is_end);
        is_end
    };
    let name = rest.split(ends_name).next().unwrap_or(rest);
    // By the format, 2 (x + y) would have the variables "(x" and "y)".
    if depth != 0 || name.matches('(').count() != name.matches(')').count() {
        return Err(Error::problem(format!(
            "{} is no name, and an LP file has no brackets around sums. Multiply them out.",
            quoted(name)
        )));
    }
    Ok(name.len())
}
