//! What remains of an optimisation model once it has become its KKT system.

use super::Problem;
use super::expression::Scalar;

pub struct Objective {
    /// As it was written, before a maximum became a minimum.
    pub formula: Scalar,
    pub name: Option<String>,
    pub maximize: bool,
    /// The model's own variables come first in x. Each further one is a multiplier, whose row is its constraint.
    pub variables: usize,
}

impl Objective {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("objective")
    }

    pub fn goal(&self) -> &'static str {
        if self.maximize { "maximum" } else { "minimum" }
    }

    /// The value to be minimised.
    pub fn cost(&self, x: &[f64]) -> f64 {
        self.formula.value(x) * if self.maximize { -1.0 } else { 1.0 }
    }

    /// How far `x` is from meeting the bounds and constraints; infinite where `f` is undefined.
    pub fn infeasibility(&self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        let excess = |i: usize| match i < self.variables {
            _ if !f[i].is_finite() => f64::INFINITY,
            true => (x[i] - problem.clamp(i, x[i])).abs(),
            false if problem.lower[i].is_finite() => -f[i],
            false => f[i].abs(),
        };
        (0..x.len()).map(excess).fold(0.0, f64::max)
    }
}
