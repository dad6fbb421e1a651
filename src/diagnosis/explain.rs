//! Finds the cause of a run's end.

use super::cause::Cause;
use super::end::End;
use super::{model, runaway, standstill};
use crate::budget::Stoppable;
use crate::judge::ranking::Status;
use crate::judge::{Doubt, Infeasibility, Judgement, Verdict};
use crate::methods::Ending;
use crate::problem::expression::Regularity;
use crate::strategy::Conclusion;

/// A pole passes for a solution only where the error in natural units is below this, and within
/// this many units of it.
const DECEPTIVE: f64 = 1e-2;
/// From this many units on, a variable can be why the judge has doubted a point.
const FAR_OUT: f64 = 4.0;
/// A method that is stopped by a jump ends within this share of each variable's size from it.
const AT_JUMP: f64 = 1e-6;

pub fn explain(end: &End, judgement: &Judgement) -> Stoppable<Cause> {
    let is_nonlinear = end.problem.function.affine().is_none();
    Ok(match (judgement.verdict, end.conclusion) {
        (Verdict::Solved, _) => Cause::Solution,
        (Verdict::Approximate, _) => Cause::Near,
        (_, Conclusion::Infeasible(proof)) => match proof.clone() {
            // A pole or a runaway says why the conditions come so close to holding.
            Infeasibility::Inconsistent(None) if is_nonlinear => {
                false_lead(end).unwrap_or(Cause::Inconsistent(None))
            }
            Infeasibility::Inconsistent(certificate) => Cause::Inconsistent(certificate),
            Infeasibility::Conflict(certificate) => Cause::Conflict(certificate),
            Infeasibility::Unbounded(certificate) => Cause::Unbounded(Some(certificate)),
        },
        (_, Conclusion::NoKktPoint(Status::Unbounded)) => Cause::Unbounded(None),
        (_, Conclusion::NoKktPoint(Status::Infeasible(_))) => Cause::Conflict(None),
        (_, Conclusion::NoKktPoint(_)) => model::best_point(end).unwrap_or(Cause::Stall),
        (_, Conclusion::Stopped(Ending::Interrupted(_) | Ending::Slipped { .. })) => Cause::Stall,
        (_, Conclusion::Stopped(Ending::UndefinedAtStart)) => Cause::Undefined,
        (verdict, &Conclusion::Stopped(ending)) => {
            failure(end, verdict, ending)?.unwrap_or(Cause::Stall)
        }
    })
}

fn failure(end: &End, verdict: Verdict, ending: Ending) -> Stoppable<Option<Cause>> {
    if let Some(cause) = model::growing_cusp(end).or_else(|| false_lead(end)) {
        return Ok(Some(cause));
    }
    let problem = end.problem;
    let around = problem.box_about(end.x, |j| AT_JUMP * problem.size(j, end.x[j]));
    let is_at_jump =
        end.doubt == Some(Doubt::Jump) || problem.regularity(&around) == Regularity::Defined;
    Ok(match ending {
        _ if verdict == Verdict::Stationary => standstill::classify(end)?,
        _ if is_at_jump && end.iterations > 0 => Some(Cause::Kink),
        // Another rule may have been met anywhere, so a slope is no surprise and no plateau.
        Ending::RuleMet | Ending::Flat => {
            standstill::classify(end)?.filter(|cause| matches!(cause, Cause::Dip { .. }))
        }
        _ => runaway::drifting(end)?.map(|variable| Cause::Runaway { variable }),
    })
}

/// A pole, a jump or a way to infinity, where the residual is small with no solution there.
fn false_lead(end: &End) -> Option<Cause> {
    let (problem, x) = (end.problem, end.x);
    let is_deceptive = problem.residual_in_units(x, &problem.evaluate(x)) < DECEPTIVE;
    let may_have_pole = || {
        problem.regularity(&problem.box_about(x, |j| DECEPTIVE * problem.units().variables[j]))
            == Regularity::Unknown
    };
    if (end.doubt == Some(Doubt::Pole) && problem.contains(x)) || (is_deceptive && may_have_pole())
    {
        return Some(Cause::Pole);
    }
    if is_deceptive && end.doubt == Some(Doubt::Jump) {
        return Some(Cause::Kink);
    }
    let far_out = runaway::outlying(problem, x)
        .into_iter()
        .find(|&j| x[j].abs() > FAR_OUT * problem.units().variables[j]);
    let variable = far_out
        .filter(|_| end.doubt == Some(Doubt::Unresolved))
        .or_else(|| runaway::fading(end))?;
    Some(Cause::Runaway { variable })
}
