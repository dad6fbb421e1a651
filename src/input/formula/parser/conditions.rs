//! Conditions, which choose indices or cases: comparisons joined by `and`, `or` and `not`.

use std::cmp::Ordering;

use super::{expression, value};
use crate::error::{Error, ErrorKind, Result};
use crate::input::formula::arrays::Value;
use crate::input::formula::clause::compares;
use crate::input::formula::forms::{outermost, split_outside, unbracketed};
use crate::input::formula::indices;
use crate::input::formula::lexer::{Kind, Relation, Span, Token, span_of};
use crate::input::formula::scope::Scope;
use crate::problem::expression::{Binary, NodeId, Unary};

/// Brackets around conditions, within each other.
const DEEPEST: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Truth {
    Known(bool),
    /// A formula that is 1 where the condition holds, and 0 elsewhere.
    Varying(NodeId),
}

impl Truth {
    fn not(self, scope: &mut Scope) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::Varying(node) => {
                let one = scope.graph.constant(1.0);
                Self::Varying(scope.graph.binary(Binary::Subtract, one, node))
            }
        }
    }

    fn and(self, other: Self, scope: &mut Scope) -> Self {
        match (self, other) {
            (Self::Known(false), _) | (_, Self::Known(false)) => Self::Known(false),
            (Self::Known(true), only) | (only, Self::Known(true)) => only,
            (Self::Varying(a), Self::Varying(b)) => {
                Self::Varying(scope.graph.binary(Binary::Multiply, a, b))
            }
        }
    }
}

/// A condition on indices and given numbers.
pub fn decided(scope: &mut Scope, tokens: &[Token]) -> Result<bool> {
    match any(scope, tokens, &span_of(tokens), 0)? {
        Truth::Known(holds) => Ok(holds),
        Truth::Varying(_) => Err(Error::at(
            span_of(tokens),
            "This condition depends on a variable, so it cannot choose indices. Within a formula write if(condition, a, b).",
        )),
    }
}

/// A case that is ruled out is not read, so it may name an entry that does not exist.
pub fn cases(
    scope: &mut Scope,
    [condition, then, otherwise]: &[Vec<Token>; 3],
    before: &Span,
) -> Result<Value> {
    let holds = any(scope, condition, before, 0)?;
    let (Truth::Varying(open), Truth::Varying(closed)) = (holds, holds.not(scope)) else {
        return value(
            scope,
            if holds == Truth::Known(true) {
                then
            } else {
                otherwise
            },
            before,
        );
    };
    let branches = [
        (expression(scope, then, before)?, open),
        (expression(scope, otherwise, before)?, closed),
    ];
    let [then, otherwise] =
        branches.map(|(branch, gate)| scope.graph.binary(Binary::Gate, branch, gate));
    Ok(Value::Scalar(scope.graph.binary(
        Binary::Add,
        then,
        otherwise,
    )))
}

/// Later parts are read only while they matter, so `i > 1 and c[i - 1] > 0` is safe.
fn any(scope: &mut Scope, tokens: &[Token], before: &Span, depth: usize) -> Result<Truth> {
    let mut none = Truth::Known(true);
    for choice in split_outside(tokens, |token| token.is_word(&["or"])) {
        let mut all = Truth::Known(true);
        for part in split_outside(choice, |token| token.is_word(&["and"])) {
            if all != Truth::Known(false) && none != Truth::Known(false) {
                all = all.and(single(scope, part, before, depth)?, scope);
            }
        }
        none = none.and(all.not(scope), scope);
    }
    Ok(none.not(scope))
}

fn single(scope: &mut Scope, tokens: &[Token], before: &Span, depth: usize) -> Result<Truth> {
    let fault = |message: &str| {
        Error::at(
            if tokens.is_empty() {
                before.clone()
            } else {
                span_of(tokens)
            },
            message,
        )
    };
    if depth == DEEPEST {
        return Err(fault("This condition is nested too deeply.").of_kind(ErrorKind::TooLarge));
    }
    if tokens.first().is_some_and(|first| first.is_word(&["not"])) {
        return Ok(single(scope, &tokens[1..], before, depth + 1)?.not(scope));
    }
    if let Some((at @ 1.., mark)) =
        outermost(tokens).find(|(at, token)| token.is_membership() && at + 1 < tokens.len())
    {
        let is_negated = tokens[at - 1].is_word(&["not"]);
        let index = indices::index(scope, &tokens[..at - usize::from(is_negated)], mark)?;
        return Ok(Truth::Known(
            indices::set(scope, &tokens[at + 1..])?.contains(&index) != is_negated,
        ));
    }
    let marks: Vec<&Token> = outermost(tokens)
        .map(|(_, token)| token)
        .filter(|token| compares(token))
        .collect();
    if marks.is_empty() {
        let inside = unbracketed(tokens)
            .ok_or_else(|| fault("A condition is a comparison, such as j != i or x <= 1."))?;
        return any(scope, inside, before, depth + 1);
    }
    let (sides, mut all) = (split_outside(tokens, compares), Truth::Known(true));
    for (pair, mark) in sides.windows(2).zip(marks) {
        all = all.and(compare(scope, [pair[0], pair[1]], mark)?, scope);
    }
    Ok(all)
}

fn compare(scope: &mut Scope, sides: [&[Token]; 2], mark: &Token) -> Result<Truth> {
    let fault = |message: &str| Err(Error::at(mark.span.clone(), message));
    let is_equality = mark.is_equals() || mark.is('≠');
    let is_bound = |side: &[Token]| {
        side.first()
            .and_then(Token::name)
            .is_some_and(|name| scope.binding(name).is_some())
    };
    match sides.map(|side| indices::label(scope, side)) {
        [Some(left), Some(right)] if is_equality => {
            return Ok(Truth::Known((left == right) == mark.is_equals()));
        }
        [Some(_), Some(_)] if sides.into_iter().any(is_bound) => {
            return fault("Labels have no order. Compare them with = or !=.");
        }
        _ => {}
    }
    let (left, right) = (
        expression(scope, sides[0], &mark.span)?,
        expression(scope, sides[1], &mark.span)?,
    );
    // Every order is a ≥, or the opposite of one.
    let (larger, smaller, is_opposite) = match mark.kind {
        Kind::Relation(Relation::AtMost) => (right, left, false),
        Kind::Symbol('>') => (right, left, true),
        _ => (left, right, mark.is('<') || mark.is('≠')),
    };
    let holds = match scope.graph.compare(larger, smaller) {
        Some(order) if is_equality => Truth::Known(order.is_some_and(Ordering::is_eq)),
        Some(order) => Truth::Known(order.is_some_and(Ordering::is_ge)),
        _ if is_equality => {
            return fault(
                "A variable is hardly ever exactly equal to anything. Compare it with <= or >=.",
            );
        }
        _ => {
            let lead = scope.graph.binary(Binary::Subtract, larger, smaller);
            Truth::Varying(scope.graph.unary(Unary::Step, lead))
        }
    };
    Ok(if is_opposite { holds.not(scope) } else { holds })
}
