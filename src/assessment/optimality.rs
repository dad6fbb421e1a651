//! Whether a solution of a model's KKT conditions is the model's optimum.

use crate::judge::exhaustive::{self, Budget, optimum};
use crate::judge::proof::Enclosure;
use crate::methods::{Ending, model};
use crate::problem::{Landing, Objective, Problem, Standing};

/// What is known of a model's end point as an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// No feasible point is better. Either the formulas prove the model convex, or a search of all
    /// of it proves that.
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
    let best = model::challenge(
        problem,
        objective,
        Landing {
            x: solution.to_vec(),
            standing: Standing::Kkt,
        },
    );
    (best.x != solution).then_some(best)
}

/// Whether a short search proves that nothing beats the KKT point in `enclosure`, which must be the
/// best one known.
pub fn is_proved_best(problem: &Problem, objective: &Objective, enclosure: &Enclosure) -> bool {
    let prove = || {
        let floor = optimum::ties(problem, objective, &enclosure.region).low;
        (exhaustive::is_small(problem)
            && optimum::is_floor(problem, objective, floor, &mut Budget::short()))
        .then_some(floor)
    };
    optimum::ties_with_floor(
        problem,
        objective,
        &enclosure.region,
        problem.cost_floor(prove),
    )
}
