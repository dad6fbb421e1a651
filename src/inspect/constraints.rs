//! A model's constraints and bounds at a point, and the gradients of those that are active.

use super::derivatives::Derivatives;
use super::findings::Constraint;
use super::multipliers::{Mfcq, turned};
use super::subspace::{ONE, Vector, all_shown, dot, is_negative, normalised, scaled, unit};
use super::tableau::Column;
use crate::interval::Numeral;
use crate::judge::{GivenPoint, Sign};
use crate::problem::Objective;
use crate::problem::expression::Regularity;
use crate::report::{bound_label, constraint_label};

/// The active constraints that are smooth.
#[derive(Default)]
pub struct ActiveSet {
    pub gradients: Vec<Column>,
    /// Those that are not linear, each with its place among the gradients.
    pub curved: Vec<(usize, Derivatives)>,
}

/// A constraint that is slack but may jump, or end, still limits the points nearby.
pub fn slack_is_continuous(objective: &Objective, point: &GivenPoint) -> bool {
    let problem = point.here.problem;
    let rows = problem
        .tape
        .iter()
        .flat_map(|tape| tape.decorate(&point.region()));
    (rows.skip(objective.variables)).all(|row| row.regularity >= Regularity::Continuous)
}

pub fn constraints_at(objective: &Objective, point: &GivenPoint) -> (Vec<Constraint>, ActiveSet) {
    let (problem, n, signs) = (point.here.problem, objective.variables, &point.signs);
    let (mut all, mut active) = (Vec::new(), ActiveSet::default());
    let mut add = |name, is_equation, value: f64, sign, gradient: Option<&Vector>| {
        let gradient = gradient.filter(|_| sign == Sign::Zero);
        active.gradients.extend(gradient.map(|entries| Column {
            entries: entries.clone(),
            is_free: is_equation,
        }));
        all.push(Constraint {
            name,
            is_equation,
            value: if sign == Sign::Zero { 0.0 } else { value },
            sign,
            gradient: gradient.map(|entries| all_shown(entries)),
            multiplier: None,
            range: None,
        });
        active.gradients.len()
    };
    let mut curved = Vec::new();
    for i in objective.constraints(problem) {
        let tape = problem.tape.as_ref().filter(|_| signs[i] == Sign::Zero);
        let slopes = tape.and_then(|tape| Derivatives::of(tape, i, point));
        let count = add(
            constraint_label(problem, objective, i),
            problem.lower[i] < 0.0,
            point.rows[i].value,
            signs[i],
            slopes.as_ref().map(|slopes| &slopes.gradient),
        );
        curved.extend(
            slopes
                .filter(|slopes| !slopes.is_linear())
                .map(|slopes| (count - 1, slopes)),
        );
    }
    for j in 0..n {
        let (x, lower, upper) = (point.here.x[j], problem.lower[j], problem.upper[j]);
        let is_fixed = lower == upper;
        for (is_lower, slack) in [(true, x - lower), (false, upper - x)] {
            if slack.is_finite() && (is_lower || !is_fixed) {
                let gradient = scaled(if is_lower { ONE } else { -ONE }, &unit(n, j));
                let (name, sign) = (
                    bound_label(problem, j, is_lower),
                    Sign::of(Numeral::exactly(slack)),
                );
                add(name, is_fixed, slack, sign, Some(&gradient));
            }
        }
    }
    active.curved = curved;
    (all, active)
}

impl ActiveSet {
    /// `descent` is against no gradient. Without MFCQ, a curved set may have no arc that way.
    pub fn feasible(&self, descent: Vector, mfcq: &Mfcq, cost: &[Numeral]) -> Option<Vec<f64>> {
        let is_grazed = |(place, constraint): &(usize, Derivatives)| {
            !self.gradients[*place].is_free && !is_negative(-dot(&constraint.gradient, &descent))
        };
        let direction = match mfcq {
            Mfcq::Holds(inward) if self.curved.iter().any(is_grazed) => {
                turned(&descent, inward, cost)
            }
            Mfcq::Holds(_) => descent,
            _ => self.curved.is_empty().then_some(descent)?,
        };
        Some(normalised(&direction))
    }
}
