//! Settles what each name in a method's expressions stands for.

use std::f64::consts::{E, PI};

use super::algebra::Operator;
use super::functions::Function;
use super::oracle::{QUERIES, Query};
use super::program::{GIVEN, Kind, Node, X};
use crate::error::{Error, Result};
use crate::problem::expression::Binary;
use crate::syntax::{Callee, Clause, Comparator, Expr, Form, Joint, Names, Relation, Span, Symbol};
use crate::words::{counted, quoted, suggestion};

/// Of a sum. Each is a level of recursion when that is worked out.
const MOST_INDICES: usize = 6;
const NO_CHANCE: &str = " There are no random numbers, so that a run can be repeated.";

pub struct Resolver<'a> {
    source: &'a str,
    pub names: &'a Names,
    /// By slot, unless the text has no such name.
    given: [Option<Symbol>; GIVEN.len()],
    is_variable: Vec<bool>,
    pub queries: Vec<Query>,
    /// The names that a `for` has bound so far.
    pub counters: Vec<Symbol>,
    /// The slots that stand in an index, a range or a size.
    pub counts: Vec<usize>,
    /// How many of those, and how many indices, are around the expression in hand.
    counting: usize,
    indexing: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a str, names: &'a Names, assigned: &[Symbol]) -> Self {
        let given = GIVEN.map(|name| names.find(name));
        let mut is_variable = vec![false; names.count()];
        for name in assigned.iter().chain(given.iter().flatten()) {
            is_variable[name.place()] = true;
        }
        Self {
            source,
            names,
            given,
            is_variable,
            queries: Vec::new(),
            counters: Vec::new(),
            counts: Vec::new(),
            counting: 0,
            indexing: 0,
        }
    }

    pub fn slot(&self, name: Symbol) -> usize {
        let given = self.given.iter().position(|&given| given == Some(name));
        given.unwrap_or(GIVEN.len() + name.place())
    }

    /// By slot.
    pub fn spellings(&self) -> Vec<String> {
        let own = self.names.symbols().map(|name| self.names.spelling(name));
        GIVEN.into_iter().chain(own).map(String::from).collect()
    }

    pub fn nodes(&mut self, exprs: &[Expr]) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        for expr in exprs {
            nodes.push(self.node(expr)?);
        }
        Ok(nodes)
    }

    pub fn node(&mut self, expr: &Expr) -> Result<Node> {
        let span = expr.span.clone();
        let kind = match &expr.form {
            Form::Number(number) => Kind::Number(number.value),
            Form::Name(name) => self.name(*name, &span)?,
            Form::Indexed(array, indices) => {
                Kind::Pick(Box::new(self.node(array)?), self.indices(indices, &span)?)
            }
            Form::Call(Callee::Own { name, .. }, arguments) => {
                self.call_or_pick(*name, arguments, &span)?
            }
            Form::Call(Callee::Builtin(name), arguments) => self.call(name, arguments, &span)?,
            Form::Bars(operand) => self.call("abs", std::slice::from_ref(operand), &span)?,
            Form::Negated(operand) => Kind::Call(Function::NEGATE, vec![self.node(operand)?]),
            Form::Transposed(operand) => Kind::Call(Function::Transpose, vec![self.node(operand)?]),
            Form::Not(operand) => {
                let zero = constant(0.0, &span);
                Kind::Comparison(
                    vec![self.node(operand)?, zero],
                    vec![Comparator::Weak(Relation::Equal)],
                )
            }
            Form::Comparison(terms, comparators) => {
                Kind::Comparison(self.nodes(terms)?, comparators.clone())
            }
            Form::Range(ends) if !ends.is_empty() => Kind::Range(self.counted(ends)?),
            Form::Cases(parts) => Kind::Cases(Box::new([
                self.node(&parts[0])?,
                self.node(&parts[1])?,
                self.node(&parts[2])?,
            ])),
            Form::Table(rows) => {
                let mut joined = Vec::new();
                for row in rows {
                    let span = row[0].span.start..row[row.len() - 1].span.end;
                    joined.push(Node {
                        kind: Kind::Join(1, self.nodes(row)?),
                        span,
                    });
                }
                Kind::Join(0, joined)
            }
            Form::Series {
                is_product,
                clause,
                body,
            } => return self.series(*is_product, clause, body),
            _ => self.chain(expr)?,
        };
        Ok(Node { kind, span })
    }

    fn chain(&mut self, expr: &Expr) -> Result<Kind> {
        let by_entry = Operator::ByEntry;
        let links: Vec<(Operator, &Expr)> = match &expr.form {
            Form::Sum(terms) => {
                let operator = |is_subtracted| {
                    by_entry(if is_subtracted {
                        Binary::Subtract
                    } else {
                        Binary::Add
                    })
                };
                terms
                    .iter()
                    .map(|term| (operator(term.0), &term.1))
                    .collect()
            }
            Form::Product(factors) => {
                self.check_divisors(factors)?;
                let operator = |joint| match joint {
                    Joint::ByEntry => by_entry(Binary::Multiply),
                    Joint::OverByEntry => by_entry(Binary::Divide),
                    Joint::Over => Operator::Over,
                    Joint::Under => Operator::Under,
                    _ => Operator::Times,
                };
                factors
                    .iter()
                    .map(|factor| (operator(factor.0), &factor.1))
                    .collect()
            }
            Form::Power { parts, is_by_entry } => {
                let operator = if *is_by_entry {
                    by_entry(Binary::Power)
                } else {
                    Operator::Power
                };
                vec![(operator, &parts[0]), (operator, &parts[1])]
            }
            Form::All(parts) => parts.iter().map(|part| (Operator::And, part)).collect(),
            Form::Any(parts) => parts.iter().map(|part| (Operator::Or, part)).collect(),
            _ => return Err(Error::at(expr.span.clone(), "A value is needed here.")),
        };
        let (first, mut rest) = (self.node(links[0].1)?, Vec::new());
        for &(operator, operand) in &links[1..] {
            rest.push((operator, self.node(operand)?));
        }
        Ok(Kind::Chain(Box::new(first), rest))
    }

    /// `1/2t` is half of t to some, and to Julia 1/(2t).
    fn check_divisors(&self, factors: &[(Joint, Expr)]) -> Result<()> {
        for pair in factors.windows(2) {
            if matches!(pair[0].0, Joint::Over | Joint::OverByEntry | Joint::Under)
                && matches!(pair[1].0, Joint::Touching | Joint::Spaced | Joint::Bracket)
            {
                let [divisor, factor] = [0, 1].map(|at| &self.source[pair[at].1.span.clone()]);
                let message = format!(
                    "This has two meanings. Write {} or {}.",
                    quoted(&format!("({divisor}*{factor})")),
                    quoted(&format!("{divisor}*{factor}"))
                );
                return Err(Error::at(pair[0].1.span.start..pair[1].1.span.end, message));
            }
        }
        Ok(())
    }

    /// One within another for each index. A term that fails the condition is the neutral one.
    fn series(&mut self, is_product: bool, clause: &Clause, body: &Expr) -> Result<Node> {
        let span = &clause.span;
        if clause.loops.len() > MOST_INDICES
            || clause.loops.iter().any(|each| self.slot(each.0) == X)
        {
            return Err(Error::at(
                span.clone(),
                "A sum has up to six indices, and x cannot be one.",
            ));
        }
        for (name, _) in &clause.loops {
            self.is_variable[name.place()] = true;
            self.counters.push(*name);
        }
        let mut node = self.node(body)?;
        let wrapped = |kind| Node {
            kind,
            span: body.span.clone(),
        };
        if let Some(condition) = &clause.condition {
            let neutral = constant(f64::from(is_product), span);
            node = wrapped(Kind::Cases(Box::new([
                self.node(condition)?,
                node,
                neutral,
            ])));
        }
        let operation = if is_product {
            Binary::Multiply
        } else {
            Binary::Add
        };
        for (name, values) in clause.loops.iter().rev() {
            node = wrapped(Kind::Series(
                operation,
                self.slot(*name),
                Box::new([self.node(values)?, node]),
            ));
        }
        Ok(node)
    }

    fn counted(&mut self, exprs: &[Expr]) -> Result<Vec<Node>> {
        self.counting += 1;
        let nodes = self.nodes(exprs);
        self.counting -= 1;
        nodes
    }

    pub fn indices(&mut self, written: &[Expr], span: &Span) -> Result<Vec<Option<Node>>> {
        if !(1..=2).contains(&written.len()) {
            return Err(Error::at(span.clone(), "An array has one index or two."));
        }
        let mut indices = Vec::new();
        self.indexing += 1;
        for index in written {
            indices.push(match &index.form {
                Form::Range(ends) if ends.is_empty() => None,
                _ => self.counted(std::slice::from_ref(index))?.pop(),
            });
        }
        self.indexing -= 1;
        Ok(indices)
    }

    fn name(&mut self, name: Symbol, span: &Span) -> Result<Kind> {
        if self.is_variable[name.place()] {
            self.counts
                .extend((self.counting > 0).then_some(self.slot(name)));
            return Ok(Kind::Variable(self.slot(name)));
        }
        let spelling = self.names.spelling(name);
        let advice = match spelling {
            "end" if self.indexing > 0 => return Ok(Kind::End),
            "pi" | "π" => return Ok(Kind::Number(PI)),
            "e" => return Ok(Kind::Number(E)),
            "eps" => return Ok(Kind::Number(f64::EPSILON)),
            "true" | "false" => return Ok(Kind::Truth(spelling == "true")),
            "end" => " It is the last index of an array. Is a bracket left open?".into(),
            "x0" => " The start is x, before the first iteration.".into(),
            "I" => " The identity matrix is eye(n).".into(),
            "rand" | "randn" => NO_CHANCE.into(),
            "T" => " A transpose is written A'.".into(),
            _ if is_function(spelling) => format!(" It is a function, as in {spelling}(x)."),
            _ => self.meant(spelling, || {
                format!(" For a slider, add the line param {spelling} = 1.")
            }),
        };
        Err(Error::at(
            span.clone(),
            format!("{spelling} has no value.{advice}"),
        ))
    }

    fn meant(&self, word: &str, otherwise: impl FnOnce() -> String) -> String {
        let variables = self
            .names
            .symbols()
            .filter(|name| self.is_variable[name.place()]);
        let variables = variables.map(|name| self.names.spelling(name));
        let known: Vec<&str> = variables
            .chain(function_names().map(|name| name as &str))
            .collect();
        Some(suggestion(word, known))
            .filter(|meant| !meant.is_empty())
            .unwrap_or_else(otherwise)
    }

    /// A text may say `J = J(x)`. Round brackets then go on calling the function.
    fn call_or_pick(&mut self, name: Symbol, arguments: &[Expr], span: &Span) -> Result<Kind> {
        let spelling = self.names.spelling(name);
        let is_index = |argument: &Expr| {
            matches!(argument.form, Form::Number(_) | Form::Range(_))
                || argument
                    .name()
                    .is_some_and(|name| self.counters.contains(&name))
        };
        match (self.is_variable[name.place()], is_function(spelling)) {
            (true, false) => {
                // The span may have brackets around it.
                let start = span.end
                    - self.source[span.clone()]
                        .trim_start_matches(['(', ' '])
                        .len();
                let stem = start..start + self.source[start..span.end].find('(').unwrap_or(0);
                let array = Node {
                    kind: Kind::Variable(self.slot(name)),
                    span: stem,
                };
                Ok(Kind::Pick(Box::new(array), self.indices(arguments, span)?))
            }
            (true, true) if !arguments.is_empty() && arguments.iter().all(is_index) => {
                Err(Error::at(
                    span.clone(),
                    format!(
                        "{spelling} is both a function and a variable here. Write {spelling}[…] for an entry, or give the variable another name."
                    ),
                ))
            }
            _ => self.call(spelling, arguments, span),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expr], span: &Span) -> Result<Kind> {
        let query = QUERIES
            .iter()
            .find(|query| query.0 == name)
            .map(|query| query.1);
        let function = Function::all().find(|function| function.0 == name);
        let message = match (query, function, arguments) {
            (Some(query), _, [only]) => {
                self.queries.push(query);
                return Ok(Kind::Ask(query, Box::new(self.node(only)?)));
            }
            (Some(query), ..) if query.is_search() => {
                format!(
                    "{name} takes a direction alone, as in {name}(d). It starts from x, with the σ, β and ρ of the settings."
                )
            }
            (Some(_), ..) => format!("{name} takes one point, as in {name}(x)."),
            (_, Some((_, function, [fewest, most])), _)
                if (fewest..=most).contains(&arguments.len()) =>
            {
                let arguments = if function.takes_sizes() {
                    self.counted(arguments)
                } else {
                    self.nodes(arguments)
                };
                return Ok(Kind::Call(function, arguments?));
            }
            (_, Some((.., [fewest, _])), _) if arguments.len() < fewest => {
                format!("{name} needs {}.", counted(fewest, "argument"))
            }
            (_, Some((.., [_, most])), _) => {
                format!("{name} takes at most {}.", counted(most, "argument"))
            }
            _ => {
                let given =
                    || " The problem is given as F(x), J(x), merit(x), grad(x) and hess(x).".into();
                let advice = match name {
                    "f" => format!("{} The objective, if it is chosen, is merit(x).", given()),
                    "rand" | "randn" => NO_CHANCE.into(),
                    "chol" | "lu" | "qr" | "svd" | "pinv" | "det" => {
                        " A\\b solves a system, by least squares if A is tall, and eig(A) tells whether A is positive definite.".into()
                    }
                    _ if name.chars().count() == 1 => given(),
                    _ => self.meant(name, given),
                };
                format!("{name} is neither a function nor an array.{advice}")
            }
        };
        Err(Error::at(span.clone(), message))
    }
}

fn constant(value: f64, span: &Span) -> Node {
    Node {
        kind: Kind::Number(value),
        span: span.clone(),
    }
}

pub fn function_names() -> impl Iterator<Item = &'static str> {
    let queries = QUERIES.iter().map(|query| query.0);
    queries.chain(Function::all().map(|function| function.0))
}

fn is_function(name: &str) -> bool {
    function_names().any(|function| function == name)
}
