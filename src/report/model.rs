//! What an end point says of a model's optimum.

use crate::assessment::Assessment;
use crate::diagnosis::Cause;
use crate::interval::Interval;
use crate::judge::ranking::{Candidate, Status};
use crate::judge::{Optimality, Verdict};
use crate::problem::expression::Regularity;
use crate::problem::{Objective, Problem};
use crate::words::{as_printed, rounded};

const POINT_DIGITS: usize = 4;
/// Rounding a point changes its objective by less than this many digits, except across a jump.
const AGREEING_DIGITS: usize = 2;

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

/// "at q = 5", with `lead` for the "at". If the objective jumps between `x` and the point that is
/// printed for it: "just beside q = 5 (exactly there, it is 17)".
pub fn place_of(lead: &str, problem: &Problem, objective: &Objective, x: &[f64]) -> String {
    let point = problem.point_by_name(&x[..objective.variables], POINT_DIGITS);
    match value_across_jump(objective, x).map(|value| rounded(value, 6)) {
        Some(value) => format!("just beside {point} (exactly there, it is {value})"),
        None => format!("{lead} {point}"),
    }
}

/// The objective at the point that is printed for `x`, if it jumps on the way there.
fn value_across_jump(objective: &Objective, x: &[f64]) -> Option<f64> {
    let printed: Vec<f64> = x.iter().map(|&v| as_printed(v, POINT_DIGITS)).collect();
    let span = |(&a, &b): (&f64, &f64)| Interval::point(a).hull(Interval::point(b));
    let between: Vec<Interval> = x.iter().zip(&printed).map(span).collect();
    if objective.formula.regularity(&between) >= Regularity::Continuous {
        return None;
    }
    let [here, there] = [x, &printed].map(|x| objective.value(x));
    (as_printed(here, AGREEING_DIGITS) != as_printed(there, AGREEING_DIGITS)).then_some(there)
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
    let place = place_of("at the feasible point", problem, objective, &better.x);
    format!("and {} {place}", rounded(objective.value(&better.x), 6))
}
