//! The constraints under `subject to`, each of which gets a multiplier.

use super::bounds::{self, Chain, Limited};
use super::scope::Scope;
use super::set::{Index, entry_name};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::NodeId;
use crate::syntax::{Claim, Expr, Form, Relation, Span};

pub struct Constraint {
    label: Option<String>,
    /// Nonnegative, or zero for an equation.
    pub slack: NodeId,
    is_equation: bool,
    /// As they were written.
    pub sides: [NodeId; 2],
    pub sign: &'static str,
    pub span: Span,
}

#[derive(Default)]
pub struct Constraints {
    pub all: Vec<Constraint>,
    /// Variables that are not nonnegative by default.
    unbounded: Vec<usize>,
    /// Variables that make up the whole right side of a constraint.
    pub limits: Vec<usize>,
}

impl Constraints {
    pub fn add<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        label: Option<&'t Expr>,
        claim: &'t Claim,
    ) -> Result<()> {
        let chains = bounds::chains(scope, claim)?;
        if claim.relations.is_empty() {
            let message = "A constraint needs ≤, ≥ or =. For a variable of any sign write “x free”; integer variables cannot be used.";
            return Err(Error::at(claim.span.clone(), message));
        }
        let has_entries =
            chains.len() > 1 && claim.terms.iter().all(|term| term.listed().len() == 1);
        for (entry, chain) in chains.iter().enumerate() {
            let label = label
                .map(|label| label_of(scope, label, has_entries.then_some(entry)))
                .transpose()?;
            for place in 0..chain.relations.len() {
                self.add_relation(scope, label.clone(), chain, place)?;
            }
        }
        Ok(())
    }

    fn add_relation(
        &mut self,
        scope: &mut Scope,
        label: Option<String>,
        chain: &Chain,
        place: usize,
    ) -> Result<()> {
        let (relation, span) = (chain.relations[place], chain.span.clone());
        let (sides, [smaller, larger]) = (
            [chain.terms[place], chain.terms[place + 1]],
            chain.ordered(place),
        );
        let [floor, ceiling] = [smaller, larger].map(|side| scope.graph.as_constant(side));
        let (is_equation, raised) = (relation == Relation::Equal, scope.graph.as_variable(larger));
        match (floor, ceiling, raised) {
            (Some(_), Some(_), _) => {
                return Err(Error::at(span, "This constraint has no variable in it."));
            }
            // It takes the place of x ≥ 0, so it needs no multiplier.
            (Some(_), _, Some(variable)) if !is_equation && label.is_none() => {
                let lower = scope.graph.as_numeral(smaller);
                return bounds::apply(
                    scope,
                    variable,
                    &Limited {
                        subject: larger,
                        lower,
                        upper: None,
                        span,
                    },
                );
            }
            (Some(f64::NEG_INFINITY), ..) | (_, Some(f64::INFINITY), _) if !is_equation => {
                return Ok(());
            }
            _ => {}
        }
        // A labelled lower limit, or a limit that leaves no positive value, takes the place of x ≥ 0 too.
        let is_negative = |limit: f64| limit < 0.0 || (limit == 0.0 && !is_equation);
        let raised = raised.filter(|_| floor.is_some_and(|floor| !is_equation || floor < 0.0));
        let lowered = scope
            .graph
            .as_variable(smaller)
            .filter(|_| ceiling.is_some_and(is_negative));
        self.unbounded.extend(raised.or(lowered));
        self.limits.extend(
            scope
                .graph
                .as_variable(sides[1])
                .filter(|_| scope.graph.as_constant(sides[0]).is_none()),
        );
        self.all.push(Constraint {
            label,
            slack: chain.slack(&mut scope.graph, place),
            is_equation,
            sides,
            sign: match relation {
                Relation::AtMost => "≤",
                Relation::AtLeast => "≥",
                Relation::Equal => "=",
            },
            span,
        });
        Ok(())
    }

    pub fn slacks(&self) -> Vec<NodeId> {
        self.all.iter().map(|constraint| constraint.slack).collect()
    }

    pub fn lift_default_bounds(&self, scope: &mut Scope) {
        for &variable in &self.unbounded {
            scope.variables[variable]
                .lower
                .get_or_insert(-Numeral::INFINITY);
        }
    }

    /// A new variable for each, with its row.
    pub fn multipliers(&self, scope: &mut Scope) -> Vec<(usize, NodeId)> {
        let multiplier = |(i, constraint): (usize, &Constraint)| {
            let name = match constraint.label.as_ref().map(|label| format!("λ_{label}")) {
                Some(name) if scope.is_taken(&name) => format!("{name}_{}", i + 1),
                Some(name) => name,
                None if self.all.len() == 1 => "λ".into(),
                None => format!("λ{}", i + 1),
            };
            let multiplier = scope.add_auxiliary(name, constraint.span.clone());
            scope.variables[multiplier].lower =
                constraint.is_equation.then_some(-Numeral::INFINITY);
            (multiplier, constraint.slack)
        };
        self.all.iter().enumerate().map(multiplier).collect()
    }
}

/// A label with no index of its own gets those of its statement, and a vector's `entry`.
fn label_of<'t>(scope: &mut Scope<'t>, label: &'t Expr, entry: Option<usize>) -> Result<String> {
    let mut indices: Vec<Index> = match &label.form {
        Form::Entry(_, written) => scope.index_list(written)?,
        _ => scope.indices().map(|(_, index)| index).collect(),
    };
    indices.extend(entry.map(|entry| Index::Whole(entry as i64 + 1)));
    let stem = label.stem().map_or("", |stem| scope.spelling(stem));
    Ok(entry_name(stem, &indices, scope.names))
}
