//! The formula language; docs/formulas.md is its manual.

mod arrays;
mod assembly;
mod bounds;
mod clause;
mod definition;
mod dialects;
mod forms;
mod indices;
mod latex;
mod lexer;
mod model;
mod names;
#[cfg(feature = "web")]
mod offset;
mod outline;
mod pairs;
mod parser;
mod phi;
mod scope;
mod sets;
mod start;
mod statement;
#[cfg(test)]
pub mod tests;
mod textbook;
mod typeset;
mod undeclared;

use std::sync::Arc;

use assembly::assemble;
use definition::Definitions;
use foldhash::HashSet;
use indices::Index;
use lexer::{Token, span_of};
use model::{Goal, Model};
use names::{declare_names, tabulated_stem, unknown_name};
#[cfg(feature = "web")]
pub use offset::with_offset;
use outline::Outline;
use pairs::Pairs;
use scope::Scope;
use statement::Statement;
pub use typeset::Math;

#[cfg(feature = "web")]
use super::numbers::has_words;
use crate::error::{Error, Result};
use crate::problem::expression::{NodeId, Tape};
use crate::problem::{Assumption, Assumptions, Objective, Origin, Problem, limits};

/// A text's problem, with what the page shows beside it.
pub struct Reading {
    pub problem: Problem,
    /// What was assumed or added.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub notes: Vec<String>,
    /// Empty for a text with no indices, whose rows say as much.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub typeset: Vec<Vec<Math>>,
}

/// Each variable with its condition, in the order of x.
struct System {
    rows: Vec<(usize, NodeId)>,
    notes: Vec<String>,
    assumptions: Vec<Assumption>,
    goal: Option<Goal>,
}

impl Problem {
    /// Reads a problem in the formula language: rows, pairs with ⊥, or an optimisation model.
    ///
    /// ```
    /// let problem = ncp_explorer::Problem::from_text("0 <= q <= 4 ⊥ 2q - 3")?;
    /// assert_eq!(problem.evaluate(&[1.0]), [-1.0]);
    /// # Ok::<(), ncp_explorer::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self> {
        Ok(read(text)?.problem)
    }

    /// The same text, with other values for some of its parameters.
    ///
    /// ```
    /// let problem = ncp_explorer::Problem::from_text("param a = 3; q >= 0 ⊥ 2q - a")?;
    /// assert_eq!(problem.with_parameters(&[("a", 5.0)])?.evaluate(&[1.0]), [-3.0]);
    /// # Ok::<(), ncp_explorer::Error>(())
    /// ```
    pub fn with_parameters(&self, values: &[(impl AsRef<str>, f64)]) -> Result<Self> {
        let mut overrides = self
            .origin
            .as_ref()
            .map_or(Vec::new(), |origin| origin.overrides.clone());
        for (name, value) in values {
            let name = self.parameter(name.as_ref(), "parameters")?.name.clone();
            if !value.is_finite() {
                return Err(Error::new(
                    "parameters",
                    format!("The parameter {name} must be a finite number."),
                ));
            }
            overrides.push((name, *value));
        }
        match self.origin.as_ref().filter(|_| !values.is_empty()) {
            Some(origin) => Ok(read_with(&origin.text, &overrides)?.problem),
            None => Ok(self.clone()),
        }
    }

    /// One formula in x1, x2, … for each row of F.
    pub fn from_formulas(rows: &[impl AsRef<str>]) -> Result<Self> {
        limits::check_sparse(rows.len())?;
        check_size(rows.iter().map(|row| row.as_ref().len()).sum())?;
        let mut scope = Scope::new();
        let mut nodes = Vec::new();
        for i in 0..rows.len() {
            scope.declare(&format!("x{}", i + 1), 0..0);
        }
        for (i, row) in rows.iter().enumerate() {
            let node = read_row(&mut scope, row.as_ref(), rows.len())
                .map_err(|error| error.within(format_args!("F{}", i + 1)))?;
            nodes.push((i, node));
        }
        Ok(assemble(&scope, &nodes)?.0)
    }
}

fn read_row(scope: &mut Scope, row: &str, n: usize) -> Result<NodeId> {
    let mut tokens = forms::gather(&lexer::tokenize(row)?, false)?;
    if forms::has_indices(&tokens) {
        tokens = forms::gather(&lexer::tokenize_as(row, false)?, true)?;
        clause::mark_subscripts(&mut tokens, &[], &|_| false);
    }
    tokens.retain(|token| !token.is('\n'));
    if tokens.is_empty() {
        return Err(Error::text("The formula is empty."));
    }
    let node = parser::expression(scope, &tokens, &(0..0))?;
    if scope.variables.len() > n {
        Err(unknown_name(scope, n, |variable| variable < n))
    } else {
        Ok(node)
    }
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FORMULA_BYTES {
        return Err(Error::too_large(
            "The formulas are longer than the limit of 1 MB. A large linear problem can be given as a matrix.",
        ));
    }
    Ok(())
}

/// Whether some line looks like a statement of the language, right or wrong.
#[cfg(feature = "web")]
pub fn is_likely(text: &str) -> bool {
    let is_telling = |line: &str| {
        let tokens = lexer::tokenize(line).unwrap_or_default();
        tokens.iter().any(|token| token.kind == lexer::Kind::Perp)
            || statement::opens_problem(&tokens)
    };
    let lines = text
        .lines()
        .filter(|line| has_words(line) || line.contains('⊥'));
    lines
        .take(5000)
        .any(|line| is_telling(&line.chars().take(200).collect::<String>()))
}

pub fn read(text: &str) -> Result<Reading> {
    read_with(text, &[])
}

/// As [`Reading::typeset`], without writing the text out.
#[cfg(feature = "web")]
pub fn typeset(text: &str) -> Result<Vec<Vec<Math>>> {
    let outline = Outline::of(text)?;
    Ok(if outline.has_indices {
        typeset::lines(&outline.lines)
    } else {
        Vec::new()
    })
}

fn read_with(text: &str, overrides: &[(String, f64)]) -> Result<Reading> {
    check_size(text.len())?;
    let attempt = |sought: Option<String>| {
        let mut scope = Scope::new();
        scope.sought = sought;
        let reading = Outline::of(text)
            .and_then(|outline| read_outline(&mut scope, text, &outline, overrides));
        let at_indices = |error: Error| {
            scope.failed_at.iter().fold(error, |error, indices| {
                error.within(format_args!("For {indices}"))
            })
        };
        (reading.map_err(at_indices), scope.sought)
    };
    // An entry with no condition shows only at the end. A second reading finds the indices at which
    // it arose.
    let reading = match attempt(None) {
        (Err(error), Some(entry)) => attempt(Some(entry)).0.and(Err(error)),
        (reading, _) => reading,
    };
    reading.map_err(|error| located(error, text))
}

/// Adds the line and column, and any advice on a spelling.
fn located(error: Error, text: &str) -> Error {
    let error = dialects::advised(error, text);
    let Some(span) = error.span() else {
        return error;
    };
    let before = text[..span.start].replace("\r\n", "\n");
    let lines = before.split(['\n', '\r']);
    let column = lines
        .clone()
        .next_back()
        .map_or(0, |line| line.chars().count());
    error.within(format_args!(
        "Line {}, column {}",
        lines.count(),
        column + 1
    ))
}

fn read_outline(
    scope: &mut Scope,
    text: &str,
    outline: &Outline,
    overrides: &[(String, f64)],
) -> Result<Reading> {
    let lines = textbook::tidy(
        outline
            .lines
            .iter()
            .map(|line| line.tokens.clone())
            .collect(),
    )?;
    let statements = statement::classify(&lines)?;
    let is_model = statements
        .iter()
        .any(|(statement, _)| matches!(statement, Statement::Objective { .. }));
    scope.dotted_signs = text
        .match_indices(".*")
        .chain(text.match_indices(".^"))
        .map(|(at, _)| at)
        .collect();
    for line in outline.lines.iter().filter(|_| outline.has_indices) {
        scope
            .usage
            .note(&line.tokens, &mut Vec::from_iter(line.clause.clone()), true);
    }
    declare_names(scope, &statements)?;
    let mut definitions = Definitions::new(overrides);
    for (statement, tokens) in &statements {
        let clause = outline.clause_at(&span_of(tokens));
        match *statement {
            Statement::Set { name, body } => definition::read_set(scope, name, body)?,
            Statement::Definition { name, .. }
                if name
                    .name()
                    .is_some_and(|name| !scope.pending.contains(name)) =>
            {
                bounds::read(
                    scope,
                    &tokens[tokens.iter().position(|token| token == name).unwrap_or(0)..],
                    is_model,
                )?;
            }
            Statement::Definition {
                name,
                body,
                is_parameter,
            } => {
                indices::each(scope, clause, tokens, &mut |scope| {
                    definitions.read(scope, name, body, is_parameter)
                })?;
                scope
                    .tabulated
                    .extend(tabulated_stem(name, body, clause).filter(|_| is_model));
            }
            _ => {}
        }
    }
    let (mut pairs, mut model, mut starts) = (Pairs::default(), Model::default(), Vec::new());
    for (statement, tokens) in &statements {
        let clause = outline.clause_at(&span_of(tokens));
        match *statement {
            Statement::Definition { .. } | Statement::Set { .. } | Statement::Function { .. } => {}
            Statement::Start { keyword, body } => starts.push((keyword, body)),
            Statement::Pair { perp, .. } if is_model => {
                return Err(Error::at(
                    perp.clone(),
                    "A text holds either an optimisation model or conditions with ⊥, not both.",
                ));
            }
            _ => indices::each(scope, clause, tokens, &mut |scope| {
                add(scope, statement, &mut pairs, &mut model, is_model)
            })?,
        }
    }
    let system = if is_model {
        model.finish(scope)?
    } else {
        pairs.finish(scope)?
    };
    if system.rows.is_empty() {
        let advice = arrays::lcp_line(scope).map_or(
            "Write a row such as F1 = 2*x1 - 1, or minimize …".into(),
            |line| format!("For the LCP with these data, add the line {line}"),
        );
        return Err(Error::text(format!(
            "There is no problem here yet. {advice}"
        )));
    }
    limits::check_sparse(system.rows.len())?;
    let (mut problem, positions) = assemble(scope, &system.rows)?;
    let own = problem.n() - scope.auxiliaries;
    problem.objective = system.goal.map(
        |Goal {
             node,
             name,
             maximize,
             constraints,
             ..
         }| {
            let shown = &constraints[..constraints.len().min(limits::PRINTED_ROWS)];
            let sides: Vec<NodeId> = shown.iter().flat_map(|constraint| constraint.0).collect();
            let (sides, signs) = (
                Tape::new(&scope.graph, &sides, &positions),
                shown.iter().map(|one| one.1).collect(),
            );
            let formula = Tape::new(&scope.graph, &[node], &positions);
            Arc::new(Objective {
                name,
                sides,
                signs,
                ..Objective::new(formula, maximize, own)
            })
        },
    );
    let mut made = system.assumptions;
    // A name that is given a start is meant as a variable.
    let started: HashSet<&str> = starts
        .iter()
        .flat_map(|line| line.1)
        .filter_map(Token::stem)
        .collect();
    let is_listed = !starts.is_empty() && started.is_empty();
    made.retain(|assumption| match *assumption {
        Assumption::Undeclared { variable, .. } => {
            !is_listed && !started.contains(&problem.name(variable)[..])
        }
        _ => true,
    });
    problem.assumptions = (!made.is_empty()).then(|| {
        Arc::new(Assumptions {
            text: text.into(),
            made,
        })
    });
    if !starts.is_empty() {
        let mut values = problem.default_start();
        for line in starts {
            let mut read =
                |scope: &mut Scope| start::read(scope, text, line, &positions, own, &mut values);
            indices::each(scope, outline.clause_at(line.0), line.1, &mut read)?;
        }
        problem.start = Some(values);
    }
    let Definitions {
        mut parameters,
        mut formulas,
        ..
    } = definitions;
    parameters
        .iter_mut()
        .for_each(|parameter| parameter.is_whole = scope.whole_names.contains(&parameter.name));
    formulas.truncate(limits::REPORTED_DEFINITIONS);
    let (definitions, nodes): (Vec<String>, Vec<NodeId>) = formulas.into_iter().unzip();
    let tape = Tape::new(&scope.graph, &nodes, &positions);
    problem.origin = Some(Arc::new(Origin {
        text: text.into(),
        overrides: overrides.to_vec(),
        has_indices: outline.has_indices,
        parameters,
        definitions,
        tape,
    }));
    let is_structured = outline.has_indices || !scope.functions.is_empty();
    Ok(Reading {
        problem,
        notes: system.notes,
        typeset: if is_structured {
            typeset::lines(&outline.lines)
        } else {
            Vec::new()
        },
    })
}

/// One row, pair, objective, constraint or bound, with the indices as they are now.
fn add(
    scope: &mut Scope,
    statement: &Statement,
    pairs: &mut Pairs,
    model: &mut Model,
    is_model: bool,
) -> Result<()> {
    match *statement {
        Statement::Row {
            name,
            is_g,
            mut index,
            body,
        } => {
            if let Some((_, written)) = name.entry() {
                let [Index::Whole(row @ 0..)] = parser::indices_of(scope, written, name)?[..]
                else {
                    return Err(Error::at(
                        name.span.clone(),
                        "Rows are numbered 1, 2, …. With other indices, write x[i] >= 0 ⊥ …",
                    ));
                };
                index = row as usize;
            }
            let rows = parser::value(scope, &body[1..], &body[0].span)?;
            if name.name().is_none_or(|name| name.len() > 1) {
                rows.scalar(span_of(body))?;
            }
            let mut rows = rows.nodes().iter().zip(index..);
            rows.try_for_each(|(&node, index)| pairs.add_row(is_g, index, node, name.span.clone()))
        }
        Statement::Pair { left, perp, right } => pairs.add_pair(scope, left, perp, right),
        Statement::Objective { keyword, .. } if !scope.bindings.is_empty() => {
            scope.bindings.clear();
            let message = "A model has one objective. Add terms with sum(… for …); for a game, pair each player's variable with -diff(profit[i], q[i]).";
            Err(Error::at(keyword.clone(), message))
        }
        Statement::Objective {
            keyword,
            name,
            maximize,
            body,
        } => model.set_objective(scope, keyword, name, maximize, body),
        Statement::Constraint { label, body } => model.add_constraint(scope, label, body),
        Statement::Bounds(tokens) => bounds::read(scope, tokens, is_model),
        _ => Ok(()),
    }
}
