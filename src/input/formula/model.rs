//! Turns an optimisation model into its KKT system.

use super::bounds::{self, Limited};
use super::indices::{Index, entry_name};
use super::lexer::{Relation, Span, Token, span_of};
use super::names::{natural_order, unknown_name};
use super::pairs::slack;
use super::parser;
use super::scope::Scope;
use super::textbook::{doubt, flattened_power};
use super::{System, undeclared};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Assumption;
use crate::problem::expression::NodeId;
use crate::words::{listed, split_index, subscripted};

/// The other reading names every variable that it frees, so it is offered for at most this many.
const MOST_FREED: usize = 2_000;

struct Constraint {
    label: Option<String>,
    /// Nonnegative, or zero for an equation.
    slack: NodeId,
    is_equation: bool,
    written: Written,
    span: Span,
}

/// The two sides of a constraint, and the sign between them.
pub type Written = ([NodeId; 2], &'static str);

/// The objective as it was written.
pub struct Goal {
    pub node: NodeId,
    pub name: Option<String>,
    pub maximize: bool,
    pub constraints: Vec<Written>,
    keyword: Span,
}

#[derive(Default)]
pub struct Model {
    goal: Option<Goal>,
    constraints: Vec<Constraint>,
    /// Variables that are not nonnegative by default.
    unbounded: Vec<usize>,
    /// Variables that make up the whole right side of a constraint.
    limits: Vec<usize>,
}

impl Model {
    pub fn set_objective(
        &mut self,
        scope: &mut Scope,
        keyword: &Span,
        name: Option<&str>,
        maximize: bool,
        body: &[Token],
    ) -> Result<()> {
        let written = parser::expression(scope, body, keyword)?;
        scope
            .variables
            .iter_mut()
            .for_each(|variable| variable.may_be_a_word = false);
        if let Some(name) = name.filter(|name| !scope.knows(name)) {
            scope.define(name, written);
        }
        match self.goal.replace(Goal {
            node: written,
            name: name.map(subscripted),
            maximize,
            constraints: Vec::new(),
            keyword: keyword.clone(),
        }) {
            Some(_) => Err(Error::at(
                keyword.clone(),
                "A model has only one objective.",
            )),
            None => Ok(()),
        }
    }

    pub fn add_constraint(
        &mut self,
        scope: &mut Scope,
        label: Option<&Token>,
        body: &[Token],
    ) -> Result<()> {
        let span = span_of(body);
        let chains = bounds::chains_of_each(scope, body, &span)?;
        let has_entries = chains.len() > 1 && !body.iter().any(|token| token.is(','));
        for (place, chain) in chains.into_iter().enumerate() {
            let label = label
                .map(|label| label_of(scope, label, has_entries.then_some(place)))
                .transpose()?;
            if chain.relations.is_empty() {
                return Err(Error::at(
                    span,
                    "A constraint needs ≤, ≥ or =. For a variable of any sign write “x free”; integer variables cannot be used.",
                ));
            }
            for (at, &relation) in chain.relations.iter().enumerate() {
                let sides = [chain.terms[at], chain.terms[at + 1]];
                let [smaller, larger] = if relation == Relation::AtLeast {
                    [sides[1], sides[0]]
                } else {
                    sides
                };
                let [floor, ceiling] = [smaller, larger].map(|side| scope.graph.as_constant(side));
                let is_equation = relation == Relation::Equal;
                match (floor, ceiling, scope.graph.as_variable(larger)) {
                    (Some(_), Some(_), _) => {
                        return Err(Error::at(span, "This constraint has no variable in it."));
                    }
                    // It takes the place of x ≥ 0, so it needs no multiplier.
                    (Some(_), _, Some(variable)) if !is_equation && label.is_none() => {
                        bounds::apply(
                            scope,
                            variable,
                            &Limited {
                                subject: larger,
                                lower: scope.graph.as_numeral(smaller),
                                upper: None,
                                span: span.clone(),
                            },
                        )?;
                    }
                    (Some(f64::NEG_INFINITY), ..) | (_, Some(f64::INFINITY), _) if !is_equation => {
                    }
                    (.., variable) => {
                        // A labelled lower limit, or a limit that leaves no positive value, takes
                        // the place of x ≥ 0 too.
                        let is_negative =
                            |limit: f64| limit < 0.0 || (limit == 0.0 && !is_equation);
                        let lifted = variable
                            .filter(|_| floor.is_some_and(|floor| !is_equation || floor < 0.0));
                        lifted
                            .or(scope
                                .graph
                                .as_variable(smaller)
                                .filter(|_| ceiling.is_some_and(is_negative)))
                            .into_iter()
                            .for_each(|variable| self.unbounded.push(variable));
                        self.limits.extend(
                            scope
                                .graph
                                .as_variable(sides[1])
                                .filter(|_| scope.graph.as_constant(sides[0]).is_none()),
                        );
                        let slack = slack(scope, &chain, at);
                        self.constraints.push(Constraint {
                            label: label.clone(),
                            slack,
                            is_equation,
                            written: (
                                sides,
                                if is_equation {
                                    "="
                                } else if relation == Relation::AtLeast {
                                    "≥"
                                } else {
                                    "≤"
                                },
                            ),
                            span: span.clone(),
                        });
                    }
                }
            }
        }
        Ok(())
    }

    pub fn finish(self, scope: &mut Scope) -> Result<System> {
        let goal = self.goal.expect("a model has an objective");
        check_names(scope)?;
        for &variable in &self.unbounded {
            scope.variables[variable]
                .lower
                .get_or_insert(-Numeral::INFINITY);
        }
        let count = scope.variables.len();
        if count == 0 {
            return Err(Error::at(goal.keyword, "The model has no variables."));
        }
        let variables = natural_order(scope, 0..count);
        let unbounded: Vec<usize> = variables
            .iter()
            .copied()
            .filter(|&variable| scope.variables[variable].lower.is_none())
            .collect();

        let slacks: Vec<NodeId> = self
            .constraints
            .iter()
            .map(|constraint| constraint.slack)
            .collect();
        let mut assumptions = undeclared::find(scope, &variables, goal.node, &slacks, &self.limits);
        let positions =
            (0..count).filter(|&position| scope.variables[variables[position]].lower.is_none());
        assumptions.extend(
            (1..=MOST_FREED)
                .contains(&unbounded.len())
                .then(|| Assumption::Nonnegative(positions.collect())),
        );

        let mut multiplier_rows = Vec::new();
        for (i, constraint) in self.constraints.iter().enumerate() {
            let name = match &constraint.label {
                Some(label) if !scope.knows(&format!("λ_{label}")) => format!("λ_{label}"),
                Some(label) => format!("λ_{label}_{}", i + 1),
                None if self.constraints.len() == 1 => "λ".into(),
                None => format!("λ{}", i + 1),
            };
            let multiplier = scope.add_auxiliary(name, constraint.span.clone());
            scope.variables[multiplier].lower =
                constraint.is_equation.then_some(-Numeral::INFINITY);
            multiplier_rows.push((multiplier, constraint.slack));
        }
        let gradient = scope
            .graph
            .lagrangian_gradient(goal.node, goal.maximize, &slacks, count);
        let rows = variables
            .iter()
            .map(|&variable| (variable, gradient[variable]))
            .chain(multiplier_rows)
            .collect();

        let mut notes = vec![
            "The model's KKT conditions. They ensure an optimum only if the model is convex."
                .to_string(),
        ];
        if let Some(&first) = unbounded.first() {
            let names = listed(
                unbounded
                    .iter()
                    .map(|&variable| subscripted(&scope.variables[variable].name)),
            );
            notes.push(format!(
                "Taken to be nonnegative: {names}. To lift that, add a line such as “{} free”.",
                scope.variables[first].name
            ));
        }
        let goal = Goal {
            constraints: self
                .constraints
                .iter()
                .map(|constraint| constraint.written)
                .collect(),
            ..goal
        };
        Ok(System {
            rows,
            notes,
            assumptions,
            goal: Some(goal),
        })
    }
}

/// A label with no index of its own gets those of its statement, and a vector's `place`.
fn label_of(scope: &mut Scope, label: &Token, place: Option<usize>) -> Result<String> {
    let mut indices: Vec<Index> = match label.entry() {
        Some((_, written)) => parser::indices_of(scope, written, label)?,
        None => scope.indices().map(|(_, index)| index.clone()).collect(),
    };
    indices.extend(place.map(|place| Index::Whole(place as i64 + 1)));
    let stem = label.stem().unwrap_or_default();
    Ok(if indices.is_empty() {
        stem.into()
    } else {
        entry_name(stem, &indices)
    })
}

/// In a model every new name is a variable, so a slip would pass silently. This stops the likely
/// ones.
fn check_names(scope: &Scope) -> Result<()> {
    if let Some(span) = &scope.lone_e {
        return Err(Error::at(
            span.clone(),
            "e could be a variable or Euler's number. Add the line “e >= 0” for the variable, or write exp(1).",
        ));
    }
    for (index, variable) in scope.variables.iter().enumerate().filter(|(_, variable)| {
        variable.lower.is_none() && variable.upper.is_none() && !variable.is_entry
    }) {
        let name = &variable.name;
        if variable.called_at.is_some()
            && variable.uses == 0
            && split_index(name).0.chars().count() > 1
        {
            return Err(unknown_name(scope, index, |_| false));
        }
        if variable.may_be_a_word && name.chars().filter(|c| c.is_alphabetic()).count() > 2 {
            let message = format!(
                "{name} reads like a remark, but would be a factor. Put # before a remark; if it is a variable, add the line “{name} >= 0”."
            );
            return Err(Error::at(variable.first_use.clone(), message));
        }
        if let Some(meant) = scope
            .as_product(name)
            .or_else(|| flattened_power(name, |name| scope.knows(name)))
        {
            return Err(Error::at(variable.first_use.clone(), doubt(name, &meant)));
        }
    }
    Ok(())
}
