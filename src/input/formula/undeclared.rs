//! Finds the names of a model that became variables, although they stand where a given number
//! would.

use std::collections::HashSet;

use super::scope::Scope;
use crate::problem::Assumption;
use crate::problem::expression::NodeId;
use crate::words::split_index;

/// More would be a model's own variables, and too many to offer one by one.
const MOST: usize = 3;
/// By custom, these stand for unknowns.
const UNKNOWNS: [&str; 3] = ["x", "y", "z"];

/// `variables` are in the order of x. `limits` are those that make up the right side of a
/// constraint.
pub fn find(
    scope: &Scope,
    variables: &[usize],
    objective: NodeId,
    constraints: &[NodeId],
    limits: &[usize],
) -> Vec<Assumption> {
    let [in_objective, in_constraints] =
        [&[objective][..], constraints].map(|roots| scope.graph.uses(roots));
    let stem = |variable: usize| split_index(&scope.variables[variable].name).0;
    let stems: HashSet<&str> = in_objective
        .all
        .iter()
        .map(|&variable| stem(variable))
        .collect();
    let assumption = |(position, variable): (usize, &usize)| {
        let stated = &scope.variables[*variable];
        let is_in_objective = in_objective.all.contains(variable);
        let is_like_number = if is_in_objective {
            in_objective.is_only_coefficient(*variable) && !in_constraints.all.contains(variable)
        } else {
            // x3 beside x1 and x2 is a variable like them.
            !stems.contains(stem(*variable))
                && (in_constraints.coefficients.contains(variable) || limits.contains(variable))
        };
        let is_undeclared = !stated.is_entry
            && stated.lower.is_none()
            && stated.upper.is_none()
            && !UNKNOWNS.contains(&stem(*variable));
        (is_undeclared && is_like_number).then_some(Assumption::Undeclared {
            variable: position,
            is_in_objective,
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
