//! Reads `start 1, 2` and `start x = 1, y = 2`.

use super::arrays::{Value, size_in_words};
use super::forms::split_outside;
use super::lexer::{Span, Token, span_of};
use super::parser;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::input::numbers::read_start;
use crate::problem::expression::NodeId;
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
        return Err(Error::at(
            keyword.clone(),
            "Values must follow, as in “start 1, 2” or “start x = 1”.",
        ));
    }
    if !body.iter().any(Token::is_equals) {
        let written = &text[span_of(body)];
        let values = read_start(written, own).or_else(|_| read_start(written, start.len()));
        let values = values.map_err(|error| Error::at(span_of(body), error.to_string()))?;
        start[..values.len()].copy_from_slice(&values);
        return Ok(());
    }
    for setting in split_outside(body, |token| token.is(',') || token.is(';'))
        .into_iter()
        .filter(|setting| !setting.is_empty())
    {
        let fault = |message: String| Error::at(span_of(setting), message);
        let (Some(name), Some(equals)) = (
            setting[0].stem(),
            setting.get(1).filter(|token| token.is_equals()),
        ) else {
            return Err(fault(
                "Write a start value as name = number, with a point as the decimal mark.".into(),
            ));
        };
        let is_array = scope.arrays.contains_key(name)
            || scope.families.contains_key(name)
            || scope.usage.has_entries(name);
        let name = parser::name_of(scope, &setting[0])?;
        let target = match scope.node(&name) {
            Some(node) => Some(Value::Scalar(node)),
            None if is_array && setting[0].name().is_some() => {
                Some(parser::value(scope, &setting[..1], keyword)?)
            }
            None => None,
        };
        let position = |&node: &NodeId| positions.get(scope.graph.as_variable(node)?).copied();
        let Some(places) = target.and_then(|target| {
            target
                .nodes()
                .iter()
                .map(position)
                .collect::<Option<Vec<usize>>>()
        }) else {
            let meant = suggestion(
                &name,
                scope
                    .variables
                    .iter()
                    .map(|variable| variable.name.as_str()),
            );
            return Err(fault(format!(
                "{name} is not a variable of this problem.{meant}"
            )));
        };
        let values = parser::value(scope, &setting[2..], &equals.span)?;
        if matches!(values, Value::Array(_)) && values.nodes().len() != places.len() {
            let (needed, found) = (size_in_words(&[places.len()]), values.nodes().len());
            return Err(fault(format!(
                "{name} has {needed}, but its start has {found}."
            )));
        }
        for (entry, &place) in places.iter().enumerate() {
            let value = scope
                .graph
                .as_constant(values.get(entry))
                .filter(|value| value.is_finite());
            start[place] = value
                .ok_or_else(|| fault(format!("The start of {name} must be a finite number.")))?;
        }
    }
    Ok(())
}
