//! Choices that the reader of a text made, where the text could have meant something else.

use std::ops::Range;

use super::Problem;
use crate::syntax::Question;

/// The choices made in reading `text`.
pub struct Assumptions {
    pub text: String,
    pub made: Vec<Assumption>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Assumption {
    /// A spelling that has a second meaning, whatever the outcome.
    Spelling(Question),
    /// These variables of a model have no stated lower bound, and were given 0.
    Nonnegative(Vec<usize>),
    /// This name was never declared. It became a variable, although it stands where a given number
    /// would.
    Undeclared {
        variable: usize,
        is_in_objective: bool,
    },
    /// `expression ⊥ variable`, with the variable declared free, became two inequalities and not an
    /// equation.
    TwoInequalities {
        variable: usize,
        /// Where the two sides are written.
        sides: [Range<usize>; 2],
    },
}

impl Problem {
    /// The variables of a model that have no stated lower bound.
    pub(crate) fn nonnegative_by_default(&self) -> &[usize] {
        let mut made = self
            .assumptions
            .iter()
            .flat_map(|assumptions| &assumptions.made);
        let found = made.find_map(|made| {
            if let Assumption::Nonnegative(variables) = made {
                Some(&variables[..])
            } else {
                None
            }
        });
        found.unwrap_or_default()
    }
}
