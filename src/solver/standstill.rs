//! Tells a true stationary point from a plateau, where the gradient is merely small.

use super::monitor::Monitor;
use super::options::{Method, Options, Stop};
use super::verdict::{SOLVED_RESIDUAL, Verdict};
use super::{lbfgs, modern};
use crate::merit::{Evaluator, Merit};
use crate::problem::Problem;
use crate::problem::spectrum::{LARGEST_DENSE, Modulus};
use crate::vector::{largest_magnitude, norm};
use crate::words::{number, rounded};

const FURTHER_ITERATIONS: usize = 200;
/// A point that has still to move by this share of its size does not have even its leading digits.
const FAR: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standstill {
    /// Theory rules out a stationary point that is no solution.
    ProvedPlateau,
    /// Iterating on lowers the merit to this value.
    SeenPlateau(f64),
    /// The residual is small, but the automatic method has this far to go to a solution.
    FarPlateau(f64),
    /// Iterating on leaves the point where it is, with a gradient of this norm.
    Stationary(f64),
    Undecided,
}

impl Standstill {
    /// Present for a stationary run, and for an approximate one that only seems to be near a solution.
    pub(super) fn of_run(
        problem: &Problem,
        options: &Options,
        verdict: Verdict,
        residual: f64,
        x: &[f64],
    ) -> Option<Self> {
        match verdict {
            Verdict::Stationary if is_ruled_out(problem, options.minimised_merit()) => Some(Self::ProvedPlateau),
            Verdict::Stationary => Some(Self::by_iterating(problem, options, x)),
            Verdict::Approximate => Self::despite_residual(problem, options, residual, x),
            _ => None,
        }
    }

    /// A shallow local minimum can have a small residual, and so can a plateau far from any solution.
    pub(super) fn despite_residual(problem: &Problem, options: &Options, residual: f64, x: &[f64]) -> Option<Self> {
        // Algorithm 4.2 must get by without the Jacobian.
        if options.method == Method::Descent || residual <= 1e-4 || x.len() > LARGEST_DENSE {
            return None;
        }
        let way_to_solution = |method| {
            let end = modern::polished(problem, method, x.to_vec());
            (problem.residual(&end, &problem.evaluate(&end)) <= SOLVED_RESIDUAL).then(|| distance(x, &end))
        };
        let is_far = |&way: &f64| way > FAR * (1.0 + largest_magnitude(x));
        if way_to_solution(Method::Newton).is_some_and(|way| !is_far(&way)) {
            return None;
        }
        match Self::by_iterating(problem, options, x) {
            found @ Self::Stationary(_) if !is_ruled_out(problem, options.minimised_merit()) => Some(found),
            _ => way_to_solution(Method::Auto).filter(is_far).map(Self::FarPlateau),
        }
    }

    fn by_iterating(problem: &Problem, options: &Options, x: &[f64]) -> Self {
        let further = Options {
            method: Method::Lbfgs,
            merit: options.minimised_merit(),
            alpha: options.alpha,
            stop: Some(Stop::Gradient),
            tolerance: Some(0.0),
            max_iterations: Some(FURTHER_ITERATIONS),
            ..Options::default()
        };
        let mut end = x.to_vec();
        lbfgs::run(problem, &further, &mut end, &mut Monitor::silent(problem, &further));
        let [merit, end_merit] = [x, &end].map(|x| further.phi().total(problem, x, &problem.evaluate(x)));
        let gradient_norm = norm(&Evaluator::new(problem, further.phi()).gradient(&end));
        let stays = distance(x, &end) <= 1e-2 * (1.0 + largest_magnitude(x));
        if end_merit < 0.99 * merit {
            Self::SeenPlateau(end_merit)
        } else if stays && gradient_norm <= 1e-6 * merit.sqrt().max(merit) {
            Self::Stationary(gradient_norm)
        } else {
            Self::Undecided
        }
    }

    pub fn explain(self, merit: Merit) -> String {
        let symbol = merit.symbol();
        match self {
            Self::ProvedPlateau if merit == Merit::FischerBurmeister => {
                "This is a plateau: F is monotone, so by Theorem 2.5 the slope of Ψ is small here but not zero. \
                 A smaller tolerance lets the run go on."
                    .into()
            }
            Self::ProvedPlateau => {
                "This is a plateau: F′ is positive definite, so by Section 5 of the paper the slope of M \
                 is small here but not zero. A smaller tolerance lets the run go on."
                    .into()
            }
            Self::SeenPlateau(lower) => {
                format!("This is a plateau: with no tolerance, further iterations lower {symbol} to {}.", number(lower))
            }
            Self::FarPlateau(way) => format!(
                "This is a plateau: from here, the automatic method still changes a variable by {} before it reaches a solution. \
                 Use that method, or a smaller tolerance.",
                rounded(way, 2)
            ),
            Self::Stationary(gradient_norm) => format!(
                "This is a true stationary point of {symbol}, to working precision: with no tolerance, further iterations \
                 stay here and the gradient norm ends at {}. Try another start or merit function.",
                rounded(gradient_norm, 1)
            ),
            Self::Undecided => {
                "Further iterations did not settle whether the slope is zero or only small. Try another start.".into()
            }
        }
    }
}

/// Whether theory rules out a stationary point that is no solution.
fn is_ruled_out(problem: &Problem, merit: Merit) -> bool {
    problem.function.affine().filter(|_| problem.is_standard()).is_some_and(|affine| {
        let modulus = Modulus::of(&affine.matrix);
        modulus.is_definite() || (merit == Merit::FischerBurmeister && modulus.is_semidefinite())
    })
}

fn distance(from: &[f64], to: &[f64]) -> f64 {
    from.iter().zip(to).fold(0.0, |largest, (from, to)| largest.max((to - from).abs()))
}
