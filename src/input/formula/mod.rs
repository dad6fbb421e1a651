//! From the tree of a text to its problem; docs/formulas.md is the manual of the language.

mod bounds;
mod conditions;
mod constraints;
mod declarations;
mod definition;
mod dialects;
mod doubts;
mod entries;
mod expand;
mod formulas;
mod game;
mod lengths;
mod model;
#[cfg(feature = "web")]
mod offset;
mod pairs;
mod phi;
mod reader;
mod rows;
mod scope;
mod set;
mod shapes;
mod slips;
mod start;
mod system;
#[cfg(test)]
pub mod tests;
mod twins;
mod undeclared;
mod uses;
mod value;

use std::sync::Arc;

pub use formulas::constants;
#[cfg(feature = "web")]
pub use {expand::builtins, offset::with_offset};

use super::foreign;
use crate::error::{Error, Result};
use crate::problem::{Problem, limits};
use crate::syntax::{self, Text};

impl Problem {
    /// Reads a problem in the formula language: rows, pairs with ⊥, or an optimisation model.
    ///
    /// ```
    /// let problem = ncp_explorer::Problem::from_text("0 <= q <= 4 ⊥ 2q - 3")?;
    /// assert_eq!(problem.evaluate(&[1.0]), [-1.0]);
    /// # Ok::<(), ncp_explorer::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self> {
        read(text)
    }

    /// The same text, with other values for some of its parameters.
    ///
    /// ```
    /// let problem = ncp_explorer::Problem::from_text("param a = 3; q >= 0 ⊥ 2q - a")?;
    /// assert_eq!(problem.with_parameters(&[("a", 5.0)])?.evaluate(&[1.0]), [-3.0]);
    /// # Ok::<(), ncp_explorer::Error>(())
    /// ```
    pub fn with_parameters(&self, values: &[(impl AsRef<str>, f64)]) -> Result<Self> {
        let mut overrides = self
            .origin
            .as_ref()
            .map_or(Vec::new(), |origin| origin.overrides.clone());
        for (name, value) in values {
            let name = self.parameter(name.as_ref(), "parameters")?.name.clone();
            if !value.is_finite() {
                return Err(Error::new(
                    "parameters",
                    format!("The parameter {name} must be a finite number."),
                ));
            }
            overrides.push((name, *value));
        }
        match self.origin.as_ref().filter(|_| !values.is_empty()) {
            Some(origin) => {
                let problem = reader::problem(&origin.text, &overrides);
                let problem = problem.map_err(|error| located(error, &origin.text.source))?;
                // A built-in problem has its start beside its text.
                let kept = self
                    .start
                    .clone()
                    .filter(|start| start.len() == problem.n());
                let start = problem.start.clone().or(kept);
                Ok(problem.starting_at(start))
            }
            None => Ok(self.clone()),
        }
    }

    /// One formula in x1, x2, … for each row of F.
    pub fn from_formulas(rows: &[impl AsRef<str>]) -> Result<Self> {
        limits::check_sparse(rows.len())?;
        check_size(rows.iter().map(|row| row.as_ref().len()).sum())?;
        formulas::read(&Vec::from_iter(rows.iter().map(AsRef::as_ref)))
    }
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FORMULA_BYTES {
        return Err(Error::too_large(
            "The formulas are longer than the limit of 1 MB. A large linear problem can be given as a matrix.",
        ));
    }
    Ok(())
}

/// Whether some line looks like a statement of the language, right or wrong.
#[cfg(feature = "web")]
pub fn is_likely(text: &str) -> bool {
    let lines = text
        .lines()
        .filter(|line| super::numbers::has_words(line) || line.contains('⊥'));
    let mut openings = lines
        .take(5000)
        .map(|line| line.chars().take(200).collect::<String>());
    openings.any(|line| crate::syntax::opens_problem(&line))
}

pub fn parse(text: &str) -> Result<Text> {
    check_size(text.len())?;
    Text::parse(text, &expand::builtins())
}

pub fn read(text: &str) -> Result<Problem> {
    let problem = parse(text).and_then(|tree| reader::problem(&Arc::new(tree), &[]));
    problem.map_err(|error| match foreign::refusal(text) {
        Some(refusal) => located(error, text).within(format_args!("{refusal} As formulas")),
        None => located(error, text),
    })
}

/// Adds the line and column, and any advice on a spelling.
fn located(error: Error, text: &str) -> Error {
    syntax::located(dialects::advised(error, text), text)
}
