//! Tells a true stationary point from a plateau, where the gradient is merely small.

use super::{Cause, End};
use crate::merit::Evaluator;
use crate::methods::{self, Method, Monitor, Options, Stop};
use crate::vector::norm;

const FURTHER_ITERATIONS: usize = 200;
/// On a plateau, those iterations bring the merit below this share of its value.
const LOWER: f64 = 0.99;
/// At a stationary point, they move no variable by more than this share of its size.
const STAYS: f64 = 0.05;
/// And there, changing the variables by their own size would change the merit by less than this
/// share, to first order.
const LEVEL: f64 = 1e-4;

/// How a plateau is known to be one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plateau {
    /// Theory rules out a stationary point that is no solution.
    ByTheorem,
    /// Iterating on lowers the merit to this value.
    Lower(f64),
}

/// `None` if further iterations do not settle it.
pub fn classify(end: &End) -> Option<Cause> {
    let (problem, x) = (end.problem, end.x);
    let minimised = end.options.minimised().merit;
    if minimised.guarantee_for(problem).is_some() {
        return Some(Cause::Plateau(Plateau::ByTheorem));
    }
    let further = Options {
        method: Method::Lbfgs,
        merit: minimised,
        phi: end.options.phi.clone(),
        alpha: end.options.alpha,
        stop: Some(Stop::Gradient),
        tolerance: Some(0.0),
        max_iterations: Some(FURTHER_ITERATIONS),
        ..Options::default()
    };
    let mut later = x.to_vec();
    methods::run(
        problem,
        &further,
        &mut later,
        &mut Monitor::silent(problem, &further),
    );
    let [merit, later_merit] =
        [x, &later].map(|x| further.phi().total(problem, x, &problem.evaluate(x)));
    let gradient = Evaluator::new(problem, &further.phi()).gradient(&later);
    let stays = (0..x.len()).all(|j| (later[j] - x[j]).abs() <= STAYS * problem.size(j, x[j]));
    let change: f64 = (0..x.len())
        .map(|j| gradient[j].abs() * problem.size(j, x[j]))
        .sum();
    // A typed φ may be 0 away from the corner, and flat there.
    if stays && change <= LEVEL * later_merit.abs() {
        return Some(Cause::Dip {
            gradient_norm: norm(&gradient),
        });
    }
    (merit - later_merit > (1.0 - LOWER) * merit.abs())
        .then_some(Cause::Plateau(Plateau::Lower(later_merit)))
}
