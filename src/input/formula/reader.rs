//! Goes through the statements of a tree, and makes the problem that they state.

use std::sync::Arc;

use super::constraints::Constraints;
use super::definition::Definitions;
use super::game::Game;
use super::lengths::Lengths;
use super::pairs::{self, Pairs};
use super::rows::Rows;
use super::scope::Scope;
use super::system::{Goal, System};
use super::uses::Uses;
use super::{bounds, conditions, declarations, doubts, model, slips, start};
use crate::error::{Error, Result};
use crate::problem::expression::{NodeId, Tape};
use crate::problem::{Assumption, Assumptions, Origin, Problem, limits};
use crate::syntax::{Kind, Objective, Statement, Symbol, Text};

/// What kind of problem a text states, with what has been read of it.
enum Form<'t> {
    Conditions(Box<Pairs<'t>>, Rows),
    Model(&'t Objective, Option<Goal>),
    Game(Game),
}

impl<'t> Form<'t> {
    fn of(text: &'t Text) -> Self {
        let mut objectives = text
            .statements
            .iter()
            .filter_map(|statement| match &statement.kind {
                Kind::Objective(objective) => Some((objective, statement.clause.is_some())),
                _ => None,
            });
        match (objectives.next(), objectives.next()) {
            (None, _) => Self::Conditions(Box::default(), Rows::default()),
            (Some((objective, false)), None) => Self::Model(objective, None),
            _ => Self::Game(Game::default()),
        }
    }
}

/// The problem of `text`, with `overrides` for some of its parameters.
pub fn problem(text: &Arc<Text>, overrides: &[(String, f64)]) -> Result<Problem> {
    let uses = Uses::of(text);
    let attempt = |sought: Option<usize>| {
        let mut scope = Scope::new(&text.source, &text.names);
        (scope.sought, scope.lengths) = (sought, Lengths::of(text, &uses));
        let problem =
            read(&mut scope, text, &uses, overrides).map_err(|error| match &scope.failed_at {
                Some(indices) => error.within(format_args!("For {indices}")),
                None => error,
            });
        (problem, scope.sought)
    };
    // An entry with no condition shows only at the end. A second pass finds the indices at which it
    // arose.
    match attempt(None) {
        (Err(error), Some(entry)) => attempt(Some(entry)).0.and(Err(error)),
        (problem, _) => problem,
    }
}

fn read<'t>(
    scope: &mut Scope<'t>,
    text: &'t Arc<Text>,
    uses: &Uses,
    overrides: &[(String, f64)],
) -> Result<Problem> {
    let (form, mut definitions) = (Form::of(text), Definitions::new(overrides));
    declarations::read(
        scope,
        text,
        &mut definitions,
        !matches!(form, Form::Conditions(..)),
    )?;
    let mut system = system(scope, text, uses, form)?;
    if system.rows.is_empty() {
        let advice = lcp_line(scope).map_or(
            "Write a row such as F1 = 2*x1 - 1, or minimize …".into(),
            |line| format!("For the LCP with these data, add the line {line}"),
        );
        return Err(Error::text(format!(
            "There is no problem here yet. {advice}"
        )));
    }
    let (mut problem, positions) = system.assemble(scope)?;
    read_start(scope, text, uses, &mut system, &mut problem, &positions)?;

    let asked = text.questions.iter().cloned().map(Assumption::Spelling);
    let made: Vec<Assumption> = asked.chain(system.assumptions).collect();
    problem.assumptions = (!made.is_empty()).then(|| {
        Arc::new(Assumptions {
            text: text.source.clone(),
            made,
        })
    });

    let Definitions {
        mut parameters,
        mut formulas,
        ..
    } = definitions;
    for parameter in &mut parameters {
        parameter.is_whole = text
            .names
            .find(&parameter.name)
            .is_some_and(|name| scope.meaning(name).is_whole);
    }
    formulas.truncate(limits::REPORTED_DEFINITIONS);
    let (definitions, nodes): (Vec<String>, Vec<NodeId>) = formulas.into_iter().unzip();
    problem.origin = Some(Arc::new(Origin {
        text: text.clone(),
        overrides: overrides.to_vec(),
        parameters,
        definitions,
        tape: Tape::new(&scope.graph, &nodes, &positions),
        variables: problem.n() - scope.auxiliaries.len(),
        notes: system.notes,
        unused: declarations::unused_data(text, uses),
    }));
    Ok(problem)
}

fn system<'t>(
    scope: &mut Scope<'t>,
    text: &'t Text,
    uses: &Uses,
    mut form: Form<'t>,
) -> Result<System> {
    let mut constraints = Constraints::default();
    for statement in &text.statements {
        if let (Kind::Objective(_), Form::Game(game)) = (&statement.kind, &mut form) {
            game.begin_objective();
        }
        let is_condition = !statement.claims().is_empty()
            || matches!(statement.kind, Kind::Row { .. } | Kind::Objective(_));
        if is_condition {
            let mut add =
                |scope: &mut Scope<'t>| add(scope, statement, &mut form, &mut constraints);
            scope.each(statement.clause.as_deref(), &statement.parts(), &mut add)?;
        }
    }
    match form {
        Form::Conditions(pairs, rows) => {
            let set = text
                .statements
                .iter()
                .find(|statement| matches!(statement.kind, Kind::Constraint { .. }));
            let has_rows = |statement: &Statement| {
                matches!(statement.kind, Kind::Row { .. } | Kind::Pair { .. })
            };
            if let Some(first) = set.filter(|_| !text.statements.iter().any(has_rows)) {
                let message = "“subject to” needs an objective, or rows F1 = … for a variational inequality. Put minimize … or maximize … above it.";
                return Err(Error::at(first.span.clone(), message));
            }
            conditions::system(scope, uses, *pairs, rows, set.map(|_| constraints))
        }
        Form::Game(game) => game.system(scope, constraints),
        Form::Model(objective, goal) => {
            slips::refuse(scope, uses)?;
            let questions = doubts::questions(scope, uses);
            let goal = goal.expect("the objective has been read");
            let mut system = model::system(scope, objective, goal, constraints)?;
            system
                .assumptions
                .splice(0..0, questions.into_iter().map(Assumption::Spelling));
            Ok(system)
        }
    }
}

/// One row, pair, objective, constraint or bound, with the indices as they are now.
fn add<'t>(
    scope: &mut Scope<'t>,
    statement: &'t Statement,
    form: &mut Form<'t>,
    constraints: &mut Constraints,
) -> Result<()> {
    match (&statement.kind, form) {
        (
            Kind::Row {
                is_g,
                index,
                value,
                name,
            },
            Form::Conditions(_, rows),
        ) => rows.add(scope, *is_g, index.as_ref(), value, name),
        (Kind::Pair { sides, perp }, Form::Conditions(pairs, _)) => pairs.add(scope, sides, perp),
        (Kind::Pair { sides, perp }, _) => Err(pairs::within_model(scope, sides, perp)),
        (Kind::Objective(objective), Form::Model(_, goal)) => {
            model::goal(scope, objective).map(|read| *goal = Some(read))
        }
        (Kind::Objective(objective), Form::Game(game)) => {
            let goal = model::goal(scope, objective)?;
            game.add_player(scope, objective, goal)
        }
        (
            Kind::Constraint {
                label,
                claim,
                is_shared,
            },
            form,
        ) => {
            let first = constraints.all.len();
            constraints.add(scope, label.as_ref(), claim)?;
            match form {
                Form::Game(game) => game.assign(
                    scope,
                    constraints,
                    first..constraints.all.len(),
                    *is_shared,
                    &statement.span,
                ),
                _ => Ok(()),
            }
        }
        (Kind::Bound(claim), form) => {
            bounds::read(scope, claim, !matches!(form, Form::Conditions(..)))
        }
        _ => Ok(()),
    }
}

fn read_start<'t>(
    scope: &mut Scope<'t>,
    text: &'t Text,
    uses: &Uses,
    system: &mut System,
    problem: &mut Problem,
    positions: &[usize],
) -> Result<()> {
    let (own, mut is_listed) = (problem.n() - scope.auxiliaries.len(), false);
    for statement in &text.statements {
        if !matches!(statement.kind, Kind::Start(_) | Kind::StartList(_)) {
            continue;
        }
        let mut values = problem
            .start
            .take()
            .unwrap_or_else(|| problem.default_start());
        if let Kind::StartList(span) = &statement.kind {
            let count = start::read_list(scope.source, span, own, &mut values)?;
            let question = system
                .is_by_first_use
                .then(|| start::question_order(&problem.names, own, &values[..count], span));
            system
                .assumptions
                .extend(question.flatten().map(Assumption::Spelling));
            is_listed = true;
        } else if let Kind::Start(settings) = &statement.kind {
            scope.each(
                statement.clause.as_deref(),
                &statement.parts(),
                &mut |scope| {
                    settings.iter().try_for_each(|setting| {
                        start::read_setting(scope, setting, positions, &mut values)
                    })
                },
            )?;
        }
        problem.start = Some(values);
    }
    // A name that is given a start, or a limit of its own, is meant as a variable.
    let is_started = |variable: usize| {
        is_listed
            || text
                .names
                .find(&problem.names[variable])
                .is_some_and(|name| uses[name].started + uses[name].declared > 0)
    };
    system.assumptions.retain(|assumption| !matches!(*assumption, Assumption::Undeclared { variable, .. } if is_started(variable)));
    Ok(())
}

/// The line that would make an LCP of a square matrix and a vector that have been defined.
fn lcp_line(scope: &Scope) -> Option<String> {
    let shape = |name: Symbol| {
        Some((
            scope.spelling(name),
            scope.meaning(name).array.as_ref()?.shape(),
        ))
    };
    let arrays = || scope.names.symbols().filter_map(shape);
    let (matrix, sides) = arrays()
        .filter(|array| matches!(array.1[..], [rows, columns] if rows == columns))
        .min()?;
    let (vector, _) = arrays().filter(|array| array.1 == sides[..1]).min()?;
    let is_new = |name: &&str| scope.names.find(name).is_none_or(|name| scope.is_new(name));
    let x = ["x", "z", "u"].into_iter().find(is_new)?;
    Some(format!("{x} >= 0 perp {matrix}*{x} + {vector}"))
}
