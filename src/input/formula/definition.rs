//! Reads named definitions. One that is a plain number is a parameter, which the page gives a slider.

use super::lexer::{Kind, Span, Token, span_of};
use super::parser;
use super::scope::Scope;
use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    /// The slider's ends, where the text gives them.
    pub range: Option<(f64, f64)>,
    /// Where the value is written.
    pub span: Span,
}

/// `body` begins with its `=`.
pub fn read(scope: &mut Scope, name: &str, body: &[Token], is_parameter: bool) -> Result<Option<Parameter>> {
    let (equals, body) = (&body[0].span, &body[1..]);
    let (written, range) = body.split_at(body.iter().position(Token::is_membership).unwrap_or(body.len()));
    if let Some(own) = written.iter().find(|token| token.name() == Some(name)) {
        return Err(Error::at(
            own.span.clone(),
            format!("{name} is defined by itself. For an equation write {name} free ⊥ … = …"),
        ));
    }
    let node = parser::expression(scope, written, equals)?;
    scope.define(name, node);
    let is_literal = matches!(
        written,
        [Token { kind: Kind::Number(_), .. }]
            | [Token { kind: Kind::Symbol(_), .. }, Token { kind: Kind::Number(_), .. }]
    );
    let is_parameter = is_parameter || !range.is_empty();
    match scope.graph.as_constant(node).filter(|value| value.is_finite()) {
        Some(value) if is_literal || is_parameter => {
            Ok(Some(Parameter { name: name.into(), value, range: read_range(scope, range)?, span: span_of(written) }))
        }
        None if is_parameter => Err(Error::at(
            span_of(written),
            format!("A parameter is a finite number. For a formula write let {name} = …"),
        )),
        _ => Ok(None),
    }
}

fn read_range(scope: &mut Scope, tokens: &[Token]) -> Result<Option<(f64, f64)>> {
    let fault = || Error::at(span_of(tokens), "A range is written “in [0, 5]”, with the smaller number first.");
    let inside = match tokens {
        [] => return Ok(None),
        [_, Token { kind: Kind::Open(_), .. }, inside @ .., Token { kind: Kind::Close(_), .. }] => inside,
        _ => return Err(fault()),
    };
    let mut ends = Vec::new();
    for end in inside.split(|token| token.is(',')) {
        let node = parser::expression(scope, end, &tokens[0].span)?;
        ends.push(scope.graph.as_constant(node).filter(|value| value.is_finite()));
    }
    match ends[..] {
        [Some(low), Some(high)] if low < high => Ok(Some((low, high))),
        _ => Err(fault()),
    }
}
