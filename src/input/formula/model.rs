//! Turns an optimisation model into its KKT system.

use super::constraints::Constraints;
use super::scope::Scope;
use super::system::{Goal, Source, System, natural_order};
use super::{game, undeclared};
use crate::error::{Error, Result};
use crate::syntax::Objective;
use crate::words::subscripted;

/// Reads an objective. Its name may be used in what follows.
pub fn goal<'t>(scope: &mut Scope<'t>, objective: &'t Objective) -> Result<Goal> {
    let node = scope.scalar(&objective.value)?;
    if let Some(name) = objective
        .name
        .filter(|&name| !scope.knows(name) && scope.bindings.is_empty())
    {
        scope.define(name, node);
    }
    Ok(Goal {
        node,
        name: objective.name.map(|name| subscripted(scope.spelling(name))),
        maximize: objective.maximize,
    })
}

pub fn system<'t>(
    scope: &mut Scope<'t>,
    objective: &'t Objective,
    goal: Goal,
    constraints: Constraints,
) -> Result<System> {
    if objective.is_player {
        let mut chosen = foldhash::HashSet::default();
        for written in &objective.over {
            chosen.extend(
                scope
                    .value(written)?
                    .nodes()
                    .iter()
                    .filter_map(|&node| scope.graph.as_variable(node)),
            );
        }
        game::refuse_unchosen(scope, |variable| chosen.contains(&variable))?;
    }
    constraints.lift_default_bounds(scope);
    let count = scope.variables.len();
    if count == 0 {
        return Err(Error::at(
            objective.keyword.clone(),
            "The model has no variables.",
        ));
    }
    let (variables, slacks) = (natural_order(scope, 0..count), constraints.slacks());
    let assumptions = undeclared::find(
        scope,
        &variables,
        (objective, goal.node),
        &slacks,
        &constraints.limits,
    );
    let multipliers = constraints.multipliers(scope);
    let gradient = scope
        .graph
        .lagrangian_gradient(goal.node, goal.maximize, &slacks, count);
    let stationarity = variables
        .iter()
        .map(|&variable| (variable, gradient[variable]));
    let mut system = System {
        rows: stationarity.chain(multipliers).collect(),
        notes: Vec::new(),
        assumptions,
        source: Source::Model(goal, constraints.all),
        is_by_first_use: true,
    };
    system.note_default_bounds(scope, count);
    Ok(system)
}
