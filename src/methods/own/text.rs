//! A method that has been read, with the values of its parameters.

use std::fmt;
use std::sync::Arc;

use super::compile::compile;
use super::oracle::Query;
use super::program::Program;
use super::shelf::{self, Entry};
use crate::error::{Error, Result};
use crate::problem::Parameter;
use crate::syntax::{located, with_greek_letter};
#[cfg(feature = "web")]
use crate::words::exact;
use crate::words::{listed, quoted, suggestion};

/// The page reads a method at every key and at every frame of a drag.
const MOST_BYTES: usize = 20_000;

/// A method as text, for [`Method::Own`](crate::Method::Own). docs/lab.md states the language.
///
/// ```
/// use ncp_explorer::{Method, Options, OwnMethod, Problem, solve};
///
/// let text = "param γ = 0.5
///     repeat
///       x = project(x - γ*F(x))
///     end";
/// let mut options = Options::default();
/// (options.method, options.max_iterations) = (Method::Own, Some(1));
/// options.own_method = Some(OwnMethod::from_text(text)?.with_parameters(&[("γ", 0.25)])?);
/// assert_eq!(solve(&Problem::from_text("F1 = x1 - 4")?, &options)?.x, [1.0]);
/// # Ok::<(), ncp_explorer::Error>(())
/// ```
#[derive(Clone)]
pub struct OwnMethod {
    program: Arc<Program>,
    /// One for each of the program's parameters.
    values: Vec<f64>,
    /// The shelf's method that it is, but for those.
    entry: Option<&'static Entry>,
}

impl OwnMethod {
    /// Reads a method. What can only go wrong in a run is that run's [`Halt`](crate::Halt).
    pub fn from_text(text: &str) -> Result<Self> {
        if text.len() > MOST_BYTES {
            let message = "The text of a method is longer than the limit of 20,000 characters.";
            return Err(Error::too_large(message).blaming("method"));
        }
        let program = compile(text).map_err(|error| located(error, text).blaming("method"))?;
        Ok(Self {
            values: program
                .parameters
                .iter()
                .map(|parameter| parameter.value)
                .collect(),
            entry: shelf::entries()
                .iter()
                .find(|entry| entry.is_written_in(&program)),
            program: Arc::new(program),
        })
    }

    /// A method from the shelf, such as `"bfgs"`.
    pub fn from_shelf(id: &str) -> Result<Self> {
        let Some(entry) = shelf::find(id) else {
            let ids = Vec::from_iter(Self::shelf()).join(", ");
            let message = format!("The shelf has no method {}. It has: {ids}.", quoted(id));
            return Err(Error::new("method", message));
        };
        Self::from_text(entry.text)
    }

    /// The ids of the methods on the shelf.
    pub fn shelf() -> impl Iterator<Item = &'static str> {
        shelf::entries().iter().map(|entry| entry.id)
    }

    /// The same method, with other values for some of its parameters.
    pub fn with_parameters(&self, values: &[(impl AsRef<str>, f64)]) -> Result<Self> {
        let mut method = self.clone();
        for (name, value) in values {
            method.set(name.as_ref(), *value)?;
        }
        Ok(method)
    }

    fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let names = || {
            self.program
                .parameters
                .iter()
                .map(|parameter| &parameter.name[..])
        };
        let letter = |name: &str| with_greek_letter(name).unwrap_or_else(|| name.into());
        let place = names().position(|own| own == name);
        let message = match place.or_else(|| names().position(|own| letter(own) == letter(name))) {
            Some(place) if value.is_finite() => {
                self.values[place] = value;
                return Ok(());
            }
            Some(_) => format!("The method's parameter {name} must be a finite number."),
            None if self.values.is_empty() => {
                "The method has no parameter. Write one as param β = 0.5.".into()
            }
            None => format!(
                "The method has no parameter {}.{} It has {}.",
                quoted(name),
                suggestion(name, names()),
                listed(names().map(String::from))
            ),
        };
        Err(Error::new("method", message))
    }

    /// The same method, with the values of its parameters written into its text.
    #[cfg(feature = "web")]
    pub(crate) fn rewritten(&self) -> Result<Self> {
        let mut text = self.text().to_string();
        for (parameter, &value) in self.program.parameters.iter().zip(&self.values).rev() {
            if value != parameter.value {
                text.replace_range(parameter.span.clone(), &exact(value));
            }
        }
        if text == self.text() {
            Ok(self.clone())
        } else {
            Self::from_text(&text)
        }
    }

    pub(crate) fn sets_x(&self) -> bool {
        self.program.sets_x
    }

    /// The text that it was read from.
    pub fn text(&self) -> &str {
        &self.program.source
    }

    pub(super) fn program(&self) -> &Program {
        &self.program
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn entry(&self) -> Option<&'static Entry> {
        self.entry
    }

    /// With their present values.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub(crate) fn parameters(&self) -> Vec<Parameter> {
        let pairs = self.program.parameters.iter().zip(&self.values);
        pairs
            .map(|(parameter, &value)| Parameter {
                value,
                ..parameter.clone()
            })
            .collect()
    }

    /// Whether its iterates may depend on the merit function.
    pub(crate) fn follows_merit(&self) -> bool {
        self.program.reads_alpha
            || self
                .program
                .queries
                .iter()
                .any(|query| query.depends_on_merit())
    }

    /// Whether it asks for the merit or for a step length.
    #[cfg(feature = "web")]
    pub(crate) fn may_search(&self) -> bool {
        let mut queries = self.program.queries.iter();
        queries.any(|&query| query == Query::Merit || query.is_search())
    }

    /// Those of `sigma`, `beta` and `rho` that its line searches read.
    pub(crate) fn settings(&self) -> &'static [&'static str] {
        match [Query::Armijo, Query::Wolfe].map(|search| self.program.queries.contains(&search)) {
            [true, true] => &["sigma", "beta", "rho"],
            [true, false] => &["sigma", "beta"],
            [false, true] => &["sigma", "rho"],
            [false, false] => &[],
        }
    }
}

impl PartialEq for OwnMethod {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text() && self.values == other.values
    }
}

impl fmt::Debug for OwnMethod {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = formatter.debug_tuple("OwnMethod");
        tuple.field(&self.text()).field(&self.values).finish()
    }
}
