//! Looks for a better point of a model: by descent from other starts, and from just beside the
//! best.

use std::sync::Arc;

use super::descent::{better_of, confirmed, descend};
use super::listing::Listing;
use crate::budget::{Budget, Stoppable};
use crate::judge::exhaustive;
use crate::judge::ranking::{Candidate, Status, beats};
use crate::methods::Ending;
use crate::methods::lagrangian::Descent;
use crate::problem::{Objective, Problem};

/// Operations for the descent from the start, and at most for all other starts together.
pub const DESCENT_BUDGET: f64 = 3e9;
const MOST_STARTS: usize = 24;
/// A start that takes more steps than this is given up, unless it is ahead by then.
const TRIAL_STEPS: usize = 120;
/// Even so, one that crawls may take only this share of the operations.
const MOST_FOR_ONE: f64 = 0.2;
/// In units of its constraints.
const NEARLY_FEASIBLE: f64 = 1e-3;
/// Once a KKT point is known, each variable earns the starts this many operations; and this many
/// more while fewer than [`AGREEMENT`] of them have ended at the best.
const EFFORT: f64 = 1e6;
const EFFORT_IN_DOUBT: f64 = 1e7;
/// And in any case at most this many.
const MOST_EFFORT: f64 = 4e7;
const AGREEMENT: usize = 3;
/// Operations for a search of all the bounds, which finds the wells that are too narrow for a start
/// to fall into.
const BRIEF_SEARCH: f64 = 6e6;
/// To leave a saddle, each variable is moved by up to this share of its size, in this many tries.
const PERTURBATION: f64 = 0.05;
const PERTURBED_STARTS: usize = 4;

/// The best point from the starts that are the same for every run.
struct BestOfStarts {
    best: Candidate,
    is_cut_short: bool,
}

/// Whether every KKT point is taken for an optimum: the model is convex, by proof or to working
/// precision.
pub fn is_presumed_convex(problem: &Problem, objective: &Objective) -> bool {
    problem.is_convex() || (problem.monotonicity().is_nonnegative() && objective.is_smooth(problem))
}

/// `incumbent`, or a better point from another start or from just beside it.
pub fn challenge(
    problem: &Problem,
    objective: &Objective,
    incumbent: Candidate,
    budget: &Budget,
) -> Stoppable<Candidate> {
    let other = usual_starts(problem, objective, budget)?;
    if beats(problem, objective, &incumbent, &other.best) {
        best_from_beside(problem, objective, incumbent, budget)
    } else {
        Ok(better_of(problem, objective, incumbent, other.best.clone()))
    }
}

/// The best point that the starts lead to which are the same for every run.
pub fn best_of_usual_starts(
    problem: &Problem,
    objective: &Objective,
    budget: &Budget,
) -> Stoppable<Candidate> {
    Ok(usual_starts(problem, objective, budget)?.best.clone())
}

/// Where no KKT point is known, the starts that were too costly are worth their price.
pub fn best_of_costly_starts(
    problem: &Problem,
    objective: &Objective,
    budget: &Budget,
) -> Stoppable<Option<Candidate>> {
    if !usual_starts(problem, objective, budget)?.is_cut_short
        || allowance(objective) == DESCENT_BUDGET
    {
        return Ok(None);
    }
    let other = best_of_starts(problem, objective, DESCENT_BUDGET, budget)?;
    Ok(Some(other.best))
}

fn usual_starts(
    problem: &Problem,
    objective: &Objective,
    budget: &Budget,
) -> Stoppable<Arc<BestOfStarts>> {
    problem.kept(|| best_of_starts(problem, objective, allowance(objective), budget))
}

fn allowance(objective: &Objective) -> f64 {
    (MOST_EFFORT * objective.variables as f64).min(DESCENT_BUDGET)
}

fn best_of_starts(
    problem: &Problem,
    objective: &Objective,
    operations: f64,
    budget: &Budget,
) -> Stoppable<BestOfStarts> {
    let part = budget.part(operations);
    let mut descent = Descent::new(problem, objective, &part);
    let mut rng = fastrand::Rng::with_seed(1994);
    let mut best = descend_aside(&mut descent, &problem.typical_point(), None, budget)?;
    let mut agreeing = 1;
    for round in 1..MOST_STARTS {
        let effort = if agreeing >= AGREEMENT {
            EFFORT
        } else {
            EFFORT_IN_DOUBT
        };
        let is_enough = best.status == Status::Kkt
            && round >= AGREEMENT
            && part.spent() > effort * objective.variables as f64;
        if best.status == Status::Unbounded || part.check().is_err() || is_enough {
            break;
        }
        let mut start = problem.random_point(&mut rng, round);
        start[objective.variables..].fill(0.0);
        let end = descend_aside(&mut descent, &start, Some(&best), budget)?;
        if beats(problem, objective, &end, &best) {
            (best, agreeing) = (end, 1);
        } else if end.status == Status::Kkt && !beats(problem, objective, &best, &end) {
            agreeing += 1;
        }
    }
    if exhaustive::is_small(problem) {
        let listing = Listing::of(problem, &problem.domain(), BRIEF_SEARCH, budget);
        budget.check()?;
        for listed in listing.solutions {
            best = better_of(problem, objective, best, Candidate::kkt(listed.solution));
        }
    }
    Ok(BestOfStarts {
        is_cut_short: part.check().is_err(),
        best: best_from_beside(problem, objective, best, budget)?,
    })
}

/// Descent can end on a saddle that symmetry led it to, or at an inflection. It does not stay
/// beside one.
fn best_from_beside(
    problem: &Problem,
    objective: &Objective,
    mut best: Candidate,
    budget: &Budget,
) -> Stoppable<Candidate> {
    let part = budget.part(allowance(objective));
    let mut descent = Descent::new(problem, objective, &part);
    let mut rng = fastrand::Rng::with_seed(82);
    for _ in 0..PERTURBED_STARTS {
        if best.status == Status::Unbounded {
            break;
        }
        let mut start = best.x.clone();
        for (j, entry) in start.iter_mut().enumerate().take(objective.variables) {
            let step = PERTURBATION * problem.size(j, *entry) * (2.0 * rng.f64() - 1.0);
            *entry += if problem.is_inside(j, *entry + step) {
                step
            } else {
                -step
            };
        }
        if best.status != Status::Kkt {
            start[objective.variables..].fill(0.0);
        }
        let end = descend_aside(&mut descent, &start, Some(&best), budget)?;
        if beats(problem, objective, &end, &best) {
            best = end;
        } else if part.spent() > EFFORT * objective.variables as f64 {
            break;
        }
    }
    Ok(best)
}

/// A descent that leaves no record, and that must get ahead of the `best` to be carried to its end.
/// `whole` is the budget of which it has a part.
fn descend_aside(
    descent: &mut Descent,
    start: &[f64],
    best: Option<&Candidate>,
    whole: &Budget,
) -> Stoppable<Candidate> {
    let (problem, objective) = (descent.problem, descent.objective);
    let limit = whole.spent() + MOST_FOR_ONE * allowance(objective);
    let (mut steps, mut given_up) = (0, None);
    let mut on_step = |x: &[f64], _: &[f64]| {
        steps += 1;
        if steps % TRIAL_STEPS == 0 {
            let here = Candidate::at(problem, objective, x.to_vec());
            let is_behind = best.is_some_and(|best| !is_ahead(problem, objective, &here, best));
            given_up = (is_behind || whole.spent() > limit).then_some(here);
        }
        if given_up.is_some() {
            Err(Ending::GaveUp)
        } else {
            Ok(())
        }
    };
    let end = descend(descent, start, &mut on_step);
    whole.check()?;
    let given_up = given_up.map(|point| confirmed(descent, point));
    Ok(end.ok().or(given_up).expect("nothing else ends a descent"))
}

/// On its way, a descent is seldom feasible. If it nearly is, its cost is compared as it stands.
fn is_ahead(problem: &Problem, objective: &Objective, here: &Candidate, best: &Candidate) -> bool {
    match (here.status, best.status) {
        (Status::Infeasible(violation), Status::Kkt | Status::Feasible) => {
            violation < NEARLY_FEASIBLE && objective.cost(&here.x) < objective.cost(&best.x)
        }
        _ => beats(problem, objective, here, best),
    }
}
