//! Lists of formulas: the rows of a problem in x1, x2, …, and the entries of a point.

use std::sync::Arc;

use super::expand::builtins;
use super::reader;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Problem;
use crate::syntax::{Kind, Text};
use crate::words::quoted;

pub fn read(rows: &[&str]) -> Result<Problem> {
    let (text, starts) = Text::of_rows(rows, &|row| format!("F{}", row + 1), &builtins())?;
    let within_row = |error: Error| {
        let Some(span) = error.span() else {
            return error;
        };
        let row = starts.partition_point(|&start| start <= span.start).max(1);
        error
            .moved_back(starts[row - 1])
            .within(format_args!("F{row}"))
    };
    let mut problem = reader::problem(&Arc::new(text), &[]).map_err(within_row)?;
    problem.origin = None;
    Ok(problem)
}

/// Formulas such as `sqrt(2)/2`, of which entry j is called `label(j)`.
pub fn constants(formulas: &[&str], label: &dyn Fn(usize) -> String) -> Result<Vec<Numeral>> {
    super::check_size(formulas.iter().map(|formula| formula.len()).sum())?;
    let (text, _) = Text::of_rows(formulas, label, &builtins())?;
    if let Some(question) = text.questions.first() {
        let message = format!("{} Use brackets to say what you mean.", question.note);
        return Err(Error::text(message));
    }
    let (mut scope, mut values) = (Scope::new(&text.source, &text.names), Vec::new());
    for (j, statement) in text.statements.iter().enumerate() {
        let node = match &statement.kind {
            Kind::Row { value, .. } => scope.scalar(value).ok(),
            _ => None,
        };
        let value = node.and_then(|node| scope.graph.as_numeral(node));
        let is_number = |value: &Numeral| value.is_finite() && value.enclosure().is_bounded();
        values.push(value.filter(is_number).ok_or_else(|| {
            let message = format!(
                "{} is not a finite number. Write one such as 0.5, 1/3 or sqrt(2)/2.",
                quoted(formulas[j].trim())
            );
            Error::text(message).within(label(j))
        })?);
    }
    Ok(values)
}
