//! The observers of a search, which ask the judge about its iterates. A small residual is only the
//! cue to do so.

use super::nearby::{Found, natural_solution_near, solution_near};
use crate::budget::Stoppable;
use crate::judge::distance::{self, SAME};
use crate::judge::{Doubt, Solution};
use crate::methods::{CONVERGED, Ending, Event, Flow, Search};

/// Judging may cost several factorisations, so after a refusal it waits until the error has fallen
/// to this share.
const REJUDGE: f64 = 0.01;

/// While a model's objective leads the way, a KKT point that is passed need not be its optimum.
pub fn ignore(_: &mut Search, _: Event) -> Flow {
    Ok(())
}

/// For one method alone, whose iterates are left as they are. Unless the caller has chosen the
/// rule, it is met only at a solution.
pub fn confirm_rule(search: &mut Search, event: Event) -> Flow {
    let is_due = match event {
        Event::RuleMet if search.settings.is_rule_chosen => return Err(Ending::RuleMet),
        Event::RuleMet => has_improved(search),
        Event::Stall => is_worth_a_last_look(search),
        Event::Step | Event::Exact => false,
    };
    if is_due
        && let Some(solution) = note(
            search,
            solution_near(search.problem, &search.x, search.budget),
        )?
        && distance::agree(search.problem, &search.x, solution.x(), SAME)
    {
        return Err(Ending::RuleMet);
    }
    Ok(())
}

/// Ends the run at any solution that an iterate leads to.
pub fn accept_solutions(search: &mut Search, event: Event) -> Flow {
    let is_due = match event {
        Event::Step => search.error < CONVERGED && has_improved(search),
        Event::RuleMet => has_improved(search),
        Event::Stall => is_worth_a_last_look(search),
        Event::Exact => true,
    };
    if !is_due {
        return Ok(());
    }
    let Some(solution) = note(search, solution_for(search, event))? else {
        return Ok(());
    };
    let is_enough = event == Event::RuleMet
        && search.settings.is_rule_chosen
        && distance::is_close(&search.x, solution.x(), &search.origin);
    Err(if is_enough {
        Ending::RuleMet
    } else {
        search.finish_at(solution.into_x(), Ending::Accepted)
    })
}

fn solution_for(search: &Search, event: Event) -> Found {
    let Search {
        problem, x, budget, ..
    } = search;
    // The middle of a face of solutions can be far out in some variable, which is no sign of drift.
    if event == Event::Exact || search.settings.is_rule_chosen {
        return solution_near(problem, x, budget);
    }
    // A start that is a solution stays, whatever its size.
    if search.monitor.iterations() == 0
        && let Ok(solution) = solution_near(problem, x, budget)?
    {
        return Ok(Ok(solution));
    }
    natural_solution_near(problem, x, budget)
}

fn has_improved(search: &Search) -> bool {
    search.error < REJUDGE * search.reviewed_error
}

/// Rounding may have kept a solution from giving any cue.
fn is_worth_a_last_look(search: &Search) -> bool {
    search.error != search.reviewed_error
        && !distance::is_plainly_far(search.problem, &search.x, &search.f)
}

/// Lets the methods know what has come of a look at the current point.
fn note(search: &mut Search, found: Found) -> Stoppable<Option<Solution>> {
    let was_converged = std::mem::replace(&mut search.reviewed_error, search.error) < CONVERGED;
    let found = found?;
    if let Err(doubt) = found {
        search.has_run_away |= doubt == Doubt::Unresolved;
        search.is_trapped = was_converged || (doubt != Doubt::Far && search.error < CONVERGED);
    }
    Ok(found.ok())
}
