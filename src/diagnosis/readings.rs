//! Which of the choices made in reading a text have decided the outcome.

use super::cause::{Cause, Kind};
use super::end::End;
use crate::budget::{Budget, Stoppable};
use crate::judge::ranking::{Candidate, Status, beats};
use crate::judge::{Conditions, Solution};
use crate::problem::{Assumption, Equilibrium, Problem};
use crate::strategy::multistart;
use crate::strategy::replies::MOST_CHALLENGED;

/// A model without its default bounds.
struct Freed(Option<Problem>);

pub fn deciding(end: &End, cause: &Cause, solution: Option<&[f64]>) -> Vec<Assumption> {
    let (problem, kind) = (end.problem, cause.kind());
    let Some(assumptions) = &problem.assumptions else {
        return Vec::new();
    };
    let solution = solution.and_then(|solution| Conditions::at(problem, solution.to_vec()));
    // Only a convex model is sure to gain nothing by crossing a bound on which it is level.
    let binds = |j: usize| match &solution {
        Some(here) => here.x[j] == 0.0 && !(here.vanishes(j) && problem.is_convex()),
        None => match cause {
            Cause::Conflict(Some(certificate)) => certificate.coefficients[j] != 0.0,
            Cause::Conflict(None) | Cause::Cusp | Cause::Kink => end.x[j] == 0.0,
            _ => false,
        },
    };
    let deciding = |assumption: &Assumption| match assumption {
        Assumption::Nonnegative(variables) => {
            let binding: Vec<usize> = variables.iter().copied().filter(|&j| binds(j)).collect();
            (!binding.is_empty()).then_some(Assumption::Nonnegative(binding))
        }
        // A factor in the objective is usually meant as a variable, unless the outcome is absurd.
        &Assumption::Undeclared {
            variable,
            is_in_objective: true,
        } => (matches!(kind, Kind::Unbounded | Kind::Runaway) || binds(variable))
            .then(|| assumption.clone()),
        _ => Some(assumption.clone()),
    };
    assumptions.made.iter().filter_map(deciding).collect()
}

/// The variables that are negative at a better optimum or reply than `solution`, once their default bounds are
/// lifted. To have no optimum then, as x·y under x + y ≤ 4, counts only if the bounds are reached.
pub fn gain_by_freeing(
    problem: &Problem,
    solution: &Solution,
    budget: &Budget,
) -> Stoppable<Option<Assumption>> {
    let variables = problem.nonnegative_by_default();
    if variables.is_empty() {
        return Ok(None);
    }
    let negative = match problem.equilibrium.as_deref() {
        Some(Equilibrium::Game {
            objectives,
            players,
        }) => {
            let mut negative = Vec::new();
            for (row, player) in players.iter().enumerate().take(MOST_CHALLENGED) {
                if let Some(model) = problem.model_of(player, (objectives, row), solution.x()) {
                    let places = Vec::from_iter(player.places());
                    negative.extend(gaining_alone(&model, &places, variables, solution, budget)?);
                }
            }
            negative
        }
        _ => {
            let here = Candidate::kkt(solution.clone());
            gaining(problem, variables, &here, budget)?
        }
    };
    Ok((!negative.is_empty()).then_some(Assumption::Nonnegative(negative)))
}

/// The same for one player, whose `model` has these `places` of the game's x.
fn gaining_alone(
    model: &Problem,
    places: &[usize],
    variables: &[usize],
    solution: &Solution,
    budget: &Budget,
) -> Stoppable<Vec<usize>> {
    let is_default = |own: &usize| variables.contains(&places[*own]);
    let own = Vec::from_iter((0..places.len()).filter(is_default));
    let here = Candidate {
        x: places.iter().map(|&place| solution.x()[place]).collect(),
        status: Status::Kkt,
    };
    let negative = gaining(model, &own, &here, budget)?;
    Ok(negative.iter().map(|&own| places[own]).collect())
}

/// The same for these `variables` of one model.
fn gaining(
    problem: &Problem,
    variables: &[usize],
    here: &Candidate,
    budget: &Budget,
) -> Stoppable<Vec<usize>> {
    // The bounds have no part in the convexity of a quadratic program.
    let is_settled = || problem.function.affine().is_some() && problem.is_convex();
    let Some(objective) = problem
        .objective
        .as_deref()
        .filter(|_| !variables.is_empty() && !is_settled())
    else {
        return Ok(Vec::new());
    };
    let freed = problem.kept(|| {
        let mut lower = problem.lower.clone();
        variables.iter().for_each(|&j| lower[j] = f64::NEG_INFINITY);
        Ok(Freed(
            problem.clone().with_bounds(&lower, &problem.upper).ok(),
        ))
    })?;
    let Some(freed) = freed.0.as_ref().filter(|freed| !freed.is_convex()) else {
        return Ok(Vec::new());
    };
    let best = multistart::best_of_usual_starts(freed, objective, budget)?;
    let is_better = beats(freed, objective, &best, here);
    let gains = |&j: &usize| {
        is_better && best.x[j] < 0.0 && (best.status != Status::Unbounded || here.x[j] == 0.0)
    };
    Ok(variables.iter().copied().filter(gains).collect())
}
