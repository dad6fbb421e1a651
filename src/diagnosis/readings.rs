//! Which of the choices made in reading a text have decided the outcome.

use super::cause::{Cause, Kind};
use super::end::End;
use crate::judge::Conditions;
use crate::problem::Assumption;

pub fn deciding(end: &End, cause: &Cause, solution: Option<&[f64]>) -> Vec<Assumption> {
    let (problem, kind) = (end.problem, cause.kind());
    let Some(assumptions) = &problem.assumptions else {
        return Vec::new();
    };
    let solution = solution.and_then(|solution| Conditions::at(problem, solution.to_vec()));
    // Only a convex model is sure to gain nothing by crossing a bound on which it is level.
    let binds = |j: usize| match &solution {
        Some(here) => here.x[j] == 0.0 && !(here.vanishes(j) && problem.is_convex()),
        None => match cause {
            Cause::Conflict(Some(certificate)) => certificate.coefficients[j] != 0.0,
            Cause::Conflict(None) | Cause::Cusp | Cause::Kink => end.x[j] == 0.0,
            _ => false,
        },
    };
    let deciding = |assumption: &Assumption| match assumption {
        Assumption::Nonnegative(variables) => {
            let binding: Vec<usize> = variables.iter().copied().filter(|&j| binds(j)).collect();
            (!binding.is_empty()).then_some(Assumption::Nonnegative(binding))
        }
        // A factor in the objective is usually meant as a variable, unless the outcome is absurd.
        &Assumption::Undeclared {
            variable,
            is_in_objective: true,
        } => (matches!(kind, Kind::Unbounded | Kind::Runaway) || binds(variable))
            .then(|| assumption.clone()),
        _ => Some(assumption.clone()),
    };
    assumptions.made.iter().filter_map(deciding).collect()
}
