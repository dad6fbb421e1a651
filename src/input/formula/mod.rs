//! The formula language; docs/formulas.md is its manual.

mod arrays;
mod bounds;
mod clause;
mod definition;
mod dialects;
mod forms;
mod indices;
mod latex;
mod lexer;
mod model;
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

use definition::Definitions;
use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};
use indices::Index;
use lexer::{Kind, Token, span_of};
use model::{Goal, Model};
pub use offset::with_offset;
use outline::Outline;
use pairs::Pairs;
use scope::Scope;
use statement::Statement;
pub use typeset::Math;

use super::numbers::has_words;
use crate::error::{Error, Result};
use crate::interval::Interval;
use crate::problem::expression::{FUNCTIONS, NodeId, Tape};
use crate::problem::{Assumption, Assumptions, Objective, Origin, Problem, check_bounds, limits};
use crate::vector::sorted_by;
use crate::words::{did_you_mean, split_index, suggestion};

/// A text's problem, with what the page shows beside it.
pub struct Reading {
    pub problem: Problem,
    /// What was assumed or added.
    pub notes: Vec<String>,
    /// Empty for a text with no indices, whose rows say as much.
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
        let mut overrides = self.origin.as_ref().map_or(Vec::new(), |origin| origin.overrides.clone());
        for (name, value) in values {
            let name = self.parameter(name.as_ref(), "parameters")?.name.clone();
            if !value.is_finite() {
                return Err(Error::new("parameters", format!("The parameter {name} must be a finite number.")));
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
    read_with(text, &[])
}

/// As [`Reading::typeset`], without writing the text out.
pub fn typeset(text: &str) -> Result<Vec<Vec<Math>>> {
    let outline = Outline::of(text)?;
    Ok(if outline.has_indices { typeset::lines(&outline.lines) } else { Vec::new() })
}

fn read_with(text: &str, overrides: &[(String, f64)]) -> Result<Reading> {
    check_size(text.len())?;
    let attempt = |sought: Option<String>| {
        let mut scope = Scope::new();
        scope.sought = sought;
        let reading = Outline::of(text).and_then(|outline| read_outline(&mut scope, text, &outline, overrides));
        let at_indices = |error: Error| {
            scope.failed_at.iter().fold(error, |error, indices| error.within(format_args!("For {indices}")))
        };
        (reading.map_err(at_indices), scope.sought)
    };
    // An entry with no condition shows only at the end. A second reading finds the indices at which it arose.
    let reading = match attempt(None) {
        (Err(error), Some(entry)) => attempt(Some(entry)).0.and(Err(error)),
        (reading, _) => reading,
    };
    reading.map_err(|error| located(error, text))
}

/// Adds the line and column, and any advice on a spelling.
fn located(error: Error, text: &str) -> Error {
    let error = dialects::advised(error, text);
    let Some(span) = error.span() else { return error };
    let before = text[..span.start].replace("\r\n", "\n");
    let lines = before.split(['\n', '\r']);
    let column = lines.clone().next_back().map_or(0, |line| line.chars().count());
    error.within(format_args!("Line {}, column {}", lines.count(), column + 1))
}

fn read_outline(scope: &mut Scope, text: &str, outline: &Outline, overrides: &[(String, f64)]) -> Result<Reading> {
    let lines = textbook::tidy(outline.lines.iter().map(|line| line.tokens.clone()).collect())?;
    let statements = statement::classify(&lines)?;
    let is_model = statements.iter().any(|(statement, _)| matches!(statement, Statement::Objective { .. }));
    scope.dotted_signs = text.match_indices(".*").chain(text.match_indices(".^")).map(|(at, _)| at).collect();
    for line in outline.lines.iter().filter(|_| outline.has_indices) {
        scope.usage.note(&line.tokens, &mut Vec::from_iter(line.clause.clone()), true);
    }
    declare_names(scope, &statements)?;
    let mut definitions = Definitions::new(overrides);
    for (statement, tokens) in &statements {
        let clause = outline.clause_at(&span_of(tokens));
        match *statement {
            Statement::Set { name, body } => definition::read_set(scope, name, body)?,
            Statement::Definition { name, .. } if name.name().is_some_and(|name| !scope.pending.contains(name)) => {
                bounds::read(scope, &tokens[tokens.iter().position(|token| token == name).unwrap_or(0)..], is_model)?;
            }
            Statement::Definition { name, body, is_parameter } => {
                indices::each(scope, clause, tokens, &mut |scope| definitions.read(scope, name, body, is_parameter))?;
                scope.tabulated.extend(tabulated_stem(name, body, clause).filter(|_| is_model));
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
    let system = if is_model { model.finish(scope)? } else { pairs.finish(scope)? };
    if system.rows.is_empty() {
        let advice = arrays::lcp_line(scope)
            .map_or("Write a row such as F1 = 2*x1 - 1, or minimize …".into(), |line| {
                format!("For the LCP with these data, add the line {line}")
            });
        return Err(Error::problem(format!("There is no problem here yet. {advice}")));
    }
    limits::check_sparse(system.rows.len())?;
    let (mut problem, positions) = assemble(scope, &system.rows)?;
    let own = problem.n() - scope.auxiliaries;
    problem.objective = system.goal.map(|Goal { node, name, maximize, constraints, .. }| {
        let shown = &constraints[..constraints.len().min(limits::PRINTED_ROWS)];
        let sides: Vec<NodeId> = shown.iter().flat_map(|constraint| constraint.0).collect();
        let (sides, signs) = (Tape::new(&scope.graph, &sides, &positions), shown.iter().map(|one| one.1).collect());
        let formula = Tape::new(&scope.graph, &[node], &positions);
        Arc::new(Objective { formula, name, maximize, variables: own, sides, signs })
    });
    let mut made = system.assumptions;
    // A name that is given a start is meant as a variable.
    let started: HashSet<&str> = starts.iter().flat_map(|line| line.1).filter_map(Token::stem).collect();
    let is_listed = !starts.is_empty() && started.is_empty();
    made.retain(|assumption| match *assumption {
        Assumption::Undeclared { variable, .. } => !is_listed && !started.contains(&problem.name(variable)[..]),
        _ => true,
    });
    problem.assumptions = (!made.is_empty()).then(|| Arc::new(Assumptions { text: text.into(), made }));
    if !starts.is_empty() {
        let mut values = problem.default_start();
        for line in starts {
            let mut read = |scope: &mut Scope| start::read(scope, text, line, &positions, own, &mut values);
            indices::each(scope, outline.clause_at(line.0), line.1, &mut read)?;
        }
        problem.start = Some(values);
    }
    let Definitions { mut parameters, mut formulas, .. } = definitions;
    parameters.iter_mut().for_each(|parameter| parameter.is_whole = scope.whole_names.contains(&parameter.name));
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
        typeset: if is_structured { typeset::lines(&outline.lines) } else { Vec::new() },
    })
}

/// One row, pair, objective, constraint or bound, with the indices as they are now.
fn add(scope: &mut Scope, statement: &Statement, pairs: &mut Pairs, model: &mut Model, is_model: bool) -> Result<()> {
    match *statement {
        Statement::Row { name, is_g, mut index, body } => {
            if let Some((_, written)) = name.entry() {
                let [Index::Whole(row @ 0..)] = parser::indices_of(scope, written, name)?[..] else {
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
        Statement::Objective { keyword, name, maximize, body } => {
            model.set_objective(scope, keyword, name, maximize, body)
        }
        Statement::Constraint { label, body } => model.add_constraint(scope, label, body),
        Statement::Bounds(tokens) => bounds::read(scope, tokens, is_model),
        _ => Ok(()),
    }
}

/// The stem of `c[i] = … for i in 1..n`. A boundary such as `v[0, j] = 0 for j in …` leaves other entries to be variables.
fn tabulated_stem(name: &Token, body: &[Token], clause: Option<&clause::Clause>) -> Option<String> {
    let ((stem, indices), clause) = (name.entry()?, clause?);
    let is_plain = indices
        .iter()
        .all(|index| index.len() == 1 && clause.loops.iter().any(|each| index[0].name() == Some(&each.0)));
    let has_ranges = clause.loops.iter().all(|each| each.1[0].kind != Kind::Open('{'));
    let is_number = body.iter().all(|token| token.stem().is_none() && !matches!(token.kind, Kind::Form(_)));
    (is_plain && has_ranges && clause.condition.is_empty() && !is_number).then(|| stem.into())
}

/// Settles, before any expression is read, the names whose meaning depends on a later line.
fn declare_names(scope: &mut Scope, statements: &[(Statement, &[Token])]) -> Result<()> {
    let mut row_variables = HashSet::new();
    for (statement, _) in statements {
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
                && !side.iter().any(|token| matches!(token.kind, Kind::Form(_)))
                && (scope::constant(name).is_some()
                    || ["Σ", "Π"].contains(&&name[..])
                    || FUNCTIONS.iter().any(|function| token.is_word(&[function.0])))
                && !side.iter().any(|token| matches!(token.kind, Kind::Open(_)))
            {
                scope.declare(name, span_of(side));
            }
        }
    }
    for (statement, tokens) in statements {
        // A name that is ever used without a bracket after it is no function.
        let is_bare =
            |&(at, _): &(usize, &Token)| !tokens.get(at + 1).is_some_and(|next| matches!(next.kind, Kind::Open(_)));
        let words = tokens.iter().enumerate().filter(is_bare).filter_map(|(_, token)| token.name());
        scope.stated_names.extend(words.filter(|word| parser::WORDS.contains(word)).map(String::from));
        if let Statement::Definition { name: Token { kind: Kind::Name(name), span }, .. } = statement {
            // Beside a row F2, `x2 = 3` fixes the variable.
            if !row_variables.contains(&**name)
                && scope.variable(name).is_none()
                && !scope.pending.insert(name.to_string())
            {
                return Err(Error::at(
                    span.clone(),
                    format!(
                        "{name} is defined twice. An equation belongs to a free variable, as in p free ⊥ {name} = …"
                    ),
                ));
            }
        }
    }
    statements.iter().try_for_each(|(statement, _)| match *statement {
        Statement::Function { name, parameters, body } => definition::read_function(scope, name, parameters, body),
        _ => Ok(()),
    })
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
    Ok((problem, positions))
}

/// For each double, by its bits: every number of the text that was rounded to it. Bounds are kept as doubles only.
fn written_values(scope: &Scope) -> HashMap<u64, Interval> {
    let mut written = HashMap::with_capacity(scope.graph.numerals().count());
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
            let name = &scope.variables[variable].name;
            let (stem, digits) = name.split_once('[').unwrap_or(split_index(name));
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
