//! Tells a true stationary point from a plateau, where the gradient is merely small.

use super::cause::{Cause, Plateau};
use super::end::End;
use crate::budget::Stoppable;
use crate::merit::Evaluator;
use crate::methods::{Monitor, Rule, Settings, Stop, lbfgs};
use crate::vector::norm;

const FURTHER_ITERATIONS: usize = 200;
/// On a plateau, those iterations bring the merit below this share of its value.
const LOWER: f64 = 0.99;
/// At a stationary point, they move no variable by more than this share of its size.
const STAYS: f64 = 0.05;
/// And there, changing the variables by their own size would change the merit by less than this
/// share, to first order.
const LEVEL: f64 = 1e-4;

/// `None` if further iterations do not settle it.
pub fn classify(end: &End) -> Stoppable<Option<Cause>> {
    let (problem, x, phi) = (end.problem, end.x, &end.settings.minimised);
    if phi.merit.guarantee_for(problem).is_some() {
        return Ok(Some(Cause::Plateau(Plateau::ByTheorem)));
    }
    let rule = Rule {
        stop: Stop::Gradient,
        tolerance: 0.0,
        max_iterations: FURTHER_ITERATIONS,
    };
    let further = Settings {
        phi: phi.clone(),
        minimised: phi.clone(),
        ..Settings::new(rule)
    };
    let mut later = x.to_vec();
    lbfgs::run(
        &mut later,
        &mut Monitor::silent(problem, &further, end.budget),
    );
    end.budget.check()?;
    let [merit, later_merit] = [x, &later].map(|x| phi.total(problem, x, &problem.evaluate(x)));
    let gradient = Evaluator::new(problem, phi).gradient(&later);
    let stays = (0..x.len()).all(|j| (later[j] - x[j]).abs() <= STAYS * problem.size(j, x[j]));
    let change: f64 = (0..x.len())
        .map(|j| gradient[j].abs() * problem.size(j, x[j]))
        .sum();
    // A typed φ may be 0 away from the corner, and flat there.
    if stays && change <= LEVEL * later_merit.abs() {
        return Ok(Some(Cause::Dip {
            gradient_norm: norm(&gradient),
        }));
    }
    let has_fallen = merit - later_merit > (1.0 - LOWER) * merit.abs();
    Ok(has_fallen.then_some(Cause::Plateau(Plateau::Lower(later_merit))))
}
