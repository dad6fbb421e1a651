//! Conditions, which choose indices or cases.

use std::cmp::Ordering;

use crate::error::{Error, Result};
use crate::input::formula::scope::Scope;
use crate::input::formula::value::Value;
use crate::problem::expression::{Binary, Graph, NodeId, Unary};
use crate::syntax::{Comparator, Expr, Form, Relation};

#[derive(Clone, Copy, PartialEq)]
enum Truth {
    Known(bool),
    /// A formula that is 1 where the condition holds, and 0 elsewhere.
    Varying(NodeId),
}

impl Truth {
    fn not(self, graph: &mut Graph) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::Varying(node) => {
                let one = graph.constant(1.0);
                Self::Varying(graph.binary(Binary::Subtract, one, node))
            }
        }
    }

    fn and(self, other: Self, graph: &mut Graph) -> Self {
        match (self, other) {
            (Self::Known(false), _) | (_, Self::Known(false)) => Self::Known(false),
            (Self::Known(true), only) | (only, Self::Known(true)) => only,
            (Self::Varying(a), Self::Varying(b)) => {
                Self::Varying(graph.binary(Binary::Multiply, a, b))
            }
        }
    }
}

impl<'t> Scope<'t> {
    /// A condition on indices and given numbers.
    pub(super) fn decided(&mut self, condition: &'t Expr) -> Result<bool> {
        match self.truth(condition)? {
            Truth::Known(holds) => Ok(holds),
            Truth::Varying(_) => Err(Error::at(
                condition.span.clone(),
                "This condition depends on a variable, so it cannot choose indices. Within a formula write if(condition, a, b).",
            )),
        }
    }

    /// A case that is ruled out is not expanded, so it may name an entry that does not exist.
    pub(super) fn cases(&mut self, [condition, then, otherwise]: &'t [Expr; 3]) -> Result<Value> {
        let holds = self.truth(condition)?;
        let (Truth::Varying(open), Truth::Varying(closed)) = (holds, holds.not(&mut self.graph))
        else {
            return self.value(if holds == Truth::Known(true) {
                then
            } else {
                otherwise
            });
        };
        let branches = [
            (self.scalar(then)?, open),
            (self.scalar(otherwise)?, closed),
        ];
        let [then, otherwise] =
            branches.map(|(branch, gate)| self.graph.binary(Binary::Gate, branch, gate));
        Ok(Value::Scalar(self.graph.binary(
            Binary::Add,
            then,
            otherwise,
        )))
    }

    fn truth(&mut self, condition: &'t Expr) -> Result<Truth> {
        match &condition.form {
            Form::All(parts) => self.all(parts, false),
            Form::Any(parts) => Ok(self.all(parts, true)?.not(&mut self.graph)),
            Form::Not(operand) => Ok(self.truth(operand)?.not(&mut self.graph)),
            Form::Membership(parts) => {
                let index = self.index(&parts[0])?;
                Ok(Truth::Known(self.set(&parts[1])?.place_of(index).is_some()))
            }
            Form::Comparison(sides, marks) => {
                let mut all = Truth::Known(true);
                for (pair, &mark) in sides.windows(2).zip(marks) {
                    all = all.and(self.compare(pair, mark)?, &mut self.graph);
                }
                Ok(all)
            }
            _ => unreachable!("the parser makes no other condition"),
        }
    }

    /// Later parts are expanded only while they matter, so `i > 1 and c[i - 1] > 0` is safe.
    fn all(&mut self, parts: &'t [Expr], are_negated: bool) -> Result<Truth> {
        let mut all = Truth::Known(true);
        for part in parts {
            if all == Truth::Known(false) {
                break;
            }
            let holds = self.truth(part)?;
            let holds = if are_negated {
                holds.not(&mut self.graph)
            } else {
                holds
            };
            all = all.and(holds, &mut self.graph);
        }
        Ok(all)
    }

    fn compare(&mut self, sides: &'t [Expr], mark: Comparator) -> Result<Truth> {
        let fault = |message: &str| Err(Error::at(super::between(&sides[0], &sides[1]), message));
        let is_equality = matches!(
            mark,
            Comparator::Weak(Relation::Equal) | Comparator::Unequal
        );
        let is_bound = |side: &Expr| side.name().is_some_and(|name| self.binding(name).is_some());
        match [self.label(&sides[0]), self.label(&sides[1])] {
            [Some(left), Some(right)] if is_equality => {
                return Ok(Truth::Known(
                    (left == right) == (mark != Comparator::Unequal),
                ));
            }
            [Some(_), Some(_)] if sides.iter().any(is_bound) => {
                return fault("Labels have no order. Compare them with = or !=.");
            }
            _ => {}
        }
        let (left, right) = (self.scalar(&sides[0])?, self.scalar(&sides[1])?);
        // Every order is a ≥, or the opposite of one.
        let (larger, smaller) = match mark {
            Comparator::Weak(Relation::AtMost) | Comparator::Above => (right, left),
            _ => (left, right),
        };
        let holds = match self.graph.compare(larger, smaller) {
            Some(order) if is_equality => Truth::Known(order.is_some_and(Ordering::is_eq)),
            Some(order) => Truth::Known(order.is_some_and(Ordering::is_ge)),
            None if is_equality => {
                return fault(
                    "A variable is hardly ever exactly equal to anything. Compare it with <= or >=.",
                );
            }
            None => {
                let lead = self.graph.binary(Binary::Subtract, larger, smaller);
                Truth::Varying(self.graph.unary(Unary::Step, lead))
            }
        };
        Ok(if matches!(mark, Comparator::Weak(_)) {
            holds
        } else {
            holds.not(&mut self.graph)
        })
    }
}
