//! Convex formulas that are built around a point, with many kinks there and a known subgradient.

use fastrand::Rng;

use super::draw;
use super::formula::Formula::{self, Number};
use super::formula::Operation::{Abs, Max, Square};
use super::formula::linear;
use super::rational::{ONE, Rational, TWO, ZERO};

pub struct Planted {
    pub formula: Formula,
    pub subgradient: Vec<Rational>,
}

pub fn scaled(weight: Rational, vector: &[Rational]) -> Vec<Rational> {
    vector.iter().map(|&entry| weight * entry).collect()
}

pub fn added(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    a.iter().zip(b).map(|(&a, &b)| a + b).collect()
}

/// 0 more often than not, which puts a kink at the point.
fn gap(rng: &mut Rng) -> Rational {
    let size = draw::nonzero(rng);
    draw::one_of(rng, &[ZERO, ZERO, size])
}

impl Planted {
    /// Affine, with the given value at `point`.
    fn affine(rng: &mut Rng, point: &[Rational], value: Rational) -> Self {
        let subgradient: Vec<_> = point.iter().map(|_| draw::nonzero(rng)).collect();
        let formula = linear(&subgradient);
        let shift = value - formula.value(point).unwrap();
        Self {
            formula: formula + shift,
            subgradient,
        }
    }

    /// Convex and piecewise linear, with kinks nested `depth` deep.
    pub fn polyhedral(rng: &mut Rng, point: &[Rational], depth: usize) -> Self {
        let value = gap(rng);
        if depth == 0 {
            return Self::affine(rng, point, value);
        }
        if rng.u32(0..3) == 0 {
            let inner = Self::affine(rng, point, value);
            let slope = match value {
                ZERO => draw::tenths(rng, -10..=10),
                _ => value.sign(),
            };
            return Self {
                formula: Abs.of([inner.formula]),
                subgradient: scaled(slope, &inner.subgradient),
            };
        }
        let first = Self::polyhedral(rng, point, depth - 1);
        let second = Self::polyhedral(rng, point, depth - 1);
        if depth > 1 && rng.bool() {
            first.plus(draw::positive(rng), second)
        } else {
            first.max(rng, point, second)
        }
    }

    /// The square of an affine formula, or of its positive part.
    pub fn square(rng: &mut Rng, point: &[Rational]) -> Self {
        let mut value = draw::number(rng);
        let mut inner = Self::affine(rng, point, value);
        if rng.u32(0..4) == 0 {
            inner.formula = Max.of([inner.formula, Number(ZERO)]);
            value = value.max(ZERO);
        }
        Self {
            formula: Square.of([inner.formula]),
            subgradient: scaled(TWO * value, &inner.subgradient),
        }
    }

    pub fn plus(self, weight: Rational, other: Self) -> Self {
        Self {
            formula: self.formula + weight * other.formula,
            subgradient: added(&self.subgradient, &scaled(weight, &other.subgradient)),
        }
    }

    /// `other` is moved to tie with `self` at the point, or to lie below it.
    fn max(self, rng: &mut Rng, point: &[Rational], other: Self) -> Self {
        let lead = gap(rng).abs();
        let shift = self.formula.value(point).unwrap() - other.formula.value(point).unwrap();
        let share = match lead {
            ZERO => draw::tenths(rng, 0..=10),
            _ => ONE,
        };
        let largest = Max.of([self.formula, other.formula + (shift - lead)]);
        Self {
            // The same, written as −min(−a, −b).
            formula: if rng.u32(0..4) == 0 {
                -ONE * -largest
            } else {
                largest
            },
            subgradient: added(
                &scaled(share, &self.subgradient),
                &scaled(ONE - share, &other.subgradient),
            ),
        }
    }
}
