//! The formula language; docs/formulas.md is its manual.

mod bounds;
mod definition;
mod lexer;
mod model;
mod pairs;
mod parser;
mod scope;
mod sets;
mod start;
mod statement;
#[cfg(test)]
pub mod tests;
mod textbook;
mod undeclared;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use definition::Parameter;
use lexer::{Kind, Token, span_of};
use model::{Goal, Model};
use pairs::Pairs;
use scope::Scope;
use statement::Statement;

use super::numbers::has_words;
use crate::error::{Error, Result};
use crate::interval::Interval;
use crate::problem::expression::{FUNCTIONS, NodeId, Tape, print};
use crate::problem::{Assumption, Assumptions, Objective, Problem, check_bounds, limits};
use crate::vector::sorted_by;
use crate::words::{did_you_mean, split_index, subscripted, suggestion};

/// A text's problem, with what the page shows beside it.
pub struct Reading {
    pub problem: Problem,
    /// What was assumed or added.
    pub notes: Vec<String>,
    pub parameters: Vec<Parameter>,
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

    /// One formula in x1, x2, … for each row of F.
    pub fn from_formulas(rows: &[impl AsRef<str>]) -> Result<Self> {
        limits::check_sparse(rows.len())?;
        check_size(rows.iter().map(|row| row.as_ref().len()).sum())?;
        let mut scope = Scope::default();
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
    let mut tokens = lexer::tokenize(row)?;
    tokens.retain(|token| !token.is('\n'));
    if tokens.is_empty() {
        return Err(Error::problem("The formula is empty."));
    }
    let node = parser::expression(scope, &tokens, &(0..0))?;
    if scope.variables.len() > n { Err(unknown_name(scope, n, |variable| variable < n)) } else { Ok(node) }
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FORMULA_BYTES {
        return Err(Error::problem(
            "The formulas are longer than the limit of 1 MB. A large linear problem can be given as a matrix.",
        ));
    }
    Ok(())
}

/// Whether some line looks like a statement of the language, right or wrong.
pub fn is_likely(text: &str) -> bool {
    let is_telling = |line: &str| {
        let tokens = lexer::tokenize(line).unwrap_or_default();
        tokens.iter().any(|token| token.kind == Kind::Perp) || statement::opens_problem(&tokens)
    };
    let lines = text.lines().filter(|line| has_words(line) || line.contains('⊥'));
    lines.take(5000).any(|line| is_telling(&line.chars().take(200).collect::<String>()))
}

pub fn read(text: &str) -> Result<Reading> {
    check_size(text.len())?;
    read_unlocated(text).map_err(|error| match error.span() {
        Some(span) => {
            let before = text[..span.start].replace("\r\n", "\n");
            let lines = before.split(['\n', '\r']);
            let column = lines.clone().next_back().map_or(0, |line| line.chars().count());
            error.within(format_args!("Line {}, column {}", lines.count(), column + 1))
        }
        None => error,
    })
}

fn read_unlocated(text: &str) -> Result<Reading> {
    let lines = textbook::tidy(statement::split(lexer::tokenize(text)?))?;
    let statements = statement::classify(&lines)?;
    let is_model = statements.iter().any(|statement| matches!(statement, Statement::Objective { .. }));
    let mut scope = Scope::default();
    declare_names(&mut scope, &statements)?;

    let mut parameters = Vec::new();
    for statement in &statements {
        if let &Statement::Definition { name: token @ Token { kind: Kind::Name(name), .. }, body, is_parameter } =
            statement
        {
            if scope.pending.contains(name) {
                parameters.extend(definition::read(&mut scope, name, body, is_parameter)?);
            } else {
                bounds::read(&mut scope, &[std::slice::from_ref(token), body].concat(), is_model)?;
            }
        }
    }
    let (mut pairs, mut model, mut starts) = (Pairs::default(), Model::default(), Vec::new());
    for statement in &statements {
        match *statement {
            Statement::Definition { .. } => {}
            Statement::Row { name, is_g, index, body } => {
                let node = parser::expression(&mut scope, &body[1..], &body[0].span)?;
                pairs.add_row(is_g, index, node, name.span.clone())?;
            }
            Statement::Pair { perp, .. } if is_model => {
                return Err(Error::at(
                    perp.clone(),
                    "A text holds either an optimisation model or conditions with ⊥, not both.",
                ));
            }
            Statement::Pair { left, perp, right } => pairs.add_pair(&mut scope, left, perp, right)?,
            Statement::Objective { keyword, name, maximize, body } => {
                model.set_objective(&mut scope, keyword, name, maximize, body)?
            }
            Statement::Constraint { label, body } => model.add_constraint(&mut scope, label, body)?,
            Statement::Bounds(tokens) => bounds::read(&mut scope, tokens, is_model)?,
            Statement::Start { keyword, body } => starts.push((keyword, body)),
        }
    }
    let system = if is_model { model.finish(&mut scope)? } else { pairs.finish(&mut scope)? };
    if system.rows.is_empty() {
        return Err(Error::problem("There is no problem here yet. Write a row such as F1 = 2*x1 - 1, or minimize …"));
    }
    let (mut problem, positions) = assemble(&scope, &system.rows)?;
    let own = problem.n() - scope.auxiliaries;
    problem.objective = system.goal.map(|Goal { node, name, maximize, .. }| {
        Arc::new(Objective { formula: Tape::new(&scope.graph, &[node], &positions), name, maximize, variables: own })
    });
    let mut made = system.assumptions;
    // A name that is given a start is meant as a variable.
    let started: HashSet<&str> = starts.iter().flat_map(|line| line.1).filter_map(Token::name).collect();
    let is_listed = !starts.is_empty() && started.is_empty();
    made.retain(|assumption| match *assumption {
        Assumption::Undeclared { variable, .. } => !is_listed && !started.contains(&problem.name(variable)[..]),
        _ => true,
    });
    problem.assumptions = (!made.is_empty()).then(|| Arc::new(Assumptions { text: text.into(), made }));
    if !starts.is_empty() {
        let mut values = problem.default_start();
        for line in starts {
            start::read(&mut scope, text, line, &positions, own, &mut values)?;
        }
        problem.start = Some(values);
    }
    Ok(Reading { problem, notes: system.notes, parameters })
}

/// Settles, before any expression is read, the names whose meaning depends on a later line.
fn declare_names(scope: &mut Scope, statements: &[Statement]) -> Result<()> {
    let mut row_variables = HashSet::new();
    for statement in statements {
        let sides = match *statement {
            Statement::Row { is_g: false, index, .. } => {
                row_variables.insert(format!("x{index}"));
                continue;
            }
            Statement::Pair { left, right, .. } => {
                [left, if right.iter().any(Token::is_relation) { right } else { &[] }]
            }
            Statement::Bounds(tokens) | Statement::Constraint { body: tokens, .. } => [tokens, &[]],
            _ => continue,
        };
        for side in sides {
            // `pi >= 0 ⊥ …` makes pi a variable, and `step >= 0` makes step one.
            let mut names = side.iter().filter(|token| token.name().is_some() && !token.is_word(&["free"]));
            if let (Some(token @ Token { kind: Kind::Name(name), .. }), None) = (names.next(), names.next())
                && (scope::constant(name).is_some() || FUNCTIONS.iter().any(|function| token.is_word(&[function.0])))
                && !side.iter().any(|token| matches!(token.kind, Kind::Open(_)))
            {
                scope.declare(name, span_of(side));
            }
        }
    }
    for statement in statements {
        if let Statement::Definition { name: Token { kind: Kind::Name(name), span }, .. } = statement {
            // Beside a row F2, `x2 = 3` fixes the variable.
            if !row_variables.contains(name) && scope.variable(name).is_none() && !scope.pending.insert(name.clone()) {
                return Err(Error::at(
                    span.clone(),
                    format!(
                        "{name} is defined twice. An equation belongs to a free variable, as in p free ⊥ {name} = …"
                    ),
                ));
            }
        }
    }
    Ok(())
}

/// The problem, and the position in x of each of the scope's variables.
fn assemble(scope: &Scope, rows: &[(usize, NodeId)]) -> Result<(Problem, Vec<usize>)> {
    let mut positions = vec![0; rows.len()];
    rows.iter().enumerate().for_each(|(position, row)| positions[row.0] = position);
    let nodes: Vec<NodeId> = rows.iter().map(|row| row.1).collect();
    let tape = Arc::new(Tape::new(&scope.graph, &nodes, &positions));
    let mut problem = Problem::new(rows.len(), tape.compile()?);
    problem.tape = Some(tape);
    let written = written_values(scope);
    for (i, variable) in rows.iter().map(|row| &scope.variables[row.0]).enumerate() {
        let (lower, upper) = (variable.lower.unwrap_or(0.0), variable.upper.unwrap_or(f64::INFINITY));
        check_bounds(|| variable.name.clone(), lower, upper).map_err(|message| {
            Error::at(
                variable.first_use.clone(),
                format!("{message} Variables are nonnegative unless a lower bound is given; -inf means none."),
            )
        })?;
        (problem.lower[i], problem.upper[i]) = (lower, upper);
        let enclosure = |bound: f64| written.get(&bound.to_bits()).copied().unwrap_or(Interval::point(bound));
        problem.written_bounds.push([lower, upper].map(enclosure));
        problem.names.push(variable.name.clone());
    }
    let labels: Vec<String> = scope.variables.iter().map(|variable| subscripted(&variable.name)).collect();
    problem.formulas = nodes
        .iter()
        .take(limits::PRINTED_ROWS)
        .map(|&node| print::formula(&scope.graph, node, &labels, &positions))
        .collect();
    Ok((problem, positions))
}

/// For each double, by its bits: every number of the text that was rounded to it. Bounds are kept as doubles only.
fn written_values(scope: &Scope) -> HashMap<u64, Interval> {
    let mut written = HashMap::new();
    for numeral in scope.graph.numerals() {
        let range = written.entry(numeral.value.to_bits()).or_insert(Interval::point(numeral.value));
        *range = range.hull(numeral.enclosure());
    }
    written
}

/// In order of first use, except that names which differ only in their index go by index.
fn natural_order(scope: &Scope, variables: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ranks = HashMap::new();
    let keyed: Vec<(usize, Option<f64>, usize)> = variables
        .map(|variable| {
            let (stem, digits) = split_index(&scope.variables[variable].name);
            (*ranks.entry(stem).or_insert(variable), digits.parse().ok(), variable)
        })
        .collect();
    sorted_by(&sorted_by(&keyed, |key| key.1.unwrap_or(-1.0)), |key| key.0 as f64)
        .into_iter()
        .map(|key| key.2)
        .collect()
}

/// The error for a name that was taken for a variable but has no condition.
fn unknown_name(scope: &Scope, index: usize, is_paired: impl Fn(usize) -> bool) -> Error {
    let variable = &scope.variables[index];
    let name = &variable.name;
    if let Some(span) = variable.called_at.clone().filter(|_| variable.uses == 0) {
        let meant = suggestion(name, FUNCTIONS.iter().map(|function| function.0).chain(["min", "max"]));
        return Error::at(span, format!("{name} is not a known function.{meant} For a product write {name}*(…)."));
    }
    let message = match name.strip_prefix('x').and_then(|digits| digits.parse::<usize>().ok()) {
        Some(0) => "x0 is not a variable: they are counted from 1. Did you mean x1?".into(),
        Some(row) => {
            let meant = textbook::flattened_power(name, |name| scope.knows(name));
            let meant = did_you_mean(meant.as_deref());
            format!("{name} has no condition: there is no row F{row}.{meant}")
        }
        None => {
            let meant = scope.guess(name, |known| scope.variable(known).is_none_or(&is_paired));
            let meant = did_you_mean(meant.as_deref());
            format!("{name} is not defined.{meant} Give it a value ({name} = 1) or a condition ({name} >= 0 ⊥ …).")
        }
    };
    Error::at(variable.first_use.clone(), message)
}
