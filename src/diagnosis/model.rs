//! Why a feasible point of a model is no KKT point.

use super::cause::Cause;
use super::end::End;
use super::runaway;
use crate::judge::Conditions;
use crate::problem::expression::Regularity;
use crate::problem::rank::{LARGEST_DENSE, are_dependent};
use crate::problem::{Objective, Problem};

/// A point is taken to be at a pole, a kink or a constraint if it is within this share of its size.
const BESIDE: f64 = 1e-4;
/// Past this many units, a multiplier or a variable is taken to grow without limit.
const GROWN: f64 = 30.0;
/// Toward a cusp, unit gradients become dependent to within this.
const DEPENDENT: f64 = 3e-2;

/// A cusp toward which the multipliers have grown.
pub fn growing_cusp(end: &End) -> Option<Cause> {
    let (problem, objective) = (end.problem, end.problem.objective.as_deref()?);
    let has_grown = objective.constraints(problem).any(|i| has_grown(end, i));
    (has_grown && is_cusp(problem, objective, end.x)).then_some(Cause::Cusp)
}

/// For the best feasible point that was found.
pub fn best_point(end: &End) -> Option<Cause> {
    let (problem, objective, x) = (end.problem, end.problem.objective.as_deref()?, end.x);
    let around = problem.box_about(x, |j| BESIDE * problem.size(j, x[j]));
    let is_no_worse_beyond = |j: usize| {
        let mut farther = x.to_vec();
        farther[j] *= 2.0;
        j < objective.variables && objective.cost(&farther) <= objective.cost(x)
    };
    let of_objective = objective.formula.regularity(&around);
    // The gradient of a norm is undefined at 0, but it stays small.
    let is_steep = || {
        let f = problem.evaluate(x);
        !(0..objective.variables).all(|j| f[j].abs() < GROWN * problem.units().rows[j])
    };
    let of_helpers = objective.helper_terms.regularity(&around);
    match problem
        .regularity(&around)
        .min(of_objective)
        .min(of_helpers)
    {
        Regularity::Unknown if of_objective == Regularity::Unknown || is_steep() => {
            growing_cusp(end).or(Some(Cause::Pole))
        }
        Regularity::Unknown | Regularity::Defined | Regularity::Continuous => Some(Cause::Kink),
        Regularity::Smooth => {
            let mut outlying = runaway::outlying(problem, x).into_iter();
            let runaway = outlying.find(|&j| has_grown(end, j) && is_no_worse_beyond(j));
            growing_cusp(end)
                .or(runaway.map(|variable| Cause::Runaway { variable }))
                .or_else(|| is_cusp(problem, objective, x).then_some(Cause::Cusp))
        }
    }
}

fn has_grown(end: &End, j: usize) -> bool {
    end.x[j].abs() > GROWN * end.problem.units().variables[j]
}

/// Whether `x` is feasible, with dependent gradients of its active constraints.
fn is_cusp(problem: &Problem, objective: &Objective, x: &[f64]) -> bool {
    let (variables, units) = (objective.variables, problem.units());
    if problem.function.affine().is_some() || variables > LARGEST_DENSE {
        return false;
    }
    // At a kink, the helpers' constraints would count, which the user has not written.
    let around = problem.box_about(x, |j| BESIDE * problem.size(j, x[j]));
    if objective.helper_terms.may_have_kink(&around) {
        return false;
    }
    let Some(here) = Conditions::at(problem, problem.projected(x)) else {
        return false;
    };
    let mut gradients = Vec::new();
    for i in objective.constraints(problem) {
        let scale = here.row_scale(i).max(units.rows[i]);
        if here.f[i].abs() <= BESIDE * scale {
            gradients.push(
                (0..variables)
                    .map(|j| here.jacobian.get(i, j) * here.scale(j) / scale)
                    .collect(),
            );
        } else if here.f[i] < 0.0 || problem.lower[i] < 0.0 {
            return false;
        }
    }
    let snapped = problem.snapped(&here.x, BESIDE);
    for j in (0..variables).filter(|&j| !problem.is_inside(j, snapped[j])) {
        gradients.push((0..variables).map(|k| f64::from(k == j)).collect());
    }
    are_dependent(&gradients, DEPENDENT)
}
