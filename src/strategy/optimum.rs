//! The automatic method on an optimisation model.
//!
//! The KKT conditions hold at maxima and saddles too, so unless the model is convex, the objective
//! must lead: by descent from the start, and then from other starts. The best point wins, even if
//! it is no KKT point.

use super::conclusion::{Conclusion, Step};
use super::multistart::{self, DESCENT_BUDGET, better_of};
use super::nearby::solution_near;
use super::{certificate, remedies, review};
use crate::budget::Stoppable;
use crate::judge::exhaustive::{self, SHORT_SEARCH, optimum};
use crate::judge::ranking::{Candidate, Status};
use crate::judge::{Infeasibility, Solution, distance};
use crate::methods::lagrangian::{Descent, TYPED, with_multipliers};
use crate::methods::{Ending, Flow, Search};
use crate::problem::Objective;

/// For the general phases, where descent has found no KKT point.
const SIDE_ITERATIONS: usize = 3000;

/// Ends the run, unless the model is a convex quadratic program, which the general phases solve
/// best.
pub fn run(search: &mut Search, objective: &Objective) -> Step {
    let problem = search.problem;
    let is_convex = multistart::is_presumed_convex(problem, objective);
    if !is_convex {
        search.observer = review::ignore;
    }
    search.begin()?;
    search.monitor.enter("finding the start's multipliers");
    let mut best = match kkt_point_at_start(search, objective)? {
        Some(solution) => Candidate::kkt(solution),
        None if is_convex && problem.function.affine().is_some() => return Ok(()),
        None if is_convex => {
            remedies::first_newton(search)?;
            descend(search, objective)?
        }
        None => descend(search, objective)?,
    };
    if !(is_convex && best.status == Status::Kkt) {
        search.monitor.enter("best of other starts");
        best = multistart::challenge(problem, objective, best, search.budget)?;
    }
    if matches!(best.status, Status::Feasible | Status::Infeasible(_))
        && let Some(solution) = kkt_point_by_newton(search, &best)?
    {
        best = better_of(problem, objective, best, Candidate::kkt(solution));
    }
    if best.status == Status::Kkt {
        return Err(search.finish_at(best.x, Ending::Accepted).into());
    }
    search.finish_at(best.x, Ending::GaveUp);
    search.best.clone_from(&search.x);
    certificate::seek(search)?;
    if matches!(best.status, Status::Infeasible(_)) && exhaustive::is_small(problem) {
        search.monitor.enter("exhaustive search");
        let is_infeasible = search.budget.attempt(SHORT_SEARCH, |budget| {
            optimum::is_infeasible(problem, objective, budget)
        })?;
        if is_infeasible == Some(true) {
            return Err(Conclusion::Infeasible(Infeasibility::Conflict(None)));
        }
    }
    Err(Conclusion::NoKktPoint(best.status))
}

/// The KKT point whose variables are those of the start, if there is one.
fn kkt_point_at_start(search: &Search, objective: &Objective) -> Stoppable<Option<Solution>> {
    let problem = search.problem;
    let is_promising = |x: &Vec<f64>| !distance::is_plainly_far(problem, x, &problem.evaluate(x));
    match with_multipliers(problem, objective, &search.x).filter(is_promising) {
        Some(x) => multistart::kkt_point_within(problem, objective, &x, TYPED, search.budget),
        None => Ok(None),
    }
}

fn descend(search: &mut Search, objective: &Objective) -> Flow<Candidate> {
    let (problem, start, budget) = (
        search.problem,
        search.origin.clone(),
        search.budget.part(DESCENT_BUDGET),
    );
    search.observer = review::ignore;
    search.monitor.enter("augmented Lagrangian");
    let mut on_step = |x: &[f64], f: &[f64]| {
        search.monitor.evaluations += 1;
        search.monitor.jacobian_evaluations += 1;
        // The latest point is the best, whatever its residual.
        search.best_error = f64::INFINITY;
        search.step_to(x.to_vec(), f.to_vec())
    };
    multistart::descend(
        &mut Descent::new(problem, objective, &budget),
        &start,
        &mut on_step,
    )
}

/// Newton's method on the KKT system may succeed where descent is too slow, or has stalled.
fn kkt_point_by_newton(search: &mut Search, best: &Candidate) -> Stoppable<Option<Solution>> {
    let (problem, budget) = (search.problem, search.budget);
    search.monitor.enter("Newton on the KKT system");
    for start in [&best.x, &search.origin] {
        if let (x, true) = remedies::side_run(problem, start, SIDE_ITERATIONS, budget)? {
            return Ok(solution_near(problem, &x, budget)?.ok());
        }
    }
    let x = remedies::plain_newton(problem, &search.given, budget)?;
    Ok(solution_near(problem, &x, budget)?.ok())
}
