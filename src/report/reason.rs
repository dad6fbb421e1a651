//! Says what happened in a run, and what to try.

use super::account::Report;
use super::certificate;
use super::equilibrium::about_equilibrium;
use super::model::{about_optimum, goal, place_of, value_at};
use super::readings::other_readings;
use crate::budget::Interruption;
use crate::diagnosis::{Cause, Plateau};
use crate::judge::Verdict;
use crate::merit::{Guarantee, Merit};
use crate::methods::{Ending, Halt, Slip, Stop};
use crate::problem::definiteness::Monotonicity;
use crate::problem::{Objective, Problem};
use crate::strategy::Method;
use crate::vector::largest_magnitude;
use crate::words::{counted, number, rounded, rounded_up};

/// More iterations are worth advising only if the second half of the run brought the merit below
/// this share.
const STILL_FALLING: f64 = 0.99;
/// Below this α, it is mostly the factor α² − 1 that makes M small.
const ALPHA_NEAR_ONE: f64 = 1.01;

const GUESSED: &str = "The text compares two constants that rounding cannot tell apart. The outcome of that was guessed, so nothing is proved.";

impl Report<'_> {
    /// What happened and what to try.
    pub fn reason(&self) -> String {
        let mut sentences = Vec::from_iter(about_start(self));
        sentences.extend(about_halt(self));
        sentences.push(about_end(self));
        sentences.extend(about_bounds(self));
        // After a slip, it is the text that needs attention.
        if !matches!(self.ending, Ending::Slipped { .. })
            || self.assessment.verdict == Verdict::Solved
        {
            sentences.extend(about_optimum(self.problem, self.assessment, self.x));
        }
        sentences.extend(about_equilibrium(self.problem, self.assessment, self.x));
        sentences.extend(
            other_readings(self.problem, self.assessment)
                .into_iter()
                .map(|reading| reading.note),
        );
        sentences.extend(self.problem.unused_data());
        sentences.extend(self.problem.has_guessed.then(|| GUESSED.into()));
        sentences.join(" ")
    }
}

/// For a value of a sweep that was never solved for.
pub fn unreached(ending: Ending) -> String {
    format!("{}. This value was not reached.", why_stopped(ending))
}

fn why_stopped(ending: Ending) -> &'static str {
    match ending {
        Ending::Interrupted(Interruption::Listener) => "The run was cancelled",
        Ending::Interrupted(Interruption::OutOfMemory) => {
            "There is not enough memory to factor this problem's matrix"
        }
        _ => "The time limit allows no further work",
    }
}

fn about_halt(report: &Report) -> Option<String> {
    let Halt { line, cause, .. } = report.halt?;
    Some(format!("The run ends at line {line}: {cause}."))
}

fn about_bounds(report: &Report) -> Option<String> {
    let Report {
        problem,
        options,
        x,
        ..
    } = *report;
    let i = report.assessment.outside?;
    let (side, bound) = match x[i] < problem.lower[i] {
        true => ("below", problem.lower[i]),
        false => ("above", problem.upper[i]),
    };
    let advice = match options.minimised().merit {
        Merit::Objective => {
            " The objective knows nothing of the bounds: project onto them, as projected gradient does, or go down Ψ."
        }
        _ => "",
    };
    Some(format!(
        "The run ends outside the bounds: {} = {} is {side} its bound {}.{advice}",
        problem.label(i),
        number(x[i]),
        number(bound)
    ))
}

fn about_start(report: &Report) -> Option<String> {
    let Report {
        problem,
        start,
        ending,
        ..
    } = *report;
    let is_undefined = || {
        !report
            .options
            .minimised()
            .total(problem, start, &problem.evaluate(start))
            .is_finite()
    };
    let has_moved_on = !report.merit_history[0].is_finite()
        && ending != Ending::UndefinedAtStart
        && is_undefined();
    has_moved_on.then(|| {
        format!(
            "{} The run went on from a point where F is defined.",
            undefined_row(problem, start)
        )
    })
}

fn about_end(report: &Report) -> String {
    let (
        Report {
            problem,
            options,
            x,
            ..
        },
        residual,
    ) = (*report, rounded(report.residual, 2));
    let proof = report.assessment.proof.map_or(String::new(), |proof| {
        format!(
            " A true solution is proved to lie within {} of this point, in every entry.",
            rounded_up(proof.radius)
        )
    });
    if let Some(sentences) = problem
        .objective
        .as_ref()
        .filter(|_| !report.assessment.verdict.is_success())
        .and_then(|objective| about_model(report, objective))
    {
        return sentences;
    }
    let (merit, flat) = (
        options.minimised().merit,
        "The gradient is close to zero, but no solution is close by",
    );
    let advice = if options.method == Method::Auto {
        "Check the signs and bounds."
    } else {
        "Try the automatic method."
    };
    let none = match report.assessment.verdict {
        Verdict::Infeasible => {
            "There is no solution, as a search of all the bounds proves in interval arithmetic"
        }
        _ => "No solution found",
    };
    match &report.assessment.cause {
        Cause::Inconsistent(None) => {
            format!("{none}. The best point reached has the residual {residual}. {advice}")
        }
        Cause::Solution if report.merit_history.len() == 1 => {
            format!("The start is already a solution: its residual is {residual}.{proof}")
        }
        Cause::Solution => format!("The residual is {residual}.{proof}"),
        Cause::Near if report.halt.is_some() => format!("The residual is {residual}.{proof}"),
        Cause::Near => {
            format!(
                "{}. The residual is {residual}; for more digits, use a smaller tolerance.{proof}",
                rule_met(report)
            )
        }
        Cause::Dip { gradient_norm } => format!(
            "{flat}; the residual is {residual}. This is a true stationary point of {}, to working precision: with no \
             tolerance, further iterations stay here and the gradient norm ends at {}. Try another start or merit function.",
            merit.symbol_on(problem),
            rounded(*gradient_norm, 1)
        ),
        Cause::Plateau(evidence) => {
            format!(
                "{flat}; the residual is {residual}. This is a plateau: {}",
                about_plateau(*evidence, merit, merit.symbol_on(problem))
            )
        }
        &Cause::Runaway { variable } => format!(
            "{none}: {} is running away, and has reached {}. The residual is {residual}, and going \
             farther out leads to no solution. {advice}",
            problem.label(variable),
            rounded(x[variable], 3)
        ),
        Cause::Pole => format!(
            "{none}: the run has ended beside a pole, a point where F is undefined. The residual is \
             {residual}, but F does not meet the conditions there. {advice}"
        ),
        Cause::Kink => format!(
            "{none}: the run has ended where F may jump. The residual is {residual}, and a jump across 0 is no solution. {advice}"
        ),
        Cause::Refuted(_) => {
            "No equilibrium was found. That does not prove that there is none.".into()
        }
        Cause::Undefined => format!("{} Choose another start.", undefined_row(problem, x)),
        cause => match cause.certificate() {
            Some(proof) => format!(
                "There is no solution. {}",
                certificate::explain(problem, proof)
            ),
            None => about_stall(report),
        },
    }
}

/// For a run that has failed. `None` where the words for any problem will do.
fn about_model(report: &Report, objective: &Objective) -> Option<String> {
    let Report {
        problem,
        x,
        assessment,
        ..
    } = *report;
    let (goal, value) = (goal(objective), value_at(objective, x));
    let here = format!("{value} {}", place_of("at", problem, objective, x));
    let is_best = assessment.is_best_found;
    let found = if is_best {
        format!("The best feasible point found has {here}.")
    } else {
        format!("The run ends with {here}.")
    };
    Some(match &report.assessment.cause {
        Cause::Conflict(Some(proof)) => {
            format!("The constraints conflict, so no point is feasible. {}", certificate::explain(problem, proof))
        }
        Cause::Conflict(None) if assessment.verdict == Verdict::Infeasible => {
            "The constraints conflict: a search of all the bounds, in interval arithmetic, proves that no point is feasible.".into()
        }
        Cause::Conflict(None) => {
            "No feasible point was found from any start, so the constraints seem to conflict. That is not proved."
                .into()
        }
        Cause::Unbounded(Some(proof)) => format!(
            "The objective is unbounded, so there is no {goal}: the constraints can be met, but the KKT conditions cannot. {}",
            certificate::explain(problem, proof)
        ),
        Cause::Unbounded(None) => format!(
            "The objective seems to be unbounded, with no {goal}: it was still improving at a feasible point with {here}."
        ),
        Cause::Inconsistent(Some(proof)) => {
            format!(
                "The KKT conditions have no solution, so there is no {goal}. {}",
                certificate::explain(problem, proof)
            )
        }
        Cause::Cusp => format!(
            "{found} There the gradients of the active constraints are linearly dependent, so the constraint \
             qualification (LICQ) fails. Such a point can be the {goal} and yet have no multipliers; these grow without limit."
        ),
        Cause::Kink if is_best => format!(
            "{found} It lies on a kink or a jump, where the KKT conditions need not hold, so it is not confirmed as the {goal}."
        ),
        Cause::Kink => format!(
            "{found} It lies on a kink or a jump, where the KKT conditions need not hold. Try the automatic method."
        ),
        Cause::Pole if is_best => format!(
            "{found} It lies beside a pole, where a value or a slope is infinite, so the KKT conditions cannot confirm it \
             as the {goal}."
        ),
        &Cause::Runaway { variable } if is_best => format!(
            "{found} The objective does not get worse as {} runs away, so the {goal} seems not to be attained.",
            problem.label(variable)
        ),
        Cause::Refuted(_) => "The run was stopped before it could go on to a better point.".into(),
        Cause::Stall if is_best => format!("{found} It is no KKT point, so it is not confirmed as the {goal}."),
        _ => return None,
    })
}

fn about_plateau(evidence: Plateau, merit: Merit, symbol: &str) -> String {
    match (evidence, merit.profile().guarantee) {
        (Plateau::Lower(lower), _) => {
            format!(
                "with no tolerance, further iterations lower {symbol} to {}.",
                number(lower)
            )
        }
        (Plateau::ByTheorem, guarantee) => {
            let ground = guarantee.map_or(
                String::new(),
                |Guarantee {
                     needs_definite,
                     source,
                 }| {
                    format!(
                        "{}, so by {source} ",
                        if needs_definite {
                            "F′ is positive definite"
                        } else {
                            "F is monotone"
                        }
                    )
                },
            );
            format!(
                "{ground}the slope of {symbol} is small here but not zero. A smaller tolerance lets the run go on."
            )
        }
    }
}

fn rule_met(report: &Report) -> String {
    let rule = report.options.rule();
    let tested = match rule.stop {
        Stop::Merit => "merit value",
        Stop::Gradient => "gradient norm",
        Stop::Residual => "residual",
    };
    format!("The {tested} fell below {}", number(rule.tolerance))
}

fn about_stall(report: &Report) -> String {
    let (
        Report {
            problem,
            options,
            ending,
            ..
        },
        residual,
    ) = (*report, rounded(report.residual, 2));
    let is_small_by_alpha = options.merit == Merit::MangasarianSolodov
        && options.rule().stop == Stop::Merit
        && options.alpha < ALPHA_NEAR_ONE;
    match (ending, options.method) {
        _ if report.assessment.verdict == Verdict::Stationary => format!(
            "The gradient is close to zero, but no solution is close by; the residual is {residual}. Further iterations \
             did not settle whether the slope is zero or only small. Try another start."
        ),
        (Ending::RuleMet, _) if is_small_by_alpha => format!(
            "{}, but the residual is {residual}: M shrinks to zero as α nears 1. Use a larger α or a smaller tolerance.",
            rule_met(report)
        ),
        (Ending::RuleMet, _) if options.merit == Merit::Own => format!(
            "{}, but no solution is close by; the residual is {residual}. Check that φ is 0 only on the corner, and \
             positive elsewhere.",
            rule_met(report)
        ),
        (Ending::RuleMet, _) => format!(
            "{}, but no solution is close by; the residual is {residual}. Use a smaller tolerance.",
            rule_met(report)
        ),
        (Ending::IterationLimit, _) => about_limit(report),
        (Ending::Interrupted(_), Method::Own) => format!("{}. This is the last iterate; its residual is {residual}.", why_stopped(ending)),
        (Ending::Slipped { slip: Slip::Diverged, .. }, _) => format!(
            "The iterates have grown to {}, so the method diverges here. Try a shorter step.",
            rounded(largest_magnitude(report.x), 2)
        ),
        (Ending::Halted { .. } | Ending::Slipped { .. }, _) => format!("The last iterate has the residual {residual}."),
        (Ending::Interrupted(_), _) => format!("{}. This is the best point so far; its residual is {residual}.", why_stopped(ending)),
        (Ending::Ray, _) => {
            "No solution found: Lemke's method ended on a ray, which does not prove that there is none. \
                             Try the automatic method."
                .into()
        }
        (_, Method::Auto) => format!(
            "No solution found: the best point reached has the residual {residual}. That does not prove that there is \
             none. Check the signs and bounds, or try a start nearer to where you expect one."
        ),
        (_, Method::Lemke) => {
            format!(
                "No solution found: rounding stopped Lemke's method at residual {residual}. Try the automatic method."
            )
        }
        (_, Method::Descent) => format!(
            "No step along Algorithm 4.2's direction lowers the merit enough; the residual is {residual}. {}",
            about_descent(problem, report.x, options.merit)
        ),
        (_, Method::Lbfgs) => format!(
            "The line search found no acceptable step; the residual is {residual}. \
             Rounding, a kink or the edge of F's domain may be in the way. Try a larger tolerance or another start."
        ),
        _ => format!(
            "No solution found: {} stalled at residual {residual}. Try the automatic method, or another start.",
            options.method_names()[1]
        ),
    }
}

fn about_limit(report: &Report) -> String {
    let (merits, options) = (report.merit_history, report.options);
    // A text need not lower the merit at every step.
    let (earlier, later) = merits.split_at((merits.len() / 2 + 1).min(merits.len()));
    let [before, since] =
        [earlier, later].map(|half| half.iter().copied().fold(f64::INFINITY, f64::min));
    let is_falling = merits.len() < 3 || before - since > (1.0 - STILL_FALLING) * before.abs();
    let advice = if options.text().is_some_and(|text| !text.sets_x()) {
        "No line of the text changes x."
    } else if is_falling || !options.method.follows_merit() {
        "Raise the limit, or try another method or start."
    } else if since > before {
        "The merit was lower in the first half of the run, so more iterations are unlikely to help."
    } else {
        "The merit has all but stopped falling, so try another method or start."
    };
    let limit = counted(options.rule().max_iterations, "iteration");
    format!(
        "The limit of {limit} was reached with residual {}. {advice}",
        rounded(report.residual, 2)
    )
}

/// Blames only a hypothesis that is not known to hold.
fn about_descent(problem: &Problem, x: &[f64], merit: Merit) -> &'static str {
    match (Monotonicity::of(problem, &[x]).is_strongly_monotone, merit) {
        (Some(true), merit) if merit != Merit::FischerBurmeister => {
            "F is strongly monotone, but Theorem 4.3 is for Ψ: with another merit function, the direction need not \
             descend. Try Ψ, or L-BFGS."
        }
        (Some(true), _) => {
            "F is strongly monotone, but Theorem 4.3 also needs σ below its modulus, and exact arithmetic. \
             Try a smaller σ, or L-BFGS."
        }
        (None, _) => {
            "The method is only sure to work where F is strongly monotone, which is not known here. \
             Try a smaller σ, or L-BFGS."
        }
        _ => {
            "The method is only sure to work where F is strongly monotone, and this one is not. Try L-BFGS."
        }
    }
}

/// Names the row that makes the merit undefined at the start `x`.
fn undefined_row(problem: &Problem, x: &[f64]) -> String {
    let f = problem.evaluate(x);
    match f.iter().position(|entry| !entry.is_finite()) {
        Some(row) => {
            let fault = if f[row].is_nan() {
                "is undefined"
            } else {
                "is infinite or overflows"
            };
            format!(
                "Row {0} (F{0}, paired with {1}) {fault} at the start.",
                row + 1,
                problem.name(row)
            )
        }
        None => "The merit value overflows or is undefined at the start.".into(),
    }
}
