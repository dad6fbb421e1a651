//! Whether a solution of a model's KKT conditions is the model's optimum.

use crate::problem::{Landing, Problem, Standing};
use crate::solver::{Ending, model};

/// What is known of a model's end point as an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// The formulas prove the model convex, so every KKT point is an optimum.
    Global,
    /// The second-order sufficient conditions are proved. A better point may lie elsewhere.
    Local,
    /// A feasible point with a better objective was found.
    Refuted,
    /// None of these, or the run reached no KKT point.
    Unknown,
}

impl Optimality {
    /// Its name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Global => "global",
            Self::Local => "local",
            Self::Refuted => "refuted",
            Self::Unknown => "unknown",
        }
    }
}

/// A feasible point that beats the KKT point `solution`.
pub fn better_than(problem: &Problem, ending: Ending, solution: &[f64]) -> Option<Landing> {
    let objective = problem.objective.as_deref()?;
    // With that ending, the automatic method has made this very search.
    if ending == Ending::Solved || model::is_presumed_convex(problem, objective) {
        return None;
    }
    let best = model::challenge(problem, objective, Landing { x: solution.to_vec(), standing: Standing::Kkt });
    (best.x != solution).then_some(best)
}
