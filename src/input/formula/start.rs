//! Reads `start 1, 2` and `start x = 1, y = 2`.

use super::scope::Scope;
use super::set::entry_name;
use super::system::stem_and_number;
use super::value::{Value, size_in_words};
use crate::error::{Error, Result};
use crate::input::numbers::read_start;
use crate::problem::expression::NodeId;
use crate::syntax::print::digits;
use crate::syntax::{Expr, Form, Question, Span, with_greek_letter};
use crate::vector::sorted_by;
use crate::words::{listed, suggestion};

/// The other order is offered by name, so for at most this many variables.
const MOST_NAMED: usize = 200;

/// Writes the numbers at `span` into `start`. They may leave out the multipliers and slacks, which
/// follow the first `own` variables.
pub fn read_list(source: &str, span: &Span, own: usize, start: &mut [f64]) -> Result<usize> {
    let written = &source[span.clone()];
    let values = read_start(written, own).or_else(|_| read_start(written, start.len()));
    let values = values.map_err(|error| Error::at(span.clone(), error.to_string()))?;
    start[..values.len()].copy_from_slice(&values);
    Ok(values.len())
}

/// For a list that was given to the `names` in their order, if the alphabet's would give another start.
/// The first `own` of them are the text's.
pub fn question_order(
    names: &[String],
    own: usize,
    values: &[f64],
    span: &Span,
) -> Option<Question> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    let stem = |name: &String| stem_and_number(name).0.to_lowercase();
    let stems: Vec<String> = names[..own].iter().map(stem).collect();
    let mut alphabet: Vec<&str> = stems.iter().map(String::as_str).collect();
    alphabet.sort_unstable();
    let rank = |&j: &usize| alphabet.partition_point(|&other| other < &stems[j][..]) as f64;
    order.splice(..own, sorted_by(&order[..own], rank));
    let is_alike = order
        .iter()
        .zip(values)
        .all(|(&j, &value)| values[j] == value);
    let setting = |(&j, value): (&usize, &f64)| format!("{} = {}", names[j], digits(*value));
    (!is_alike && values.len() <= MOST_NAMED).then(|| Question {
        note: format!(
            "The start was given to the variables in the order of their first use: {}.",
            listed(names[..own].iter().cloned())
        ),
        label: "Take the start in the order of the alphabet".into(),
        edits: vec![(
            span.clone(),
            Vec::from_iter(order.iter().zip(values).map(setting)).join(", "),
        )],
    })
}

/// Writes one `name = value` into `start`.
pub fn read_setting<'t>(
    scope: &mut Scope<'t>,
    [target, value]: &'t [Expr; 2],
    positions: &[usize],
    start: &mut [f64],
) -> Result<()> {
    let fault = |message: String| {
        Error::at(
            target.span.start..value.span.end.max(target.span.end),
            message,
        )
    };
    let (name, found) = look_up(scope, target)?;
    let position = |&node: &NodeId| positions.get(scope.graph.as_variable(node)?).copied();
    let Some(places) = found.and_then(|found| {
        found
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
    let values = scope.value(value)?;
    if values.as_array().is_some() && values.nodes().len() != places.len() {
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
        start[place] =
            value.ok_or_else(|| fault(format!("The start of {name} must be a finite number.")))?;
    }
    Ok(())
}

/// The name of `target`, and what it stands for. Nothing new is made.
fn look_up<'t>(scope: &mut Scope<'t>, target: &'t Expr) -> Result<(String, Option<Value>)> {
    let (stem, indices) = match &target.form {
        Form::Entry(stem, written) => (*stem, scope.index_list(written)?),
        &Form::Name(name) => (name, Vec::new()),
        _ => return Ok((scope.source[target.span.clone()].into(), None)),
    };
    let name = entry_name(scope.spelling(stem), &indices, scope.names);
    // Typed as λ, it is a multiplier even beside a user's `lambda`.
    let is_spelt_out = scope.source[target.span.clone()].starts_with("lambda");
    let as_typed = with_greek_letter(&name)
        .filter(|_| !is_spelt_out)
        .unwrap_or_else(|| name.clone());
    let node = match scope.auxiliaries.get(&as_typed) {
        Some(&auxiliary) => Some(scope.graph.variable(auxiliary)),
        None if indices.is_empty() => scope.node(stem),
        None => scope.entry(stem, &indices),
    };
    let array = match node.is_none() && indices.is_empty() {
        true => scope.whole_array(
            scope.names.every_entry_of(stem).unwrap_or(stem),
            &target.span,
        )?,
        false => None,
    };
    Ok((name, node.map(Value::Scalar).or(array.map(Value::Array))))
}
