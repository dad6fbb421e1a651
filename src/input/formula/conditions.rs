//! Completes a text of rows and pairs: the slacks of a generalised problem, and the multipliers of
//! bounds that move and of the set of a variational inequality.

use super::bounds::{self, Limited};
use super::constraints::Constraints;
use super::pairs::{Pairs, difference};
use super::rows::{Partner, Rows};
use super::scope::Scope;
use super::slips::unknown_name;
use super::system::{Source, System, natural_order};
use super::uses::Uses;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Assumption;
use crate::problem::expression::Binary;
use crate::syntax::Question;
use crate::words::{counted, listed, subscripted};

/// The other reading is offered for this many lines at a time.
const MOST_REVERSED: usize = 3;

/// `set` is absent from a text without `subject to`.
pub fn system(
    scope: &mut Scope,
    uses: &Uses,
    mut pairs: Pairs,
    rows: Rows,
    set: Option<Constraints>,
) -> Result<System> {
    add_plain_rows(scope, &mut pairs, rows)?;
    let unpaired = (0..scope.variables.len()).filter(|variable| !pairs.paired.contains(variable));
    let unpaired = natural_order(scope, unpaired);
    if unpaired.len() != pairs.general.len() {
        let entry = unpaired
            .iter()
            .find(|&&variable| scope.variables[variable].symbol.is_none());
        scope.sought = entry
            .filter(|_| pairs.general.is_empty() && !pairs.rows.is_empty())
            .copied();
        return Err(mismatch(scope, uses, &pairs, &unpaired));
    }
    question_equations(scope, &mut pairs);
    let mut system = System {
        rows: std::mem::take(&mut pairs.rows),
        assumptions: std::mem::take(&mut pairs.questions)
            .into_iter()
            .map(Assumption::Spelling)
            .collect(),
        is_by_first_use: !unpaired.is_empty(),
        ..System::default()
    };
    if let Some(set) = set.filter(|_| !system.rows.is_empty() || !unpaired.is_empty()) {
        let odd = pairs
            .general
            .first()
            .map(|pair| &pair.0.span)
            .or(pairs.moving.first().map(|bound| &bound.span));
        if let Some(span) = odd {
            let message =
                "With “subject to”, each row belongs to one variable, whose bounds are numbers.";
            return Err(Error::at(span.clone(), message));
        }
        add_set(scope, &mut system, &set);
    }
    add_slacks(scope, &mut system, &pairs, &unpaired)?;
    add_moving_bounds(scope, &mut system, &pairs);
    Ok(system)
}

/// They come first in x.
fn add_plain_rows(scope: &mut Scope, pairs: &mut Pairs, rows: Rows) -> Result<()> {
    let mut plain = Vec::new();
    for (index, (partner, f, span)) in (1..).zip(rows.paired(scope)?) {
        match partner {
            Partner::G(subject) => pairs.general.push((
                Limited {
                    subject,
                    lower: Some(Numeral::ZERO),
                    upper: None,
                    span,
                },
                f,
            )),
            Partner::Variable(variable) if pairs.paired.insert(variable) => {
                plain.push((variable, f))
            }
            Partner::Variable(variable) => {
                let message = format!(
                    "{} has two conditions: F{index} and a line with ⊥.",
                    scope.variables[variable].name
                );
                return Err(Error::at(span, message));
            }
        }
    }
    pairs
        .moving
        .iter_mut()
        .for_each(|bound| bound.row += plain.len());
    pairs.rows.splice(0..0, plain);
    Ok(())
}

/// A bound on another line turns `p ⊥ a = b` into a condition that is no equation.
fn question_equations(scope: &Scope, pairs: &mut Pairs) {
    for &(variable, equation) in &pairs.equations {
        let variable = &scope.variables[variable];
        if variable
            .lower
            .into_iter()
            .chain(variable.upper)
            .any(Numeral::is_finite)
        {
            Question {
                note: format!(
                    "{} has a bound, so its equation need not hold where the bound is reached.",
                    subscripted(&variable.name)
                ),
                label: "Keep the bound, and leave out the =".into(),
                edits: vec![(equation.span.clone(), difference(scope, equation))],
            }
            .join(&mut pairs.questions);
        }
    }
}

/// F − Σ λ∇g for the constraints g ≥ 0.
fn add_set(scope: &mut Scope, system: &mut System, set: &Constraints) {
    set.lift_default_bounds(scope);
    let (count, zero) = (system.rows.len(), scope.graph.constant(0.0));
    let multipliers = set.multipliers(scope);
    let normals = scope
        .graph
        .lagrangian_gradient(zero, false, &set.slacks(), count);
    for (variable, row) in &mut system.rows {
        *row = scope.graph.binary(Binary::Add, *row, normals[*variable]);
    }
    system.source = Source::VariationalInequality;
    system.rows.extend(multipliers);
    system.note_default_bounds(scope, count);
}

/// G ≥ 0 ⊥ F becomes G = s for a free variable, and s ≥ 0 ⊥ F.
fn add_slacks(
    scope: &mut Scope,
    system: &mut System,
    pairs: &Pairs,
    unpaired: &[usize],
) -> Result<()> {
    for (variable, sides) in pairs.reversed.iter().take(MOST_REVERSED) {
        let is_declared_free = scope.variables[*variable].lower == Some(-Numeral::INFINITY);
        let place = unpaired
            .iter()
            .position(|other| other == variable)
            .filter(|_| is_declared_free);
        system
            .assumptions
            .extend(place.map(|place| Assumption::TwoInequalities {
                variable: system.rows.len() + place,
                sides: sides.clone(),
            }));
    }
    let mut slack_rows = Vec::new();
    for (i, (&variable, (limited, condition))) in unpaired.iter().zip(&pairs.general).enumerate() {
        let stated = &mut scope.variables[variable];
        if stated
            .lower
            .into_iter()
            .chain(stated.upper)
            .any(Numeral::is_finite)
        {
            let message = format!(
                "In a generalised problem the variables are free, but {0} has a bound. Pair it directly: {0} >= 0 ⊥ …, or with a bound that moves, 0 <= {0} <= … ⊥ …",
                stated.name
            );
            return Err(Error::at(limited.span.clone(), message));
        }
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
        let name = |variable: usize| scope.variables[variable].name.clone();
        let free = listed(unpaired.iter().copied().map(name));
        let slacks = listed(slack_rows.iter().map(|row| name(row.0)));
        system.notes.push(format!("A generalised problem. Free: {free}. Slack variables that stand for the left sides: {slacks}."));
    }
    system.rows.extend(slack_rows);
    Ok(())
}

/// Each gets a multiplier, which takes up F where the bound is reached.
fn add_moving_bounds(scope: &mut Scope, system: &mut System, pairs: &Pairs) {
    let first = system.rows.len();
    for bound in &pairs.moving {
        let (variable, condition) = system.rows[bound.row];
        let (side, operation) = if bound.is_upper {
            ("upper", Binary::Add)
        } else {
            ("lower", Binary::Subtract)
        };
        let multiplier = scope.add_auxiliary(
            format!("λ_{side}_{}", scope.variables[variable].name),
            bound.span.clone(),
        );
        let node = scope.graph.variable(multiplier);
        system.rows[bound.row].1 = scope.graph.binary(operation, condition, node);
        system.rows.push((multiplier, bound.slack));
    }
    if !pairs.moving.is_empty() {
        let names = listed(
            system.rows[first..]
                .iter()
                .map(|row| subscripted(&scope.variables[row.0].name)),
        );
        system.notes.push(format!(
            "A bound that depends on other variables has a multiplier: {names}."
        ));
    }
}

fn mismatch(scope: &Scope, uses: &Uses, pairs: &Pairs, unpaired: &[usize]) -> Error {
    let Some((last, _)) = pairs.general.last() else {
        if !pairs.rows.is_empty() {
            return unknown_name(scope, uses, unpaired[0], |variable| {
                pairs.paired.contains(&variable)
            });
        }
        let variable = &scope.variables[unpaired[0]];
        let message = format!(
            "{0} has no condition yet. Pair it with one, as in {0} >= 0 ⊥ …, or write minimize …",
            variable.name
        );
        return Error::at(variable.first_use.clone(), message);
    };
    let repeated = pairs
        .general
        .iter()
        .find_map(|(limited, _)| Some((scope.graph.as_variable(limited.subject)?, &limited.span)));
    if let Some((variable, span)) = repeated.filter(|(variable, _)| pairs.paired.contains(variable))
    {
        let message = format!(
            "{} is paired twice. Each variable has one condition.",
            scope.variables[variable].name
        );
        return Error::at(span.clone(), message);
    }
    let names = listed(scope.variables.iter().map(|variable| variable.name.clone()));
    let conditions = counted(pairs.rows.len() + pairs.general.len(), "condition");
    let variables = counted(scope.variables.len(), "variable");
    let message = format!(
        "There must be as many conditions as variables. Found: {conditions} and {variables} ({names})."
    );
    Error::at(last.span.clone(), message)
}
