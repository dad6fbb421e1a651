//! Ranges that carry whether the formula was defined, continuous and smooth on the whole box, after
//! the decorations of IEEE 1788. Poles, gaps, jumps, kinks and domains are decided here alone.

use super::{Binary, Node, Tape, Unary};
use crate::interval::Interval;

/// What is sure of a formula on a box. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    /// Nothing: it may have a pole or a gap, or no value at all.
    Unknown,
    /// It has no pole or gap, but may jump. Like √x, it may end at an edge where it has a value.
    Defined,
    /// It may have a kink or an infinite slope.
    Continuous,
    /// It has all its derivatives, also just outside the box.
    Smooth,
}

#[derive(Clone, Copy, Debug)]
pub struct Decorated {
    /// Over the part of the box where the formula has a value.
    pub range: Interval,
    pub regularity: Regularity,
}

impl Decorated {
    fn new(range: Interval, regularity: Regularity) -> Self {
        let regularity = if range.is_defined() {
            regularity
        } else {
            Regularity::Unknown
        };
        Self { range, regularity }
    }
}

impl Unary {
    fn decorate(self, operand: Decorated) -> Decorated {
        let (a, range) = (operand.range, self.range(operand.range));
        let own = match self {
            Self::Ln | Self::LnSlope | Self::Log10 | Self::Log2 if a.low <= 0.0 => {
                Regularity::Unknown
            }
            Self::Tan if !a.tan().is_defined() => Regularity::Unknown,
            Self::Sign | Self::Step if range.low < range.high => Regularity::Defined,
            Self::Sign | Self::Step | Self::Abs if a.contains(0.0) => Regularity::Continuous,
            Self::Sqrt if a.low <= 0.0 => Regularity::Continuous,
            Self::Asin | Self::Acos if a.magnitude() >= 1.0 => Regularity::Continuous,
            _ => Regularity::Smooth,
        };
        Decorated::new(range, own.min(operand.regularity))
    }
}

impl Binary {
    fn decorate(self, first: Decorated, second: Decorated) -> Decorated {
        let (a, b) = (first.range, second.range);
        let own = match self {
            // What lies behind a shut gate does not count.
            Self::Gate if b.is_zero() => return second,
            Self::Divide if b.contains(0.0) => Regularity::Unknown,
            Self::Power => of_power(a, b),
            Self::Min | Self::Max if a.meets(b) => Regularity::Continuous,
            _ => Regularity::Smooth,
        };
        Decorated::new(
            self.range(a, b),
            own.min(first.regularity).min(second.regularity),
        )
    }
}

fn of_power(base: Interval, exponent: Interval) -> Regularity {
    let may_be_whole = exponent.low.ceil() <= exponent.high;
    let is_whole = may_be_whole && exponent.low == exponent.high;
    if base.low > 0.0 || (is_whole && (exponent.low >= 0.0 || base.excludes_zero())) {
        Regularity::Smooth
    } else if exponent.low > 0.0 && (base.low == 0.0 || !may_be_whole) {
        Regularity::Continuous
    } else {
        Regularity::Unknown
    }
}

impl Tape {
    pub(super) fn decorate_nodes(&self, region: &[Interval]) -> Vec<Decorated> {
        let mut values: Vec<Decorated> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::Constant(numeral) => Decorated::new(numeral.enclosure(), Regularity::Smooth),
                Node::Variable(index) => Decorated::new(region[index], Regularity::Smooth),
                Node::Unary(operation, a) => operation.decorate(values[a]),
                Node::Binary(operation, a, b) => operation.decorate(values[a], values[b]),
            });
        }
        values
    }

    /// Each row over `region`.
    pub fn decorate(&self, region: &[Interval]) -> Vec<Decorated> {
        let values = self.decorate_nodes(region);
        self.rows.iter().map(|&row| values[row]).collect()
    }

    /// What is sure of all its rows over `region`.
    pub fn regularity(&self, region: &[Interval]) -> Regularity {
        let rows = self.decorate(region).into_iter();
        rows.fold(Regularity::Smooth, |least, row| least.min(row.regularity))
    }

    /// False only if no row has a kink, a jump or an infinite slope in `region`.
    pub fn may_have_kink(&self, region: &[Interval]) -> bool {
        self.regularity(region) < Regularity::Smooth
    }
}
