//! Narrows a box to where formulas can take the values that are wanted of them: forward–backward
//! propagation, or HC4 (Benhamou, Goualard, Granvilliers and Puget, 1999).
//!
//! A point where a formula is undefined is no solution, so ranges are over the defined part, and
//! may be empty.

use super::{Binary, Node, Tape, Unary};
use crate::interval::Interval;

const EMPTY: Interval = Interval::UNDEFINED;
const UNIT: Interval = Interval {
    low: -1.0,
    high: 1.0,
};

/// For an operation that has a value somewhere, so that an overflow cannot pass for emptiness.
fn or_anything(range: Interval) -> Interval {
    if range.is_defined() {
        range
    } else {
        Interval::ENTIRE
    }
}

impl Unary {
    pub(super) fn range(self, a: Interval) -> Interval {
        let domain = match self {
            Self::Sqrt | Self::LnSlope | Self::Ln | Self::Log10 | Self::Log2 => {
                a.intersection(Interval::NONNEGATIVE)
            }
            Self::Asin | Self::Acos => a.intersection(UNIT),
            _ => a,
        };
        match self {
            _ if !domain.is_defined() => EMPTY,
            Self::LnSlope => Interval::ONE.quotients_within(domain, Interval::ENTIRE),
            Self::Ln => domain.ln_where_defined(),
            Self::Log10 => domain.ln_where_defined() / Interval::point(10.0).ln(),
            Self::Log2 => domain.ln_where_defined() / Interval::point(2.0).ln(),
            _ => or_anything(self.enclose(domain)),
        }
    }

    /// The part of `a` that can give `value`.
    fn narrowed(self, a: Interval, value: Interval) -> Interval {
        let sizes = value.intersection(Interval::NONNEGATIVE);
        a.intersection(match self {
            Self::Negate => -value,
            Self::Square => sizes.sqrt().with_either_sign_within(a),
            Self::Abs => sizes.with_either_sign_within(a),
            Self::Sqrt => sizes.square(),
            Self::Exp => value.ln_where_defined(),
            Self::Ln => or_anything(value.exp()),
            Self::LnSlope => Interval::ONE.quotients_within(sizes, a),
            Self::Log10 | Self::Log2 => Interval::NONNEGATIVE,
            Self::Sign | Self::Step if value.low > 0.0 => Interval::NONNEGATIVE,
            Self::Sign | Self::Step if value.high < 1.0 => -Interval::NONNEGATIVE,
            _ => a,
        })
    }
}

impl Binary {
    pub(super) fn range(self, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Gate if !a.is_defined() && b.contains(0.0) => Interval::ZERO,
            _ if !(a.is_defined() && b.is_defined()) => EMPTY,
            Self::Divide => a.quotients_within(b, Interval::ENTIRE),
            Self::Power => a.pow_where_defined(b),
            _ => or_anything(self.enclose(a, b)),
        }
    }

    /// The parts of `a` and `b` that can give `value`.
    fn narrowed(self, a: Interval, b: Interval, value: Interval) -> [Interval; 2] {
        let at_least = Interval::new(value.low, f64::INFINITY);
        let at_most = Interval::new(f64::NEG_INFINITY, value.high);
        // Of a minimum or maximum, an operand must give the value if the other cannot.
        let chosen = |other: Interval, otherwise: Interval| {
            if other.meets(value) { otherwise } else { value }
        };
        let [new_a, new_b] = match self {
            Self::Add => [or_anything(value - b), or_anything(value - a)],
            Self::Subtract => [or_anything(value + b), or_anything(a - value)],
            Self::Multiply | Self::Gate => {
                [value.cofactors_within(b, a), value.cofactors_within(a, b)]
            }
            Self::Divide => [or_anything(value * b), a.cofactors_within(value, b)],
            Self::Power => [bases(a, b, value), b],
            Self::Min => [chosen(b, at_least), chosen(a, at_least)],
            Self::Max => [chosen(b, at_most), chosen(a, at_most)],
        };
        [a.intersection(new_a), b.intersection(new_b)]
    }
}

/// The part of `base` whose power can be `value`.
fn bases(base: Interval, exponent: Interval, value: Interval) -> Interval {
    if !exponent.excludes_zero() {
        return base;
    }
    let roots = |sizes: Interval| {
        sizes
            .intersection(Interval::NONNEGATIVE)
            .pow_where_defined(Interval::ONE / exponent)
    };
    let is_whole = exponent.low == exponent.high && exponent.low.fract() == 0.0;
    match () {
        _ if is_whole && exponent.low % 2.0 == 0.0 => roots(value).with_either_sign_within(base),
        _ if is_whole => roots(value)
            .intersection(base)
            .union((-roots(-value)).intersection(base)),
        _ if base.low >= 0.0 || exponent.low.ceil() > exponent.high => roots(value),
        _ => base,
    }
}

impl Tape {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// One pass. It keeps every point of `region` at which each row that has a `wanted` range is
    /// defined and within it. Gives the rows' ranges, or `None` if no point is left.
    pub fn narrow(
        &self,
        region: &mut [Interval],
        wanted: &[Option<Interval>],
    ) -> Option<Vec<Interval>> {
        let mut ranges: Vec<Interval> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            ranges.push(match node {
                Node::Constant(numeral) => numeral.enclosure(),
                Node::Variable(index) => region[index],
                Node::Unary(operation, a) => operation.range(ranges[a]),
                Node::Binary(operation, a, b) => operation.range(ranges[a], ranges[b]),
            });
        }
        let mut is_needed = vec![false; self.nodes.len()];
        for (&row, wanted) in self.rows.iter().zip(wanted) {
            if let Some(wanted) = wanted {
                (ranges[row], is_needed[row]) = (ranges[row].intersection(*wanted), true);
            }
        }
        for id in (0..self.nodes.len()).rev() {
            let value = ranges[id];
            match self.nodes[id] {
                _ if !is_needed[id] => {}
                _ if !value.is_defined() => return None,
                Node::Constant(_) => {}
                Node::Variable(index) => region[index] = value,
                Node::Unary(operation, a) => {
                    (ranges[a], is_needed[a]) = (operation.narrowed(ranges[a], value), true)
                }
                // Behind a gate that may be shut, a formula need not even be defined.
                Node::Binary(Binary::Gate, _, b)
                    if ranges[b].contains(0.0) && value.contains(0.0) =>
                {
                    is_needed[b] = true
                }
                Node::Binary(operation, a, b) => {
                    let [new_a, new_b] = operation.narrowed(ranges[a], ranges[b], value);
                    ranges[a] = new_a;
                    ranges[b] = ranges[b].intersection(new_b);
                    (is_needed[a], is_needed[b]) = (true, true);
                }
            }
        }
        Some(self.rows.iter().map(|&row| ranges[row]).collect())
    }
}
