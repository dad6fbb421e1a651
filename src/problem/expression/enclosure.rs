//! Evaluates formulas and their slopes in interval arithmetic.

use std::f64::consts::{LN_2, LN_10};

use super::tape::Dependencies;
use super::{Binary, Node, Tape, Unary};
use crate::interval::Interval;

const TWO: Interval = Interval::point(2.0);

impl Unary {
    pub fn enclose(self, a: Interval) -> Interval {
        match self {
            _ if !a.is_defined() => a,
            Self::Negate => -a,
            Self::Square => a.square(),
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::LnSlope if a.low < 0.0 => Interval::UNDEFINED,
            Self::LnSlope => Interval::ONE / a,
            Self::Log10 => a.ln() / Interval::rounded_to(LN_10),
            Self::Log2 => a.ln() / Interval::rounded_to(LN_2),
            Self::Sqrt => a.sqrt(),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
            Self::Abs => a.abs(),
            Self::Sign | Self::Step => Interval::new(self.value(a.low), self.value(a.high)),
        }
    }

    /// Holds the slope of every chord over `a`, so it is undefined across a jump.
    pub(super) fn enclose_slope(self, a: Interval, value: Interval) -> Interval {
        let one = Interval::ONE;
        match self {
            Self::Negate => -one,
            Self::Square => TWO * a,
            Self::Exp => value,
            Self::Ln => one / a,
            Self::LnSlope => -value.square(),
            Self::Log10 => one / (a * Interval::rounded_to(LN_10)),
            Self::Log2 => one / (a * Interval::rounded_to(LN_2)),
            Self::Sqrt => one / (TWO * value),
            Self::Sin => a.cos(),
            Self::Cos => -a.sin(),
            Self::Tan => one + value.square(),
            Self::Asin => one / (one - a.square()).sqrt(),
            Self::Acos => -one / (one - a.square()).sqrt(),
            Self::Atan => one / (one + a.square()),
            Self::Sinh => a.cosh(),
            Self::Cosh => a.sinh(),
            Self::Tanh => one / a.cosh().square(),
            Self::Abs => Self::Sign.enclose(a),
            Self::Sign | Self::Step if value.low == value.high => Interval::ZERO,
            Self::Sign | Self::Step => Interval::UNDEFINED,
        }
    }
}

impl Binary {
    pub fn enclose(self, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Gate if b.is_zero() => b,
            Self::Multiply | Self::Gate => a * b,
            Self::Divide => a / b,
            Self::Power => a.pow(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    pub(super) fn enclose_slopes(
        self,
        a: Interval,
        b: Interval,
        value: Interval,
    ) -> (Interval, Interval) {
        let (zero, one) = (Interval::ZERO, Interval::ONE);
        let (first, second, either) = ((one, zero), (zero, one), (zero.hull(one), zero.hull(one)));
        match self {
            Self::Add => (one, one),
            Self::Subtract => (one, -one),
            Self::Multiply | Self::Gate => (b, a),
            Self::Divide => (one / b, -value / b),
            Self::Power => (
                if b.is_zero() {
                    zero
                } else {
                    b * a.pow(b - one)
                },
                value * a.ln(),
            ),
            Self::Min if a.high < b.low => first,
            Self::Min if b.high < a.low => second,
            Self::Max if a.low > b.high => first,
            Self::Max if b.low > a.high => second,
            Self::Min | Self::Max => either,
        }
    }
}

impl Tape {
    fn enclose_nodes(&self, region: &[Interval]) -> Vec<Interval> {
        let mut values: Vec<Interval> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::Constant(numeral) => numeral.enclosure(),
                Node::Variable(index) => region[index],
                Node::Unary(operation, a) => operation.enclose(values[a]),
                Node::Binary(operation, a, b) => operation.enclose(values[a], values[b]),
            });
        }
        values
    }

    /// The range of each row over `region`.
    pub fn enclose(&self, region: &[Interval]) -> Vec<Interval> {
        let values = self.enclose_nodes(region);
        self.rows.iter().map(|&row| values[row]).collect()
    }

    /// The slopes of the given `rows` over `region`, by variable. They mean nothing for a row whose
    /// range is undefined.
    pub fn enclose_slopes(
        &self,
        region: &[Interval],
        rows: &[usize],
    ) -> Vec<Vec<(usize, Interval)>> {
        let values = self.enclose_nodes(region);
        let (mut adjoints, mut dependencies) =
            (vec![Interval::ZERO; values.len()], Dependencies::new(self));
        let mut slopes = vec![Vec::new(); rows.len()];
        for (&row, entries) in rows.iter().zip(&mut slopes) {
            adjoints[self.rows[row]] = Interval::ONE;
            let nodes = dependencies.of_row(row);
            nodes.sort_unstable();
            for &id in nodes.iter().rev() {
                let adjoint = std::mem::replace(&mut adjoints[id], Interval::ZERO);
                // As in floating point, nothing passes a flat operand, even where the slope beyond
                // it is undefined.
                let mut pass = |operand: usize, slope: Interval| {
                    if !slope.is_zero() {
                        adjoints[operand] = adjoints[operand] + adjoint * slope;
                    }
                };
                match self.nodes[id] {
                    _ if adjoint.is_zero() => {}
                    Node::Constant(_) => {}
                    Node::Variable(index) => entries.push((index, adjoint)),
                    Node::Unary(operation, a) => {
                        pass(a, operation.enclose_slope(values[a], values[id]))
                    }
                    Node::Binary(operation, a, b) => {
                        let (in_a, in_b) =
                            operation.enclose_slopes(values[a], values[b], values[id]);
                        pass(a, in_a);
                        pass(b, in_b);
                    }
                }
            }
        }
        slopes
    }
}
