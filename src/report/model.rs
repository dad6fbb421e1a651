//! What an end point says of a model's optimum.

use crate::assessment::Assessment;
use crate::diagnosis::Cause;
use crate::judge::ranking::{Candidate, Status};
use crate::judge::{Optimality, Verdict};
use crate::problem::{Objective, Problem};
use crate::words::rounded;

pub fn goal(objective: &Objective) -> &'static str {
    if objective.maximize {
        "maximum"
    } else {
        "minimum"
    }
}

/// "objective = 4"
pub fn value_at(objective: &Objective, x: &[f64]) -> String {
    format!("{} = {}", objective.name(), rounded(objective.value(x), 6))
}

/// For a model that has ended at or near a KKT point.
pub fn about_optimum(problem: &Problem, assessment: &Assessment, x: &[f64]) -> Option<String> {
    let objective = problem.objective.as_deref()?;
    let (solution, better) = match &assessment.cause {
        Cause::Refuted(better) => (x, Some(better)),
        _ => (assessment.solution.as_deref()?, assessment.better.as_ref()),
    };
    let (goal, value) = (goal(objective), value_at(objective, solution));
    let this = if assessment.verdict == Verdict::Approximate {
        "this is close to"
    } else {
        "this is"
    };
    Some(match (assessment.optimality?, better) {
        (Optimality::Global, _) if problem.is_convex() => {
            format!("The model is convex, so {this} its {goal}: {value}.")
        }
        (Optimality::Global, _) => {
            format!(
                "A search of the whole feasible set proves that {this} the global {goal}: {value}."
            )
        }
        (Optimality::Local, Some(better)) => {
            format!(
                "By proof, {this} a local {goal}, but not the best: {value} here, {}.",
                rival(problem, objective, better)
            )
        }
        (Optimality::Local, None) => {
            format!(
                "By proof, {this} a local {goal}: {value}. A search found no better one, but cannot rule one out."
            )
        }
        (_, Some(better)) => {
            format!(
                "This is not the {goal}, although the KKT conditions hold: {value} here, {}.",
                rival(problem, objective, better)
            )
        }
        (_, None) => format!(
            "Here {value}. Nothing better was found, which does not prove that {this} the {goal}."
        ),
    })
}

fn rival(problem: &Problem, objective: &Objective, better: &Candidate) -> String {
    if better.status == Status::Unbounded {
        return "and elsewhere it seems to improve without limit".into();
    }
    let point = problem.point_by_name(&better.x[..objective.variables], 4);
    format!(
        "and {} at the feasible point {point}",
        rounded(objective.value(&better.x), 6)
    )
}
