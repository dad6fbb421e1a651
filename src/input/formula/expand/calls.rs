//! Calls: of the built-in functions, of the user's own, and of their derivatives.

use crate::error::{Error, ErrorKind, Result};
use crate::input::formula::scope::{Binding, Scope};
use crate::input::formula::set::Index;
use crate::input::formula::value::Value;
use crate::problem::expression::{Binary, FUNCTIONS, NodeId, Unary};
use crate::problem::limits::DIFFERENTIATED_NODES;
use crate::syntax::{Builtins, Expr, NESTING, Span, Symbol};
use crate::words::{counted, grouped};

const OF_SEVERAL: [&str; 3] = ["min", "max", "pow"];
const WORDS: [&str; 8] = ["sum", "prod", "diff", "mod", "sqr", "norm", "dot", "diag"];

fn functions() -> impl Iterator<Item = &'static str> {
    FUNCTIONS
        .iter()
        .map(|function| function.0)
        .chain(OF_SEVERAL)
}

pub fn builtins() -> Builtins {
    Builtins {
        functions: functions().collect(),
        words: &WORDS,
    }
}

/// Whether `name` is that of a function in every text.
pub fn is_function(name: &str) -> bool {
    functions().any(|function| function.eq_ignore_ascii_case(name))
}

impl<'t> Scope<'t> {
    pub(super) fn call(
        &mut self,
        function: &str,
        written: &'t [Expr],
        span: &Span,
    ) -> Result<Value> {
        let elementary = FUNCTIONS
            .iter()
            .find(|known| known.0 == function)
            .map(|known| known.1);
        let elementary = elementary.or((function == "sqr").then_some(Unary::Square));
        if let (Some(operation), [only]) = (elementary, written) {
            let argument = self.value(only)?;
            return self.apply(operation, &argument, span);
        }
        let arguments = written.iter().map(|argument| self.value(argument));
        let arguments = arguments.collect::<Result<Vec<Value>>>()?;
        let extreme = if function == "min" {
            Binary::Min
        } else {
            Binary::Max
        };
        let needed = match (elementary, function, &arguments[..]) {
            (Some(_), ..) => "one argument. The decimal mark is a point",
            (_, "pow", [base, exponent]) => {
                return self.combine(Binary::Power, base.clone(), exponent.clone(), span);
            }
            (_, "diff", [formula, variables]) => return self.gradient(formula, variables, span),
            (_, "diff", _) => "a formula and a variable, as in diff(profit, q)",
            (_, "mod", &[Value::Scalar(a), Value::Scalar(b)]) => {
                return self.remainder([a, b], span);
            }
            (_, "sum", [array @ Value::Array(_)]) => return self.fold(Binary::Add, array, span),
            (_, "prod", [array @ Value::Array(_)]) => {
                return self.fold(Binary::Multiply, array, span);
            }
            (_, "sum" | "prod", _) => "a vector, or a term with a range: sum(x[i] for i in 1..n)",
            (_, "min" | "max", [array @ Value::Array(_)]) => {
                return self.fold(extreme, array, span);
            }
            (_, "min" | "max", [head, rest @ ..]) if !rest.is_empty() => {
                return rest.iter().try_fold(head.clone(), |chosen, other| {
                    self.combine(extreme, chosen, other.clone(), span)
                });
            }
            (_, "norm", [vector]) => return self.norm(vector, None, span),
            (_, "norm", [vector, Value::Scalar(order)]) => {
                return self.norm(vector, Some(*order), span);
            }
            (_, "norm", _) => "a vector, and perhaps an order such as 1 or inf",
            (_, "dot", [left, right])
                if left.shape().len() == right.shape().len() && left.shape().len() <= 1 =>
            {
                let products = self.combine(Binary::Multiply, left.clone(), right.clone(), span)?;
                return self.fold(Binary::Add, &products, span);
            }
            (_, "dot", _) => "two vectors of one length",
            (_, "diag", [Value::Array(array)]) if array.axes.len() <= 2 => {
                return self.diagonal(array, span);
            }
            (_, "diag", _) => "a vector, or a square matrix",
            _ => "two arguments, with a comma between them",
        };
        Err(Error::at(
            span.clone(),
            format!("{function} takes {needed}."),
        ))
    }

    pub(super) fn fold(&mut self, operation: Binary, array: &Value, span: &Span) -> Result<Value> {
        self.spend(array.nodes().len(), span)?;
        let Some((&head, rest)) = array.nodes().split_first() else {
            return Err(Error::at(span.clone(), "This has no entries."));
        };
        let total = rest.iter().try_fold(head, |total, &entry| {
            self.combine_scalars(operation, total, entry, span)
        });
        total.map(Value::Scalar)
    }

    fn remainder(&mut self, operands: [NodeId; 2], span: &Span) -> Result<Value> {
        let [a, b] = operands.map(|node| self.graph.as_numeral(node));
        match a.zip(b).and_then(|(a, b)| a.remainder(b)) {
            Some(remainder) => Ok(Value::Scalar(self.graph.constant(remainder))),
            None => Err(Error::at(
                span.clone(),
                "mod takes two whole numbers such as indices, the second positive. They can have up to 15 digits.",
            )),
        }
    }

    fn gradient(&mut self, formula: &Value, variables: &Value, span: &Span) -> Result<Value> {
        let (formula, mut slopes) = (formula.scalar(span)?, Vec::new());
        for &variable in variables.nodes() {
            if self.graph.as_variable(variable).is_none() {
                let message = "diff takes its slope in a variable. For a function of your own at any value, write P'(…).";
                return Err(Error::at(span.clone(), message));
            }
            slopes.push(self.derivative(formula, variable, 1, span)?);
        }
        Ok(match variables {
            Value::Scalar(_) => Value::Scalar(slopes[0]),
            Value::Array(array) => Value::array(array.axes.clone(), slopes),
        })
    }

    /// Each derivative of a derivative can be twice as long, so their growth is limited.
    fn derivative(
        &mut self,
        mut formula: NodeId,
        variable: NodeId,
        order: usize,
        span: &Span,
    ) -> Result<NodeId> {
        let (size, mut revisited) = (self.graph.size(), 0);
        for taken in 0..order {
            let work;
            (formula, work) = self.graph.derivative(formula, variable);
            revisited += if taken > 0 { 1 + work } else { 0 };
            if (self.graph.size() - size).max(revisited) > DIFFERENTIATED_NODES {
                let message = format!(
                    "This derivative takes more than the limit of {} operations.",
                    grouped(DIFFERENTIATED_NODES)
                );
                return Err(Error::at(span.clone(), message).of_kind(ErrorKind::TooLarge));
            }
            self.spend(1 + work, span)?;
        }
        Ok(formula)
    }

    pub(super) fn own_call(
        &mut self,
        name: Symbol,
        primes: usize,
        written: &'t [Expr],
        span: &Span,
    ) -> Result<Value> {
        let arguments = written.iter().map(|argument| self.argument(argument));
        let arguments = arguments.collect::<Result<Vec<Binding>>>()?;
        if primes == 0 {
            return self.body_at(name, arguments, span);
        }
        let [Binding::Value(Value::Scalar(at))] = arguments[..] else {
            let message = format!(
                "A prime needs a function of one number. Write diff({}(…), x).",
                self.spelling(name)
            );
            return Err(Error::at(span.clone(), message));
        };
        // The slope is taken in a variable of its own, since the argument may be any formula.
        let own = self.graph.variable(usize::MAX - self.calls.len());
        let formula = self
            .body_at(name, vec![Binding::Value(Value::Scalar(own))], span)?
            .scalar(span)?;
        let slope = self.derivative(formula, own, primes, span)?;
        let slope = self.graph.substituted(slope, own, at);
        self.checked(slope, span).map(Value::Scalar)
    }

    fn argument(&mut self, expr: &'t Expr) -> Result<Binding> {
        let is_a_value = |label: Symbol| expr.name() == Some(label) && self.knows(label);
        match self.label(expr).filter(|&label| !is_a_value(label)) {
            Some(label) => Ok(Binding::Index(Index::Label(label))),
            None => self.value(expr).map(Binding::Value),
        }
    }

    fn body_at(&mut self, name: Symbol, arguments: Vec<Binding>, span: &Span) -> Result<Value> {
        let function = self
            .meaning(name)
            .function
            .filter(|function| function.parameters.len() == arguments.len());
        let Some(function) =
            function.filter(|_| self.calls.len() < NESTING && !self.calls.contains(&name))
        else {
            return Err(self.bad_call(name, arguments.len(), span));
        };
        self.spend(self.meaning(name).weight, span)?;
        let outer = self.bindings.len();
        let frame = std::mem::replace(&mut self.frame, outer);
        self.bindings
            .extend(function.parameters.iter().copied().zip(arguments));
        self.calls.push(name);
        let result = self.value(&function.body);
        self.calls.pop();
        self.bindings.truncate(outer);
        self.frame = frame;
        result
    }

    #[cold]
    fn bad_call(&self, name: Symbol, found: usize, span: &Span) -> Error {
        let (place, spelling) = (
            self.calls.iter().position(|&caller| caller == name),
            self.spelling(name),
        );
        let needed = self
            .meaning(name)
            .function
            .map(|function| function.parameters.len());
        let message = match (needed, place) {
            (None, _) => {
                format!("{spelling} is not a known function. Define it above “subject to”.")
            }
            (Some(needed), _) if needed != found => format!(
                "{spelling} takes {}, but has {found} here.",
                counted(needed, "argument")
            ),
            (_, Some(place)) => {
                let through = |&between: &Symbol| format!(", through {}", self.spelling(between));
                let through: String = self.calls[place + 1..].iter().map(through).collect();
                format!(
                    "{spelling} calls itself{through}. Write a recurrence with an index: s[i] = s[i - 1] + … for i in 1..n."
                )
            }
            _ => return super::too_deep(span),
        };
        Error::at(span.clone(), message)
    }
}
