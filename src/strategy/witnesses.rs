//! Gathers what the judge needs to know of the end of a run.

use super::conclusion::Conclusion;
use super::multistart;
use super::nearby::{Found, solution_at, solution_near};
use super::remedies::side_run;
use crate::budget::{Budget, Stoppable};
use crate::judge::ranking::Candidate;
use crate::judge::{Claim, Doubt, Infeasibility, Solution, Verdict, Witnesses, distance};
use crate::methods::{Ending, refinement};
use crate::problem::Problem;

/// Above this residual in natural units, a point does not share thirteen digits with a solution,
/// and a step or two of refinement may not reach one.
const AFAR: f64 = 1e-9;
/// From close to a solution, these are ample.
const ITERATIONS_FROM_AFAR: usize = 100;

/// The witnesses for the end point `x`; and where no solution is among them, why not.
pub fn gather(
    problem: &Problem,
    x: &[f64],
    conclusion: &Conclusion,
    claim: Claim,
    budget: &Budget,
) -> Stoppable<(Witnesses, Option<Doubt>)> {
    let found = solution(problem, x, conclusion, claim, budget)?;
    let mut witnesses = Witnesses {
        solution: found.clone().ok(),
        ..Witnesses::default()
    };
    match conclusion {
        Conclusion::Infeasible(proof) => witnesses.infeasibility = Some(proof.clone()),
        // The run has looked for a better point itself.
        Conclusion::Stopped(Ending::Accepted) => {}
        _ => witnesses.rival = rival(problem, x, claim, witnesses.solution.as_ref(), budget)?,
    }
    Ok((witnesses, found.err()))
}

/// The solution that `x` leads to, which need not be close.
pub fn solution(
    problem: &Problem,
    x: &[f64],
    conclusion: &Conclusion,
    claim: Claim,
    budget: &Budget,
) -> Found {
    match conclusion {
        Conclusion::Stopped(Ending::Accepted) => match solution_at(problem, x.to_vec(), budget)? {
            Err(_) => solution_near(problem, x, budget),
            found => Ok(found),
        },
        Conclusion::Stopped(Ending::Interrupted(_)) | Conclusion::NoKktPoint(_) => {
            Ok(Err(Doubt::Far))
        }
        Conclusion::Stopped(_) => solution_from(problem, x, claim, budget),
        // The doubt may say why the conditions come so close to holding.
        Conclusion::Infeasible(Infeasibility::Inconsistent(None)) => {
            solution_near(problem, x, budget)
        }
        Conclusion::Infeasible(_) => Ok(Err(Doubt::Far)),
    }
}

fn solution_from(problem: &Problem, x: &[f64], claim: Claim, budget: &Budget) -> Found {
    let f = problem.evaluate(x);
    if distance::is_plainly_far(problem, x, &f) {
        return Ok(Err(Doubt::Far));
    }
    if !refinement::is_slow_from_afar(problem) || problem.residual_in_units(x, &f) <= AFAR {
        return solution_near(problem, x, budget);
    }
    if claim.depends_on_distance(problem.residual(x, &f))
        && let (solved, true) = side_run(problem, x, ITERATIONS_FROM_AFAR, budget)?
    {
        return solution_near(problem, &solved, budget);
    }
    Ok(Err(Doubt::Far))
}

/// The solution that `x` is close to, or else one that Newton's method and its remedies find from there.
pub fn solution_reached_from(
    problem: &Problem,
    x: &[f64],
    budget: &Budget,
) -> Stoppable<Option<Solution>> {
    let is_far = distance::is_plainly_far(problem, x, &problem.evaluate(x));
    if !is_far
        && !refinement::is_slow_from_afar(problem)
        && let Ok(solution) = solution_near(problem, x, budget)?
    {
        return Ok(Some(solution));
    }
    match side_run(problem, x, ITERATIONS_FROM_AFAR, budget)? {
        (solved, true) => Ok(solution_near(problem, &solved, budget)?.ok()),
        _ => Ok(None),
    }
}

/// For a model: the best point that is known, if the run has reached a KKT point that may not be.
fn rival(
    problem: &Problem,
    x: &[f64],
    claim: Claim,
    solution: Option<&Solution>,
    budget: &Budget,
) -> Stoppable<Option<Candidate>> {
    let Some((objective, solution)) = problem.objective.as_deref().zip(solution) else {
        return Ok(None);
    };
    if multistart::is_presumed_convex(problem, objective)
        || !Verdict::by_distance(problem, x, claim, Some(solution)).is_success()
    {
        return Ok(None);
    }
    multistart::challenge(problem, objective, Candidate::kkt(solution.clone()), budget).map(Some)
}
