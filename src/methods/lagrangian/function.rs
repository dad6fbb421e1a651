//! The augmented Lagrangian of a model (Powell, Hestenes and Rockafellar), computed from its KKT
//! system.
//!
//! With the shifted multipliers max(0, λ − ρc) in place of λ, the KKT rows of the variables are its
//! gradient.

use crate::problem::expression::Tape;
use crate::problem::{Objective, Problem};
use crate::vector::all_finite;

/// Where the objective is level, its size is taken as at least this share of its natural unit.
const LEAST_OBJECTIVE: f64 = 1e-6;

/// The variables and the shifted multipliers, with F and the augmented Lagrangian there.
#[derive(Clone)]
pub struct Point {
    pub x: Vec<f64>,
    pub f: Vec<f64>,
    pub value: f64,
}

pub struct Lagrangian<'a> {
    pub problem: &'a Problem,
    pub objective: &'a Objective,
    /// Where it was set up. The multipliers λ are those of this point.
    pub centre: Vec<f64>,
    /// For a variable its size at the centre; for a constraint, how much it changes over those
    /// sizes.
    pub scales: Vec<f64>,
    /// ρ, by row. Rows of variables have 0.
    pub penalties: Vec<f64>,
}

impl<'a> Lagrangian<'a> {
    /// `stiffness` is the penalty with the objective and every constraint scaled to size 1.
    pub fn around(
        problem: &'a Problem,
        objective: &'a Objective,
        centre: &[f64],
        stiffness: f64,
    ) -> Self {
        let (variables, units) = (objective.variables, problem.units());
        let mut bare = centre.to_vec();
        bare[variables..].fill(0.0);
        let (f, jacobian) = (problem.evaluate(&bare), problem.function.jacobian(&bare));
        let mut scales: Vec<f64> = (0..variables).map(|j| problem.size(j, centre[j])).collect();
        let mut objective_size = 0.0f64;
        for j in 0..variables {
            let slope = f[j].abs() * scales[j];
            let curvature = jacobian.get(j, j).abs() * scales[j] * scales[j];
            let least = LEAST_OBJECTIVE * units.rows[j] * units.variables[j];
            objective_size = [slope, curvature, least]
                .into_iter()
                .filter(|size| size.is_finite())
                .fold(objective_size, f64::max);
        }
        let mut penalties = vec![0.0; variables];
        for i in objective.constraints(problem) {
            // A variable may well stay on its bound, so however steep, it must not excuse a
            // violation by the others.
            let limit = |j: usize| {
                if problem.is_inside(j, centre[j]) {
                    f64::INFINITY
                } else {
                    units.rows[i]
                }
            };
            let change: f64 = jacobian
                .row(i)
                .map(|(j, slope)| (slope.abs() * scales[j]).min(limit(j)))
                .sum();
            let scale = Some(change.max(f[i].abs()))
                .filter(|scale| scale.is_normal())
                .unwrap_or(units.rows[i]);
            scales.push(scale);
            penalties.push(stiffness * objective_size / scale / scale);
        }
        Self {
            problem,
            objective,
            centre: centre.to_vec(),
            scales,
            penalties,
        }
    }

    /// At the variables of `x`, which gets the shifted multipliers. `slacks` has the constraints'
    /// rows alone, which cost far less than all of F.
    pub fn value_at(&self, x: &mut [f64], slacks: &Tape) -> f64 {
        let mut value = self.objective.cost(x);
        for (i, slack) in self
            .objective
            .constraints(self.problem)
            .zip(slacks.values(x))
        {
            let (multiplier, penalty) = (self.centre[i], self.penalties[i]);
            x[i] = (multiplier - penalty * slack).max(self.problem.lower[i]);
            // Beyond this slack, a constraint has let go.
            let held = if x[i] > self.problem.lower[i] {
                slack
            } else {
                multiplier / penalty
            };
            value += held * (0.5 * penalty * held - multiplier);
        }
        value
    }

    /// `None` where the model or its slope is undefined.
    pub fn point(&self, x: Vec<f64>, value: f64) -> Option<Point> {
        let f = self.problem.evaluate(&x);
        (value.is_finite() && all_finite(&x) && all_finite(&f)).then_some(Point { x, f, value })
    }

    /// The largest violation of a constraint, as a share of `scales`.
    pub fn violation(&self, f: &[f64], scales: &[f64]) -> f64 {
        self.objective
            .constraints(self.problem)
            .map(|i| self.objective.violation(self.problem, i, f[i]) / scales[i])
            .fold(0.0, f64::max)
    }

    /// How far `point` is from feasibility and complementarity, which is how far the multipliers
    /// have shifted.
    pub fn shift(&self, point: &Point) -> f64 {
        let shift = |i: usize| {
            point.f[i]
                .min((self.centre[i] - self.problem.lower[i]) / self.penalties[i])
                .abs()
        };
        self.objective
            .constraints(self.problem)
            .map(|i| shift(i) / self.scales[i])
            .fold(0.0, f64::max)
    }
}
