//! Whether a solution of a model's KKT conditions is the model's optimum.

use super::modern::{POLISHING_ITERATIONS, polished, random_point};
use super::verdict::SOLVED_RESIDUAL;
use super::{Method, Run};
use crate::problem::spectrum::{LARGEST_DENSE, Modulus};
use crate::problem::{Objective, Problem};
use crate::vector::largest_magnitude;
use crate::words::rounded;

const RESTARTS: usize = 24;
/// Evaluations of F that an iteration is taken to cost, and the operations that the search may take in all.
const ITERATION_COST: usize = 30;
const BUDGET: usize = 100_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Optimality {
    /// The model is a convex quadratic or linear program.
    Proved,
    /// This feasible point is better.
    Refuted(Vec<f64>),
    /// This many other starts led to no better point.
    Unrefuted(usize),
}

impl Optimality {
    pub fn of(problem: &Problem, objective: &Objective, x: &[f64], residual: f64) -> Self {
        if problem.function.affine().is_some_and(|affine| Modulus::of(&affine.matrix).is_semidefinite()) {
            return Self::Proved;
        }
        let affordable = BUDGET / (POLISHING_ITERATIONS * ITERATION_COST) / problem.function.cost().max(1);
        let restarts = if problem.n() <= LARGEST_DENSE { affordable.min(RESTARTS) } else { 0 };
        let cost = objective.cost(x);
        // A residual lets the objective be off by about that much times the size of the multipliers.
        let to_beat = cost - (1e-6 + 10.0 * residual) * (1.0 + cost.abs() + largest_magnitude(x));

        let (mut rng, mut best) = (fastrand::Rng::with_seed(1994), None::<((bool, f64), Vec<f64>)>);
        for round in 0..restarts {
            let start = random_point(problem, &mut rng, round);
            for point in [start.clone(), polished(problem, Method::Newton, start)] {
                let f = problem.evaluate(&point);
                // Another KKT point is the more useful answer, so it goes first.
                let rank = (problem.residual(&point, &f) > SOLVED_RESIDUAL, objective.cost(&point));
                if rank.1 < to_beat
                    && objective.infeasibility(problem, &point, &f) <= 1e-10
                    && best.as_ref().is_none_or(|best| rank < best.0)
                {
                    best = Some((rank, point));
                }
            }
        }
        best.map_or(Self::Unrefuted(restarts), |best| Self::Refuted(best.1))
    }

    pub fn explain(&self, problem: &Problem, objective: &Objective, run: &Run) -> String {
        let (goal, value) = (objective.goal(), |x: &[f64]| rounded(objective.formula.value(x), 6));
        let here = format!(
            "{} {} {}",
            objective.name(),
            if run.residual <= SOLVED_RESIDUAL { "=" } else { "≈" },
            value(&run.x)
        );
        match self {
            Self::Proved => format!("The model is convex, so this is its {goal}: {here}."),
            Self::Refuted(better) => format!(
                "The KKT conditions hold, but this is not the {goal}: {here} here, and {} at the feasible point {}.",
                value(better),
                problem.point_by_name(&better[..objective.variables], 4)
            ),
            Self::Unrefuted(0) => format!("Here {here}. That is the {goal} only if the model is convex."),
            Self::Unrefuted(starts) => format!(
                "Here {here}. {starts} other starts led to nothing better, but only a convex model is sure to have its {goal} here."
            ),
        }
    }
}
