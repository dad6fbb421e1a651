//! Pairs each condition with a variable: plain rows, `x ≥ 0 ⊥ F`, and the generalised `G ≥ 0 ⊥ F ≥
//! 0`.

use std::collections::{BTreeMap, HashSet};

use super::System;
use super::arrays::size_in_words;
use super::bounds::{self, Limited};
use super::lexer::{Relation, Span, Token};
use super::names::{natural_order, unknown_name};
use super::parser::{self, Chain};
use super::scope::{Scope, Variable};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Assumption;
use crate::problem::expression::{Binary, NodeId, Unary};
use crate::words::{counted, listed};

/// The other reading is offered for this many lines at a time.
const MOST_REVERSED: usize = 3;

#[derive(Default)]
pub struct Pairs {
    /// F and G by their index.
    plain: [BTreeMap<usize, (NodeId, Span)>; 2],
    rows: Vec<(usize, NodeId)>,
    paired: HashSet<usize>,
    /// Conditions whose left side is no single variable.
    general: Vec<(Limited, NodeId)>,
    /// Those of them that read `expression ⊥ variable`, with where the two sides are written.
    reversed: Vec<(usize, [Span; 2])>,
}

impl Pairs {
    pub fn add_row(&mut self, is_g: bool, index: usize, node: NodeId, span: Span) -> Result<()> {
        let letter = if is_g { 'G' } else { 'F' };
        if index == 0 {
            return Err(Error::at(
                span,
                format!("Rows are counted from 1. Did you mean {letter}1?"),
            ));
        }
        match self.plain[usize::from(is_g)].insert(index, (node, span.clone())) {
            Some(_) => Err(Error::at(
                span,
                format!(
                    "{letter}{index} is given twice. Did you mean {letter}{}?",
                    index.saturating_add(1)
                ),
            )),
            None => Ok(()),
        }
    }

    pub fn add_pair(
        &mut self,
        scope: &mut Scope,
        left: &[Token],
        perp: &Span,
        right: &[Token],
    ) -> Result<()> {
        if left.is_empty() {
            return Err(Error::at(
                perp.clone(),
                "A variable must stand before ⊥, as in x >= 0 ⊥ 2x - 1.",
            ));
        }
        let free = bounds::without_free(left);
        let (lefts, rights) = (
            parser::chains(scope, free.unwrap_or(left), perp)?,
            parser::chains(scope, right, perp)?,
        );
        if lefts.len() != rights.len() {
            let (left, right) = (
                size_in_words(&[lefts.len()]),
                size_in_words(&[rights.len()]),
            );
            let message = format!(
                "The two sides of ⊥ differ in size: {left} and {right}. To pair them one by one, write x[i] >= 0 ⊥ … for i in 1..n."
            );
            return Err(Error::at(perp.clone(), message));
        }
        let is_given = |chain: &Chain| {
            chain
                .terms
                .iter()
                .all(|&term| scope.graph.as_constant(term).is_some())
        };
        if let Some(entry) = left
            .iter()
            .find(|token| token.entry().is_some())
            .filter(|_| lefts.iter().any(is_given))
        {
            let message = "This entry has been given a value, so it takes no condition. Leave it out of the range, or add “if i != …”.";
            return Err(Error::at(entry.span.clone(), message));
        }
        lefts
            .into_iter()
            .zip(rights)
            .try_for_each(|(left, right)| self.add_one(scope, left, right, free.is_some()))
    }

    fn add_one(
        &mut self,
        scope: &mut Scope,
        mut left: Chain,
        mut right: Chain,
        is_free: bool,
    ) -> Result<()> {
        let variable_in = |chain: &Chain| {
            scope
                .graph
                .as_variable(bounds::limited(scope, chain)?.subject)
                .filter(|variable| !self.paired.contains(variable))
        };
        if variable_in(&left).is_none()
            && variable_in(&right).is_some()
            && !is_free
            && !right.relations.is_empty()
            && left.relations.len() <= 1
        {
            std::mem::swap(&mut left, &mut right);
        }
        let variable = variable_in(&left);
        let mut limited = match (bounds::limited(scope, &left), &left.relations[..]) {
            (Some(limited), _) => limited,
            (None, [Relation::AtLeast | Relation::AtMost])
                if left
                    .terms
                    .iter()
                    .any(|&term| scope.graph.as_constant(term).is_none()) =>
            {
                Limited {
                    subject: slack(scope, &left, 0),
                    lower: Some(Numeral::ZERO),
                    upper: None,
                    span: left.span.clone(),
                }
            }
            _ => {
                return Err(Error::at(
                    left.span,
                    "Before ⊥ belongs a variable between constant bounds, as in 0 <= q <= 4.",
                ));
            }
        };
        let is_equation = right.relations == [Relation::Equal];
        if is_free || (left.relations.is_empty() && is_equation) {
            (limited.lower, limited.upper) = (Some(-Numeral::INFINITY), Some(Numeral::INFINITY));
        } else if !left.relations.is_empty() {
            limited.lower.get_or_insert(-Numeral::INFINITY);
        }
        let condition = condition(scope, &limited, &right)?;
        match variable {
            Some(variable) => {
                bounds::apply(scope, variable, &limited)?;
                self.paired.insert(variable);
                self.rows.push((variable, condition));
            }
            None => {
                let is_bare = !is_free && left.relations.is_empty() && right.relations.is_empty();
                let partner = scope.graph.as_variable(condition).filter(|_| is_bare);
                self.reversed
                    .extend(partner.map(|variable| (variable, [left.span, right.span])));
                self.general.push((limited, condition));
            }
        }
        Ok(())
    }

    pub fn finish(mut self, scope: &mut Scope) -> Result<System> {
        self.pair_plain_rows(scope)?;
        let unpaired = natural_order(
            scope,
            (0..scope.variables.len()).filter(|variable| !self.paired.contains(variable)),
        );
        if unpaired.len() != self.general.len() {
            let entry = unpaired
                .iter()
                .map(|&variable| &scope.variables[variable])
                .find(|variable| variable.is_entry);
            scope.sought = entry
                .filter(|_| self.general.is_empty() && !self.rows.is_empty())
                .map(|entry| entry.name.clone());
            return Err(self.mismatch(scope, &unpaired));
        }
        let assumption = |(variable, sides): &(usize, [Span; 2])| {
            let is_declared_free = scope.variables[*variable].lower == Some(-Numeral::INFINITY);
            let place = unpaired
                .iter()
                .position(|other| other == variable)
                .filter(|_| is_declared_free)?;
            Some(Assumption::TwoInequalities {
                variable: self.rows.len() + place,
                sides: sides.clone(),
            })
        };
        let assumptions = self
            .reversed
            .iter()
            .take(MOST_REVERSED)
            .filter_map(assumption)
            .collect();
        let mut system = System {
            rows: self.rows,
            notes: Vec::new(),
            assumptions,
            goal: None,
        };
        let mut slack_rows = Vec::new();
        for (i, (&variable, (limited, condition))) in unpaired.iter().zip(&self.general).enumerate()
        {
            let Some(stated) = scope.variables.get_mut(variable).filter(|stated| {
                !stated
                    .lower
                    .into_iter()
                    .chain(stated.upper)
                    .any(Numeral::is_finite)
            }) else {
                let name = &scope.variables[variable].name;
                return Err(Error::at(
                    limited.span.clone(),
                    format!(
                        "In a generalised problem the variables are free, but {name} has a bound. Pair it directly: {name} >= 0 ⊥ …"
                    ),
                ));
            };
            stated.lower = Some(-Numeral::INFINITY);
            let slack = scope.add_auxiliary(format!("s{}", i + 1), limited.span.clone());
            bounds::apply(scope, slack, limited)?;
            let slack_node = scope.graph.variable(slack);
            system.rows.push((
                variable,
                scope
                    .graph
                    .binary(Binary::Subtract, limited.subject, slack_node),
            ));
            slack_rows.push((slack, *condition));
        }
        if !slack_rows.is_empty() {
            let names = |variables: Vec<usize>| {
                listed(
                    variables
                        .into_iter()
                        .map(|variable| scope.variables[variable].name.clone()),
                )
            };
            let slacks = names(slack_rows.iter().map(|row| row.0).collect());
            system.notes.push(format!(
                "A generalised problem. Free: {}. Slack variables that stand for the left sides: {slacks}.",
                names(unpaired)
            ));
        }
        system.rows.extend(slack_rows);
        Ok(system)
    }

    fn pair_plain_rows(&mut self, scope: &mut Scope) -> Result<()> {
        let [f_rows, mut g_rows] = std::mem::take(&mut self.plain);
        let (mut rows, is_scalar) = (
            Vec::new(),
            f_rows.len() == 1 && scope.variable("x").is_some() && !scope.knows("x1"),
        );
        for (expected, (index, (f, span))) in (1..).zip(f_rows) {
            if index != expected {
                return Err(Error::at(
                    span,
                    format!("F{expected} is missing. Rows are numbered F1, F2, … without gaps."),
                ));
            }
            if let Some((subject, span)) = g_rows.remove(&index) {
                self.general.push((
                    Limited {
                        subject,
                        lower: Some(Numeral::ZERO),
                        upper: None,
                        span,
                    },
                    f,
                ));
                continue;
            }
            let name = if is_scalar {
                "x".into()
            } else {
                format!("x{index}")
            };
            if scope.knows(&name) && scope.variable(&name).is_none() {
                return Err(Error::at(
                    span,
                    format!(
                        "F{index} belongs to the variable {name}, but {name} is defined as something else."
                    ),
                ));
            }
            let variable = scope.declare(&name, span.clone());
            if !self.paired.insert(variable) {
                return Err(Error::at(
                    span,
                    format!("{name} has two conditions: F{index} and a line with ⊥."),
                ));
            }
            rows.push((variable, f));
        }
        if let Some((index, (_, span))) = g_rows.pop_first() {
            return Err(Error::at(
                span,
                format!(
                    "G{index} has no partner. Add F{index} = …, or rename G{index} if it is a definition."
                ),
            ));
        }
        self.rows.splice(0..0, rows);
        Ok(())
    }

    fn mismatch(&self, scope: &Scope, unpaired: &[usize]) -> Error {
        let Some((limited, _)) = self.general.last() else {
            if self.rows.is_empty() {
                let Variable {
                    name, first_use, ..
                } = &scope.variables[unpaired[0]];
                let message = format!(
                    "{name} has no condition yet. Pair it with one, as in {name} >= 0 ⊥ …, or write minimize …"
                );
                return Error::at(first_use.clone(), message);
            }
            return unknown_name(scope, unpaired[0], |variable| {
                self.paired.contains(&variable)
            });
        };
        let repeated = self.general.iter().find_map(|(limited, _)| {
            Some((scope.graph.as_variable(limited.subject)?, &limited.span))
        });
        if let Some((variable, span)) =
            repeated.filter(|(variable, _)| self.paired.contains(variable))
        {
            return Error::at(
                span.clone(),
                format!(
                    "{} is paired twice. Each variable has one condition.",
                    scope.variables[variable].name
                ),
            );
        }
        let names = listed(scope.variables.iter().map(|variable| variable.name.clone()));
        let (conditions, variables) = (
            counted(self.rows.len() + self.general.len(), "condition"),
            counted(scope.variables.len(), "variable"),
        );
        Error::at(
            limited.span.clone(),
            format!(
                "There must be as many conditions as variables. Found: {conditions} and {variables} ({names})."
            ),
        )
    }
}

/// For the relation at `at`: the expression that is nonnegative where it holds, or zero for an
/// equation.
pub fn slack(scope: &mut Scope, chain: &Chain, at: usize) -> NodeId {
    let (left, right) = (chain.terms[at], chain.terms[at + 1]);
    let (larger, smaller) = if chain.relations[at] == Relation::AtLeast {
        (left, right)
    } else {
        (right, left)
    };
    scope.graph.binary(Binary::Subtract, larger, smaller)
}

/// The F that the right side of a pair stands for.
fn condition(scope: &mut Scope, limited: &Limited, right: &Chain) -> Result<NodeId> {
    let (has_lower, has_upper) = (
        limited.lower.is_none_or(Numeral::is_finite),
        limited.upper.is_some_and(Numeral::is_finite),
    );
    let fault = match (&right.relations[..], has_lower, has_upper) {
        ([], ..) => return Ok(right.terms[0]),
        ([Relation::Equal], false, false) => {
            return Ok(scope
                .graph
                .binary(Binary::Subtract, right.terms[0], right.terms[1]));
        }
        ([Relation::Equal], ..) => {
            "An equation belongs to a free variable. Write “free” in place of the bounds, or leave out “= …”."
        }
        ([_], true, false) => return Ok(slack(scope, right, 0)),
        ([_], false, true) => {
            let slack = slack(scope, right, 0);
            return Ok(scope.graph.unary(Unary::Negate, slack));
        }
        ([_], true, true) => {
            "With two bounds the sign depends on which one is reached. Write the expression alone, without ≥ or ≤."
        }
        ([_], false, false) => "A free variable belongs to an equation. Did you mean = here?",
        _ => "After ⊥ belongs one expression, or one comparison.",
    };
    Err(Error::at(right.span.clone(), fault))
}
