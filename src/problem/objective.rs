//! What remains of an optimisation model once it has become its KKT system.

use std::ops::Range;

use super::Problem;
use super::expression::{Curvature, Graph, Regularity, Tape};
use crate::interval::{Interval, Numeral};

/// A point is feasible if each constraint can be met within this share of the variables' sizes.
const FEASIBLE_WITHIN: f64 = 1e-9;
/// Or to this share of its unit. Near a cusp, a violation at rounding is still 10⁻⁵ away from the
/// feasible set.
const TOUCHING: f64 = 1e-13;
/// A value that may be off by this share has lost digits that are printed.
const CANCELLED: f64 = 1e-9;

pub struct Objective {
    /// As it was written, before a maximum became a minimum.
    pub formula: Tape,
    pub name: Option<String>,
    pub maximize: bool,
    /// The model's own variables come first in x. Each further one is a multiplier, whose row is
    /// its constraint.
    pub variables: usize,
    /// In an epigraph form: the terms that the last of those variables stand for.
    pub helper_terms: Tape,
    /// The first constraints as they were written: two sides for each, and the sign between them.
    pub sides: Tape,
    pub signs: Vec<&'static str>,
}

impl Objective {
    /// One that is never printed.
    pub fn new(formula: Tape, maximize: bool, variables: usize) -> Self {
        let none = || Tape::new(&Graph::default(), &[], &[]);
        Self {
            formula,
            name: None,
            maximize,
            variables,
            helper_terms: none(),
            sides: none(),
            signs: Vec::new(),
        }
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("objective")
    }

    /// Its value at `x`, without the rounding of terms that cancel: those with kinks, or any whose
    /// sum is a fraction that fits.
    pub fn value(&self, x: &[f64]) -> f64 {
        let piece = self.formula.has_kinks().then(|| {
            let point: Vec<Interval> = x.iter().copied().map(Interval::point).collect();
            self.formula.piece_on(&point)
        });
        let formula = piece.as_ref().unwrap_or(&self.formula);
        let value = formula.value(x);
        if formula.rounding_errors(x)[0] <= CANCELLED * value.abs() {
            return value;
        }
        let point: Vec<Numeral> = x.iter().copied().map(Numeral::exactly).collect();
        formula.fold(&point)[0].value
    }

    /// Gives each helper in `x` the value of its term, with which it meets its own constraints.
    pub fn tighten(&self, problem: &Problem, x: &mut [f64]) {
        let terms = self.helper_terms.values(x);
        for (j, value) in (self.variables - terms.len()..).zip(terms) {
            x[j] = problem.clamp(j, if value.is_finite() { value } else { 0.0 });
        }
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
        let side =
            |row: usize| super::expression::print::formula(&self.sides, row, &|j| problem.label(j));
        self.signs
            .get(place)
            .map(|sign| format!("{} {sign} {}", side(2 * place), side(2 * place + 1)))
    }

    /// Whether the variables' bounds alone limit how good it can get.
    pub fn is_bounded(&self, problem: &Problem) -> bool {
        self.cost_over(&problem.domain()).low.is_finite()
    }

    /// Whether it is smooth throughout the bounds. Only then is every optimum under linear
    /// constraints a KKT point: a gradient shows no jump, and not every edge of a domain.
    pub fn is_smooth(&self, problem: &Problem) -> bool {
        self.formula.regularity(&problem.domain()) == Regularity::Smooth
    }

    /// The range of the cost over `region`.
    pub fn cost_over(&self, region: &[Interval]) -> Interval {
        let range = self.formula.enclose(region)[0];
        if self.maximize { -range } else { range }
    }

    /// By how much constraint `i`, whose row is `slack`, is violated.
    pub fn violation(&self, problem: &Problem, i: usize, slack: f64) -> f64 {
        if problem.lower[i] < 0.0 || slack < 0.0 || slack.is_nan() {
            slack.abs()
        } else {
            0.0
        }
    }

    /// Whether `x` meets the constraints, or misses them by so little that it makes no difference.
    pub fn is_feasible(&self, problem: &Problem, x: &[f64]) -> bool {
        let f = problem.evaluate(x);
        let is_missed = |&i: &usize| self.violation(problem, i, f[i]) != 0.0;
        let missed: Vec<usize> = self.constraints(problem).filter(is_missed).collect();
        let Some(tape) = problem.tape.as_ref().filter(|_| !missed.is_empty()) else {
            return missed.is_empty();
        };
        let reach = |j: usize| match problem.is_inside(j, x[j]) {
            true => FEASIBLE_WITHIN * problem.size(j, x[j]),
            false => 0.0,
        };
        let nearby = problem.box_about(x, reach);
        let rows = tape.decorate(&nearby);
        // Across a jump, the least miss could gain a lot, or meet what cannot be met.
        let jumps = |i: usize| rows[i].regularity == Regularity::Defined;
        let may_bend = self.formula.regularity(&nearby) >= Regularity::Continuous
            && !self.constraints(problem).any(jumps);
        missed.into_iter().all(|i| {
            let is_touching = f[i].abs() <= TOUCHING * problem.units().rows[i];
            let is_met_nearby =
                rows[i].regularity >= Regularity::Continuous && rows[i].range.contains(0.0);
            (may_bend || problem.lower[i] < 0.0) && (is_touching || is_met_nearby)
        })
    }

    /// Whether the cost is proved convex, every inequality concave, and every equation affine.
    pub(super) fn is_convex(&self, problem: &Problem) -> bool {
        let Some(tape) = &problem.tape else {
            return false;
        };
        let bounds = problem.domain();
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
