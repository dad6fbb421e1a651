//! Which of the choices made in reading a text have decided the outcome.

use super::Kind;
use crate::problem::{Assumption, Problem};
use crate::verify::Conditions;

pub fn deciding(problem: &Problem, kind: Kind, solution: Option<&[f64]>) -> Vec<Assumption> {
    let Some(assumptions) = &problem.assumptions else { return Vec::new() };
    let solution = solution.and_then(|solution| Conditions::at(problem, solution.to_vec()));
    // Only a convex model is sure to gain nothing by crossing a bound on which it is level.
    let binds = |j: usize| match &solution {
        Some(here) => here.x[j] == 0.0 && !(here.vanishes(j) && problem.is_convex()),
        None => kind == Kind::Conflict,
    };
    let deciding = |assumption: &Assumption| match assumption {
        Assumption::Nonnegative(variables) => {
            let binding: Vec<usize> = variables.iter().copied().filter(|&j| binds(j)).collect();
            (!binding.is_empty()).then_some(Assumption::Nonnegative(binding))
        }
        // A factor in the objective is usually meant as a variable, unless the outcome is absurd.
        &Assumption::Undeclared { variable, is_in_objective: true } => {
            (matches!(kind, Kind::Unbounded | Kind::Runaway) || binds(variable)).then(|| assumption.clone())
        }
        _ => Some(assumption.clone()),
    };
    assumptions.made.iter().filter_map(deciding).collect()
}
