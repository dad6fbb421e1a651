//! The automatic method: scaled Newton, and after a stall the remedies in order of their cost.

use super::conclusion::{Conclusion, Step};
use super::nearby::solution_near;
use super::{certificate, listing, optimum, remedies, replies, review};
use crate::judge::{Infeasibility, Solution};
use crate::methods::{Ending, Monitor, Profile, Rule, Search, Settings};
use crate::vector::all_finite;

pub const PROFILE: Profile = Profile {
    names: ["automatic", "Automatic method", "Automatic"],
    rank: 9,
    follows_merit: false,
    pivots: false,
    settings: &["sigma", "beta"],
    rule: Rule::on_residual(100_000),
};

/// Up to this size, a search of all the bounds costs less than the restarts.
const TINY: usize = 3;

pub fn run(x: &mut [f64], monitor: &mut Monitor) -> Conclusion {
    let mut search = Search::new(monitor, x, review::accept_solutions);
    let mut conclusion = phases(&mut search).err().unwrap_or(Ending::GaveUp.into());
    if conclusion == Ending::Accepted.into() && search.problem.is_game() {
        conclusion = replies::follow(&mut search).unwrap_or_else(Conclusion::from);
    }
    if conclusion != Ending::Accepted.into() {
        return_to_best(&mut search, conclusion.ending());
    }
    x.copy_from_slice(&search.x);
    conclusion
}

fn phases(search: &mut Search) -> Step {
    match &search.problem.objective {
        Some(objective) => optimum::run(search, objective)?,
        None => search.begin()?,
    }
    remedies::newton_and_its_like(search)?;
    without_definitions(search)?;
    remedies::pivot(search)?;
    certificate::seek(search)?;
    let is_tiny = search.problem.n() <= TINY;
    if is_tiny {
        // A solution that is reached from the start is preferred to one that the search has found.
        search_bounds(search)?;
    }
    remedies::leave_dip(search)?;
    if is_tiny {
        exhaust(search)?;
    }
    remedies::restart(search)?;
    remedies::enumerate(search)?;

    plain_newton(search)?;
    if is_tiny { Ok(()) } else { exhaust(search) }
}

/// Ends the run within the bounds, and where F is defined if that can be had.
fn return_to_best(search: &mut Search, ending: Ending) {
    let problem = search.problem;
    let best = problem.projected(if ending == Ending::RuleMet {
        &search.x
    } else {
        &search.best
    });
    let candidates = [best.clone(), problem.projected(&search.origin)];
    let defined = candidates
        .into_iter()
        .find(|x| all_finite(&problem.evaluate(x)));
    search.monitor.enter("returning to the best point");
    search.finish_at(defined.unwrap_or(best), ending);
}

/// The whole of this method on the other rows, so that a mere definition cannot make it fail.
fn without_definitions(search: &mut Search) -> Step {
    let problem = search.problem;
    let Some(reduction) = problem.reduction() else {
        return Ok(());
    };
    search.monitor.enter("solving without the definitions");
    let left = search.settings.rule.max_iterations - search.monitor.iterations();
    let settings = Settings::new(Rule::on_residual(left));
    let mut monitor = Monitor::silent(&reduction.core, &settings, search.budget);
    let mut core_x = reduction.narrowed(&search.given);
    let is_solved = run(&mut core_x, &mut monitor) == Ending::Accepted.into();
    search.monitor.evaluations += monitor.evaluations;
    search.monitor.jacobian_evaluations += monitor.jacobian_evaluations;
    let x = reduction.completed(problem, &core_x);
    if is_solved {
        finish_near(search, &x)?;
    }
    search.try_jump_to(x)?;
    Ok(search.monitor.check()?)
}

/// So that this method fails only where `newton` does.
fn plain_newton(search: &mut Search) -> Step {
    search.monitor.enter("Newton from the start");
    let end = remedies::plain_newton(search.problem, &search.given, search.budget)?;
    finish_near(search, &end)
}

fn finish_near(search: &mut Search, x: &[f64]) -> Step {
    match solution_near(search.problem, x, search.budget)? {
        Ok(solution) => Err(search.finish_at(solution.into_x(), Ending::Accepted).into()),
        Err(_) => Ok(()),
    }
}

/// Ends the run at a solution that a search of all the bounds has found.
fn exhaust(search: &mut Search) -> Step {
    match search_bounds(search)? {
        Some(solution) => Err(search.finish_at(solution.into_x(), Ending::Accepted).into()),
        None => Ok(()),
    }
}

/// Ends the run if it proves that there is no solution. A model that comes this far has an affine
/// KKT system, whose certificates say more.
fn search_bounds(search: &mut Search) -> Result<Option<Solution>, Conclusion> {
    search.monitor.enter("exhaustive search");
    let listing = search
        .problem
        .objective
        .is_none()
        .then(|| listing::short(search.problem, search.budget));
    let Some(listing) = listing.transpose()?.flatten() else {
        return Ok(None);
    };
    if listing.solutions.is_empty() && listing.is_complete() {
        return Err(Conclusion::Infeasible(Infeasibility::Inconsistent(None)));
    }
    Ok(listing
        .solutions
        .first()
        .map(|first| first.solution.clone()))
}
