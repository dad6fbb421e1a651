//! Works out formulas on numbers as they were written: in fractions where the result is one, and
//! otherwise in intervals.

use std::cmp::Ordering;

use super::{Binary, Node, Tape, Unary};
use crate::interval::Numeral;

impl Unary {
    pub(super) fn fold(self, a: Numeral) -> Numeral {
        let value = self.value(a.value);
        let exact = match self {
            Self::Negate => Some(-a),
            Self::Square => a.exact_power(Numeral::exactly(2.0), value),
            Self::Sqrt => a.exact_power(Numeral::exactly(0.5), value),
            Self::Abs => a.sign().map(|sign| if sign.is_lt() { -a } else { a }),
            _ => None,
        };
        exact.unwrap_or_else(|| Numeral::within(value, self.enclose(a.enclosure())))
    }
}

impl Binary {
    pub fn fold(self, a: Numeral, b: Numeral) -> Numeral {
        let value = self.value(a.value, b.value);
        let first_if = |holds: fn(Ordering) -> bool| Some(if holds(a.order(b)?) { a } else { b });
        let exact = match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Gate if b.is_zero() => Some(b),
            Self::Multiply | Self::Gate => Some(a * b),
            Self::Divide => Some(a / b),
            Self::Power => a.exact_power(b, value),
            Self::Min => first_if(Ordering::is_le),
            Self::Max => first_if(Ordering::is_ge),
        };
        exact.unwrap_or_else(|| Numeral::within(value, self.enclose(a.enclosure(), b.enclosure())))
    }
}

impl Tape {
    /// The value of each row at `x`.
    pub fn fold(&self, x: &[Numeral]) -> Vec<Numeral> {
        let mut values: Vec<Numeral> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::Constant(numeral) => numeral,
                Node::Variable(index) => x[index],
                Node::Unary(operation, a) => operation.fold(values[a]),
                Node::Binary(operation, a, b) => operation.fold(values[a], values[b]),
            });
        }
        self.rows.iter().map(|&row| values[row]).collect()
    }
}
