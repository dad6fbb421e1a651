//! Groups tokens into statements, and tells what kind each one is.

use std::collections::HashSet;

use super::clause;
use super::forms::outermost;
use super::lexer::{Kind, Span, Token, span_of};
use crate::error::{Error, Result};

pub enum Statement<'a> {
    /// `a = 2`, `let s = x + y`, `param a = 2 in [0, 5]`
    Definition {
        name: &'a Token,
        body: &'a [Token],
        is_parameter: bool,
    },
    /// `set I = {a, b}`, `I = 1..n`
    Set {
        name: &'a Token,
        body: &'a [Token],
    },
    /// `P(t) = …`
    Function {
        name: &'a Token,
        parameters: &'a [Token],
        body: &'a [Token],
    },
    /// `F1 = …` or `G1 = …`; a lone `F` has index 1, and `F[i]` has index 0 until it is read.
    Row {
        name: &'a Token,
        is_g: bool,
        index: usize,
        body: &'a [Token],
    },
    Pair {
        left: &'a [Token],
        perp: &'a Span,
        right: &'a [Token],
    },
    Objective {
        keyword: &'a Span,
        name: Option<&'a str>,
        maximize: bool,
        body: &'a [Token],
    },
    Constraint {
        label: Option<&'a Token>,
        body: &'a [Token],
    },
    Bounds(&'a [Token]),
    Start {
        keyword: &'a Span,
        body: &'a [Token],
    },
}

const LONGEST_SUBSCRIPT: usize = 400;
const MINIMIZE: [&str; 3] = ["minimize", "minimise", "min"];
const MAXIMIZE: [&str; 3] = ["maximize", "maximise", "max"];

/// Whether `tokens` begin with `set I =`.
pub fn names_a_set(tokens: &[Token]) -> bool {
    matches!(tokens, [word, name, equals, ..] if word.is_word(&["set"]) && name.name().is_some() && equals.is_equals())
}

fn set(tokens: &[Token]) -> Option<Statement<'_>> {
    let (name, body) = assignment(&tokens[usize::from(names_a_set(tokens))..])?;
    let is_listed = body
        .get(1)
        .is_some_and(|first| first.kind == Kind::Open('{'))
        && body.iter().any(|token| token.is(','));
    let is_range =
        |(at, token): (usize, &Token)| (token.is('…') || token.is(':')) && !body[at - 1].is('+');
    let is_range = outermost(body).any(is_range);
    let is_set =
        name.name().is_some() && body.len() > 1 && (names_a_set(tokens) || is_listed || is_range);
    is_set.then_some(Statement::Set {
        name,
        body: &body[1..],
    })
}

pub fn is_objective_word(token: &Token) -> bool {
    token.is_word(&MINIMIZE) || token.is_word(&MAXIMIZE)
}

/// What stands in the braces of `min_{…}`. The lexer leaves the `_` out of the name, but not out of
/// its span.
pub fn braced_subscript(tokens: &[Token]) -> Option<&[Token]> {
    let [
        word,
        Token {
            kind: Kind::Open('{'),
            ..
        },
        rest @ ..,
    ] = tokens
    else {
        return None;
    };
    let mut depth = 1;
    let closes = |token: &Token| {
        depth +=
            i32::from(token.kind == Kind::Open('{')) - i32::from(token.kind == Kind::Close('}'));
        depth == 0
    };
    let has_mark = is_objective_word(word) && word.span.len() > word.name()?.len();
    Some(
        &rest[..rest
            .iter()
            .take(if has_mark { LONGEST_SUBSCRIPT } else { 0 })
            .position(closes)?],
    )
}

/// One list of tokens per statement. `subject to` stands alone.
pub fn split(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let mut lines: Vec<Vec<Token>> = vec![Vec::new()];
    let mut depth = 0usize;
    for token in tokens {
        let line = lines.last_mut().expect("there is always a line");
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_list = depth > 0 || line.first().is_some_and(|first| first.is_word(&["start"]));
        if token.is('\n') || (token.is(';') && !is_list) {
            lines.push(Vec::new());
            depth = 0;
        } else if token.kind == Kind::SubjectTo {
            lines.extend([vec![token], Vec::new()]);
        } else if !(token.is(':') && line.is_empty()) {
            line.push(token);
        }
    }
    let mut statements: Vec<Vec<Token>> = Vec::new();
    for line in lines.into_iter().filter(|line| !line.is_empty()) {
        match statements.last_mut() {
            Some(previous) if continues(previous, &line) => previous.extend(line),
            _ => statements.push(line),
        }
    }
    for statement in &mut statements {
        statement.pop_if(|last| last.is(','));
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}

/// A line goes on from the one before if it cannot be a statement itself and an operator or bracket
/// joins them.
fn continues(previous: &[Token], line: &[Token]) -> bool {
    let is_operator =
        |token: &Token| matches!(token.kind, Kind::Symbol('+' | '-' | '*' | '/' | '^'));
    let (last, first) = (&previous[previous.len() - 1], &line[0]);
    let is_assignment =
        matches!(line, [name, equals, ..] if name.stem().is_some() && equals.is_equals());
    let own = (0..line.len())
        .find(|&at| clause::opens(&line[at..]))
        .unwrap_or(line.len());
    let is_whole = line[..own]
        .iter()
        .any(|token| token.is_relation() || matches!(token.kind, Kind::Perp | Kind::SubjectTo));
    let is_keyword = first.is_word(&["start", "free", "bounds"])
        || first.is_word(&MINIMIZE[..2])
        || first.is_word(&MAXIMIZE[..2]);
    let heading = 1 + braced_subscript(previous).map_or(0, |subscript| subscript.len() + 2);
    let awaits_objective =
        is_objective_word(&previous[0]) && previous.len() == heading + usize::from(last.is(':'));
    // The + of `x ∈ R+` is no operator.
    let ends_in_set = previous.iter().rev().take(5).any(Token::is_membership)
        && last.is('+')
        && first.kind != Kind::Perp;
    if clause::opens(line) && last.kind != Kind::SubjectTo {
        true
    } else if is_keyword
        || ends_in_set
        || first.kind == Kind::SubjectTo
        || last.kind == Kind::SubjectTo
    {
        false
    } else if awaits_objective
        || last.kind == Kind::Perp
        || first.kind == Kind::Perp
        || first.is_relation()
    {
        true
    } else if is_whole {
        is_operator(last)
            && !is_assignment
            && !previous.iter().rev().take(200).any(Token::is_relation)
    } else {
        is_operator(last)
            || is_operator(first)
            || last.is_relation()
            || last.is(',')
            || matches!(
                (&last.kind, &first.kind),
                (Kind::Open(_), _) | (_, Kind::Close(_))
            )
    }
}

#[derive(PartialEq)]
enum Section {
    Opening,
    Constraints,
    Bounds,
}

/// Each statement comes with its tokens.
pub fn classify(statements: &[Vec<Token>]) -> Result<Vec<(Statement<'_>, &[Token])>> {
    let has_perp = |tokens: &&Vec<Token>| tokens.iter().any(|token| token.kind == Kind::Perp);
    let named_in_pairs: HashSet<&str> = statements
        .iter()
        .filter(has_perp)
        .flatten()
        .filter_map(Token::stem)
        .collect();
    let is_model = statements.iter().any(|tokens| objective(tokens).is_some());
    let (mut section, mut classified) = (Section::Opening, Vec::new());
    for tokens in statements {
        let (first, rest) = (&tokens[0], &tokens[1..]);
        if first.kind == Kind::SubjectTo {
            if !is_model {
                return Err(Error::at(
                    first.span.clone(),
                    "“subject to” needs an objective. Put minimize … or maximize … above it.",
                ));
            }
            section = Section::Constraints;
            continue;
        }
        if first.is_word(&["bounds"]) && !rest.first().is_some_and(Token::is_equals) {
            section = Section::Bounds;
            classified.extend(
                Some(after_colon(rest))
                    .filter(|rest| !rest.is_empty())
                    .map(|rest| (Statement::Bounds(rest), rest)),
            );
            continue;
        }
        let statement = if let Some(at) = tokens.iter().position(|token| token.kind == Kind::Perp) {
            Statement::Pair {
                left: labelled(&tokens[..at]).1,
                perp: &tokens[at].span,
                right: &tokens[at + 1..],
            }
        } else if first.is_word(&["start"]) {
            Statement::Start {
                keyword: &first.span,
                body: rest
                    .split_first()
                    .filter(|(mark, _)| mark.is(':') || mark.is_equals())
                    .map_or(rest, |split| split.1),
            }
        } else if let Some(objective) = objective(tokens) {
            objective
        } else if first.is_word(&["let", "param", "parameter"])
            && rest.first().is_some_and(|name| name.stem().is_some())
        {
            let (name, body) = assignment(rest).ok_or_else(|| {
                Error::at(
                    span_of(tokens),
                    "A value is missing. Write, for example, param a = 2.",
                )
            })?;
            Statement::Definition {
                name,
                body,
                is_parameter: !first.is_word(&["let"]),
            }
        } else if let Some(set) =
            set(tokens).filter(|_| section == Section::Opening || names_a_set(tokens))
        {
            set
        } else if first.is_word(&["free"]) || tokens[tokens.len() - 1].is_word(&["free"]) {
            Statement::Bounds(tokens)
        } else if section == Section::Constraints {
            let (label, body) = labelled(tokens);
            Statement::Constraint { label, body }
        } else if let Some(row) = row(tokens).filter(|_| {
            !is_model
                && !first
                    .stem()
                    .is_some_and(|name| named_in_pairs.contains(name))
        }) {
            row
        } else if let Some((name, body)) =
            assignment(tokens).filter(|_| section == Section::Opening)
        {
            Statement::Definition {
                name,
                body,
                is_parameter: false,
            }
        } else if let Some((name, body)) =
            function_assignment(tokens).filter(|_| section == Section::Opening)
        {
            Statement::Function {
                name,
                parameters: &tokens[2..tokens.len() - body.len() - 1],
                body,
            }
        } else {
            Statement::Bounds(tokens)
        };
        classified.push((statement, &tokens[..]));
    }
    Ok(classified)
}

/// Whether a line is a row or an objective.
#[cfg(feature = "web")]
pub fn opens_problem(tokens: &[Token]) -> bool {
    row(tokens).or_else(|| objective(tokens)).is_some()
}

fn after_colon(tokens: &[Token]) -> &[Token] {
    tokens
        .split_first()
        .filter(|(first, _)| first.is(':'))
        .map_or(tokens, |(_, rest)| rest)
}

pub fn labelled(tokens: &[Token]) -> (Option<&Token>, &[Token]) {
    match tokens {
        [label, colon, body @ ..]
            if label.stem().is_some() && colon.is(':') && !body.is_empty() =>
        {
            (Some(label), body)
        }
        _ => (None, tokens),
    }
}

/// `name = body`. The body keeps its `=`, so that there is a token to blame if it is empty.
fn assignment(tokens: &[Token]) -> Option<(&Token, &[Token])> {
    let (name, body) = tokens.split_first()?;
    (name.stem().is_some() && body.first()?.is_equals()).then_some((name, body))
}

/// Like [`assignment`], but also `name(x, y) = body`.
fn function_assignment(tokens: &[Token]) -> Option<(&Token, &[Token])> {
    let equals = tokens.iter().position(Token::is_equals)?;
    match &tokens[..equals] {
        [
            name,
            Token {
                kind: Kind::Open('('),
                ..
            },
            arguments @ ..,
            Token {
                kind: Kind::Close(')'),
                ..
            },
        ] if name.name().is_some()
            && arguments
                .iter()
                .all(|token| token.name().is_some() || token.is(',')) =>
        {
            Some((name, &tokens[equals..]))
        }
        _ => assignment(tokens),
    }
}

pub fn is_function_head(tokens: &[Token]) -> bool {
    function_assignment(tokens).is_some()
}

fn row(tokens: &[Token]) -> Option<Statement<'_>> {
    let (name, body) = function_assignment(tokens)?;
    if let Some((letter @ ("F" | "G"), [_])) = name.entry() {
        return Some(Statement::Row {
            name,
            is_g: letter == "G",
            index: 0,
            body,
        });
    }
    let (letter, digits) = name.name()?.split_at_checked(1)?;
    let index = match (letter, digits) {
        ("F" | "G", "") => 1,
        ("F" | "G" | "f", _) => digits.parse().ok()?,
        _ => return None,
    };
    Some(Statement::Row {
        name,
        is_g: letter == "G",
        index,
        body,
    })
}

fn objective(tokens: &[Token]) -> Option<Statement<'_>> {
    let (keyword, rest) = tokens.split_first()?;
    if !is_objective_word(keyword) {
        return None;
    }
    let (label, rest) = labelled(after_colon(rest));
    let (name, body) = function_assignment(rest)
        .map_or((label.and_then(Token::name), rest), |(name, body)| {
            (name.name(), &body[1..])
        });
    // `max(x, y) <= 1` is a constraint.
    let is_call = keyword.is_word(&["min", "max"])
        && body
            .iter()
            .any(|token| token.is_relation() || token.kind == Kind::Perp);
    (!is_call).then_some(Statement::Objective {
        keyword: &keyword.span,
        name,
        maximize: keyword.is_word(&MAXIMIZE),
        body,
    })
}
