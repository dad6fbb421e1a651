//! What remains of an optimisation model once it has become its KKT system.

use std::ops::Range;

use super::Problem;
use super::expression::{Curvature, Regularity, Tape, print};
use crate::interval::Interval;

pub struct Objective {
    /// As it was written, before a maximum became a minimum.
    pub formula: Tape,
    pub name: Option<String>,
    pub maximize: bool,
    /// The model's own variables come first in x. Each further one is a multiplier, whose row is
    /// its constraint.
    pub variables: usize,
    /// The first constraints as they were written: two sides for each, and the sign between them.
    pub sides: Tape,
    pub signs: Vec<&'static str>,
}

impl Objective {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("objective")
    }

    /// The value to be minimised.
    pub fn cost(&self, x: &[f64]) -> f64 {
        self.formula.value(x) * if self.maximize { -1.0 } else { 1.0 }
    }

    pub fn constraints(&self, problem: &Problem) -> Range<usize> {
        self.variables..problem.n()
    }

    /// The constraint of multiplier `i`, if it is among the first.
    pub fn printed_constraint(&self, problem: &Problem, i: usize) -> Option<String> {
        let place = i - self.variables;
        let side = |row: usize| print::formula(&self.sides, row, &|j| problem.label(j));
        self.signs
            .get(place)
            .map(|sign| format!("{} {sign} {}", side(2 * place), side(2 * place + 1)))
    }

    /// Whether the variables' bounds alone limit how good it can get.
    pub fn is_bounded(&self, problem: &Problem) -> bool {
        let bounds: Vec<Interval> = (0..problem.n()).map(|i| problem.written_range(i)).collect();
        let range = self.formula.enclose(&bounds)[0];
        (if self.maximize { range.high } else { range.low }).is_finite()
    }

    /// What is sure of it throughout the bounds.
    pub fn regularity(&self, problem: &Problem) -> Regularity {
        let bounds: Vec<Interval> = (0..problem.n()).map(|i| problem.written_range(i)).collect();
        self.formula.regularity(&bounds)
    }

    /// Whether the cost is proved convex, every inequality concave, and every equation affine.
    pub(super) fn is_convex(&self, problem: &Problem) -> bool {
        let Some(tape) = &problem.tape else {
            return false;
        };
        let bounds: Vec<Interval> = (0..problem.n()).map(|i| problem.written_range(i)).collect();
        let objective = self.formula.curvatures(&bounds, 0..1)[0];
        let is_convex = |(i, curvature): (usize, Curvature)| {
            curvature == Curvature::AFFINE || (curvature.is_concave && problem.lower[i] >= 0.0)
        };
        (if self.maximize {
            objective.is_concave
        } else {
            objective.is_convex
        }) && (problem.function.affine().is_some()
            || self
                .constraints(problem)
                .zip(tape.curvatures(&bounds, self.constraints(problem)))
                .all(is_convex))
    }
}

/// Where a search for a model's optimum has ended.
#[derive(Clone, Debug, PartialEq)]
pub struct Landing {
    pub x: Vec<f64>,
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Kkt,
    /// Feasible, but no KKT point.
    Feasible,
    /// Feasible, and on a path along which the objective improves without limit.
    Unbounded,
    /// The constraints are violated by this many of their units.
    Infeasible(f64),
}
