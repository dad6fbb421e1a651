//! Writes an expression of the tree out into the graph, with the indices as they are now.

mod calls;
mod conditions;
mod loops;
mod names;
mod vectors;

pub use calls::{builtins, is_function};
pub use loops::weight;

use super::scope::Scope;
use super::value::{self, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::expression::{Binary, NodeId, Unary};
use crate::syntax::{Callee, Clause, Expr, Form, Joint, NESTING, Span};

/// A bracket can hold a sum of products of signed powers of a call, each a level of its own.
const DEEPEST: usize = 5 * NESTING;

impl<'t> Scope<'t> {
    /// One value, and no vector.
    pub fn scalar(&mut self, expr: &'t Expr) -> Result<NodeId> {
        self.value(expr)?.scalar(&expr.span)
    }

    /// The finite number that `expr` comes to, if it does.
    pub fn number(&mut self, expr: &'t Expr) -> Result<Option<f64>> {
        let node = self.scalar(expr)?;
        Ok(self
            .graph
            .as_constant(node)
            .filter(|value| value.is_finite()))
    }

    pub fn value(&mut self, expr: &'t Expr) -> Result<Value> {
        match expr.form {
            Form::Number(number) => return Ok(Value::Scalar(self.graph.numeral(number))),
            Form::Name(name) => return self.named(name, &expr.span),
            _ if self.depth == DEEPEST => return Err(too_deep(&expr.span)),
            _ => {}
        }
        self.depth += 1;
        let value = self.compound(expr);
        self.depth -= 1;
        value
    }

    fn compound(&mut self, expr: &'t Expr) -> Result<Value> {
        let span = &expr.span;
        match &expr.form {
            Form::Entry(stem, indices) => self.entry_at(*stem, indices, span).map(Value::Scalar),
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Negated(operand) => {
                let operand = self.value(operand)?;
                self.apply(Unary::Negate, &operand, span)
            }
            Form::Power { parts, is_by_entry } => self.power(parts, *is_by_entry, span),
            Form::Transposed(operand) => self.transposed(operand, span),
            Form::Bars(operand) => self.bars(operand, span),
            Form::Call(Callee::Builtin(function), arguments) => {
                self.call(function, arguments, span)
            }
            &Form::Call(Callee::Own { name, primes }, ref arguments) => {
                self.own_call(name, primes, arguments, span)
            }
            Form::Series {
                is_product,
                clause,
                body,
            } => self.series(*is_product, clause, body, span),
            Form::Cases(parts) => self.cases(parts),
            Form::Table(rows) => self.table(rows, span),
            _ => Err(Error::at(
                span.clone(),
                "A number or a formula belongs here, and no list or range.",
            )),
        }
    }

    fn sum(&mut self, terms: &'t [(bool, Expr)]) -> Result<Value> {
        let mut sum = self.value(&terms[0].1)?;
        for (is_subtracted, term) in &terms[1..] {
            let operation = if *is_subtracted {
                Binary::Subtract
            } else {
                Binary::Add
            };
            let value = self.value(term)?;
            sum = self.combine(operation, sum, value, &between(&terms[0].1, term))?;
        }
        Ok(sum)
    }

    fn product(&mut self, factors: &'t [(Joint, Expr)]) -> Result<Value> {
        let mut product = self.value(&factors[0].1)?;
        for pair in factors.windows(2) {
            let (joint, factor) = &pair[1];
            if *joint == Joint::Bracket {
                self.refuse_call(&pair[0].1, factor)?;
            }
            let (value, span) = (self.value(factor)?, between(&factors[0].1, factor));
            product = match (joint, &product, &value) {
                (Joint::Over, ..) => self.combine(Binary::Divide, product, value, &span)?,
                (_, Value::Array(left), Value::Array(right)) if *joint != Joint::ByEntry => {
                    let is_turned = matches!(factor.form, Form::Transposed(_));
                    self.matrix_product(left, right, is_turned, &span)?
                }
                _ => self.combine(Binary::Multiply, product, value, &span)?,
            };
        }
        Ok(product)
    }

    fn power(
        &mut self,
        [base, exponent]: &'t [Expr; 2],
        is_by_entry: bool,
        span: &Span,
    ) -> Result<Value> {
        let value = self.value(base)?;
        if value.as_array().is_some_and(|array| array.axes.len() > 1) && !is_by_entry {
            let message = "For a power of a matrix write M*M, and for one of each entry M.^2.";
            return Err(Error::at(span.clone(), message));
        }
        let exponent = self.value(exponent)?;
        let (value, exponent) = self.without_root(value, exponent);
        self.combine(Binary::Power, value, exponent, span)
    }

    fn series(
        &mut self,
        is_product: bool,
        clause: &'t Clause,
        body: &'t Expr,
        span: &Span,
    ) -> Result<Value> {
        let operation = if is_product {
            Binary::Multiply
        } else {
            Binary::Add
        };
        let mut total = self.graph.constant(f64::from(is_product));
        self.each(Some(clause), &[body], &mut |scope| {
            let term = scope.scalar(body)?;
            total = scope.graph.binary(operation, total, term);
            Ok(())
        })?;
        self.checked(total, span).map(Value::Scalar)
    }

    /// Rejects a constant that was folded to NaN, or to ∞ by anything but a sign.
    fn checked(&self, node: NodeId, span: &Span) -> Result<NodeId> {
        match self.graph.as_constant(node) {
            Some(value) if !value.is_finite() => Err(Error::at(
                span.clone(),
                "This has no finite value: it is undefined, or overflows.",
            )),
            _ => Ok(node),
        }
    }

    fn combine_scalars(
        &mut self,
        operation: Binary,
        a: NodeId,
        b: NodeId,
        span: &Span,
    ) -> Result<NodeId> {
        if operation == Binary::Divide && self.graph.as_constant(b) == Some(0.0) {
            return Err(Error::at(span.clone(), "This divides by zero."));
        }
        let node = self.graph.binary(operation, a, b);
        self.checked(node, span)
    }

    /// Entry by entry.
    fn combine(&mut self, operation: Binary, a: Value, b: Value, span: &Span) -> Result<Value> {
        if let (&Value::Scalar(a), &Value::Scalar(b)) = (&a, &b) {
            return self
                .combine_scalars(operation, a, b, span)
                .map(Value::Scalar);
        }
        let both = [a, b];
        let array = value::common(&both, span)?.expect("one of them is an array");
        self.spend(array.nodes.len(), span)?;
        let entry =
            |place| self.combine_scalars(operation, both[0].get(place), both[1].get(place), span);
        let nodes = (0..array.nodes.len()).map(entry).collect::<Result<_>>()?;
        Ok(Value::array(array.axes.clone(), nodes))
    }

    /// Entry by entry. Only a sign may leave an infinite value.
    fn apply(&mut self, operation: Unary, operand: &Value, span: &Span) -> Result<Value> {
        self.spend(
            operand.nodes().len() - usize::from(operand.as_array().is_none()),
            span,
        )?;
        let mut entry = |&operand: &NodeId| {
            let node = self.graph.unary(operation, operand);
            if operation == Unary::Negate {
                Ok(node)
            } else {
                self.checked(node, span)
            }
        };
        Ok(match operand {
            Value::Scalar(node) => Value::Scalar(entry(node)?),
            Value::Array(array) => {
                let nodes = array.nodes.iter().map(entry).collect::<Result<_>>()?;
                Value::array(array.axes.clone(), nodes)
            }
        })
    }
}

fn between(first: &Expr, last: &Expr) -> Span {
    first.span.start.min(last.span.start)..last.span.end.max(first.span.end)
}

#[cold]
fn too_deep(span: &Span) -> Error {
    let message = format!("Brackets, powers and calls may be nested at most {NESTING} deep.");
    Error::at(span.clone(), message).of_kind(ErrorKind::TooLarge)
}
