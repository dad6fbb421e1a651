//! The constraints that are active at a model's solution, with the multipliers that it has.

use std::cell::LazyCell;

use crate::budget::Budget;
use crate::judge::Conditions;
use crate::judge::proof::enclose_solution;
use crate::problem::Objective;
use crate::report::{bound_label, constraint_label};

/// A constraint or a bound that holds with equality.
pub struct Active {
    pub label: String,
    pub multiplier: f64,
    /// The multiplier's name. That of a bound is no variable, and has none.
    pub symbol: Option<String>,
}

pub fn active(objective: &Objective, here: &Conditions) -> Vec<Active> {
    let (problem, variables) = (here.problem, 0..objective.variables);
    let constraint = |i: usize| Active {
        label: constraint_label(problem, objective, i),
        multiplier: here.x[i],
        symbol: Some(problem.label(i)),
    };
    // A multiplier may be within what rounding allows its row, and yet be proved not to be 0.
    let proof = LazyCell::new(|| enclose_solution(here, &Budget::unlimited()).ok().flatten());
    let is_nonzero = |j: usize| {
        here.f[j] != 0.0
            && proof
                .as_ref()
                .is_some_and(|proof| proof.f[j].excludes_zero())
    };
    let bound = |j: usize| Active {
        label: bound_label(problem, j, here.x[j] == problem.lower[j]),
        multiplier: if here.vanishes(j) && !is_nonzero(j) {
            0.0
        } else {
            here.f[j].abs()
        },
        symbol: None,
    };
    let constraints = objective
        .constraints(problem)
        .filter(|&i| here.vanishes(i) || here.x[i] != 0.0)
        .map(constraint);
    constraints
        .chain(
            variables
                .filter(|&j| !problem.is_inside(j, here.x[j]))
                .map(bound),
        )
        .collect()
}
