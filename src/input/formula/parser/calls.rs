//! Calls: of the built-in functions, of the user's own, and of their derivatives.

use std::rc::Rc;

use super::{Parser, is_function, value};
use crate::error::{Error, Result};
use crate::input::formula::arrays::Value;
use crate::input::formula::indices::{self, Index};
use crate::input::formula::lexer::{Kind, Token, is_spelt};
use crate::input::formula::scope::{Binding, Function};
use crate::problem::expression::{Binary, FUNCTIONS, NodeId, Unary};
use crate::words::counted;

/// These are functions only where they cannot be anything else, so texts may still use them as
/// names.
pub const WORDS: [&str; 7] = ["sum", "prod", "Σ", "Π", "diff", "mod", "sqr"];

impl Parser<'_> {
    /// `None` if the name just read, which the text has not defined, is no function here.
    pub(super) fn call(&mut self, name: &str, token: &Token) -> Result<Option<Value>> {
        if let Some(function) = self.scope.functions.get(name).cloned() {
            return self
                .nested(|parser| parser.own_call(name, &function, token))
                .map(Some);
        }
        let Some(opener) = self
            .peek()
            .filter(|next| matches!(next.kind, Kind::Open(_)))
        else {
            return Ok(None);
        };
        let is_word = WORDS.contains(&name) && !self.scope.stated_names.contains(name);
        if !(is_function(token) || is_word) {
            return Ok(None);
        }
        let first = self.next - 1;
        self.next += 1;
        let mut arguments = vec![self.inside_brackets()?];
        while self.eat(',') {
            arguments.push(self.inside_brackets()?);
        }
        self.close(opener)?;
        let unary = FUNCTIONS
            .iter()
            .find(|function| is_spelt(name, function.0))
            .map(|function| function.1);
        let needed = match (
            unary.or((name == "sqr").then_some(Unary::Square)),
            &name.to_lowercase()[..],
            &arguments[..],
        ) {
            (Some(operation), _, [only]) => return self.apply(operation, only, first).map(Some),
            (Some(_), ..) => "one argument. The decimal mark is a point",
            (_, "pow", [base, exponent]) => {
                return self
                    .combine(Binary::Power, base.clone(), exponent.clone(), first)
                    .map(Some);
            }
            (_, "diff", [formula, variable]) => {
                return self.derivative(formula, variable, first).map(Some);
            }
            (_, "diff", _) => "a formula and a variable, as in diff(profit, q)",
            (_, "mod", [Value::Scalar(a), Value::Scalar(b)]) => {
                return self.remainder([*a, *b], first).map(Some);
            }
            (_, "sum" | "σ", [array @ Value::Array(_)]) => {
                return self.fold(Binary::Add, array, first).map(Some);
            }
            (_, "prod" | "π", [array @ Value::Array(_)]) => {
                return self.fold(Binary::Multiply, array, first).map(Some);
            }
            (_, "sum" | "prod" | "σ" | "π", _) => {
                "a vector, or a term with a range: sum(x[i] for i in 1..n)"
            }
            (_, word @ ("min" | "max"), [head, rest @ ..])
                if !rest.is_empty() || matches!(head, Value::Array(_)) =>
            {
                let operation = if word == "min" {
                    Binary::Min
                } else {
                    Binary::Max
                };
                let chosen = rest.iter().try_fold(head.clone(), |chosen, other| {
                    self.combine(operation, chosen, other.clone(), first)
                });
                return if rest.is_empty() {
                    self.fold(operation, head, first)
                } else {
                    chosen
                }
                .map(Some);
            }
            _ => "two arguments, with a comma between them",
        };
        Err(Error::at(
            self.span_from(first),
            format!("{name} takes {needed}."),
        ))
    }

    fn fold(&mut self, operation: Binary, array: &Value, first: usize) -> Result<Value> {
        self.scope
            .spend(array.nodes().len(), &self.tokens[first].span)?;
        let Some((&head, rest)) = array.nodes().split_first() else {
            return Err(Error::at(self.span_from(first), "This has no entries."));
        };
        rest.iter()
            .try_fold(head, |total, &entry| {
                self.combine_scalars(operation, total, entry, first)
            })
            .map(Value::Scalar)
    }

    fn remainder(&mut self, operands: [NodeId; 2], first: usize) -> Result<Value> {
        let [a, b] = operands.map(|node| self.scope.graph.as_numeral(node));
        match a.zip(b).and_then(|(a, b)| a.remainder(b)) {
            Some(remainder) => Ok(Value::Scalar(self.scope.graph.constant(remainder))),
            None => Err(Error::at(
                self.span_from(first),
                "mod takes two whole numbers such as indices, the second positive. \
                 They can have up to 15 digits.",
            )),
        }
    }

    /// In a vector, it is the gradient.
    fn derivative(&mut self, formula: &Value, variables: &Value, first: usize) -> Result<Value> {
        let span = self.span_from(first);
        let (formula, mut slopes) = (formula.scalar(span.clone())?, Vec::new());
        for &variable in variables.nodes() {
            if self.scope.graph.as_variable(variable).is_none() {
                let message = "diff takes its slope in a variable. For a function of your own at any value, write P'(…).";
                return Err(Error::at(span, message));
            }
            let (slope, work) = self.scope.graph.derivative(formula, variable);
            self.scope.spend(work, &span)?;
            slopes.push(slope);
        }
        Ok(match variables {
            Value::Scalar(_) => Value::Scalar(slopes[0]),
            Value::Array(array) => Value::array(array.axes.clone(), slopes),
        })
    }

    fn own_call(&mut self, name: &str, function: &Function, token: &Token) -> Result<Value> {
        let first = self.next - 1;
        let primes = std::iter::from_fn(|| self.eat('\'').then_some(())).count();
        let Some(opener) = self
            .advance()
            .filter(|next| matches!(next.kind, Kind::Open(_)))
        else {
            return Err(Error::at(
                token.span.clone(),
                format!("{name} is a function, so it needs brackets: {name}(…)."),
            ));
        };
        let mut arguments = vec![self.argument()?];
        while self.eat(',') {
            arguments.push(self.argument()?);
        }
        self.close(opener)?;
        let span = self.span_from(first);
        if arguments.len() != function.parameters.len() {
            let (needed, found) = (
                counted(function.parameters.len(), "argument"),
                arguments.len(),
            );
            return Err(Error::at(
                span,
                format!("{name} takes {needed}, but has {found} here."),
            ));
        }
        if primes == 0 {
            return self.evaluate(name, function, arguments, token);
        }
        let [Binding::Value(Value::Scalar(at))] = arguments[..] else {
            return Err(Error::at(
                span,
                format!("A prime needs a function of one number. Write diff({name}(…), x)."),
            ));
        };
        // The slope is taken in a variable of its own, since the argument may be any formula.
        let own = self
            .scope
            .graph
            .variable(usize::MAX - self.scope.calls.len());
        let mut slope = self
            .evaluate(
                name,
                function,
                vec![Binding::Value(Value::Scalar(own))],
                token,
            )?
            .scalar(span.clone())?;
        for _ in 0..primes {
            let work;
            (slope, work) = self.scope.graph.derivative(slope, own);
            self.scope.spend(work, &span)?;
        }
        let slope = self.scope.graph.substituted(slope, own, at);
        self.checked(slope, first).map(Value::Scalar)
    }

    fn argument(&mut self) -> Result<Binding> {
        let is_alone = self
            .tokens
            .get(self.next + 1)
            .is_some_and(|next| next.is(',') || matches!(next.kind, Kind::Close(_)));
        let alone = if is_alone {
            &self.tokens[self.next..=self.next]
        } else {
            &[]
        };
        let is_a_value =
            |label: &Rc<str>| alone[0].name() == Some(label) && self.scope.knows(label);
        if let Some(label) = indices::label(self.scope, alone).filter(|label| !is_a_value(label)) {
            self.next += 1;
            return Ok(Binding::Index(Index::Label(label)));
        }
        self.inside_brackets().map(Binding::Value)
    }

    fn evaluate(
        &mut self,
        name: &str,
        function: &Function,
        arguments: Vec<Binding>,
        token: &Token,
    ) -> Result<Value> {
        let scope = &mut *self.scope;
        if let Some(place) = scope.calls.iter().position(|caller| caller == name) {
            let through: String = scope.calls[place + 1..]
                .iter()
                .map(|between| format!(", through {between}"))
                .collect();
            let message = format!(
                "{name} calls itself{through}. Write a recurrence with an index: s[i] = s[i - 1] + … for i in 1..n."
            );
            return Err(Error::at(token.span.clone(), message));
        }
        scope.spend(function.body.len(), &token.span)?;
        let outer = scope.bindings.len();
        let frame = std::mem::replace(&mut scope.frame, outer);
        scope
            .bindings
            .extend(function.parameters.iter().cloned().zip(arguments));
        scope.calls.push(name.into());
        let result = value(scope, &function.body, &token.span);
        scope.calls.pop();
        scope.bindings.truncate(outer);
        scope.frame = frame;
        result
    }
}
