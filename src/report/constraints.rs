//! What a model's constraints and bounds are called.

use crate::problem::{Objective, Problem};
use crate::words::rounded;

/// A longer constraint is named, not spelled out.
const LONGEST_LABEL: usize = 28;

/// The constraint of multiplier `i`, in a few characters.
pub fn constraint_label(problem: &Problem, objective: &Objective, i: usize) -> String {
    let printed = objective.printed_constraint(problem, i);
    match (
        printed.filter(|text| text.chars().count() <= LONGEST_LABEL),
        problem.label(i).strip_prefix("λ_"),
    ) {
        (Some(text), _) => text,
        (None, Some(name)) => name.into(),
        (None, None) => format!("constraint {}", i - objective.variables + 1),
    }
}

/// "x ≥ 0"
pub fn bound_label(problem: &Problem, j: usize, is_lower: bool) -> String {
    let (sign, bound) = if problem.lower[j] == problem.upper[j] {
        ('=', problem.lower[j])
    } else if is_lower {
        ('≥', problem.lower[j])
    } else {
        ('≤', problem.upper[j])
    };
    format!("{} {sign} {}", problem.label(j), rounded(bound, 6))
}
