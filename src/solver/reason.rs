//! Says in words what happened in a run, and what to try.

use super::modern::certificate;
use super::monitor::Ending;
use super::options::{Method, Options, Stop};
use super::{Run, Verdict};
use crate::merit::Merit;
use crate::problem::Problem;
use crate::words::{counted, number, rounded};

pub fn explain(problem: &Problem, options: &Options, run: &Run) -> String {
    let mut reason = explain_ending(problem, options, run);
    if !run.merit_history[0].is_finite() && run.ending != Ending::UndefinedAtStart {
        let fault = undefined_row(problem, &options.start.clone().unwrap_or_else(|| problem.default_start()));
        reason = format!("{fault} The run went on from a point where F is defined. {reason}");
    }
    let Some(objective) = &problem.objective else { return reason };
    let meaning = match (&run.optimality, run.verdict) {
        (Some(optimality), _) => optimality.explain(problem, objective, run),
        (_, Verdict::Infeasible) => {
            "So the model has no optimum: its constraints conflict, or its objective is unbounded.".into()
        }
        _ => "The KKT conditions can also fail at an optimum that lies on a kink of abs, min or max.".into(),
    };
    format!("{reason} {meaning}")
}

fn explain_ending(problem: &Problem, options: &Options, run: &Run) -> String {
    if let Some(weights) = &run.certificate {
        return certificate::explain(problem, weights);
    }
    let (residual, rule) = (rounded(run.residual, 2), options.rule());
    let tested = match rule.stop {
        Stop::Merit => "merit value",
        Stop::Gradient => "gradient norm",
        Stop::Residual => "residual",
    };
    let met = format!("The {tested} fell below {}", number(rule.tolerance));
    if let Some(standstill) = run.standstill {
        return format!(
            "The gradient is close to zero, but the residual is {residual}. {}",
            standstill.explain(options.minimised_merit())
        );
    }
    match (run.verdict, run.ending) {
        (Verdict::Solved, _) if run.iterations == 0 => {
            format!("The start is already a solution: its residual is {residual}.")
        }
        (Verdict::Solved, _) => format!("The residual is {residual}."),
        (Verdict::Approximate, _) => format!("{met}. The residual is {residual}; for more digits, use a smaller tolerance."),
        (_, Ending::UndefinedAtStart) => format!("{} Choose another start.", undefined_row(problem, &run.x)),
        (_, Ending::RuleMet) if options.merit == Merit::MangasarianSolodov && rule.stop == Stop::Merit => format!(
            "{met}, but the residual is {residual}: M shrinks to zero as α nears 1. Use a larger α or a smaller tolerance."
        ),
        (_, Ending::RuleMet) => format!("{met}, but the residual is still {residual}. Use a smaller tolerance."),
        (_, Ending::IterationLimit) => format!(
            "The limit of {} was reached with residual {residual}. Raise the limit, or try another method or start.",
            counted(rule.max_iterations, "iteration")
        ),
        (_, Ending::Flat) => format!(
            "No solution found: the gradient is close to zero while the residual is still {residual}. Try the automatic method, or another start."
        ),
        (_, Ending::Ray) => "No solution found: Lemke's method ended on a ray, which does not prove that there is none. Try the automatic method.".into(),
        _ if options.method == Method::Lemke => format!("No solution found: rounding stopped Lemke's method at residual {residual}. Try the automatic method."),
        (_, Ending::GaveUp) => format!(
            "No solution found: the smallest residual reached is {residual}. That does not prove that there is none. \
             Check the signs and bounds, or try a start nearer to where you expect one."
        ),
        _ if options.method == Method::Newton => format!("No solution found: Newton's method stalled at residual {residual}. Try the automatic method, or another start."),
        _ if options.method == Method::Descent => format!(
            "No step along Algorithm 4.2's direction lowers the merit enough; the residual is {residual}. \
             The method is only sure to work where F is strongly monotone. Try a smaller σ, or L-BFGS."
        ),
        _ => format!(
            "The line search found no acceptable step; the residual is {residual}. \
             Rounding, a kink or the edge of F's domain may be in the way. Try a larger tolerance or another start."
        ),
    }
}

/// Names the row that makes the merit undefined at the start `x`.
fn undefined_row(problem: &Problem, x: &[f64]) -> String {
    let f = problem.evaluate(x);
    match f.iter().position(|entry| !entry.is_finite()) {
        Some(row) => {
            let fault = if f[row].is_nan() { "is undefined" } else { "is infinite or overflows" };
            format!("Row {0} (F{0}, paired with {1}) {fault} at the start.", row + 1, problem.name(row))
        }
        None => "The merit value overflows at the start.".into(),
    }
}
