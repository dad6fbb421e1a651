//! One descent on a model's objective, and what its end is worth.

use super::nearby::solution_near;
use crate::budget::{Budget, Interruption, Stoppable};
use crate::judge::Solution;
use crate::judge::distance::SAME;
use crate::judge::ranking::{Candidate, Status, beats};
use crate::methods::lagrangian::{Descent, End, OnStep};
use crate::methods::{Ending, Flow};
use crate::problem::{Branch, Objective, Problem};

/// Refinement may move a variable by this share of its size. Farther, it could be heading for a
/// saddle.
const REFINED_WITHIN: f64 = 0.02;
const MOST_BRANCHES: usize = 30;
/// Forming a branch's KKT system costs about this many of its Jacobians.
const BRANCH_COST: f64 = 100.0;

pub fn descend(descent: &mut Descent, start: &[f64], on_step: OnStep) -> Flow<Candidate> {
    let mut best = descend_smoothly(descent, start, on_step)?;
    match follow_branches(descent, &mut best, on_step) {
        Ok(()) | Err(Ending::Interrupted(Interruption::Allowance)) => Ok(confirmed(descent, best)),
        Err(ending) => Err(ending),
    }
}

/// A point of `descent`, in the light of all that it has met.
pub fn confirmed(descent: &Descent, point: Candidate) -> Candidate {
    if descent.has_been_feasible {
        point
    } else {
        point.on_its_own(descent.problem, descent.objective)
    }
}

/// Goes on from a descent that has jammed: along its kinks, and across them while that gains.
fn follow_branches(descent: &Descent, best: &mut Candidate, on_step: OnStep) -> Flow {
    let (problem, objective, budget) = (descent.problem, descent.objective, descent.budget);
    if matches!(best.status, Status::Kkt | Status::Unbounded) {
        return Ok(());
    }
    let mut next = Branch::at(problem, &best.x);
    for round in 0..MOST_BRANCHES {
        let Some(branch) = next else { break };
        let end = descend_on(&branch, descent, &best.x, on_step)?;
        let x = end.x[..problem.n()].to_vec();
        let found = match end.status {
            Status::Unbounded => Some(Candidate {
                x: x.clone(),
                ..end
            }),
            Status::Kkt => {
                kkt_point_within(problem, objective, &x, SAME, budget)?.map(Candidate::kkt)
            }
            _ => None,
        };
        let found = found.unwrap_or_else(|| Candidate::at(problem, objective, x));
        let has_gained = beats(problem, objective, &found, best);
        // In a tie, a KKT point of the branch lies on the kink to more digits.
        if has_gained || (end.status == Status::Kkt && !beats(problem, objective, best, &found)) {
            *best = found;
        }
        if matches!(best.status, Status::Kkt | Status::Unbounded) || (round > 0 && !has_gained) {
            break;
        }
        next = branch.across(&end.x);
    }
    Ok(())
}

/// From the variables of `start`, which is a point of the model that `whole` descends on.
fn descend_on(branch: &Branch, whole: &Descent, start: &[f64], on_step: OnStep) -> Flow<Candidate> {
    let (model, smooth) = (whole.problem, &branch.problem);
    whole.budget.spend(BRANCH_COST * smooth.jacobian_cost())?;
    let objective = smooth.objective.as_deref().expect("a branch is a model");
    let mut start = start[..objective.variables].to_vec();
    start.resize(smooth.n(), 0.0);
    let mut in_model = |x: &[f64], _: &[f64]| {
        let x = &x[..model.n()];
        on_step(x, &model.evaluate(x))
    };
    let mut descent = Descent::new(smooth, objective, whole.budget);
    descend_smoothly(&mut descent, &start, &mut in_model)
}

fn descend_smoothly(descent: &mut Descent, start: &[f64], on_step: OnStep) -> Flow<Candidate> {
    let (problem, objective, budget) = (descent.problem, descent.objective, descent.budget);
    let on_nearly_kkt = |x: &[f64]| kkt_point_within(problem, objective, x, REFINED_WITHIN, budget);
    Ok(match descent.run(start, on_step, &on_nearly_kkt)? {
        End::Accepted(solution) => Candidate::kkt(solution),
        End::Diverged { x, is_undiminished } => {
            let is_unbounded = is_undiminished && !objective.is_bounded(problem);
            Candidate {
                x,
                status: if is_unbounded {
                    Status::Unbounded
                } else {
                    Status::Feasible
                },
            }
        }
        End::Stalled { x, last_feasible } => {
            let earlier = last_feasible.map(|x| Candidate::at(problem, objective, x));
            earlier
                .into_iter()
                .fold(Candidate::at(problem, objective, x), |end, earlier| {
                    better_of(problem, objective, end, earlier)
                })
        }
    })
}

/// A KKT point whose variables are within `share` of their sizes from those of `x`.
pub fn kkt_point_within(
    problem: &Problem,
    objective: &Objective,
    x: &[f64],
    share: f64,
    budget: &Budget,
) -> Stoppable<Option<Solution>> {
    let is_near = |solution: &Solution| {
        (0..objective.variables)
            .all(|j| (solution.x()[j] - x[j]).abs() <= share * problem.size(j, x[j]))
    };
    Ok(solution_near(problem, x, budget)?.ok().filter(is_near))
}

pub fn better_of(
    problem: &Problem,
    objective: &Objective,
    incumbent: Candidate,
    challenger: Candidate,
) -> Candidate {
    if beats(problem, objective, &challenger, &incumbent) {
        challenger
    } else {
        incumbent
    }
}
