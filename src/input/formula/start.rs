//! Reads `start 1, 2` and `start x = 1, y = 2`.

use super::lexer::{Span, Token, span_of};
use super::parser;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::input::numbers::read_start;
use crate::words::suggestion;

/// Writes what the line gives into `start`. A list may leave out the multipliers and slacks,
/// which follow the first `own` variables.
pub fn read(
    scope: &mut Scope,
    text: &str,
    (keyword, body): (&Span, &[Token]),
    positions: &[usize],
    own: usize,
    start: &mut [f64],
) -> Result<()> {
    if body.is_empty() {
        return Err(Error::at(keyword.clone(), "Values must follow, as in “start 1, 2” or “start x = 1”."));
    }
    if !body.iter().any(Token::is_equals) {
        let written = &text[span_of(body)];
        let values = read_start(written, own).or_else(|_| read_start(written, start.len()));
        let values = values.map_err(|error| Error::at(span_of(body), error.to_string()))?;
        start[..values.len()].copy_from_slice(&values);
        return Ok(());
    }
    for setting in body.split(|token| token.is(',') || token.is(';')).filter(|setting| !setting.is_empty()) {
        let fault = |message: String| Error::at(span_of(setting), message);
        let (Some(name), Some(equals)) = (setting[0].name(), setting.get(1).filter(|token| token.is_equals())) else {
            return Err(fault("Write a start value as name = number, with a point as the decimal mark.".into()));
        };
        let Some(&position) = scope.variable(name).and_then(|variable| positions.get(variable)) else {
            let meant = suggestion(name, scope.variables.iter().map(|variable| variable.name.as_str()));
            return Err(fault(format!("{name} is not a variable of this problem.{meant}")));
        };
        let value = parser::expression(scope, &setting[2..], &equals.span)?;
        let value = scope.graph.as_constant(value).filter(|value| value.is_finite());
        start[position] = value.ok_or_else(|| fault(format!("The start of {name} must be a finite number.")))?;
    }
    Ok(())
}
