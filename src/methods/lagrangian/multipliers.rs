//! Finds the multipliers of a start that is already optimal. Nobody types them, and without them a
//! method would leave.

use crate::judge::Conditions;
use crate::problem::{Objective, Problem};

/// A start counts as on a constraint, or at a KKT point, if it is within this share: about the
/// digits that people type.
pub const TYPED: f64 = 1e-4;
/// Refinement supplies the last digits, so the least squares need only be rough.
const SWEEPS: usize = 200;

/// `start` with the multipliers that balance its gradient best. `None` unless it is feasible.
pub fn with_multipliers(
    problem: &Problem,
    objective: &Objective,
    start: &[f64],
) -> Option<Vec<f64>> {
    let variables = objective.variables;
    let here = Conditions::at(problem, problem.projected(start))?;
    let (mut x, mut active) = (here.x.clone(), Vec::new());
    for i in objective.constraints(problem) {
        if here.f[i].abs() <= TYPED * here.row_scale(i) {
            active.push(i);
        } else if here.f[i] < 0.0 || problem.lower[i] < 0.0 {
            return None;
        } else {
            x[i] = 0.0;
        }
    }
    // Coordinate descent on the gradient of the Lagrangian. A bound takes up the part that pushes
    // against it.
    let mut gradient = problem.evaluate(&x);
    let weights: Vec<f64> = (0..variables).map(|j| here.scale(j).powi(2)).collect();
    let unbalanced = |j: usize, slope: f64| match slope > 0.0 {
        true if here.x[j] <= problem.lower[j] => 0.0,
        false if here.x[j] >= problem.upper[j] => 0.0,
        _ => slope,
    };
    for &i in active.iter().cycle().take(SWEEPS * active.len()) {
        let normal = here.jacobian.row(i);
        let pull: f64 = normal
            .clone()
            .map(|(j, slope)| weights[j] * slope * unbalanced(j, gradient[j]))
            .sum();
        let stiffness: f64 = normal
            .clone()
            .map(|(j, slope)| weights[j] * slope * slope)
            .sum();
        if stiffness.is_normal() {
            let change = problem.clamp(i, x[i] + pull / stiffness) - x[i];
            x[i] += change;
            normal.for_each(|(j, slope)| gradient[j] -= change * slope);
        }
    }
    Some(x)
}
