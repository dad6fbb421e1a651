//! Proves formulas convex or concave, by the composition rules of disciplined convex programming
//! (Grant, Boyd and Ye, 2006), with quadratic forms, monomials, norms, entropy and log-sum-exp as
//! further atoms.
//!
//! A formula is taken on the part of the bounds where it is defined. Every rule keeps that part
//! convex.

use std::ops::Neg;

use super::linear::{WeightedSum, as_sum, summands};
use super::{Binary, Node, NodeId, Tape, Unary};
use crate::interval::{Interval, Numeral};
use crate::problem::definiteness::is_proved_semidefinite;

const NONNEGATIVE: Interval = Interval {
    low: 0.0,
    high: f64::INFINITY,
};
const POSITIVE: Interval = Interval {
    low: f64::MIN_POSITIVE,
    high: f64::INFINITY,
};
/// Sums and products are opened up only to these sizes, which keeps the work linear in the text.
const MOST_FACTORS: usize = 200;
const MOST_QUADRATIC_ENTRIES: usize = 1_000_000;
const MOST_SUMS_OPENED: usize = 2_000;

/// What has been proved. An affine formula is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Curvature {
    pub is_convex: bool,
    pub is_concave: bool,
}

impl Curvature {
    pub const AFFINE: Self = Self {
        is_convex: true,
        is_concave: true,
    };
    const CONVEX: Self = Self {
        is_convex: true,
        is_concave: false,
    };
    const CONCAVE: Self = Self {
        is_convex: false,
        is_concave: true,
    };
    const UNKNOWN: Self = Self {
        is_convex: false,
        is_concave: false,
    };

    fn and(self, other: Self) -> Self {
        Self {
            is_convex: self.is_convex && other.is_convex,
            is_concave: self.is_concave && other.is_concave,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            is_convex: self.is_convex || other.is_convex,
            is_concave: self.is_concave || other.is_concave,
        }
    }

    /// After multiplying by a number in `weight`.
    fn times(self, weight: Interval) -> Self {
        match (weight.low >= 0.0, weight.high <= 0.0) {
            _ if self == Self::AFFINE => self,
            (true, _) => self,
            (_, true) => -self,
            _ => Self::UNKNOWN,
        }
    }

    /// A function of this curvature, whose slope has the signs of `slope`, applied to `inner`.
    fn of(self, slope: Interval, inner: Self) -> Self {
        self.and(inner.times(slope))
    }
}

impl Neg for Curvature {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            is_convex: self.is_concave,
            is_concave: self.is_convex,
        }
    }
}

struct Analysis<'a> {
    tape: &'a Tape,
    /// By node: the range where it is defined, and its curvature.
    ranges: Vec<Interval>,
    curvatures: Vec<Curvature>,
    sums_opened: usize,
}

impl Tape {
    /// The curvature of each of `rows` within `bounds`.
    pub fn curvatures(&self, bounds: &[Interval], rows: std::ops::Range<usize>) -> Vec<Curvature> {
        let mut analysis = Analysis {
            tape: self,
            ranges: Vec::new(),
            curvatures: Vec::new(),
            sums_opened: 0,
        };
        for id in 0..self.nodes.len() {
            let range = analysis.range(id, bounds);
            analysis.ranges.push(if range.is_defined() {
                range
            } else {
                Interval::ENTIRE
            });
            let curvature = analysis.curvature(id);
            analysis.curvatures.push(curvature);
        }
        rows.map(|row| analysis.curvature_as_sum(self.rows[row]))
            .collect()
    }
}

impl Analysis<'_> {
    fn range(&self, id: NodeId, bounds: &[Interval]) -> Interval {
        // Only signs are read from the ranges, so it does no harm to leave out the numbers nearest
        // to 0.
        let positive = |a: NodeId| self.ranges[a].intersection(POSITIVE);
        match self.tape.nodes[id] {
            Node::Constant(numeral) => numeral.enclosure(),
            Node::Variable(index) => bounds[index],
            Node::Unary(Unary::Sqrt, a) => self.ranges[a].intersection(NONNEGATIVE).sqrt(),
            Node::Unary(operation, a) => operation.enclose(self.ranges[a]),
            Node::Binary(Binary::Divide, a, b) if self.ranges[b].low == 0.0 => {
                (self.ranges[a] / positive(b)).hull(self.ranges[a] * Interval::point(f64::MAX))
            }
            Node::Binary(Binary::Power, a, _) if self.ranges[a].low == 0.0 => NONNEGATIVE,
            Node::Binary(operation, a, b) => operation.enclose(self.ranges[a], self.ranges[b]),
        }
    }

    fn curvature(&mut self, id: NodeId) -> Curvature {
        if let Some(summands) = summands(&self.tape.nodes, id) {
            return self.of_terms(summands.into_iter().flatten());
        }
        let (rising, convex, concave) = (Interval::ONE, Curvature::CONVEX, Curvature::CONCAVE);
        match self.tape.nodes[id] {
            Node::Constant(_) | Node::Variable(_) => Curvature::AFFINE,
            Node::Unary(operation, a) => {
                let (inner, range) = (self.argument(a), self.ranges[a]);
                match operation {
                    Unary::Square | Unary::Abs | Unary::Cosh => convex.of(range, inner),
                    Unary::Exp => convex.of(rising, inner),
                    Unary::Sqrt if self.is_sum_of(a, |node| self.is_square(node)) => convex,
                    Unary::Ln if self.is_sum_of(a, |node| self.is_exponential(node)) => convex,
                    Unary::Sqrt => concave.of(rising, inner).or(self.of_monomial(id)),
                    Unary::Ln | Unary::Log10 | Unary::Log2 => {
                        concave.of(rising, inner).or(self.of_logarithm(a))
                    }
                    Unary::Sinh if range.low >= 0.0 => convex.of(rising, inner),
                    Unary::Tanh | Unary::Atan if range.low >= 0.0 => concave.of(rising, inner),
                    _ => Curvature::UNKNOWN,
                }
            }
            Node::Binary(Binary::Max, a, b) => convex.and(self.argument(a)).and(self.argument(b)),
            Node::Binary(Binary::Min, a, b) => concave.and(self.argument(a)).and(self.argument(b)),
            Node::Binary(Binary::Power, a, b) => self.of_power(a, b).or(self.of_monomial(id)),
            Node::Binary(Binary::Multiply, a, b) if a == b => {
                convex.of(self.ranges[a], self.curvatures[a])
            }
            Node::Binary(Binary::Multiply, a, b) => self
                .of_entropy(a, b)
                .or(self.of_entropy(b, a))
                .or(self.of_monomial(id)),
            Node::Binary(..) => self.of_monomial(id),
        }
    }

    fn of_terms(&self, terms: impl IntoIterator<Item = (Numeral, NodeId)>) -> Curvature {
        let curvatures = terms
            .into_iter()
            .map(|(weight, id)| self.curvatures[id].times(weight.enclosure()));
        curvatures.fold(Curvature::AFFINE, Curvature::and)
    }

    /// The curvature of a function's argument, with a second look at a sum that the plain rules
    /// leave open.
    fn argument(&mut self, id: NodeId) -> Curvature {
        if self.curvatures[id] == Curvature::UNKNOWN && self.sums_opened < MOST_SUMS_OPENED {
            self.sums_opened += 1;
            self.curvatures[id] = self.curvature_as_sum(id);
        }
        self.curvatures[id]
    }

    /// Takes the products of affine formulas together, as one quadratic form.
    fn curvature_as_sum(&self, id: NodeId) -> Curvature {
        if self.curvatures[id] != Curvature::UNKNOWN {
            return self.curvatures[id];
        }
        let (mut entries, mut others) = (Vec::new(), Vec::new());
        for (weight, term) in as_sum(&self.tape.nodes, id).terms {
            let (scale, factors) = self.factors(term);
            let forms = match factors[..] {
                [(a, first)] if first.is_exactly(2.0) => {
                    self.tape.as_linear(a).map(|form| (form.clone(), form))
                }
                [(a, first), (b, second)] if first.is_exactly(1.0) && second.is_exactly(1.0) => {
                    self.tape.as_linear(a).zip(self.tape.as_linear(b))
                }
                _ => None,
            };
            let Some((left, right)) = forms else {
                others.push((weight, term));
                continue;
            };
            if entries.len() + left.coefficients.len() * right.coefficients.len()
                > MOST_QUADRATIC_ENTRIES
            {
                return Curvature::UNKNOWN;
            }
            for &(i, a) in &left.coefficients {
                entries.extend(
                    right
                        .coefficients
                        .iter()
                        .map(|&(j, b)| (i, j, weight * scale * a * b)),
                );
            }
        }
        let rest = self.of_terms(others);
        let negated = || {
            entries
                .iter()
                .map(|&(i, j, entry)| (i, j, -entry))
                .collect::<Vec<_>>()
        };
        Curvature {
            is_convex: rest.is_convex && is_proved_semidefinite(&entries),
            is_concave: rest.is_concave && is_proved_semidefinite(&negated()),
        }
    }

    fn of_power(&mut self, base: NodeId, exponent: NodeId) -> Curvature {
        let (inner, range, power) = (
            self.argument(base),
            self.ranges[base],
            self.ranges[exponent],
        );
        if self.tape.nodes[base].as_numeral().is_some() {
            return if range.low > 0.0 {
                Curvature::CONVEX.of(range.ln(), self.argument(exponent))
            } else {
                Curvature::UNKNOWN
            };
        }
        if self.tape.nodes[exponent].as_numeral().is_none() {
            return Curvature::UNKNOWN;
        }
        let is_whole = power.low.ceil() <= power.high;
        // A power that is not whole is undefined below 0.
        let is_nonnegative = range.low >= 0.0 || (!is_whole && inner.is_concave);
        match () {
            _ if power.low == power.high && power.low > 0.0 && power.low % 2.0 == 0.0 => {
                Curvature::CONVEX.of(range, inner)
            }
            _ if power == Interval::point(0.5)
                && self.is_sum_of(base, |node| self.is_square(node)) =>
            {
                Curvature::CONVEX
            }
            _ if !is_nonnegative => Curvature::UNKNOWN,
            _ if power.low >= 1.0 || power.high < 0.0 => Curvature::CONVEX.of(power, inner),
            _ if power.low > 0.0 && power.high <= 1.0 => Curvature::CONCAVE.of(power, inner),
            _ => Curvature::UNKNOWN,
        }
    }

    /// A product as a constant and its other factors, each with its exponent. Equal factors are
    /// merged.
    fn factors(&self, root: NodeId) -> (Numeral, Vec<(NodeId, Numeral)>) {
        let (one, two) = (Numeral::exactly(1.0), Numeral::exactly(2.0));
        let (mut scale, mut factors) = (one, Vec::<(NodeId, Numeral)>::new());
        let (mut pending, mut opened) = (vec![(root, one)], 0);
        while let Some((id, exponent)) = pending.pop() {
            opened += 1;
            // (ab)ᵖ = aᵖbᵖ needs a whole p, or factors that are not negative.
            let is_whole = exponent.is_exactly(exponent.value.round());
            let splits = opened < MOST_FACTORS
                && (is_whole
                    || self.tape.nodes[id]
                        .operands()
                        .all(|operand| self.ranges[operand].low >= 0.0));
            match self.tape.nodes[id] {
                Node::Constant(numeral) if exponent.is_exactly(1.0) => scale = scale * numeral,
                Node::Constant(numeral) if exponent.is_exactly(-1.0) => scale = scale / numeral,
                Node::Constant(numeral) => scale = scale * Binary::Power.fold(numeral, exponent),
                Node::Unary(Unary::Negate, a) if exponent.is_exactly(1.0) => {
                    scale = -scale;
                    pending.push((a, exponent));
                }
                Node::Unary(Unary::Square, a) if splits => pending.push((a, exponent * two)),
                Node::Unary(Unary::Sqrt, a) if splits && self.ranges[a].low >= 0.0 => {
                    pending.push((a, exponent / two))
                }
                Node::Binary(Binary::Multiply, a, b) if splits => {
                    pending.extend([(a, exponent), (b, exponent)])
                }
                Node::Binary(Binary::Divide, a, b) if splits && self.ranges[b].low >= 0.0 => {
                    pending.extend([(a, exponent), (b, -exponent)]);
                }
                Node::Binary(Binary::Power, a, b) if splits && self.ranges[a].low >= 0.0 => {
                    match self.tape.nodes[b].as_numeral() {
                        Some(power) => pending.push((a, exponent * power)),
                        None => factors.push((id, exponent)),
                    }
                }
                _ => match factors.iter_mut().find(|factor| factor.0 == id) {
                    Some(factor) => factor.1 = factor.1 + exponent,
                    None => factors.push((id, exponent)),
                },
            }
        }
        (scale, factors)
    }

    /// c·Π uᵢ^pᵢ is concave for pᵢ ≥ 0 that add up to at most 1. It is convex for pᵢ ≤ 0, and where
    /// one positive pᵢ brings the sum to at least 1.
    fn of_monomial(&self, id: NodeId) -> Curvature {
        let (scale, factors) = self.factors(id);
        let total = factors
            .iter()
            .fold(Numeral::ZERO, |total, factor| total + factor.1)
            .enclosure();
        let count = |holds: fn(Interval) -> bool| {
            factors
                .iter()
                .filter(|factor| holds(factor.1.enclosure()))
                .count()
        };
        let (positive, negative) = (
            count(|power| power.low > 0.0),
            count(|power| power.high < 0.0),
        );
        let outer = match positive {
            _ if positive + negative < factors.len() => Curvature::UNKNOWN,
            0 => Curvature::CONVEX,
            1 if total.low >= 1.0 => Curvature::CONVEX,
            _ if negative == 0 && total.high <= 1.0 => Curvature::CONCAVE,
            _ => Curvature::UNKNOWN,
        };
        let composed = factors.iter().fold(outer, |outer, &(factor, exponent)| {
            // The numerator of u²/v may have either sign.
            let is_even =
                exponent.is_exactly(2.0) && self.curvatures.get(factor) == Some(&Curvature::AFFINE);
            match self.curvatures.get(factor) {
                Some(&inner) if self.ranges[factor].low >= 0.0 || is_even => {
                    outer.of(exponent.enclosure(), inner)
                }
                _ => Curvature::UNKNOWN,
            }
        });
        composed.times(scale.enclosure())
    }

    /// The logarithm of a product of positive powers of concave factors is a sum of concave terms.
    fn of_logarithm(&self, argument: NodeId) -> Curvature {
        let (scale, factors) = self.factors(argument);
        let is_concave = |&(factor, exponent): &(NodeId, Numeral)| {
            exponent.enclosure().low > 0.0
                && self.ranges[factor].low >= 0.0
                && self.curvatures[factor].is_concave
        };
        Curvature {
            is_convex: false,
            is_concave: scale.enclosure().low > 0.0 && factors.iter().all(is_concave),
        }
    }

    /// c·u·ln(d·u) and c·u·ln(d·u/v), for affine u and v ≥ 0.
    fn of_entropy(&self, factor: NodeId, logarithm: NodeId) -> Curvature {
        let Node::Unary(Unary::Ln | Unary::Log10 | Unary::Log2, argument) =
            self.tape.nodes[logarithm]
        else {
            return Curvature::UNKNOWN;
        };
        let ((weight, outside), (scale, inside)) = (self.factors(factor), self.factors(argument));
        let [(subject, _)] = outside[..] else {
            return Curvature::UNKNOWN;
        };
        let has = |factors: &[(NodeId, Numeral)],
                   exponent: f64,
                   is_wanted: &dyn Fn(NodeId) -> bool| {
            let fits =
                |&&(id, power): &&(NodeId, Numeral)| power.is_exactly(exponent) && is_wanted(id);
            factors
                .iter()
                .filter(fits)
                .filter(|factor| self.curvatures[factor.0] == Curvature::AFFINE)
                .count()
        };
        let divisors = has(&inside, -1.0, &|id| self.ranges[id].low >= 0.0);
        let is_entropy = has(&outside, 1.0, &|_| true) == 1
            && has(&inside, 1.0, &|id| id == subject) == 1
            && inside.len() == 1 + divisors.min(1)
            && scale.enclosure().low > 0.0;
        if is_entropy {
            Curvature::CONVEX.times(weight.enclosure())
        } else {
            Curvature::UNKNOWN
        }
    }

    /// Whether `id` is a sum of such terms and a constant, with no negative weight.
    fn is_sum_of(&self, id: NodeId, is_wanted: impl Fn(NodeId) -> bool) -> bool {
        if !self.curvatures[id].is_convex {
            return false;
        }
        let WeightedSum { terms, constant } = as_sum(&self.tape.nodes, id);
        constant.enclosure().low >= 0.0
            && terms
                .iter()
                .all(|&(weight, term)| weight.enclosure().low >= 0.0 && is_wanted(term))
    }

    fn is_square(&self, id: NodeId) -> bool {
        match self.tape.nodes[id] {
            Node::Unary(Unary::Square, a) => self.curvatures[a] == Curvature::AFFINE,
            Node::Binary(Binary::Multiply, a, b) => {
                a == b && self.curvatures[a] == Curvature::AFFINE
            }
            _ => false,
        }
    }

    fn is_exponential(&self, id: NodeId) -> bool {
        matches!(self.tape.nodes[id], Node::Unary(Unary::Exp, a) if self.curvatures[a].is_convex)
    }
}
