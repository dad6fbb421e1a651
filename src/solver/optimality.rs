//! Whether a solution of a model's KKT conditions is the model's optimum.

use super::modern::{POLISHING_ITERATIONS, polished, random_point};
use super::verdict::SOLVED_RESIDUAL;
use super::{Method, Run};
use crate::problem::spectrum::{LARGEST_DENSE, Modulus};
use crate::problem::{Affine, Objective, Problem};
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
    /// The residual is too large for the point to be known to lie near an optimum.
    Rough,
}

impl Optimality {
    pub fn of(problem: &Problem, objective: &Objective, x: &[f64], residual: f64) -> Self {
        let is_exact = residual <= SOLVED_RESIDUAL && is_small_for_objective(problem, objective, x, residual);
        // A jump has the slope 0, and leaves no trace in F.
        let is_convex =
            |affine: &Affine| Modulus::of(&affine.matrix).is_semidefinite() && !objective.formula.has_jumps();
        if is_exact && problem.function.affine().is_some_and(is_convex) {
            return Self::Proved;
        }
        let affordable = BUDGET / (POLISHING_ITERATIONS * ITERATION_COST) / problem.function.cost().max(1);
        let restarts = if problem.n() <= LARGEST_DENSE { affordable.min(RESTARTS) } else { 0 };
        let cost = objective.cost(x);
        // A residual lets the objective be off by about that much times the size of the multipliers.
        let multipliers = largest_magnitude(&x[objective.variables..]);
        let to_beat = cost - (1e-6 + 10.0 * residual) * (1.0 + cost.abs() + multipliers);

        // Where the slope only fades, as that of log x does, better points lie farther out.
        let farther = [2.0, 10.0].map(|factor| x.iter().map(|entry| factor * entry).collect::<Vec<f64>>());
        let mut rng = fastrand::Rng::with_seed(1994);
        let drawn = (0..restarts).map(|round| random_point(problem, &mut rng, round));
        let candidates =
            drawn.flat_map(|start| [start.clone(), polished(problem, Method::Newton, start)]).chain(farther);
        let better = candidates.filter_map(|point| {
            let f = problem.evaluate(&point);
            // Another KKT point is the more useful answer, so it ranks first.
            let rank = (problem.residual(&point, &f) > SOLVED_RESIDUAL, objective.cost(&point));
            (rank.1 < to_beat && rank.1.is_finite() && objective.infeasibility(problem, &point, &f) <= 1e-10)
                .then_some((rank, point))
        });
        match better.reduce(|best, next| if next.0 < best.0 { next } else { best }) {
            Some((_, point)) => Self::Refuted(point),
            None if is_exact => Self::Unrefuted(restarts),
            None => Self::Rough,
        }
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
                "This is not the {goal}, although the residual is small: {here} here, and {} at the feasible point {}.",
                value(better),
                problem.point_by_name(&better[..objective.variables], 4)
            ),
            Self::Rough => format!(
                "Here {here}, which need not be near the {goal}: the KKT conditions hold only roughly. \
                 Use the automatic method, or scale the objective up."
            ),
            Self::Unrefuted(0) => format!("Here {here}. Whether that is the {goal} was not checked."),
            Self::Unrefuted(starts) => format!(
                "Here {here}. {starts} other starts led to nothing better, which does not prove that this is the {goal}."
            ),
        }
    }
}

/// An objective such as 1e-9·x has a small residual everywhere.
fn is_small_for_objective(problem: &Problem, objective: &Objective, x: &[f64], residual: f64) -> bool {
    let Some(affine) = problem.function.affine() else { return true };
    let slope = |i: usize| {
        let own = affine.matrix.row(i).filter(|entry| entry.0 < objective.variables);
        affine.offset[i].abs() + own.map(|(j, value)| value.abs() * x[j].abs().max(1.0)).sum::<f64>()
    };
    let steepest = (0..objective.variables).map(slope).fold(0.0, f64::max);
    steepest == 0.0 || residual <= 1e-6 * steepest
}
