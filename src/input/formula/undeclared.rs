//! Finds the names of a model that became variables, although they stand where a given number
//! would.

use foldhash::HashSet;

use super::scope::Scope;
use crate::problem::Assumption;
use crate::problem::expression::NodeId;
use crate::syntax::{Expr, Objective};
use crate::words::split_index;

/// More would be a model's own variables, and too many to offer one by one.
const MOST: usize = 3;
/// By custom, these stand for unknowns.
pub const UNKNOWNS: [&str; 3] = ["x", "y", "z"];

/// `variables` are in the order of x. `limits` are those that make up the right side of a
/// constraint.
pub fn find(
    scope: &Scope,
    variables: &[usize],
    (written, objective): (&Objective, NodeId),
    constraints: &[NodeId],
    limits: &[usize],
) -> Vec<Assumption> {
    let is_undeclared = |variable: usize| {
        let stated = &scope.variables[variable];
        stated.symbol.is_some() && stated.lower.is_none() && stated.upper.is_none()
    };
    if !variables.iter().any(|&variable| is_undeclared(variable)) {
        return Vec::new();
    }
    let chosen: Vec<&str> = written
        .over
        .iter()
        .filter_map(Expr::stem)
        .map(|name| scope.spelling(name))
        .collect();
    let [in_objective, in_constraints] =
        [&[objective][..], constraints].map(|roots| scope.graph.uses(roots));
    let stem = |variable: usize| split_index(&scope.variables[variable].name).0;
    let stems: HashSet<&str> = in_objective
        .all
        .iter()
        .map(|&variable| stem(variable))
        .collect();
    let assumption = |(position, variable): (usize, &usize)| {
        let is_in_objective = in_objective.all.contains(variable);
        let is_like_number = if is_in_objective {
            in_objective.is_only_coefficient(*variable) && !in_constraints.all.contains(variable)
        } else {
            // x3 beside x1 and x2 is a variable like them.
            !stems.contains(stem(*variable))
                && (in_constraints.coefficients.contains(variable) || limits.contains(variable))
        };
        // The a of min_x (x - a)^2 is not among what is chosen.
        let is_chosen =
            |name: &&str| [stem(*variable), &scope.variables[*variable].name].contains(name);
        let is_left_out = !chosen.is_empty() && !chosen.iter().any(is_chosen);
        let is_suspect = is_left_out
            || (is_like_number && chosen.is_empty() && !UNKNOWNS.contains(&stem(*variable)));
        (is_undeclared(*variable) && is_suspect).then_some(Assumption::Undeclared {
            variable: position,
            is_in_objective: is_in_objective && !is_left_out,
        })
    };
    let found: Vec<Assumption> = variables
        .iter()
        .enumerate()
        .filter_map(assumption)
        .collect();
    if found.len() <= MOST {
        found
    } else {
        Vec::new()
    }
}
