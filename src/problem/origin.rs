//! What a problem keeps of the text that it was read from.

use std::ops::Range;
use std::sync::Arc;

use super::Problem;
use super::expression::Tape;
use crate::error::{Error, Result};
use crate::syntax::Text;
use crate::words::{listed, quoted, suggestion};

/// A definition that is a plain number.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    /// The slider's ends, where the text gives them.
    pub range: Option<(f64, f64)>,
    /// Where the value is written.
    pub span: Range<usize>,
    /// Whether a range or an index depends on it.
    pub is_whole: bool,
}

pub struct Origin {
    pub text: Arc<Text>,
    /// Values that were taken in the place of those in the text.
    pub overrides: Vec<(String, f64)>,
    pub parameters: Vec<Parameter>,
    /// The definitions that depend on a variable, and their formulas.
    pub definitions: Vec<String>,
    pub tape: Tape,
    /// How many of the first variables are the text's own.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub variables: usize,
    /// What was assumed or added.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub notes: Vec<String>,
    /// The data that nothing uses.
    pub unused: Vec<String>,
}

impl Problem {
    pub(crate) fn parameters(&self) -> &[Parameter] {
        self.origin
            .as_ref()
            .map_or(&[], |origin| &origin.parameters)
    }

    /// A sentence on the data that its text defines and never uses.
    pub(crate) fn unused_data(&self) -> Option<String> {
        let unused = Some(&self.origin.as_ref()?.unused).filter(|unused| !unused.is_empty())?;
        Some(format!(
            "Nothing in the text uses {}.",
            listed(unused.iter().cloned())
        ))
    }

    /// Whether its text has sets, ranges or arrays.
    #[cfg(feature = "web")]
    pub(crate) fn has_indices(&self) -> bool {
        self.origin
            .as_ref()
            .is_some_and(|origin| origin.text.has_indices)
    }

    /// `field` is the option to blame if there is none of that name.
    pub(crate) fn parameter(&self, name: &str, field: &'static str) -> Result<&Parameter> {
        let names = self
            .parameters()
            .iter()
            .map(|parameter| &parameter.name[..]);
        self.parameters()
            .iter()
            .find(|parameter| parameter.name == name)
            .or_else(|| {
                // `alpha` names the parameter α too.
                let names = &self.origin.as_ref()?.text.names;
                let spelling = names.spelling(names.find(name)?);
                self.parameters()
                    .iter()
                    .find(|parameter| parameter.name == spelling)
            })
            .ok_or_else(|| {
                let known = match self.parameters().len() {
                    0 => "Only a text has parameters, in lines such as param c = 3.".into(),
                    _ => format!(
                        "The parameters are {}.",
                        listed(names.clone().map(String::from))
                    ),
                };
                Error::new(
                    field,
                    format!(
                        "There is no parameter {}.{} {known}",
                        quoted(name),
                        suggestion(name, names)
                    ),
                )
            })
    }

    /// The name and the value at `x` of each of a text's definitions that depends on a variable.
    ///
    /// # Panics
    /// If `x` does not have [`n`](Self::n) entries.
    pub fn definitions(&self, x: &[f64]) -> Vec<(&str, f64)> {
        assert_eq!(x.len(), self.n(), "x needs one entry for each variable");
        let Some(origin) = &self.origin else {
            return Vec::new();
        };
        let values = origin.tape.values(x);
        origin
            .definitions
            .iter()
            .map(String::as_str)
            .zip(values)
            .collect()
    }
}
