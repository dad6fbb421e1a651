//! The automatic method on an optimisation model.
//!
//! The KKT conditions hold at maxima and saddles too, so unless the model is convex, the objective
//! must lead: by descent from the start, and then from other starts. The best point wins, even if
//! it is no KKT point.

use super::conclusion::{Conclusion, Step};
use super::descent::{self, better_of, kkt_point_within};
use super::multistart::{self, DESCENT_BUDGET};
use super::nearby::solution_near;
use super::{certificate, remedies, review};
use crate::budget::{Budget, Stoppable};
use crate::judge::exhaustive::{self, SHORT_SEARCH, optimum};
use crate::judge::ranking::{Candidate, Status};
use crate::judge::{Infeasibility, Solution, distance};
use crate::methods::lagrangian::{Descent, TYPED, with_multipliers};
use crate::methods::{Ending, Flow, Search};
use crate::problem::{Objective, Problem};

/// For the general phases, where descent has found no KKT point: at first, and as a last resort.
const BRIEF_ITERATIONS: usize = 60;
const SIDE_ITERATIONS: usize = 3000;

const OTHER_STARTS: &str = "best of other starts";
const NEWTON: &str = "Newton on the KKT system";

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
        search.monitor.enter(OTHER_STARTS);
        best = multistart::challenge(problem, objective, best, search.budget)?;
    }
    for remedy in [newton_from_best, further_starts, newton_from_anywhere] {
        if matches!(best.status, Status::Feasible | Status::Infeasible(_))
            && let Some(found) = remedy(search, objective, &best)?
        {
            best = better_of(problem, objective, best, found);
        }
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
        Some(x) => kkt_point_within(problem, objective, &x, TYPED, search.budget),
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
    descent::descend(
        &mut Descent::new(problem, objective, &budget),
        &start,
        &mut on_step,
    )
}

type Remedy = Stoppable<Option<Candidate>>;

/// Newton's method on the KKT system may finish what descent is too slow for.
fn newton_from_best(search: &mut Search, _: &Objective, best: &Candidate) -> Remedy {
    search.monitor.enter(NEWTON);
    kkt_point_from(search.problem, &best.x, BRIEF_ITERATIONS, search.budget)
}

fn further_starts(search: &mut Search, objective: &Objective, _: &Candidate) -> Remedy {
    search.monitor.enter(OTHER_STARTS);
    multistart::best_of_costly_starts(search.problem, objective, search.budget)
}

/// The last try is the run that `newton` makes, so that this method fails only where that one does.
fn newton_from_anywhere(search: &mut Search, _: &Objective, best: &Candidate) -> Remedy {
    let (problem, budget) = (search.problem, search.budget);
    search.monitor.enter(NEWTON);
    for start in [&best.x, &search.origin] {
        if let Some(found) = kkt_point_from(problem, start, SIDE_ITERATIONS, budget)? {
            return Ok(Some(found));
        }
    }
    let x = remedies::plain_newton(problem, &search.given, budget)?;
    Ok(solution_near(problem, &x, budget)?.ok().map(Candidate::kkt))
}

fn kkt_point_from(problem: &Problem, start: &[f64], iterations: usize, budget: &Budget) -> Remedy {
    match remedies::side_run(problem, start, iterations, budget)? {
        (x, true) => Ok(solution_near(problem, &x, budget)?.ok().map(Candidate::kkt)),
        (_, false) => Ok(None),
    }
}
